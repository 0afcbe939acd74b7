//! Builds the index from the Doxygen tag file, the pages' titles and a bundled table.
//!
//! The tag file knows aliases and inherited members, but no C, no macros and no recent additions.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::index::{Entry, Index, Names, Sort, Topic};
use crate::card::split_top_level;
use crate::cpp::standard::Dialect;

/// The title and the page's own name are within this many bytes of its start.
const HEAD_BYTES: u64 = 4096;
const MAX_FOLDER_DEPTH: usize = 12;
/// The titles in these folders are not names.
const PROSE_FOLDERS: [&str; 6] =
    ["concept", "language", "links", "named_req", "preprocessor", "symbol_index"];

pub fn collect(pages: &Path, tags: Option<&Path>) -> Index {
    let mut index = Index::default();
    add_pages(pages, "", &mut index);
    let (mut c_names, mut cpp_names) = (Names::new(), Names::new());
    if let Some(path) = tags
        && let Err(error) = add_tags(path, &index, &mut cpp_names)
    {
        tracing::warn!("{} is ignored: {error}", path.display());
    }
    for (dialect, names) in [(Dialect::C, &mut c_names), (Dialect::Cpp, &mut cpp_names)] {
        add_titles(dialect, &index, names);
        add_bundled(dialect, &index, names);
    }
    (index.c_names, index.cpp_names) = (c_names, cpp_names);
    mark_classes(&mut index);
    index
}

fn add_pages(folder: &Path, prefix: &str, index: &mut Index) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            if prefix.matches('/').count() < MAX_FOLDER_DEPTH {
                add_pages(&entry.path(), &format!("{name}/"), index);
            }
            continue;
        }
        let file = name.strip_suffix(".html");
        let Some(topic) = file.and_then(|file| read_head(&entry.path(), file)) else {
            continue;
        };
        if topic.file != topic.path {
            index.renamed.insert(topic.file.clone(), topic.path.clone());
        }
        if topic.file == topic.path || !index.topics.contains_key(&topic.path) {
            index.topics.insert(topic.path.clone(), topic);
        }
    }
}

fn read_head(path: &Path, file: &str) -> Option<Topic> {
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    let mut start = File::open(path).ok()?.take(HEAD_BYTES);
    start.read_to_end(&mut head).ok()?;
    let head = String::from_utf8_lossy(&head);
    let title = head.split_once("<title>")?.1.split_once("</title>")?.0;
    let title = title.trim_end_matches(" - cppreference.com");
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
    let unescape = |text: String, (entity, plain)| text.replace(entity, plain);
    let own_name = head.split_once("\"wgPageName\":").and_then(|(_, rest)| {
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        values.next()?.ok()
    });
    let topic = Topic {
        path: own_name.unwrap_or_else(|| file.to_owned()),
        title: (entities.into_iter().fold(title.to_owned(), unescape)).replace('\u{200b}', ""),
        file: file.to_owned(),
    };
    Dialect::of_page(&topic.path).map(|_| topic)
}

fn add_tags(path: &Path, index: &Index, names: &mut Names) -> anyhow::Result<()> {
    fn field<'a>(node: roxmltree::Node<'a, '_>, name: &str) -> &'a str {
        let field = node.children().find(|child| child.has_tag_name(name));
        field.and_then(|field| field.text()).unwrap_or_default()
    }
    let mut add_tag = |name: &str, file: &str, sort| {
        let file = file.trim_start_matches("en/").trim_end_matches(".html");
        if let Some(topic) = index.topic(file) {
            let (name, note) = split_note(name);
            add(names, name, topic, sort, note);
        }
    };
    let text = fs::read_to_string(path)?;
    let document = roxmltree::Document::parse(&text)?;
    for compound in document.root_element().children() {
        let scope = field(compound, "name");
        let is_class = compound.attribute("kind") == Some("class");
        if is_class {
            add_tag(scope, field(compound, "filename"), Sort::Class);
        }
        for member in compound.children().filter(|it| it.has_tag_name("member")) {
            let sort = match member.attribute("kind") {
                Some("function") if is_class => Sort::Method,
                Some("function") => Sort::Function,
                _ => Sort::Constant,
            };
            let name = format!("{scope}::{}", field(member, "name"));
            add_tag(&name, field(member, "anchorfile"), sort);
        }
    }
    Ok(())
}

fn add_titles(dialect: Dialect, index: &Index, names: &mut Names) {
    let mut keywords = Vec::new();
    for topic in index.topics.values().filter(|it| it.dialect() == dialect) {
        let mut steps = topic.path.splitn(3, '/').skip(1);
        match (steps.next().unwrap_or_default(), steps.next()) {
            (_, None) => {}
            ("keyword" | "keywords", Some(word)) => keywords.push((word, topic)),
            ("header", Some(header)) => {
                let extension = if dialect == Dialect::C { ".h" } else { "" };
                let name = format!("<{header}{extension}>");
                add(names, &name, topic, Sort::Header, None);
            }
            (folder, _) if PROSE_FOLDERS.contains(&folder) => {}
            _ => add_title(topic, names),
        }
    }
    // Last, since a keyword of one standard may be a macro in another.
    for (word, topic) in keywords {
        if dialect == Dialect::Cpp || !names.contains_key(word) {
            names.remove(word);
            add(names, word, topic, Sort::Keyword, None);
        }
    }
}

/// A title is like `std::vector<T,Allocator>::begin, cbegin` or `std::erase, std::erase_if(std::list)`.
fn add_title(topic: &Topic, names: &mut Names) {
    let shared_note = split_note(&topic.title).1;
    let shared_note = shared_note.filter(|note| note.starts_with("std::"));
    let mut scope = String::new();
    for part in split_top_level(&topic.title, ',') {
        let (written, note) = split_note(part);
        let mut name = without_template_arguments(written);
        match name.rsplit_once("::") {
            Some((own, _)) => scope = format!("{own}::"),
            None => name.insert_str(0, &scope),
        }
        let is_word = |part: &str| part.chars().all(|c| c.is_alphanumeric() || "_~".contains(c));
        let mut letters = name.chars();
        let is_prose = letters.next().is_none_or(char::is_uppercase)
            && letters.next().is_none_or(char::is_lowercase);
        let is_draft = topic.path.contains("/experimental/") && !name.contains("experimental");
        if is_prose || is_draft || written.ends_with('>') || !name.split("::").all(is_word) {
            continue;
        }
        let note = note.or(shared_note);
        // A specialization's member, such as `std::vector<bool>::swap`, is not the template's.
        let is_taken = written.contains('<') && note.is_none() && names.contains_key(&name);
        let sort = match name.contains(char::is_lowercase) {
            false => Sort::Constant,
            true if name.ends_with("_t") => Sort::Class,
            true => Sort::Function,
        };
        if !is_taken {
            add(names, &name, topic, sort, note);
        }
    }
}

fn add_bundled(dialect: Dialect, index: &Index, names: &mut Names) {
    for line in crate::embedded!("cpp/names.txt").lines() {
        let mut words = line.split(' ');
        let path = words.next().unwrap_or_default().replace('*', dialect.id());
        let Some(topic) = index.topic(&path).filter(|it| it.dialect() == dialect) else {
            continue;
        };
        for listed in words {
            let name = listed.trim_start_matches('+');
            let sort = match name.chars().next() {
                Some('#') => Sort::Keyword,
                Some('<') => Sort::Header,
                _ if name.ends_with("_t") || listed.starts_with('+') => Sort::Class,
                _ => Sort::Constant,
            };
            if !names.contains_key(name) {
                add(names, name, topic, sort, None);
            }
        }
    }
}

/// A title does not say that it names a class, but its members' titles do.
fn mark_classes(index: &mut Index) {
    let names = index.cpp_names.keys();
    let classes: Vec<_> = names.filter(|name| index.is_scope(name)).cloned().collect();
    for class in classes {
        let entries = index.cpp_names.get_mut(&class).into_iter().flatten();
        entries.for_each(|entry| entry.sort = Sort::Class);
    }
}

fn add(names: &mut Names, name: &str, topic: &Topic, sort: Sort, note: Option<&str>) {
    let entries = names.entry(name.to_owned()).or_default();
    let is_type = |note: &&str| note.starts_with("std::") || matches!(*note, "int" | "float");
    if entries.iter().all(|entry| entry.path != topic.path) {
        entries.push(Entry {
            path: topic.path.clone(),
            sort,
            argument: note.filter(is_type).map(without_template_arguments),
        });
    }
}

/// Splits `std::get (std::variant)` into the name and what tells it from its namesakes.
fn split_note(text: &str) -> (&str, Option<&str>) {
    let parts = text.strip_suffix(')').and_then(|it| it.rsplit_once('('));
    match parts.filter(|(_, note)| !note.is_empty()) {
        Some((name, note)) => (name.trim(), Some(note)),
        None => (text, None),
    }
}

fn without_template_arguments(name: &str) -> String {
    let mut depth = 0_usize;
    let is_outside = |&c: &char| {
        depth += usize::from(c == '<');
        let was_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(c == '>'));
        was_outside
    };
    match name.contains("operator") {
        true => name.to_owned(),
        false => name.chars().filter(is_outside).collect(),
    }
}
