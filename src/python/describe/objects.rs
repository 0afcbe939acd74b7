//! Objects that are called like functions: partials, and instances with `__call__`.

use super::callables::is_vague;
use super::{Describer, Symbol};
use crate::card::{Card, ParameterKind, Signature};
use crate::python::environment::Origin;
use crate::python::resolve::{Class, Definition, Site, Type, last_name};
use crate::python::syntax::Node;

impl<'a> Describer<'_, 'a> {
    /// The signatures of a variable that stands for a function. Empty for any other.
    pub(super) fn object_signatures(
        &self,
        symbol: &Symbol<'a>,
        value: Type<'a>,
        name: &str,
    ) -> Vec<Signature> {
        let Definition::Variable(site, _) = symbol.definition else {
            return Vec::new();
        };
        // Of the user's own objects, the class tells more than the call.
        let is_offered = site.file.module.origin != Origin::Workspace && symbol.call.is_some();
        let of_call = || {
            let called = self.calling(symbol, value).filter(|_| is_offered)?;
            let Definition::Function(site) = called.definition else { return None };
            Some(self.signatures(&called, &self.bound_function(&called, site), name))
        };
        let signatures = self.partial_signature(site, name).map(|only| vec![only]).or_else(of_call);
        signatures.filter(|all| !all.iter().all(is_vague)).unwrap_or_default()
    }

    /// Gives a library's callable object the text of its `__call__`, or else of its class.
    pub(super) fn add_text_of_call(&self, symbol: &Symbol<'a>, value: Type<'a>, card: &mut Card) {
        let resolver = self.resolver;
        let is_library = |site: Site<'a>| site.file.module.origin != Origin::Workspace;
        let is_offered =
            symbol.definition.site().is_some_and(is_library) && matches!(value, Type::Instance(_));
        let called = is_offered.then(|| self.calling(symbol, value)).flatten();
        let Some(method) = called.and_then(|called| called.definition.site()) else {
            return;
        };
        let mut sites = [method].into_iter().chain(self.class_of(value).and_then(Class::site));
        let text = sites.find_map(|site| {
            resolver.docstring(site, None, &|| false).filter(|text| text.lender.is_none())
        });
        self.add_text(
            text.filter(|text| !text.value.starts_with("Call self as")),
            method.name(),
            card,
        );
    }

    /// The `__call__` or the class behind a variable that is called.
    pub(super) fn called_through(&self, variable: &Symbol<'a>) -> Option<Symbol<'a>> {
        let (file, usage) = variable.usage.filter(|_| variable.definition.is_variable())?;
        let mut values = self.resolver.infer(file, usage).members();
        self.calling(variable, values.find(|value| value.is_informative())?)
    }

    fn calling(&self, variable: &Symbol<'a>, value: Type<'a>) -> Option<Symbol<'a>> {
        let resolver = self.resolver;
        let (definition, member) = match value {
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

    /// What `partial(function, …)` leaves to be filled.
    fn partial_signature(&self, site: Site<'a>, name: &str) -> Option<Signature> {
        let file = site.file;
        let call = site.assigned_value().filter(|call| last_name(file, call) == "partial")?;
        let Node::Call { arguments, .. } = &call.node else { return None };
        let (function, given) = arguments.split_first()?;
        let Type::Function(bound) = self.resolver.infer(file, &function.value) else {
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
