//! Maps a stub's definition to its source and back, and an alias to its target.

use super::{Definition, File, Inference, Role, Site, Type};
use crate::limits::Limit;
use crate::python::environment::{Origin, Stub};
use crate::python::syntax::{Node, Parts};

const MAX_HOPS: Limit = Limit::new(8, "stubs followed in a row to find a source");

impl<'a> Inference<'a> {
    /// The source that a stub's definition stands for. None where that is compiled or not at hand.
    pub fn implementation(&self, stub: Site<'a>, name: &'a str) -> Option<Definition<'a>> {
        let files = self.without_helper();
        let (mut site, mut name) = (stub, name);
        for _ in MAX_HOPS.take(0..) {
            let found = self.step(|| files.source_definition(site, name))??;
            let found = files.aliased(found).unwrap_or(found);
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
        let in_source =
            site.file.is_stub.then(|| self.source_definition(site, variable.name())).flatten();
        if let Some(own @ Definition::Function(function)) = in_source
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
            _ if target.is_variable() => self.with_hop_limit(|| self.aliased(target)),
            _ => Some(target),
        }
    }

    fn source_definition(&self, stub: Site<'a>, name: &'a str) -> Option<Definition<'a>> {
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
                        && !found.iter().all(|other| {
                            other.site().is_some_and(|site| site.file == source)
                                && !other.is_variable()
                        })
                };
                if is_standard && (is_replaced() || self.star_imports_accelerator(source)) {
                    return None;
                }
                found
            }
        };
        self.best(found)
    }

    /// Whether a module `m` holds `from _m import *`, where `_m` has no source.
    fn star_imports_accelerator(&self, source: File<'a>) -> bool {
        source.tree.mentions(None, "*").any(|id| match source.site(id).parts() {
            Parts::Imports { module: Some(from), .. } => {
                let from = source.slice(*from);
                from.strip_prefix('_') == Some(source.module.name())
                    && self.module(from).is_none_or(|other| other.source.is_none())
            }
            _ => false,
        })
    }
}
