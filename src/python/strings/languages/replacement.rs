//! The replacement template of `re.sub` and `Match.expand`.

use super::regex::{character_name, is_identifier};
use super::scanner::Scanner;
use crate::python::strings::literal::control_character;
use crate::python::strings::reading::{Group, Reading};
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("replacement");

/// `groups` are the pattern's, if it is known.
pub fn read(text: &str, groups: Option<&[Group]>) -> Reading {
    let mut reading = Reading::new(&WORDS, "title");
    reading.is_prose = true;
    let mut scan = Scanner::new(text);
    while let Some(next) = scan.take() {
        let start = scan.at - next.len_utf8();
        match next {
            '\\' => escape(&mut scan, start, groups, &mut reading),
            // Two common slips: another language's syntax, and a string without the `r` prefix.
            '$' if scan.take_if(|next| next.is_ascii_digit()).is_some() => {
                reading.add(scan.range_from(start), "dollar", &[]);
            }
            '\x01'..='\x06' => {
                reading.add(scan.range_from(start), "written octal", &[]);
            }
            _ => {}
        }
    }
    reading
}

fn escape(scan: &mut Scanner<'_>, start: usize, groups: Option<&[Group]>, reading: &mut Reading) {
    let is_octal = scan.peek() == Some('0')
        || matches!(scan.rest().as_bytes(), [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..]);
    let code = if is_octal {
        let digits = scan.take_up_to(3, |next| next.is_digit(8));
        u8::from_str_radix(digits, 8).map(char::from).map_err(|_| "bad octal")
    } else if scan.peek().is_some_and(|next| next.is_ascii_digit()) {
        let number = scan.take_up_to(2, |next| next.is_ascii_digit());
        return reference(scan, start, number, groups, reading);
    } else if scan.skip("g<") {
        let name = scan.take_while(|next| next != '>');
        let is_number = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit());
        if scan.skip(">") && (is_number || is_identifier(name)) {
            return reference(scan, start, name, groups, reading);
        }
        Err("bad reference")
    } else {
        match scan.take() {
            None => Err("last backslash"),
            Some('\\') => Ok('\\'),
            Some('g') => Err("bad reference"),
            Some(letter) if letter.is_ascii_alphabetic() => {
                control_character(letter).ok_or("bad escape")
            }
            Some(_) => {
                reading.add(scan.range_from(start), "kept", &[]);
                return;
            }
        }
    };
    match code {
        Ok(own) => {
            reading.add(scan.range_from(start), "plain", &[character_name(own.into(), true)])
        }
        Err(fault) => reading.reject(scan.range_from(start), fault, &[]),
    };
}

fn reference(
    scan: &Scanner<'_>,
    start: usize,
    name: &str,
    groups: Option<&[Group]>,
    reading: &mut Reading,
) {
    let range = scan.range_from(start);
    let number = name.parse::<usize>().ok();
    let shown = number.map_or_else(|| Phrase::code(name), Phrase::text);
    let group = groups.map(|groups| match number {
        Some(number) => groups.get(number.saturating_sub(1)),
        None => groups.iter().find(|group| group.name.as_deref() == Some(name)),
    });
    match group {
        _ if number == Some(0) => reading.add(range, "whole match", &[]),
        Some(Some(group)) => reading.add(range, "known group", &[shown, Phrase::code(&group.text)]),
        Some(None) => reading.reject(range, "unknown group", &[shown]),
        None => reading.add(range, "group", &[shown]),
    };
}
