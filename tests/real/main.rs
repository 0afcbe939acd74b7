//! Tests against the real libraries, docs and editors that `tests/setup/all` installs.

mod cpp;
mod docstrings;
mod fixtures;
mod helix;
mod interpreters;
mod libraries;
mod neovim;
mod outlines;
mod pages;
mod reference;
mod renpy;
mod sites;
#[path = "../it/support/mod.rs"]
pub mod support;
