//! The names that a symbol goes by in public, which are rarely where it was defined.

use super::Describer;
use crate::python::environment::Origin;
use crate::python::semantics::{Class, Compiled, Definition, Site, Symbol, Type, imported_name};
use crate::python::syntax::{Node, StatementKind};

/// How the classes are named that only group some methods of another, as `Series.str` does.
const NAMESPACE_ENDINGS: [&str; 5] =
    ["Accessor", "Methods", "NameSpace", "Namespace", "Properties"];

/// A member's names by the way that the code reached it.
struct Reached {
    names: Vec<String>,
    /// Whether users know it by these rather than by its class.
    is_title: bool,
    /// Whether its manual most likely does too.
    is_documented: bool,
}

impl<'a> Describer<'_, 'a> {
    pub fn public_name(&self, symbol: &Symbol<'a>) -> String {
        if let Some(settled) = symbol.settled {
            return settled.title.to_owned();
        }
        let local = || symbol.definition.name().to_owned();
        self.title_names(symbol).into_iter().next().unwrap_or_else(local)
    }

    /// The symbol's names, with the way that it was reached first if users know it by that.
    pub fn title_names(&self, symbol: &Symbol<'a>) -> Vec<String> {
        let reached = self.reached_names(symbol).filter(|reached| reached.is_title);
        let mut names = reached.map(|reached| reached.names).unwrap_or_default();
        names.extend(self.names_in_concrete_class(symbol));
        names.extend(self.own_names(symbol));
        names
    }

    /// `Headers.get`, for the method that a package's class has from `collections.abc.Mapping`.
    fn names_in_concrete_class(&self, symbol: &Symbol<'a>) -> Vec<String> {
        let is_abstract =
            symbol.definition.site().is_some_and(|it| it.file.module.name == "typing");
        let class = is_abstract.then(|| self.receiver_class(symbol)?.site()).flatten();
        let is_public = |class: &Site<'a>| {
            class.file.module.origin == Origin::Installed && !class.name().starts_with('_')
        };
        let names = |class| self.member_names(class, symbol.definition.name());
        class.filter(is_public).map(names).unwrap_or_default()
    }

    /// The names that an inventory may list the symbol under, best first.
    pub(super) fn documented_names(&self, symbol: &Symbol<'a>) -> Vec<String> {
        let mut names = self.own_names(symbol);
        // An inherited or overriding method may be documented on any class in its MRO.
        let class = self
            .receiver_class(symbol)
            .or_else(|| symbol.definition.site()?.owner().map(Class::Source));
        if let Some(class) = class.filter(|_| !names.is_empty()) {
            let (name, package) = (symbol.definition.name(), self.package_of(symbol.definition));
            let has_member = |base: &Site<'a>| {
                let is_kin = self.package_of(Definition::Class(*base)) == package
                    && !base.is("builtins", "object");
                is_kin
                    && !self
                        .semantics
                        .without_helper()
                        .members(Class::Source(*base).instance(), name)
                        .is_empty()
            };
            let bases = self
                .semantics
                .mro(class)
                .ancestors
                .iter()
                .filter_map(|ancestor| ancestor.class.site());
            names.extend(bases.filter(has_member).flat_map(|base| self.member_names(base, name)));
        }
        if let Some(reached) = self.reached_names(symbol) {
            let place = if reached.is_documented { 0 } else { names.len() };
            names.splice(place..place, reached.names);
        }
        let mut unique = Vec::new();
        names.retain(|name| {
            !unique.contains(name) && {
                unique.push(name.clone());
                true
            }
        });
        names
    }

    /// The symbol's names in other packages than its own, through which the code reached it.
    /// Flask's site, for one, lists what `flask.Request` inherits from Werkzeug.
    pub(super) fn borrowed_names(&self, symbol: &Symbol<'a>) -> Vec<(Definition<'a>, Vec<String>)> {
        let home = self.package_of(symbol.definition);
        let is_other = |holder: &Definition<'a>| {
            let package = self.package_of(*holder);
            package.is_some_and(|package| !package.is_empty()) && package != home
        };
        let name = symbol.alias.unwrap_or(symbol.definition).name();
        let mro = self.receiver_class(symbol).map(|class| self.semantics.mro(class).ancestors);
        let heirs = mro.unwrap_or_default().iter().filter_map(|ancestor| ancestor.class.site());
        let as_member = heirs
            .take_while(|heir| self.package_of(Definition::Class(*heir)) != home)
            .filter(|heir| is_other(&Definition::Class(*heir)))
            .map(|heir| (Definition::Class(heir), self.member_names(heir, name)));
        let as_import = symbol.imported_as.iter().filter_map(|imported| {
            let top = Definition::Module(self.semantics.module(imported.split('.').next()?)?);
            is_other(&top).then(|| (top, vec![imported.clone()]))
        });
        as_import.chain(as_member).collect()
    }

    /// Whether a full name that ends like the symbol's own leads to it.
    pub(super) fn is_named(&self, symbol: &Symbol<'a>, name: &'a str) -> bool {
        let semantics = self.semantics;
        if let Some(other) = semantics.by_name(name) {
            return semantics.aliased(other).unwrap_or(other) == symbol.definition;
        }
        // A member that is in no file is known by its class.
        let holder = name.rsplit_once('.').and_then(|(holder, _)| semantics.by_name(holder));
        let class = holder.and_then(|holder| self.class_of(semantics.definition_type(holder)));
        class.is_some() && class == self.receiver_class(symbol)
    }

    /// A class's best public name.
    pub fn class_name(&self, class: Class<'a>) -> String {
        match class {
            Class::Source(site) => self
                .exported_names(Definition::Class(site))
                .into_iter()
                .next()
                .unwrap_or_else(|| site.name().to_owned()),
            Class::Compiled(object) => object.full_name(),
        }
    }

    /// A name as a heading shows it: without the module, in the file that defines it.
    pub fn heading_name(&self, name: &str) -> String {
        let own = self.semantics.document().module;
        let local = name.strip_prefix(own.name()).and_then(|rest| rest.strip_prefix('.'));
        local.filter(|_| own.origin == Origin::Workspace).unwrap_or(name).to_owned()
    }

    fn own_names(&self, symbol: &Symbol<'a>) -> Vec<String> {
        let is_public = |name: &String| {
            !name.split('.').any(|part| part.starts_with('_') && !part.ends_with("__"))
        };
        let imported = symbol
            .imported_as
            .as_ref()
            .map(|name| name.strip_prefix("builtins.").unwrap_or(name).to_owned());
        let mut names: Vec<_> = imported.into_iter().filter(is_public).collect();
        let receiver = self.receiver_class(symbol).and_then(Class::site);
        if self.semantics.is_hint(symbol.definition) {
            return receiver
                .map(|class| self.member_names(class, symbol.definition.name()))
                .unwrap_or_default();
        }
        let is_public_kin = |class: &Site<'a>| {
            self.package_of(Definition::Class(*class)) == self.package_of(symbol.definition)
                && !class.name().starts_with('_')
        };
        // What a private base has is known by the nearest public class that inherits it.
        let heir = || {
            let owner = symbol.member?.owner?.class;
            owner.name().starts_with('_').then_some(())?;
            let mro = self.semantics.mro(Class::Source(receiver?)).ancestors.iter();
            let heirs = mro.take_while(|own| own.class != owner).filter_map(|own| own.class.site());
            let derives = |heir: &Site<'a>| {
                self.semantics
                    .mro(Class::Source(*heir))
                    .ancestors
                    .iter()
                    .any(|own| own.class == owner)
            };
            heirs.filter(is_public_kin).find(derives)
        };
        let receiver = receiver.filter(is_public_kin).or_else(heir);
        for definition in symbol.alias.into_iter().chain([symbol.definition]) {
            let is_own = self.package_of(definition) == self.package_of(symbol.definition);
            if is_own && (definition == symbol.definition || self.package_of(definition).is_some())
            {
                if let Some((class, member)) = receiver.zip(name_as_member(symbol, definition)) {
                    names.extend(self.member_names(class, member));
                }
                names.extend(self.exported_names(definition));
            }
        }
        names
    }

    /// `series.str.repeat` is documented as `Series.str.repeat`, whatever the class of `str` is;
    /// and so is a member of an imported instance, such as `django.apps.apps.get_model`.
    fn reached_names(&self, symbol: &Symbol<'a>) -> Option<Reached> {
        let semantics = self.semantics.as_for(symbol);
        let (file, usage) = symbol.usage?;
        let Node::Attribute { value, name: member } = &usage.node else {
            return None;
        };
        let (class, member) = (self.receiver_class(symbol)?, file.slice(*member));
        let through_object = |object: String| {
            let is_library =
                semantics.module(object.split('.').next()?)?.origin != Origin::Workspace;
            // `sys.path.append` is known as a list's method.
            let is_builtin = class.site().is_some_and(|site| site.file.module.name == "builtins");
            let is_object = !matches!(symbol.member?.receiver, Type::ClassOf(_));
            let is_title = is_library && is_object && !is_builtin && !object.contains("._");
            let is_documented = is_title && class.name().starts_with('_');
            Some(Reached { names: vec![format!("{object}.{member}")], is_title, is_documented })
        };
        let Node::Attribute { value: holder, name: accessor } = &value.node else {
            return through_object(imported_name(file, value.span, file.slice(value.span))?);
        };
        let (holder, accessor) = (semantics.infer(file, holder), file.slice(*accessor));
        if let Type::Module(module) = holder {
            return through_object(format!("{}.{accessor}", module.name));
        }
        let owner = self.class_of(holder)?.site()?;
        let package = self.package_of(Definition::Class(owner));
        (package.is_some() && package == self.package_of(symbol.definition)).then_some(())?;
        let is_namespace = !accessor.starts_with('_')
            && NAMESPACE_ENDINGS.iter().any(|ending| class.name().ends_with(ending));
        let names = self.member_names(owner, &format!("{accessor}.{member}"));
        Some(Reached { names, is_title: is_namespace, is_documented: is_namespace })
    }

    /// The class of an instance, or a class itself.
    pub(super) fn class_of(&self, value: Type<'a>) -> Option<Class<'a>> {
        let instance = match value {
            Type::ClassOf(instance) => *instance,
            Type::Module(_) => return None,
            other => other,
        };
        Some(self.semantics.real_class(self.semantics.as_instance(instance)?.class))
    }

    /// The top-level package of a library's definition; one and the same for the standard library.
    fn package_of(&self, definition: Definition<'a>) -> Option<&'a str> {
        let module = match definition {
            Definition::Module(module) => module,
            Definition::Compiled(object) => self.semantics.module(&object.path.module)?,
            other => other.site()?.file.module,
        };
        match module.origin {
            Origin::Workspace => None,
            Origin::StandardLibrary => Some(""),
            Origin::Installed => Some(module.top_level_name().trim_start_matches('_')),
        }
    }

    /// An extension module's object goes by the name that its package imports it under, if any.
    fn compiled_names(&self, object: &Compiled) -> Vec<String> {
        let (home, path) = (&object.path.module, &object.path.attributes);
        let first = path.split('.').next().unwrap_or(path);
        let exports = |package: &&str| {
            let file = self.semantics.module(package).and_then(|own| self.semantics.interface(own));
            let from = home.rsplit('.').next().unwrap_or(home);
            file.is_some_and(|file| {
                file.tree.mentions(None, first).any(|id| {
                    let site = file.site(id);
                    site.kind() == StatementKind::From
                        && site.code().contains(&format!(".{from} import"))
                })
            })
        };
        let packages = home.match_indices('.').map(|(dot, _)| &home[..dot]).filter(exports);
        packages.map(|package| format!("{package}.{path}")).chain([object.full_name()]).collect()
    }

    pub(super) fn member_names(&self, class: Site<'a>, member: &str) -> Vec<String> {
        self.exported_names(Definition::Class(class))
            .into_iter()
            .map(|class| format!("{class}.{member}"))
            .collect()
    }

    /// A definition's name in each module that exports it, from the top of its package down.
    /// Empty for what is local to a function.
    fn exported_names(&self, definition: Definition<'a>) -> Vec<String> {
        let name = definition.name();
        let site = match definition {
            Definition::Module(module) => return vec![module.name.clone()],
            Definition::Compiled(object) => return self.compiled_names(object.0),
            Definition::Missing(name) => return vec![name.to_owned()],
            Definition::Attribute(site, _) => {
                return site
                    .enclosing_class()
                    .map(|class| self.member_names(class, name))
                    .unwrap_or_default();
            }
            Definition::Class(site)
            | Definition::Function(site)
            | Definition::Variable(site, _) => site,
            _ => return Vec::new(),
        };
        match site.scope() {
            Some(scope) if scope.kind() == StatementKind::Class => {
                return self.member_names(scope, name);
            }
            Some(_) => return Vec::new(),
            None => {}
        }
        self.semantics.importable_names(definition, site)
    }
}

/// What the receiver's class calls a definition. In `class Field: widget = TextInput`, the class
/// `TextInput` is no member, and keeps its own name. A function assigned so becomes a method.
fn name_as_member<'a>(symbol: &Symbol<'a>, definition: Definition<'a>) -> Option<&'a str> {
    match (symbol.alias, definition) {
        (Some(_), Definition::Class(site)) if site.owner().is_none() => None,
        (Some(alias), Definition::Function(site)) if site.owner().is_none() => Some(alias.name()),
        _ => Some(definition.name()),
    }
}
