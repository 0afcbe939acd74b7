//! Knowledge of frameworks that their code does not give, from the stubs in `data/python/hints`.
//!
//! A hint gives types only. The documentation still comes from the real definition.

use std::sync::Arc;

use super::{Class, Definition, File, Instance, Member, Module, Resolver, Site, Type};
use crate::python::environment::{ModuleFiles, Origin};
use crate::python::syntax::{Expr, Node, Parts};

macro_rules! hints {
    ($($package:literal),*) => {
        [$(($package, include_str!(concat!("../../../data/python/hints/", $package, ".pyi")))),*]
    };
}

static HINTS: [(&str, &str); 6] =
    hints!["builtins", "django", "numpy", "pandas", "scipy", "sklearn"];

impl<'a> Resolver<'a> {
    /// The namesake of a library's class among the hints, which may add bases and members.
    pub(super) fn hints_for_class(&self, class: Site<'a>) -> Option<Site<'a>> {
        match self.hint(class)? {
            Definition::Class(hints) if hints != class => Some(hints),
            _ => None,
        }
    }

    pub(super) fn hinted_function(&self, function: Site<'a>) -> Option<Type<'a>> {
        let hint = self.hint(function).filter(|_| function.scope().is_none())?;
        Some(self.definition_type(hint))
    }

    pub(super) fn hinted_member(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        if matches!(receiver, Type::Module(_) | Type::Function(_)) {
            return None;
        }
        let instance = self.as_instance(self.this(receiver))?;
        let mut classes = self
            .lineage(instance.class)
            .ancestors
            .iter()
            .filter_map(|ancestor| Some((ancestor, ancestor.class.site()?)));
        let (ancestor, definitions) = classes.find_map(|(ancestor, class)| {
            let hinted = self
                .hints_for_class(class)
                .map(|hints| self.own_member(hints, name))
                .unwrap_or_default();
            // A subclass that defines the member itself knows better.
            let is_defined = || class.tree().mentions(Some(class.id), name).next().is_some();
            (!hinted.is_empty() || name != "__new__" && is_defined()).then_some((ancestor, hinted))
        })?;
        let owner = (!definitions.is_empty()).then(|| self.seen_from(instance, *ancestor))?;
        Some(Member {
            definitions: self.keep_all(definitions),
            receiver,
            owner: Some(owner),
        })
    }

    /// The classes that a package's users mostly hold, from `main_classes` in its hints.
    pub(super) fn main_classes(&self, package: &str) -> Vec<Class<'a>> {
        let Some((file, names)) = self.main_class_names(package) else {
            return Vec::new();
        };
        names
            .iter()
            .filter_map(|name| self.as_instance(self.annotation(file, name)))
            .map(|instance| instance.class)
            .collect()
    }

    /// The names that a package is known for, from `main_names` in its hints.
    pub fn main_names(&self, package: &str) -> Option<Vec<String>> {
        let (file, items) = self.hinted_table(package, "main_names")?;
        items
            .iter()
            .map(|item| Some(file.tree.string_value(item.span)?.into_owned()))
            .collect()
    }

    /// The type that a word means in a package's docstrings, from `words` in its hints.
    pub(super) fn hinted_word(&self, package: &str, word: &str) -> Option<Type<'a>> {
        let (file, items) = self.hinted_table(package, "words")?;
        items.iter().find_map(|item| match item.as_items() {
            [key, meaning] if file.tree.string_value(key.span)? == word => {
                Some(self.annotation(file, meaning))
            }
            _ => None,
        })
    }

    /// Orders a union so that the receiver's own class, or else a package's main class, leads.
    pub(super) fn likeliest_first(&self, result: Type<'a>, receiver: Option<Type<'a>>) -> Type<'a> {
        let Type::Union(members) = result else {
            return result;
        };
        let own = receiver
            .and_then(|receiver| self.as_instance(receiver))
            .map(|instance| instance.class);
        let rank = |member: &Type<'a>| match member {
            Type::Instance(Instance { class, .. }) if Some(*class) == own => 0,
            Type::Instance(Instance {
                class: Class::Source(site),
                ..
            }) if self.is_main_class(*site) => 1,
            _ => 2,
        };
        let mut members = members.to_vec();
        members.sort_by_cached_key(rank);
        Type::Union(self.keep_all(members))
    }

    fn is_main_class(&self, class: Site<'a>) -> bool {
        let names = self
            .main_class_names(class.file.module.top_level_name())
            .filter(|_| class.file.module.origin == Origin::Installed);
        names.is_some_and(|(file, names)| {
            names
                .iter()
                .any(|name| super::last_name(file, name) == class.name())
        })
    }

    fn main_class_names(&self, package: &str) -> Option<(File<'a>, &'a [Expr])> {
        self.hinted_table(package, "main_classes")
    }

    fn hinted_table(&self, package: &str, name: &str) -> Option<(File<'a>, &'a [Expr])> {
        let file = self.hints_file(package)?;
        let Parts::Assignment {
            value: Some(value), ..
        } = file.site(file.tree.mentions(None, name).next()?).parts()
        else {
            return None;
        };
        match &file.expression(value).node {
            Node::Display { items, .. } => Some((file, items)),
            _ => None,
        }
    }

    /// What the class `Hints` of a definition's package has under the definition's name.
    fn hint(&self, site: Site<'a>) -> Option<Definition<'a>> {
        let module: Module<'a> = site.file.module;
        let file = self.hints_file(
            Some(module.top_level_name()).filter(|_| module.origin == Origin::Installed)?,
        )?;
        let hints = file.tree.mentions(None, "Hints").next()?;
        self.reaching(file, Some(hints), site.name(), None)
            .definitions
            .pop()
    }

    fn hints_file(&self, package: &str) -> Option<File<'a>> {
        let (_, text) = HINTS.iter().find(|(own, _)| *own == package)?;
        let known = self
            .built_in_files
            .borrow()
            .get(&(text.as_ptr() as usize))
            .copied();
        Some(known.unwrap_or_else(|| {
            let module = ModuleFiles {
                name: "hints".to_owned(),
                origin: Origin::StandardLibrary,
                ..super::files::unsaved_module()
            };
            self.built_in_file(self.keep_module(Arc::new(module)), text)
        }))
    }
}
