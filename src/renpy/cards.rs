//! The cards of what a game declares.

use std::path::Path;
use std::sync::Arc;

use url::Url;

use super::game::{Declared, Game};
use super::manual::Topic;
use super::script::{Form, Script, Space};
use crate::card::{Card, Docs, Kind, Location, Provenance, Target};
use crate::docstring::{self, Hints, parse_signature};
use crate::python::syntax::{StatementId, StatementKind};

/// How much of a declaration its heading shows.
const MAX_HEADING_LINES: usize = 6;
const MAX_HEADING_BYTES: usize = 300;

/// What stands before a name of each space, in the name that finds its card.
pub const PREFIXES: [(Space, &str); 5] = [
    (Space::Store, "store."),
    (Space::Label, "label "),
    (Space::Screen, "screen "),
    (Space::Image, "image "),
    (Space::Style, "style "),
];

/// The same for a keyword or builtin of Python.
pub const PYTHON_WORD: &str = "python-word ";

pub fn full_name(space: Space, name: &str) -> String {
    let prefix = PREFIXES.iter().find(|(own, _)| *own == space);
    format!("{}{name}", prefix.map_or("", |(_, prefix)| prefix))
}

/// A form's kind of card, and what users call it.
pub fn nature(form: Form) -> (Kind, &'static str) {
    match form {
        Form::Character => (Kind::Constant, "character"),
        Form::Define => (Kind::Constant, "define"),
        Form::Default => (Kind::Variable, "default"),
        Form::Transform => (Kind::Function, "transform"),
        Form::Class => (Kind::Class, "class"),
        Form::Function => (Kind::Function, "function"),
        Form::Import => (Kind::Module, "import"),
        Form::Assignment | Form::Change | Form::Field | Form::Use => (Kind::Variable, "variable"),
        Form::Store => (Kind::Module, "store"),
        Form::AudioFile => (Kind::Constant, "audio"),
        Form::Label => (Kind::Function, "label"),
        Form::Screen => (Kind::Function, "screen"),
        Form::Image | Form::ImageFile => (Kind::Constant, "image"),
        Form::Style => (Kind::Constant, "style"),
    }
}

pub fn of(game: &Game, declared: &Declared) -> Card {
    let entry = &declared.entry;
    let (kind, word) = nature(entry.form);
    let mut card = Card {
        name: full_name(entry.form.space(), &entry.name),
        kind,
        language: "python",
        source: location(declared),
        ..Card::default()
    };
    match &declared.written {
        None => {
            let file = entry.path.file_name().unwrap_or_default().to_string_lossy();
            let word = if entry.form == Form::AudioFile { "define" } else { word };
            card.declaration = Some(format!("{word} {} = {file:?}", entry.name));
        }
        Some(_) if entry.form == Form::Use => card.declaration = Some(entry.name.to_string()),
        Some((script, declaration)) => {
            let code = script.code(declaration.statement);
            let is_callable = kind == Kind::Function;
            let parameters =
                script.parameters(declaration).filter(|_| is_callable && !code.starts_with("menu"));
            card.signatures.extend(parameters.and_then(|text| parse_signature(&entry.name, text)));
            card.signatures.iter_mut().for_each(|signature| signature.prefix = word);
            card.declaration = card.signatures.is_empty().then(|| match entry.form {
                _ if is_callable && code.starts_with("menu") => format!("menu {}", entry.name),
                _ if is_callable => format!("{word} {}", entry.name),
                _ => heading(code),
            });
            add_documentation(script, declaration.statement, &mut card);
        }
    }
    add_manual(game, declared, &mut card);
    card
}

/// Completes Python's card of what the statement at an offset binds a name to.
pub fn finish(
    game: &Game,
    path: &Path,
    script: &Arc<Script>,
    (offset, name): (usize, &str),
    card: &mut Card,
) {
    let Some(statement) = script.tree.statement_before(offset) else {
        return;
    };
    let declaration = script.declarations.iter().find(|own| {
        own.statement == statement
            && own.name.rsplit('.').next() == Some(name)
            && own.form != Form::Use
    });
    let Some(declaration) = declaration else {
        // A comment above a loop is about the loop.
        if !matches!(script.tree.kind(statement), StatementKind::For | StatementKind::With) {
            add_documentation(script, statement, card);
        }
        return;
    };
    let own = game.declared(path, script, declaration);
    // Wherever a variable is set, its `define` or `default` says what it is.
    let is_plain = !declaration.form.is_definition();
    let defined = is_plain.then(|| game.declaration(Space::Store, &declaration.name));
    let declared =
        defined.flatten().filter(|best| best.entry.form < Form::Transform).unwrap_or(own);
    if !matches!(declared.entry.form, Form::Class | Form::Function | Form::Assignment | Form::Field)
    {
        let value_type = card.value_type.take().filter(|class| class.target.starts_with("store."));
        *card = Card { value_type, ..of(game, &declared) };
        return;
    }
    card.name = full_name(Space::Store, &declaration.name);
    for signature in &mut card.signatures {
        signature.name.clone_from(&declaration.name);
    }
    if script.tree.kind(statement) != StatementKind::For {
        add_documentation(script, statement, card);
    }
    add_manual(game, &declared, card);
}

/// Where a cross-reference to something that Python does not know leads.
pub fn target(game: &Game, name: &str) -> Option<Target> {
    let declared = PREFIXES.iter().find_map(|(space, _)| game.declaration(*space, name))?;
    let Location { path, line } = location(&declared)?;
    Some(Target {
        url: format!("{}#L{line}", Url::from_file_path(path).ok()?),
        name: Some(full_name(declared.entry.form.space(), name)),
    })
}

fn location(declared: &Declared) -> Option<Location> {
    let path = Some(declared.entry.path.to_path_buf()).filter(|path| path.is_absolute())?;
    let written = declared.written.as_ref();
    let line = written.map_or(1, |(script, declaration)| script.tree.line_of(declaration.offset));
    Some(Location { path, line })
}

/// Adds the statement's own text, unless the card has a docstring's.
fn add_documentation(script: &Script, statement: StatementId, card: &mut Card) {
    if let Some(text) = card.docs.is_empty().then(|| script.documentation(statement)).flatten() {
        card.docs = docstring::parse(&text, Hints::default()).docs;
        card.provenance = vec![Provenance::Source];
    }
}

/// Adds what the manual says of a name that the engine has too, in the order that is set.
fn add_manual(game: &Game, declared: &Declared, card: &mut Card) {
    let (name, form) = (&declared.entry.name, declared.entry.form);
    // A plain variable that happens to be called `top` is not the engine's transform.
    let may_be_shared =
        form.space() == Space::Store && (name.contains('.') || form.is_definition());
    let Some(official) = may_be_shared.then(|| game.manual.card(Topic::Python, name)).flatten()
    else {
        return;
    };
    let settings = &game.request.settings.renpy;
    let (own, listed) = (std::mem::take(&mut card.docs), official.docs);
    let (first, second) = match settings.prefer_local_docstring {
        true => (own, listed),
        false => (listed, own),
    };
    let shows_both = settings.show_online_docs_with_local || first.is_empty();
    card.docs = first;
    card.docs.merge(if shows_both { second } else { Docs::default() });
    card.provenance.extend(official.provenance);
    card.url = official.url;
}

/// A statement as written, cut short if it is long.
fn heading(code: &str) -> String {
    let kept = &code[..code.floor_char_boundary(MAX_HEADING_BYTES)];
    let lines: Vec<_> = kept.lines().take(MAX_HEADING_LINES).collect();
    let is_whole = kept.len() == code.len() && kept.lines().count() == lines.len();
    format!("{}{}", lines.join("\n"), if is_whole { "" } else { " …" })
}
