//! The way between one request and the facts about libraries that all requests share.

use std::hash::Hash;
use std::sync::Arc;

use super::{Definition, HelperUse, Module, Policy, Resolver, Storage, World};
use crate::files::{Memo, Recorder};
use crate::python::environment::Origin;
use crate::python::library::{Export, Place, SymbolId};
use crate::python::syntax::StatementKind;

/// What a resolver works for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Request,
    /// A shared card, which draws on shared facts.
    Card,
    /// A shared fact. It uses no other, so that a cycle of imports ends within one resolver.
    Fact,
}

impl<'a> Resolver<'a> {
    /// A resolver with no conclusions yet and its own budget, that tells `recorder` what it reads.
    /// It shares this one's files, so definitions may pass between the two.
    pub fn isolated(&self, recorder: Arc<Recorder>, purpose: Purpose) -> Self {
        let recorder = self.shared.arena.recorders.alloc(recorder);
        let helper = if purpose == Purpose::Fact { HelperUse::Never } else { HelperUse::ForText };
        Self {
            world: self.alloc(World { recorder, ..*self.world }),
            policy: Policy { helper, guesses: false },
            storage: self.shared.isolated.alloc(Storage { purpose, ..Storage::default() }),
            shared: self.shared,
        }
    }

    /// Whether what is found about a module may be shared with other requests.
    pub fn shares_facts_of(&self, module: Module<'a>) -> bool {
        // A host gives names a meaning of its own. A library file that is open may be half edited.
        module.origin != Origin::Workspace
            && self.storage.purpose != Purpose::Fact
            && self.world.host.is_none()
            && self.document().module.origin == Origin::Workspace
            && self.module(module.name()) == Some(module)
    }

    /// The identity of a library's definition, if facts about it may be shared.
    pub fn shared_id(&self, definition: Definition<'a>) -> Option<SymbolId> {
        self.shares_facts_of(definition.site()?.file.module).then(|| self.symbol_id(definition))?
    }

    fn fact<Key: Eq + Hash, Value: Clone>(
        &self,
        memo: &Memo<Key, Value>,
        key: Key,
        work: impl FnOnce(&Self) -> Value,
    ) -> Value {
        let isolated = |recorder| work(&self.isolated(recorder, Purpose::Fact));
        memo.get_or_compute(key, self.world.recorder, isolated)
    }

    /// None for the user's own code, and for what no module and name lead to.
    pub fn symbol_id(&self, definition: Definition<'a>) -> Option<SymbolId> {
        let (module, qualified_name, place) = match definition {
            Definition::Missing(name) => {
                let (module, place) = ("".into(), Place::Missing);
                return Some(SymbolId { module, qualified_name: name.into(), place });
            }
            Definition::Module(module) => (module, String::new(), Place::Module),
            Definition::Class(site)
            | Definition::Function(site)
            | Definition::Variable(site, _) => {
                let (file, start) = (site.file, site.statement().span.start());
                (file.module.origin != Origin::Workspace).then_some(())?;
                let by_name = self.module(file.module.name())?;
                let (home, place) = match file.is_stub {
                    true => (self.interface(by_name), Place::Stub(start)),
                    false => (self.source(by_name), Place::Source(start)),
                };
                (home == Some(file)).then_some(())?;
                (file.module, site.qualify(definition.name()), place)
            }
            _ => return None,
        };
        (module.origin != Origin::Workspace).then(|| SymbolId {
            module: module.name().into(),
            qualified_name: qualified_name.into(),
            place,
        })
    }

    /// None if the symbol's file has changed since the identity was made.
    pub fn definition_of(&self, id: &SymbolId) -> Option<Definition<'a>> {
        let (file, start) = match id.place {
            Place::Missing => return Some(Definition::Missing(self.alloc_str(&id.qualified_name))),
            Place::Module => return self.module(&id.module).map(Definition::Module),
            Place::Stub(start) => (self.interface(self.module(&id.module)?)?, start),
            Place::Source(start) => (self.source(self.module(&id.module)?)?, start),
        };
        let site = file.site(file.tree.statement_at(start)?);
        Some(match site.kind() {
            StatementKind::Class => Definition::Class(site),
            StatementKind::Def => Definition::Function(site),
            _ => Definition::Variable(site, self.alloc_str(id.qualified_name.rsplit('.').next()?)),
        })
    }

    /// The attribute `name` of a module.
    pub fn export(&self, module: Module<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let shared = || {
            let key = (module.name().into(), name.into());
            let export = self.fact(&self.world.library.exports, key, |resolver| {
                let found = resolver.find_export(module, name).into_iter();
                let symbols = found.map(|definition| resolver.symbol_id(definition)).collect();
                Arc::new(Export { symbols, has_gap: resolver.has_gap() })
            });
            if export.has_gap && self.may_use_helper() {
                return None;
            }
            export.symbols.as_ref()?.iter().map(|id| self.definition_of(id)).collect()
        };
        let shared = self.shares_facts_of(module).then(shared).flatten();
        shared.unwrap_or_else(|| self.find_export(module, name))
    }

    /// The names that a module offers: its `__all__`, or else all without a leading underscore.
    pub fn public_names(&self, module: Module<'a>) -> Vec<&'a str> {
        if !self.shares_facts_of(module) {
            return self.find_public_names(module);
        }
        let names = self.fact(&self.world.library.contents, module.name().into(), |resolver| {
            resolver.find_public_names(module).into_iter().map(Box::from).collect()
        });
        names.iter().map(|name| self.alloc_str(name)).collect()
    }
}
