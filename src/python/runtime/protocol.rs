//! What the server and the helper's script say to each other, as one JSON value a line.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Member, Object, ObjectPath};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Query {
    pub wanted: Wanted,
    pub path: ObjectPath,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Wanted {
    Object,
    Members,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Message {
    Ready,
    Importing(String),
    Imported,
    /// The top files of the installed packages that were imported since the last such message.
    Loaded(Vec<PathBuf>),
    Reply(Reply),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reply {
    Object(Arc<Object>),
    Members(Arc<Vec<Member>>),
    /// This version of the library has no such attribute.
    Missing(String),
    /// It might work at another time, or with other packages installed.
    Failed(Failure),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    /// The module whose import is to blame, if one is.
    pub module: Option<String>,
    pub reason: String,
}

impl Reply {
    /// Whether it would be the same whatever else the process had imported.
    pub fn is_conclusive(&self) -> bool {
        match self {
            Self::Object(_) | Self::Members(_) => true,
            Self::Missing(reason) => reason.starts_with("AttributeError"),
            Self::Failed(_) => false,
        }
    }
}

impl Query {
    /// The top-level package.
    pub fn package(&self) -> &str {
        self.path.module.split('.').next().unwrap_or_default()
    }

    /// Whether answering may mean importing `module`.
    pub fn passes_through(&self, module: &str) -> bool {
        let mut parts = self.parts();
        module.split('.').all(|part| parts.next() == Some(part))
    }

    pub fn parts(&self) -> impl Iterator<Item = &str> {
        let attributes = self.path.attributes.split_terminator('.');
        self.path.module.split('.').chain(attributes)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.module {
            Some(module) => write!(out, "the helper cannot import {module}: {}", self.reason),
            None => write!(out, "the helper failed: {}", self.reason),
        }
    }
}
