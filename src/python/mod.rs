//! Python, behind the engine's seam.

mod describe;
pub mod environment;
pub mod host;
mod hover;
mod names;
mod pages;
mod reading;
pub mod reference;
mod resolve;
pub mod runtime;
mod search;
mod sources;
pub mod syntax;
mod upcoming;

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::cache::Cache;
use crate::card::{Listing, Package, Page};
use crate::document::Document;
use crate::language::{Answer, HelpCall, Language, PageQuery, Request};
use crate::sites::Sites;
use describe::{Describer, KeptCards, ReferenceLinker};
use environment::{Environment, Environments};
use hover::Found;
use reading::Reading;
use resolve::{Arena, Resolver, World};
use runtime::Runtime;
use sources::Sources;

pub use reading::Stamp;

/// How long an answer is reused without a look at the libraries' files that were at rest.
const BRIEF_LIFE: Duration = Duration::from_secs(2);

/// What becomes of an answer after [`BRIEF_LIFE`].
#[derive(Clone, Copy, PartialEq, Eq)]
enum Life {
    /// It ends, since it may rest on the listing of a folder.
    Brief,
    /// It lasts while the folders and files that its reading watches are unchanged.
    Watched,
}

/// Cheap to clone; the clones share their caches.
#[derive(Clone)]
pub struct Python {
    environments: Arc<Environments>,
    sources: Arc<Sources>,
    kept_cards: Arc<KeptCards>,
    runtime: Arc<Runtime>,
    sites: Arc<Sites>,
    host: Option<Arc<dyn host::Host>>,
    search_index: Arc<Mutex<Option<search::Kept>>>,
}

impl Python {
    /// Does no I/O.
    pub fn new(cache: Cache, sites: Arc<Sites>) -> Self {
        Self {
            environments: Arc::default(),
            sources: Arc::default(),
            kept_cards: Arc::default(),
            runtime: Arc::new(Runtime::new(cache)),
            sites,
            host: None,
            search_index: Arc::default(),
        }
    }

    /// The interpreters that were named but could not be used, each given once.
    pub fn take_problems(&self) -> Vec<String> {
        self.environments.take_problems()
    }

    /// The path and version of the interpreter that serves a request.
    pub fn interpreter(&self, request: &Request) -> Option<(PathBuf, Option<(u8, u8)>)> {
        self.environment(request).interpreter()
    }

    fn environment(&self, request: &Request) -> Arc<Environment> {
        self.environments.for_file(
            request.document.path.as_deref(),
            &request.workspace,
            &request.settings,
        )
    }

    /// Runs `work` with a resolver of its own.
    fn describe<T>(&self, request: &Request, work: impl FnOnce(Describer<'_, '_>) -> T) -> T {
        self.describe_in(request, &self.environment(request), &Reading::begin(), work)
    }

    fn describe_in<T>(
        &self,
        request: &Request,
        environment: &Arc<Environment>,
        reading: &Reading,
        work: impl FnOnce(Describer<'_, '_>) -> T,
    ) -> T {
        let arena = Arena::default();
        let resolver = Resolver::new(
            World {
                request,
                environment,
                sources: &self.sources,
                reading,
                runtime: &self.runtime,
                host: self.host.as_deref(),
            },
            &arena,
        );
        work(Describer { resolver: &resolver, sites: &self.sites, kept: &self.kept_cards })
    }

    fn answer(
        &self,
        request: &Request,
        life: Life,
        find: impl FnOnce(Describer<'_, '_>) -> Option<Found>,
    ) -> Option<Answer> {
        let sites = Arc::new(self.sites.for_one_answer(!request.is_ahead));
        let python = Self { sites, ..self.clone() };
        let (environment, reading) = (self.environment(request), Reading::begin());
        let (found, evidence) =
            python.describe_in(request, &environment, &reading, |describer| {
                Some((find(describer)?, describer.resolver.evidence()))
            })?;
        reading.watch_files(&evidence.files);
        let is_final = !evidence.is_provisional;
        let linker = Arc::new(ReferenceLinker {
            python,
            request: request.clone(),
            environment,
            reading,
            scope: found.scope,
        });
        let (asked, answered) = (linker.clone(), Instant::now());
        let is_current = move || {
            let ReferenceLinker { python, request, environment, reading, .. } = &*asked;
            let files_stand = || match answered.elapsed() < BRIEF_LIFE {
                true => reading.finds_no_likely_change(&*request.open_files),
                false => life == Life::Watched && reading.finds_no_change(&*request.open_files),
            };
            is_final
                && files_stand()
                && python.sites.is_unchanged(&request.settings)
                && Arc::ptr_eq(&python.environment(request), environment)
        };
        Some(Answer {
            range: found.range,
            card: Arc::new(found.card),
            linker,
            is_current: Arc::new(is_current),
        })
    }
}

impl Language for Python {
    fn id(&self) -> &'static str {
        "python"
    }

    fn claims(&self, _: &Document) -> bool {
        true
    }

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(request, Life::Watched, |describer| {
            let found = hover::hover(describer, describer.resolver.document(), offset)?;
            found.scope.limit_reading(describer.resolver);
            Some(found)
        })
    }

    fn names_after(&self, request: &Request, offset: usize) -> Vec<Range<usize>> {
        upcoming::attributes_after(&self.sources.document(&request.document), offset)
    }

    fn signature_help(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(request, Life::Brief, |describer| {
            hover::signature_help(describer, describer.resolver.document(), offset)
        })
    }

    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        self.answer(request, Life::Brief, |describer| hover::lookup(describer, name))
    }

    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        self.suggestions(request, name)
    }

    fn page(&self, request: &Request, query: &PageQuery) -> Option<(Answer, Page)> {
        let mut additions = Page::default();
        let answer = self.answer(&pages::as_configured(request), Life::Brief, |describer| {
            let (found, page) = pages::page(describer, query)?;
            additions = page;
            Some(found)
        })?;
        Some((answer, additions))
    }

    fn search(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        self.matches(request, text, limit)
    }

    fn children(&self, request: &Request, branch: Option<&str>) -> Vec<Listing> {
        self.describe(&pages::as_configured(request), |describer| {
            pages::children(describer, branch)
        })
    }

    fn docsets(&self, request: &Request) -> Vec<Package> {
        vec![describe::python_package(self.environment(request).version())]
    }

    fn help_calls(&self, request: &Request) -> Vec<HelpCall> {
        pages::help_calls(&self.sources.document(&request.document))
    }

    fn opened(&self, request: &Request) {
        if request.settings.is_online() {
            self.imported_libraries(request)
                .iter()
                .for_each(|library| self.sites.prefetch(library, &request.settings));
        }
    }

    fn report(&self, request: &Request) -> Vec<(String, String)> {
        let mut report = self.environment(request).report();
        let libraries = self.imported_libraries(request);
        report.extend(libraries.iter().map(|library| {
            ("documentation".to_owned(), self.sites.explain(library, &request.settings))
        }));
        let limits = format!(
            "blocks {} deep, expressions {} deep, statements of {} bytes",
            syntax::MAX_BLOCK_DEPTH,
            syntax::MAX_EXPRESSION_DEPTH,
            syntax::MAX_STATEMENT_LENGTH
        );
        report.push(("syntax limits".to_owned(), limits));
        report
    }
}
