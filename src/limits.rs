//! The caps on what is read for an answer, and the record of those that were met.
//!
//! Each is listed in `docs/limits.md`. The record is the process's, since `doctor` asks one
//! question and its work may be on any thread.

use std::fmt;

use parking_lot::Mutex;

/// Holds each limit once, so it stays small.
static MET: Mutex<Vec<Limit>> = Mutex::new(Vec::new());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    /// What is counted, to follow the number: "base classes of one class".
    what: &'static str,
}

impl Limit {
    pub const fn new(most: usize, what: &'static str) -> Self {
        Self { most, what }
    }

    /// Records that something was left out for this limit's sake.
    #[cold]
    pub fn note_met(self) {
        let mut met = MET.lock();
        if !met.contains(&self) {
            met.push(self);
            tracing::info!("a limit was met: {self}");
        }
    }

    /// Whether `count` is over the limit, which is then recorded.
    pub fn is_exceeded_by(self, count: usize) -> bool {
        if count > self.most {
            self.note_met();
        }
        count > self.most
    }

    /// The items up to the limit. It is recorded if one more is there and is asked for.
    pub fn take<I: IntoIterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        (1..)
            .zip(items)
            .map_while(move |(count, item)| (!self.is_exceeded_by(count)).then_some(item))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.most, self.what)
    }
}

/// The limits that this process has met, in the order in which it met them.
pub fn met() -> Vec<Limit> {
    MET.lock().clone()
}
