//! The wildcards of `glob`, `pathlib` and `fnmatch`.

use super::regex::character_name;
use super::scanner::Scanner;
use crate::python::strings::reading::Reading;
use crate::python::strings::words::{Phrase, Words, words};

static WORDS: Words = words!("glob");

/// The functions differ in what `*` and `**` match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlobUse {
    Glob,
    /// `glob.glob` with `recursive=True`.
    RecursiveGlob,
    PathGlob,
    PathRglob,
    PathMatch,
    Fnmatch,
}

pub fn read(text: &str, usage: GlobUse) -> Reading {
    use GlobUse::*;
    let title = match usage {
        Glob | RecursiveGlob => "title glob",
        PathGlob => "title path",
        PathRglob => "title rglob",
        PathMatch => "title match",
        Fnmatch => "title fnmatch",
    };
    let mut reading = Reading::new(&WORDS, title);
    let (mut scan, mut sample) = (Scanner::new(text), Some(String::new()));
    let mut has_wildcard = false;
    while let Some(next) = scan.peek() {
        let start = scan.at;
        let more = if next == '*' {
            let is_whole_part = scan.take_while(|next| next == '*') == "**"
                && (start == 0 || text[..start].ends_with('/'))
                && matches!(scan.peek(), None | Some('/'));
            let (key, more) = match usage {
                Fnmatch => ("* anywhere", "name"),
                Glob if is_whole_part => ("** not asked for", "name"),
                PathMatch if is_whole_part => ("** unsupported", "name"),
                _ if is_whole_part && scan.skip("/") => ("**/", "a/b/"),
                PathGlob | PathRglob if is_whole_part => ("** of path", "a/b"),
                _ if is_whole_part => ("**", "a/b"),
                Glob | RecursiveGlob => ("* unhidden", "name"),
                _ => ("*", "name"),
            };
            reading.add(scan.range_from(start), key, &[]);
            Some(more.to_owned())
        } else if scan.skip("?") {
            reading.add(start..scan.at, if usage == Fnmatch { "? anywhere" } else { "?" }, &[]);
            Some("x".to_owned())
        } else if let Some(members) = take_set(&mut scan, usage) {
            add_set(members, start..scan.at, &mut reading).map(String::from)
        } else {
            scan.take();
            scan.take_while(|next| !"*?[".contains(next));
            let plain = scan.text_from(start);
            let key = match next {
                '[' => "open set",
                _ if plain.contains('{') && plain.contains(',') => "braces",
                _ => "text",
            };
            reading.add(scan.range_from(start), key, &[Phrase::code(plain)]);
            sample = sample.map(|sample| sample + plain);
            continue;
        };
        has_wildcard = true;
        sample = sample.zip(more).map(|(before, more)| before + &more);
    }
    if let Some(sample) = sample.filter(|_| has_wildcard) {
        let folders = if usage == PathRglob { "a/b/" } else { "" };
        reading.add_example("example", text, "", &format!("{folders}{sample}"));
    }
    reading
}

/// Takes a set in brackets and returns what is inside. A bracket that comes first is a member.
fn take_set<'a>(scan: &mut Scanner<'a>, usage: GlobUse) -> Option<&'a str> {
    let mut ahead = *scan;
    ahead.skip("[").then_some(())?;
    ahead.skip("!");
    ahead.skip("]");
    // A path is split at its slashes first.
    ahead.take_while(|next| next != ']' && (next != '/' || usage == GlobUse::Fnmatch));
    let members = ahead.text_from(scan.at + 1);
    ahead.skip("]").then(|| *scan = ahead)?;
    Some(members)
}

/// Returns a character that the set matches.
fn add_set(members: &str, range: std::ops::Range<usize>, reading: &mut Reading) -> Option<char> {
    let (is_negated, members) = members.strip_prefix('!').map_or((false, members), |it| (true, it));
    let (mut scan, mut ranges) = (Scanner::new(members), Vec::new());
    while let Some(first) = scan.take() {
        let is_range = scan.rest() != "-" && scan.skip("-");
        ranges.push(first..=if is_range { scan.take().unwrap_or(first) } else { first });
    }
    let names = ranges.iter().map(|range| {
        let ends = [range.start(), range.end()].map(|&end| character_name(end.into(), false));
        WORDS.fill(if range.start() == range.end() { "member" } else { "range" }, &ends)
    });
    let (key, conjunction) = match is_negated {
        true => ("negated set", " and "),
        false if members.starts_with('^') => ("set with caret", " or "),
        false => ("set", " or "),
    };
    reading.add(range, key, &[Phrase::list(names.collect(), conjunction)]);
    let has = |character: &char| ranges.iter().any(|range| range.contains(character));
    match is_negated {
        true => "x1-".chars().find(|own| !has(own)),
        false => ranges.iter().map(|range| *range.start()).find(|own| has(own) && *own != '.'),
    }
}
