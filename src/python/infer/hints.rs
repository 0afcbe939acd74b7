//! What a library's code does not reveal, from the stubs in `data/python/hints` and the user's own.
//!
//! `docs/hints.md` describes the format.

use std::sync::Arc;

use super::{Class, Compiled, Definition, File, Inference, Instance, Site, Type};
use crate::python::environment::ModuleFiles;
use crate::python::names::{HINTS_MODULE, unsaved_module};
use crate::python::syntax::StatementKind;

/// Each package's name and hints, as `build.rs` found them.
static BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/hints_index.rs"));

impl<'a> Inference<'a> {
    pub fn is_hint(&self, definition: Definition<'a>) -> bool {
        definition.site().is_some_and(Site::is_hint)
    }

    /// A class itself, or for one that only the hints have, its first real base.
    pub fn real_class(&self, class: Class<'a>) -> Class<'a> {
        let mut ancestors = self.mro(class).ancestors.iter().map(|ancestor| ancestor.class);
        ancestors.find(|class| !class.site().is_some_and(Site::is_hint)).unwrap_or(class)
    }

    /// A type with the [real class](Self::real_class) of each of its instances.
    pub fn with_real_classes(&self, value: Type<'a>) -> Type<'a> {
        self.map_union(value, |member| match member {
            Type::Instance(own) => {
                Type::Instance(Instance { class: self.real_class(own.class), ..own })
            }
            other => other,
        })
    }

    /// A class that a package's hints define, such as one that the package makes in a function.
    pub fn class_in_hints(&self, package: &'a str, name: &'a str) -> Option<Class<'a>> {
        self.hint_files(package).iter().find_map(|file| match self.top_level(*file, name) {
            [Definition::Class(class)] => Some(Class::Source(*class)),
            _ => None,
        })
    }

    /// The top-level package that a hint is for.
    pub fn package_of_hint(&self, hint: Site<'a>) -> &'a str {
        let known = self.shared.hint_files.borrow();
        known
            .iter()
            .find(|(_, files)| files.contains(&hint.file))
            .map_or("", |(package, _)| package)
    }

    /// The definitions whose `@hint(…)` names a class or a function, the user's first.
    pub(super) fn hints_for(&self, real: Site<'a>) -> Vec<Site<'a>> {
        if real.is_hint() || real.file.module.name == "builtins" {
            return Vec::new();
        }
        let files = self.hint_files(real.file.module.top_level_name());
        if files.is_empty() {
            return Vec::new();
        }
        self.memoized_list(&self.shared.hints, real, || {
            let all = files.iter().flat_map(|file| hints_that_mention(*file, real.name()));
            let names_it = |hint: &Site<'a>| {
                hint.kind() == real.kind()
                    && hinted_names(*hint).any(|name| self.is_name_of(name, real, real.name()))
            };
            all.filter(names_it).collect()
        })
    }

    /// The real class that a class with `@hint(…)` stands for in an annotation.
    pub fn class_behind_hint(&self, hint: Site<'a>) -> Option<Site<'a>> {
        let (module, name) =
            hinted_names(hint.is_hint().then_some(hint)?).next()?.rsplit_once('.')?;
        self.class_named(module, name)
    }

    pub(super) fn hinted_function(&self, function: Site<'a>) -> Option<Type<'a>> {
        let hint = *self.hints_for(function).first()?;
        Some(self.definition_type(Definition::Function(hint)))
    }

    /// The function whose `@hint(…)` names a compiled function or method in full.
    pub(super) fn hint_for_routine(&self, routine: &Compiled) -> Option<Site<'a>> {
        let name = self.alloc_str(&routine.full_name());
        let files = self.hint_files(name.split('.').next()?).iter();
        let mut hints = files.flat_map(|file| hints_that_mention(*file, routine.name()));
        hints.find(|hint| hinted_names(*hint).any(|own| own == name))
    }

    /// Whether a qualified name leads to what the top-level statement `site` binds `name` to.
    pub(super) fn is_name_of(&self, qualified: &'a str, site: Site<'a>, name: &'a str) -> bool {
        let Some((module, last)) = qualified.rsplit_once('.') else {
            return false;
        };
        // Modules are compared, so that a stub's class and its source both match.
        let home = site.file.module.name();
        let is_exported = || {
            let exported = self.module(module).map(|module| self.files_only().export(module, name));
            let mut sites = exported.into_iter().flatten().filter_map(Definition::site);
            sites.any(|other| other.file.module.name == home)
        };
        last == name && site.scope().is_none() && (module == home || is_exported())
    }

    /// The user's hints for a top-level package, and then the built-in ones.
    pub(super) fn hint_files(&self, package: &'a str) -> &'a [File<'a>] {
        if let Some(known) = self.shared.hint_files.borrow().get(package) {
            return known;
        }
        let module = |source| {
            let name = HINTS_MODULE.to_owned();
            self.alloc_module(Arc::new(ModuleFiles { name, source, ..unsaved_module() }))
        };
        let own = self.world.environment.hints_folder().and_then(|folder| {
            self.world.recorder.watch(folder);
            let path = Some(folder.join(format!("{package}.pyi"))).filter(|path| path.is_file())?;
            let module = module(Some(path));
            Some(self.load(module, module.0.source.as_deref()?, true))
        });
        let built_in = BUILT_IN.iter().find(|(own, _)| *own == package);
        let built_in = built_in.map(|(_, text)| self.built_in_file(text, || module(None)));
        let files = self.alloc_slice(own.into_iter().chain(built_in));
        self.shared.hint_files.borrow_mut().insert(package, files);
        files
    }
}

/// The qualified names in a definition's `@hint(…)`.
fn hinted_names(hint: Site<'_>) -> impl Iterator<Item = &str> {
    let arguments = hint.decorator("hint").into_iter().flat_map(|call| call.children()).skip(1);
    arguments.map(move |name| hint.file.slice(name.span).trim_matches(['"', '\'']))
}

/// The definitions with a decorator that holds `.name`, found without parsing the others.
fn hints_that_mention<'a>(file: File<'a>, name: &str) -> Vec<Site<'a>> {
    let tree = file.0.tree;
    let ending = format!(".{name}");
    let mentions = memchr::memmem::find_iter(tree.text().as_bytes(), ending.as_bytes());
    let decorators = mentions
        .filter_map(|offset| tree.statement_at(offset))
        .filter(|&id| tree.kind(id) == StatementKind::Decorator);
    let decorated = decorators.filter_map(|id| {
        let mut later = std::iter::successors(Some(id), |&id| tree.next_sibling(id));
        later.find(|&id| tree.kind(id) != StatementKind::Decorator)
    });
    let mut sites: Vec<_> = decorated.map(|id| file.site(id)).collect();
    sites.dedup();
    sites
}
