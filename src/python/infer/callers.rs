//! What the calls of a function pass to it, in its own file and in the rest of the workspace.

use super::arguments::pair;
use super::{Arg, Bound, Class, File, Inference, Instance, Role, Site, Type};
use crate::limits::Limit;
use crate::python::environment::Origin;
use crate::python::syntax::{Cursor, Expr, Node, Parameter, StatementKind};

const MAX_USES: Limit = Limit::new(100, "uses of a function's name searched for its calls");
/// A sample. Further calls seldom pass anything new.
const TELLING_CALLS: usize = 6;

impl<'a> Inference<'a> {
    /// The union of what a parameter is given, by calls and by whatever the function is handed to.
    pub(super) fn passed_type(&self, function: Site<'a>, index: usize) -> Type<'a> {
        let parameter = &function.parameters()[index];
        let arguments = self.passed_arguments(function, parameter, None);
        let types = arguments.map(|argument| self.widen(self.argument_type(argument)));
        let types = types.flat_map(Type::members).filter(|passed| !self.is_mock(*passed));
        let mut found = Vec::new();
        for passed in types {
            found.push(passed);
            if found.iter().filter(|own| own.is_informative()).count() == TELLING_CALLS {
                break;
            }
        }
        self.union(found).or_else(|| self.widen(self.called_back_with(function, index)))
    }

    /// The arguments that calls give a parameter. `keyword` picks one of a `**kwargs`.
    pub(super) fn passed_arguments(
        &self,
        function: Site<'a>,
        parameter: &'a Parameter,
        keyword: Option<&'a str>,
    ) -> impl Iterator<Item = Arg<'a>> {
        let wanted = move |pairs: Vec<(&'a Parameter, Arg<'a>)>| {
            let mut own = pairs.into_iter().filter(|(filled, _)| filled.name == parameter.name);
            Some(own.find(|(_, argument)| keyword.is_none() || argument.name == keyword)?.1)
        };
        let uses = self.callee_names(function).into_iter();
        let uses = uses.flat_map(move |(name, near)| self.uses_of(name, near));
        MAX_USES.take(uses).filter_map(move |(file, cursor)| {
            let Node::Call { callee, arguments } = &self.parse(file, cursor.chain_call()?).node
            else {
                return None;
            };
            let arguments = Arg::list(file, arguments);
            let paired = |skipped: usize| {
                let parameters = function.parameters().get(skipped..).unwrap_or_default();
                pair(function.file, parameters, &arguments)
            };
            // Pairing is cheap, and inferring the callee is not.
            wanted(paired(0).pairs).or_else(|| wanted(paired(1).pairs))?;
            // Most of these call something else, which is no reason to wait for the helper.
            let is_bound = self.without_helper().is_bound_call_of(function, file, callee)?;
            wanted(Some(paired(usize::from(is_bound))).filter(|own| own.takes_all)?.pairs)
        })
    }

    /// A file, and for the user's own code the other files that mention a name.
    pub(super) fn files_using(
        &self,
        name: &'a str,
        near: File<'a>,
    ) -> impl Iterator<Item = File<'a>> {
        let is_users = near.module.origin == Origin::Workspace && !near.is_stub;
        let others = is_users.then_some(name).into_iter();
        let others = others.flat_map(move |name| self.files_mentioning(name, near));
        std::iter::once(near).chain(others.filter(move |file| *file != near))
    }

    /// The places in code where a name stands, short of imports and definitions.
    pub(super) fn uses_of(
        &self,
        name: &'a str,
        near: File<'a>,
    ) -> impl Iterator<Item = (File<'a>, Cursor<'a>)> {
        // Every class has these, so only the one file is worth searching.
        let count = if matches!(name, "__init__" | "cls") { 1 } else { usize::MAX };
        let uses = self.files_using(name, near).take(count).flat_map(move |file| {
            cursors_on(file, name, 0..file.tree.text().len()).map(move |cursor| (file, cursor))
        });
        // The question that led here still needs its share of the budget.
        uses.take_while(|_| !self.is_budget_half_spent())
    }

    /// The names by which a function is called, each with the file to search from.
    fn callee_names(&self, function: Site<'a>) -> Vec<(&'a str, File<'a>)> {
        let name = function.name();
        let Some(class) = function.owner().filter(|_| matches!(name, "__init__" | "__new__"))
        else {
            let is_special = name.starts_with("__") && name.ends_with("__");
            return Vec::from_iter((!is_special).then_some((name, function.file)));
        };
        let mut names = vec![(class.name(), class.file), ("cls", class.file)];
        for subclass in self.subclasses(class) {
            let is_overridden = !self.own_member(*subclass, name).is_empty();
            let spelling =
                (if is_overridden { "__init__" } else { subclass.name() }, subclass.file);
            names.extend((!names.contains(&spelling)).then_some(spelling));
        }
        names
    }

    /// Whether a call fills the function's first parameter by itself. None if it calls another.
    fn is_bound_call_of(
        &self,
        function: Site<'a>,
        file: File<'a>,
        callee: &'a Expr,
    ) -> Option<bool> {
        let is_own = |bound: &Bound<'a>| {
            bound.site.file == function.file && bound.site.namesakes().any(|site| site == function)
        };
        let constructs = |class: Class<'a>| {
            let constructor = self.constructor(Instance { class, arguments: &[] });
            constructor.filter(is_own).map(|_| true)
        };
        let callable = self.infer(file, callee);
        if !callable.is_known() {
            let is_bound = !matches!(self.role(function), Role::Function | Role::StaticMethod);
            let is_on_unknown = matches!(&callee.node, Node::Attribute { value, .. } if !self.infer(file, value).is_informative());
            return (is_on_unknown && self.is_only_method_so_named(function)).then_some(is_bound);
        }
        callable.members().find_map(|callable| match callable {
            Type::Function(bound) if is_own(bound) => Some(self.binds_first(bound)),
            Type::ClassOf(Type::Instance(instance)) => constructs(instance.class),
            Type::ClassOf(Type::This(class)) => constructs(Class::Source(*class)),
            _ => None,
        })
    }

    /// A name of several words that the project defines once means that method on any receiver.
    fn is_only_method_so_named(&self, method: Site<'a>) -> bool {
        let name = method.name();
        let header = format!("def {name}(");
        let definitions = |file: File<'a>| file.tree.text().matches(&header).count();
        method.owner().is_some()
            && method.file.module.origin == Origin::Workspace
            && name.trim_matches('_').contains('_')
            && self.overridden(method).is_none()
            && self.files_using(name, method.file).map(definitions).sum::<usize>() == 1
    }

    /// A test's stand-in says nothing about what the real callers pass.
    fn is_mock(&self, value: Type<'a>) -> bool {
        matches!(value, Type::Instance(own) if self.inherits(own.class, "unittest.mock", "NonCallableMock"))
    }
}

/// A cursor on each use of a name in a stretch of a file.
pub(super) fn cursors_on<'a>(
    file: File<'a>,
    name: &'a str,
    within: std::ops::Range<usize>,
) -> impl Iterator<Item = Cursor<'a>> {
    use StatementKind::{Class, Def, From, Import};
    let tree = file.0.tree;
    tree.word_offsets(name, within)
        .filter(|at| {
            tree.statement_at(*at)
                .is_some_and(|id| !matches!(tree.kind(id), Class | Def | From | Import))
        })
        .filter_map(move |at| {
            tree.cursor(at).filter(|it| it.token().is_some_and(|it| it.text == name))
        })
}
