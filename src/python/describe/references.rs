//! Resolves a docstring's cross-references: in its class, then its module, then by full name.

use std::sync::Arc;

use url::Url;

use super::Describer;
use crate::card::{Card, Kind, Reference, Target};
use crate::python::environment::{ModuleFiles, Origin};
use crate::python::semantics::{Definition, File, Site, Symbol};
use crate::python::syntax::StatementKind;
use crate::sites::Library;

/// Where a card's text was written, in a form that outlives its resolver.
#[derive(Clone, Default)]
pub struct Scope {
    /// None for the document itself.
    pub module: Option<Arc<ModuleFiles>>,
    pub class: Option<String>,
    pub library: Option<Library>,
    /// The public names of the class and the modules around the symbol, innermost first.
    pub holders: Vec<String>,
}

impl<'a> Describer<'_, 'a> {
    pub fn scope(&self, symbol: &Symbol<'a>, card: &Card) -> Scope {
        let ends = card.name.match_indices('.').map(|(dot, _)| dot);
        let ends =
            ends.chain(matches!(card.kind, Kind::Class | Kind::Module).then_some(card.name.len()));
        let mut holders: Vec<_> = ends.map(|end| card.name[..end].to_owned()).collect();
        holders.reverse();
        let site = symbol.definition.site();
        let module = match symbol.definition {
            Definition::Module(module) => Some(module),
            Definition::Compiled(object) => self.semantics.module(&object.path.module),
            _ => site
                .map(|site| site.file)
                .filter(|file| *file != self.semantics.document())
                .map(|file| file.module),
        };
        let class = site.and_then(|site: Site<'a>| {
            if site.kind() == StatementKind::Class { Some(site) } else { site.enclosing_class() }
        });
        Scope {
            module: module.map(|module| Arc::new(module.0.clone())),
            class: class.map(|class| class.qualify(class.name())),
            library: self.library_of(symbol.definition),
            holders,
        }
    }

    pub fn target(&self, scope: &Scope, reference: &Reference) -> Option<Target> {
        let listed = || {
            let python = Library::Python { version: self.semantics.environment().version() };
            let url = scope.library.iter().chain([&python]).find_map(|library| {
                self.sites.reference(library, reference, self.semantics.settings())
            })?;
            Some(Target { url, name: None })
        };
        if matches!(
            reference.role.as_str(),
            "ref" | "term" | "doc" | "keyword" | "option" | "envvar"
        ) {
            return listed();
        }
        let name = self.semantics.alloc_str(reference.target.trim_start_matches('.'));
        if let Some(target) = self.listed_within(scope, reference, name) {
            return Some(target);
        }
        // The class `list` is not the method `list` of the class that mentions it.
        let symbol = match self.referenced(scope, name) {
            Some(Symbol { definition: Definition::Function(_), .. })
                if reference.role == "class" =>
            {
                self.referenced(&Scope { class: None, ..scope.clone() }, name)
            }
            found => found,
        };
        // In a package's docstring a bare `profile` is hardly the standard library's module.
        let is_stray = |own: &Symbol<'a>| {
            matches!(own.definition, Definition::Module(module) if module.origin == Origin::StandardLibrary && module.name == name)
                && matches!(scope.library, Some(Library::Package { .. }))
                && reference.role != "mod"
        };
        if symbol.as_ref().is_some_and(is_stray) {
            return None;
        }
        let Some(symbol) = symbol else {
            return listed();
        };
        let kind = match symbol.definition {
            Definition::Module(_) => Kind::Module,
            Definition::Class(_) => Kind::Class,
            Definition::Function(site) if site.owner().is_some() => Kind::Method,
            Definition::Function(_) => Kind::Function,
            _ => Kind::Variable,
        };
        let official = self
            .official_link(&symbol, kind)
            .and_then(|(_, link)| link)
            .filter(|link| link.name.is_some());
        let url = official.map(|link| link.url).or_else(|| {
            let location = self.location(symbol.definition)?;
            Some(format!("{}#L{}", Url::from_file_path(location.path).ok()?, location.line))
        })?;
        Some(Target { url, name: Some(self.public_name(&symbol)) })
    }

    /// The page that the library's inventory has for the name in one of the scope's holders.
    fn listed_within(&self, scope: &Scope, reference: &Reference, name: &str) -> Option<Target> {
        let (library, settings) = (scope.library.as_ref()?, self.semantics.settings());
        scope.holders.iter().find_map(|holder| {
            let full = Reference { target: format!("{holder}.{name}"), ..reference.clone() };
            Some(Target {
                url: self.sites.reference(library, &full, settings)?,
                name: Some(full.target),
            })
        })
    }

    pub(super) fn referenced(&self, scope: &Scope, name: &'a str) -> Option<Symbol<'a>> {
        let semantics = self.semantics;
        let module = scope.module.clone().map(|module| semantics.known_module(module));
        let files: Vec<File<'a>> = match module {
            Some(module) => {
                semantics.interface(module).into_iter().chain(semantics.source(module)).collect()
            }
            None => vec![semantics.document()],
        };
        let in_file = |path: &'a str| {
            let mut parts = path.split('.');
            let first = parts.next()?;
            let found = files.iter().find_map(|file| {
                semantics.by_path(semantics.best(semantics.top_level(*file, first))?, parts.clone())
            });
            found
                .filter(|found| !matches!(found, Definition::Missing(_)))
                .map(|found| semantics.symbol(found))
        };
        let within = |holder: &str| semantics.alloc_str(&format!("{holder}.{name}"));
        let packages = || {
            module.into_iter().flat_map(|module| {
                module.name().match_indices('.').map(move |(dot, _)| &module.name()[..dot])
            })
        };
        let in_class = scope.class.as_deref().and_then(|class| in_file(within(class)));
        // A docs build may define short names for modules, as in `_expression.Select`.
        let unprefixed = || {
            let (_, rest) = name.strip_prefix('_')?.split_once('.')?;
            self.referenced(scope, Some(rest).filter(|rest| !rest.starts_with('_'))?)
        };
        in_class
            .or_else(|| in_file(name))
            .or_else(|| semantics.symbol_named(name))
            .or_else(|| packages().find_map(|package| semantics.symbol_named(within(package))))
            .or_else(unprefixed)
    }
}
