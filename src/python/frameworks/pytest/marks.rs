//! `pytest.mark.name`, with the text that pytest, a plugin or the project registers for it.

use super::plugins;
use crate::card::{Card, Location};
use crate::docstring::parse_signature;
use crate::python::describe::Describer;
use crate::python::frameworks::Call;
use crate::python::infer::{Definition, Generated, Inference, Member, Site, Type};
use crate::python::semantics::Symbol;

/// One line of the option `markers`, such as `slow(reason): takes over a second`.
struct Mark<'a> {
    /// The name with any parameters.
    heading: &'a str,
    text: &'a str,
    /// The statement that registers it, or else the config file.
    origin: Result<Site<'a>, Location>,
}

pub fn member<'a>(
    resolver: &Inference<'a>,
    receiver: Type<'a>,
    name: &'a str,
) -> Option<Member<'a>> {
    let mark = is_mark_generator(resolver, receiver).then(|| registered(resolver, name))??;
    let value = resolver.instance_of("_pytest.mark.structures", "MarkDecorator", &[]);
    let generated = Generated { origin: mark.origin.ok(), ..Generated::new(receiver, name, value) };
    Some(resolver.generated_member(generated))
}

pub fn amend_card<'a>(describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
    let (resolver, name) = (describer.semantics.inference(), symbol.definition.name());
    let is_mark = symbol.member.is_some_and(|member| is_mark_generator(resolver, member.receiver));
    let Some(mark) = is_mark.then(|| registered(resolver, name)).flatten() else {
        return;
    };
    card.name = format!("pytest.mark.{name}");
    card.signatures.iter_mut().for_each(|signature| signature.name.clone_from(&card.name));
    if card.signatures.is_empty() {
        let title = format!("@{}", card.name);
        let parameters = mark.heading.strip_prefix(name).unwrap_or_default();
        card.signatures.extend(parse_signature(&title, parameters));
        card.declaration = card.signatures.is_empty().then(|| format!("{title}{parameters}"));
        card.value_type = None;
    }
    // This mark has a whole docstring, on the method that does its work.
    let method =
        (name == "parametrize").then(|| resolver.by_name("_pytest.python.Metafunc.parametrize"));
    card.docs = method
        .flatten()
        .map(|method| describer.written_card(&Symbol::of(resolver, method)).docs)
        .unwrap_or_default();
    if card.docs.body.is_empty() {
        describer.add_paragraphs(&as_sentence(mark.text), card);
    }
    match mark.origin {
        Ok(site) if site.file.module.top_level_name() == "_pytest" => describer.link_to_page(
            "pytest",
            &format!("reference/reference.html#pytest-mark-{name}"),
            card,
        ),
        Ok(_) => {}
        Err(config) => card.source = Some(config),
    }
}

fn is_mark_generator<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    matches!(value, Type::Instance(own) if own.class.name() == "MarkGenerator")
        && resolver.is_instance_of(value, "_pytest.mark.structures", "MarkGenerator")
}

fn registered<'a>(resolver: &Inference<'a>, name: &str) -> Option<Mark<'a>> {
    let (resolver, test) = (resolver.without_helper(), resolver.document());
    let in_config = plugins::config(resolver, test).and_then(|config| {
        config.lines("markers").into_iter().find_map(|line| {
            let place = Location { path: config.path.clone(), line: 1 };
            Mark::read(resolver.alloc_str(line), name, Err(place))
        })
    });
    in_config.or_else(|| {
        let files =
            plugins::local_files(resolver, test).chain(plugins::plugin_files(resolver, test));
        // A package that is a plugin imports its hook from one of its modules.
        let with_hooks = files.flat_map(|file| {
            let hook = resolver.top_level(file, "pytest_configure").first().copied();
            let other = hook.and_then(Definition::site).map(|site| site.file);
            std::iter::once(file).chain(other.filter(|other| *other != file))
        });
        let mut calls =
            with_hooks.flat_map(|file| Call::all_named(resolver, file, "addinivalue_line"));
        calls.find_map(|call| {
            let mut texts = call.positional().map(|own| resolver.constant_text(call.file, own));
            let line = (texts.next()?? == "markers").then(|| texts.next())???;
            Mark::read(line, name, Ok(call.site()?))
        })
    })
}

impl<'a> Mark<'a> {
    /// None if the line registers another name.
    fn read(line: &'a str, name: &str, origin: Result<Site<'a>, Location>) -> Option<Self> {
        let rest = line.strip_prefix(name)?;
        let parameters = match rest.starts_with('(') {
            true => rest.find("):").map_or(rest.len(), |end| end + 1),
            false => 0,
        };
        let (heading, rest) = line.split_at(name.len() + parameters);
        let text = if rest.is_empty() { rest } else { rest.trim_start().strip_prefix(':')? };
        Some(Self { heading, text: text.trim(), origin })
    }
}

/// These texts are written to follow a colon.
fn as_sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}
