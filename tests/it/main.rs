//! Tests of the binary that need only Python 3 on `PATH`.

mod lifecycle;
pub mod support;
#[cfg(unix)]
mod trust;
