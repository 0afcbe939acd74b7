//! A game as one question sees it: where its names are declared, and what they mean to Python.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::cards;
use super::manual::Manual;
use super::project::{Entry, Project};
use super::script::{self, Declaration, Expected, Form, Role, Script, Space};
use crate::card::Card;
use crate::docstring::parse_signature;
use crate::language::Request;
use crate::limits::Limit;
use crate::python::host::{Binding, Host};
use crate::python::syntax::Tree;

const MAX_BINDINGS: Limit = Limit::new(16, "scripts that assign to one variable of a game");

pub struct Game {
    pub request: Request,
    pub project: Arc<Project>,
    pub manual: Arc<Manual>,
    /// That of the request's script. Empty if it has none, or the document is no script.
    pub path: Arc<Path>,
    pub script: Arc<Script>,
    generation: u64,
    has_missed: AtomicBool,
}

/// A declaration in its file.
#[derive(Clone)]
pub struct Declared {
    pub entry: Entry,
    /// None for a media file.
    pub written: Option<(Arc<Script>, Declaration)>,
}

impl Game {
    pub fn new(
        request: &Request,
        is_script: bool,
        project: Arc<Project>,
        manual: Arc<Manual>,
    ) -> Self {
        let mut request = request.clone();
        if !is_script {
            request.document = Arc::default();
        }
        let path: Arc<Path> = request.document.path.clone().unwrap_or_default().into();
        project.catch_up(&path, &request.open_files);
        Self {
            generation: project.generation(),
            script: project.document(&path, &request.document),
            has_missed: AtomicBool::new(false),
            request,
            project,
            manual,
            path,
        }
    }

    /// If a name was looked for in vain, waits for any walk. True if the index has changed.
    pub fn await_missing_names(&self) -> bool {
        self.has_missed.load(Ordering::Relaxed) && {
            self.project.await_walk();
            self.project.generation() != self.generation
        }
    }

    /// The names in a space that begin with `prefix`, sorted, each with its best form.
    pub fn names(&self, space: Space, prefix: &str) -> Vec<Entry> {
        let mut entries = self.entries(space, prefix, |_| true);
        entries.sort_by(|one, other| (&one.name, one.form).cmp(&(&other.name, other.form)));
        entries.dedup_by(|later, first| later.name == first.name);
        entries
    }

    /// The declarations of a name, best first: by their form, and then the request's own script.
    pub fn declarations<'g>(
        &'g self,
        space: Space,
        name: &'g str,
    ) -> impl Iterator<Item = Declared> + 'g {
        let mut entries = self.entries(space, name, |own| own == name);
        entries.sort_by_key(|entry| entry.form);
        entries.dedup();
        if entries.is_empty() {
            self.has_missed.store(true, Ordering::Relaxed);
        }
        entries.into_iter().filter_map(|entry| self.read(entry))
    }

    pub fn declaration(&self, space: Space, name: &str) -> Option<Declared> {
        self.declarations(space, name).next()
    }

    /// A label, screen, image or style that the engine's own scripts declare.
    pub fn built_in(&self, space: Space, name: &str) -> Option<Declared> {
        let common = self.manual.common.as_ref()?;
        common.catch_up(Path::new(""), &self.request.open_files);
        common.await_walk();
        let mut found = None;
        common.visit(name, |entry| {
            if *entry.name == *name && entry.form.space() == space && is_run(entry) {
                found.get_or_insert_with(|| entry.clone());
            }
            *entry.name == *name
        });
        self.read(found?)
    }

    /// The names of those.
    pub fn built_in_names(&self, space: Space) -> Vec<Entry> {
        let mut entries = Vec::new();
        if let Some(common) = &self.manual.common {
            common.catch_up(Path::new(""), &self.request.open_files);
            common.await_walk();
            common.visit("", |entry| {
                if entry.form.space() == space && is_run(entry) {
                    entries.push(entry.clone());
                }
                true
            });
        }
        entries
    }

    /// The image that these words show: the one that has just them, in any order; else a layered
    /// one, whose attributes follow its name; else the first that has them all.
    pub fn image(&self, name: &str) -> Option<Declared> {
        if let Some(exact) = self.declaration(Space::Image, name) {
            return Some(exact);
        }
        let words: Vec<_> = name.split(' ').collect();
        let mut images = self.names(Space::Image, words.first()?);
        images.retain(|image| image.name.split(' ').next() == words.first().copied());
        let distance = |image: &Entry| {
            let own: Vec<_> = image.name.split(' ').collect();
            let lacking = words.iter().filter(|word| !own.contains(word)).count();
            let further = own.iter().filter(|word| !words.contains(word)).count();
            (further == 0 && image.form == Form::Image || lacking == 0)
                .then_some((further, lacking))
        };
        let ranked = images.into_iter().filter_map(|image| Some((distance(&image)?, image)));
        self.read(ranked.min_by_key(|(distance, _)| *distance)?.1)
    }

    /// The `image=` of a speaker's definition.
    pub fn image_tag(&self, speaker: &str) -> Option<String> {
        let names = [format!("character.{speaker}"), speaker.to_owned()];
        let declared = names.iter().find_map(|name| self.declaration(Space::Store, name))?;
        let (script, declaration) = declared.written?;
        let tokens = script.tree.tokens(script.tree.statement(declaration.statement).span);
        let tag = tokens.windows(3).find_map(|run| match run {
            [key, equals, tag] if (key.text, equals.text) == ("image", "=") => {
                script.tree.string_value(tag.span)
            }
            _ => None,
        })?;
        Some(tag.into_owned())
    }

    /// The attributes of the layered image that some words start with.
    pub fn layer_attributes(&self, words: &str) -> Vec<String> {
        let written = self.image(words).and_then(|declared| declared.written);
        let Some((script, image)) = written else {
            return Vec::new();
        };
        let lines = script.tree.descendants(Some(image.statement)).map(|id| script.code(id));
        let names =
            lines.filter_map(|line| line.strip_prefix("attribute ")?.split_whitespace().next());
        names.map(str::to_owned).collect()
    }

    pub fn script_at(&self, path: &Path) -> Option<Arc<Script>> {
        if *path == *self.path {
            return Some(self.script.clone());
        }
        script::is_script(path).then(|| self.project.script(path, &*self.request.open_files))
    }

    pub fn declared(
        &self,
        path: &Path,
        script: &Arc<Script>,
        declaration: &Declaration,
    ) -> Declared {
        let (name, form) = (declaration.name.as_str().into(), declaration.form);
        Declared {
            entry: Entry { name, form, path: path.into() },
            written: Some((script.clone(), declaration.clone())),
        }
    }

    /// The entries from `prefix` on, while `is_wanted` holds for their names.
    fn entries(&self, space: Space, prefix: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Entry> {
        let own = self.script.declarations.iter();
        let mut entries: Vec<_> = own
            .filter(|own| {
                own.form.space() == space && own.name.starts_with(prefix) && is_wanted(&own.name)
            })
            .map(|own| Entry {
                name: own.name.as_str().into(),
                form: own.form,
                path: self.path.clone(),
            })
            .collect();
        self.project.visit(prefix, |entry| {
            let is_wanted = is_wanted(&entry.name);
            if is_wanted && entry.form.space() == space && entry.path != self.path {
                entries.push(entry.clone());
            }
            is_wanted
        });
        entries
    }

    fn read(&self, entry: Entry) -> Option<Declared> {
        let Some(script) = self.script_at(&entry.path) else {
            return Some(Declared { entry, written: None });
        };
        let mut declarations = script.declarations.iter();
        let own = declarations.find(|own| own.form == entry.form && *own.name == *entry.name)?;
        let written = Some((script.clone(), own.clone()));
        Some(Declared { entry, written })
    }

    fn has_names_under(&self, store: &str) -> bool {
        let prefix = format!("{store}.");
        let mut has_any = self
            .script
            .declarations
            .iter()
            .any(|own| own.form.space() == Space::Store && own.name.starts_with(&prefix));
        self.project.visit(&prefix, |entry| {
            has_any |= entry.form.space() == Space::Store;
            !has_any
        });
        has_any
    }

    /// What the game binds a full name to. Of plain assignments, the last before a use counts.
    fn stored(&self, name: &str, used_at: Option<(&Path, &Script, usize)>) -> Option<Binding> {
        let mut declarations = self.declarations(Space::Store, name).peekable();
        let best = declarations.peek()?.entry.form;
        if !best.is_in_python() {
            return Some(Binding::Provided(name.to_owned()));
        }
        let latest =
            used_at.filter(|_| !best.is_definition()).and_then(|(path, script, offset)| {
                let is_before =
                    |own: &Declaration| script.tree.statement(own.statement).span.end() <= offset;
                let mut own = script.declarations.iter();
                let own =
                    own.rfind(|own| own.name == name && own.form.is_in_python() && is_before(own))?;
                Some((path.to_owned(), own.offset))
            });
        let wanted = if matches!(best, Form::Default | Form::Assignment) { usize::MAX } else { 1 };
        let places = MAX_BINDINGS.take(declarations.take(wanted));
        let places = places.filter(|own| own.entry.form.is_in_python());
        Some(Binding::Written(latest.into_iter().chain(places.filter_map(place)).collect()))
    }

    /// What a name means that the grammar or the statements around it say more about.
    fn binding_in(&self, name: &str, path: &Path, offset: usize) -> Option<Binding> {
        let script = self.script_at(path)?;
        let used_at = Some((path, &*script, offset));
        let has_parameter = |label: &&Declaration| {
            let signature = script.parameters(label).and_then(|text| parse_signature("", text));
            signature.is_some_and(|own| own.parameters.iter().any(|own| own.name == name))
        };
        let in_store = |store: &str| self.stored(&format!("{store}.{name}"), used_at);
        let mut marks = script.marks_at(offset).into_iter();
        let by_role = marks.find_map(|mark| match mark.role {
            Role::Reference(space) => {
                let found = self.declaration(space, &mark.name).and_then(place);
                Some(Binding::Written(found.into_iter().collect()))
            }
            Role::Speaker => in_store("character"),
            Role::Value(Expected::Audio) => in_store("audio"),
            Role::InStore => in_store(&mark.name),
            _ => None,
        });
        let parameter = || {
            let label = script.labels_around(offset).find(has_parameter)?;
            Some(Binding::Written(vec![(path.to_owned(), label.offset)]))
        };
        by_role.or_else(parameter).or_else(|| self.stored(name, used_at))
    }
}

impl Host for Game {
    fn python_in(&self, path: &Path) -> Option<Arc<Tree>> {
        Some(self.script_at(path)?.python.clone())
    }

    fn binding(&self, name: &str, used_at: Option<(&Path, usize)>) -> Option<Binding> {
        let name = &*plain_name(name);
        let written = match used_at {
            Some((path, offset)) => self.binding_in(name, path, offset),
            None => self.stored(name, None),
        };
        let is_provided = || {
            matches!(name, "store" | "persistent" | "renpy")
                || self.manual.knows(name)
                || self.has_names_under(name)
        };
        written.or_else(|| is_provided().then(|| Binding::Provided(name.to_owned())))
    }

    fn finish(&self, path: &Path, offset: usize, name: &str, card: &mut Card) {
        if let Some(script) = self.script_at(path) {
            cards::finish(self, path, &script, (offset, name), card);
        }
    }

    fn provide(&self, name: &str) -> Option<Card> {
        let name = &*plain_name(name);
        match self.declaration(Space::Store, name) {
            Some(declared) => Some(cards::of(self, &declared)),
            None => self.manual.python_card(name),
        }
    }
}

/// A name without the ways round to it: `store.x`, `renpy.store.x`, `renpy.exports.pause`.
fn plain_name(name: &str) -> String {
    let name = name
        .strip_prefix("renpy.")
        .filter(|rest| matches!(rest.split('.').next(), Some("store" | "config" | "ui")))
        .unwrap_or(name);
    let name = name.strip_prefix("store.").unwrap_or(name);
    name.replacen("renpy.exports", "renpy", 1)
}

/// The engine's other files are modules, which only old games load.
fn is_run(entry: &Entry) -> bool {
    entry.path.extension().is_some_and(|ending| ending == "rpy")
}

fn place(declared: Declared) -> Option<(PathBuf, usize)> {
    Some((declared.entry.path.to_path_buf(), declared.written?.1.offset))
}
