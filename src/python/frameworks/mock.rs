//! The arguments that `@mock.patch(…)` passes to the function that it decorates.

use super::Framework;
use super::source::Call;
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::infer::{Definition, Inference, Role, Site, Type};
use crate::python::semantics::Symbol;
use crate::python::syntax::Node;

pub struct Mock;

impl Framework for Mock {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        let patch = patch_for(resolver, function, index)?;
        let made = patch
            .keyword("new_callable")
            .map(|maker| resolver.call(resolver.infer(patch.file, maker), &[]));
        Some(
            made.unwrap_or_default()
                .or_else(|| resolver.instance_of("unittest.mock", "MagicMock", &[])),
        )
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let (resolver, Definition::Parameter(function, index)) =
            (describer.semantics.inference(), symbol.definition)
        else {
            return;
        };
        let Some(patch) = patch_for(resolver, function, index) else {
            return;
        };
        let written =
            |own| resolver.constant_text(patch.file, own).unwrap_or(patch.file.slice(own.span));
        let mut target: Vec<_> = patch.positional().map(written).collect();
        target.extend((patch.name() == "multiple").then(|| symbol.definition.name()));
        if !target.is_empty() {
            let target = target.join(".").replace('`', "");
            describer.add_paragraphs(
                &format!("Stands in for ``{target}`` while the function runs."),
                card,
            );
        }
    }
}

/// The decorator that fills a parameter. The innermost fills the first, and a class's come last.
pub(super) fn patch_for<'a>(
    resolver: &Inference<'a>,
    function: Site<'a>,
    index: usize,
) -> Option<Call<'a>> {
    let class = function.owner().filter(|_| function.name().starts_with("test"));
    let decorators = function.decorators().chain(class.into_iter().flat_map(Site::decorators));
    let calls = decorators.filter_map(|decorator| Call::of(function.file, decorator));
    let patches: Vec<_> = calls.filter(|call| is_patch(resolver, *call)).collect();
    if patches.is_empty() {
        return None;
    }
    let name = Definition::Parameter(function, index).name();
    let by_name =
        patches.iter().find(|patch| patch.name() == "multiple" && patch.keyword(name).is_some());
    // A patch that is given its replacement passes nothing on.
    let mut passing = patches.iter().filter(|patch| match patch.name() {
        "multiple" => false,
        kind => {
            let naming = if kind == "object" { 2 } else { 1 };
            patch.positional().count() <= naming && patch.keyword("new").is_none()
        }
    });
    let is_bound = !matches!(resolver.role(function), Role::Function | Role::StaticMethod);
    by_name.or_else(|| passing.nth(index.checked_sub(usize::from(is_bound))?)).copied()
}

fn is_patch<'a>(resolver: &Inference<'a>, call: Call<'a>) -> bool {
    let patch = match (call.name(), &call.callee.node) {
        ("object" | "multiple", Node::Attribute { value, .. }) => value,
        ("patch", _) => call.callee,
        _ => return false,
    };
    let defined = resolver.without_helper().named(call.file, patch).and_then(Definition::site);
    defined.is_some_and(|site| matches!(site.file.module.name(), "unittest.mock" | "mock.mock"))
}
