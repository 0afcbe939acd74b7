//! The code that heads a card: whole, packed into a few lines, or on one line for an argument.

use super::signature::{self, Detail};
use crate::card::{Card, Parameter, Signature};

const WIDTH: usize = 80;
const MAX_LINES: usize = 4;
/// However many notices stand above the summary, the heading keeps this many lines.
const MIN_LINES: usize = 2;
/// Where a list of parameters gives their types, the heading has them only if it stays this short.
const MAX_TYPED_LINES: usize = 2;
/// No more parameters than these fit in a short heading.
const MAX_ITEMS: usize = MAX_LINES * WIDTH / 3;
const INDENT: &str = "    ";
const GAP: &str = "…";

#[derive(Default)]
pub struct Heading {
    pub text: String,
    /// The parameters that there was no room for.
    pub unnamed: Vec<String>,
    /// Whether the whole heading has more parameters, overloads or lines.
    pub is_cut: bool,
}

/// Every overload, with a parameter a line where one line is too short.
pub fn whole(card: &Card) -> Heading {
    let one = |signature: &Signature| {
        let line = signature::exact(signature);
        let (open, close) = signature::ends(signature, Detail::Exact);
        let items = signature::items(signature, Detail::Exact);
        match signature.verbatim {
            _ if width(&line) <= WIDTH || items.is_empty() => line,
            Some(_) => packed(&open, &items, &close, "").join("\n"),
            None => format!("{open}\n{INDENT}{},\n{close}", items.join(&format!(",\n{INDENT}"))),
        }
    };
    let text = match card.signatures.as_slice() {
        [] => card.declaration.clone().unwrap_or_else(|| card.name.clone()),
        all => all.iter().map(one).collect::<Vec<_>>().join("\n"),
    };
    Heading { text, ..Heading::default() }
}

/// The first overload and a count of the others, in at most `room` lines.
pub fn short(card: &Card, room: usize) -> Heading {
    let room = room.clamp(MIN_LINES, MAX_LINES);
    let Some((first, others)) = card.signatures.split_first() else {
        return declaration(card, room);
    };
    if let Some(forms) = forms(&card.signatures, room) {
        return Heading { text: forms.join("\n"), ..Heading::default() };
    }
    let comment = match others.len() {
        0 => String::new(),
        1 => "# +1 overload".to_owned(),
        count => format!("# +{count} overloads"),
    };
    let (open, close) = signature::ends(first, Detail::Short);
    let lines = |items: &[String]| packed(&open, items, &close, &comment);
    let heading = |lines: Vec<String>, unnamed: Vec<String>| Heading {
        text: lines.join("\n"),
        is_cut: !others.is_empty() || !unnamed.is_empty(),
        unnamed,
    };

    let is_listed = |own: &Parameter| {
        own.annotation.is_none() || card.docs.parameters.iter().any(|it| it.describes(&own.name))
    };
    if first.parameters.len() <= MAX_ITEMS {
        let typed = lines(&signature::items(first, Detail::Short));
        if typed.len() <= MAX_TYPED_LINES
            || typed.len() <= room && !first.parameters.iter().all(is_listed)
        {
            return heading(typed, Vec::new());
        }
    }

    let items = signature::items(first, Detail::Untyped);
    let filled = first.filled_by(&card.arguments);
    let mut by_need: Vec<_> = (0..items.len()).collect();
    by_need.sort_by_key(|&index| !filled.contains(&name_in(&items[index]).trim_start_matches('*')));
    by_need.truncate(MAX_ITEMS);
    loop {
        let mut kept = by_need.clone();
        kept.sort_unstable();
        let shown = lines(&with_gaps(&items, &kept));
        if shown.len() <= room || by_need.pop().is_none() {
            let left_out = (0..items.len()).filter(|index| kept.binary_search(index).is_err());
            let names = left_out.map(|index| name_in(&items[index]));
            let names =
                names.filter(|name| first.verbatim.is_none() && !matches!(*name, "*" | "/"));
            return heading(shown, names.map(str::to_owned).collect());
        }
    }
}

/// One line that shows the parameter `focus`, and the others if they all fit.
pub fn around(signature: &Signature, focus: &str) -> Heading {
    let (open, close) = signature::ends(signature, Detail::Short);
    let line = |items: &[String], close: &str| format!("{open}{}{close}", items.join(", "));
    let complete = [Detail::Short, Detail::Untyped].into_iter();
    let mut complete = complete.map(|detail| line(&signature::items(signature, detail), &close));
    if let Some(text) = complete.find(|text| width(text) <= WIDTH) {
        return Heading { text, ..Heading::default() };
    }
    let parameters = signature.parameters.iter();
    let items: Vec<_> =
        parameters.clone().map(|own| signature::item(own, Detail::Untyped)).collect();
    let slot = signature::slot(signature, focus);
    let shown = with_gaps(&items, slot.as_slice());
    let text = Some(line(&shown, &close)).filter(|text| width(text) <= WIDTH);
    let others = parameters.enumerate().filter(|(index, _)| Some(*index) != slot);
    Heading {
        text: text.unwrap_or_else(|| line(&shown, ")")),
        unnamed: others.map(|(_, own)| own.starred_name()).collect(),
        is_cut: true,
    }
}

/// A line for each of a few overloads that name different parameters, as those of `range` do.
fn forms(overloads: &[Signature], room: usize) -> Option<Vec<String>> {
    let names = |own: &Signature| -> Vec<_> {
        own.parameters.iter().map(Parameter::starred_name).collect()
    };
    let differs = |(index, own): (usize, &Signature)| {
        overloads.iter().take(index).all(|it| names(it) != names(own))
    };
    ((2..=room).contains(&overloads.len()) && overloads.iter().enumerate().all(differs))
        .then_some(())?;
    overloads
        .iter()
        .map(|own| Some(signature::label(own).0).filter(|line| width(line) <= WIDTH))
        .collect()
}

fn declaration(card: &Card, room: usize) -> Heading {
    let text = card.short_declaration.as_ref().or(card.declaration.as_ref()).unwrap_or(&card.name);
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let kept = lines.by_ref().take(room).collect::<Vec<_>>().join("\n");
    match lines.next() {
        Some(_) => Heading { text: format!("{kept} {GAP}"), unnamed: Vec::new(), is_cut: true },
        None => {
            Heading { text: kept, unnamed: Vec::new(), is_cut: card.short_declaration.is_some() }
        }
    }
}

/// The items at the ascending indexes `kept`, with a mark for each run of others.
fn with_gaps(items: &[String], kept: &[usize]) -> Vec<String> {
    let (mut shown, mut next) = (Vec::new(), 0);
    for &index in kept {
        shown.extend((index > next).then(|| GAP.to_owned()));
        shown.extend(items.get(index).cloned());
        next = index + 1;
    }
    shown.extend((next < items.len()).then(|| GAP.to_owned()));
    shown
}

/// Fills each line with as many items as fit.
fn packed(open: &str, items: &[String], close: &str, comment: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), open.to_owned());
    let mut add = |space: &str, piece: &str, indent: &str| {
        if width(&line) + space.len() + width(piece) > WIDTH {
            lines.push(std::mem::replace(&mut line, indent.to_owned()));
        } else {
            line.push_str(space);
        }
        line.push_str(piece);
    };
    for (index, item) in items.iter().enumerate() {
        let space = if index == 0 { "" } else { " " };
        // The last item takes its bracket along, so that a bracket alone never costs a line.
        match format!("{item}{close}") {
            _ if index + 1 < items.len() => add(space, &format!("{item},"), INDENT),
            last if INDENT.len() + width(&last) <= WIDTH => add(space, &last, INDENT),
            _ => {
                add(space, item, INDENT);
                add("", close, "");
            }
        }
    }
    if items.is_empty() {
        add("", close, "");
    }
    if !comment.is_empty() {
        add("  ", comment, "");
    }
    lines.push(line);
    lines
}

/// The name in an item without a type, with its stars.
fn name_in(item: &str) -> &str {
    item.split('=').next().unwrap_or(item)
}

fn width(text: &str) -> usize {
    text.chars().count()
}
