//! Attributes that no class body shows: those that a metaclass or other code sets, and those that
//! `__getattr__` passes on.

use super::{Class, Definition, File, Generated, Inference, Instance, Member, Site, Type};
use crate::limits::Limit;
use crate::python::environment::Origin;
use crate::python::syntax::{Expr, Node, Parts, StatementKind};

const MAX_ASSIGNMENTS: Limit = Limit::new(30, "assignments to an attribute from outside its class");

impl<'a> Inference<'a> {
    /// The member of the object to which `__getattr__` hands a name, as in
    /// `return getattr(self.wrapped, name)`.
    pub(super) fn delegated_members(&self, receiver: Type<'a>, name: &'a str) -> Vec<Member<'a>> {
        if name.starts_with("__") || !matches!(receiver, Type::Instance(_) | Type::This(_)) {
            return Vec::new();
        }
        let getter = self.written_members(receiver, "__getattr__").pop();
        let getter = getter.and_then(|getter| getter.definitions.last()?.site());
        let Some(getter) = getter.filter(|getter| !getter.file.is_stub) else {
            return Vec::new();
        };
        let delegates = delegates_of(getter).map(|own| self.infer(getter.file, own));
        let mut delegates =
            delegates.flat_map(Type::members).filter(|own| !matches!(own, Type::This(_)));
        let found = |delegate| Some(self.members(delegate, name)).filter(|own| !own.is_empty());
        self.with_hop_limit(|| delegates.find_map(found)).unwrap_or_default()
    }

    /// An attribute that the user's code gives an object from outside its class, as in
    /// `app.state.pool = …`. `file` is where it is read.
    pub fn assigned_from_outside(
        &self,
        file: File<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        let class_of = |value: Type<'a>| match value {
            Type::Instance(own) => Some(own.class).filter(|class| !class.is("builtins", "object")),
            _ => None,
        };
        let is_users = file.module.origin == Origin::Workspace && !name.starts_with("__");
        let class = receiver.members().find_map(class_of).filter(|_| is_users)?;
        self.written_members(receiver, name).is_empty().then_some(())?;
        let is_kin = |other: Class<'a>| {
            let derives =
                |class, base| self.as_ancestor(Instance { class, arguments: &[] }, base).is_some();
            derives(class, other) || derives(other, class)
        };
        let assignment = format!(".{name} =");
        let sites = self
            .files_using(name, file)
            .flat_map(|file| file.0.tree.statements_with(&assignment).map(move |id| file.site(id)));
        let mut assigned = MAX_ASSIGNMENTS.take(sites).filter_map(|site| {
            let Parts::Assignment { targets, .. } = site.parts() else {
                return None;
            };
            let target = site.file.expression(targets.first()?);
            let Node::Attribute { value: holder, name: own } = &target.node else {
                return None;
            };
            let is_own = site.file.slice(*own) == name
                && self
                    .without_helper()
                    .infer(site.file, holder)
                    .members()
                    .filter_map(class_of)
                    .any(is_kin);
            let value = is_own.then(|| self.variable_type(site, site.file.slice(target.span)))?;
            Some((site, self.widen(value)))
        });
        let (site, value) = self.with_hop_limit(|| {
            let first = assigned.next()?;
            Some(
                Some(first)
                    .into_iter()
                    .chain(assigned)
                    .find(|own| own.1.is_informative())
                    .unwrap_or(first),
            )
        })?;
        let place = site.scope().map_or(site.file.module.name(), Site::name);
        let text = self.alloc_str(&format!("Assigned in ``{place}``."));
        let generated = Generated::new(class.instance(), name, value);
        Some(self.generated_member(Generated { text, origin: Some(site), ..generated }))
    }

    /// An attribute that the metaclass assigns to each class that it makes.
    pub(super) fn metaclass_member(
        &self,
        instance: Instance<'a>,
        name: &'a str,
        receiver: Type<'a>,
    ) -> Option<Member<'a>> {
        let declares = |own: &Instance<'a>| {
            own.class
                .site()
                .is_some_and(|site| !site.file.is_stub && site.code().contains("metaclass"))
        };
        let mut ancestors = self.mro(instance.class).ancestors.iter();
        let owner = *ancestors.find(|own| !name.starts_with("__") && declares(own))?;
        let metaclass = self.as_instance(self.metaclass(owner.class))?;
        let makers = self.mro(metaclass.class).ancestors.iter().map(|own| own.class);
        let assignment = makers.filter_map(Class::site).find_map(|maker| {
            let mentions = maker.tree().attribute_mentions(maker.id, name);
            mentions.map(|id| maker.file.site(id)).find(|site| assigns_to_new_class(*site, name))
        })?;
        let definitions = self.alloc_slice([Definition::Attribute(assignment, name)]);
        Some(Member { definitions, receiver, owner: Some(self.seen_from(instance, owner)) })
    }
}

/// Each `value` of a `getattr(value, name)` that a `__getattr__` returns or assigns.
fn delegates_of(getter: Site<'_>) -> impl Iterator<Item = &Expr> {
    let file = getter.file;
    let name = getter.parameters().get(1).map(|own| file.slice(own.name));
    let statements = getter.tree().in_scope(Some(getter.id)).map(move |id| file.site(id));
    let statements = statements.filter(|site| site.code().contains("getattr("));
    statements.flat_map(|site| site.parts().values()).filter_map(move |part| {
        let Node::Call { callee, arguments } = &file.expression(part).node else {
            return None;
        };
        let is_delegation = file.slice(callee.span) == "getattr"
            && Some(file.slice(arguments.get(1)?.value.span)) == name;
        is_delegation.then(|| &arguments[0].value)
    })
}

/// Whether a statement sets `name` on the class that `__new__` returns, or that `__init__` gets.
fn assigns_to_new_class(site: Site<'_>, name: &str) -> bool {
    let (Some(method), Parts::Assignment { targets, .. }) = (site.scope(), site.parts()) else {
        return false;
    };
    let (file, tree) = (site.file, site.tree());
    let is_new_class = |holder: &str| match method.name() {
        "__init__" => method.parameters().first().is_some_and(|own| file.slice(own.name) == holder),
        "__new__" => tree.in_scope(Some(method.id)).any(|id| {
            tree.kind(id) == StatementKind::Return
                && file.site(id).code().strip_prefix("return ") == Some(holder)
        }),
        _ => false,
    };
    let targets = targets.iter().filter_map(|target| file.slice(target.span).split_once('.'));
    targets.into_iter().any(|(holder, own)| own == name && is_new_class(holder))
}
