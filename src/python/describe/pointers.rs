//! Symbols whose text is elsewhere: "Refer to `numpy.sum`", aliases, and properties that give a
//! class.

use super::callables::is_vague;
use super::{Describer, add_docs};
use crate::card::{Block, Card, Docs, Inline, Remark, plain_text, sentences};
use crate::python::semantics::{Class, Definition, Site, Symbol, Type, last_name};
use crate::python::syntax::{Node, Parts, StatementKind};

/// How a sentence starts that hands the reader on to another symbol.
const POINTERS: [&str; 10] = [
    "refer to",
    "please refer to",
    "see",
    "please see",
    "alias for",
    "alias of",
    "alias to",
    "an alias for",
    "an alias of",
    "same as",
];
/// What may stand before it, where the sentence is all of a section.
const LABELS: [&str; 3] = ["Parameters: ", "Arguments: ", "Args: "];
/// How many blocks of a description are searched for one.
const MAX_BLOCKS: usize = 3;

impl<'a> Describer<'_, 'a> {
    /// Adds the text that a docstring only points to.
    pub fn follow_pointer(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let body = &card.docs.body;
        let paragraphs = body.iter().take(MAX_BLOCKS).filter_map(|block| match block {
            Block::Paragraph(text) if card.docs.parameters.is_empty() => Some(text),
            _ => None,
        });
        let mut all = paragraphs.flat_map(|text| sentences::split(text)).enumerate();
        let Some((index, name)) = all.find_map(|(index, own)| Some((index, pointed_name(&own)?)))
        else {
            return;
        };
        let is_all_it_says = index == 0 && body.len() == 1;
        if !is_all_it_says && card.signatures.iter().all(|own| own.parameters.is_empty()) {
            return;
        }
        let (scope, name) = (self.scope(symbol, card), self.semantics.alloc_str(&name));
        let semantics = self.semantics.without_helper();
        let sibling = symbol.member.filter(|own| own.owner.is_some()).and_then(|own| {
            semantics.member_symbol(*semantics.members(own.receiver, name).first()?, name)
        });
        let target = sibling.or_else(|| self.without_helper().referenced(&scope, name));
        let Some(target) = target.filter(|target| target.definition != symbol.definition) else {
            return;
        };
        let Card { mut docs, provenance, .. } = self.written_card(&target);
        let declared = || card.signatures.iter().flat_map(|own| &own.parameters);
        let takes_anything = is_all_it_says && card.signatures.iter().all(is_vague);
        docs.parameters
            .retain(|entry| takes_anything || declared().any(|own| entry.describes(&own.name)));
        // "See `other`" may be about anything, unless it is all that a text says or asks for more.
        let docs = match is_all_it_says {
            true => Docs { deprecation: None, ..docs },
            false => Docs { parameters: docs.parameters, ..Docs::default() },
        };
        if let Some(&provenance) = provenance.first() {
            add_docs(card, docs, provenance);
        }
    }

    /// Gives an alias such as `Annotated[Session, …]` the description of its class.
    pub(super) fn add_text_of_aliased_type(&self, site: Site<'a>, card: &mut Card) {
        let value = match site.parts() {
            Parts::TypeAlias { value, .. } => Some(site.file.expression(value)),
            _ => site.assigned_value(),
        };
        let named =
            value.map_or(Type::Unknown, |value| self.semantics.annotation(site.file, value));
        let types: Vec<_> = named.members().filter(|member| *member != Type::None).collect();
        if let [Type::Instance(only)] = types[..]
            && let Some(class) = self.class_card(only.class)
            && let Some(&provenance) = class.provenance.first()
        {
            card.remarks.push(Remark::TextOf(class.name));
            add_docs(card, Docs { body: class.docs.body, ..Docs::default() }, provenance);
        }
    }

    /// Shows a property whose value is a class, such as SQLAlchemy's `func.count`, as that class.
    pub(super) fn add_text_of_given_class(&self, symbol: &Symbol<'a>, name: &str, card: &mut Card) {
        let value = symbol.member.map(|member| self.semantics.member_type(member));
        if let Some(Type::ClassOf(Type::Instance(made))) = value
            && let Some(class) = self.class_card(made.class)
            && let Some(&provenance) = class.provenance.first()
        {
            add_docs(card, class.docs, provenance);
            card.signatures = class.signatures;
            for signature in &mut card.signatures {
                (signature.prefix, signature.name) = ("", name.to_owned());
            }
        }
    }

    /// Gives a function with no text, such as `atomic`, that of the `Atomic` that it returns.
    pub fn add_text_of_made_class(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let Definition::Function(function) = symbol.definition else {
            return;
        };
        let Some(source) = self.implementation_of(function).filter(|_| card.docs.body.is_empty())
        else {
            return;
        };
        let (file, tree, wanted) = (source.file, source.tree(), source.name().replace('_', ""));
        let exits =
            tree.in_scope(Some(source.id)).filter(|&id| tree.kind(id) == StatementKind::Return);
        let made = exits.filter_map(|id| Some(file.expression(tree.parts(id).values().pop()?)));
        let mut namesakes = made.filter(|value| {
            matches!(value.node, Node::Call { .. })
                && last_name(file, value).replace('_', "").eq_ignore_ascii_case(&wanted)
        });
        if let Some(Definition::Class(class)) =
            namesakes.find_map(|call| self.semantics.without_helper().named(file, call.callee()))
            && let Some(class) = self.class_card(Class::Source(class))
            && let Some(&provenance) = class.provenance.first()
        {
            card.remarks.push(Remark::TextOf(class.name));
            add_docs(card, Docs { body: class.docs.body, ..Docs::default() }, provenance);
        }
    }

    /// What `dict` or `Mapping` says of itself tells nothing about an alias.
    fn class_card(&self, class: Class<'a>) -> Option<Card> {
        let site = self.semantics.real_class(class).site()?;
        let is_general =
            matches!(site.file.module.name(), "builtins" | "typing" | "_collections_abc");
        let card = (!is_general)
            .then(|| self.written_card(&self.semantics.symbol(Definition::Class(site))));
        card.filter(|card| !card.docs.body.is_empty())
    }
}

/// The name in "Refer to `name` for full documentation." or "Alias for `name`."
fn pointed_name(sentence: &[Inline]) -> Option<String> {
    let text = plain_text(sentence);
    let text = LABELS.iter().find_map(|label| text.strip_prefix(label)).unwrap_or(&text);
    let (phrase, rest) = POINTERS.iter().find_map(|phrase| {
        let (start, rest) = text.split_at_checked(phrase.len())?;
        Some((phrase, rest.strip_prefix(' ').filter(|_| start.eq_ignore_ascii_case(phrase))?))
    })?;
    let (word, after) = rest.split_once(' ').unwrap_or((rest, ""));
    let asks_for_more = ["documentation", "details", "parameters", "arguments", "docs"];
    let is_pointer = after.is_empty()
        || !phrase.contains("same")
            && after.starts_with("for ")
            && asks_for_more.iter().any(|it| after.contains(it));
    let target = sentence.iter().find_map(|inline| match inline {
        Inline::Reference(reference) if word.starts_with(&reference.title) => {
            Some(reference.target.as_str())
        }
        _ => None,
    });
    let target = target.unwrap_or(word);
    let name = target.trim_matches('.').trim_end_matches("()");
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    (is_pointer && is_name).then(|| name.to_owned())
}
