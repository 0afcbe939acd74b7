//! Tests of the binary that need only Python 3 on `PATH`.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod actions;
mod ahead;
mod browsing;
mod command_line;
mod docsets;
mod documents;
mod lifecycle;
mod notebooks;
mod pages;
mod protocol;
mod python;
mod renpy;
mod settings;
mod sites;
pub mod support;
#[cfg(unix)]
mod trust;
