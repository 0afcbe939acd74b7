//! Type inference: the type of an expression, worked out on demand for one request.
//!
//! It is optimistic where a type checker must not be: an unknown member of a union is dropped,
//! and docstrings and call sites count as evidence.

mod annotations;
mod arguments;
mod assignability;
mod bindings;
mod call_sites;
mod callbacks;
mod callers;
mod calls;
mod classes;
mod compiled;
mod containers;
mod dataclasses;
mod decorators;
mod dictionaries;
mod docstring_types;
mod docstrings;
mod dynamic_docstrings;
mod dynamic_members;
mod expressions;
mod framework_types;
mod generated;
mod guess;
mod hint_tables;
mod hinted_members;
mod hints;
mod members;
mod narrowing;
mod operators;
mod parameters;
mod patterns;
mod returns;
mod shared_mros;
mod stub_mapping;
mod subclasses;
mod types;

use std::cell::RefCell;
use std::hash::Hash;
use std::ops::Deref;
use std::sync::Arc;

pub use annotations::special_form;
pub use arguments::Arg;
pub use call_sites::WrittenCall;
pub use classes::Mro;
pub use decorators::Role;
pub use framework_types::FrameworkTypes;
pub use generated::Generated;
pub use members::Member;
pub use types::{Bound, Class, Instance, Solution, Type, Variable};

use super::names::{self, PerPolicy, Resolver, Table};
pub use super::names::{
    Compiled, Definition, File, HelperUse, Module, Policy, Purpose, Site, Text, World, last_name,
};
use super::syntax::Expr;
use crate::files::{Memo, Recorder};

/// A [`Resolver`] that also knows types. Its policy never changes.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    resolver: Resolver<'a>,
    memos: &'a PerPolicy<Memos<'a>>,
    shared: &'a Shared<'a>,
    storage: &'a Storage<'a>,
    frameworks: &'a dyn FrameworkTypes,
}

/// Owns all that one request's inferences find.
#[derive(Default)]
pub struct Storage<'a> {
    names: names::SharedStorage<'a>,
    own: Tables<'a>,
    isolated: typed_arena::Arena<Tables<'a>>,
}

#[derive(Default)]
struct Tables<'a> {
    memos: PerPolicy<Memos<'a>>,
    shared: Shared<'a>,
}

/// What is the same under every policy.
#[derive(Default)]
struct Shared<'a> {
    hint_files: Table<&'a str, &'a [File<'a>]>,
    hints: Table<Site<'a>, &'a [Site<'a>]>,
    generated: RefCell<Vec<Generated<'a>>>,
    generated_files: Table<String, File<'a>>,
}

#[derive(Default)]
struct Memos<'a> {
    types: Table<Question<'a>, Type<'a>>,
    stub_members: Table<(Site<'a>, &'a str), &'a [Definition<'a>]>,
    overloads: Table<Site<'a>, &'a [Site<'a>]>,
    subclasses: Table<Site<'a>, &'a [Site<'a>]>,
    mros: Table<Class<'a>, classes::Mro<'a>>,
}

/// A type that is worked out once. Expressions are named by their address.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question<'a> {
    Value(*const Expr),
    Annotation(*const Expr),
    Definition(Definition<'a>),
    Returns(Site<'a>),
}

impl<'a> Inference<'a> {
    /// Starts with the files. The helper is a fallback, if the request may wait for it.
    pub fn new(
        world: &'a World<'a>,
        storage: &'a Storage<'a>,
        frameworks: &'a dyn FrameworkTypes,
    ) -> Self {
        let helper = if world.request.may_wait { HelperUse::AsFallback } else { HelperUse::Never };
        let resolver = Resolver::new(world, &storage.names, Policy { helper, guesses: false });
        Self {
            resolver,
            memos: &storage.own.memos,
            shared: &storage.own.shared,
            storage,
            frameworks,
        }
    }

    /// An inference that starts from nothing, for a result that other requests will share.
    pub fn isolated(&self, recorder: Arc<Recorder>, purpose: Purpose) -> &'a Self {
        let Tables { memos, shared } = self.storage.isolated.alloc(Tables::default());
        let resolver = self.resolver.isolated(recorder, purpose);
        self.alloc(Self { resolver, memos, shared, ..*self })
    }

    /// Another inference of the same request. Types and definitions may pass between the two.
    pub fn with_policy(&self, policy: Policy) -> &'a Self {
        self.alloc(Self { resolver: self.resolver.with_policy(policy), ..*self })
    }

    /// A fact about a library, which `work` finds out unless an earlier request has.
    pub fn fact<Key: Eq + Hash, Value: Clone>(
        &self,
        memo: &Memo<Key, Value>,
        key: Key,
        work: impl FnOnce(&Self) -> Value,
    ) -> Value {
        let isolated = |recorder| work(self.isolated(recorder, Purpose::Fact));
        memo.get_or_compute(key, self.world.recorder, isolated)
    }

    /// An inference for a side question, which asks the helper for no name and no type.
    pub fn without_helper(&self) -> &'a Self {
        self.with_policy(self.policy().limited_to(HelperUse::ForText))
    }

    /// An inference that asks the helper nothing at all, not even for a docstring.
    pub fn files_only(&self) -> &'a Self {
        self.with_policy(self.policy().limited_to(HelperUse::Never))
    }

    /// Asks the files. If they give nothing, asks again in an inference that may use the helper.
    pub fn files_first<T>(&self, question: impl Fn(&Self) -> Option<T>) -> Option<T> {
        question(self).or_else(|| {
            let may_retry = self.policy().helper == HelperUse::AsFallback
                && self.world.request.settings.runtime_helper
                && self.has_gap();
            may_retry.then(|| {
                self.renew_budget();
                question(self.with_policy(Policy { helper: HelperUse::ForTypes, ..self.policy() }))
            })?
        })
    }

    fn memos(&self) -> &'a Memos<'a> {
        self.memos.get(self.policy())
    }

    /// Makes a list once, at no cost to the budget.
    fn memoized_list<Key: Eq + Hash, Item: Copy>(
        &self,
        table: &Table<Key, &'a [Item]>,
        key: Key,
        work: impl FnOnce() -> Vec<Item>,
    ) -> Vec<Item> {
        if let Some(known) = table.borrow().get(&key) {
            return known.to_vec();
        }
        let items = work();
        if !self.is_budget_spent() {
            table.borrow_mut().insert(key, self.alloc_slice(items.iter().copied()));
        }
        items
    }
}

impl<'a> Deref for Inference<'a> {
    type Target = Resolver<'a>;

    fn deref(&self) -> &Resolver<'a> {
        &self.resolver
    }
}
