//! What the hints add to a class: members, type parameters, and the types of parameters.

use crate::python::environment::Origin;
use crate::python::infer::types::Solution;
use crate::python::infer::{Class, Definition, Inference, Instance, Member, Site, Type};
use crate::python::syntax::StatementKind;

impl<'a> Inference<'a> {
    /// The hint for a member, unless a nearer class defines the member itself.
    pub fn hinted_member(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        if matches!(receiver, Type::Module(_) | Type::Function(_)) {
            return None;
        }
        let instance = self.as_instance(self.this(receiver))?;
        let ancestors = self.mro(instance.class).ancestors.iter();
        let mut classes = ancestors
            .skip(usize::from(matches!(receiver, Type::Super(_))))
            .filter_map(|ancestor| Some((ancestor, ancestor.class.site()?)));
        let (ancestor, definitions) = classes.find_map(|(ancestor, class)| {
            let hints = if class.is_hint() { vec![class] } else { self.hints_for(class) };
            let mut hinted = hints.into_iter().map(|hint| self.own_member(hint, name));
            let hinted = hinted.find(|found| !found.is_empty()).unwrap_or_default();
            let is_defined = || class.tree().mentions(Some(class.id), name).next().is_some();
            (!hinted.is_empty() || name != "__new__" && is_defined()).then_some((ancestor, hinted))
        })?;
        let owner = (!definitions.is_empty()).then(|| self.seen_from(instance, *ancestor))?;
        Some(Member { definitions: self.alloc_slice(definitions), receiver, owner: Some(owner) })
    }

    /// A member that only the hints have: an attribute, or a method with a docstring.
    pub(in crate::python::infer) fn hinted_attribute(
        &self,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        let is_worth_showing = |definition: &Definition<'a>| match definition {
            Definition::Function(site) => site.tree().docstring(Some(site.id)).is_some(),
            other => other.is_variable(),
        };
        self.hinted_member(receiver, name)
            .filter(|member| member.definitions.iter().all(is_worth_showing))
    }

    pub(in crate::python::infer) fn hinted_member_type(
        &self,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Type<'a>> {
        let member = self.hinted_member(receiver, name)?;
        let found = self.member_type(member);
        let is_generic = member.owner.is_some_and(|owner| !owner.arguments.is_empty());
        Some(if is_generic { found } else { self.close(found) })
    }

    /// Whether a hint's own class only gives the type of a member that a real base class has.
    pub(in crate::python::infer) fn is_only_a_hint(
        &self,
        instance: Instance<'a>,
        class: Site<'a>,
        name: &'a str,
    ) -> bool {
        let ancestors = || self.mro(instance.class).ancestors.iter();
        let real_bases =
            || ancestors().filter_map(|base| base.class.site()).filter(|base| !base.is_hint());
        class.is_hint() && real_bases().any(|base| !self.own_member(base, name).is_empty())
    }

    /// A base class with the type parameters that only its hint gives it left open. Nobody writes
    /// arguments for those, so the subclass takes them over.
    pub(in crate::python::infer) fn with_hinted_parameters(
        &self,
        base: Instance<'a>,
    ) -> Instance<'a> {
        let parameters = self.mro(base.class).parameters;
        let is_hinted = matches!(parameters, [Type::Variable(first), ..] if first.site.is_hint());
        match is_hinted && !base.arguments.first().is_some_and(|first| first.is_known()) {
            true => Instance { arguments: parameters, ..base },
            false => base,
        }
    }

    /// What a subclass's own attributes say about the type variables in a hint. With the hint
    /// `model: type[M]`, a subclass that has `model = Book` makes `M` a `Book`.
    pub(in crate::python::infer) fn solved_by_subclass(
        &self,
        owner: Class<'a>,
        receiver: Type<'a>,
    ) -> Solution<'a> {
        let mut solved = Vec::new();
        for hint in owner.site().map(|class| self.hints_for(class)).unwrap_or_default() {
            self.solve_by_attributes(hint, self.this(receiver), &mut solved);
        }
        solved
    }

    fn solve_by_attributes(&self, hint: Site<'a>, holder: Type<'a>, solved: &mut Solution<'a>) {
        let is_users =
            |class: &Site<'a>| class.file.module.origin == Origin::Workspace && !class.is_hint();
        let ancestors =
            self.as_instance(self.this(holder)).map(|own| self.mro(own.class).ancestors);
        let classes = ancestors.unwrap_or_default().iter().filter_map(|own| own.class.site());
        let classes: Vec<_> = classes.filter(is_users).collect();
        if classes.is_empty() {
            return;
        }
        for declared in hint.tree().children(Some(hint.id)).map(|id| hint.file.site(id)) {
            let name = match declared.kind() {
                StatementKind::Class => declared.name(),
                _ => hint.tree().targets_text(declared.id).split(':').next().unwrap_or_default(),
            };
            if classes.iter().all(|class| self.own_member(*class, name).is_empty()) {
                continue;
            }
            let given = || self.with_hop_limit(|| self.attribute_type(holder, name));
            match declared.annotation().map(|written| self.annotation(hint.file, written)) {
                Some(wanted) if wanted.has_variables() => drop(self.fit(given(), wanted, solved)),
                None if declared.kind() == StatementKind::Class => {
                    self.solve_by_attributes(declared, given(), solved)
                }
                _ => {}
            }
        }
    }

    /// An unannotated parameter's type, from the hint for the method that its function overrides,
    /// or from `parameters` for one of the function's base classes or decorators.
    pub(in crate::python::infer) fn hinted_parameter_type(
        &self,
        function: Site<'a>,
        name: &'a str,
    ) -> Option<Type<'a>> {
        let by_override = || {
            let member = self.hinted_member(Type::Super(function.owner()?), function.name())?;
            let hint = member.definitions.first()?.site()?;
            let parameter =
                hint.parameters().iter().find(|own| hint.file.slice(own.name) == name)?;
            let declared = Some(self.declared_parameter_type(hint, parameter))
                .filter(|declared| declared.has_variables())?;
            let solution = self.member_solution(member.owner, Some(member.receiver));
            Some(self.close(self.substitute(declared, &solution)))
        };
        let by_table = || {
            let ancestors = function.owner().map(|own| self.mro(Class::Source(own)).ancestors);
            let bases = ancestors.unwrap_or_default().iter().filter_map(|base| base.class.site());
            let decorators = function.opaque_decorators().filter_map(|decorator| {
                self.without_helper().named(function.file, decorator.callee())?.site()
            });
            let mut holders = decorators.filter(|site| site.kind().opens_scope()).chain(bases);
            holders.find_map(|holder| {
                let declared = self.parameter_in_table(holder, name)?;
                let Some(class) = function.owner().filter(|_| declared.has_variables()) else {
                    return Some(declared);
                };
                let solution = self.solved_by_subclass(Class::Source(holder), Type::This(class));
                Some(self.close(self.substitute(declared, &solution)))
            })
        };
        by_override()
            .filter(|found| found.is_known())
            .or_else(by_table)
            .filter(|found| found.is_known())
    }
}
