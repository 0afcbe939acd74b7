//! What the folders of installed packages add to the search path. Their code is read, never run.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use super::editables::{self, strings};
use super::files::{name_of, normalize, read_small, real_path};
use crate::files::Stamp;
use crate::limits::Limit;
use crate::paths::native;

/// `.pth` files can chain folders without end.
const MAX_SITES: Limit = Limit::new(256, "folders of installed packages");

#[derive(Default)]
pub struct SitePaths {
    /// Folders of installed packages, in Python's order.
    pub sites: Vec<Site>,
    /// Import roots of editable installs.
    pub editable_roots: Vec<PathBuf>,
    /// Editable modules by dotted name, each with its path less any `.py`.
    pub editable_modules: Vec<(String, PathBuf)>,
}

pub struct Site {
    pub folder: PathBuf,
    /// Taken before the names were read.
    pub stamp: Stamp,
    /// Sorted.
    pub names: Vec<String>,
}

impl Site {
    pub fn has(&self, name: &str) -> bool {
        let found = self.names.binary_search_by(|entry| (**entry).cmp(name));
        found.is_ok()
    }
}

impl SitePaths {
    pub fn read(folders: &[PathBuf], workspace: &[PathBuf]) -> Self {
        let mut paths = Self::default();
        let mut waiting: VecDeque<_> = folders.iter().cloned().collect();
        while let Some(folder) = waiting.pop_front() {
            let is_known = paths.sites.iter().any(|site| site.folder == folder);
            if is_known || MAX_SITES.is_exceeded_by(paths.sites.len() + 1) {
                continue;
            }
            let site = paths.list(folder, workspace);
            for name in site.names.iter().filter(|name| name.ends_with(".pth")) {
                let text = read_small(&site.folder.join(name)).filter(|_| !name.starts_with('.'));
                for line in text.iter().flat_map(|text| text.lines()) {
                    waiting.extend(paths.read_line(&site.folder, line.trim_end()));
                }
            }
            // From Python 3.15 on, a hook may be named here in place of an `import` line.
            for name in site.names.iter().filter(|name| name.ends_with(".start")) {
                let text = read_small(&site.folder.join(name)).filter(|_| !name.starts_with('.'));
                for line in text.iter().flat_map(|text| text.lines()) {
                    paths.read_hook(&site.folder, line.trim());
                }
            }
            paths.sites.push(site);
        }
        paths
    }

    fn list(&mut self, folder: PathBuf, workspace: &[PathBuf]) -> Site {
        let stamp = Stamp::on_disk(&folder);
        let mut names = Vec::new();
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let Ok(name) = entry.file_name().into_string() else {
                continue;
            };
            // `flit install --symlink` links the user's own package here.
            if entry.file_type().is_ok_and(|kind| kind.is_symlink())
                && let Ok(target) = fs::read_link(entry.path())
                && let target = normalize(&folder.join(target))
                && workspace.iter().any(|root| target.starts_with(root))
                && !target.ancestors().any(is_site)
            {
                self.map(name.trim_end_matches(".py"), &target);
                continue;
            }
            names.push(name);
        }
        names.sort_unstable();
        Site { folder, stamp, names }
    }

    /// Takes in one line of a `.pth` file, and returns any further folders of installed packages.
    fn read_line(&mut self, site: &Path, line: &str) -> Vec<PathBuf> {
        if line.is_empty() || line.starts_with('#') {
            return Vec::new();
        }
        let added = match line.strip_prefix("import") {
            Some(code) if code.starts_with([' ', '\t']) => {
                self.read_hook(site, code.trim_start());
                let calls = code.split("addsitedir(").skip(1);
                calls.filter_map(|call| strings(call).next()).collect()
            }
            _ => vec![line.to_owned()],
        };
        let folders = added.iter().map(|path| normalize(&site.join(path)));
        let (installed, editable): (Vec<_>, Vec<_>) = folders
            .filter(|folder| folder.is_dir())
            .partition(|folder| is_site(folder) || real_path(folder).starts_with(real_path(site)));
        self.editable_roots.extend(editable);
        installed
    }

    fn read_hook(&mut self, site: &Path, code: &str) {
        let mut mapped = editables::mapped_by_hook(site, code);
        // Packages come before their modules.
        mapped.sort();
        for (name, path) in mapped {
            self.map(&name, &native(path));
        }
    }

    fn map(&mut self, name: &str, path: &Path) {
        let stem = match (name_of(path), path.parent()) {
            ("__init__.py", Some(package)) => package.to_owned(),
            (file, _) if file.ends_with(".py") => path.with_extension(""),
            _ => path.to_owned(),
        };
        // A large package's hook lists each of its thousands of modules, and its folder says as much.
        let (parent, last_part) = name.rsplit_once('.').unwrap_or(("", name));
        let is_implied = self.editable_modules.iter().any(|(known, folder)| {
            let rest = parent.strip_prefix(known.as_str());
            let rest = rest.filter(|rest| rest.is_empty() || rest.starts_with('.'));
            rest.is_some_and(|rest| {
                stem == folder.join(rest.trim_start_matches('.').replace('.', "/")).join(last_part)
            })
        });
        if !is_implied {
            self.editable_modules.push((name.to_owned(), stem));
        }
    }
}

fn is_site(folder: &Path) -> bool {
    matches!(name_of(folder), "site-packages" | "dist-packages")
}
