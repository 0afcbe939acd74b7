//! One spelling for each path. Windows takes either separator, any letter case and short names.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

/// The path with its links followed, spelled as other programs spell it.
pub fn real_path(path: &Path) -> PathBuf {
    let Ok(real) = std::fs::canonicalize(path) else {
        return path.to_owned();
    };
    match real.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(plain) => match plain.strip_prefix(r"UNC\") {
            Some(share) => format!(r"\\{share}").into(),
            None => plain.into(),
        },
        None => real,
    }
}

/// The path with the platform's own separator throughout.
pub fn native(path: impl AsRef<Path>) -> PathBuf {
    path.as_ref().components().collect()
}

/// On Windows, an absolute path as the disk spells it, with no link followed. Two paths of one
/// folder then compare equal, whichever editor or shell they came from.
pub fn as_stored(path: PathBuf) -> PathBuf {
    if !cfg!(windows) {
        return path;
    }
    let mut stored = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Prefix(drive) if drive.as_os_str().len() == 2 => {
                stored.push(drive.as_os_str().to_ascii_uppercase());
            }
            Component::Normal(name) => {
                stored.push(stored_name(&stored.join(name)).unwrap_or_else(|| name.to_owned()));
            }
            other => stored.push(other),
        }
    }
    stored
}

/// The last part of a path as its folder lists it.
#[cfg(windows)]
pub fn stored_name(path: &Path) -> Option<OsString> {
    use std::os::windows::ffi::{OsStrExt, OsStringExt};

    use windows_sys::Win32::Foundation::INVALID_HANDLE_VALUE;
    use windows_sys::Win32::Storage::FileSystem::{FindClose, FindFirstFileW, WIN32_FIND_DATAW};

    // These would be read as wildcards.
    if path.file_name()?.to_string_lossy().contains(['*', '?', '<', '>', '"']) {
        return None;
    }
    let wide: Vec<u16> = path.as_os_str().encode_wide().chain([0]).collect();
    let mut found = WIN32_FIND_DATAW::default();
    // SAFETY: `wide` ends with a NUL, `found` outlives the call, and the search is closed once.
    unsafe {
        let search = FindFirstFileW(wide.as_ptr(), &mut found);
        if search == INVALID_HANDLE_VALUE {
            return None;
        }
        FindClose(search);
    }
    found.cFileName.split(|unit| *unit == 0).next().map(OsString::from_wide)
}

/// The last part of a path as its folder lists it, or for a link as the target's does.
#[cfg(not(windows))]
pub fn stored_name(path: &Path) -> Option<OsString> {
    real_path(path).file_name().map(Into::into)
}
