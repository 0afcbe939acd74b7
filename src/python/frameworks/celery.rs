//! Celery's tasks. The hints make a decorated function a `Task`.

use super::Framework;
use super::source::Call;
use crate::card::{Card, Signature};
use crate::python::describe::Describer;
use crate::python::infer::{Definition, Inference, Site, Type};
use crate::python::semantics::Symbol;
use crate::python::syntax::Node;

pub struct Celery;

impl Framework for Celery {
    fn parameter_type<'a>(
        &self,
        resolver: &Inference<'a>,
        function: Site<'a>,
        index: usize,
    ) -> Option<Type<'a>> {
        bound_task(resolver, Some(function).filter(|_| index == 0)?)
    }

    /// `task.delay(…)` takes the arguments of the task's function.
    fn amend_card<'a>(&self, describer: &Describer<'_, 'a>, symbol: &Symbol<'a>, card: &mut Card) {
        let Some(function) = task_that_gets_the_arguments(describer.semantics.inference(), symbol)
        else {
            return;
        };
        let task =
            describer.written_card(&describer.semantics.symbol(Definition::Function(function)));
        let (Some(own), Some(Signature { parameters, .. })) =
            (card.signatures.first_mut(), task.signatures.first())
        else {
            return;
        };
        let skipped = usize::from(bound_task(describer.semantics.inference(), function).is_some());
        own.parameters = parameters.iter().skip(skipped).cloned().collect();
        card.docs.parameters = task.docs.parameters;
    }
}

/// The task that a function with `bind=True` gets as its first argument.
fn bound_task<'a>(resolver: &Inference<'a>, function: Site<'a>) -> Option<Type<'a>> {
    function.decorators().find_map(|decorator| {
        let call = Call::of(function.file, decorator).filter(|call| call.is_true("bind"))?;
        let task = resolver.call(resolver.infer(call.file, decorator), &[]);
        let base =
            call.keyword("base").map(|class| resolver.instances(resolver.infer(call.file, class)));
        is_task(resolver, task).then(|| base.unwrap_or_default().or_else(|| task))
    })
}

fn task_that_gets_the_arguments<'a>(
    resolver: &Inference<'a>,
    method: &Symbol<'a>,
) -> Option<Site<'a>> {
    let passes_on = matches!(method.definition.name(), "delay" | "s" | "si");
    let (file, usage) = method.usage.filter(|_| passes_on)?;
    let Node::Attribute { value: task, .. } = &usage.node else {
        return None;
    };
    match resolver
        .named(file, task)
        .filter(|_| method.member.is_some_and(|own| is_task(resolver, own.receiver)))?
    {
        Definition::Function(function) => Some(function),
        _ => None,
    }
}

fn is_task<'a>(resolver: &Inference<'a>, value: Type<'a>) -> bool {
    resolver.is_instance_of(value, "celery.app.task", "Task")
}
