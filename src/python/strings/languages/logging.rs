//! The format of a log line: a record's attributes, in any of `logging`'s three styles.

use std::ops::Range;

use super::format_spec::{self, Subject};
use super::formatting::Sample;
use super::scanner::Scanner;
use super::{braces, percent};
use crate::python::strings::reading::{Piece, Reading};
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("logging");

/// The column with an attribute's value in the example, as a Python literal.
const SAMPLE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogStyle {
    Percent,
    Braces,
    Dollar,
}

/// A stretch of the format, and what the example has in its place, if that is known.
type Filling = (Range<usize>, Option<String>);

pub fn read(text: &str, style: LogStyle) -> Reading {
    let mut reading = Reading::new(&WORDS, "title");
    let fillings = match style {
        LogStyle::Percent => percent_style(text, &mut reading),
        LogStyle::Braces => brace_style(text, &mut reading),
        LogStyle::Dollar => dollar_style(text, &mut reading),
    };
    let filled = fillings.iter().try_fold((String::new(), 0), |(line, at), (range, value)| {
        Some((line + &text[at..range.start] + value.as_ref()?, range.end))
    });
    if let Some((line, at)) = filled {
        reading.add_example("example", text, "", &(line + &text[at..]));
    }
    reading
}

fn percent_style(text: &str, reading: &mut Reading) -> Vec<Filling> {
    let (mut own, directives) = percent::read_directives(text);
    let mut fillings = Vec::new();
    for (piece, directive) in own.pieces.iter_mut().zip(directives) {
        let sample = directive.key.and_then(|name| explain(name, piece));
        if directive.key.is_some() {
            piece.meaning = std::mem::take(&mut piece.meaning).then("; ", directive.layout.clone());
        }
        fillings.push((directive.range.clone(), sample.and_then(|it| directive.write(it))));
    }
    reading.embed(own, 0, 0);
    fillings
}

fn brace_style(text: &str, reading: &mut Reading) -> Vec<Filling> {
    let (mut own, fields) = braces::read_fields(text);
    own.examples.clear();
    let has_doubled_brace = own.pieces.iter().any(|piece| piece.is_minor && piece.depth == 0);
    let mut fillings = Vec::from_iter(has_doubled_brace.then_some((0..0, None)));
    for field in fields {
        let sample = explain(field.name, &mut own.pieces[field.piece]);
        let (spec_reading, spec) = format_spec::standard(field.spec, Subject::Unknown);
        let sample = sample.filter(|_| spec_reading.fault.is_none() && !field.has_conversion);
        fillings.push((field.range, sample.and_then(|sample| spec.write(sample))));
    }
    reading.embed(own, 0, 0);
    fillings
}

fn dollar_style(text: &str, reading: &mut Reading) -> Vec<Filling> {
    let (mut scan, mut fillings) = (Scanner::new(text), Vec::new());
    loop {
        scan.take_while(|next| next != '$');
        let start = scan.at;
        if scan.skip("$$") {
            fillings.push((scan.range_from(start), Some("$".to_owned())));
            continue;
        } else if !scan.skip("$") {
            return fillings;
        }
        let is_braced = scan.skip("{");
        let name = scan.take_while(|next| next.is_ascii_alphanumeric() || next == '_');
        if name.is_empty() || is_braced && !scan.skip("}") {
            reading.reject(scan.range_from(start), "bad placeholder", &[]);
            continue;
        }
        let piece = Piece { range: scan.range_from(start), ..Piece::default() };
        let sample = explain(name, reading.pieces.push_mut(piece));
        fillings.push((scan.range_from(start), sample.map(Sample::to_str)));
    }
}

/// Gives a piece the words of an attribute, and returns the attribute's value in the example.
fn explain(name: &str, piece: &mut Piece) -> Option<Sample<'static>> {
    let key = Some(format!(".{name}")).filter(|key| WORDS.has(key));
    let key = key.as_deref().unwrap_or("extra");
    (piece.meaning, piece.note) = (WORDS.fill(key, &[Phrase::code(name)]), WORDS.note(key));
    WORDS.column(key, SAMPLE).map(Sample::parse)
}
