//! Lists of names: a document's imports, a module's contents, and near misses.

use super::describe::Describer;
use super::resolve::{Class, Definition, Resolver, Type};
use super::syntax::{Parts, StatementKind};
use super::{Python, reference};
use crate::card::Kind;
use crate::language::Request;
use crate::sites::Library;

const MAX_NEAR_MISSES: usize = 5;
const MAX_MEMBERS: usize = 20;

impl Python {
    /// What an unknown name may have meant: a name in some module, or one spelt a little otherwise.
    pub(super) fn suggestions(&self, request: &Request, name: &str) -> Vec<String> {
        let (first, rest) = name.split_once('.').unwrap_or((name, ""));
        let is_known = self.describe(request, |describer| {
            describer.resolver.by_name(describer.resolver.keep_text(first)).is_some()
        });
        let mut names = self.describe(request, |describer| respellings(describer.resolver, name));
        if !is_known {
            // The first part may be a class without its module, or an alias such as `np`.
            let placed = [name, rest].into_iter().filter(|path| !path.is_empty());
            let mut placed = placed.map(|path| self.in_some_module(request, path));
            names.splice(..0, placed.find(|found| !found.is_empty()).unwrap_or_default());
        }
        names.truncate(MAX_NEAR_MISSES);
        names
    }

    /// The members of a class or module whose names start with `start`, shortest first.
    pub(super) fn members_starting(
        &self,
        request: &Request,
        holder: &str,
        start: &str,
    ) -> Vec<(String, Kind)> {
        self.describe(request, |describer| {
            let resolver = describer.resolver;
            resolver.files_only(|| {
                let holder_found = resolver.by_name(resolver.keep_text(holder));
                let mut names =
                    holder_found.map_or_else(Vec::new, |found| member_names(resolver, found));
                names.retain(|name| name.starts_with(start));
                names.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
                names.dedup();
                let described = names.into_iter().take(MAX_MEMBERS).filter_map(|name| {
                    let full = format!("{holder}.{name}");
                    let kind = match resolver.by_name(resolver.keep_text(&full))? {
                        Definition::Module(_) => Kind::Module,
                        Definition::Class(_) => Kind::Class,
                        Definition::Function(site) if site.owner().is_some() => Kind::Method,
                        Definition::Function(_) => Kind::Function,
                        _ => Kind::Variable,
                    };
                    Some((full, kind))
                });
                described.collect()
            })
        })
    }

    /// The module that the request's document imports under an alias, such as `np`.
    pub(super) fn aliased_module(&self, request: &Request, alias: &str) -> Option<String> {
        self.describe(request, |describer| {
            let resolver = describer.resolver;
            let bound = resolver.without_helper(|| {
                resolver.top_level(resolver.document(), resolver.keep_text(alias))
            });
            match resolver.best(bound)? {
                Definition::Module(module) => Some(module.name.clone()),
                _ => None,
            }
        })
    }

    /// The full names that end in `path`.
    fn in_some_module(&self, request: &Request, path: &str) -> Vec<String> {
        let first = path.split('.').next().unwrap_or(path);
        let found = self.matches(request, first, MAX_NEAR_MISSES).into_iter();
        let full = found.filter_map(|listing| {
            let module = listing.mention.label.strip_suffix(first)?;
            module.ends_with('.').then(|| format!("{module}{path}"))
        });
        self.describe(request, |describer| {
            let resolver = describer.resolver;
            full.filter(|name| resolver.by_name(resolver.keep_text(name)).is_some()).collect()
        })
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
            let file = describer.resolver.document();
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

    /// The last parts of the names of a package's modules.
    pub fn submodules(&self, request: &Request, package: &str) -> Vec<String> {
        let environment = self.environment(request);
        let package = environment.find_module(package, None);
        package.map_or_else(Vec::new, |package| environment.list_modules(Some(&package)))
    }

    /// One module's public names, read from its own file alone.
    pub fn public_names(&self, request: &Request, module: &str) -> Vec<(String, Kind)> {
        self.describe(request, |describer| {
            let resolver = describer.resolver;
            let Some((module, file)) = resolver
                .module(module)
                .and_then(|module| Some((module, resolver.interface(module)?)))
            else {
                return Vec::new();
            };
            let kind = |name: &str| match file
                .tree
                .mentions(None, name)
                .next_back()
                .map(|id| file.tree.kind(id))
            {
                Some(StatementKind::Class) => Kind::Class,
                Some(StatementKind::Def) => Kind::Function,
                Some(StatementKind::Simple) => Kind::Variable,
                _ if !name.contains(char::is_lowercase) => Kind::Variable,
                _ if name.starts_with(char::is_uppercase) => Kind::Class,
                _ => Kind::Function,
            };
            resolver
                .public_names(module)
                .into_iter()
                .map(|name| (name.to_owned(), kind(name)))
                .collect()
        })
    }
}

fn library_named(describer: Describer<'_, '_>, module: &str) -> Option<Library> {
    let top = module.split('.').next().filter(|top| !top.is_empty())?;
    describer.library(module, describer.resolver.module(top).map(|found| found.origin))
}

/// Names that differ from `name` in the first part of it that cannot be found.
fn respellings(resolver: &Resolver<'_>, name: &str) -> Vec<String> {
    let name = resolver.keep_text(name);
    let known = name
        .rmatch_indices('.')
        .find_map(|(dot, _)| Some((dot + 1, resolver.by_name(&name[..dot])?)));
    let (start, mut options) = match known {
        Some((start, holder)) => (start, member_names(resolver, holder)),
        None => {
            let mut options = resolver.world.environment.list_modules(None);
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
            end == name.len() || resolver.by_name(resolver.keep_text(mended)).is_some()
        })
        .collect()
}

fn member_names<'a>(resolver: &Resolver<'a>, holder: Definition<'a>) -> Vec<String> {
    let class = match resolver.definition_type(holder) {
        Type::Module(module) => {
            let submodules = resolver.world.environment.list_modules(Some(&module));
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
        class.map(|instance| resolver.lineage(instance.class).ancestors).unwrap_or_default();
    let bodies = ancestors.iter().filter_map(|ancestor| Class::site(ancestor.class));
    let members = bodies
        .flat_map(|class| class.tree().in_scope(Some(class.id)).map(move |id| class.file.site(id)));
    members
        .filter(|member| member.kind().opens_scope())
        .map(|member| member.name().to_owned())
        .collect()
}
