//! Cuts running text to a length, at the end of a sentence or a block.

use crate::card::sentences::ends_sentence;
use crate::card::{Block, Inline, ends_with_colon};

/// How many characters signature help gives to the summary and to each parameter.
pub const SIGNATURE_HELP: usize = 400;
/// What a line of code or a list item costs at least, since each takes a line of the hover.
const LINE: usize = 40;
/// A first sentence may run over its budget by this much before it is cut at a word.
const OVERRUN: usize = 500;

/// A list that does not fit keeps this many characters of each item, and at least this many items.
const ITEM: usize = 120;
const MIN_ITEMS: usize = 3;

pub struct Excerpt {
    pub blocks: Vec<Block>,
    /// How many of the blocks are complete.
    pub whole: usize,
    /// What is left of the budget.
    pub room: usize,
}

/// What fits the budget, and in any case the first sentence, item or block.
pub fn of(blocks: &[Block], budget: usize) -> Excerpt {
    cut(blocks, budget, true)
}

/// What fits the budget, which may be nothing.
pub fn within(blocks: &[Block], budget: usize) -> Excerpt {
    cut(blocks, budget, false)
}

pub fn size(block: &Block) -> usize {
    let lines = match block {
        Block::Code { text, .. } | Block::Math(text) => text.lines().count() + 1,
        Block::List { items, .. } => return items.iter().map(|item| item_size(&[], item)).sum(),
        Block::Definitions(items) => {
            return items.iter().map(|(term, item)| item_size(term, item)).sum();
        }
        Block::Table { rows, .. } => rows.len() + 1,
        Block::Admonition { body, .. } | Block::Quote(body) => return item_size(&[], body),
        Block::Paragraph(_) | Block::Heading(_) => 1,
    };
    let mut characters = 0;
    block.each_text(&mut |text| characters += text.chars().count());
    characters.max(lines * LINE)
}

fn item_size(term: &[Inline], blocks: &[Block]) -> usize {
    let term: usize = term.iter().map(length).sum();
    (term + blocks.iter().map(size).sum::<usize>()).max(LINE)
}

fn length(inline: &Inline) -> usize {
    let mut characters = 0;
    inline.each_text(&mut |text| characters += text.chars().count());
    characters
}

fn cut(blocks: &[Block], budget: usize, needs_some: bool) -> Excerpt {
    let (mut kept, mut room) = (Vec::new(), budget);
    for block in blocks {
        let Some(left) = room.checked_sub(size(block)) else {
            break;
        };
        kept.push(block.clone());
        room = left;
    }
    let mut whole = kept.len();
    let Some(next) = blocks.get(whole) else {
        return Excerpt { blocks: kept, whole, room };
    };
    // A summary that ends in a colon says nothing without the start of what it announces.
    let is_announced = matches!(kept.as_slice(), [Block::Paragraph(text)] if ends_with_colon(text));
    let part = part_of(next, room, needs_some && (kept.is_empty() || is_announced));
    whole += usize::from(part.as_ref() == Some(next));
    kept.extend(part);
    while whole < blocks.len() && kept.len() > usize::from(needs_some) {
        let shorter = match kept.last() {
            Some(Block::Paragraph(text)) if ends_with_colon(text) => {
                let all: usize = text.iter().map(length).sum();
                sentences(text, all - 1, false).map(Block::Paragraph)
            }
            Some(block) if is_title(block) => None,
            _ => break,
        };
        kept.pop();
        whole = whole.min(kept.len());
        kept.extend(shorter);
    }
    Excerpt { blocks: kept, whole, room: 0 }
}

/// A heading, or a line in bold that stands for one.
pub fn is_title(block: &Block) -> bool {
    match block {
        Block::Paragraph(text) => matches!(text.as_slice(), [Inline::Strong(_)]),
        other => matches!(other, Block::Heading(_)),
    }
}

fn part_of(block: &Block, room: usize, needs_some: bool) -> Option<Block> {
    let some = |blocks: &[Block]| {
        Some(cut(blocks, room, needs_some).blocks).filter(|kept| !kept.is_empty())
    };
    let more = || vec![Inline::Text("…".to_owned())];
    match block {
        Block::Paragraph(text) => sentences(text, room, needs_some).map(Block::Paragraph),
        Block::Admonition { title, body } => {
            Some(Block::Admonition { title: title.clone(), body: some(body)? })
        }
        Block::Quote(body) => some(body).map(Block::Quote),
        Block::List { ordered, items } => {
            let briefs = items.iter().map(|item| of(item, ITEM.min(room)).blocks);
            let mut kept = fitting(briefs, |item| item_size(&[], item), room, needs_some)?;
            kept.extend((kept.len() < items.len()).then(|| vec![Block::Paragraph(more())]));
            Some(Block::List { ordered: *ordered, items: kept })
        }
        Block::Definitions(items) => {
            let briefs =
                items.iter().map(|(term, item)| (term.clone(), of(item, ITEM.min(room)).blocks));
            let mut kept = fitting(briefs, |(term, item)| item_size(term, item), room, needs_some)?;
            kept.extend((kept.len() < items.len()).then(|| (more(), Vec::new())));
            Some(Block::Definitions(kept))
        }
        _ => (needs_some && size(block) <= room.saturating_add(2 * OVERRUN)).then(|| block.clone()),
    }
}

/// The items that fit, if they are enough to give an idea of the list.
fn fitting<T>(
    items: impl Iterator<Item = T>,
    size: impl Fn(&T) -> usize,
    room: usize,
    needs_some: bool,
) -> Option<Vec<T>> {
    let (mut kept, mut total) = (Vec::new(), 0);
    for item in items {
        total += size(&item);
        let is_needed = needs_some
            && kept.len() < MIN_ITEMS
            && (kept.is_empty() || total - room.min(total) <= OVERRUN);
        if total > room && !is_needed {
            return (needs_some || kept.len() >= MIN_ITEMS).then_some(kept);
        }
        kept.push(item);
    }
    Some(kept)
}

/// The sentences that fit. Links and code are never split.
fn sentences(inlines: &[Inline], room: usize, needs_some: bool) -> Option<Vec<Inline>> {
    let limit = if needs_some { room.saturating_add(OVERRUN) } else { room };
    let (mut sentence_end, mut word_end) = (None, None);
    let mut used = 0;
    'text: for (index, inline) in inlines.iter().enumerate() {
        let Inline::Text(text) = inline else {
            used += length(inline);
            continue;
        };
        for (at, c) in text.char_indices() {
            if used > limit || used > room && sentence_end.is_some() {
                break 'text;
            }
            used += 1;
            if c == ' ' {
                word_end = Some((index, at));
                if text.split_at_checked(at).is_some_and(ends_sentence) {
                    sentence_end = word_end;
                }
            }
        }
    }
    let is_one_sentence = sentence_end.is_none() && used <= limit;
    let cut = sentence_end.or(word_end.filter(|_| needs_some && !is_one_sentence));
    let Some((index, at)) = cut else {
        return needs_some.then(|| inlines.to_vec());
    };
    let mut kept = inlines.get(..=index)?.to_vec();
    if let Some(Inline::Text(last)) = kept.last_mut() {
        last.truncate(at);
        last.extend(sentence_end.is_none().then_some('…'));
    }
    Some(kept)
}
