//! The types of variables and of simple chains, as far as declarations spell them out.

use std::ops::Range;

use super::outline::{Meaning, Owner, type_at};
use super::tokens::Class;
use super::{Entity, Place, Reader, Search, library, qualified};
use crate::cpp::docset::Sort;
use crate::cpp::library::LIBRARY;

pub(super) enum Type<'a> {
    /// A namespace too.
    Library {
        name: String,
        arguments: Option<Place<'a>>,
    },
    Own(&'a str),
    Pointer(Box<Type<'a>>),
    Integer,
    Floating,
}

/// More stars than this are not told apart.
const MAX_POINTERS: usize = 8;

impl Reader<'_> {
    /// The type of the expression that is all of these tokens: `std::tuple`, `int` or `float`.
    pub fn type_name(&self, tokens: Range<usize>) -> Option<String> {
        match self.whole_expression(self.start(tokens.start), tokens.end)? {
            Type::Library { name, .. } => Some(name),
            Type::Integer => Some("int".to_owned()),
            Type::Floating => Some("float".to_owned()),
            Type::Own(_) | Type::Pointer(_) => None,
        }
    }

    /// The type whose member this is, after `.` or `->`.
    pub(super) fn receiver<'b>(&'b self, member: Place<'b>) -> Option<Type<'b>> {
        let object = self.expression(member.to(member.at.checked_sub(2)?))?;
        match member.file.tokens.before(member.at) {
            "->" => self.yielded(object, "->"),
            _ => Some(object),
        }
    }

    pub(super) fn member<'b>(&'b self, of: &Type<'b>, member: Place<'b>) -> Option<Entity<'b>> {
        match of {
            Type::Library { name, arguments } => {
                let name = qualified(name, member.text());
                Some(match arguments {
                    None => library(&name, member),
                    &arguments => Entity::Library { name, arguments },
                })
            }
            Type::Own(class) => match self.own_member(class, member) {
                Search::Found(found) => Some(found),
                Search::Absent | Search::Unknown => None,
            },
            _ => None,
        }
    }

    pub(super) fn inherited<'b>(&'b self, base: &Type<'b>, member: Place<'b>) -> Search<'b> {
        if let Type::Own(class) = base {
            return self.own_member(class, member);
        }
        match self.member(base, member) {
            Some(Entity::Library { name, .. })
                if self.index.entries(self.dialect, &name).is_empty() =>
            {
                Search::Absent
            }
            found => found.map_or(Search::Unknown, Search::Found),
        }
    }

    /// The type that this name or keyword stands for.
    pub(super) fn named_type<'b>(&'b self, place: Place<'b>) -> Option<Type<'b>> {
        match (place.file.tokens.class(place.at), place.text()) {
            (Class::Name, _) => self.as_type(self.entity(place)?),
            (_, "float" | "double") => Some(Type::Floating),
            (_, "char" | "short" | "int" | "long" | "unsigned") => Some(Type::Integer),
            _ => None,
        }
    }

    pub(super) fn as_type<'b>(&'b self, entity: Entity<'b>) -> Option<Type<'b>> {
        match entity {
            Entity::Library { name, arguments } => Some(Type::Library { name, arguments }),
            Entity::Own(file, declaration) => match declaration.meaning {
                Meaning::Class { .. } => Some(Type::Own(file.tokens.text(declaration.at))),
                Meaning::Alias { of, pointers } => self.pointed(Place { file, at: of }, pointers),
                Meaning::Value { .. } | Meaning::Other => None,
            },
        }
    }

    fn pointed<'b>(&'b self, name: Place<'b>, pointers: usize) -> Option<Type<'b>> {
        let point = |inner, _| Type::Pointer(Box::new(inner));
        Some((0..pointers.min(MAX_POINTERS)).fold(self.named_type(name)?, point))
    }

    /// The type of the tokens from `start` to before `end`, if they are one operand.
    fn whole_expression<'b>(&'b self, start: Place<'b>, end: usize) -> Option<Type<'b>> {
        let tokens = &start.file.tokens;
        let first = start.at + usize::from(start.text() == "-");
        let mut steps = std::iter::successors(Some(first), |&at| Some(tokens.after(at)));
        let is_part = |&at: &usize| {
            tokens.class(at) != Class::Other && tokens.text(at) != "new"
                || tokens.partner(at).is_some() && (at > first || tokens.after(at) == end)
                || matches!(tokens.text(at), "." | "->" | "::")
        };
        let stop = steps.find(|at| *at >= end || !is_part(at))?;
        (stop == end).then(|| self.expression(start.to(end - 1)))?
    }

    /// The type of the operand that ends at this token.
    fn expression<'b>(&'b self, end: Place<'b>) -> Option<Type<'b>> {
        self.spend()?;
        let tokens = &end.file.tokens;
        let before_bracket = || tokens.partner(end.at)?.checked_sub(1);
        match (tokens.class(end.at), end.text()) {
            (Class::Name, _) => self.value(self.entity(end)?),
            (Class::Number, number) if number.contains('.') => Some(Type::Floating),
            (Class::Number, number) => number.parse::<u64>().ok().map(|_| Type::Integer),
            (_, "this") => Some(Type::Pointer(Type::Own(end.enclosing_classes().next()?).into())),
            (_, "]") => self.yielded(self.expression(end.to(before_bracket()?))?, "[]"),
            (_, ")" | "}") => self.call(end.to(tokens.name_ending(before_bracket()?)?)),
            _ => None,
        }
    }

    fn value<'b>(&'b self, entity: Entity<'b>) -> Option<Type<'b>> {
        match entity {
            Entity::Library { name, arguments } => match LIBRARY.classes.get(&name).cloned() {
                Some(name) => Some(Type::Library { name, arguments }),
                None if self.is_class(&name) => Some(Type::Library { name, arguments }),
                None => self.yielded_by_member(&name, arguments),
            },
            Entity::Own(file, declaration) => {
                let Meaning::Value { of, pointers } = declaration.meaning else {
                    return None;
                };
                let name = Place { file, at: declaration.at };
                match name.to(of).text() {
                    "auto" => self.initializer(name),
                    _ => self.pointed(name.to(of), pointers),
                }
            }
        }
    }

    fn call<'b>(&'b self, callee: Place<'b>) -> Option<Type<'b>> {
        match self.entity(callee)? {
            library @ Entity::Library { .. } => self.value(library),
            own @ Entity::Own(file, declaration) => match declaration.meaning {
                Meaning::Value { .. } => {
                    let is_function = file.tokens.text(declaration.at + 1) == "("
                        && declaration.owner != Owner::Block;
                    self.value(own).filter(|_| is_function)
                }
                _ => self.as_type(own),
            },
        }
    }

    /// The type of an `auto` variable.
    fn initializer<'b>(&'b self, name: Place<'b>) -> Option<Type<'b>> {
        let (tokens, start) = (&name.file.tokens, name.at + 2);
        let mut steps = std::iter::successors(Some(start), |&at| Some(tokens.after(at)));
        let end = steps.find(|&at| matches!(tokens.text(at), ";" | "," | ")" | ""))?;
        let value = || self.whole_expression(name.to(start), end);
        match tokens.text(name.at + 1) {
            "=" => value(),
            ":" => self.yielded(value()?, "for"),
            _ => None,
        }
    }

    fn yielded<'b>(&'b self, of: Type<'b>, operation: &str) -> Option<Type<'b>> {
        match of {
            Type::Pointer(inner) => Some(*inner),
            Type::Library { name, arguments } => {
                self.yielded_by_member(&qualified(&name, operation), arguments)
            }
            _ => None,
        }
    }

    fn yielded_by_member<'b>(
        &'b self,
        name: &str,
        arguments: Option<Place<'b>>,
    ) -> Option<Type<'b>> {
        let (class, member) = name.rsplit_once("::")?;
        let (number, open) = (LIBRARY.yielded_argument(class, member)?, arguments?);
        let tokens = &open.file.tokens;
        let (last, pointers) = type_at(tokens, tokens.items(open.at).get(number)?.start)?;
        self.pointed(open.to(last), pointers)
    }

    fn is_class(&self, name: &str) -> bool {
        let entries = self.index.entries(self.dialect, name);
        entries.iter().any(|entry| entry.sort == Sort::Class)
    }
}
