//! pytest: the parameters of tests and fixtures, and marks.

mod fixtures;
mod marks;
mod parametrize;
mod plugins;

use super::source::Call;
use super::{Framework, mock};
use crate::card::{Card, ParameterKind};
use crate::python::describe::Describer;
use crate::python::infer::{Class, Definition, Inference, Member, Role, Site, Type};
use crate::python::semantics::Symbol;
use fixtures::Fixture;
use parametrize::Parametrized;

pub struct Pytest;

/// What fills a parameter of a test or a fixture.
enum Source<'a> {
    Fixture(Fixture<'a>),
    Values(Parametrized<'a>),
    /// The built-in `request`, which is no function.
    Request,
}

impl Framework for Pytest {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        let value = match source_of(resolver, function, index)? {
            Source::Fixture(fixture) => fixture.value(resolver),
            Source::Values(values) => values.value(resolver),
            // The request carries the type of its `param` as an argument.
            Source::Request => match Fixture::of(function) {
                Some(own) => resolver.instance_of(
                    "_pytest.fixtures",
                    "SubRequest",
                    own.parameter(resolver).as_slice(),
                ),
                None => resolver.instance_of("_pytest.fixtures", "FixtureRequest", &[]),
            },
        };
        Some(value).filter(|value| value.is_known())
    }

    fn member<'a>(
        &self,
        resolver: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        marks::member(resolver, receiver, name)
    }

    fn member_type<'a>(
        &self,
        _: &Inference<'a>,
        member: Member<'a>,
        _: Type<'a>,
    ) -> Option<Type<'a>> {
        let Type::Instance(request) = member.receiver else {
            return None;
        };
        let is_param = request.class.is("_pytest.fixtures", "SubRequest")
            && member.definitions.first()?.name() == "param";
        is_param.then(|| request.arguments.first().copied())?
    }

    /// `request.getfixturevalue("name")`.
    fn call_result<'a>(
        &self,
        resolver: &Inference<'a>,
        _: Type<'a>,
        call: Call<'a>,
    ) -> Option<Type<'a>> {
        let name = (call.name() == "getfixturevalue").then(|| call.positional().next())??;
        let name = resolver.constant_text(call.file, name)?;
        Some(Fixture::named(resolver, call.site()?.scope()?, name)?.value(resolver))
    }

    fn named_in_string<'a>(
        &self,
        resolver: &Inference<'a>,
        call: Call<'a>,
        position: usize,
        word: &'a str,
    ) -> Option<Definition<'a>> {
        let site = matches!(call.name(), "usefixtures" | "getfixturevalue" | "parametrize")
            .then(|| call.site())??;
        let user = site.decorated_definition().or(site.scope()).unwrap_or(site);
        if call.name() != "parametrize" {
            return Some(Definition::Function(Fixture::named(resolver, user, word)?.function));
        }
        let mut functions = std::iter::once(user)
            .chain(user.tree().children(Some(user.id)).map(|id| user.file.site(id)));
        functions.find_map(|function| {
            let index = function
                .parameters()
                .iter()
                .position(|own| function.file.slice(own.name) == word)?;
            (position == 0).then_some(Definition::Parameter(function, index))
        })
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let resolver = describer.semantics.inference();
        match symbol.definition {
            Definition::Parameter(function, index) => match source_of(resolver, function, index) {
                Some(Source::Fixture(fixture)) => fixture.describe_value(describer, card),
                Some(Source::Values(values)) => values.describe(describer, card),
                Some(Source::Request) => fixtures::describe_request(describer, card),
                None => {}
            },
            Definition::Function(function) => Fixture::of(function)
                .iter()
                .for_each(|own| own.add_scope_and_place(describer, card)),
            _ => marks::amend_card(describer, symbol, card),
        }
    }
}

fn source_of<'a>(resolver: &Inference<'a>, function: Site<'a>, index: usize) -> Option<Source<'a>> {
    if !is_test(resolver, function) && Fixture::of(function).is_none() {
        return None;
    }
    let parameter = &function.parameters()[index];
    let is_requested = parameter.default.is_none()
        && matches!(parameter.kind, ParameterKind::Ordinary | ParameterKind::KeywordOnly)
        && (index > 0 || matches!(resolver.role(function), Role::Function | Role::StaticMethod))
        && mock::patch_for(resolver, function, index).is_none();
    let name = is_requested.then(|| function.file.slice(parameter.name))?;
    (Parametrized::of(resolver, function, name).map(Source::Values))
        .or_else(|| Fixture::named(resolver, function, name).map(Source::Fixture))
        .or_else(|| (name == "request").then_some(Source::Request))
}

/// Whether pytest collects a function and fills its parameters, as it does not for `unittest`'s.
fn is_test<'a>(resolver: &Inference<'a>, function: Site<'a>) -> bool {
    let file = function.file;
    let is_in_tests = || {
        let module = file.module.name();
        module.split(['.', '_']).any(|word| matches!(word, "test" | "tests"))
            || file.tree.mentions(None, "pytest").next().is_some()
    };
    let is_reached = || match function.owner() {
        Some(class) => !resolver.inherits(Class::Source(class), "unittest.case", "TestCase"),
        None => function.scope().is_none(),
    };
    function.name().starts_with("test") && !file.is_stub && is_in_tests() && is_reached()
}
