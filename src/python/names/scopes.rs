//! Looks a plain name up, from the scope that it stands in outward to the builtins.

use super::flow::has_target;
use super::{Definition, File, Resolver, Site};
use crate::python::syntax::{BinderKind, Span, StatementId, StatementKind};

/// What a name refers to at one place.
#[derive(Default)]
pub struct Lookup<'a> {
    /// In source order.
    pub definitions: Vec<Definition<'a>>,
    /// The last statement before the use that binds the name in the use's own scope.
    pub latest: Option<StatementId>,
}

impl<'a> Resolver<'a> {
    /// The name that stands at `span`, read as a value.
    pub fn lookup(&self, file: File<'a>, span: Span) -> Lookup<'a> {
        self.lookup_at(file, span.start(), file.slice(span), false)
    }

    /// With `as_type`, what can be no type does not hide an outer name, as a method `list` would.
    pub fn lookup_at(
        &self,
        file: File<'a>,
        offset: usize,
        name: &'a str,
        as_type: bool,
    ) -> Lookup<'a> {
        let only = |definition| Lookup { definitions: vec![definition], latest: None };
        let Some(site) = file.tree.statement_before(offset).map(|id| file.site(id)) else {
            return Lookup { definitions: self.global(file, name), latest: None };
        };
        let bound = if as_type { None } else { bound_in_statement(site, offset, name) };
        if let Some(definition) = bound.or_else(|| type_parameter(site, name)) {
            return Lookup { latest: Some(site.id), ..only(definition) };
        }

        // The statement of each scope from which the name is seen.
        let mut from = site;
        while let Some(scope) = from.scope() {
            let is_visible = scope.kind() == StatementKind::Def || from == site;
            let mut found = if is_visible {
                self.local(scope, name, from, from == site)
            } else {
                Lookup::default()
            };
            if as_type && scope.kind() == StatementKind::Class {
                found
                    .definitions
                    .retain(|definition| !matches!(definition, Definition::Function(_)));
            }
            if !found.definitions.is_empty() {
                return found;
            }
            if let Some(definition) = type_parameter(scope, name) {
                return only(definition);
            }
            from = scope;
        }

        if let Some(definitions) = self.hosted_global(file, offset, name) {
            return Lookup { definitions, latest: None };
        }
        let is_deferred = file.is_stub
            || file.tree.ancestors(site.id).any(|id| file.tree.kind(id) == StatementKind::Def);
        if !is_deferred {
            let reaching = self.reaching(file, None, name, Some(from.id));
            if !reaching.definitions.is_empty() {
                return Lookup { definitions: reaching.definitions, latest: reaching.latest };
            }
            // A binding further down does not hide a builtin yet.
            if let builtin @ [_, ..] = self.builtin(name).as_slice() {
                return Lookup { definitions: builtin.to_vec(), latest: None };
            }
        }
        Lookup { definitions: self.global(file, name), latest: None }
    }

    /// A name as the functions of a file see it.
    pub fn global(&self, file: File<'a>, name: &'a str) -> Vec<Definition<'a>> {
        match self.top_level(file, name) {
            [] => Some(self.builtin(name))
                .filter(|found| !found.is_empty())
                .unwrap_or_else(|| self.implicit_global(file, name)),
            found => found.to_vec(),
        }
    }

    pub fn builtin(&self, name: &'a str) -> Vec<Definition<'a>> {
        let builtins = self.module("builtins").and_then(|module| self.interface(module));
        let is_private = name.starts_with('_') && !name.ends_with("__");
        let Some(file) = builtins.filter(|_| !is_private) else {
            return Vec::new();
        };
        // The stub's own imports are no builtins.
        let is_import =
            |id| matches!(file.tree.kind(id), StatementKind::Import | StatementKind::From);
        match file.tree.mentions(None, name).all(is_import) {
            true => Vec::new(),
            false => self.top_level(file, name).to_vec(),
        }
    }

    fn local(
        &self,
        scope: Site<'a>,
        name: &'a str,
        from: Site<'a>,
        is_own_scope: bool,
    ) -> Lookup<'a> {
        let (file, tree) = (scope.file, scope.tree());
        let before = self.reaching(file, Some(scope.id), name, Some(from.id));
        let mut definitions = before.definitions;
        if !before.is_certain {
            let index =
                scope.parameters().iter().position(|parameter| file.slice(parameter.name) == name);
            definitions.splice(0..0, index.map(|index| Definition::Parameter(scope, index)));
        }
        let is_shared =
            || tree.mentions(Some(scope.id), name).any(|id| tree.kind(id) == StatementKind::Global);
        let in_loop = || {
            tree.ancestors(from.id)
                .any(|id| matches!(tree.kind(id), StatementKind::For | StatementKind::While))
        };
        let sees_later = match scope.kind() {
            StatementKind::Def if definitions.is_empty() => !is_shared(),
            StatementKind::Def => {
                !is_own_scope && !before.is_certain || in_loop() && self.are_all_none(&definitions)
            }
            _ => false,
        };
        if sees_later {
            let later = self.reaching(file, Some(scope.id), name, None).definitions;
            definitions.extend(later.into_iter().filter(|later| {
                later.site().is_none_or(|site| site.file != file || site.id >= from.id)
            }));
        }
        Lookup { definitions, latest: before.latest.filter(|_| is_own_scope) }
    }

    /// Whether the variables only hold a place until a later assignment.
    pub fn are_all_none(&self, definitions: &[Definition<'a>]) -> bool {
        definitions.iter().all(|definition| match definition {
            Definition::Variable(site, _) => {
                site.annotation().is_none()
                    && site.code().ends_with("None")
                    && site.assigned_value().is_some()
            }
            _ => false,
        })
    }

    /// The assignments to a module's variable that its functions make after `global name`.
    pub fn assigned_through_global(&self, file: File<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let tree = file.0.tree;
        let declarations =
            tree.descendants(None).filter(|&id| tree.kind(id) == StatementKind::Global);
        let declares = |&id: &StatementId| {
            let mut words = file.site(id).code().split([' ', ',']);
            words.next() == Some("global") && words.any(|word| word == name)
        };
        let scopes = declarations.filter(declares).filter_map(|id| tree.scope_of(id));
        scopes.flat_map(|scope| self.reaching(file, Some(scope), name, None).definitions).collect()
    }
}

/// The comprehension target, lambda parameter or earlier `:=` that a name at `offset` means.
fn bound_in_statement<'a>(site: Site<'a>, offset: usize, name: &'a str) -> Option<Definition<'a>> {
    let file = site.file;
    let binders = site.tree().binders(site.id).iter().enumerate();
    let binding =
        binders.filter(|(_, binder)| binder.reach.contains(offset)).filter(|(_, binder)| {
            match &binder.kind {
                BinderKind::Loop { target, iterable, .. } => {
                    !iterable.span.contains(offset)
                        && has_target(file, file.expression(target), name)
                }
                BinderKind::Lambda(parameters) => parameters.iter().any(|parameter| {
                    file.slice(parameter.name) == name
                        && !parameter
                            .default
                            .as_ref()
                            .is_some_and(|default| default.span.contains(offset))
                }),
                BinderKind::Walrus { name: own, value } => {
                    file.slice(*own) == name && !value.span.contains(offset)
                }
            }
        });
    let (index, _) = binding.min_by_key(|(_, binder)| binder.reach.len())?;
    Some(Definition::Bound(site, index, name))
}

fn type_parameter<'a>(site: Site<'a>, name: &str) -> Option<Definition<'a>> {
    let may_have_any = match site.kind() {
        StatementKind::TypeAlias => true,
        kind => {
            kind.opens_scope()
                && site.tree().text().as_bytes().get(site.tree().name_span(site.id).end())
                    == Some(&b'[')
        }
    };
    let parameters = if may_have_any { site.parts().type_parameters() } else { &[] };
    let index = parameters.iter().position(|parameter| site.file.slice(parameter.name) == name)?;
    Some(Definition::TypeParameter(site, index))
}
