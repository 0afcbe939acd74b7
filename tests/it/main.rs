//! Tests of the binary that need only Python 3 on `PATH`.

mod actions;
mod command_line;
mod documents;
mod lifecycle;
mod notebooks;
mod protocol;
mod settings;
pub mod support;
#[cfg(unix)]
mod trust;
