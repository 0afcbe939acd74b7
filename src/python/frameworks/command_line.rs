//! An option of a command line, which argparse and click declare in much the same way.

use super::source::{Call, text_of};
use crate::python::describe::one_line;
use crate::python::infer::Inference;

/// A longer default or list of choices is left out.
const MAX_VALUE_LENGTH: usize = 80;

/// The strings that the declaration opens with, such as `-n` and `--dry-run`.
pub fn flags<'a>(resolver: &Inference<'a>, call: Call<'a>) -> Vec<&'a str> {
    call.positional().filter_map(|flag| text_of(resolver, call.file, flag)).collect()
}

/// The variable that flags fill: `dry_run` for `-n` and `--dry-run`.
pub fn variable_name(flags: &[&str]) -> Option<String> {
    let flag = flags.iter().find(|flag| flag.starts_with("--")).or(flags.first())?;
    Some(flag.split('/').next()?.trim().trim_start_matches('-').replace('-', "_"))
}

/// The option's `help`, and a line on how it is given.
pub fn description<'a>(resolver: &Inference<'a>, call: Call<'a>, flags: &[&str]) -> String {
    let value = |keyword| {
        let written = one_line(call.file, call.keyword(keyword)?.span);
        Some(written).filter(|code| code.len() <= MAX_VALUE_LENGTH && !code.contains('`'))
    };
    let default = value("default");
    let help = call.text(resolver, "help").unwrap_or_default();
    let help = help.replace("%(default)s", default.as_deref().unwrap_or("None")).replace("%%", "%");
    let flags = flags.iter().map(|flag| format!("`{flag}`")).collect::<Vec<_>>().join(", ");
    let facts = [
        Some(format!("Given on the command line as {flags}.")).filter(|_| !flags.is_empty()),
        value("choices").map(|choices| format!("One of `{choices}`.")),
        default.map(|default| format!("Default: `{default}`.")),
    ];
    let help = help.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("{help}\n\n{}", facts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}
