//! The types and members of objects that only the helper process can see.

use super::{Class, Compiled, Definition, Inference, Member, Site, Type};
use crate::python::environment::Origin;
use crate::python::names::ByAddress;
use crate::python::runtime::{ObjectKind, ObjectPath};
use crate::python::syntax::StatementKind;

impl<'a> Inference<'a> {
    /// A member that the nearest library class of a receiver has at run time. Another module may
    /// patch any class, but that is too rare to import a library for, unless one `insists`.
    pub(super) fn compiled_member(
        &self,
        receiver: Type<'a>,
        name: &'a str,
        insists: bool,
    ) -> Option<Member<'a>> {
        let (definition, owner) = match receiver {
            Type::Routine(holder) => (self.compiled_attribute(holder, name)?, None),
            _ => {
                let instance = self.as_instance(self.this(receiver))?;
                let is_installed = |site: Site<'a>| site.file.module.origin == Origin::Installed;
                let owner = self
                    .ancestors(instance)
                    .find(|ancestor| ancestor.class.site().is_some_and(is_installed))?;
                let class = owner.class.site().filter(|_| self.may_use_helper())?;
                (insists || self.may_gain_attributes(class)).then_some(())?;
                let object = self.ask_helper(
                    class.file.module,
                    &format!("{}.{name}", class.qualify(class.name())),
                )?;
                (Definition::Compiled(object), Some(owner))
            }
        };
        Some(Member { definitions: self.alloc_slice([definition]), receiver, owner })
    }

    /// Whether the files hint that a class has attributes at run time which no class body shows.
    pub(super) fn may_gain_attributes(&self, class: Site<'a>) -> bool {
        let mro = self.mro(Class::Source(class));
        let is_open = |class: Site<'a>| {
            let (tree, header) = (class.tree(), class.code());
            let is_made_by_code = class.opaque_decorators().next().is_some()
                || header.contains("metaclass") && !header.contains("ABCMeta")
                || !self.own_member(class, "__init_subclass__").is_empty()
                || tree.in_scope(Some(class.id)).any(|id| tree.kind(id) == StatementKind::For);
            let uses = tree.word_offsets(class.name(), 0..tree.text().len());
            let mut uses = uses.filter_map(|at| Some(class.file.site(tree.statement_at(at)?)));
            class.file.is_stub || is_made_by_code || uses.any(|site| may_patch(site, class.name()))
        };
        mro.has_unknown_base
            || mro.ancestors.iter().any(|ancestor| {
                ancestor
                    .class
                    .site()
                    .is_none_or(|own| own.file.module.origin == Origin::Installed && is_open(own))
            })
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
}

/// Whether a statement that mentions a class may give it an attribute: `Kiln.fire = …`,
/// `setattr(Kiln, …)`, or at the top of a module a call such as `add_methods(Kiln)`.
fn may_patch(site: Site<'_>, class: &str) -> bool {
    let (code, targets) = (site.code(), site.tree().targets_text(site.id));
    let is_run_on_import = site.scope().is_none()
        && match site.kind() {
            StatementKind::Simple => targets.is_empty() && code.ends_with(')'),
            kind => kind == StatementKind::For,
        };
    is_run_on_import
        || code.starts_with("setattr(")
        || targets.strip_prefix(class).is_some_and(|rest| rest.starts_with('.'))
}
