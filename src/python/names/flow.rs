//! Which of a scope's bindings of a name can reach a use of it.

use super::conditions::{all_arms, earlier_arms};
use super::{Definition, File, Resolver, Site};
use crate::limits::Limit;
use crate::python::syntax::{BinderKind, Expr, Node, Parts, StatementId, StatementKind, Tree};

const MAX_BINDINGS: Limit = Limit::new(200, "bindings of a name that reach one use");

#[derive(Default)]
pub struct Reaching<'a> {
    /// In source order.
    pub definitions: Vec<Definition<'a>>,
    /// Whether one of them is made on every way to the use.
    pub is_certain: bool,
    /// The last statement that binds the name.
    pub latest: Option<StatementId>,
}

impl<'a> Resolver<'a> {
    /// The bindings that reach the statement `at`, or with None the end of the scope.
    pub fn reaching(
        &self,
        file: File<'a>,
        scope: Option<StatementId>,
        name: &'a str,
        at: Option<StatementId>,
    ) -> Reaching<'a> {
        let tree = file.0.tree;
        let mut candidates: Vec<_> =
            tree.mentions(scope, name).chain(tree.mentions(scope, "*")).collect();
        candidates.retain(|&id| at.is_none_or(|at| id < at));
        candidates.sort_unstable();

        let mut reaching = Reaching::default();
        let mut covered: Vec<StatementId> = Vec::new();
        let mut unreachable = Vec::new();
        for id in candidates.into_iter().rev() {
            let site = file.site(id);
            if tree.ancestors(id).any(|block| covered.contains(&block)) {
                continue;
            }
            if self.is_dead(site, at) || is_cut_off(tree, id, at) {
                unreachable.push(site);
                continue;
            }
            let bound = self.bound_by(site, name);
            if bound.is_empty() {
                continue;
            }
            reaching.definitions.splice(0..0, bound);
            reaching.latest = reaching.latest.or(Some(id));
            reaching.is_certain = self.cover(site, at, &mut covered);
            if reaching.is_certain || MAX_BINDINGS.is_exceeded_by(reaching.definitions.len()) {
                break;
            }
        }
        // What is imported for type checkers may not be installed, where the code has a fallback.
        let is_missing = |own: &Definition<'a>| matches!(own, Definition::Missing(_));
        if !reaching.definitions.is_empty() && reaching.definitions.iter().all(is_missing) {
            let bound = unreachable.iter().flat_map(|site| self.bound_by(*site, name));
            let mut installed = bound.filter(|own| !is_missing(own) && !own.is_variable());
            reaching.definitions = installed.next().map_or(reaching.definitions, |own| vec![own]);
        }
        // A function of another platform or version still has documentation.
        if reaching.definitions.is_empty() && at.is_none() {
            let mut bound = unreachable.into_iter().map(|site| self.bound_by(site, name));
            reaching.definitions = bound.find(|bound| !bound.is_empty()).unwrap_or_default();
        }
        reaching
    }

    /// What one statement binds `name` to.
    pub fn bound_by(&self, site: Site<'a>, name: &'a str) -> Vec<Definition<'a>> {
        let definition = match site.kind() {
            StatementKind::Def => (site.name() == name).then_some(Definition::Function(site)),
            StatementKind::Class => (site.name() == name).then_some(Definition::Class(site)),
            StatementKind::Import | StatementKind::From => return self.imported_by(site, name),
            _ if binds_variable(site, name) => Some(Definition::Variable(site, name)),
            _ if site.tree().has_walrus(site.id) => {
                let is_own = |kind: &BinderKind| matches!(kind, BinderKind::Walrus { name: own, .. } if site.file.slice(*own) == name);
                let index =
                    site.tree().binders(site.id).iter().rposition(|binder| is_own(&binder.kind));
                index.map(|index| Definition::Bound(site, index, name))
            }
            _ => None,
        };
        definition.into_iter().collect()
    }

    /// Notes the blocks in which `binding` hides all earlier ones. True if it hides them all.
    fn cover(
        &self,
        binding: Site<'a>,
        at: Option<StatementId>,
        covered: &mut Vec<StatementId>,
    ) -> bool {
        let tree = binding.tree();
        let holds_use = |block| at.is_some_and(|at| tree.encloses(block, at));
        if matches!(
            binding.kind(),
            StatementKind::For | StatementKind::Except | StatementKind::Case
        ) {
            return holds_use(binding.id);
        }
        for block in tree.ancestors(binding.id) {
            if tree.kind(block).opens_scope() || holds_use(block) {
                return true;
            }
            covered.push(block);
            if self.arm_runs(binding.file.site(block)) != Some(true)
                && !all_ways_bind(tree, block, covered)
            {
                return false;
            }
        }
        true
    }
}

/// Whether each way through the compound statement of `arm` passes a covered block.
fn all_ways_bind(tree: &Tree, arm: StatementId, covered: &[StatementId]) -> bool {
    let is_done = |arm: StatementId| covered.contains(&arm) || leaves(tree, arm);
    let arms: Vec<_> = all_arms(tree, arm).collect();
    let has = |kind| arms.iter().any(|&arm| tree.kind(arm) == kind);
    match arms.first().map(|&first| tree.kind(first)) {
        _ if matches!(tree.kind(arm), StatementKind::With | StatementKind::Finally) => true,
        Some(StatementKind::If) => has(StatementKind::Else) && arms.iter().all(|&arm| is_done(arm)),
        Some(StatementKind::Try) => {
            let (handlers, rest): (Vec<_>, Vec<_>) =
                arms.iter().partition(|&&arm| tree.kind(arm) == StatementKind::Except);
            handlers.into_iter().all(is_done) && rest.into_iter().any(is_done)
        }
        _ => false,
    }
}

/// Whether a block ends by going elsewhere.
pub fn leaves(tree: &Tree, block: StatementId) -> bool {
    tree.children(Some(block)).last().is_some_and(|last| {
        matches!(tree.kind(last), StatementKind::Return | StatementKind::Raise)
            || tree.slice(tree.statement(last).span) == "continue"
    })
}

/// Whether no way leads on from `binding` to `at`, short of another turn of a loop.
fn is_cut_off(tree: &Tree, binding: StatementId, at: Option<StatementId>) -> bool {
    let Some(at) = at else { return false };
    let apart = tree.ancestors(binding).take_while(|&block| !tree.encloses(block, at));
    let is_choice = |arm| {
        matches!(
            tree.kind(arm),
            StatementKind::If
                | StatementKind::Elif
                | StatementKind::Else
                | StatementKind::Except
                | StatementKind::Case
        )
    };
    apart.filter(|&arm| is_choice(arm)).any(|arm| {
        let mut around_use = std::iter::once(at).chain(tree.ancestors(at));
        let is_rival = |other| match tree.kind(arm) {
            StatementKind::Case => tree.statement(other).parent == tree.statement(arm).parent,
            _ => is_choice(other) && earlier_arms(tree, other).any(|earlier| earlier == arm),
        };
        leaves(tree, arm) || around_use.any(is_rival)
    })
}

fn binds_variable(site: Site<'_>, name: &str) -> bool {
    let file = site.file;
    let binds = |target| has_target(file, file.expression(target), name);
    match site.parts() {
        Parts::Assignment { targets, .. } => targets.iter().any(binds),
        Parts::For { target, .. } => binds(target),
        Parts::With { items, .. } => {
            items.iter().filter_map(|(_, target)| target.as_ref()).any(binds)
        }
        Parts::Case { pattern, .. } => {
            name != "_" && captures(file, file.expression(pattern), name)
        }
        Parts::Except { name: Some(own), .. } | Parts::TypeAlias { name: own, .. } => {
            file.slice(*own) == name
        }
        _ => false,
    }
}

/// Whether assigning to `target` sets the name or attribute that is written as `wanted`.
pub fn has_target(file: File<'_>, target: &Expr, wanted: &str) -> bool {
    match &target.node {
        Node::Name | Node::Attribute { .. } => file.slice(target.span) == wanted,
        Node::Display { items, .. } => items.iter().any(|item| has_target(file, item, wanted)),
        Node::Starred(inner) => has_target(file, inner, wanted),
        _ => false,
    }
}

pub fn captures(file: File<'_>, pattern: &Expr, name: &str) -> bool {
    match &pattern.node {
        Node::Name => file.slice(pattern.span) == name,
        Node::Attribute { .. } => false,
        Node::Call { arguments, .. } => {
            arguments.iter().any(|argument| captures(file, &argument.value, name))
        }
        _ => pattern.children().into_iter().any(|inner| captures(file, inner, name)),
    }
}
