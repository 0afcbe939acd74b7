//! The cards of operations and of the keys of their responses.

use url::Url;

use super::model::{Field, Operation, Service};
use crate::card::{Block, Card, Entry, Inline, Parameter, ParameterKind};
use crate::sites::html::{self, Converter};

/// How many allowed values, or keys of a dictionary, are named.
const MAX_NAMES: usize = 24;

/// `filled` are the parameters that a resource passes itself.
pub fn describe_operation(
    service: &Service,
    operation: &Operation,
    filled: &[&str],
    card: &mut Card,
) {
    card.docs.body = prose(&operation.documentation);
    let input = operation.input.as_ref().and_then(|input| service.shapes.get(&input.shape));
    let members = input.into_iter().flat_map(|shape| {
        shape.members.iter().map(|(name, field)| (name, field, shape.required.contains(name)))
    });
    let mut members: Vec<_> =
        members.filter(|(name, ..)| !filled.contains(&name.as_str())).collect();
    members.sort_by_key(|(.., is_required)| !is_required);
    for (name, field, is_required) in members {
        let annotation = Some(type_text(service, field, 0));
        let default = (!is_required).then(|| "...".to_owned());
        let parameter =
            Parameter { name: name.clone(), kind: ParameterKind::KeywordOnly, annotation, default };
        card.signatures
            .first_mut()
            .into_iter()
            .for_each(|own| own.parameters.push(parameter.clone()));
        card.docs.parameters.push(Entry {
            name: name.clone(),
            description: describe_field(service, field),
            ..Entry::default()
        });
    }
    let returned = operation.output.iter().filter_map(|output| names_in(service, output));
    card.docs.returns =
        returned.map(|keys| Entry { description: vec![keys], ..Entry::default() }).collect();
    let error = |error: &Field| Entry {
        name: error.shape.clone(),
        description: service
            .shapes
            .get(&error.shape)
            .map(|own| prose(&own.documentation))
            .unwrap_or_default(),
        ..Entry::default()
    };
    card.docs.raises = operation.errors.iter().map(error).collect();
}

/// A field's text, with its allowed values or its keys after the first paragraph.
pub fn describe_field(service: &Service, field: &Field) -> Vec<Block> {
    let mut blocks = prose(&field.documentation);
    let after_first = blocks.len().min(1);
    blocks.splice(after_first..after_first, names_in(service, field));
    blocks
}

/// A notice may stand before the sentence that says what an operation does. It goes to the end.
pub fn prose(text: &str) -> Vec<Block> {
    let text = ["note", "important"].iter().fold(text.to_owned(), |text, tag| {
        text.replace(&format!("<{tag}>"), "<div class=\"admonition\">")
            .replace(&format!("</{tag}>"), "</div>")
    });
    let text = text.replace("<fullname>", "<nav>").replace("</fullname>", "</nav>");
    let (Ok(document), Ok(site)) = (html::parse(&text), Url::parse("https://docs.aws.amazon.com/"))
    else {
        return Vec::new();
    };
    let body = document.root_element().child_elements().last();
    let mut blocks = body.map(|body| Converter::new(&site).content(body)).unwrap_or_default();
    if let Some(summary) = blocks.iter().position(|block| matches!(block, Block::Paragraph(_))) {
        blocks.rotate_left(summary);
    }
    blocks
}

fn names_in(service: &Service, field: &Field) -> Option<Block> {
    let shape = service.shapes.get(&field.shape)?;
    let item = shape.member.as_ref().and_then(|item| service.shapes.get(&item.shape));
    let (lead, names): (_, Vec<_>) = match (shape, item) {
        (own, _) if !own.choices.is_empty() => {
            ("One of ", own.choices.iter().map(|it| format!("{it:?}")).collect())
        }
        (_, Some(item)) if shape.kind == "list" => {
            ("Each has the keys ", item.members.iter().map(|(key, _)| key.clone()).collect())
        }
        (own, _) => ("It has the keys ", own.members.iter().map(|(key, _)| key.clone()).collect()),
    };
    let end = if names.len() > MAX_NAMES { " and more." } else { "." };
    let mut line = Vec::new();
    for name in names.into_iter().take(MAX_NAMES) {
        line.extend([
            Inline::Text(if line.is_empty() { lead } else { ", " }.to_owned()),
            Inline::Code(name),
        ]);
    }
    (!line.is_empty())
        .then(|| Block::Paragraph([line, vec![Inline::Text(end.to_owned())]].concat()))
}

/// The builtin that holds a kind of shape.
pub fn builtin(kind: &str) -> &'static str {
    match kind {
        "string" => "str",
        "integer" | "long" => "int",
        "float" | "double" => "float",
        "boolean" => "bool",
        "blob" => "bytes",
        "list" => "list",
        _ => "dict",
    }
}

fn type_text(service: &Service, field: &Field, depth: usize) -> String {
    let Some(shape) = service.shapes.get(&field.shape).filter(|_| depth < 3) else {
        return "Any".to_owned();
    };
    match (shape.kind.as_str(), &shape.member) {
        ("list", Some(item)) => format!("list[{}]", type_text(service, item, depth + 1)),
        ("map", Some(item)) => format!("dict[str, {}]", type_text(service, item, depth + 1)),
        ("timestamp", _) => "datetime".to_owned(),
        ("blob", _) => "bytes | IO".to_owned(),
        (kind, _) => builtin(kind).to_owned(),
    }
}
