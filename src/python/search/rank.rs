//! Orders the candidates. A symbol's points are those for how it fits the query, by its name or
//! by its words, plus those for how likely anyone is to want it.

use rusqlite::Result;
use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::{self, Inherited};
use super::corpus::{About, Source};
use super::entry::{Entry, Exposure, Signals, last_part, split_name};
use super::index::{Index, Key};
use super::names;
use super::prose::Occurrences;
use super::query::{Query, Reading};
use super::words::{self, Stems};
use crate::card::Kind;

/// How many more symbols are ranked than are asked for.
const SPARE_CANDIDATES: usize = 250;
/// A symbol that fits worse than this is no result, however well known it is.
const LEAST_FIT: f32 = 28.0;

/// Where a symbol is defined counts for more than where else it is offered.
const REEXPORT: f32 = -4.0;

/// The most that words can give where one name was typed.
const WORDS_OF_A_NAME: f32 = 76.0;
/// What a result of plain words loses for each better one with the same last name.
const REPEAT: f32 = 2.0;

pub struct Hit {
    pub key: Key,
    pub entry: Entry,
    points: f32,
}

pub fn best(index: &Index, text: &str, limit: usize) -> Result<Vec<Hit>> {
    let mut query = Query::parse(text, &index.imports.aliases);
    if query.is_prose {
        query.packages = index.packages_named(query.terms.iter().map(|term| term.word.as_str()));
    }
    let words = Occurrences::find(index, std::mem::take(&mut query.terms), query.is_prose)?;
    let candidates =
        candidates::gather(index, &query, &words, limit.saturating_add(SPARE_CANDIDATES))?;
    let mut judge = Judge { index, query: &query, words: &words, stems: Stems::default() };
    let mut hits = Vec::new();
    for (key, inherited) in candidates {
        hits.extend(judge.hit(key, index.entry(key)?, &inherited));
    }
    sort(&mut hits);
    if query.is_prose {
        spread(&mut hits);
    }
    distinct(index, hits, limit)
}

struct Judge<'a> {
    index: &'a Index,
    query: &'a Query,
    words: &'a Occurrences,
    stems: Stems,
}

impl Judge<'_> {
    fn hit(&mut self, key: Key, mut entry: Entry, inherited: &[Inherited]) -> Option<Hit> {
        let most = if self.query.is_prose { 100.0 } else { WORDS_OF_A_NAME };
        let by_words = most * self.words.fit(key, &entry, &mut self.stems);
        let mut fit = entry.names().map(|name| self.by_name(name)).fold(by_words, f32::max);
        let mut points = fit + self.index.prior(key);
        self.name_after_query(&mut entry);
        let own_fit = fit;
        for member in inherited {
            let (member_fit, prior) =
                (self.by_name(&member.name), self.prior_as(member, entry.signals));
            if member_fit > own_fit && (fit == own_fit || member_fit + prior > points) {
                (fit, points) = (member_fit, member_fit + prior);
                entry.name.clone_from(&member.name);
            }
        }
        if self.index.is_imported(key) || self.index.is_imported_standard(key, &entry.name) {
            points += imported_points(fit);
        }
        points += everyday_points(self.index, key, self.query, fit);
        if entry.origin.is_some() {
            points += REEXPORT;
        }
        (fit >= LEAST_FIT).then_some(Hit { key, entry, points })
    }

    fn by_name(&self, name: &str) -> f32 {
        let points = |reading| names::points(reading, name, self.query.is_prose);
        self.query.readings.iter().filter_map(points).fold(0.0, f32::max)
    }

    /// A symbol is shown under another public name if the query mentions that name's holder.
    fn name_after_query(&self, entry: &mut Entry) {
        let is_mentioned = |name: &str| {
            let holder = last_part(split_name(name).0);
            let is_last = |it: &Reading| it.holders.last() == Some(&words::fold(holder));
            // Among plain words, only a class counts: `core` or `base` may be meant as a word.
            let fits = |it: &Reading| names::points(it, name, self.query.is_prose).is_some();
            self.query.readings.last().is_some_and(|it| is_last(it) && fits(it))
                || holder.starts_with(char::is_uppercase) && self.words.has_word(holder)
        };
        let is_better = |alias: &&mut String| !alias.contains("._") && is_mentioned(alias);
        if !is_mentioned(&entry.name)
            && let Some(alias) = entry.aliases.iter_mut().find(is_better)
        {
            std::mem::swap(&mut entry.name, alias);
        }
    }

    /// An inherited member is as well known as the class that it is asked for under.
    fn prior_as(&self, member: &Inherited, own: Signals) -> f32 {
        let holder = member.holder.id.signals();
        let is_private = last_part(&member.name).starts_with('_');
        let exposure = if is_private { Exposure::Private } else { holder.exposure };
        let signals = Signals { exposure, depth: holder.depth, holder_fame: holder.fame, ..own };
        self.index.prior(member.holder) - symbol_points(holder) + symbol_points(signals)
    }
}

/// Enough to put what the project imports first among equal fits, and too few to lift a poor one.
pub fn imported_points(fit: f32) -> f32 {
    36.0 * (fit / 100.0).clamp(0.0, 1.0).powi(3)
}

/// For how usual a symbol is, which counts most for plain words: they fit thousands about equally.
/// Where they name a package, as `django insert rows` does, all of that package is usual.
pub fn everyday_points(index: &Index, key: Key, query: &Query, fit: f32) -> f32 {
    let about = index.about(key);
    let source = about.map(|about| about.source);
    let is_named =
        about.is_some_and(|it| it.import_names.iter().any(|it| query.packages.contains(it)));
    let is_at_hand = || index.is_imported(key) || index.imports.modules.is_empty();
    let share = match (source, key.id.signals().is_everyday) {
        // No list knows the project's own names, and what it imports must stay ahead.
        (Some(Source::Workspace), _) => 0.5,
        (_, true) if is_named => 1.25,
        (_, false) if is_named => 0.75,
        (_, false) => 0.0,
        (_, true) if !query.packages.is_empty() => 0.5,
        // Among namesakes, the imports decide.
        (_, true) if !query.is_prose && fit >= 100.0 && !index.imports.modules.is_empty() => 0.0,
        (Some(Source::Installed), true) if !is_at_hand() => 0.5,
        (_, true) => 1.0,
    };
    let most = if query.is_prose { 32.0 } else { 10.0 };
    share * most * (fit / 100.0).clamp(0.0, 1.0).sqrt()
}

/// `is_known` is whether it is one of the libraries whose documentation hoverdoc knows of.
pub fn library_points(about: &About, is_known: bool) -> f32 {
    match about.source {
        // Its docstrings seldom mention its names, which makes up most of a library's points.
        Source::Workspace => 28.0,
        Source::StandardLibrary => 16.0,
        Source::Installed if is_known => 12.0,
        Source::Installed if about.is_requested => 9.0,
        Source::Installed => 0.0,
        Source::Inventory => -4.0,
    }
}

pub fn symbol_points(signals: Signals) -> f32 {
    let exposure = match signals.exposure {
        Exposure::Private => -44.0,
        Exposure::Unlisted => -11.0,
        Exposure::Public => -4.0,
        Exposure::Exported => 0.0,
    };
    let kind = match signals.kind {
        Kind::Variable | Kind::Attribute => -6.0,
        Kind::Property => -4.0,
        Kind::Module => -3.0,
        Kind::Method => -2.0,
        _ => 0.0,
    };
    let Signals { depth, fame, holder_fame, text, .. } = signals;
    exposure + kind - f32::from(depth)
        + 1.2 * f32::from(fame)
        + 1.8 * f32::from(holder_fame)
        + f32::from(text)
}

fn sort(hits: &mut [Hit]) {
    hits.sort_by(|one, other| {
        let name = |hit: &'_ Hit| (hit.entry.name.len(), hit.entry.name.clone());
        other.points.total_cmp(&one.points).then_with(|| name(one).cmp(&name(other)))
    });
}

/// Twenty classes with the same method should not push every other answer out of sight.
fn spread(hits: &mut [Hit]) {
    let mut counts = FxHashMap::<String, f32>::default();
    for hit in hits.iter_mut() {
        let earlier = counts.entry(last_part(&hit.entry.name).to_owned()).or_default();
        hit.points -= REPEAT * earlier.min(5.0);
        *earlier += 1.0;
    }
    sort(hits);
}

/// One row for each symbol, though an inventory or another distribution may name it too.
fn distinct(index: &Index, hits: Vec<Hit>, limit: usize) -> Result<Vec<Hit>> {
    let (mut kept, mut names) = (Vec::new(), FxHashSet::default());
    for mut hit in hits {
        if kept.len() == limit {
            break;
        }
        let is_listed = index.about(hit.key).is_some_and(|it| it.source == Source::Inventory);
        let origin = hit.entry.origin.as_ref().or(is_listed.then_some(&hit.entry.name));
        if let Some((key, origin)) = origin.map(|name| index.named(name)).transpose()?.flatten() {
            hit.entry.aliases.extend(origin.names().map(str::to_owned));
            (hit.entry.summary, hit.entry.signals.kind) = (origin.summary, origin.signals.kind);
            hit.key = if is_listed { key } else { hit.key };
        }
        if !hit.entry.names().any(|name| names.contains(name)) {
            names.extend(hit.entry.names().map(str::to_owned));
            kept.push(hit);
        }
    }
    Ok(kept)
}
