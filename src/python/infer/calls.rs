//! The results of calls: constructors, overloads and type variables.

use super::arguments::{Pairing, pair};
use super::assignability::Fit;
use super::types::{Bound, Solution};
use super::{Arg, Definition, File, Inference, Instance, Role, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::{Argument, Expr, Parameter};

impl<'a> Inference<'a> {
    pub(super) fn call_expression(
        &self,
        file: File<'a>,
        callee: &'a Expr,
        written: &'a [Argument],
    ) -> Type<'a> {
        let callable = self.infer(file, callee);
        if let Some(result) = self.frameworks.call_result(self, callable, file, callee, written) {
            return result;
        }
        let arguments = Arg::list(file, written);
        let nth = |index: usize| {
            arguments.get(index).map_or(Type::Unknown, |argument| self.argument_type(*argument))
        };
        let site = match callable {
            Type::Function(bound) => Some(bound.site),
            Type::ClassOf(Type::Instance(instance)) => instance.class.site(),
            _ => None,
        };
        // These few depend on more than their arguments' types.
        match (site.map(|site| (site.file.module.name(), site.name())), written) {
            (Some(("builtins", "super")), _) => {
                let place = file.tree.statement_before(callee.span.start());
                place
                    .and_then(|id| file.site(id).enclosing_class())
                    .map_or(Type::Unknown, Type::Super)
            }
            (Some(("builtins", "type")), [_]) => self.class_of(self.widen(nth(0))),
            (Some(("builtins", "type")), [_, _, _]) => self.class_of(self.instances(nth(1))),
            (Some(("builtins", "getattr")), [_, _, ..]) => match nth(1) {
                Type::Literal(_, name) => self.union([self.attribute_type(nth(0), name), nth(2)]),
                _ => Type::Unknown,
            },
            (Some(("builtins", "staticmethod" | "classmethod")), [_]) => nth(0),
            (Some(("collections", "namedtuple")), [_, _, ..]) => {
                self.named_tuple(file, nth(0), &written[1].value)
            }
            (Some(("typing", "cast")), [target, _]) => {
                self.annotation(file, &target.value).or_else(|| nth(1))
            }
            (Some(("typing", "get")), [_, ..]) => {
                self.typed_dict_item(callable, nth(0)).or_else(|| self.call(callable, &arguments))
            }
            _ => self.call(callable, &arguments),
        }
    }

    /// What `get` gives for a known key of a `TypedDict`.
    fn typed_dict_item(&self, method: Type<'a>, key: Type<'a>) -> Type<'a> {
        match (method, key) {
            (Type::Function(Bound { receiver: Some(holder), .. }), Type::Literal(_, key))
                if self.is_instance_of(*holder, "typing", "_TypedDict") =>
            {
                self.attribute_type(*holder, key)
            }
            _ => Type::Unknown,
        }
    }

    pub fn call(&self, callable: Type<'a>, arguments: &[Arg<'a>]) -> Type<'a> {
        let result = |callable| match callable {
            Type::Function(bound) => self.call_function(bound, arguments),
            Type::Callable(returns) => *returns,
            Type::ClassOf(instance) => self.construct(*instance, arguments),
            Type::Routine(routine) => self.compiled_returns(routine),
            Type::Missing(name) => self.provided_result(name),
            Type::Instance(_) | Type::This(_) | Type::Variable(_) => {
                self.call_method(callable, "__call__", arguments)
            }
            _ => Type::Unknown,
        };
        self.step(|| self.map_union(callable, result).bounded()).unwrap_or_default()
    }

    /// What calling a name gives that the host provides: a class stands for its instances.
    fn provided_result(&self, name: &'a str) -> Type<'a> {
        let last = Definition::Missing(name).name();
        match self.world.host.is_some() && last.starts_with(char::is_uppercase) {
            true => Type::Missing(name),
            false => Type::Unknown,
        }
    }

    pub fn call_method(
        &self,
        receiver: Type<'a>,
        name: &'a str,
        arguments: &[Arg<'a>],
    ) -> Type<'a> {
        self.call(self.attribute_type(receiver, name), arguments)
    }

    pub(super) fn call_function(&self, bound: &Bound<'a>, arguments: &[Arg<'a>]) -> Type<'a> {
        let chosen = self.choose(bound, arguments).into_iter();
        let results =
            self.union(chosen.map(|site| {
                self.result(&Bound { site, ..*bound }, arguments, self.return_type(site))
            }));
        let documented = || self.result(bound, arguments, self.documented_return_type(bound.site));
        self.likeliest_first(results.or_else(documented), bound.receiver)
    }

    /// The overloads that a call may mean, best first. One only, where the arguments are known.
    pub fn choose(&self, bound: &Bound<'a>, arguments: &[Arg<'a>]) -> Vec<Site<'a>> {
        const MAX_CHOSEN: Limit =
            Limit::new(6, "overloads that may suit a call whose arguments are unknown");
        let overloads = self.overloads(bound.site);
        if overloads.len() == 1 {
            return overloads;
        }
        let pairing = |site| self.pairing(&Bound { site, ..*bound }, arguments);
        let mut possible: Vec<_> = overloads
            .iter()
            .map(|&site| (site, pairing(site)))
            .filter(|(_, pairing)| pairing.takes_all)
            .collect();
        // A call that is still being typed is nearest to the overloads that lack the least.
        let least = possible.iter().map(|(_, pairing)| pairing.unfilled).min();
        possible.retain(|(_, pairing)| Some(pairing.unfilled) == least);
        // Nobody knows how many values `*items` holds, so `*args` suits it best.
        let takes_items = |(_, pairing): &(_, Pairing<'a>)| {
            pairing.pairs.iter().any(|(_, own)| own.is_unpacked())
        };
        if possible.iter().any(takes_items) {
            possible.retain(takes_items);
        }
        let mut chosen = Vec::new();
        for (site, pairing) in possible.iter().filter(|_| possible.len() > 1) {
            if MAX_CHOSEN.is_exceeded_by(chosen.len() + 1) {
                break;
            }
            let known = self.member_solution(bound.owner, bound.receiver);
            let fit = self.without_helper().fit_all(*site, pairing, &known, &mut Vec::new());
            chosen.extend((fit != Fit::No).then_some(*site));
            if fit == Fit::Yes {
                break;
            }
        }
        if chosen.is_empty() {
            chosen.extend(possible.last().map(|(site, _)| *site).or(overloads.last().copied()));
        }
        chosen
    }

    /// Whether a function's first parameter is filled by what it is reached through.
    pub fn binds_first(&self, bound: &Bound<'a>) -> bool {
        match (self.role(bound.site), bound.receiver) {
            (_, None) | (Role::StaticMethod, _) => false,
            (Role::ClassMethod | Role::Property, _) => true,
            (_, Some(Type::ClassOf(_))) => {
                bound.owner.is_some_and(|owner| self.inherits(owner.class, "builtins", "type"))
            }
            _ => true,
        }
    }

    /// The `__init__` or `__new__` that takes a call's arguments. None for `object`'s.
    pub fn constructor(&self, instance: Instance<'a>) -> Option<Bound<'a>> {
        self.ancestors(instance).filter(|owner| !owner.class.is("builtins", "object")).find_map(
            |owner| {
                let own = |name| {
                    self.own_member(owner.class.site()?, name).into_iter().find_map(|definition| {
                        match definition {
                            Definition::Function(site) => Some(site),
                            _ => None,
                        }
                    })
                };
                let (site, receiver) = match (own("__init__"), own("__new__")) {
                    (Some(init), new) if new.is_none() || init.parameters().len() > 1 => {
                        (init, Type::Instance(instance))
                    }
                    (_, new) => (new?, self.class_of(Type::Instance(instance))),
                };
                Some(Bound { site, receiver: Some(receiver), owner: Some(owner) })
            },
        )
    }

    fn construct(&self, made: Type<'a>, arguments: &[Arg<'a>]) -> Type<'a> {
        let Type::Instance(Instance { class, arguments: [] }) = made else {
            return made;
        };
        let parameters = self.mro(class).parameters;
        let open = Instance { class, arguments: parameters };
        if let Some(hinted) = self.hinted_member(Type::Instance(open), "__new__") {
            return self.call(self.member_type(hinted), arguments);
        }
        let Some(constructor) = self.constructor(open).filter(|_| !parameters.is_empty()) else {
            return made;
        };
        let Some(&site) = self.choose(&constructor, arguments).first() else {
            return made;
        };
        let declared = match (site.name(), site.parameters().first()) {
            ("__new__", _) if site.file.is_stub => self.return_type(site),
            ("__init__", Some(Parameter { annotation: Some(own), .. })) => {
                self.annotation(site.file, site.file.expression(own))
            }
            _ => Type::Unknown,
        };
        let is_own_class =
            |declared| matches!(declared, Type::Instance(instance) if instance.class == class);
        let result = |declared| self.result(&Bound { site, ..constructor }, arguments, declared);
        match declared {
            _ if is_own_class(declared) => result(declared),
            // `reversed(x)` gives whatever `x.__reversed__()` does.
            Type::Variable(_) => result(declared).or_else(|| made),
            _ => result(Type::Instance(open)),
        }
    }

    pub(super) fn pairing(&self, bound: &Bound<'a>, arguments: &[Arg<'a>]) -> Pairing<'a> {
        let receiver =
            bound.receiver.filter(|_| self.binds_first(bound)).map(|receiver| {
                match self.role(bound.site) {
                    Role::ClassMethod => self.class_of(self.this(receiver)),
                    _ if matches!(receiver, Type::Super(_)) => self.this(receiver),
                    _ => receiver,
                }
            });
        let all: Vec<_> =
            receiver.map(Arg::typed).into_iter().chain(arguments.iter().copied()).collect();
        pair(bound.site.file, bound.site.parameters(), &all)
    }

    pub(super) fn fit_all(
        &self,
        site: Site<'a>,
        pairing: &Pairing<'a>,
        known: &Solution<'a>,
        solved: &mut Solution<'a>,
    ) -> Fit {
        let mut fit = Fit::Yes;
        // The receiver comes last: the arguments tell overloads apart sooner.
        for (parameter, argument) in pairing.pairs.iter().rev() {
            let wanted = self.substitute(self.declared_parameter_type(site, parameter), known);
            if wanted.is_known() {
                fit = fit.min(self.fit(self.argument_type(*argument), wanted, solved));
            }
            if fit == Fit::No {
                break;
            }
        }
        fit
    }

    /// `declared` with its variables solved for one call.
    pub(super) fn result(
        &self,
        bound: &Bound<'a>,
        arguments: &[Arg<'a>],
        declared: Type<'a>,
    ) -> Type<'a> {
        let site = bound.site;
        let known = self.member_solution(bound.owner, bound.receiver);
        let partial = self.substitute(declared, &known);
        let mut open = Vec::new();
        partial.collect_variables(&mut open);
        if open.is_empty() {
            return partial;
        }
        let mut solved = Vec::new();
        for (parameter, argument) in self.pairing(bound, arguments).pairs {
            let wanted = match parameter.annotation {
                Some(_) => self.substitute(self.declared_parameter_type(site, parameter), &known),
                None => self.passed_through(site, parameter),
            };
            let mut inside = Vec::new();
            wanted.collect_variables(&mut inside);
            if inside.iter().any(|variable| open.contains(variable)) {
                self.fit(self.argument_type(argument), wanted, &mut solved);
            }
        }
        // The receiver of a stub's `__init__` offers the class's own variables, which tell nothing.
        solved.retain(|(variable, value)| variable != value || !site.file.is_stub);
        let values = |variable| {
            self.union(solved.iter().filter(|(own, _)| *own == variable).map(|(_, value)| *value))
        };
        // With no arguments at hand, as for a callback, a parameter that is returned has its own type.
        let unsolved = |variable| {
            let mut parameters = site.parameters().iter().filter(|_| arguments.is_empty());
            match parameters.position(|own| self.passed_through(site, own) == variable) {
                Some(index) => self.definition_type(Definition::Parameter(site, index)),
                None => self.close(variable),
            }
        };
        let solution: Vec<_> = open
            .into_iter()
            .map(|variable| (variable, values(variable).or_else(|| unsolved(variable))))
            .collect();
        self.substitute(partial, &solution)
    }
}
