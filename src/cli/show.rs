//! `hoverdoc show`: the card for a name.

use anyhow::Result;

use super::output::{self, Presentation};
use super::{Context, Outcome};
use crate::cpp::docset::Location;
use crate::language::Subject;

const MAX_NEAR_MISSES: usize = 6;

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
    let mut near_misses = Vec::new();
    for (rank, language) in languages.iter().enumerate() {
        // The first language's guesses are enough; of the others, only what nearly is the name.
        let names = language.near_misses(&request, name).into_iter();
        near_misses.extend(names.filter(|own| rank == 0 || is_nearly(own, name)));
    }
    near_misses.sort_by_key(|own| !is_nearly(own, name));
    near_misses.truncate(MAX_NEAR_MISSES);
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

/// Whether two names differ only in a qualifier or by a slip.
fn is_nearly(candidate: &str, name: &str) -> bool {
    let last = |name: &str| name.rsplit(['.', ':', ' ']).next().unwrap_or_default().to_owned();
    strsim::osa_distance(&last(candidate), &last(name)) <= usize::from(last(name).len() > 3)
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
