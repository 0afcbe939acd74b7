//! What the client and the server tell each other that they can do.

use std::path::PathBuf;

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::*;

use super::answers::{OPEN_ACTION_KIND, OPEN_COMMAND};
use super::navigation::completion_options;
use super::pages::PAGE_COMMAND;
use crate::card::render::Format;
use crate::engine::{Encoding, uri};

const ENCODINGS: [(&str, Encoding); 3] =
    [("utf-8", Encoding::Utf8), ("utf-16", Encoding::Utf16), ("utf-32", Encoding::Utf32)];

/// What this client can do.
pub struct Abilities {
    pub encoding: Encoding,
    pub hover_format: Format,
    pub signature_format: Format,
    pub completion_format: Format,
    pub label_offsets: bool,
    pub code_action_literals: bool,
    pub show_document: bool,
    pub opens_pages: bool,
    pub progress: bool,
    pub pull_configuration: bool,
    pub register_configuration: bool,
    pub register_definition: bool,
    pub register_completion: bool,
    pub register_watchers: bool,
}

/// Carries the parameters of `initialize` past tower-lsp, which would refuse them all over one
/// capability that is newer than it is or oddly written.
pub fn wrap(params: Option<Value>) -> Value {
    json!({ "capabilities": {}, "initializationOptions": params })
}

/// The parameters as the client sent them.
pub fn as_sent(wrapped: InitializeParams) -> Value {
    wrapped.initialization_options.unwrap_or_default()
}

pub fn workspace_folders(params: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| uri::to_path(&uri.as_str()?.parse().ok()?);
    let listed = params["workspaceFolders"].as_array().into_iter().flatten();
    let folders: Vec<_> = listed.filter_map(|folder| path(&folder["uri"])).collect();
    if !folders.is_empty() {
        return folders;
    }
    let legacy = params["rootPath"].as_str().map(PathBuf::from).map(crate::paths::as_stored);
    let root = path(&params["rootUri"]).or(legacy.filter(|path| path.is_absolute()));
    root.into_iter().collect()
}

impl Abilities {
    pub fn read(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let signatures = &text["signatureHelp"]["signatureInformation"];
        let (window, workspace) = (&capabilities["window"], &capabilities["workspace"]);
        let formats = [("markdown", Format::Markdown), ("plaintext", Format::Plain)];
        let format = |offered| first_known(offered, &formats).unwrap_or(Format::Plain);
        let encodings = &capabilities["general"]["positionEncodings"];
        let commands = capabilities["experimental"]["commands"]["commands"].as_array();
        Self {
            opens_pages: commands.is_some_and(|all| all.iter().any(|it| it == PAGE_COMMAND)),
            encoding: first_known(encodings, &ENCODINGS).unwrap_or_default(),
            hover_format: format(&text["hover"]["contentFormat"]),
            signature_format: format(&signatures["documentationFormat"]),
            completion_format: format(&text["completion"]["completionItem"]["documentationFormat"]),
            label_offsets: signatures["parameterInformation"]["labelOffsetSupport"] == true,
            code_action_literals: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            show_document: window["showDocument"]["support"] == true,
            progress: window["workDoneProgress"] == true,
            register_definition: text["definition"]["dynamicRegistration"] == true,
            register_completion: text["completion"]["dynamicRegistration"] == true,
            register_watchers: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            pull_configuration: workspace["configuration"] == true,
            register_configuration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
        }
    }

    /// What the server offers such a client.
    pub fn offer(&self) -> InitializeResult {
        let encoding = ENCODINGS.iter().find(|(_, it)| *it == self.encoding);
        let mut capabilities = ServerCapabilities {
            position_encoding: encoding.map(|(name, _)| PositionEncodingKind::new(name)),
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            // Where it can be, each is registered later and for some files only.
            definition_provider: (!self.register_definition).then_some(OneOf::Left(true)),
            completion_provider: (!self.register_completion).then(completion_options),
            hover_provider: Some(true.into()),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(vec!["(".to_owned(), ",".to_owned()]),
                retrigger_characters: Some(vec!["=".to_owned(), ")".to_owned()]),
                ..SignatureHelpOptions::default()
            }),
            code_lens_provider: self
                .opens_pages
                .then_some(CodeLensOptions { resolve_provider: None }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..ServerCapabilities::default()
        };
        if self.show_document {
            let actions = CodeActionOptions {
                code_action_kinds: Some(vec![OPEN_ACTION_KIND]),
                ..CodeActionOptions::default()
            };
            capabilities.code_action_provider = Some(actions.into());
            capabilities.execute_command_provider = Some(ExecuteCommandOptions {
                commands: vec![OPEN_COMMAND.to_owned()],
                ..ExecuteCommandOptions::default()
            });
        }
        let server_info = Some(ServerInfo {
            name: env!("CARGO_PKG_NAME").to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        InitializeResult { capabilities, server_info }
    }
}

/// Adds to the reply to `initialize` the one capability that tower-lsp has no field for.
pub fn add_notebook_sync(reply: Response) -> Response {
    let (id, mut outcome) = reply.into_parts();
    if let Ok(result) = &mut outcome {
        let selector = json!([{ "notebook": "*", "cells": [{ "language": "python" }] }]);
        result["capabilities"]["notebookDocumentSync"] = json!({ "notebookSelector": selector });
    }
    Response::from_parts(id, outcome)
}

/// A client lists what it likes best first.
fn first_known<T: Copy>(offered: &Value, known: &[(&str, T)]) -> Option<T> {
    let find = |wanted: &Value| known.iter().find(|(name, _)| wanted == name);
    Some(offered.as_array()?.iter().find_map(find)?.1)
}
