//! Installs a release from its archive, which is verified before anything is written.

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use zip::ZipArchive;

use super::store::Store;
use super::{Location, releases};
use crate::cpp::library::LIBRARY;
use crate::settings::Settings;

const MAX_UNPACKED_BYTES: u64 = 4 << 30;

pub struct Order<'a> {
    /// Downloaded when there is none.
    pub archive: Option<&'a Path>,
    pub sha256: Option<&'a str>,
}

/// Hears of each stage's name, and of how much of it is done out of how much.
pub type Progress = std::sync::Arc<dyn Fn(&'static str, u64, u64) + Send + Sync>;

pub fn install(order: &Order, settings: &Settings, progress: &Progress) -> Result<Location> {
    let store = Store::new(settings)?;
    let release = release(order, settings)?;
    let known = LIBRARY.releases.get(release).map(String::as_str);
    let Some(expected) = order.sha256.or(known) else {
        bail!("the checksum of release {release} is unknown: give its SHA-256 with --sha256");
    };
    let bytes = match order.archive {
        Some(path) => fs::read(path).with_context(|| format!("cannot read {}", path.display()))?,
        None => releases::download(release, settings, progress.clone())?,
    };
    ensure!(
        !bytes.starts_with(b"\xfd7zXZ"),
        "only the .zip can be installed: take that, or unpack this one and set cpp.docset"
    );
    let found = super::sha256(&bytes);
    ensure!(
        found.eq_ignore_ascii_case(expected.trim()),
        "wrong checksum: the archive's SHA-256 is {found}, but should be {expected}"
    );
    store.add(release, &found, |folder| unpack(&bytes, folder, progress))
}

/// The date in the archive's name, the pinned release, or the newest whose checksum is known.
fn release<'a>(order: &Order<'a>, settings: &'a Settings) -> Result<&'a str> {
    let name = order.archive.and_then(|path| path.file_name()?.to_str());
    let mut numbers = name.unwrap_or_default().split(|c: char| !c.is_ascii_digit());
    let newest = || LIBRARY.releases.keys().next_back().map(String::as_str);
    let release = (numbers.find(|number| releases::is_date(number)))
        .or(releases::pinned(settings))
        .or_else(newest)
        .unwrap_or_default();
    ensure!(
        releases::is_date(release),
        "`{release}` is no release: expected a date such as 20250209"
    );
    Ok(release)
}

fn unpack(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).context("the archive is no zip file")?;
    let (count, mut room) = (archive.len(), MAX_UNPACKED_BYTES);
    for number in 0..count {
        let entry = archive.by_index(number).context("the archive is damaged")?;
        let name = entry.name().escape_debug().to_string();
        let is_absolute =
            entry.name().starts_with(['/', '\\']) || entry.name().get(1..2) == Some(":");
        let is_refused = entry.is_symlink() || is_absolute;
        let Some(path) = entry.enclosed_name().filter(|_| !is_refused) else {
            bail!("the archive is refused: `{name}` could lead out of its folder");
        };
        if entry.is_file() {
            room -= write(&folder.join(path), entry.take(room))
                .with_context(|| format!("cannot unpack `{name}`"))?;
            let limit = MAX_UNPACKED_BYTES >> 30;
            ensure!(room > 0, "the archive is refused: it holds over {limit} GiB");
        }
        progress("unpacking", number as u64 + 1, count as u64);
    }
    Ok(())
}

fn write(path: &Path, mut content: impl Read) -> io::Result<u64> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    io::copy(&mut content, &mut File::create(path)?)
}
