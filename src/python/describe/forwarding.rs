//! Parameters that a function only passes on, as `requests.get(url, **kwargs)` does.

use super::symbol::read;
use super::{Describer, Symbol};
use crate::card::{Card, Entry, ParameterKind};
use crate::python::resolve::{Class, Definition, Instance, Site};
use crate::python::syntax::StatementKind;

/// Through how many functions a keyword is followed.
const MAX_HOPS: usize = 4;
/// A function of more statements is more than a wrapper.
const MAX_WRAPPER_LENGTH: usize = 4;

impl<'a> Describer<'_, 'a> {
    /// The parameter `name` of whatever a callable passes its `**kwargs`, or `name`, on to.
    pub(super) fn forwarded_entry(&self, callable: Definition<'a>, name: &str) -> Option<Entry> {
        self.follow_keyword(callable, name, MAX_HOPS)
    }

    /// Adds to a thin wrapper's card the keywords that its `**kwargs` may hold.
    pub(super) fn add_forwarded_parameters(&self, wrapper: Definition<'a>, card: &mut Card) {
        let takes_more = card
            .signatures
            .first()
            .and_then(|own| own.parameters.last())
            .is_some_and(|last| last.kind == ParameterKind::Keywords);
        let function = takes_more.then(|| self.function_behind(wrapper)).flatten();
        let is_thin = |function: &Site<'a>| {
            function.tree().descendants(Some(function.id)).nth(MAX_WRAPPER_LENGTH).is_none()
        };
        let Some(function) = function.filter(|function| {
            is_thin(function) && card.docs.parameters.len() <= function.parameters().len()
        }) else {
            return;
        };
        let Some((call, callee)) =
            unpacked_rest(function).and_then(|passing| self.callees(function, &passing).next())
        else {
            return;
        };
        let Definition::Function(site) = callee.definition else {
            return;
        };
        let Some(text) = self.resolver.docstring(site, None, &|| false) else {
            return;
        };
        let mut entries = self.resolver.read_docstring(text, site.name()).docs.parameters;
        // The wrapper itself fills the leading parameters, and those that it names.
        let filled = call.split(',').take_while(|argument| !argument.contains(['=', '*'])).count();
        let is_free = |name: &str| {
            !call.contains(&format!("{name}="))
                && !card.docs.parameters.iter().any(|own| own.describes(name))
        };
        entries.drain(..filled.min(entries.len()));
        entries.retain(|entry| !entry.name.starts_with('*') && entry.names().all(is_free));
        card.docs.parameters.extend(entries);
    }

    fn follow_keyword(&self, callable: Definition<'a>, name: &str, hops: usize) -> Option<Entry> {
        let function = self.function_behind(callable).filter(|_| hops > 0)?;
        let is_own = function.parameters().iter().any(|own| function.file.slice(own.name) == name);
        let passing = if is_own { format!("{name}={name}") } else { unpacked_rest(function)? };
        self.callees(function, &passing).find_map(|(_, callee)| {
            let callee = self.documenting(callee);
            let card = self.written_card(&callee);
            let parameter =
                card.signatures.iter().flat_map(|own| &own.parameters).find(|own| own.name == name);
            let described =
                card.docs.parameters.iter().find(|entry| entry.describes(name)).cloned();
            let undescribed =
                || parameter.map(|_| Entry { name: name.to_owned(), ..Entry::default() });
            let mut entry = described
                .or_else(|| self.follow_keyword(callee.definition, name, hops - 1))
                .or_else(undescribed)?;
            entry.type_text = entry.type_text.or_else(|| parameter?.annotation.clone());
            entry.default = entry.default.or_else(|| parameter?.default.clone());
            Some(entry)
        })
    }

    /// What has a callee's parameters: for `__init__` its class, for a variable what it holds.
    fn documenting(&self, callee: Symbol<'a>) -> Symbol<'a> {
        let class = match callee.definition {
            Definition::Function(site) if site.name() == "__init__" => site.owner(),
            _ => None,
        };
        let class = class.map(|class| Symbol::of(self.resolver, Definition::Class(class)));
        class
            .or_else(|| self.resolver.without_helper(|| self.called_through(&callee)))
            .unwrap_or(callee)
    }

    /// The calls in a function that have the argument `passing`: their text and their callee.
    fn callees(
        &self,
        function: Site<'a>,
        passing: &str,
    ) -> impl Iterator<Item = (&'a str, Symbol<'a>)> {
        let (file, tree) = (function.file, function.tree());
        let statements = tree.descendants(Some(function.id)).map(move |id| file.site(id));
        statements.filter(|site| site.kind() != StatementKind::Def).filter_map(move |site| {
            let call = tree
                .cursor(site.statement().span.start() + site.code().find(passing)?)?
                .call(true)?;
            Some((
                file.slice(call.whole),
                self.resolver.without_helper(|| read(self.resolver, file, call.callee))?,
            ))
        })
    }

    /// The source of the function or constructor that a call of a definition runs.
    fn function_behind(&self, callable: Definition<'a>) -> Option<Site<'a>> {
        self.implementation_of(match callable {
            Definition::Function(site) => site,
            Definition::Class(site) => {
                self.resolver
                    .constructor(Instance { class: Class::Source(site), arguments: &[] })?
                    .site
            }
            _ => return None,
        })
    }
}

/// How a function passes its own `**kwargs` on.
fn unpacked_rest(function: Site<'_>) -> Option<String> {
    let rest = function.parameters().last().filter(|last| last.kind == ParameterKind::Keywords)?;
    Some(format!("**{}", function.file.slice(rest.name)))
}
