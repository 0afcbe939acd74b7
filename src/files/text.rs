//! Reads text files as people save them.

#[cfg(test)]
mod tests;

use std::fs::{File, OpenOptions};
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::limits::Limit;

/// The size of the largest file or buffer that is read.
pub const MAX_BYTES: usize = SIZE.most;
const SIZE: Limit = Limit::new(16 << 20, "bytes of a document, or of a file that is imported");

/// How far into a file a coding line is looked for.
const CODING_LINE_REACH: usize = 512;

/// Reads a source or config file, whatever its encoding. Line ends stay as they are.
pub fn read(path: &Path) -> io::Result<String> {
    let irregular = || io::Error::other("not a regular file");
    // Of a folder, Windows says only that access is denied.
    let file = open_without_waiting(path)
        .map_err(|error| if path.is_dir() { irregular() } else { error })?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(irregular());
    }
    let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size + 1);
    // The file may be growing.
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len())?;
    Ok(decode(bytes))
}

/// Refuses a text over [`MAX_BYTES`].
pub fn check_size(bytes: usize) -> io::Result<()> {
    if !SIZE.is_exceeded_by(bytes) {
        return Ok(());
    }
    let message = format!("{bytes} bytes is over the limit of {} MiB", MAX_BYTES >> 20);
    Err(io::Error::new(io::ErrorKind::FileTooLarge, message))
}

/// Opening a named pipe would otherwise wait for a writer.
fn open_without_waiting(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}

fn decode(bytes: Vec<u8>) -> String {
    let encoding = match bytes.as_slice() {
        [1..=0x7f, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, 0, _, ..] => UTF_16BE,
        _ => declared_encoding(&bytes).unwrap_or(UTF_8),
    };
    if encoding != UTF_8 || Encoding::for_bom(&bytes).is_some() {
        // A byte order mark overrules `encoding`.
        return encoding.decode(&bytes).0.into_owned();
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

/// The encoding that a comment in the first two lines names, as in PEP 263.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = bytes.get(..CODING_LINE_REACH).unwrap_or(bytes);
    memchr::memmem::find(head, b"coding")?;
    let head = String::from_utf8_lossy(head).replace("\r\n", "\n");
    let lines = head.split(['\n', '\r']).take(2).map(str::trim_start);
    let mut comments = lines.take_while(|line| line.is_empty() || line.starts_with('#'));
    let (_, rest) =
        comments.find_map(|line| line.split_once("coding:").or(line.split_once("coding=")))?;
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    encoding_named(rest.trim_start().split(|c| !is_in_name(c)).next()?)
}

/// Python spells the names of encodings more freely than the web does.
fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase().replace('_', "-");
    let label = match name.trim_end_matches("-unix").trim_end_matches("-dos") {
        // Text that claims to be ASCII and is not is most likely UTF-8.
        "ascii" | "us-ascii" => "utf-8",
        "cp874" => "windows-874",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "mac-roman" => "macintosh",
        other => other,
    };
    let encoding = Encoding::for_label(label.as_bytes())
        .or_else(|| Encoding::for_label(label.replace('-', "").as_bytes()))?;
    // The line was read as ASCII, so it cannot be right about UTF-16.
    encoding.is_ascii_compatible().then_some(encoding)
}
