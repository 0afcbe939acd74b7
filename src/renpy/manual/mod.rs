//! The engine's own names: their cards, from the bundled table, an SDK and the official manual.

mod pages;
mod sdk;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use table::{Class, Row, Topic};
pub use vocabulary::Place;

use super::project::Project;
use super::script::Block as ScriptBlock;
use crate::card::{
    Block, Card, Docs, Entry, Inline, Kind, Package, ParameterKind, Provenance, Reference, Remark,
    Signature, Target, plain_text,
};
use crate::docstring::{self, Hints, parse_signature};
use crate::language::Request;
use crate::settings::Settings;
use crate::sites::{Sites, inventory};
use pages::{Anchor, Pages};
use sdk::Sdk;
use source::Source;

/// What may stand before a property's name: a part of a displayable, or a state.
const PREFIXES: [&str; 10] = [
    "text_",
    "side_",
    "viewport_",
    "scrollbar_",
    "vscrollbar_",
    "selected_",
    "idle_",
    "hover_",
    "insensitive_",
    "activate_",
];

pub struct Manual {
    settings: Arc<Settings>,
    sdk: Result<Sdk, String>,
    source: OnceLock<Source>,
    /// The scripts that the engine runs before every game.
    pub common: Option<Arc<Project>>,
    pages: Pages,
}

pub fn package() -> Package {
    Package { name: "Ren'Py".to_owned(), version: None }
}

pub fn rows(topic: Topic) -> impl Iterator<Item = &'static Row> {
    table::from(topic, "")
}

pub fn is_listed(topic: Topic, name: &str) -> bool {
    table::find(topic, name).is_some()
}

pub fn keywords(place: Place) -> impl Iterator<Item = &'static str> {
    let entries = vocabulary::entries().filter(move |entry| entry.place == place);
    entries.flat_map(|entry| entry.words.iter().copied())
}

pub fn is_keyword(block: ScriptBlock, word: &str) -> bool {
    vocabulary::find(Place::Statement(block), word).is_some()
}

/// A property's name, and what is left of it as each prefix is taken off.
pub fn without_prefixes(name: &str) -> impl Iterator<Item = &str> {
    let names = std::iter::successors(Some(name), |name| {
        PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix))
    });
    names.take(4)
}

impl Manual {
    pub fn new(sites: Arc<Sites>, request: &Request, game: &Path) -> Self {
        let sdk = Sdk::find(request, game);
        let installed = sdk.as_ref().ok().and_then(|sdk| sdk.manual.as_deref());
        Self {
            pages: Pages::new(sites, &request.settings, installed),
            settings: request.settings.clone(),
            source: OnceLock::new(),
            common: sdk
                .as_ref()
                .ok()
                .map(|sdk| Arc::new(Project::new(sdk.root.join("renpy/common")))),
            sdk,
        }
    }

    pub fn is_for(&self, settings: &Arc<Settings>) -> bool {
        Arc::ptr_eq(&self.settings, settings) || self.settings == *settings
    }

    pub fn is_installed(&self) -> bool {
        self.sdk.is_ok()
    }

    /// Does ahead of time what the first hover on an engine name would wait for.
    pub fn prepare(&self) {
        self.pages.prepare();
        self.source();
    }

    pub fn report(&self) -> [(String, String); 2] {
        let sdk = self.sdk.as_ref().map(|sdk| match &sdk.manual {
            Some(manual) => format!("{} (manual in {})", sdk.root.display(), manual.display()),
            None => format!("{} (no manual)", sdk.root.display()),
        });
        [
            ("Ren'Py SDK".to_owned(), sdk.unwrap_or_else(String::clone)),
            ("documentation".to_owned(), self.pages.explain()),
        ]
    }

    /// Whether the engine has this Python name, or names under it.
    pub fn knows(&self, name: &str) -> bool {
        let holder = format!("{name}.");
        let first_member = table::from(Topic::Python, &holder).next();
        first_member.is_some_and(|row| row.name.starts_with(&holder))
            || self.pages.link(&anchor(Topic::Python, name)).is_some()
    }

    pub fn card(&self, topic: Topic, name: &str) -> Option<Card> {
        let (anchor, row) = (anchor(topic, name), table::find(topic, name));
        let mut card = official_card(topic.full_name(name), self.pages.link(&anchor)?);
        card.kind = row.map_or(topic.nature(), Row::nature).0;
        let is_callable = topic == Topic::Python && row.is_none_or(|row| !row.form.is_empty());
        let documented =
            is_callable.then(|| self.source()?.find(name, row.map_or("", |row| row.tag))).flatten();
        let from_source = || {
            let docs = docstring::parse(&documented?.text, Hints::default()).docs;
            Some((docs, Provenance::Source))
        };
        let from_page = |docs| (docs, Provenance::OfficialPage);
        let text = (self.pages.installed_text(&anchor).map(from_page))
            .or_else(from_source)
            .or_else(|| self.pages.online_text(&anchor).map(from_page));
        if let Some((docs, provenance)) = text {
            (card.docs, card.provenance) = (docs, vec![provenance]);
        } else if let Some(remedy) = self.pages.remedy(&anchor) {
            card.remarks.push(Remark::Incomplete(remedy.to_owned()));
        }
        card.source = documented.map(|own| own.location.clone());

        let form = row.map_or("", |row| row.form);
        let parameters = documented.and_then(|own| own.parameters.as_deref()).unwrap_or(form);
        if let Some(mut signature) = parse_signature(name, parameters).filter(|_| is_callable) {
            signature.parameters.retain(|parameter| parameter.name != "self");
            signature.prefix = if card.kind == Kind::Class { "class" } else { "" };
            file_parameters(&mut card.docs, &signature);
            card.signatures.push(signature);
        } else {
            card.declaration = Some(heading(topic, name, form, &mut card.docs));
        }
        Some(card)
    }

    /// The card of a Python name, which may be a namespace.
    pub fn python_card(&self, name: &str) -> Option<Card> {
        let own = self.keyword(Place::Namespace, name).or_else(|| self.keyword(Place::Name, name));
        let Some(mut card) = own else {
            return self.card(Topic::Python, name);
        };
        let parameters = card.declaration.as_deref().and_then(|form| form.strip_prefix(name));
        let parameters = parameters.filter(|text| text.starts_with('('));
        if let Some(signature) = parameters.and_then(|text| parse_signature(name, text)) {
            (card.kind, card.signatures, card.declaration) =
                (Kind::Function, vec![signature], None);
        }
        Some(Card { name: name.to_owned(), ..card })
    }

    /// The card of a word of the language: the project's own text, and then the manual's.
    pub fn keyword(&self, place: Place, word: &str) -> Option<Card> {
        let entry = vocabulary::find(place, word)?;
        let anchor = Anchor {
            roles: Topic::Section.roles(),
            name: entry.location.rsplit('#').next()?,
            location: Some(entry.location.to_owned()),
        };
        let mut card = official_card(place.full_name(word), self.pages.link(&anchor)?);
        card.kind = place.nature().0;
        card.declaration = Some(entry.forms.replace('~', word));
        card.docs = docstring::parse(entry.text, Hints::default()).docs;
        card.provenance.push(Provenance::StaticMap);
        // A clause or a property has no section of its own.
        let has_section =
            matches!(place, Place::Statement(ScriptBlock::Story | ScriptBlock::Screen));
        let official = has_section.then(|| {
            self.pages.installed_text(&anchor).or_else(|| self.pages.online_text(&anchor))
        });
        if let Some(docs) = official.flatten() {
            card.docs.merge(docs);
            card.provenance.push(Provenance::OfficialPage);
        }
        Some(card)
    }

    /// The card of a name as a card has it, or of a bare word wherever it may stand.
    pub fn named(&self, name: &str) -> Option<Card> {
        let find = |is_bare: bool| {
            let word = |prefix: String| {
                if is_bare { Some(name) } else { name.strip_prefix(&prefix) }
            };
            let mut places = vocabulary::PLACES.iter().map(|(place, _)| *place);
            let mut topics = Topic::ALL.into_iter();
            (places.find_map(|place| self.keyword(place, word(place.full_name(""))?)))
                .or_else(|| topics.find_map(|topic| self.card(topic, word(topic.full_name(""))?)))
        };
        find(false).or_else(|| find(true))
    }

    /// Where a cross-reference leads in the manual.
    pub fn target(&self, reference: &Reference) -> Option<Target> {
        let name = reference.target.trim_start_matches('~').trim_end_matches("()");
        let topic = match reference.role.as_str() {
            "doc" => {
                let page = Anchor { roles: &["doc"], name, location: Some(format!("{name}.html")) };
                return Some(Target { url: self.pages.link(&page)?, name: None });
            }
            "ref" => Topic::Section,
            "propref" => Topic::StyleProperty,
            "tpref" => Topic::TransformProperty,
            _ => Topic::Python,
        };
        Some(Target {
            url: self.pages.link(&anchor(topic, name))?,
            name: Some(topic.full_name(name)),
        })
    }

    fn source(&self) -> Option<&Source> {
        let sdk = self.sdk.as_ref().ok()?;
        Some(self.source.get_or_init(|| Source::read(&sdk.root)))
    }
}

fn anchor(topic: Topic, name: &str) -> Anchor<'_> {
    let location = table::find(topic, name).map(|row| inventory::expand(row.location, name));
    Anchor { roles: topic.roles(), name, location }
}

fn official_card(name: String, url: String) -> Card {
    Card { name, language: "python", package: Some(package()), url: Some(url), ..Card::default() }
}

/// The heading of what is not called. A property's type and default move there from the text.
fn heading(topic: Topic, name: &str, form: &str, docs: &mut Docs) -> String {
    let mut take = |title: &str| {
        let section = docs.sections.iter().position(|own| own.title == title)?;
        let mut text = String::new();
        for block in docs.sections.remove(section).body {
            block.each_text(&mut |run| text.push_str(run));
        }
        Some(text)
    };
    let kind = take("Type").or(Some(form.to_owned()).filter(|form| !form.is_empty()));
    let kind = kind.map(|kind| format!(": {kind}")).unwrap_or_default();
    let default = take("Default").map(|value| format!(", default {value}")).unwrap_or_default();
    match topic {
        Topic::Python | Topic::Section => name.to_owned(),
        Topic::TextTag => format!("{{{name}}}"),
        _ => format!("{name}  # {}{kind}{default}", topic.nature().1),
    }
}

/// The manual describes parameters in plain definition lists, whose terms are their names.
fn file_parameters(docs: &mut Docs, signature: &Signature) {
    let may_be_passed = |term: &[Inline]| {
        let names = plain_text(term);
        signature.parameters.iter().any(|parameter| {
            parameter.kind == ParameterKind::Keywords
                || names
                    .split(',')
                    .any(|name| name.trim().trim_start_matches('*') == parameter.name)
        })
    };
    let is_name = |term: &[Inline]| {
        let is_plain =
            |part: &str| part.trim().trim_start_matches('*').chars().all(super::script::is_word);
        plain_text(term).split(',').all(is_plain)
    };
    for block in std::mem::take(&mut docs.body) {
        match block {
            Block::Definitions(items)
                if items.iter().all(|(term, _)| is_name(term))
                    && items.iter().any(|(term, _)| may_be_passed(term)) =>
            {
                docs.parameters.extend(items.into_iter().map(|(term, description)| Entry {
                    name: plain_text(&term),
                    description,
                    ..Entry::default()
                }));
                // What led up to the list makes no sense without it.
                let leads_on = |last: &mut Block| matches!(last, Block::Paragraph(text) if plain_text(text).ends_with(':'));
                if docs.body.len() > 1 {
                    docs.body.pop_if(leads_on);
                }
            }
            other => docs.body.push(other),
        }
    }
}
