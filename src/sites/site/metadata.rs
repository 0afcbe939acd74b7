//! The places where a package's metadata suggests that its inventory is.

use std::collections::BTreeMap;

use serde::Deserialize;
use url::Url;

use super::{INVENTORY, Probe, folder_of};
use crate::sites::Distribution;
use crate::sites::net::{Trust, guard};

const MAX_PROBES: usize = 16;
const CODE_HOSTS: [&str; 4] = ["github.com", "gitlab.com", "bitbucket.org", "codeberg.org"];

/// The documentation page, or else the home page.
pub fn home(distribution: &Distribution) -> Option<String> {
    addresses(distribution).into_iter().next().map(String::from)
}

pub fn probes(distribution: &Distribution) -> Vec<Probe> {
    let is_code_host = |url: &Url| {
        url.domain().is_some_and(|host| CODE_HOSTS.contains(&host.trim_start_matches("www.")))
    };
    let sites = addresses(distribution).into_iter().filter(|url| !is_code_host(url));
    let mut probes = Vec::new();
    for base in sites.flat_map(|url| bases(url, &distribution.version)) {
        let probe = Probe::under(&base, INVENTORY, Trust::Metadata);
        probes.extend(probe.filter(|probe| !probes.contains(probe)));
        if probes.len() == MAX_PROBES {
            break;
        }
    }
    probes
}

/// Reads a package index's JSON record of a project.
pub fn from_record(json: &[u8]) -> Option<Distribution> {
    #[derive(Deserialize)]
    struct Record {
        info: Info,
    }
    #[derive(Deserialize)]
    struct Info {
        project_urls: Option<BTreeMap<String, Option<String>>>,
        home_page: Option<String>,
        docs_url: Option<String>,
    }

    let Record { info } = serde_json::from_slice(json).ok()?;
    let legacy = [info.home_page, info.docs_url].map(|url| ("Homepage".to_owned(), url));
    let urls = info.project_urls.into_iter().flatten().chain(legacy);
    let urls = urls.filter_map(|(label, url)| Some((label, url?))).collect();
    Some(Distribution { urls, ..Distribution::default() })
}

/// The project's public addresses that may be documentation, likeliest first.
fn addresses(distribution: &Distribution) -> Vec<Url> {
    let ranked = distribution.urls.iter().filter_map(|(label, text)| {
        let mut url = Url::parse(text.trim()).ok()?;
        // Old metadata says `http` for sites that have long had both.
        if url.scheme() == "http" {
            url.set_scheme("https").ok()?;
        }
        guard::is_public_https(&url).then_some((rank(label)?, url))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, url)| url).collect()
}

fn rank(label: &str) -> Option<u8> {
    let label: String = label.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    match label.as_str() {
        "documentation" | "docs" | "doc" => Some(0),
        "homepage" | "home" | "website" => Some(2),
        label => {
            let words = ["docs", "documentation", "reference", "manual"];
            words.iter().any(|word| label.contains(word)).then_some(1)
        }
    }
}

/// The sites that an address may stand for, the installed version's first.
fn bases(url: Url, version: &str) -> Vec<String> {
    let folder = folder_of(url);
    let version = version.split('+').next().unwrap_or_default().to_lowercase();
    let is_slug =
        !version.is_empty() && version.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
    let versions = |parent: &str| {
        let tags = is_slug.then(|| [version.clone(), format!("v{version}")]);
        let slugs = tags.into_iter().flatten().chain(["stable".into(), "latest".into()]);
        slugs.map(|slug| format!("{parent}/{slug}/")).collect::<Vec<_>>()
    };
    let given = folder.as_str();
    let channel = ["/stable/", "/latest/"].iter().find_map(|slug| given.split_once(slug));
    if let Some((parent, _)) = channel {
        return [versions(parent), vec![given.to_owned()]].concat();
    }
    let under = |path: &str| folder.join(path).map(String::from).unwrap_or_default();
    if folder.path() != "/" {
        return [".", "stable/", "latest/", "api/", "..", "/"].map(under).to_vec();
    }
    // Read the Docs redirects `page/…`, and only that, to a project's default version.
    let versioned = versions(&under("en"));
    if folder.domain().is_some_and(|host| host.contains(".readthedocs.")) {
        return [versioned, ["page/", "."].map(under).to_vec()].concat();
    }
    let others = ["stable/", "latest/", "docs/", "page/"].map(under);
    [vec![given.to_owned()], versioned, others.to_vec()].concat()
}
