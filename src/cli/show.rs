//! `hoverdoc show`: the card for a name.

use anyhow::Result;

use super::output::{self, Presentation};
use super::{Context, Outcome};
use crate::cpp::docset::Location;
use crate::language::Subject;

#[derive(clap::Args)]
pub struct Arguments {
    /// A dotted name, a builtin, a keyword or an operator
    #[arg(allow_hyphen_values = true, value_parser = name)]
    name: String,
    #[command(flatten)]
    presentation: Presentation,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Outcome> {
    let (request, name) = (context.request(), &arguments.name);
    let subject = Subject::Named(name.clone());
    if (arguments.presentation).print_page(&context.engine, &request, subject)? {
        return Ok(Outcome::Found);
    }
    if let Some(answer) = context.engine.lookup(&request, name) {
        arguments.presentation.print(&answer, &request.settings)?;
        return Ok(Outcome::Found);
    }
    let cpp = name.contains("::").then_some("cpp");
    let languages = context.engine.languages_for(&request, cpp);
    let near_misses =
        (languages.first()).map_or_else(Vec::new, |it| it.near_misses(&request, name));
    let missing_docset = cpp.and_then(|_| Location::active(&request.settings).err());
    if let Some(error) = missing_docset {
        output::note(&format!("{error:#}"));
        return Ok(Outcome::NothingFound);
    }
    let advice = match near_misses.as_slice() {
        [] => "`hoverdoc doctor` shows where it was looked for.".to_owned(),
        names => format!("Did you mean:\n  {}", names.join("\n  ")),
    };
    output::note(&format!("nothing is named `{name}`. {advice}"));
    Ok(Outcome::NothingFound)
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
