//! What follows a backslash.

use super::sample::{Anchor, Term};
use super::{Parser, WORDS};
use crate::python::strings::literal::{HOLE, control_character, named_character};
use crate::python::strings::words::Phrase;

/// What an escape means both inside and outside a set.
#[derive(Clone, Copy, PartialEq)]
pub enum Member {
    /// A code point, which may be a surrogate.
    Code(u32),
    /// The letter of `\d`, `\s`, `\w` or their opposites.
    Class(char),
}

impl Member {
    /// Whether it matches an ASCII character.
    pub fn contains(self, character: char) -> bool {
        let Self::Class(letter) = self else { return self == Self::Code(character.into()) };
        let is_in_class = match letter.to_ascii_lowercase() {
            'd' => character.is_ascii_digit(),
            's' => character.is_whitespace(),
            _ => character.is_ascii_alphanumeric() || character == '_',
        };
        is_in_class == letter.is_ascii_lowercase()
    }
}

/// "a newline", `U+00A0` or `x`. With `in_full`, the last reads "the character `x`".
pub fn character_name(code: u32, in_full: bool) -> Phrase {
    let key = format!("character {code}");
    let shown = match char::from_u32(code) {
        _ if WORDS.has(&key) => return WORDS.say(&key),
        Some(own) if own.is_ascii_graphic() || own.is_alphanumeric() || own == HOLE => {
            own.to_string()
        }
        _ => format!("U+{code:04X}"),
    };
    let shown = Phrase::code(&shown);
    if in_full { WORDS.fill("character", &[shown]) } else { shown }
}

impl Parser<'_> {
    /// Reads an escape outside a set, from behind its backslash.
    pub(super) fn escape(&mut self, start: usize) -> Term {
        let anchor = match self.scan.peek() {
            Some('A') => Some(Anchor::Start),
            Some('Z') => Some(Anchor::End),
            Some('z') if self.options.python >= (3, 14) => Some(Anchor::End),
            Some('b') => Some(Anchor::Boundary),
            Some('B') => Some(Anchor::NoBoundary),
            _ => None,
        };
        if let Some(anchor) = anchor {
            self.scan.take();
            self.add(start, self.scan.text_from(start), &[]);
            return Term::anchor(anchor);
        }
        let is_octal = self.scan.peek() == Some('0')
            || matches!(self.scan.rest().as_bytes(), [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..]);
        if !is_octal && let Ok(number) = self.scan.take_up_to(2, |it| it.is_ascii_digit()).parse() {
            return self.backreference(start, Some(number), Phrase::text(number));
        }
        match self.member_escape() {
            Ok(class @ Member::Class(_)) => {
                let key = self.scan.text_from(start);
                let is_ascii = self.options.is_bytes || self.options.flags.has('a');
                let piece = self.add(start, key, &[]);
                if is_ascii {
                    piece.note = WORDS.note(&format!("{key} ascii"));
                }
                Term::one_of(|own| class.contains(own), None)
            }
            Ok(Member::Code(code)) => match char::from_u32(code) {
                Some(character) => self.character(start, character),
                None => {
                    self.add(start, "plain", &[character_name(code, true)]);
                    Term::unknown(1, 1)
                }
            },
            Err(fault) => {
                self.reject(start, fault, &[]);
                Term::unknown(1, 1)
            }
        }
    }

    /// Reads an escape for a character or a class, from behind its backslash, or names its fault.
    pub(super) fn member_escape(&mut self) -> Result<Member, &'static str> {
        let start = self.scan.at;
        let letter = self.scan.take().ok_or("last backslash")?;
        let is_text = !self.options.is_bytes;
        let mut hexadecimal = |count: usize| {
            let digits = self.scan.take_up_to(count, |next| next.is_ascii_hexdigit());
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == count);
            code.filter(|&code| code <= char::MAX.into()).ok_or("bad code")
        };
        let code = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(Member::Class(letter)),
            'x' => hexadecimal(2)?,
            'u' if is_text => hexadecimal(4)?,
            'U' if is_text => hexadecimal(8)?,
            'N' if is_text => {
                self.scan.skip("{").then_some(()).ok_or("bad character name")?;
                let named = named_character(self.scan.take_while(|next| next != '}'));
                let is_closed = self.scan.skip("}");
                named.filter(|_| is_closed).ok_or("bad character name")?.into()
            }
            '0'..='7' => {
                self.scan.take_up_to(2, |next| next.is_digit(8));
                let code = u8::from_str_radix(self.scan.text_from(start), 8);
                code.map_err(|_| "bad octal")?.into()
            }
            'p' | 'P' => return Err("unicode property"),
            _ if letter.is_ascii_alphanumeric() => {
                control_character(letter).ok_or("bad escape")?.into()
            }
            _ => letter.into(),
        };
        Ok(Member::Code(code))
    }
}
