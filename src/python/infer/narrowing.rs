//! What the tests on the way to a use say about a value: `isinstance`, `is None`, `case`.

use super::{File, Inference, Site, Type, last_name};
use crate::limits::Limit;
use crate::python::names::{all_arms, earlier_arms, has_target, leaves, test_of};
use crate::python::syntax::{Comparison, Expr, Literal, Node, Parts, StatementId, StatementKind};

const MAX_LOOKBACK: Limit = Limit::new(20_000, "statements of a block between a binding and a use");

/// A test, and how it came out.
type Fact<'a> = (&'a Expr, bool);

impl<'a> Inference<'a> {
    /// Narrows the type of `reference` by the tests made since the statement that bound it.
    pub(super) fn narrow(
        &self,
        file: File<'a>,
        reference: &'a Expr,
        wide: Type<'a>,
        bound_at: Option<StatementId>,
    ) -> Type<'a> {
        if file.is_stub || matches!(wide, Type::Module(_) | Type::Function(_) | Type::ClassOf(_)) {
            return wide;
        }
        let subject = file.slice(reference.span);
        let matched = cases_on(file, reference)
            .fold(Type::Unknown, |known, pattern| known.or_else(|| self.matched(file, pattern)));
        let is_union = matches!(wide, Type::Union(_));
        let Some(facts) = facts_about(file, reference, bound_at, is_union) else {
            return Type::Unknown;
        };
        facts
            .into_iter()
            .rev()
            .fold(matched.or_else(|| wide), |known, fact| self.apply(file, subject, fact, known))
    }

    /// What the same function last assigned to an attribute such as `a.b`, and where.
    pub(super) fn assigned_attribute(
        &self,
        file: File<'a>,
        reference: &'a Expr,
    ) -> (Type<'a>, Option<StatementId>) {
        let Some(assignment) = self.attribute_assignment(file, reference) else {
            return (Type::Unknown, None);
        };
        // A display is better known from the attribute's declaration or its other uses.
        let is_display = assignment
            .assigned_value()
            .is_some_and(|value| matches!(value.node, Node::Display { .. }));
        let assigned = match is_display {
            true => Type::Unknown,
            false => self.without_none(self.variable_type(assignment, file.slice(reference.span))),
        };
        (assigned, Some(assignment.id))
    }

    fn attribute_assignment(&self, file: File<'a>, reference: &'a Expr) -> Option<Site<'a>> {
        let site = statement_of(file, reference).filter(|_| !file.is_stub)?;
        let written = file.slice(reference.span);
        let tree = site.tree();
        let is_on_the_way = |id: &StatementId| {
            let block = tree.statement(*id).parent;
            *id < site.id
                && block.is_none_or(|block| tree.encloses(block, site.id))
                && tree.targets_text(*id).contains(written)
        };
        let assigns = |earlier: &Site<'a>| match earlier.parts() {
            Parts::Assignment { targets, .. } => {
                targets.iter().any(|target| has_target(file, file.expression(target), written))
            }
            _ => false,
        };
        let mentions = tree.mentions(tree.scope_of(site.id), last_name(file, reference));
        mentions.rev().filter(is_on_the_way).map(|id| file.site(id)).find(assigns)
    }

    fn apply(
        &self,
        file: File<'a>,
        subject: &str,
        (test, outcome): Fact<'a>,
        known: Type<'a>,
    ) -> Type<'a> {
        let is_subject = |value: &Expr| match &value.node {
            Node::Named { target, .. } => file.slice(target.span) == subject,
            _ => file.slice(value.span) == subject,
        };
        match &test.node {
            Node::Not(inner) => self.apply(file, subject, (inner, !outcome), known),
            Node::Boolean { is_and, values } if *is_and == outcome => values
                .iter()
                .fold(known, |known, value| self.apply(file, subject, (value, outcome), known)),
            Node::Boolean { values, .. } => self.union(
                values.iter().map(|value| self.apply(file, subject, (value, outcome), known)),
            ),
            Node::Call { callee, arguments } if last_name(file, callee) == "isinstance" => {
                match &arguments[..] {
                    [value, classes] if is_subject(&value.value) => self.split_by_class(
                        known,
                        self.instances(self.infer(file, &classes.value)),
                        outcome,
                    ),
                    _ => known,
                }
            }
            Node::Compare { left, comparison, right } => {
                let is_same = match comparison {
                    Comparison::Is | Comparison::Rich("eq") => outcome,
                    Comparison::IsNot | Comparison::Rich("ne") => !outcome,
                    _ => return known,
                };
                match (&left.node, &right.node) {
                    (_, Node::Literal(Literal::None)) if is_subject(left) && !is_same => {
                        self.without_none(known)
                    }
                    (Node::Call { callee, arguments }, _)
                        if is_same
                            && last_name(file, callee) == "type"
                            && arguments.iter().all(|only| is_subject(&only.value)) =>
                    {
                        self.split_by_class(known, self.instances(self.infer(file, right)), true)
                    }
                    _ => known,
                }
            }
            _ if is_subject(test) && outcome => self.without_none(known),
            _ => known,
        }
    }

    /// The part of `known` that is, or is not, an instance of one of `classes`.
    fn split_by_class(&self, known: Type<'a>, classes: Type<'a>, is_instance: bool) -> Type<'a> {
        let is_one = |member: Type<'a>, class: Type<'a>| {
            self.as_instance(member)
                .zip(self.as_instance(class))
                .is_some_and(|(member, class)| self.as_ancestor(member, class.class).is_some())
        };
        if !classes.is_known() {
            return known;
        }
        if !is_instance {
            return self.union(
                known
                    .members()
                    .filter(|member| !classes.members().any(|class| is_one(*member, class))),
            );
        }
        self.map_union(classes, |class| {
            self.union(known.members().filter(|member| is_one(*member, class))).or_else(|| class)
        })
    }
}

fn statement_of<'a>(file: File<'a>, reference: &Expr) -> Option<Site<'a>> {
    file.tree.statement_before(reference.span.start()).map(|id| file.site(id))
}

/// The tests of `reference` since it was bound, nearest first. Only a union is narrowed by a test
/// that names no class. None if they could not all be read.
fn facts_about<'a>(
    file: File<'a>,
    reference: &Expr,
    bound_at: Option<StatementId>,
    is_union: bool,
) -> Option<Vec<Fact<'a>>> {
    let mut facts = Vec::new();
    let Some(site) = statement_of(file, reference) else {
        return Some(facts);
    };
    let (subject, offset) = (file.slice(reference.span), reference.span.start());
    let is_since_bound = |other: &Site<'a>| bound_at.is_none_or(|bound| other.id >= bound);
    let may_tell = |test: Site<'a>| {
        let code = test.code();
        is_since_bound(&test)
            && code.contains(subject)
            && (is_union || code.contains("isinstance") || code.contains("type("))
    };
    let tested = |arm: StatementId, outcome| {
        Some((Some(file.site(arm)).filter(|arm| may_tell(*arm)).and_then(test_of)?, outcome))
    };

    if may_tell(site) {
        for part in site.parts().values().into_iter().filter(|part| part.span.contains(offset)) {
            inline_facts(file.expression(part), offset, &mut facts);
        }
        facts.reverse();
    }
    for step in way_out(site) {
        if step != site {
            facts.extend(tested(step.id, true));
        }
        facts.extend(earlier_arms(file.0.tree, step.id).filter_map(|arm| tested(arm, false)));
        for (count, earlier) in (1..).zip(statements_before(step).take_while(is_since_bound)) {
            if MAX_LOOKBACK.is_exceeded_by(count) {
                return None;
            }
            match earlier.kind() {
                StatementKind::Assert if may_tell(earlier) => facts.extend(
                    earlier.parts().values().pop().map(|test| (file.expression(test), true)),
                ),
                StatementKind::If
                    if may_tell(earlier)
                        && !all_arms(file.0.tree, earlier.id).any(|arm| arm == step.id)
                        && leaves(file.0.tree, earlier.id) =>
                {
                    facts.extend(tested(earlier.id, false));
                }
                _ => {}
            }
        }
    }
    Some(facts)
}

/// The patterns of the enclosing `case` arms whose subject is `reference`, innermost first.
fn cases_on<'a>(file: File<'a>, reference: &'a Expr) -> impl Iterator<Item = &'a Expr> {
    let blocks = statement_of(file, reference).into_iter().flat_map(way_out).skip(1);
    blocks.filter(|block| block.kind() == StatementKind::Case).filter_map(move |arm| {
        let subject = file.site(arm.statement().parent?).parts().values().pop()?;
        let Parts::Case { pattern, .. } = arm.parts() else {
            return None;
        };
        (file.slice(subject.span) == file.slice(reference.span)).then(|| file.expression(pattern))
    })
}

/// A statement and then the blocks around it, within its scope.
fn way_out(site: Site<'_>) -> impl Iterator<Item = Site<'_>> {
    let blocks = site.tree().ancestors(site.id).map(move |id| site.file.site(id));
    std::iter::once(site).chain(blocks.take_while(|block| !block.kind().opens_scope()))
}

/// The earlier statements of the same block, nearest first.
fn statements_before(site: Site<'_>) -> impl Iterator<Item = Site<'_>> {
    let previous = move |id: &StatementId| site.tree().previous_sibling(*id);
    std::iter::successors(previous(&site.id), previous).map(move |id| site.file.site(id))
}

/// Adds the tests within an expression that guard the part at `offset`, outermost first.
fn inline_facts<'a>(expression: &'a Expr, offset: usize, facts: &mut Vec<Fact<'a>>) {
    match &expression.node {
        Node::Boolean { is_and, values } => facts.extend(
            values
                .iter()
                .take_while(|value| value.span.end() <= offset)
                .map(|value| (value, *is_and)),
        ),
        Node::Conditional { test, then, .. } if !test.span.contains(offset) => {
            facts.push((test, then.span.contains(offset)))
        }
        Node::Comprehension { item, conditions, .. } if item.span.contains(offset) => {
            facts.extend(conditions.iter().map(|condition| (condition, true)))
        }
        _ => {}
    }
    if let Some(inner) = expression.children().into_iter().find(|inner| inner.span.contains(offset))
    {
        inline_facts(inner, offset, facts);
    }
}
