//! Reads an expression as a type: generics, unions, aliases and the forms of `typing`.

use super::types::Variable;
use super::{Class, Definition, File, Inference, Instance, Question, Site, Type, last_name};
use crate::python::syntax::{Expr, Literal, Node, Parts, Quoted};

/// The old spellings in `typing`, with the module and name of the class that each stands for.
const CLASS_ALIASES: [(&str, &str, &str); 12] = [
    ("List", "builtins", "list"),
    ("Dict", "builtins", "dict"),
    ("Set", "builtins", "set"),
    ("FrozenSet", "builtins", "frozenset"),
    ("Tuple", "builtins", "tuple"),
    ("Type", "builtins", "type"),
    ("LiteralString", "builtins", "str"),
    ("DefaultDict", "collections", "defaultdict"),
    ("Deque", "collections", "deque"),
    ("Counter", "collections", "Counter"),
    ("OrderedDict", "collections", "OrderedDict"),
    ("ChainMap", "collections", "ChainMap"),
];

/// The name of a definition of `typing` that is no ordinary class or function.
pub fn special_form<'a>(definition: Definition<'a>) -> Option<&'a str> {
    let site = definition.site()?;
    if !matches!(site.file.module.name(), "typing" | "typing_extensions") {
        return None;
    }
    match definition {
        Definition::Variable(_, name)
            if !name.starts_with('_') && !matches!(name, "AnyStr" | "Text") =>
        {
            Some(name)
        }
        Definition::Class(site) => Some(site.name())
            .filter(|name| matches!(*name, "Any" | "Union" | "Generic" | "Protocol")),
        _ => None,
    }
}

impl<'a> Inference<'a> {
    /// The type of the values that an annotation describes.
    pub fn annotation(&self, file: File<'a>, annotation: &'a Expr) -> Type<'a> {
        self.memoized(&self.memos().types, Question::Annotation(annotation), || {
            match &annotation.node {
                Node::Literal(Literal::None) => Type::None,
                Node::Literal(Literal::Str) => {
                    self.annotation(file, self.unquoted(file, annotation))
                }
                Node::Name | Node::Attribute { .. } => self.applied(file, annotation, None),
                Node::Subscript { value, index } => {
                    self.applied(file, value, Some(index.as_items()))
                }
                Node::Binary { left, method: "or", right } => {
                    self.union([left, right].map(|side| self.annotation(file, side)))
                }
                _ => Type::Unknown,
            }
            .bounded()
        })
    }

    /// The same inside brackets, where `*Ts` and `Unpack[Ts]` may stand too.
    pub(super) fn type_argument(&self, file: File<'a>, argument: &'a Expr) -> Type<'a> {
        let unpacked = match &argument.node {
            Node::Starred(inner) => inner,
            Node::Subscript { value, index } if last_name(file, value) == "Unpack" => index,
            _ => return self.annotation(file, argument),
        };
        Some(self.annotation(file, unpacked))
            .filter(|inner| inner.is_variadic())
            .unwrap_or_default()
    }

    /// The expression inside a quoted annotation, or any other as it is.
    pub fn unquoted(&self, file: File<'a>, annotation: &'a Expr) -> &'a Expr {
        match annotation.node {
            Node::Literal(Literal::Str) => {
                self.parse(file, Quoted::of(file.tree.text(), annotation.span).content)
            }
            _ => annotation,
        }
    }

    /// What a dotted name refers to, found through modules and classes without inferring values.
    pub fn named(&self, file: File<'a>, name: &'a Expr) -> Option<Definition<'a>> {
        match &name.node {
            Node::Name => self.best(
                &self.lookup_at(file, name.span.start(), file.slice(name.span), true).definitions,
            ),
            Node::Attribute { value, name } => {
                self.by_path(self.named(file, value)?, std::iter::once(file.slice(*name)))
            }
            _ => None,
        }
    }

    fn applied(&self, file: File<'a>, name: &'a Expr, arguments: Option<&'a [Expr]>) -> Type<'a> {
        let written = self.without_helper().named(file, name);
        let is_missing = matches!(written, None | Some(Definition::Missing(_)));
        let compiled = is_missing.then(|| self.named(file, name)).flatten();
        let Some(definition) = compiled.or(written) else {
            return Type::Unknown;
        };
        let place = file.tree.statement_before(name.span.start()).map(|id| file.site(id));
        match (special_form(definition), arguments) {
            (Some("Self"), _) => {
                place.and_then(Site::enclosing_class).map_or(Type::Unknown, Type::This)
            }
            (Some(form), _) => self.special(file, form, arguments),
            (None, None) => self.unapplied(definition),
            (None, Some(arguments)) => self.with_arguments(file, definition, arguments),
        }
    }

    /// The type that a definition names when it stands alone.
    pub(super) fn unapplied(&self, definition: Definition<'a>) -> Type<'a> {
        match self.type_named_by(definition) {
            variable @ Type::Variable(_) => variable,
            generic => self.close(generic),
        }
    }

    fn special(&self, file: File<'a>, form: &str, arguments: Option<&'a [Expr]>) -> Type<'a> {
        let given = arguments.unwrap_or_default();
        let nth = |index: usize| {
            given.get(index).map_or(Type::Unknown, |argument| self.annotation(file, argument))
        };
        match form {
            "Union" => self.union((0..given.len()).map(nth)),
            "Optional" => self.union([nth(0), Type::None]),
            "Callable" => Type::Callable(self.alloc(nth(1))),
            "Annotated" | "ClassVar" | "Final" | "Required" | "NotRequired" | "ReadOnly" => nth(0),
            "TypeForm" => self.class_of(nth(0)),
            "TypeGuard" | "TypeIs" => self.builtin_instance("bool"),
            "TypedDict" => self.instance_of("typing", "_TypedDict", &[]),
            "Literal" => self.union(given.iter().map(|value| match value.node {
                Node::Name | Node::Subscript { .. } => self.annotation(file, value),
                // At no cost to the budget, since there may be thousands.
                Node::Literal(literal) => self.literal_type(file, value, literal),
                _ => self.infer(file, value),
            })),
            _ => {
                let alias = CLASS_ALIASES.iter().find(|(alias, ..)| *alias == form);
                match (
                    alias.and_then(|(_, module, name)| self.class_named(module, name)),
                    arguments,
                ) {
                    (Some(class), Some(arguments)) => {
                        self.with_arguments(file, Definition::Class(class), arguments)
                    }
                    (Some(class), None) => Class::Source(class).instance(),
                    (None, _) => Type::Unknown,
                }
            }
        }
    }

    fn with_arguments(
        &self,
        file: File<'a>,
        definition: Definition<'a>,
        given: &'a [Expr],
    ) -> Type<'a> {
        let arguments = || given.iter().map(|argument| self.type_argument(file, argument));
        match self.type_named_by(definition) {
            Type::Instance(Instance { class, arguments: [] }) => match given {
                _ if class.is("builtins", "type") => {
                    self.class_of(self.union(arguments())).or_else(|| class.instance())
                }
                _ if class.is("dataclasses", "InitVar") => self.union(arguments()),
                [item, Expr { node: Node::Literal(Literal::Ellipsis), .. }] => {
                    Type::Instance(Instance {
                        class,
                        arguments: self.alloc_slice([self.annotation(file, item)]),
                    })
                }
                _ if class.is("builtins", "tuple") => Type::Tuple(self.alloc_slice(arguments())),
                _ => Type::Instance(Instance { class, arguments: self.alloc_slice(arguments()) }),
            },
            alias => {
                let mut variables = Vec::new();
                match definition {
                    Definition::Variable(site, _) if !site.parts().type_parameters().is_empty() => {
                        variables = self.own_type_parameters(site)
                    }
                    _ => alias.collect_variables(&mut variables),
                }
                self.substitute(
                    alias,
                    &self.solution_with(&variables, self.alloc_slice(arguments())),
                )
            }
        }
    }

    /// The type that a class, an alias or a type variable names, with its variables left open.
    fn type_named_by(&self, definition: Definition<'a>) -> Type<'a> {
        match definition {
            Definition::Class(site) => {
                Class::Source(self.class_behind_hint(site).unwrap_or(site)).instance()
            }
            Definition::TypeParameter(site, index) => self.own_type_parameters(site)[index],
            Definition::Variable(site, name) => match (site.parts(), site.assigned_value()) {
                (Parts::TypeAlias { value, .. }, _) => {
                    self.annotation(site.file, site.file.expression(value))
                }
                (_, Some(value @ Expr { node: Node::Call { .. }, .. })) => {
                    self.made_type(site, name, value)
                }
                (_, Some(value)) => self.annotation(site.file, value),
                _ => self.instances(self.definition_type(definition)),
            },
            _ => self.instances(self.definition_type(definition)),
        }
    }

    /// The type that a call makes, such as `TypeVar(…)` or `NewType(…)`.
    fn made_type(&self, site: Site<'a>, name: &'a str, call: &'a Expr) -> Type<'a> {
        let Node::Call { callee, arguments } = &call.node else {
            return Type::Unknown;
        };
        let file = site.file;
        let keyword = |wanted| {
            arguments
                .iter()
                .find(|argument| argument.name.is_some_and(|name| file.slice(name) == wanted))
        };
        let after_name = || arguments.iter().skip(1).filter(|argument| argument.name.is_none());
        match last_name(file, callee) {
            maker @ ("TypeVar" | "ParamSpec" | "TypeVarTuple") => {
                Type::Variable(self.alloc(Variable {
                    site,
                    name,
                    limits: self.alloc_slice(
                        after_name().chain(keyword("bound")).map(|argument| &argument.value),
                    ),
                    default: keyword("default").map(|argument| &argument.value),
                    is_variadic: maker == "TypeVarTuple",
                }))
            }
            "NewType" | "TypeAliasType" => {
                self.union(after_name().map(|argument| self.annotation(file, &argument.value)))
            }
            _ => self.instances(self.infer(file, call)),
        }
    }

    /// The variables in the brackets after the name of a function, class or alias.
    pub(super) fn own_type_parameters(&self, site: Site<'a>) -> Vec<Type<'a>> {
        let file = site.file;
        let variables = site.parts().type_parameters().iter().map(|parameter| Variable {
            site,
            name: file.slice(parameter.name),
            limits: self.alloc_slice(
                parameter.bound.iter().flat_map(|bound| file.expression(bound).as_items()),
            ),
            default: parameter.default.as_ref().map(|default| file.expression(default)),
            is_variadic: parameter.is_variadic,
        });
        variables.map(|variable| Type::Variable(self.alloc(variable))).collect()
    }

    /// Replaces each type variable with its default or bound.
    pub(super) fn close(&self, generic: Type<'a>) -> Type<'a> {
        let mut variables = Vec::new();
        generic.collect_variables(&mut variables);
        let fallback = |variable: Type<'a>| match variable {
            Type::Variable(Variable { site, default: Some(default), .. }) => {
                self.annotation(site.file, default)
            }
            Type::Variable(variable)
                if variable.limits.len() == 1 || !variable.site.file.is_stub =>
            {
                self.upper_bound(variable)
            }
            _ => Type::Unknown,
        };
        let solution: Vec<_> =
            variables.into_iter().map(|variable| (variable, fallback(variable))).collect();
        self.substitute(generic, &solution)
    }

    /// The instances of class objects, or of a tuple of them as `isinstance` takes it.
    pub fn instances(&self, classes: Type<'a>) -> Type<'a> {
        self.map_union(classes, |class| match class {
            Type::ClassOf(instance) => *instance,
            Type::Tuple(classes) => self.union(classes.iter().map(|class| self.instances(*class))),
            _ => Type::Unknown,
        })
    }
}
