//! Which statements of a scope may bind a name, found without parsing any of them.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::tokens::{is_word_byte, word_end};
use super::{Span, StatementId, StatementKind, Tree};

/// Hashes of names with their statements, sorted. It errs on the side of too many.
#[derive(Debug)]
pub(super) struct Index(Vec<(u32, StatementId)>);

impl Index {
    pub(super) fn new(tree: &Tree, scope: Option<StatementId>) -> Self {
        let mut entries = Vec::new();
        for id in tree.in_scope(scope) {
            let statement = tree.statement(id);
            if statement.kind.opens_scope() {
                entries.push((hash(tree.defined_name(id)), id));
                continue;
            }
            let code = match statement.kind {
                _ if statement.has_walrus => statement.span,
                StatementKind::Simple | StatementKind::TypeAlias => {
                    Span::new(statement.span.start(), statement.targets_end as usize)
                }
                StatementKind::Import
                | StatementKind::From
                | StatementKind::For
                | StatementKind::With
                | StatementKind::Except
                | StatementKind::Case
                | StatementKind::Global => statement.span,
                _ => continue,
            };
            let code = tree.slice(code);
            entries.extend(words(code).map(|word| (hash(word), id)));
            if statement.kind == StatementKind::From && code.ends_with('*') {
                entries.push((hash("*"), id));
            }
        }
        Self::of(entries)
    }

    /// Which statements inside a class may assign to an attribute of each name.
    pub(super) fn of_attributes(tree: &Tree, class: StatementId) -> Self {
        let mut entries = Vec::new();
        for id in tree.descendants(Some(class)) {
            let targets = tree.targets_text(id);
            let starts = targets
                .bytes()
                .enumerate()
                .filter(|(_, byte)| *byte == b'.')
                .map(|(dot, _)| dot + 1);
            entries.extend(
                starts
                    .map(|start| (hash(&targets[start..word_end(targets.as_bytes(), start)]), id)),
            );
        }
        Self::of(entries)
    }

    fn of(mut entries: Vec<(u32, StatementId)>) -> Self {
        entries.sort_unstable();
        entries.dedup();
        entries.shrink_to_fit();
        Self(entries)
    }

    pub(super) fn get(&self, name: &str) -> impl DoubleEndedIterator<Item = StatementId> + use<'_> {
        let key = hash(name);
        let start = self.0.partition_point(|(own, _)| *own < key);
        let length = self.0[start..].partition_point(|(own, _)| *own == key);
        self.0[start..start + length].iter().map(|(_, id)| *id)
    }
}

fn hash(name: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(name.as_bytes());
    hasher.finish() as u32
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    let bytes = code.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + bytes[at..].iter().position(|&byte| is_word_byte(byte))?;
        at = word_end(bytes, start);
        code.get(start..at)
    })
}
