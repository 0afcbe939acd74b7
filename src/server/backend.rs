//! The server's state, and its handlers as tower-lsp calls them.
//!
//! A handler reads or changes the documents before its first `await`; that keeps the order.

use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::configuration::Configuration;
use super::handshake::{self, Abilities};
use super::{Exit, client_process, navigation, progress, sync};
use crate::engine::workers::Panicked;
use crate::engine::{Engine, uri};

pub struct Backend {
    pub client: Client,
    pub engine: Arc<Engine>,
    pub configuration: Configuration,
    pub announcer: sync::Announcer,
    pub registrations: navigation::Registrations,
    abilities: OnceLock<Abilities>,
    exit: Exit,
}

impl Backend {
    pub fn new(client: Client, engine: Arc<Engine>, exit: Exit) -> Self {
        Self {
            configuration: Configuration::new(client.clone(), engine.clone()),
            announcer: sync::Announcer::new(engine.clone()),
            registrations: navigation::Registrations::default(),
            abilities: OnceLock::new(),
            client,
            engine,
            exit,
        }
    }

    pub fn abilities(&self) -> &Abilities {
        self.abilities.get_or_init(|| Abilities::read(&Value::Null))
    }
}

pub fn failed(cause: Panicked) -> Error {
    Error { message: cause.to_string().into(), ..Error::internal_error() }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let params = handshake::as_sent(params);
        let abilities = (self.abilities).get_or_init(|| Abilities::read(&params["capabilities"]));
        let folders = handshake::workspace_folders(&params);
        self.engine.change_workspace(|all| *all = folders);
        let options = &params["initializationOptions"];
        self.engine.settings.lock().set_options(options);
        if let Some(id) = params["processId"].as_u64().and_then(|it| it.try_into().ok()) {
            client_process::watch(id, self.exit.clone());
        }
        Ok(abilities.offer())
    }

    async fn initialized(&self, _: InitializedParams) {
        let abilities = self.abilities();
        if abilities.pull_configuration {
            self.configuration.pull();
        }
        if abilities.register_configuration {
            self.configuration.subscribe();
        }
        if abilities.progress {
            progress::forward(&self.engine.sites, self.client.clone());
            progress::forward_indexing(&self.engine.python, self.client.clone());
        }
        self.configuration.show_problems();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let can_pull = self.abilities().pull_configuration;
        self.configuration.changed(&params.settings, can_pull);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let path = |folder: &WorkspaceFolder| uri::to_path(&folder.uri);
        self.engine.change_workspace(|folders| {
            for removed in params.event.removed.iter().filter_map(path) {
                folders.retain(|folder| *folder != removed);
            }
            for added in params.event.added.iter().filter_map(path) {
                if !folders.contains(&added) {
                    folders.push(added);
                }
            }
        });
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let uri = params.text_document.uri.clone();
        self.engine.change_documents(|documents| {
            self.open(documents, params.text_document);
            documents.adopt_if_cell(&uri);
        });
        self.engine.file_changed(&uri);
        self.register_for(&uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let (uri, changes) = (params.text_document.uri, params.content_changes);
        (self.engine).change_documents(|documents| self.edit(documents, &uri, changes));
        self.engine.file_changed(&uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        (self.engine).change_documents(|documents| documents.close(&params.text_document.uri));
        self.engine.file_changed(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for change in params.changes {
            self.engine.file_changed(&change.uri);
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let hover = self.answer_hover(at).await;
        // An environment is first looked at for a hover.
        self.configuration.show_problems();
        hover.map_err(failed)
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let at = params.text_document_position_params;
        self.answer_signature_help(at).await.map_err(failed)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.answer_definition(at).await.map_err(failed)
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_completion(params).await.map_err(failed)
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        let documentation = self.document_completion(&item).await.map_err(failed)?;
        Ok(CompletionItem { documentation, ..item })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let action = self.offer_to_open(params).await.map_err(failed)?;
        Ok(Some(action.into_iter().collect()))
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.help_lenses(params.text_document).await.map(Some)
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.open_documentation(&params).map(|()| None)
    }
}
