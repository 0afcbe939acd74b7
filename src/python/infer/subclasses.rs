//! What a class leaves to its subclasses: a mixin's `self.request`, a base's `model = None`.

use super::{Class, Inference, Instance, Member, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::StatementKind;

const MAX_SUBCLASSES: Limit = Limit::new(24, "subclasses of one class");

impl<'a> Inference<'a> {
    /// The subclasses in a class's own file and, for the user's own class, in the workspace.
    /// The direct ones come first.
    pub fn subclasses(&self, class: Site<'a>) -> &'a [Site<'a>] {
        self.memoized(&self.memos().subclasses, class, || {
            let mut found = vec![class];
            let mut next = 0;
            while let Some(&base) = found.get(next) {
                next += 1;
                for subclass in self.direct_subclasses(base) {
                    if MAX_SUBCLASSES.is_exceeded_by(found.len()) {
                        return self.alloc_slice(found.into_iter().skip(1));
                    }
                    found.extend((!found.contains(&subclass)).then_some(subclass));
                }
            }
            self.alloc_slice(found.into_iter().skip(1))
        })
    }

    /// An attribute that `self`, `cls` or `super()` has only in the subclasses of its class.
    pub(super) fn subclass_members(&self, receiver: Type<'a>, name: &'a str) -> Vec<Member<'a>> {
        let mut members: Vec<Member<'a>> = Vec::new();
        for own in self.in_subclasses(receiver, name) {
            let found = match receiver {
                Type::Super(class) => self.member_after(own, class, name).into_iter().collect(),
                _ => self.written_members(own, name),
            };
            for member in found {
                if members.iter().all(|known| known.definitions != member.definitions) {
                    members.push(member);
                }
            }
        }
        members
    }

    /// The type that the subclasses give an attribute of which their base says nothing.
    pub(super) fn type_in_subclasses(&self, receiver: Type<'a>, name: &'a str) -> Type<'a> {
        let types = self.subclass_members(receiver, name).into_iter().map(|member| {
            let is_hinted = self.hinted_member(member.receiver, name).is_some();
            match is_hinted && !matches!(receiver, Type::Super(_)) {
                true => self.attribute_type(member.receiver, name),
                false => self.member_type(member),
            }
        });
        let found = self.with_hop_limit(|| self.union(types));
        self.common_base(found).unwrap_or(found)
    }

    /// The nearest base of a long union's instances or classes. It says more than the list does.
    fn common_base(&self, union: Type<'a>) -> Option<Type<'a>> {
        const SHORT_UNION: usize = 3;
        let values: Vec<_> = self.without_none(union).members().collect();
        let are_classes = values.iter().all(|own| matches!(own, Type::ClassOf(_)));
        let instances = values.iter().map(|own| match (own, are_classes) {
            (Type::Instance(instance), false) | (Type::ClassOf(Type::Instance(instance)), true) => {
                Some(*instance)
            }
            _ => None,
        });
        let instances: Vec<_> = instances.collect::<Option<_>>()?;
        let first = instances.first().filter(|_| instances.len() > SHORT_UNION)?;
        let mut bases = self.mro(first.class).ancestors.iter().map(|own| own.class);
        let base = bases
            .find(|base| instances.iter().all(|own| self.as_ancestor(*own, *base).is_some()))?;
        let instance = (!base.is("builtins", "object")).then(|| base.instance())?;
        Some(if are_classes { self.class_of(instance) } else { instance })
    }

    /// What the overrides of a method return, where it only raises or passes.
    pub(super) fn returned_by_overrides(&self, method: Site<'a>) -> Type<'a> {
        let subclasses = method.owner().map(|class| self.subclasses(class)).unwrap_or_default();
        let overrides = subclasses.iter().flat_map(|class| self.own_member(*class, method.name()));
        let functions = overrides.filter_map(|own| own.site().filter(|it| it.function().is_some()));
        let results = functions.map(|site| self.return_type(site));
        self.with_hop_limit(|| self.union(results.filter(|result| !result.has_variables())))
    }

    /// `receiver` as it is in each subclass. Nothing unless it is `self`, `cls` or `super()`.
    fn in_subclasses(&self, receiver: Type<'a>, name: &str) -> Vec<Type<'a>> {
        let class = match receiver {
            _ if name.starts_with("__") => return Vec::new(),
            Type::This(class) | Type::Super(class) | Type::ClassOf(&Type::This(class)) => class,
            _ => return Vec::new(),
        };
        let instances = self.subclasses(class).iter().map(|own| Class::Source(*own).instance());
        let is_class = matches!(receiver, Type::ClassOf(_));
        instances.map(|own| if is_class { self.class_of(own) } else { own }).collect()
    }

    /// What `super().name` in `class` finds for an instance of one of its subclasses.
    fn member_after(&self, value: Type<'a>, class: Site<'a>, name: &'a str) -> Option<Member<'a>> {
        let instance = self.as_instance(value)?;
        let mut ancestors = self.mro(instance.class).ancestors.iter();
        let place = ancestors.position(|own| own.class == Class::Source(class))?;
        self.class_member(instance, place + 1, name, value)
    }

    fn direct_subclasses(&self, base: Site<'a>) -> impl Iterator<Item = Site<'a>> {
        let name = base.name();
        // Nothing outside a function can name a class that is made in it.
        let is_local = base.scope().is_some_and(|scope| scope.kind() == StatementKind::Def);
        let files = self.files_using(name, base.file).take(if is_local { 1 } else { usize::MAX });
        let headers = files.flat_map(move |file| {
            let tree = file.0.tree;
            let offsets = memchr::memmem::find_iter(tree.text().as_bytes(), name);
            offsets.filter_map(move |offset| {
                let id = tree
                    .statement_at(offset)
                    .filter(|id| tree.kind(*id) == StatementKind::Class)?;
                (offset > tree.name_span(id).end()).then(|| file.site(id))
            })
        });
        headers.take_while(|_| !self.is_budget_half_spent()).filter(move |other| {
            let instance = Instance { class: Class::Source(*other), arguments: &[] };
            *other != base && self.as_ancestor(instance, Class::Source(base)).is_some()
        })
    }
}
