//! The cards of library functions and classes, kept by symbol so that they outlive edits.
//!
//! What the official docs add is not kept, since any process may download a newer copy.

use std::num::NonZeroUsize;
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;

use super::{Describer, Symbol};
use crate::card::Card;
use crate::python::environment::{Environment, Origin};
use crate::python::resolve::{Class, Definition, Evidence, Instance};
use crate::python::syntax::StatementId;
use crate::settings::Settings;

const CAPACITY: NonZeroUsize = NonZeroUsize::new(64).expect("not zero");

pub struct KeptCards(Mutex<LruCache<Key, Arc<Kept>>>);

/// All that a card depends on in the code that mentions its symbol.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    module: String,
    statement: StatementId,
    names: Vec<String>,
    /// For a callee: the overload that fits, and whether its first parameter is bound.
    call: Option<(Option<StatementId>, bool)>,
}

struct Kept {
    card: Card,
    evidence: Evidence,
    environment: Arc<Environment>,
    settings: Arc<Settings>,
}

impl Default for KeptCards {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(CAPACITY)))
    }
}

impl<'a> Describer<'_, 'a> {
    /// The symbol's card from before, if nothing behind it has changed, or else `make`'s.
    pub(super) fn kept_card(&self, symbol: &Symbol<'a>, make: impl FnOnce() -> Card) -> Card {
        let Some(key) = self.key(symbol) else {
            return make();
        };
        let world = self.resolver.world;
        let is_current = |kept: &Arc<Kept>| {
            Arc::ptr_eq(&kept.environment, world.environment)
                && Arc::ptr_eq(&kept.settings, &world.request.settings)
                && kept.evidence.holds(world.request)
        };
        let known = self.kept.0.lock().get(&key).cloned();
        if let Some(kept) = known.filter(is_current) {
            self.resolver.rely_on(&kept.evidence);
            let mut card = kept.card.clone();
            card.remarks.splice(..0, symbol.remarks.clone());
            return card;
        }
        let card = make();
        let (environment, settings) = (world.environment.clone(), world.request.settings.clone());
        // The symbol's remarks come first, and hold for this place only.
        let remarks = card.remarks.iter().skip(symbol.remarks.len()).cloned().collect();
        let kept = Kept {
            card: Card { remarks, ..card.clone() },
            evidence: self.resolver.evidence(),
            environment,
            settings,
        };
        self.kept.0.lock().put(key, Arc::new(kept));
        card
    }

    fn key(&self, symbol: &Symbol<'a>) -> Option<Key> {
        let resolver = self.resolver;
        let (Definition::Function(site) | Definition::Class(site)) = symbol.definition else {
            return None;
        };
        let is_library =
            site.file.module.origin != Origin::Workspace && site.file != resolver.document();
        if !is_library || !resolver.may_wait() {
            return None;
        }
        let callee = || match symbol.definition {
            Definition::Class(_) => {
                resolver.constructor(Instance { class: Class::Source(site), arguments: &[] })
            }
            _ => Some(self.bound_function(symbol, site)),
        };
        let call = symbol.call.and_then(|_| callee()).map(|bound| {
            (self.fitting_overload(symbol, &bound).map(|own| own.id), resolver.binds_first(&bound))
        });
        Some(Key {
            module: site.file.module.name.clone(),
            statement: site.id,
            names: self.documented_names(symbol),
            call,
        })
    }
}
