//! Calls as they stand in the editor, finished or not, and which callee takes them.

use super::assignability::Fit;
use super::{Arg, Bound, File, Inference, Member, Site, Type};
use crate::card::Arguments;
use crate::python::syntax::{Argument, Node, Span, Token, TokenKind};

#[derive(Clone, Copy)]
pub struct WrittenCall<'a> {
    pub file: File<'a>,
    /// From the callee to the closing bracket, or to the last token if there is none.
    pub span: Span,
    /// Whether the user may still add arguments.
    pub is_open: bool,
}

impl<'a> Inference<'a> {
    /// The overloads of a function that fit a call, best first.
    pub fn callee_overloads(&self, file: File<'a>, bound: &Bound<'a>, call: Span) -> Vec<Site<'a>> {
        self.choose(bound, &self.written_arguments(file, call))
    }

    pub fn shape_of_call(&self, file: File<'a>, call: Span) -> Arguments {
        let arguments = self.written_arguments(file, call);
        Arguments {
            positional: arguments
                .iter()
                .filter(|own| own.name.is_none() && !own.is_unpacked())
                .count(),
            keywords: arguments.iter().filter_map(|own| own.name).map(str::to_owned).collect(),
        }
    }

    /// Whether nothing in a call rules out that it calls this member.
    pub fn accepts(&self, member: Member<'a>, call: WrittenCall<'a>) -> bool {
        let arguments = self.written_arguments(call.file, call.span);
        let is_finished = !call.is_open && call.file.slice(call.span).ends_with(')');
        let takes = |bound: &Bound<'a>, site| {
            let pairing = self.pairing(&Bound { site, ..*bound }, &arguments);
            let known = self.member_solution(bound.owner, bound.receiver);
            pairing.takes_all
                && (pairing.unfilled == 0 || !is_finished)
                && self.fit_all(site, &pairing, &known, &mut Vec::new()) != Fit::No
        };
        self.member_type(member).members().any(|callee| match callee {
            Type::Function(bound) => {
                self.overloads(bound.site).into_iter().any(|site| takes(bound, site))
            }
            Type::Instance(_) | Type::Literal(..) | Type::Tuple(_) => {
                !self.written_members(callee, "__call__").is_empty()
            }
            _ => true,
        })
    }

    fn written_arguments(&self, file: File<'a>, call: Span) -> Vec<Arg<'a>> {
        // The parser drops the `=` of a keyword that has no value yet, which makes it positional.
        let lost_its_sign = |argument: &Argument| {
            let after = file.tree.text().get(argument.value.span.end()..call.end());
            after.is_some_and(|after| after.trim_start().starts_with('='))
        };
        if let Node::Call { arguments, .. } = &self.parse(file, call).node
            && !arguments.iter().any(lost_its_sign)
        {
            return Arg::list(file, arguments);
        }
        // Half a call does not parse, but the arguments between its commas may.
        let tokens = file.0.tree.tokens(call);
        let depth = tokens.first().map_or(0, |first| first.depth);
        let open = tokens.iter().rposition(|own| own.depth == depth && own.kind == TokenKind::Open);
        let inside = open.and_then(|open| tokens.get(open + 1..)).unwrap_or_default();
        let inside = inside.split(|own| own.depth <= depth).next().unwrap_or_default();
        let arguments = inside.split(|own| own.depth == depth + 1 && own.text == ",");
        let arguments =
            arguments.filter(|own| own.first().is_some_and(|it| !it.text.starts_with('*')));
        let argument = |tokens: &[Token<'a>]| {
            let (name, value) = match tokens {
                [name, equals, value @ ..] if equals.text == "=" => (Some(name.text), value),
                _ => (None, tokens),
            };
            let span =
                value.first().zip(value.last()).map(|(first, last)| first.span.to(last.span));
            let written = span.map(|span| Arg::written(file, self.parse(file, span)));
            written.unwrap_or(Arg::typed(Type::Unknown)).named(name)
        };
        arguments.map(argument).collect()
    }
}
