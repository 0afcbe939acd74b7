//! Finds symbols by rough names and by plain words. `docs/search.md` explains the index.
//!
//! Building: `corpus` lists what there is, `extract` reads it into entries, and `indexer` writes
//! those to a `store`. Searching: `query` reads the text, `candidates` picks symbols by `names`
//! and by `prose`, and `rank` orders them.

mod candidates;
mod corpus;
mod entry;
mod extract;
mod index;
mod indexer;
mod names;
mod prose;
mod query;
mod rank;
mod store;
mod tasks;
mod words;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::environment::Environment;
use super::syntax::{Shared, Tree};
use crate::cache::Cache;
use crate::card::{Kind, Listing, Mention};
use crate::language::Request;
use crate::settings::Settings;
use crate::sites::{self, Library, Sites};
use corpus::{About, Corpus, Source};
use entry::{first_part, last_part};
use extract::Imports;
use index::Index;
use indexer::Indexer;
pub use indexer::Indexing;

/// A workspace of more files and folders is not walked again for each key that is typed.
const SMALL_WORKSPACE: usize = 500;
/// How soon a search sees a change in a large workspace, or another process's download.
const RECHECK_AFTER: Duration = Duration::from_secs(5);
/// How many results are looked through for the symbols that a short name may mean.
const MAX_MEANINGS: usize = 30;

pub struct Search {
    indexer: Arc<Indexer>,
    workspace: Recent<()>,
    inventories: Recent<(u64, Arc<Settings>)>,
}

/// The index as one request sees it. Each method waits for it, unless the request is cancelled.
pub struct Searcher<'a> {
    pub(super) search: &'a Search,
    pub(super) sites: &'a Arc<Sites>,
    pub(super) environment: Arc<Environment>,
    pub(super) request: &'a Request,
}

/// A corpus that takes milliseconds to list, and what it was listed under.
struct Recent<Basis>(Mutex<Option<Listed<Basis>>>);

struct Listed<Basis> {
    environment: Arc<Environment>,
    basis: Basis,
    until: Instant,
    corpus: Option<Arc<Corpus>>,
}

impl Search {
    /// Does no I/O and starts no thread.
    pub fn new(cache: Cache) -> Self {
        let indexer = Arc::new(Indexer::new(cache));
        Self { indexer, workspace: Recent(Mutex::default()), inventories: Recent(Mutex::default()) }
    }

    pub fn listen(&self, listener: impl Fn(Indexing) + Send + Sync + 'static) {
        *self.indexer.listener.lock() = Some(Arc::new(listener));
    }
}

impl<Basis: PartialEq> Recent<Basis> {
    /// `list` also says how long its result may be reused.
    fn get_or_list(
        &self,
        environment: &Arc<Environment>,
        basis: Basis,
        list: impl FnOnce() -> (Option<Corpus>, Duration),
    ) -> Option<Arc<Corpus>> {
        let mut recent = self.0.lock();
        if let Some(listed) = &*recent
            && Arc::ptr_eq(&listed.environment, environment)
            && listed.basis == basis
            && Instant::now() < listed.until
        {
            return listed.corpus.clone();
        }
        let (corpus, life) = list();
        let (environment, corpus) = (environment.clone(), corpus.map(Arc::new));
        *recent = Some(Listed {
            environment,
            basis,
            until: Instant::now() + life,
            corpus: corpus.clone(),
        });
        corpus
    }
}

impl Searcher<'_> {
    /// The best matches, best first.
    pub fn matches(&self, text: &str, limit: usize) -> Vec<Listing> {
        let found = self.with_index(|index| {
            let listing = |rank::Hit { key, entry, .. }| Listing {
                mention: Mention::new(&entry.name, &entry.name),
                kind: Some(entry.signals.kind),
                detail: index.about(key).map(About::title),
                summary: Some(entry.summary).filter(|summary| !summary.is_empty()),
                branch: None,
            };
            Ok(rank::best(index, text, limit)?.into_iter().map(listing).collect())
        });
        found.unwrap_or_default()
    }

    /// For each result of a search, the page that an inventory gives for it.
    pub fn official_pages(&self, found: &[&Listing]) -> Vec<Option<String>> {
        let version = self.environment.version();
        let page = |index: &Index, listing: &Listing| -> rusqlite::Result<_> {
            let (name, kind) = (&listing.mention.label, listing.kind.unwrap_or_default());
            let library = library_of(index, first_part(name), version);
            let names = index.names_of(name)?;
            let link =
                library.and_then(|it| self.sites.link(&it, &names, kind, &self.request.settings));
            Ok(link.and_then(|link| link.name.map(|_| link.url)))
        };
        let pages = |index: &Index| found.iter().map(|listing| page(index, listing)).collect();
        (!found.is_empty()).then(|| self.with_index(pages)).flatten().unwrap_or_default()
    }

    /// The full names that a short one such as `DataFrame.merge` may stand for, likeliest first.
    pub fn meanings(&self, name: &str) -> Vec<String> {
        let found = self.with_index(|index| {
            let is_meant = |own: &str| {
                let mut parts = own.split('.');
                last_part(own) == last_part(name)
                    && name.split('.').all(|it| parts.any(|own| own == it))
            };
            let hits = rank::best(index, name, MAX_MEANINGS)?.into_iter().map(|hit| hit.entry);
            let mut names = Vec::from_iter(unalias(name, &index.imports.aliases));
            names.extend(hits.filter(|it| it.names().any(is_meant)).map(|it| it.name));
            let mut seen = FxHashSet::default();
            names.retain(|name| seen.insert(name.clone()));
            Ok(names)
        });
        let found = found.unwrap_or_default();
        if found.is_empty() { Vec::from_iter(self.with_full_holder(name)) } else { found }
    }

    /// `pandas.Series.dt.year` for `Series.dt.year`, whether or not the class has such a member.
    pub fn with_full_holder(&self, name: &str) -> Option<String> {
        let (first, _) = name.split_once('.')?;
        self.with_index(|index| {
            if let Some(unaliased) = unalias(name, &index.imports.aliases) {
                return Ok(Some(unaliased));
            }
            let mut holders =
                rank::best(index, first, MAX_MEANINGS)?.into_iter().map(|it| it.entry);
            let class =
                holders.find(|it| last_part(&it.name) == first && it.signals.kind == Kind::Class);
            Ok(class.map(|class| name.replacen(first, &class.name, 1)))
        })?
    }

    /// A database that turns out to be damaged is made anew, and the work is tried once more.
    fn with_index<T>(&self, work: impl Fn(&Index) -> rusqlite::Result<T>) -> Option<T> {
        for _ in 0..2 {
            let mut used = Vec::new();
            let index = self.open_index(&mut used);
            match index.and_then(|index| index.map(|index| work(&index)).transpose()) {
                Ok(result) => return result,
                Err(error) => tracing::info!("the search index is damaged: {error}"),
            }
            used.iter().for_each(|corpus| self.search.indexer.discard(corpus));
        }
        None
    }

    /// None if the request is cancelled. `used` gets the corpora that were opened.
    fn open_index(&self, used: &mut Vec<Arc<Corpus>>) -> rusqlite::Result<Option<Index>> {
        let Self {
            search: Search { indexer, workspace, inventories },
            sites,
            environment,
            request,
        } = self;
        let (settings, mut index) = (&request.settings, Index::default());
        let mut add = |index: &mut Index, corpus: Option<Arc<Corpus>>| {
            let Some(corpus) = corpus.filter(|_| !request.cancelled.is_set()) else {
                return Ok(());
            };
            let store = indexer.open(&corpus, &request.cancelled);
            used.push(corpus);
            store.map_or(Ok(()), |store| index.add(store))
        };
        add(&mut index, Some(Arc::new(corpus::installed::corpus(environment, &indexer.cache))))?;
        if request.cancelled.is_set() {
            return Ok(None);
        }
        let listed =
            inventories.get_or_list(environment, (sites.generation(), settings.clone()), || {
                (
                    corpus::inventories::corpus(environment, index.units(), sites, settings),
                    RECHECK_AFTER,
                )
            });
        add(&mut index, listed)?;
        let own = workspace.get_or_list(environment, (), || {
            let (corpus, visited) = corpus::workspace::corpus(environment);
            (corpus, if visited > SMALL_WORKSPACE { RECHECK_AFTER } else { Duration::ZERO })
        });
        add(&mut index, own)?;
        let document = Imports::of(&Tree::new(Shared::Counted(request.document.text.clone())));
        index.weigh_units(document, &sites::known_import_names(settings).into_iter().collect());
        Ok((!request.cancelled.is_set()).then_some(index))
    }
}

/// The library that has a top-level module. None for the user's own code.
fn library_of(index: &Index, module: &str, version: (u8, u8)) -> Option<Library> {
    let units = index.units().filter(|about| about.import_names.iter().any(|name| name == module));
    match units.max_by_key(|about| about.source == Source::Workspace) {
        None => Some(Library::Python { version }),
        Some(about) if about.source == Source::Workspace => None,
        Some(about) => {
            let distribution = about.distribution().map(Arc::new);
            Some(Library::Package { import_name: module.to_owned(), distribution })
        }
    }
}

/// `pandas.merge` for `pd.merge`, by the usual aliases. Needs no index.
pub fn unaliased(name: &str) -> Option<String> {
    unalias(name, &BTreeMap::new())
}

fn unalias(name: &str, own: &BTreeMap<String, String>) -> Option<String> {
    let first = first_part(name);
    Some(name.replacen(first, query::unalias(first, own)?, 1))
}

/// Whether the text is a dotted name, and the best match does not end in anything like it.
pub fn lacks_dotted_name(found: &[Listing], text: &str) -> bool {
    let is_name =
        |part: &str| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_');
    let (holder, last) = entry::split_name(text);
    let fits = |best: &Listing| {
        let own = last_part(&best.mention.label);
        own.starts_with('_') == last.starts_with('_')
            && names::Fit::of(&words::fold(last), &words::fold(own)).is_some()
    };
    !holder.is_empty() && text.split('.').all(is_name) && !found.first().is_some_and(fits)
}
