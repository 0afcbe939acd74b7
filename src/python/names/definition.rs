//! What a name can refer to.

use super::files::ByAddress;
use super::{Compiled, File, Module};
use crate::card::Provenance;
use crate::python::syntax::{
    ClassHeader, Expr, Function, Parameter, Parts, Statement, StatementId, StatementKind, Tree,
};

/// The module of every hints file. No module that can be imported has this name.
pub const HINTS_MODULE: &str = "<hints>";

/// One statement of one file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site<'a> {
    pub file: File<'a>,
    pub id: StatementId,
}

/// Where a name gets its meaning, with imports followed to their end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition<'a> {
    Module(Module<'a>),
    Class(Site<'a>),
    Function(Site<'a>),
    /// A target of an assignment, `for`, `with`, `except`, `case` or `type`.
    Variable(Site<'a>, &'a str),
    /// An assignment to an attribute: `self.name = …`.
    Attribute(Site<'a>, &'a str),
    /// A name of the statement's binder with this index.
    Bound(Site<'a>, usize, &'a str),
    Parameter(Site<'a>, usize),
    TypeParameter(Site<'a>, usize),
    /// An object that only the helper can see.
    Compiled(ByAddress<'a, Compiled>),
    /// A member that a framework makes at run time. The inference knows it by this number.
    Generated(usize, &'a str),
    /// The full name of an import that was not found.
    Missing(&'a str),
}

/// A docstring, and where it came from.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub value: &'a str,
    pub provenance: Provenance,
    /// The file that it stands in, whose names it may use.
    pub file: Option<File<'a>>,
    /// The base class that lent it to a class or a method without one.
    pub lender: Option<Site<'a>>,
}

impl<'a> Site<'a> {
    pub fn tree(self) -> &'a Tree {
        self.file.0.tree
    }

    pub fn statement(self) -> &'a Statement {
        self.tree().statement(self.id)
    }

    pub fn kind(self) -> StatementKind {
        self.statement().kind
    }

    pub fn parts(self) -> &'a Parts {
        self.tree().parts(self.id)
    }

    pub fn code(self) -> &'a str {
        self.file.slice(self.statement().span)
    }

    /// The name of a function or class.
    pub fn name(self) -> &'a str {
        self.tree().defined_name(self.id)
    }

    pub fn function(self) -> Option<&'a Function> {
        match self.parts() {
            Parts::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn parameters(self) -> &'a [Parameter] {
        self.function().map_or(&[], |function| &function.parameters)
    }

    pub fn class_header(self) -> Option<&'a ClassHeader> {
        match self.parts() {
            Parts::Class(header) => Some(header),
            _ => None,
        }
    }

    /// The value of an assignment to one plain name or attribute.
    pub fn assigned_value(self) -> Option<&'a Expr> {
        match self.parts() {
            Parts::Assignment { targets, value: Some(value), .. } => {
                let is_plain =
                    targets.iter().all(|target| !self.file.slice(target.span).contains([',', '[']));
                is_plain.then(|| self.file.expression(value))
            }
            _ => None,
        }
    }

    pub fn annotation(self) -> Option<&'a Expr> {
        match self.parts() {
            Parts::Assignment { annotation: Some(annotation), .. } => {
                Some(self.file.expression(annotation))
            }
            _ => None,
        }
    }

    /// The function or class that this statement is in.
    pub fn scope(self) -> Option<Site<'a>> {
        Some(self.file.site(self.tree().scope_of(self.id)?))
    }

    /// The class whose body holds this statement.
    pub fn owner(self) -> Option<Site<'a>> {
        self.scope().filter(|scope| scope.kind() == StatementKind::Class)
    }

    /// The nearest class around this statement, through any functions.
    pub fn enclosing_class(self) -> Option<Site<'a>> {
        let mut outward = self.tree().ancestors(self.id).map(|id| self.file.site(id));
        outward.find(|site| site.kind() == StatementKind::Class)
    }

    /// `name` behind the names of the classes and functions around this statement.
    pub fn qualify(self, name: &str) -> String {
        let scopes = std::iter::successors(self.scope(), |scope| scope.scope());
        scopes.fold(name.to_owned(), |inner, scope| format!("{}.{inner}", scope.name()))
    }

    pub fn is_hint(self) -> bool {
        self.file.module.name == HINTS_MODULE
    }

    /// Whether this is the top-level function or class `name` of a module.
    pub fn is(self, module: &str, name: &str) -> bool {
        self.file.module.name == module && self.name() == name
    }
}

impl<'a> Definition<'a> {
    pub fn site(self) -> Option<Site<'a>> {
        match self {
            Self::Module(_) | Self::Compiled(_) | Self::Generated(..) | Self::Missing(_) => None,
            Self::Class(site)
            | Self::Function(site)
            | Self::Variable(site, _)
            | Self::Attribute(site, _)
            | Self::Bound(site, ..)
            | Self::Parameter(site, _)
            | Self::TypeParameter(site, _) => Some(site),
        }
    }

    /// Its own short name.
    pub fn name(self) -> &'a str {
        let last_part = |name: &'a str| name.rsplit('.').next().unwrap_or(name);
        match self {
            Self::Module(module) => last_part(module.name()),
            Self::Class(site) | Self::Function(site) => site.name(),
            Self::Variable(_, name) | Self::Attribute(_, name) | Self::Bound(_, _, name) => name,
            Self::Parameter(site, index) => site.file.slice(site.parameters()[index].name),
            Self::TypeParameter(site, index) => {
                site.file.slice(site.parts().type_parameters()[index].name)
            }
            Self::Compiled(object) => object.0.name(),
            Self::Generated(_, name) => name,
            Self::Missing(name) => last_part(name),
        }
    }

    pub fn is_variable(self) -> bool {
        !matches!(
            self,
            Self::Module(_)
                | Self::Class(_)
                | Self::Function(_)
                | Self::Compiled(_)
                | Self::Missing(_)
        )
    }
}
