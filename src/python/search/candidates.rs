//! Picks, by their ids alone, the few hundred symbols that are worth reading and ranking.

use rusqlite::Result;
use rustc_hash::FxHashMap;

use super::entry::last_part;
use super::index::{Index, Key};
use super::names::Fit;
use super::prose::Occurrences;
use super::query::{Query, Reading};
use super::rank;

/// How many classes of one name have their members searched.
const MAX_HOLDERS: usize = 4;
/// About what a symbol with all the words of the query will get when it is ranked.
const ALL_WORDS: f32 = 90.0;

/// Each symbol, with the names that it has as an inherited member.
pub type Candidates = FxHashMap<Key, Vec<Inherited>>;

pub struct Inherited {
    pub name: String,
    /// The class that it is named under.
    pub holder: Key,
}

/// Keeps about `count` by name and as many by words.
pub fn gather(
    index: &Index,
    query: &Query,
    words: &Occurrences,
    count: usize,
) -> Result<Candidates> {
    let shares = words.shares();
    let by_words = |key: &Key| ALL_WORDS * (shares.get(key).copied().unwrap_or_default() - 0.5);
    let mut candidates = Candidates::default();
    let mut keep_best = |mut scored: Vec<(f32, Key)>| {
        for (points, key) in &mut scored {
            let imported =
                if index.is_imported(*key) { rank::imported_points(*points) } else { 0.0 };
            let everyday = rank::everyday_points(index, *key, query, *points);
            *points += index.prior(*key) + imported + everyday;
        }
        if scored.len() > count {
            scored.select_nth_unstable_by(count, |one, other| {
                other.0.total_cmp(&one.0).then(one.1.cmp(&other.1))
            });
        }
        candidates.extend(scored.into_iter().take(count).map(|(_, key)| (key, Vec::new())));
    };

    let (mut named, mut has_exact) = (Vec::new(), false);
    for reading in &query.readings {
        // The words tell whether a symbol is in the holders that were typed.
        let holders = |key: &Key| if reading.holders.is_empty() { 0.0 } else { by_words(key) };
        if reading.key.is_empty() {
            named.extend(shares.keys().map(|key| (holders(key), *key)));
            continue;
        }
        index.with_key_starting(&reading.key, |own, key| {
            let fit = if own.len() == reading.key.len() { Fit::Exact } else { Fit::Start };
            has_exact |= fit == Fit::Exact && (query.is_prose || reading.holders.is_empty());
            named.push((fit.points(&reading.key, own) + holders(&key), key));
        })?;
    }
    let rough = query.readings.last().filter(|it| !has_exact && it.holders.len() < 3);
    if let Some(reading) = rough {
        roughly_named(index, reading, |points, key| named.push((points + by_words(&key), key)))?;
    }
    keep_best(named);

    let mut worded: Vec<_> = shares.iter().map(|(key, share)| (ALL_WORDS * share, *key)).collect();
    for start in words.compounds() {
        index.with_key_starting(&start, |_, key| worded.push((ALL_WORDS, key)))?;
    }
    keep_best(worded);

    for reading in &query.readings {
        add_members(index, reading, &mut candidates)?;
    }
    Ok(candidates)
}

/// Misspelt and abbreviated names. One of the first two letters has to be right.
fn roughly_named(index: &Index, reading: &Reading, mut visit: impl FnMut(f32, Key)) -> Result<()> {
    let mut letters: Vec<_> = reading.key.chars().take(2).collect();
    letters.dedup();
    let (mut last, mut points) = (String::new(), None);
    for letter in letters {
        index.with_key_starting(&letter.to_string(), |own, key| {
            if own != last {
                own.clone_into(&mut last);
                let fit = Fit::of(&reading.key, own).filter(|fit| *fit > Fit::Start);
                points = fit.map(|fit| fit.points(&reading.key, own));
            }
            points.inspect(|points| visit(*points, key));
        })?;
    }
    Ok(())
}

/// `Series fillna` is found although `fillna` is written in a base of `Series`.
fn add_members(index: &Index, reading: &Reading, candidates: &mut Candidates) -> Result<()> {
    let Some(holder) = reading.holders.last() else { return Ok(()) };
    for holder in index.with_key(holder)?.into_iter().take(MAX_HOLDERS) {
        let class = index.entry(holder)?;
        for (name, key) in index.members(holder, &class)? {
            if Fit::of(&reading.key, &name).is_some() {
                let name = format!("{}.{}", class.name, last_part(&index.entry(key)?.name));
                candidates.entry(key).or_default().push(Inherited { name, holder });
            }
        }
    }
    Ok(())
}
