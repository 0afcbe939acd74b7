//! Where a symbol's text comes from. To add a source, write a file here and add it to the list.

mod comments;
mod docstrings;
mod hints;
mod official;
mod static_map;

use super::describe::TextSource;

/// In order. Each fills in only what is still missing.
pub static SOURCES: [&dyn TextSource; 5] = [
    &docstrings::Docstrings,
    &official::OfficialDocs,
    &static_map::StaticMap,
    &hints::HintFiles,
    &comments::LibraryComments,
];
