//! Sorted rows of text, searched where they lie: in the binary, in memory or in a file.
//!
//! A row is a key, a tab and a value. Rows are sorted by the key read backwards, whatever its
//! case, so that all names with the same ending are neighbours.
//!
//! A file starts with one line that lists its blocks. A lookup reads only the blocks that it
//! needs and checks their sums, so a table costs next to no memory and damage is noticed.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::atomic::{self, AtomicBool};

use parking_lot::Mutex;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const BLOCK_BYTES: usize = 8 << 10;
const MAX_HEAD_BYTES: u64 = 4 << 20;

pub enum Table {
    Text(Cow<'static, str>),
    File(Blocks),
}

pub struct Blocks {
    file: Mutex<File>,
    /// Where the first block starts.
    offset: u64,
    list: Vec<Block>,
    damaged: AtomicBool,
}

/// The first key, the start, the length and the checksum.
#[derive(Serialize, Deserialize)]
struct Block(String, u64, usize, u32);

impl Table {
    /// Sorts rows, which hold no line break.
    pub fn from_rows(mut rows: Vec<String>) -> Self {
        rows.sort_by(|left, right| compare(key(left).as_bytes(), key(right).as_bytes()));
        Self::Text((rows.join("\n") + "\n").into())
    }

    /// Opens what [`Table::encode`] wrote, and gives its header too.
    pub fn open<Header: DeserializeOwned>(path: &Path) -> Option<(Header, Self)> {
        let file = File::open(path).ok()?;
        let mut head = String::new();
        BufReader::new((&file).take(MAX_HEAD_BYTES)).read_line(&mut head).ok()?;
        let (sum, json) = head.trim_end().split_once(' ')?;
        if sum.parse() != Ok(checksum(json.as_bytes())) {
            return None;
        }
        let (header, list): (Header, Vec<Block>) = serde_json::from_str(json).ok()?;
        let offset = head.len() as u64;
        let length = list.iter().try_fold(offset, |sum, block| sum.checked_add(block.2 as u64))?;
        if file.metadata().ok()?.len() != length {
            return None;
        }
        let blocks =
            Blocks { file: Mutex::new(file), offset, list, damaged: AtomicBool::new(false) };
        Some((header, Self::File(blocks)))
    }

    pub fn encode(&self, header: &impl Serialize) -> serde_json::Result<String> {
        let text = self.all();
        let mut list = Vec::new();
        let mut rest = &*text;
        while !rest.is_empty() {
            let (block, after) = rest.split_at(row_end(rest, BLOCK_BYTES));
            let start = (text.len() - rest.len()) as u64;
            list.push(Block(key(block).to_owned(), start, block.len(), checksum(block.as_bytes())));
            rest = after;
        }
        let json = serde_json::to_string(&(header, list))?;
        Ok(format!("{} {json}\n{text}", checksum(json.as_bytes())))
    }

    /// The rows with this key, in any case.
    pub fn named(&self, name: &str) -> Cow<'_, str> {
        self.find(&|key| compare(key.as_bytes(), name.as_bytes()))
    }

    /// The rows whose key has this ending, in any case.
    pub fn ending_with(&self, ending: &str) -> Cow<'_, str> {
        self.find(&|key| {
            let (_, own) = key.as_bytes().split_at(key.len().saturating_sub(ending.len()));
            compare(own, ending.as_bytes())
        })
    }

    pub fn all(&self) -> Cow<'_, str> {
        self.find(&|_| Ordering::Equal)
    }

    /// Of all the rows, though none is read from a file.
    pub fn checksum(&self) -> u32 {
        match self {
            Self::Text(text) => checksum(text.as_bytes()),
            Self::File(blocks) => {
                checksum(&blocks.list.iter().flat_map(|it| it.3.to_le_bytes()).collect::<Vec<_>>())
            }
        }
    }

    /// Whether a lookup has met a block that is not as it was written.
    pub fn is_damaged(&self) -> bool {
        matches!(self, Self::File(blocks) if blocks.damaged.load(atomic::Ordering::Relaxed))
    }

    fn find(&self, place: &dyn Fn(&str) -> Ordering) -> Cow<'_, str> {
        let blocks = match self {
            Self::Text(text) => return matching(text, place).into(),
            Self::File(blocks) => blocks,
        };
        let first = blocks.list.partition_point(|block| place(&block.0).is_lt());
        let end = blocks.list.partition_point(|block| place(&block.0).is_le());
        let wanted = blocks.list.get(first.saturating_sub(1)..end).unwrap_or_default();
        let mut rows = String::new();
        for block in wanted {
            let Some(text) = blocks.read(block) else {
                blocks.damaged.store(true, atomic::Ordering::Relaxed);
                return Cow::default();
            };
            rows.push_str(matching(&text, place));
        }
        rows.into()
    }
}

impl Blocks {
    fn read(&self, &Block(_, start, length, sum): &Block) -> Option<String> {
        let mut bytes = vec![0; length];
        let mut file = self.file.lock();
        file.seek(SeekFrom::Start(self.offset.checked_add(start)?)).ok()?;
        file.read_exact(&mut bytes).ok()?;
        String::from_utf8(bytes).ok().filter(|text| checksum(text.as_bytes()) == sum)
    }
}

fn matching<'a>(text: &'a str, place: &dyn Fn(&str) -> Ordering) -> &'a str {
    let (_, rest) = text.split_at(partition_point(text, |key| place(key).is_lt()));
    rest.split_at(partition_point(rest, |key| place(key).is_le())).0
}

/// The start of the first row whose key is not `before` the wanted one.
fn partition_point(text: &str, before: impl Fn(&str) -> bool) -> usize {
    let (mut low, mut high) = (0, text.len());
    while low < high {
        let (left, _) = text.as_bytes().split_at(low.midpoint(high));
        let start = memchr::memrchr(b'\n', left).map_or(0, |index| index + 1);
        if before(key(text.split_at(start).1)) {
            low = row_end(text, start);
        } else {
            high = start;
        }
    }
    low
}

/// The end of the row that holds this byte.
fn row_end(text: &str, inside: usize) -> usize {
    let rest = text.as_bytes().get(inside..).unwrap_or_default();
    memchr::memchr(b'\n', rest).map_or(text.len(), |index| inside + index + 1)
}

fn key(row: &str) -> &str {
    row.split_once('\t').map_or(row, |(key, _)| key)
}

fn compare(left: &[u8], right: &[u8]) -> Ordering {
    let left = left.iter().rev().map(u8::to_ascii_lowercase);
    left.cmp(right.iter().rev().map(u8::to_ascii_lowercase))
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum()
}

#[cfg(test)]
mod tests;
