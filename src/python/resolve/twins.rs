//! What a definition stands for: the source behind a stub, and the target of an alias.

use super::{Definition, File, Resolver, Role, Site, Type};
use crate::python::environment::{Origin, Stub};
use crate::python::syntax::{Node, Parts};

/// How many stubs may stand for one another.
const MAX_HOPS: usize = 8;

impl<'a> Resolver<'a> {
    /// The source that a stub's definition stands for. None where that is compiled or not at hand.
    pub fn implementation(&self, stub: Site<'a>, name: &'a str) -> Option<Definition<'a>> {
        let (mut site, mut name) = (stub, name);
        for _ in 0..MAX_HOPS {
            let found = self.without_helper(|| self.step(|| self.source_twin(site, name)))??;
            let found = self.without_helper(|| self.aliased(found)).unwrap_or(found);
            match found.site()? {
                next if !next.file.is_stub => return Some(found),
                next if next == site => return None,
                next => (site, name) = (next, found.name()),
            }
        }
        None
    }

    /// The namesake of a function or class of a source file in the stub beside it.
    pub(super) fn declaration_in_stub(&self, source: Site<'a>) -> Option<Site<'a>> {
        let has_stub =
            !source.file.is_stub && matches!(source.file.module.stub, Some(Stub::File(_)));
        let (file, scope) = match has_stub.then(|| source.scope())? {
            Some(class) => {
                self.declaration_in_stub(class).map(|class| (class.file, Some(class.id)))?
            }
            None => (self.interface(source.file.module)?, None),
        };
        let mut namesakes = file.tree.mentions(scope, source.name()).map(|id| file.site(id));
        namesakes.find(|other| other.kind() == source.kind() && other.name() == source.name())
    }

    /// The function, class or module that a variable is just another name for.
    pub fn aliased(&self, variable: Definition<'a>) -> Option<Definition<'a>> {
        let (Definition::Variable(site, _) | Definition::Attribute(site, _)) = variable else {
            return None;
        };
        let value = site
            .assigned_value()
            .filter(|value| matches!(value.node, Node::Name | Node::Attribute { .. }))?;
        // A stub may make an alias of what has its own definition, and text, in the source.
        let twin = site.file.is_stub.then(|| self.source_twin(site, variable.name())).flatten();
        if let Some(own @ Definition::Function(function)) = twin
            && function.name() == variable.name()
            && function.tree().docstring(Some(function.id)).is_some()
        {
            return Some(own);
        }
        let target = match &value.node {
            Node::Attribute { value, name } => self.best(
                self.members(self.infer(site.file, value), site.file.slice(*name))
                    .first()?
                    .definitions,
            )?,
            _ => self.best(&self.lookup(site.file, value.span).definitions)?,
        };
        match target {
            Definition::Function(function)
                if self.role(function) == Role::Property && site.owner().is_none() =>
            {
                None
            }
            Definition::Missing(_) => None,
            _ if target.is_variable() => self.detour(|| self.aliased(target)),
            _ => Some(target),
        }
    }

    fn source_twin(&self, stub: Site<'a>, name: &'a str) -> Option<Definition<'a>> {
        let found = match stub.scope() {
            Some(class) => {
                let Definition::Class(class) = self.implementation(class, class.name())? else {
                    return None;
                };
                let this = Type::This(class);
                self.class_member(self.as_instance(this)?, 0, name, this)?.definitions
            }
            None => {
                let source = self.source(stub.file.module)?;
                let is_standard = source.module.origin == Origin::StandardLibrary;
                let found = self.top_level(source, name);
                // The standard library often writes in Python what it then replaces with C.
                let is_replaced = || {
                    found.len() > 1
                        && !found.iter().all(|twin| {
                            twin.site().is_some_and(|site| site.file == source)
                                && !twin.is_variable()
                        })
                };
                if is_standard && (is_replaced() || self.stars_compiled_twin(source)) {
                    return None;
                }
                found
            }
        };
        self.best(found)
    }

    /// Whether a module `m` holds `from _m import *`, where `_m` has no source.
    fn stars_compiled_twin(&self, source: File<'a>) -> bool {
        source.tree.mentions(None, "*").any(|id| match source.site(id).parts() {
            Parts::Imports { module: Some(from), .. } => {
                let from = source.slice(*from);
                from.strip_prefix('_') == Some(source.module.name())
                    && self.module(from).is_none_or(|twin| twin.source.is_none())
            }
            _ => false,
        })
    }
}
