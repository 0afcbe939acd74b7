//! Searches across languages, and chooses the languages that a search is for.

use std::fs;
use std::path::{Path, PathBuf};

use super::Engine;
use crate::card::{self, Listing};
use crate::document::Document;
use crate::language::{Language, Request};

/// How many results of a language with no index get a summary, which costs each a lookup.
const MAX_LOOKED_UP: usize = 20;
/// How many entries of a folder are looked at to tell its languages.
const MAX_ENTRIES: usize = 2000;

const CPP_PROJECT_FILES: [&str; 3] = ["CMakeLists.txt", "compile_commands.json", "meson.build"];

/// All of these block.
impl Engine {
    /// The best matches: exact names first, and then each language's in turn. With a `language`,
    /// only that one is asked.
    pub fn search(
        &self,
        request: &Request,
        language: Option<&str>,
        text: &str,
        limit: usize,
    ) -> Vec<(&'static str, Listing)> {
        let mut languages = self.languages_for(request, language);
        languages.retain(|it| language.is_some() || self.is_searched(*it, request, text));
        let spellings = ["_", ".", "::"].map(|joint| text.replace(' ', joint));
        let mut found = Vec::new();
        for language in languages {
            let mut is_exact = true;
            let listings = language.browsing().map(|it| it.search(request, text, limit));
            for (rank, listing) in listings.into_iter().flatten().enumerate() {
                // Only a leading run counts, so that a language's own order stands.
                let path = spellings.iter().find_map(|own| listing.mention.label.strip_suffix(own));
                is_exact &= path.is_some_and(|path| path.is_empty() || path.ends_with(['.', ':']));
                found.push(((!is_exact, rank), language, listing));
            }
        }
        found.sort_by_key(|(order, ..)| *order);
        found.truncate(limit);
        let others = found.iter_mut().filter(|(_, language, _)| language.id() != self.python.id());
        for (_, language, listing) in others.take(MAX_LOOKED_UP) {
            let name = listing.mention.name.as_ref().filter(|_| !request.cancelled.is_set());
            let answer = name.and_then(|name| language.lookup(request, name));
            listing.summary = answer.and_then(|answer| card::summary_of(&answer.card.docs.body));
        }
        found.into_iter().map(|(_, language, listing)| (language.id(), listing)).collect()
    }

    /// Python is, unless the text is C++. Another language is where the text or the file is its
    /// own, or with no file, the workspace.
    fn is_searched(&self, language: &dyn Language, request: &Request, text: &str) -> bool {
        let (is_cpp, has_file) = (text.contains("::"), !request.document.uri.is_empty());
        match language.id() {
            id if id == self.python.id() => !is_cpp,
            _ if language.claims(&request.document) => true,
            id if id == self.cpp.id() => {
                is_cpp || text.starts_with("std ") || !has_file && self.has_cpp(request)
            }
            // Ren'Py finds nothing outside a game.
            id => !is_cpp && (!has_file || text.starts_with(id)),
        }
    }

    /// Whether a workspace folder, or its `src`, has C or C++ directly in it.
    pub(super) fn has_cpp(&self, request: &Request) -> bool {
        top_files(request).any(|path| {
            CPP_PROJECT_FILES.iter().any(|name| path.ends_with(name))
                || self.cpp.claims(&Document { path: Some(path), ..Document::default() })
        })
    }
}

/// Whether the workspace looks like a Python project.
pub(super) fn has_python(request: &Request) -> bool {
    top_files(request).any(|path| {
        let is_named = |name: &&str| path.ends_with(name);
        path.extension().is_some_and(|it| it == "py" || it == "ipynb")
            || [".venv", "pyproject.toml", "requirements.txt", "setup.cfg"].iter().any(is_named)
            || path.join("__init__.py").is_file()
    })
}

fn top_files(request: &Request) -> impl Iterator<Item = PathBuf> {
    let entries =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_ENTRIES);
    let folders = request.workspace.iter().flat_map(|folder| [folder.clone(), folder.join("src")]);
    folders.flat_map(move |folder| entries(&folder)).map(|entry| entry.path())
}
