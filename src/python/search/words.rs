//! Cuts names and prose into the words that the index and a query have in common.

use std::sync::LazyLock;

use rust_stemmers::{Algorithm, Stemmer};
use rustc_hash::{FxHashMap, FxHashSet};

const SYNONYMS: &str = crate::embedded!("python/search/synonyms.txt");

/// In bytes. A longer run of letters is data, and no word.
pub const MAX_LENGTH: usize = 64;

static STOP_WORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    "a an and are as at be by can do does for from how i if in into is it its my of on or python \
     s that the their this to using what which will with"
        .split(' ')
        .collect()
});

/// What a question is wrapped in. The index has these, since a name may be one of them.
const QUESTION_WORDS: &str = "best better could easiest easy efficient efficiently elegant fastest \
    me most need please possible pythonic quickest should simple simplest there use want way ways \
    we why would you";

/// A name without its case and underscores, so that `ValueCounts` finds `value_counts`.
pub fn fold(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '_' | ' ')).flat_map(char::to_lowercase).collect()
}

/// The runs of letters and digits.
pub fn runs(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|run| !run.is_empty())
}

/// `HTTP` and `Server` for `HTTPServer`.
pub fn humps(run: &str) -> impl Iterator<Item = &str> {
    let mut rest = run;
    std::iter::from_fn(move || {
        let starts_hump = |bytes: &[u8], at: usize| match bytes.get(at - 1..) {
            Some([b'a'..=b'z' | b'0'..=b'9', b'A'..=b'Z', ..]) => true,
            // `b64encode` has a word after its number, and `atleast_1d` has none.
            Some([b'0'..=b'9', b'a'..=b'z', b'a'..=b'z', b'a'..=b'z', ..]) => true,
            // The `s` of `URLs` starts no word.
            Some([b'A'..=b'Z', b'A'..=b'Z', b's']) => false,
            Some([b'A'..=b'Z', b'A'..=b'Z', b'a'..=b'z', ..]) => true,
            _ => false,
        };
        let end = (1..rest.len()).find(|&at| starts_hump(rest.as_bytes(), at));
        let hump;
        (hump, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(hump).filter(|hump| !hump.is_empty())
    })
}

/// The words of a name, in lower case: `read`, `csv` for `read_csv` or `readCsv`.
pub fn of_name(name: &str) -> Vec<String> {
    runs(name).flat_map(humps).map(str::to_lowercase).collect()
}

pub fn is_stop_word(word: &str) -> bool {
    STOP_WORDS.contains(word)
}

pub fn is_question_word(word: &str) -> bool {
    QUESTION_WORDS.split(' ').any(|own| own == word)
}

/// What the forms of a word in lower case share: `duplic` for `duplicate` and `duplicates`.
pub fn stem(word: &str) -> String {
    Stemmer::create(Algorithm::English).stem(word).into_owned()
}

/// The stems of the words that programmers use in place of the one with this stem.
pub fn synonyms(of: &str) -> Vec<String> {
    let lines = SYNONYMS.lines().filter(|line| !line.starts_with('#'));
    // A stem nearly starts its word, which spares the stemming of most words.
    let start = of.get(..of.len().saturating_sub(1)).unwrap_or_default();
    let is_it = |word: &str| word.starts_with(start) && stem(word) == of;
    let groups = lines.filter(|line| line.split(' ').any(is_it));
    groups.flat_map(|line| line.split(' ')).map(stem).filter(|other| other != of).collect()
}

/// Remembers the stems of each run, since a library uses few words many times.
#[derive(Default)]
pub struct Stems(FxHashMap<String, Vec<String>>);

impl Stems {
    /// Those of the whole run and of its humps, without stop words.
    pub fn of(&mut self, run: &str) -> &[String] {
        if !self.0.contains_key(run) {
            let mut words: Vec<_> =
                [run].into_iter().chain(humps(run)).map(str::to_lowercase).collect();
            words.dedup();
            let stems = words.iter().filter(|word| !is_stop_word(word)).map(|word| stem(word));
            self.0.insert(run.to_owned(), stems.collect());
        }
        self.0.get(run).map_or(&[], Vec::as_slice)
    }
}
