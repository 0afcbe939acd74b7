//! What a table of members says of each: its kind, its first paragraph, its type and value.

use crate::card::{Block, Inline, Kind, Provenance};
use crate::python::describe::Describer;
use crate::python::infer::{Definition, Member, Role, Text};
use crate::python::runtime::{self, ObjectKind};
use crate::python::semantics::Symbol;

/// A summary lies within this many bytes, so the rest of a long docstring need not be parsed.
const OPENING: usize = 1000;

pub struct Summary {
    pub kind: Kind,
    pub detail: Option<String>,
    pub text: Vec<Inline>,
}

/// The live object's word counts first, and the files fill in the rest.
pub fn of<'a>(
    describer: Describer<'_, 'a>,
    name: &str,
    written: Option<Member<'a>>,
    live: Option<&runtime::Member>,
    is_in_module: bool,
) -> Option<Summary> {
    let live_text = live.and_then(|live| live.summary.as_deref()).map(|value| Text {
        value: describer.semantics.alloc_str(value),
        provenance: Provenance::Runtime,
        file: None,
        lender: None,
    });
    let written = written.and_then(|member| from_files(describer, name, member));
    let Some(live) = live else {
        return written.map(|summary| placed(summary, is_in_module));
    };
    let kind = match live.kind {
        ObjectKind::Module => Kind::Module,
        ObjectKind::Class => Kind::Class,
        ObjectKind::Routine => Kind::Function,
        ObjectKind::Property => Kind::Property,
        ObjectKind::Value => Kind::Variable,
    };
    let (declared, written_text) = written.map(|it| (it.detail, it.text)).unwrap_or_default();
    let detail = live.value.clone().or(declared);
    let detail = detail.filter(|_| matches!(kind, Kind::Variable | Kind::Property));
    let text = Some(opening(describer, live_text, name)).filter(|text| !text.is_empty());
    let text = text.unwrap_or(written_text);
    Some(placed(Summary { kind, detail, text }, is_in_module))
}

/// The first paragraph of a top-level module's text, from its files.
pub fn of_module(describer: Describer<'_, '_>, name: &str) -> Vec<Inline> {
    let resolver = describer.semantics.inference().files_only();
    let text = resolver.module(name).and_then(|module| resolver.module_docstring(module));
    opening(describer, text, name)
}

/// Whether the files could add nothing.
pub fn is_complete(live: &runtime::Member) -> bool {
    live.summary.is_some() && live.kind != ObjectKind::Value
}

fn from_files<'a>(describer: Describer<'_, 'a>, name: &str, member: Member<'a>) -> Option<Summary> {
    let resolver = describer.semantics.inference();
    let symbol =
        Symbol { member: Some(member), ..Symbol::of(resolver, resolver.best(member.definitions)?) };
    let (kind, text) = match symbol.definition {
        Definition::Missing(_) => return None,
        Definition::Module(module) => (Kind::Module, resolver.module_docstring(module)),
        Definition::Class(site) => (Kind::Class, resolver.docstring(site, None, &|| false)),
        Definition::Function(site) => match resolver.role(site) {
            Role::Property => (Kind::Property, resolver.docstring(site, None, &|| false)),
            _ => (Kind::Function, resolver.docstring(site, None, &|| false)),
        },
        _ => return variable(describer, &symbol),
    };
    let (detail, text) = (None, opening(describer, text, name));
    Some(Summary { kind, detail, text })
}

fn variable<'a>(describer: Describer<'_, 'a>, symbol: &Symbol<'a>) -> Option<Summary> {
    let card = describer.written_card(symbol);
    let detail = card.declaration.as_deref().and_then(|declaration| {
        let rest = declaration.get(declaration.find([':', '='])?..)?;
        Some(rest.trim_start_matches([':', ' ']).to_owned())
    });
    let kind = match card.kind {
        Kind::Function => Kind::Function,
        _ => Kind::Variable,
    };
    let text = first_paragraph(card.docs.body);
    Some(Summary { kind, detail, text })
}

/// In a class, a function is a method and a variable an attribute.
fn placed(summary: Summary, is_in_module: bool) -> Summary {
    let kind = match (summary.kind, is_in_module) {
        (Kind::Function, false) => Kind::Method,
        (Kind::Variable, false) => Kind::Attribute,
        (Kind::Property, true) => Kind::Variable,
        (kind, _) => kind,
    };
    Summary { kind, ..summary }
}

fn opening<'a>(describer: Describer<'_, 'a>, text: Option<Text<'a>>, name: &str) -> Vec<Inline> {
    let Some(text) = text else { return Vec::new() };
    let value = text.value.get(..text.value.floor_char_boundary(OPENING));
    let value = value.unwrap_or_default();
    let docstring = (describer.semantics).read_docstring(Text { value, ..text }, name);
    first_paragraph(docstring.docs.body)
}

fn first_paragraph(body: Vec<Block>) -> Vec<Inline> {
    let paragraph = body.into_iter().find_map(|block| match block {
        Block::Paragraph(text) => Some(text),
        _ => None,
    });
    paragraph.unwrap_or_default()
}
