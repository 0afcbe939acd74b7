//! Matplotlib's format strings, such as `"ro--"`, and its markers and line styles alone.

use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("plot");

pub fn read_format(text: &str) -> Reading {
    let mut reading = Reading::new(&WORDS, "title");
    if let Some(key) = whole_colour(text) {
        reading.add(0..text.len(), key, &[Phrase::code(text)]);
        reading.add_example("example", text, "", &format!("color=\"{text}\""));
        return reading;
    }
    let mut scan = Scanner::new(text);
    let mut given = [("color", None), ("marker", None), ("linestyle", None)];
    while let Some(next) = scan.peek() {
        let start = scan.at;
        if !(scan.skip("--") || scan.skip("-.")) && scan.take() == Some('C') {
            scan.take_while(|next| next.is_ascii_digit());
        }
        let (range, code) = (scan.range_from(start), scan.text_from(start));
        let row = |keyword: &str| match next {
            'C' if code.len() > 1 => format!("{keyword} CN"),
            ' ' => format!("{keyword} space"),
            _ => format!("{keyword} {code}"),
        };
        let Some((keyword, value)) = given.iter_mut().rev().find(|it| WORDS.has(&row(it.0))) else {
            reading.reject(range, "unknown", &[]);
            continue;
        };
        // Matplotlib lets a colour of the cycle replace an earlier colour.
        if value.replace(code).is_some() && next != 'C' {
            reading.fail(range.clone(), "twice", &[Phrase::code(keyword)]);
        }
        reading.add(range, &row(keyword), &[Phrase::code(code)]);
    }
    if let [_, (_, Some(_)), (_, line @ None)] = &mut given {
        *line = Some("None");
    }
    let keywords =
        given.iter().filter_map(|(name, value)| Some(format!("{name}=\"{}\"", (*value)?)));
    reading.add_example("example", text, "", &keywords.collect::<Vec<_>>().join(", "));
    reading
}

/// None for the many other things that `marker` takes.
pub fn read_marker(text: &str) -> Option<Reading> {
    alone(text, "marker")
}

pub fn read_line_style(text: &str) -> Option<Reading> {
    alone(text, "linestyle")
}

fn alone(text: &str, keyword: &str) -> Option<Reading> {
    let key = Some(format!("{keyword} {text}")).filter(|key| WORDS.has(key) && text != "space")?;
    let mut reading = Reading::new(&WORDS, &format!("title {keyword}"));
    reading.add(0..text.len(), &key, &[]).note = WORDS.note(&format!("other {keyword}"));
    Some(reading)
}

/// The row for a string that is one colour, and so has no marker or line style.
fn whole_colour(text: &str) -> Option<&'static str> {
    let is_hexadecimal = |digits: &str| {
        matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|it| it.is_ascii_hexdigit())
    };
    let lower = text.to_ascii_lowercase();
    let names = WORDS.column("colour names", 1).unwrap_or_default();
    if text.strip_prefix('#').is_some_and(is_hexadecimal) {
        Some("hexadecimal")
    } else if names.split(' ').any(|name| name == lower) || lower.starts_with("xkcd:") {
        Some("named")
    } else {
        let is_level = text.trim().parse().is_ok_and(|level: f64| (0.0..=1.0).contains(&level));
        (is_level && text.len() > 1).then_some("grey")
    }
}
