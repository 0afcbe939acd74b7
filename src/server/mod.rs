//! The language server: speaks LSP with the editor.
//!
//! The input thread starts each message's handler as it arrives, which keeps them in order and
//! lets a remembered hover be answered with no change of thread. Languages run on workers. A
//! handler that has waited for one goes on in the runtime's thread.

mod answers;
mod backend;
mod client_process;
mod configuration;
mod dispatch;
mod handshake;
mod navigation;
mod output;
mod pages;
mod progress;
mod sync;

use std::process::ExitCode;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use tower_lsp::LspService;

use crate::engine::{Engine, workers};
use backend::Backend;
use dispatch::Dispatcher;

/// How long the requests in flight at the end may still take.
const LAST_REPLIES: Duration = Duration::from_millis(1500);

/// Ends the server, with this status.
type Exit = mpsc::Sender<ExitCode>;

/// Speaks LSP on standard input and output until the client says `exit` or is gone.
pub fn serve(engine: Engine, client_process: Option<u32>) -> std::io::Result<ExitCode> {
    let (exit, exited) = mpsc::channel();
    if let Some(id) = client_process {
        client_process::watch(id, exit.clone());
    }

    let backend = |client| Backend::new(client, Arc::new(engine), exit.clone());
    let (service, socket) = LspService::build(backend)
        .custom_method("notebookDocument/didOpen", Backend::did_open_notebook)
        .custom_method("notebookDocument/didChange", Backend::did_change_notebook)
        .custom_method("notebookDocument/didClose", Backend::did_close_notebook)
        .custom_method("hoverdoc/page", Backend::page)
        .custom_method("hoverdoc/search", Backend::search)
        .custom_method("hoverdoc/tree", Backend::tree)
        .custom_method("hoverdoc/status", Backend::status)
        .custom_method("hoverdoc/clearPages", Backend::clear_pages)
        .finish();

    let runtime = workers::runtime()?;
    let (in_flight, all_replied) = mpsc::channel();
    let dispatcher = Dispatcher::new(service, socket, runtime.handle().clone(), in_flight)?;
    workers::spawn("input", move || exit.send(dispatcher.run()))?;
    workers::spawn("runtime", move || {
        runtime.block_on(std::future::pending::<()>());
    })?;

    let status = exited.recv().unwrap_or(ExitCode::FAILURE);
    let _ = all_replied.recv_timeout(LAST_REPLIES);
    Ok(status)
}
