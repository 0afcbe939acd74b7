//! Writes answers as compact Markdown within a size. An answer first gives up detail, and is cut
//! only if its briefest form is still too long.

use crate::card::render::{self, Display, Format};
use crate::card::{Block, Card, Group, Inline, Kind, Listing, NoLinks};

const CUT: &str = "\n(Cut to fit `max_characters`.)";

/// The hover's own limits, and two roomier ones: characters of prose, and parameters.
const BUDGETS: [(usize, usize); 3] = [(2000, usize::MAX), (600, 24), (300, 6)];

pub fn results<'a>(found: impl Iterator<Item = &'a Listing>, size: usize) -> String {
    let item = |listing: &Listing| {
        let facts = [listing.kind.map(Kind::name), listing.detail.as_deref()].into_iter().flatten();
        let facts = Inline::Text(format!(" ({})", facts.collect::<Vec<_>>().join(", ")));
        let summary =
            listing.summary.iter().map(|it| Block::Paragraph(vec![Inline::Text(it.clone())]));
        (vec![Inline::Code(listing.mention.label.clone()), facts], summary.collect())
    };
    match found.map(item).collect::<Vec<_>>() {
        items if items.is_empty() => "Nothing matches. Try fewer or other words.".to_owned(),
        items => cut(render::blocks(&[Block::Definitions(items)]), size),
    }
}

/// All of a card where that fits. `others` are further meanings of the name that was asked for.
pub fn documentation(card: &Card, members: &[Group], others: &[String], size: usize) -> String {
    let (whole, names) = (display(None), member_names(members));
    let with_summaries = std::iter::once_with(|| write(card, members, &whole));
    let displays = [whole.clone()].into_iter().chain(BUDGETS.map(|it| display(Some(it))));
    let with_names = displays.map(|display| write(card, &[], &display) + &names);
    first_that_fits(card, others, with_summaries.chain(with_names), size)
}

pub fn hover(card: &Card, size: usize) -> String {
    let budgets = [(size, usize::MAX)].into_iter().chain(BUDGETS);
    first_that_fits(card, &[], budgets.map(|it| write(card, &[], &display(Some(it)))), size)
}

/// `` `pandas.merge` (pandas 3.1.2) ``. It comes first, so that no cut takes the version.
pub fn title(card: &Card) -> String {
    let package = card.package.iter().map(|package| match &package.version {
        Some(version) => Inline::Text(format!(" ({} {version})", package.name)),
        None => Inline::Text(format!(" ({})", package.name)),
    });
    let name = Some(Inline::Code(card.name.clone())).filter(|_| !card.name.is_empty());
    render::blocks(&[Block::Paragraph(name.into_iter().chain(package).collect())]).trim().to_owned()
}

fn first_that_fits(
    card: &Card,
    others: &[String],
    forms: impl Iterator<Item = String>,
    size: usize,
) -> String {
    let mut head = title(card);
    if !others.is_empty() {
        head +=
            &format!(". The name may also mean {}", render::blocks(&[codes(None, others.iter())]));
    }
    let mut text = String::new();
    for form in forms {
        text = format!("{}\n\n{form}", head.trim()).trim().to_owned();
        if text.chars().count() <= size {
            break;
        }
    }
    cut(text, size)
}

fn display(budget: Option<(usize, usize)>) -> Display {
    let (max_content_length, max_parameters) = budget.unwrap_or_default();
    Display {
        full: budget.is_none(),
        max_content_length,
        max_parameters,
        ..crate::engine::display(&crate::settings::Settings::default())
    }
}

/// Links to other symbols would cost more characters than they tell.
fn write(card: &Card, members: &[Group], display: &Display) -> String {
    let card = Card { package: None, ..card.clone() };
    render::with_members(&card, members, Format::Markdown, display, &NoLinks)
}

fn member_names(groups: &[Group]) -> String {
    let line = |group: &Group| {
        let names = group.members.iter().map(|member| &member.mention.label);
        format!("\n\n{}", render::blocks(&[codes(Some(&group.title), names)]).trim())
    };
    groups.iter().map(line).collect()
}

fn codes<'a>(title: Option<&str>, names: impl Iterator<Item = &'a String>) -> Block {
    let title = title.map(|title| Inline::Text(format!("{title}: ")));
    let names = names.flat_map(|name| [Inline::Text(", ".to_owned()), Inline::Code(name.clone())]);
    Block::Paragraph(title.into_iter().chain(names.skip(1)).collect())
}

/// Cuts at the end of a line, or of a word in a long line, and closes an open block of code.
fn cut(text: String, size: usize) -> String {
    if text.chars().count() <= size {
        return text;
    }
    let longest_fence = text.lines().filter_map(fence).map(str::len).max();
    let room = size.saturating_sub(CUT.len() + longest_fence.map_or(0, |length| length + 1));
    let start: String = text.chars().take(room).collect();
    let line_end = start.rfind('\n').filter(|end| start.len() - end < 200.min(room / 2));
    let start =
        start.get(..line_end.or(start.rfind(' ')).unwrap_or(start.len())).unwrap_or_default();
    let open = start.lines().filter_map(fence).fold(None, |open: Option<&str>, fence| match open {
        Some(open) if fence.len() < open.len() => Some(open),
        Some(_) => None,
        None => Some(fence),
    });
    format!(
        "{}{}{CUT}",
        start.trim_end(),
        open.map(|fence| format!("\n{fence}")).unwrap_or_default()
    )
}

/// The backticks, with their indentation, of a line that opens or closes a block of code.
fn fence(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix("```")?.trim_start_matches('`');
    line.strip_suffix(rest).filter(|_| !rest.contains('`'))
}
