//! The two languages and their standards.

use std::fmt;

use crate::document::Document;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    C,
    Cpp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Standard {
    pub dialect: Dialect,
    pub year: u16,
}

impl Dialect {
    pub fn of(document: &Document) -> Option<Self> {
        let extension = || document.path.as_ref()?.extension()?.to_str();
        match (document.language_id.as_str(), extension()) {
            // Editors cannot tell a header's language by its name.
            ("c", Some("h")) if document.text.contains("std::") => Some(Self::Cpp),
            ("c", _) | ("", Some("c")) => Some(Self::C),
            ("cpp" | "cuda" | "cuda-cpp", _) => Some(Self::Cpp),
            ("", Some("C" | "c++" | "cc" | "cpp" | "cppm" | "cu" | "cxx" | "ixx")) => {
                Some(Self::Cpp)
            }
            ("", Some("h" | "h++" | "hh" | "hpp" | "hxx" | "inl" | "ipp" | "tpp")) => {
                Some(Self::Cpp)
            }
            _ => None,
        }
    }

    /// From a path such as `c/io/fprintf`.
    pub fn of_page(path: &str) -> Option<Self> {
        match path.split('/').next()? {
            "c" => Some(Self::C),
            "cpp" => Some(Self::Cpp),
            _ => None,
        }
    }

    /// The name in code fences, and of the top page.
    pub fn id(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cpp => "cpp",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Cpp => "C++",
        }
    }
}

impl Standard {
    /// Reads a compiler's name for a standard, such as `gnu++2a`, or cppreference's: `cxx20`.
    pub fn parse(name: &str) -> Option<Self> {
        let rest = name.strip_prefix("gnu").or(name.strip_prefix('c'))?;
        let (dialect, version) = match rest.strip_prefix("++").or(rest.strip_prefix("xx")) {
            Some(version) => (Dialect::Cpp, version),
            None => (Dialect::C, rest),
        };
        let year = match version {
            "9x" => 1999,
            "0x" | "1x" => 2011,
            "1y" => 2014,
            "1z" => 2017,
            "2a" => 2020,
            "2b" | "2x" | "23preview" => 2023,
            "2c" | "2y" | "latest" => 2026,
            _ => match version.parse().ok()? {
                year @ 0..89 => 2000 + year,
                year @ 89..100 => 1900 + year,
                _ => return None,
            },
        };
        Some(Self { dialect, year })
    }

    /// Why what has this class of cppreference's, such as `t-since-cxx17`, is not in this standard.
    pub fn excludes(self, class: &str) -> Option<String> {
        let (bound, name) = class.strip_prefix("t-")?.split_once('-')?;
        let other = Self::parse(name).filter(|other| other.dialect == self.dialect)?;
        match bound {
            "since" if self.year < other.year => Some(format!("added in {other}")),
            "until" if self.year >= other.year => Some(format!("removed in {other}")),
            _ => None,
        }
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{:02}", self.dialect.title(), self.year % 100)
    }
}
