//! C and C++, behind the engine's seam: the pages of an offline cppreference.

mod article;
mod browse;
mod clangd;
pub mod docset;
mod library;
mod project;
mod reader;
mod standard;
pub mod sweep;
mod symbol;
#[cfg(test)]
mod tests;

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;

use crate::cache::Cache;
use crate::card::{self, Block, Card, Inline, Linker, Listing, Mention, Package, Page, Reference};
use crate::document::Document;
use crate::language::{Answer, Browsing, Language, PageQuery, Request, Subject};
use crate::settings::PageColors;
use article::{ATTRIBUTION, Article, Extent};
use clangd::Clangd;
use docset::{Docset, Docsets, Location, NAME, Topic, releases};
use project::Projects;
use reader::Files;
use standard::{Dialect, Standard};
use symbol::Finder;

const KEPT_CARDS: NonZeroUsize = NonZeroUsize::new(256).expect("not zero");

pub struct Cpp {
    cache: Cache,
    docsets: Docsets,
    projects: Projects,
    files: Files,
    clangd: Clangd,
    /// Brief cards.
    cards: Mutex<LruCache<CardKey, Arc<Card>>>,
}

/// Docset, page, name, the call's number of arguments, and standard.
type CardKey = (Location, String, String, Option<usize>, Standard);

/// A name and its page, or its several pages where nothing tells which is meant.
struct Target<'a> {
    name: String,
    topics: Vec<&'a Topic>,
    /// How many arguments it is called with.
    arguments: Option<usize>,
}

/// A reference's target is the path of a page.
struct PageLinker(Arc<Docset>);

impl Cpp {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache) -> Self {
        Self {
            docsets: Docsets::new(cache.clone()),
            cache,
            projects: Projects::default(),
            files: Files::default(),
            clangd: Clangd::default(),
            cards: Mutex::new(LruCache::sparse(KEPT_CARDS)),
        }
    }

    /// For a command that asks one question, and so cannot get a better answer later.
    pub fn wait_for_clangd(&self) {
        self.clangd.wait_for_parsing();
    }

    fn docset(&self, request: &Request) -> Option<Arc<Docset>> {
        let describe = |docset: &anyhow::Result<Arc<Docset>>| match docset {
            Ok(docset) => format!("{} pages", docset.index.topics.len()),
            Err(error) => format!("{error:#}"),
        };
        let open = || self.docsets.active(&request.settings);
        request.trace.step("docset", open, describe).ok()
    }

    fn standard(&self, request: &Request, dialect: Dialect) -> Standard {
        self.projects.standard(request, dialect).0
    }

    /// Such as `cppreference 20250209 (release 20260101 is available)`.
    fn edition(&self, request: &Request, location: &Location) -> String {
        let Some(release) = &location.release else {
            return NAME.to_owned();
        };
        match releases::update_notice(release, &request.settings, &self.cache) {
            Some(notice) => format!("{NAME} {release} ({notice})"),
            None => format!("{NAME} {release}"),
        }
    }

    fn find<'a>(
        &'a self,
        request: &'a Request,
        docset: &'a Docset,
        subject: &Subject,
    ) -> Option<(Range<usize>, Target<'a>)> {
        let finder = |dialect| Finder {
            cpp: self,
            request,
            docset,
            standard: self.standard(request, dialect),
        };
        let name = match subject {
            Subject::At(offset) => return finder(Dialect::of(&request.document)?).at(*offset),
            Subject::Named(name) => name,
        };
        let by_path = docset.index.topic(name).map(|topic| Target {
            name: topic.title.clone(),
            topics: vec![topic],
            arguments: None,
        });
        let by_name = || dialects(request).into_iter().find_map(|it| finder(it).named(name));
        Some((0..0, by_path.or_else(by_name)?))
    }

    fn answer(&self, request: &Request, subject: &Subject, extent: Extent) -> Option<Answer> {
        let docset = self.docset(request)?;
        let (range, target) = self.find(request, &docset, subject)?;
        let card = self.card(request, &docset, &target, extent)?;
        Some(answer(range, card, &docset))
    }

    fn card(
        &self,
        request: &Request,
        docset: &Docset,
        target: &Target,
        extent: Extent,
    ) -> Option<Arc<Card>> {
        let [topic] = target.topics[..] else {
            return Some(Arc::new(choice(target, docset)));
        };
        let standard = self.standard(request, topic.dialect());
        let read = || {
            Some(Arc::new(Article::read(docset, topic, standard)?.card(
                &target.name,
                target.arguments,
                extent,
            )))
        };
        if extent == Extent::Whole {
            return read();
        }
        let key = (
            docset.location.clone(),
            topic.path.clone(),
            target.name.clone(),
            target.arguments,
            standard,
        );
        if let Some(card) = self.cards.lock().get(&key) {
            return Some(card.clone());
        }
        let card = request.trace.step("page", read, |_| format!("read as {standard}"))?;
        self.cards.lock().put(key, card.clone());
        Some(card)
    }
}

impl Language for Cpp {
    fn id(&self) -> &'static str {
        "cpp"
    }

    fn claims(&self, document: &Document) -> bool {
        Dialect::of(document).is_some()
    }

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        let answer = || self.answer(request, &Subject::At(offset), Extent::Brief);
        request.settings.cpp.hover.then(answer)?
    }

    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        let subject = Subject::Named(name.to_owned());
        may_be_ours(&subject).then(|| self.answer(request, &subject, Extent::Whole))?
    }

    fn page(&self, request: &Request, query: &PageQuery) -> Option<(Answer, Page)> {
        let docset = may_be_ours(&query.subject).then(|| self.docset(request))??;
        let (range, mut target) = self.find(request, &docset, &query.subject)?;
        if let [topic] = target.topics[..] {
            target.name.clone_from(&topic.title);
        }
        let card = self.card(request, &docset, &target, Extent::Whole)?;
        let mut page = Page {
            name: Some(target.name),
            attribution: Some(ATTRIBUTION.to_owned()),
            ..Page::default()
        };
        if let [topic] = target.topics[..] {
            let article = Article::read(&docset, topic, self.standard(request, topic.dialect()))?;
            page.html = Some(article.html(match request.settings.cpp.page_colors {
                PageColors::Editor => "editor",
                PageColors::Cppreference => "cppreference",
            }));
            page.name = Some(topic.path.clone());
            page.breadcrumb = browse::breadcrumb(&docset.index, topic);
        }
        Some((answer(range, card, &docset), page))
    }

    fn opened(&self, request: &Request) {
        let Some(dialect) = Dialect::of(&request.document) else {
            return;
        };
        let docset = match self.docsets.active(&request.settings) {
            Ok(docset) => docset,
            Err(error) => return tracing::info!("no C or C++ hovers: {error:#}"),
        };
        if request.settings.cpp.hover
            && let Ok(clangd) = self.clangd.session(request, dialect)
        {
            clangd.warm_up();
        }
        if docset.location.release.is_some() {
            releases::check_for_update(&request.settings, &self.cache);
            tracing::info!("reading {}", self.edition(request, &docset.location));
        }
    }

    fn report(&self, request: &Request) -> Vec<(String, String)> {
        let docset = Location::active(&request.settings).map(|location| {
            let edition = self.edition(request, &location);
            let is_old = !location.has_page("cpp/container/span");
            let advice =
                "\nIt predates C++20: `hoverdoc docset install cppreference` gets a newer one.";
            format!(
                "{edition} in {}{}",
                location.folder.display(),
                if is_old { advice } else { "" }
            )
        });
        let clangd = clangd::program(request).map(|path| path.display().to_string());
        let [dialect, _] = dialects(request);
        let (standard, origin) = self.projects.standard(request, dialect);
        let hovers = match request.settings.cpp.hover {
            true => "on",
            false => "off (cpp.hover is false)",
        };
        let rows = [
            ("Docset", docset),
            ("Standard", Ok(format!("{standard}, by {origin}"))),
            ("clangd", clangd),
            ("C and C++ hovers", Ok(hovers.to_owned())),
        ];
        let text = |row: anyhow::Result<String>| row.unwrap_or_else(|error| format!("{error:#}"));
        rows.map(|(title, row)| (title.to_owned(), text(row))).into()
    }

    fn browsing(&self) -> Option<&dyn Browsing> {
        Some(self)
    }
}

impl Browsing for Cpp {
    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        let is_possible = may_be_ours(&Subject::Named(name.to_owned()));
        let found = is_possible.then(|| self.search(request, name, 5)).into_iter().flatten();
        found.map(|listing| listing.mention.label).collect()
    }

    fn search(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        let Some(docset) = self.docset(request).filter(|_| !text.trim().is_empty()) else {
            return Vec::new();
        };
        let lists = dialects(request).map(|dialect| {
            browse::search(&docset, text.trim(), self.standard(request, dialect), limit)
        });
        let ranked = lists.into_iter().flat_map(|list| list.into_iter().enumerate());
        let mut found: Vec<_> = ranked.collect();
        let is_exact = |label: &str| label == text || library::unqualified(label) == text;
        found.sort_by_key(|(rank, listing)| (!is_exact(&listing.mention.label), *rank));
        found.into_iter().map(|(_, it)| it).take(limit).collect()
    }

    fn children(&self, request: &Request, branch: Option<&str>) -> Vec<Listing> {
        if let Some(path) = branch {
            let found = Dialect::of_page(path).and_then(|it| Some((it, self.docset(request)?)));
            return found.map_or_else(Vec::new, |(dialect, docset)| {
                browse::children(&docset, path, self.standard(request, dialect))
            });
        }
        let Ok(location) = Location::active(&request.settings) else {
            return Vec::new();
        };
        let top = |dialect: Dialect| Listing {
            mention: Mention::new(dialect.title(), dialect.id()),
            kind: None,
            summary: None,
            detail: Some(self.edition(request, &location)),
            branch: Some(dialect.id().to_owned()),
        };
        dialects(request).map(top).into()
    }

    fn docsets(&self, request: &Request) -> Vec<Package> {
        let location = Location::active(&request.settings);
        location.iter().map(article::package).collect()
    }
}

impl Linker for PageLinker {
    fn target(&self, reference: &Reference) -> Option<card::Target> {
        let topic = self.0.index.topic(&reference.target)?;
        Some(card::Target { url: topic.url().into(), name: Some(topic.path.clone()) })
    }
}

fn answer(range: Range<usize>, card: Arc<Card>, docset: &Arc<Docset>) -> Answer {
    Answer {
        range,
        card,
        linker: Arc::new(PageLinker(docset.clone())),
        // clangd may know more by the next time, and each part that is costly has its own cache.
        is_current: Arc::new(|| false),
    }
}

/// The card that lists a name's pages.
fn choice(target: &Target, docset: &Docset) -> Card {
    let item = |topic: &&Topic| {
        let reference = Reference {
            role: "doc".to_owned(),
            target: topic.path.clone(),
            title: topic.path.clone(),
        };
        let title = [Inline::Text(": ".to_owned()), Inline::Code(topic.title.clone())];
        let text = [Inline::Reference(reference)].into_iter().chain(title);
        vec![Block::Paragraph(text.collect())]
    };
    let dialect = target.topics.first().map(|topic| topic.dialect());
    let mut card = Card {
        name: target.name.clone(),
        kind: card::Kind::Function,
        language: dialect.unwrap_or(Dialect::Cpp).id(),
        package: Some(article::package(&docset.location)),
        ..Card::default()
    };
    card.docs.body = vec![
        Block::Paragraph(vec![Inline::Text("This name has several pages:".to_owned())]),
        Block::List { ordered: false, items: target.topics.iter().map(item).collect() },
    ];
    card
}

/// The document's own first.
fn dialects(request: &Request) -> [Dialect; 2] {
    match Dialect::of(&request.document) {
        Some(Dialect::C) => [Dialect::C, Dialect::Cpp],
        _ => [Dialect::Cpp, Dialect::C],
    }
}

/// A dotted name is Python's, and is turned away before the disk is looked at.
fn may_be_ours(subject: &Subject) -> bool {
    match subject {
        Subject::At(_) => true,
        Subject::Named(name) => !name.contains('.') || name.contains(['<', '/']),
    }
}
