//! Every public docstring of the standard library and of the real libraries becomes a clean card.

use std::collections::HashSet;
use std::process::{Command, Stdio};
use std::thread;

use hoverdoc::internals::{Format, docstring_card};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::fixtures;

/// Markup that should have been read, had it stood in running text.
const RAW_MARKUP: &str = "&nbsp;¦&lt;¦&gt;¦\\_¦\\[¦\\*¦:class:¦:func:¦:meth:¦:attr:¦:ref:¦:mod:¦\
    :obj:¦:exc:¦:math:¦:term:¦:param ¦:return¦:rtype:¦:raises¦:: ¦>>> ¦%(";

/// Words that name a section, a field or a default, which a card says in its own way.
const LABELS: &str = "arg args argument arguments basic blankline cvar default defaults example examples \
    exception instance ivar key keyword kwarg kwargs note optional other param parameter parameters \
    params positional raise required return returns rtype sample seealso self throws type typical usage var \
    vartype warning warnings yield";

#[test]
fn every_docstring_reads_cleanly_and_loses_no_word() {
    let output = Command::new(fixtures::installed("libraries/bin/python"))
        .args(["-I", "-c", include_str!("docstrings.py")])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let listing = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<_> = listing.lines().collect();
    assert!(lines.len() > 25_000, "only {} docstrings were found", lines.len());
    let share = lines.len().div_ceil(thread::available_parallelism().unwrap().get());
    let faults: Vec<_> = thread::scope(|scope| {
        let check = |lines: &[&str]| lines.iter().flat_map(|line| faults(line)).collect::<Vec<_>>();
        let workers: Vec<_> =
            lines.chunks(share).map(|lines| scope.spawn(move || check(lines))).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    let (unclean, incomplete): (Vec<_>, Vec<_>) =
        faults.iter().partition(|fault| fault.contains(" shows "));
    println!("{} docstrings, {} with raw markup", lines.len(), unclean.len());
    assert!(unclean.len() * 1000 <= lines.len(), "{unclean:#?}");
    assert!(incomplete.is_empty(), "{incomplete:#?}");
}

/// The first raw markup on the short card, and the first word that the full card lacks.
fn faults(line: &str) -> Vec<String> {
    let (name, signature, text): (String, Option<String>, String) =
        serde_json::from_str(line).unwrap();
    let card = |full| docstring_card(&name, signature.as_deref(), &text, Format::Markdown, full);
    let (short, full) = (card(false), card(true));
    running_text(&name, &full);
    let prose = running_text(&name, &short);
    let raw = RAW_MARKUP.split('¦').find(|mark| prose.contains(mark));

    let (full, written) = (full.to_ascii_lowercase(), without_markup(&text).to_ascii_lowercase());
    let shown: HashSet<_> = words(&full).collect();
    let is_label = |word| LABELS.split(' ').any(|label| label == word);
    let lost = words(&written)
        .find(|word| !shown.contains(word) && !full.contains(word) && !is_label(*word));
    let raw = raw.map(|mark| format!("{name} shows {mark}"));
    raw.into_iter().chain(lost.map(|word| format!("{name} lacks {word}"))).collect()
}

/// The text outside code. Fails on HTML, a picture or an open fence.
fn running_text(name: &str, markdown: &str) -> String {
    let (mut text, mut is_code) = (String::new(), false);
    for event in Parser::new(&format!("{markdown}\n\nThe end")) {
        match event {
            Event::Start(Tag::CodeBlock(_)) => is_code = true,
            Event::End(TagEnd::CodeBlock) => is_code = false,
            Event::Text(run) if !is_code => text.push_str(&run),
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. }) => {
                panic!("{name} has {event:?}")
            }
            _ => text.push('\n'),
        }
    }
    assert!(text.ends_with("The end\n"), "{name} leaves a fence open");
    text
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 2)
}

/// The docstring less what only its markup needs: directives' names and options, LaTeX, roles,
/// link targets, a template's unfilled lines, and the owner and receiver in signature lines.
fn without_markup(text: &str) -> String {
    let mut kept = String::new();
    let (mut hidden_below, mut is_in_options) = (None, false);
    for line in text.lines() {
        let trimmed = line.trim_start();
        let indent = line.len() - trimmed.len();
        if hidden_below.is_some_and(|margin| indent > margin || trimmed.is_empty()) {
            continue;
        }
        let opens = |marks: &[&str]| marks.iter().any(|mark| trimmed.starts_with(mark));
        hidden_below =
            opens(&[".. math", ".. index", ".. _", ".. |", ".. contents", ".. testsetup"])
                .then_some(indent);
        is_in_options = opens(&[".. ", "!!! ", "??? "]) || is_in_options && opens(&[":"]);
        let is_dotted_name = trimmed.trim_end_matches('.').contains('.') && !trimmed.contains(' ');
        let is_signature = kept.trim().is_empty() && (trimmed.contains('(') || is_dotted_name);
        let is_unfilled = trimmed.starts_with("%(") && trimmed.ends_with(")s");
        if !is_in_options
            && !is_signature
            && !is_unfilled
            && !opens(&["```", ":meta ", "Return value:"])
        {
            kept.extend([line.split("doctest:").next().unwrap(), "\n"]);
        }
    }
    let spans = [
        (":math:`", "`"),
        ("`~", "`"),
        (":paramref:`", "`"),
        ("<", ">"),
        ("](", ")"),
        ("][", "]"),
        ("$", "$"),
    ];
    for (open, close) in spans {
        let mut parts = kept.split(open);
        let first = parts.next().unwrap().to_owned();
        kept = parts.fold(first, |text, part| {
            text + " " + part.split_once(close).map_or("", |(_, after)| after)
        });
    }
    let is_markup = |word: &&str| word.matches(':').count() >= 2 || word.contains('\\');
    kept.split_whitespace().filter(|word| !is_markup(word)).collect::<Vec<_>>().join(" ")
}
