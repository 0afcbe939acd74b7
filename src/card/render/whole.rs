//! Lays out what a whole page adds to a card: the import line, bases, members and source.

use super::links::PAGE_ROLE;
use super::page::{Page, Part, code, separated, text};
use super::{Display, Format, excerpt};
use crate::card::{self, Block, Card, Group, Inline, Member, Mention, Reference};

const EVERYTHING: Display = Display {
    full: true,
    rich: false,
    signatures: true,
    parameters: true,
    examples: true,
    see_also: true,
    max_parameters: usize::MAX,
    max_content_length: usize::MAX,
};

/// How many characters of a member's summary are shown.
const SUMMARY: usize = 160;

pub fn lay_out(card: &Card, additions: &card::Page, format: Format) -> Page {
    let mut page = Page::lay_out(card, &EVERYTHING, format);
    let part = |class, title: Option<&str>, block| Part {
        class,
        title: title.map(str::to_owned),
        blocks: vec![block],
    };
    let listing = |text: &String| Block::Code { language: None, text: text.clone() };
    let parts = &mut page.parts;
    if !additions.groups.is_empty() {
        parts.retain(|part| part.class != "names");
    }
    let below_signature = usize::from(parts.first().is_some_and(|it| it.class == "signature"));
    let import = additions.import_line.iter();
    let import = import.map(|line| part("import", None, listing(line)));
    parts.splice(below_signature..below_signature, import);
    if !additions.bases.is_empty() {
        let bases = Block::Paragraph(separated(additions.bases.iter().map(link), " → "));
        parts.push(part("bases", Some("Bases"), bases));
    }
    let groups = additions.groups.iter();
    parts.extend(groups.map(|group| part("members", Some(&group.title), members(group, format))));
    let source = additions.source_text.iter();
    parts.extend(source.map(|text| part("source", Some("Source"), listing(text))));
    page
}

/// Adds members by their bare names, for a reader who has no pages to open.
pub fn with_members(mut page: Page, groups: &[Group], format: Format) -> Page {
    page.parts.retain(|part| groups.is_empty() || part.class != "names");
    for mut group in groups.iter().cloned() {
        group.members.iter_mut().for_each(|member| member.mention.name = None);
        let blocks = vec![members(&group, format)];
        page.parts.push(Part { class: "members", title: Some(group.title), blocks });
    }
    page
}

/// A table in HTML. Elsewhere a list, since editors show Markdown's tables raw.
fn members(group: &Group, format: Format) -> Block {
    let name = |member: &Member| vec![link(&member.mention)];
    let members = group.members.iter();
    if format == Format::Html {
        let rows = members.map(|member| vec![name(member), about(member)]);
        return Block::Table { header: Vec::new(), rows: rows.collect() };
    }
    let item = |member| {
        let about = Some(about(member)).filter(|about| !about.is_empty());
        (name(member), Vec::from_iter(about.map(Block::Paragraph)))
    };
    Block::Definitions(members.map(item).collect())
}

fn about(member: &Member) -> Vec<Inline> {
    let mut about = Vec::from_iter(member.detail.as_deref().map(code));
    let summary = excerpt::of(&[Block::Paragraph(member.summary.clone())], SUMMARY);
    if let Some(Block::Paragraph(summary)) = summary.blocks.into_iter().next() {
        about.extend((!about.is_empty() && !summary.is_empty()).then(|| text(" ")));
        // A summary's references are relative to the member, and not to this page.
        about.extend(summary.into_iter().map(|inline| match inline {
            Inline::Reference(reference) => reference.label(),
            other => other,
        }));
    }
    about
}

fn link(mention: &Mention) -> Inline {
    match &mention.name {
        Some(name) => Inline::Reference(Reference {
            role: PAGE_ROLE.to_owned(),
            target: name.clone(),
            title: mention.label.clone(),
        }),
        None => code(&mention.label),
    }
}
