//! Prepares the text that is built into the program.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=data");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    copy_with_lf(Path::new("data"), &out.join("data"))?;
    pack_stubs(&out)
}

/// Git may check text out with CRLF, and the readers of `data/` split it at `\n`.
fn copy_with_lf(from: &Path, to: &Path) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let copy = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_with_lf(&entry.path(), &copy)?;
        } else if let Ok(text) = fs::read_to_string(entry.path()) {
            fs::write(copy, text.replace("\r\n", "\n"))?;
        }
    }
    Ok(())
}

/// Repacks typeshed's standard library stubs as plain text with a sorted index. They stay
/// uncompressed so that a lookup costs a page fault and no decoding.
fn pack_stubs(out: &Path) -> Result<(), Box<dyn Error>> {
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

    fs::write(out.join("stubs.txt"), text)?;
    fs::write(out.join("stubs_index.rs"), index)?;
    fs::write(out.join("hints_index.rs"), hints_index()?)?;
    Ok(())
}

/// Each package that has a file in `data/python/hints`, with the file's text.
fn hints_index() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=data/python/hints");
    let mut rows = Vec::new();
    for entry in fs::read_dir("data/python/hints")? {
        let entry = entry?;
        if let Some(package) = entry.file_name().to_string_lossy().strip_suffix(".pyi") {
            let text = fs::read_to_string(entry.path())?.replace("\r\n", "\n");
            rows.push(format!("({package:?}, {text:?})"));
        }
    }
    rows.sort();
    Ok(format!("&[{}]", rows.join(",\n")))
}
