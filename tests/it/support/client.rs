//! An LSP client for one server process.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use serde_json::{Value, json};

use super::{PATIENCE, eventually, split_cursor};

pub struct Client {
    /// What the server offered in `initialize`.
    pub capabilities: Value,
    /// The answer to `workspace/configuration`.
    pub configuration: Value,
    /// Whether the server's own requests get a reply.
    pub answers_requests: bool,
    /// Messages that were read and not yet asked for.
    pub unread: Vec<Value>,
    pub process: Child,
    /// Set it to None to close the server's input.
    pub input: Option<ChildStdin>,
    messages: mpsc::Receiver<Value>,
    log: Arc<Mutex<String>>,
    last_id: u64,
}

impl Client {
    /// Starts a server and sends it nothing.
    pub fn spawn(mut command: Command) -> Self {
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();

        // No buffer, so that this client stops reading when the test does, as a real one may.
        let (sender, messages) = mpsc::sync_channel(0);
        let mut output = BufReader::new(process.stdout.take().unwrap());
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let log = Arc::new(Mutex::new(String::new()));
        let (errors, written) = (BufReader::new(process.stderr.take().unwrap()), log.clone());
        thread::spawn(move || {
            for line in errors.lines().map_while(Result::ok) {
                written.lock().unwrap().push_str(&(line + "\n"));
            }
        });
        Self {
            capabilities: Value::Null,
            configuration: Value::Null,
            answers_requests: true,
            unread: Vec::new(),
            input: process.stdin.take(),
            process,
            messages,
            log,
            last_id: 0,
        }
    }

    pub fn initialize(&mut self, params: Value) {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let language = match uri.rsplit('.').next() {
            Some("rpy" | "rpym") => "renpy",
            Some(extension @ ("c" | "cpp")) => extension,
            _ => "python",
        };
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Replaces what is between two places, each a line and a column.
    pub fn edit(&mut self, uri: &str, start: (usize, usize), end: (usize, usize), text: &str) {
        let position = |(line, character)| json!({ "line": line, "character": character });
        let range = json!({ "start": position(start), "end": position(end) });
        let params = json!({
            "textDocument": { "uri": uri, "version": 2 },
            "contentChanges": [{ "range": range, "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    /// Pushes new settings.
    pub fn configure(&mut self, settings: Value) {
        let params = json!({ "settings": { "hoverdoc": settings } });
        self.notify("workspace/didChangeConfiguration", params);
    }

    /// The hover's text. Empty where there is none.
    pub fn hover(&mut self, uri: &str, line: usize, column: usize) -> String {
        let hover = self.request("textDocument/hover", Self::at(uri, line, column));
        let text = hover["contents"]["value"].as_str();
        text.unwrap_or_default().to_owned()
    }

    /// Opens a text that holds `$0`, and gives the parameters of a request about that place.
    pub fn open_marked(&mut self, uri: &str, marked: &str) -> Value {
        let (text, line, column) = split_cursor(marked).expect("a `$0` in the text");
        self.open(uri, &text);
        Self::at(uri, line, column)
    }

    /// The parameters of a request about a place.
    pub fn at(uri: &str, line: usize, column: usize) -> Value {
        json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": column } })
    }

    /// The result of a request that must not fail.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start(method, params);
        let mut reply = self.reply(id);
        assert!(reply.get("error").is_none(), "{reply}\n{}", self.log());
        reply["result"].take()
    }

    /// Sends a request, and gives its id.
    pub fn start(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub fn send_body(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.send_bytes(&[header.as_bytes(), body].concat());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// The whole reply with this id.
    #[track_caller]
    pub fn reply(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wait_for(|message| message.get("method").is_none() && message["id"] == id)
    }

    /// The parameters of the server's next request or notification with this method.
    #[track_caller]
    pub fn received(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    /// What the server has written on standard error so far.
    pub fn log(&self) -> String {
        self.log.lock().unwrap().clone()
    }

    /// Waits for the process to end by itself.
    pub fn exit_status(&mut self) -> i32 {
        eventually("the server ends", || self.process.try_wait().unwrap().is_some());
        self.unread.extend(self.messages.iter());
        let status = self.process.wait().unwrap();
        status.code().expect("an exit without a signal")
    }

    /// Answers the server's own requests meanwhile.
    #[track_caller]
    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index);
        }
        loop {
            let message = match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => message,
                Err(error) => panic!("no message from the server: {error}\n{}", self.log()),
            };
            if let (Some(method), Some(id)) = (message["method"].as_str(), message.get("id"))
                && self.answers_requests
            {
                let result = match method {
                    "workspace/configuration" => json!([self.configuration]),
                    "window/showDocument" => json!({ "success": true }),
                    _ => Value::Null,
                };
                self.send(json!({ "id": id, "result": result }));
            }
            if is_wanted(&message) {
                return message;
            }
            self.unread.push(message);
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&it| it > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").expect("a header");
    let body = output.take(length.trim().parse().unwrap());
    serde_json::from_reader(body).ok()
}
