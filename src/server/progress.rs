//! Shows background downloads in the client.

use rustc_hash::FxHashSet;
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use crate::sites::{Progress, Sites};

/// Reports one piece of work for as long as any download runs.
pub fn forward(sites: &Sites, client: Client) {
    let (sender, events) = mpsc::unbounded_channel();
    sites.on_progress(Box::new(move |event| drop(sender.send(event))));
    tokio::spawn(report(client, events));
}

async fn report(client: Client, mut events: mpsc::UnboundedReceiver<Progress>) {
    let mut tokens = (1_u64..).map(|number| ProgressToken::String(format!("hoverdoc/{number}")));
    let mut token = None;
    let mut running = FxHashSet::default();
    while let Some(event) = events.recv().await {
        let was_idle = running.is_empty();
        match event {
            Progress::Started { library } => running.insert(library),
            Progress::Finished { library } => running.remove(&library),
        };
        let mut libraries: Vec<&str> = running.iter().map(String::as_str).collect();
        libraries.sort_unstable();
        let message = Some(libraries.join(", "));
        let step = match (was_idle, running.is_empty()) {
            (true, true) => continue,
            (true, false) => {
                token = create(&client, tokens.next()).await;
                WorkDoneProgress::Begin(WorkDoneProgressBegin {
                    title: "Fetching documentation".to_owned(),
                    message,
                    ..WorkDoneProgressBegin::default()
                })
            }
            (false, false) => WorkDoneProgress::Report(WorkDoneProgressReport {
                message,
                ..WorkDoneProgressReport::default()
            }),
            (false, true) => WorkDoneProgress::End(WorkDoneProgressEnd::default()),
        };
        if let Some(token) = token.clone() {
            let value = ProgressParamsValue::WorkDone(step);
            let params = ProgressParams { token, value };
            (client.send_notification::<notification::Progress>(params)).await;
        }
    }
}

/// The token, if the client accepts it.
async fn create(client: &Client, token: Option<ProgressToken>) -> Option<ProgressToken> {
    let params = WorkDoneProgressCreateParams { token: token.clone()? };
    let accepted = client.send_request::<request::WorkDoneProgressCreate>(params);
    accepted.await.ok().and(token)
}
