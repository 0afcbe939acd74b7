//! Whether an argument fits a parameter, and what that says about type variables.

use super::types::Solution;
use super::{Class, Inference, Instance, Site, Type};
use crate::limits::Limit;
use crate::python::syntax::StatementKind;

const MAX_LEVEL: Limit = Limit::new(5, "levels of type arguments and protocols that are compared");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    Maybe,
    Yes,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Self {
        if fits { Fit::Yes } else { Fit::No }
    }
}

impl<'a> Inference<'a> {
    pub(super) fn fit(&self, given: Type<'a>, wanted: Type<'a>, solved: &mut Solution<'a>) -> Fit {
        self.fit_at(given, wanted, solved, 0)
    }

    fn fit_at(
        &self,
        given: Type<'a>,
        wanted: Type<'a>,
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        if MAX_LEVEL.is_exceeded_by(level as usize) {
            return Fit::Maybe;
        }
        self.step(|| self.compare(given, wanted, solved, level)).unwrap_or(Fit::Maybe)
    }

    fn compare(
        &self,
        given: Type<'a>,
        wanted: Type<'a>,
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        match (given, wanted) {
            (_, Type::Unknown) => Fit::Yes,
            (_, Type::Instance(wanted)) if wanted.class.is("builtins", "object") => Fit::Yes,
            // An unknown type argument is no reason to look at further overloads.
            (Type::Unknown | Type::Missing(_), _) => {
                if level == 0 {
                    Fit::Maybe
                } else {
                    Fit::Yes
                }
            }
            (_, Type::Variable(variable)) => {
                let fit =
                    self.fit_at(given, self.upper_bound(variable), &mut Vec::new(), level + 1);
                solved.extend((fit != Fit::No).then(|| (wanted, self.widen(given))));
                fit
            }
            (Type::Union(members), _) => {
                let fits: Vec<_> = members
                    .iter()
                    .map(|member| self.fit_at(*member, wanted, solved, level))
                    .collect();
                if fits.iter().all(|fit| *fit == fits[0]) { fits[0] } else { Fit::Maybe }
            }
            (_, Type::Union(options)) => self.fit_any(given, options, solved, level),
            (_, Type::None) | (Type::None, _) => (given == wanted).into(),
            (Type::Literal(..), Type::Literal(..)) => (given == wanted).into(),
            (_, Type::Literal(class, _)) => {
                Fit::from(class.name() == "bool" && given == self.widen(wanted)).min(Fit::Maybe)
            }
            (Type::Tuple(given), Type::Tuple(wanted)) => {
                Fit::from(self.gather(wanted, given).len() == wanted.len())
                    .min(self.fit_each(given, wanted, solved, level))
            }
            (Type::ClassOf(given), Type::ClassOf(wanted)) => {
                self.fit_at(*given, *wanted, solved, level + 1)
            }
            (Type::Instance(given), Type::ClassOf(_)) => {
                Fit::from(self.inherits(given.class, "builtins", "type")).min(Fit::Maybe)
            }
            (_, Type::ClassOf(_)) => Fit::No,
            (_, Type::Callable(returns)) => {
                let is_callable =
                    !matches!(given, Type::Instance(_) | Type::Literal(..) | Type::Tuple(_))
                        || !self.written_members(given, "__call__").is_empty();
                match is_callable && returns.has_variables() {
                    true => self.fit_at(self.call(given, &[]), *returns, solved, level + 1),
                    false => is_callable.into(),
                }
            }
            _ => match (self.as_instance(given), self.as_instance(wanted)) {
                (Some(instance), Some(wanted)) => {
                    self.fit_instance(given, instance, wanted, solved, level)
                }
                _ => Fit::Maybe,
            },
        }
    }

    fn fit_any(
        &self,
        given: Type<'a>,
        options: &[Type<'a>],
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        let (variables, concrete): (Vec<Type<'a>>, Vec<Type<'a>>) =
            options.iter().partition(|option| matches!(option, Type::Variable(_)));
        let mut best = (Fit::No, Vec::new());
        for option in concrete.into_iter().chain(variables) {
            let mut attempt = Vec::new();
            let fit = self.fit_at(given, option, &mut attempt, level);
            if fit > best.0 {
                best = (fit, attempt);
            }
            if fit == Fit::Yes {
                break;
            }
        }
        solved.extend(best.1);
        best.0
    }

    fn fit_each(
        &self,
        given: &'a [Type<'a>],
        wanted: &[Type<'a>],
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        let fits = self
            .gather(wanted, given)
            .iter()
            .zip(wanted)
            .map(|(given, wanted)| self.fit_at(*given, *wanted, solved, level + 1));
        fits.min().unwrap_or(Fit::Yes)
    }

    fn fit_instance(
        &self,
        value: Type<'a>,
        given: Instance<'a>,
        wanted: Instance<'a>,
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        if let Some(same) = self.as_ancestor(given, wanted.class) {
            return self.fit_each(same.arguments, wanted.arguments, solved, level);
        }
        let numbers = ["bool", "int", "float", "complex"];
        let rank = |class: Class<'a>| numbers.iter().position(|name| class.is("builtins", name));
        if let (Some(given), Some(wanted)) = (rank(given.class), rank(wanted.class)) {
            return (given <= wanted).into();
        }
        if self.mro(wanted.class).is_protocol {
            return self.fit_protocol(value, wanted, solved, level);
        }
        let is_typed_dict = given.class.is("builtins", "dict")
            && self.inherits(wanted.class, "typing", "_TypedDict");
        Fit::from(is_typed_dict || self.mro(given.class).has_unknown_base).min(Fit::Maybe)
    }

    /// Has the value every method, and do those that need no argument return what they should?
    fn fit_protocol(
        &self,
        given: Type<'a>,
        protocol: Instance<'a>,
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        let mut methods: Vec<Site<'a>> = Vec::new();
        for site in
            self.mro(protocol.class).ancestors.iter().filter_map(|ancestor| ancestor.class.site())
        {
            if self.mro(Class::Source(site)).is_protocol {
                let own = site.tree().in_scope(Some(site.id)).map(|id| site.file.site(id));
                methods.extend(own.filter(|method| {
                    method.kind() == StatementKind::Def && !self.is_dead(*method, None)
                }));
            }
        }
        if methods.iter().any(|method| self.written_members(given, method.name()).is_empty()) {
            return Fit::No;
        }
        if !protocol.arguments.iter().any(|argument| argument.is_known()) {
            return Fit::Yes;
        }
        let variables_of = |method: Site<'a>| {
            let mut variables = Vec::new();
            self.return_type(method).collect_variables(&mut variables);
            variables
        };
        let telling = (methods.iter().copied())
            .find(|method| required_arguments(*method) == 0 && !variables_of(*method).is_empty())
            .or_else(|| methods.iter().copied().find(|method| method.name() == "__getitem__"));
        let mut fit_result = |method| self.fit_result(given, protocol, method, solved, level);
        let fit = telling.map_or(Fit::Yes, &mut fit_result);

        // The other methods only solve what is still open, as `__getitem__` does after `keys`.
        if fit != Fit::No && Type::Instance(protocol).has_variables() {
            let mut covered = telling.map(variables_of).unwrap_or_default();
            for method in methods {
                let variables = variables_of(method);
                if variables.iter().any(|variable| !covered.contains(variable)) {
                    covered.extend(variables);
                    fit_result(method);
                }
            }
        }
        fit
    }

    /// Does the value's method return what the protocol's does? An `int` stands for each argument.
    fn fit_result(
        &self,
        given: Type<'a>,
        protocol: Instance<'a>,
        method: Site<'a>,
        solved: &mut Solution<'a>,
        level: u32,
    ) -> Fit {
        let result = match self.attribute_type(given, method.name()) {
            function @ Type::Function(_) => {
                let number = super::Arg::typed(self.builtin_instance("int"));
                self.call(function, &vec![number; required_arguments(method)])
            }
            value => value,
        };
        let wanted =
            self.substitute(self.return_type(method), &self.protocol_solution(protocol, method));
        self.fit_at(result, wanted, solved, level + 1)
    }

    fn protocol_solution(&self, protocol: Instance<'a>, method: Site<'a>) -> Solution<'a> {
        let owner =
            method.owner().and_then(|owner| self.as_ancestor(protocol, Class::Source(owner)));
        self.member_solution(owner, Some(Type::Instance(protocol)))
    }
}

fn required_arguments(method: Site<'_>) -> usize {
    method.parameters().iter().skip(1).filter(|own| own.default.is_none()).count()
}
