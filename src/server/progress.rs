//! Shows background downloads and indexing in the client.

use rustc_hash::FxHashSet;
use tokio::sync::mpsc;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

use crate::python::{Indexing, Python};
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
        send(&client, token.clone(), step).await;
    }
}

/// Reports each update of the search index as one piece of work.
pub fn forward_indexing(python: &Python, client: Client) {
    let (sender, events) = mpsc::unbounded_channel();
    python.on_indexing(move |event| drop(sender.send(event)));
    tokio::spawn(report_indexing(client, events));
}

async fn report_indexing(client: Client, mut events: mpsc::UnboundedReceiver<Indexing>) {
    let mut tokens = (1_u64..).map(|it| ProgressToken::String(format!("hoverdoc/index/{it}")));
    let (mut token, mut shown) = (None, None);
    while let Some(event) = events.recv().await {
        let step = match event {
            Indexing::Step { done, total } => {
                let percentage = u32::try_from(100 * done / total.max(1)).ok();
                let message = Some(format!("{done} of {total} packages"));
                match std::mem::replace(&mut shown, percentage) {
                    None => {
                        token = create(&client, tokens.next()).await;
                        let title = "Indexing documentation".to_owned();
                        WorkDoneProgress::Begin(WorkDoneProgressBegin {
                            title,
                            message,
                            percentage,
                            cancellable: None,
                        })
                    }
                    before if before == percentage => continue,
                    _ => WorkDoneProgress::Report(WorkDoneProgressReport {
                        message,
                        percentage,
                        cancellable: None,
                    }),
                }
            }
            Indexing::Finished if shown.take().is_none() => continue,
            Indexing::Finished => WorkDoneProgress::End(WorkDoneProgressEnd::default()),
        };
        send(&client, token.clone(), step).await;
    }
}

async fn send(client: &Client, token: Option<ProgressToken>, step: WorkDoneProgress) {
    if let Some(token) = token {
        let params = ProgressParams { token, value: ProgressParamsValue::WorkDone(step) };
        client.send_notification::<notification::Progress>(params).await;
    }
}

/// The token, if the client accepts it.
async fn create(client: &Client, token: Option<ProgressToken>) -> Option<ProgressToken> {
    let params = WorkDoneProgressCreateParams { token: token.clone()? };
    let accepted = client.send_request::<request::WorkDoneProgressCreate>(params);
    accepted.await.ok().and(token)
}
