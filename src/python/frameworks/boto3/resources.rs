//! The members of a resource such as `s3.Bucket("logs")`.

use super::model::{Action, Resources, Service, Target, snake_case, spelled};
use super::objects::{Kind, Object, SERVICE_RESOURCE};
use super::{Found, Text};
use crate::python::infer::Inference;

pub fn member<'a, 'm>(
    resolver: &Inference<'a>,
    object: Object<'a>,
    service: &'m Service,
    all: &'m Resources,
    name: &str,
) -> Option<Found<'a, 'm>> {
    let is_service = object.name == SERVICE_RESOURCE;
    let resource = if is_service { &all.service } else { all.resources.get(object.name)? };
    let folder =
        if is_service { "service-resource".to_owned() } else { object.name.to_lowercase() };
    let found = |value, text| Found { value, page: Some(format!("{folder}/{name}")), text };
    let instance = |name: &str| object.sibling(resolver, Kind::Resource, name).instance(resolver);

    if let Some((_, action)) = spelled(&resource.actions, name) {
        let operation = service.operations.get(&action.request.operation)?;
        let result = match &action.resource {
            Some(many) if many.path.contains("[]") => {
                resolver.instance_of("builtins", "list", &[instance(&many.name)])
            }
            Some(one) => instance(&one.name),
            None => resolver.union(
                operation.output.iter().map(|own| object.value_type(resolver, service, own, 0)),
            ),
        };
        return Some(found(resolver.returning(result), Text::Operation(operation, filled(action))));
    }
    if let Some((_, collection)) = spelled(&resource.has_many, name) {
        let (item, operation) =
            (&collection.resource.as_ref()?.name, snake_case(&collection.request.operation));
        let value = resolver.instance_of(
            "boto3.resources.collection",
            "ResourceCollection",
            &[instance(item)],
        );
        let text = format!(
            "The `{item}` resources that `{operation}` lists. Loop over `all()`, or over `filter(…)` with that operation's parameters."
        );
        return Some(found(value, Text::Plain(text, Vec::new())));
    }
    // The service's resource can make any other from all its identifiers.
    let of_service = all.resources.get(name).filter(|_| is_service);
    let of_service = of_service
        .map(|own| (name, own.identifiers.iter().map(|own| snake_case(&own.name)).collect()));
    let child =
        || resource.has.get(name)?.resource.as_ref().map(|own| (own.name.as_str(), inputs(own)));
    if let Some((class, parameters)) = of_service.or_else(child) {
        let text =
            format!("Returns a `{class}` resource. No request is made, so it need not exist.");
        return Some(found(resolver.returning(instance(class)), Text::Plain(text, parameters)));
    }
    if spelled(resource.identifiers.iter().map(|own| (&own.name, ())), name).is_some() {
        let text = format!("Identifies this `{}`. Reading it makes no request.", object.name);
        return Some(found(resolver.builtin_instance("str"), Text::Plain(text, Vec::new())));
    }
    let attributes = service.shapes.get(&resource.shape)?.members.iter();
    let (_, field) = spelled(attributes.map(|(own, field)| (own, field)), name)?;
    let value = object.value_type(resolver, service, field, 0);
    Some(found(value, Text::Field(field)))
}

/// A target such as `InstanceIds[0]` fills the parameter that it starts with.
fn filled(action: &Action) -> Vec<&str> {
    action.request.params.iter().filter_map(|own| own.target.split(['[', '.']).next()).collect()
}

fn inputs(target: &Target) -> Vec<String> {
    target
        .identifiers
        .iter()
        .filter(|own| own.source == "input")
        .map(|own| snake_case(&own.target))
        .collect()
}
