//! The attributes of an `argparse.Namespace`, from the `add_argument` calls that declare them.

use super::source::Call;
use super::{Framework, command_line};
use crate::python::environment::Origin;
use crate::python::infer::{File, Generated, Inference, Member, Site, Type};

pub struct Argparse;

impl Framework for Argparse {
    /// A subcommand's function, as in `set_defaults(run=function)`, is called with the namespace.
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        _: usize,
    ) -> Option<Type<'a>> {
        let file = function.file;
        if function.parameters().len() != 1
            || function.scope().is_some()
            || file.module.origin != Origin::Workspace
        {
            return None;
        }
        let calls = Call::all_named(resolver, file, "set_defaults");
        let mut values = calls.iter().flat_map(|call| call.arguments);
        values
            .any(|own| file.slice(own.value.span) == function.name())
            .then(|| resolver.instance_of("argparse", "Namespace", &[]))
    }

    fn member<'a>(
        &self,
        resolver: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        if !resolver.is_instance_of(receiver, "argparse", "Namespace") {
            return None;
        }
        let document = resolver.document();
        let mut calls = declarations(resolver, document, name);
        if calls.is_empty() {
            if let Some(fixed) = set_by_default(resolver, receiver, name) {
                return Some(fixed);
            }
            // Another script's parser says nothing about this one's.
            let others = resolver.files_mentioning("add_argument", document);
            let related = others.filter(|other| names(*other, document) || names(document, *other));
            calls.extend(related.flat_map(|file| declarations(resolver, file, name)));
        }
        let mut texts: Vec<String> = Vec::new();
        for call in &calls {
            let text =
                command_line::description(resolver, *call, &command_line::flags(resolver, *call));
            texts.extend((!texts.contains(&text)).then_some(text));
        }
        // Subcommands may each declare the option in their own way.
        let text = match &texts[..] {
            [only] => only.clone(),
            several => several
                .iter()
                .map(|text| format!("- {}\n", text.replace("\n\n", " ").trim()))
                .collect(),
        };
        Some(resolver.generated_member(Generated {
            origin: calls.first()?.site(),
            text: resolver.alloc_str(&text),
            ..Generated::new(
                receiver,
                name,
                resolver.union(calls.iter().map(|call| value_type(resolver, *call))),
            )
        }))
    }
}

/// An attribute that no option fills.
fn set_by_default<'a>(
    resolver: &Inference<'a>,
    namespace: Type<'a>,
    name: &'a str,
) -> Option<Member<'a>> {
    let mut calls = Call::all_named(resolver, resolver.document(), "set_defaults");
    calls.retain(|call| call.keyword(name).is_some());
    let values =
        calls.iter().filter_map(|call| Some(resolver.infer(call.file, call.keyword(name)?)));
    Some(resolver.generated_member(Generated {
        origin: calls.first()?.site(),
        text: "Given by `set_defaults`, in the parser of the command that was chosen.",
        ..Generated::new(namespace, name, resolver.widen(resolver.union(values)))
    }))
}

/// Whether a file has the last name of another's module, as it does if it imports it.
fn names<'a>(file: File<'a>, other: File<'a>) -> bool {
    let name = other.module.name().rsplit('.').next().unwrap_or_default();
    file.tree.mentions(None, name).next().is_some()
}

fn declarations<'a>(resolver: &Inference<'a>, file: File<'a>, name: &str) -> Vec<Call<'a>> {
    let calls =
        ["add_argument", "add_subparsers"].map(|method| Call::all_named(resolver, file, method));
    let fills = |call: &Call<'a>| match call.text(resolver, "dest") {
        Some(dest) => dest == name,
        None => command_line::variable_name(&command_line::flags(resolver, *call))
            .is_some_and(|own| own == name),
    };
    calls.into_iter().flatten().filter(fills).collect()
}

fn value_type<'a>(resolver: &Inference<'a>, call: Call<'a>) -> Type<'a> {
    let list_of = |item| resolver.instance_of("builtins", "list", &[item]);
    let item = match call.keyword("type") {
        Some(converter) => resolver.call(resolver.infer(call.file, converter), &[]),
        None => resolver.builtin_instance("str"),
    };
    let takes_several = call.code("nargs").is_some_and(|count| !count.contains('?'));
    let value = if takes_several { list_of(item) } else { item };
    match call.code("action").map_or("store", |action| action.trim_matches(['"', '\''])) {
        "store" => value,
        "append" => list_of(value),
        "extend" => list_of(item),
        "count" => resolver.builtin_instance("int"),
        "store_true" | "store_false" => resolver.builtin_instance("bool"),
        action if action.ends_with("BooleanOptionalAction") => resolver.builtin_instance("bool"),
        _ => Type::Unknown,
    }
}
