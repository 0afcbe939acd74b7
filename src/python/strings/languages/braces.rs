//! The replacement fields of `str.format`.

use std::ops::Range;

use super::format_spec::{self, Subject};
use super::scanner::Scanner;
use crate::python::strings::literal::HOLE;
use crate::python::strings::reading::{Piece, Reading};
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("braces");

/// One replacement field, `{name!conversion:spec}`.
pub struct Field<'a> {
    pub range: Range<usize>,
    /// The index of its piece.
    pub piece: usize,
    pub name: &'a str,
    pub has_conversion: bool,
    pub spec: &'a str,
}

pub fn read(text: &str) -> Reading {
    read_fields(text).0
}

pub fn read_fields(text: &str) -> (Reading, Vec<Field<'_>>) {
    let mut reader = Reader {
        scan: Scanner::new(text),
        reading: Reading::new(&WORDS, "title"),
        unnumbered: 0,
        has_numbered: false,
    };
    reader.reading.is_prose = true;
    let mut fields = Vec::new();
    loop {
        reader.scan.take_while(|next| next != '{' && next != '}');
        let start = reader.scan.at;
        if reader.scan.skip("{{") || reader.scan.skip("}}") {
            let brace = Phrase::code(&text[start..=start]);
            reader.reading.add(start..start + 2, "doubled", &[brace]).is_minor = true;
        } else if reader.scan.skip("}") {
            reader.reading.reject(start..start + 1, "lone close", &[]);
        } else if reader.scan.skip("{") {
            fields.push(reader.field(start));
        } else {
            return (reader.reading, fields);
        }
    }
}

struct Reader<'a> {
    scan: Scanner<'a>,
    reading: Reading,
    /// How many fields so far took the next argument.
    unnumbered: usize,
    has_numbered: bool,
}

impl<'a> Reader<'a> {
    /// Reads a field from behind its brace.
    fn field(&mut self, start: usize) -> Field<'a> {
        let piece = self.reading.pieces.len();
        let name = self.name(start, 0);
        let conversion = self.scan.at;
        let has_conversion = self.scan.skip("!");
        if has_conversion {
            let letters = self.scan.take_while(|next| !":{}".contains(next));
            let (key, range) = (format!("!{letters}"), self.scan.range_from(conversion));
            match WORDS.has(&key) {
                true => self.reading.add(range, &key, &[]).depth = 1,
                false => self.reading.reject(range, "bad conversion", &[]).depth = 1,
            }
        }
        let spec = if self.scan.skip(":") { self.spec(has_conversion) } else { "" };
        if !self.scan.skip("}") {
            self.reading.fail(start..start + 1, "open field", &[]);
        }
        self.reading.pieces[piece].range.end = self.scan.at;
        if let Some(example) = self.reading.examples.last_mut().filter(|it| it.scope.start > start)
        {
            example.scope = self.scan.range_from(start);
        }
        Field { range: self.scan.range_from(start), piece, name, has_conversion, spec }
    }

    /// Reads which value a field takes, and adds the field's piece.
    fn name(&mut self, start: usize, depth: usize) -> &'a str {
        let argument = self.scan.take_while(|next| !"{}!:.[".contains(next));
        let is_number = !argument.is_empty() && argument.bytes().all(|it| it.is_ascii_digit());
        self.unnumbered += usize::from(argument.is_empty());
        self.has_numbered |= is_number;
        let (key, shown) = match argument {
            "" => ("next argument", Phrase::text(self.unnumbered - 1)),
            _ if is_number => ("positional", Phrase::text(argument)),
            _ => ("keyword", Phrase::code(argument)),
        };
        let mut meaning = WORDS.fill(key, &[shown]);
        let mut is_well_formed = true;
        while let Some(opener) = self.scan.take_one_of(".[") {
            let (key, step) = match opener {
                '.' => ("attribute", self.scan.take_while(|next| !"{}!:.[".contains(next))),
                _ => ("item", self.scan.take_while(|next| next != ']')),
            };
            is_well_formed &= !step.is_empty() && (opener == '.' || self.scan.skip("]"));
            meaning = meaning.then(", ", WORDS.fill(key, &[Phrase::code(step)]));
        }
        is_well_formed &= self.scan.take_while(|next| !"{}!:".contains(next)).is_empty();
        let range = self.scan.range_from(start);
        if !is_well_formed {
            self.reading.fail(range.clone(), "bad name", &[]);
        } else if self.has_numbered && self.unnumbered > 0 {
            self.reading.fail(range.clone(), "mixed numbering", &[]);
        }
        let piece = self.reading.add(range, key, &[Phrase::default()]);
        (piece.meaning, piece.depth) = (meaning, depth);
        self.scan.text_from(start + 1)
    }

    /// Reads a format spec, in which a field may stand for any part.
    fn spec(&mut self, is_converted: bool) -> &'a str {
        let start = self.scan.at;
        let mut masked = String::new();
        let mut inner_fields = Vec::new();
        loop {
            masked.push_str(self.scan.take_while(|next| next != '{' && next != '}'));
            let open = self.scan.at;
            if !self.scan.skip("{") {
                break;
            }
            self.name(open, 1);
            self.scan.take_while(|next| next != '}');
            self.scan.skip("}");
            let range = self.scan.range_from(open);
            let field = self.reading.pieces.pop().map(|piece| Piece { range, ..piece });
            inner_fields.extend(field.map(|field| (masked.len(), field)));
            masked.push(HOLE);
        }
        let subject = if is_converted { Subject::Text } else { Subject::Unknown };
        let Some(mut inner) = format_spec::read(&masked, subject) else { return "" };
        if !inner_fields.is_empty() {
            let unmasked = |offset: usize| {
                let before = inner_fields.iter().filter(|(hole, _)| *hole < offset);
                before.fold(offset, |at, (_, field)| {
                    (at + field.range.len()).saturating_sub(HOLE.len_utf8())
                })
            };
            for piece in &mut inner.pieces {
                piece.range = unmasked(piece.range.start)..unmasked(piece.range.end);
                let given = inner_fields
                    .iter()
                    .find(|(_, field)| piece.range.contains(&(field.range.start - start)));
                if let Some((_, field)) = given {
                    let source = WORDS.fill("taken from", std::slice::from_ref(&field.meaning));
                    piece.meaning = std::mem::take(&mut piece.meaning).then(", ", source);
                }
            }
            (inner.fault, inner.examples) = (None, Vec::new());
        }
        self.reading.embed(inner, start, 1);
        self.scan.text_from(start)
    }
}
