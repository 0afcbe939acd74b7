//! The active parameter: a callable's card, focused on the parameter that an argument fills.

use super::Describer;
use super::variables::description_of;
use crate::card::{Block, Card, Docs, Inline, Kind, Parameter, ParameterKind, Signature};
use crate::python::semantics::{Class, File, Site, Symbol, WrittenCall};
use crate::python::syntax::{CallSite, Node, Slot, Span};

impl<'a> Describer<'_, 'a> {
    /// The callee of a call and its card. The focus is unset where the slot fills no parameter.
    pub fn active_parameter(&self, file: File<'a>, call: &CallSite) -> Option<(Symbol<'a>, Card)> {
        let symbol = Symbol {
            call: Some((file, call.whole)),
            ..self.semantics.symbol_at(
                file,
                call.callee,
                Some(WrittenCall { file, span: call.whole, is_open: true }),
            )?
        };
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
        let argument = match call.slot {
            Slot::Keyword(name) => Some(file.slice(name)),
            _ => card.focus.as_deref().map(|name| self.semantics.alloc_str(name)),
        };
        if let Some(name) = argument {
            self.add_manual_argument(&symbol, name, &mut card);
            self.frameworks.amend_argument(self, &symbol, name, &mut card);
        }
        card.focus_value = call.value.and_then(|value| self.literal(file, value));
        Some((symbol, card))
    }

    /// The `__init_subclass__` that takes a keyword of a `class` statement, focused on it.
    pub fn class_keyword(&self, class: Site<'a>, keyword: Span) -> Option<(Symbol<'a>, Card)> {
        let (semantics, file) = (self.semantics, class.file);
        let (_, value) = class.class_header()?.keywords.iter().find(|(own, _)| *own == keyword)?;
        let name = file.slice(keyword);
        let bases = semantics.mro(Class::Source(class)).ancestors.iter().skip(1);
        let hooks = bases
            .filter_map(|base| base.class.site())
            .flat_map(|base| semantics.own_member(base, "__init_subclass__"));
        let metaclass = semantics.as_instance(semantics.metaclass(Class::Source(class)));
        let of_metaclass = metaclass.and_then(|own| own.class.site()).into_iter().flat_map(|own| {
            ["__new__", "__init__"]
                .into_iter()
                .flat_map(move |name| semantics.own_member(own, name))
        });
        hooks.chain(of_metaclass).find_map(|hook| {
            let symbol = semantics.symbol(hook);
            let mut card = self.card(&symbol)?;
            card.focus =
                Some(self.keyword_parameter(&symbol, &mut card, name).filter(|own| own == name)?);
            card.focus_value = self.literal(file, value.span);
            Some((symbol, card))
        })
    }

    /// A value that a list of choices might hold, as it is written.
    fn literal(&self, file: File<'a>, value: Span) -> Option<String> {
        const MAX_LENGTH: usize = 60;
        let is_literal = value.len() <= MAX_LENGTH
            && matches!(self.semantics.parse(file, value).node, Node::Literal(_));
        is_literal.then(|| file.slice(value).to_owned())
    }

    /// Adds to a plain variable's card which parameter it fills.
    pub fn add_slot(&self, file: File<'a>, call: &CallSite, card: &mut Card) {
        let Some((_, callee)) = self.without_helper().active_parameter(file, call) else {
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
        let listed = card.docs.parameters.iter().position(|entry| entry.describes(name));
        let has_text =
            listed.is_some_and(|index| !card.docs.parameters[index].description.is_empty());
        let found = (!has_text).then(|| self.keyword_entry(symbol, card, name)).flatten();
        let is_known = written.is_some() || listed.is_some() || found.is_some();
        card.docs.merge(Docs { parameters: found.into_iter().collect(), ..Docs::default() });
        if is_known {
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
