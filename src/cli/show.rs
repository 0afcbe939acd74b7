//! `hoverdoc show`: the cards for names.

use anyhow::Result;

use super::output::{self, Presentation};
use super::{Context, Outcome, progress};
use crate::cpp::docset::Location;
use crate::engine::{Engine, Named};
use crate::language::{Request, Subject};

#[derive(clap::Args)]
pub struct Arguments {
    /// A name such as `json.dumps`, `pd.merge` or `DataFrame.merge`, a keyword or an operator
    #[arg(allow_hyphen_values = true, value_parser = name)]
    name: String,
    /// More names
    #[arg(value_name = "NAME", value_parser = name)]
    more: Vec<String>,
    /// Print only what is said of this parameter
    #[arg(long, value_name = "NAME")]
    parameter: Option<String>,
    #[command(flatten)]
    presentation: Presentation,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let (engine, request) = (&context.engine, context.request());
    progress::show_indexing(&engine.python);
    let names = std::iter::once(&arguments.name).chain(&arguments.more);
    let texts: Vec<_> = names.map(|name| text_of(name, arguments, engine, &request)).collect();
    let outcome = if texts.contains(&None) { Outcome::NothingFound } else { Outcome::Found };
    let texts: Vec<_> = texts.into_iter().flatten().collect();
    match texts.as_slice() {
        _ if !arguments.more.is_empty() => output::page(&arguments.presentation.join(&texts))?,
        [text] => output::page(text)?,
        _ => {}
    }
    Ok(outcome)
}

/// Where there is none, says why.
fn text_of(
    name: &str,
    arguments: &Arguments,
    engine: &Engine,
    request: &Request,
) -> Option<String> {
    let presentation = &arguments.presentation;
    let Some(named) = engine.named(request, name) else {
        output::note(&advice(name, engine, request));
        return None;
    };
    let Named { name: full_name, answer, others } = &named;
    if !others.is_empty() {
        output::note(&format!("showing {full_name}. `{name}` may also mean {}", others.join(", ")));
    }
    let Some(parameter) = &arguments.parameter else {
        let page = presentation.whole_page(engine, request, Subject::Named(full_name.clone()));
        return page.or_else(|| {
            let members = presentation.lists_members().then(|| engine.members(request, &named));
            Some(presentation.card(answer, &members.unwrap_or_default(), &request.settings))
        });
    };
    match engine.parameter(request, &named, parameter) {
        Ok(answer) => return Some(presentation.parameter(&answer, &request.settings)),
        Err(names) if names.is_empty() => output::note(&format!("{full_name} has no parameters")),
        Err(names) => {
            let names = names.join(", ");
            output::note(&format!("{full_name} has no parameter `{parameter}`. It has: {names}"));
        }
    }
    None
}

fn advice(name: &str, engine: &Engine, request: &Request) -> String {
    if name.contains("::")
        && let Err(error) = Location::active(&request.settings)
    {
        return format!("{error:#}");
    }
    let advice = match engine.near_misses(request, name).as_slice() {
        [] => "`hoverdoc doctor` shows where it was looked for.".to_owned(),
        names => format!("Did you mean:\n  {}", names.join("\n  ")),
    };
    format!("nothing is named `{name}`. {advice}")
}

/// Operators such as `->` start with a hyphen, but no name looks like an option.
fn name(text: &str) -> Result<String, &'static str> {
    if text.starts_with('-') && text.contains(char::is_alphabetic) {
        return Err("there is no such option");
    }
    match text.trim() {
        "" => Err("the name is empty"),
        name => Ok(name.to_owned()),
    }
}
