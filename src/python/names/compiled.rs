//! Objects that only the helper process can see: compiled, generated or lazily loaded.

use std::sync::Arc;

use super::{ByAddress, Definition, HelperUse, Module, Resolver, Text};
use crate::card::Provenance;
use crate::python::environment::{Origin, Stub};
use crate::python::runtime::{self, Object, ObjectPath, Unanswered};

pub struct Compiled {
    /// The path that it was asked for by.
    pub path: ObjectPath,
    pub object: Arc<Object>,
}

impl Compiled {
    pub fn name(&self) -> &str {
        let path =
            if self.path.attributes.is_empty() { &self.path.module } else { &self.path.attributes };
        path.rsplit('.').next().unwrap_or(path)
    }

    pub fn text(&self) -> Option<Text<'_>> {
        Some(Text {
            value: self.object.doc.as_deref()?,
            provenance: Provenance::Runtime,
            file: None,
            lender: None,
        })
    }

    pub fn full_name(&self) -> String {
        format!("{}.{}", self.path.module, self.path.attributes).trim_end_matches('.').to_owned()
    }
}

impl<'a> Resolver<'a> {
    /// Asks the helper for the members of a library's module, or of a class in it.
    pub fn ask_members(
        &self,
        module: Module<'a>,
        attributes: &str,
    ) -> Option<Arc<Vec<runtime::Member>>> {
        (self.may_wait() && module.origin != Origin::Workspace).then_some(())?;
        let path = ObjectPath { module: module.name.clone(), attributes: attributes.to_owned() };
        let (world, settings) = (self.world, &self.world.request.settings);
        let answer = (world.runtime).members(world.environment, settings, &path, world.deadline);
        if answer == Err(Unanswered::NotYet) {
            world.recorder.mark_provisional();
        }
        answer.ok()
    }

    /// Asks the helper about an attribute path in a library module.
    pub fn ask_helper(
        &self,
        module: Module<'a>,
        attributes: &str,
    ) -> Option<ByAddress<'a, Compiled>> {
        let path = ObjectPath { module: module.name.clone(), attributes: attributes.to_owned() };
        self.ask_path(Some(path).filter(|_| module.origin != Origin::Workspace)?)
    }

    /// Whether the helper may be asked anything at all, a docstring included.
    pub fn may_wait(&self) -> bool {
        self.policy.helper != HelperUse::Never
    }

    /// Whether a name or a type may come from the helper. Call this only where the files have none.
    pub fn may_use_helper(&self) -> bool {
        self.storage.has_gap.set(true);
        self.policy.helper == HelperUse::ForTypes
    }

    /// Whether a second try with the helper could give anything new.
    pub fn has_gap(&self) -> bool {
        self.storage.has_gap.get()
    }

    /// Why the helper left a question open since this was last called, if it did.
    pub fn take_unanswered(&self) -> Option<Unanswered> {
        self.storage.unanswered.take()
    }

    pub fn compiled_export(&self, module: Module<'a>, name: &str) -> Option<Definition<'a>> {
        let is_complete =
            module.origin == Origin::Workspace || matches!(module.stub, Some(Stub::Bundled(_)));
        (!is_complete && self.may_use_helper())
            .then(|| self.ask_helper(module, name))?
            .map(|object| self.locate(object))
    }

    pub fn compiled_attribute(
        &self,
        holder: ByAddress<'a, Compiled>,
        name: &str,
    ) -> Option<Definition<'a>> {
        let attributes = format!("{}.{name}", holder.path.attributes);
        Some(Definition::Compiled(
            self.ask_path(ObjectPath { module: holder.path.module.clone(), attributes })?,
        ))
    }

    /// The statement that defines an object, where it has one: that gives types and a source link.
    fn locate(&self, compiled: ByAddress<'a, Compiled>) -> Definition<'a> {
        let written =
            compiled.object.defined_as.as_ref().and_then(|path| self.written_definition(path));
        written
            .filter(|written| !written.is_variable() && written.name() == compiled.name())
            .unwrap_or(Definition::Compiled(compiled))
    }

    /// The statement behind an object's `__module__` and `__qualname__`.
    pub fn written_definition(&self, path: &ObjectPath) -> Option<Definition<'a>> {
        let files = self.with_policy(self.policy.limited_to(HelperUse::ForText));
        let mut parts = self.alloc_str(&path.attributes).split('.').filter(|part| !part.is_empty());
        let start = Definition::Module(self.module(&path.module)?);
        let found = parts.try_fold(start, |holder, part| {
            files.best(&match holder {
                Definition::Module(module) => files.export(module, part),
                Definition::Class(class) => {
                    files.reaching(class.file, Some(class.id), part, None).definitions
                }
                _ => Vec::new(),
            })
        });
        found.filter(|found| !matches!(found, Definition::Missing(_)))
    }

    pub fn ask_path(&self, path: ObjectPath) -> Option<ByAddress<'a, Compiled>> {
        let world = self.world;
        if !self.may_wait() {
            return None;
        }
        let answer = world.request.trace.step(
            "helper",
            || {
                world.runtime.object(
                    world.environment,
                    &world.request.settings,
                    &path,
                    world.deadline,
                )
            },
            |answer| {
                let outcome = answer.as_ref().map_or_else(Unanswered::to_string, |object| {
                    format!("{:?}", object.kind).to_lowercase()
                });
                format!("{} {}: {outcome}", path.module, path.attributes)
            },
        );
        if answer == Err(Unanswered::NotYet) {
            world.recorder.mark_provisional();
        }
        if let Err(reason @ (Unanswered::NotYet | Unanswered::Never(_))) = &answer {
            self.storage.unanswered.replace(Some(reason.clone()));
        }
        Some(ByAddress(self.shared.arena.objects.alloc(Compiled { path, object: answer.ok()? })))
    }
}
