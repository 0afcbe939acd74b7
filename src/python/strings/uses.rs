//! The table of what each parameter and variable takes: `data/python/strings/uses.tsv`.

use std::sync::LazyLock;

use super::languages::Language;
use super::names::NameKind;
use super::surroundings::Nesting;
use super::words::rows;

const TABLE: &str = crate::embedded!("python/strings/uses.tsv");

pub static USES: LazyLock<Vec<Use>> = LazyLock::new(|| rows(TABLE).flat_map(read_row).collect());

/// One row, for one of the names in its first column.
pub struct Use {
    /// A callable's full name, in which `*` is any text; `?` and a callee's end; or `=` and a variable.
    pub holder: String,
    places: &'static str,
    pub content: Content,
    pub condition: Option<&'static str>,
}

#[derive(Clone)]
pub enum Content {
    Language(Language),
    Name(NameKind),
}

fn read_row(row: Vec<&'static str>) -> Vec<Use> {
    let language = row.get(2).and_then(|name| Language::named(name)).map(Content::Language);
    let content = language.or_else(|| NameKind::named(row.get(2)?).map(Content::Name));
    debug_assert!(content.is_some(), "{row:?} names no language");
    let Some(content) = content else { return Vec::new() };
    let (places, condition) = (row[1], row.get(3).copied());
    let holders = row[0].split(' ').flat_map(expand);
    holders.map(|holder| Use { holder, places, content: content.clone(), condition }).collect()
}

/// `re.{sub,subn}` is `re.sub` and `re.subn`.
fn expand(pattern: &str) -> Vec<String> {
    let braces =
        pattern.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
    let Some((before, (choices, after))) = braces else { return vec![pattern.to_owned()] };
    choices.split(',').flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}

impl Use {
    /// Whether the row's first column covers a full name.
    pub fn covers(&self, name: &str) -> bool {
        match self.holder.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => self.holder == name,
        }
    }

    /// The parameters that it names for a string that is nested in this way.
    pub fn parameters(&self, nesting: Nesting<'_>) -> impl Iterator<Item = &'static str> {
        self.places.split(' ').filter_map(move |place| {
            let (parameter, inside) = match place.split_once('[') {
                Some((parameter, rest)) => (parameter, rest.strip_suffix(']')),
                None => (place, None),
            };
            let fits = match (inside, nesting.entry) {
                (None, None) => !nesting.is_item,
                (Some(""), None) => nesting.is_item,
                (Some(wanted), Some((_, key))) => wanted == "*" || wanted == key,
                _ => false,
            };
            fits.then_some(parameter)
        })
    }
}
