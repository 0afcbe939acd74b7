//! Answers one question: the static map first, then the active parameter, then names.

use std::ops::Range;

use super::describe::{Describer, Scope, incomplete};
use super::environment::Origin;
use super::infer::{Definition, File};
use super::reference::{self, Topic};
use super::runtime::Unanswered;
use super::semantics::{Pointed, Symbol, operator_method, pointed_at, symbol_named};
use super::strings::{self, Meaning};
use super::syntax::{CallSite, Cursor, Span, Token, TokenKind};
use crate::card::{Card, Kind};
use crate::settings::Mode;

pub struct Found {
    pub range: Range<usize>,
    pub card: Card,
    pub scope: Scope,
}

pub fn hover<'a>(describer: Describer<'_, 'a>, file: File<'a>, offset: usize) -> Option<Found> {
    let resolver = describer.semantics.inference();
    let request = resolver.world.request;
    let cursor = cursor_on_token(file, offset)?;
    if let Some((word, definition)) = super::frameworks::named_in_string(resolver, file, &cursor) {
        let symbol = Symbol::of(resolver, definition);
        return found(describer, word, &symbol, describer.card(&symbol)?);
    }
    match strings::meaning_at(describer, file, &cursor) {
        Some((range, Meaning::Explained(card))) => {
            return Some(Found { range, card: *card, scope: Scope::default() });
        }
        Some((range, Meaning::Symbol(symbol))) if let Some(card) = describer.card(&symbol) => {
            return found(describer, Span::new(range.start, range.end), &symbol, card);
        }
        _ => {}
    }
    let argument = whole_argument(&cursor);
    let is_literal = cursor.token().is_some_and(|token| token.kind != TokenKind::Name);
    if let Some((call, span)) = argument.as_ref().filter(|_| is_literal) {
        let focused =
            describer.active_parameter(file, call).filter(|(_, card)| card.focus.is_some());
        if let Some((symbol, card)) = focused {
            return found(describer, *span, &symbol, card);
        }
    }

    if let Some((span, symbol)) = operator_method(resolver, file, &cursor)
        && let Some(found) = found(describer, span, &symbol, describer.card(&symbol)?)
    {
        return Some(found);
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

    let token = cursor.token()?;
    if let Some((symbol, card)) = describer.class_keyword(file.site(cursor.statement), token.span) {
        return found(describer, token.span, &symbol, card);
    }

    let pointed = request.trace.step(
        "names and types",
        || pointed_at(resolver, file, &cursor),
        |pointed| match pointed {
            Some((_, Pointed::Symbol(symbol))) => traced_name(describer, symbol),
            Some((span, _)) => file.slice(*span).to_owned(),
            None => file.tree.refusal(cursor.statement).unwrap_or_else(|| "nothing".to_owned()),
        },
    );
    match pointed {
        Some((span, pointed)) => {
            found_name(describer, file, span, pointed, argument.map(|it| it.0))
        }
        None => still_importing(describer, token),
    }
}

/// The card for what the name at `span` means. `call` is the one that it is a whole argument of.
pub fn found_name<'a>(
    describer: Describer<'_, 'a>,
    file: File<'a>,
    span: Span,
    pointed: Pointed<'a>,
    call: Option<CallSite>,
) -> Option<Found> {
    match pointed {
        Pointed::Topic(topic) => Some(found_topic(describer, span.range(), *topic)),
        Pointed::Keyword(call) => {
            let (symbol, card) =
                describer.active_parameter(file, &call).filter(|(_, card)| card.focus.is_some())?;
            found(describer, span, &symbol, card)
        }
        Pointed::Symbol(symbol) => {
            let mut card = describer.card(&symbol)?;
            if let Some(call) = call.filter(|_| symbol.definition.is_variable()) {
                describer.add_slot(file, &call, &mut card);
            }
            found(describer, span, &symbol, card)
        }
    }
}

/// Says so where only the helper could know a name, and has not answered yet.
fn still_importing(describer: Describer<'_, '_>, name: Token<'_>) -> Option<Found> {
    let reason = describer.semantics.take_unanswered().filter(|it| *it == Unanswered::NotYet)?;
    let mut card = Card { name: name.text.to_owned(), language: "python", ..Card::default() };
    card.remarks.extend(incomplete(&reason, &card));
    Some(Found { range: name.span.range(), card, scope: Scope::default() })
}

pub fn signature_help<'a>(
    describer: Describer<'_, 'a>,
    file: File<'a>,
    offset: usize,
) -> Option<Found> {
    let call = file.0.tree.cursor(offset.checked_sub(1)?)?.moved_to(offset).call(false)?;
    let (symbol, card) =
        describer.active_parameter(file, &call).filter(|(_, card)| !card.signatures.is_empty())?;
    found(describer, call.callee, &symbol, card)
}

pub fn lookup(describer: Describer<'_, '_>, name: &str) -> Option<Found> {
    let resolver = describer.semantics.inference();
    let name = resolver.alloc_str(name.trim());
    if let Some(topic) = reference::any_named(name) {
        return Some(found_topic(describer, 0..0, topic));
    }
    let symbol = resolver.files_first(|resolver| symbol_named(resolver, name));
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
    let is_left_out =
        is_own && card.package.is_none() && describer.semantics.settings().mode == Mode::Companion;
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

/// For `doctor`. An inherited or re-exported symbol is defined under another name than its title.
fn traced_name<'a>(describer: Describer<'_, 'a>, symbol: &Symbol<'a>) -> String {
    let name = describer.public_name(symbol);
    let own = match symbol.definition {
        Definition::Function(site) | Definition::Class(site) => {
            format!("{}.{}", site.file.module.name(), site.qualify(site.name()))
        }
        _ => return name,
    };
    if own == name { name } else { format!("{name}, defined as {own}") }
}
