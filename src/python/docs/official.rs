//! The library's manual: a page of its site, or one that it ships. It also gives the link.

use super::TextSource;
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::semantics::Symbol;

pub struct OfficialDocs;

impl TextSource for OfficialDocs {
    fn add_to<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let trace = describer.semantics.trace();
        let page = |url: &Option<String>| url.clone().unwrap_or_else(|| "no page".to_owned());
        // What the user's class declares is documented where a library's base class has it.
        let mut namesakes = std::iter::once(symbol.clone()).chain(describer.overridden(symbol));
        let documented = namesakes.find(|own| describer.library_of(own.definition).is_some());
        let documented = documented.as_ref().unwrap_or(symbol);
        trace.step("official docs", || describer.add_official(documented, card), page);
    }
}
