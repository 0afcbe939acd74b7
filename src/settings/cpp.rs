//! The settings of C and C++.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct Cpp {
    /// Show hovers in C and C++ files.
    pub hover: bool,
    /// An unpacked cppreference archive, or a share folder such as Debian's. Discovered when unset.
    pub docset: Option<PathBuf>,
    /// The cppreference release to install and use, such as `20250209`.
    pub version: Option<String>,
    /// Ask once a day whether there is a newer cppreference release. None is ever installed unasked.
    pub check_for_updates: bool,
    /// The address of cppreference's releases, or of a mirror with the same layout.
    pub releases_url: String,
    /// Ask clangd which symbol is meant, where it is installed.
    pub prefer_language_server: bool,
    /// The clangd program. Looked for on `PATH` when unset.
    pub clangd_path: Option<PathBuf>,
    /// Milliseconds that clangd may take for one step.
    pub timeout_ms: u64,
    /// The C++ standard whose documentation is shown. `auto` tries `cpp.editorStandard`,
    /// `compile_commands.json` and `cpp.fallbackStandard`.
    pub standard: StandardChoice,
    /// The standard that the editor's other C++ tools use, such as `gnu++17`. VS Code passes on
    /// `C_Cpp.default.cppStandard` here.
    pub editor_standard: Option<String>,
    /// The C++ standard where nothing else names one.
    pub fallback_standard: StandardChoice,
    /// Whose colours the panel's cppreference pages have.
    pub page_colors: PageColors,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum StandardChoice {
    #[serde(rename = "auto")]
    Auto,
    #[serde(rename = "c++98")]
    Cpp98,
    #[serde(rename = "c++03")]
    Cpp03,
    #[serde(rename = "c++11")]
    Cpp11,
    #[serde(rename = "c++14")]
    Cpp14,
    #[serde(rename = "c++17")]
    Cpp17,
    #[serde(rename = "c++20")]
    Cpp20,
    #[serde(rename = "c++23")]
    Cpp23,
    #[serde(rename = "c++26")]
    Cpp26,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum PageColors {
    Editor,
    Cppreference,
}

impl StandardChoice {
    pub fn year(self) -> Option<u16> {
        Some(match self {
            Self::Auto => return None,
            Self::Cpp98 => 1998,
            Self::Cpp03 => 2003,
            Self::Cpp11 => 2011,
            Self::Cpp14 => 2014,
            Self::Cpp17 => 2017,
            Self::Cpp20 => 2020,
            Self::Cpp23 => 2023,
            Self::Cpp26 => 2026,
        })
    }
}

impl Default for Cpp {
    fn default() -> Self {
        Self {
            hover: true,
            docset: None,
            version: None,
            check_for_updates: false,
            releases_url: "https://github.com/PeterFeicht/cppreference-doc/releases".to_owned(),
            prefer_language_server: true,
            clangd_path: None,
            timeout_ms: 250,
            standard: StandardChoice::Auto,
            editor_standard: None,
            fallback_standard: StandardChoice::Cpp20,
            page_colors: PageColors::Editor,
        }
    }
}
