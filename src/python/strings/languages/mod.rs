//! The small languages. Each reads any text at all, and none is ever run.

mod braces;
mod calendar;
mod dates;
mod einsum;
mod file_mode;
mod format_spec;
mod formatting;
mod frequency;
mod glob;
mod logging;
mod percent;
mod plot;
mod regex;
mod replacement;
mod scanner;
mod structs;

pub use dates::DateUse;
pub use format_spec::Subject;
pub use glob::GlobUse;
pub use logging::LogStyle;
pub use regex::{Flags, RegexOptions};

use super::literal::HOLE;
use super::reading::{Group, Reading};
use crate::limits::Limit;

pub const MAX_LENGTH: Limit = Limit::new(65_536, "bytes in a string that is explained");
pub const MAX_NESTING: Limit = Limit::new(100, "groups around one another in a regular expression");

/// A language, with whatever its use tells about how the string is read.
#[derive(Clone, Debug, PartialEq)]
pub enum Language {
    Regex(RegexOptions),
    /// The template of `re.sub`, with the pattern's groups if they are known.
    Replacement(Option<Vec<Group>>),
    Dates(DateUse),
    FormatSpec(Subject),
    /// A whole string for `str.format`.
    Braces,
    Percent,
    Logging(LogStyle),
    Struct,
    Glob(GlobUse),
    Einsum,
    PlotFormat,
    PlotMarker,
    PlotLine,
    Frequency,
    Period,
    FileMode,
    /// The mode of `gzip.open` and its kin, which give bytes unless text is asked for.
    CompressedMode,
}

impl Language {
    /// Each language under the name that `uses.tsv` has for it.
    pub fn all() -> [(&'static str, Self); 26] {
        [
            ("regex", Self::Regex(RegexOptions::default())),
            ("replacement", Self::Replacement(None)),
            ("strftime", Self::Dates(DateUse::Writes)),
            ("time-strftime", Self::Dates(DateUse::WritesWholeSeconds)),
            ("strptime", Self::Dates(DateUse::Reads)),
            ("format-spec", Self::FormatSpec(Subject::Unknown)),
            ("braces", Self::Braces),
            ("percent", Self::Percent),
            ("logging", Self::Logging(LogStyle::Percent)),
            ("logging-braces", Self::Logging(LogStyle::Braces)),
            ("logging-dollar", Self::Logging(LogStyle::Dollar)),
            ("struct", Self::Struct),
            ("glob", Self::Glob(GlobUse::Glob)),
            ("recursive-glob", Self::Glob(GlobUse::RecursiveGlob)),
            ("path-glob", Self::Glob(GlobUse::PathGlob)),
            ("path-rglob", Self::Glob(GlobUse::PathRglob)),
            ("path-match", Self::Glob(GlobUse::PathMatch)),
            ("fnmatch", Self::Glob(GlobUse::Fnmatch)),
            ("einsum", Self::Einsum),
            ("plot-format", Self::PlotFormat),
            ("plot-marker", Self::PlotMarker),
            ("plot-line", Self::PlotLine),
            ("frequency", Self::Frequency),
            ("period", Self::Period),
            ("file-mode", Self::FileMode),
            ("compressed-mode", Self::CompressedMode),
        ]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|(own, _)| *own == name).map(|(_, language)| language)
    }

    /// None beyond a limit, and for a value that the parameter takes besides this language.
    pub fn read(&self, text: &str) -> Option<Reading> {
        if MAX_LENGTH.is_exceeded_by(text.len()) {
            return None;
        }
        let mut reading = match self {
            Self::Regex(options) => regex::read(text, *options)?,
            Self::Replacement(groups) => replacement::read(text, groups.as_deref()),
            Self::Dates(usage) => dates::read(text, *usage)?,
            Self::FormatSpec(subject) => format_spec::read(text, *subject)?,
            Self::Braces => braces::read(text),
            Self::Percent => percent::read(text),
            Self::Logging(style) => logging::read(text, *style),
            Self::Struct => structs::read(text),
            Self::Glob(usage) => glob::read(text, *usage),
            Self::Einsum => einsum::read(text)?,
            Self::PlotFormat => plot::read_format(text),
            Self::PlotMarker => plot::read_marker(text)?,
            Self::PlotLine => plot::read_line_style(text)?,
            Self::Frequency => frequency::read(text, false)?,
            Self::Period => frequency::read(text, true)?,
            Self::FileMode => file_mode::read(text, false),
            Self::CompressedMode => file_mode::read(text, true),
        };
        // What fills a hole may mend the string, and would change the example.
        let has_holes = text.contains(HOLE);
        if has_holes || reading.fault.is_some() {
            reading.examples.retain(|example| !has_holes && example.scope.len() < text.len());
        }
        reading.fault.take_if(|_| has_holes);
        Some(reading)
    }
}
