//! The long form of Python's cards, and the ways to it: search, the tree and `help(x)`.

mod browse;
mod help_calls;
mod members;
mod summary;

pub use browse::children;
pub use help_calls::help_calls;

use super::describe::Describer;
use super::hover::{self, Found};
use super::infer::{Definition, Inference, Site};
use super::reference;
use super::semantics::{Pointed, Symbol, is_for_checkers_only, pointed_at, symbol_named};
use crate::card::{Card, Mention, Page, Provenance, Remark};
use crate::language::{PageQuery, Request, Subject};
use crate::settings::HelpSource;

/// The request as `helpSource` wants it.
pub fn as_configured(request: &Request) -> Request {
    Request { may_wait: request.settings.help_source != HelpSource::Static, ..request.clone() }
}

pub fn page(describer: Describer<'_, '_>, query: &PageQuery) -> Option<(Found, Page)> {
    let resolver = describer.semantics.inference();
    let (symbol, asked) = match &query.subject {
        Subject::At(offset) => (symbol_at(describer, *offset), None),
        Subject::Named(name) => {
            let name = resolver.alloc_str(name);
            match named(resolver, name) {
                Some(symbol) => (Some(symbol), Some(name)),
                None => (named_in_document(resolver, name), None),
            }
        }
    };
    let Some(symbol) = symbol else {
        return plain_page(describer, &query.subject);
    };
    let mut card = describer.card(&symbol)?;
    if resolver.world.request.settings.help_source == HelpSource::Runtime {
        prefer_live_text(resolver, symbol.definition, &mut card);
    }
    let name = identity(describer, &symbol, &card.name).or(asked.map(str::to_owned));
    let source_text = (query.source).then(|| source_text(resolver, symbol.definition));
    let page = Page {
        breadcrumb: name.as_deref().map(breadcrumb).unwrap_or_default(),
        import_line: (name.as_deref()).and_then(|name| import_line(resolver, &symbol, name)),
        bases: members::bases(describer, symbol.definition),
        groups: members::groups(describer, symbol.definition, name.as_deref(), query.private),
        source_text: source_text.flatten(),
        name,
        ..Page::default()
    };
    let (range, scope) = (0..0, describer.scope(&symbol, &card));
    Some((Found { range, card, scope }, page))
}

/// The page of what has only a card: a keyword, an argument, or a name from an inventory.
fn plain_page(describer: Describer<'_, '_>, subject: &Subject) -> Option<(Found, Page)> {
    let (found, name) = match subject {
        Subject::Named(name) => (hover::lookup(describer, name)?, Some(name.clone())),
        Subject::At(offset) => {
            let found = hover::hover(describer, describer.semantics.document(), *offset)?;
            let docs = &found.card.docs;
            let finds_it = |name: &&str| {
                hover::lookup(describer, name).is_some_and(|other| other.card.docs == *docs)
            };
            // A keyword has an entry for each of its roles.
            let roles = reference::entries().filter(|entry| entry.name() == found.card.name);
            let mut names = roles.map(|it| it.key).chain([found.card.name.as_str()]);
            let name = names.find(finds_it).map(str::to_owned);
            drop(names);
            (found, name)
        }
    };
    let page = Page { name, ..Page::default() };
    Some((found, page))
}

/// As in Python's own `help`, a variable with no text of its own stands for its class.
fn symbol_at<'a>(describer: Describer<'_, 'a>, offset: usize) -> Option<Symbol<'a>> {
    let (resolver, file) = (describer.semantics.inference(), describer.semantics.document());
    let cursor = hover::cursor_on_token(file, offset)?;
    let (span, Pointed::Symbol(symbol)) = pointed_at(resolver, file, &cursor)? else {
        return None;
    };
    let class = || {
        let card = describer.written_card(&symbol);
        let class = card.value_type.filter(|_| card.docs.is_empty())?;
        Some(Symbol {
            remarks: vec![Remark::InferredFrom(file.slice(span).to_owned())],
            ..symbol_named(resolver, resolver.alloc_str(&class.target))?
        })
    };
    let is_plain_variable = symbol.definition.is_variable() && symbol.member.is_none();
    is_plain_variable.then(class).flatten().or(Some(*symbol))
}

/// The symbol of a full name, unless the static map has that name.
fn named<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<Symbol<'a>> {
    let is_free = reference::any_named(name).is_none();
    is_free.then(|| resolver.files_first(|resolver| symbol_named(resolver, name)))?
}

/// A name as the document would write it, such as `np.array`.
fn named_in_document<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<Symbol<'a>> {
    resolver.files_first(|resolver| {
        let mut parts = name.split('.');
        let first = resolver.best(resolver.top_level(resolver.document(), parts.next()?))?;
        Some(Symbol::of(resolver, resolver.by_path(first, parts)?))
    })
}

/// The name that leads back to this very symbol.
fn identity<'a>(describer: Describer<'_, 'a>, symbol: &Symbol<'a>, title: &str) -> Option<String> {
    let resolver = describer.semantics.inference();
    let leads_back = |name: &String| {
        let other = named(resolver, resolver.alloc_str(name)).map(|other| other.definition);
        match (other, symbol.definition) {
            (Some(Definition::Compiled(_)), Definition::Compiled(_)) => true,
            (None, Definition::Missing(_)) => true,
            // Overloads and repeated assignments are several definitions of one thing.
            (Some(other), own) => other == own || home(other).is_some() && home(other) == home(own),
            (None, _) => false,
        }
    };
    let spellings = [title.to_owned(), format!("builtins.{title}")];
    spellings.into_iter().chain(describer.title_names(symbol)).find(leads_back)
}

/// The module and the path in it where a definition is written.
fn home(definition: Definition<'_>) -> Option<(&str, String)> {
    let site = match definition {
        Definition::Module(module) => return Some((module.name(), String::new())),
        Definition::Parameter(..) | Definition::TypeParameter(..) | Definition::Bound(..) => None,
        Definition::Attribute(site, _) => site.scope(),
        other => other.site(),
    }?;
    Some((site.file.module.name(), site.qualify(definition.name())))
}

fn prefer_live_text<'a>(resolver: &Inference<'a>, definition: Definition<'a>, card: &mut Card) {
    let live = members::live_path(resolver, definition)
        .and_then(|(module, path)| resolver.ask_helper(module, &path)?.0.text());
    if let Some(text) = live {
        let docs = resolver.read_docstring(text, definition.name()).docs;
        let written = std::mem::replace(&mut card.docs, docs);
        card.docs.deprecation = card.docs.deprecation.take().or(written.deprecation);
        card.provenance = vec![Provenance::Runtime];
    }
}

fn breadcrumb(name: &str) -> Vec<Mention> {
    let crumb = |holder: &str| Mention::new(holder.rsplit('.').next().unwrap_or(holder), holder);
    holders(name).map(crumb).collect()
}

/// A module needs none, since its heading is one.
fn import_line(resolver: &Inference<'_>, symbol: &Symbol<'_>, name: &str) -> Option<String> {
    let module = holders(name).rfind(|holder| resolver.module(holder).is_some())?;
    let imported = name.strip_prefix(module)?.split('.').nth(1)?;
    let is_needed = module != "builtins" && !matches!(symbol.definition, Definition::Module(_));
    (is_needed && is_importable(resolver, module, imported)?)
        .then(|| format!("from {module} import {imported}"))
}

/// Stubs and `if TYPE_CHECKING:` have names that do not exist when the code runs.
fn is_importable(resolver: &Inference<'_>, module: &str, name: &str) -> Option<bool> {
    let (resolver, name) = (resolver.without_helper(), resolver.alloc_str(name));
    let module = resolver.module(module).filter(|own| own.top_level_name() != "_typeshed")?;
    let source = resolver.source(module);
    if source.is_some_and(|file| is_for_checkers_only(file, name)) {
        return Some(false);
    }
    let is_in_source = source.is_some_and(|file| !resolver.top_level(file, name).is_empty());
    let declared = resolver.best(&resolver.export(module, name)).and_then(Definition::site);
    let is_stubs_own = |site: Site<'_>| {
        site.file.is_stub && (name.starts_with('_') || site.decorator("type_check_only").is_some())
    };
    Some(is_in_source || !declared.is_some_and(is_stubs_own))
}

/// `a` and `a.b` for `a.b.c`.
fn holders(name: &str) -> impl DoubleEndedIterator<Item = &str> {
    name.match_indices('.').filter_map(|(dot, _)| name.get(..dot))
}

/// A definition with its decorators, from the source rather than from a stub.
fn source_text<'a>(resolver: &Inference<'a>, definition: Definition<'a>) -> Option<String> {
    if let Definition::Module(module) = definition {
        let file = resolver.source(module).or(resolver.interface(module))?;
        return Some(file.tree.text().trim_end().to_owned());
    }
    let own = definition.site()?;
    let source = (own.file.is_stub).then(|| resolver.implementation(own, definition.name()));
    let site = source.flatten().and_then(Definition::site).unwrap_or(own);
    let (tree, extent) = (site.tree(), site.tree().extent(site.id));
    let start = (tree.decorators(site.id).last()).map_or(extent.start(), |it| it.span.start());
    let line_start = tree.text().get(..start)?.rfind('\n').map_or(0, |at| at + 1);
    let text = tree.text().get(line_start..extent.end())?;
    let indent = text.strip_suffix(text.trim_start())?;
    let lines = text.lines().map(|it| it.strip_prefix(indent).unwrap_or(it));
    Some(lines.collect::<Vec<_>>().join("\n"))
}
