//! What every command starts from: the current folder and the user's settings.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context as _, Result};
use serde_json::Map;

use super::notebook::{self, Notebook};
use super::output;
use crate::cache::Cache;
use crate::document::Document;
use crate::engine::{Buffer, Engine};
use crate::files::text;
use crate::language::Request;
use crate::settings::Sources;

pub struct Context {
    /// Holds the cache, the sites and the languages.
    pub engine: Engine,
}

impl Context {
    pub fn new(python: Option<&Path>) -> Result<Self> {
        let mut options = match std::env::var("HOVERDOC_SETTINGS") {
            Ok(text) if !text.is_empty() => {
                serde_json::from_str(&text).context("HOVERDOC_SETTINGS is not a JSON object")?
            }
            _ => Map::new(),
        };
        if let Some(python) = python {
            let is_command = python.components().count() == 1 && !python.exists();
            let path = if is_command {
                python.to_owned()
            } else {
                // Not canonical: a virtual environment's interpreter is a link out of it.
                (python.metadata().and_then(|_| std::path::absolute(python)))
                    .with_context(|| format!("cannot use --python {}", python.display()))?
            };
            options.insert("pythonPath".to_owned(), path.to_string_lossy().into());
        }
        let mut settings = Sources::discover();
        settings.set_options(&options.into());
        let engine = Engine::new(Cache::discover(), settings);
        Ok(Self { engine })
    }

    /// A request from the current folder, outside any file. It outwaits a slow import, since the
    /// helper ends with the command and there is no later request that could get its answer.
    pub fn request(&self) -> Request {
        Request { patience: Duration::from_secs(10), ..self.request_in(Arc::default()) }
    }

    /// A request about a document. The workspace is the current folder, unless the document is
    /// outside it.
    pub fn request_in(&self, document: Arc<Document>) -> Request {
        let own_folder = document.path.as_deref().and_then(Path::parent);
        let workspace = (std::env::current_dir().ok().map(crate::paths::as_stored))
            .filter(|current| own_folder.is_none_or(|own| own.starts_with(current)))
            .or(own_folder.map(Path::to_owned));
        (self.engine).change_workspace(|folders| *folders = workspace.into_iter().collect());
        let mut request = self.engine.request(document);
        for problem in self.engine.settings.lock().take_problems() {
            output::note(&problem);
        }
        // No other server is here to show what a companion leaves out.
        request.settings = self.engine.settings.lock().in_full_mode(&request.settings);
        request
    }
}

/// Reads a file, or of a notebook all its code.
pub fn open(file: &Path) -> Result<Buffer> {
    let text = text::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    match notebook::is_notebook(file) {
        true => buffer(file, Notebook::parse(file, &text)?.code()),
        false => buffer(file, text.into()),
    }
}

/// It has no language id, so a language has to claim it by its path.
pub fn buffer(file: &Path, code: Document) -> Result<Buffer> {
    let absolute = std::path::absolute(file);
    let absolute = absolute.with_context(|| format!("cannot read {}", file.display()))?;
    // Through a URL and back, as from an editor, which also resolves `..`.
    let uri = url::Url::from_file_path(&absolute).ok();
    let uri = uri.and_then(|uri| url::Url::parse(uri.as_str()).ok());
    let path = uri.as_ref().and_then(crate::engine::uri::to_path);
    Ok(Buffer::new(Document {
        uri: uri.map(String::from).unwrap_or_default(),
        path: Some(path.unwrap_or(absolute)),
        ..code
    }))
}
