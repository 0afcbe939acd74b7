//! The text of a keyword that its callable's own documentation does not describe.

use super::Describer;
use super::forwarding::described_parameter;
use super::variables::description_of;
use crate::card::render::prose_about;
use crate::card::{Block, Card, Entry, Inline, Kind, ParameterKind, sentences};
use crate::docstring::capitalized;
use crate::python::environment::Origin;
use crate::python::semantics::{
    Class, Definition, File, Instance, Member, Site, Symbol, Type, last_name,
};
use crate::python::syntax::{Node, Parts, StatementKind};

/// Methods whose keywords set attributes of their own object.
const SETTERS: [&str; 5] = ["set", "update", "configure", "config", "replace"];
/// How many capitalised words of the text about `**kwargs` are tried as classes.
const MAX_NAMED_CLASSES: usize = 4;
/// How many words the name of a group of options may have.
const MAX_NESTED_WORDS: usize = 2;

impl<'a> Describer<'_, 'a> {
    /// The best entry for the keyword `name`: the first with a text, or else one with its type.
    pub(super) fn keyword_entry(
        &self,
        callee: &Symbol<'a>,
        card: &Card,
        name: &'a str,
    ) -> Option<Entry> {
        let is_declared =
            card.signatures.iter().flat_map(|own| &own.parameters).any(|own| own.name == name);
        let described = |description| Entry { description, ..Entry::default() };
        let sources: [&dyn Fn() -> Option<Entry>; 9] = [
            // A class may list as attributes the keywords that it is called with.
            &|| card.docs.attributes.iter().find(|entry| entry.describes(name)).cloned(),
            &|| (!is_declared).then(|| self.unpacked_entry(callee, name))?,
            &|| (!is_declared).then(|| self.field_entry(callee, name))?,
            &|| self.hinted_entry(card, name),
            &|| is_declared.then(|| prose_about(card, name).map(described))?,
            &|| self.forwarded_entry(callee.definition, name),
            &|| (!is_declared).then(|| self.referred_entry(callee, card, name))?,
            &|| {
                let subjects = self.subjects(callee, card, is_declared);
                let own = subjects.iter().find_map(|it| self.attribute_entry(*it, name));
                let nested = || subjects.iter().find_map(|it| self.nested_entry(*it, name));
                own.or_else(|| (!is_declared).then(nested)?)
            },
            &|| (!is_declared).then(|| prose_about(card, name).map(described))?,
        ];
        let mut best: Option<Entry> = None;
        for found in sources.iter().filter_map(|source| source()) {
            let entry =
                best.get_or_insert_with(|| Entry { name: name.to_owned(), ..Entry::default() });
            // Its own signature knows the type and the default better.
            if !is_declared {
                entry.type_text = entry.type_text.take().or(found.type_text);
                entry.default = entry.default.take().or(found.default);
            }
            entry.description = found.description;
            if !entry.description.is_empty() {
                break;
            }
        }
        best.filter(|entry| !is_declared || !entry.description.is_empty())
    }

    /// The field of a model that a keyword names, as in `Book(title=…)` or, where the receiver
    /// holds books, `books.filter(title__contains=…)`.
    fn field_entry(&self, callee: &Symbol<'a>, keyword: &'a str) -> Option<Entry> {
        let semantics = self.semantics;
        let of_model = || {
            let model = match callee.definition {
                Definition::Class(site) => Class::Source(site).instance(),
                _ => *semantics.as_instance(callee.member?.receiver)?.arguments.first()?,
            };
            let name = keyword.split("__").next()?;
            let member = *semantics.without_helper().members(model, name).first()?;
            let Definition::Variable(site, _) = semantics.best(member.definitions)? else {
                return None;
            };
            (site.file.module.origin == Origin::Workspace && !site.is_hint()).then_some(member)
        };
        let member = self
            .frameworks
            .keyword_field(semantics.without_helper(), callee, keyword)
            .or_else(of_model)?;
        let field = semantics.member_symbol(member, keyword)?;
        let mut card = self.written_card(&field);
        self.frameworks.amend_card(self, &field, &mut card);
        let lead = vec![Inline::Text("The field ".to_owned()), Inline::Code(card.declaration?)];
        let description = [vec![Block::Paragraph(lead)], card.docs.body].concat();
        Some(Entry { description, ..Entry::default() })
    }

    /// The item of the `TypedDict` in `**options: Unpack[Options]`.
    fn unpacked_entry(&self, callee: &Symbol<'a>, name: &'a str) -> Option<Entry> {
        let semantics = self.semantics;
        let function = match callee.definition {
            Definition::Function(site) => site,
            Definition::Class(site) => {
                semantics.constructor(Instance { class: Class::Source(site), arguments: &[] })?.site
            }
            _ => return None,
        };
        let rest =
            function.parameters().last().filter(|last| last.kind == ParameterKind::Keywords)?;
        let (file, annotation) =
            (function.file, function.file.expression(rest.annotation.as_ref()?));
        let annotation = semantics.unquoted(file, annotation);
        let Node::Subscript { index, .. } = &annotation.node else { return None };
        (last_name(file, annotation) == "Unpack").then_some(())?;
        let options = semantics.without_helper().annotation(file, index);
        self.attribute_entry(options, name)
    }

    /// The callables that, by the hints, describe a card's keywords. No call in the code shows it.
    pub(super) fn keyword_sources(
        &self,
        card: &Card,
    ) -> impl Iterator<Item = Symbol<'a>> + use<'a> {
        let semantics = self.semantics.without_helper();
        let names = semantics.keywords_from(semantics.alloc_str(&card.name));
        names.into_iter().filter_map(move |name| semantics.symbol_named(name))
    }

    fn hinted_entry(&self, card: &Card, name: &str) -> Option<Entry> {
        self.keyword_sources(card).find_map(|it| described_parameter(&self.written_card(&it), name))
    }

    /// The parameter of what the text about `**kwargs` refers to: "are documented in `plot`".
    fn referred_entry(&self, callee: &Symbol<'a>, card: &Card, name: &str) -> Option<Entry> {
        let rest = card.docs.parameters.iter().find(|entry| is_about_rest(card, entry))?;
        let Block::Paragraph(text) = rest.description.first()? else { return None };
        let scope = self.scope(callee, card);
        text.iter().find_map(|inline| {
            let Inline::Reference(reference) = inline else { return None };
            let target = self.semantics.alloc_str(reference.target.trim_start_matches('.'));
            let symbol = self.without_helper().referenced(&scope, target)?;
            let docs = self.written_card(&symbol).docs;
            docs.parameters.into_iter().chain(docs.attributes).find(|entry| entry.describes(name))
        })
    }

    /// The types whose attribute a keyword may set, likeliest first.
    fn subjects(&self, callee: &Symbol<'a>, card: &Card, is_declared: bool) -> Vec<Type<'a>> {
        let semantics = self.semantics.without_helper();
        let mut subjects = Vec::new();
        let site = match callee.definition {
            Definition::Class(site) => {
                subjects.push(Class::Source(site).instance());
                site
            }
            Definition::Function(site) => site,
            _ => return subjects,
        };
        if is_declared && site.kind() == StatementKind::Class {
            return subjects;
        }
        let receiver = callee.member.map(|member| member.receiver);
        subjects.extend(receiver.filter(|_| SETTERS.contains(&site.name())));
        // `update_layout` sets a `Layout`'s attributes, and `task` a `Task`'s.
        let mut names = Vec::from_iter(
            site.name()
                .rsplit('_')
                .next()
                .map(capitalized)
                .filter(|_| !is_declared || site.name().contains('_')),
        );
        let rest =
            card.docs.parameters.iter().filter(|entry| !is_declared && is_about_rest(card, entry));
        for entry in rest {
            let words = entry.type_text.iter().flat_map(|text| text.split([' ', ',', '.']));
            let classes = words.filter(|word| word.starts_with(char::is_uppercase));
            names.splice(..0, classes.take(MAX_NAMED_CLASSES).map(str::to_owned));
        }
        let source = self.implementation_of(site).unwrap_or(site).file;
        let files = receiver.and_then(|own| self.class_of(own)?.site()).map(|class| class.file);
        let files: Vec<_> = files.into_iter().chain([source]).collect();
        let named = names.iter().map(|name| semantics.alloc_str(name));
        subjects.extend(
            named.filter_map(|name| files.iter().find_map(|file| self.class_near(*file, name))),
        );
        let call = callee.call.filter(|_| !is_declared && site.kind() == StatementKind::Def);
        let result = call.map_or(Type::Unknown, |(file, call)| {
            semantics.infer(file, semantics.parse(file, call))
        });
        for made in result.members().filter_map(|member| semantics.as_instance(member)) {
            let item = made.arguments.first().filter(|_| made.class.is("builtins", "list"));
            subjects.push(item.copied().unwrap_or(Type::Instance(made)));
        }
        subjects
    }

    /// A class by its bare name: in a file, a package above it, or a kindred module that it imports.
    fn class_near(&self, file: File<'a>, name: &'a str) -> Option<Type<'a>> {
        let semantics = self.semantics.without_helper();
        let own = file.module.name();
        let packages = own.rmatch_indices('.').filter_map(|(dot, _)| semantics.module(&own[..dot]));
        let sites = file.0.tree.in_scope(None).map(|id| file.site(id));
        let imports = sites.filter(|site| site.kind() == StatementKind::Import).flat_map(|site| {
            match site.parts() {
                Parts::Imports { names, .. } => &names[..],
                _ => &[],
            }
        });
        let kindred = imports
            .map(|import| file.slice(import.name))
            .filter(|module| module.split('.').next() == Some(file.module.top_level_name()));
        let modules = packages.chain(kindred.filter_map(|module| semantics.module(module)));
        let mut files =
            [file].into_iter().chain(modules.filter_map(|module| semantics.interface(module)));
        files.find_map(|file| match semantics.best(semantics.top_level(file, name))? {
            Definition::Class(class)
                if class.file.module.top_level_name() == file.module.top_level_name() =>
            {
                Some(Class::Source(class).instance())
            }
            _ => None,
        })
    }

    /// The text of the attribute or property `name` of a type, or of its method `set_name`.
    fn attribute_entry(&self, subject: Type<'a>, name: &'a str) -> Option<Entry> {
        let semantics = self.semantics;
        let written = |name| semantics.without_helper().members(subject, name).first().copied();
        let card_of = |member: Member<'a>| {
            let symbol = semantics.member_symbol(member, name)?;
            let mut card = self.written_card(&symbol);
            self.follow_pointer(&symbol, &mut card);
            Some((symbol, card))
        };
        let attribute = written(name)
            .and_then(card_of)
            .filter(|(_, card)| matches!(card.kind, Kind::Attribute | Kind::Property));
        let attribute = attribute.map(|(symbol, card)| {
            let site = symbol.definition.site();
            let annotation = site
                .and_then(|site| Some(super::signatures::type_text(site.file, site.annotation()?)));
            let elsewhere = || self.text_beside_typed_dict(site?.owner()?, name);
            let description =
                Some(card.docs.body).filter(|body| !body.is_empty()).or_else(elsewhere);
            Entry {
                type_text: annotation,
                description: description.unwrap_or_default(),
                ..Entry::default()
            }
        });
        let setter = || {
            let setter = semantics.alloc_str(&format!("set_{name}"));
            // A class that works through setters may make short aliases of them when it is imported.
            let made = || written("set").and_then(|_| semantics.runtime_member(subject, setter));
            let (_, card) = card_of(written(setter).or_else(made)?)?;
            let value = card.docs.parameters.into_iter().next().unwrap_or_default();
            let description = [card.docs.body, value.description].concat();
            let (summary, more) = description.split_at_checked(1)?;
            // An alias says only that, so the real setter's summary joins it.
            let joined =
                more.len().min(usize::from(matches!(more.first(), Some(Block::Paragraph(_)))));
            let first = sentences::run_together(&[summary, &more[..joined]].concat());
            let description = [&[Block::Paragraph(first)], &more[joined..]].concat();
            Some(Entry { type_text: value.type_text, description, ..Entry::default() })
        };
        match attribute {
            Some(entry) if !entry.description.is_empty() => Some(entry),
            undescribed => setter().or(undescribed),
        }
    }

    /// The text of `subject.xaxis.title` for the keyword `xaxis_title`.
    fn nested_entry(&self, subject: Type<'a>, keyword: &'a str) -> Option<Entry> {
        let semantics = self.semantics.without_helper();
        keyword.match_indices('_').take(MAX_NESTED_WORDS).find_map(|(at, _)| {
            let (outer, inner) = (&keyword[..at], &keyword[at + 1..]);
            semantics.members(subject, outer).first()?;
            let part = semantics.attribute_type(subject, outer);
            // An object's options are grouped in classes of its own package, not in a `str`.
            let package = |value| Some(self.class_of(value)?.site()?.file.module.top_level_name());
            (package(part)? == package(subject)?).then_some(())?;
            self.attribute_entry(part, inner).or_else(|| self.nested_entry(part, inner))
        })
    }

    /// A `TypedDict` of options often has no texts, since the class beside it that takes them has.
    fn text_beside_typed_dict(&self, options: Site<'a>, name: &str) -> Option<Vec<Block>> {
        let (semantics, tree) = (self.semantics, options.tree());
        semantics.inherits(Class::Source(options), "typing", "_TypedDict").then_some(())?;
        let others = tree.in_scope(None).map(|id| options.file.site(id));
        let mut users = others.filter(|other| {
            other.kind().opens_scope() && tree.slice(tree.extent(other.id)).contains(options.name())
        });
        users.find_map(|user| {
            let text = semantics
                .docstring(user, None, &|| false)
                .filter(|text| text.value.contains(name))?;
            let docs = semantics.read_docstring(text, user.name()).docs;
            let entries = || docs.parameters.iter().chain(&docs.attributes).cloned();
            description_of(entries(), name)
                .or_else(|| description_of(entries(), &format!("_{name}")))
        })
    }
}

fn is_about_rest(card: &Card, entry: &Entry) -> bool {
    let mut declared = card.signatures.iter().flat_map(|own| &own.parameters);
    declared.any(|own| own.kind == ParameterKind::Keywords && entry.describes(&own.name))
}
