//! What frameworks do at run time that neither a general rule nor a hint can say.
//!
//! To add one, write a file here that implements [`Framework`], and list it in `FRAMEWORKS`.

mod argparse;
mod boto3;
mod celery;
mod click;
mod command_line;
pub mod django;
mod fastapi;
mod field_aliases;
mod mock;
mod pydantic;
mod pytest;
mod source;
mod sqlalchemy;

use source::Call;

use super::describe::{Describer, FrameworkCards};
use super::infer::{Definition, File, FrameworkTypes, Inference, Member, Site, Type};
use super::semantics::{Semantics, Symbol};
use super::syntax::{Argument, Cursor, Expr, Span, TokenKind};
use crate::card::Card;

static FRAMEWORKS: &[&dyn Framework] = &[
    &argparse::Argparse,
    &boto3::Boto3,
    &celery::Celery,
    &click::Click,
    &django::Django,
    &fastapi::FastApi,
    &field_aliases::FieldAliases,
    &mock::Mock,
    &pydantic::Pydantic,
    &pytest::Pytest,
    &sqlalchemy::SqlAlchemy,
];

/// Every hook is optional. Each is asked about all code, so it must say no cheaply. Of the hooks
/// that answer, the first in the list wins.
trait Framework: Sync {
    /// The type of a parameter with no annotation, asked before docstrings and calls are read.
    fn parameter_type<'a>(
        &self,
        _: &Inference<'a>,
        _function: Site<'a>,
        _index: usize,
    ) -> Option<Type<'a>> {
        None
    }

    /// An attribute that no class of the receiver defines. It is another object's member, or a
    /// [`Generated`](super::infer::Generated) one.
    fn member<'a>(
        &self,
        _: &Inference<'a>,
        _receiver: Type<'a>,
        _name: &'a str,
    ) -> Option<Member<'a>> {
        None
    }

    /// What reading a member really gives, where inference has `found` less.
    fn member_type<'a>(
        &self,
        _: &Inference<'a>,
        _: Member<'a>,
        _found: Type<'a>,
    ) -> Option<Type<'a>> {
        None
    }

    /// The result of a call that depends on more than the types of its arguments.
    fn call_result<'a>(
        &self,
        _: &Inference<'a>,
        _callee: Type<'a>,
        _: Call<'a>,
    ) -> Option<Type<'a>> {
        None
    }

    /// The field that a keyword names, where the callee takes it in `**kwargs`.
    fn keyword_field<'a>(
        &self,
        _: &Inference<'a>,
        _callee: &Symbol<'a>,
        _keyword: &'a str,
    ) -> Option<Member<'a>> {
        None
    }

    /// What a word names, in a string that is the `position`th argument of a call or a part of it.
    fn named_in_string<'a>(
        &self,
        _: &Inference<'a>,
        _: Call<'a>,
        _position: usize,
        _word: &'a str,
    ) -> Option<Definition<'a>> {
        None
    }

    /// Changes a callee's card that is focused on the argument `name`.
    fn amend_argument<'a>(
        &self,
        _: &Describer<'_, 'a>,
        _callee: &Symbol<'a>,
        _name: &'a str,
        _: &mut Card,
    ) {
    }

    /// Changes a finished card. Every framework has its turn.
    fn amend_card<'a>(&self, _: &Describer<'_, 'a>, _: &Symbol<'a>, _: &mut Card) {}
}

/// Every framework of the list, as `infer` and `describe` see them.
pub struct All;

impl FrameworkTypes for All {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        FRAMEWORKS.iter().find_map(|framework| framework.parameter_type(resolver, function, index))
    }

    fn member<'a>(
        &self,
        resolver: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        FRAMEWORKS.iter().find_map(|framework| framework.member(resolver, receiver, name))
    }

    fn member_type<'a>(
        &self,
        resolver: &Inference<'a>,
        member: Member<'a>,
        found: Type<'a>,
    ) -> Option<Type<'a>> {
        FRAMEWORKS.iter().find_map(|framework| framework.member_type(resolver, member, found))
    }

    fn call_result<'a>(
        &self,
        resolver: &Inference<'a>,
        callable: Type<'a>,
        file: File<'a>,
        callee: &'a Expr,
        arguments: &'a [Argument],
    ) -> Option<Type<'a>> {
        let call = Call { file, callee, arguments };
        FRAMEWORKS.iter().find_map(|framework| framework.call_result(resolver, callable, call))
    }
}

impl FrameworkCards for All {
    fn keyword_field<'a>(
        &self,
        semantics: Semantics<'a>,
        callee: &Symbol<'a>,
        keyword: &'a str,
    ) -> Option<Member<'a>> {
        FRAMEWORKS
            .iter()
            .find_map(|framework| framework.keyword_field(semantics.inference(), callee, keyword))
    }

    fn amend_argument<'a>(
        &self,
        describer: &Describer<'_, 'a>,
        callee: &Symbol<'a>,
        name: &'a str,
        card: &mut Card,
    ) {
        FRAMEWORKS.iter().for_each(|it| it.amend_argument(describer, callee, name, card));
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        FRAMEWORKS.iter().for_each(|framework| framework.amend_card(describer, symbol, card));
    }
}

/// What the word under a cursor in a string names, with the word's span.
pub fn named_in_string<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    cursor: &Cursor<'a>,
) -> Option<(Span, Definition<'a>)> {
    let string = cursor.token().filter(|token| token.kind == TokenKind::String)?;
    let call = Call::of(file, resolver.parse(file, cursor.call(false)?.whole))?;
    let position =
        call.arguments.iter().position(|own| own.value.span.contains(cursor.offset()))?;
    let (before, after) = string.text.split_at_checked(cursor.offset() - string.span.start())?;
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let word = Span::new(
        string.span.start() + before.trim_end_matches(is_word).len(),
        string.span.end() - after.trim_start_matches(is_word).len(),
    );
    let named = |framework: &&dyn Framework| {
        framework.named_in_string(resolver, call, position, file.slice(word))
    };
    Some((word, FRAMEWORKS.iter().find_map(named)?))
}
