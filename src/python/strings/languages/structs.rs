//! The format strings of `struct`.

use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("struct");

/// The columns with a code's standard size, and its size on 64-bit Linux and macOS.
const STANDARD_SIZE: usize = 3;
const NATIVE_SIZE: usize = 4;

pub fn read(text: &str) -> Reading {
    let mut reading = Reading::new(&WORDS, "title");
    let mut scan = Scanner::new(text);
    let order = scan.take_one_of("@=<>!");
    if let Some(order) = order {
        reading.add(0..1, &format!("order {order}"), &[]);
    }
    let is_native = matches!(order, None | Some('@'));
    // Both are unknown after a count that the code fills in.
    let (mut offset, mut values) = (Some(0u64), Some(0u64));
    loop {
        scan.take_while(|next| next.is_ascii_whitespace() || next == '\x0b');
        let start = scan.at;
        let digits = scan.number();
        let letter = scan.take();
        let range = scan.range_from(start);
        let Some(letter) = letter else {
            if digits.is_some() {
                reading.reject(range, "lone count", &[]);
            }
            break;
        };
        let key = format!("code {letter}");
        let size = WORDS.column(&key, if is_native { NATIVE_SIZE } else { STANDARD_SIZE });
        let Some(size) = size.and_then(|size| size.parse::<u64>().ok()) else {
            let fault = match letter {
                _ if WORDS.has(&key) => "only native",
                '@' | '=' | '<' | '>' | '!' => "late order",
                _ => "unknown",
            };
            reading.reject(range, fault, &[]);
            offset = None;
            continue;
        };
        let count = digits.map_or(Some(1), |digits| digits.parse::<u64>().ok());
        let is_run = "spx".contains(letter);
        let shown_count = [Phrase::text(digits.unwrap_or("1"))];
        let piece = reading.add(range, &key, &shown_count);
        let mut meaning = std::mem::take(&mut piece.meaning);
        if !is_run {
            let varies = is_native && "lLnNP".contains(letter);
            let size_key = if varies { "native size" } else { "size" };
            meaning = meaning.then(", ", WORDS.fill(size_key, &[Phrase::text(size)]));
            if count != Some(1) {
                meaning = WORDS.fill("repeated", &shown_count).then(" ", meaning);
            }
        }
        let place = offset.filter(|_| !is_native).map(|at| WORDS.fill("at", &[Phrase::text(at)]));
        piece.meaning = meaning.then(", ", place.unwrap_or_default());

        let alignment = if "FD".contains(letter) { size / 2 } else { size };
        offset = offset.zip(count).and_then(|(offset, count)| {
            let aligned = offset.checked_next_multiple_of(if is_native { alignment } else { 1 })?;
            aligned.checked_add(count.checked_mul(size)?)
        });
        let added = if is_run { Some(u64::from(letter != 'x')) } else { count };
        values = values.zip(added).and_then(|(values, added)| values.checked_add(added));
    }
    if let Some((values, size)) = values.zip(offset).filter(|_| !reading.pieces.is_empty()) {
        let key = if is_native { "example native" } else { "example" };
        let (values, size) = (values.to_string(), size.to_string());
        reading.add_example(key, text, &values, &size).sentence =
            WORDS.fill(key, &[Phrase::default(), Phrase::text(&values), Phrase::text(&size)]);
    }
    reading
}
