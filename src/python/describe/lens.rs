//! The parameter lens: a callable's card, focused on the parameter that an argument fills.

use super::symbol::read;
use super::variables::description_of;
use super::{Describer, Symbol};
use crate::card::{Block, Card, Entry, Inline, Kind, Parameter, ParameterKind, Signature};
use crate::python::environment::Origin;
use crate::python::resolve::{Class, Definition, File};
use crate::python::syntax::{CallSite, Slot};

impl<'a> Describer<'_, 'a> {
    /// The callee of a call and its card. The focus is unset where the slot fills no parameter.
    pub fn lens(&self, file: File<'a>, call: &CallSite) -> Option<(Symbol<'a>, Card)> {
        let symbol =
            Symbol { call: Some((file, call.whole)), ..read(self.resolver, file, call.callee)? };
        let mut card = self.card(&symbol)?;
        let symbol = match card.signatures.is_empty() {
            true => self.adopt_callee(symbol, &mut card)?,
            false => symbol,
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

    /// Gives the card of a variable that is called a signature, and returns what the card is of.
    fn adopt_callee(&self, variable: Symbol<'a>, card: &mut Card) -> Option<Symbol<'a>> {
        let Some(called) = self.called_through(&variable) else {
            return Some(variable);
        };
        let written = self.written_card(&called);
        let says_less = written.docs.is_empty() || !card.docs.parameters.is_empty();
        if called.member.is_some() && says_less {
            let name = self.heading_name(&card.name);
            let renamed = |signature| Signature { name: name.clone(), ..signature };
            card.signatures = written.signatures.into_iter().map(renamed).collect();
            return Some(variable);
        }
        *card = self.card(&called)?;
        Some(called)
    }

    /// The field of a model that a keyword names, as in `Book(title=…)` or, where the receiver
    /// holds books, `books.filter(title__contains=…)`.
    fn field_entry(&self, callee: &Symbol<'a>, keyword: &'a str) -> Option<Entry> {
        let resolver = self.resolver;
        let model = match callee.definition {
            Definition::Class(site) => Class::Source(site).instance(),
            _ => *resolver.as_instance(callee.member?.receiver)?.arguments.first()?,
        };
        let name = keyword.split("__").next()?;
        let member = *resolver.without_helper(|| resolver.members(model, name)).first()?;
        let field = resolver.best(member.definitions)?;
        let Definition::Variable(site, _) = field else { return None };
        (site.file.module.origin == Origin::Workspace && !resolver.is_hint(field)).then_some(())?;
        let card =
            self.written_card(&Symbol { member: Some(member), ..Symbol::of(resolver, field) });
        let lead = vec![Inline::Text("The field ".to_owned()), Inline::Code(card.declaration?)];
        let description = [vec![Block::Paragraph(lead)], card.docs.body].concat();
        Some(Entry { name: keyword.to_owned(), description, ..Entry::default() })
    }

    fn keyword_parameter(
        &self,
        symbol: &Symbol<'a>,
        card: &mut Card,
        name: &'a str,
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
        if written.is_none() && !is_described(card) {
            // A class may list as attributes the keywords that its instances are called with.
            let listed = card.docs.attributes.iter().find(|entry| entry.describes(name));
            card.docs.parameters.extend(listed.cloned());
        }
        if !is_described(card) {
            let forwarded = || self.forwarded_entry(symbol.definition, name);
            card.docs.parameters.extend(match written {
                // Its own signature knows the type and the default better.
                Some(_) => {
                    forwarded().map(|entry| Entry { type_text: None, default: None, ..entry })
                }
                None => self.field_entry(symbol, name).or_else(forwarded),
            });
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
