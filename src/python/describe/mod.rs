//! From the symbol under the cursor to its card.

mod callables;
mod forwarding;
mod kept;
mod lens;
mod linker;
mod modules;
mod naming;
mod objects;
mod signatures;
mod symbol;
mod variables;

pub use kept::KeptCards;
pub use linker::{ReferenceLinker, Scope};
pub use symbol::{Pointed, Symbol, pointed_at, symbol_named};

use super::environment::Origin;
use super::reference::{self, Topic};
use super::resolve::{Definition, Resolver, Site, Text, special_form};
use crate::card::{Card, Docs, Kind, Location, Package, Provenance, Remark};
use crate::sites::{Library, OfficialLink, Sites};

#[derive(Clone, Copy)]
pub struct Describer<'r, 'a> {
    pub resolver: &'r Resolver<'a>,
    pub sites: &'r Sites,
    pub kept: &'r KeptCards,
}

impl<'a> Describer<'_, 'a> {
    pub fn card(&self, symbol: &Symbol<'a>) -> Option<Card> {
        if let (Definition::Missing(name), Some(host)) =
            (symbol.definition, self.resolver.world.host)
        {
            return host.provide(name);
        }
        let written = || {
            let mut card = self.written_card(symbol);
            self.add_forwarded_parameters(symbol.definition, &mut card);
            card
        };
        let trace = &self.resolver.world.request.trace;
        let outcome = |card: &Card| format!("{:?}", card.provenance).to_lowercase();
        let mut card = trace.step("text", || self.kept_card(symbol, written), outcome);
        let page = |url: &Option<String>| url.clone().unwrap_or_else(|| "no page".to_owned());
        trace.step("official docs", || self.add_official(symbol, &mut card), page);
        self.add_static_notes(symbol, &mut card);
        let is_empty = card.docs.is_empty() && card.url.is_none();
        (!matches!(symbol.definition, Definition::Missing(_)) || !is_empty).then_some(card)
    }

    pub fn topic_card(&self, topic: Topic) -> Card {
        let world = self.resolver.world;
        let version = world.environment.version();
        let url = self.sites.python_page(
            version.max(topic.oldest_docs),
            &topic.page,
            &world.request.settings,
        );
        Card { url: Some(url), package: Some(python_package(version)), ..topic.card }
    }

    /// The library that documents the module `name`. None for the user's own code.
    pub fn library(&self, name: &str, origin: Option<Origin>) -> Option<Library> {
        let environment = self.resolver.world.environment;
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
                let is_absent = card.kind == Kind::Module && self.resolver.world.host.is_none();
                card.remarks.extend(is_absent.then_some(Remark::NotInstalled));
            }
            definition if special_form(definition).is_some() => {
                self.describe_special_form(definition, &mut card)
            }
            Definition::Class(site) => self.describe_class(symbol, site, &mut card),
            Definition::Function(site) => self.describe_function(symbol, site, &mut card),
            Definition::Compiled(object) => self.describe_compiled(object.0, &mut card),
            _ => self.describe_variable(symbol, &mut card),
        }
        if let Some(site) = symbol.definition.site()
            && let Some((host, path)) = self.resolver.host_of(site.file)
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
        let docstring = self.resolver.read_docstring(text, name);
        add_docs(card, docstring.docs, text.provenance);
        docstring.signatures
    }

    fn add_official(&self, symbol: &Symbol<'a>, card: &mut Card) -> Option<String> {
        let settings = &self.resolver.world.request.settings;
        let (library, link) = self.official_link(symbol, card.kind)?;
        card.package = match &library {
            Library::Python { version } => Some(python_package(*version)),
            Library::Package { distribution, .. } => distribution
                .as_ref()
                .map(|own| Package { name: own.name.clone(), version: Some(own.version.clone()) }),
        };
        // Of what is not installed, only an inventory's word is worth showing.
        let is_doubtful =
            matches!(symbol.definition, Definition::Missing(name) if name.contains('.'));
        let link = link.filter(|link| link.name.is_some() || !is_doubtful)?;
        if let Some(prose) = self.sites.prose(&library, &link, settings) {
            add_docs(card, prose, Provenance::OfficialPage);
        }
        card.url = Some(link.url);
        card.url.clone()
    }

    fn official_link(
        &self,
        symbol: &Symbol<'a>,
        kind: Kind,
    ) -> Option<(Library, Option<OfficialLink>)> {
        let resolver = self.resolver;
        let library = self.library_of(symbol.definition)?;
        let names = self.documented_names(symbol);
        let is_same = |name: &str| {
            resolver.without_helper(|| self.is_named(symbol, resolver.keep_text(name)))
        };
        let settings = &resolver.world.request.settings;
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

    fn library_of(&self, definition: Definition<'a>) -> Option<Library> {
        let module = match definition {
            Definition::Missing(_) if self.resolver.world.host.is_some() => return None,
            Definition::Missing(name) => {
                return self.library(
                    name,
                    self.resolver.module(name.split('.').next()?).map(|top| top.origin),
                );
            }
            Definition::Module(module) => module,
            Definition::Compiled(object) => self.resolver.module(&object.path.module)?,
            other => other.site()?.file.module,
        };
        self.library(module.name(), Some(module.origin))
    }

    /// Adds what the static map knows of a builtin or a special method.
    fn add_static_notes(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let Some(site) = symbol.definition.site() else {
            return;
        };
        let name = symbol.definition.name();
        if site.scope().is_none() && site.file.module.name == "builtins" {
            return add_docs(
                card,
                reference::builtin_notes(name).unwrap_or_default(),
                Provenance::StaticMap,
            );
        }
        let is_member =
            site.owner().is_some() && !matches!(symbol.definition, Definition::Parameter(..));
        let Some(topic) = is_member.then(|| reference::special_member(name)).flatten() else {
            return;
        };
        let special = self.topic_card(topic);
        let has_own_page =
            card.url.as_ref().is_some_and(|url| url.ends_with(name) && !url.contains("#q="));
        if card.docs.is_empty() || site.file.is_stub && site.file.path.is_none() {
            add_docs(card, special.docs, Provenance::StaticMap);
        }
        if !has_own_page {
            card.url = special.url;
        }
    }

    /// Where a definition is written, in source rather than in a stub.
    fn location(&self, definition: Definition<'a>) -> Option<Location> {
        if let Definition::Module(module) = definition {
            let path = module
                .source
                .clone()
                .or_else(|| Some(self.resolver.interface(module)?.path?.to_owned()))?;
            return Some(Location { path, line: 1 });
        }
        let own = definition.site()?;
        let is_named = matches!(
            definition,
            Definition::Class(_) | Definition::Function(_) | Definition::Variable(..)
        );
        let source = (own.file.is_stub && is_named)
            .then(|| self.resolver.implementation(own, definition.name()))
            .flatten();
        let site: Site<'a> = source.and_then(Definition::site).unwrap_or(own);
        Some(Location {
            path: site.file.path?.to_owned(),
            line: site.tree().line_of(site.statement().span.start()),
        })
    }

    /// The class through which a member was reached.
    fn receiver_class(&self, symbol: &Symbol<'a>) -> Option<super::resolve::Class<'a>> {
        let class = self.class_of(symbol.member?.receiver)?;
        let owner = symbol.member?.owner?;
        self.resolver
            .lineage(class)
            .ancestors
            .iter()
            .any(|ancestor| ancestor.class == owner.class)
            .then_some(class)
    }
}

fn add_docs(card: &mut Card, docs: Docs, provenance: Provenance) {
    if !docs.is_empty() && !card.provenance.contains(&provenance) {
        card.provenance.push(provenance);
    }
    card.docs.merge(docs);
}

pub fn python_package((major, minor): (u8, u8)) -> Package {
    Package { name: "Python".to_owned(), version: Some(format!("{major}.{minor}")) }
}
