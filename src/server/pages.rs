//! The `hoverdoc/…` requests and the code lenses that lead to them. `docs/protocol.md` is their
//! contract.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::backend::{Backend, failed};
use super::sync::{from_lsp, to_lsp};
use crate::card::Listing;
use crate::card::render::Format;
use crate::engine::{Engine, RenderedPage, workers};
use crate::language::{HelpCall, PageQuery, Request, Subject};

/// The client's own command, which a code lens runs.
pub const PAGE_COMMAND: &str = "hoverdoc.openPage";

const USUAL_MATCHES: usize = 50;

/// What any of the requests may say. Each reads its own keys.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    text_document: Option<TextDocumentIdentifier>,
    language: Option<String>,
    position: Option<Position>,
    name: Option<String>,
    format: Option<PageFormat>,
    private: Option<bool>,
    source: Option<bool>,
    text: Option<String>,
    limit: Option<usize>,
    branch: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum PageFormat {
    Html,
    Markdown,
}

impl Backend {
    pub async fn page(&self, params: Params) -> Result<Value> {
        let (subject, request) = match (&params.text_document, params.position, &params.name) {
            (Some(document), Some(position), _) => {
                let encoding = self.abilities().encoding;
                let place = (self.engine).place(&document.uri, from_lsp(position), encoding);
                let Some(place) = place else {
                    return Ok(Value::Null);
                };
                let request = self.configuration.request(place.document).await;
                (Subject::At(place.offset), request)
            }
            (_, _, Some(name)) => {
                let name = name.trim().to_owned();
                (Subject::Named(name), self.context(&params).await?)
            }
            _ => {
                let message = "expected `name`, or `textDocument` and `position`";
                return Err(Error::invalid_params(message));
            }
        };
        let query = PageQuery {
            subject,
            private: params.private.unwrap_or_default(),
            source: params.source.unwrap_or_default(),
        };
        let format = match params.format {
            Some(PageFormat::Markdown) => Format::Markdown,
            Some(PageFormat::Html) | None => Format::Html,
        };
        self.on_worker(request, move |engine, request| {
            let page = engine.page(request, params.language.as_deref(), &query, format);
            page.as_deref().map_or(Value::Null, page_json)
        })
        .await
    }

    pub async fn search(&self, mut params: Params) -> Result<Value> {
        let text = (params.text.take()).ok_or_else(|| Error::invalid_params("expected `text`"))?;
        let limit = params.limit.unwrap_or(USUAL_MATCHES);
        self.on_worker(self.context(&params).await?, move |engine, request| {
            listings_json(engine.search(request, params.language.as_deref(), text.trim(), limit))
        })
        .await
    }

    pub async fn tree(&self, params: Params) -> Result<Value> {
        if params.branch.is_some() && params.language.is_none() {
            return Err(Error::invalid_params("a `branch` needs its `language`"));
        }
        self.on_worker(self.context(&params).await?, move |engine, request| {
            let (language, branch) = (params.language.as_deref(), params.branch.as_deref());
            listings_json(engine.children(request, language, branch))
        })
        .await
    }

    pub async fn status(&self, params: Params) -> Result<Value> {
        self.on_worker(self.context(&params).await?, status_json).await
    }

    pub async fn clear_pages(&self, _: Params) -> Result<Value> {
        self.engine.pages.clear();
        Ok(Value::Null)
    }

    pub async fn help_lenses(&self, document: TextDocumentIdentifier) -> Result<Vec<CodeLens>> {
        let top = TextDocumentPositionParams::new(document, Position::default());
        let question = self.question(&top).await;
        let Some((place, request)) = question.filter(|_| self.abilities().opens_pages) else {
            return Ok(Vec::new());
        };
        let calls =
            (self.engine).ask(request, |it, request| Some(it.browsing()?.help_calls(request)));
        let lens = |call: HelpCall| {
            let asked = place.document.text.get(call.range.clone())?;
            let last = call.range.start + asked.char_indices().next_back()?.0;
            let position = to_lsp(place.positions(&(last..last))).start;
            let what = if call.source { "help and source" } else { "help" };
            let argument = json!({
                "textDocument": top.text_document,
                "position": position,
                "source": call.source,
            });
            let title = format!("Open {what} for {}", asked.lines().next_back()?.trim());
            Some(CodeLens {
                range: to_lsp(place.positions(&call.range)),
                command: Some(Command::new(title, PAGE_COMMAND.to_owned(), Some(vec![argument]))),
                data: None,
            })
        };
        let calls = calls.await.map_err(failed)?.into_iter().flatten();
        // What comes earlier belongs to the cells above.
        let own = calls.filter(|call| call.range.start >= place.offset);
        Ok(own.filter_map(lens).collect())
    }

    /// The surroundings that the parameters name.
    async fn context(&self, params: &Params) -> Result<Request> {
        let known = self.engine.language_ids();
        if let Some(id) = params.language.as_deref().filter(|id| !known.contains(id)) {
            let message = format!("`{id}` is none of the languages {}", known.join(", "));
            return Err(Error::invalid_params(message));
        }
        let document = match &params.text_document {
            Some(document) => self.engine.document(&document.uri).await.map_err(failed)?,
            None => Arc::default(),
        };
        Ok(self.configuration.request(document).await)
    }

    async fn on_worker(
        &self,
        request: Request,
        work: impl FnOnce(&Engine, &Request) -> Value + Send + 'static,
    ) -> Result<Value> {
        let (engine, cancelled) = (self.engine.clone(), request.cancelled.clone());
        let result = workers::run(cancelled, move || work(&engine, &request));
        result.await.map_err(failed)
    }
}

fn page_json(page: &RenderedPage) -> Value {
    let card = &page.card;
    let crumbs = page.breadcrumb.iter();
    let crumbs = crumbs.map(|crumb| json!({ "label": crumb.label, "name": crumb.name }));
    let source = card.source.as_ref().and_then(|source| {
        Some(json!({ "uri": Url::from_file_path(&source.path).ok()?, "line": source.line }))
    });
    let package = card.package.as_ref();
    json!({
        "language": page.language,
        "name": page.name,
        "title": card.name,
        "kind": card.kind.name(),
        "breadcrumb": crumbs.collect::<Value>(),
        "content": page.content,
        "url": card.url,
        "source": source,
        "package": package.map(|own| json!({ "name": own.name, "version": own.version })),
        "attribution": page.attribution,
    })
}

fn listings_json(listings: Vec<(&str, Listing)>) -> Value {
    let one = |(language, listing): (&str, Listing)| {
        json!({
            "language": language,
            "label": listing.mention.label,
            "name": listing.mention.name,
            "kind": listing.kind.map(|kind| kind.name()),
            "detail": listing.detail,
            "summary": listing.summary,
            "branch": listing.branch,
        })
    };
    listings.into_iter().map(one).collect()
}

fn status_json(engine: &Engine, request: &Request) -> Value {
    let interpreter = engine.python.interpreter(request).map(|(path, version)| {
        let version = version.map(|(major, minor)| format!("{major}.{minor}"));
        json!({ "path": path.to_string_lossy(), "version": version })
    });
    let docsets = engine.docsets(request).into_iter().map(|(language, docset)| {
        json!({ "language": language, "name": docset.name, "version": docset.version })
    });
    json!({
        "online": request.settings.is_online(),
        "cache": {
            "path": engine.cache.root().to_string_lossy(),
            "bytes": engine.cache.parts().iter().map(|part| part.bytes).sum::<u64>(),
            "pages": engine.pages.count(),
        },
        "interpreter": interpreter,
        "docsets": docsets.collect::<Value>(),
    })
}
