//! The sites that `customLibraries` names.

use std::path::{self, PathBuf};

use url::Url;

use super::{INVENTORY, Probe, folder_of};
use crate::settings::{CustomLibrary, Settings};
use crate::sites::Library;
use crate::sites::catalog::normalize;
use crate::sites::net::{self, Trust};

pub fn find<'a>(library: &Library, settings: &'a Settings) -> Option<&'a CustomLibrary> {
    let named = |name: &str| {
        let name = normalize(name);
        settings.custom_libraries.iter().find(|custom| normalize(&custom.name) == name)
    };
    match library {
        Library::Python { .. } => named("python"),
        Library::Package { import_name, distribution } => {
            named(import_name).or_else(|| named(&distribution.as_ref()?.name))
        }
    }
}

pub fn probe(custom: &CustomLibrary) -> Option<Probe> {
    let base = folder_of(address(custom.base_url.trim())?);
    let inventory = custom.inventory_url.as_deref().map(str::trim);
    let inventory = inventory.filter(|text| !text.is_empty()).unwrap_or(INVENTORY);
    let inventory = if inventory.contains("://") || with_home(inventory).is_absolute() {
        net::with_credentials_of(&base, address(inventory)?)
    } else {
        base.join(inventory).ok()?
    };
    Some(Probe { base, inventory, trust: Trust::User })
}

fn address(text: &str) -> Option<Url> {
    if text.contains("://") {
        return Url::parse(text)
            .ok()
            .filter(|url| url.scheme() == "file" || Trust::User.allows(url));
    }
    // `user:password@host` without its scheme must not be shown as the name of a folder.
    let start = text.split(['/', '\\']).next()?;
    if start.contains(':') && start.contains('@') {
        return None;
    }
    Url::from_file_path(path::absolute(with_home(text)).ok()?).ok()
}

fn with_home(path: &str) -> PathBuf {
    let in_home = path.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| path.into())
}
