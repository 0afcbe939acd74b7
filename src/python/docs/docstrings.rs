//! The docstring in the source or in a stub, or the one that the helper sees at run time.
//!
//! This source comes first, since it also makes the heading. `infer/docstrings.rs` finds the text.

use super::TextSource;
use crate::card::Card;
use crate::python::describe::{Describer, incomplete};
use crate::python::semantics::Symbol;

pub struct Docstrings;

impl TextSource for Docstrings {
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let outcome = |card: &Card| format!("{:?}", card.provenance).to_lowercase();
        let trace = describer.semantics.trace();
        *card = trace.step("text", || describer.cached_card(symbol, card_from_code), outcome);
    }
}

fn card_from_code<'a>(describer: &Describer<'_, 'a>, symbol: &Symbol<'a>) -> Card {
    describer.semantics.take_unanswered();
    let mut card = describer.written_card(symbol);
    let unanswered = describer.semantics.take_unanswered();
    describer.add_forwarded_parameters(symbol.definition, &mut card);
    describer.follow_pointer(symbol, &mut card);
    describer.add_text_of_made_class(symbol, &mut card);
    card.remarks.extend(unanswered.and_then(|reason| incomplete(&reason, &card)));
    card
}
