//! What people call the job of an everyday name: "memoize a function" for `functools.cache`.
//! Someone who has forgotten a name seldom uses its docstring's words.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::entry::{Entry, split_name};
use crate::docstring::capitalized;

/// By holder and name. A builtin's holder is empty.
static TASKS: LazyLock<FxHashMap<(&str, &str), &str>> = LazyLock::new(|| {
    let (mut tasks, mut holder) = (FxHashMap::default(), "");
    for line in crate::embedded!("python/search/tasks.txt").lines() {
        if let Some(heading) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            holder = if heading == "builtins" { "" } else { heading };
        } else if let Some((name, phrases)) = line.split_once(": ")
            && !line.starts_with('#')
        {
            tasks.insert((holder, name), phrases);
        }
    }
    tasks
});

/// The phrases for a symbol, under any of its names. Most symbols have none.
pub fn of(entry: &Entry) -> impl Iterator<Item = &str> {
    let listed = entry.names().filter_map(|name| TASKS.get(&split_name(name)).copied());
    listed.flat_map(|phrases| phrases.split("; "))
}

/// The first phrase as a sentence, for a symbol whose own text is in no file.
pub fn summary(entry: &Entry) -> Option<String> {
    Some(format!("{}.", capitalized(of(entry).next()?)))
}
