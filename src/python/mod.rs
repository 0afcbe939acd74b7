//! Python, behind the engine's seam.

mod describe;
pub mod environment;
pub mod host;
mod hover;
mod names;
mod pages;
pub mod reference;
mod resolve;
pub mod runtime;
mod search;
mod sources;
pub mod syntax;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;

use crate::cache::Cache;
use crate::card::{Listing, Package, Page};
use crate::document::Document;
use crate::language::{Answer, HelpCall, Language, PageQuery, Request};
use crate::sites::{REREAD_AFTER, Sites};
use describe::{Describer, KeptCards, ReferenceLinker};
use environment::{Environment, Environments};
use hover::Found;
use resolve::{Arena, Resolver, World};
use runtime::Runtime;
use sources::{Reading, Sources};

pub use sources::Stamp;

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
        find: impl FnOnce(Describer<'_, '_>) -> Option<Found>,
    ) -> Option<Answer> {
        let (environment, downloads) = (self.environment(request), self.sites.generation());
        let reading = Reading::begin();
        let (found, evidence) = self.describe_in(request, &environment, &reading, |describer| {
            Some((find(describer)?, describer.resolver.evidence()))
        })?;
        let linker = Arc::new(ReferenceLinker {
            python: self.clone(),
            request: request.clone(),
            environment,
            reading,
            scope: found.scope,
        });
        let (asked, answered) = (linker.clone(), Instant::now());
        let is_current = move || {
            let ReferenceLinker { python, request, environment, .. } = &*asked;
            // Only a lookup notices what another process has downloaded.
            answered.elapsed() < REREAD_AFTER
                && python.sites.generation() == downloads
                && Arc::ptr_eq(&python.environment(request), environment)
                && evidence.holds(request)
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
        self.answer(request, |describer| {
            let found = hover::hover(describer, describer.resolver.document(), offset)?;
            found.scope.limit_reading(describer.resolver.world.reading);
            Some(found)
        })
    }

    fn signature_help(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(request, |describer| {
            hover::signature_help(describer, describer.resolver.document(), offset)
        })
    }

    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        self.answer(request, |describer| hover::lookup(describer, name))
    }

    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        self.suggestions(request, name)
    }

    fn page(&self, request: &Request, query: &PageQuery) -> Option<(Answer, Page)> {
        let mut additions = Page::default();
        let answer = self.answer(&pages::as_configured(request), |describer| {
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
