//! One running clangd, and the little LSP that is spoken with it.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::document::Document;
use crate::{child, framing};

/// No index is written, nothing but symbols is worked out, and no compiler is asked or run.
const FLAGS: [&str; 5] = [
    "--background-index=false",
    "--clang-tidy=false",
    "--pch-storage=memory",
    "--log=error",
    "-j=1",
];
/// Each open file costs clangd about a hundred megabytes.
const MAX_OPEN_FILES: usize = 3;
const IDLE_TIME: Duration = Duration::from_secs(10 * 60);

/// Dropping it ends the process.
pub struct Process {
    /// Written by a thread, so that a clangd that does not read blocks no hover.
    outbox: Sender<Value>,
    waiting: Waiting,
    last_id: AtomicU64,
    /// URIs and revisions, the last used last.
    open: Mutex<Vec<(String, u64)>>,
}

/// Who waits for which reply. None once the process has ended.
type Waiting = Arc<Mutex<Option<FxHashMap<u64, Sender<Value>>>>>;

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Silence {
    #[error("no reply within {} ms", .0.as_millis())]
    Late(Duration),
    #[error("it has ended")]
    Ended,
}

impl Process {
    pub fn start(program: &Path, fallback_flags: &[String]) -> io::Result<Self> {
        let mut command = Command::new(program);
        command
            .args(FLAGS)
            .env_remove("CLANGD_FLAGS")
            .current_dir(std::env::temp_dir())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        child::set_apart(&mut command);
        let mut clangd = command.spawn()?;
        let guard = child::guard(&clangd);
        let pipes = clangd.stdin.take().zip(clangd.stdout.take());
        let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;

        let (outbox, unsent) = mpsc::channel::<Value>();
        thread::Builder::new().name("to clangd".into()).spawn(move || {
            while let Ok(message) = unsent.recv_timeout(IDLE_TIME) {
                if input.write_all(&framing::frame(&message)).is_err() {
                    break;
                }
            }
            // They fail only where it has ended already.
            let _ = (clangd.kill(), clangd.wait());
            drop(guard);
        })?;
        let waiting: Waiting = Arc::new(Mutex::new(Some(FxHashMap::default())));
        let shared = waiting.clone();
        let receive = move || deliver_replies(BufReader::new(output), &shared);
        (thread::Builder::new().name("from clangd".into())).spawn(receive)?;

        let process = Self { outbox, waiting, last_id: AtomicU64::new(0), open: Mutex::default() };
        // clangd takes messages in order, so nothing has to wait for the reply.
        let options = json!({ "fallbackFlags": fallback_flags });
        let params = json!({ "capabilities": {}, "initializationOptions": options });
        process.send(json!({ "id": 0, "method": "initialize", "params": params }));
        process.notify("initialized", json!({}));
        Ok(process)
    }

    pub fn has_ended(&self) -> bool {
        self.waiting.lock().is_none()
    }

    /// Gives clangd a document's text, unless it has this revision.
    pub fn show(&self, document: &Document) {
        self.show_in(&mut self.open.lock(), document);
    }

    /// Asks about a place. An error of clangd's is a null result.
    pub fn ask(
        &self,
        method: &str,
        document: &Document,
        offset: usize,
        timeout: Duration,
    ) -> Result<Value, Silence> {
        let id = self.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        let (sender, reply) = mpsc::channel();
        (self.waiting.lock().as_mut().ok_or(Silence::Ended)?).insert(id, sender);
        let before = document.text.get(..offset).unwrap_or_default();
        let line = before.rsplit('\n').next().unwrap_or_default();
        let position = json!({
            "line": memchr::memchr_iter(b'\n', before.as_bytes()).count(),
            "character": line.encode_utf16().count(),
        });
        let params = json!({ "textDocument": { "uri": document.uri }, "position": position });
        {
            // Held, so that no other revision gets between the text and the question.
            let mut open = self.open.lock();
            self.show_in(&mut open, document);
            self.send(json!({ "id": id, "method": method, "params": params }));
        }
        reply.recv_timeout(timeout).map_err(|error| match error {
            RecvTimeoutError::Disconnected => Silence::Ended,
            RecvTimeoutError::Timeout => {
                self.waiting.lock().as_mut().map(|all| all.remove(&id));
                self.notify("$/cancelRequest", json!({ "id": id }));
                Silence::Late(timeout)
            }
        })
    }

    fn show_in(&self, open: &mut Vec<(String, u64)>, document: &Document) {
        let Document { uri, text, .. } = document;
        let known = open.iter().position(|(own, _)| own == uri);
        match known.map(|at| open.remove(at)) {
            Some((_, revision)) if revision == document.revision => {}
            Some(_) => {
                let (file, changes) = (json!({ "uri": uri }), json!([{ "text": text }]));
                let params = json!({ "textDocument": file, "contentChanges": changes });
                self.notify("textDocument/didChange", params);
            }
            None => {
                let file = json!({ "uri": uri, "languageId": "cpp", "text": text });
                self.notify("textDocument/didOpen", json!({ "textDocument": file }));
            }
        }
        open.push((uri.clone(), document.revision));
        for (uri, _) in open.drain(..open.len().saturating_sub(MAX_OPEN_FILES)) {
            let params = json!({ "textDocument": { "uri": uri } });
            self.notify("textDocument/didClose", params);
        }
    }

    fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        // If the process has ended, the reading thread tells whoever waits.
        let _ = self.outbox.send(message);
    }
}

fn deliver_replies(mut output: impl BufRead, waiting: &Waiting) {
    while let Some(Ok(mut message)) = framing::read(&mut output) {
        let id = message["id"].as_u64().filter(|_| message["method"].is_null());
        if let Some(asker) = id.and_then(|id| waiting.lock().as_mut()?.remove(&id)) {
            // The asker may just have given up.
            let _ = asker.send(message["result"].take());
        }
    }
    *waiting.lock() = None;
}
