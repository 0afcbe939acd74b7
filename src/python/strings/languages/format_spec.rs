//! What follows the colon in a field of an f-string or of `str.format`.

use std::ops::Range;

use super::dates::{self, DateUse};
use super::formatting::{Sample, Spec};
use super::scanner::Scanner;
use crate::python::strings::literal::HOLE;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("format_spec");

/// What kind of value is formatted. Its class decides what a spec means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Unknown,
    Integer,
    Float,
    Text,
    Date,
    /// Of a class with a `__format__` of its own, which may or may not take the standard specs.
    Custom,
}

pub fn read(text: &str, subject: Subject) -> Option<Reading> {
    let (mut reading, spec) = standard(text, subject);
    let has_date_code = || text.split('%').skip(1).any(|it| it.starts_with(char::is_alphabetic));
    match subject {
        Subject::Date => return dates::read(text, DateUse::Writes),
        Subject::Unknown if reading.fault.is_some() && has_date_code() => {
            return dates::read(text, DateUse::Writes);
        }
        Subject::Custom => return reading.fault.is_none().then_some(reading),
        _ => {}
    }
    let sample = match (spec.kind, subject) {
        (Some(kind), _) => Sample::for_kind(kind),
        (None, Subject::Text) => Sample::TEXT,
        (None, Subject::Float) => Sample::for_kind('f'),
        _ if spec.precision.is_some() || spec.hides_negative_zero => Sample::for_kind('f'),
        (None, Subject::Unknown) if spec.suits_text() && !spec.pads_with_zeros => Sample::TEXT,
        _ if spec.pads_with_zeros && spec.width <= 4 => Sample::Integer(7),
        _ => Sample::for_kind('d'),
    };
    let sample = narrower(sample, &spec);
    if let Some(result) = spec.write(sample).filter(|_| reading.fault.is_none() && !text.is_empty())
    {
        reading.add_example("example", text, &sample.literal(), &result);
    }
    Some(reading)
}

/// A shorter value, where the usual one would fill the width and so show no padding.
pub fn narrower<'a>(sample: Sample<'a>, spec: &Spec) -> Sample<'a> {
    let unpadded = Spec { width: 0, ..*spec }.write(sample).unwrap_or_default();
    match sample {
        _ if spec.width == 0 || unpadded.len() < spec.width || spec.grouping.is_some() => sample,
        Sample::Integer(_) if spec.kind == Some('c') => sample,
        Sample::Integer(_) => Sample::Integer(if spec.kind == Some('x') { 10 } else { 7 }),
        Sample::Float(_) if spec.kind == Some('%') => sample,
        Sample::Float(_) => Sample::Float(7.5678),
        Sample::Text(_) if spec.precision.is_some() => sample,
        Sample::Text(_) => Sample::Text("ab"),
    }
}

/// Reads the spec of numbers and strings: `[[fill]align][sign][z][#][0][width][,][.precision][type]`.
pub fn standard(text: &str, subject: Subject) -> (Reading, Spec) {
    let mut reading = Reading::new(&WORDS, "title");
    let (mut scan, mut spec) = (Scanner::new(text), Spec::default());
    let is_align = |next: char| "<>^=".contains(next);
    if text.chars().nth(1).is_some_and(is_align) {
        spec.fill = scan.take();
    }
    spec.align = scan.take_if(is_align);
    if let Some(align) = spec.align {
        let piece = reading.add(0..scan.at, &format!("align {align}"), &[]);
        if let Some(fill) = spec.fill {
            let filled = WORDS.fill("fill", &[Phrase::code(&fill.to_string())]);
            piece.meaning = std::mem::take(&mut piece.meaning).then(", ", filled);
        }
    }
    let mut option = |scan: &mut Scanner<'_>, signs: &str| {
        let sign = scan.take_one_of(signs)?;
        reading.add(scan.at - 1..scan.at, &format!("option {sign}").replace("  ", " space"), &[]);
        Some(sign)
    };
    spec.sign = option(&mut scan, "+- ");
    spec.hides_negative_zero = option(&mut scan, "z").is_some();
    spec.is_alternate = option(&mut scan, "#").is_some();
    spec.pads_with_zeros = spec.fill.is_none() && option(&mut scan, "0").is_some();
    if let Some(digits) = scan.number() {
        spec.width = digits.parse().unwrap_or(usize::MAX);
        reading.add(scan.at - digits.len()..scan.at, "width", &[Phrase::text(digits)]);
    }
    let kind = text.chars().next_back().filter(|last| WORDS.has(&format!("type {last}")));
    spec.grouping = scan.take_one_of(",_");
    if let Some(separator) = spec.grouping {
        let is_by_four = separator == '_' && kind.is_some_and(|kind| "boxX".contains(kind));
        let key = if is_by_four { "group by four" } else { "group" };
        reading.add(scan.at - 1..scan.at, key, &[Phrase::code(&separator.to_string())]);
    }
    let start = scan.at;
    if scan.skip(".") {
        let digits = scan.number();
        spec.precision = digits.map(|digits| digits.parse().unwrap_or(usize::MAX));
        if let Some(digits) = digits {
            let key = precision_key(kind, subject);
            reading.add(scan.range_from(start), key, &[Phrase::text(digits)]);
        }
        let separator = scan.take_one_of(",_").map(|own| Phrase::code(&own.to_string()));
        match separator {
            Some(separator) => {
                reading.add(scan.at - 1..scan.at, "group fraction", &[separator]);
                // The sample's formatting knows no groups after the point.
                spec.width = usize::MAX;
            }
            None if digits.is_none() => {
                reading.reject(start..scan.at, "no precision", &[]);
            }
            None => {}
        }
    }

    let kind_start = text.len() - kind.map_or(0, char::len_utf8);
    if scan.at < kind_start {
        let key = if text[scan.at..].contains(HOLE) { "hole" } else { "unknown" };
        reading.reject(scan.at..kind_start, key, &[]);
    }
    spec.kind = kind;
    if let Some(kind) = kind {
        reading.add(kind_start..text.len(), &format!("type {kind}"), &[]);
        check_options(&spec, kind, kind_start..text.len(), &mut reading);
    }
    (reading, spec)
}

fn precision_key(kind: Option<char>, subject: Subject) -> &'static str {
    match (kind, subject) {
        (Some('f' | 'F' | 'e' | 'E' | '%'), _) => "precision places",
        (Some('s'), _) | (None, Subject::Text) => "precision characters",
        (None, Subject::Unknown | Subject::Custom) => "precision",
        _ => "precision digits",
    }
}

/// Finds an option that the type does not take.
fn check_options(spec: &Spec, kind: char, range: Range<usize>, reading: &mut Reading) {
    let refusals = [
        ("=", spec.align == Some('='), "s"),
        ("+", spec.sign.is_some(), "sc"),
        ("z", spec.hides_negative_zero, "sbcdoxX"),
        ("#", spec.is_alternate, "sc"),
        (",", spec.grouping == Some(','), "sbcoxXn"),
        ("_", spec.grouping == Some('_'), "scn"),
        (".", spec.precision.is_some(), "bcdoxX"),
    ];
    let refused = refusals.iter().find(|(_, is_given, kinds)| *is_given && kinds.contains(kind));
    if let Some((option, ..)) = refused {
        reading.fail(range, "refused", &[WORDS.say(&format!("name {option}"))]);
    }
}
