//! From names to files and back, across the user's own folders and the libraries.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{name_of, names_in};
use super::locate::{Gathering, extension_name, is_name_part};
use super::{Environment, ModuleFiles, Origin, Stub, stubs};
use crate::limits::Limit;

/// Far above any real name. It also ends a walk through a cycle of links.
const MAX_NAME_PARTS: Limit = Limit::new(64, "parts of a module's name");

/// Python has these before it looks at any folder, so no file of the user's shadows them.
/// Stubs count on `_typeshed` in the same way.
const BUILT_IN: &str = "_abc _ast _codecs _collections _collections_abc _functools _imp _io \
    _locale _operator _signal _sitebuiltins _sre _stat _thread _tracemalloc _typeshed _warnings \
    _weakref abc atexit builtins codecs encodings errno faulthandler gc genericpath io itertools \
    marshal nt ntpath os posix posixpath pwd site stat sys time zipimport";

impl Environment {
    /// Finds an absolute dotted name. `script_folder` is the importing file's own import root,
    /// searched with the workspace's.
    pub fn find_module(
        &self,
        name: &str,
        script_folder: Option<&Path>,
    ) -> Option<Arc<ModuleFiles>> {
        let roots = self.setup.roots.iter().map(PathBuf::as_path);
        let is_new = |folder: &&Path| !roots.clone().any(|root| root == *folder);
        self.find(name, script_folder.filter(is_new).into_iter().chain(roots))
    }

    /// The user's import roots.
    pub fn own_roots(&self) -> impl Iterator<Item = &PathBuf> {
        self.setup.roots.iter().chain(&self.late_roots)
    }

    /// Finds a name that a library or a bundled stub imports: the user's `types.py` or `email/`
    /// does not get in the way.
    pub fn find_library_module(&self, name: &str) -> Option<Arc<ModuleFiles>> {
        self.find(name, std::iter::empty())
    }

    /// The module that a file is, under the name that imports it. A file outside every import
    /// root is named from the top of its chain of packages.
    pub fn module_of(&self, path: &Path) -> Arc<ModuleFiles> {
        let stem = path.with_extension("");
        let is_package = name_of(&stem) == "__init__";
        let place = path.parent().filter(|_| is_package).unwrap_or(&stem);
        let library = self.libraries.root_of(path);
        let name = match library {
            Some((root, _)) => dotted_name(root, place),
            None => self.own_name(place),
        };
        let name = name.unwrap_or_else(|| name_of(place).replace('.', "_"));

        let origin = library.map_or(Origin::Workspace, |(_, origin)| origin);
        let known = library.filter(|_| is_module_name(&name));
        let known = known.and_then(|_| self.libraries.find(&name));
        let mut module = match known.filter(|known| known.origin == origin) {
            Some(known) => ModuleFiles::clone(&known),
            None => {
                let mut module = ModuleFiles::empty(&name, origin);
                module.is_package = is_package;
                module.folders.extend(is_package.then(|| place.to_owned()));
                module.fill_from(&stem);
                module
            }
        };
        // The file may be unsaved, have no suffix, or be reached through a link.
        match path.extension().is_some_and(|suffix| suffix == "pyi") {
            true => module.stub = Some(Stub::File(path.to_owned())),
            false => module.source = Some(path.to_owned()),
        }
        Arc::new(module)
    }

    /// Finds the module `name` whose last part lies directly in `folder`; with an empty last
    /// part, the folder itself. For relative imports in the user's own code.
    pub fn find_in_folder(
        &self,
        folder: &Path,
        last_part: &str,
        name: &str,
    ) -> Option<Arc<ModuleFiles>> {
        if last_part.is_empty() {
            let mut package = ModuleFiles::empty(name, self.libraries.origin_of(folder));
            package.fill_from(&folder.join("__init__"));
            package.folders.push(folder.to_owned());
            package.is_package = true;
            return folder.is_dir().then(|| Arc::new(package));
        }
        let mut gathering = Gathering::new(name);
        if is_name_part(last_part) {
            (self.libraries).gather(&mut gathering, &[folder.to_owned()], last_part);
        }
        gathering.finish().map(Arc::new)
    }

    /// The last parts of a package's submodules, or with None every top-level name. Sorted.
    pub fn list_modules(&self, package: Option<&ModuleFiles>) -> Vec<String> {
        let folders: Vec<&PathBuf> = match package {
            Some(package) => package.folders.iter().collect(),
            None => (self.setup.roots.iter())
                .chain(&self.libraries.standard_folders)
                .chain(self.libraries.sites.iter().map(|site| &site.folder))
                .chain(&self.late_roots)
                .collect(),
        };
        let mut names: Vec<_> =
            (folders.into_iter()).flat_map(|folder| modules_in(folder)).collect();

        let parent = package.map_or("", |package| &package.name);
        if package.is_none_or(|package| package.origin == Origin::StandardLibrary) {
            names.extend(stubs::list(parent, self.version()));
        }
        names.extend(self.editable_modules.iter().filter_map(|(name, _)| {
            let rest = match package {
                Some(_) => name.strip_prefix(parent)?.strip_prefix('.')?,
                None => name,
            };
            rest.split('.').next().map(str::to_owned)
        }));
        names.retain(|name| !matches!(&**name, "__init__" | "__pycache__" | "_typeshed"));
        names.sort_unstable();
        names.dedup();
        names
    }

    fn find<'a>(
        &self,
        name: &str,
        roots: impl Iterator<Item = &'a Path>,
    ) -> Option<Arc<ModuleFiles>> {
        let top = name.split('.').next().filter(|_| is_module_name(name))?;
        let holds = |root: &&Path| {
            self.failed_imports.may_hold(root, top) && self.libraries.root_of(root).is_none()
        };
        let early: Vec<_> = roots.filter(holds).collect();
        let library = self.libraries.find(top);
        let is_regular = library.as_ref().is_some_and(|module| module.has_code());
        let late = self.late_roots.iter().filter(|_| !is_regular);
        let late: Vec<_> = late.map(PathBuf::as_path).filter(holds).collect();
        let is_own = !early.is_empty() || !late.is_empty() || self.is_editable(top);
        if !is_own || BUILT_IN.split_ascii_whitespace().any(|name| name == top) {
            return self.libraries.find(name);
        }

        let mut gathering = Gathering::new(top);
        for root in early {
            gathering.look_at(&root.join(format!("{top}-stubs")), Origin::Workspace);
            gathering.look_at(&root.join(top), Origin::Workspace);
        }
        self.gather_editable(&mut gathering, top);
        if let Some(library) = library {
            if library.origin == Origin::StandardLibrary && !gathering.has_code() {
                return self.libraries.find(name);
            }
            gathering.take(ModuleFiles::clone(&library));
        }
        for root in late {
            gathering.look_at(&root.join(top), Origin::Workspace);
        }
        let mut module = self.finish(gathering, top)?;
        for part in name.split('.').skip(1) {
            let name = format!("{}.{part}", module.name);
            let mut gathering = Gathering::new(&name);
            self.gather_editable(&mut gathering, &name);
            self.libraries.gather(&mut gathering, &module.folders, part);
            module = self.finish(gathering, &name)?;
        }
        Some(Arc::new(module))
    }

    fn gather_editable(&self, gathering: &mut Gathering, name: &str) {
        for (_, stem) in (self.editable_modules.iter()).filter(|(mapped, _)| mapped == name) {
            gathering.look_at(stem, Origin::Workspace);
        }
    }

    /// An editable `company.tool` makes `company` a namespace package that has no folder.
    fn finish(&self, gathering: Gathering, name: &str) -> Option<ModuleFiles> {
        gathering.finish().or_else(|| {
            let is_parent = |(mapped, _): &(String, _)| mapped != name && is_within(mapped, name);
            (self.editable_modules.iter().any(is_parent)).then(|| ModuleFiles {
                is_package: true,
                ..ModuleFiles::empty(name, Origin::Workspace)
            })
        })
    }

    fn is_editable(&self, top: &str) -> bool {
        (self.editable_modules.iter()).any(|(mapped, _)| is_within(mapped, top))
    }

    /// The name of the user's module or package at `place`, which has no suffix.
    fn own_name(&self, place: &Path) -> Option<String> {
        for (name, stem) in &self.editable_modules {
            if place == stem {
                return Some(name.clone());
            }
            if let Some(rest) = dotted_name(stem, place) {
                return Some(format!("{name}.{rest}"));
            }
        }
        let is_package = |folder: &&Path| {
            is_name_part(name_of(folder))
                && (folder.join("__init__.py").is_file() || folder.join("__init__.pyi").is_file())
        };
        let packages = MAX_NAME_PARTS.take(place.ancestors().skip(1));
        let top = packages.take_while(is_package).last().unwrap_or(place);
        let roots = self.own_roots();
        let above = top.parent()?;
        roots
            .filter(|root| above.starts_with(root))
            .filter_map(|root| dotted_name(root, place))
            .min_by_key(String::len)
            .or_else(|| dotted_name(above, place))
    }
}

fn is_module_name(name: &str) -> bool {
    let mut parts = name.split('.');
    !MAX_NAME_PARTS.is_exceeded_by(parts.clone().count()) && parts.all(is_name_part)
}

fn is_within(module: &str, package: &str) -> bool {
    let rest = module.strip_prefix(package);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The name that imports `place` from `root`, if any does.
fn dotted_name(root: &Path, place: &Path) -> Option<String> {
    let parts = place.strip_prefix(root).ok()?.iter().map(|part| {
        let part = part.to_str()?.trim_end_matches("-stubs");
        is_name_part(part).then_some(part)
    });
    let parts: Vec<_> = parts.collect::<Option<_>>()?;
    (!parts.is_empty()).then(|| parts.join("."))
}

fn modules_in(folder: &Path) -> impl Iterator<Item = String> {
    names_in(folder).into_iter().filter_map(move |entry| {
        let name = (entry.strip_suffix(".py"))
            .or_else(|| entry.strip_suffix(".pyi"))
            .or_else(|| extension_name(&entry))
            .or_else(|| (folder.join(&entry).is_dir()).then(|| entry.trim_end_matches("-stubs")))?;
        is_name_part(name).then(|| name.to_owned())
    })
}
