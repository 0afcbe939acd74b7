//! The tools. The comments on their arguments are what the agent reads of them.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use rmcp::model::{JsonObject, Tool, ToolAnnotations};
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Workspace, markdown};
use crate::document::Document;
use crate::engine::{Encoding, Position};
use crate::language::{Cancellation, Request};

const USUAL_SIZE: usize = 4000;
const LEAST_SIZE: usize = 200;
const USUAL_RESULTS: usize = 10;
const MAX_RESULTS: usize = 100;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Search {
    /// A rough name (`DataFrame groupby`, `np.zer`) or plain words (`drop duplicate rows`).
    query: String,
    /// The most results to give. 10 by default, and at most 100.
    limit: Option<NonZeroUsize>,
    /// The most characters in the answer. 4000 by default, and at least 200.
    max_characters: Option<usize>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Documentation {
    /// Such as `pandas.DataFrame.merge`, `DataFrame.merge`, `np.linspace` or `json`.
    name: String,
    /// A parameter of it, to get only what is said of that.
    parameter: Option<String>,
    /// The most characters in the answer. 4000 by default, and at least 200.
    max_characters: Option<usize>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Hover {
    /// The source file's path, absolute or from the project's folder.
    file: PathBuf,
    /// Counted from 1.
    line: NonZeroUsize,
    /// The word as it stands in that line. Of `df.merge`, the last part is meant.
    word: String,
    /// Which one, where the word is in the line more than once. 1 by default.
    occurrence: Option<NonZeroUsize>,
    /// The most characters in the answer. 4000 by default, and at least 200.
    max_characters: Option<usize>,
}

pub fn list() -> Vec<Tool> {
    vec![
        tool::<Search>(
            "search",
            "Find functions, classes and methods in the standard library, the installed packages \
             and the project, by rough name or by what they do. Gives full names with summaries.",
        ),
        tool::<Documentation>(
            "documentation",
            "The signature and documentation of a name in the installed version, or of one of its \
             parameters. For a class or a module, also its members.",
        ),
        tool::<Hover>(
            "hover",
            "The documentation of a word in a source file, with its type worked out: a name, a \
             method of a variable, a keyword argument.",
        ),
    ]
}

fn tool<Arguments: JsonSchema + 'static>(name: &'static str, description: &'static str) -> Tool {
    let annotations = ToolAnnotations::new().read_only(true).idempotent(true).open_world(false);
    let tool = Tool::new(name, description, JsonObject::new());
    tool.with_input_schema::<Arguments>().with_annotations(annotations)
}

pub struct Call<'a> {
    pub workspace: &'a dyn Workspace,
    pub cancelled: Cancellation,
}

impl Call<'_> {
    /// None where there is no such tool. Blocks.
    pub fn run(&self, tool: &str, arguments: Value) -> Option<Result<String>> {
        Some(match tool {
            "search" => parse(arguments).and_then(|it| self.search(&it)),
            "documentation" => parse(arguments).and_then(|it| self.documentation(&it)),
            "hover" => parse(arguments).and_then(|it| self.hover(&it)),
            _ => return None,
        })
    }

    fn search(&self, arguments: &Search) -> Result<String> {
        let (query, size) = (arguments.query.trim(), size(arguments.max_characters)?);
        ensure!(!query.is_empty(), "`query` is empty");
        let limit = arguments.limit.map_or(USUAL_RESULTS, NonZeroUsize::get).min(MAX_RESULTS);
        let found = self.workspace.engine().search(&self.request(None), None, query, limit);
        Ok(markdown::results(found.iter().map(|(_, listing)| listing), size))
    }

    fn documentation(&self, arguments: &Documentation) -> Result<String> {
        let (name, size) =
            (arguments.name.trim().trim_end_matches("()"), size(arguments.max_characters)?);
        ensure!(!name.is_empty(), "`name` is empty");
        let (engine, request) = (self.workspace.engine(), self.request(None));
        let named = engine.named(&request, name).ok_or_else(|| {
            match engine.near_misses(&request, name).as_slice() {
                [] => anyhow!("Nothing installed is named `{name}`. Try `search`."),
                names => {
                    anyhow!("Nothing installed is named `{name}`. Similar: {}", names.join(", "))
                }
            }
        })?;
        let Some(parameter) = arguments.parameter.as_ref().filter(|it| !it.is_empty()) else {
            let members = engine.members(&request, &named);
            return Ok(markdown::documentation(&named.answer.card, &members, &named.others, size));
        };
        let answer = engine.parameter(&request, &named, parameter).map_err(|names| {
            let title = markdown::title(&named.answer.card);
            anyhow!("{title} has no parameter `{parameter}`. It has: {}", names.join(", "))
        })?;
        Ok(markdown::documentation(&answer.card, &[], &named.others, size))
    }

    fn hover(&self, arguments: &Hover) -> Result<String> {
        let Hover { file, line, word, .. } = arguments;
        let (size, name) = (size(arguments.max_characters)?, file.display());
        let suffix = file.extension().unwrap_or_default();
        ensure!(
            suffix != "ipynb",
            "{name} is a notebook; ask `documentation` for the name instead"
        );
        let buffer = self.workspace.open(file)?;
        let start = buffer.offset(Position { line: line.get() - 1, column: 0 }, Encoding::Utf8);
        let start = start.with_context(|| format!("{name} has no line {line}"))?;
        let rest = buffer.document.text.get(start..).unwrap_or_default();
        let code = rest.split(['\n', '\r']).next().unwrap_or_default();
        let wanted = arguments.occurrence.map_or(1, NonZeroUsize::get);
        let Some(column) = places_of(word.trim(), code).nth(wanted - 1) else {
            // The line is not quoted, so that this tool is no way to read any file.
            let count = places_of(word.trim(), code).count();
            bail!("line {line} of {name} has the word `{word}` {count} times");
        };
        let request = self.request(Some(buffer.document.clone()));
        let language = self.workspace.engine().language(&request.document);
        let answer = language.and_then(|language| language.hover(&request, start + column));
        let answer =
            answer.with_context(|| format!("Nothing is known of `{word}` there. Try `search`."))?;
        Ok(markdown::hover(&answer.card, size))
    }

    fn request(&self, document: Option<Arc<Document>>) -> Request {
        Request { cancelled: self.cancelled.clone(), ..self.workspace.request(document) }
    }
}

fn parse<T: DeserializeOwned>(arguments: Value) -> Result<T> {
    serde_json::from_value(arguments).context("wrong arguments")
}

fn size(asked: Option<usize>) -> Result<usize> {
    let size = asked.unwrap_or(USUAL_SIZE);
    ensure!(size >= LEAST_SIZE, "`max_characters` has to be at least {LEAST_SIZE}");
    Ok(size)
}

/// Where a word stands whole in a line. For a dotted name, where its last part does.
fn places_of<'a>(word: &'a str, line: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_name = |text: &&str| text.starts_with(|c: char| is_letter(c) && !c.is_numeric());
    let word = Some(word.trim_end_matches("()")).filter(|it| !it.is_empty()).unwrap_or(word);
    let last = word.rsplit('.').next().filter(is_name).unwrap_or(word);
    let is_whole = move |start: &usize| {
        let (before, after) = (line.get(..*start), line.get(start + word.len()..));
        let joins_before =
            word.starts_with(is_letter) && before.is_some_and(|it| it.ends_with(is_letter));
        let joins_after =
            word.ends_with(is_letter) && after.is_some_and(|it| it.starts_with(is_letter));
        !word.is_empty() && !joins_before && !joins_after
    };
    let starts = line.match_indices(word).map(|(start, _)| start).filter(is_whole);
    starts.map(move |start| start + word.len() - last.len())
}
