//! Parameters that have a section each, as argparse's do. The callable's own description only
//! lists them: `nargs - The number of arguments`, with the name as a link to the section.

use rustc_hash::FxHashMap;
use scraper::ElementRef;

use super::{section, section_anchors};
use crate::card::{Block, Docs, Entry, Inline, plain_text};
use crate::sites::html::Converter;

/// A longer list is no list of parameters.
const MAX_ITEMS: usize = 64;

/// A page's sections by anchor.
pub struct Sections<'a>(FxHashMap<&'a str, ElementRef<'a>>);

impl<'a> Sections<'a> {
    pub fn of(root: ElementRef<'a>) -> Self {
        let sections = root.descendent_elements().filter(|element| super::is_section(*element));
        Self(sections.flat_map(|it| section_anchors(it).map(move |anchor| (anchor, it))).collect())
    }

    /// Turns such a list in a description into its parameters.
    pub fn take_parameters(&self, docs: &mut Docs, signature: &str, converter: Converter) {
        let is_declared = |name: &str| {
            signature.split(|c: char| c != '_' && !c.is_alphanumeric()).any(|word| word == name)
        };
        let found = docs.body.iter().enumerate().find_map(|(index, block)| {
            let Block::List { items, .. } = block else { return None };
            (items.len() <= MAX_ITEMS).then_some(())?;
            let items: Vec<_> = items.iter().map(|item| read_item(item)).collect::<Option<_>>()?;
            let declared = items.iter().filter(|(entry, _)| is_declared(&entry.name)).count();
            (declared * 2 > items.len()).then_some((index, items))
        });
        let Some((index, items)) = found else { return };
        docs.body.remove(index);
        for (mut entry, anchor) in items {
            let more = anchor.and_then(|it| section(*self.0.get(it.as_str())?, converter));
            entry.description.extend(more.into_iter().flat_map(|docs| docs.body));
            docs.parameters.push(entry);
        }
    }
}

/// `name - description`, and the anchor that the name links to.
fn read_item(item: &[Block]) -> Option<(Entry, Option<String>)> {
    let (Block::Paragraph(text), more) = item.split_first()? else { return None };
    let (name, anchor, lead, rest) = match text.as_slice() {
        [Inline::Text(first), rest @ ..] => {
            let (name, lead) = first.split_once(" - ")?;
            (name.to_owned(), None, lead, rest)
        }
        [name, Inline::Text(lead), rest @ ..] => {
            let anchor = match name {
                Inline::Link { url, .. } => url.split_once('#').map(|(_, it)| it.to_owned()),
                _ => None,
            };
            (plain_text(std::slice::from_ref(name)), anchor, lead.strip_prefix(" - ")?, rest)
        }
        _ => return None,
    };
    let summary = Block::Paragraph([&[Inline::Text(lead.to_owned())], rest].concat());
    let description = [&[summary], more].concat();
    Some((Entry { name, description, ..Entry::default() }, anchor))
}
