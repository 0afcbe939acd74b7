//! The parameter lens: a callable's card, focused on the parameter that an argument fills.

use super::symbol::read;
use super::variables::description_of;
use super::{Describer, Symbol};
use crate::card::{Block, Card, Inline, Kind, ParameterKind};
use crate::python::resolve::{Class, Definition, File, Instance, Site, Type};
use crate::python::syntax::{CallSite, Node, Parts, Slot};

/// Through how many functions `**kwargs` is followed.
const MAX_FORWARDS: usize = 4;

impl<'a> Describer<'_, 'a> {
    /// The callee of a call and its card. The focus is unset where the slot fills no parameter.
    pub fn lens(&self, file: File<'a>, call: &CallSite) -> Option<(Symbol<'a>, Card)> {
        let symbol = Symbol {
            call: Some((file, call.whole)),
            ..read(self.resolver, file, call.callee)?
        };
        let mut card = self.card(&symbol)?;
        let symbol = match self
            .called_through(&symbol)
            .filter(|_| card.signatures.is_empty())
        {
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
        let Some(name) = callee
            .focus
            .filter(|_| matches!(card.kind, Kind::Variable | Kind::Parameter))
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
        let (file, usage) = variable
            .usage
            .filter(|_| variable.definition.is_variable())?;
        let (definition, member) = match resolver.infer(file, usage).members().next()? {
            Type::ClassOf(instance) => (
                Definition::Class(resolver.as_instance(*instance)?.class.site()?),
                None,
            ),
            value => {
                let member = resolver.members(value, "__call__").into_iter().next()?;
                (resolver.best(member.definitions)?, Some(member))
            }
        };
        Some(Symbol {
            member,
            call: variable.call,
            ..Symbol::of(resolver, definition)
        })
    }

    fn keyword_parameter(
        &self,
        symbol: &Symbol<'a>,
        card: &mut Card,
        name: &str,
    ) -> Option<String> {
        let has = |signature: &crate::card::Signature| {
            signature.parameters.iter().any(|parameter| {
                parameter.name == name && parameter.kind != ParameterKind::Keywords
            })
        };
        if let Some(index) = card.signatures.iter().position(has) {
            card.signatures[..=index].rotate_right(1);
        }
        let is_described = card
            .docs
            .parameters
            .iter()
            .any(|entry| entry.describes(name));
        let function = self
            .function_behind(symbol.definition)
            .filter(|_| !is_described);
        let forwarded =
            function.and_then(|function| self.forwarded_entry(function, name, MAX_FORWARDS));
        let is_known =
            is_described || forwarded.is_some() || card.signatures.first().is_some_and(has);
        card.docs.parameters.extend(forwarded);
        let rest = || {
            Some(
                card.signatures
                    .first()?
                    .parameters
                    .iter()
                    .find(|own| own.kind == ParameterKind::Keywords)?
                    .name
                    .clone(),
            )
        };
        if is_known {
            Some(name.to_owned())
        } else {
            rest()
        }
    }

    /// The source of the function or constructor that a call of a definition runs.
    fn function_behind(&self, definition: Definition<'a>) -> Option<Site<'a>> {
        let site = match definition {
            Definition::Function(site) => site,
            Definition::Class(site) => {
                self.resolver
                    .constructor(Instance {
                        class: Class::Source(site),
                        arguments: &[],
                    })?
                    .site
            }
            _ => return None,
        };
        self.implementation_of(site)
    }

    /// The parameter `name` of a function that `function` passes its `**kwargs`, or `name`, on to.
    fn forwarded_entry(
        &self,
        function: Site<'a>,
        name: &str,
        hops: usize,
    ) -> Option<crate::card::Entry> {
        let (file, tree) = (function.file, function.tree());
        let is_own = function
            .parameters()
            .iter()
            .any(|parameter| file.slice(parameter.name) == name);
        let rest = function
            .parameters()
            .last()
            .filter(|last| last.kind == ParameterKind::Keywords);
        let passing = match is_own {
            true => format!("{name}={name}"),
            false => format!("**{}", file.slice(rest?.name)),
        };
        let statements = tree
            .descendants(Some(function.id))
            .map(|id| file.site(id))
            .filter(|site| hops > 0 && !matches!(site.parts(), Parts::Function(_)));
        let mut offsets = statements
            .filter_map(|site| Some(site.statement().span.start() + site.code().find(&passing)?));
        offsets.find_map(|offset| {
            let call = tree.cursor(offset)?.call(true)?;
            let callee = self
                .resolver
                .without_helper(|| read(self.resolver, file, call.callee))?;
            let card = self.written_card(&callee).filter(|_| {
                matches!(
                    self.resolver.parse(file, call.whole).node,
                    Node::Call { .. }
                )
            })?;
            let parameter = card
                .signatures
                .iter()
                .flat_map(|signature| &signature.parameters)
                .find(|parameter| parameter.name == name);
            let described = card
                .docs
                .parameters
                .iter()
                .find(|entry| entry.describes(name))
                .cloned();
            let entry = described.or_else(|| {
                self.forwarded_entry(self.function_behind(callee.definition)?, name, hops - 1)
            });
            let mut entry = entry.or_else(|| {
                parameter.map(|_| crate::card::Entry {
                    name: name.to_owned(),
                    ..Default::default()
                })
            })?;
            entry.type_text = entry.type_text.or_else(|| parameter?.annotation.clone());
            entry.default = entry.default.or_else(|| parameter?.default.clone());
            Some(entry)
        })
    }
}

/// The parameter at a position, in the first signature that has one there.
fn positional_parameter(card: &mut Card, position: usize) -> Option<String> {
    let (index, name) = card
        .signatures
        .iter()
        .enumerate()
        .find_map(|(index, signature)| {
            let positional = signature.parameters.iter().take_while(|own| {
                !matches!(
                    own.kind,
                    ParameterKind::KeywordOnly | ParameterKind::Keywords
                )
            });
            let (_, parameter) = positional.enumerate().find(|(own, parameter)| {
                *own == position || parameter.kind == ParameterKind::Variadic
            })?;
            Some((index, parameter.name.clone()))
        })?;
    card.signatures[..=index].rotate_right(1);
    Some(name)
}
