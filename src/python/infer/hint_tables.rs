//! The lists and dictionaries at the top of a hints file.

use crate::python::environment::Origin;
use crate::python::infer::{Class, File, Inference, Instance, Member, Site, Type, last_name};
use crate::python::syntax::{Expr, Node};

impl<'a> Inference<'a> {
    /// The classes that a package's users mostly hold, from `main_classes`.
    pub(in crate::python::infer) fn main_classes(&self, package: &'a str) -> Vec<Class<'a>> {
        let names = self.hinted_table(package, "main_classes");
        let classes =
            names.filter_map(|(file, name)| self.as_instance(self.annotation(file, name)));
        classes.map(|instance| instance.class).collect()
    }

    /// The names that a package is known for, from `main_names`.
    pub fn main_names(&self, package: &'a str) -> Option<Vec<String>> {
        let names = self.hinted_table(package, "main_names");
        let names: Vec<_> = names.map(|(file, name)| unquoted(file, name).to_owned()).collect();
        Some(names).filter(|names| !names.is_empty())
    }

    /// The strings of a list in `builtins.pyi`, such as `text_keywords`.
    pub fn hinted_names(&self, table: &'a str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.hinted_table("builtins", table).map(|(file, name)| unquoted(file, name))
    }

    pub fn is_listed(&self, table: &'a str, name: &str) -> bool {
        self.hinted_names(table).any(|own| own == name)
    }

    /// The type that a word means in a package's docstrings, from `words`.
    pub(in crate::python::infer) fn hinted_word(
        &self,
        package: &'a str,
        word: &str,
    ) -> Option<Type<'a>> {
        self.hinted_type(package, "words", word)
    }

    /// The type that a package's users give a name to, from `conventions`.
    pub(in crate::python::infer) fn conventional_type(
        &self,
        package: &'a str,
        name: &str,
    ) -> Option<Type<'a>> {
        self.hinted_type(package, "conventions", name).filter(|found| found.is_known())
    }

    /// The type of a module's variable, from `variables`.
    pub(in crate::python::infer) fn hinted_variable(
        &self,
        site: Site<'a>,
        name: &'a str,
    ) -> Option<Type<'a>> {
        let (file, written) = self.entry_for("variables", site, name)?;
        Some(self.annotation(file, written))
    }

    /// The method that does the work when an instance is called, from `called_as`.
    pub(in crate::python::infer) fn called_as(&self, class: Site<'a>) -> Option<&'a str> {
        self.entry_for("called_as", class, class.name()).map(|(file, name)| unquoted(file, name))
    }

    /// The callables that describe the keywords of the one with this title, from `keywords_from`.
    pub fn keywords_from(&self, title: &'a str) -> Vec<&'a str> {
        let package = title.split('.').next().unwrap_or(title);
        let Some((file, names)) = self.hinted_value(package, "keywords_from", title) else {
            return Vec::new();
        };
        items(names).iter().map(|name| unquoted(file, name)).collect()
    }

    /// The type that `parameters` gives a name under a base class or a decorator.
    pub(super) fn parameter_in_table(&self, holder: Site<'a>, name: &str) -> Option<Type<'a>> {
        let (file, types) = self.entry_for("parameters", holder, holder.name())?;
        let (_, written) =
            items(types).iter().filter_map(pair).find(|(own, _)| unquoted(file, own) == name)?;
        Some(self.annotation(file, written))
    }

    /// A member as the class in `documented_by` has it, if its own class exists for annotations
    /// only, as `typing.TextIO` does, or is a private wrapper that says nothing of it.
    pub fn best_documented(&self, member: Member<'a>, name: &'a str) -> Member<'a> {
        let has_text = || {
            let mut sites = member.definitions.iter().filter_map(|own| own.site());
            sites.any(|site| site.tree().docstring(Some(site.id)).is_some())
        };
        let lacks_text = |class: Site<'a>| {
            let module = class.file.module;
            let is_private =
                module.origin == Origin::StandardLibrary && class.name().starts_with('_');
            module.name == "typing" || is_private && !has_text()
        };
        let receiver = member
            .owner
            .filter(|owner| owner.class.site().is_some_and(lacks_text))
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

    /// Orders a union so that the receiver's own class, or else a package's main class, leads.
    pub(in crate::python::infer) fn likeliest_first(
        &self,
        result: Type<'a>,
        receiver: Option<Type<'a>>,
    ) -> Type<'a> {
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
        Type::Union(self.alloc_slice(members))
    }

    fn is_main_class(&self, class: Site<'a>) -> bool {
        let names = || self.hinted_table(class.file.module.top_level_name(), "main_classes");
        class.file.module.origin == Origin::Installed
            && names().any(|(file, name)| last_name(file, name) == class.name())
    }

    fn hinted_type(&self, package: &'a str, table: &'a str, key: &str) -> Option<Type<'a>> {
        self.hinted_value(package, table, key).map(|(file, value)| self.annotation(file, value))
    }

    /// The value that a package's dictionary has under a key.
    fn hinted_value(
        &self,
        package: &'a str,
        table: &'a str,
        key: &str,
    ) -> Option<(File<'a>, &'a Expr)> {
        self.hinted_table(package, table).find_map(|(file, item)| {
            let (own, value) = pair(item)?;
            (unquoted(file, own) == key).then_some((file, value))
        })
    }

    /// The value that a dictionary has under a qualified name of a definition.
    fn entry_for(
        &self,
        table: &'a str,
        site: Site<'a>,
        name: &'a str,
    ) -> Option<(File<'a>, &'a Expr)> {
        self.hinted_table(site.file.module.top_level_name(), table).find_map(|(file, item)| {
            let (key, value) = pair(item)?;
            self.is_name_of(unquoted(file, key), site, name).then_some((file, value))
        })
    }

    /// The items of a list or a dictionary, the user's first.
    fn hinted_table(
        &self,
        package: &'a str,
        name: &'a str,
    ) -> impl Iterator<Item = (File<'a>, &'a Expr)> + use<'a> {
        self.hint_files(package).iter().flat_map(move |&file| {
            let tables = file
                .0
                .tree
                .mentions(None, name)
                .filter_map(move |id| file.site(id).assigned_value());
            tables.flat_map(items).map(move |item| (file, item))
        })
    }
}

fn items(display: &Expr) -> &[Expr] {
    match &display.node {
        Node::Display { items, .. } => items,
        _ => &[],
    }
}

fn pair(item: &Expr) -> Option<(&Expr, &Expr)> {
    match item.as_items() {
        [key, value] => Some((key, value)),
        _ => None,
    }
}

fn unquoted<'a>(file: File<'a>, string: &Expr) -> &'a str {
    file.slice(string.span).trim_matches(['"', '\''])
}
