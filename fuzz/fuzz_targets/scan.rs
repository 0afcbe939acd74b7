//! Any text is read as Python, and hovered in several places.
#![no_main]

use hoverdoc::internals::{hover_python, outline};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes).into_owned();
    let offsets: Vec<_> = (1..=6)
        .map(|sixth| text.floor_char_boundary((text.len() * sixth / 6).saturating_sub(2)))
        .collect();
    hover_python(&text, &offsets);
    outline(text);
});
