//! Any text is read as a docstring, and rendered short and whole.
#![no_main]

use hoverdoc::internals::{Format, docstring_card};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    docstring_card("f", text.lines().next(), &text, Format::Markdown, false);
    let terminal = Format::Terminal { width: 40, colour: true };
    let formats = [Format::Markdown, Format::Html, Format::Json, terminal];
    docstring_card("f", None, &text, formats[bytes.len() % formats.len()], true);
});
