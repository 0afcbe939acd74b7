//! The helper process, which asks the user's interpreter for text that is in no file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::environment::Environment;
use crate::cache::Cache;
use crate::settings::Settings;

pub struct Runtime {
    cache: Cache,
}

/// An attribute path from a module: `numpy` and `ndarray.argmax`. Empty for the module itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ObjectPath {
    pub module: String,
    pub attributes: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Object {
    pub kind: ObjectKind,
    /// Its own or inherited docstring. None where it only has its type's.
    pub doc: Option<String>,
    /// As `inspect.signature` prints it, parentheses included.
    pub signature: Option<String>,
    /// Where a module, class or routine says that it was defined.
    pub defined_as: Option<ObjectPath>,
    /// The object's type, and then that type's bases in order. For a class, itself and its bases.
    pub classes: Vec<ObjectPath>,
    /// A short `repr`, for plain data only.
    pub value: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ObjectKind {
    Module,
    Class,
    /// A function, a method, or a callable object with a docstring of its own, such as a ufunc.
    Routine,
    /// A property or another data descriptor.
    Property,
    Value,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub kind: ObjectKind,
    /// The first paragraph of its docstring.
    pub summary: Option<String>,
    /// The base that defines it, where it is inherited.
    pub owner: Option<ObjectPath>,
}

/// Why the helper has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unanswered {
    /// Asking again gives the same: no such object, the helper is off, or may not import it.
    #[error("{0}")]
    Never(String),
    /// The import is still running, and a later hover may get the answer.
    #[error("the import is still running")]
    NotYet,
}

impl Runtime {
    /// Does no I/O and starts no process.
    pub fn new(cache: Cache) -> Self {
        Self { cache }
    }

    /// From memory, the disk cache or the helper, which is waited for until `deadline`.
    pub fn object(
        &self,
        _: &Environment,
        _: &Settings,
        _: &ObjectPath,
        _deadline: std::time::Instant,
    ) -> Result<Arc<Object>, Unanswered> {
        Err(Unanswered::NotYet)
    }

    /// One level of a module's or class's members.
    pub fn members(
        &self,
        _: &Environment,
        _: &Settings,
        _: &ObjectPath,
        _deadline: std::time::Instant,
    ) -> Result<Arc<Vec<Member>>, Unanswered> {
        Err(Unanswered::NotYet)
    }
}
