//! The models and fields that Django and SQLAlchemy name in strings.

use std::ops::Range;

use super::calls::Call;
use super::names::member_symbol;
use super::surroundings::{Surroundings, is_string};
use crate::python::frameworks::django;
use crate::python::infer::{Class, Definition, File, Inference, Site, Type};
use crate::python::semantics::Symbol;
use crate::python::syntax::{Expr, Node, StatementKind};

/// The model of `"clubs.Club"`, `"self"`, or the second string of `get_model("clubs", "Club")`.
pub fn django_model<'a>(
    resolver: &Inference<'a>,
    place: &Surroundings<'a>,
    call: Option<&Call<'_, 'a>>,
    label: &'a str,
) -> Option<Symbol<'a>> {
    let file = place.site.file;
    let app = call.filter(|call| file.slice(call.callee.span).ends_with("get_model"));
    let app = app.and_then(|call| resolver.constant_text(file, &call.arguments.first()?.value));
    let model = match app {
        _ if label == "self" => place.site.owner()?,
        Some(app) if app != label => {
            django::model_named(resolver, file, resolver.alloc_str(&format!("{app}.{label}")))?
        }
        Some(_) if !label.contains('.') => return None,
        _ => django::model_named(resolver, file, label)?,
    };
    Some(Symbol::of(resolver, Definition::Class(model)))
}

/// The field at `offset` of a path such as `club__name`, and its place in the path.
pub fn django_field<'a>(
    resolver: &Inference<'a>,
    place: &Surroundings<'a>,
    path: &'a str,
    offset: usize,
) -> Option<(Range<usize>, Symbol<'a>)> {
    let file = place.site.file;
    let index = path[..offset].matches("__").count();
    let start = path.split("__").take(index).map(|name| name.len() + 2).sum();
    let name = path.split("__").nth(index).filter(|name| offset < start + name.len())?;
    let queried = place.path.iter().rev().find_map(|around| match &around.node {
        Node::Call { callee, arguments } => queried_model(resolver, file, callee).or_else(|| {
            // `modelform_factory(Player, fields=…)`, `as_view(model=Player, fields=…)`.
            let mut models = arguments.iter().filter(|own| match own.name {
                Some(name) => file.slice(name) == "model",
                None => file.slice(callee.span).ends_with("_factory"),
            });
            model_in(resolver, resolver.infer(file, &models.next()?.value))
        }),
        _ => None,
    });
    let member = match queried {
        Some(model) => *django::field_path(resolver, model, path).get(index)?,
        None => {
            let owner = place.site.owner()?;
            let class = if owner.name() == "Meta" { owner.owner()? } else { owner };
            let model = served_model(resolver, owner).or_else(|| served_model(resolver, class))?;
            // A form or a serializer may declare a field itself, and an admin class a column.
            let own = || {
                let members = resolver.members(Class::Source(class).instance(), path);
                members
                    .into_iter()
                    .find(|own| own.definitions[0].site().and_then(Site::owner) == Some(class))
            };
            let method = || resolver.members(model, path).first().copied();
            let field = || django::field_path(resolver, model, path).get(index).copied();
            own().or_else(field).or_else(method)?
        }
    };
    Some((start..start + name.len(), member_symbol(resolver, member, name)?))
}

/// The model whose rows a method is called on, as in `Player.objects.values("a").order_by`.
fn queried_model<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    callee: &'a Expr,
) -> Option<Type<'a>> {
    let Node::Attribute { value: receiver, .. } = &callee.node else { return None };
    model_in(resolver, resolver.infer(file, receiver)).or_else(|| match &receiver.node {
        Node::Call { callee, .. } => queried_model(resolver, file, callee),
        Node::Attribute { name, .. } if file.slice(*name) == "_meta" => {
            queried_model(resolver, file, receiver)
        }
        _ => None,
    })
}

/// An instance of the model that a value is, or is a query set or a manager of.
fn model_in<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Option<Type<'a>> {
    value.members().find_map(|value| {
        let inner = || resolver.as_instance(value)?.arguments.first().copied();
        let model =
            django::model_of(resolver, value).or_else(|| django::model_of(resolver, inner()?))?;
        Some(Class::Source(model).instance())
    })
}

/// The model that a class is, names in an attribute, or is registered for in the admin.
fn served_model<'a>(resolver: &Inference<'a>, class: Site<'a>) -> Option<Type<'a>> {
    let (file, instance) = (class.file, Class::Source(class).instance());
    let by_attribute = |name: &'a str| {
        let member = *resolver.members(instance, name).first()?;
        let site = member.definitions.last()?.site().filter(|site| !site.file.is_stub)?;
        model_in(resolver, resolver.infer(site.file, site.assigned_value()?))
    };
    let registered = |call: &'a Expr| match &call.node {
        Node::Call { callee, arguments } if file.slice(callee.span).ends_with("register") => {
            let is_for_class =
                arguments.get(1).is_none_or(|own| file.slice(own.value.span) == class.name());
            is_for_class
                .then(|| model_in(resolver, resolver.infer(file, &arguments.first()?.value)))?
        }
        _ => None,
    };
    let later_calls = || {
        let statements = file.tree.children(None).map(|id| file.site(id));
        let naming = statements
            .filter(|own| own.kind() == StatementKind::Simple && own.code().contains(class.name()));
        naming
            .filter_map(|own| Some(file.expression(own.parts().values().pop()?)))
            .find_map(registered)
    };
    django::model_of(resolver, instance)
        .map(|_| instance)
        .or_else(|| by_attribute("model"))
        .or_else(|| by_attribute("queryset"))
        .or_else(|| class.decorators().find_map(registered))
        .or_else(later_calls)
}

/// The class of `relationship("Post")`, which need not be imported where it is named.
pub fn mapped_class<'a>(
    resolver: &Inference<'a>,
    from: Site<'a>,
    name: &'a str,
) -> Option<Site<'a>> {
    let defined_in = |file: File<'a>, scope| {
        let mut statements = file.tree.mentions(scope, name).map(|id| file.site(id));
        statements.rfind(|own| own.kind() == StatementKind::Class && own.name() == name)
    };
    let imported = || match resolver.best(resolver.top_level(from.file, name))? {
        Definition::Class(site) => Some(site),
        _ => None,
    };
    // A schema or a form may have the model's name, but declares no table or relation.
    let is_mapped = |class: &Site<'a>| {
        let code = class.file.slice(class.tree().extent(class.id));
        ["__table", "olumn(", "elationship(", "table=True"].iter().any(|sign| code.contains(sign))
    };
    let elsewhere = || {
        let files = resolver.files_mentioning(name, from.file);
        files.filter_map(|file| defined_in(file, None)).find(is_mapped)
    };
    let around = from.enclosing_class().and_then(Site::scope).map(|scope| scope.id);
    defined_in(from.file, around).or_else(imported).or_else(elsewhere)
}

/// The attribute at the other end of a relationship, as in `back_populates="author"`.
pub fn related_attribute<'a>(
    resolver: &Inference<'a>,
    from: Site<'a>,
    call: &Call<'_, 'a>,
    name: &'a str,
) -> Option<Symbol<'a>> {
    let first = call.arguments.first().filter(|own| own.name.is_none()).map(|own| &own.value);
    let written =
        first.filter(|own| is_string(own) || own.node == Node::Name).or(from.annotation())?;
    let words =
        from.file.slice(written.span).split(|own: char| !own.is_alphanumeric() && own != '_');
    let mut classes =
        words.rev().filter(|word| word.starts_with(char::is_uppercase) && *word != "None");
    let class = mapped_class(resolver, from, classes.next()?)?;
    let member = *resolver.members(Class::Source(class).instance(), name).first()?;
    member_symbol(resolver, member, name)
}
