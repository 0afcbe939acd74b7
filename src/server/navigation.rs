//! Go to definition and completion, for the files in which hoverdoc is the only server.

use parking_lot::Mutex;
use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use super::answers::{Answered, markup};
use super::backend::Backend;
use super::sync::to_lsp;
use crate::card::Kind;
use crate::card::render::{self, Format};
use crate::engine;
use crate::language::Completion;

/// The languages for whose files the client has been asked to send these requests.
#[derive(Default)]
pub struct Registrations(Mutex<Vec<&'static str>>);

pub fn completion_options() -> CompletionOptions {
    CompletionOptions {
        trigger_characters: Some([".", "{", "[", " "].map(str::to_owned).into()),
        resolve_provider: Some(true),
        ..CompletionOptions::default()
    }
}

impl Backend {
    /// Registers what a language offers in its own files, when the first of them is opened.
    pub fn register_for(&self, uri: &Url) {
        let abilities = self.abilities();
        let Some(language) = self.engine.language_at(uri) else {
            return;
        };
        let id = language.id();
        let patterns = language.navigation().map(|it| it.sole_files()).unwrap_or_default();
        let mut registered = self.registrations.0.lock();
        if patterns.is_empty() || registered.contains(&id) {
            return;
        }
        registered.push(id);

        let each = |key: &'static str| patterns.iter().map(move |glob| json!({ key: glob }));
        let selector: Value = each("pattern").chain([json!({ "language": id })]).collect();
        let definition = json!({ "documentSelector": selector });
        let mut completion = json!(completion_options());
        completion["documentSelector"] = selector;
        let watchers = json!({ "watchers": each("globPattern").collect::<Value>() });
        let wanted = [
            (abilities.register_definition, "textDocument/definition", definition),
            (abilities.register_completion, "textDocument/completion", completion),
            (abilities.register_watchers, "workspace/didChangeWatchedFiles", watchers),
        ];
        let possible = wanted.into_iter().filter(|(is_possible, ..)| *is_possible);
        let registrations: Vec<_> = possible
            .map(|(_, method, options)| Registration {
                id: format!("{id} {method}"),
                method: method.to_owned(),
                register_options: Some(options),
            })
            .collect();
        if !registrations.is_empty() {
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(registrations).await });
        }
    }

    pub async fn answer_definition(
        &self,
        at: TextDocumentPositionParams,
    ) -> Answered<GotoDefinitionResponse> {
        let Some((place, request)) = self.question(&at).await else {
            return Ok(None);
        };
        let found = self.engine.ask(request, move |language, request| {
            language.navigation()?.definition(request, place.offset)
        });
        Ok(found.await?.and_then(|location| {
            let start = Position::new(location.line.saturating_sub(1), 0);
            let uri = Url::from_file_path(location.path).ok()?;
            Some(Location::new(uri, Range::new(start, start)).into())
        }))
    }

    pub async fn answer_completion(
        &self,
        params: CompletionParams,
    ) -> Answered<CompletionResponse> {
        let at = params.text_document_position;
        let trigger = params.context.and_then(|context| context.trigger_character);
        let follows_space = trigger.as_deref() == Some(" ");
        let Some((place, request)) = self.question(&at).await else {
            return Ok(None);
        };
        let uri = at.text_document.uri;
        let found = self.engine.ask(request, move |language, request| {
            let completions =
                language.navigation().and_then(|it| it.completions(request, place.offset));
            let completions = completions.filter(|it| it.is_due || !follows_space)?;
            let range = to_lsp(place.positions(&completions.range));
            let items = completions.items.into_iter().enumerate();
            let items = items.map(|(rank, completion)| item(completion, rank, range, &uri));
            Some(CompletionResponse::Array(items.collect()))
        });
        found.await
    }

    /// The card of an item that [`item`] made.
    pub async fn document_completion(&self, item: &CompletionItem) -> Answered<Documentation> {
        let data = item.data.clone().unwrap_or_default();
        let Ok((uri, name)) = serde_json::from_value::<(Url, String)>(data) else {
            return Ok(None);
        };
        let at =
            TextDocumentPositionParams::new(TextDocumentIdentifier::new(uri), Position::default());
        let Some((_, request)) = self.question(&at).await else {
            return Ok(None);
        };
        let format = self.abilities().completion_format;
        let text = self.engine.ask(request, move |language, request| {
            let answer = language.lookup(request, &name)?;
            let display = engine::display(&request.settings);
            Some(render::render(&answer.card, format, &display, answer.linker.as_ref()))
        });
        Ok(text.await?.map(|text| match format {
            Format::Markdown => Documentation::MarkupContent(markup(text, format)),
            _ => Documentation::String(text),
        }))
    }
}

fn item(completion: Completion, rank: usize, range: Range, uri: &Url) -> CompletionItem {
    let kind = match completion.kind {
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Class => CompletionItemKind::CLASS,
        Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Method => CompletionItemKind::METHOD,
        Kind::Property | Kind::Attribute => CompletionItemKind::PROPERTY,
        Kind::Constant => CompletionItemKind::CONSTANT,
        Kind::Keyword => CompletionItemKind::KEYWORD,
        _ => CompletionItemKind::VARIABLE,
    };
    CompletionItem {
        text_edit: Some(TextEdit::new(range, completion.label.clone()).into()),
        label: completion.label,
        kind: Some(kind),
        detail: Some(completion.detail.to_owned()),
        sort_text: Some(format!("{rank:06}")),
        data: Some(json!([uri, completion.name])),
        ..CompletionItem::default()
    }
}
