//! The mode of `open`, such as `"rb"`.

use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("file_mode");

/// A compressed file gives bytes unless `t` asks for text, and may have a level of compression.
pub fn read(text: &str, is_compressed: bool) -> Reading {
    let mut reading =
        Reading::new(&WORDS, if is_compressed { "title compressed" } else { "title" });
    for (start, letter) in text.char_indices() {
        let (range, before) = (start..start + letter.len_utf8(), &text[..start]);
        let key = format!("letter {letter}");
        if !WORDS.has(&key) || is_compressed && letter == '+' {
            reading.reject(range, "unknown", &[]);
            continue;
        }
        let rivals = ["rwxa", "bt", "+"].into_iter().find(|rivals| rivals.contains(letter));
        let rival = before.chars().find(|own| rivals.is_some_and(|rivals| rivals.contains(*own)));
        if let Some(rival) = rival {
            reading.fail(range.clone(), "clash", &[Phrase::code(&rival.to_string())]);
        }
        reading.add(range, &key, &[]);
    }
    let Some(main) = text.chars().find(|letter| "rwxa".contains(*letter)) else {
        reading.fail(0..text.len(), "no purpose", &[]);
        return reading;
    };
    let is_binary = text.contains('b') || is_compressed && !text.contains('t');
    let data = WORDS.say(if is_binary { "bytes" } else { "text" });
    let key = format!("mode {main}{}", if text.contains('+') { "+" } else { "" });
    let summary = WORDS.fill(&key, &[data]);
    reading.add_example("example", text, "", &summary.plain()).sentence =
        WORDS.fill("example", &[Phrase::code(text), Phrase::default(), summary.clone()]);
    reading
}
