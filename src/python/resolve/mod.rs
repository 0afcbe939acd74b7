//! Which thing a name or an expression means: scopes, imports and types, worked out on demand.
//!
//! A resolver lives for one request. Only syntax is kept between requests, so no conclusion can
//! outlive the file that it was drawn from. It is optimistic where a type checker must not be:
//! an unknown member of a union is dropped, and docstrings and call sites count as evidence.

mod annotations;
mod arguments;
mod bindings;
mod calls;
mod classes;
mod compiled;
mod conditions;
mod decorators;
mod definition;
mod expressions;
mod fields;
mod files;
mod flow;
mod guess;
mod hints;
mod hosted;
mod imports;
mod matching;
mod members;
mod narrowing;
mod parameters;
mod patterns;
mod prose_types;
mod protocols;
mod returns;
mod rewriting;
mod scopes;
mod text;
mod twins;
mod types;

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

pub use annotations::special_form;
pub use arguments::Arg;
pub use compiled::Compiled;
pub use decorators::{Role, last_name};
pub use definition::{Definition, Site};
pub use files::{File, Module};
pub use members::Member;
pub use text::Text;
pub use types::{Bound, Class, Instance, Type};

use super::environment::{Environment, ModuleFiles};
use super::host::Host;
use super::reading::{self, Reading, Seen};
use super::runtime::Runtime;
use super::sources::Sources;
use super::syntax::{Expr, Span, Tree};
use crate::language::Request;

/// How many expressions and definitions one request may work out.
const MAX_STEPS: u32 = 30_000;
/// How many of them may wait for one another.
const MAX_DEPTH: u32 = 600;
/// How many of them a look-ahead takes before it offers its core.
const STEPS_IN_A_TURN: u32 = 8;

/// What a resolver reads from.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub request: &'a Request,
    pub environment: &'a Arc<Environment>,
    pub sources: &'a Sources,
    pub reading: &'a Reading,
    pub runtime: &'a Runtime,
    pub host: Option<&'a dyn Host>,
}

/// Owns all that a resolver's results point into.
#[derive(Default)]
pub struct Arena {
    plain: Bump,
    trees: typed_arena::Arena<Arc<Tree>>,
    modules: typed_arena::Arena<Arc<ModuleFiles>>,
    expressions: typed_arena::Arena<Expr>,
    objects: typed_arena::Arena<Compiled>,
}

/// What an answer was drawn from, besides the document.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub files: Vec<Seen>,
    /// A module was not found or the helper was not ready: the same question may fare better.
    pub is_provisional: bool,
    is_cut_short: bool,
}

impl Evidence {
    /// Whether asking again would give the same.
    pub fn holds(&self, request: &Request) -> bool {
        !self.is_provisional && self.files.iter().all(|it| it.is_unchanged(&*request.open_files))
    }
}

pub struct Resolver<'a> {
    pub world: World<'a>,
    arena: &'a Arena,
    files: Memo<&'a OsStr, File<'a>>,
    built_in_files: Memo<usize, File<'a>>,
    library_modules: Memo<&'a str, Option<Module<'a>>>,
    users_modules: Memo<&'a str, Option<Module<'a>>>,
    document: OnceCell<File<'a>>,
    import_root: OnceCell<Option<&'a Path>>,
    parsed: Memo<(File<'a>, Span), &'a Expr>,
    types: Memo<Question<'a>, Type<'a>>,
    exports: Memo<(File<'a>, &'a str), &'a [Definition<'a>]>,
    stub_members: Memo<(Site<'a>, &'a str), &'a [Definition<'a>]>,
    overloads: Memo<Site<'a>, &'a [Site<'a>]>,
    lineages: Memo<Class<'a>, classes::Lineage<'a>>,
    evidence: RefCell<Evidence>,
    steps: Cell<u32>,
    depth: Cell<u32>,
    /// How many function bodies and call sites are being read for one another.
    detours: Cell<u32>,
    helper: Cell<compiled::HelperUse>,
    /// Whether the types of unknown receivers may be guessed.
    is_guessing: Cell<bool>,
    /// Whether the work ends at a file that is beyond the reading's allowance.
    needs_every_file: Cell<bool>,
    /// Whether the helper may be asked anything at all, a text included.
    may_wait: Cell<bool>,
    /// None where only the answers that the helper has given before may be used.
    deadline: Option<Instant>,
}

type Memo<Key, Value> = RefCell<FxHashMap<Key, Value>>;

/// A type that is worked out once. Expressions are named by their address.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question<'a> {
    Value(*const Expr),
    Annotation(*const Expr),
    Definition(Definition<'a>),
    Returns(Site<'a>),
}

impl<'a> Resolver<'a> {
    pub fn new(world: World<'a>, arena: &'a Arena) -> Self {
        Self {
            world,
            arena,
            files: Memo::default(),
            built_in_files: Memo::default(),
            library_modules: Memo::default(),
            users_modules: Memo::default(),
            document: OnceCell::new(),
            import_root: OnceCell::new(),
            parsed: Memo::default(),
            types: Memo::default(),
            exports: Memo::default(),
            stub_members: Memo::default(),
            overloads: Memo::default(),
            lineages: Memo::default(),
            evidence: RefCell::default(),
            steps: Cell::new(0),
            depth: Cell::new(0),
            detours: Cell::new(0),
            helper: Cell::default(),
            is_guessing: Cell::new(false),
            needs_every_file: Cell::new(false),
            may_wait: Cell::new(world.request.may_wait),
            deadline: (!world.request.is_ahead).then(|| Instant::now() + world.request.patience),
        }
    }

    pub fn evidence(&self) -> Evidence {
        let mut evidence = self.evidence.borrow().clone();
        // What was worked out after a cancellation may be incomplete.
        evidence.is_provisional |= self.world.request.cancelled.is_set();
        evidence
    }

    /// Has the reading watch the files that were read so far.
    pub fn watch_files(&self) {
        self.world.reading.watch_files(&self.evidence.borrow().files);
    }

    /// Whether a file was beyond the reading's allowance, and was taken as empty.
    pub fn was_cut_short(&self) -> bool {
        self.evidence.borrow().is_cut_short
    }

    /// The answer to a question, unless it meets a file beyond the reading's allowance.
    pub fn unless_cut_short<T>(&self, question: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.needs_every_file.replace(true);
        let answer = question();
        self.needs_every_file.set(before);
        answer.filter(|_| !self.was_cut_short())
    }

    fn has_given_up(&self) -> bool {
        self.needs_every_file.get() && self.was_cut_short()
    }

    /// Takes over the evidence of an earlier result that is reused.
    pub fn rely_on(&self, earlier: &Evidence) {
        reading::add_new(&mut self.evidence.borrow_mut().files, &earlier.files);
    }

    pub fn may_wait(&self) -> bool {
        self.may_wait.get()
    }

    /// Starts a new budget, for the next of several independent questions.
    pub fn renew_budget(&self) {
        self.steps.set(0);
        // These may have been found with no budget left.
        self.stub_members.borrow_mut().clear();
        self.overloads.borrow_mut().clear();
    }

    pub fn keep_text(&self, text: &str) -> &'a str {
        self.arena.plain.alloc_str(text)
    }

    fn keep<T: Copy>(&self, value: T) -> &'a T {
        self.arena.plain.alloc(value)
    }

    fn keep_all<T: Copy>(&self, values: impl IntoIterator<Item = T>) -> &'a [T] {
        self.arena.plain.alloc_slice_copy(&values.into_iter().collect::<Vec<_>>())
    }

    /// Does one step of work, unless the budget is spent.
    fn step<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let (steps, depth) = (self.steps.get(), self.depth.get());
        let is_unwanted = self.world.request.cancelled.is_set() || self.has_given_up();
        if steps >= MAX_STEPS || depth >= MAX_DEPTH || is_unwanted {
            return None;
        }
        if steps % STEPS_IN_A_TURN == 0 {
            self.world.request.give_way();
        }
        self.steps.set(steps + 1);
        self.depth.set(depth + 1);
        let result = work();
        self.depth.set(depth);
        Some(result)
    }

    /// Works a question out once. One that leads back to itself gets the default for an answer.
    fn once<Key: Copy + Eq + std::hash::Hash, Value: Copy + Default>(
        &self,
        memo: &Memo<Key, Value>,
        key: Key,
        work: impl FnOnce() -> Value,
    ) -> Value {
        if let Some(known) = memo.borrow().get(&key) {
            return *known;
        }
        let answer = self.step(|| {
            memo.borrow_mut().insert(key, Value::default());
            let value = work();
            memo.borrow_mut().insert(key, value);
            value
        });
        answer.unwrap_or_default()
    }

    /// Makes a list once, at no cost to the budget.
    fn listed_once<Key: Eq + std::hash::Hash, Item: Copy>(
        &self,
        memo: &Memo<Key, &'a [Item]>,
        key: Key,
        work: impl FnOnce() -> Vec<Item>,
    ) -> Vec<Item> {
        if let Some(known) = memo.borrow().get(&key) {
            return known.to_vec();
        }
        let items = work();
        memo.borrow_mut().insert(key, self.arena.plain.alloc_slice_copy(&items));
        items
    }

    /// Reads code that lies elsewhere. Each such reading may lead to others, but not far.
    fn detour<T: Default>(&self, work: impl FnOnce() -> T) -> T {
        const MAX_DETOURS: u32 = 6;
        let detours = self.detours.get();
        if detours >= MAX_DETOURS {
            return T::default();
        }
        self.detours.set(detours + 1);
        let result = work();
        self.detours.set(detours);
        result
    }
}
