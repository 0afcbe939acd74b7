//! Numbers that tell the versions of something in memory apart.

use std::sync::atomic::{AtomicU64, Ordering};

/// A number that this process has not used before. Never 0, which is the empty document's.
pub fn next_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A field that gives its struct an identity for use in cache keys. A clone gets a new number,
/// since it is made in order to be changed. The field takes no part in comparisons.
#[derive(Debug)]
pub struct Revision(u64);

impl Revision {
    pub fn number(&self) -> u64 {
        self.0
    }
}

impl Default for Revision {
    fn default() -> Self {
        Self(next_revision())
    }
}

impl Clone for Revision {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Revision {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
