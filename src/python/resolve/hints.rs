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

static HINTS: [(&str, &str); 11] = hints![
    "builtins",
    "click",
    "django",
    "matplotlib",
    "numpy",
    "pandas",
    "pytest",
    "scipy",
    "sklearn",
    "tqdm",
    "urllib"
];

/// No module that can be imported has this name.
const HINTS_MODULE: &str = "<hints>";

impl<'a> Resolver<'a> {
    /// The namesake of a library's class among the hints, which may add bases and members.
    pub(super) fn hints_for_class(&self, class: Site<'a>) -> Option<Site<'a>> {
        match self.hint(class)? {
            Definition::Class(hints) if hints != class => Some(hints),
            _ => None,
        }
    }

    pub fn is_hint(&self, definition: Definition<'a>) -> bool {
        definition.site().is_some_and(|site| site.file.module.name == HINTS_MODULE)
    }

    /// A class itself, or for one that only the hints have, its first real base.
    pub fn real_class(&self, class: Class<'a>) -> Class<'a> {
        let mut ancestors = self.lineage(class).ancestors.iter().map(|ancestor| ancestor.class);
        ancestors
            .find(|class| class.site().is_none_or(|site| site.file.module.name != HINTS_MODULE))
            .unwrap_or(class)
    }

    /// Whether a hint's own class only gives the type of a member that a real base class has.
    pub(super) fn is_only_a_hint(
        &self,
        instance: Instance<'a>,
        class: Site<'a>,
        name: &'a str,
    ) -> bool {
        let real_bases = || {
            self.lineage(instance.class)
                .ancestors
                .iter()
                .filter_map(|base| base.class.site())
                .filter(|base| base.file != class.file)
        };
        class.file.module.name == HINTS_MODULE
            && real_bases().any(|base| !self.own_member(base, name).is_empty())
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
            let hints = Some(class)
                .filter(|class| class.file.module.name == HINTS_MODULE)
                .or_else(|| self.hints_for_class(class));
            let hinted = hints.map(|hints| self.own_member(hints, name)).unwrap_or_default();
            // A subclass that defines the member itself knows better.
            let is_defined = || class.tree().mentions(Some(class.id), name).next().is_some();
            (!hinted.is_empty() || name != "__new__" && is_defined()).then_some((ancestor, hinted))
        })?;
        let owner = (!definitions.is_empty()).then(|| self.seen_from(instance, *ancestor))?;
        Some(Member { definitions: self.keep_all(definitions), receiver, owner: Some(owner) })
    }

    /// An attribute that only the hints know, such as a Django model's `objects`.
    pub(super) fn hinted_attribute(&self, receiver: Type<'a>, name: &'a str) -> Option<Member<'a>> {
        self.hinted_member(receiver, name)
            .filter(|member| member.definitions.iter().all(|definition| definition.is_variable()))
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
        items.iter().map(|item| Some(file.tree.string_value(item.span)?.into_owned())).collect()
    }

    /// The type that a word means in a package's docstrings, from `words` in its hints.
    pub(super) fn hinted_word(&self, package: &str, word: &str) -> Option<Type<'a>> {
        self.hinted_type(package, "words", word)
    }

    /// The type that a package's users give a name to, from `conventions` in its hints.
    pub(super) fn conventional_type(&self, package: &str, name: &str) -> Option<Type<'a>> {
        self.hinted_type(package, "conventions", name).filter(|found| found.is_known())
    }

    /// A member of a class that exists for annotations only, such as `typing.TextIO`, as the
    /// class in `documented_by` has it. Any other member stays as it is.
    pub fn best_documented(&self, member: Member<'a>, name: &'a str) -> Member<'a> {
        let is_abstract = |owner: Instance<'a>| {
            owner.class.site().is_some_and(|site| site.file.module.name == "typing")
        };
        let receiver = member
            .owner
            .filter(|owner| is_abstract(*owner))
            .and_then(|_| self.as_instance(member.receiver));
        let real = receiver.and_then(|receiver| {
            let spellings =
                [Type::Instance(receiver).to_string(), receiver.class.name().to_owned()];
            spellings
                .iter()
                .find_map(|spelling| self.hinted_type("builtins", "documented_by", spelling))
        });
        real.and_then(|real| self.written_members(real, name).pop()).unwrap_or(member)
    }

    fn hinted_type(&self, package: &str, table: &str, key: &str) -> Option<Type<'a>> {
        let (file, items) = self.hinted_table(package, table)?;
        items.iter().find_map(|item| match item.as_items() {
            [own, meaning] if file.slice(own.span).trim_matches('"') == key => {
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
        let own =
            receiver.and_then(|receiver| self.as_instance(receiver)).map(|instance| instance.class);
        let rank = |member: &Type<'a>| match member {
            Type::Instance(Instance { class, .. }) if Some(*class) == own => 0,
            Type::Instance(Instance { class: Class::Source(site), .. })
                if self.is_main_class(*site) =>
            {
                1
            }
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
            names.iter().any(|name| super::last_name(file, name) == class.name())
        })
    }

    fn main_class_names(&self, package: &str) -> Option<(File<'a>, &'a [Expr])> {
        self.hinted_table(package, "main_classes")
    }

    fn hinted_table(&self, package: &str, name: &str) -> Option<(File<'a>, &'a [Expr])> {
        let file = self.hints_file(package)?;
        let Parts::Assignment { value: Some(value), .. } =
            file.site(file.tree.mentions(None, name).next()?).parts()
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
        let file = self
            .hints_file(Some(module.top_level_name()).filter(|package| {
                module.origin != Origin::Workspace && *package != "builtins"
            })?)?;
        let hints = file.tree.mentions(None, "Hints").next()?;
        self.reaching(file, Some(hints), site.name(), None).definitions.pop()
    }

    fn hints_file(&self, package: &str) -> Option<File<'a>> {
        let (_, text) = HINTS.iter().find(|(own, _)| *own == package)?;
        let known = self.built_in_files.borrow().get(&(text.as_ptr() as usize)).copied();
        Some(known.unwrap_or_else(|| {
            let module = ModuleFiles {
                name: HINTS_MODULE.to_owned(),
                origin: Origin::Workspace,
                ..super::files::unsaved_module()
            };
            self.built_in_file(self.keep_module(Arc::new(module)), text)
        }))
    }
}
