//! Objects that are called like functions: partials, and instances with `__call__`.

use super::Describer;
use super::callables::is_vague;
use crate::card::{Card, ParameterKind, Signature};
use crate::python::environment::Origin;
use crate::python::semantics::{Class, Definition, Site, Symbol, Text, Type, last_name};
use crate::python::syntax::Node;

/// How the docstrings begin that say only that a method is the call.
const BOILERPLATE: [&str; 2] = ["Call self as", "Runs the forward pass"];

impl<'a> Describer<'_, 'a> {
    /// The signatures of a variable that stands for a function. Empty for any other.
    pub(super) fn object_signatures(
        &self,
        symbol: &Symbol<'a>,
        value: Type<'a>,
        name: &str,
    ) -> Vec<Signature> {
        let of_call = || {
            (symbol.call.is_some() || self.is_function_in_source(symbol)).then_some(())?;
            let called = self.calling(symbol, value)?;
            let Definition::Function(site) = called.definition else { return None };
            Some(self.signatures(&called, &self.bound_function(&called, site), name))
        };
        let partial = match symbol.definition {
            Definition::Variable(site, _) => self.partial_signature(site, name),
            _ => None,
        };
        let signatures = partial.map(|only| vec![only]).or_else(of_call);
        signatures.filter(|all| !all.iter().all(is_vague)).unwrap_or_default()
    }

    /// A stub declares a function that has attributes, such as `shutil.rmtree`, as a variable.
    fn is_function_in_source(&self, variable: &Symbol<'a>) -> bool {
        let stub = variable.definition.site().filter(|it| it.file.is_stub && it.scope().is_none());
        let source =
            stub.and_then(|it| self.semantics.implementation(it, variable.definition.name()));
        matches!(source, Some(Definition::Function(_)))
    }

    /// Gives an object that is called the text of its `__call__`, or else of its class. What the
    /// user wrote about the variable stays before it; a library's text already is about the call.
    pub(super) fn add_text_of_call(&self, symbol: &Symbol<'a>, value: Type<'a>, card: &mut Card) {
        let semantics = self.semantics;
        let is_own = |site: Site<'a>| site.file.module.origin == Origin::Workspace;
        let has_room = card.docs.is_empty() || symbol.definition.site().is_some_and(is_own);
        let is_object = matches!(value, Type::Instance(_) | Type::This(_));
        let called = (has_room && is_object).then(|| self.calling(symbol, value)).flatten();
        let Some(method) = called.and_then(|called| called.definition.site()) else {
            return;
        };
        let class = self.class_of(value).and_then(Class::site);
        // What `partial` or `Callable` says of itself is nothing about this object.
        if class.is_some_and(|class| class.file.module.origin == Origin::StandardLibrary)
            && !card.docs.is_empty()
        {
            return;
        }
        let text_of =
            |site| semantics.docstring(site, None, &|| false).filter(|text| text.lender.is_none());
        let is_telling = |text: &Text<'a>| {
            !BOILERPLATE.iter().any(|start| text.value.trim_start().starts_with(start))
        };
        let text = text_of(method).filter(is_telling).or_else(|| text_of(class?));
        let own = std::mem::take(&mut card.docs.body);
        self.add_text(text, method.name(), card);
        card.docs.body.splice(..0, own);
    }

    /// The `__call__` or the class behind a variable that is called.
    pub(super) fn called_through(&self, variable: &Symbol<'a>) -> Option<Symbol<'a>> {
        let (file, usage) = variable.usage.filter(|_| variable.definition.is_variable())?;
        let mut values = self.semantics.as_for(variable).infer(file, usage).members();
        self.calling(variable, values.find(|value| value.is_informative())?)
    }

    fn calling(&self, variable: &Symbol<'a>, value: Type<'a>) -> Option<Symbol<'a>> {
        let semantics = self.semantics;
        let (definition, member) = match value {
            Type::ClassOf(instance) => {
                (Definition::Class(semantics.as_instance(*instance)?.class.site()?), None)
            }
            value => {
                let member = semantics.members(value, "__call__").into_iter().next()?;
                (semantics.best(member.definitions)?, Some(member))
            }
        };
        Some(Symbol { member, call: variable.call, ..semantics.symbol(definition) })
    }

    /// What `partial(function, …)` leaves to be filled.
    fn partial_signature(&self, site: Site<'a>, name: &str) -> Option<Signature> {
        let file = site.file;
        let call = site.assigned_value().filter(|call| last_name(file, call) == "partial")?;
        let Node::Call { arguments, .. } = &call.node else { return None };
        let (function, given) = arguments.split_first()?;
        let Type::Function(bound) = self.semantics.infer(file, &function.value) else {
            return None;
        };
        let mut signature = self.signature(bound, name);
        let mut positions = given.iter().filter(|argument| argument.name.is_none());
        signature.parameters.retain(|own| {
            let is_positional =
                matches!(own.kind, ParameterKind::PositionalOnly | ParameterKind::Ordinary);
            let mut keywords = given.iter().filter_map(|argument| argument.name);
            !(is_positional && positions.next().is_some()
                || keywords.any(|keyword| file.slice(keyword) == own.name))
        });
        Some(signature)
    }
}
