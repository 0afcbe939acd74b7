//! A text that a tree can hold without copying it.

use std::ops::Deref;
use std::sync::Arc;

pub enum Shared {
    Counted(Arc<String>),
    BuiltIn(&'static str),
}

impl Deref for Shared {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Counted(text) => text,
            Self::BuiltIn(text) => text,
        }
    }
}

impl From<String> for Shared {
    fn from(text: String) -> Self {
        Self::Counted(Arc::new(text))
    }
}
