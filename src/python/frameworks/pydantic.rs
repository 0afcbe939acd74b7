//! The parameters of pydantic's field validators.

use super::Framework;
use super::source::Call;
use crate::python::infer::{Class, Inference, Site, Type};

pub struct Pydantic;

impl Framework for Pydantic {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        let call = Call::of(function.file, function.decorator("field_validator")?)?;
        let model = Class::Source(function.owner()?).instance();
        match (index, call.text(resolver, "mode").unwrap_or("after")) {
            // In the other modes the value is raw input.
            (1, "after") => {
                let fields =
                    call.positional().filter_map(|name| resolver.constant_text(call.file, name));
                Some(resolver.union(fields.map(|name| resolver.attribute_type(model, name))))
            }
            (2, "after" | "before" | "plain") | (3, "wrap") => {
                Some(resolver.instance_of("pydantic_core.core_schema", "ValidationInfo", &[]))
            }
            _ => None,
        }
    }
}
