//! Shares the cards of library functions and classes between requests.
//!
//! What the official docs add is not shared, since any process may download a newer copy.

use super::Describer;
use crate::card::Card;
use crate::python::library::CardKey;
use crate::python::semantics::{Class, Definition, Instance, Settled, Symbol, Type};

impl<'a> Describer<'_, 'a> {
    /// The card that `make` gives, or gave before if nothing behind it has changed.
    pub fn cached_card(
        &self,
        symbol: &Symbol<'a>,
        make: impl FnOnce(&Describer<'_, 'a>, &Symbol<'a>) -> Card,
    ) -> Card {
        let Some((key, settled)) = self.card_key(symbol) else {
            return make(self, symbol);
        };
        let receiver = self.receiver_class(symbol).and_then(Class::site);
        let given = symbol.definition.site().into_iter().chain(receiver);
        let mut card = self.semantics.shared_card(key, given, |semantics| {
            let symbol = Symbol {
                usage: None,
                remarks: Vec::new(),
                settled: Some(settled),
                ..symbol.clone()
            };
            make(&Describer { semantics, ..*self }, &semantics.adopt(symbol))
        });
        card.remarks.splice(..0, symbol.remarks.clone());
        card
    }

    fn card_key(&self, symbol: &Symbol<'a>) -> Option<(CardKey, Settled<'a>)> {
        let semantics = self.semantics;
        let (Definition::Function(site) | Definition::Class(site)) = symbol.definition else {
            return None;
        };
        let id = semantics.shared_id(symbol.definition)?;
        let function = self.bound_function(symbol, site);
        let callee = symbol.call.and_then(|_| match symbol.definition {
            Definition::Class(_) => {
                semantics.constructor(Instance { class: Class::Source(site), arguments: &[] })
            }
            _ => Some(function),
        });
        let overload = callee.and_then(|callee| self.fitting_overload(symbol, &callee));
        let start = overload.map(|overload| overload.statement().span.start());
        let receiver = self.receiver_class(symbol).map(|class| match class {
            Class::Source(site) => {
                format!("{}.{}", site.file.module.name, site.qualify(site.name()))
            }
            Class::Compiled(object) => object.full_name(),
        });
        let type_arguments = self.type_arguments(&function).into_iter();
        let key = CardKey {
            symbol: id,
            title: self.public_name(symbol),
            receiver,
            is_read_from_class: symbol
                .member
                .is_some_and(|it| matches!(it.receiver, Type::ClassOf(_))),
            type_arguments: type_arguments.map(|(name, value)| format!("{name}={value}")).collect(),
            call: callee.map(|callee| (start, semantics.binds_first(&callee))),
        };
        let settled = Settled { title: semantics.alloc_str(&key.title), overload };
        Some((key, settled))
    }
}
