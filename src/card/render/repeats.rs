//! Keeps a short card from saying a sentence twice.

use rustc_hash::FxHashSet;

use super::page::Part;
use crate::card::{Block, plain_text, sentences};

/// A shorter sentence, such as "For example:", may well be meant twice.
const MIN_LENGTH: usize = 24;

/// Lists are left alone, since two parameters may rightly have the same text.
pub fn remove(parts: &mut Vec<Part>) {
    let mut said = FxHashSet::default();
    parts.retain_mut(|part| {
        if matches!(part.class, "focus" | "deprecated" | "description" | "section" | "versions") {
            keep_new(&mut part.blocks, &mut said, part.class == "focus");
        }
        !part.blocks.is_empty()
    });
}

fn keep_new(blocks: &mut Vec<Block>, said: &mut FxHashSet<String>, has_label: bool) {
    blocks.retain_mut(|block| match block {
        Block::Paragraph(text) => {
            let mut all = sentences::split(text);
            let count = all.len();
            all.retain(|sentence| {
                let plain = plain_text(sentence);
                if let Some((_, own)) = plain.split_once(": ").filter(|_| has_label) {
                    said.insert(own.to_owned());
                }
                plain.len() < MIN_LENGTH || plain.ends_with(':') || said.insert(plain)
            });
            if all.len() < count {
                *text = sentences::join(all);
            }
            !text.is_empty()
        }
        Block::Admonition { body, .. } if !body.is_empty() => {
            keep_new(body, said, false);
            !body.is_empty()
        }
        _ => true,
    });
}
