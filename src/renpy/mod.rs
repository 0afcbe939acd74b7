//! Ren'Py, behind the engine's seam: a statement language around Python.
//!
//! Nothing here runs, and no table is read, until a question is about a Ren'Py game.

mod browse;
mod cards;
mod completion;
mod files;
mod game;
mod hover;
mod manual;
mod pages;
mod project;
mod script;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::card::{Linker, Listing, Location, Package, Page, Reference, Target};
use crate::document::Document;
use crate::language::{
    Answer, Browsing, Completions, Language, Navigation, PageQuery, Request, Subject,
};
use crate::python::Python;
use crate::sites::Sites;
use game::Game;
use hover::Asker;
use manual::Manual;
use project::Project;

pub struct Renpy {
    python: Arc<Python>,
    sites: Arc<Sites>,
    /// By their root folders.
    projects: Mutex<FxHashMap<PathBuf, Arc<Project>>>,
    manuals: Mutex<FxHashMap<PathBuf, Arc<Manual>>>,
}

/// Reads a cross-reference as Python does, and else looks in the game and the manual.
struct GameLinker {
    python: Arc<dyn Linker + Send + Sync>,
    game: Arc<Game>,
}

impl Renpy {
    /// Does no I/O and starts no thread.
    pub fn new(python: Arc<Python>, sites: Arc<Sites>) -> Self {
        Self { python, sites, projects: Mutex::default(), manuals: Mutex::default() }
    }

    /// The folder of the request's script's game. For any other document, that in the workspace.
    fn root(&self, request: &Request) -> Option<PathBuf> {
        match self.claims(&request.document) {
            true => Some(files::root_of(request.document.path.as_deref(), &request.workspace)),
            false => files::game_in(&request.workspace),
        }
    }

    /// Starts the index, if this is the first question about the game.
    fn game(&self, request: &Request) -> Option<Arc<Game>> {
        Some(self.game_in(self.root(request)?, request))
    }

    /// Outside a game only what starts with `renpy.` is known, so that Python keeps its names.
    fn game_for_name(&self, request: &Request, name: &str) -> Option<Arc<Game>> {
        let engine_alone =
            || name.starts_with("renpy.").then(|| self.game_in(PathBuf::new(), request));
        let game = self.game(request).or_else(engine_alone)?;
        game.project.await_walk();
        Some(game)
    }

    fn game_in(&self, root: PathBuf, request: &Request) -> Arc<Game> {
        let manual = self.manual(&root, request);
        let new = |root: &PathBuf| Arc::new(Project::new(root.clone()));
        let project = (self.projects.lock().entry(root).or_insert_with_key(new)).clone();
        let is_script = self.claims(&request.document);
        Arc::new(Game::new(request, is_script, project, manual))
    }

    fn manual(&self, root: &Path, request: &Request) -> Arc<Manual> {
        let mut manuals = self.manuals.lock();
        if let Some(known) = manuals.get(root).filter(|it| it.is_for(&request.settings)) {
            return known.clone();
        }
        let manual = Arc::new(Manual::new(self.sites.clone(), request, root));
        manuals.insert(root.to_owned(), manual.clone());
        manual
    }

    /// Answers from what is indexed so far. Only if that gives nothing is the rest waited for.
    fn answer(
        &self,
        game: &Arc<Game>,
        mut ask: impl FnMut(&Asker) -> Option<Answer>,
    ) -> Option<Answer> {
        let asker = Asker::new(&self.python, game);
        let state = || (game.project.generation(), self.sites.generation());
        let (state_then, began) = (state(), Instant::now());
        let mut answer =
            ask(&asker).or_else(|| game.await_missing_names().then(|| ask(&asker))?)?;
        if answer.card.package.is_none() {
            Arc::make_mut(&mut answer.card).names_source = true;
        }
        let (project, sites) = (game.project.clone(), self.sites.clone());
        let is_current = move || {
            (project.generation(), sites.generation()) == state_then
                && began.elapsed() < project::WALK_INTERVAL
        };
        Some(Answer {
            linker: Arc::new(GameLinker { python: answer.linker, game: game.clone() }),
            is_current: Arc::new(is_current),
            ..answer
        })
    }
}

impl Language for Renpy {
    fn id(&self) -> &'static str {
        "renpy"
    }

    fn claims(&self, document: &Document) -> bool {
        document.path.as_deref().is_some_and(script::is_script) || document.language_id == self.id()
    }

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(&self.game(request)?, |asker| asker.hover(offset))
    }

    fn signature_help(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(&self.game(request)?, |asker| asker.signature_help(offset))
    }

    fn file_changed(&self, path: &Path) {
        if script::is_script(path) {
            self.projects.lock().values().for_each(|project| project.note_change(path));
        }
    }

    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        self.answer(&self.game_for_name(request, name)?, |asker| asker.lookup(name))
    }

    fn page(&self, request: &Request, query: &PageQuery) -> Option<(Answer, Page)> {
        let game = match &query.subject {
            Subject::At(_) => self.game(request)?,
            Subject::Named(name) => self.game_for_name(request, name)?,
        };
        let mut additions = Page::default();
        let answer = self.answer(&game, |asker| {
            let answer;
            (answer, additions) = asker.page(query)?;
            Some(answer)
        })?;
        Some((answer, additions))
    }

    fn opened(&self, request: &Request) {
        if let Some(game) = self.game(request) {
            game.project.note_change(&game.path);
            game.manual.prepare();
        }
    }

    fn report(&self, request: &Request) -> Vec<(String, String)> {
        let Some(game) = self.game(request) else {
            return Vec::new();
        };
        game.project.await_walk();
        let mut report = vec![("Ren'Py game".to_owned(), game.project.report())];
        report.extend(game.manual.report());
        report
    }

    fn navigation(&self) -> Option<&dyn Navigation> {
        Some(self)
    }

    fn browsing(&self) -> Option<&dyn Browsing> {
        Some(self)
    }
}

impl Navigation for Renpy {
    fn sole_files(&self) -> &'static [&'static str] {
        &["**/*.rpy", "**/*.rpym", "**/*_ren.py"]
    }

    fn definition(&self, request: &Request, offset: usize) -> Option<Location> {
        let game = self.game(request)?;
        game.project.await_walk();
        Asker::new(&self.python, &game).hover(offset)?.card.source.clone()
    }

    fn completions(&self, request: &Request, offset: usize) -> Option<Completions> {
        let game = self.game(request)?;
        game.project.await_walk();
        completion::at(&game, offset)
    }
}

impl Browsing for Renpy {
    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        let found = self.search(request, name, 5).into_iter();
        found.filter_map(|listing| listing.mention.name).collect()
    }

    fn search(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        let game = self.game_for_name(request, text);
        game.map_or_else(Vec::new, |game| browse::search(&game, text, limit))
    }

    fn children(&self, request: &Request, branch: Option<&str>) -> Vec<Listing> {
        let children = match branch {
            Some(branch) => self.game(request).map(|game| browse::children(&game, branch)),
            None => self.root(request).map(|_| browse::top()),
        };
        children.unwrap_or_default()
    }

    fn docsets(&self, request: &Request) -> Vec<Package> {
        let manual = self.root(request).map(|root| self.manual(&root, request));
        Vec::from_iter(manual.filter(|manual| manual.is_installed()).map(|_| manual::package()))
    }
}

impl Linker for GameLinker {
    fn target(&self, reference: &Reference) -> Option<Target> {
        let in_manual = || self.game.manual.target(reference);
        let in_game = || cards::target(&self.game, &reference.target);
        match reference.role.as_str() {
            "ref" | "doc" | "propref" | "tpref" => in_manual().or_else(in_game),
            _ => self.python.target(reference).or_else(in_manual).or_else(in_game),
        }
    }
}
