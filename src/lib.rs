//! A language server that shows real documentation on hover.
//!
//! The product is the `hoverdoc` binary. `docs/architecture.md` explains the modules.

mod cache;
mod card;
mod child;
mod cli;
mod cpp;
mod docstring;
mod document;
mod engine;
mod language;
mod python;
mod renpy;
mod server;
mod settings;
mod sites;
mod text;

#[doc(hidden)]
pub mod internals;

pub use cli::run;
