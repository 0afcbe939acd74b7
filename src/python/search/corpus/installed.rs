//! The standard library and the installed distributions of one environment.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{About, Corpus, ModuleFile, Source, Unit, digest, read_package, shards};
use crate::cache::Cache;
use crate::card::{one_line, summary_of};
use crate::files::Stamp;
use crate::python::environment::{Environment, Installation, stubs};
use crate::python::reference;
use crate::python::search::entry::{Entry, Exposure, Signals, first_part};
use crate::python::search::extract::{Audience, Package};
use crate::python::syntax::{Shared, Tree};
use crate::sites;

/// Folders that hold copies of other projects, or that nobody imports.
const LEFT_OUT: [&str; 9] = [
    "_vendor",
    "_vendored",
    "conftest",
    "examples",
    "extern",
    "externals",
    "third_party",
    "vendor",
    "vendored",
];

pub fn corpus(environment: &Arc<Environment>, cache: &Cache) -> Corpus {
    let (identity, version) = (environment.identity(), environment.version());
    let (environment, cache) = (environment.clone(), cache.clone());
    Corpus {
        file: format!("installed-{:016x}.sqlite", digest(identity.interpreter)),
        fingerprint: digest((identity.packages, version, environment.is_provisional())),
        units: Box::new(move || {
            let installations = environment.installations();
            let files = installations.iter().flat_map(|installation| &installation.files);
            let folders = files.filter_map(|file| Some(file.path.split_once('/')?.0.to_owned()));
            let folders: FxHashSet<_> = folders.collect();
            let units =
                installations.into_iter().filter_map(|it| unit(it, &folders, version, &cache));
            std::iter::once(standard_library(version, &cache)).chain(units).collect()
        }),
    }
}

/// `folders` are the top-level folders of all distributions.
fn unit(
    installation: Installation,
    folders: &FxHashSet<String>,
    version: (u8, u8),
    cache: &Cache,
) -> Option<Unit> {
    let (mut files, mut contents) = (Vec::new(), Vec::new());
    for installed in &installation.files {
        let file = ModuleFile::new(&installed.path, installation.site.join(&installed.path));
        // Separate stubs would repeat the names of their package, without its texts.
        let stubbed = installed.path.split_once("-stubs/");
        let is_repeat = stubbed.is_some_and(|(package, _)| folders.contains(package));
        let is_left_out = file.module.split('.').any(|part| LEFT_OUT.contains(&part));
        if file.is_interface() && !is_repeat && !is_left_out {
            let stamp = installed.checksum.is_empty().then(|| Stamp::on_disk(&file.path));
            contents.push((&installed.path, &installed.checksum, stamp));
            files.push(file);
        }
    }
    let import_names: BTreeSet<_> = files.iter().map(|file| first_part(&file.module)).collect();
    let mut about = About {
        name: (*import_names.first()?).to_owned(),
        import_names: import_names.into_iter().map(str::to_owned).collect(),
        is_requested: installation.is_requested,
        ..About::default()
    };
    let mut summary = None;
    if let Some(own) = installation.distribution {
        summary = own.summary.as_deref().and_then(one_line);
        (about.name, about.version, about.urls) = (own.name, Some(own.version), own.urls);
    }
    let key = key(&about, digest((contents, version, &summary, about.is_requested)));
    let (cache, shard) = (cache.clone(), key.clone());
    let make = move || {
        let mut entries = read_package(&files, version, |_| {}).into_entries(&Audience::Installed);
        // A package's docstring is often missing, or opens with a title or a licence.
        let is_top = |entry: &&mut Entry| !entry.name.contains('.');
        let tops: Vec<_> = entries.iter_mut().filter(is_top).collect();
        let is_alone = tops.len() == 1;
        for top in tops.into_iter().filter(|top| is_alone || top.summary.is_empty()) {
            top.summary = summary.clone().unwrap_or(std::mem::take(&mut top.summary));
        }
        entries
    };
    Some(Unit { key, about, read: Box::new(move || shards::get_or_make(&cache, &shard, &make)) })
}

fn standard_library(version: (u8, u8), cache: &Cache) -> Unit {
    let about = About {
        source: Source::StandardLibrary,
        name: "Python".to_owned(),
        version: Some(format!("{}.{}", version.0, version.1)),
        ..About::default()
    };
    let key = key(&about, digest(version));
    let (cache, shard) = (cache.clone(), key.clone());
    let read = move || shards::get_or_make(&cache, &shard, || standard_entries(version));
    Unit { key, about, read: Box::new(read) }
}

/// The built-in stubs have the docstrings of compiled modules too.
fn standard_entries(version: (u8, u8)) -> Vec<Entry> {
    let mut package = Package::new(version);
    for (name, stub) in stubs::all(version) {
        if !matches!(first_part(&name), "_typeshed" | "typing_extensions") {
            package.add(&name, &Tree::new(Shared::BuiltIn(stub.text)), stub.is_package, true);
        }
    }
    let listed = sites::standard_names().collect();
    let mut entries = package.into_entries(&Audience::StandardLibrary(&listed));
    entries.extend(reference::names().filter_map(topic));
    entries
}

/// A keyword, an operator or a special name.
fn topic(name: &str) -> Option<Entry> {
    let card = reference::any_named(name)?.card;
    let summary = summary_of(&card.docs.body).unwrap_or_default();
    let exposure = if name.starts_with('_') { Exposure::Unlisted } else { Exposure::Exported };
    let signals = Signals {
        kind: card.kind,
        exposure,
        fame: 5,
        holder_fame: 5,
        text: 2,
        ..Signals::default()
    };
    Some(Entry { name: name.to_owned(), signals, summary, ..Entry::default() })
}

/// It also names a file, and metadata may hold any characters.
fn key(about: &About, digest: i64) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '.';
    let title = about.title().replace(|c| !is_plain(c), "-");
    format!("{title:.80}-{digest:016x}")
}
