//! Every setting, as one struct.

mod cpp;
mod layer;
mod scraping;
mod sources;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use cpp::{Cpp, PageColors};
pub use layer::SECTION;
pub use scraping::DocScraping;
pub use sources::Sources;

use crate::files::Revision;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    #[serde(skip)]
    pub revision: Revision,
    /// Show hovers.
    pub enable: bool,
    /// Show hovers on keywords, operators and literals.
    pub keywords: bool,
    /// `companion` adds only what another language server lacks.
    pub mode: Mode,
    /// The interpreter, or the folder of its environment. Discovered when unset.
    pub python_path: Option<PathBuf>,
    /// The interpreter that the editor has selected, used where `pythonPath` is unset. Unlike that
    /// one, it is never run if it may have come with the workspace. VS Code fills this in.
    pub editor_python_path: Option<PathBuf>,
    /// As `editorPythonPath`, for an interpreter that the workspace's own settings name. Outside
    /// the workspace it is only read. VS Code fills this in.
    pub workspace_python_path: Option<PathBuf>,
    /// More folders to import from.
    pub extra_paths: Vec<PathBuf>,
    /// A folder of your own hint files, which describe what a package makes at run time.
    pub hints_path: Option<PathBuf>,
    /// Import installed packages in a helper process, for text that is in no file.
    pub runtime_helper: bool,
    pub runtime: Runtime,
    /// Download inventories and pages. When off, not one request is made.
    pub online_discovery: bool,
    /// Add text from the documentation pages of third-party libraries. With `auto`, a page is
    /// fetched only for a symbol or option that has no text of its own.
    pub doc_scraping: DocScraping,
    /// The version of Python's documentation, such as `3.12`; `auto` follows the interpreter.
    pub docs_version: String,
    /// Documentation sites of your own choice. The name `python` is the standard library.
    pub custom_libraries: Vec<CustomLibrary>,
    /// The package index to ask about packages that are not installed.
    pub package_index: Option<String>,
    /// An email or web address for the user agent of every download, so that a site's owner can
    /// reach you.
    pub contact: Option<String>,
    /// Milliseconds that one download may take.
    pub request_timeout: u64,
    #[serde(rename = "cacheTTL")]
    pub cache_ttl: CacheTtl,
    /// Milliseconds to wait before a hover is answered.
    pub hover_activation_delay: u64,
    /// Show an example.
    pub show_practical_examples: bool,
    pub ui: Ui,
    /// Where whole pages get a library's members and text: from the live objects and the files
    /// together, from the live objects alone, or from the files alone.
    pub help_source: HelpSource,
    pub cache: PageCache,
    /// The folder of installed docsets. The platform's data folder when unset.
    pub docsets_root: Option<PathBuf>,
    pub cpp: Cpp,
    pub renpy: Renpy,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    #[default]
    Full,
    Companion,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Runtime {
    /// More environment variables for the helper process.
    pub extra_env: BTreeMap<String, String>,
    /// Log each start of the helper process.
    pub trace: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct CustomLibrary {
    /// The import name or the distribution's name.
    pub name: String,
    /// The site's address, or a local folder.
    pub base_url: String,
    /// Where the inventory is, if not `objects.inv` under the base.
    #[serde(default)]
    pub inventory_url: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct CacheTtl {
    /// Days until a downloaded inventory is checked again.
    pub inventory_days: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Ui {
    /// Show the signature.
    pub show_signatures: bool,
    /// Show the parameters' descriptions.
    pub show_parameters: bool,
    /// Show related symbols.
    pub show_see_also: bool,
    /// How many parameters are described. The others are only named.
    pub max_parameters: usize,
    /// How many characters of description a hover shows.
    pub max_content_length: usize,
    /// `rich` gives a parameter table and named links, for editors that can show them.
    pub style: Style,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Style {
    #[default]
    Portable,
    Rich,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Renpy {
    /// The folder of the Ren'Py SDK, whose manual and source are read. Discovered when unset.
    pub sdk_path: Option<PathBuf>,
    /// Download pages of Ren'Py's manual that no SDK holds.
    pub fetch_online: bool,
    /// Where a project documents a name that the engine has too, show the project's text first.
    pub prefer_local_docstring: bool,
    /// Show the manual's text below the project's own.
    pub show_online_docs_with_local: bool,
    /// How many pages of Ren'Py's manual are kept in memory.
    pub cache_size: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum HelpSource {
    #[default]
    PreferRuntime,
    Runtime,
    Static,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct PageCache {
    /// Keep whole pages in memory.
    pub enabled: bool,
    /// How many whole pages are kept.
    pub max_entries: usize,
    /// Seconds that a whole page is kept. With 0 it stays until what it was made from changes.
    pub ttl_seconds: u64,
}

impl Settings {
    /// Differs between any two sets of values, so it can key a cache.
    pub fn revision(&self) -> u64 {
        self.revision.number()
    }

    /// Whether any request may leave this process.
    pub fn is_online(&self) -> bool {
        let offline = std::env::var_os("HOVERDOC_OFFLINE");
        self.online_discovery && offline.is_none_or(|value| value.is_empty() || value == "0")
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            revision: Revision::default(),
            enable: true,
            keywords: true,
            mode: Mode::Full,
            python_path: None,
            editor_python_path: None,
            workspace_python_path: None,
            extra_paths: Vec::new(),
            hints_path: None,
            runtime_helper: true,
            runtime: Runtime::default(),
            online_discovery: true,
            doc_scraping: DocScraping::Auto,
            docs_version: "auto".to_owned(),
            custom_libraries: Vec::new(),
            package_index: None,
            contact: None,
            request_timeout: 10_000,
            cache_ttl: CacheTtl::default(),
            hover_activation_delay: 0,
            show_practical_examples: true,
            ui: Ui::default(),
            help_source: HelpSource::default(),
            cache: PageCache::default(),
            docsets_root: None,
            cpp: Cpp::default(),
            renpy: Renpy::default(),
        }
    }
}

impl Default for CacheTtl {
    fn default() -> Self {
        Self { inventory_days: 7 }
    }
}

impl Default for PageCache {
    fn default() -> Self {
        Self { enabled: true, max_entries: 200, ttl_seconds: 0 }
    }
}

impl Default for Ui {
    fn default() -> Self {
        Self {
            show_signatures: true,
            show_parameters: true,
            show_see_also: true,
            max_parameters: 6,
            max_content_length: 800,
            style: Style::Portable,
        }
    }
}

impl Default for Renpy {
    fn default() -> Self {
        Self {
            sdk_path: None,
            fetch_online: true,
            prefer_local_docstring: true,
            show_online_docs_with_local: true,
            cache_size: 400,
        }
    }
}
