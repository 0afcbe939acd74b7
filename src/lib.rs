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
mod files;
mod framing;
mod heap;
mod language;
mod limits;
mod mcp;
mod paths;
mod python;
mod renpy;
mod server;
mod settings;
mod sites;

#[doc(hidden)]
pub mod internals;

pub use cli::run;

/// The text of a file in `data/`, with LF line ends whatever git did to them.
macro_rules! embedded {
    ($($path:expr),+) => {
        include_str!(concat!(env!("OUT_DIR"), "/data/", $($path),+))
    };
}
pub(crate) use embedded;
