//! All that is written in parentheses, and references to groups.

use super::sample::Term;
use super::{Flags, Parser, WORDS};
use crate::python::strings::languages::MAX_NESTING;
use crate::python::strings::literal::HOLE;
use crate::python::strings::reading::{Group, Piece};
use crate::python::strings::words::{Phrase, shortened};

/// A longer group is shown by its parentheses alone.
const MAX_SHOWN: usize = 28;

/// What the start of a group says about it.
enum Opening<'a> {
    Capturing(Option<&'a str>),
    Plain,
    Atomic,
    /// The text after `(?`.
    Lookaround(&'static str),
    Condition(Phrase),
    Flags {
        on: Flags,
        off: Flags,
    },
    Unknown,
}

pub fn is_identifier(name: &str) -> bool {
    let is_part = |own: char| own.is_alphanumeric() || own == '_' || own == HOLE;
    name.starts_with(|first: char| !first.is_numeric()) && name.chars().all(is_part)
}

impl<'a> Parser<'a> {
    /// Reads from behind an opening parenthesis. None for a comment and for the pattern's flags.
    pub(super) fn group(&mut self, start: usize, opens_pattern: bool) -> Option<Term> {
        let lookaround = |scan: &mut super::Scanner<'_>| {
            ["=", "!", "<=", "<!"].into_iter().find(|sign| scan.skip(sign))
        };
        let opening = if !self.scan.skip("?") {
            Opening::Capturing(None)
        } else if self.scan.skip("P<") {
            Opening::Capturing(Some(self.new_name(start)))
        } else if self.scan.skip("P=") {
            let name = self.name(start, ')');
            return Some(self.backreference(start, self.number_of(name), Phrase::code(name)));
        } else if self.scan.skip("#") {
            self.skip_until(')');
            if !self.scan.skip(")") {
                self.reading.fail(start..start + 3, "open group", &[]);
            }
            self.add(start, "comment", &[]);
            return None;
        } else if self.scan.skip(":") {
            Opening::Plain
        } else if self.options.python >= (3, 11) && self.scan.skip(">") {
            Opening::Atomic
        } else if let Some(sign) = lookaround(&mut self.scan) {
            Opening::Lookaround(sign)
        } else if self.scan.skip("(") {
            self.condition(start)
        } else if self.scan.peek().is_some_and(|next| "aiLmsux-".contains(next)) {
            self.flags(start, opens_pattern)?
        } else {
            let is_named = self.scan.take_if(|next| next != ')') == Some('<');
            self.fail(start, if is_named { "name without P" } else { "unknown extension" }, &[]);
            Opening::Unknown
        };
        Some(self.body(start, &opening))
    }

    fn body(&mut self, start: usize, opening: &Opening<'a>) -> Term {
        if MAX_NESTING.is_exceeded_by(self.depth + 1) {
            (self.is_too_deep, self.scan.at) = (true, self.scan.text.len());
        }
        let (index, inside) = (self.reading.pieces.len(), self.scan.at);
        self.reading.pieces.push(Piece::default());
        let number = self.reading.groups.len() + 1;
        let (outer_flags, outer_lookbehind) = (self.options.flags, self.groups_before_lookbehind);
        match opening {
            Opening::Capturing(name) => {
                let name = name.map(str::to_owned);
                self.reading.groups.push(Group { name, text: String::new() });
                self.closed_groups.push(None);
            }
            Opening::Lookaround("<=" | "<!") => {
                self.groups_before_lookbehind.get_or_insert(number - 1);
            }
            Opening::Flags { on, off } => {
                let replaced = Flags::of(if on.has('u') { "a" } else { "" });
                self.options.flags = outer_flags.with(*on).without(off.with(replaced));
            }
            _ => {}
        }
        self.depth += 1;
        let mut branches = self.branches(false);
        self.depth -= 1;
        self.groups_before_lookbehind = outer_lookbehind;
        if matches!(opening, Opening::Flags { .. }) {
            self.options.flags = outer_flags;
        }

        let content = self.scan.text_from(inside);
        let closer = if self.scan.skip(")") { ")" } else { "" };
        if closer.is_empty() {
            self.reading.fail(start..inside, "open group", &[]);
        }
        if matches!(opening, Opening::Condition(_)) {
            match branches.len() {
                1 => branches.push(Term::unknown(0, 0)),
                2 => {}
                _ => self.fail(start, "third branch", &[]),
            }
        }
        let term = Term::either(branches);
        let is_short = content.chars().nth(MAX_SHOWN).is_none() && !content.contains('\n');
        let label = (!is_short).then(|| format!("{}…{closer}", &self.scan.text[start..inside]));
        let shown = if is_short { Phrase::code(content) } else { WORDS.say("content") };
        let (mut key, arguments) = describe(opening, number, shown);
        if matches!(opening, Opening::Capturing(_)) && self.follows_hole(start) {
            key.push_str(" after hole");
        }
        let text = label.clone().unwrap_or_else(|| self.scan.text_from(start).to_owned());
        self.add(start, &key, &arguments).label = label;
        self.reading.pieces.swap_remove(index);

        match opening {
            Opening::Capturing(_) => {
                self.reading.groups[number - 1].text = text;
                self.closed_groups[number - 1] = Some(term.without_sample());
                term
            }
            Opening::Lookaround(sign) => {
                if sign.starts_with('<') && !term.has_fixed_length() {
                    self.fail(start, "uneven lookbehind", &[]);
                }
                Term::unknown(0, 0)
            }
            Opening::Plain | Opening::Flags { .. } => term,
            Opening::Atomic | Opening::Condition(_) | Opening::Unknown => term.without_sample(),
        }
    }

    /// Adds a piece that matches the text of an earlier group again.
    pub(super) fn backreference(
        &mut self,
        start: usize,
        number: Option<usize>,
        name: Phrase,
    ) -> Term {
        let name = [name];
        let group = number.and_then(|number| self.closed_groups.get(number.checked_sub(1)?));
        let Some(group) = group.cloned() else {
            let key = if self.follows_hole(start) { "backreference" } else { "unknown group" };
            self.reject(start, key, &name);
            return Term::unknown(0, 0);
        };
        self.check_reference(start, number, true);
        self.add(start, "backreference", &name);
        group.unwrap_or(Term::unknown(0, 0))
    }

    fn check_reference(&mut self, start: usize, number: Option<usize>, must_be_closed: bool) {
        let Some(index) = number.and_then(|number| number.checked_sub(1)) else { return };
        if must_be_closed && !matches!(self.closed_groups.get(index), Some(Some(_))) {
            self.fail(start, "unfinished group", &[]);
        } else if self.groups_before_lookbehind.is_some_and(|count| index >= count) {
            self.fail(start, "same lookbehind", &[]);
        }
    }

    fn condition(&mut self, start: usize) -> Opening<'a> {
        let mut scan = self.scan;
        let digits = scan.take_while(|next| next.is_ascii_digit());
        let (number, name) = if !digits.is_empty() && scan.skip(")") {
            self.scan = scan;
            let number = digits.parse().ok().filter(|&number| number > 0);
            self.conditions.extend(number.map(|number| (number, scan.range_from(start))));
            (number, Phrase::text(shortened(digits, MAX_SHOWN)))
        } else {
            let name = self.name(start, ')');
            (self.number_of(name), Phrase::code(name))
        };
        if number.is_none() {
            self.fail(start, "unknown group", std::slice::from_ref(&name));
        }
        self.check_reference(start, number, self.groups_before_lookbehind.is_some());
        Opening::Condition(name)
    }

    /// Reads inline flags. None if they are the whole pattern's, and so open no group.
    fn flags(&mut self, start: usize, opens_pattern: bool) -> Option<Opening<'a>> {
        let is_flag = |next: char| Flags::LETTERS.contains(next);
        let on = Flags::of(self.scan.take_while(is_flag));
        let off = self.scan.skip("-").then(|| Flags::of(self.scan.take_while(is_flag)));
        let is_global = off.is_none() && self.scan.skip(")");
        let is_complete = is_global || self.scan.skip(":") && off != Some(Flags::default());
        let off = off.unwrap_or_default();
        let all = if is_global { on.with(self.options.flags) } else { on };
        let encodings = |flags: Flags| flags.letters().filter(|own| "aLu".contains(*own)).count();
        if !is_complete {
            self.fail(start, "bad flags", &[]);
        } else if on.has(if self.options.is_bytes { 'u' } else { 'L' }) {
            self.fail(start, "flag of other type", &[]);
        } else if encodings(all) > 1 || encodings(off) > 0 || on.without(off) != on {
            self.fail(start, "clashing flags", &[]);
        } else if is_global && !opens_pattern && self.options.python >= (3, 11) {
            self.fail(start, "late flags", &[]);
        }
        if !is_global {
            return Some(Opening::Flags { on, off });
        }
        self.options.flags = all;
        let notes = on.letters().map(|letter| WORDS.note(&format!("flag {letter}")));
        self.add(start, "flags", &[on.described()]).note =
            notes.fold(Phrase::default(), |all, note| all.then(" ", note));
        None
    }

    fn new_name(&mut self, start: usize) -> &'a str {
        let name = self.name(start, '>');
        if self.number_of(name).is_some() {
            self.fail(start, "name taken", &[Phrase::code(name)]);
        }
        name
    }

    /// Reads a group's name and the character that ends it.
    fn name(&mut self, start: usize, end: char) -> &'a str {
        let name = self.scan.take_while(|next| next != end && !"()[\\".contains(next));
        if self.scan.take_if(|next| next == end).is_none() {
            self.fail(start, "open name", &[Phrase::code(&end.to_string())]);
        } else if !is_identifier(name) || self.options.is_bytes && !name.is_ascii() {
            self.fail(start, "bad name", &[]);
        }
        name
    }

    fn number_of(&self, name: &str) -> Option<usize> {
        let mut groups = self.reading.groups.iter();
        Some(groups.position(|group| group.name.as_deref() == Some(name))? + 1)
    }
}

/// The row that explains a group, and its arguments.
fn describe(opening: &Opening<'_>, number: usize, content: Phrase) -> (String, Vec<Phrase>) {
    let (key, arguments) = match opening {
        Opening::Lookaround(sign) => return (format!("(?{sign}"), vec![content]),
        Opening::Capturing(None) => ("(", vec![Phrase::text(number)]),
        Opening::Capturing(Some(name)) => ("(?P<", vec![Phrase::text(number), Phrase::code(name)]),
        Opening::Plain => ("(?:", Vec::new()),
        Opening::Atomic => ("(?>", Vec::new()),
        Opening::Condition(name) => ("(?(", vec![name.clone()]),
        Opening::Flags { on, off } => {
            let off = off.letters().map(|own| WORDS.say(&format!("flag {own}")));
            let off = off.map(|flag| WORDS.fill("flag off", &[flag])).collect();
            ("local flags", vec![on.described().then(", ", Phrase::list(off, " and "))])
        }
        Opening::Unknown => ("unknown opening", Vec::new()),
    };
    (key.to_owned(), arguments)
}
