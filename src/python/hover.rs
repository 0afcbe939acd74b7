//! Answers one question: the static map first, then the parameter lens, then names.

use std::ops::Range;

use super::describe::{Describer, Pointed, Scope, Symbol, pointed_at, symbol_named};
use super::environment::Origin;
use super::reference::{self, Topic};
use super::resolve::{Definition, File};
use super::syntax::{CallSite, Cursor, Span, TokenKind};
use crate::card::{Card, Kind};
use crate::settings::Mode;

pub struct Found {
    pub range: Range<usize>,
    pub card: Card,
    pub scope: Scope,
}

pub fn hover<'a>(describer: Describer<'_, 'a>, file: File<'a>, offset: usize) -> Option<Found> {
    let resolver = describer.resolver;
    let request = resolver.world.request;
    let cursor = cursor_on_token(file, offset)?;
    let argument = whole_argument(&cursor);
    let is_literal = cursor.token().is_some_and(|token| token.kind != TokenKind::Name);
    if let Some((call, span)) = argument.as_ref().filter(|_| is_literal) {
        let focused = describer.lens(file, call).filter(|(_, card)| card.focus.is_some());
        if let Some((symbol, card)) = focused {
            return found(describer, *span, &symbol, card);
        }
    }

    let topic = request.trace.step(
        "static map",
        || reference::topic_at(file.tree, cursor.offset()),
        |topic| {
            topic
                .as_ref()
                .map_or_else(|| "nothing".to_owned(), |(_, topic)| topic.card.name.clone())
        },
    );
    if let Some((range, topic)) = topic {
        let is_hidden = !request.settings.keywords
            && matches!(topic.card.kind, Kind::Keyword | Kind::Operator | Kind::Literal);
        return (!is_hidden).then(|| found_topic(describer, range, topic));
    }

    let pointed = request.trace.step(
        "names and types",
        || pointed_at(resolver, file, &cursor),
        |pointed| match pointed {
            Some((_, Pointed::Symbol(symbol))) => describer.public_name(symbol),
            Some((span, _)) => file.slice(*span).to_owned(),
            None => file.tree.refusal(cursor.statement).unwrap_or_else(|| "nothing".to_owned()),
        },
    );
    match pointed? {
        (span, Pointed::Topic(topic)) => Some(found_topic(describer, span.range(), *topic)),
        (span, Pointed::Keyword(call)) => {
            let (symbol, card) =
                describer.lens(file, &call).filter(|(_, card)| card.focus.is_some())?;
            found(describer, span, &symbol, card)
        }
        (span, Pointed::Symbol(symbol)) => {
            let mut card = describer.card(&symbol)?;
            if let Some((call, _)) = argument.filter(|_| symbol.definition.is_variable()) {
                describer.add_slot(file, &call, &mut card);
            }
            found(describer, span, &symbol, card)
        }
    }
}

pub fn signature_help<'a>(
    describer: Describer<'_, 'a>,
    file: File<'a>,
    offset: usize,
) -> Option<Found> {
    let call = file.0.tree.cursor(offset.checked_sub(1)?)?.moved_to(offset).call(false)?;
    let (symbol, card) =
        describer.lens(file, &call).filter(|(_, card)| !card.signatures.is_empty())?;
    found(describer, call.callee, &symbol, card)
}

pub fn lookup(describer: Describer<'_, '_>, name: &str) -> Option<Found> {
    let resolver = describer.resolver;
    let name = resolver.keep_text(name.trim());
    if let Some(topic) = reference::any_named(name) {
        return Some(found_topic(describer, 0..0, topic));
    }
    let symbol = resolver.files_first(|| symbol_named(resolver, name));
    let symbol = symbol.or_else(|| {
        Some(Symbol::of(resolver, Definition::Missing(name))).filter(|_| name.contains('.'))
    })?;
    let card = describer.card(&symbol)?;
    Some(Found { range: 0..0, scope: describer.scope(&symbol, &card), card })
}

/// In companion mode the other server already shows the workspace's own symbols.
fn found<'a>(
    describer: Describer<'_, 'a>,
    span: Span,
    symbol: &Symbol<'a>,
    card: Card,
) -> Option<Found> {
    let is_own = match symbol.definition {
        Definition::Module(module) => module.origin == Origin::Workspace,
        other => other.site().is_some_and(|site| site.file.module.origin == Origin::Workspace),
    };
    let is_left_out = is_own && describer.resolver.world.request.settings.mode == Mode::Companion;
    (!is_left_out).then(|| Found {
        range: span.range(),
        scope: describer.scope(symbol, &card),
        card,
    })
}

fn found_topic(describer: Describer<'_, '_>, range: Range<usize>, topic: Topic) -> Found {
    Found { range, card: describer.topic_card(topic), scope: Scope::default() }
}

/// The cursor, moved back onto a word that it stands just behind, as a caret often does.
pub fn cursor_on_token<'a>(file: File<'a>, offset: usize) -> Option<Cursor<'a>> {
    let tree = file.0.tree;
    let cursor = tree.cursor(offset)?;
    let is_meaningless = cursor
        .token()
        .is_none_or(|token| matches!(token.text, "." | "," | ":" | "(" | ")" | "]" | "}" | "?"));
    let is_word = |before: &Cursor<'a>| {
        before
            .token()
            .is_some_and(|token| matches!(token.kind, TokenKind::Name | TokenKind::Keyword))
    };
    let before =
        is_meaningless.then(|| tree.cursor(offset.checked_sub(1)?).filter(is_word)).flatten();
    Some(before.unwrap_or(cursor))
}

/// The call of which the token at the cursor, with any sign, is one whole argument.
fn whole_argument(cursor: &Cursor<'_>) -> Option<(CallSite, Span)> {
    let token = cursor.token()?;
    let signs = isize::from(cursor.neighbour(-1) == Some("-"));
    let is_alone = matches!(cursor.neighbour(-1 - signs), Some("(" | "," | "="))
        && matches!(cursor.neighbour(1), None | Some(")" | ","));
    let call = is_alone.then(|| cursor.call(true))??;
    let value = call.value.filter(|value| value.end() == token.span.end())?;
    Some((call, value))
}
