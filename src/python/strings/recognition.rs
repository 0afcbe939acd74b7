//! Finds the use that tells what a string is, directly or through a constant in the same file.

use std::ops::Range;

use memchr::memmem;

use super::calls::{Call, value_of};
use super::languages::{Language, MAX_LENGTH};
use super::literal::{HOLE, Literal};
use super::reading::Reading;
use super::surroundings::{Nesting, Role, Surroundings, is_string};
use super::uses::{Content, USES, Use};
use super::{Finding, Question, names, patterns, typed_dicts};
use crate::limits::Limit;
use crate::python::infer::{Definition, Site};
use crate::python::syntax::{Cursor, Expr, Node, Parts, Span};

const MAX_MENTIONS: Limit = Limit::new(64, "mentions of the constants that hold a string");
const MAX_CONSTANTS: Limit = Limit::new(3, "constants between a string and its use");

struct Recognition<'r, 'a> {
    question: Question<'r, 'a>,
    mentions_seen: usize,
}

/// Where the other arguments, or the other entries of a dictionary, are found.
#[derive(Clone, Copy)]
struct Neighbours<'c, 'r, 'a> {
    call: Option<(&'c Call<'r, 'a>, usize)>,
    nesting: Nesting<'a>,
}

pub fn recognise<'a>(question: Question<'_, 'a>, cursor: &Cursor<'a>) -> Option<Finding<'a>> {
    let surroundings =
        Surroundings::at(question.describer.semantics.inference(), question.file, cursor)?;
    let string = Some(surroundings.innermost()).filter(|string| is_string(string))?;
    let literal = Literal::of_strings(question.file.tree, string.span);
    Recognition { question, mentions_seen: 0 }.follow(surroundings, literal, 0)
}

impl<'r, 'a> Recognition<'r, 'a> {
    fn follow(
        &mut self,
        mut place: Surroundings<'a>,
        mut literal: Literal,
        constants: usize,
    ) -> Option<Finding<'a>> {
        let question = self.question;
        loop {
            let language = match place
                .next_role(question.describer.semantics.inference(), &mut literal)?
            {
                Role::Percent => Language::Percent,
                Role::Braces => Language::Braces,
                Role::Argument(call, index) => return self.argument(&place, call, index, &literal),
                Role::Index(holder) => return typed_dicts::looked_up(question, holder, &literal),
                Role::Key => return typed_dicts::written(question, &place, &literal),
                Role::Value => {
                    let listed = self.variable(&place, &literal);
                    return listed.or_else(|| self.constant(&place, &literal, constants));
                }
                Role::Default => return self.constant(&place, &literal, constants),
            };
            let reading = language.read(&literal.value)?;
            if let Some(found) = question.explain(&literal, &reading) {
                return Some(found);
            }
            // The text between the fields may be in another language, as in `"^%s$" % name`.
            literal = literal.filled(&fillings(&reading, &literal.value));
        }
    }

    fn argument(
        &self,
        place: &Surroundings<'a>,
        call: &'a Expr,
        index: usize,
        literal: &Literal,
    ) -> Option<Finding<'a>> {
        let call = Call::new(self.question.describer, self.question.file, call)?;
        let neighbours = Neighbours { call: Some((&call, index)), nesting: place.nesting };
        let row = USES.iter().find(|row| {
            call.is_covered_by(row)
                && row.parameters(place.nesting).any(|parameter| call.fills(index, parameter))
                && self.holds(row, neighbours, literal)
        });
        match row {
            Some(row) => self.read(row, place, neighbours, literal),
            None => typed_dicts::passed(self.question, &call, index, literal)
                .or_else(|| self.variable(place, literal).filter(|_| place.path.len() == 1)),
        }
    }

    /// A string in a variable that the table knows by name, such as `__all__`.
    fn variable(&self, place: &Surroundings<'a>, literal: &Literal) -> Option<Finding<'a>> {
        let tokens = place.site.tree().tokens(place.site.statement().span);
        let texts: Vec<_> = tokens.iter().take(3).map(|token| token.text).collect();
        let (name, nesting) = match texts[..] {
            [name, "=" | ":" | "+=", ..] => (name, place.nesting),
            [name, ".", "append" | "insert" | "extend" | "remove"] => {
                (name, Nesting { is_item: true, ..place.nesting })
            }
            _ => return None,
        };
        let neighbours = Neighbours { call: None, nesting };
        let row = USES.iter().find(|row| {
            row.holder.strip_prefix('=') == Some(name)
                && row.parameters(nesting).next().is_some()
                && self.holds(row, neighbours, literal)
        })?;
        self.read(row, place, neighbours, literal)
    }

    /// Goes on from each place in the file that reads the variable or parameter with this value.
    fn constant(
        &mut self,
        place: &Surroundings<'a>,
        literal: &Literal,
        constants: usize,
    ) -> Option<Finding<'a>> {
        let Question { describer, file, .. } = self.question;
        let (site, resolver) = (place.site, describer.semantics.inference().without_helper());
        let (name, nesting) = receiver(place)?;
        if MAX_CONSTANTS.is_exceeded_by(constants + 1) {
            return None;
        }
        let mut literal = literal.clone();
        if !nesting.is_item && is_extended(site, name) {
            literal.push(HOLE, Span::default());
        }
        for offset in mentions(site, name) {
            let cursor = file.0.tree.cursor(offset);
            let is_read = |cursor: &Cursor<'_>| {
                cursor.token().is_some_and(|token| token.text == name)
                    && cursor.neighbour(1) != Some("=")
            };
            self.mentions_seen += 1;
            if MAX_MENTIONS.is_exceeded_by(self.mentions_seen) {
                return None;
            }
            let reader =
                cursor.filter(is_read).and_then(|it| Surroundings::at(resolver, file, &it));
            let Some(mut reader) = reader.filter(|reader| self.reads(reader.innermost(), site))
            else {
                continue;
            };
            reader.nesting = nesting;
            if let Some(found) = self.follow(reader, literal.clone(), constants + 1) {
                return Some(found);
            }
        }
        None
    }

    /// Whether a name or an attribute may have the value that a statement gives it.
    fn reads(&self, name: &'a Expr, statement: Site<'a>) -> bool {
        let Question { describer, file, .. } = self.question;
        let resolver = describer.semantics.inference().without_helper();
        let is_bound = |definitions: &[Definition<'a>]| {
            definitions.iter().any(|definition| definition.site() == Some(statement))
        };
        match &name.node {
            Node::Name => is_bound(&resolver.lookup(file, name.span).definitions),
            Node::Attribute { value, name } => {
                let members = resolver.members(resolver.infer(file, value), file.slice(*name));
                members.iter().any(|member| is_bound(member.definitions))
            }
            _ => false,
        }
    }

    fn read(
        &self,
        row: &Use,
        place: &Surroundings<'a>,
        neighbours: Neighbours<'_, 'r, 'a>,
        literal: &Literal,
    ) -> Option<Finding<'a>> {
        let call = neighbours.call.map(|(call, _)| call);
        let literal = &self.with_constants(literal);
        let language = match &row.content {
            Content::Name(kind) => {
                return names::target(self.question, *kind, place, call, literal);
            }
            Content::Language(Language::Regex(_)) => patterns::regex(call, literal, self.question),
            Content::Language(Language::Replacement(_)) => {
                Language::Replacement(call.and_then(|call| patterns::groups(call, self.question)))
            }
            Content::Language(other) => other.clone(),
        };
        let reading = language.read(&literal.value)?;
        // A string that does not fit is a sign that a guess at the callee was wrong.
        let is_doubtful = call.is_some_and(Call::is_uncertain) && !row.holder.starts_with('?');
        (!is_doubtful || reading.fault.is_none())
            .then(|| self.question.explain(literal, &reading))?
    }

    /// The literal with this file's constants in place of their holes, as in `f"{PACKAGE}.name"`.
    fn with_constants(&self, literal: &Literal) -> Literal {
        let Question { describer, file, .. } = self.question;
        let constant = |hole: Span| {
            let name =
                Some(file.slice(hole).trim_matches(['{', '}'])).filter(|it| !it.is_empty())?;
            name.chars().all(|letter| letter.is_alphanumeric() || letter == '_').then_some(())?;
            let start = hole.start() + file.slice(hole).find(name)?;
            let found =
                describer.semantics.inference().lookup(file, Span::new(start, start + name.len()));
            let [only] = found.definitions[..] else { return None };
            let site = only.site().filter(|site| site.file == file && only.is_variable())?;
            let value = site.assigned_value().filter(|value| is_string(value))?;
            (!is_extended(site, name)).then(|| Literal::of_strings(file.tree, value.span))
        };
        MAX_MENTIONS.take(literal.holes()).fold(literal.clone(), |whole, hole| {
            match constant(hole) {
                Some(inner) if inner.value.len() <= MAX_LENGTH.most => {
                    whole.with_inner(hole.start(), &inner)
                }
                _ => whole,
            }
        })
    }

    fn neighbour(&self, neighbours: Neighbours<'_, 'r, 'a>, name: &str) -> Option<&'a Expr> {
        let Some((dictionary, _)) = neighbours.nesting.entry else {
            return neighbours.call?.0.argument(name);
        };
        let is_named =
            |key: &Expr| self.question.file.slice(key.span).trim_matches(['"', '\'']) == name;
        dictionary.children().into_iter().find_map(|entry| match entry.as_items() {
            [key, value] if is_named(key) => Some(value),
            _ => None,
        })
    }

    /// Whether a row's condition holds. `uses.tsv` describes the forms.
    fn holds(&self, row: &Use, neighbours: Neighbours<'_, 'r, 'a>, literal: &Literal) -> bool {
        let Some(condition) = row.condition else { return true };
        if condition == "long" {
            return literal.value.chars().nth(1).is_some();
        } else if condition == "followed" {
            let next = neighbours.call.and_then(|(call, index)| call.arguments.get(index + 1));
            return next.is_some_and(|next| next.name.is_none());
        }
        let (is_negated, test) =
            condition.strip_prefix("not ").map_or((false, condition), |it| (true, it));
        let (name, wanted) =
            test.split_once('=').map_or((test, None), |(name, it)| (name, Some(it)));
        let given = self.neighbour(neighbours, name).is_some_and(|given| {
            let written = self.question.file.slice(value_of(self.question, given).span);
            wanted.is_none_or(|wanted| written.trim_matches(['"', '\'']) == wanted)
        });
        given != is_negated
    }
}

/// The variable, attribute or parameter that a statement gives the string, and how it holds it.
fn receiver<'a>(place: &Surroundings<'a>) -> Option<(&'a str, Nesting<'a>)> {
    let (site, file, nesting) = (place.site, place.site.file, place.nesting);
    let (target, nesting) = match (place.defaulted(), site.parts()) {
        (Some(index), _) => return Some((file.slice(site.parameters()[index].name), nesting)),
        (None, Parts::Assignment { targets, .. }) => (targets.first()?, nesting),
        (None, Parts::For { target, .. }) if nesting.is_item && nesting.entry.is_none() => {
            (target, Nesting::default())
        }
        _ => return None,
    };
    match file.expression(target) {
        Expr { node: Node::Attribute { name, .. }, .. } => Some((file.slice(*name), nesting)),
        Expr { node: Node::Name, span } => Some((file.slice(*span), nesting)),
        _ => None,
    }
}

/// Where a name is written as a whole word outside a statement, beginning after it.
fn mentions<'a>(site: Site<'a>, name: &'a str) -> impl Iterator<Item = usize> {
    let (text, own) = (site.tree().text(), site.statement().span);
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let within = move |range: Range<usize>| {
        let found = memmem::find_iter(&text.as_bytes()[range.clone()], name);
        found.map(move |at| range.start + at)
    };
    let function = std::iter::once(site).chain(site.scope()).find(|own| own.function().is_some());
    let is_attribute = site.code().contains(&format!(".{name}"));
    let reach = match function.filter(|_| !is_attribute) {
        Some(function) => site.tree().extent(function.id).range(),
        None => 0..text.len(),
    };
    let all = within(own.end()..reach.end).chain(within(reach.start..own.start()));
    all.filter(move |&at| {
        !text[..at].ends_with(is_word) && !text[at + name.len()..].starts_with(is_word)
    })
}

/// Whether more may be added to a variable with `+=`.
fn is_extended<'a>(site: Site<'a>, name: &'a str) -> bool {
    let text = site.tree().text();
    mentions(site, name).any(|at| text[at + name.len()..].trim_start().starts_with("+="))
}

/// What takes the place of each field of a template: a hole, or the character that was doubled.
fn fillings(reading: &Reading, template: &str) -> Vec<(Range<usize>, char)> {
    let fields = reading.pieces.iter().filter(|piece| piece.depth == 0).map(|piece| {
        let doubled = template[piece.range.clone()].chars().next().filter(|_| piece.is_minor);
        (piece.range.clone(), doubled.unwrap_or(HOLE))
    });
    fields.collect()
}
