//! Parameters, return values and exceptions, from the lists and tables that generators write.

use scraper::ElementRef;

use crate::card::{Block, Docs, Entry, Inline, Section, plain_text};
use crate::sites::html::{Converter, has_class, tag};

/// What an item's head gives when it is a single word.
#[derive(Clone, Copy, PartialEq)]
enum Head {
    Name,
    Type,
}

pub fn is_field(title: &str) -> bool {
    list_for(&mut Docs::default(), &title.to_lowercase()).is_some()
}

pub fn add(docs: &mut Docs, title: &str, blocks: Vec<Block>) {
    let title = title.trim_end_matches(':');
    let key = title.to_lowercase();
    if let ("return type", [Block::Paragraph(text)]) = (key.as_str(), blocks.as_slice()) {
        let mut entry = docs.returns.pop().unwrap_or_default();
        entry.type_text = Some(plain_text(text));
        return docs.returns.push(entry);
    }
    match list_for(docs, &key) {
        Some((list, head)) => list.extend(entries(blocks, head)),
        None => docs.sections.push(Section { title: title.to_owned(), body: blocks }),
    }
}

/// `PARAMETER`, `RETURNS` and the like, in a table's head.
pub fn column_title(table: ElementRef<'_>) -> Option<String> {
    let head = table.child_elements().find(|child| tag(*child) == "thead")?;
    let title = head.descendent_elements().find(|it| has_class(*it, "doc-section-title"))?;
    Some(title.text().collect::<String>().trim().to_lowercase())
}

/// Each row has a name or a type, and then the description with the type and default under it.
pub fn add_titled_table(docs: &mut Docs, table: ElementRef<'_>, converter: Converter) {
    let title = column_title(table).unwrap_or_default();
    let Some((list, head)) = list_for(docs, &format!("{}s", title.trim_end_matches('s'))) else {
        return;
    };
    let rows = table.child_elements().filter(|child| tag(*child) == "tbody");
    for row in rows.flat_map(|body| body.child_elements()) {
        let mut cells = row.child_elements();
        let (Some(first), Some(details)) = (cells.next(), cells.next()) else {
            continue;
        };
        let code = |part: ElementRef<'_>| {
            let code = part.descendent_elements().find(|it| tag(*it) == "code")?;
            non_empty(&code.text().collect::<String>())
        };
        let detail = |ending: &str| {
            let has_it = |it: &ElementRef| it.value().classes().any(|it| it.ends_with(ending));
            details.descendent_elements().find(has_it)
        };
        let (written, type_text) = (code(first), detail("-annotation").and_then(code));
        let is_named = head == Head::Name || type_text.is_some();
        let (name, type_text) = if is_named { (written, type_text) } else { (None, written) };
        let description = detail("doc-md-description").map(|it| converter.content(it));
        list.push(Entry {
            name: name.unwrap_or_default(),
            type_text,
            default: detail("-default").and_then(code),
            description: description.unwrap_or_default(),
        });
    }
}

fn list_for<'a>(docs: &'a mut Docs, title: &str) -> Option<(&'a mut Vec<Entry>, Head)> {
    Some(match title {
        "parameters" | "other parameters" | "arguments" | "keyword arguments" => {
            (&mut docs.parameters, Head::Name)
        }
        "variables" | "attributes" => (&mut docs.attributes, Head::Name),
        "returns" => (&mut docs.returns, Head::Type),
        "yields" => (&mut docs.yields, Head::Type),
        "raises" => (&mut docs.raises, Head::Type),
        "warns" => (&mut docs.warns, Head::Type),
        _ => return None,
    })
}

fn entries(mut blocks: Vec<Block>, head: Head) -> Vec<Entry> {
    if blocks.len() != 1 {
        return Vec::from_iter((!blocks.is_empty()).then(|| from_item(blocks, head)));
    }
    match blocks.remove(0) {
        Block::List { items, .. } => items.into_iter().map(|item| from_item(item, head)).collect(),
        Block::Definitions(items) => {
            let entry = |(term, description): (Vec<Inline>, _)| Entry {
                description,
                ..from_head(&plain_text(&term), head)
            };
            items.into_iter().map(entry).collect()
        }
        Block::Table { header, rows } => {
            rows.into_iter().map(|row| from_row(&header, row, head)).collect()
        }
        block => vec![from_item(vec![block], head)],
    }
}

/// `name (type) – description`
fn from_item(mut blocks: Vec<Block>, head: Head) -> Entry {
    let Some(Block::Paragraph(first)) = blocks.first_mut() else {
        return Entry { description: blocks, ..Entry::default() };
    };
    let dash = first.iter().enumerate().find_map(|(index, inline)| {
        let Inline::Text(text) = inline else {
            return None;
        };
        let (before, after) = text.split_once(" –")?;
        Some((index, before.to_owned(), after.trim_start().to_owned()))
    });
    // Sphinx's description of a return value has no head, but may have a dash.
    let dash =
        dash.filter(|_| head == Head::Name || !matches!(first.first(), Some(Inline::Text(_))));
    let written = match dash {
        Some((index, before, after)) => {
            let start: Vec<_> = first
                .splice(..=index, (!after.is_empty()).then_some(Inline::Text(after)))
                .collect();
            plain_text(start.get(..index).unwrap_or_default()) + &before
        }
        None if head == Head::Name => plain_text(&std::mem::take(first)),
        None => String::new(),
    };
    if first.is_empty() {
        blocks.remove(0);
    }
    Entry { description: blocks, ..from_head(&written, head) }
}

/// `name : type`, `name (type, default: value)`, or a lone name or type.
fn from_head(written: &str, head: Head) -> Entry {
    let written = written.trim();
    let bracketed = || written.strip_suffix(')')?.split_once(" (");
    let (name, typed) = written.split_once(" : ").or_else(bracketed).unwrap_or(match head {
        Head::Name => (written, ""),
        Head::Type => ("", written),
    });
    let (type_text, default) =
        typed.split_once("default:").or(typed.split_once(", default ")).unwrap_or((typed, ""));
    Entry {
        name: name.to_owned(),
        type_text: non_empty(type_text.trim_end_matches([',', ' '])),
        default: non_empty(default),
        description: Vec::new(),
    }
}

fn from_row(header: &[Vec<Inline>], row: Vec<Vec<Inline>>, head: Head) -> Entry {
    let mut entry = Entry::default();
    for (column, cell) in row.into_iter().enumerate() {
        let text = plain_text(&cell);
        match plain_text(header.get(column).map_or(&[], Vec::as_slice)).as_str() {
            "Type" if column > 0 || head == Head::Type => entry.type_text = non_empty(&text),
            "Default" => entry.default = non_empty(&text).filter(|default| default != "required"),
            _ if column == 0 => entry.name = text,
            _ if cell.is_empty() => {}
            _ => entry.description.push(Block::Paragraph(cell)),
        }
    }
    entry
}

fn non_empty(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}
