//! The directives of the `%` operator, in the style of `printf`.

use std::ops::Range;

use super::format_spec::narrower;
use super::formatting::{Sample, Spec};
use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("percent");

/// `%(key)flags width.precision type`.
pub struct Directive<'a> {
    pub range: Range<usize>,
    pub key: Option<&'a str>,
    /// What its flags, width and precision do, in words.
    pub layout: Phrase,
    /// The same as a format spec, where one does the same.
    spec: Option<Spec>,
    kind: Option<char>,
}

pub fn read(text: &str) -> Reading {
    let (mut reading, directives) = read_directives(text);
    for directive in directives.iter().filter(|directive| !directive.layout.is_empty()) {
        let Some(spec) = directive.spec else { continue };
        let sample = narrower(Sample::for_kind(spec.kind.unwrap_or('s')), &spec);
        if let Some(result) = directive.write(sample) {
            let own = &text[directive.range.clone()];
            reading.add_example("example", own, &sample.literal(), &result).scope =
                directive.range.clone();
        }
    }
    reading
}

/// Each piece of the reading is the directive with the same index.
pub fn read_directives(text: &str) -> (Reading, Vec<Directive<'_>>) {
    let mut reading = Reading::new(&WORDS, "title");
    reading.is_prose = true;
    let (mut scan, mut directives) = (Scanner::new(text), Vec::new());
    loop {
        scan.take_while(|next| next != '%');
        if scan.peek().is_none() {
            return (reading, directives);
        }
        directives.push(directive(&mut scan, &mut reading));
    }
}

fn directive<'a>(scan: &mut Scanner<'a>, reading: &mut Reading) -> Directive<'a> {
    let start = scan.at;
    scan.take();
    let key = scan.skip("(").then(|| mapping_key(scan));
    let flags = scan.take_while(|next| "#0- +".contains(next));
    let count = |scan: &mut Scanner<'a>| if scan.skip("*") { Some("*") } else { scan.number() };
    let width = count(scan);
    let precision = scan.skip(".").then(|| count(scan).unwrap_or("0"));
    scan.take_one_of("hlL");
    let letter = scan.take();
    let range = scan.range_from(start);
    let kind =
        letter.filter(|&own| WORDS.has(&format!("%{own}")) && (own != '%' || range.len() == 2));
    let Some(kind) = kind else {
        reading.reject(range.clone(), if letter.is_some() { "unknown" } else { "unfinished" }, &[]);
        return Directive { range, key, layout: Phrase::default(), spec: None, kind };
    };

    let is_number = !"srabc%".contains(kind);
    let number = |digits: &str| digits.parse::<usize>().ok();
    let spec = Spec {
        align: Some('<').filter(|_| flags.contains('-')),
        sign: "+ ".chars().find(|&sign| is_number && flags.contains(sign)),
        is_alternate: is_number && flags.contains('#'),
        pads_with_zeros: is_number && flags.contains('0') && !flags.contains('-'),
        width: width.map_or(Some(0), number).unwrap_or(usize::MAX),
        precision: precision.map(|digits| number(digits).unwrap_or(usize::MAX)),
        kind: Some(match kind {
            'i' | 'u' => 'd',
            'r' | 'a' => 's',
            other => other,
        }),
        ..Spec::default()
    };
    let spec = Spec { align: spec.align.or((!is_number).then_some('>')), ..spec };
    let layout = layout(&spec, width, precision);
    let piece = reading.add(range.clone(), &format!("%{kind}"), &[]);
    piece.is_minor = kind == '%';
    let keyed = key.map(|key| WORDS.fill("key", &[Phrase::code(key)])).unwrap_or_default();
    piece.meaning = keyed.then(" ", std::mem::take(&mut piece.meaning)).then(", ", layout.clone());
    if precision.is_some() && "fFeEgG".contains(kind) {
        // Those notes tell the default precision.
        piece.note = Phrase::default();
    }
    let spec = Some(spec).filter(|_| !"b%".contains(kind));
    Directive { range, key, layout, spec, kind: Some(kind) }
}

/// Reads a key from behind its parenthesis. Parentheses inside it must be balanced.
fn mapping_key<'a>(scan: &mut Scanner<'a>) -> &'a str {
    let (start, mut depth) = (scan.at, 1);
    while let Some(next) = scan.take() {
        depth += i32::from(next == '(') - i32::from(next == ')');
        if depth == 0 {
            return &scan.text[start..scan.at - 1];
        }
    }
    scan.text_from(start)
}

fn layout(spec: &Spec, width: Option<&str>, precision: Option<&str>) -> Phrase {
    let counted = |key: &str, count: &str| match count {
        "*" => WORDS.say(if key.starts_with("width") { "width *" } else { "precision *" }),
        _ => WORDS.fill(key, &[Phrase::text(count)]),
    };
    let precision_key = match spec.kind {
        Some('f' | 'F' | 'e' | 'E') => "precision places",
        Some('g' | 'G') => "precision significant",
        Some('d' | 'o' | 'x' | 'X') => "precision digits",
        _ => "precision characters",
    };
    let width_key = match spec.align {
        Some('<') => "width left",
        _ if spec.pads_with_zeros => "width zeros",
        _ => "width right",
    };
    let has_prefix = matches!(spec.kind, Some('o' | 'x' | 'X'));
    let parts = [
        precision.map(|count| counted(precision_key, count)),
        spec.sign.map(|sign| WORDS.say(if sign == '+' { "flag +" } else { "flag space" })),
        spec.is_alternate.then(|| WORDS.say(if has_prefix { "flag # prefix" } else { "flag #" })),
        width.map(|count| counted(width_key, count)),
    ];
    parts.into_iter().flatten().fold(Phrase::default(), |all, part| all.then(", ", part))
}

impl Directive<'_> {
    /// What the directive makes of a value, where that is sure.
    pub fn write(&self, sample: Sample<'_>) -> Option<String> {
        match (self.kind?, sample) {
            ('%', _) => Some("%".to_owned()),
            ('r' | 'a', Sample::Text(text)) => self.spec?.write(Sample::Text(&format!("'{text}'"))),
            ('s' | 'r' | 'a', _) => self.spec?.write(Sample::Text(&sample.to_str())),
            ('d' | 'i' | 'u', Sample::Float(number)) => {
                self.spec?.write(Sample::Integer(number as u64))
            }
            _ => self.spec?.write(sample),
        }
    }
}
