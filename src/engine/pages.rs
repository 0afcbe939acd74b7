//! Whole pages and the tree of all documentation, across languages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lru::LruCache;
use parking_lot::Mutex;

use super::Engine;
use crate::card::render::{self, Format};
use crate::card::{Card, Listing, Mention, Package};
use crate::language::{Browsing, Language, PageQuery, Request, Subject};
use crate::settings::Settings;

/// Bounds the memory where pages are few but very long.
const MAX_CACHED_BYTES: usize = 16 << 20;

pub struct RenderedPage {
    pub language: &'static str,
    pub name: Option<String>,
    pub card: Arc<Card>,
    pub breadcrumb: Vec<Mention>,
    pub content: String,
    pub attribution: Option<String>,
    is_current: Arc<dyn Fn() -> bool + Send + Sync>,
}

/// The pages that were made last.
pub struct Pages(Mutex<LruCache<Key, Entry>>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    language: &'static str,
    query: PageQuery,
    format: Format,
    uri: String,
    /// A document that is not open is read anew each time, so its revision tells nothing.
    text_hash: u64,
}

#[derive(Clone)]
struct Entry {
    page: Arc<RenderedPage>,
    settings: Arc<Settings>,
    made: Instant,
}

/// All of these block. With a `language`, only that one is asked.
impl Engine {
    pub fn page(
        &self,
        request: &Request,
        language: Option<&str>,
        query: &PageQuery,
        format: Format,
    ) -> Option<Arc<RenderedPage>> {
        let mut languages = match query.subject {
            Subject::At(_) => vec![self.language(&request.document)?.as_ref()],
            Subject::Named(_) => self.languages_for(request, language),
        }
        .into_iter();
        languages.find_map(|language| self.pages.get_or_make(language, request, query, format))
    }

    pub fn children(
        &self,
        request: &Request,
        language: Option<&str>,
        branch: Option<&str>,
    ) -> Vec<(&'static str, Listing)> {
        self.gather(request, language, |it| it.children(request, branch))
    }

    pub fn docsets(&self, request: &Request) -> Vec<(&'static str, Package)> {
        self.gather(request, None, |language| language.docsets(request))
    }

    pub fn language_ids(&self) -> Vec<&'static str> {
        self.languages.iter().map(|it| it.id()).collect()
    }

    fn gather<T>(
        &self,
        request: &Request,
        language: Option<&str>,
        list: impl Fn(&dyn Browsing) -> Vec<T>,
    ) -> Vec<(&'static str, T)> {
        let languages = self.languages_for(request, language).into_iter();
        let lists =
            languages.filter_map(|language| Some((language.id(), list(language.browsing()?))));
        lists.flat_map(|(id, items)| items.into_iter().map(move |item| (id, item))).collect()
    }

    /// The document's own comes first.
    pub fn languages_for(&self, request: &Request, id: Option<&str>) -> Vec<&dyn Language> {
        let own = self.language(&request.document).map(|it| it.id());
        let mut languages: Vec<_> = self.languages.iter().map(Arc::as_ref).collect();
        languages.retain(|language| id.is_none_or(|id| id == language.id()));
        languages.sort_by_key(|language| Some(language.id()) != own);
        languages
    }
}

impl Default for Pages {
    fn default() -> Self {
        Self(Mutex::new(LruCache::unbounded()))
    }
}

impl Pages {
    pub fn count(&self) -> usize {
        self.0.lock().len()
    }

    pub fn clear(&self) {
        self.0.lock().clear();
    }

    fn get_or_make(
        &self,
        language: &dyn Language,
        request: &Request,
        query: &PageQuery,
        format: Format,
    ) -> Option<Arc<RenderedPage>> {
        let mut hasher = DefaultHasher::new();
        request.document.text.hash(&mut hasher);
        let key = Key {
            language: language.id(),
            query: query.clone(),
            format,
            uri: request.document.uri.clone(),
            text_hash: hasher.finish(),
        };
        let known = self.0.lock().get(&key).cloned();
        if let Some(entry) = known.filter(|entry| entry.is_good_for(&request.settings)) {
            return Some(entry.page);
        }
        let (answer, page) = language.page(request, query)?;
        let page = Arc::new(RenderedPage {
            language: language.id(),
            content: render::whole_page(&answer.card, &page, format, answer.linker.as_ref()),
            name: page.name,
            breadcrumb: page.breadcrumb,
            attribution: page.attribution,
            card: answer.card,
            is_current: answer.is_current,
        });
        // Work that was cancelled may have stopped halfway.
        if !request.cancelled.is_set() {
            self.keep(key, page.clone(), &request.settings);
        }
        Some(page)
    }

    fn keep(&self, key: Key, page: Arc<RenderedPage>, settings: &Arc<Settings>) {
        let mut entries = self.0.lock();
        // A page keeps its document alive, so those of earlier texts have to go.
        let is_outdated = |other: &&Key| other.uri == key.uri && other.text_hash != key.text_hash;
        let keys = entries.iter().map(|(other, _)| other);
        for outdated in keys.filter(is_outdated).cloned().collect::<Vec<_>>() {
            entries.pop(&outdated);
        }
        let (settings, made) = (settings.clone(), Instant::now());
        let room = usize::from(settings.cache.enabled) * settings.cache.max_entries;
        let entry = Entry { page, settings, made };
        entries.put(key, entry);
        let mut bytes: usize = entries.iter().map(|(_, it)| it.page.content.len()).sum();
        while (entries.len() > room || bytes > MAX_CACHED_BYTES)
            && let Some((_, oldest)) = entries.pop_lru()
        {
            bytes -= oldest.page.content.len();
        }
    }
}

impl Entry {
    fn is_good_for(&self, settings: &Arc<Settings>) -> bool {
        let lifetime = Duration::from_secs(settings.cache.ttl_seconds);
        Arc::ptr_eq(&self.settings, settings)
            && (lifetime.is_zero() || self.made.elapsed() < lifetime)
            && (self.page.is_current)()
    }
}
