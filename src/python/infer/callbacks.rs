//! The parameters of a lambda or a function that is handed to another: what that one calls it with.

use super::callers::cursors_on;
use super::parameters::is_positional;
use super::{Arg, Bound, Definition, File, Inference, Instance, Role, Site, Type, last_name};
use crate::card::ParameterKind;
use crate::limits::Limit;
use crate::python::syntax::{Argument, BinderKind, Cursor, Display, Expr, Node, Parameter, Parts};

const MAX_USES: Limit = Limit::new(20, "uses of a function's name searched for it as a callback");

impl<'a> Inference<'a> {
    pub(super) fn lambda_parameter_type(
        &self,
        site: Site<'a>,
        binder: usize,
        name: &str,
    ) -> Type<'a> {
        let (file, binder) = (site.file, &site.tree().binders(site.id)[binder]);
        let BinderKind::Lambda(parameters) = &binder.kind else {
            return Type::Unknown;
        };
        let Some(index) = parameters.iter().position(|own| file.slice(own.name) == name) else {
            return Type::Unknown;
        };
        let parameter = &parameters[index];
        let cursor = site.tree().cursor(binder.reach.start()).filter(|_| is_positional(parameter));
        let given = cursor.and_then(|cursor| self.callback_argument(file, &cursor, index));
        // `lambda row=row: …` keeps a loop's value.
        given.unwrap_or_default().or_else(|| {
            self.union(parameter.default.iter().map(|own| self.infer(file, file.expression(own))))
        })
    }

    /// What a function's parameter gets from its decorators, or where it is passed as a value.
    pub(super) fn called_back_with(&self, function: Site<'a>, index: usize) -> Type<'a> {
        let file = function.file;
        if !is_positional(&function.parameters()[index]) {
            return Type::Unknown;
        }
        let by_decorator = function.opaque_decorators().next().and_then(|decorator| {
            // `@register(name="x")` mostly does what `register(function, name="x")` does.
            let callee = match &decorator.node {
                Node::Call { callee, arguments }
                    if arguments.iter().all(|own| own.name.is_some()) =>
                {
                    callee
                }
                _ => decorator,
            };
            let arguments = [Arg::typed(self.any_callable())];
            self.argument_of_callback(self.infer(file, callee), &arguments, 0, index)
        });
        by_decorator.unwrap_or_default().or_else(|| {
            let is_bound = !matches!(self.role(function), Role::Function | Role::StaticMethod);
            let uses = MAX_USES.take(self.uses_of(function.name(), file));
            let mut values =
                uses.filter(|(_, cursor)| matches!(cursor.neighbour(1), Some("," | ")")));
            let given = values.find_map(|(file, cursor)| {
                let value = self.parse(file, cursor.chain()?);
                let is_own = self.without_helper().named(file, value) == Some(Definition::Function(function))
                    || matches!(self.without_helper().infer(file, value), Type::Function(own) if own.site == function);
                is_own.then_some(())?;
                self.callback_argument(file, &cursor, index.checked_sub(usize::from(is_bound))?)
            });
            given.unwrap_or_default()
        })
    }

    /// The `position`th argument of the callback that is the argument under a cursor.
    fn callback_argument(
        &self,
        file: File<'a>,
        cursor: &Cursor<'a>,
        position: usize,
    ) -> Option<Type<'a>> {
        let Node::Call { callee, arguments } = &self.parse(file, cursor.call(true)?.whole).node
        else {
            return None;
        };
        let holds_cursor = |own: &Argument| own.value.span.contains(cursor.offset());
        let slot = arguments.iter().position(holds_cursor)?;
        let mut arguments = Arg::list(file, arguments);
        // The callback's own type would depend on the answer.
        arguments[slot] = arguments[slot].with_type(self.any_callable());
        self.argument_of_callback(self.infer(file, callee), &arguments, slot, position)
    }

    /// The same for the callback `arguments[slot]` in a call of `callee`.
    fn argument_of_callback(
        &self,
        callee: Type<'a>,
        arguments: &[Arg<'a>],
        slot: usize,
        position: usize,
    ) -> Option<Type<'a>> {
        let bound = callee.members().find_map(|callee| match callee {
            Type::Function(bound) => Some(*bound),
            Type::ClassOf(Type::Instance(Instance { class, .. })) => {
                self.constructor(Instance { class: *class, arguments: self.mro(*class).parameters })
            }
            _ => None,
        })?;
        self.choose(&bound, arguments).into_iter().find_map(|site| {
            let bound = Bound { site, ..bound };
            let (parameter, _) = self.pairing(&bound, arguments.get(..=slot)?).pairs.pop()?;
            let annotation = parameter.annotation.as_ref().map(|own| site.file.expression(own));
            let declared =
                annotation.and_then(|own| self.callable_parameter(site.file, own, position));
            let declared = declared.map(|declared| self.result(&bound, arguments, declared));
            let given = declared
                .unwrap_or_default()
                .or_else(|| self.given_in_body(site, parameter, position));
            let given = given.or_else(|| self.passed_along(&bound, arguments, slot, position));
            Some(given).filter(|given| given.is_informative())
        })
    }

    /// What the call itself has for its callback, as in `submit(task, item)` and
    /// `Thread(target=task, args=(item,))`.
    fn passed_along(
        &self,
        callee: &Bound<'a>,
        arguments: &[Arg<'a>],
        slot: usize,
        position: usize,
    ) -> Type<'a> {
        let pairs = self.pairing(callee, arguments).pairs.into_iter();
        let is_args = |parameter: &Parameter| callee.site.file.slice(parameter.name) == "args";
        let leading = self.pairing(callee, &arguments[..=slot]).pairs;
        if leading.last().is_none_or(|(filled, _)| is_args(filled)) {
            return Type::Unknown;
        }
        let mut passed = pairs.filter(|(parameter, _)| is_args(parameter)).peekable();
        match passed.peek() {
            Some((parameter, all)) if parameter.kind != ParameterKind::Variadic => {
                self.item_at(self.argument_type(*all), position as isize)
            }
            _ => passed.nth(position).map_or(Type::Unknown, |(_, own)| self.argument_type(own)),
        }
    }

    /// The type of one parameter of the callable that an annotation describes.
    fn callable_parameter(
        &self,
        file: File<'a>,
        annotation: &'a Expr,
        position: usize,
    ) -> Option<Type<'a>> {
        let annotation = self.unquoted(file, annotation);
        let any_of = |options: Vec<&'a Expr>| {
            options.into_iter().find_map(|option| self.callable_parameter(file, option, position))
        };
        self.step(|| match &annotation.node {
            Node::Binary { .. } => any_of(annotation.children()),
            Node::Subscript { value, index } => match (last_name(file, value), index.as_items()) {
                (
                    "Callable",
                    [Expr { node: Node::Display { kind: Display::List, items }, .. }, _],
                ) => Some(self.annotation(file, items.get(position)?)),
                ("Callable", [Expr { node: Node::Subscript { value, index }, .. }, _])
                    if last_name(file, value) == "Concatenate" =>
                {
                    let (_further, leading) = index.as_items().split_last()?;
                    Some(self.annotation(file, leading.get(position)?))
                }
                ("Optional" | "Union" | "Annotated", options) => any_of(options.iter().collect()),
                // A generic alias, such as `Handler[Event]`.
                (_, [argument]) => {
                    let generic = any_of(vec![value])?;
                    let mut variables = Vec::new();
                    generic.collect_variables(&mut variables);
                    let given = self.annotation(file, argument);
                    let solution: Vec<_> = variables.into_iter().map(|own| (own, given)).collect();
                    Some(self.substitute(generic, &solution))
                }
                _ => any_of(vec![value]),
            },
            _ => match self.without_helper().named(file, annotation)? {
                Definition::Variable(alias, _) => {
                    let value = match alias.parts() {
                        Parts::TypeAlias { value, .. } => alias.file.expression(value),
                        _ => alias.assigned_value()?,
                    };
                    self.with_hop_limit(|| self.callable_parameter(alias.file, value, position))
                }
                // A callback protocol.
                Definition::Class(class) => {
                    let call = self.own_member(class, "__call__").first()?.site()?;
                    Some(self.declared_parameter_type(call, call.parameters().get(position + 1)?))
                }
                _ => None,
            },
        })?
    }

    /// What a function's own body passes to the callback in one of its parameters.
    fn given_in_body(&self, function: Site<'a>, callback: &Parameter, position: usize) -> Type<'a> {
        let file = function.file;
        let uses = cursors_on(
            file,
            file.slice(callback.name),
            function.tree().extent(function.id).range(),
        );
        let given = MAX_USES.take(uses).filter_map(|cursor| {
            let Node::Call { callee, arguments } = &self.parse(file, cursor.chain_call()?).node
            else {
                return None;
            };
            let is_plain =
                |own: &Argument| own.name.is_none() && !matches!(own.value.node, Node::Starred(_));
            let leading = arguments.get(..=position).filter(|_| callee.node == Node::Name)?;
            leading.iter().all(is_plain).then(|| self.infer(file, &arguments[position].value))
        });
        self.with_hop_limit(|| self.widen(self.union(given)))
    }

    fn any_callable(&self) -> Type<'a> {
        Type::Callable(self.alloc(Type::Unknown))
    }
}
