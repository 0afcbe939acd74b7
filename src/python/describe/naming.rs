//! The names that a symbol goes by in public, which are rarely where it was defined.

use super::symbol::imported_name;
use super::{Describer, Symbol};
use crate::python::environment::Origin;
use crate::python::resolve::{Class, Compiled, Definition, File, Site, Type};
use crate::python::syntax::{Node, StatementKind};

/// Standard library modules whose names are documented under another module's.
const PUBLIC_MODULES: [(&str, &str); 12] = [
    ("_blake2", "hashlib"),
    ("_frozen_importlib", "importlib.machinery"),
    ("_frozen_importlib_external", "importlib.machinery"),
    ("posixpath", "os.path"),
    ("ntpath", "os.path"),
    ("genericpath", "os.path"),
    ("posix", "os"),
    ("nt", "os"),
    ("_collections_abc", "collections.abc"),
    ("typing", "collections.abc"),
    ("_typeshed", "typing"),
    ("typing_extensions", "typing"),
];

impl<'a> Describer<'_, 'a> {
    pub fn public_name(&self, symbol: &Symbol<'a>) -> String {
        let local = || symbol.definition.name().to_owned();
        self.own_names(symbol).into_iter().next().unwrap_or_else(local)
    }

    /// The names that an inventory may list the symbol under, best first.
    pub(super) fn documented_names(&self, symbol: &Symbol<'a>) -> Vec<String> {
        let mut names = self.own_names(symbol);
        // An inherited or overriding method may be documented on any class of its lineage.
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
                        .resolver
                        .without_helper(|| {
                            self.resolver.members(Class::Source(*base).instance(), name)
                        })
                        .is_empty()
            };
            let bases = self
                .resolver
                .lineage(class)
                .ancestors
                .iter()
                .filter_map(|ancestor| ancestor.class.site());
            names.extend(bases.filter(has_member).flat_map(|base| self.member_names(base, name)));
        }
        names.extend(self.accessor_names(symbol).unwrap_or_default());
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
        let lineage =
            self.receiver_class(symbol).map(|class| self.resolver.lineage(class).ancestors);
        let heirs = lineage.unwrap_or_default().iter().filter_map(|ancestor| ancestor.class.site());
        let as_member = heirs
            .take_while(|heir| self.package_of(Definition::Class(*heir)) != home)
            .filter(|heir| is_other(&Definition::Class(*heir)))
            .map(|heir| (Definition::Class(heir), self.member_names(heir, name)));
        let as_import = symbol.imported_as.iter().filter_map(|imported| {
            let top = Definition::Module(self.resolver.module(imported.split('.').next()?)?);
            is_other(&top).then(|| (top, vec![imported.clone()]))
        });
        as_import.chain(as_member).collect()
    }

    /// Whether a full name that ends like the symbol's own leads to it.
    pub(super) fn is_named(&self, symbol: &Symbol<'a>, name: &'a str) -> bool {
        let resolver = self.resolver;
        if let Some(other) = resolver.by_name(name) {
            return resolver.aliased(other).unwrap_or(other) == symbol.definition;
        }
        // A member that is in no file is known by its class.
        let holder = name.rsplit_once('.').and_then(|(holder, _)| resolver.by_name(holder));
        let class = holder.and_then(|holder| self.class_of(resolver.definition_type(holder)));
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
    pub(super) fn heading_name(&self, name: &str) -> String {
        let own = self.resolver.document().module;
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
        if self.resolver.is_hint(symbol.definition) {
            return receiver
                .map(|class| self.member_names(class, symbol.definition.name()))
                .unwrap_or_default();
        }
        let receiver = receiver.filter(|class| {
            self.package_of(Definition::Class(*class)) == self.package_of(symbol.definition)
                && !class.name().starts_with('_')
        });
        for definition in symbol.alias.into_iter().chain([symbol.definition]) {
            let is_own = self.package_of(definition) == self.package_of(symbol.definition);
            if is_own && (definition == symbol.definition || self.package_of(definition).is_some())
            {
                names.extend(
                    receiver
                        .into_iter()
                        .flat_map(|class| self.member_names(class, definition.name())),
                );
                names.extend(self.exported_names(definition));
            }
        }
        names
    }

    /// `series.str.repeat` is documented as `Series.str.repeat`, whatever the class of `str` is;
    /// and so is a member of an imported instance, such as `django.apps.apps.get_model`.
    fn accessor_names(&self, symbol: &Symbol<'a>) -> Option<Vec<String>> {
        let (file, usage) = symbol.usage.filter(|_| self.receiver_class(symbol).is_some())?;
        let Node::Attribute { value, name: member } = &usage.node else {
            return None;
        };
        if let Some(holder) = imported_name(file, value.span, file.slice(value.span)) {
            return Some(vec![format!("{holder}.{}", file.slice(*member))]);
        }
        let Node::Attribute { value: holder, name: accessor } = &value.node else {
            return None;
        };
        let class = self.class_of(self.resolver.infer(file, holder))?.site()?;
        let is_kin =
            self.package_of(Definition::Class(class)) == self.package_of(symbol.definition);
        let path = format!("{}.{}", file.slice(*accessor), file.slice(*member));
        is_kin.then(|| self.member_names(class, &path))
    }

    /// The class of an instance, or a class itself.
    pub(super) fn class_of(&self, value: Type<'a>) -> Option<Class<'a>> {
        let instance = match value {
            Type::ClassOf(instance) => *instance,
            Type::Module(_) => return None,
            other => other,
        };
        Some(self.resolver.real_class(self.resolver.as_instance(instance)?.class))
    }

    /// The top-level package of a library's definition; one and the same for the standard library.
    fn package_of(&self, definition: Definition<'a>) -> Option<&'a str> {
        let module = match definition {
            Definition::Module(module) => module,
            Definition::Compiled(object) => self.resolver.module(&object.path.module)?,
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
            let file = self.resolver.module(package).and_then(|own| self.resolver.interface(own));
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

    fn member_names(&self, class: Site<'a>, member: &str) -> Vec<String> {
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
        let home = site.file.module.name();
        let mut modules: Vec<&str> = home.match_indices('.').map(|(dot, _)| &home[..dot]).collect();
        match site.file.module.origin {
            Origin::StandardLibrary if home == "builtins" => return vec![name.to_owned()],
            Origin::StandardLibrary => {
                modules.extend(
                    PUBLIC_MODULES
                        .iter()
                        .filter(|(own, _)| *own == home)
                        .map(|(_, public)| *public),
                );
                modules.extend(home.strip_prefix('_'));
            }
            Origin::Installed => modules.extend(declared_module(site)),
            Origin::Workspace => modules.clear(),
        }
        let exports = |module: &&str| {
            let file =
                self.resolver.module(module).and_then(|module| self.resolver.interface(module));
            let exported = file
                .filter(|file| !is_for_checkers_only(*file, name))
                .map(|file| self.resolver.without_helper(|| self.resolver.top_level(file, name)))
                .unwrap_or_default();
            exported.iter().any(|other| other.site().is_some_and(|other| other.file == site.file))
        };
        modules
            .into_iter()
            .filter(exports)
            .chain([home])
            .map(|module| format!("{module}.{name}"))
            .collect()
    }
}

/// Whether importing a module leaves a name unbound that type checkers see in it.
fn is_for_checkers_only(file: File<'_>, name: &str) -> bool {
    let tree = file.0.tree;
    let is_guard = |test: &str| test.ends_with("TYPE_CHECKING:") || test.contains("__main__");
    let is_guarded = |id| tree.ancestors(id).any(|arm| is_guard(file.site(arm).code()));
    let imports = tree.mentions(None, name).filter(|&id| tree.kind(id) == StatementKind::From);
    let mut mentions = imports.peekable();
    mentions.peek().is_some()
        && mentions.all(is_guarded)
        && !tree.text().contains("__getattr__")
        && !tree.mentions(None, "__all__").any(|id| file.site(id).code().contains(name))
}

/// The module that a decorator such as `@set_module("numpy.linalg")` puts a definition in.
fn declared_module(site: Site<'_>) -> Option<&str> {
    let Node::Call { arguments, .. } = &site.decorator("set_module")?.node else {
        return None;
    };
    Some(site.file.slice(arguments.first()?.value.span).trim_matches(['"', '\'']))
}
