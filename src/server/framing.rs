//! Messages as bytes on standard input and output. A bad one costs only itself.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};

use parking_lot::Mutex;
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

/// Standard output without the line buffer, which would split every message in two writes.
pub struct Output(Mutex<File>);

impl Output {
    pub fn new() -> io::Result<Self> {
        #[cfg(unix)]
        let own = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
        #[cfg(windows)]
        let own = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
        Ok(Self(Mutex::new(own.into())))
    }

    pub fn send(&self, frame: &[u8]) {
        // A client that is gone closes the input too, and that ends the server.
        let _ = self.0.lock().write_all(frame);
    }

    /// Sends only if that cannot block. The input thread must never wait for a client that is
    /// itself waiting to write.
    pub fn try_send(&self, frame: &[u8]) -> bool {
        let file = self.0.try_lock().filter(|file| has_room(file, frame.len()));
        file.map(|mut file| file.write_all(frame)).is_some()
    }
}

#[cfg(unix)]
fn has_room(file: &File, bytes: usize) -> bool {
    let mut wanted = libc::pollfd {
        fd: std::os::fd::AsRawFd::as_raw_fd(file),
        events: libc::POLLOUT,
        revents: 0,
    };
    // SAFETY: `wanted` is one valid entry, and outlives the call.
    bytes <= libc::PIPE_BUF && unsafe { libc::poll(&mut wanted, 1, 0) } == 1
}

#[cfg(not(unix))]
fn has_room(_: &File, _: usize) -> bool {
    false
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
