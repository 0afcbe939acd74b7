//! Our own reading of C and C++: qualified names, `using`, aliases and declared types.
//!
//! It answers only what it is sure of. Whatever the user's code may declare hides the library's.

mod files;
mod outline;
mod tokens;
mod types;

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

pub use files::{Directive, File, Files, Headers};
pub use tokens::{Class, Tokens};

use super::docset::{Index, Sort};
use super::library::unqualified;
use super::standard::Dialect;
use outline::{Declaration, Meaning, Owner};

use crate::limits::Limit;

/// How many names one question may look up. It bounds the recursion too.
const MAX_STEPS: Limit = Limit::new(500, "names looked up for one hover in C or C++");

pub struct Reader<'a> {
    file: &'a Arc<File>,
    /// Read at the first need, which a name that starts with `std::` never has.
    headers: OnceCell<Headers>,
    read_headers: &'a dyn Fn() -> Headers,
    index: &'a Index,
    dialect: Dialect,
    steps: Cell<usize>,
}

/// A token of the file, or of one of its headers.
#[derive(Clone, Copy)]
struct Place<'a> {
    file: &'a File,
    at: usize,
}

enum Entity<'a> {
    /// It may not exist. A member has its class's template arguments.
    Library {
        name: String,
        arguments: Option<Place<'a>>,
    },
    Own(&'a File, &'a Declaration),
}

/// The outcome of looking in one scope.
enum Search<'a> {
    Found(Entity<'a>),
    Absent,
    Unknown,
}

impl<'a> Reader<'a> {
    pub fn new(
        file: &'a Arc<File>,
        read_headers: &'a dyn Fn() -> Headers,
        index: &'a Index,
        dialect: Dialect,
    ) -> Self {
        Self { file, headers: OnceCell::new(), read_headers, index, dialect, steps: Cell::new(0) }
    }

    /// The library's full name for the word at a token, such as `std::vector::erase`.
    pub fn library_name(&self, at: usize) -> Option<String> {
        let place = self.start(at);
        let tokens = &place.file.tokens;
        let is_label = tokens.text(at + 1) == ":" && matches!(tokens.before(at), ";" | "{" | "}");
        if is_label || tokens.before(at) == "goto" {
            return None;
        }
        match self.entity(place)? {
            // The user's own alias of a library's type is still the user's own name.
            Entity::Library { name, .. } => (unqualified(&name) == place.text()).then_some(name),
            Entity::Own(..) => None,
        }
    }

    fn start(&self, at: usize) -> Place<'_> {
        self.steps.set(0);
        let file = self.file;
        Place { file, at }
    }

    fn spend(&self) -> Option<()> {
        self.steps.set(self.steps.get() + 1);
        (!MAX_STEPS.is_exceeded_by(self.steps.get())).then_some(())
    }

    fn entity<'b>(&'b self, place: Place<'b>) -> Option<Entity<'b>> {
        self.spend()?;
        let (tokens, at) = (&place.file.tokens, place.at);
        let found = match (tokens.before(at), tokens.qualifier(at)) {
            (_, Some(qualifier)) => {
                let scope = self.entity(place.to(qualifier))?;
                self.member(&self.as_type(scope)?, place)?
            }
            ("." | "->", _) => self.member(&self.receiver(place)?, place)?,
            // What `decltype(x)::` is, only a compiler knows.
            ("::", _) if tokens.before(at - 1) == ")" => return None,
            _ if place.text() == "std" && self.dialect == Dialect::Cpp => library("std", place),
            ("::", _) => self.at_namespace_scope(place)?,
            _ => self.unqualified(place)?,
        };
        match found {
            Entity::Own(file, declaration) => match declaration.meaning {
                Meaning::Alias { of, pointers: 0 } if file.tokens.is_name(of) => {
                    let is_using = of == declaration.at;
                    match self.entity(Place { file, at: of })? {
                        Entity::Library { name, .. } if is_using => Some(library(&name, place)),
                        other => Some(other),
                    }
                }
                _ => Some(found),
            },
            Entity::Library { .. } => Some(found),
        }
    }

    fn unqualified<'b>(&'b self, place: Place<'b>) -> Option<Entity<'b>> {
        let (file, name) = (place.file, place.text());
        if self.files().any(|file| file.macros.contains(name)) {
            return None;
        }
        let visible = file.outline.named(name).iter();
        let visible = visible.filter(|own| own.visible.contains(&place.at));
        let inner = visible.filter(|own| own.owner == Owner::Block);
        if let Some(local) = inner.max_by_key(|own| own.visible.start) {
            return Some(Entity::Own(file, local));
        }
        let mut may_be_inherited = false;
        for class in place.enclosing_classes() {
            match self.own_member(class, place) {
                Search::Found(member) => return Some(member),
                Search::Unknown => may_be_inherited = true,
                Search::Absent => {}
            }
        }
        let found = self.at_namespace_scope(place)?;
        let is_doubtful = may_be_inherited && self.can_be_overloaded(&found);
        (!is_doubtful).then_some(found)
    }

    /// The user's namespaces are not told apart: a name in any of them hides the library's.
    fn at_namespace_scope<'b>(&'b self, place: Place<'b>) -> Option<Entity<'b>> {
        let name = place.text();
        match self.declared(name, |_, own| own.owner == Owner::Namespace) {
            Search::Found(own) => return Some(own),
            Search::Unknown => return None,
            Search::Absent => {}
        }
        let global = self.index.global(self.dialect, name);
        let mut found = global.map(|global| library(&global, place));
        // C reserves its library's names.
        let mut may_be_foreign = self.dialect == Dialect::Cpp && self.headers().are_incomplete;
        for used in self.used_namespaces(place) {
            match self.entity(used) {
                Some(Entity::Library { name: scope, .. }) => {
                    let full = qualified(&scope, name);
                    let is_known = !self.index.entries(self.dialect, &full).is_empty();
                    if is_known || self.index.is_scope(&full) {
                        found = Some(library(&full, place));
                    }
                }
                Some(Entity::Own(..)) => {}
                None => may_be_foreign = true,
            }
        }
        found.filter(|found| !(may_be_foreign && self.can_be_overloaded(found)))
    }

    /// Another library's class of the same name would not compile, but its function would.
    fn can_be_overloaded(&self, entity: &Entity) -> bool {
        let Entity::Library { name, .. } = entity else {
            return false;
        };
        let entries = self.index.entries(self.dialect, name);
        entries.iter().any(|entry| entry.sort == Sort::Function)
    }

    fn used_namespaces<'b>(&'b self, place: Place<'b>) -> impl Iterator<Item = Place<'b>> {
        self.files().flat_map(move |file| {
            let is_here = std::ptr::eq(file, place.file);
            let at = if is_here { place.at } else { usize::MAX - 1 };
            let used = file.outline.used_namespaces.iter();
            // A directive does not help to find its own namespace.
            let used = used.filter(move |(visible, last)| visible.contains(&at) && *last < at);
            used.map(move |&(_, at)| Place { file, at })
        })
    }

    /// A member of one of the user's classes, or of its bases.
    fn own_member<'b>(&'b self, class: &str, member: Place<'b>) -> Search<'b> {
        let is_member = |file: &File, own: &Declaration| match own.owner {
            Owner::Class(at) => file.tokens.text(at) == class,
            _ => false,
        };
        let own = self.declared(member.text(), is_member);
        if !matches!(own, Search::Absent) {
            return own;
        }
        let is_class = |_: &File, own: &Declaration| matches!(own.meaning, Meaning::Class { .. });
        let Search::Found(Entity::Own(file, declaration)) = self.declared(class, is_class) else {
            return Search::Unknown;
        };
        let Meaning::Class { bases } = &declaration.meaning else {
            return Search::Unknown;
        };
        let mut outcome = Search::Absent;
        for &at in bases {
            let base = self.spend().and_then(|()| self.named_type(Place { file, at }));
            match base.map_or(Search::Unknown, |base| self.inherited(&base, member)) {
                Search::Found(found) => return Search::Found(found),
                Search::Unknown => outcome = Search::Unknown,
                Search::Absent => {}
            }
        }
        outcome
    }

    /// The user's declaration of a name, unless there are several that differ.
    fn declared(&self, name: &str, is_meant: impl Fn(&File, &Declaration) -> bool) -> Search<'_> {
        let all = self.files().flat_map(|file| {
            let named = file.outline.named(name).iter();
            named.map(move |own| (file, own))
        });
        let mut meant: Vec<_> = all.filter(|(file, own)| is_meant(file, own)).collect();
        let is_defined = |own: &Declaration| matches!(own.meaning, Meaning::Class { .. });
        if meant.iter().any(|(_, own)| is_defined(own)) {
            meant.retain(|(_, own)| !matches!(own.meaning, Meaning::Other));
        }
        let Some((&(file, first), others)) = meant.split_first() else {
            return Search::Absent;
        };
        let is_same = |&(other_file, other): &(&File, &Declaration)| {
            spelling(file, first).is_some_and(|own| Some(own) == spelling(other_file, other))
        };
        match others.iter().all(is_same) {
            true => Search::Found(Entity::Own(file, first)),
            false => Search::Unknown,
        }
    }

    fn headers(&self) -> &Headers {
        self.headers.get_or_init(self.read_headers)
    }

    fn files(&self) -> impl Iterator<Item = &File> {
        let all = std::iter::once(self.file).chain(&self.headers().files);
        all.map(Arc::as_ref)
    }
}

impl<'a> Place<'a> {
    fn text(self) -> &'a str {
        self.file.tokens.text(self.at)
    }

    fn to(self, at: usize) -> Self {
        Self { at, ..self }
    }

    /// Their names, the innermost first.
    fn enclosing_classes(self) -> impl Iterator<Item = &'a str> {
        let bodies = self.file.outline.class_bodies.iter().rev();
        let around = bodies.filter(move |(body, _)| body.contains(&self.at));
        around.map(move |&(_, class)| self.to(class).text())
    }
}

fn library<'a>(name: &str, place: Place<'a>) -> Entity<'a> {
    let open = place.to(place.at + 1);
    Entity::Library { name: name.to_owned(), arguments: (open.text() == "<").then_some(open) }
}

fn qualified(scope: &str, name: &str) -> String {
    match (scope, name) {
        ("std", "views") => "std::ranges::views".to_owned(),
        _ => format!("{scope}::{name}"),
    }
}

/// A declaration's type as it is written, with its number of pointers.
fn spelling<'a>(file: &'a File, declaration: &Declaration) -> Option<(&'a str, usize)> {
    let (Meaning::Value { of, pointers } | Meaning::Alias { of, pointers }) = declaration.meaning
    else {
        return None;
    };
    let tokens = &file.tokens;
    let first = std::iter::successors(Some(of), |&at| tokens.qualifier(at)).last()?;
    let range = tokens.range(first).start..tokens.range(tokens.after_name(of) - 1).end;
    Some((tokens.source.get(range)?, pointers))
}
