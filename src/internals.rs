//! What the project's own sweeps and fuzz targets call. Not an interface: it changes freely.

pub use crate::python::reference::entries as reference_entries;
pub use crate::sites::inventory;

pub use crate::card::render::Format;

/// A Python function's card, made from its docstring and what `inspect.signature` prints.
pub fn docstring_card(
    name: &str,
    signature: Option<&str>,
    text: &str,
    format: Format,
    full: bool,
) -> String {
    use crate::card::{Card, Kind, NoLinks, render};
    use crate::docstring::{Hints, parse, parse_signature};

    let hints = Hints {
        docformat: None,
        name: name.rsplit('.').next().unwrap_or(name),
    };
    let mut parsed = parse(text, hints);
    let declared = signature.and_then(|signature| parse_signature(name, signature));
    parsed.signatures.splice(..0, declared);
    let card = Card {
        name: name.to_owned(),
        kind: Kind::Function,
        language: "python",
        signatures: parsed.signatures,
        docs: parsed.docs,
        ..Card::default()
    };
    let display = render::Display {
        full,
        ..crate::engine::display(&Default::default())
    };
    render::render(&card, format, &display, &NoLinks)
}
pub use crate::python::syntax::outline;
pub use crate::text::read as read_text;
