//! What adds to a card from outside. A describer is given these when it is made, so that
//! `describe` depends on neither `docs` nor `frameworks`.

use super::Describer;
use crate::card::Card;
use crate::python::semantics::{Member, Semantics, Symbol};

pub trait TextSource: Sync {
    /// Adds what this source knows to a card that holds what the earlier sources gave.
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card);
}

pub trait FrameworkCards {
    fn keyword_field<'a>(
        &self,
        semantics: Semantics<'a>,
        callee: &Symbol<'a>,
        keyword: &'a str,
    ) -> Option<Member<'a>>;

    fn amend_argument<'a>(
        &self,
        describer: &Describer<'_, 'a>,
        callee: &Symbol<'a>,
        name: &'a str,
        card: &mut Card,
    );

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card);
}
