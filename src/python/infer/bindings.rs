//! The types that definitions give their names: assignments, unpacking, loops and patterns.

use super::annotations::special_form;
use super::types::Bound;
use super::{Class, Definition, Inference, Question, Role, Site, Type, last_name};
use crate::python::names::has_target;
use crate::python::syntax::{BinderKind, Literal, Node, Parts};

impl<'a> Inference<'a> {
    pub fn definition_type(&self, definition: Definition<'a>) -> Type<'a> {
        self.memoized(&self.memos().types, Question::Definition(definition), || match definition {
            Definition::Module(module) => Type::Module(module),
            Definition::Missing(name) => Type::Missing(name),
            Definition::Compiled(object) => self.compiled_type(object),
            Definition::Generated(..) => {
                self.union(self.generated(definition).map(|own| own.value))
            }
            Definition::Class(site) => self.class_of(Class::Source(site).instance()),
            Definition::Function(site) if self.role(site) == Role::Property => {
                self.builtin_instance("property")
            }
            Definition::Function(site) => self.hinted_function(site).unwrap_or_else(|| {
                self.decorated(
                    site,
                    Type::Function(self.alloc(Bound { site, receiver: None, owner: None })),
                )
            }),
            Definition::Parameter(site, index) => self.parameter_type(site, index),
            Definition::TypeParameter(..) => self.instance_of("typing", "TypeVar", &[]),
            Definition::Variable(site, name) => {
                self.hinted_variable(site, name).unwrap_or_else(|| {
                    self.variable_type(site, name).or_else(|| self.type_at_run_time(site, name))
                })
            }
            Definition::Attribute(site, name) => {
                self.variable_type(site, attribute_target(site, name))
            }
            Definition::Bound(site, index, name) => {
                match &site.tree().binders(site.id)[index].kind {
                    BinderKind::Loop { target, iterable, is_async } => {
                        let item = self.iterate(
                            self.infer(site.file, site.file.expression(iterable)),
                            *is_async,
                        );
                        self.unpack(site.file, site.file.expression(target), item, name)
                    }
                    BinderKind::Walrus { value, .. } => {
                        self.infer(site.file, site.file.expression(value))
                    }
                    BinderKind::Lambda(_) => self.lambda_parameter_type(site, index, name),
                }
            }
        })
    }

    /// The type that a statement gives the target that is written as `name`.
    pub(super) fn variable_type(&self, site: Site<'a>, name: &'a str) -> Type<'a> {
        let file = site.file;
        let infer = |part| self.infer(file, file.expression(part));
        let binds = |target| has_target(file, file.expression(target), name);
        let unpack = |target, value| self.unpack(file, file.expression(target), value, name);
        match site.parts() {
            Parts::Assignment { annotation: Some(annotation), value, .. } => {
                let annotation = file.expression(annotation);
                let value = value.as_ref().filter(|value| file.slice(value.span) != "...");
                let assigned = || value.map_or(Type::Unknown, infer);
                match self.annotation(file, annotation) {
                    // Inside a function the value is newer knowledge than the declaration.
                    declared @ Type::Union(_)
                        if site.scope().is_some()
                            && site.owner().is_none()
                            && !name.contains('.') =>
                    {
                        self.narrowed_by_value(declared, assigned())
                    }
                    declared => declared.or_else(assigned),
                }
            }
            Parts::Assignment { targets, value: Some(value), .. } => {
                let assigned = self.union(
                    targets
                        .iter()
                        .filter(|target| binds(target))
                        .map(|target| unpack(target, infer(value))),
                );
                let assigned = self.filled_later(site, name, assigned);
                match self.declared_elsewhere(site, name) {
                    Type::Unknown => assigned,
                    declared => self.narrowed_by_value(declared, assigned),
                }
            }
            Parts::For { target, iterable, is_async } => {
                unpack(target, self.iterate(infer(iterable), *is_async))
                    .or_else(|| self.declared_elsewhere(site, name))
            }
            Parts::With { items, is_async } => {
                self.union(items.iter().filter_map(|(manager, target)| {
                    let target = target.as_ref().filter(|target| binds(target))?;
                    Some(unpack(target, self.entered(infer(manager), *is_async)))
                }))
            }
            Parts::Except { classes, is_group: false, .. } => self.instances(infer(classes)),
            Parts::Except { classes, .. } => {
                self.instance_of("builtins", "ExceptionGroup", &[self.instances(infer(classes))])
            }
            Parts::Case { pattern, .. } => {
                let subject = site
                    .statement()
                    .parent
                    .and_then(|header| file.site(header).parts().values().pop());
                self.captured(
                    file,
                    file.expression(pattern),
                    subject.map_or(Type::Unknown, infer),
                    name,
                )
            }
            Parts::TypeAlias { .. } => self.instance_of("typing", "TypeAliasType", &[]),
            _ => Type::Unknown,
        }
    }

    /// The declared type, or the assigned one where that says more.
    fn narrowed_by_value(&self, declared: Type<'a>, assigned: Type<'a>) -> Type<'a> {
        let class_of = |value| self.as_instance(value).map(|instance| instance.class);
        self.map_union(assigned, |value| match value {
            Type::Unknown | Type::None => declared,
            // An empty display knows its class, and the declaration what goes into it.
            Type::Instance(instance)
                if !instance.arguments.iter().all(|argument| argument.is_known()) =>
            {
                let is_base = |option: &Type<'a>| {
                    class_of(*option)
                        .is_some_and(|class| self.as_ancestor(instance, class).is_some())
                };
                declared.members().find(is_base).unwrap_or(value)
            }
            other => other,
        })
    }

    /// The annotation that another statement or a parameter of the same scope gives a name.
    fn declared_elsewhere(&self, site: Site<'a>, name: &'a str) -> Type<'a> {
        let (file, scope) = (site.file, site.scope());
        let parameter = scope.and_then(|scope| {
            Some((
                scope,
                scope
                    .parameters()
                    .iter()
                    .position(|own| own.annotation.is_some() && file.slice(own.name) == name)?,
            ))
        });
        if let Some((function, index)) = parameter {
            return self.definition_type(Definition::Parameter(function, index));
        }
        let others =
            site.tree().mentions(scope.map(|scope| scope.id), name).map(|id| file.site(id));
        let mut declarations = others.filter(|other| {
            other.code().strip_prefix(name).is_some_and(|rest| rest.starts_with(':'))
        });
        declarations
            .find_map(Site::annotation)
            .map_or(Type::Unknown, |annotation| self.annotation(file, annotation))
    }

    /// Whether a variable names a type, and is not just a value.
    pub fn is_alias(&self, definition: Definition<'a>) -> bool {
        let Definition::Variable(site, _) = definition else {
            return false;
        };
        let is_declared = site
            .annotation()
            .is_some_and(|annotation| last_name(site.file, annotation) == "TypeAlias");
        let is_generic = || match site.assigned_value().map(|value| &value.node) {
            Some(Node::Subscript { value, .. }) => {
                self.named(site.file, value).is_some_and(|head| {
                    match head {
                        // `Colour["RED"]` is a member.
                        Definition::Class(class) => {
                            !self.inherits(Class::Source(class), "enum", "Enum")
                        }
                        other => special_form(other).is_some(),
                    }
                })
            }
            Some(Node::Binary { left, method: "or", right }) => [left, right].iter().any(|side| {
                side.node == Node::Literal(Literal::None)
                    || matches!(self.infer(site.file, side), Type::ClassOf(_))
            }),
            _ => false,
        };
        matches!(site.parts(), Parts::TypeAlias { .. }) || is_declared || is_generic()
    }
}

/// How an assignment writes its target that ends in `.name`.
fn attribute_target<'a>(site: Site<'a>, name: &str) -> &'a str {
    let Parts::Assignment { targets, .. } = site.parts() else {
        return "";
    };
    let mut open: Vec<_> = targets.iter().map(|target| site.file.expression(target)).collect();
    while let Some(target) = open.pop() {
        match &target.node {
            Node::Attribute { name: own, .. } if site.file.slice(*own) == name => {
                return site.file.slice(target.span);
            }
            Node::Display { .. } | Node::Starred(_) => open.extend(target.children()),
            _ => {}
        }
    }
    ""
}
