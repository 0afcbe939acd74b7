//! The parameters of a click command, from the `@option` and `@argument` that fill them.

use super::source::Call;
use super::{Framework, command_line};
use crate::card::Card;
use crate::python::describe::Describer;
use crate::python::infer::{Definition, Inference, Site, Type};
use crate::python::semantics::Symbol;

pub struct Click;

impl Framework for Click {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        let (call, flags) = declaration(resolver, function, index)?;
        // A callback may turn the value into anything.
        if call.keyword("callback").is_some() {
            return None;
        }
        let item = item_type(resolver, call, &flags);
        let takes_several =
            call.is_true("multiple") || call.code("nargs").is_some_and(|count| count != "1");
        Some(if takes_several { resolver.instance_of("builtins", "tuple", &[item]) } else { item })
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        if let Definition::Parameter(function, index) = symbol.definition
            && let Some((call, mut flags)) =
                declaration(describer.semantics.inference(), function, index)
        {
            flags.retain(|flag| flag.starts_with('-') || call.name() == "argument");
            describer.add_paragraphs(
                &command_line::description(describer.semantics.inference(), call, &flags),
                card,
            );
        }
    }
}

/// The decorator that fills a parameter, with its flags.
fn declaration<'a>(
    resolver: &Inference<'a>,
    function: Site<'a>,
    index: usize,
) -> Option<(Call<'a>, Vec<&'a str>)> {
    let name = Definition::Parameter(function, index).name();
    let calls = function.decorators().filter_map(|decorator| Call::of(function.file, decorator));
    calls.filter(|call| matches!(call.name(), "option" | "argument")).find_map(|call| {
        let flags = command_line::flags(resolver, call);
        let own = flags.iter().copied().find(|flag| !flag.starts_with('-'));
        let variable =
            command_line::variable_name(own.as_ref().map_or(&flags, std::slice::from_ref))?;
        variable.eq_ignore_ascii_case(name).then_some(())?;
        // Its forks, such as rich-click, have its name in theirs.
        let decorator = resolver.named(call.file, call.callee)?.site()?;
        decorator.file.module.top_level_name().contains("click").then_some((call, flags))
    })
}

fn item_type<'a>(resolver: &Inference<'a>, call: Call<'a>, flags: &[&str]) -> Type<'a> {
    let infer = |value| resolver.widen(resolver.infer(call.file, value));
    let text = resolver.builtin_instance("str");
    if call.is_true("is_flag") || flags.iter().any(|flag| flag.contains('/')) {
        return resolver.builtin_instance("bool");
    }
    if call.is_true("count") {
        return resolver.builtin_instance("int");
    }
    let Some(converter) = call.keyword("type") else {
        let default = call.keyword("default").map(infer).filter(|_| !call.is_true("multiple"));
        return default.filter(|default| matches!(default, Type::Instance(_))).unwrap_or(text);
    };
    let made = Call::of(call.file, converter);
    match (made.map(Call::name), infer(converter)) {
        (Some("Path"), _) => made
            .and_then(|path| path.keyword("path_type"))
            .map_or(text, |class| resolver.instances(infer(class))),
        (Some("File"), _) => resolver.instance_of("typing", "IO", &[]),
        (_, class @ Type::ClassOf(_)) => resolver.instances(class),
        (_, converter) => resolver.call_method(converter, "convert", &[]),
    }
}
