//! Whose documentation is wanted.

use std::path::PathBuf;
use std::sync::Arc;

use super::catalog::normalize;
use crate::settings::{DocScraping, Settings};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Library {
    /// The standard library and the language reference, for this interpreter version.
    Python { version: (u8, u8) },
    /// A top-level import name, and what installed it, if anything did.
    Package { import_name: String, distribution: Option<Arc<Distribution>> },
}

/// What a package's installed metadata says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distribution {
    pub name: String,
    pub version: String,
    pub summary: Option<String>,
    /// Labels as the author typed them; a legacy `Home-page` is labelled `Homepage`.
    pub urls: Vec<(String, String)>,
    /// The `objects.inv` or `genindex.html` of a manual that is installed with the package.
    pub manual: Option<PathBuf>,
}

impl Library {
    pub fn name(&self) -> &str {
        match self {
            Self::Python { .. } => "Python",
            Self::Package { import_name, .. } => import_name,
        }
    }

    /// Whether a distribution of this name, in any spelling, installed it.
    pub fn is_from(&self, name: &str) -> bool {
        matches!(self, Self::Package { distribution: Some(own), .. } if normalize(&own.name) == normalize(name))
    }

    pub(super) fn installed_version(&self) -> Option<&str> {
        match self {
            Self::Python { .. } => None,
            Self::Package { distribution, .. } => Some(&distribution.as_ref()?.version),
        }
    }

    /// Whether the text of its pages joins all its cards.
    pub(super) fn shows_prose(&self, settings: &Settings) -> bool {
        settings.doc_scraping == DocScraping::Always || matches!(self, Self::Python { .. })
    }
}
