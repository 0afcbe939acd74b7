//! Lists of names: a document's imports, the installed modules, and near misses.

use super::describe::Describer;
use super::infer::{Class, Definition, Inference, Type};
use super::search::{self, Indexing, Searcher};
use super::syntax::{Parts, StatementKind};
use super::{Python, reference};
use crate::card::{Listing, Mention, summary_of};
use crate::language::{Language, Request};
use crate::sites::Library;

const MAX_NEAR_MISSES: usize = 5;

impl Python {
    pub fn searcher<'a>(&'a self, request: &'a Request) -> Searcher<'a> {
        let environment = self.environment(request);
        Searcher { search: &self.search, sites: &self.sites, environment, request }
    }

    /// The index lacks private members and those made at run time, so a dotted name that it has
    /// nothing like is looked up as a hover would.
    pub(super) fn matches(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        let searcher = self.searcher(request);
        let mut found = searcher.matches(text, limit);
        if search::lacks_dotted_name(&found, text) {
            let request = Request { may_wait: false, ..request.clone() };
            let listing = |name: String| {
                let card = self.lookup(&request, &name)?.card;
                (card.source.is_some() || !card.docs.is_empty()).then(|| Listing {
                    mention: Mention::new(&name, &name),
                    kind: Some(card.kind),
                    summary: summary_of(&card.docs.body),
                    ..Listing::default()
                })
            };
            let mut names = std::iter::once_with(|| Some(text.to_owned()))
                .chain(std::iter::once_with(|| searcher.with_full_holder(text)));
            found.splice(..0, names.find_map(|name| listing(name?)));
            found.truncate(limit);
        }
        found
    }

    /// Calls `listener` while the search index is built or updated.
    pub fn on_indexing(&self, listener: impl Fn(Indexing) + Send + Sync + 'static) {
        self.search.listen(listener);
    }

    /// What an unknown name may have meant: a name in some module, or one spelt a little otherwise.
    pub(super) fn suggestions(&self, request: &Request, name: &str) -> Vec<String> {
        let first = name.split('.').next().unwrap_or(name);
        let is_known = self.describe(request, |describer| {
            describer.semantics.by_name(describer.semantics.alloc_str(first)).is_some()
        });
        let mut names =
            self.describe(request, |describer| respellings(describer.semantics.inference(), name));
        if !is_known {
            // The first part may be a class without its module, or an alias such as `np`.
            let found = self.searcher(request).matches(name, MAX_NEAR_MISSES).into_iter();
            let found = found.map(|listing| listing.mention.label).filter(|it| it != name);
            let new: Vec<_> = found.filter(|it| !names.contains(it)).collect();
            names.extend(new);
        }
        names.truncate(MAX_NEAR_MISSES);
        names
    }

    /// The library behind an import name, in the request's environment.
    pub fn library(&self, request: &Request, import_name: &str) -> Library {
        let found = self.describe(request, |describer| library_named(describer, import_name));
        found.unwrap_or_else(|| Library::Package {
            import_name: import_name.to_owned(),
            distribution: None,
        })
    }

    /// The libraries that the request's document imports, the user's own code aside.
    pub fn imported_libraries(&self, request: &Request) -> Vec<Library> {
        self.describe(request, |describer| {
            let file = describer.semantics.document();
            let statements = file.tree.descendants(None).map(|id| file.site(id));
            let imports = statements
                .filter(|site| matches!(site.kind(), StatementKind::Import | StatementKind::From));
            let modules = imports.flat_map(|site| match site.parts() {
                Parts::Imports { module: Some(module), .. } => vec![*module],
                Parts::Imports { names, .. } => names.iter().map(|import| import.name).collect(),
                _ => Vec::new(),
            });
            let mut libraries = Vec::new();
            for name in std::iter::once("builtins").chain(modules.map(|span| file.slice(span))) {
                libraries.extend(
                    library_named(describer, name).filter(|library| !libraries.contains(library)),
                );
            }
            libraries
        })
    }

    /// Every top-level module that can be imported.
    pub fn modules(&self, request: &Request) -> Vec<String> {
        self.environment(request).list_modules(None)
    }
}

fn library_named(describer: Describer<'_, '_>, module: &str) -> Option<Library> {
    let top = module.split('.').next().filter(|top| !top.is_empty())?;
    describer.library(module, describer.semantics.module(top).map(|found| found.origin))
}

/// Names that differ from `name` in the first part of it that cannot be found.
fn respellings(resolver: &Inference<'_>, name: &str) -> Vec<String> {
    let name = resolver.alloc_str(name);
    let known = name
        .rmatch_indices('.')
        .find_map(|(dot, _)| Some((dot + 1, resolver.by_name(&name[..dot])?)));
    let (start, mut options) = match known {
        Some((start, holder)) => (start, member_names(resolver, holder)),
        None => {
            let mut options = resolver.list_modules(None);
            options.extend(
                resolver
                    .module("builtins")
                    .into_iter()
                    .flat_map(|builtins| member_names(resolver, Definition::Module(builtins))),
            );
            options.extend(reference::names().map(str::to_owned));
            (0, options)
        }
    };
    options.sort_unstable();
    options.dedup();
    let end = name[start..].find('.').map_or(name.len(), |dot| start + dot);
    let wrong = name[start..end].to_lowercase();
    let likeness =
        |option: &str| strsim::normalized_damerau_levenshtein(&wrong, &option.to_lowercase());
    let mut ranked: Vec<_> = options
        .iter()
        .map(|option| (likeness(option), option))
        .filter(|(likeness, _)| *likeness >= 0.6)
        .collect();
    ranked.sort_by(|one, other| other.0.total_cmp(&one.0));
    ranked
        .into_iter()
        .map(|(_, option)| format!("{}{option}{}", &name[..start], &name[end..]))
        .take(4 * MAX_NEAR_MISSES)
        .filter(|mended| {
            end == name.len() || resolver.by_name(resolver.alloc_str(mended)).is_some()
        })
        .collect()
}

fn member_names<'a>(resolver: &Inference<'a>, holder: Definition<'a>) -> Vec<String> {
    let class = match resolver.definition_type(holder) {
        Type::Module(module) => {
            let submodules = resolver.list_modules(Some(module));
            return resolver
                .public_names(module)
                .into_iter()
                .map(str::to_owned)
                .chain(submodules)
                .collect();
        }
        Type::ClassOf(instance) => resolver.as_instance(*instance),
        value => resolver.as_instance(value),
    };
    let ancestors =
        class.map(|instance| resolver.mro(instance.class).ancestors).unwrap_or_default();
    let bodies = ancestors.iter().filter_map(|ancestor| Class::site(ancestor.class));
    let members = bodies
        .flat_map(|class| class.tree().in_scope(Some(class.id)).map(move |id| class.file.site(id)));
    members
        .filter(|member| member.kind().opens_scope())
        .map(|member| member.name().to_owned())
        .collect()
}
