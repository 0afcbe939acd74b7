//! Holds a short card to its number of lines, giving up first what a reader misses least.

use super::entries::BRIEF;
use super::page::{Part, is_warning, text};
use super::{Display, excerpt};
use crate::card::sentences::run_together;
use crate::card::{Block, ends_with_colon};

/// Blank lines and fences are not counted.
const MAX_LINES: usize = 30;
/// The rule and the links.
const FOOTER: usize = 2;
/// The text of an argument leaves room in the popup for its callable.
const MAX_FOCUS_LINES: usize = 9;

enum Cut {
    /// Down to this many lines at the least.
    Shorten(&'static str, usize),
    /// Each parameter, result and exception gets one line.
    FlattenEntries,
    ShortenOutput,
}

const CUTS: [Cut; 17] = [
    Cut::Shorten("section", 0),
    Cut::Shorten("versions", 1),
    Cut::Shorten("description", 8),
    Cut::FlattenEntries,
    Cut::Shorten("see-also", 0),
    Cut::ShortenOutput,
    Cut::Shorten("warns", 0),
    Cut::Shorten("description", 3),
    Cut::Shorten("raises", 2),
    Cut::Shorten("versions", 0),
    Cut::Shorten("examples", 0),
    Cut::Shorten("attributes", 0),
    Cut::Shorten("yields", 2),
    Cut::Shorten("returns", 2),
    Cut::Shorten("deprecated", 1),
    Cut::Shorten("description", 1),
    Cut::Shorten("parameters", 2),
];

/// Returns whether anything was left out.
pub fn enforce(parts: &mut Vec<Part>, display: &Display) -> bool {
    // Whoever asks for more parameters or text than the defaults gets the lines for them.
    let asked_for = display.max_parameters.saturating_add(display.max_content_length / 40);
    let limit = MAX_LINES.max(asked_for.saturating_add(4)) - FOOTER;
    let mut is_cut = false;
    for part in parts.iter_mut().filter(|part| part.class == "focus") {
        is_cut |= shorten(&mut part.blocks, MAX_FOCUS_LINES + (limit + FOOTER - MAX_LINES));
    }
    for cut in &CUTS {
        let excess = parts.iter().map(part_lines).sum::<usize>().saturating_sub(limit);
        if excess == 0 {
            break;
        }
        is_cut = true;
        parts.iter_mut().for_each(|part| cut.apply(part, excess));
        parts.retain(|part| !part.blocks.is_empty());
    }
    is_cut
}

impl Cut {
    fn apply(&self, part: &mut Part, excess: usize) {
        match *self {
            Self::Shorten(class, 0) if class == part.class => part.blocks.clear(),
            Self::Shorten(class, least) if class == part.class => {
                let room = lines(&part.blocks).saturating_sub(excess).max(least);
                shorten(&mut part.blocks, room);
            }
            Self::FlattenEntries => flatten_entries(part),
            Self::ShortenOutput if part.class == "examples" => {
                if let [Block::Code { text, .. }] = part.blocks.as_mut_slice() {
                    shorten_output(text, excess);
                }
            }
            _ => {}
        }
    }
}

fn part_lines(part: &Part) -> usize {
    let is_run_in = matches!(part.blocks.as_slice(), [Block::Paragraph(_)]);
    lines(&part.blocks) + usize::from(part.title.is_some() && !is_run_in)
}

fn lines(blocks: &[Block]) -> usize {
    // A marker, a term or a title shares its line with a paragraph only.
    let headed = |body: &[Block]| {
        lines(body) + usize::from(!matches!(body.first(), Some(Block::Paragraph(_))))
    };
    let of_block = |block: &Block| match block {
        Block::Paragraph(_) | Block::Heading(_) => 1,
        Block::Code { text, .. } | Block::Math(text) => text.lines().count(),
        Block::List { items, .. } => items.iter().map(|item| headed(item)).sum(),
        Block::Definitions(items) => items.iter().map(|(_, item)| headed(item)).sum(),
        Block::Table { rows, .. } => rows.len() + 2,
        Block::Admonition { body, .. } => headed(body),
        Block::Quote(body) => lines(body),
    };
    blocks.iter().map(of_block).sum()
}

/// Keeps the start of the blocks, and one warning. Returns whether that is less than all.
fn shorten(blocks: &mut Vec<Block>, room: usize) -> bool {
    if lines(blocks) <= room {
        return false;
    }
    let warning = blocks.iter().skip(1).position(is_warning).filter(|_| room > 1);
    let mut warning = warning.map(|index| blocks.remove(index + 1));
    if let Some(Block::Admonition { body, .. }) = &mut warning {
        flatten(body);
    }
    let mut room = room - usize::from(warning.is_some());
    let mut kept = Vec::new();
    for mut block in blocks.drain(..) {
        let size = lines(std::slice::from_ref(&block));
        if size > room {
            let is_worth_a_part = kept.is_empty() || room >= 3;
            kept.extend((is_worth_a_part && truncate(&mut block, room)).then_some(block));
            break;
        }
        room -= size;
        kept.push(block);
    }
    let announces = |block: &mut Block| {
        excerpt::is_title(block) || matches!(block, Block::Paragraph(text) if ends_with_colon(text))
    };
    while kept.len() > 1 && kept.pop_if(announces).is_some() {}
    *blocks = kept.into_iter().chain(warning).collect();
    true
}

/// Cuts one block to `room` lines, of which the last marks the cut. Returns whether it can be.
fn truncate(block: &mut Block, room: usize) -> bool {
    let keep = room.saturating_sub(1).max(1);
    match block {
        Block::List { items, .. } => {
            items.iter_mut().take(room).for_each(flatten);
            if items.len() > room {
                items.truncate(keep);
                items.push(vec![Block::Paragraph(vec![text("…")])]);
            }
        }
        Block::Definitions(items) => {
            items.iter_mut().take(room).for_each(|(_, item)| flatten(item));
            if items.len() > room {
                items.truncate(keep);
                items.push((vec![text("…")], Vec::new()));
            }
        }
        Block::Table { rows, .. } => {
            rows.truncate(keep.saturating_sub(2).max(1));
            rows.push(vec![vec![text("…")]]);
        }
        Block::Code { text, .. } => {
            *text = text.lines().take(keep).chain(["…"]).collect::<Vec<_>>().join("\n");
        }
        Block::Admonition { body, .. } | Block::Quote(body) => flatten(body),
        _ => return false,
    }
    true
}

fn flatten_entries(part: &mut Part) {
    if !["parameters", "returns", "yields", "raises", "warns", "attributes"].contains(&part.class) {
        return;
    }
    match part.blocks.as_mut_slice() {
        [Block::Definitions(items), ..] => items.iter_mut().for_each(|(_, item)| flatten(item)),
        [Block::Table { .. }, ..] => {}
        _ => flatten(&mut part.blocks),
    }
}

/// Makes one paragraph of some blocks.
fn flatten(blocks: &mut Vec<Block>) {
    if !matches!(blocks.as_slice(), [] | [Block::Paragraph(_)]) {
        let text = Some(run_together(blocks)).filter(|text| !text.is_empty());
        *blocks = excerpt::of(text.map(Block::Paragraph).as_slice(), 2 * BRIEF).blocks;
    }
}

/// Cuts what a session's last statement printed. Its code is worth more.
fn shorten_output(session: &mut String, excess: usize) {
    let all: Vec<_> = session.lines().collect();
    let is_code = |line: &&str| line.starts_with(">>>") || line.starts_with("... ");
    let code = all.iter().rposition(is_code).map_or(all.len(), |last| last + 1);
    let keep = all.len().saturating_sub(excess + 1).max(code);
    if keep + 1 < all.len() {
        *session = all.iter().take(keep).copied().chain(["…"]).collect::<Vec<_>>().join("\n");
    }
}
