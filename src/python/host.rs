//! Lets another language, whose files hold Python, have that Python resolved and described.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Python;
use super::describe::Scope;
use super::hover::Found;
use super::syntax::Tree;
use crate::card::Card;
use crate::language::{Answer, Request};

/// The module that all of a host's files share their global names in.
pub const HOSTED_MODULE: &str = "store";

/// A language around Python. An untitled buffer has the empty path.
pub trait Host: Send + Sync {
    /// The Python in one of the host's files, at the offsets that it has there. None for any
    /// other file.
    fn python_in(&self, path: &Path) -> Option<Arc<Tree>>;

    /// What a global name, which may be dotted, means where it is used.
    fn binding(&self, name: &str, used_at: Option<(&Path, usize)>) -> Option<Binding>;

    /// Completes the card of what the statement at an offset binds `name` to.
    fn finish(&self, path: &Path, offset: usize, name: &str, card: &mut Card);

    /// The card of a name that no Python defines.
    fn provide(&self, name: &str) -> Option<Card>;
}

pub enum Binding {
    /// By the statements at these offsets, best first.
    Written(Vec<(PathBuf, usize)>),
    /// By the host itself, under this full name.
    Provided(String),
}

impl Python {
    /// This Python, for questions about the host's files.
    pub fn inside(&self, host: Arc<dyn Host>) -> Self {
        Self { host: Some(host), ..self.clone() }
    }

    /// Makes an answer of the host's own card, whose cross-references are read as Python's are.
    pub fn answer_with(
        &self,
        request: &Request,
        range: Range<usize>,
        card: Card,
    ) -> Option<Answer> {
        let scope = Scope::default();
        self.answer(request, super::Life::Brief, |_| Some(Found { range, card, scope }))
    }
}
