//! The classes that boto3 makes at run time, as generated stubs.
//!
//! A stub's docstring says what it stands for, such as `structure s3 GetObjectOutput`.

use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::cards::builtin;
use super::model::{self, Field, Resources, Service};
use crate::limits::Limit;
use crate::python::infer::{Class, Inference, Instance, Type};

pub const PACKAGE: &str = "boto3";
/// The resource that stands for a whole service.
pub const SERVICE_RESOURCE: &str = "ServiceResource";
pub const CLIENT: &str = "Client";
pub const EXCEPTIONS: &str = "Exceptions";
const PAGINATOR: &str = "Paginator";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Client,
    /// `client.exceptions`.
    Exceptions,
    /// Named by its operation.
    Paginator,
    /// A dictionary in a response, named by its shape.
    Structure,
    Resource,
}

/// Each kind's word in a docstring, and its base class.
const KINDS: [(Kind, &str, &str); 5] = [
    (Kind::Client, "client", "botocore.client import BaseClient"),
    (Kind::Exceptions, "exceptions", "botocore.errorfactory import BaseClientExceptions"),
    (Kind::Paginator, "paginator", "builtins import object"),
    (Kind::Structure, "structure", "typing import TypedDict"),
    (Kind::Resource, "resource", "boto3.resources.base import ServiceResource"),
];

/// An instance of a generated class.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub kind: Kind,
    pub service: &'a str,
    pub name: &'a str,
}

impl<'a> Object<'a> {
    /// The object whose class has a name such as `S3Client`, as its cards show it.
    pub fn named(resolver: &Inference<'a>, class: &'a str) -> Option<Self> {
        class.starts_with(char::is_uppercase).then_some(())?;
        let services = model::services(resolver.module("botocore")?.0.folders.first()?);
        services.iter().find_map(|service| {
            let name = class.strip_prefix(&class_prefix(service))?;
            let object = Self { kind: Kind::Client, service: resolver.alloc_str(service), name };
            let is_resource = || {
                object.resource_model(resolver).is_some_and(|own| own.resources.contains_key(name))
            };
            let (kind, name) = match (name, name.strip_suffix(PAGINATOR)) {
                (CLIENT, _) => (Kind::Client, name),
                (EXCEPTIONS, _) => (Kind::Exceptions, name),
                _ if !name.starts_with(char::is_uppercase) => return None,
                (_, Some(operation))
                    if object.service_model(resolver)?.operations.contains_key(operation) =>
                {
                    (Kind::Paginator, operation)
                }
                _ if name == SERVICE_RESOURCE || is_resource() => (Kind::Resource, name),
                _ => object
                    .service_model(resolver)?
                    .shapes
                    .contains_key(name)
                    .then_some((Kind::Structure, name))?,
            };
            Some(Self { kind, name, ..object })
        })
    }

    /// The object that a value is, or is the class of.
    pub fn of(value: Type<'a>) -> Option<Self> {
        let value = if let Type::ClassOf(instance) = value { *instance } else { value };
        let Type::Instance(Instance { class: Class::Source(class), .. }) = value else {
            return None;
        };
        let is_generated = class.file.path.is_none() && class.file.module.name == PACKAGE;
        let docstring = class.tree().children(Some(class.id)).next().filter(|_| is_generated)?;
        let mut words = class.file.site(docstring).code().trim_matches('"').split(' ');
        let word = words.next()?;
        let (kind, ..) = KINDS.iter().find(|(_, own, _)| *own == word)?;
        Some(Self { kind: *kind, service: words.next()?, name: words.next()? })
    }

    /// Another object of the same service.
    pub fn sibling(self, resolver: &Inference<'a>, kind: Kind, name: &str) -> Self {
        Self { kind, name: resolver.alloc_str(name), ..self }
    }

    pub fn instance(self, resolver: &Inference<'a>) -> Type<'a> {
        let Self { kind, service, name } = self;
        let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && model::is_service_name(service);
        let stub = KINDS.iter().find(|(own, ..)| *own == kind && is_name).map(|(_, word, base)| {
            let ending = if kind == Kind::Paginator { PAGINATOR } else { "" };
            let class = format!("{}{name}{ending}", class_prefix(service));
            format!(
                "from {base} as _Base\nclass {class}(_Base):\n    \"{word} {service} {name}\"\n"
            )
        });
        let class = resolver
            .module(PACKAGE)
            .zip(stub)
            .and_then(|(module, stub)| resolver.generated_class(module, stub));
        class.map_or(Type::Unknown, Class::instance)
    }

    pub fn service_model(self, resolver: &Inference<'a>) -> Option<Arc<Service>> {
        self.load(resolver, "botocore", "service-2.json")
    }

    pub fn resource_model(self, resolver: &Inference<'a>) -> Option<Arc<Resources>> {
        self.load(resolver, PACKAGE, "resources-1.json")
    }

    /// What a field of a response holds.
    pub fn value_type(
        self,
        resolver: &Inference<'a>,
        service: &Service,
        field: &Field,
        depth: usize,
    ) -> Type<'a> {
        const MAX_DEPTH: Limit = Limit::new(8, "lists and maps inside one another in boto3's data");
        // DynamoDB's resources turn an `AttributeValue` into a plain value.
        let is_fixed = field.shape != "AttributeValue" && !MAX_DEPTH.is_exceeded_by(depth);
        let Some(shape) = service.shapes.get(&field.shape).filter(|_| is_fixed) else {
            return Type::Unknown;
        };
        let item = || {
            resolver.union(
                shape.member.iter().map(|item| self.value_type(resolver, service, item, depth + 1)),
            )
        };
        match shape.kind.as_str() {
            "structure" => self.sibling(resolver, Kind::Structure, &field.shape).instance(resolver),
            "list" => resolver.instance_of("builtins", "list", &[item()]),
            "map" => resolver.instance_of(
                "builtins",
                "dict",
                &[resolver.builtin_instance("str"), item()],
            ),
            "timestamp" => resolver.instance_of("datetime", "datetime", &[]),
            "blob" if field.streaming || shape.streaming => {
                resolver.instance_of("botocore.response", "StreamingBody", &[])
            }
            kind => resolver.builtin_instance(builtin(kind)),
        }
    }

    fn load<T: DeserializeOwned + Send + Sync + 'static>(
        self,
        resolver: &Inference<'a>,
        package: &str,
        name: &str,
    ) -> Option<Arc<T>> {
        let path = model::locate(resolver.module(package)?.0.folders.first()?, self.service, name)?;
        model::cached(path, resolver.world.recorder)
    }
}

/// `S3` for `s3`, and `BedrockRuntime` for `bedrock-runtime`.
fn class_prefix(service: &str) -> String {
    let words = service.split('-').filter_map(|word| word.split_at_checked(1));
    words.map(|(first, rest)| first.to_uppercase() + rest).collect()
}
