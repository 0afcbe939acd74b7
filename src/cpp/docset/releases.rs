//! Talks to the site that has cppreference's releases.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use url::Url;

use super::install::Progress;
use crate::cache::Cache;
use crate::settings::Settings;
use crate::sites::net::{Client, Download, Trust, Wanted};

const MAX_MEGABYTES: u64 = 512;
/// `requestTimeout` is meant for files a hundredth of this size.
const DOWNLOAD_TIME: Duration = Duration::from_secs(30 * 60);
const CHECK_INTERVAL: Duration = Duration::from_secs(24 * 60 * 60);
const LATEST_ENTRY: &str = "cpp-index/latest.json";

pub fn pinned(settings: &Settings) -> Option<&str> {
    let version = settings.cpp.version.as_deref()?.trim();
    Some(version.strip_prefix('v').unwrap_or(version)).filter(|version| *version != "latest")
}

pub fn is_date(release: &str) -> bool {
    release.len() == 8 && release.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn download(release: &str, settings: &Settings, progress: Progress) -> Result<Vec<u8>> {
    let mut client = Client::new(DOWNLOAD_TIME, settings.contact.as_deref());
    client.on_progress(Box::new(move |done, all| progress("downloading", done, all)));
    let path = format!("download/v{release}/html-book-{release}.zip");
    let download = get(client, &path, settings);
    Ok((download.with_context(|| format!("cannot download release {release}"))?).body)
}

/// Asks for the latest release, if the settings want that and it was not done today.
pub fn check_for_update(settings: &Settings, cache: &Cache) {
    if !settings.cpp.check_for_updates || !settings.is_online() {
        return;
    }
    let (checked, known) = last_check(cache).unwrap_or((SystemTime::UNIX_EPOCH, None));
    if checked.elapsed().is_ok_and(|age| age < CHECK_INTERVAL) {
        return;
    }
    let client =
        Client::new(Duration::from_millis(settings.request_timeout), settings.contact.as_deref());
    // It redirects to the page of the release's tag.
    let latest = get(client, "latest", settings)
        .inspect_err(|error| tracing::warn!("cannot look for a newer docset: {error:#}"))
        .ok()
        .and_then(|page| Some(page.url.path().rsplit_once("/v")?.1.to_owned()))
        .filter(|release| is_date(release));
    let record = serde_json::to_vec(&(SystemTime::now(), latest.or(known))).unwrap_or_default();
    // Unsaved, it is only asked again.
    let _ = cache.write(LATEST_ENTRY, &record);
}

/// Says what the last check found, if that is newer than `installed`.
pub fn update_notice(installed: &str, settings: &Settings, cache: &Cache) -> Option<String> {
    let (_, latest) = last_check(cache).filter(|_| settings.cpp.check_for_updates)?;
    let newer = latest.filter(|latest| latest.as_str() > installed)?;
    Some(format!("release {newer} is available"))
}

fn last_check(cache: &Cache) -> Option<(SystemTime, Option<String>)> {
    serde_json::from_slice(&cache.read(LATEST_ENTRY)?).ok()
}

fn get(mut client: Client, path: &str, settings: &Settings) -> Result<Download> {
    ensure!(settings.is_online(), "downloads are off (onlineDiscovery or HOVERDOC_OFFLINE)");
    let base = settings.cpp.releases_url.trim_end_matches('/');
    let url = Url::parse(&format!("{base}/{path}")).context("cpp.releasesUrl is no address")?;
    let wanted = Wanted { url: &url, trust: Trust::User, max_megabytes: MAX_MEGABYTES, etag: None };
    client.get(wanted)?.context("the server sent nothing")
}
