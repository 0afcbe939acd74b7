//! From the symbol under the cursor to its card.

mod active_parameter;
mod callables;
mod card_cache;
mod comments;
mod extensions;
mod forwarding;
mod generated;
mod keywords;
mod manual;
mod modules;
mod naming;
mod objects;
mod pointers;
mod references;
mod signatures;
mod type_names;
mod variables;

pub use comments::assignments;
pub use extensions::{FrameworkCards, TextSource};
pub use references::Scope;
pub use signatures::one_line;

use super::environment::Origin;
use super::reference::Topic;
use super::runtime::Unanswered;
use super::semantics::{Class, Definition, Semantics, Site, Symbol, Text, special_form};
use crate::card::{Card, Docs, Kind, Location, Package, Provenance, Remark};
use crate::sites::{Library, OfficialLink, Sites};

#[derive(Clone, Copy)]
pub struct Describer<'r, 'a> {
    pub semantics: Semantics<'a>,
    pub sites: &'r Sites,
    /// In order. Each fills in only what is still missing.
    pub sources: &'r [&'r dyn TextSource],
    pub frameworks: &'r dyn FrameworkCards,
}

impl<'a> Describer<'_, 'a> {
    /// Draws on what the symbol was found with: the files, the helper, or guesses.
    fn as_for(&self, symbol: &Symbol<'a>) -> Self {
        Self { semantics: self.semantics.as_for(symbol), ..*self }
    }

    pub fn without_helper(&self) -> Self {
        Self { semantics: self.semantics.without_helper(), ..*self }
    }

    pub fn files_only(&self) -> Self {
        Self { semantics: self.semantics.files_only(), ..*self }
    }

    pub fn card(&self, symbol: &Symbol<'a>) -> Option<Card> {
        self.as_for(symbol).make_card(symbol)
    }

    fn make_card(&self, symbol: &Symbol<'a>) -> Option<Card> {
        if let (Definition::Missing(name), Some(host)) = (symbol.definition, self.semantics.host())
        {
            return host.provide(name);
        }
        let mut card = Card::default();
        self.sources.iter().for_each(|source| source.add_to(self, symbol, &mut card));
        self.frameworks.amend_card(self, symbol, &mut card);
        if card
            .provenance
            .iter()
            .any(|it| matches!(it, Provenance::OfficialPage | Provenance::StaticMap))
        {
            card.remarks.retain(|remark| !matches!(remark, Remark::Incomplete(_)));
        }
        if let Some((file, call)) = symbol.call {
            card.arguments = self.semantics.shape_of_call(file, call);
        }
        let is_empty = card.docs.is_empty() && card.url.is_none();
        (!matches!(symbol.definition, Definition::Missing(_)) || !is_empty).then_some(card)
    }

    pub fn topic_card(&self, topic: Topic) -> Card {
        let version = self.semantics.environment().version();
        let url = self.sites.python_page(
            version.max(topic.oldest_docs),
            &topic.page,
            self.semantics.settings(),
        );
        Card { url: Some(url), package: Some(python_package(version)), ..topic.card }
    }

    /// The library that documents the module `name`. None for the user's own code.
    pub fn library(&self, name: &str, origin: Option<Origin>) -> Option<Library> {
        let environment = self.semantics.environment();
        let import_name = name.split('.').next().filter(|top| !top.is_empty())?.to_owned();
        match origin {
            Some(Origin::Workspace) => None,
            Some(Origin::StandardLibrary) => {
                Some(Library::Python { version: environment.version() })
            }
            Some(Origin::Installed) | None => {
                Some(Library::Package { import_name, distribution: environment.distribution(name) })
            }
        }
    }

    /// What the files and the helper say.
    pub fn written_card(&self, symbol: &Symbol<'a>) -> Card {
        self.as_for(symbol).make_written_card(symbol)
    }

    fn make_written_card(&self, symbol: &Symbol<'a>) -> Card {
        let mut card = Card {
            name: self.public_name(symbol),
            language: "python",
            remarks: symbol.remarks.clone(),
            ..Card::default()
        };
        card.source = self.location(symbol.definition);
        match symbol.definition {
            Definition::Module(module) => self.describe_module(module, &mut card),
            Definition::Missing(name) => {
                card.kind = if name.contains('.') { Kind::Variable } else { Kind::Module };
                card.declaration = Some(name.to_owned());
                let is_absent = card.kind == Kind::Module && self.semantics.host().is_none();
                card.remarks.extend(is_absent.then_some(Remark::NotInstalled));
            }
            definition if special_form(definition).is_some() => {
                self.describe_special_form(definition, &mut card)
            }
            Definition::Class(site) => self.describe_class(symbol, site, &mut card),
            Definition::Function(site) => self.describe_function(symbol, site, &mut card),
            Definition::Compiled(object) => {
                self.describe_compiled(object.0, &mut card);
                if card.docs.is_empty() {
                    self.add_entry_of_class(symbol, &mut card);
                }
            }
            Definition::Generated(..) => self.describe_generated(symbol.definition, &mut card),
            _ => self.describe_variable(symbol, &mut card),
        }
        if let Some(site) = symbol.definition.site()
            && let Some((host, path)) = self.semantics.host_of(site.file)
            && card.kind != Kind::Parameter
        {
            let (offset, name) = (site.statement().span.start(), symbol.definition.name());
            host.finish(path, offset, name, &mut card);
        }
        card
    }

    /// Adds a docstring's parts to a card, and returns the signatures that it opens with.
    fn add_text(
        &self,
        text: Option<Text<'a>>,
        name: &str,
        card: &mut Card,
    ) -> Vec<crate::card::Signature> {
        let Some(text) = text else { return Vec::new() };
        let docstring = self.semantics.read_docstring(text, name);
        add_docs(card, docstring.docs, text.provenance);
        docstring.signatures
    }

    pub fn add_official(&self, symbol: &Symbol<'a>, card: &mut Card) -> Option<String> {
        let (library, link) = self.official_link(symbol, card.kind)?;
        card.package = package_of(&library);
        // Of what is not installed, only an inventory's word is worth showing.
        let is_doubtful =
            matches!(symbol.definition, Definition::Missing(name) if name.contains('.'));
        let link = link.filter(|link| link.name.is_some() || !is_doubtful)?;
        self.add_prose(&library, &link, card);
        card.url = Some(link.url);
        card.url.clone()
    }

    fn official_link(
        &self,
        symbol: &Symbol<'a>,
        kind: Kind,
    ) -> Option<(Library, Option<OfficialLink>)> {
        let semantics = self.semantics;
        let library = self.library_of(symbol.definition)?;
        let names = self.documented_names(symbol);
        let is_same =
            |name: &str| self.without_helper().is_named(symbol, semantics.alloc_str(name));
        let settings = semantics.settings();
        let link = |library: &Library, names: &[String]| {
            self.sites.link_verified(library, names, kind, settings, &is_same)
        };
        let borrowed = self.borrowed_names(symbol).into_iter().find_map(|(holder, names)| {
            let library = self.library_of(holder)?;
            let listed = link(&library, &names).filter(|link| link.name.is_some())?;
            Some((library, Some(listed)))
        });
        borrowed.or_else(|| Some((library.clone(), link(&library, &names))))
    }

    pub fn library_of(&self, definition: Definition<'a>) -> Option<Library> {
        let module = match definition {
            Definition::Missing(_) if self.semantics.host().is_some() => return None,
            Definition::Missing(name) => {
                return self.library(
                    name,
                    self.semantics.module(name.split('.').next()?).map(|top| top.origin),
                );
            }
            Definition::Module(module) => module,
            Definition::Compiled(object) => self.semantics.module(&object.path.module)?,
            other => other.site()?.file.module,
        };
        self.library(module.name(), Some(module.origin))
    }

    /// Where a definition is written, in source rather than in a stub.
    fn location(&self, definition: Definition<'a>) -> Option<Location> {
        if let Definition::Module(module) = definition {
            let path = module
                .source
                .clone()
                .or_else(|| Some(self.semantics.interface(module)?.path?.to_owned()))?;
            return Some(Location { path, line: 1 });
        }
        let own = definition.site()?;
        let is_named = matches!(
            definition,
            Definition::Class(_) | Definition::Function(_) | Definition::Variable(..)
        );
        let source = (own.file.is_stub && is_named)
            .then(|| self.semantics.implementation(own, definition.name()))
            .flatten();
        let site: Site<'a> = source.and_then(Definition::site).unwrap_or(own);
        Some(Location {
            path: site.file.path?.to_owned(),
            line: site.tree().line_of(site.statement().span.start()),
        })
    }

    /// The class through which a member was reached.
    fn receiver_class(&self, symbol: &Symbol<'a>) -> Option<Class<'a>> {
        let class = self.class_of(symbol.member?.receiver)?;
        let owner = symbol.member?.owner?;
        self.semantics
            .mro(class)
            .ancestors
            .iter()
            .any(|ancestor| ancestor.class == owner.class)
            .then_some(class)
    }
}

/// The line that tells why a card may lack the text that its library has once imported.
pub fn incomplete(reason: &Unanswered, card: &Card) -> Option<Remark> {
    // Most variables have no text at run time either.
    let is_data = matches!(card.kind, Kind::Variable | Kind::Attribute);
    let lack = match reason {
        Unanswered::NotYet => {
            "the library is still being imported. Hover again in a moment.".to_owned()
        }
        Unanswered::Never(reason) if card.docs.body.is_empty() && !is_data => {
            let reason = reason.lines().next().unwrap_or_default().trim_end_matches('.');
            format!("it has no text in its files, and was not imported: {reason}.")
        }
        _ => return None,
    };
    Some(Remark::Incomplete(lack))
}

pub fn add_docs(card: &mut Card, docs: Docs, provenance: Provenance) {
    if !docs.is_empty() && !card.provenance.contains(&provenance) {
        card.provenance.push(provenance);
    }
    card.docs.merge(docs);
}

fn package_of(library: &Library) -> Option<Package> {
    match library {
        Library::Python { version } => Some(python_package(*version)),
        Library::Package { distribution, .. } => distribution
            .as_ref()
            .map(|own| Package { name: own.name.clone(), version: Some(own.version.clone()) }),
    }
}

pub fn python_package((major, minor): (u8, u8)) -> Package {
    Package { name: "Python".to_owned(), version: Some(format!("{major}.{minor}")) }
}
