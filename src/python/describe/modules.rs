//! The card of a module: its summary and a few main names, never its members' documentation.

use super::Describer;
use crate::card::{Block, Card, Inline, Kind};
use crate::python::environment::Origin;
use crate::python::semantics::Module;

const MAX_MAIN_NAMES: usize = 8;

impl<'a> Describer<'_, 'a> {
    pub(super) fn describe_module(&self, module: Module<'a>, card: &mut Card) {
        card.kind = Kind::Module;
        card.declaration = Some(format!("import {}", module.name));
        let text = self.semantics.module_docstring(module);
        self.add_text(text, "", card);
        let is_top = module.origin == Origin::Installed && !module.name.contains('.');
        if card.docs.body.is_empty() && is_top {
            let summary = self
                .semantics
                .environment()
                .distribution(module.name())
                .and_then(|own| own.summary.clone());
            card.docs
                .body
                .extend(summary.map(|summary| Block::Paragraph(vec![Inline::Text(summary)])));
        }
        let hinted = is_top.then(|| self.semantics.main_names(module.name())).flatten();
        card.main_names = hinted
            .unwrap_or_else(|| self.likely_main_names(module, text.map_or("", |text| text.value)));
    }

    /// Public names: first those that the docstring or the document uses, and constants last.
    fn likely_main_names(&self, module: Module<'a>, docstring: &str) -> Vec<String> {
        const MAX_SEARCHED: usize = 20_000;
        let after_dots = |text: &'_ str| -> Vec<String> {
            let pieces = text[..text.floor_char_boundary(MAX_SEARCHED)].split(['.', '`']).skip(1);
            pieces
                .map(|piece| {
                    piece
                        .chars()
                        .take_while(|letter| letter.is_alphanumeric() || *letter == '_')
                        .collect()
                })
                .collect()
        };
        let used: rustc_hash::FxHashSet<_> = after_dots(docstring)
            .into_iter()
            .chain(after_dots(self.semantics.document().tree.text()))
            .collect();
        let mut names = self.semantics.public_names(module);
        names.sort_by_cached_key(|name| {
            (
                !name.contains(char::is_lowercase),
                !used.contains(*name),
                name.ends_with("Error") || name.ends_with("Warning"),
            )
        });
        names.into_iter().take(MAX_MAIN_NAMES).map(str::to_owned).collect()
    }
}
