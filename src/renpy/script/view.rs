//! Writes a script's Python view: a text of the same length and lines, which Python can read.
//!
//! It starts blank. Expressions and Python statements are copied to their places, with a `;`
//! between them. A header that takes parameters becomes a `def`.

use crate::python::syntax::Span;

pub struct View<'a> {
    source: &'a [u8],
    bytes: Vec<u8>,
}

impl<'a> View<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source: source.as_bytes(), bytes: source.bytes().map(blank).collect() }
    }

    /// Begins the line of a script statement. Unless it `stays_indented`, that ends every Python
    /// block above it.
    pub fn begin_line(&mut self, start: usize, stays_indented: bool) {
        let margin = self.bytes[..start].iter().rev();
        let indent = margin.take_while(|byte| b" \t".contains(byte)).count();
        let line = start - indent;
        let own = self.source[line..].iter().take_while(|byte| b" \t".contains(byte));
        let at = line + if stays_indented { own.count() } else { 0 };
        self.write(at, ";");
    }

    /// Copies a statement or an expression.
    pub fn copy(&mut self, span: Span) {
        let mut before = self.source[..span.start()].iter().rev();
        let previous = before.find(|byte| !b" \t".contains(byte));
        let is_first = previous.is_none_or(|byte| b"\r\n".contains(byte));
        if !is_first && self.bytes[span.start() - 1] == b' ' {
            self.write(span.start() - 1, ";");
        }
        self.copy_more(span);
    }

    /// Copies a further part of the statement last begun.
    pub fn copy_more(&mut self, span: Span) {
        self.bytes[span.range()].copy_from_slice(&self.source[span.range()]);
    }

    /// Puts code in the place of as many blanked bytes of one line.
    pub fn write(&mut self, at: usize, code: &str) {
        let place = self.bytes.get_mut(at..at + code.len());
        if let Some(place) = place.filter(|old| old.iter().all(|byte| b" \t;".contains(byte))) {
            place.copy_from_slice(code.as_bytes());
        }
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.bytes).unwrap_or_default()
    }
}

pub fn blank(byte: u8) -> u8 {
    match byte {
        b'\n' | b'\r' | b'\t' => byte,
        _ => b' ',
    }
}
