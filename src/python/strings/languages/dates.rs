//! The format codes of `strftime` and `strptime`.

use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("dates");

/// The columns after the note: what a code writes for the example's moment, and who defines it.
const SAMPLE: usize = 3;
const ORIGIN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateUse {
    Writes,
    /// `time.strftime`, which lacks the codes that `datetime` adds to the C library's.
    WritesWholeSeconds,
    Reads,
}

/// None for a text without any code, such as pandas' `"mixed"`.
pub fn read(text: &str, usage: DateUse) -> Option<Reading> {
    text.contains('%').then_some(())?;
    let is_read = usage == DateUse::Reads;
    let mut reading = Reading::new(&WORDS, if is_read { "title reads" } else { "title writes" });
    let (mut scan, mut written) = (Scanner::new(text), Some(String::new()));
    while scan.peek().is_some() {
        let start = scan.at;
        let plain = scan.take_while(|next| next != '%');
        let more = if plain.is_empty() {
            directive(&mut scan, usage, &mut reading)
        } else {
            let key = if is_read { "text read" } else { "text written" };
            reading.add(scan.range_from(start), key, &[]).is_minor = true;
            Some(plain.to_owned())
        };
        written = written.zip(more).map(|(before, more)| before + &more);
    }
    if let Some(written) = written {
        let has_time = text.split('%').skip(1).any(|code| {
            let code = code.trim_start_matches(|own: char| !own.is_alphabetic() || own == 'O');
            code.starts_with(|letter| "HIMSfpPXcTRrklszZ".contains(letter))
        });
        let moment = WORDS.say(if has_time { "moment" } else { "day" }).plain();
        let key = if is_read { "example read" } else { "example" };
        let shown = [Phrase::default(), Phrase::text(&moment), Phrase::code(&written)];
        reading.add_example(key, text, &moment, &written).sentence = WORDS.fill(key, &shown);
    }
    Some(reading)
}

/// Reads one code, and returns what it writes in the example, where that is sure.
fn directive(scan: &mut Scanner<'_>, usage: DateUse, reading: &mut Reading) -> Option<String> {
    let start = scan.at;
    scan.take();
    let flag = scan.take_one_of("-_0^#");
    let width = scan.take_while(|next| next.is_ascii_digit());
    let variant = scan.take_one_of("EO");
    let key = match scan.skip(":z") {
        true => "%:z".to_owned(),
        false => format!("%{}", scan.take_if(|next| next != ' ').unwrap_or(' ')),
    };
    let range = scan.range_from(start);
    let Some(sample) = WORDS.column(&key, SAMPLE) else {
        reading.reject(range, if key == "% " { "lone percent" } else { "unknown code" }, &[]);
        return None;
    };
    let origin = WORDS.column(&key, ORIGIN);
    let is_modified = flag.is_some() || variant.is_some() || !width.is_empty();
    match usage {
        DateUse::Reads if is_modified && variant.is_none() => {
            reading.fail(range.clone(), "flag in strptime", &[]);
        }
        DateUse::WritesWholeSeconds if matches!(key.as_str(), "%f" | "%:z") => {
            reading.fail(range.clone(), "only in datetime", &[]);
        }
        _ => {}
    }

    let piece = reading.add(range, &key, &[]);
    let mut remark = |meaning: Phrase, note: Phrase| {
        piece.meaning = std::mem::take(&mut piece.meaning).then(", ", meaning);
        piece.note = std::mem::take(&mut piece.note).then(" ", note);
    };
    for modifier in flag.into_iter().chain(variant) {
        let key = format!("flag {modifier}");
        remark(WORDS.say(&key), WORDS.note(&key));
    }
    if !width.is_empty() {
        remark(WORDS.fill("width", &[Phrase::text(width)]), WORDS.note("width"));
    }
    match (usage, origin) {
        (DateUse::Reads, Some(_)) => remark(Phrase::default(), WORDS.note("not read")),
        (_, Some("unix")) => remark(Phrase::default(), WORDS.note("unix")),
        _ => {}
    }

    if usage == DateUse::Reads && origin.is_some() || !width.is_empty() || variant.is_some() {
        return None;
    }
    let sample = sample.replace("\\n", "\n").replace("\\t", "\t").replace('_', " ");
    let digits = sample.trim_start().parse::<u32>().ok().filter(|_| !"%f%z%s".contains(&key));
    let places = sample.len();
    match (flag, digits) {
        (None, _) => Some(sample),
        (Some('-'), Some(number)) => Some(number.to_string()),
        (Some('_'), Some(number)) => Some(format!("{number:places$}")),
        (Some('0'), Some(number)) => Some(format!("{number:0places$}")),
        (Some('^'), _) if "%a%A%b%B%h".contains(&key) => Some(sample.to_uppercase()),
        _ => None,
    }
}
