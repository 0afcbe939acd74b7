//! What modules export: imports, star imports, `__all__` and lazy loaders.

use super::{Definition, File, Module, Resolver, Site};
use crate::limits::Limit;
use crate::python::environment::Origin;
use crate::python::syntax::{Display, Expr, Import, Node, Parts, Quoted, StatementKind, TokenKind};

impl<'a> Resolver<'a> {
    /// What `name` is bound to when a file has run.
    pub fn top_level(&self, file: File<'a>, name: &'a str) -> &'a [Definition<'a>] {
        self.memoized(self.storage.exports.get(self.policy), (file, name), || {
            let mut definitions = self.reaching(file, None, name, None).definitions;
            if !file.is_stub && !definitions.is_empty() && self.are_all_none(&definitions) {
                definitions.extend(self.assigned_through_global(file, name));
            }
            self.alloc_slice(definitions)
        })
    }

    pub(super) fn find_export(&self, module: Module<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let written = |file: Option<File<'a>>| {
            Some(self.top_level(file?, name).to_vec()).filter(|found| is_found(found))
        };
        // A stub may borrow another package's definition where the source has one of its own.
        let is_foreign = |found: &Definition<'a>| {
            found.site().is_some_and(|site| {
                site.file.module.origin == Origin::Installed
                    && site.file.module.top_level_name() != module.top_level_name()
            })
        };
        let own = |found: Vec<Definition<'a>>| match module.stub.is_some()
            && found.iter().all(is_foreign)
        {
            true => written(self.source(module)).unwrap_or(found),
            false => found,
        };
        written(self.interface(module))
            .map(own)
            .or_else(|| Some(vec![Definition::Module(self.submodule(module, name)?)]))
            .or_else(|| written(self.source(module)))
            .or_else(|| self.lazily_loaded(self.source(module)?, name))
            .or_else(|| Some(vec![self.compiled_export(module, name)?]))
            .unwrap_or_default()
    }

    /// Of several bindings, the one most worth showing: the first that is no mere fallback.
    pub fn best(&self, definitions: &[Definition<'a>]) -> Option<Definition<'a>> {
        let rank = |definition: &&Definition<'a>| match definition {
            Definition::Missing(_) => 1,
            variable if self.are_all_none(&[**variable]) => 2,
            _ => 0,
        };
        definitions.iter().min_by_key(rank).copied()
    }

    /// What an import statement binds `name` to.
    pub fn imported_by(&self, site: Site<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let Parts::Imports { module, names } = site.parts() else {
            return Vec::new();
        };
        let text = site.tree().text();
        if let Some(import) = names.iter().rfind(|import| import.bound(text) == name) {
            return self.imported(site, import);
        }
        let is_star = names.iter().any(|import| import.bound(text) == "*");
        let starred = module
            .filter(|_| is_star)
            .and_then(|module| self.imported_module(site.file, module.of(text)));
        starred.map(|module| self.star_export(module, name)).unwrap_or_default()
    }

    /// What one name of an import statement refers to.
    pub fn imported(&self, site: Site<'a>, import: &Import) -> Vec<Definition<'a>> {
        let (file, written) = (site.file, site.file.slice(import.name));
        let Parts::Imports { module: Some(from), .. } = site.parts() else {
            let name =
                if import.alias.is_some() { written } else { import.bound(site.tree().text()) };
            return vec![
                self.imported_module(file, name)
                    .map_or(Definition::Missing(name), Definition::Module),
            ];
        };
        let from = file.slice(*from);
        let found = self.imported_module(file, from).map(|module| {
            // A package that imports its own submodule cannot mean the name that it is binding.
            let is_own =
                || self.interface(module) == Some(file) || self.source(module) == Some(file);
            let submodule = is_own().then(|| self.submodule(module, written)).flatten();
            submodule.map_or_else(
                || self.export(module, written),
                |submodule| vec![Definition::Module(submodule)],
            )
        });
        let missing = || self.missing(&format!("{from}.{written}"));
        found.filter(|found| !found.is_empty()).unwrap_or_else(missing)
    }

    fn star_export(&self, module: Module<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let Some(file) = self.interface(module) else {
            return self.compiled_export(module, name).into_iter().collect();
        };
        let tree = file.0.tree;
        let may_be_there =
            tree.mentions(None, name).chain(tree.mentions(None, "*")).next().is_some();
        if !may_be_there && !module.is_package {
            return Vec::new();
        }
        let (listed, is_complete) = self.listed_names(file);
        if listed.contains(&name) {
            return self.export(module, name);
        }
        match is_complete || name.starts_with('_') || file.is_stub && is_private_import(file, name)
        {
            true => Vec::new(),
            false => self.top_level(file, name).to_vec(),
        }
    }

    pub(super) fn find_public_names(&self, module: Module<'a>) -> Vec<&'a str> {
        let mut names = Vec::new();
        self.collect_public_names(module, &mut names, &mut Vec::new());
        let mut seen = rustc_hash::FxHashSet::default();
        names.retain(|name| !name.starts_with('_') && seen.insert(*name));
        names
    }

    fn collect_public_names(
        &self,
        module: Module<'a>,
        names: &mut Vec<&'a str>,
        visited: &mut Vec<File<'a>>,
    ) {
        const MAX_MODULES: Limit =
            Limit::new(1_000, "modules behind the star imports of one module");
        let Some(file) = self
            .interface(module)
            .filter(|file| !visited.contains(file) && !MAX_MODULES.is_exceeded_by(visited.len()))
        else {
            return;
        };
        visited.push(file);
        let (listed, is_complete) = self.listed_names(file);
        if is_complete {
            return names.extend(listed);
        }
        for site in file
            .tree
            .in_scope(None)
            .map(|id| file.site(id))
            .filter(|site| !self.is_dead(*site, None))
        {
            match site.kind() {
                StatementKind::Def | StatementKind::Class => names.push(site.name()),
                StatementKind::From => {
                    let Parts::Imports { module: Some(from), names: imports } = site.parts() else {
                        continue;
                    };
                    let from = file.slice(*from);
                    let is_own = from.starts_with('.')
                        || from.split('.').next() == Some(module.top_level_name());
                    for import in imports {
                        match import.bound(file.tree.text()) {
                            "*" => {
                                self.imported_module(file, from).into_iter().for_each(|starred| {
                                    self.collect_public_names(starred, names, visited)
                                })
                            }
                            name if import.alias.is_some() && file.is_stub
                                || is_own && module.is_package =>
                            {
                                names.push(name)
                            }
                            _ => {}
                        }
                    }
                }
                _ => {
                    let target = file
                        .tree
                        .targets_text(site.id)
                        .split([':', '='])
                        .next()
                        .unwrap_or_default()
                        .trim();
                    names.extend(Some(target).filter(|name| {
                        !name.is_empty()
                            && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
                    }));
                }
            }
        }
    }

    /// The strings of a file's `__all__`, and whether nothing else is in it.
    fn listed_names(&self, file: File<'a>) -> (Vec<&'a str>, bool) {
        let tree = file.0.tree;
        let statements = tree
            .in_scope(None)
            .map(|id| file.site(id))
            .filter(|site| site.code().starts_with("__all__") && !self.is_dead(*site, None));
        let (mut names, mut is_complete) = (Vec::new(), true);
        for site in statements.filter(|site| !site.code().starts_with("__all__.remove")) {
            for token in tree.tokens(site.statement().span) {
                match token.kind {
                    TokenKind::String => {
                        names.push(file.slice(Quoted::of(tree.text(), token.span).content))
                    }
                    TokenKind::Name
                        if !matches!(
                            token.text,
                            "__all__" | "append" | "extend" | "list" | "tuple" | "str"
                        ) =>
                    {
                        is_complete = false
                    }
                    _ => {}
                }
            }
        }
        let is_complete = is_complete && !names.is_empty();
        (names, is_complete)
    }

    /// What a module's `__getattr__` would load: by an import in its body, or from a table that
    /// pairs the name with a module.
    fn lazily_loaded(&self, file: File<'a>, name: &'a str) -> Option<Vec<Definition<'a>>> {
        let loader = file.site(file.tree.mentions(None, "__getattr__").next_back()?);
        let imports = file
            .tree
            .mentions(Some(loader.id), name)
            .filter(|_| loader.kind() == StatementKind::Def);
        if let Some(found) =
            imports.map(|id| self.imported_by(file.site(id), name)).find(|found| is_found(found))
        {
            return Some(found);
        }
        let statements = file.tree.children(None).map(|id| file.site(id));
        let tables = statements.filter(|site| {
            !site.tree().targets_text(site.id).is_empty() && site.code().contains(name)
        });
        let mut module_names = Vec::new();
        for table in tables.flat_map(|site| site.parts().values()) {
            strings_beside(file, file.expression(table), name, &mut module_names);
        }
        let spellings = module_names.iter().flat_map(|module| {
            [format!(".{}", module.trim_start_matches('.')), (*module).to_owned()]
        });
        let modules = spellings.filter_map(|module| self.imported_module(file, &module));
        modules
            .filter_map(|module| Some(self.top_level(self.interface(module)?, name).to_vec()))
            .find(|found| is_found(found))
    }
}

fn is_found(definitions: &[Definition<'_>]) -> bool {
    definitions.iter().any(|definition| !matches!(definition, Definition::Missing(_)))
}

/// A stub exports an import only in the form `import name as name`.
pub fn is_private_import(file: File<'_>, name: &str) -> bool {
    file.tree.mentions(None, name).any(|id| match file.site(id).parts() {
        Parts::Imports { names, .. } => names
            .iter()
            .any(|import| import.alias.is_none() && import.bound(file.tree.text()) == name),
        _ => false,
    })
}

/// Adds the other strings of each dictionary item that holds the string `name`.
fn strings_beside<'a>(file: File<'a>, table: &Expr, name: &str, found: &mut Vec<&'a str>) {
    let Node::Display { kind: Display::Dict, items } = &table.node else {
        return table
            .children()
            .into_iter()
            .for_each(|inner| strings_beside(file, inner, name, found));
    };
    for item in items.iter().filter(|item| file.slice(item.span).contains(name)) {
        let tokens =
            file.tree.tokens(item.span).into_iter().filter(|token| token.kind == TokenKind::String);
        let strings: Vec<_> = tokens
            .map(|token| file.slice(Quoted::of(file.tree.text(), token.span).content))
            .collect();
        if strings.contains(&name) {
            found.extend(strings.into_iter().filter(|string| *string != name).take(3));
        }
    }
}
