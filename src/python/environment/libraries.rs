//! Finds modules in the standard library and the installed packages, and remembers them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::files::{names_in, real_path};
use super::interpreter::Version;
use super::locate::{Gathering, extension_name};
use super::site::Site;
use super::{ModuleFiles, Origin, Stub, stubs};

const MAX_MODULES: NonZeroUsize = NonZeroUsize::new(4096).unwrap();
const MAX_FOLDERS: NonZeroUsize = NonZeroUsize::new(256).unwrap();

pub struct Libraries {
    pub version: Version,
    pub standard_folders: Vec<PathBuf>,
    pub sites: Vec<Site>,
    /// Every root as it was found and with its links followed, the deepest first.
    roots: Vec<(PathBuf, Origin)>,
    modules: Mutex<LruCache<String, Option<Arc<ModuleFiles>>, FxBuildHasher>>,
    /// The names of each folder's extension modules, whose suffixes cannot be guessed.
    extensions: Mutex<LruCache<PathBuf, Arc<[String]>, FxBuildHasher>>,
}

impl Libraries {
    pub fn new(version: Version, standard_folders: Vec<PathBuf>, sites: Vec<Site>) -> Self {
        let standard = (standard_folders.iter()).map(|folder| (folder, Origin::StandardLibrary));
        let installed = sites.iter().map(|site| (&site.folder, Origin::Installed));
        let mut roots: Vec<_> = (standard.chain(installed))
            .flat_map(|(folder, origin)| [(folder.clone(), origin), (real_path(folder), origin)])
            .collect();
        roots.dedup();
        roots.sort_by_key(|(folder, _)| std::cmp::Reverse(folder.as_os_str().len()));
        Self {
            version,
            standard_folders,
            sites,
            roots,
            modules: Mutex::new(LruCache::with_hasher(MAX_MODULES, FxBuildHasher)),
            extensions: Mutex::new(LruCache::with_hasher(MAX_FOLDERS, FxBuildHasher)),
        }
    }

    /// The library root that holds a path.
    pub fn root_of(&self, path: &Path) -> Option<(&Path, Origin)> {
        let length = path.as_os_str().len();
        let mut roots = (self.roots.iter()).filter(|(root, _)| root.as_os_str().len() <= length);
        let (root, origin) = roots.find(|(root, _)| path.starts_with(root))?;
        // A base interpreter's packages lie inside its standard library, even where none is ours.
        let is_foreign = *origin == Origin::StandardLibrary
            && (path.strip_prefix(root)).is_ok_and(|rest| rest.starts_with("site-packages"));
        (!is_foreign).then_some((root, *origin))
    }

    pub fn origin_of(&self, path: &Path) -> Origin {
        let root = self.root_of(path);
        root.map_or(Origin::Workspace, |(_, origin)| origin)
    }

    /// Finds a name that has been checked for its form and length.
    pub fn find(&self, name: &str) -> Option<Arc<ModuleFiles>> {
        if let Some(known) = self.modules.lock().get(name) {
            return known.clone();
        }
        let found = match name.rsplit_once('.') {
            None => self.find_top_level(name),
            Some((parent, last_part)) => {
                let parent = self.find(parent)?;
                let mut gathering = Gathering::new(name);
                self.gather(&mut gathering, &parent.folders, last_part);
                match parent.origin {
                    Origin::StandardLibrary => self.with_bundled_stub(name, gathering.finish()),
                    _ => gathering.finish(),
                }
            }
        };
        let found = found.map(Arc::new);
        self.modules.lock().put(name.to_owned(), found.clone());
        found
    }

    /// Looks for `part` in each folder. Only a library's folder is listed for extension modules:
    /// the user's may be huge, and what is compiled there is never run.
    pub fn gather(&self, gathering: &mut Gathering, folders: &[PathBuf], part: &str) {
        for folder in folders {
            let origin = self.origin_of(folder);
            gathering.look_at(&folder.join(part), origin);
            if gathering.has_code() {
                return;
            }
            if origin != Origin::Workspace && self.has_extension(folder, part) {
                return gathering.take_extension(origin);
            }
        }
    }

    fn find_top_level(&self, name: &str) -> Option<ModuleFiles> {
        // Typeshed keeps its stub among the standard ones, which all import from it.
        if name == "typing_extensions" {
            return self.with_bundled_stub(name, self.find_installed(name));
        }
        let mut gathering = Gathering::new(name);
        if let Some(sources) = self.standard_folders.first() {
            gathering.look_at(&sources.join(name), Origin::StandardLibrary);
        }
        let source = gathering.finish().filter(ModuleFiles::has_code);
        let Some(mut module) = self.with_bundled_stub(name, source) else {
            return self.find_installed(name).or_else(|| {
                let mut gathering = Gathering::new(name);
                self.gather(&mut gathering, self.standard_folders.get(1..)?, name);
                gathering.finish()
            });
        };
        let is_at_hand = !self.standard_folders.is_empty();
        module.compiled = is_at_hand && module.source.is_none() && name != "_typeshed";
        // CPython's own test suite is on the path, but nobody means it by `import test`.
        (name != "test").then_some(module)
    }

    fn find_installed(&self, name: &str) -> Option<ModuleFiles> {
        let mut gathering = Gathering::new(name);
        let stubs = format!("{name}-stubs");
        for site in self.sites.iter().filter(|site| site.has(&stubs)) {
            gathering.look_at(&site.folder.join(&stubs), Origin::Installed);
        }
        for site in &self.sites {
            let first = site.names.partition_point(|entry| entry.as_str() < name);
            let following = site.names.iter().skip(first);
            let mut entries = following.take_while(|entry| entry.starts_with(name));
            if (entries.clone()).any(|entry| entry.split('.').next() == Some(name)) {
                gathering.look_at(&site.folder.join(name), Origin::Installed);
            }
            if entries.any(|entry| extension_name(entry) == Some(name)) {
                gathering.take_extension(Origin::Installed);
            }
        }
        gathering.finish()
    }

    fn with_bundled_stub(&self, name: &str, found: Option<ModuleFiles>) -> Option<ModuleFiles> {
        let Some(stub) = stubs::find(name, self.version) else {
            return found;
        };
        let mut module = found.unwrap_or_else(|| ModuleFiles::empty(name, Origin::StandardLibrary));
        module.stub = Some(Stub::Bundled(stub.text));
        module.is_package |= stub.is_package;
        Some(module)
    }

    fn has_extension(&self, folder: &Path, name: &str) -> bool {
        let known = self.extensions.lock().get(folder).cloned();
        let names = known.unwrap_or_else(|| {
            let files = names_in(folder);
            let names = files.iter().filter_map(|file| extension_name(file));
            let names: Arc<[String]> = names.map(str::to_owned).collect();
            self.extensions.lock().put(folder.to_owned(), names.clone());
            names
        });
        names.iter().any(|known| known == name)
    }
}
