//! What the folders of installed packages add to the search path. Their code is read, never run.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use super::files::{Stamp, name_of, normalize, read_small, real_path};

/// `.pth` files can chain folders without end.
const MAX_SITES: usize = 64;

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
    pub stamp: Option<Stamp>,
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
            if is_known || paths.sites.len() == MAX_SITES {
                continue;
            }
            let site = paths.list(folder, workspace);
            for name in site.names.iter().filter(|name| name.ends_with(".pth")) {
                let text = read_small(&site.folder.join(name)).filter(|_| !name.starts_with('.'));
                for line in text.iter().flat_map(|text| text.lines()) {
                    waiting.extend(paths.read_line(&site.folder, line.trim_end()));
                }
            }
            paths.sites.push(site);
        }
        paths
    }

    fn list(&mut self, folder: PathBuf, workspace: &[PathBuf]) -> Site {
        let stamp = Stamp::of(&folder);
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
                self.read_finder(site, code.trim_start());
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

    /// Reads the table in the import hook of setuptools, editables or scikit-build-core.
    fn read_finder(&mut self, site: &Path, imported: &str) {
        let mut words = imported.split(|c: char| !c.is_alphanumeric() && c != '_');
        let module = words.next().filter(|module| module.starts_with('_'));
        let module = module.filter(|module| *module != "_virtualenv");
        let Some(text) = module.and_then(|name| read_small(&site.join(format!("{name}.py"))))
        else {
            return;
        };
        for line in text.lines() {
            let table = if line.starts_with("MAPPING") || line.starts_with("install({") {
                line.split('}').next()
            } else {
                line.split_once(".map_module(").map(|(_, rest)| rest)
            };
            let mut strings = strings(table.unwrap_or_default());
            while let (Some(name), Some(path)) = (strings.next(), strings.next()) {
                self.map(&name, &site.join(path));
            }
        }
    }

    fn map(&mut self, name: &str, path: &Path) {
        let stem = match (name_of(path), path.parent()) {
            ("__init__.py", Some(package)) => package.to_owned(),
            (file, _) if file.ends_with(".py") => path.with_extension(""),
            _ => path.to_owned(),
        };
        self.editable_modules.push((name.to_owned(), stem));
    }
}

fn is_site(folder: &Path) -> bool {
    matches!(name_of(folder), "site-packages" | "dist-packages")
}

/// The string literals in a line that `repr` wrote.
fn strings(code: &str) -> impl Iterator<Item = String> {
    let mut characters = code.chars();
    std::iter::from_fn(move || {
        let quote = characters.find(|c| matches!(c, '\'' | '"'))?;
        let mut text = String::new();
        loop {
            match characters.next()? {
                '\\' => text.push(characters.next()?),
                c if c == quote => return Some(text),
                c => text.push(c),
            }
        }
    })
}
