//! Signatures as text: what `inspect.signature` prints, and the first lines of compiled functions.

use std::borrow::Cow;

use super::Reader;
use super::blocks::{list_item, take_continuation};
use super::entries::is_type;
use super::lines::{
    self, Line, Lines, is_dotted_name, is_identifier, is_word, peek, split_run, take,
};
use crate::card::{Block, Docs, Entry, Inline, Parameter, ParameterKind, Signature, top_level};
use crate::limits::Limit;

const MAX_LINES: Limit = Limit::new(100, "lines of a signature at the top of a docstring");

/// Reads `(a, b=1, *, c: int = 2) -> str`. A leading `self` is left out.
///
/// Where the parentheses hold no valid parameter list, as in `(a[, b])`, the signature keeps
/// their text, and its parameters are the names that can be made out.
pub fn parse_signature(name: &str, text: &str) -> Option<Signature> {
    let (inside, rest) = parenthesized(text.trim())?;
    let returns = rest.trim_start().strip_prefix("->").map(str::trim);
    (returns.is_some() || rest.is_empty())
        .then(|| Signature { returns: returns.map(str::to_owned), ..signature(name, inside) })
}

/// The signature lines that open a docstring.
pub struct Heading<'a> {
    forms: Vec<Form<'a>>,
    overloads: Vec<Signature>,
}

/// One way to call, and the prose that follows it on its line.
struct Form<'a> {
    signature: Signature,
    call: String,
    /// Whether the prose came after an arrow, so that it describes the result.
    has_arrow: bool,
    prose: String,
    below: Lines<'a>,
}

impl<'a> Heading<'a> {
    pub fn take(lines: &mut Lines<'a>, name: &str) -> Self {
        let mut forms: Vec<Form> = Vec::new();
        while peek(lines).is_some() {
            let known = forms.first().map(|form| form.signature.name.as_str());
            let Some(form) = Form::take(lines, known.unwrap_or(name), known.is_none()) else {
                break;
            };
            forms.push(form);
            // CPython ends a signature that `inspect` can read with this line.
            if lines.first().is_some_and(|line| line.text == "--") {
                take(lines, 1);
            }
        }
        Self { forms, overloads: Vec::new() }
    }

    /// pybind11 numbers its overloads among their descriptions. Takes them, and returns the rest.
    pub fn take_overloads(&mut self, lines: Lines<'a>) -> Cow<'a, [Line<'a>]> {
        let (Some(form), [announcement, rest @ ..]) = (self.forms.first(), lines) else {
            return Cow::Borrowed(lines);
        };
        if announcement.text != "Overloaded function." {
            return Cow::Borrowed(lines);
        }
        let name = form.signature.name.clone();
        let overload = |line: &Line| {
            let (_, call) = list_item(line.text)?;
            parse_signature(&name, call.strip_prefix(&name)?)
        };
        let mut prose = Vec::new();
        for line in rest {
            match overload(line) {
                Some(signature) => self.overloads.push(signature),
                None => prose.push(*line),
            }
        }
        Cow::Owned(prose)
    }

    /// Returns the signatures, and puts the prose that stood beside them into `docs`.
    pub fn finish(self, reader: Reader, docs: &mut Docs) -> Vec<Signature> {
        let described = |form: &&Form| !form.prose.is_empty();
        let prose = |form: &Form| match form.prose.ends_with(':') {
            true => [reader.hanging(&form.prose, &[]), reader.inset(form.below)].concat(),
            false => reader.hanging(&form.prose, form.below),
        };
        match self.forms.iter().filter(described).collect::<Vec<_>>().as_slice() {
            [] => {}
            [form] if form.has_arrow && !docs.body.is_empty() && !form.has_sentence() => {
                let description = prose(form);
                docs.returns.push(Entry { description, ..Entry::default() });
            }
            [form] => {
                let mut blocks = prose(form);
                if let (true, Some(Block::Paragraph(text))) = (form.has_arrow, blocks.first_mut()) {
                    text.splice(..0, [Inline::Code(form.call.clone()), Inline::Text(" → ".into())]);
                }
                docs.body.splice(..0, blocks);
            }
            forms => {
                let item = |form: &&Form| (vec![Inline::Code(form.call.clone())], prose(form));
                docs.body.push(Block::Definitions(forms.iter().map(item).collect()));
            }
        }
        if !self.overloads.is_empty() {
            return self.overloads;
        }
        self.forms.into_iter().map(|form| form.signature).collect()
    }
}

impl<'a> Form<'a> {
    fn has_sentence(&self) -> bool {
        self.prose.contains('.') || self.below.iter().any(|line| line.text.contains(". "))
    }

    fn take(lines: &mut Lines<'a>, expected: &str, may_differ: bool) -> Option<Self> {
        let first = *lines.first()?;
        // Wrappers of Fortran routines put their results first: `x,info = solve(a,b)`.
        let assigned = first.text.split_once(" = ").filter(|(results, call)| {
            results.split(',').all(is_identifier)
                && split_run(call, is_word).0 == expected
                && call.ends_with(')')
        });
        let (results, call) =
            assigned.map_or((None, first.text), |(results, call)| (Some(results), call));
        let (written, after) = split_run(call, |c| is_word(c) || c == '.');
        let name = written.rsplit('.').next()?;
        let is_own = name == expected;
        let opens = after.starts_with('(') || is_own && after.starts_with(" (");
        (opens && is_dotted_name(written) && (is_own || may_differ)).then_some(())?;

        let filled = MAX_LINES.take(lines.iter().take_while(|line| !line.is_blank()));
        let mut open = 0_isize;
        let count = 1 + filled.into_iter().position(|line| {
            open += line.text.matches('(').count().cast_signed();
            open -= line.text.matches(')').count().cast_signed();
            open <= 0
        })?;
        let mut rest = *lines;
        let mut text = lines::joined(take(&mut rest, count));
        if rest.first().is_some_and(|line| line.text.starts_with("->")) || text.ends_with("->") {
            text = format!("{text} {}", lines::joined(take(&mut rest, 1)));
        }
        let (inside, tail) =
            parenthesized(text.get(first.text.len() - after.len()..)?.trim_start())?;
        let mut signature = signature(name, inside);
        let (has_arrow, returns, prose) = split_tail(tail.trim())?;
        // Under another name, as an alias has it, it must not be readable as a sentence.
        let stands_apart = rest.first().is_some_and(|line| line.is_blank() || line.text == "--");
        let is_plausible = is_own && after.starts_with('(')
            || has_arrow
            || prose.is_empty() && stands_apart && !super::plain::has_words_in_a_row(inside);
        is_plausible.then_some(())?;
        signature.returns = returns.or(results).map(str::to_owned);
        let mut previous = prose.to_owned();
        let below = match prose.is_empty() {
            true => &[],
            false => take_continuation(&mut rest, first.indent, |line| {
                let is_wrapped = breaks_off(&std::mem::replace(&mut previous, line.text.into()));
                !line.text.starts_with(written)
                    && (is_wrapped || line.text.starts_with(char::is_lowercase))
            }),
        };
        *lines = rest;
        Some(Self {
            signature,
            call: format!("{written}({inside})"),
            has_arrow: has_arrow && returns.is_none(),
            prose: prose.to_owned(),
            below,
        })
    }
}

/// Whether a further sentence starts on a line and does not end there.
fn breaks_off(line: &str) -> bool {
    line.contains(". ") && !line.ends_with(['.', ':', '!', '?'])
}

/// Splits what follows the parentheses into whether it has an arrow, a type, and prose.
fn split_tail(tail: &str) -> Option<(bool, Option<&str>, &str)> {
    let arrows = ["->", "-->", "=>", "<==>"];
    let Some(result) = arrows.into_iter().find_map(|arrow| tail.strip_prefix(arrow)) else {
        let (separator, prose) = split_run(tail, |c| c == '-' || c == ':');
        let is_split = !separator.is_empty() && !tail.ends_with("::") || tail.is_empty();
        return is_split.then_some((false, None, prose.trim_start()));
    };
    let result = result.trim_start();
    let parts = [" -- ", ". ", "; "].into_iter().find_map(|mark| result.split_once(mark));
    let (returns, prose) = parts.unwrap_or((result, ""));
    let returns = returns.trim_end_matches('.');
    let is_object = returns.strip_suffix(" object").is_some_and(is_type);
    Some(match is_type(returns) || is_object {
        true => (true, Some(returns), prose.trim_start()),
        false => (true, None, result),
    })
}

/// What the opening parenthesis holds, and what follows its partner.
fn parenthesized(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_prefix('(')?;
    let closing = top_level(inner).find(|&(_, c)| c == ')');
    // Hand-written signatures leave brackets and quotes open.
    let Some((end, _)) = closing else {
        return super::inline::balanced(text, b'(', b')');
    };
    Some((inner.get(..end)?.trim(), inner.get(end + 1..)?))
}

fn signature(name: &str, inside: &str) -> Signature {
    let (parameters, verbatim) = match parameters(inside, true) {
        Some(parameters) => (parameters, None),
        None => {
            let bare = inside.replace(['[', ']'], "");
            (parameters(&bare, false).unwrap_or_default(), Some(inside.to_owned()))
        }
    };
    Signature { name: name.to_owned(), parameters, verbatim, ..Signature::default() }
}

fn parameters(text: &str, is_strict: bool) -> Option<Vec<Parameter>> {
    let mut parameters: Vec<Parameter> = Vec::new();
    let mut kind = ParameterKind::Ordinary;
    let mut positional = 0;
    for (index, item) in crate::card::split_top_level(text, ',').into_iter().enumerate() {
        match item {
            "" => {}
            "/" => positional = parameters.len(),
            "*" => kind = ParameterKind::KeywordOnly,
            _ if index == 0 && (item.starts_with('$') || split_run(item, is_word).0 == "self") => {}
            _ => match parameter(item, kind) {
                Some(parameter) => {
                    if parameter.kind == ParameterKind::Variadic {
                        kind = ParameterKind::KeywordOnly;
                    }
                    parameters.push(parameter);
                }
                None if is_strict => return None,
                None => {}
            },
        }
    }
    for parameter in parameters.iter_mut().take(positional) {
        parameter.kind = ParameterKind::PositionalOnly;
    }
    Some(parameters)
}

fn parameter(text: &str, kind: ParameterKind) -> Option<Parameter> {
    let (stars, text) = split_run(text, |c| c == '*');
    let (name, rest) = split_run(text, is_word);
    let equals = top_level(rest).find(|&(_, c)| c == '=');
    let (annotation, default) = lines::split_at(rest, equals.map_or(rest.len(), |(at, _)| at));
    let annotation = annotation.trim();
    let opens_option = default.contains("[,");
    let is_valid = annotation.is_empty() || annotation.starts_with(':');
    (is_identifier(name) && is_valid && !opens_option).then(|| Parameter {
        name: name.to_owned(),
        kind: match stars.len() {
            0 => kind,
            1 => ParameterKind::Variadic,
            _ => ParameterKind::Keywords,
        },
        annotation: annotation.strip_prefix(':').map(|text| text.trim().to_owned()),
        default: default.strip_prefix('=').map(|text| text.trim().to_owned()),
    })
}
