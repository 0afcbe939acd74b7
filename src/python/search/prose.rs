//! Finds the symbols whose names and texts hold the words of a query.

use std::cmp::Reverse;

use rusqlite::Result;
use rustc_hash::FxHashMap;

use super::entry::{Entry, last_part};
use super::index::{Index, Key};
use super::names;
use super::query::Term;
use super::store::Field;
use super::tasks;
use super::words::{self, Stems};

/// Stands for the size of the index, so that a word's weight does not hang on what is installed.
const USUAL_SYMBOLS: f32 = 300_000.0;
/// A word of fewer symbols than this counts as no rarer.
const RARE: f32 = 300.0;
/// What a word counts for in each field. Synonyms are not looked for in the last.
const FIELDS: [(Field, f32); 4] =
    [(Field::Name, 1.0), (Field::Summary, 0.9), (Field::Path, 0.85), (Field::Description, 0.55)];
/// What a synonym or an abbreviation counts for.
const INDIRECT: f32 = 0.8;
/// A name abbreviates a word by at least so many letters, as `fig` does `figure`.
const SHORTEST_ABBREVIATION: usize = 3;

/// Where each word of a query occurs.
pub struct Occurrences {
    terms: Vec<Occurring>,
}

struct Occurring {
    term: Term,
    /// The term's share of the query. A rare word has more.
    weight: f32,
    /// How well each symbol has the term, up to 1.
    strengths: FxHashMap<Key, f32>,
}

impl Occurrences {
    /// In prose, a word that occurs nowhere is first taken for a misspelling.
    pub fn find(index: &Index, terms: Vec<Term>, is_prose: bool) -> Result<Self> {
        let mut found = Vec::new();
        for term in terms {
            let mut occurring = Occurring::find(index, term)?;
            if is_prose
                && occurring.strengths.is_empty()
                && let Some(term) = corrected(index, &occurring.term)?
            {
                occurring = Occurring::find(index, term)?;
            }
            found.push(occurring);
        }
        // A sentence may hold a word of the user's own, such as a file's name. It tells nothing.
        if found.iter().filter(|it| !it.strengths.is_empty()).count() > 1 && is_prose {
            found.retain(|it| !it.strengths.is_empty());
        }
        let total: f32 = found.iter().map(|it| it.weight).sum();
        found.iter_mut().for_each(|it| it.weight /= total);
        Ok(Self { terms: found })
    }

    /// The share of the query that each symbol has, up to 1.
    pub fn shares(&self) -> FxHashMap<Key, f32> {
        let most = self.terms.iter().map(|it| it.strengths.len()).sum();
        let mut shares = FxHashMap::with_capacity_and_hasher(most, rustc_hash::FxBuildHasher);
        for Occurring { weight, strengths, .. } in &self.terms {
            for (key, strength) in strengths {
                *shares.entry(*key).or_default() += weight * strength;
            }
        }
        shares
    }

    /// The starts of the names that run two of the words together, as `savefig` does.
    pub fn compounds(&self) -> Vec<String> {
        let pairs =
            self.terms.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])]);
        let compound = |(one, other): (&Occurring, &Occurring)| {
            format!("{}{:.SHORTEST_ABBREVIATION$}", one.term.word, other.term.word)
        };
        pairs.map(compound).collect()
    }

    /// How well an entry answers the words, from 0 to about 1. Having them counts most. Then come
    /// a name that they account for, and a short summary that has them early and side by side.
    pub fn fit(&self, key: Key, entry: &Entry, stems: &mut Stems) -> f32 {
        let mut in_name = vec![0.0_f32; self.terms.len()];
        let name = words::of_name(last_part(&entry.name));
        let name: Vec<_> = name.iter().filter(|word| !words::is_stop_word(word)).collect();
        let explained: f32 = name.iter().map(|word| self.explain(word, stems, &mut in_name)).sum();
        let name_share = explained / name.len().max(1) as f32;

        let share = self.terms.iter().zip(in_name).map(|(it, in_name)| {
            it.weight * it.strengths.get(&key).map_or(in_name, |own| own.max(in_name))
        });
        let summaries = std::iter::once(entry.summary.as_str()).chain(tasks::of(entry));
        let in_summary = summaries.map(|it| self.fit_of_summary(it, stems)).fold(0.0, f32::max);
        share.sum::<f32>() * (0.62 + 0.1 * name_share + in_summary)
    }

    /// From 0 to a third.
    fn fit_of_summary(&self, text: &str, stems: &mut Stems) -> f32 {
        let mut summary = Vec::new();
        for run in words::runs(text) {
            summary.extend(stems.of(run).first().cloned());
        }
        let places = self.terms.iter().map(|it| {
            let own = summary.iter().position(|stem| *stem == it.term.stem).map(|at| (at, 1.0));
            let is_synonym = |stem| it.term.synonyms.contains(stem);
            own.or_else(|| Some((summary.iter().position(is_synonym)?, INDIRECT)))
        });
        let places: Vec<_> = places.collect();

        // A summary says first what a thing does, and then how.
        let early = self.terms.iter().zip(&places).map(|(it, place)| {
            place.map_or(0.0, |(at, strength)| it.weight * strength / (1.0 + 0.06 * at as f32))
        });
        let is_adjacent = |pair: &&[Option<(usize, f32)>]| matches!(pair, [Some((one, _)), Some((next, _))] if one + 1 == *next);
        let phrase =
            places.windows(2).filter(is_adjacent).count() as f32 / (places.len().max(2) - 1) as f32;
        let summary_share =
            places.iter().flatten().count() as f32 / summary.len().max(places.len()).max(1) as f32;
        0.2 * early.sum::<f32>() + 0.05 * phrase + 0.08 * summary_share
    }

    /// Whether a word of the query is this very name.
    pub fn has_word(&self, name: &str) -> bool {
        self.terms.iter().any(|it| it.term.word.eq_ignore_ascii_case(name))
    }

    /// How well the terms account for one word of a name. Notes in `strengths` which do.
    fn explain(&self, word: &str, stems: &mut Stems, strengths: &mut [f32]) -> f32 {
        let stem = stems.of(word).first().cloned().unwrap_or_default();
        let mut best = 0.0_f32;
        for (at, Occurring { term, .. }) in self.terms.iter().enumerate() {
            let mut strength = match () {
                () if stem == term.stem => 1.0,
                () if term.synonyms.contains(&stem) => INDIRECT,
                () if abbreviates(word, &term.word) => INDIRECT,
                () => 0.0,
            };
            let starts =
                (SHORTEST_ABBREVIATION..word.len()).filter_map(|end| word.split_at_checked(end));
            for (_, rest) in starts.filter(|(start, _)| term.word.starts_with(start)) {
                let is_rest = |other: &Occurring| abbreviates(rest, &other.term.word);
                if let Some(other) =
                    self.terms.iter().position(is_rest).filter(|other| *other != at)
                {
                    (strength, strengths[other]) = (1.0, 1.0);
                }
            }
            strengths[at] = strengths[at].max(strength);
            best = best.max(strength);
        }
        let initials = self.terms.iter().filter_map(|it| it.term.word.chars().next());
        if self.terms.len() > 2 && initials.eq(word.chars()) { 1.0 } else { best }
    }
}

impl Occurring {
    fn find(index: &Index, term: Term) -> Result<Self> {
        let mut strengths = FxHashMap::default();
        let mut add = |stem: &str, fields: &[(Field, f32)], factor: f32| -> Result<usize> {
            for (field, strength) in fields {
                index.with_word(*field, stem, |key| {
                    let known: &mut f32 = strengths.entry(key).or_default();
                    *known = known.max(strength * factor);
                })?;
            }
            Ok(strengths.len())
        };
        let count = add(&term.stem, &FIELDS, 1.0)?;
        for stem in &term.synonyms {
            add(stem, &FIELDS[..3], INDIRECT)?;
        }
        let weight = (1.0 + USUAL_SYMBOLS / (count as f32 + RARE)).ln();
        Ok(Self { term, weight, strengths })
    }
}

fn abbreviates(short: &str, word: &str) -> bool {
    short.len() >= SHORTEST_ABBREVIATION && word.starts_with(short)
}

/// The commonest word that a term is a slip for, or the start of.
fn corrected(index: &Index, term: &Term) -> Result<Option<Term>> {
    let Some(first) = term.word.chars().next() else { return Ok(None) };
    let stems = index.stems_starting(&first.to_string())?.into_iter();
    // A slip in the ending keeps the stemmer from removing it.
    let slips = |stem: &str| {
        let start = term
            .word
            .get(..stem.len())
            .filter(|it| it.len() > 4 && it.len() + 3 >= term.word.len());
        let is_slip = |typed: &str| typed == stem || names::is_misspelling(typed, stem);
        match () {
            () if stem.starts_with(&term.word) => Some(0),
            () if is_slip(&term.stem) => Some(1),
            () => start.is_some_and(is_slip).then_some(2),
        }
    };
    let near = stems.filter_map(|(stem, count)| Some((slips(&stem)?, Reverse(count), stem)));
    let best = near.min().map(|(.., stem)| stem);
    Ok(best.map(|stem| Term { word: term.word.clone(), synonyms: words::synonyms(&stem), stem }))
}
