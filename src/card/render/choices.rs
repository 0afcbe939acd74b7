//! Finds, in a parameter's description, the entry of the value that was written.

use super::excerpt;
use crate::card::{Block, Inline, plain_text, sentences};

/// A description up to this long is read at a glance, so no sentence is lifted out of it.
const GLANCE: usize = 240;
/// A sentence that quotes more values only lists them.
const MAX_VALUES_IN_A_SENTENCE: usize = 2;
const QUOTES: [char; 7] = ['"', '\'', '`', '‘', '’', '“', '”'];

pub struct Chosen {
    pub meaning: Vec<Block>,
    /// The values of the other entries, written like the chosen one.
    pub others: Vec<String>,
}

/// One item of a list of values.
struct Choice {
    values: Vec<String>,
    meaning: Vec<Block>,
}

impl Choice {
    fn has(&self, value: &str) -> bool {
        self.values.iter().any(|own| own == value)
    }
}

/// Takes the list of choices that has `value` out of a description, or else its sentences.
pub fn take(description: &mut Vec<Block>, value: &str) -> Option<Chosen> {
    let wanted = Some(unquoted(value)).filter(|wanted| !wanted.is_empty())?;
    let is_string = wanted != value;
    join_labels(description);
    take_listed(description, wanted, is_string)
        .or_else(|| take_grouped(description, wanted))
        .or_else(|| {
            // If its own item says nothing of the value, a sentence that quotes it says less.
            let is_listed = |block: &Block| {
                matches!(block, Block::List { .. })
                    && choices_in(block).iter().any(|choice| choice.has(wanted))
            };
            (is_string && !description.iter().any(is_listed))
                .then(|| take_sentences(description, wanted))?
        })
}

pub fn unquoted(value: &str) -> &str {
    value.trim_matches(QUOTES)
}

/// Makes one definition of a paragraph that is only `'same':` and of the block below it.
fn join_labels(description: &mut Vec<Block>) {
    let label = |block: &Block| match block {
        Block::Paragraph(text) => {
            let plain = plain_text(text);
            (plain.starts_with(QUOTES) && head(text, false)?.length == plain.len())
                .then(|| text.clone())
        }
        _ => None,
    };
    let mut blocks = std::mem::take(description).into_iter().peekable();
    while let Some(block) = blocks.next() {
        let term = label(&block);
        let meaning = blocks.next_if(|next| term.is_some() && label(next).is_none());
        description.push(match term.zip(meaning) {
            Some((term, Block::Quote(meaning))) => Block::Definitions(vec![(term, meaning)]),
            Some((term, meaning)) => Block::Definitions(vec![(term, vec![meaning])]),
            None => block,
        });
    }
}

fn take_listed(description: &mut Vec<Block>, wanted: &str, is_string: bool) -> Option<Chosen> {
    let mut by_block: Vec<_> = description.iter().map(choices_in).collect();
    // One paragraph that starts with a value is prose, and several are a list.
    if by_block.iter().flatten().count() < 2 {
        return None;
    }
    let chosen = by_block.iter_mut().flatten().find(|choice| choice.has(wanted))?;
    let meaning =
        Some(std::mem::take(&mut chosen.meaning)).filter(|text| explains(text, wanted))?;
    chosen.values.clear();
    let mut others = Vec::new();
    for value in by_block.iter().flatten().flat_map(|choice| &choice.values) {
        let is_bare = !is_string || is_constant(value) || TYPE_WORDS.contains(&value.as_str());
        let written = if is_bare { value.clone() } else { format!("\"{value}\"") };
        others.extend((value != wanted && !others.contains(&written)).then_some(written));
    }
    for (block, next) in description.iter_mut().zip(by_block.iter().skip(1)) {
        if let Block::Paragraph(text) = block
            && !next.is_empty()
        {
            *text = sentences::without_lead_up(text);
        }
    }
    let mut is_prose = by_block.iter().map(Vec::is_empty);
    description.retain(|_| is_prose.next().unwrap_or(true));
    Some(Chosen { meaning, others })
}

/// False for an item such as `'BFGS' (see here)`, which only names its value.
fn explains(meaning: &[Block], value: &str) -> bool {
    const MAX_IDLE_WORDS: usize = 2;
    let [Block::Paragraph(text)] = meaning else { return !meaning.is_empty() };
    let text = plain_text(text);
    let after_value = leading_value(&text).filter(|(own, _)| *own == value);
    after_value.is_none_or(|(_, rest)| rest.split_whitespace().count() > MAX_IDLE_WORDS)
}

/// Where the choices are listed once for each of some cases, the value's entry under each case.
fn take_grouped(description: &mut Vec<Block>, wanted: &str) -> Option<Chosen> {
    let entry = |case: Choice| {
        let lists = case.meaning.iter().filter(|block| !matches!(block, Block::Paragraph(_)));
        let mut choices = lists.flat_map(choices_in);
        let chosen = choices.find(|choice| choice.has(wanted))?;
        let Block::Paragraph(text) = chosen.meaning.into_iter().next()? else { return None };
        let label = Inline::Text(format!("{}: ", case.values.join(", ")));
        let stop = (!plain_text(&text).ends_with('.')).then(|| Inline::Text(".".to_owned()));
        Some(Block::Paragraph([label].into_iter().chain(text).chain(stop).collect()))
    };
    let mut meaning = Vec::new();
    description.retain(|block| {
        let count = meaning.len();
        meaning.extend(choices_in(block).into_iter().filter_map(entry));
        meaning.len() == count
    });
    (!meaning.is_empty()).then_some(Chosen { meaning, others: Vec::new() })
}

/// Lists of choices also have entries for whole types.
const TYPE_WORDS: [&str; 9] =
    ["int", "float", "str", "bool", "callable", "dict", "list", "tuple", "function"];

fn is_constant(word: &str) -> bool {
    matches!(word, "True" | "False" | "None") || word.parse::<i64>().is_ok()
}

fn take_sentences(description: &mut [Block], wanted: &str) -> Option<Chosen> {
    if description.iter().map(excerpt::size).sum::<usize>() <= GLANCE {
        return None;
    }
    let quotes_it = |sentence: &Vec<Inline>| {
        let text = plain_text(sentence);
        let is_code = |inline: &Inline| matches!(inline, Inline::Code(code) if code == wanted);
        let is_quoted = |mark: &char| text.contains(&format!("{mark}{wanted}{mark}"));
        ['\'', '"'].iter().any(is_quoted) || sentence.iter().any(is_code)
    };
    let (text, mut all, at) = description.iter_mut().enumerate().find_map(|(index, block)| {
        let Block::Paragraph(text) = block else { return None };
        let all = sentences::split(text);
        // The first sentence is in sight anyway.
        let at = all.iter().position(quotes_it).filter(|&at| index + at > 0)?;
        Some((text, all, at))
    })?;
    let sentence = all.remove(at);
    let values = plain_text(&sentence).matches(['\'', '"']).count() / 2;
    (values <= MAX_VALUES_IN_A_SENTENCE).then(|| {
        *text = sentences::join(all);
        Chosen { meaning: vec![Block::Paragraph(sentence)], others: Vec::new() }
    })
}

fn choices_in(block: &Block) -> Vec<Choice> {
    let termed = |term: &[Inline], meaning: Vec<Block>| {
        Some(Choice { values: head(term, true)?.values, meaning })
    };
    match block {
        Block::List { items, .. } => {
            let each = |item: &Vec<Block>| match item_choice(item) {
                Some(choice) => vec![choice],
                None => item.iter().skip(1).flat_map(choices_in).collect(),
            };
            items.iter().flat_map(each).collect()
        }
        Block::Definitions(items) => {
            items.iter().filter_map(|(term, meaning)| termed(term, meaning.clone())).collect()
        }
        Block::Table { rows, .. } => {
            // A table of codes, such as `'best'` and `0`, explains nothing.
            let has_words = |cell: &Vec<Inline>| plain_text(cell).contains(char::is_alphabetic);
            let rows = rows.iter().filter_map(|row| row.split_first());
            let rows = rows.filter(|(_, cells)| cells.iter().any(has_words));
            let meaning =
                |cells: &[Vec<Inline>]| vec![Block::Paragraph(sentences::join(cells.to_vec()))];
            rows.filter_map(|(term, cells)| termed(term, meaning(cells))).collect()
        }
        Block::Quote(body) => body.iter().flat_map(choices_in).collect(),
        Block::Paragraph(_) => item_choice(std::slice::from_ref(block)).into_iter().collect(),
        _ => Vec::new(),
    }
}

fn item_choice(item: &[Block]) -> Option<Choice> {
    let (text, rest) = match item {
        [Block::Paragraph(text), rest @ ..] => (text, rest),
        [Block::Definitions(_), ..] => return choices_in(item.first()?).into_iter().next(),
        _ => return None,
    };
    let Head { values, length } = head(text, false)?;
    let first = Some(without_start(text, length)).filter(|text| !text.is_empty());
    let meaning = first.map(Block::Paragraph).into_iter().chain(rest.iter().cloned());
    Some(Choice { values, meaning: meaning.collect() })
}

/// The values that an item starts with.
struct Head {
    values: Vec<String>,
    /// How many bytes of its plain text are only a label. 0 where they are part of a sentence.
    length: usize,
}

/// Reads `left: …`, `'a' or 'b' - …`, `'c' (default): …` and `If 'coerce', …`.
fn head(inlines: &[Inline], is_term: bool) -> Option<Head> {
    let text = plain_text(inlines);
    let lead_in =
        ["If ", "if ", "When ", "For ", "With "].iter().find_map(|it| text.strip_prefix(it));
    let mut rest = lead_in.unwrap_or(&text);
    let (mut values, mut are_marked) = (Vec::new(), true);
    loop {
        let (value, after) = leading_value(rest)?;
        let is_code = |inline: &Inline| matches!(inline, Inline::Code(code) if rest.starts_with(code.as_str()));
        are_marked &= rest.starts_with(QUOTES) || is_constant(value) || inlines.iter().any(is_code);
        values.push(value.to_owned());
        rest = after;
        let joints = [", or ", " or ", ", ", " / ", "/", " | "];
        let next = joints.iter().find_map(|joint| rest.strip_prefix(joint));
        // After a bare comma, a word is more likely the start of the explanation.
        let is_value = |next: &&str| !rest.starts_with(", ") || is_term || next.starts_with(QUOTES);
        match next.filter(is_value) {
            Some(next) => rest = next,
            None => break,
        }
    }
    let rest = rest.trim_start();
    let rest = rest.strip_prefix("(default)").unwrap_or(rest).trim_start();
    let marks = [":", "-- ", "- ", "– ", "— ", "-> ", "--> "];
    let after_comma = || rest.strip_prefix(", ").filter(|_| are_marked && lead_in.is_none());
    match marks.iter().find_map(|mark| rest.strip_prefix(mark)).or_else(after_comma) {
        Some(meaning) => Some(Head { values, length: text.len() - meaning.trim_start().len() }),
        None => (are_marked || is_term && rest.is_empty()).then_some(Head { values, length: 0 }),
    }
}

/// A quoted string or a word, after any `name=`, and what follows it.
fn leading_value(text: &str) -> Option<(&str, &str)> {
    let is_word = |c: char| c.is_alphanumeric() || "_-.+".contains(c);
    let after_name = text.trim_start_matches(is_word).strip_prefix('=');
    let text = after_name.map_or(text, |value| value.trim_start_matches('='));
    if let Some(inner) = text.strip_prefix(QUOTES) {
        return inner.split_once(QUOTES);
    }
    let (word, rest) = text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()));
    (!word.is_empty()).then_some((word, rest))
}

/// The inlines after the first `length` bytes of their plain text.
fn without_start(inlines: &[Inline], mut length: usize) -> Vec<Inline> {
    let mut rest = Vec::new();
    for inline in inlines {
        let own = plain_text(std::slice::from_ref(inline));
        match own.get(length..) {
            _ if length == 0 => rest.push(inline.clone()),
            Some(end) if !end.is_empty() => rest.push(Inline::Text(end.to_owned())),
            _ => {}
        }
        length = length.saturating_sub(own.len());
    }
    rest
}
