//! The docstrings in an SDK's source that its manual is generated from: those with a `:doc:` tag.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::card::Location;
use crate::python::syntax::{Dialect, Span, StatementId, StatementKind, Tree};

/// How deep the SDK's packages go.
const MAX_DEPTH: usize = 4;

/// By the last part of their names.
#[derive(Default)]
pub struct Source(FxHashMap<String, Vec<Documented>>);

pub struct Documented {
    /// The one that `:name:` gives, or else its own behind those of its classes.
    name: String,
    tag: String,
    /// In their parentheses.
    pub parameters: Option<String>,
    pub text: String,
    pub location: Location,
}

impl Source {
    pub fn read(sdk: &Path) -> Self {
        let mut source = Self::default();
        source.read_folder(&sdk.join("renpy"), MAX_DEPTH);
        source
    }

    /// What a public name ends in the name of. `tag` is empty where it is not known.
    pub fn find(&self, name: &str, tag: &str) -> Option<&Documented> {
        let namesakes = self.0.get(name.rsplit('.').next()?)?.iter();
        let fitting = namesakes.filter(|own| {
            name.strip_suffix(&own.name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
        });
        let fitting: Vec<_> = fitting.collect();
        let is_in_module = |own: &&&Documented| {
            let module = own.location.path.file_stem().and_then(|stem| stem.to_str());
            module.is_some_and(|module| name.split('.').any(|part| part == module))
        };
        let tagged: Vec<_> = fitting.iter().filter(|own| own.tag == tag).collect();
        let best = tagged.iter().copied().find(is_in_module).or(tagged.first().copied());
        best.or(fitting.first().filter(|_| fitting.len() == 1)).copied()
    }

    fn read_folder(&mut self, folder: &Path, depth: usize) {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let path = entry.path();
            match path.extension().and_then(|ending| ending.to_str()) {
                Some("py") => self.read_file(&path, Dialect::Python),
                Some("rpy" | "rpym") => self.read_file(&path, Dialect::Script),
                None if depth > 0 => self.read_folder(&path, depth - 1),
                _ => {}
            }
        }
    }

    fn read_file(&mut self, path: &Path, dialect: Dialect) {
        let Some(text) = crate::files::text::read(path).ok().filter(|text| text.contains(":doc: "))
        else {
            return;
        };
        let tree = Tree::in_dialect(text, dialect);
        for documented in tree.descendants(None).filter_map(|id| Documented::read(&tree, id, path))
        {
            let last = documented.name.rsplit('.').next().unwrap_or_default();
            self.0.entry(last.to_owned()).or_default().push(documented);
        }
    }
}

impl Documented {
    fn read(tree: &Tree, id: StatementId, path: &Path) -> Option<Self> {
        let is_definition = tree.kind(id).opens_scope();
        // Some classes are made by a call, which is given their docstring.
        let in_call = || {
            let span = tree.statement(id).span;
            let is_tagged =
                !tree.targets_text(id).is_empty() && tree.slice(span).contains(":doc: ");
            let tokens = is_tagged.then(|| tree.tokens(span))?;
            tree.string_value(tokens.iter().find(|token| token.text.contains(":doc: "))?.span)
        };
        let docstring = if is_definition { tree.docstring(Some(id)) } else { in_call() }?;
        let field = |key: &str| {
            docstring.lines().find_map(|line| Some(line.trim().strip_prefix(key)?.trim()))
        };
        let first_word = |key: &str| field(key)?.split(' ').next();
        let tag = first_word(":doc: ")?.to_owned();
        let is_constructor = |member: &StatementId| {
            tree.kind(*member) == StatementKind::Def && tree.defined_name(*member) == "__init__"
        };
        let constructor = tree.children(Some(id)).find(is_constructor);
        let more = constructor.and_then(|constructor| tree.docstring(Some(constructor)));
        let is_prose = |line: &&str| {
            ![":doc: ", ":args:", ":name:"].iter().any(|key| line.trim_start().starts_with(key))
        };
        let lines = docstring.lines().filter(is_prose);
        // The constructor's text is indented one step further.
        let more = more
            .iter()
            .flat_map(|text| text.lines())
            .map(|line| line.strip_prefix("    ").unwrap_or(line));
        let own_name = || {
            if !is_definition {
                return tree.targets_text(id).trim().to_owned();
            }
            let classes =
                tree.ancestors(id).filter(|outer| tree.kind(*outer) == StatementKind::Class);
            classes.fold(tree.defined_name(id).to_owned(), |inner, class| {
                format!("{}.{inner}", tree.defined_name(class))
            })
        };
        let function = constructor.or(Some(id).filter(|id| tree.kind(*id) == StatementKind::Def));
        let written = function.map(|function| {
            let header =
                Span::new(tree.name_span(function).end(), tree.statement(function).span.end());
            tree.slice(header).trim_end_matches(':')
        });
        Some(Self {
            name: first_word(":name:").map_or_else(own_name, str::to_owned),
            tag,
            parameters: field(":args:").or(written).map(str::to_owned),
            text: lines.chain(more).collect::<Vec<_>>().join("\n"),
            location: Location {
                path: path.to_owned(),
                line: tree.line_of(tree.statement(id).span.start()),
            },
        })
    }
}
