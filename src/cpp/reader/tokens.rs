//! C and C++ text as tokens with paired brackets. Comments and directives are set aside.

use std::ops::Range;
use std::sync::Arc;

use crate::cpp::standard::Dialect;

const MARKS: [&str; 11] = ["...", "::", "->", "&&", "||", "<<", "<=", "==", "!=", "++", "--"];
const TYPE_KEYWORDS: &str = "_Bool _Complex auto bool char char16_t char32_t char8_t double float \
                             int long short signed unsigned void wchar_t";
const KEYWORDS: &str = "_Alignas _Alignof _Atomic _Generic _Noreturn _Static_assert _Thread_local \
    alignas alignof break case const constexpr continue default do else enum extern false for goto \
    if inline nullptr register return sizeof static static_assert struct switch thread_local true \
    typedef union volatile while";
const C_KEYWORDS: &str = "restrict typeof";
const CPP_KEYWORDS: &str = "and and_eq asm bitand bitor catch class co_await co_return co_yield \
    compl concept const_cast consteval constinit decltype delete dynamic_cast explicit export \
    friend mutable namespace new noexcept not not_eq operator or or_eq private protected public \
    reinterpret_cast requires static_cast template this throw try typeid typename using virtual \
    xor xor_eq";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Keyword,
    /// `int`, `auto` and the like.
    TypeKeyword,
    Number,
    /// Punctuation, a string or a character.
    Other,
}

/// A place past either end holds an empty token.
pub struct Tokens {
    pub source: Arc<String>,
    /// Each from its `#` to its end.
    pub directives: Vec<Range<usize>>,
    list: Vec<Token>,
}

struct Token {
    range: Range<usize>,
    class: Class,
    partner: Option<u32>,
}

impl Tokens {
    /// Reads a part of the text. Ranges count from the start of the whole.
    pub fn new(source: Arc<String>, part: Range<usize>, dialect: Dialect) -> Self {
        let own = match dialect {
            Dialect::C => C_KEYWORDS,
            Dialect::Cpp => CPP_KEYWORDS,
        };
        let types = TYPE_KEYWORDS.split(' ').map(|it| (it, Class::TypeKeyword));
        let others = KEYWORDS.split(' ').chain(own.split(' '));
        let keywords: rustc_hash::FxHashMap<_, _> =
            types.chain(others.map(|it| (it, Class::Keyword))).collect();

        let (mut list, mut directives) = (Vec::new(), Vec::new());
        let (mut at, mut directive) = (part.start, None);
        while let Some(rest) = source.get(at..part.end).filter(|rest| !rest.is_empty()) {
            let (length, class) = next(rest);
            let text = rest.get(..length).unwrap_or_default();
            match (text, directive, class) {
                ("\n" | "\r", Some(start), _) => {
                    directives.push(start..at);
                    directive = None;
                }
                ("#", None, _) => directive = Some(at),
                (_, None, Some(class)) => list.push(Token {
                    range: at..at + length,
                    class: keywords.get(text).copied().unwrap_or(class),
                    partner: None,
                }),
                _ => {}
            }
            at += length;
        }
        directives.extend(directive.map(|start| start..part.end));
        let mut tokens = Self { source, directives, list };
        tokens.pair_brackets();
        tokens
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    pub fn range(&self, at: usize) -> Range<usize> {
        self.list.get(at).map_or(0..0, |token| token.range.clone())
    }

    pub fn text(&self, at: usize) -> &str {
        self.source.get(self.range(at)).unwrap_or_default()
    }

    pub fn before(&self, at: usize) -> &str {
        self.text(at.wrapping_sub(1))
    }

    pub fn class(&self, at: usize) -> Class {
        self.list.get(at).map_or(Class::Other, |token| token.class)
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.class(at) == Class::Name
    }

    /// The other bracket of a pair. The angle brackets of templates are pairs too.
    pub fn partner(&self, at: usize) -> Option<usize> {
        self.list.get(at)?.partner.map(|partner| partner as usize)
    }

    /// The next token that is not within a bracket that opens here.
    pub fn after(&self, at: usize) -> usize {
        self.partner(at).unwrap_or(at).max(at) + 1
    }

    /// The word that an offset is in or at the end of.
    pub fn word_at(&self, offset: usize) -> Option<usize> {
        let first = self.list.partition_point(|token| token.range.end < offset);
        [first + 1, first].into_iter().find(|&at| {
            let is_word = !matches!(self.class(at), Class::Number | Class::Other);
            is_word && self.range(at).start <= offset
        })
    }

    /// The token after a name and its template arguments.
    pub fn after_name(&self, at: usize) -> usize {
        match self.text(at + 1) {
            "<" if self.partner(at + 1).is_some() => self.after(at + 1),
            _ => at + 1,
        }
    }

    /// The name that ends here, with its template arguments or without.
    pub fn name_ending(&self, end: usize) -> Option<usize> {
        let at = match self.text(end) {
            ">" => self.partner(end)?.checked_sub(1)?,
            _ => end,
        };
        self.is_name(at).then_some(at)
    }

    /// The last name of a path such as `std::map<K, V>::iterator` that starts here.
    pub fn path_end(&self, start: usize) -> Option<usize> {
        let mut at = start + usize::from(self.text(start) == "::");
        while self.is_name(at) {
            let next = self.after_name(at);
            if self.text(next) != "::" || !self.is_name(next + 1) {
                return Some(at);
            }
            at = next + 1;
        }
        None
    }

    /// The name before `::` before this one.
    pub fn qualifier(&self, at: usize) -> Option<usize> {
        let end = at.checked_sub(2).filter(|_| self.before(at) == "::")?;
        self.name_ending(end)
    }

    /// The parts between the commas in the bracket that opens here.
    pub fn items(&self, open: usize) -> Vec<Range<usize>> {
        let Some(close) = self.partner(open).filter(|&close| close > open + 1) else {
            return Vec::new();
        };
        let (mut items, mut start, mut at) = (Vec::new(), open + 1, open + 1);
        while at < close {
            if self.text(at) == "," {
                items.push(start..at);
                start = at + 1;
            }
            at = self.after(at);
        }
        items.push(start..close);
        items
    }

    /// A closing brace closes all that is open within it, so that a half-typed line stays local.
    fn pair_brackets(&mut self) {
        let mut open = Vec::new();
        for at in 0..self.count() {
            let (wanted, given_up): (_, &[_]) = match self.text(at) {
                "<" if self.is_name(at.wrapping_sub(1)) || takes_arguments(self.before(at)) => {
                    open.push(at);
                    continue;
                }
                "(" | "[" | "{" => {
                    open.push(at);
                    continue;
                }
                ">" => ("<", &[]),
                ")" => ("(", &["<"]),
                "]" => ("[", &["<"]),
                "}" => ("{", &["<", "(", "["]),
                ";" | "||" | "<<" => ("", &["<"]),
                "&&" if self.is_name(at + 1) => ("", &["<"]),
                _ => continue,
            };
            let is_given_up = |last: &mut usize| given_up.contains(&self.text(*last));
            while open.pop_if(is_given_up).is_some() {}
            if let Some(start) = open.pop_if(|last| self.text(*last) == wanted) {
                for (one, other) in [(start, at), (at, start)] {
                    if let Some(token) = self.list.get_mut(one) {
                        token.partner = u32::try_from(other).ok();
                    }
                }
            }
        }
    }
}

fn takes_arguments(keyword: &str) -> bool {
    keyword == "template" || keyword.ends_with("_cast")
}

/// The length of what starts the text, and its class unless it is a space or a comment.
fn next(text: &str) -> (usize, Option<Class>) {
    let until = |end: &str, from: usize| {
        let found = text.get(from..).and_then(|rest| rest.find(end));
        found.map_or(text.len(), |at| from + at + end.len())
    };
    match text.as_bytes() {
        [b'\\', b'\r', b'\n', ..] => (3, None),
        [b'\\', b'\n' | b'\r', ..] => (2, None),
        [b' ' | b'\t' | b'\n' | b'\r' | b'\x0c', ..] => (1, None),
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [b'/', b'/', ..] => (until_unescaped(text, b'\n'), None),
        [b'/', b'*', ..] => (until("*/", 2), None),
        [quote @ (b'"' | b'\''), ..] => (until_unescaped(text, *quote), Some(Class::Other)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let is_part = |byte: &u8| is_word_byte(*byte) || b".'".contains(byte);
            (text.bytes().take_while(is_part).count(), Some(Class::Number))
        }
        [first, ..] if is_word_byte(*first) => {
            let length = text.bytes().take_while(|byte| is_word_byte(*byte)).count();
            let (word, rest) = text.split_at_checked(length).unwrap_or_default();
            let is_raw = matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") && rest.starts_with('"');
            let open = rest.bytes().take(18).position(|byte| byte == b'(');
            match open.filter(|_| is_raw).and_then(|open| rest.get(1..open)) {
                Some(tag) => (until(&format!("){tag}\""), length), Some(Class::Other)),
                None => (length, Some(Class::Name)),
            }
        }
        _ => {
            let mark = MARKS.iter().find(|mark| text.starts_with(**mark));
            (mark.map_or(1, |mark| mark.len()), Some(Class::Other))
        }
    }
}

/// Up to the end of the line, or up to and with a closing quote.
fn until_unescaped(text: &str, quote: u8) -> usize {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at..).unwrap_or_default() {
            [] => return text.len(),
            [b'\n' | b'\r', ..] => return at,
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', ..] => at += 2,
            [byte, ..] if *byte == quote => return at + 1,
            _ => at += 1,
        }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}
