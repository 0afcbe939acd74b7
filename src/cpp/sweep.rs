//! Renders a whole docset, for the test that no page breaks a renderer.

use std::path::Path;

use super::article::{Article, Extent};
use super::docset::{Docset, Location};
use super::project::standard_outside_projects;
use crate::cache::Cache;
use crate::card::NoLinks;
use crate::card::render::{Display, Format, render};

/// Gives `check` each page's path, HTML and Markdown. None if a page cannot be read.
pub fn pages(
    folder: &Path,
    cache: &Path,
    display: &Display,
    check: &dyn Fn(&str, &str, &str),
) -> Option<usize> {
    let docset = Docset::open(Location::at(folder)?, &Cache::at(cache.to_owned()));
    for topic in docset.index.topics.values() {
        let standard = standard_outside_projects(&Default::default(), topic.dialect());
        let article = Article::read(&docset, topic, standard)?;
        let markdown = [Extent::Brief, Extent::Whole].map(|extent| {
            let card = article.card(&topic.title, None, extent);
            render(&card, Format::Markdown, display, &NoLinks)
        });
        check(&topic.path, &article.html("editor"), &markdown.concat());
    }
    Some(docset.index.topics.len())
}
