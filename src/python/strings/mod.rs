//! What is inside the quotes: small languages such as regular expressions, and names.
//!
//! A string is recognised by where it goes, never by how it looks. `surroundings` follows it
//! outward, `uses` tells what each parameter takes, and `languages` or `names` reads it.

mod calls;
mod card;
mod fstrings;
pub mod inspection;
mod languages;
mod literal;
mod models;
mod names;
mod patterns;
mod reading;
mod recognition;
mod surroundings;
#[cfg(test)]
mod tests;
mod typed_dicts;
mod uses;
mod words;

use std::ops::Range;

use super::describe::{Describer, python_package};
use super::infer::File;
use super::semantics::Symbol;
use super::syntax::{Cursor, Quoted, TokenKind};
use crate::card::Card;
use literal::Literal;
use reading::{Page, Reading};

/// What a place in a string means.
pub enum Meaning<'a> {
    Explained(Box<Card>),
    Symbol(Box<Symbol<'a>>),
}

/// A meaning, with the source that it is about.
type Finding<'a> = (Range<usize>, Meaning<'a>);

/// The place in a file that is asked about.
#[derive(Clone, Copy)]
struct Question<'r, 'a> {
    describer: Describer<'r, 'a>,
    file: File<'a>,
    offset: usize,
}

/// None outside a string's content, and in a string whose use is not known.
pub fn meaning_at<'a>(
    describer: Describer<'_, 'a>,
    file: File<'a>,
    cursor: &Cursor<'a>,
) -> Option<Finding<'a>> {
    let token = cursor.token().filter(|token| token.kind == TokenKind::String)?;
    let string = Quoted::of(file.tree.text(), token.span);
    let question = Question { describer, file, offset: cursor.offset() };
    string.content.contains(question.offset).then_some(())?;
    let find = || match fstrings::field_at(file.tree.text(), &string, question.offset) {
        Some(field) => fstrings::explain(question, &string, &field),
        None => recognition::recognise(question, cursor),
    };
    describer.semantics.trace().step("string", find, |found| match found {
        Some((range, _)) => file.tree.text()[range.clone()].to_owned(),
        None => "no known use".to_owned(),
    })
}

impl<'a> Question<'_, 'a> {
    /// The card for the cursor's place in a literal that has been read.
    fn explain(self, literal: &Literal, reading: &Reading) -> Option<Finding<'a>> {
        let offset = literal.offset_at(self.offset)?;
        let mut card = card::card(reading, &literal.value, offset)?;
        self.link(reading.page, &mut card);
        let stretch = reading.stretch_at(offset, literal.value.len());
        Some((literal.source_around(stretch, self.offset), Meaning::Explained(Box::new(card))))
    }

    fn link(self, page: Page, card: &mut Card) {
        let Describer { semantics, sites, .. } = self.describer;
        let (version, settings) = (semantics.environment().version(), semantics.settings());
        if let Some(library) = page.library {
            return self.describer.link_to_page(library, page.path, card);
        }
        card.url = Some(sites.python_page(version, page.path, settings));
        card.package = Some(python_package(version));
    }
}
