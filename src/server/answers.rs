//! Hovers, signature help and the code action, in the protocol's shapes.

use std::time::Duration;

use tower_lsp::jsonrpc::{self, Error};
use tower_lsp::lsp_types::*;

use super::backend::Backend;
use super::sync::{from_lsp, to_lsp};
use crate::card::render::{self, Format, SignatureView};
use crate::engine::workers::Panicked;
use crate::engine::{Encoding, Place};
use crate::language::Request;
use crate::settings::Mode;

pub const OPEN_COMMAND: &str = "hoverdoc.openDocumentationUrl";

/// Editors light no bulb for a `source` action, which would otherwise follow the cursor about.
pub const OPEN_ACTION_KIND: CodeActionKind = CodeActionKind::new("source.doc");

pub type Answered<T> = Result<Option<T>, Panicked>;

impl Backend {
    pub async fn answer_hover(&self, at: TextDocumentPositionParams) -> Answered<Hover> {
        let Some((place, request)) = self.question(&at).await else {
            return Ok(None);
        };
        let delay = request.settings.hover_activation_delay;
        if delay > 0 {
            tokio::time::sleep(Duration::from_millis(delay)).await;
        }
        let format = self.abilities().hover_format;
        let hover = self.engine.hover(request, place.offset, format).await?;
        Ok(hover.map(|hover| Hover {
            contents: HoverContents::Markup(markup(hover.text.clone(), format)),
            range: Some(to_lsp(place.positions(&hover.range))),
        }))
    }

    pub async fn answer_signature_help(
        &self,
        at: TextDocumentPositionParams,
    ) -> Answered<SignatureHelp> {
        let question = self.question(&at).await;
        // A companion leaves signatures to the other server.
        let Some((place, request)) = question.filter(|(_, it)| it.settings.mode == Mode::Full)
        else {
            return Ok(None);
        };
        let format = self.abilities().signature_format;
        let views = self.engine.ask(request, move |language, request| {
            let answer = language.signature_help(request, place.offset)?;
            let linker = answer.linker.as_ref();
            Some(render::signature_views(&answer.card, format, linker))
        });
        let views = views.await?.into_iter().flatten();
        let signatures: Vec<_> = views.map(|view| self.signature(view)).collect();
        let active = signatures.first().map(|first| first.active_parameter);
        Ok(active.map(|active_parameter| SignatureHelp {
            signatures,
            active_signature: Some(0),
            active_parameter,
        }))
    }

    /// "Open documentation", where the symbol has a page.
    pub async fn offer_to_open(&self, params: CodeActionParams) -> Answered<CodeActionOrCommand> {
        if !self.abilities().show_document || !wants_open_action(&params.context) {
            return Ok(None);
        }
        let at = TextDocumentPositionParams::new(params.text_document, params.range.start);
        let Some((place, mut request)) = self.question(&at).await else {
            return Ok(None);
        };
        // Some editors ask at every move of the cursor, and a link needs no import.
        request.may_wait = false;
        let url = self.engine.ask(request, move |language, request| {
            language.hover(request, place.offset)?.card.url.clone()
        });
        Ok(url.await?.map(|url| self.open_action(url)))
    }

    pub fn open_documentation(&self, params: &ExecuteCommandParams) -> jsonrpc::Result<()> {
        if params.command != OPEN_COMMAND {
            let message = format!("there is no command `{}`", params.command);
            return Err(Error::invalid_params(message));
        }
        let uri = (params.arguments.first())
            .and_then(|url| Url::parse(url.as_str()?).ok())
            .filter(|url| matches!(url.scheme(), "https" | "http" | "file"))
            .ok_or_else(|| Error::invalid_params("expected an http, https or file address"))?;
        let page = ShowDocumentParams {
            uri,
            external: Some(true),
            take_focus: Some(true),
            selection: None,
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.show_document(page).await });
        Ok(())
    }

    /// The document as it is now, and the settings once any change to them has arrived.
    /// None where there is no such place, or hoverdoc is turned off.
    pub async fn question(&self, at: &TextDocumentPositionParams) -> Option<(Place, Request)> {
        let (uri, position) = (&at.text_document.uri, from_lsp(at.position));
        let place = (self.engine).place(uri, position, self.abilities().encoding)?;
        let request = self.configuration.request(place.document.clone()).await;
        request.settings.enable.then_some((place, request))
    }

    fn open_action(&self, url: String) -> CodeActionOrCommand {
        let title = "Open documentation".to_owned();
        let arguments = Some(vec![url.into()]);
        let command = Command::new(title.clone(), OPEN_COMMAND.to_owned(), arguments);
        if !self.abilities().code_action_literals {
            return command.into();
        }
        CodeActionOrCommand::CodeAction(CodeAction {
            title,
            kind: Some(OPEN_ACTION_KIND),
            command: Some(command),
            ..CodeAction::default()
        })
    }

    fn signature(&self, view: SignatureView) -> SignatureInformation {
        let abilities = self.abilities();
        let documentation = |text: String| match abilities.signature_format {
            _ if text.is_empty() => None,
            Format::Markdown => Some(Documentation::MarkupContent(markup(text, Format::Markdown))),
            _ => Some(Documentation::String(text)),
        };
        let part = |bytes| view.label.get(bytes).unwrap_or_default();
        // These offsets count UTF-16 units, whatever positions count.
        let offset = |end| Encoding::Utf16.length(part(0..end)) as u32;
        // The protocol reads a missing index, and one out of range, as the first parameter. So
        // where no parameter is active, an empty one after the others is.
        let active = view.active.unwrap_or(view.parameters.len());
        let lacks_active = view.active.is_none() && !view.parameters.is_empty();
        let blank = lacks_active.then(|| (view.label.len()..view.label.len(), String::new()));
        let parameters = view.parameters.into_iter().chain(blank).map(|(bytes, text)| {
            let label = if abilities.label_offsets {
                ParameterLabel::LabelOffsets([offset(bytes.start), offset(bytes.end)])
            } else {
                ParameterLabel::Simple(part(bytes).to_owned())
            };
            let documentation = documentation(text);
            ParameterInformation { label, documentation }
        });
        SignatureInformation {
            parameters: Some(parameters.collect()),
            active_parameter: Some(active as u32),
            documentation: documentation(view.documentation),
            label: view.label,
        }
    }
}

/// An automatic request is for a light bulb, or for actions to run on saving.
fn wants_open_action(context: &CodeActionContext) -> bool {
    let covers = |kind: &CodeActionKind| [CodeActionKind::SOURCE, OPEN_ACTION_KIND].contains(kind);
    context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC)
        && (context.only.as_ref()).is_none_or(|kinds| kinds.iter().any(covers))
}

pub fn markup(value: String, format: Format) -> MarkupContent {
    let kind = match format {
        Format::Markdown => MarkupKind::Markdown,
        _ => MarkupKind::PlainText,
    };
    MarkupContent { kind, value }
}
