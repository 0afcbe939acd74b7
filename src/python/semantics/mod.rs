//! What code means, for those who describe it: the facade over `names` and `infer`.
//!
//! `describe` and `docs` ask their questions here. They never see a policy, a budget, an arena or a
//! table of shared facts.

mod operators;
mod public_names;
mod queries;
mod symbol;

use std::path::Path;
use std::sync::Arc;

pub use operators::operator_method;
pub use public_names::is_for_checkers_only;
pub use symbol::{Pointed, Settled, Symbol, imported_name, pointed_at, symbol_named};

use super::environment::{Environment, ModuleFiles};
pub use super::infer::{
    Bound, Class, Compiled, Definition, File, Instance, Member, Module, Role, Site, Text, Type,
    WrittenCall, last_name, special_form,
};
use super::infer::{Inference, Purpose};
use super::library::{CardKey, SymbolId};
use super::names::host::Host;
use super::syntax::Span;
use crate::card::Card;
use crate::language::Trace;
use crate::settings::Settings;

#[derive(Clone, Copy)]
pub struct Semantics<'a>(&'a Inference<'a>);

impl<'a> Semantics<'a> {
    pub fn new(inference: &Inference<'a>) -> Self {
        Self(inference.alloc(*inference))
    }

    /// For code that works out types of its own, as a framework does.
    pub fn inference(self) -> &'a Inference<'a> {
        self.0
    }

    pub fn settings(self) -> &'a Arc<Settings> {
        &self.0.world.request.settings
    }

    pub fn trace(self) -> &'a Trace {
        &self.0.world.request.trace
    }

    pub fn environment(self) -> &'a Environment {
        self.0.world.environment
    }

    /// The language that the Python is embedded in, such as Ren'Py.
    pub fn host(self) -> Option<&'a dyn Host> {
        self.0.world.host
    }

    pub fn host_of(self, file: File<'a>) -> Option<(&'a dyn Host, &'a Path)> {
        self.0.host_of(file)
    }

    /// A module that an earlier request found.
    pub fn known_module(self, files: Arc<ModuleFiles>) -> Module<'a> {
        self.0.alloc_module(files)
    }

    /// For a side question: the helper is asked for docstrings, but for no name and no type.
    pub fn without_helper(self) -> Self {
        Self(self.0.without_helper())
    }

    /// The helper is asked nothing at all.
    pub fn files_only(self) -> Self {
        Self(self.0.files_only())
    }

    /// Draws on what the symbol was found with: the files, the helper, or guesses.
    pub fn as_for(self, symbol: &Symbol<'a>) -> Self {
        Self(self.0.with_policy(symbol.policy))
    }

    /// The symbol, to be described with no more than this draws on.
    pub fn adopt(self, symbol: Symbol<'a>) -> Symbol<'a> {
        Symbol { policy: self.0.policy(), ..symbol }
    }

    pub fn symbol(self, definition: Definition<'a>) -> Symbol<'a> {
        Symbol::of(self.0, definition)
    }

    pub fn member_symbol(self, member: Member<'a>, name: &str) -> Option<Symbol<'a>> {
        Symbol::of_member(self.0, member, name)
    }

    /// The symbol of a full dotted name.
    pub fn symbol_named(self, name: &'a str) -> Option<Symbol<'a>> {
        symbol_named(self.0, name)
    }

    /// The symbol that a name or an attribute reads. A call of it tells which of several is meant.
    pub fn symbol_at(
        self,
        file: File<'a>,
        span: Span,
        call: Option<WrittenCall<'a>>,
    ) -> Option<Symbol<'a>> {
        symbol::read_called(self.0, file, span, call)
    }

    /// A member that the files show, or else one that the helper finds.
    pub fn runtime_member(self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        self.0.files_first(|inference| inference.members(receiver, name).first().copied())
    }

    /// The identity of a library's definition, if its card may be shared with other requests.
    pub fn shared_id(self, definition: Definition<'a>) -> Option<SymbolId> {
        self.0.shared_id(definition).filter(|_| self.0.may_wait())
    }

    /// The card that `make` gives, or gave before if nothing behind it has changed. `make` starts
    /// from no conclusions, and from the files of the definitions in `given`.
    pub fn shared_card(
        self,
        key: CardKey,
        given: impl Iterator<Item = Site<'a>>,
        make: impl FnOnce(Self) -> Card,
    ) -> Card {
        let world = self.0.world;
        Arc::unwrap_or_clone(world.library.cards.get_or_compute(key, world.recorder, |recorder| {
            let isolated = self.0.isolated(recorder, Purpose::Card);
            given.for_each(|site| isolated.watch(site.file));
            Arc::new(make(Self(isolated)))
        }))
    }
}
