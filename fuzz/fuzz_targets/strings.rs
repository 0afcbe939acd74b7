//! Any text is the content of a literal, which every small language reads.
#![no_main]

use hoverdoc::internals::hover_string;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, content)) = bytes.split_first() else { return };
    let prefix = ["r", "", "b", "f", "rf"][usize::from(*choice) % 5];
    let source = format!("{prefix}'''{}'''", String::from_utf8_lossy(content));
    hover_string(&source, &[prefix.len() + 3, source.len() / 2, source.len() - 4]);
});
