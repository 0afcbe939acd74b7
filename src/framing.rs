//! LSP messages as bytes, to and from the editor and clangd. A bad one costs only itself.

use std::io::{self, BufRead, Read};

use serde::Serialize;
use serde_json::Value;

const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_LINE_BYTES: u64 = 1 << 20;

/// The next message, or why it cannot be read. None at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let length = match read_headers(input)? {
        Ok(length) => length,
        Err(reason) => return Some(Err(reason)),
    };
    let mut body = input.take(length);
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut body, &mut io::sink()).ok()?;
        return Some(Err(format!("a message of {length} bytes is too large")));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    body.read_to_end(&mut bytes).ok()?;
    if body.limit() > 0 {
        return None;
    }
    let parsed = serde_json::from_slice(&bytes).or_else(|_| {
        replace_invalid_bytes(&mut bytes);
        replace_lone_surrogates(&mut bytes);
        serde_json::from_slice(&bytes)
    });
    Some(parsed.map_err(|error| error.to_string()))
}

pub fn frame(message: &impl Serialize) -> Vec<u8> {
    let body = serde_json::to_vec(message).unwrap_or_default();
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    [header.as_bytes(), &body].concat()
}

/// The length of the body.
fn read_headers(input: &mut impl BufRead) -> Option<Result<u64, String>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        let mut limited = input.take(MAX_HEADER_LINE_BYTES);
        if limited.read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            match length {
                Some(length) => return Some(length),
                None => continue,
            }
        }
        // What is left of a broken message may stand before the name.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            let parsed = value.trim().parse();
            length = Some(parsed.map_err(|_| "Content-Length is not a number".to_owned()));
        }
    }
}

/// Editors pass on the stray bytes of a file. One character for each keeps the columns right.
fn replace_invalid_bytes(mut bytes: &mut [u8]) {
    while let Err(error) = std::str::from_utf8(bytes) {
        let Some([invalid, rest @ ..]) = bytes.get_mut(error.valid_up_to()..) else {
            return;
        };
        *invalid = b'?';
        bytes = rest;
    }
}

/// JavaScript strings may hold half of a surrogate pair, and Rust's may not.
fn replace_lone_surrogates(bytes: &mut [u8]) {
    let unit_at = |bytes: &[u8], at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = bytes.get(at..).and_then(|it| memchr::memchr(b'\\', it)) {
        at += skipped;
        match (unit_at(bytes, at), unit_at(bytes, at + 6)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => at += 6,
            (Some(0xd800..=0xdfff), _) => bytes[at..at + 6].copy_from_slice(b"\\ufffd"),
            _ => {}
        }
        at += 2;
    }
}
