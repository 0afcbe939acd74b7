//! What a whole page adds to a card of the game or the engine.

use super::cards;
use super::game::Game;
use super::manual::{self, Topic};
use super::script::Space;
use crate::card::{Card, Group, Location, Member, Mention, Page};
use crate::language::PageQuery;
use crate::python::syntax::Span;

/// Without the page's name.
pub fn additions(game: &Game, card: &Card, query: &PageQuery) -> Page {
    let holder = format!("{}.", card.name.strip_prefix("store.").unwrap_or(&card.name));
    let own = game.names(Space::Store, &holder).into_iter();
    let own =
        own.map(|entry| (entry.name.to_string(), cards::full_name(Space::Store, &entry.name)));
    let official = manual::rows(Topic::Python).map(|row| (row.name.to_owned(), row.full_name()));
    let member = |(name, full): (String, String)| {
        let label =
            name.strip_prefix(&holder).filter(|label| query.private || !label.starts_with('_'))?;
        Some(Member { mention: Mention::new(label, &full), ..Member::default() })
    };
    let groups = [
        ("In this game", own.filter_map(member).collect::<Vec<_>>()),
        ("In Ren'Py", official.filter_map(member).collect()),
    ];
    let groups = groups.into_iter().filter(|(_, members)| !members.is_empty());
    let source = card.source.as_ref().filter(|_| query.source);
    Page {
        groups: groups.map(|(title, members)| Group { title: title.to_owned(), members }).collect(),
        source_text: source.and_then(|source| source_text(game, source)),
        ..Page::default()
    }
}

/// The statement on a line, with its block.
fn source_text(game: &Game, source: &Location) -> Option<String> {
    let script = game.script_at(&source.path)?;
    let tree = &script.tree;
    let mut lines = tree.text().split_inclusive('\n');
    let start: usize =
        lines.by_ref().take(source.line.checked_sub(1)? as usize).map(str::len).sum();
    let statement =
        tree.statement_before(start + lines.next()?.trim_end().len().checked_sub(1)?)?;
    Some(tree.slice(Span::new(start, tree.extent(statement).end())).to_owned())
}
