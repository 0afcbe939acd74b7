//! The types of parameters: declared, or else documented, inherited, defaulted or passed.

use super::arguments::pair;
use super::types::Variable;
use super::{Arg, Class, Definition, Resolver, Role, Site, Type};
use crate::card::ParameterKind;
use crate::python::syntax::{BinderKind, Node, Parameter, Slot, Span};

/// How many calls of a function are read for the types of its parameters.
const MAX_CALLS: usize = 6;

impl<'a> Resolver<'a> {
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
        match (index, function.owner(), self.role(function)) {
            (0, Some(class), Role::ClassMethod) => return self.class_of(Type::This(class)),
            (0, Some(class), Role::Method | Role::Property) => return Type::This(class),
            _ => {}
        }
        let name = function.file.slice(parameter.name);
        let default = || {
            parameter.default.as_ref().map_or(Type::Unknown, |default| {
                self.widen(self.infer(function.file, function.file.expression(default)))
            })
        };
        self.namesake_type(self.declaration_in_stub(function), name)
            .or_else(|| self.documented_parameter_type(function, name))
            .or_else(|| self.namesake_type(self.overridden(function), name))
            .or_else(|| {
                self.union([self.detour(|| self.passed_type(function, parameter)), default()])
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
        Type::Variable(self.keep(Variable {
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

    /// The type of the parameter `name` in another form of the same function.
    fn namesake_type(&self, other: Option<Site<'a>>, name: &str) -> Type<'a> {
        let inherited = other.and_then(|base| {
            let index = base
                .parameters()
                .iter()
                .position(|parameter| base.file.slice(parameter.name) == name)?;
            Some(self.definition_type(Definition::Parameter(base, index)))
        });
        inherited.filter(|inherited| !inherited.has_variables()).unwrap_or_default()
    }

    /// What the calls in the function's own file pass to a parameter.
    fn passed_type(&self, function: Site<'a>, parameter: &'a Parameter) -> Type<'a> {
        let (file, tree) = (function.file, function.tree());
        let class = function.owner().filter(|_| function.name() == "__init__");
        let name = class.unwrap_or(function).name();
        let skipped =
            usize::from(!matches!(self.role(function), Role::Function | Role::StaticMethod));
        let parameters = function.parameters().get(skipped..).unwrap_or_default();
        let opening = format!("{name}(");
        let mentions = memchr::memmem::find_iter(tree.text().as_bytes(), opening.as_bytes())
            .take(8 * MAX_CALLS);
        let calls = mentions.filter_map(|offset| {
            let cursor = tree
                .cursor(offset)
                .filter(|cursor| cursor.token().is_some_and(|token| token.text == name))?;
            let call =
                cursor.chain_call().filter(|_| !tree.kind(cursor.statement).opens_scope())?;
            let Node::Call { callee, arguments } = &self.parse(file, call).node else {
                return None;
            };
            let is_own = match self.infer(file, callee) {
                Type::Function(bound) => bound.site.namesakes().any(|site| site == function),
                Type::ClassOf(Type::Instance(instance)) => {
                    class.is_some_and(|class| instance.class == Class::Source(class))
                }
                _ => false,
            };
            is_own.then(|| pair(file, parameters, &Arg::list(file, arguments)).pairs)
        });
        let passed =
            calls.take(MAX_CALLS).flatten().filter(|(filled, _)| filled.name == parameter.name);
        self.widen(self.union(passed.map(|(_, argument)| self.argument_type(argument))))
    }

    /// The parameter of a lambda that is passed along with an iterable, as to `sorted` or `map`.
    pub(super) fn lambda_parameter_type(
        &self,
        site: Site<'a>,
        binder: usize,
        name: &str,
    ) -> Type<'a> {
        let (file, binder) = (site.file, &site.tree().binders(site.id)[binder]);
        let BinderKind::Lambda(parameters) = &binder.kind else {
            return Type::Unknown;
        };
        let is_only = matches!(&parameters[..], [only] if file.slice(only.name) == name);
        let call = site
            .tree()
            .cursor(binder.reach.start())
            .filter(|_| is_only)
            .and_then(|cursor| cursor.call(true));
        let iterable = call.and_then(|call| {
            let Node::Call { callee, arguments } = &self.parse(file, call.whole).node else {
                return None;
            };
            let is_key = |name: Span| file.slice(name) == "key";
            match (call.slot, file.slice(callee.span), &callee.node) {
                (Slot::Keyword(name), _, Node::Attribute { value, name: method })
                    if is_key(name) && file.slice(*method) == "sort" =>
                {
                    Some(&**value)
                }
                (Slot::Keyword(name), "sorted" | "min" | "max", _) if is_key(name) => {
                    Some(&arguments.first()?.value)
                }
                (Slot::Position(0), "map" | "filter", _) => Some(&arguments.get(1)?.value),
                _ => None,
            }
        });
        iterable.map_or(Type::Unknown, |iterable| self.iterate(self.infer(file, iterable), false))
    }
}
