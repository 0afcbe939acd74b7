//! What the project's own sweeps and fuzz targets call. Not an interface: it changes freely.

pub use crate::python::reference::entries as reference_entries;
pub use crate::python::strings::inspection::read_string;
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

    let hints = Hints { docformat: None, name: name.rsplit('.').next().unwrap_or(name) };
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
    let display = render::Display { full, ..crate::engine::display(&Default::default()) };
    render::render(&card, format, &display, &NoLinks)
}
pub use crate::files::text::read as read_text;
pub use crate::python::syntax::outline;

/// Asks for a hover and for signature help at each offset of a Python text, with no helper.
pub fn hover_python(text: &str, offsets: &[usize]) {
    use std::sync::atomic::{AtomicU64, Ordering};
    use std::sync::{Arc, LazyLock};

    use crate::card::render::render;
    use crate::document::Document;
    use crate::engine::{Engine, display};
    use crate::language::Language;
    use crate::settings::{Settings, Sources};

    static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
        Engine::new(crate::cache::Cache::discover(), Sources::with_user_file(None))
    });
    static REVISIONS: AtomicU64 = AtomicU64::new(1);

    let revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
    let mut request = ENGINE.request(Arc::new(Document {
        revision,
        text: Arc::new(text.to_owned()),
        ..Document::default()
    }));
    request.settings = Arc::new(Settings {
        runtime_helper: false,
        online_discovery: false,
        ..Settings::default()
    });
    for &offset in offsets {
        ENGINE.python.signature_help(&request, offset);
        if let Some(answer) = ENGINE.python.hover(&request, offset) {
            render(&answer.card, Format::Markdown, &display(&request.settings), &*answer.linker);
        }
    }
}

/// Gives `check` the path, HTML and Markdown of each page of a cppreference, and counts them.
pub fn cpp_pages(
    folder: &std::path::Path,
    cache: &std::path::Path,
    check: &dyn Fn(&str, &str, &str),
) -> Option<usize> {
    let mut display = crate::engine::display(&Default::default());
    display.full = true;
    crate::cpp::sweep::pages(folder, cache, &display, check)
}

/// The Markdown for some offsets of a string literal, as each small language reads it.
pub fn hover_string(source: &str, offsets: &[usize]) -> Vec<String> {
    let display = crate::engine::display(&Default::default());
    crate::python::strings::inspection::hover_string(source, offsets, &display)
}
