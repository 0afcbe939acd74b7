//! Reads `objects.inv`, versions 1 and 2, by Sphinx's rules.

mod general_index;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};

use flate2::bufread::ZlibDecoder;

pub use general_index::{GENERAL_INDEX, read_general_index};

const MAX_UNPACKED_MEGABYTES: usize = 64;
const MAX_ROW_BYTES: usize = 64 << 10;
const MAX_ENTRIES: usize = 500_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    /// With its domain: `py:function`, `std:label`.
    pub role: String,
    /// Relative to the site. A final `$` stands for the name; see [`expand`].
    pub location: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the file is empty")]
    Empty,
    #[error("it is no inventory (perhaps a captcha or a login page)")]
    NoInventory,
    #[error("the inventory is cut short or damaged")]
    Damaged,
    #[error(
        "the inventory unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB, \
         {MAX_ENTRIES} entries or {MAX_ROW_BYTES} bytes a row"
    )]
    TooLarge,
}

/// The entries, sorted by name and role.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, Error> {
    if bytes.is_empty() {
        return Err(Error::Empty);
    }
    let mut rest = bytes;
    let mut header_line = || {
        let (line, after) = rest.split_at(memchr::memchr(b'\n', rest)? + 1);
        rest = after;
        Some(line.trim_ascii_end())
    };
    let is_packed = match header_line() {
        Some(b"# Sphinx inventory version 1") => false,
        Some(b"# Sphinx inventory version 2") => true,
        _ => return Err(Error::NoInventory),
    };
    let _project_and_version = (header_line(), header_line().ok_or(Error::Damaged)?);
    if !is_packed {
        return read_rows(rest, plain_row);
    }
    let packing = header_line().ok_or(Error::Damaged)?;
    memchr::memmem::find(packing, b"zlib").ok_or(Error::Damaged)?;
    read_rows(BufReader::new(ZlibDecoder::new(rest)), packed_row)
}

/// A location with its final `$` replaced by the name.
pub fn expand(location: &str, name: &str) -> String {
    match location.strip_suffix('$') {
        Some(start) => format!("{start}{name}"),
        None => location.to_owned(),
    }
}

fn read_rows(
    mut rows: impl BufRead,
    parse: fn(&str) -> Option<Entry>,
) -> Result<Vec<Entry>, Error> {
    let mut locations = BTreeMap::new();
    let mut row = Vec::new();
    let mut unpacked = 0;
    loop {
        row.clear();
        let mut limited = rows.by_ref().take(MAX_ROW_BYTES as u64 + 1);
        let length = limited.read_until(b'\n', &mut row).map_err(|_| Error::Damaged)?;
        if length == 0 {
            break;
        }
        unpacked += length;
        if length > MAX_ROW_BYTES
            || unpacked > MAX_UNPACKED_MEGABYTES << 20
            || locations.len() > MAX_ENTRIES
        {
            return Err(Error::TooLarge);
        }
        let Some(entry) = parse(String::from_utf8_lossy(&row).trim_end()) else {
            continue;
        };
        let first_wins = entry.role == "py:module";
        let key = (entry.name, entry.role);
        if !(first_wins && locations.contains_key(&key)) {
            locations.insert(key, entry.location);
        }
    }
    let entries = locations.into_iter();
    Ok(entries.map(|((name, role), location)| Entry { name, role, location }).collect())
}

fn plain_row(row: &str) -> Option<Entry> {
    let mut words = row.split_whitespace();
    let (name, role, page) = (words.next()?, words.next()?, words.next()?);
    let (role, location) = match role {
        "mod" => ("py:module".to_owned(), format!("{page}#module-$")),
        _ => (format!("py:{role}"), format!("{page}#$")),
    };
    Some(Entry { name: name.to_owned(), role, location })
}

/// The name may hold spaces: it is the shortest start of the row that lets the rest match.
fn packed_row(row: &str) -> Option<Entry> {
    let mut rest = row.trim_start().split_once(char::is_whitespace)?.1;
    loop {
        let name = row.strip_suffix(rest)?;
        let (role, after_role) = rest.trim_start().split_once(char::is_whitespace)?;
        let (priority, after_priority) = after_role.trim_start().split_once(char::is_whitespace)?;
        let digits = priority.strip_prefix('-').unwrap_or(priority);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            rest = after_role;
            continue;
        }
        let (location, _title) = after_priority.split_once(char::is_whitespace)?;
        return role.contains(':').then(|| Entry {
            name: name.trim_end().to_owned(),
            role: role.to_owned(),
            location: location.to_owned(),
        });
    }
}

#[cfg(test)]
pub mod tests;
