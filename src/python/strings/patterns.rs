//! What the code around a regular expression tells: its flags, and a replacement's pattern.

use super::Question;
use super::calls::{Call, value_of};
use super::languages::{Flags, Language, RegexOptions};
use super::literal::{HOLE, Literal};
use super::reading::Group;
use super::surroundings::is_string;
use crate::python::syntax::{Expr, Node};

/// The dialect in which a call reads its pattern.
pub fn regex<'a>(
    call: Option<&Call<'_, 'a>>,
    pattern: &Literal,
    question: Question<'_, 'a>,
) -> Language {
    let written = call.and_then(|call| call.argument("flags"));
    Language::Regex(RegexOptions {
        flags: written.map(|written| flags(written, question)).unwrap_or_default(),
        is_bytes: pattern.is_bytes,
        python: question.describer.semantics.environment().version(),
    })
}

/// The flags that are named in `re.I | re.X`, or in the constants that stand there.
fn flags<'a>(written: &'a Expr, question: Question<'_, 'a>) -> Flags {
    if let Node::Binary { left, right, .. } = &written.node {
        return flags(left, question).with(flags(right, question));
    }
    let text = question.file.slice(value_of(question, written).span);
    let names = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    names.filter_map(Flags::named).fold(Flags::default(), Flags::with)
}

/// The groups of the pattern that a call replaces, if all of it is written in this file.
pub fn groups<'a>(call: &Call<'_, 'a>, question: Question<'_, 'a>) -> Option<Vec<Group>> {
    let Question { describer, file, .. } = question;
    let pattern = call.argument("pattern").or_else(|| call.argument("pat"));
    let pattern = match (pattern, &call.callee.node) {
        (Some(pattern), _) => value_of(question, pattern),
        (None, Node::Attribute { value, .. }) => value_of(question, value),
        _ => return None,
    };
    let compiling = Call::new(describer, file, pattern);
    let (call, pattern) = match &compiling {
        Some(compiling) if file.slice(compiling.callee.span).ends_with("compile") => {
            (compiling, value_of(question, compiling.argument("pattern")?))
        }
        _ => (call, pattern),
    };
    let pattern = is_string(pattern).then(|| Literal::of_strings(file.tree, pattern.span))?;
    let reading = regex(Some(call), &pattern, question).read(&pattern.value)?;
    (reading.fault.is_none() && !pattern.value.contains(HOLE)).then_some(reading.groups)
}
