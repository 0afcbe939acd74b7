//! The values that one source sets, checked key by key so that a bad one spoils no other.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::Settings;

/// The name of the configuration section, and of the table under `[tool]`.
pub const SECTION: &str = "hoverdoc";

/// Every dotted key, with its default.
pub static DEFAULTS: LazyLock<BTreeMap<String, Value>> = LazyLock::new(|| {
    let mut defaults = BTreeMap::new();
    let all = serde_json::to_value(Settings::default()).unwrap_or_default();
    collect_leaves("", all, &mut defaults);
    defaults
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    /// The user, in the config file.
    User,
    /// Whoever wrote the workspace, who may choose only how cards look.
    Project,
    /// The editor, which may keep keys of its own in the same section.
    Client,
}

#[derive(Debug, Default)]
pub struct Layer {
    /// By dotted key. Every value is valid.
    pub values: BTreeMap<String, Value>,
    pub problems: Vec<String>,
}

impl Layer {
    /// Reads nested or dotted keys, with or without the section's name around them.
    pub fn read(section: &Value, author: Author) -> Self {
        let mut layer = Self::default();
        layer.read_group("", section, author);
        layer
    }

    fn read_group(&mut self, prefix: &str, group: &Value, author: Author) {
        let Some(entries) = group.as_object() else {
            if !is_blank(group) {
                let name = prefix.strip_suffix('.').unwrap_or(SECTION);
                self.problems.push(format!("`{name}` is ignored: it must be a table"));
            }
            return;
        };
        for (name, value) in entries {
            let key = format!("{prefix}{name}");
            let key = key.strip_prefix("hoverdoc.").unwrap_or(&key);
            let as_prefix = format!("{key}.");
            if key == SECTION {
                self.read_group("", value, author);
            } else if DEFAULTS.keys().any(|known| known.starts_with(&as_prefix)) {
                self.read_group(&as_prefix, value, author);
            } else if !is_unset(value) {
                self.read_value(key, value, author);
            }
        }
    }

    fn read_value(&mut self, key: &str, value: &Value, author: Author) {
        let Some(default) = DEFAULTS.get(key) else {
            return self.note_unknown(key, author);
        };
        if author == Author::Project && !is_display_setting(key) {
            return self.problems.push(format!(
                "`{key}` is ignored: a project may set only display settings. \
                 Set it in your editor or your own config file"
            ));
        }
        let value = match value {
            Value::Array(items) if default.is_array() => self.valid_items(key, items),
            other => other.clone(),
        };
        match check(key, &value) {
            Ok(()) => drop(self.values.insert(key.to_owned(), value)),
            // Lua has one spelling for an empty list and an empty table.
            Err(_) if is_blank(&value) => {}
            Err(reason) => {
                let default = match default {
                    Value::Null => "none".to_owned(),
                    other => other.to_string(),
                };
                self.problems
                    .push(format!("`{key}` is ignored: {reason}. The default is {default}"));
            }
        }
    }

    fn valid_items(&mut self, key: &str, items: &[Value]) -> Value {
        let mut valid = Vec::new();
        for (number, item) in (1..).zip(items).filter(|(_, item)| !is_unset(item)) {
            let mut item = item.clone();
            if let Some(fields) = item.as_object_mut() {
                fields.retain(|_, value| !is_unset(value));
            }
            match check(key, &Value::Array(vec![item.clone()])) {
                Ok(()) => valid.push(item),
                Err(reason) => {
                    self.problems.push(format!("item {number} of `{key}` is ignored: {reason}"))
                }
            }
        }
        Value::Array(valid)
    }

    fn note_unknown(&mut self, key: &str, author: Author) {
        let plain = |key: &str| key.to_lowercase().replace(['_', '-'], "");
        let is_near = |known: &&String| {
            let last_part = known.rsplit('.').next().unwrap_or(known);
            last_part == key || strsim::damerau_levenshtein(&plain(known), &plain(key)) <= 2
        };
        let unknown = format!("`{key}` is not a setting");
        match DEFAULTS.keys().find(is_near) {
            Some(meant) => self.problems.push(format!("{unknown}. The nearest is `{meant}`")),
            None if author == Author::Client => tracing::debug!("{unknown} of the server"),
            None => self.problems.push(unknown),
        }
    }
}

/// The defaults under these layers, of which the last wins.
pub fn combine<'a>(layers: impl IntoIterator<Item = &'a Layer>) -> Settings {
    let values = layers.into_iter().flat_map(|layer| &layer.values);
    let nested = nest(values.map(|(key, value)| (key.as_str(), value)));
    Settings::deserialize(nested).unwrap_or_default()
}

/// Whether a key changes only what a card shows, and so names no program, path or address.
pub fn is_display_setting(key: &str) -> bool {
    key.starts_with("ui.") || matches!(key, "keywords" | "showPracticalExamples")
}

fn check(key: &str, value: &Value) -> Result<(), String> {
    Settings::deserialize(nest([(key, value)])).map_err(|error| {
        let reason = error.to_string().replace("unknown variant", "found");
        let reason = reason.replace("expected usize", "expected u64");
        reason.replace("expected u64", "expected a whole number, 0 or more")
    })?;
    match (key, value.as_str()) {
        ("docsVersion", Some(version)) if !is_docs_version(version) => {
            Err(format!("found {value}, expected `auto`, `dev` or a version such as `3.12`"))
        }
        _ => Ok(()),
    }
}

fn is_docs_version(text: &str) -> bool {
    matches!(text, "auto" | "dev") || text.split('.').all(|part| part.parse::<u8>().is_ok())
}

fn is_unset(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

fn is_blank(value: &Value) -> bool {
    is_unset(value)
        || value.as_array().is_some_and(Vec::is_empty)
        || value.as_object().is_some_and(Map::is_empty)
}

fn nest<'a>(values: impl IntoIterator<Item = (&'a str, &'a Value)>) -> Value {
    let mut nested = Value::Object(Map::new());
    for (key, value) in values {
        *key.split('.').fold(&mut nested, |at, part| &mut at[part]) = value.clone();
    }
    nested
}

/// A table that is empty by default holds the user's own keys, so it counts as one value.
fn collect_leaves(key: &str, value: Value, leaves: &mut BTreeMap<String, Value>) {
    match value {
        Value::Object(group) if !group.is_empty() => {
            for (name, value) in group {
                let key = format!("{key}.{name}");
                collect_leaves(key.trim_start_matches('.'), value, leaves);
            }
        }
        leaf => drop(leaves.insert(key.to_owned(), leaf)),
    }
}
