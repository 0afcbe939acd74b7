//! The names that a file mentions, as a Bloom filter.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

/// May claim a name that was not put in, but never denies one that was.
#[derive(Clone)]
pub struct NameFilter {
    words: Arc<[u64]>,
    probes: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NameHash(u64);

impl NameHash {
    pub fn of(name: &[u8]) -> Self {
        Self(FxBuildHasher.hash_one(name))
    }

    /// The hashes of a text's names, each once.
    pub fn all_in(text: &[u8]) -> Vec<Self> {
        let mut hashes: Vec<_> = names(text).map(Self::of).collect();
        hashes.sort_unstable();
        hashes.dedup();
        hashes
    }

    /// The word and the bit of each probe.
    fn places(self, probes: u8, words: usize) -> impl Iterator<Item = (usize, u64)> {
        let mut state = self.0;
        (0..probes).map(move |_| {
            state = (state ^ (state >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let bit = ((state >> 32) * (words as u64 * 64)) >> 32;
            ((bit / 64) as usize, 1 << (bit % 64))
        })
    }
}

impl NameFilter {
    /// At 16 bits a name, one question in two thousand gets a false yes.
    pub fn new(names: &[NameHash], bits_per_name: usize) -> Self {
        let mut words = vec![0; (names.len() * bits_per_name).div_ceil(64).max(1)];
        let probes = (bits_per_name / 2).clamp(1, 8) as u8;
        for name in names {
            for (word, bit) in name.places(probes, words.len()) {
                words[word] |= bit;
            }
        }
        Self { words: words.into(), probes }
    }

    pub fn may_hold(&self, name: NameHash) -> bool {
        name.places(self.probes, self.words.len()).all(|(word, bit)| self.words[word] & bit != 0)
    }
}

/// Comments and docstrings hold most of a file's words, and refer to nothing. Short strings do:
/// frameworks name classes and functions in them.
fn names(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
    let (mut at, mut open_quote) = (0, None);
    std::iter::from_fn(move || {
        loop {
            let (start, byte) = (at, *text.get(at)?);
            let rest = &text[at..];
            at += match (byte, open_quote) {
                _ if is_word(byte) => {
                    rest.iter().position(|byte| !is_word(*byte)).unwrap_or(rest.len())
                }
                (b'#', None) => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
                (b'"' | b'\'', None) if rest.starts_with(&[byte; 3]) => {
                    memchr::memmem::find(&rest[3..], &[byte; 3]).map_or(rest.len(), |end| end + 6)
                }
                (b'"' | b'\'', None) => {
                    open_quote = Some(byte);
                    1
                }
                (b'\\', Some(_)) => 2,
                (_, Some(quote)) if byte == quote || byte == b'\n' => {
                    open_quote = None;
                    1
                }
                _ => 1,
            };
            if is_word(byte) && !byte.is_ascii_digit() {
                return Some(&text[start..at]);
            }
        }
    })
}
