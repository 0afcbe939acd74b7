//! The parameter lens: a callable's card, focused on the parameter that an argument fills.

use super::symbol::read;
use super::variables::description_of;
use super::{Describer, Symbol};
use crate::card::{Block, Card, Inline, Kind, Parameter, ParameterKind, Signature};
use crate::python::resolve::{Definition, File, Type};
use crate::python::syntax::{CallSite, Slot};

impl<'a> Describer<'_, 'a> {
    /// The callee of a call and its card. The focus is unset where the slot fills no parameter.
    pub fn lens(&self, file: File<'a>, call: &CallSite) -> Option<(Symbol<'a>, Card)> {
        let symbol =
            Symbol { call: Some((file, call.whole)), ..read(self.resolver, file, call.callee)? };
        let mut card = self.card(&symbol)?;
        let symbol = match self.called_through(&symbol).filter(|_| card.signatures.is_empty()) {
            Some(called) => {
                card = self.card(&called)?;
                called
            }
            None => symbol,
        };
        card.focus = match call.slot {
            Slot::Position(position) => positional_parameter(&mut card, position),
            Slot::Keyword(name) => self.keyword_parameter(&symbol, &mut card, file.slice(name)),
            Slot::Unknown => None,
        };
        Some((symbol, card))
    }

    /// Adds to a plain variable's card which parameter it fills.
    pub fn add_slot(&self, file: File<'a>, call: &CallSite, card: &mut Card) {
        let Some((_, callee)) = self.resolver.without_helper(|| self.lens(file, call)) else {
            return;
        };
        let Some(name) =
            callee.focus.filter(|_| matches!(card.kind, Kind::Variable | Kind::Parameter))
        else {
            return;
        };
        let Some(description) = description_of(callee.docs.parameters.into_iter(), &name) else {
            return;
        };
        let text = |text: &str| Inline::Text(text.to_owned());
        let mut lead = vec![
            text("Passed as "),
            Inline::Code(name),
            text(" to "),
            Inline::Code(self.heading_name(&callee.name)),
            text(": "),
        ];
        if let Some(Block::Paragraph(first)) = description.into_iter().next() {
            lead.extend(first);
            card.docs.body.push(Block::Paragraph(lead));
        }
    }

    /// The `__call__` or the class behind a variable that is called.
    fn called_through(&self, variable: &Symbol<'a>) -> Option<Symbol<'a>> {
        let resolver = self.resolver;
        let (file, usage) = variable.usage.filter(|_| variable.definition.is_variable())?;
        let (definition, member) = match resolver.infer(file, usage).members().next()? {
            Type::ClassOf(instance) => {
                (Definition::Class(resolver.as_instance(*instance)?.class.site()?), None)
            }
            value => {
                let member = resolver.members(value, "__call__").into_iter().next()?;
                (resolver.best(member.definitions)?, Some(member))
            }
        };
        Some(Symbol { member, call: variable.call, ..Symbol::of(resolver, definition) })
    }

    fn keyword_parameter(
        &self,
        symbol: &Symbol<'a>,
        card: &mut Card,
        name: &str,
    ) -> Option<String> {
        let is_rest = |parameter: &&Parameter| parameter.kind == ParameterKind::Keywords;
        let has = |signature: &Signature| {
            signature.parameters.iter().any(|own| own.name == name && !is_rest(&own))
        };
        let written = card.signatures.iter().position(has);
        if let Some(index) = written {
            card.signatures[..=index].rotate_right(1);
        }
        let is_described =
            |card: &Card| card.docs.parameters.iter().any(|entry| entry.describes(name));
        if !is_described(card) {
            card.docs.parameters.extend(self.forwarded_entry(symbol.definition, name));
        }
        if written.is_some() || is_described(card) {
            return Some(name.to_owned());
        }
        Some(card.signatures.first()?.parameters.iter().find(is_rest)?.name.clone())
    }
}

/// The parameter at a position, in the first signature that has one there.
fn positional_parameter(card: &mut Card, position: usize) -> Option<String> {
    let (index, name) = card.signatures.iter().enumerate().find_map(|(index, signature)| {
        let positional = signature.parameters.iter().take_while(|own| {
            !matches!(own.kind, ParameterKind::KeywordOnly | ParameterKind::Keywords)
        });
        let (_, parameter) = positional.enumerate().find(|(own, parameter)| {
            *own == position || parameter.kind == ParameterKind::Variadic
        })?;
        Some((index, parameter.name.clone()))
    })?;
    card.signatures[..=index].rotate_right(1);
    Some(name)
}
