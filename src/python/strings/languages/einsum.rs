//! The subscripts of `einsum`, such as `ij,jk->ik`.

use std::ops::Range;

use super::scanner::Scanner;
use crate::limits::Limit;
use crate::python::strings::literal::HOLE;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("einsum");

/// Stands for `...` among the labels.
const BROADCAST: char = '.';
/// NumPy takes 64 operands of 64 axes at most.
const MAX_LENGTH: Limit = Limit::new(4096, "bytes in the subscripts of einsum");

/// The labels of one operand's axes, or of the result's, each with its place.
type Axes = Vec<(char, Range<usize>)>;

/// None if a part is filled in by the code, since each label's meaning depends on all the rest.
pub fn read(text: &str) -> Option<Reading> {
    (!text.contains(HOLE) && !MAX_LENGTH.is_exceeded_by(text.len())).then_some(())?;
    let mut reading = Reading::new(&WORDS, "title");
    let (operands, output) = split(text, &mut reading);
    let count = |label: char| operands.iter().flatten().filter(|own| own.0 == label).count();
    let result: Vec<char> = match &output {
        Some(axes) => axes.iter().map(|(label, _)| *label).collect(),
        None => {
            let once = ('A'..='Z').chain('a'..='z').filter(|&label| count(label) == 1);
            (count(BROADCAST) > 0).then_some(BROADCAST).into_iter().chain(once).collect()
        }
    };
    for (index, (label, range)) in output.iter().flatten().enumerate() {
        if result[..index].contains(label) {
            reading.fail(range.clone(), "twice in output", &[]);
        } else if count(*label) == 0 && *label != BROADCAST {
            reading.fail(range.clone(), "only in output", &[]);
        }
    }

    let mut meanings: Vec<(char, &str, [Phrase; 2])> = Vec::new();
    for (label, range) in operands.iter().chain(&output).flatten() {
        let known = meanings.iter().position(|(own, ..)| own == label);
        if known.is_none() {
            let (key, arguments) = describe(*label, &operands, &result, output.is_some());
            meanings.push((*label, key, arguments));
        }
        let (_, key, arguments) = &meanings[known.unwrap_or(meanings.len() - 1)];
        reading.add(range.clone(), key, arguments).is_minor = known.is_some();
    }
    reading.pieces.sort_by_key(|piece| piece.range.start);

    let labels = |axes: &Axes| axes.iter().map(|(label, _)| *label).collect::<Vec<_>>();
    let operands: Vec<_> = operands.iter().map(labels).collect();
    let name = Some(usual_form(&operands, &result)).filter(|form| WORDS.has(form));
    if let Some(form) = name.filter(|_| reading.fault.is_none()) {
        reading.title = reading.title.then(": ", WORDS.say(&form));
    }
    if let Some(formula) = formula(&operands, &result) {
        reading.add_example("example", text, "", &formula);
    }
    Some(reading)
}

/// The operands' axes and, after an arrow, the result's. Adds the pieces that are not labels.
fn split(text: &str, reading: &mut Reading) -> (Vec<Axes>, Option<Axes>) {
    let (mut operands, mut axes, mut is_output) = (Vec::new(), Axes::new(), false);
    let mut scan = Scanner::new(text);
    while let Some(next) = scan.peek() {
        let start = scan.at;
        if !is_output && (scan.skip(",") || scan.skip("->")) {
            is_output = next == '-';
            reading.add(scan.range_from(start), scan.text_from(start), &[]).is_minor = true;
            operands.push(std::mem::take(&mut axes));
        } else if scan.skip("...") {
            if axes.iter().any(|(label, _)| *label == BROADCAST) {
                reading.fail(scan.range_from(start), "second ellipsis", &[]);
            }
            axes.push((BROADCAST, scan.range_from(start)));
        } else if scan.take().is_some_and(|letter| letter.is_ascii_alphabetic()) {
            axes.push((next, scan.range_from(start)));
        } else if next != ' ' {
            reading.reject(scan.range_from(start), "unknown", &[]);
        }
    }
    if is_output {
        return (operands, Some(axes));
    }
    operands.push(axes);
    (operands, None)
}

/// The row that tells what becomes of a label, with the axes that have it and its place in the result.
fn describe(
    label: char,
    operands: &[Axes],
    result: &[char],
    has_arrow: bool,
) -> (&'static str, [Phrase; 2]) {
    // An axis behind `...` is counted from the end.
    let number = |labels: &[char], index: usize| match labels[..index].contains(&BROADCAST) {
        true => Phrase::text(index as isize - labels.len() as isize),
        false => Phrase::text(index),
    };
    let mut places = Vec::new();
    for (operand, axes) in operands.iter().enumerate() {
        let labels: Vec<char> = axes.iter().map(|(label, _)| *label).collect();
        let own = (0..labels.len()).filter(|&index| labels[index] == label);
        let numbers: Vec<_> = own.map(|index| number(&labels, index)).collect();
        let key = if numbers.len() > 1 { "diagonal" } else { "axis" };
        let ordinal = match format!("operand {operand}") {
            _ if operands.len() == 1 => WORDS.say("only operand"),
            key if WORDS.has(&key) => WORDS.say(&key),
            _ => WORDS.fill("operand", &[Phrase::text(operand + 1)]),
        };
        if !numbers.is_empty() {
            places.push(WORDS.fill(key, &[Phrase::list(numbers, " and "), ordinal]));
        }
    }
    let kept = result.iter().position(|own| *own == label).map(|index| number(result, index));
    let key = match (&kept, has_arrow) {
        _ if label == BROADCAST => "...",
        _ if places.is_empty() => "only in output",
        (Some(_), true) => "kept",
        (Some(_), false) => "kept without arrow",
        (None, true) => "summed",
        (None, false) => "summed without arrow",
    };
    (key, [Phrase::list(places, " and "), kept.unwrap_or_default()])
}

/// The subscripts with their labels renamed `a`, `b`, `c` in order, and with an arrow.
fn usual_form(operands: &[Vec<char>], result: &[char]) -> String {
    let mut seen = Vec::new();
    let mut renamed = |labels: &[char]| -> String {
        let each = labels.iter().map(|&label| {
            if label != BROADCAST && !seen.contains(&label) {
                seen.push(label);
            }
            let index = seen.iter().position(|own| *own == label);
            index.and_then(|index| ('a'..='z').nth(index)).unwrap_or(BROADCAST)
        });
        each.collect()
    };
    let inputs: Vec<_> = operands.iter().map(|labels| renamed(labels)).collect();
    format!("form {}->{}", inputs.join(","), renamed(result))
}

/// `out[i, k] = sum over j of A[i, j] * B[j, k]`.
fn formula(operands: &[Vec<char>], result: &[char]) -> Option<String> {
    let joined = |labels: &[char]| {
        let each = labels.iter().map(|&it| if it == BROADCAST { "...".into() } else { it.into() });
        each.collect::<Vec<String>>().join(", ")
    };
    let indexed = |name: &str, labels: &[char]| match labels {
        [] => name.to_owned(),
        _ => format!("{name}[{}]", joined(labels)),
    };
    let mut summed = Vec::new();
    for label in operands.iter().flatten() {
        if !result.contains(label) && !summed.contains(label) {
            summed.push(*label);
        }
    }
    (operands.len() <= 8 && !summed.contains(&BROADCAST)).then_some(())?;
    let factors = ('A'..).zip(operands).map(|(name, labels)| indexed(&name.to_string(), labels));
    let sum =
        if summed.is_empty() { String::new() } else { format!("sum over {} of ", joined(&summed)) };
    Some(format!("{} = {sum}{}", indexed("out", result), factors.collect::<Vec<_>>().join(" * ")))
}
