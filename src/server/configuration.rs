//! The client's settings, whether it pushes them or has to be asked.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::{BoxFuture, FutureExt, OptionFuture, Shared};
use parking_lot::Mutex;
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration};

use crate::document::Document;
use crate::engine::Engine;
use crate::language::Request;
use crate::settings::{SECTION, Sources};

/// How long requests wait for a client that was asked for its settings. A later reply still counts.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Configuration {
    client: Client,
    engine: Arc<Engine>,
    latest: Arc<Mutex<Change>>,
}

#[derive(Default)]
struct Change {
    number: u64,
    /// Ends when the client has said what the change is.
    arrival: Option<Wait>,
    /// The same, or [`PATIENCE`] after a request first waits for it.
    timely_arrival: Option<Wait>,
}

type Wait = Shared<BoxFuture<'static, ()>>;

impl Configuration {
    pub fn new(client: Client, engine: Arc<Engine>) -> Self {
        Self { client, engine, latest: Arc::default() }
    }

    /// A request whose settings include every change announced so far.
    pub async fn request(&self, document: Arc<Document>) -> Request {
        let arrival = self.latest.lock().timely_arrival.clone();
        OptionFuture::from(arrival).await;
        let request = self.engine.request(document);
        self.show_problems();
        request
    }

    /// Ends when the changes announced so far have arrived, however long that takes.
    pub fn settled(&self) -> impl Future<Output = ()> + use<> {
        OptionFuture::from(self.latest.lock().arrival.clone()).map(drop)
    }

    /// Some clients send the new settings, and others only say that there are some.
    pub fn changed(&self, settings: &Value, can_pull: bool) {
        if can_pull && !Sources::is_addressed_by(settings) {
            return self.pull();
        }
        if settings.is_null() {
            return;
        }
        let mut latest = self.latest.lock();
        *latest = Change { number: latest.number + 1, ..Change::default() };
        self.apply(settings.get(SECTION).unwrap_or(settings));
    }

    pub fn pull(&self) {
        let mut latest = self.latest.lock();
        latest.number += 1;
        // A task of its own, since tower-lsp panics at a reply that nobody waits for any more.
        let reply = tokio::spawn(self.clone().ask_client(latest.number));
        let arrival = reply.map(drop).boxed().shared();
        latest.arrival = Some(arrival.clone());
        let timely = async { tokio::time::timeout(PATIENCE, arrival).await };
        latest.timely_arrival = Some(timely.map(drop).boxed().shared());
    }

    /// Some clients announce changes only to a server that registers for them.
    pub fn subscribe(&self) {
        let registration = Registration {
            id: "configuration".to_owned(),
            method: "workspace/didChangeConfiguration".to_owned(),
            register_options: Some(json!({})),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }

    pub fn show_problems(&self) {
        let mut problems = self.engine.settings.lock().take_problems();
        problems.extend(self.engine.python.take_problems());
        if problems.is_empty() {
            return;
        }
        let message = problems.join("\n");
        tracing::warn!("{message}");
        let (client, message) = (self.client.clone(), format!("hoverdoc: {message}"));
        tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    async fn ask_client(self, number: u64) {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        let sections = self.client.configuration(vec![item]).await;
        let latest = self.latest.lock();
        if let Ok([section]) = sections.as_deref()
            && latest.number == number
        {
            self.apply(section);
        }
    }

    fn apply(&self, section: &Value) {
        self.engine.settings.lock().set_section(section);
        self.show_problems();
    }
}
