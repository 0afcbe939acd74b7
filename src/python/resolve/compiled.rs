//! Objects that only the helper process can see: compiled, generated or lazily loaded.

use std::sync::Arc;

use super::files::ByAddress;
use super::{Class, Definition, Member, Module, Resolver, Site, Text, Type};
use crate::card::Provenance;
use crate::python::environment::{Origin, Stub};
use crate::python::runtime::{self, Object, ObjectKind, ObjectPath, Unanswered};

pub struct Compiled {
    /// The path that it was asked for by.
    pub path: ObjectPath,
    pub object: Arc<Object>,
}

/// Whether types may come from the helper. They may not at first, so that a hover waits for it
/// only when the files give no answer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum HelperUse {
    #[default]
    NotYet,
    /// Not yet, and the files have left a gap that it might fill.
    Wanted,
    Allowed,
    /// Not for the side question at hand.
    Barred,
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
    /// Asks the files, and asks again with the helper if they give nothing but leave a gap.
    pub fn files_first<T>(&self, question: impl Fn() -> Option<T>) -> Option<T> {
        let from_files = question();
        if from_files.is_some()
            || self.helper.get() != HelperUse::Wanted
            || !self.world.request.settings.runtime_helper
        {
            return from_files;
        }
        self.helper.set(HelperUse::Allowed);
        self.types.borrow_mut().clear();
        self.exports.borrow_mut().clear();
        self.renew_budget();
        question()
    }

    pub fn without_helper<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.helper.replace(HelperUse::Barred);
        let result = work();
        self.helper.set(before);
        result
    }

    /// As `without_helper`, but no text is asked for either.
    pub fn files_only<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.may_wait.replace(false);
        let result = self.without_helper(work);
        self.may_wait.set(before);
        result
    }

    /// Asks the helper for the members of a library's module, or of a class in it.
    pub fn ask_members(
        &self,
        module: Module<'a>,
        attributes: &str,
    ) -> Option<Arc<Vec<runtime::Member>>> {
        (self.may_wait.get() && module.origin != Origin::Workspace).then_some(())?;
        let path = ObjectPath { module: module.name.clone(), attributes: attributes.to_owned() };
        let (world, settings) = (self.world, &self.world.request.settings);
        let answer = (world.runtime).members(world.environment, settings, &path, self.deadline);
        self.evidence.borrow_mut().is_provisional |= answer == Err(Unanswered::NotYet);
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

    /// Whether a type may be worked out from the helper's answers now. If not, it is noted.
    pub(super) fn may_use_helper(&self) -> bool {
        if self.helper.get() == HelperUse::NotYet {
            self.helper.set(HelperUse::Wanted);
        }
        self.helper.get() == HelperUse::Allowed
    }

    pub(super) fn compiled_export(&self, module: Module<'a>, name: &str) -> Option<Definition<'a>> {
        let is_complete =
            module.origin == Origin::Workspace || matches!(module.stub, Some(Stub::Bundled(_)));
        (!is_complete && self.may_use_helper())
            .then(|| self.ask_helper(module, name))?
            .map(|object| self.locate(object))
    }

    pub(super) fn compiled_attribute(
        &self,
        holder: ByAddress<'a, Compiled>,
        name: &str,
    ) -> Option<Definition<'a>> {
        let attributes = format!("{}.{name}", holder.path.attributes);
        Some(Definition::Compiled(
            self.ask_path(ObjectPath { module: holder.path.module.clone(), attributes })?,
        ))
    }

    /// A member that the nearest library class of a receiver has at run time.
    pub(super) fn compiled_member(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        let (definition, owner) = match receiver {
            Type::Routine(holder) => (self.compiled_attribute(holder, name)?, None),
            _ => {
                let instance = self.as_instance(self.this(receiver))?;
                let is_installed = |site: Site<'a>| site.file.module.origin == Origin::Installed;
                let owner = self
                    .ancestors(instance)
                    .find(|ancestor| ancestor.class.site().is_some_and(is_installed))?;
                let class = owner.class.site().filter(|_| self.may_use_helper())?;
                let object = self.ask_helper(
                    class.file.module,
                    &format!("{}.{name}", class.qualify(class.name())),
                )?;
                (Definition::Compiled(object), Some(owner))
            }
        };
        Some(Member { definitions: self.keep_all([definition]), receiver, owner })
    }

    pub(super) fn compiled_type(&self, compiled: ByAddress<'a, Compiled>) -> Type<'a> {
        let object = &compiled.0.object;
        match object.kind {
            ObjectKind::Module => object
                .defined_as
                .as_ref()
                .and_then(|path| self.module(&path.module))
                .map_or(Type::Unknown, Type::Module),
            ObjectKind::Class => self.class_of(
                object
                    .defined_as
                    .as_ref()
                    .and_then(|path| self.written_class(path))
                    .map_or(Class::Compiled(compiled), Class::Source)
                    .instance(),
            ),
            ObjectKind::Routine => Type::Routine(compiled),
            ObjectKind::Property => self.compiled_returns(compiled),
            ObjectKind::Value => {
                let class = object.classes.first().and_then(|path| {
                    self.written_class(path)
                        .map(Class::Source)
                        .or_else(|| self.ask_path(path.clone()).map(Class::Compiled))
                });
                class.map_or(Type::Unknown, Class::instance)
            }
        }
    }

    /// The type of the value that a library's top-level variable has once it is imported.
    pub(super) fn type_at_run_time(&self, site: Site<'a>, name: &str) -> Type<'a> {
        let may_ask = site.file.module.origin == Origin::Installed
            && site.scope().is_none()
            && self.may_use_helper();
        may_ask
            .then(|| self.ask_helper(site.file.module, name))
            .flatten()
            .map_or(Type::Unknown, |value| self.compiled_type(value))
    }

    /// The class statement behind a class that the helper has named.
    pub(super) fn written_class(&self, path: &ObjectPath) -> Option<Site<'a>> {
        match self.written_definition(path)? {
            Definition::Class(site) => Some(site),
            _ => None,
        }
    }

    /// The statement that defines an object, where it has one: that gives types and a source link.
    fn locate(&self, compiled: ByAddress<'a, Compiled>) -> Definition<'a> {
        let written =
            compiled.object.defined_as.as_ref().and_then(|path| self.written_definition(path));
        written
            .filter(|written| !written.is_variable() && written.name() == compiled.name())
            .unwrap_or(Definition::Compiled(compiled))
    }

    fn written_definition(&self, path: &ObjectPath) -> Option<Definition<'a>> {
        let parts = self.keep_text(&path.attributes).split('.').filter(|part| !part.is_empty());
        let found = self
            .without_helper(|| self.by_path(Definition::Module(self.module(&path.module)?), parts));
        found.filter(|found| !matches!(found, Definition::Compiled(_) | Definition::Missing(_)))
    }

    fn ask_path(&self, path: ObjectPath) -> Option<ByAddress<'a, Compiled>> {
        let world = self.world;
        if !self.may_wait.get() {
            return None;
        }
        let answer = world.request.trace.step(
            "helper",
            || {
                world.runtime.object(
                    world.environment,
                    &world.request.settings,
                    &path,
                    self.deadline,
                )
            },
            |answer| {
                let outcome = answer.as_ref().map_or_else(Unanswered::to_string, |object| {
                    format!("{:?}", object.kind).to_lowercase()
                });
                format!("{} {}: {outcome}", path.module, path.attributes)
            },
        );
        self.evidence.borrow_mut().is_provisional |= answer == Err(Unanswered::NotYet);
        Some(ByAddress(self.arena.objects.alloc(Compiled { path, object: answer.ok()? })))
    }
}
