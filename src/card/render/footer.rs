//! The last line of a card: where it comes from, and where to read on.

use super::Format;
use super::page::{Layout, text};
use crate::card::{Inline, Kind};

impl Layout<'_> {
    pub fn footer(&self, format: Format) -> Vec<Inline> {
        let card = self.card;
        let link =
            |title: &str, url: &str| Inline::Link { text: vec![text(title)], url: url.to_owned() };
        let has_links = matches!(format, Format::Markdown | Format::Html);
        let has_named_links = format == Format::Html || has_links && self.display.rich;
        let mut items = Vec::new();
        items.extend(card.package.as_ref().map(|package| match &package.version {
            Some(version) => Inline::Text(format!("{} {version}", package.name)),
            None => text(&package.name),
        }));
        let title = |url| {
            if has_named_links { "Documentation" } else { url }
        };
        items.extend(card.url.iter().map(|url| link(title(url.as_str()), url)));
        items.extend(card.related.iter().map(|page| link(&page.title, &page.url)));
        items.extend(card.source.as_ref().and_then(|source| {
            if !has_links {
                return Some(Inline::Text(format!("{}:{}", source.path.display(), source.line)));
            }
            let url = url::Url::from_file_path(&source.path).ok()?;
            let file = source.path.file_name().filter(|_| card.names_source);
            let place = file.map(|file| format!("{}:{}", file.display(), source.line));
            Some(link(place.as_deref().unwrap_or("source"), &format!("{url}#L{}", source.line)))
        }));
        let is_local =
            matches!(card.kind, Kind::Variable | Kind::Parameter) && card.package.is_none();
        if self.is_cut
            && !self.display.full
            && !is_local
            && !card.name.is_empty()
            && !self.is_inside_string()
        {
            let is_bare = card.name.chars().all(|c| c.is_alphanumeric() || "._:".contains(c));
            let name = match is_bare {
                true => card.name.clone(),
                false => format!("'{}'", card.name.replace('\'', "'\\''")),
            };
            items.push(Inline::Code(format!("hoverdoc show --full {name}")));
        }
        items
    }
}
