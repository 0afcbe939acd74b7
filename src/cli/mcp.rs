//! `hoverdoc mcp`: the documentation as tools for a coding agent.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context as _, Result};
use clap::ValueHint;
use parking_lot::Mutex;

use super::{Context, Outcome, context};
use crate::document::Document;
use crate::engine::{Buffer, Engine};
use crate::language::Request;
use crate::mcp::{self, Workspace};

#[derive(clap::Args)]
pub struct Arguments {
    /// The project's folder [default: the current one]
    #[arg(value_hint = ValueHint::DirPath)]
    folder: Option<PathBuf>,
}

/// Gives each tool call the surroundings that a command would have.
struct Commands {
    context: Context,
    /// Making a request sets the engine's workspace, and then reads it.
    turn: Mutex<()>,
}

pub fn run(arguments: &Arguments, context: Context) -> Result<Outcome> {
    if let Some(folder) = &arguments.folder {
        let cannot_use = || format!("cannot use the folder {}", folder.display());
        std::env::set_current_dir(folder).with_context(cannot_use)?;
    }
    mcp::serve(Arc::new(Commands { context, turn: Mutex::default() }))?;
    Ok(Outcome::Found)
}

impl Workspace for Commands {
    fn engine(&self) -> &Engine {
        &self.context.engine
    }

    fn open(&self, file: &Path) -> Result<Buffer> {
        context::open(file)
    }

    fn request(&self, document: Option<Arc<Document>>) -> Request {
        let _turn = self.turn.lock();
        document.map_or_else(|| self.context.request(), |it| self.context.request_in(it))
    }
}
