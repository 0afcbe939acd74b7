//! Bounds the work of one request, and ends cycles.

use std::cell::Cell;
use std::hash::Hash;

use super::{Resolver, Table};
use crate::limits::Limit;

const MAX_STEPS: Limit = Limit::new(30_000, "expressions and definitions for one answer");
const MAX_DEPTH: Limit =
    Limit::new(600, "expressions and definitions that depend on one another in a chain");
const MAX_HOPS: Limit = Limit::new(6, "calls followed in a row to infer a type");

#[derive(Default)]
pub(super) struct Budget {
    steps: Cell<usize>,
    depth: Cell<usize>,
    hops: Cell<usize>,
}

impl Resolver<'_> {
    /// Starts a new budget, for the next of several independent questions.
    pub fn renew_budget(&self) {
        self.storage.budget.steps.set(0);
    }

    /// Does one step of work, unless the budget is spent or the request is cancelled.
    pub fn step<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let budget = &self.storage.budget;
        let (steps, depth) = (budget.steps.get(), budget.depth.get());
        if self.world.request.cancelled.is_set() {
            self.world.recorder.mark_provisional();
            return None;
        }
        if MAX_STEPS.is_exceeded_by(steps + 1) || MAX_DEPTH.is_exceeded_by(depth + 1) {
            return None;
        }
        budget.steps.set(steps + 1);
        budget.depth.set(depth + 1);
        let result = work();
        budget.depth.set(depth);
        Some(result)
    }

    /// Works a question out once. One that leads back to itself gets the default for an answer.
    pub fn memoized<Key: Copy + Eq + Hash, Value: Copy + Default>(
        &self,
        table: &Table<Key, Value>,
        key: Key,
        work: impl FnOnce() -> Value,
    ) -> Value {
        if let Some(known) = table.borrow().get(&key) {
            return *known;
        }
        let answer = self.step(|| {
            table.borrow_mut().insert(key, Value::default());
            let value = work();
            table.borrow_mut().insert(key, value);
            value
        });
        answer.unwrap_or_default()
    }

    /// Reads another function's body or a call site, which may lead to a few more.
    pub fn with_hop_limit<T: Default>(&self, work: impl FnOnce() -> T) -> T {
        let hops = &self.storage.budget.hops;
        let taken = hops.get();
        if MAX_HOPS.is_exceeded_by(taken + 1) {
            return T::default();
        }
        hops.set(taken + 1);
        let result = work();
        hops.set(taken);
        result
    }

    /// Whether the search for further evidence should end.
    pub fn is_budget_half_spent(&self) -> bool {
        self.storage.budget.steps.get() >= MAX_STEPS.most / 2
    }

    /// Whether work has been refused, so that what was found since may be incomplete.
    pub fn is_budget_spent(&self) -> bool {
        self.storage.budget.steps.get() >= MAX_STEPS.most
    }
}
