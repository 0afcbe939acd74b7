//! Hands messages to tower-lsp in the order sent, and sees that each request gets one reply.
//!
//! tower-lsp's own transport may reorder handlers, ends at a malformed message and outlives `exit`.

use std::convert::Infallible;
use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::sync::{Arc, mpsc};

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio::runtime::Handle;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, Loopback, LspService};
use tower_service::Service;

use super::backend::{Backend, failed};
use super::handshake;
use super::output::Output;
use crate::engine::workers::Panicked;
use crate::framing;

pub struct Dispatcher {
    service: LspService<Backend>,
    client_replies: <ClientSocket as Loopback>::ResponseSink,
    replies: Replies,
    is_shut_down: bool,
}

#[derive(Clone)]
struct Replies {
    output: Arc<Output>,
    runtime: Handle,
    /// Each unsent reply holds a clone, so the channel closes when the last is written.
    _in_flight: mpsc::Sender<Infallible>,
}

impl Dispatcher {
    pub fn new(
        service: LspService<Backend>,
        socket: ClientSocket,
        runtime: Handle,
        in_flight: mpsc::Sender<Infallible>,
    ) -> io::Result<Self> {
        let output = Arc::new(Output::new()?);
        let (mut to_client, client_replies) = Loopback::split(socket);
        let writer = output.clone();
        runtime.spawn(async move {
            while let Some(message) = to_client.next().await {
                writer.send(&framing::frame(&message));
            }
        });
        let replies = Replies { output, runtime, _in_flight: in_flight };
        Ok(Self { service, client_replies, replies, is_shut_down: false })
    }

    /// Reads until `exit` or the end of the input, and gives the process's status.
    pub fn run(mut self) -> ExitCode {
        let runtime = self.replies.runtime.clone();
        let _context = runtime.enter();
        let mut input = io::BufReader::with_capacity(1 << 16, io::stdin());
        while let Some(message) = framing::read(&mut input) {
            match message {
                Ok(Value::Object(message)) => {
                    if let Some(status) = self.receive(message) {
                        return status;
                    }
                }
                Ok(_) => self.refuse(Id::Null, Error::invalid_request(), "not a JSON object"),
                Err(reason) => self.refuse(Id::Null, Error::parse_error(), &reason),
            }
        }
        ExitCode::SUCCESS
    }

    /// Gives a status if the message ends the server.
    fn receive(&mut self, mut message: Map<String, Value>) -> Option<ExitCode> {
        let is_reply = message.contains_key("result") || message.contains_key("error");
        if is_reply && !message.contains_key("method") {
            self.pass_on_reply(message);
            return None;
        }
        let Ok(id) = Option::<Id>::deserialize(message.remove("id").unwrap_or_default()) else {
            let reason = "the id is neither a whole number nor a string";
            self.refuse(Id::Null, Error::invalid_request(), reason);
            return None;
        };
        let Some(Value::String(method)) = message.remove("method") else {
            let reason = "no method is named";
            self.refuse(id.unwrap_or_default(), Error::invalid_request(), reason);
            return None;
        };
        tracing::trace!("received {method}");
        let params = match (method.as_str(), message.remove("params")) {
            ("exit", _) => {
                id.into_iter()
                    .for_each(|id| self.replies.send(&Response::from_ok(id, Value::Null)));
                return Some(ExitCode::from(u8::from(!self.is_shut_down)));
            }
            ("shutdown", _) => {
                self.is_shut_down = true;
                None
            }
            ("initialize", params) => Some(handshake::wrap(params)),
            ("initialized", _) => Some(json!({})),
            ("workspace/didChangeConfiguration", params) => {
                Some(json!({ "settings": params.unwrap_or_default().get("settings") }))
            }
            (own, None | Some(Value::Null)) if own.starts_with("hoverdoc/") => Some(json!({})),
            (_, params) => params,
        };
        self.call(method, id, params);
        None
    }

    fn call(&mut self, method: String, id: Option<Id>, params: Option<Value>) {
        let is_initialize = method == "initialize";
        let mut request = Request::build(method);
        if let Some(id) = id.clone() {
            request = request.id(id);
        }
        if let Some(params) = params {
            request = request.params(params);
        }
        let handler = AssertUnwindSafe(self.service.call(request.finish())).catch_unwind();
        let replies = self.replies.clone();
        let mut task = Box::pin(async move {
            let outcome = handler.await;
            let Some(id) = id else {
                return;
            };
            replies.send(&match outcome {
                Ok(Ok(Some(reply))) if is_initialize => handshake::add_notebook_sync(reply),
                Ok(Ok(Some(reply))) => reply,
                // tower-lsp leaves an unknown `$/` request unanswered.
                Ok(_) => Response::from_error(id, Error::method_not_found()),
                Err(_) => Response::from_error(id, failed(Panicked)),
            });
        });
        // Up to its first wait, a handler runs before the next message is read.
        if task.as_mut().now_or_never().is_none() {
            self.replies.runtime.spawn(task);
        }
    }

    /// A malformed reply still ends the wait for it.
    fn pass_on_reply(&mut self, mut message: Map<String, Value>) {
        let id = Id::deserialize(message.remove("id").unwrap_or_default()).unwrap_or_default();
        let result = message.remove("result");
        let outcome = match message.remove("error").filter(|error| !error.is_null()) {
            Some(error) => Err(Error::deserialize(error).unwrap_or(Error::internal_error())),
            None => Ok(result.unwrap_or_default()),
        };
        let reply = Response::from_parts(id, outcome);
        let _ = self.client_replies.send(reply).now_or_never();
    }

    fn refuse(&self, id: Id, mut error: Error, reason: &str) {
        error.message = format!("{}: {reason}", error.message).into();
        tracing::warn!("{}", error.message);
        self.replies.send(&Response::from_error(id, error));
    }
}

impl Replies {
    /// Never blocks: what does not fit into the pipe now is left to the runtime's thread.
    fn send(&self, reply: &Response) {
        let frame = framing::frame(reply);
        if !self.output.try_send(&frame) {
            let replies = self.clone();
            self.runtime.spawn(async move {
                replies.output.send(&frame);
                drop(replies);
            });
        }
    }
}
