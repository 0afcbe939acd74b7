//! Lets another language, whose files hold Python, have that Python resolved and described.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::card::Card;
use crate::python::syntax::Tree;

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
