//! Tests against the real libraries, docs and editors that `tests/setup/all` installs.

mod cpp;
mod docstrings;
mod fixtures;
mod frameworks;
mod helix;
mod interpreters;
mod libraries;
mod managers;
mod manuals;
mod mcp;
mod neovim;
mod order;
mod outlines;
mod pages;
mod pytest;
mod reference;
mod renpy;
mod search;
mod service;
mod sites;
mod strings;
#[path = "../it/support/mod.rs"]
pub mod support;
