//! Sets of characters, such as `[^a-z_]`.

use super::escapes::{Member, character_name};
use super::sample::Term;
use super::{Parser, WORDS};
use crate::python::strings::literal::HOLE;
use crate::python::strings::words::Phrase;

/// How many of a set's items are spelt out.
const MAX_NAMED: usize = 12;

#[derive(Clone, Copy)]
enum Item {
    One(Member),
    Range(u32, u32),
}

impl Item {
    fn contains(self, character: char) -> bool {
        match self {
            Self::One(member) => member.contains(character),
            Self::Range(first, last) => (first..=last).contains(&character.into()),
        }
    }

    fn first(self) -> Option<char> {
        match self {
            Self::One(Member::Code(code)) | Self::Range(code, _) => char::from_u32(code),
            Self::One(Member::Class(_)) => None,
        }
    }

    fn name(self) -> Phrase {
        match self {
            Self::One(Member::Code(code)) => character_name(code, false),
            Self::One(Member::Class(letter)) => WORDS.say(&format!("\\{letter} in set")),
            Self::Range(first, last) => {
                WORDS.fill("range", &[first, last].map(|code| character_name(code, false)))
            }
        }
    }
}

impl Parser<'_> {
    /// Reads a set, from behind its bracket.
    pub(super) fn set(&mut self, start: usize) -> Term {
        let is_negated = self.scan.skip("^");
        let (mut items, first) = (Vec::new(), self.scan.at);
        // A bracket that comes first is a member.
        while self.scan.at == first || !self.scan.skip("]") {
            if self.scan.peek().is_none() {
                self.reading.fail(start..start + 1, "open set", &[]);
                break;
            }
            items.extend(self.set_item());
        }

        let mut names: Vec<_> = items.iter().take(MAX_NAMED).map(|item| item.name()).collect();
        if items.len() > MAX_NAMED {
            names.push(WORDS.fill("more", &[Phrase::text(items.len() - MAX_NAMED)]));
        }
        match is_negated {
            _ if items.is_empty() => self.add(start, "empty set", &[]),
            true => self.add(start, "negated set", &[Phrase::list(names, " and ")]),
            false if let [Item::One(Member::Code(code))] = items[..] => {
                self.add(start, "plain", &[character_name(code, true)])
            }
            false => self.add(start, "set", &[Phrase::list(names, " or ")]),
        };

        let has = |character: char| items.iter().any(|item| item.contains(character));
        match is_negated {
            // Case may be ignored, so both forms of a letter must be outside.
            true => Term::one_of(
                |own| !has(own.to_ascii_lowercase()) && !has(own.to_ascii_uppercase()),
                None,
            ),
            false => Term::one_of(has, items.iter().find_map(|item| item.first())),
        }
    }

    fn set_item(&mut self) -> Option<Item> {
        let start = self.scan.at;
        let first = self.set_member()?;
        let rest = self.scan.rest();
        let is_range = rest.starts_with('-') && !rest.starts_with("-]") && rest != "-";
        if !is_range || first == Member::Code(HOLE.into()) {
            return Some(Item::One(first));
        }
        self.scan.take();
        match (first, self.set_member()?) {
            (Member::Code(first), Member::Code(last)) => {
                if last < first {
                    self.fail(start, "backward range", &[]);
                }
                Some(Item::Range(first, last))
            }
            _ => {
                self.fail(start, "class in range", &[]);
                Some(Item::One(first))
            }
        }
    }

    fn set_member(&mut self) -> Option<Member> {
        let start = self.scan.at;
        match self.scan.take()? {
            '\\' => self.member_escape().map_err(|fault| self.fail(start, fault, &[])).ok(),
            plain => Some(Member::Code(plain.into())),
        }
    }
}
