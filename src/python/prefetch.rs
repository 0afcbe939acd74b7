//! Looks an opened file's names up before anyone hovers over them.
//!
//! No hover is stored. What remains is what all requests share: scanned files, facts about
//! libraries, and the helper's answers. So the helper imports only what a name in the file needs.

use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::Describer;
use super::hover::Found;
use super::semantics::{Pointed, pointed_at};
use super::syntax::{Span, StatementKind, Token, TokenKind, Tree};
use super::{Python, hover};
use crate::card::Remark;
use crate::language::{Background, Request};

/// How many of a file's statements are searched for names.
const MAX_STATEMENTS: usize = 10_000;
/// A longer statement is data.
const MAX_STATEMENT_BYTES: usize = 8 << 10;
/// An inference keeps all that it has read and concluded, so it must not go on for ever.
const NAMES_IN_A_BATCH: usize = 256;
/// One answer of the helper can lead to the next question: a value, its class, the member.
const MAX_ROUNDS: usize = 5;
/// How long the helper is waited for, over all rounds, and then how long inventories are.
const PATIENCE: Duration = Duration::from_secs(30);

impl Python {
    pub(super) fn prefetch_names(&self, request: &Request, background: &dyn Background) {
        // With no patience a question joins the end of the helper's queue, and is not waited for.
        let request = Request { patience: Duration::ZERO, ..request.clone() };
        let inventories = self.sites.inventories_downloaded();
        self.look_up_names(&request, background);

        // A name leads to its page only through an inventory, which may have come too late.
        let deadline = Instant::now() + PATIENCE;
        let is_wanted = || !request.cancelled.is_set() && Instant::now() < deadline;
        self.sites.wait_for_inventories(&is_wanted);
        if self.sites.inventories_downloaded() != inventories && is_wanted() {
            background.renew_budget();
            self.look_up_names(&request, background);
        }
    }

    fn look_up_names(&self, request: &Request, background: &dyn Background) {
        let deadline = Instant::now() + PATIENCE;
        let is_wanted = || !request.cancelled.is_set() && Instant::now() < deadline;
        let mut offsets = names_to_look_up(&self.sources.document(&request.document));
        for _ in 0..MAX_ROUNDS {
            let batches = offsets.chunks(NAMES_IN_A_BATCH);
            let unfinished: Option<Vec<_>> =
                batches.map(|batch| self.look_up_batch(request, batch, background)).collect();
            offsets = unfinished.unwrap_or_default().concat();
            if offsets.is_empty() || !self.runtime.wait_until_idle(&is_wanted) {
                return;
            }
        }
    }

    /// Looks names up in one inference, so that what they have in common is worked out once.
    /// Returns those to look up again when the helper has answered, or None if the work must stop.
    fn look_up_batch(
        &self,
        request: &Request,
        offsets: &[usize],
        background: &dyn Background,
    ) -> Option<Vec<usize>> {
        let environment = self.environment(request);
        let recorder = super::recorder(request, &environment);
        let left_open = || self.runtime.questions_left_open();
        self.describe_in(request, &environment, &recorder, |describer| {
            let mut unfinished = Vec::new();
            for &offset in offsets {
                let mut step = || {
                    let asked_before = left_open();
                    describer.semantics.inference().renew_budget();
                    let (is_resolved, found) = look_up(describer, offset);
                    // The inference remembers a type as unknown, and does not ask for it twice.
                    if left_open() != asked_before || !is_resolved && !unfinished.is_empty() {
                        unfinished.push(offset);
                    }
                    Some(self.answer_from(
                        found?,
                        request,
                        environment.clone(),
                        recorder.for_part(),
                    ))
                };
                background.step(&mut step).then_some(())?;
            }
            Some(unfinished)
        })
    }
}

/// Whether the name at an offset is resolved without a guess, and its card if that draws on a
/// library. Nothing of the other cards would be kept.
fn look_up(describer: Describer<'_, '_>, offset: usize) -> (bool, Option<Found>) {
    let file = describer.semantics.document();
    let cursor = file.0.tree.cursor(offset);
    let Some((span, pointed)) =
        cursor.and_then(|it| pointed_at(describer.semantics.inference(), file, &it))
    else {
        return (false, None);
    };
    let (is_resolved, is_wanted) = match &pointed {
        Pointed::Symbol(symbol) => (
            !symbol.remarks.contains(&Remark::Guess),
            (std::iter::once((**symbol).clone()).chain(describer.overridden(symbol)))
                .any(|own| describer.library_of(own.definition).is_some()),
        ),
        Pointed::Keyword(_) => (false, true),
        Pointed::Topic(_) => (true, false),
    };
    let found =
        is_wanted.then(|| hover::found_name(describer, file, span, pointed, None)).flatten();
    (is_resolved, found.filter(|found| found.card.package.is_some()))
}

/// The offsets of the names that may mean different things, those first that promise most.
fn names_to_look_up(tree: &Tree) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let mut repeats: FxHashMap<&str, usize> = FxHashMap::default();
    let mut ranked = Vec::new();
    for id in tree.descendants(None).take(MAX_STATEMENTS) {
        let statement = tree.statement(id);
        if statement.kind == StatementKind::Magic || statement.span.len() > MAX_STATEMENT_BYTES {
            continue;
        }
        let tokens = tree.tokens(statement.span);
        for (index, token) in tokens.iter().enumerate() {
            if token.kind != TokenKind::Name {
                continue;
            }
            let chain = tree.slice(chain_ending_at(&tokens, index));
            let is_attribute = chain != token.text;
            // A receiver is often local, but a plain name that leads to a library is imported.
            let scope = is_attribute.then(|| tree.scope_of(id));
            if !seen.insert((scope, chain)) {
                continue;
            }
            let rank = match is_attribute {
                true => 2 * *repeats.entry(token.text).and_modify(|it| *it += 1).or_default(),
                false => 1,
            };
            ranked.push((rank, token.span.start()));
        }
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, offset)| offset).collect()
}

/// A name with the dotted names before it. After a bracket, all of the statement so far.
fn chain_ending_at(tokens: &[Token<'_>], last: usize) -> Span {
    let mut first = last;
    while first >= 2 && tokens[first - 1].text == "." {
        first = if tokens[first - 2].kind == TokenKind::Close { 0 } else { first - 2 };
    }
    tokens[first].span.to(tokens[last].span)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_attributes_come_first_then_plain_names_then_repeats() {
        let text = "import a\ndef f(x):\n    x.y(x.y, 'h.i').z  # j.k\ndef g(x):\n    x.y\n";
        let found = names_to_look_up(&Tree::new(text.to_owned()));
        let lines = found.iter().map(|&at| (&text[at..=at], text[..at].matches('\n').count()));
        let expected = [("y", 2), ("z", 2), ("a", 0), ("f", 1), ("x", 1), ("g", 3), ("y", 4)];
        assert_eq!(lines.collect::<Vec<_>>(), expected);
    }
}
