//! The command line, one file a command.

mod cache;
mod completions;
mod context;
mod docset;
mod doctor;
mod fetch;
mod hover;
mod location;
mod logging;
mod mcp;
mod notebook;
mod output;
mod pager;
mod progress;
mod search;
mod show;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand, ValueHint};
use tracing::Level;

use crate::engine::workers::{self, Panicked};
use crate::server;
use context::Context;

const FAILURE: u8 = 2;

/// Real documentation on hover. With no command, speaks LSP on standard input and output.
#[derive(Parser)]
#[command(
    name = "hoverdoc",
    version,
    after_help = "Exit status: 0 found, 1 nothing found, 2 usage or failure."
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The interpreter, or the folder of its environment [default: discovered]
    #[arg(long, global = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    python: Option<PathBuf>,
    /// Editors add this; there is no other transport
    #[arg(long, global = true, hide = true, overrides_with = "stdio")]
    stdio: bool,
    /// The process whose end also ends the server
    #[arg(long = "clientProcessId", global = true, hide = true)]
    client_process: Option<u32>,
}

#[derive(Subcommand)]
enum Command {
    /// Speak LSP on standard input and output
    Serve,
    /// Print the documentation of a name, such as `json.dumps` or `for`
    Show(show::Arguments),
    /// Print the hover at a place in a file
    Hover(hover::Arguments),
    /// Find symbols by rough names or plain words
    Search(search::Arguments),
    /// Serve documentation to a coding agent, over MCP on standard input and output
    Mcp(mcp::Arguments),
    /// Download documentation ahead, for use offline
    Fetch(fetch::Arguments),
    /// Install, list or remove the offline reference for C and C++
    Docset(docset::Arguments),
    /// Inspect or empty the cache
    Cache(cache::Arguments),
    /// Explain the set-up, and how the hover at a place comes about
    Doctor(doctor::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

/// How a command that did not fail ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Found = 0,
    NothingFound = 1,
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    start(Arguments::parse()).unwrap_or_else(|error| {
        output::note(&format!("{error:#}"));
        ExitCode::from(FAILURE)
    })
}

fn start(arguments: Arguments) -> Result<ExitCode> {
    let context = Context::new(arguments.python.as_deref())?;
    let command = arguments.command.unwrap_or(Command::Serve);
    let is_server = matches!(command, Command::Serve);
    logging::start(if is_server { Level::INFO } else { Level::WARN });
    if !is_server {
        context.engine.sites.forgo_background_downloads();
        context.engine.cpp.wait_for_clangd();
        context.engine.python.wait_for_workspace();
    }
    let run = move || {
        let outcome = match command {
            Command::Serve => return Ok(server::serve(context.engine, arguments.client_process)?),
            Command::Show(arguments) => show::run(&arguments, &context),
            Command::Hover(arguments) => hover::run(&arguments, &context),
            Command::Search(arguments) => search::run(&arguments, &context),
            Command::Mcp(arguments) => mcp::run(&arguments, context),
            Command::Fetch(arguments) => fetch::run(&arguments, &context),
            Command::Docset(arguments) => docset::run(arguments, &context),
            Command::Cache(arguments) => cache::run(&arguments, &context),
            Command::Doctor(arguments) => doctor::run(&arguments, &context),
            Command::Completions(arguments) => completions::run(&arguments),
        };
        outcome.map(|outcome| ExitCode::from(outcome as u8))
    };
    crate::heap::tune();
    (workers::spawn("command", run)?.join()).map_err(|_| Panicked)?
}
