//! The places where a framework may know a type that the general rules do not.

use super::{File, Inference, Member, Site, Type};
use crate::python::syntax::{Argument, Expr};

/// An inference is given this when it is made, so that `infer` does not depend on `frameworks`.
pub trait FrameworkTypes {
    fn parameter_type<'a>(
        &self,
        inference: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>>;

    fn member<'a>(
        &self,
        inference: &Inference<'a>,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>>;

    fn member_type<'a>(
        &self,
        inference: &Inference<'a>,
        member: Member<'a>,
        found: Type<'a>,
    ) -> Option<Type<'a>>;

    fn call_result<'a>(
        &self,
        inference: &Inference<'a>,
        callable: Type<'a>,
        file: File<'a>,
        callee: &'a Expr,
        arguments: &'a [Argument],
    ) -> Option<Type<'a>>;
}
