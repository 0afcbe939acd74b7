//! A plain comment at a public attribute of a library's class, which is mostly an option.
//!
//! Such comments are meant for the maintainers, so every other source comes first.

use super::TextSource;
use crate::card::Card;
use crate::python::describe::{Describer, assignments};
use crate::python::semantics::Symbol;

pub struct LibraryComments;

impl TextSource for LibraryComments {
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        if !card.docs.body.is_empty() || symbol.definition.name().starts_with('_') {
            return;
        }
        let overridden = describer.overridden(symbol).filter_map(|base| base.definition.site());
        let mut sites = assignments(symbol).chain(overridden).filter(|site| site.owner().is_some());
        if let Some(comment) = sites.find_map(|site| describer.comment_text(site)) {
            describer.add_paragraphs(comment.value, card);
        }
    }
}
