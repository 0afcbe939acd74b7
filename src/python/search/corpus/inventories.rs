//! The inventories that are at hand. They add the names that no file spells out, and those of
//! libraries that are not installed.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{About, Contents, Corpus, Source, Unit, digest};
use crate::card::Kind;
use crate::python::environment::Environment;
use crate::python::search::entry::{Entry, Signals};
use crate::settings::Settings;
use crate::sites::{self, Library, Sites};

/// None where there is no inventory.
pub fn corpus<'a>(
    environment: &Environment,
    installed: impl Iterator<Item = &'a About>,
    sites: &Arc<Sites>,
    settings: &Arc<Settings>,
) -> Option<Corpus> {
    let known = sites::known_import_names(settings).into_iter();
    let mut packages: BTreeMap<_, _> = known.map(|name| (name, None)).collect();
    for about in installed {
        let distribution = about.distribution().map(Arc::new);
        packages.extend(about.import_names.iter().map(|it| (it.clone(), distribution.clone())));
    }
    let packages = (packages.into_iter())
        .map(|(import_name, distribution)| Library::Package { import_name, distribution });
    let libraries =
        [Library::Python { version: environment.version() }].into_iter().chain(packages);
    let stamped = libraries.filter_map(|library| {
        let stamp = sites.inventory_checksum(&library, settings)?;
        Some((digest((library.name(), stamp)), library))
    });
    let held: Vec<_> = stamped.collect();
    let (sites, settings) = (sites.clone(), settings.clone());
    (!held.is_empty()).then(|| Corpus {
        file: format!("inventories-{:016x}.sqlite", digest(environment.identity().interpreter)),
        fingerprint: digest(&held),
        units: Box::new(move || {
            held.iter().map(|(stamp, library)| unit(library, *stamp, &sites, &settings)).collect()
        }),
    })
}

fn unit(library: &Library, stamp: i64, sites: &Arc<Sites>, settings: &Arc<Settings>) -> Unit {
    let mut about =
        About { source: Source::Inventory, name: library.name().to_owned(), ..About::default() };
    if let Library::Package { import_name, distribution } = library {
        about.import_names.push(import_name.clone());
        if let Some(own) = distribution {
            (about.name, about.version) = (own.name.clone(), Some(own.version.clone()));
            about.urls.clone_from(&own.urls);
        }
    }
    let (library, sites, settings) = (library.clone(), sites.clone(), settings.clone());
    let read = move || Contents {
        entries: sites.symbols(&library, &settings).into_iter().map(entry).collect(),
        ..Contents::default()
    };
    Unit { key: format!("{stamp:016x}"), about, read: Box::new(read) }
}

fn entry((name, kind): (String, Kind)) -> Entry {
    let is_member = matches!(kind, Kind::Method | Kind::Property | Kind::Attribute);
    let depth = name.matches('.').count().saturating_sub(1 + usize::from(is_member)).min(3) as u8;
    Entry { name, signals: Signals { kind, depth, ..Signals::default() }, ..Entry::default() }
}
