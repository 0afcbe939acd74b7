//! The tree of all pages, and the search for names.

use std::cmp::Reverse;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};

use super::article::Article;
use super::docset::{Docset, Index, Topic};
use super::library::unqualified;
use super::standard::{Dialect, Standard};
use crate::card::{Listing, Mention};

/// Each match is read to see whether it is in the standard, so not all can be.
const MAX_CANDIDATES: usize = 300;

pub fn children(docset: &Docset, path: &str, standard: Standard) -> Vec<Listing> {
    let index = &docset.index;
    let mut topics = index.children(path);
    topics.retain(|topic| is_in(standard, docset, topic));
    let listing = |topic: &Topic| Listing {
        mention: Mention::new(label(topic), &topic.path),
        kind: index.kind(topic, &topic.title),
        detail: None,
        summary: None,
        branch: index.has_children(topic).then(|| topic.path.clone()),
    };
    let mut listings: Vec<_> = topics.into_iter().map(listing).collect();
    listings.sort_by_cached_key(|it| (it.kind.is_some(), it.mention.label.to_lowercase()));
    listings
}

/// Names first, and then the titles of the pages that have none, such as "Value categories".
pub fn search(docset: &Docset, text: &str, standard: Standard, limit: usize) -> Vec<Listing> {
    let (index, dialect) = (&docset.index, standard.dialect);
    let names = index.names(dialect).iter().flat_map(|(name, entries)| {
        let topics = entries.iter().filter_map(|entry| index.topic(&entry.path));
        topics.map(move |topic| (name.as_str(), topic))
    });
    let is_prose = |topic: &&Topic| topic.title.contains(' ') && !topic.title.contains("::");
    let topics = index.topics.values().filter(|it| it.dialect() == dialect);
    let titles = topics.filter(is_prose).map(|topic| (topic.title.as_str(), topic));

    let words = text.replace("::", " ");
    let pattern = Pattern::new(&words, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
    let (mut matcher, mut buffer) = (Matcher::new(Config::DEFAULT), Vec::new());
    let last_word = words.split_whitespace().next_back().unwrap_or_default();
    let rank = |(name, topic): (_, _)| {
        let score = pattern.score(Utf32Str::new(name, &mut buffer), &mut matcher)?;
        let last = unqualified(name);
        let fit = [name == text, last == last_word, last.starts_with(last_word)];
        let is_draft = name.contains("experimental");
        let depth = name.matches("::").count();
        let score = if fit.contains(&true) { 0 } else { score };
        Some(((Reverse(fit), is_draft, Reverse(score), depth, name.len()), name, topic))
    };
    let mut found: Vec<_> = names.chain(titles).filter_map(rank).collect();
    found.sort_by_key(|(rank, ..)| *rank);
    let found = found.into_iter().take(MAX_CANDIDATES);
    let found = found.filter(|(.., topic)| is_in(standard, docset, topic));
    let listing = |(_, name, topic): (_, &str, &Topic)| Listing {
        mention: Mention::new(name, &topic.path),
        kind: index.kind(topic, name),
        detail: Some(topic.path.clone()),
        ..Listing::default()
    };
    found.take(limit).map(listing).collect()
}

pub fn breadcrumb(index: &Index, topic: &Topic) -> Vec<Mention> {
    let above = std::iter::successors(index.parent(topic), |topic| index.parent(topic));
    let mut crumbs: Vec<_> = above.map(|it| Mention::new(label(it), &it.path)).collect();
    crumbs.reverse();
    crumbs
}

/// The title without what all its neighbours' titles say too.
fn label(topic: &Topic) -> &str {
    match Dialect::of_page(&topic.path) {
        Some(dialect) if topic.path == dialect.id() => dialect.title(),
        _ => (topic.title.rsplit(": ").next().unwrap_or_default())
            .trim_start_matches("Standard library header "),
    }
}

fn is_in(standard: Standard, docset: &Docset, topic: &Topic) -> bool {
    Article::read_synopsis(docset, topic, standard).is_some_and(|it| it.absence().is_none())
}
