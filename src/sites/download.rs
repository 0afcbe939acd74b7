//! One blocking attempt to get a good copy of an inventory or a page.

use std::sync::Arc;

use url::Url;

use super::index::Index;
use super::net::{self, Cause, Client, Failure, Trust, Wanted};
use super::page::{self, Page};
use super::site::{Plan, Probe, Site, metadata};
use super::store::{Held, Origin, Status};
use super::{Distribution, inventory};

const MAX_INVENTORY_MEGABYTES: u64 = 16;
const MAX_PAGE_MEGABYTES: u64 = 8;
const MAX_REDIRECT_STUBS: usize = 3;

/// The copy to serve from now on, which after a failure is the `old` one.
pub type Outcome = (Option<Held>, Status);

pub fn inventory(client: &mut Client, site: &Site, old: Option<&Held>) -> Outcome {
    let record = match &site.plan {
        Plan::Probes(probes) => return first_inventory(client, probes, old),
        Plan::AskIndex(record) => record,
    };
    match ask_index(client, record) {
        Ok(project) => {
            let (held, mut status) = first_inventory(client, &metadata::probes(&project), old);
            if held.is_none() && status.failure.is_none() {
                status.failure =
                    Some(Cause::Absent.at(record, "it names no site with an inventory"));
            }
            (held, Status { home: metadata::home(&project), ..status })
        }
        Err(failure) => (old.cloned(), status(Some(failure))),
    }
}

pub fn page(client: &mut Client, url: &Url, trust: Trust, old: Option<&Held>) -> Outcome {
    match get_page(client, url, trust, old) {
        Ok(held) => (Some(held), status(None)),
        Err(failure) => (old.cloned(), status(Some(failure))),
    }
}

fn first_inventory(client: &mut Client, probes: &[Probe], old: Option<&Held>) -> Outcome {
    let mut failures: Vec<Failure> = Vec::new();
    let mut silent_hosts = Vec::new();
    for probe in probes {
        if silent_hosts.contains(&probe.inventory.origin()) {
            continue;
        }
        let own =
            old.filter(|old| old.origin.url == net::without_secrets(&probe.inventory).as_str());
        let failure = match get_inventory(client, probe, own) {
            Ok(held) => return (Some(held), status(None)),
            Err(failure) => failure,
        };
        if failure.cause.concerns_host() {
            silent_hosts.push(probe.inventory.origin());
        }
        // A passing fault must not trade the installed version's inventory for a later choice.
        let keeps_old = own.is_some() && failure.cause != Cause::Absent;
        failures.push(failure);
        if keeps_old {
            break;
        }
    }
    // A site is absent only if every place said so.
    let telling = failures.into_iter().min_by_key(|failure| match failure.cause {
        Cause::Throttled(_) => 0,
        Cause::Absent => 2,
        _ => 1,
    });
    (old.cloned(), status(telling))
}

fn get_inventory(client: &mut Client, probe: &Probe, old: Option<&Held>) -> Result<Held, Failure> {
    let url = &probe.inventory;
    let wanted = Wanted {
        url,
        trust: probe.trust,
        max_megabytes: MAX_INVENTORY_MEGABYTES,
        etag: old.and_then(|old| old.origin.etag.as_deref()),
    };
    let Some(download) = client.get(wanted)? else {
        return unchanged(url, old);
    };
    let entries = match url.path().ends_with(inventory::GENERAL_INDEX) {
        true => inventory::read_general_index(&String::from_utf8_lossy(&download.body)),
        false => inventory::read(&download.body).map_err(|error| Cause::BadReply.at(url, error))?,
    };
    if entries.is_empty() {
        return Err(Cause::BadReply.at(url, "the inventory lists nothing"));
    }
    let origin = Origin {
        url: net::without_secrets(url).into(),
        base: probe.base_after_redirects(&download.url).into(),
        etag: download.etag,
        reader: 0,
    };
    Ok(Held { origin, table: Arc::new(Index::table(entries)) })
}

fn get_page(
    client: &mut Client,
    first: &Url,
    trust: Trust,
    old: Option<&Held>,
) -> Result<Held, Failure> {
    let mut url = first.clone();
    for _ in 0..=MAX_REDIRECT_STUBS {
        let asked = String::from(net::without_secrets(&url));
        let own = old.filter(|old| old.origin.url == asked && old.origin.reader == page::READER);
        let etag = own.and_then(|old| old.origin.etag.as_deref());
        let wanted = Wanted { url: &url, trust, max_megabytes: MAX_PAGE_MEGABYTES, etag };
        let Some(download) = client.get(wanted)? else {
            return unchanged(&url, own);
        };
        let base = net::without_secrets(&download.url);
        let html = String::from_utf8_lossy(&download.body);
        match page::read(&html, &base).map_err(|error| Cause::BadReply.at(&url, error))? {
            Page::Described(table) => {
                let (base, etag) = (base.into(), download.etag);
                let origin = Origin { url: asked, base, etag, reader: page::READER };
                return Ok(Held { origin, table: Arc::new(table) });
            }
            // A local folder is read while offline, and a server has no say over local files.
            Page::Moved(next) if (next.scheme() == "file") != (first.scheme() == "file") => {
                return Err(Cause::Absent.at(&url, "it redirects between a folder and a server"));
            }
            // On Windows, a file's address with a host leads to the network.
            Page::Moved(next) if next.scheme() == "file" && next.host() != first.host() => {
                return Err(Cause::Absent.at(&url, "it redirects to another machine's folder"));
            }
            Page::Moved(next) => url = net::with_credentials_of(first, next),
        }
    }
    let reason = format!("it leads through more than the limit of {MAX_REDIRECT_STUBS} stub pages");
    Err(Cause::BadReply.at(first, reason))
}

fn ask_index(client: &mut Client, url: &Url) -> Result<Distribution, Failure> {
    let wanted =
        Wanted { url, trust: Trust::User, max_megabytes: MAX_INVENTORY_MEGABYTES, etag: None };
    let project = client.get(wanted)?.and_then(|record| metadata::from_record(&record.body));
    project.ok_or_else(|| Cause::BadReply.at(url, "it is no JSON record of a project"))
}

fn unchanged(url: &Url, old: Option<&Held>) -> Result<Held, Failure> {
    old.cloned().ok_or_else(|| Cause::BadReply.at(url, "the server sent nothing"))
}

fn status(failure: Option<Failure>) -> Status {
    Status { failure, ..Status::default() }
}
