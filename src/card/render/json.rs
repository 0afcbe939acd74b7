//! The JSON format. Scripts rely on it: keys may be added, but none may change or go.

use serde_json::{Value, json};

use super::{entries, fragment, page, signature};
use crate::card::{Block, Card, Entry, Linker, Parameter, ParameterKind, Remark, Signature};

/// The whole card, whatever the display settings are. Running text is portable Markdown.
pub fn write(card: &Card, linker: &dyn Linker) -> String {
    let docs = &card.docs;
    let prose =
        |blocks: &[Block]| Some(fragment(card, blocks, linker)).filter(|text| !text.is_empty());
    let entry = |entry: &Entry, declared: Option<&Parameter>| {
        json!({
            "name": Some(&entry.name).filter(|name| !name.is_empty()),
            "type": entry.type_text.as_ref().or_else(|| declared?.annotation.as_ref()),
            "default": entry.default.as_ref().or_else(|| declared?.default.as_ref()),
            "description": prose(&entry.description),
        })
    };
    let entries = |all: &[Entry]| all.iter().map(|own| entry(own, None)).collect::<Value>();
    let declared = entries::declared(card);
    let parameters = docs
        .parameters
        .iter()
        .map(|own| entry(own, declared.get(own.name.trim_start_matches('*')).map(AsRef::as_ref)));
    let versions = docs.versions.iter().map(|note| {
        json!({
            "change": if note.added { "added" } else { "changed" },
            "version": note.version,
            "description": prose(&[Block::Paragraph(note.text.clone())]),
        })
    });
    let sections = docs.sections.iter();
    let sections = sections.map(|own| json!({"title": own.title, "description": prose(&own.body)}));
    let related = card.related.iter().map(|link| json!({"title": link.title, "url": link.url}));
    let alternatives = card.remarks.iter().flat_map(|remark| match remark {
        Remark::Alternatives(names) => names.as_slice(),
        _ => &[],
    });
    let value = json!({
        "name": card.name,
        "kind": card.kind.name(),
        "language": card.language,
        "signatures": card.signatures.iter().map(signature).collect::<Value>(),
        "declaration": card.declaration,
        "deprecated": docs.deprecation.as_ref().map(|own| {
            json!({"since": own.since, "description": prose(&own.advice)})
        }),
        "summary": page::from_summary(&docs.body).get(..1).and_then(prose),
        "description": prose(&docs.body),
        "parameters": parameters.collect::<Value>(),
        "returns": entries(&docs.returns),
        "yields": entries(&docs.yields),
        "raises": entries(&docs.raises),
        "warns": entries(&docs.warns),
        "attributes": entries(&docs.attributes),
        "versions": versions.collect::<Value>(),
        "grammar": docs.grammar,
        "examples": prose(&docs.examples),
        "seeAlso": prose(&docs.see_also),
        "sections": sections.collect::<Value>(),
        "activeParameter": card.focus,
        "guess": card.remarks.contains(&Remark::Guess),
        "alternatives": alternatives.collect::<Vec<_>>(),
        "package": card.package.as_ref().map(|own| json!({"name": own.name, "version": own.version})),
        "url": card.url,
        "related": related.collect::<Value>(),
        "source": card.source.as_ref().map(|own| {
            json!({"path": own.path.to_string_lossy(), "line": own.line})
        }),
    });
    // JSON escapes the first 32 control characters, but a terminal obeys others too.
    super::printable(&format!("{value:#}")).into_owned()
}

fn signature(signature: &Signature) -> Value {
    json!({
        "text": signature::exact(signature),
        "parameters": signature.parameters.iter().map(parameter).collect::<Value>(),
        "returns": signature.returns,
    })
}

fn parameter(parameter: &Parameter) -> Value {
    let kind = match parameter.kind {
        ParameterKind::PositionalOnly => "positionalOnly",
        ParameterKind::Ordinary => "positionalOrKeyword",
        ParameterKind::Variadic => "varPositional",
        ParameterKind::KeywordOnly => "keywordOnly",
        ParameterKind::Keywords => "varKeyword",
    };
    json!({
        "name": parameter.name,
        "kind": kind,
        "type": parameter.annotation,
        "default": parameter.default,
    })
}
