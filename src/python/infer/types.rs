//! Types, as far as finding documentation needs them.

use std::fmt;

use super::{Compiled, Inference, Module, Site};
use crate::limits::Limit;
use crate::python::names::ByAddress;
use crate::python::syntax::Expr;

const MAX_UNION: Limit = Limit::new(200, "members of a union, besides its literals");
const MAX_PARTS: Limit = Limit::new(2_000, "parts of one type, besides a union's literals");

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Type<'a> {
    /// `Any` too.
    #[default]
    Unknown,
    None,
    Module(Module<'a>),
    Instance(Instance<'a>),
    /// One value of a class: a string's content, or the text of a number or a `bool`.
    Literal(Site<'a>, &'a str),
    Tuple(&'a [Type<'a>]),
    /// The class whose instances have the inner type.
    ClassOf(&'a Type<'a>),
    Function(&'a Bound<'a>),
    /// Anything that can be called, by what it returns.
    Callable(&'a Type<'a>),
    Union(&'a [Type<'a>]),
    Variable(&'a Variable<'a>),
    /// `Self` in a class.
    This(Site<'a>),
    /// What `super()` gives in a class.
    Super(Site<'a>),
    /// A routine that only the helper can see.
    Routine(ByAddress<'a, Compiled>),
    /// Something from an import that was not found, by its full name.
    Missing(&'a str),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class<'a> {
    Source(Site<'a>),
    Compiled(ByAddress<'a, Compiled>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Instance<'a> {
    pub class: Class<'a>,
    /// Missing ones are unknown.
    pub arguments: &'a [Type<'a>],
}

/// A function, with what it was reached through.
#[derive(Clone, Copy, PartialEq)]
pub struct Bound<'a> {
    pub site: Site<'a>,
    /// The instance, or the class object, whose member it is.
    pub receiver: Option<Type<'a>>,
    /// The class that defines it, with the receiver's type arguments.
    pub owner: Option<Instance<'a>>,
}

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub site: Site<'a>,
    pub name: &'a str,
    /// The bound, or the constraints.
    pub limits: &'a [&'a Expr],
    pub default: Option<&'a Expr>,
    /// `*Ts`, which stands for a tuple of type arguments.
    pub is_variadic: bool,
}

/// Type variables, and `Self`, with what they stand for.
pub type Solution<'a> = Vec<(Type<'a>, Type<'a>)>;

impl PartialEq for Variable<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.site == other.site && self.name == other.name
    }
}

impl<'a> Class<'a> {
    pub fn site(self) -> Option<Site<'a>> {
        match self {
            Self::Source(site) => Some(site),
            Self::Compiled(_) => None,
        }
    }

    pub fn name(self) -> &'a str {
        match self {
            Self::Source(site) => site.name(),
            Self::Compiled(object) => object.0.name(),
        }
    }

    pub fn is(self, module: &str, name: &str) -> bool {
        self.site().is_some_and(|site| site.is(module, name))
    }

    pub fn instance(self) -> Type<'a> {
        Type::Instance(Instance { class: self, arguments: &[] })
    }
}

impl<'a> Type<'a> {
    pub fn is_known(self) -> bool {
        self != Type::Unknown
    }

    pub(super) fn is_variadic(self) -> bool {
        matches!(self, Type::Variable(Variable { is_variadic: true, .. }))
    }

    /// Whether it says more than that a value is missing.
    pub fn is_informative(self) -> bool {
        !matches!(self, Type::Unknown | Type::None)
    }

    /// This type if it is informative, or else `other` if that is known.
    pub fn or_else(self, other: impl FnOnce() -> Type<'a>) -> Type<'a> {
        if self.is_informative() {
            return self;
        }
        Some(other()).filter(|other| other.is_known()).unwrap_or(self)
    }

    /// A union's members, or else the type alone.
    pub fn members(self) -> impl Iterator<Item = Type<'a>> {
        let (many, one) = match self {
            Type::Union(members) => (members, None),
            other => (&[][..], Some(other)),
        };
        many.iter().copied().chain(one)
    }

    /// Adds the type variables inside that are not yet in `found`, in order of appearance.
    pub fn collect_variables(self, found: &mut Vec<Type<'a>>) {
        match self {
            Type::Variable(_) if !found.contains(&self) => found.push(self),
            Type::Instance(Instance { arguments: inner, .. })
            | Type::Tuple(inner)
            | Type::Union(inner) => {
                inner.iter().for_each(|inner| inner.collect_variables(found));
            }
            Type::ClassOf(inner) | Type::Callable(inner) => inner.collect_variables(found),
            _ => {}
        }
    }

    pub fn has_variables(self) -> bool {
        let mut found = Vec::new();
        self.collect_variables(&mut found);
        !found.is_empty()
    }

    /// Whether the type has at most `budget` parts. Sharing lets a few lines double it many times.
    fn fits_in(self, budget: &mut usize) -> bool {
        let Some(left) = budget.checked_sub(1) else {
            return false;
        };
        *budget = left;
        match self {
            Type::Instance(Instance { arguments: inner, .. }) | Type::Tuple(inner) => {
                inner.iter().all(|inner| inner.fits_in(budget))
            }
            Type::Union(members) => {
                members.iter().all(|it| matches!(it, Type::Literal(..)) || it.fits_in(budget))
            }
            Type::ClassOf(inner) | Type::Callable(inner) => inner.fits_in(budget),
            Type::Function(bound) => bound.receiver.is_none_or(|receiver| receiver.fits_in(budget)),
            _ => true,
        }
    }

    /// The type, or unknown if it is too large to be worth walking.
    pub(super) fn bounded(self) -> Self {
        let mut budget = MAX_PARTS.most;
        if self.fits_in(&mut budget) {
            return self;
        }
        MAX_PARTS.note_met();
        Type::Unknown
    }
}

impl<'a> Inference<'a> {
    /// The union of the types that are known.
    pub fn union(&self, types: impl IntoIterator<Item = Type<'a>>) -> Type<'a> {
        let mut members = Vec::new();
        // A `Literal` may have thousands of values, too many to compare each with each.
        let mut literals = rustc_hash::FxHashSet::default();
        for member in types.into_iter().flat_map(Type::members) {
            let is_new = match member {
                Type::Unknown => false,
                Type::Literal(class, value) => literals.insert((class.name(), value)),
                other => !members.contains(&other),
            };
            members.extend(is_new.then_some(member));
            if MAX_UNION.is_exceeded_by(members.len() - literals.len()) {
                return Type::Unknown;
            }
        }
        match members[..] {
            [] => Type::Unknown,
            [only] => only,
            _ => Type::Union(self.alloc_slice(members)),
        }
    }

    pub fn map_union(&self, union: Type<'a>, change: impl FnMut(Type<'a>) -> Type<'a>) -> Type<'a> {
        self.union(union.members().map(change))
    }

    /// The type with its literals taken as any value of their class.
    pub fn widen(&self, narrow: Type<'a>) -> Type<'a> {
        self.map_union(narrow, |member| match member {
            Type::Literal(class, _) => Class::Source(class).instance(),
            Type::Tuple(items) => {
                Type::Tuple(self.alloc_slice(items.iter().map(|item| self.widen(*item))))
            }
            other => other,
        })
    }

    pub fn class_of(&self, instance: Type<'a>) -> Type<'a> {
        self.map_union(instance, |member| {
            if member.is_known() { Type::ClassOf(self.alloc(member)) } else { member }
        })
    }

    /// Replaces the variables that `solution` has, and `Self` if it has any class's.
    pub(super) fn substitute(
        &self,
        generic: Type<'a>,
        solution: &[(Type<'a>, Type<'a>)],
    ) -> Type<'a> {
        let each = |inner| self.substitute_each(inner, solution);
        let find = |wanted: &dyn Fn(Type<'a>) -> bool| {
            solution
                .iter()
                .find(|(variable, _)| wanted(*variable))
                .map_or(generic, |(_, value)| *value)
        };
        match generic {
            _ if solution.is_empty() => generic,
            Type::Variable(_) => find(&|variable| variable == generic),
            Type::This(_) => find(&|variable| matches!(variable, Type::This(_))),
            Type::Instance(instance) if !instance.arguments.is_empty() => {
                Type::Instance(Instance { arguments: each(instance.arguments), ..instance })
            }
            Type::Tuple(items) => Type::Tuple(each(items)),
            Type::Union(_) => self.map_union(generic, |member| self.substitute(member, solution)),
            Type::ClassOf(inner) => self.class_of(self.substitute(*inner, solution)),
            Type::Callable(returns) => {
                Type::Callable(self.alloc(self.substitute(*returns, solution)))
            }
            _ => generic,
        }
    }

    /// The same for a list, into which a variadic variable's tuple is spread.
    pub(super) fn substitute_each(
        &self,
        generic: &[Type<'a>],
        solution: &[(Type<'a>, Type<'a>)],
    ) -> &'a [Type<'a>] {
        self.alloc_slice(generic.iter().flat_map(|inner| {
            let (many, one) = match self.substitute(*inner, solution) {
                Type::Tuple(items) if inner.is_variadic() => (items, None),
                other => (&[][..], Some(other)),
            };
            many.iter().copied().chain(one)
        }))
    }

    /// One argument for each parameter: those that a variadic one takes become a tuple.
    pub(super) fn gather(
        &self,
        parameters: &[Type<'a>],
        arguments: &'a [Type<'a>],
    ) -> &'a [Type<'a>] {
        let start = parameters.iter().position(|parameter| parameter.is_variadic());
        let count = (arguments.len() + 1).checked_sub(parameters.len());
        let Some((start, count)) = start.zip(count).filter(|_| !arguments.is_empty()) else {
            return arguments;
        };
        let (before, rest) = arguments.split_at(start);
        let (taken, after) = rest.split_at(count);
        self.alloc_slice([before, &[Type::Tuple(taken)], after].concat())
    }

    /// What any value of a type variable is.
    pub fn upper_bound(&self, variable: &Variable<'a>) -> Type<'a> {
        self.union(variable.limits.iter().map(|limit| self.annotation(variable.site.file, limit)))
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |types: &[Type<'_>], separator| {
            types.iter().map(Type::to_string).collect::<Vec<_>>().join(separator)
        };
        match *self {
            Type::Unknown => out.write_str("Any"),
            Type::None => out.write_str("None"),
            Type::Module(module) => out.write_str(module.name()),
            Type::Instance(Instance { class, arguments }) => match arguments {
                _ if !arguments.iter().any(|argument| argument.is_known()) => {
                    out.write_str(class.name())
                }
                [item] if class.is("builtins", "tuple") => write!(out, "tuple[{item}, ...]"),
                _ => write!(out, "{}[{}]", class.name(), list(arguments, ", ")),
            },
            Type::Literal(class, _) | Type::This(class) => out.write_str(class.name()),
            Type::Tuple([]) => out.write_str("tuple[()]"),
            Type::Tuple(items) => write!(out, "tuple[{}]", list(items, ", ")),
            Type::ClassOf(inner) => write!(out, "type[{inner}]"),
            Type::Callable(returns) if returns.is_known() => {
                write!(out, "Callable[..., {returns}]")
            }
            Type::Callable(_) | Type::Function(_) | Type::Routine(_) => out.write_str("Callable"),
            Type::Union(members) => {
                let others = members.iter().filter(|member| **member != Type::None);
                let none = members.iter().filter(|member| **member == Type::None);
                let mut names: Vec<_> = others.chain(none).map(Type::to_string).collect();
                let mut seen = rustc_hash::FxHashSet::default();
                names.retain(|name| seen.insert(name.clone()));
                out.write_str(&names.join(" | "))
            }
            Type::Variable(variable) => out.write_str(variable.name),
            Type::Super(_) => out.write_str("super"),
            Type::Missing(name) => out.write_str(name),
        }
    }
}
