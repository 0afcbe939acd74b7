//! The ways to read what was typed: as a name with its holders, and as plain words.

use std::collections::BTreeMap;

use super::words;
use crate::limits::Limit;

const ALIASES: &str = crate::embedded!("python/search/aliases.txt");

const MAX_WORDS: Limit = Limit::new(32, "words of one search");
/// No name is typed as more words.
const MAX_NAME_WORDS: usize = 4;

pub struct Query {
    pub readings: Vec<Reading>,
    /// The words that say something, in their order.
    pub terms: Vec<Term>,
    /// Whether it is typed as a sentence, and not as code.
    pub is_prose: bool,
    /// The import names of the installed packages that the sentence names.
    pub packages: Vec<String>,
}

/// `DataFrame drop duplicates` can be read as `dropduplicates` in `dataframe`.
pub struct Reading {
    /// Folded, outermost first.
    pub holders: Vec<String>,
    /// The name, folded. Empty after a last dot, which asks for all members.
    pub key: String,
    /// The name as it was typed.
    pub typed: String,
    /// Whether the name was typed as several words.
    pub is_joined: bool,
}

pub struct Term {
    /// In lower case.
    pub word: String,
    pub stem: String,
    pub synonyms: Vec<String>,
}

impl Query {
    /// `aliases` are those that the user's code imports modules under.
    pub fn parse(text: &str, aliases: &BTreeMap<String, String>) -> Self {
        let text = text.trim();
        let has_letters = text.contains(char::is_alphanumeric);
        let text =
            if has_letters { text.trim_end_matches("()").trim_end_matches('?') } else { text };
        let is_separator = |c: char| c.is_whitespace() || c == '.' && has_letters;
        let mut parts: Vec<_> =
            MAX_WORDS.take(text.split(is_separator).filter(|it| !it.is_empty())).collect();
        let last_dot = text.rfind('.').filter(|_| has_letters && !text.contains(' '));
        let is_open = has_letters && last_dot == Some(text.len() - 1);
        parts.extend(is_open.then_some(""));
        let is_prose = parts.len() > 1 && last_dot.is_none();

        let mut readings = Vec::new();
        let module = parts.first().and_then(|first| unalias(first, aliases));
        // An alias alone may as well be the start of a name, and `go to line` holds none.
        if module.is_none() || last_dot.is_none() {
            readings.extend(Reading::all(&parts, is_prose));
        }
        let has_stop_word = parts.iter().any(|part| words::is_stop_word(part));
        if let Some(module) = module.filter(|_| !is_prose || !has_stop_word) {
            parts.splice(..1, module.split('.'));
            readings.extend(Reading::all(&parts, is_prose));
        }
        Self { readings, terms: terms(&parts), is_prose, packages: Vec::new() }
    }
}

impl Reading {
    fn all(parts: &[&str], is_prose: bool) -> Vec<Self> {
        let longest = if is_prose { MAX_NAME_WORDS } else { 1 };
        let splits = parts.len().saturating_sub(longest)..parts.len();
        let reading = |at| {
            let (holders, name): (&[&str], &[&str]) = parts.split_at(at);
            Self {
                holders: holders.iter().map(|holder| words::fold(holder)).collect(),
                key: words::fold(&name.concat()),
                typed: name.join("_"),
                is_joined: name.len() > 1,
            }
        };
        splits.map(reading).filter(|it| !it.key.is_empty() || !it.holders.is_empty()).collect()
    }
}

impl Term {
    pub fn new(word: String) -> Self {
        let stem = words::stem(&word);
        Self { synonyms: words::synonyms(&stem), stem, word }
    }
}

fn terms(parts: &[&str]) -> Vec<Term> {
    let runs = parts.iter().flat_map(|part| words::runs(part));
    let words: Vec<_> = match parts {
        // `PoolExecutor` should find `ThreadPoolExecutor`.
        [name] => words::of_name(name),
        _ => runs.map(str::to_lowercase).collect(),
    };
    let is_question = parts.len() > MAX_NAME_WORDS;
    let is_idle =
        |word: &str| words::is_stop_word(word) || is_question && words::is_question_word(word);
    let mut terms: Vec<Term> = Vec::new();
    for word in MAX_WORDS.take(words).filter(|word| !is_idle(word)) {
        let term = Term::new(word);
        if terms.iter().all(|other| other.stem != term.stem) {
            terms.push(term);
        }
    }
    terms
}

/// What an alias stands for, in the user's code or else by custom.
pub fn unalias<'a>(alias: &str, own: &'a BTreeMap<String, String>) -> Option<&'a str> {
    let usual = || ALIASES.lines().find_map(|line| line.strip_prefix(alias)?.strip_prefix(' '));
    own.get(alias).map(String::as_str).or_else(usual).filter(|name| *name != alias && alias != "#")
}
