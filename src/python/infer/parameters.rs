//! The types of parameters: declared, or else documented, inherited, defaulted or passed.

use super::types::Variable;
use super::{Class, Definition, Inference, Role, Site, Type};
use crate::card::ParameterKind;
use crate::python::syntax::Parameter;

impl<'a> Inference<'a> {
    /// A parameter's type inside its function.
    pub(super) fn parameter_type(&self, function: Site<'a>, index: usize) -> Type<'a> {
        let parameter = &function.parameters()[index];
        let declared = self.declared_parameter_type(function, parameter);
        match parameter.kind {
            ParameterKind::Variadic => return self.instance_of("builtins", "tuple", &[declared]),
            ParameterKind::Keywords => {
                return self.instance_of(
                    "builtins",
                    "dict",
                    &[self.builtin_instance("str"), declared],
                );
            }
            _ if declared.is_informative() => return declared,
            _ => {}
        }
        if let Some(supplied) = self.frameworks.parameter_type(self, function, index) {
            return supplied;
        }
        match (index, function.owner(), self.role(function)) {
            (0, Some(class), Role::ClassMethod) => return self.class_of(Type::This(class)),
            (0, Some(class), Role::Method | Role::Property) => return Type::This(class),
            _ => {}
        }
        let name = function.file.slice(parameter.name);
        if let Some(hinted) = self.hinted_parameter_type(function, name) {
            return hinted;
        }
        let default = || {
            parameter.default.as_ref().map_or(Type::Unknown, |default| {
                self.widen(self.infer(function.file, function.file.expression(default)))
            })
        };
        self.namesake_type(self.declaration_in_stub(function), function, index)
            .or_else(|| self.documented_parameter_type(function, name))
            .or_else(|| self.namesake_type(self.overridden(function), function, index))
            .or_else(|| {
                self.union([self.with_hop_limit(|| self.passed_type(function, index)), default()])
            })
    }

    pub(super) fn declared_parameter_type(
        &self,
        function: Site<'a>,
        parameter: &'a Parameter,
    ) -> Type<'a> {
        let file = function.file;
        parameter
            .annotation
            .as_ref()
            .map_or(Type::Unknown, |annotation| self.annotation(file, file.expression(annotation)))
    }

    /// Stands for whatever a call passes to a parameter, in a function that returns it.
    pub(super) fn passed_through(&self, function: Site<'a>, parameter: &Parameter) -> Type<'a> {
        Type::Variable(self.alloc(Variable {
            site: function,
            name: function.file.slice(parameter.name),
            limits: &[],
            default: None,
            is_variadic: false,
        }))
    }

    /// The method of a base class that a method overrides.
    pub fn overridden(&self, method: Site<'a>) -> Option<Site<'a>> {
        let class = method.owner()?;
        let member = self.class_member(
            self.as_instance(Type::This(class))?,
            1,
            method.name(),
            Type::This(class),
        )?;
        member.definitions.iter().find_map(|definition| match definition {
            Definition::Function(site) if *site != method => Some(*site),
            _ => None,
        })
    }

    /// The type of the same parameter in another form of the function: by name, or else by place.
    fn namesake_type(&self, other: Option<Site<'a>>, function: Site<'a>, index: usize) -> Type<'a> {
        let Some(other) = other else {
            return Type::Unknown;
        };
        let parameter = &function.parameters()[index];
        let name = function.file.slice(parameter.name);
        let by_name = other.parameters().iter().position(|own| other.file.slice(own.name) == name);
        let by_place = || {
            let positional =
                |site: Site<'a>| site.parameters().iter().filter(|own| is_positional(own)).count();
            // A constructor is free to take something else than its base's does.
            let is_free = function.owner().is_some_and(|class| {
                matches!(function.name(), "__init__" | "__new__")
                    && !self.inherits(Class::Source(class), "builtins", "type")
            });
            let mut overloads = self.overloads(other).into_iter();
            let same = overloads.find(|site| positional(*site) == positional(function))?;
            (index < positional(same) && !is_free).then_some(Definition::Parameter(same, index))
        };
        let namesake = by_name.map(|index| Definition::Parameter(other, index)).or_else(by_place);
        let inherited = namesake.map(|namesake| self.definition_type(namesake));
        inherited.filter(|inherited| !inherited.has_variables()).unwrap_or_default()
    }
}

pub(super) fn is_positional(parameter: &Parameter) -> bool {
    matches!(parameter.kind, ParameterKind::PositionalOnly | ParameterKind::Ordinary)
}
