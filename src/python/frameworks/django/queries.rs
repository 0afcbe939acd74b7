//! Which model the keywords of a call are fields of.

use super::{managers, model_of};
use crate::python::frameworks::Call;
use crate::python::infer::{Inference, Type};
use crate::python::syntax::Node;

/// The model of `Book(…)`, `books.filter(…)` or `get_object_or_404(Book, …)`. A `Q(…)` has that of
/// the query around it.
pub fn queried_model<'a>(resolver: &Inference<'a>, call: Call<'a>) -> Option<Type<'a>> {
    let file = call.file;
    let callee = resolver.infer(file, call.callee);
    let holder = match &call.callee.node {
        _ if model_of(resolver, callee).is_some() => callee,
        _ if is_condition(resolver, resolver.instances(callee)) => {
            let around = |inner: &Call<'a>| {
                let outer = file.0.tree.cursor(inner.callee.span.start())?.call(false)?;
                Call::of(file, resolver.parse(file, outer.whole))
            };
            let mut outward = std::iter::successors(around(&call), around);
            return outward.find_map(|outer| match &outer.callee.node {
                Node::Attribute { value, .. } => {
                    managers::model_in(resolver, resolver.infer(file, value))
                }
                _ => None,
            });
        }
        _ if call.name().ends_with("_or_404") => resolver.infer(file, call.positional().next()?),
        Node::Attribute { value, .. } => {
            return managers::model_in(resolver, resolver.infer(file, value));
        }
        _ => return None,
    };
    model_of(resolver, holder).map(|_| holder).or_else(|| managers::model_in(resolver, holder))
}

fn is_condition<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    resolver.is_instance_of(value, "django.db.models.query_utils", "Q")
        || resolver.is_instance_of(value, "django.db.models.expressions", "When")
}
