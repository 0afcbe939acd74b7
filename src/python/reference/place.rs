//! A token among its neighbours: the questions that tell one role from another.

use super::roles::Role;
use crate::python::syntax::{StatementId, StatementKind, Token, TokenKind, Tree};

#[derive(Clone, Copy)]
pub struct Place<'t, 'a> {
    pub tree: &'a Tree,
    pub id: StatementId,
    /// None when the tokens are those of a string's replacement field.
    pub statement: Option<StatementKind>,
    pub tokens: &'t [Token<'a>],
    /// Always that of a token.
    pub index: usize,
}

/// What an opening bracket is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Parameters,
    TypeParameters,
    /// A class's bases too.
    Call,
    Subscript,
    /// A display, or mere grouping.
    Display,
}

impl<'t, 'a> Place<'t, 'a> {
    pub fn token(self) -> Token<'a> {
        self.tokens[self.index]
    }

    pub fn text(self) -> &'a str {
        self.token().text
    }

    pub fn is_in(self, kind: StatementKind) -> bool {
        self.statement == Some(kind)
    }

    pub fn previous(self) -> Option<Self> {
        Some(self.at(self.index.checked_sub(1)?))
    }

    pub fn next(self) -> Option<Self> {
        (self.index + 1 < self.tokens.len()).then(|| self.at(self.index + 1))
    }

    pub fn previous_text(self) -> &'a str {
        self.previous().map_or("", Self::text)
    }

    pub fn next_text(self) -> &'a str {
        self.next().map_or("", Self::text)
    }

    /// This token and the next as one, such as `not in`.
    pub fn with_next(self, key: &'a str) -> Option<Role<'a>> {
        Some((self.token().span.to(self.next()?.token().span), key))
    }

    /// Whether the statement begins here, `async` and `lazy` aside.
    pub fn starts_statement(self) -> bool {
        let is_second = self.index == 1 && matches!(self.previous_text(), "async" | "lazy");
        self.statement.is_some() && (self.index == 0 || is_second)
    }

    /// The earlier tokens directly in the same bracket, nearest first.
    pub fn before(self) -> impl Iterator<Item = Self> {
        self.level((0..self.index).rev(), self.token().depth)
    }

    /// The later tokens directly in the same bracket.
    pub fn after(self) -> impl Iterator<Item = Self> {
        self.level(self.index + 1..self.tokens.len(), self.token().depth)
    }

    /// The tokens directly in the bracket that opens here.
    pub fn inside(self) -> impl Iterator<Item = Self> {
        self.level(self.index + 1..self.tokens.len(), self.token().depth + 1)
    }

    /// The nearest earlier token in the same bracket that is one of these.
    pub fn nearest(self, texts: &[&str]) -> Option<Self> {
        self.before().find(|other| texts.contains(&other.text()))
    }

    /// What the innermost bracket around this token is for.
    pub fn bracket(self) -> Option<Bracket> {
        self.opener().map(Self::opens)
    }

    /// What the bracket that opens here is for.
    pub fn opens(self) -> Bracket {
        let follows_defined_name = self.previous().and_then(Self::previous).is_some_and(|word| {
            matches!(word.text(), "def" | "class")
                || (word.index == 0 && self.is_in(StatementKind::TypeAlias))
        });
        let is_first_parenthesis =
            || self.token().depth == 0 && self.nearest(&["(", "->"]).is_none();
        match self.text() {
            "[" if follows_defined_name => Bracket::TypeParameters,
            "(" if self.is_in(StatementKind::Def) && is_first_parenthesis() => Bracket::Parameters,
            "(" if self.follows_operand() => Bracket::Call,
            "[" if self.follows_operand() => Bracket::Subscript,
            _ => Bracket::Display,
        }
    }

    /// Whether a value ends just before, so that an operator here has a left side.
    pub fn follows_operand(self) -> bool {
        self.previous().is_some_and(|previous| match previous.token().kind {
            TokenKind::Name => {
                let has_soft_keyword =
                    self.is_in(StatementKind::Match) || self.is_in(StatementKind::Case);
                previous.index > 0 || !has_soft_keyword
            }
            TokenKind::Number | TokenKind::String | TokenKind::Close => true,
            _ => matches!(previous.text(), "None" | "True" | "False" | "..."),
        })
    }

    /// Whether this is after a `lambda`, up to and including its colon.
    pub fn is_in_lambda_header(self) -> bool {
        let mut colons = 0usize;
        for other in self.before() {
            match other.text() {
                "lambda" if colons == 0 => return true,
                "lambda" => colons -= 1,
                ":" => colons += 1,
                _ => {}
            }
        }
        false
    }

    pub fn is_in_parameters(self) -> bool {
        self.is_in_lambda_header() || self.bracket() == Some(Bracket::Parameters)
    }

    /// Whether this is in a `case`, before any guard.
    pub fn is_in_pattern(self) -> bool {
        let mut earlier = self.tokens.iter().take(self.index);
        self.is_in(StatementKind::Case) && !earlier.any(|token| token.text == "if")
    }

    /// Whether this is part of what an assignment, a `for`, a `with` or a `del` binds.
    pub fn is_in_target(self) -> bool {
        for place in self.outward() {
            let follows_for =
                place.nearest(&["for", "in"]).is_some_and(|word| word.text() == "for");
            if follows_for || place.previous_text() == "as" {
                return true;
            }
            if place.bracket().is_some_and(|bracket| bracket != Bracket::Display) {
                return false;
            }
        }
        let mut later = self.outward().last().unwrap_or(self).after();
        let sign = later.find(|other| matches!(other.text(), "=" | "lambda"));
        self.is_in(StatementKind::Del)
            || (self.is_in(StatementKind::Simple) && sign.is_some_and(|sign| sign.text() == "="))
    }

    /// Whether this is part of an annotation, a bound or the value of a `type` statement.
    pub fn is_in_type(self) -> bool {
        for place in self.outward() {
            let sign = |signs: &[&str]| place.nearest(signs).map(Self::text);
            return match (place.bracket(), self.statement) {
                (Some(Bracket::Subscript | Bracket::Display), _) => continue,
                (Some(Bracket::TypeParameters), _) | (None, Some(StatementKind::TypeAlias)) => true,
                (Some(Bracket::Parameters), _) => {
                    sign(&[":", "=", ","]) == Some(":") && sign(&["lambda"]).is_none()
                }
                (None, Some(StatementKind::Def)) => sign(&["->"]).is_some(),
                (None, Some(StatementKind::Simple)) => {
                    sign(&[":"]).is_some() && sign(&["=", "lambda"]).is_none()
                }
                _ => false,
            };
        }
        false
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    fn level(self, indexes: impl Iterator<Item = usize>, depth: u32) -> impl Iterator<Item = Self> {
        indexes
            .map(move |index| self.at(index))
            .take_while(move |other| other.token().depth >= depth)
            .filter(move |other| other.token().depth == depth)
    }

    fn opener(self) -> Option<Self> {
        let depth = self.token().depth.checked_sub(1)?;
        let mut earlier = (0..self.index).rev().map(|index| self.at(index));
        earlier.find(|other| other.token().depth == depth)
    }

    /// This token, then each opening bracket around it.
    fn outward(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |place| place.opener())
    }
}
