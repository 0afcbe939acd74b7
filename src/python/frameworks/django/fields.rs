//! A model's fields, and the members that Django generates for each.

use super::relations::{Kind, Relation};
use super::{PACKAGE, classes_of, model_of};
use crate::card::{Block, Card, Inline};
use crate::python::describe::{Describer, one_line};
use crate::python::frameworks::source::{Call, text_of};
use crate::python::infer::{Class, Definition, Generated, Inference, Member, Site, Type};
use crate::python::syntax::{Display, Expr, Node};

/// How many of a field's choices a card lists.
const MAX_CHOICES: usize = 12;
/// A longer argument of a field is shown as `…`.
const MAX_ARGUMENT_LENGTH: usize = 60;

/// The fields that a path such as `customer__name__icontains` leads through, up to the first part
/// that is none.
pub fn field_path<'a>(resolver: &Inference<'a>, model: Type<'a>, path: &'a str) -> Vec<Member<'a>> {
    let mut holder = model_of(resolver, model);
    let step = |name: &'a str| {
        let instance = Class::Source(holder?).instance();
        // A query names the other end of a relation without `_set`.
        let names = [name, resolver.alloc_str(&format!("{name}_set"))];
        let mut members = names.into_iter().flat_map(|name| resolver.members(instance, name));
        let member =
            members.find(|own| !matches!(own.definitions, [Definition::Function(_), ..]))?;
        holder = resolver.member_type(member).members().find_map(|value| {
            model_of(resolver, value)
                .or_else(|| model_of(resolver, *resolver.as_instance(value)?.arguments.first()?))
        });
        Some(member)
    };
    path.split("__").map_while(step).collect()
}

/// `customer_id`, `get_status_display` and `get_next_by_date`.
pub fn generated<'a>(
    resolver: &Inference<'a>,
    model: Site<'a>,
    holder: Type<'a>,
    name: &'a str,
) -> Option<Generated<'a>> {
    let made = |site, value, text: String, page: &'a str| Generated {
        text: resolver.alloc_str(&text),
        origin: Some(site),
        page: Some((PACKAGE, page)),
        ..Generated::new(holder, name, value)
    };
    if let Some(field) = name.strip_suffix("_id") {
        let (site, _) = field_named(resolver, model, field)?;
        let relation = Relation::at(resolver, site).filter(|own| own.kind != Kind::ManyToMany)?;
        let target = relation.target(resolver, model);
        let class = target.map_or("object".to_owned(), |own| format!("`{}`", own.name()));
        let text = format!(
            "The key of the {class} in `{field}`, as the column holds it. Reading it makes no query."
        );
        let key =
            target.map_or(Type::Unknown, |own| key_type(resolver, own, Call::assigned_by(site)));
        return Some(made(site, key, text, "ref/models/fields/#database-representation"));
    }
    if let Some(field) = name.strip_prefix("get_").and_then(|rest| rest.strip_suffix("_display")) {
        let (site, call) = field_named(resolver, model, field)?;
        let choices = choices_text(resolver, call)
            .or_else(|| call.keyword("choices").map(|_| String::new()))?;
        let text =
            format!("Returns the human-readable label of the choice in `{field}`.\n\n{choices}");
        let page = "ref/models/instances/#django.db.models.Model.get_FOO_display";
        return Some(made(site, resolver.returning(resolver.builtin_instance("str")), text, page));
    }
    let (direction, field) = name.strip_prefix("get_")?.split_once("_by_")?;
    let (site, call) = field_named(resolver, model, field)?;
    if !matches!(direction, "next" | "previous")
        || !call.name().contains("Date")
        || call.is_true("null")
    {
        return None;
    }
    let text = format!(
        "Returns the {direction} `{}` in the order of `{field}`, or raises `DoesNotExist`. Keywords filter the candidates.",
        model.name()
    );
    let page = resolver
        .alloc_str(&format!("ref/models/instances/#django.db.models.Model.get_{direction}_by_FOO"));
    Some(made(site, resolver.returning(Class::Source(model).instance()), text, page))
}

/// Adds a field's choices to its card, and its options where the heading has no room for them.
pub fn amend_card<'a>(describer: &Describer<'_, 'a>, site: Site<'a>, card: &mut Card) {
    let resolver = describer.semantics.inference();
    let Some(call) = site
        .owner()
        .and_then(|class| model_of(resolver, Type::This(class)))
        .and_then(|_| field_at(resolver, site))
    else {
        return;
    };
    describer.add_paragraphs(&choices_text(resolver, call).unwrap_or_default(), card);
    if card.declaration.as_ref().is_some_and(|heading| !heading.contains(" = ")) {
        let arguments = call.arguments.iter().filter_map(|argument| {
            let value = Some(one_line(call.file, argument.value.span))
                .filter(|code| code.len() <= MAX_ARGUMENT_LENGTH);
            let value = value.unwrap_or_else(|| "…".to_owned());
            match argument.name.map(|name| call.file.slice(name)) {
                Some("help_text") => None,
                Some(name) => Some(format!("{name}={value}")),
                None => Some(value),
            }
        });
        let code = format!("{}({})", call.name(), arguments.collect::<Vec<_>>().join(", "));
        card.docs.body.push(Block::Paragraph(vec![Inline::Code(code)]));
    }
}

fn field_named<'a>(
    resolver: &Inference<'a>,
    model: Site<'a>,
    name: &'a str,
) -> Option<(Site<'a>, Call<'a>)> {
    let site = classes_of(resolver, model)
        .find_map(|class| resolver.own_member(class, name).pop()?.site())?;
    Some((site, field_at(resolver, site)?))
}

fn field_at<'a>(resolver: &Inference<'a>, site: Site<'a>) -> Option<Call<'a>> {
    Call::assigned_by(site).filter(|call| {
        let made = resolver.instances(resolver.infer(call.file, call.callee));
        resolver.is_instance_of(made, "django.db.models.fields", "Field")
    })
}

/// The type of the field that a foreign key refers to.
fn key_type<'a>(resolver: &Inference<'a>, target: Site<'a>, key: Option<Call<'a>>) -> Type<'a> {
    let mut statements = classes_of(resolver, target)
        .flat_map(|class| class.tree().children(Some(class.id)).map(move |id| class.file.site(id)));
    let mut primary = || {
        let site = statements.find(|site| {
            site.code().contains("primary_key")
                && Call::assigned_by(*site).is_some_and(|call| call.is_true("primary_key"))
        })?;
        site.code().split([' ', ':', '=']).next()
    };
    let name =
        key.and_then(|call| call.text(resolver, "to_field")).or_else(&mut primary).unwrap_or("id");
    Some(resolver.attribute_type(Class::Source(target).instance(), name))
        .filter(|value| model_of(resolver, *value).is_none())
        .unwrap_or_default()
}

/// The values and labels of `choices=`, as far as they are written out.
fn choices_text<'a>(resolver: &Inference<'a>, field: Call<'a>) -> Option<String> {
    let written = field.keyword("choices")?;
    let holder = match &written.node {
        Node::Attribute { value, name } if field.file.slice(*name) == "choices" => value,
        _ => written,
    };
    let (file, items): (_, Vec<&Expr>) = match resolver.named(field.file, holder) {
        Some(Definition::Class(class)) => {
            let members = class.tree().children(Some(class.id)).map(|id| class.file.site(id));
            (
                class.file,
                members
                    .filter(|site| !site.code().starts_with('_'))
                    .filter_map(Site::assigned_value)
                    .collect(),
            )
        }
        Some(Definition::Variable(list, _)) => (list.file, items_of(list.assigned_value()?)?),
        _ => (field.file, items_of(written)?),
    };
    let choice = |item: &&'a Expr| {
        let parts = items_of(item).unwrap_or_else(|| vec![item]);
        let value = one_line(file, parts.first()?.span);
        let label = parts.get(1).and_then(|label| text_of(resolver, file, label));
        Some(label.map_or(format!("`{value}`"), |label| format!("`{value}` ({label})")))
    };
    let shown: Vec<_> = items.iter().take(MAX_CHOICES).filter_map(choice).collect();
    let more = items.len().checked_sub(MAX_CHOICES).filter(|more| *more > 0);
    let more = more.map(|more| format!(" and {more} more")).unwrap_or_default();
    (!shown.is_empty()).then(|| format!("Choices: {}{more}.", shown.join(", ")))
}

fn items_of(display: &Expr) -> Option<Vec<&Expr>> {
    matches!(
        display.node,
        Node::Display { kind: Display::List | Display::Tuple | Display::Dict, .. }
    )
    .then(|| display.children())
}
