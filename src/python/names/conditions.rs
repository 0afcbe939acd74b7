//! Branches that are decided before a program runs: by version, platform or `TYPE_CHECKING`.

use std::cmp::Ordering;

use super::{File, Resolver, Site};
use crate::python::syntax::{Comparison, Expr, Node, StatementId, StatementKind, Tree};

const PLATFORM: &str = match std::env::consts::OS.as_bytes() {
    b"windows" => "win32",
    b"macos" => "darwin",
    _ => std::env::consts::OS,
};

/// The earlier arms of the statement that `arm` continues, nearest first.
pub fn earlier_arms(tree: &Tree, arm: StatementId) -> impl Iterator<Item = StatementId> + '_ {
    let previous =
        move |&arm: &StatementId| tree.previous_sibling(arm).filter(|_| continues(tree.kind(arm)));
    std::iter::successors(previous(&arm), previous)
}

/// Every arm of the `if`, `try` or loop that `arm` belongs to.
pub fn all_arms(tree: &Tree, arm: StatementId) -> impl Iterator<Item = StatementId> + '_ {
    let first = earlier_arms(tree, arm).last().unwrap_or(arm);
    std::iter::successors(Some(first), |&arm| {
        tree.next_sibling(arm).filter(|&next| continues(tree.kind(next)))
    })
}

fn continues(kind: StatementKind) -> bool {
    matches!(
        kind,
        StatementKind::Elif | StatementKind::Else | StatementKind::Except | StatementKind::Finally
    )
}

/// The test of an `if`, `elif` or `while`.
pub fn test_of(arm: Site<'_>) -> Option<&Expr> {
    let has_test =
        matches!(arm.kind(), StatementKind::If | StatementKind::Elif | StatementKind::While);
    Some(arm.file.expression(has_test.then(|| arm.parts().values().pop())??))
}

impl<'a> Resolver<'a> {
    /// Whether an arm always runs or never does, where that is known.
    pub fn arm_runs(&self, arm: Site<'a>) -> Option<bool> {
        if !matches!(arm.kind(), StatementKind::If | StatementKind::Elif | StatementKind::Else) {
            return None;
        }
        let own =
            if arm.kind() == StatementKind::Else { Some(true) } else { self.test_result(arm) };
        earlier_arms(arm.tree(), arm.id).fold(own, |runs, earlier| {
            match self.test_result(arm.file.site(earlier)) {
                Some(true) => Some(false),
                Some(false) => runs,
                None => runs.filter(|runs| !runs),
            }
        })
    }

    /// Whether a statement lies in an arm that never runs, other than those around `from`.
    pub fn is_dead(&self, site: Site<'a>, from: Option<StatementId>) -> bool {
        let tree = site.tree();
        let is_apart = |&arm: &StatementId| {
            !tree.kind(arm).opens_scope() && from.is_none_or(|from| !tree.encloses(arm, from))
        };
        tree.ancestors(site.id)
            .take_while(is_apart)
            .any(|arm| self.arm_runs(site.file.site(arm)) == Some(false))
    }

    fn test_result(&self, arm: Site<'a>) -> Option<bool> {
        let may_be_static = ["sys.", "TYPE_CHECKING"].iter().any(|sign| arm.code().contains(sign));
        self.truth(arm.file, may_be_static.then(|| test_of(arm))??)
    }

    fn truth(&self, file: File<'a>, test: &Expr) -> Option<bool> {
        match &test.node {
            Node::Name | Node::Attribute { .. } => {
                file.slice(test.span).ends_with("TYPE_CHECKING").then_some(true)
            }
            Node::Not(inner) => self.truth(file, inner).map(|truth| !truth),
            Node::Boolean { is_and, values } => {
                let truths: Vec<_> = values.iter().map(|value| self.truth(file, value)).collect();
                match truths.contains(&Some(!is_and)) {
                    true => Some(!is_and),
                    false => (!truths.contains(&None)).then_some(*is_and),
                }
            }
            Node::Compare { left, comparison: Comparison::Rich(operator), right } => {
                let order = match file.slice(left.span) {
                    "sys.platform" => PLATFORM.cmp(&file.tree.string_value(right.span)?),
                    "sys.version_info" => self.compare_version(file, right)?,
                    _ => return None,
                };
                Some(match *operator {
                    "eq" => order.is_eq(),
                    "ne" => order.is_ne(),
                    "lt" => order.is_lt(),
                    "le" => order.is_le(),
                    "gt" => order.is_gt(),
                    _ => order.is_ge(),
                })
            }
            _ => None,
        }
    }

    fn compare_version(&self, file: File<'a>, tuple: &Expr) -> Option<Ordering> {
        let numbers = tuple.as_items().iter().map(|item| file.slice(item.span).parse::<u8>().ok());
        let (major, minor) = self.world.environment.version();
        Some([major, minor, u8::MAX][..].cmp(&numbers.collect::<Option<Vec<u8>>>()?))
    }
}
