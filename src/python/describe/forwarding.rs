//! Parameters that a function only passes on, as `requests.get(url, **kwargs)` does.

use super::Describer;
use crate::card::render::prose_about;
use crate::card::{Card, Entry, ParameterKind};
use crate::limits::Limit;
use crate::python::semantics::{Class, Definition, Instance, Site, Symbol};
use crate::python::syntax::StatementKind;

const MAX_HOPS: Limit = Limit::new(6, "functions that pass one keyword on");
/// A function of more statements is more than a wrapper.
const MAX_WRAPPER_LENGTH: usize = 4;

impl<'a> Describer<'_, 'a> {
    /// The parameter `name` of whatever a callable passes its `**kwargs`, or `name`, on to.
    pub(super) fn forwarded_entry(&self, callable: Definition<'a>, name: &str) -> Option<Entry> {
        self.follow_keyword(callable, name, 1)
    }

    /// Adds to a thin wrapper's card the keywords that its `**kwargs` may hold.
    pub fn add_forwarded_parameters(&self, wrapper: Definition<'a>, card: &mut Card) {
        let takes_more = card
            .signatures
            .first()
            .and_then(|own| own.parameters.last())
            .is_some_and(|last| last.kind == ParameterKind::Keywords);
        let function = takes_more.then(|| self.function_behind(wrapper)).flatten();
        if let (Definition::Class(_), Some(constructor)) = (wrapper, function) {
            self.add_inherited_parameters(constructor, card, 1);
        }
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
        let Some(text) = self.semantics.docstring(site, None, &|| false) else {
            return;
        };
        let entries = self.semantics.read_docstring(text, site.name()).docs.parameters;
        add_unfilled(entries, call, card);
    }

    /// Adds the keywords that a constructor passes on with `super().__init__(**rest)`.
    fn add_inherited_parameters(&self, constructor: Site<'a>, card: &mut Card, hops: usize) {
        let Some(passing) = unpacked_rest(constructor).filter(|_| !MAX_HOPS.is_exceeded_by(hops))
        else {
            return;
        };
        let parent = self.callees(constructor, &passing).find_map(|(call, callee)| {
            match callee.definition {
                Definition::Function(site) if site.name() == "__init__" => {
                    Some((call, site, callee))
                }
                _ => None,
            }
        });
        let Some((call, site, callee)) = parent else {
            return;
        };
        let parent = self.semantics.files_only().adopt(self.documenting(callee));
        let described = self.written_card(&parent).docs.parameters;
        let by_name =
            site.parameters().iter().skip(1).filter(|own| {
                matches!(own.kind, ParameterKind::Ordinary | ParameterKind::KeywordOnly)
            });
        let entry = |name: &str| {
            let own = described.iter().find(|entry| entry.name == name).cloned();
            own.unwrap_or_else(|| Entry { name: name.to_owned(), ..Entry::default() })
        };
        add_unfilled(by_name.map(|own| entry(site.file.slice(own.name))).collect(), call, card);
        if let Some(source) = self.implementation_of(site) {
            self.add_inherited_parameters(source, card, hops + 1);
        }
    }

    fn follow_keyword(&self, callable: Definition<'a>, name: &str, hops: usize) -> Option<Entry> {
        let function = self.function_behind(callable).filter(|_| !MAX_HOPS.is_exceeded_by(hops))?;
        let is_own = function.parameters().iter().any(|own| function.file.slice(own.name) == name);
        let passing = if is_own { format!("{name}={name}") } else { unpacked_rest(function)? };
        self.callees(function, &passing).find_map(|(_, callee)| {
            let callee = self.documenting(callee);
            let card = self.written_card(&callee);
            let parameter =
                card.signatures.iter().flat_map(|own| &own.parameters).find(|own| own.name == name);
            let undescribed =
                || parameter.map(|_| Entry { name: name.to_owned(), ..Entry::default() });
            let mut entry = described_parameter(&card, name)
                .or_else(|| self.follow_keyword(callee.definition, name, hops + 1))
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
        let class = class.map(|class| self.semantics.symbol(Definition::Class(class)));
        class.or_else(|| self.without_helper().called_through(&callee)).unwrap_or(callee)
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
                self.semantics.without_helper().symbol_at(file, call.callee, None)?,
            ))
        })
    }

    /// The source of the function or constructor that a call of a definition runs.
    fn function_behind(&self, callable: Definition<'a>) -> Option<Site<'a>> {
        self.implementation_of(match callable {
            Definition::Function(site) => site,
            Definition::Class(site) => {
                self.semantics
                    .constructor(Instance { class: Class::Source(site), arguments: &[] })?
                    .site
            }
            _ => return None,
        })
    }
}

/// A card's entry for a parameter, or what its prose says of one that the signature has.
pub(super) fn described_parameter(card: &Card, name: &str) -> Option<Entry> {
    let listed = card.docs.parameters.iter().find(|entry| entry.describes(name));
    listed.cloned().or_else(|| {
        card.signatures.iter().flat_map(|own| &own.parameters).find(|own| own.name == name)?;
        let description = prose_about(card, name)?;
        Some(Entry { name: name.to_owned(), description, ..Entry::default() })
    })
}

/// Adds a callee's entries, but for those that `call` itself fills or the card has already.
fn add_unfilled(mut entries: Vec<Entry>, call: &str, card: &mut Card) {
    let filled = call.split(',').take_while(|argument| !argument.contains(['=', '*'])).count();
    let is_free = |name: &str| {
        let mut declared = card.signatures.iter().flat_map(|own| &own.parameters);
        !call.contains(&format!("{name}="))
            && !card.docs.parameters.iter().any(|own| own.describes(name))
            && !declared.any(|own| own.name == name)
    };
    entries.drain(..filled.min(entries.len()));
    entries.retain(|entry| !entry.name.starts_with(['*', '_']) && entry.names().all(is_free));
    card.docs.parameters.extend(entries);
}

/// How a function passes its own `**kwargs` on.
fn unpacked_rest(function: Site<'_>) -> Option<String> {
    let rest = function.parameters().last().filter(|last| last.kind == ParameterKind::Keywords)?;
    Some(format!("**{}", function.file.slice(rest.name)))
}
