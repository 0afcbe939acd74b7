//! Name resolution: which definition a name refers to, through scopes, bindings and imports.
//!
//! Nothing here knows about types. `infer` builds on it.

mod budget;
mod compiled;
mod conditions;
mod decorators;
mod definition;
mod facts;
mod files;
mod flow;
pub mod host;
mod hosted;
mod implicit;
mod imports;
mod mentions;
mod policy;
mod scopes;
mod search_path;

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::OsStr;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use bumpalo::Bump;
use rustc_hash::FxHashMap;

pub use compiled::Compiled;
pub use conditions::{all_arms, earlier_arms, test_of};
pub use decorators::{TRANSPARENT_DECORATORS, last_name};
pub use definition::{Definition, HINTS_MODULE, Site, Text};
pub use facts::Purpose;
pub use files::{ByAddress, File, Module, unsaved_module};
pub use flow::{captures, has_target, leaves};
pub use policy::{HelperUse, PerPolicy, Policy};

use super::environment::{Environment, ModuleFiles};
use super::library::LibraryFacts;
use super::runtime::{Runtime, Unanswered};
use super::source_cache::SourceCache;
use super::syntax::{Expr, Span, Tree};
use super::workspace::{View, Workspace};
use crate::files::Recorder;
use crate::language::Request;
use budget::Budget;
use host::Host;

/// What one request reads from.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub request: &'a Request,
    pub environment: &'a Arc<Environment>,
    pub sources: &'a SourceCache,
    pub library: &'a LibraryFacts,
    pub workspace: &'a Workspace,
    pub recorder: &'a Recorder,
    pub runtime: &'a Runtime,
    pub host: Option<&'a dyn Host>,
    /// Until when the helper is waited for.
    pub deadline: Instant,
}

/// Resolves names for one request, under one policy that never changes.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub world: &'a World<'a>,
    policy: Policy,
    storage: &'a Storage<'a>,
    shared: &'a SharedStorage<'a>,
}

/// Owns the files and the values that all of a request's resolvers point into.
#[derive(Default)]
pub struct SharedStorage<'a> {
    arena: Arena,
    files: Table<&'a OsStr, File<'a>>,
    built_in_files: Table<usize, File<'a>>,
    library_modules: Table<&'a str, Option<Module<'a>>>,
    document: OnceCell<File<'a>>,
    parsed: Table<(File<'a>, Span), &'a Expr>,
    own: Storage<'a>,
    isolated: typed_arena::Arena<Storage<'a>>,
}

/// What a resolver has concluded. One that is isolated starts with an empty one.
#[derive(Default)]
struct Storage<'a> {
    purpose: Purpose,
    budget: Budget,
    users_modules: Table<(Option<&'a OsStr>, &'a str), Option<Module<'a>>>,
    import_roots: Table<&'a OsStr, Option<&'a Path>>,
    added_folders: Table<File<'a>, &'a [search_path::AddedFolder<'a>]>,
    workspace: OnceCell<View>,
    exports: PerPolicy<Table<(File<'a>, &'a str), &'a [Definition<'a>]>>,
    /// Whether the files have left a gap that the helper might fill.
    has_gap: Cell<bool>,
    /// Why the helper last left a question open.
    unanswered: RefCell<Option<Unanswered>>,
}

#[derive(Default)]
struct Arena {
    plain: Bump,
    trees: typed_arena::Arena<Arc<Tree>>,
    modules: typed_arena::Arena<Arc<ModuleFiles>>,
    expressions: typed_arena::Arena<Expr>,
    objects: typed_arena::Arena<Compiled>,
    recorders: typed_arena::Arena<Arc<Recorder>>,
}

/// Results that are remembered for the length of one request.
pub type Table<Key, Value> = RefCell<FxHashMap<Key, Value>>;

impl<'a> Resolver<'a> {
    pub fn new(world: &'a World<'a>, shared: &'a SharedStorage<'a>, policy: Policy) -> Self {
        Self { world, policy, storage: &shared.own, shared }
    }

    pub fn policy(&self) -> Policy {
        self.policy
    }

    pub fn with_policy(&self, policy: Policy) -> Self {
        Self { policy, ..*self }
    }

    pub fn alloc<T: Copy>(&self, value: T) -> &'a T {
        self.shared.arena.plain.alloc(value)
    }

    pub fn alloc_str(&self, text: &str) -> &'a str {
        self.shared.arena.plain.alloc_str(text)
    }

    pub fn alloc_slice<T: Copy>(&self, values: impl IntoIterator<Item = T>) -> &'a [T] {
        self.shared.arena.plain.alloc_slice_copy(&values.into_iter().collect::<Vec<_>>())
    }
}
