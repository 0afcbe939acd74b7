//! A docset's pages, and the names that lead to them.

use std::collections::BTreeMap;
use std::ops::Bound;

use serde::{Deserialize, Serialize};
use url::Url;

use crate::card::Kind;
use crate::cpp::library::unqualified;
use crate::cpp::standard::Dialect;

/// Raise it when an index that was saved before would be built differently now.
pub const FORMAT: u32 = 2;

#[derive(Default, Serialize, Deserialize)]
pub struct Index {
    /// By path.
    pub topics: BTreeMap<String, Topic>,
    /// The paths of files that are named otherwise: redirects, and names that no disk allows.
    pub(super) renamed: BTreeMap<String, String>,
    pub(super) c_names: Names,
    pub(super) cpp_names: Names,
}

/// Keywords, `#directives` and `<headers>` are names too.
pub type Names = BTreeMap<String, Vec<Entry>>;

/// One page of cppreference.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Topic {
    /// As on the site: `cpp/algorithm/sort`.
    pub path: String,
    pub title: String,
    /// Without its extension.
    pub(super) file: String,
}

/// One meaning of a name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    pub path: String,
    pub sort: Sort,
    /// The type of first argument that this page is for: `std::tuple`, `int` or `float`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub argument: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sort {
    Class,
    Function,
    Method,
    Constant,
    Keyword,
    Header,
}

impl Index {
    pub fn names(&self, dialect: Dialect) -> &Names {
        match dialect {
            Dialect::C => &self.c_names,
            Dialect::Cpp => &self.cpp_names,
        }
    }

    /// The page that has this path, or is in the file of this name.
    pub fn topic(&self, path: &str) -> Option<&Topic> {
        (self.topics.get(path)).or_else(|| self.topics.get(self.renamed.get(path)?))
    }

    /// The page that a link in another leads to.
    pub fn linked(&self, from: &Topic, href: &str) -> Option<&Topic> {
        let link = href.split('#').next()?.strip_suffix(".html")?;
        let link = percent_encoding::percent_decode_str(link).decode_utf8_lossy();
        let mut steps: Vec<_> = from.file.split('/').collect();
        steps.pop();
        for step in link.split('/') {
            match step {
                ".." => drop(steps.pop()?),
                _ => steps.push(step),
            }
        }
        self.topic(&steps.join("/"))
    }

    /// The meanings of a full name. An alias such as `std::string` has its class's members.
    pub fn entries(&self, dialect: Dialect, name: &str) -> &[Entry] {
        let names = self.names(dialect);
        let through_alias = || {
            let (class, member) = name.rsplit_once("::")?;
            let entry = names.get(class)?.first()?;
            let is_alias = entry.sort == Sort::Class && class.matches("::").count() == 1;
            let original = &self.topic(&entry.path).filter(|_| is_alias)?.title;
            names.get(&format!("{original}::{member}"))
        };
        let found = names.get(name).or_else(through_alias);
        found.map_or(&[], Vec::as_slice)
    }

    /// Whether this is a namespace, or a class with members.
    pub fn is_scope(&self, name: &str) -> bool {
        let prefix = format!("{name}::");
        starting_with(&self.cpp_names, &prefix).next().is_some()
    }

    /// The full name of what the C library, or a macro of C++, has at global scope.
    pub fn global(&self, dialect: Dialect, name: &str) -> Option<String> {
        let has = |dialect, name: &str| {
            let entries = self.entries(dialect, name);
            entries.iter().any(|entry| entry.sort != Sort::Keyword)
        };
        if has(dialect, name) {
            return Some(name.to_owned());
        }
        let in_std = format!("std::{name}");
        (has(Dialect::C, name) && has(dialect, &in_std)).then_some(in_std)
    }

    /// The nearest page whose path is the start of this one's.
    pub fn parent(&self, topic: &Topic) -> Option<&Topic> {
        let mut ends = topic.path.rmatch_indices('/');
        ends.find_map(|(end, _)| self.topics.get(topic.path.get(..end)?))
    }

    pub fn children<'a>(&'a self, path: &str) -> Vec<&'a Topic> {
        let prefix = format!("{path}/");
        let is_child = |topic: &&Topic| self.parent(topic).is_some_and(|it| it.path == path);
        let below = starting_with(&self.topics, &prefix);
        below.filter(is_child).collect()
    }

    pub fn has_children(&self, topic: &Topic) -> bool {
        let prefix = format!("{}/", topic.path);
        starting_with(&self.topics, &prefix).next().is_some()
    }

    /// What a page is about, where that is one kind of thing.
    pub fn kind(&self, topic: &Topic, name: &str) -> Option<Kind> {
        let dialect = topic.dialect();
        let entries =
            [name, &topic.title, unqualified(&topic.path.replace('/', "::"))].map(|name| {
                self.entries(dialect, name.split([',', '(']).next().unwrap_or(name).trim())
            });
        let mut entries = entries.into_iter().flatten();
        let entry = entries.find(|entry| entry.path == topic.path)?;
        Some(entry.sort.kind())
    }
}

impl Sort {
    pub fn kind(self) -> Kind {
        match self {
            Self::Class => Kind::Class,
            Self::Function => Kind::Function,
            Self::Method => Kind::Method,
            Self::Constant => Kind::Constant,
            Self::Keyword => Kind::Keyword,
            Self::Header => Kind::Module,
        }
    }
}

impl Topic {
    pub fn dialect(&self) -> Dialect {
        Dialect::of_page(&self.path).unwrap_or(Dialect::Cpp)
    }

    pub fn url(&self) -> Url {
        let mut url = Url::parse("https://en.cppreference.com").expect("a valid address");
        url.set_path(&self.path);
        url
    }
}

fn starting_with<'a, T>(map: &'a BTreeMap<String, T>, prefix: &str) -> impl Iterator<Item = &'a T> {
    let rest = map.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
    let within = rest.take_while(move |(key, _)| key.starts_with(prefix));
    within.map(|(_, value)| value)
}
