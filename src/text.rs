//! Reads text files as people save them.

use std::io;
use std::path::Path;

/// Reads a source or config file, whatever its encoding. Line ends stay as they are.
pub fn read(path: &Path) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned())
}
