//! Repacks typeshed's standard library stubs as plain text with a sorted index.
//!
//! They stay uncompressed so that a lookup costs a page fault and no decoding.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let typeshed = ty_vendored::file_system();
    let mut files = Vec::new();
    let mut folders = vec!["stdlib".to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in typeshed.read_directory(folder.as_str()) {
            let path = entry.path().as_str().trim_end_matches('/').to_owned();
            if path.starts_with("stdlib/ty_extensions") {
                continue;
            }
            if entry.file_type().is_directory() {
                folders.push(path);
            } else if path.ends_with(".pyi") || path.ends_with("VERSIONS") {
                files.push(path);
            }
        }
    }
    files.sort();

    let mut text = String::new();
    let mut index = String::from("&[\n");
    for path in &files {
        let start = text.len();
        text.push_str(&typeshed.read_to_string(path.as_str())?);
        // A stub is known by its address, which an empty one would share with the next.
        text.push('\n');
        let name = path.trim_start_matches("stdlib/");
        writeln!(index, "    ({name:?}, {start}, {}),", text.len())?;
    }
    index.push(']');

    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("stubs.txt"), text)?;
    fs::write(out.join("stubs_index.rs"), index)?;
    Ok(())
}
