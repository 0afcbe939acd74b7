//! Python, behind the engine's seam.

pub mod environment;
pub mod reference;
pub mod runtime;
pub mod syntax;

use std::sync::Arc;

use crate::cache::Cache;
use crate::document::Document;
use crate::language::{Answer, Language, Request};
use crate::sites::{Library, Sites};

pub struct Python {}

impl Python {
    /// Does no I/O.
    pub fn new(_: Cache, _: Arc<Sites>) -> Self {
        Self {}
    }

    /// The library behind an import name, in the request's environment.
    pub fn library(&self, _: &Request, import_name: &str) -> Library {
        Library::Package {
            import_name: import_name.to_owned(),
            distribution: None,
        }
    }

    /// The libraries that the request's document imports, the user's own code aside.
    pub fn imported_libraries(&self, _: &Request) -> Vec<Library> {
        Vec::new()
    }
}

impl Language for Python {
    fn claims(&self, _: &Document) -> bool {
        true
    }

    fn hover(&self, _: &Request, _: usize) -> Option<Answer> {
        None
    }

    fn lookup(&self, _: &Request, _: &str) -> Option<Answer> {
        None
    }
}
