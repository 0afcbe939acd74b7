//! Lists everything that is installed, by distribution, in time linear in the number of files.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use super::distribution::read_metadata;
use super::locate::{extension_name, is_name_part};
use super::site::Site;
use crate::files::text;
use crate::sites::Distribution;

/// What one distribution installed, or one package that no distribution claims.
pub struct Installation {
    pub distribution: Option<Distribution>,
    /// Whether the installer noted that the user asked for it, and not just another package.
    pub is_requested: bool,
    /// The folder of packages.
    pub site: PathBuf,
    pub files: Vec<InstalledFile>,
}

/// A source file, a stub or an extension module.
pub struct InstalledFile {
    /// Under the folder of packages, with `/` between its parts.
    pub path: String,
    /// Its checksum in `RECORD`. Empty where there is none.
    pub checksum: String,
}

impl Environment {
    /// A name that an earlier folder of packages has is left out of the later ones.
    pub fn installations(&self) -> Vec<Installation> {
        let (mut all, mut shadowing) = (Vec::new(), FxHashSet::default());
        for site in &self.libraries.sites {
            let mut found = installations_in(site);
            for installation in &mut found {
                installation.files.retain(|file| !shadowing.contains(top_level(&file.path)));
            }
            let files = found.iter().flat_map(|installation| &installation.files);
            let has_code = |path: &&str| {
                path.matches('/').count() == usize::from(path.ends_with("/__init__.py"))
            };
            let paths = files.map(|file| file.path.as_str()).filter(has_code);
            shadowing.extend(paths.map(|path| top_level(path).to_owned()));
            all.extend(found.into_iter().filter(|installation| !installation.files.is_empty()));
        }
        all
    }

    /// Whether it was read while an installer may have been at work.
    pub fn is_provisional(&self) -> bool {
        self.is_provisional
    }

    /// The modules of editable installs that no import root holds, each with its path less `.py`.
    pub fn editable_modules(&self) -> &[(String, PathBuf)] {
        &self.editable_modules
    }
}

/// `RECORD` tells who owns a file. What it leaves out goes with the rest of its package.
fn installations_in(site: &Site) -> Vec<Installation> {
    let new = |record: Option<&Path>| Installation {
        distribution: record.and_then(read_metadata),
        is_requested: record.is_some_and(|record| record.join("REQUESTED").exists()),
        site: site.folder.clone(),
        files: Vec::new(),
    };
    let (mut found, mut recorded, mut owners) =
        (Vec::new(), FxHashMap::default(), FxHashMap::default());
    let is_record = |name: &&String| name.ends_with(".dist-info") || name.ends_with(".egg-info");
    for record in site.names.iter().filter(is_record).map(|name| site.folder.join(name)) {
        // System packagers remove `RECORD`.
        let rows = text::read(&record.join("RECORD"))
            .or_else(|_| text::read(&record.join("top_level.txt")));
        for row in rows.iter().flat_map(|rows| rows.lines()) {
            let mut columns = row.trim().split(',');
            let path = columns.next().unwrap_or_default().replace('\\', "/");
            if is_module_file(&path) || is_name_part(&path) {
                owners.entry(top_level(&path).to_owned()).or_insert(found.len());
                recorded.insert(path, (found.len(), columns.next().unwrap_or_default().to_owned()));
            }
        }
        found.push(new(Some(&record)));
    }
    for path in site.names.iter().flat_map(|entry| files_under(&site.folder, entry)) {
        let (owner, checksum) = recorded.remove(&path).unwrap_or_else(|| {
            (*owners.entry(top_level(&path).to_owned()).or_insert(found.len()), String::new())
        });
        if owner == found.len() {
            found.push(new(None));
        }
        found[owner].files.push(InstalledFile { path, checksum });
    }
    found
}

/// The modules in an entry of the folder of packages, sorted. No link below the entry is followed,
/// since it could lead in a circle.
fn files_under(site: &Path, entry: &str) -> Vec<String> {
    let (mut files, mut waiting) = (Vec::new(), vec![(entry.to_owned(), true)]);
    while let Some((path, may_be_folder)) = waiting.pop() {
        let name = path.rsplit('/').next().unwrap_or_default();
        if is_module_file(name) && is_name_part(top_level(name)) {
            files.push(path);
        } else if may_be_folder
            && name != "__pycache__"
            && is_name_part(name.trim_end_matches("-stubs"))
        {
            for inner in fs::read_dir(site.join(&path)).into_iter().flatten().flatten() {
                let is_folder = inner.file_type().is_ok_and(|kind| kind.is_dir());
                let name = inner.file_name();
                waiting.extend(name.to_str().map(|name| (format!("{path}/{name}"), is_folder)));
            }
        }
    }
    files.sort_unstable();
    files
}

fn is_module_file(path: &str) -> bool {
    path.ends_with(".py") || path.ends_with(".pyi") || extension_name(path).is_some()
}

fn top_level(path: &str) -> &str {
    path.split(['/', '.']).next().unwrap_or(path)
}
