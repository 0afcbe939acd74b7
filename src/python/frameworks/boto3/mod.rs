//! boto3's clients, resources and responses, read from its data files. No client is made.

mod cards;
mod model;
mod objects;
mod resources;

use super::source::inferred_text;
use super::{Call, Framework};
use crate::card::{Card, Parameter};
use crate::python::describe::Describer;
use crate::python::infer::{Generated, Inference, Member, Type};
use crate::python::semantics::Symbol;
use model::{Service, spelled};
use objects::{CLIENT, EXCEPTIONS, Kind, Object, PACKAGE, SERVICE_RESOURCE};

pub struct Boto3;

/// A member of a generated class.
struct Found<'a, 'm> {
    value: Type<'a>,
    /// Under the service's folder of the manual.
    page: Option<String>,
    text: Text<'m>,
}

/// What a member's card is made from. That is done only for the member under the cursor.
enum Text<'m> {
    /// With the parameters that are filled for the caller.
    Operation(&'m model::Operation, Vec<&'m str>),
    Field(&'m model::Field),
    Html(&'m str),
    /// A line of our own, and a method's parameters.
    Plain(String, Vec<String>),
}

impl Framework for Boto3 {
    fn call_result<'a>(
        &self,
        resolver: &Inference<'a>,
        callee: Type<'a>,
        call: Call<'a>,
    ) -> Option<Type<'a>> {
        let Type::Function(bound) = callee else {
            return None;
        };
        let first = |parameter| inferred_text(resolver, call.file, call.first(parameter)?);
        let object = match (bound.site.file.module.name(), bound.site.name()) {
            ("boto3" | "boto3.session", "client") | ("botocore.session", "create_client") => {
                let service = first("service_name")?;
                Object { kind: Kind::Client, service, name: CLIENT }
            }
            ("boto3" | "boto3.session", "resource") => Object {
                kind: Kind::Resource,
                service: first("service_name")?,
                name: SERVICE_RESOURCE,
            },
            ("botocore.client", "get_paginator") => {
                let client = Object::of(bound.receiver?)?;
                let service = client.service_model(resolver)?;
                let (operation, _) = spelled(&service.operations, first("operation_name")?)?;
                client.sibling(resolver, Kind::Paginator, operation)
            }
            _ => return None,
        };
        Some(object.instance(resolver))
    }

    fn member<'a>(
        &self,
        resolver: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        if matches!(receiver, Type::Module(module) if module.name == PACKAGE) {
            let class = resolver.class_of(Object::named(resolver, name)?.instance(resolver));
            return Some(resolver.generated_member(Generated::new(receiver, name, class)));
        }
        let object = Object::of(receiver)?;
        if let Some(injected) = injected(resolver, object, receiver, name) {
            return Some(injected);
        }
        with_member(resolver, object, name, |_, found| {
            let page =
                found.page.map(|page| format!("reference/services/{}/{page}.html", object.service));
            let page = page.map(|page| (PACKAGE, resolver.alloc_str(&page)));
            resolver
                .generated_member(Generated { page, ..Generated::new(receiver, name, found.value) })
        })
    }

    fn member_type<'a>(
        &self,
        resolver: &Inference<'a>,
        member: Member<'a>,
        _: Type<'a>,
    ) -> Option<Type<'a>> {
        let client = Object::of(member.receiver).filter(|own| own.kind == Kind::Client)?;
        let is_exceptions = member.definitions.first()?.name() == "exceptions";
        is_exceptions
            .then(|| client.sibling(resolver, Kind::Exceptions, EXCEPTIONS).instance(resolver))
    }

    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        // An injected method is written as a function.
        if symbol.member.is_some_and(|member| Object::of(member.receiver).is_some()) {
            card.signatures
                .iter_mut()
                .for_each(|own| own.parameters.retain(|own| own.name != "self"));
        }
        let Some(generated) = describer.semantics.generated(symbol.definition) else {
            return;
        };
        let Some(object) = Object::of(generated.holder) else {
            return;
        };
        with_member(describer.semantics.inference(), object, generated.name, |service, found| {
            match found.text {
                Text::Operation(operation, filled) => {
                    cards::describe_operation(service, operation, &filled, card)
                }
                Text::Field(field) => card.docs.body = cards::describe_field(service, field),
                Text::Html(text) => card.docs.body = cards::prose(text),
                Text::Plain(text, parameters) => {
                    describer.add_paragraphs(&text, card);
                    let parameters = parameters
                        .into_iter()
                        .map(|name| Parameter { name, ..Parameter::default() });
                    if let Some(signature) = card.signatures.first_mut() {
                        signature.parameters.extend(parameters);
                    }
                }
            }
        });
    }
}

fn with_member<'a, T>(
    resolver: &Inference<'a>,
    object: Object<'a>,
    name: &str,
    work: impl FnOnce(&Service, Found<'a, '_>) -> T,
) -> Option<T> {
    let service = object.service_model(resolver)?;
    let resources =
        (object.kind == Kind::Resource).then(|| object.resource_model(resolver)).flatten();
    let output = |operation: &model::Operation| {
        operation
            .output
            .as_ref()
            .map_or(Type::None, |own| object.value_type(resolver, &service, own, 0))
    };
    let found = match object.kind {
        Kind::Client => {
            let (_, operation) = spelled(&service.operations, name)?;
            let text = Text::Operation(operation, Vec::new());
            Found {
                value: resolver.returning(output(operation)),
                page: Some(format!("client/{name}")),
                text,
            }
        }
        Kind::Paginator => {
            let operation = service.operations.get(object.name).filter(|_| name == "paginate")?;
            let pages =
                resolver.instance_of("botocore.paginate", "PageIterator", &[output(operation)]);
            let text = Text::Operation(operation, Vec::new());
            Found {
                value: resolver.returning(pages),
                page: Some(format!("paginator/{}", object.name)),
                text,
            }
        }
        Kind::Exceptions => {
            let shape = service.shapes.get(name).filter(|shape| shape.exception)?;
            let value =
                resolver.class_of(resolver.instance_of("botocore.exceptions", "ClientError", &[]));
            Found {
                value,
                page: Some(format!("client/exceptions/{name}")),
                text: Text::Html(&shape.documentation),
            }
        }
        Kind::Structure if name == "ResponseMetadata" => {
            let text = "What botocore adds to each response: `RequestId`, `HTTPStatusCode`, `HTTPHeaders` and `RetryAttempts`.";
            Found {
                value: resolver.builtin_instance("dict"),
                page: None,
                text: Text::Plain(text.to_owned(), Vec::new()),
            }
        }
        Kind::Structure => {
            let (_, field) =
                service.shapes.get(object.name)?.members.iter().find(|(own, _)| own == name)?;
            Found {
                value: object.value_type(resolver, &service, field, 0),
                page: None,
                text: Text::Field(field),
            }
        }
        Kind::Resource => {
            resources::member(resolver, object, &service, resources.as_deref()?, name)?
        }
    };
    Some(work(&service, found))
}

/// A method that is written in Python and added to the generated class, such as `upload_file`.
fn injected<'a>(
    resolver: &Inference<'a>,
    object: Object<'a>,
    receiver: Type<'a>,
    name: &'a str,
) -> Option<Member<'a>> {
    let is_transfer =
        name == "copy" || ["upload_file", "download_file"].iter().any(|own| name.starts_with(own));
    let (module, function) = match (object.kind, object.service, object.name) {
        (Kind::Client, ..) if name.starts_with("generate_") => {
            ("botocore.signers", name.to_owned())
        }
        (Kind::Client, "s3", _) if is_transfer => ("boto3.s3.inject", name.to_owned()),
        (Kind::Resource, "s3", class) if is_transfer => {
            ("boto3.s3.inject", format!("{}_{name}", class.to_lowercase()))
        }
        (Kind::Resource, "dynamodb", "Table") if name == "batch_writer" => {
            return resolver
                .members(resolver.instance_of("boto3.dynamodb.table", "TableResource", &[]), name)
                .pop();
        }
        _ => return None,
    };
    let definitions = resolver
        .top_level(resolver.source(resolver.module(module)?)?, resolver.alloc_str(&function));
    let owner = resolver.as_instance(receiver)?;
    (!definitions.is_empty()).then_some(Member { definitions, receiver, owner: Some(owner) })
}
