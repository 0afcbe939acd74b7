//! The bundled table of well-known libraries' sites, and their DevDocs docsets.

use std::sync::LazyLock;

use super::Distribution;

const LIBRARIES: &str = crate::embedded!("sites/libraries.tsv");
const PYTHON_DOCSETS: &str = "python 2.7 3.5 3.6 3.7 3.8 3.9 3.10 3.11 3.12 3.13 3.14";

#[derive(Clone, Copy, Debug)]
pub struct Known {
    pub distribution: &'static str,
    import_names: &'static str,
    pub stable: &'static str,
    inventory: &'static str,
    versioned: &'static str,
    docsets: &'static str,
}

impl Known {
    /// What is installed decides, since unrelated distributions share import names.
    pub fn find(import_name: &str, distribution: Option<&Distribution>) -> Option<Self> {
        let Some(distribution) = distribution else {
            return Self::all().find(|known| known.import_names().any(|own| own == import_name));
        };
        let name = normalize(&distribution.name);
        let stubbed = name.strip_prefix("types-").or(name.strip_suffix("-stubs"));
        Self::named(stubbed.unwrap_or(&name))
    }

    pub fn named(distribution: &str) -> Option<Self> {
        let name = normalize(distribution);
        Self::all().find(|known| known.distribution == name)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        static ALL: LazyLock<Vec<Known>> = LazyLock::new(|| Known::read().collect());
        ALL.iter().copied()
    }

    fn read() -> impl Iterator<Item = Self> {
        LIBRARIES.lines().filter(|row| !row.starts_with('#')).map(|row| {
            let mut cells = row.split('\t');
            let mut cell = || cells.next().unwrap_or_default();
            Self {
                distribution: cell(),
                import_names: cell(),
                stable: cell(),
                inventory: cell(),
                versioned: cell(),
                docsets: cell(),
            }
        })
    }

    pub fn import_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.import_names.split(' ')
    }

    /// The inventory's path under a site, unless the project publishes none.
    pub fn inventory(&self) -> Option<&'static str> {
        match self.inventory {
            "none" => None,
            "" => Some("objects.inv"),
            path => Some(path),
        }
    }

    /// The sites to try for an installed version, best first.
    pub fn sites(&self, version: Option<&str>) -> Vec<String> {
        let mut sites = Vec::new();
        if let Some([major, minor, patch]) = version.and_then(release) {
            sites.extend(self.versioned.split_whitespace().map(|pattern| {
                pattern
                    .replace("{major}", &major.to_string())
                    .replace("{minor}", &minor.to_string())
                    .replace("{patch}", &patch.to_string())
            }));
        }
        sites.push(self.stable.to_owned());
        sites.dedup();
        sites
    }

    pub fn devdocs(&self, version: Option<&str>, name: &str) -> Option<String> {
        devdocs(self.docsets, version, name)
    }
}

pub fn python_devdocs(version: &str, name: &str) -> Option<String> {
    // `3` and `dev` mean the newest.
    devdocs(PYTHON_DOCSETS, version.contains('.').then_some(version), name)
}

/// A distribution's name in the form that package indexes compare.
pub fn normalize(name: &str) -> String {
    let parts = name.split(['-', '_', '.']).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}

/// The numbers of a version such as `2.1.0rc1+cpu`.
pub fn release(version: &str) -> Option<[u32; 3]> {
    let numeric = version.split(|c: char| !c.is_ascii_digit() && c != '.').next()?;
    let mut numbers = numeric.split('.').map_while(|number| number.parse().ok());
    Some([numbers.next()?, numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)])
}

/// A search in the newest docset that is no newer than `version`. The docset goes in the path:
/// as a word of the query it would be matched fuzzily, perhaps to another language.
fn devdocs(docsets: &str, version: Option<&str>, name: &str) -> Option<String> {
    let mut words = docsets.split_whitespace();
    let slug = words.next()?;
    let oldest = words.clone().next();
    let wanted = version.and_then(release);
    let fitting = words.rfind(|docset| wanted.is_none() || release(docset) <= wanted);
    let suffix = fitting.or(oldest).map(|docset| format!("~{docset}")).unwrap_or_default();
    let query: String = url::form_urlencoded::byte_serialize(name.as_bytes()).collect();
    Some(format!("https://devdocs.io/{slug}{suffix}/#q={}", query.replace('+', "%20")))
}
