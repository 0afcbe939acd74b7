//! Reads git's index. Running `git` could run programs that the repository's own config names.

use std::io;
use std::path::{Path, PathBuf};

use super::files::{names_in, read_small};

/// The paths that one repository tracks.
pub struct Repository {
    pub root: PathBuf,
}

impl Repository {
    /// The nearest repository above a path.
    pub fn around(path: &Path) -> Option<Self> {
        let mut folders = path.ancestors().skip(1);
        let root = folders.find(|folder| folder.join(".git").exists())?;
        Some(Self { root: root.to_owned() })
    }

    /// Whether git tracks the path, anything under it, or a link or submodule above it.
    pub fn tracks(&self, path: &Path) -> io::Result<bool> {
        let relative = path.strip_prefix(&self.root).map_err(io::Error::other)?;
        let parts: Vec<_> = relative.iter().map(|part| part.as_encoded_bytes()).collect();
        let overlaps = |entry: &[u8]| {
            let entry_parts = entry.split(|byte| *byte == b'/');
            let mut pairs = entry_parts.filter(|part| !part.is_empty()).zip(&parts);
            // Many file systems ignore case.
            !entry.is_empty() && pairs.all(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
        };

        let folder = self.git_folder();
        let hash_length = hash_length(&folder);
        for name in names_in(&folder) {
            let index = folder.join(&name);
            if (name != "index" && !name.starts_with("sharedindex.")) || !index.is_file() {
                continue;
            }
            let found = any_entry(&std::fs::read(index)?, hash_length, overlaps);
            if found.ok_or_else(|| io::Error::other("its format is unknown"))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In a worktree or a submodule, `.git` is a file that points to the folder.
    fn git_folder(&self) -> PathBuf {
        let usual = self.root.join(".git");
        let pointer = read_small(&usual).unwrap_or_default();
        (pointer.strip_prefix("gitdir:")).map_or(usual, |path| self.root.join(path.trim()))
    }
}

fn hash_length(git_folder: &Path) -> usize {
    let common = read_small(&git_folder.join("commondir")).unwrap_or_default();
    let config = read_small(&git_folder.join(common.trim()).join("config")).unwrap_or_default();
    let is_sha256 = (config.to_ascii_lowercase().lines())
        .any(|line| line.trim_start().starts_with("objectformat") && line.contains("sha256"));
    if is_sha256 { 32 } else { 20 }
}

/// Whether any path in an index of version 2, 3 or 4 matches. None for anything else.
fn any_entry(index: &[u8], hash_length: usize, matches: impl Fn(&[u8]) -> bool) -> Option<bool> {
    const STAT_LENGTH: usize = 40;
    const HAS_MORE_FLAGS: u8 = 0x40;

    let (version, rest) = index.strip_prefix(b"DIRC")?.split_first_chunk()?;
    let (count, mut rest) = rest.split_first_chunk()?;
    let version = Some(u32::from_be_bytes(*version)).filter(|version| (2..=4).contains(version))?;
    let mut path = Vec::new();
    for _ in 0..u32::from_be_bytes(*count) {
        let flags = rest.get(STAT_LENGTH + hash_length)?;
        let flags_length = if flags & HAS_MORE_FLAGS == 0 { 2 } else { 4 };
        let fixed_length = STAT_LENGTH + hash_length + flags_length;
        rest = rest.get(fixed_length..)?;

        // Version 4 gives each path as a change to the end of the one before, and pads nothing.
        let dropped = match version {
            4 => take_number(&mut rest)?,
            _ => path.len(),
        };
        path.truncate(path.len().checked_sub(dropped)?);
        let length = memchr::memchr(0, rest)?;
        path.extend_from_slice(rest.get(..length)?);
        let padding = match version {
            4 => 1,
            _ => 8 - (fixed_length + length) % 8,
        };
        rest = rest.get(length + padding..)?;
        if matches(&path) {
            return Some(true);
        }
    }
    Some(false)
}

/// Git's variable-length offset encoding.
fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let mut number: usize = 0;
    loop {
        let byte = bytes.split_off_first()?;
        number = number.checked_add(usize::from(byte & 0x7f))?;
        if byte & 0x80 == 0 {
            return Some(number);
        }
        number = number.checked_add(1)?.checked_mul(128)?;
    }
}
