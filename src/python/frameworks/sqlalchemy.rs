//! The attributes of SQLAlchemy's models that have no `Mapped[…]` annotation.

use super::Framework;
use super::source::Call;
use crate::python::infer::{Class, Definition, Inference, Member, Site, Type};
use crate::python::syntax::StatementKind;

pub struct SqlAlchemy;

impl Framework for SqlAlchemy {
    fn member_type<'a>(
        &self,
        resolver: &Inference<'a>,
        member: Member<'a>,
        _: Type<'a>,
    ) -> Option<Type<'a>> {
        let [Definition::Variable(site, _)] = *member.definitions else {
            return None;
        };
        let model = site.owner().filter(|_| site.annotation().is_none())?;
        let call = Call::assigned_by(site)
            .filter(|call| matches!(call.name(), "Column" | "mapped_column" | "relationship"))?;
        let made = resolver.as_instance(resolver.infer(call.file, site.assigned_value()?))?;
        (made.class.site()?.file.module.top_level_name() == "sqlalchemy").then_some(())?;
        let value = match call.name() {
            "relationship" => related(resolver, model, call),
            _ => column_value(resolver, call),
        };
        let value = value.unwrap_or_default();
        Some(match member.receiver {
            Type::ClassOf(_) => {
                resolver.instance_of("sqlalchemy.orm.attributes", "InstrumentedAttribute", &[value])
            }
            _ => value,
        })
    }
}

/// The Python type of the SQL type among a column's arguments.
fn column_value<'a>(resolver: &Inference<'a>, column: Call<'a>) -> Option<Type<'a>> {
    let base = Class::Source(resolver.class_named("sqlalchemy.sql.type_api", "TypeEngine")?);
    column.positional().chain(column.keyword("type_")).find_map(|argument| {
        let given = resolver.infer(column.file, argument);
        let instance = resolver.as_instance(resolver.instances(given).or_else(|| given))?;
        resolver.as_ancestor(instance, base)?.arguments.first().copied()
    })
}

/// One row of the other model if this one holds the foreign key, and else a list of them.
fn related<'a>(resolver: &Inference<'a>, model: Site<'a>, call: Call<'a>) -> Option<Type<'a>> {
    let target = call.first("argument")?;
    let other = match resolver.constant_text(call.file, target) {
        Some(name) => model_named(resolver, model, name.rsplit('.').next()?)?,
        None => resolver
            .as_instance(resolver.instances(resolver.infer(call.file, target)))?
            .class
            .site()?,
    };
    let row = Class::Source(other).instance();
    let is_one = match call.code("uselist") {
        Some(written) => written == "False",
        None if call.keyword("secondary").is_some() => false,
        None if other == model => call.keyword("remote_side").is_some(),
        None => has_key_to(resolver, model, other),
    };
    Some(match call.text(resolver, "lazy") {
        _ if is_one => row,
        Some("dynamic") => resolver.instance_of("sqlalchemy.orm.query", "Query", &[row]),
        _ => resolver.instance_of("builtins", "list", &[row]),
    })
}

fn model_named<'a>(resolver: &Inference<'a>, near: Site<'a>, name: &'a str) -> Option<Site<'a>> {
    let others = std::iter::once(name).flat_map(|name| resolver.files_mentioning(name, near.file));
    std::iter::once(near.file).chain(others).find_map(|file| {
        let mut sites = file.tree.mentions(None, name).map(|id| file.site(id));
        sites.find(|site| site.kind() == StatementKind::Class && site.name() == name)
    })
}

/// Whether a `ForeignKey` in a model names another's table, or that model itself.
fn has_key_to<'a>(resolver: &Inference<'a>, model: Site<'a>, other: Site<'a>) -> bool {
    // Flask-SQLAlchemy names a table after its class, in snake case.
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    let declared = resolver.own_member(other, "__tablename__").pop().and_then(Definition::site);
    let table = declared.and_then(|site| resolver.constant_text(site.file, site.assigned_value()?));
    let names = [other.name(), table.unwrap_or(other.name())].map(plain);
    let body = model.file.slice(model.tree().extent(model.id));
    body.split("ForeignKey(").skip(1).any(|rest| {
        let target = rest.split([',', ')']).next().unwrap_or_default();
        let table = target.trim().trim_matches(['"', '\'']).rsplit('.').nth(1);
        table.is_some_and(|table| names.contains(&plain(table)))
    })
}
