//! What a document's URI says about its file and its notebook.

use std::path::{Path, PathBuf};

use url::Url;

const CELL_SCHEME: &str = "vscode-notebook-cell";

/// Equal for every spelling of one document's URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    File(PathBuf),
    Other(String),
}

/// The local file that a URI names. For a cell that is its notebook.
pub fn to_path(uri: &Url) -> Option<PathBuf> {
    path_as_sent(uri).map(crate::paths::as_stored)
}

fn path_as_sent(uri: &Url) -> Option<PathBuf> {
    match uri.scheme() {
        "file" => uri.to_file_path().ok(),
        // The host, if any, is the remote machine that this process runs on.
        CELL_SCHEME if uri.path().starts_with('/') => {
            path_as_sent(&Url::parse(&format!("file://{}", uri.path())).ok()?)
        }
        _ => None,
    }
}

impl Key {
    pub fn of(uri: &Url) -> Self {
        let is_whole_file = uri.scheme() == "file" && uri.fragment().is_none();
        match is_whole_file.then(|| path_as_sent(uri)).flatten() {
            Some(path) => Self::of_path(&path),
            None => Self::Other(uri.to_string()),
        }
    }

    /// Clients disagree on the case of a drive letter, and Windows minds the case of no letter.
    pub fn of_path(path: &Path) -> Self {
        if cfg!(windows) {
            return Self::File(path.to_string_lossy().to_lowercase().into());
        }
        let with_capital_drive = path.to_str().and_then(|text| {
            let (drive, rest) = text.split_once(':')?;
            let is_drive = drive.trim_start_matches('/').len() == 1;
            is_drive.then(|| format!("{}:{rest}", drive.to_ascii_uppercase()))
        });
        Self::File(with_capital_drive.map_or_else(|| path.to_owned(), PathBuf::from))
    }

    /// The notebook of a cell that was opened as a plain document.
    pub fn of_notebook_around(cell: &Url) -> Option<Self> {
        let (notebook, _) = cell.as_str().split_once('#')?;
        (cell.scheme() == CELL_SCHEME).then(|| Self::Other(notebook.to_owned()))
    }

    /// VS Code numbers cells as it makes them: the fragment is a letter, base 7 digits, then `s`.
    pub fn cell_number(&self) -> Option<u64> {
        let Self::Other(uri) = self else { return None };
        let (number, _) = uri.split_once('#')?.1.get(1..)?.split_once('s')?;
        u64::from_str_radix(number, 7).ok()
    }
}
