//! Tests of the binary that need only Python 3 on `PATH`.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod actions;
mod architecture;
mod browsing;
mod command_line;
mod docsets;
mod documents;
mod files;
mod lifecycle;
mod notebooks;
mod pages;
mod protocol;
mod python;
mod released;
mod renpy;
mod search;
mod settings;
mod sites;
mod staleness;
pub mod support;
mod trust;
#[cfg(windows)]
mod windows;
