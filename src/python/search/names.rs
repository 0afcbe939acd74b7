//! How well a name fits what was typed.

use super::entry::split_name;
use super::query::Reading;
use super::words;

/// How a last name fits, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Exact,
    Start,
    Misspelt,
    /// It has the same first letter, and all the others in their order.
    Scattered,
}

impl Fit {
    /// Both are folded.
    pub fn of(typed: &str, key: &str) -> Option<Self> {
        if let Some(rest) = key.strip_prefix(typed) {
            return Some(if rest.is_empty() { Self::Exact } else { Self::Start });
        }
        if is_misspelling(typed, key) {
            return Some(Self::Misspelt);
        }
        let mut letters = key.chars();
        let is_scattered = typed.chars().next() == key.chars().next()
            && typed.chars().all(|letter| letters.any(|own| own == letter));
        is_scattered.then_some(Self::Scattered)
    }

    /// A start and a scattering count for more, the more of the name they are.
    pub fn points(self, typed: &str, key: &str) -> f32 {
        let part = typed.len() as f32 / key.len().max(1) as f32;
        match self {
            Self::Exact => 100.0,
            Self::Start => 62.0 + 20.0 * part,
            Self::Misspelt => 76.0 - 4.0 * strsim::osa_distance(typed, key) as f32,
            Self::Scattered => 25.0 + 25.0 * part,
        }
    }
}

/// The points of a full name for one reading of the query, about 100 where it is exact.
pub fn points(reading: &Reading, name: &str, is_prose: bool) -> Option<f32> {
    let (path, last) = split_name(name);
    let key = words::fold(last);
    let fit = Fit::of(&reading.key, &key)?;
    let mut points = fit.points(&reading.key, &key);
    let is_abbreviation = || abbreviates(&reading.key, &words::of_name(last));
    let is_as_typed = last == reading.typed;
    points += match fit {
        Fit::Scattered if reading.is_joined => return None,
        // Words that happen to spell a name, as `read file` does, may mean another.
        _ if reading.is_joined => -15.0,
        Fit::Exact if is_prose => 3.0,
        // Whoever types the underscore wants the private name.
        Fit::Exact if is_as_typed && last.starts_with('_') => 60.0,
        // No fame lets a longer name pass the one that was typed.
        Fit::Exact if is_as_typed => 22.0,
        Fit::Exact => 16.0,
        Fit::Scattered if is_abbreviation() => 28.0,
        _ => 0.0,
    };
    Some(points + holder_points(&reading.holders, path)?)
}

/// Each typed holder has to be a part of the path, in order. It is best if the last holds the name.
fn holder_points(holders: &[String], path: &str) -> Option<f32> {
    if holders.is_empty() {
        return Some(0.0);
    }
    let parts = path.rsplit('.').map(words::fold).collect::<Vec<_>>();
    let (mut points, mut next) = (4.0, 0);
    for (number, holder) in holders.iter().rev().enumerate() {
        let fits = parts.iter().enumerate().skip(next).filter_map(|(at, part)| {
            let loss = match Fit::of(holder, part) {
                Some(Fit::Exact) => 0,
                Some(Fit::Misspelt) => 12,
                Some(Fit::Start) if holder.len() > 1 => 16,
                _ if holder.len() > 3 && part.ends_with(holder) => 16,
                _ => return None,
            };
            Some((loss + if number == 0 && at > 0 { 7 } else { 0 }, at))
        });
        let (loss, at) = fits.min()?;
        (points, next) = (points - loss as f32, at + 1);
    }
    Some(points)
}

/// Whether the text is starts of the words, one after another: `thrpoolexec`.
fn abbreviates(typed: &str, words: &[String]) -> bool {
    let mut ends = vec![0];
    for word in words {
        let after = ends.iter().flat_map(|&end: &usize| {
            let rest = typed.bytes().skip(end);
            end + 1..=end + rest.zip(word.bytes()).take_while(|(one, other)| one == other).count()
        });
        ends = after.collect();
        ends.sort_unstable();
        ends.dedup();
        if ends.last() == Some(&typed.len()) {
            return true;
        }
    }
    false
}

/// One slip is allowed from four letters, and two from ten.
pub fn is_misspelling(typed: &str, name: &str) -> bool {
    let allowed = usize::from(typed.len() >= 4) + usize::from(typed.len() >= 10);
    // Counting the letters that only one of them has rules out most names at little cost.
    let letters = |text: &str| text.bytes().fold(0_u32, |set, letter| set | 1 << (letter % 32));
    allowed > 0
        && typed.len().abs_diff(name.len()) <= allowed
        && (letters(typed) ^ letters(name)).count_ones() as usize <= 2 * allowed
        && strsim::osa_distance(typed, name) <= allowed
}
