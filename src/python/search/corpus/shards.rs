//! Keeps each distribution's entries in the cache, so that all environments which have the same
//! version read its files once between them.

use std::io::{Read, Write};
use std::path::PathBuf;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::{Contents, FOLDER};
use crate::cache::Cache;
use crate::python::search::entry::Entry;

/// The entries under a unit's key. Those that are missing or damaged are made and saved.
pub fn get_or_make(cache: &Cache, key: &str, make: impl FnOnce() -> Vec<Entry>) -> Contents {
    let path = PathBuf::from(FOLDER).join(format!("{key}.json.gz"));
    let entries = cache.read(&path).and_then(|bytes| decode(&bytes)).unwrap_or_else(|| {
        let entries = make();
        if let Err(error) = encode(&entries).and_then(|bytes| cache.write(&path, &bytes)) {
            tracing::debug!("cannot save {}: {error}", path.display());
        }
        entries
    });
    Contents { entries, ..Contents::default() }
}

fn encode(entries: &[Entry]) -> std::io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&serde_json::to_vec(entries)?)?;
    encoder.finish()
}

fn decode(bytes: &[u8]) -> Option<Vec<Entry>> {
    let mut json = Vec::new();
    GzDecoder::new(bytes).read_to_end(&mut json).ok()?;
    serde_json::from_slice(&json).ok()
}
