//! Python, behind the engine's seam.

mod describe;
mod docs;
pub mod environment;
mod frameworks;
mod hover;
mod infer;
mod library;
mod linker;
mod listings;
mod names;
mod pages;
mod prefetch;
pub mod reference;
pub mod runtime;
mod search;
mod semantics;
mod source_cache;
pub mod strings;
pub mod syntax;
mod workspace;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::cache::Cache;
use crate::card::{Card, Listing, Package, Page};
use crate::document::Document;
use crate::files::{Recorder, Revisions};
use crate::language::{Answer, Background, Browsing, HelpCall, Language, PageQuery, Request};
use crate::sites::Sites;
use describe::{Describer, Scope};
use environment::{Environment, Environments};
use hover::Found;
use infer::{Inference, Storage, World};
use library::LibraryFacts;
use linker::ReferenceLinker;
pub use names::host;
use runtime::Runtime;
pub use search::{Indexing, unaliased};
use semantics::Semantics;
use source_cache::SourceCache;
use workspace::Workspace;

/// How long a host's own card is reused. The host does not say which files it was drawn from.
const HOST_CARD_LIFETIME: Duration = Duration::from_secs(2);

/// Cheap to clone; the clones share their caches.
#[derive(Clone)]
pub struct Python {
    environments: Arc<Environments>,
    sources: Arc<SourceCache>,
    library: Arc<LibraryFacts>,
    workspace: Arc<Workspace>,
    runtime: Arc<Runtime>,
    sites: Arc<Sites>,
    host: Option<Arc<dyn host::Host>>,
    search: Arc<search::Search>,
}

impl Python {
    /// Does no I/O.
    pub fn new(cache: Cache, sites: Arc<Sites>) -> Self {
        Self {
            environments: Arc::default(),
            sources: Arc::default(),
            library: Arc::default(),
            workspace: Arc::default(),
            search: Arc::new(search::Search::new(cache.clone())),
            runtime: Arc::new(Runtime::new(cache)),
            sites,
            host: None,
        }
    }

    /// Makes each answer wait until a large workspace has been read, as a single command must.
    pub fn wait_for_workspace(&self) {
        self.workspace.be_patient();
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

    /// This Python, for questions about the host's files.
    pub fn inside(&self, host: Arc<dyn host::Host>) -> Self {
        Self { host: Some(host), ..self.clone() }
    }

    /// Makes an answer of a host's own card, whose cross-references are read as Python's are.
    pub fn answer_with(
        &self,
        request: &Request,
        range: Range<usize>,
        card: Card,
    ) -> Option<Answer> {
        self.answer(request, |describer| {
            let (recorder, made) = (describer.semantics.inference().world.recorder, Instant::now());
            recorder.require(move || made.elapsed() < HOST_CARD_LIFETIME);
            Some(Found { range, card, scope: Scope::default() })
        })
    }

    /// Runs `work` with an inference of its own.
    fn describe<T>(&self, request: &Request, work: impl FnOnce(Describer<'_, '_>) -> T) -> T {
        let environment = self.environment(request);
        self.describe_in(request, &environment, &recorder(request, &environment), work)
    }

    fn describe_in<T>(
        &self,
        request: &Request,
        environment: &Arc<Environment>,
        recorder: &Recorder,
        work: impl FnOnce(Describer<'_, '_>) -> T,
    ) -> T {
        let world = World {
            request,
            environment,
            sources: &self.sources,
            library: &self.library,
            workspace: &self.workspace,
            recorder,
            runtime: &self.runtime,
            host: self.host.as_deref(),
            deadline: Instant::now() + request.patience,
        };
        let storage = Storage::default();
        work(Describer {
            semantics: Semantics::new(&Inference::new(&world, &storage, &frameworks::All)),
            sites: &self.sites,
            sources: &docs::SOURCES,
            frameworks: &frameworks::All,
        })
    }

    fn answer(
        &self,
        request: &Request,
        find: impl FnOnce(Describer<'_, '_>) -> Option<Found>,
    ) -> Option<Answer> {
        let environment = self.environment(request);
        let recorder = recorder(request, &environment);
        let python = self.watching_sites(request, &recorder);
        let found = python.describe_in(request, &environment, &recorder, find)?;
        Some(python.answer_from(found, request, environment, recorder))
    }

    fn answer_from(
        &self,
        Found { range, card, scope }: Found,
        request: &Request,
        environment: Arc<Environment>,
        recorder: Recorder,
    ) -> Answer {
        let recorder = Arc::new(recorder);
        let is_current = self.currency_check(request, recorder.clone());
        let (python, request) = (self.clone(), request.clone());
        let linker = Arc::new(ReferenceLinker { python, request, environment, recorder, scope });
        Answer { range, card: Arc::new(card), linker, is_current: Arc::new(is_current) }
    }

    /// This Python, with the inventories and pages that it reads recorded as dependencies.
    fn watching_sites(&self, request: &Request, recorder: &Recorder) -> Self {
        let sites = Arc::new(self.sites.for_one_answer());
        let (watched, settings) = (sites.clone(), request.settings.clone());
        recorder.require(move || watched.is_unchanged(&settings));
        Self { sites, ..self.clone() }
    }

    /// Tells whether all that an answer was drawn from is unchanged. It does not keep the
    /// document alive, which in a notebook is a copy of all the cells above.
    fn currency_check(
        &self,
        request: &Request,
        recorder: Arc<Recorder>,
    ) -> impl Fn() -> bool + Send + Sync + use<> {
        let environments = self.environments.clone();
        let (path, workspace) = (request.document.path.clone(), request.workspace.clone());
        let settings = request.settings.clone();
        move || {
            let environment = || environments.for_file(path.as_deref(), &workspace, &settings);
            recorder.is_current() && environment().revision() == recorder.revisions().environment
        }
    }
}

fn recorder(request: &Request, environment: &Environment) -> Recorder {
    let (settings, environment) = (request.settings.revision(), environment.revision());
    Recorder::new(request.open_files.clone(), Revisions { settings, environment })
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
            hover::hover(describer, describer.semantics.document(), offset)
        })
    }

    fn signature_help(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(request, |describer| {
            hover::signature_help(describer, describer.semantics.document(), offset)
        })
    }

    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        self.answer(request, |describer| hover::lookup(describer, name))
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

    fn file_changed(&self, path: &Path) {
        self.workspace.file_changed(path);
    }

    fn opened(&self, request: &Request) {
        self.workspace.prepare(request);
        if request.settings.is_online() {
            self.imported_libraries(request)
                .iter()
                .for_each(|library| self.sites.prefetch(library, &request.settings));
        }
    }

    fn prefetch(&self, request: &Request, background: &dyn Background) {
        self.prefetch_names(request, background);
    }

    fn report(&self, request: &Request) -> Vec<(String, String)> {
        let mut report = self.environment(request).report();
        let libraries = self.imported_libraries(request);
        report.extend(libraries.iter().map(|library| {
            ("documentation".to_owned(), self.sites.explain(library, &request.settings))
        }));
        let limits = format!(
            "blocks {} deep, expressions {} deep, statements of {} bytes",
            syntax::MAX_BLOCK_DEPTH.most,
            syntax::MAX_EXPRESSION_DEPTH.most,
            syntax::MAX_STATEMENT_LENGTH.most
        );
        report.push(("syntax limits".to_owned(), limits));
        report
    }

    fn browsing(&self) -> Option<&dyn Browsing> {
        Some(self)
    }
}

impl Browsing for Python {
    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        self.suggestions(request, name)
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
}
