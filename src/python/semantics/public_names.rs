//! The names by which a module's definition can be imported.

use super::{Definition, File, Semantics, Site, last_name};
use crate::python::environment::Origin;
use crate::python::infer::Inference;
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

impl<'a> Semantics<'a> {
    /// The full names of a definition whose statement `site` is at the top level, shortest first.
    pub fn importable_names(self, definition: Definition<'a>, site: Site<'a>) -> Vec<String> {
        let (inference, name) = (self.0, definition.name());
        let Some(id) = inference.shared_id(definition) else {
            return find_names(inference.without_helper(), site, name);
        };
        let names = inference.fact(&inference.world.library.public_names, id, |isolated| {
            isolated.watch(site.file);
            find_names(isolated, site, name).into()
        });
        names.to_vec()
    }
}

fn find_names<'a>(resolver: &Inference<'a>, site: Site<'a>, name: &'a str) -> Vec<String> {
    let home = site.file.module.name();
    let mut modules: Vec<&str> = home.match_indices('.').map(|(dot, _)| &home[..dot]).collect();
    match site.file.module.origin {
        Origin::StandardLibrary if home == "builtins" => return vec![name.to_owned()],
        Origin::StandardLibrary => {
            modules.extend(
                PUBLIC_MODULES.iter().filter(|(own, _)| *own == home).map(|(_, public)| *public),
            );
            modules.extend(home.strip_prefix('_'));
        }
        Origin::Installed => {
            modules.extend(declared_module(resolver, site));
            // A private top-level package mostly has a public one that exports its names.
            modules.extend(site.file.module.top_level_name().strip_prefix('_'));
        }
        Origin::Workspace => modules.clear(),
    }
    modules.sort_by_key(|module| module.split('.').any(|part| part.starts_with('_')));
    let exports = |module: &&str| {
        let file = resolver.module(module).and_then(|module| resolver.interface(module));
        let exported = file
            .filter(|file| !is_for_checkers_only(*file, name))
            .map(|file| resolver.top_level(file, name))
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

/// Whether importing a module leaves a name unbound that type checkers see in it.
pub fn is_for_checkers_only(file: File<'_>, name: &str) -> bool {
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
fn declared_module<'a>(resolver: &Inference<'a>, site: Site<'a>) -> Option<&'a str> {
    let mut decorators = site.decorators();
    let decorator = decorators
        .find(|own| resolver.is_listed("module_decorators", last_name(site.file, own)))?;
    let Node::Call { arguments, .. } = &decorator.node else {
        return None;
    };
    Some(site.file.slice(arguments.first()?.value.span).trim_matches(['"', '\'']))
}
