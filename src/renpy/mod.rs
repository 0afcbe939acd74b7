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
mod project;
mod script;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::card::{Linker, Listing, Location, Package, Reference, Target};
use crate::document::Document;
use crate::language::{Answer, Completions, Language, Request};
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
        Self {
            python,
            sites,
            projects: Mutex::default(),
            manuals: Mutex::default(),
        }
    }

    /// The game of the request's script. For any other document, the one in the workspace.
    fn game(&self, request: &Request) -> Option<Arc<Game>> {
        if self.claims(&request.document) {
            let root = files::root_of(request.document.path.as_deref(), &request.workspace);
            return Some(self.game_in(root, request));
        }
        Some(self.game_in(files::game_in(&request.workspace)?, request))
    }

    fn game_in(&self, root: PathBuf, request: &Request) -> Arc<Game> {
        let new_project = || Arc::new(Project::new(root.clone()));
        let project = (self
            .projects
            .lock()
            .entry(root.clone())
            .or_insert_with(new_project))
        .clone();
        let mut manuals = self.manuals.lock();
        let known = manuals
            .get(&root)
            .filter(|manual| manual.is_for(&request.settings));
        let new_manual = || Arc::new(Manual::new(self.sites.clone(), request, &root));
        let manual = known.cloned().unwrap_or_else(new_manual);
        manuals.insert(root, manual.clone());
        drop(manuals);
        Arc::new(Game::new(
            request,
            self.claims(&request.document),
            project,
            manual,
        ))
    }

    /// Answers from what is indexed so far. Only if that gives nothing is the rest waited for.
    fn answer(&self, game: &Arc<Game>, ask: impl Fn(&Asker) -> Option<Answer>) -> Option<Answer> {
        let asker = Asker::new(&self.python, game);
        let state = || (game.project.generation(), self.sites.generation());
        let (state_then, began) = (state(), Instant::now());
        let answer = ask(&asker).or_else(|| game.await_missing_names().then(|| ask(&asker))?)?;
        let (project, sites) = (game.project.clone(), self.sites.clone());
        let is_current = move || {
            (project.generation(), sites.generation()) == state_then
                && began.elapsed() < project::WALK_INTERVAL
        };
        Some(Answer {
            linker: Arc::new(GameLinker {
                python: answer.linker,
                game: game.clone(),
            }),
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

    fn sole_files(&self) -> &'static [&'static str] {
        &["**/*.rpy", "**/*.rpym", "**/*_ren.py"]
    }

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(&self.game(request)?, |asker| asker.hover(offset))
    }

    fn signature_help(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.answer(&self.game(request)?, |asker| asker.signature_help(offset))
    }

    fn definition(&self, request: &Request, offset: usize) -> Option<Location> {
        let game = self.game(request)?;
        game.project.await_walk();
        Asker::new(&self.python, &game)
            .hover(offset)?
            .card
            .source
            .clone()
    }

    fn completions(&self, request: &Request, offset: usize) -> Option<Completions> {
        completion::at(&*self.game(request)?, offset)
    }

    fn file_changed(&self, path: &Path) {
        if script::is_script(path) {
            self.projects
                .lock()
                .values()
                .for_each(|project| project.note_change(path));
        }
    }

    /// Outside a game only what starts with `renpy.` is known, so that Python keeps its names.
    fn lookup(&self, request: &Request, name: &str) -> Option<Answer> {
        let engine_alone = || {
            name.starts_with("renpy.")
                .then(|| self.game_in(PathBuf::new(), request))
        };
        let game = self.game(request).or_else(engine_alone)?;
        game.project.await_walk();
        self.answer(&game, |asker| asker.lookup(name))
    }

    fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        let found = self.search(request, name, 5).into_iter();
        found.filter_map(|listing| listing.mention.name).collect()
    }

    fn search(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        let game = self.game(request);
        game.map_or_else(Vec::new, |game| browse::search(&game, text, limit))
    }

    fn children(&self, request: &Request, branch: Option<&str>) -> Vec<Listing> {
        let game = self.game(request);
        game.map_or_else(Vec::new, |game| browse::children(&game, branch))
    }

    fn docsets(&self, request: &Request) -> Vec<Package> {
        let game = self.game(request).filter(|game| game.manual.is_installed());
        Vec::from_iter(game.map(|_| manual::package()))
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
}

impl Linker for GameLinker {
    fn target(&self, reference: &Reference) -> Option<Target> {
        let in_manual = || self.game.manual.target(reference);
        let in_game = || cards::target(&self.game, &reference.target);
        match reference.role.as_str() {
            "ref" | "doc" | "propref" | "tpref" => in_manual().or_else(in_game),
            _ => self
                .python
                .target(reference)
                .or_else(in_manual)
                .or_else(in_game),
        }
    }
}
