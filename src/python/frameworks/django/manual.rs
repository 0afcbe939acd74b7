//! Options that no code declares, and only Django's manual describes.

use super::{PACKAGE, field_path, model_of, queries};
use crate::card::{Block, Card, Entry, Inline};
use crate::python::describe::Describer;
use crate::python::frameworks::Call;
use crate::python::infer::{Class, Site};
use crate::python::semantics::Symbol;

/// A name that is assigned in a model's `class Meta`.
pub fn add_meta_option<'a>(
    describer: &Describer<'_, 'a>,
    site: Site<'a>,
    name: &str,
    card: &mut Card,
) -> Option<()> {
    let model = site.owner().filter(|class| class.name() == "Meta")?.owner()?;
    model_of(describer.semantics.inference(), Class::Source(model).instance())?;
    let option = format!("django.db.models.Options.{name}");
    let docs = describer.manual_entry(PACKAGE, None, &option, card)?;
    card.docs.merge(docs);
    Some(())
}

/// The `icontains` of `name__icontains="a"`. Its text goes before that of the field.
pub fn add_lookup<'a>(
    describer: &Describer<'_, 'a>,
    callee: &Symbol<'a>,
    keyword: &'a str,
    card: &mut Card,
) -> Option<()> {
    let (resolver, (_, lookup)) =
        (describer.semantics.inference().without_helper(), keyword.rsplit_once("__")?);
    let (file, call) = callee.call?;
    let is_lookup =
        match queries::queried_model(resolver, Call::of(file, resolver.parse(file, call))?) {
            // The last part of `book__year` may be a field.
            Some(model) => field_path(resolver, model, keyword).len() < keyword.split("__").count(),
            None => callee.definition.site()?.file.module.top_level_name() == PACKAGE,
        };
    is_lookup.then_some(())?;
    let mut text = describer.manual_entry(PACKAGE, Some("fieldlookup"), lookup, card)?.body;
    let Block::Paragraph(summary) = text.first_mut()? else { return None };
    summary.splice(..0, [Inline::Code(lookup.to_owned()), Inline::Text(": ".to_owned())]);

    let parameters = &mut card.docs.parameters;
    let field = parameters.extract_if(.., |entry| entry.describes(keyword)).next();
    text.splice(1..1, field.into_iter().flat_map(|entry| entry.description));
    parameters.push(Entry { name: keyword.to_owned(), description: text, ..Entry::default() });
    card.focus = Some(keyword.to_owned());
    Some(())
}
