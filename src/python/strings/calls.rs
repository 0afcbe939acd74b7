//! A call that a string is passed to: what is called, and which parameter each argument fills.

use std::cell::OnceCell;

use super::Question;
use super::uses::Use;
use crate::card::{ParameterKind, Remark};
use crate::python::describe::Describer;
use crate::python::infer::{Class, Definition, File, Inference, Site, last_name};
use crate::python::semantics::{Pointed, Symbol, pointed_at};
use crate::python::syntax::{Argument, CallSite, Expr, Node, Slot, Span};

pub struct Call<'r, 'a> {
    describer: Describer<'r, 'a>,
    file: File<'a>,
    whole: Span,
    pub callee: &'a Expr,
    pub arguments: &'a [Argument],
    pub symbol: Option<Symbol<'a>>,
    /// Where the callee is defined and, for a class, where its bases are.
    defined_as: Vec<String>,
    public_name: OnceCell<String>,
    positional_names: OnceCell<Vec<String>>,
}

/// The symbol of a name or an attribute.
pub fn symbol_of<'a>(resolver: &Inference<'a>, file: File<'a>, name: &Expr) -> Option<Symbol<'a>> {
    matches!(name.node, Node::Name | Node::Attribute { .. }).then_some(())?;
    match pointed_at(resolver, file, &file.0.tree.cursor(name.span.end().checked_sub(1)?)?)? {
        (_, Pointed::Symbol(symbol)) => Some(*symbol),
        _ => None,
    }
}

/// What a constant of this file was given, or else the expression itself.
pub fn value_of<'a>(question: Question<'_, 'a>, expression: &'a Expr) -> &'a Expr {
    let Question { describer, file, .. } = question;
    let symbol = symbol_of(describer.semantics.inference().without_helper(), file, expression);
    let site = symbol.and_then(|symbol| symbol.alias.unwrap_or(symbol.definition).site());
    site.filter(|site| site.file == file).and_then(Site::assigned_value).unwrap_or(expression)
}

impl<'r, 'a> Call<'r, 'a> {
    pub fn new(describer: Describer<'r, 'a>, file: File<'a>, call: &'a Expr) -> Option<Self> {
        let Node::Call { callee, arguments } = &call.node else { return None };
        // Most strings have no known use, and finding that out must not wait for an import.
        let describer = describer.without_helper();
        let resolver = describer.semantics.inference();
        let symbol = symbol_of(resolver, file, callee);
        let mut definitions = Vec::from_iter(symbol.iter().flat_map(|own| own.alias));
        match symbol.as_ref().map(|own| own.definition) {
            Some(Definition::Class(site)) => {
                let classes = resolver.mro(Class::Source(site)).ancestors.iter();
                definitions
                    .extend(classes.filter_map(|own| own.class.site()).map(Definition::Class));
            }
            other => definitions.extend(other),
        }
        Some(Self {
            describer,
            file,
            whole: call.span,
            callee,
            arguments,
            symbol,
            defined_as: definitions.into_iter().filter_map(defined_as).collect(),
            public_name: OnceCell::new(),
            positional_names: OnceCell::new(),
        })
    }

    /// Whether the callee was found by its name alone, or not at all.
    pub fn is_uncertain(&self) -> bool {
        self.symbol.as_ref().is_none_or(|symbol| symbol.remarks.contains(&Remark::Guess))
    }

    /// Whether a row of the table is about this callee.
    pub fn is_covered_by(&self, row: &Use) -> bool {
        if let Some(ending) = row.holder.strip_prefix('?') {
            let is_missing = |own: &Symbol<'_>| matches!(own.definition, Definition::Missing(_));
            let written = self.file.slice(self.callee.span).as_bytes();
            let end = &written[written.len().saturating_sub(ending.len())..];
            return end.eq_ignore_ascii_case(ending.as_bytes())
                && (self.is_uncertain() || self.symbol.as_ref().is_some_and(is_missing));
        }
        if self.defined_as.iter().any(|name| row.covers(name)) {
            return true;
        }
        // A public name costs a search of the package, so the last parts are compared first.
        let Some(symbol) = &self.symbol else { return false };
        let last = row.holder.rsplit('.').next();
        let own = [symbol.definition.name(), last_name(self.file, self.callee)];
        own.into_iter().any(|name| Some(name) == last) && {
            let public = self.public_name.get_or_init(|| self.describer.public_name(symbol));
            row.covers(public) || symbol.imported_as.as_ref().is_some_and(|name| row.covers(name))
        }
    }

    /// Whether the argument with this index fills a parameter: a name, a position or `N..`.
    pub fn fills(&self, index: usize, parameter: &str) -> bool {
        if let Some(keyword) = self.arguments[index].name {
            return self.file.slice(keyword) == parameter;
        }
        let is_unpacked = |own: &Argument| matches!(own.value.node, Node::Starred(_));
        let is_placed = !self.arguments[..=index].iter().any(is_unpacked);
        match parameter.trim_end_matches('.').parse::<usize>() {
            Ok(first) if parameter.ends_with("..") => index >= first,
            Ok(position) => is_placed && index == position,
            Err(_) => is_placed && self.parameter_name(index) == Some(parameter),
        }
    }

    /// The name of the parameter that the argument with this index fills.
    pub fn parameter_name(&self, index: usize) -> Option<&str> {
        if let Some(keyword) = self.arguments[index].name {
            return Some(self.file.slice(keyword));
        }
        let names = self.positional_names.get_or_init(|| {
            let site = CallSite {
                callee: self.callee.span,
                whole: self.whole,
                slot: Slot::Unknown,
                value: None,
            };
            let card = self.describer.active_parameter(self.file, &site).map(|(_, card)| card);
            let signature = card.and_then(|card| card.signatures.into_iter().next());
            let parameters = signature.into_iter().flat_map(|signature| signature.parameters);
            let positional = parameters.take_while(|own| {
                matches!(own.kind, ParameterKind::PositionalOnly | ParameterKind::Ordinary)
            });
            positional.map(|own| own.name).collect()
        });
        names.get(index).map(String::as_str)
    }

    /// The argument for a parameter.
    pub fn argument(&self, parameter: &str) -> Option<&'a Expr> {
        let index = (0..self.arguments.len()).rev().find(|&index| self.fills(index, parameter))?;
        Some(&self.arguments[index].value)
    }
}

/// A definition's module and qualified name. A constructor goes by its class.
fn defined_as(definition: Definition<'_>) -> Option<String> {
    let name = match definition {
        Definition::Missing(name) => return Some(name.to_owned()),
        Definition::Compiled(object) => return Some(object.0.full_name()),
        other => other.site()?.qualify(other.name()),
    };
    let module = definition.site()?.file.module.name();
    Some(format!("{module}.{}", name.trim_end_matches(".__init__")))
}
