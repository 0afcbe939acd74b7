//! Finds which distribution installed a module, and reads its metadata.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use memchr::memmem;

use super::files::{names_in, read_small};
use super::site::Site;
use super::{Environment, Origin};
use crate::sites::Distribution;
use crate::sites::inventory::GENERAL_INDEX;

/// Some projects put whole licences in their headers.
const MAX_HEADER_BYTES: u64 = 1 << 20;

impl Environment {
    /// The distribution that installed a module, by its dotted name.
    pub fn distribution(&self, module: &str) -> Option<Arc<Distribution>> {
        let owned = self.owned_package(module)?;
        if let Some(known) = self.distributions.lock().get(owned) {
            return known.clone();
        }
        let top = owned.split('.').next()?;
        let mut sites = (self.libraries.sites.iter())
            .filter(|site| (site.names.iter()).any(|name| name.split('.').next() == Some(top)));
        let found = sites.find_map(|site| {
            let manual = shipped_manual(&site.folder.join(top));
            Some(Distribution { manual, ..installer_of(site, owned)? })
        });
        let found = found.map(Arc::new);
        (self.distributions.lock()).insert(owned.to_owned(), found.clone());
        found
    }

    /// The start of the name that one distribution owns: several may share a namespace package.
    fn owned_package<'a>(&self, module: &'a str) -> Option<&'a str> {
        let ends = module.match_indices('.').map(|(end, _)| end);
        let mut deepest = None;
        for name in ends.filter_map(|end| module.get(..end)).chain([module]) {
            let found = self.find_library_module(name);
            let Some(found) = found.filter(|found| found.origin == Origin::Installed) else {
                break;
            };
            deepest = Some(name);
            if found.has_code() {
                break;
            }
        }
        deepest
    }
}

/// The index of a built Sphinx manual in a package's `docs`, or in a folder directly under that.
fn shipped_manual(package: &Path) -> Option<PathBuf> {
    let docs = ["docs", "doc"].map(|name| package.join(name)).into_iter().find(|it| it.is_dir())?;
    let inner = names_in(&docs).into_iter().filter(|name| !name.contains('.'));
    let folders = std::iter::once(docs.clone()).chain(inner.map(|name| docs.join(name)));
    let mut indexes = folders.flat_map(|it| [it.join("objects.inv"), it.join(GENERAL_INDEX)]);
    indexes.find(|index| index.is_file())
}

/// Asks the likeliest distributions first, since reading every `RECORD` takes milliseconds.
fn installer_of(site: &Site, module: &str) -> Option<Distribution> {
    let wanted = normal_name(module);
    let records = (site.names.iter())
        .filter(|name| name.ends_with(".dist-info") || name.ends_with(".egg-info"));
    let mut records: Vec<_> = records
        .map(|record| {
            let stem = record.rsplit_once('.').map_or("", |(stem, _)| stem);
            (record, normal_name(stem.split('-').next().unwrap_or(stem)))
        })
        .collect();
    let namesakes = records.iter().filter(|(_, name)| *name == wanted);
    let mut namesakes = namesakes.map(|(record, _)| site.folder.join(record));
    if let Some(record) = namesakes.rfind(|record| lists_top_level(record, module) != Some(false)) {
        return read_metadata(&record);
    }

    // One that has a package of its own name seldom has another.
    records.sort_by_cached_key(|(_, name)| {
        let distance = 1.0 - strsim::sorensen_dice(name, &wanted);
        (site.has(name), (distance * 1000.0) as u32)
    });
    let mut records = records.iter().map(|(record, _)| site.folder.join(record));
    read_metadata(&records.find(|record| provides(record, module))?)
}

fn normal_name(name: &str) -> String {
    name.to_lowercase().replace('.', "_")
}

fn lists_top_level(record: &Path, module: &str) -> Option<bool> {
    let top = module.split('.').next()?;
    let listed = read_small(&record.join("top_level.txt"))?;
    Some(listed.lines().any(|line| line.trim() == top))
}

fn provides(record: &Path, module: &str) -> bool {
    let listed = lists_top_level(record, module);
    if let Some(listed) = listed.filter(|listed| !listed || !module.contains('.')) {
        return listed;
    }
    let files = record.join("RECORD");
    if let Some(files) = files.is_file().then(|| fs::read(files).ok()).flatten() {
        return ["/", "\\"]
            .iter()
            .any(|separator| lists_path(&files, &module.replace('.', separator)));
    }
    // System packagers remove `RECORD`.
    let headers = headers(record);
    let mut names = headers.iter().filter(|(key, _)| key == "import-name");
    listed.is_some() || names.any(|(_, name)| name.split(';').next().map(str::trim) == Some(module))
}

/// Whether a row of `RECORD` starts with the package or module at `path`.
fn lists_path(files: &[u8], path: &str) -> bool {
    memmem::find_iter(files, path).any(|start| {
        let before = start.checked_sub(1).and_then(|index| files.get(index));
        let after = files.get(start + path.len()..).unwrap_or_default();
        matches!(before, None | Some(b'\n' | b'"'))
            && matches!(after, [b'/' | b'\\' | b'.', ..])
            && !after.starts_with(b".libs")
    })
}

pub(super) fn read_metadata(record: &Path) -> Option<Distribution> {
    let mut distribution = Distribution::default();
    for (key, value) in headers(record) {
        match key.as_str() {
            _ if value.is_empty() || value == "UNKNOWN" => {}
            "name" => distribution.name = value,
            "version" => distribution.version = value,
            "summary" => distribution.summary = Some(value),
            "home-page" => distribution.urls.push(("Homepage".to_owned(), value)),
            "project-url" => distribution.urls.extend(
                (value.split_once(','))
                    .map(|(label, url)| (label.trim().to_owned(), url.trim().to_owned())),
            ),
            _ => {}
        }
    }
    (!distribution.name.is_empty()).then_some(distribution)
}

/// The first line of each header, with its key in lower case.
fn headers(record: &Path) -> Vec<(String, String)> {
    let places = [record.join("METADATA"), record.join("PKG-INFO"), record.to_owned()];
    let file = places.iter().find(|place| place.is_file());
    let Some(file) = file.and_then(|file| File::open(file).ok()) else {
        return Vec::new();
    };
    let lines = BufReader::new(file.take(MAX_HEADER_BYTES)).split(b'\n');
    lines
        .map_while(Result::ok)
        .take_while(|line| !matches!(line.as_slice(), b"" | b"\r"))
        .filter(|line| !line.first().is_some_and(u8::is_ascii_whitespace))
        .filter_map(|line| {
            let line = String::from_utf8_lossy(&line);
            let (key, value) = line.split_once(':')?;
            Some((key.to_ascii_lowercase(), value.trim().to_owned()))
        })
        .collect()
}
