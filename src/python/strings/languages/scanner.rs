//! A position in a string's value.

use std::ops::Range;

use crate::python::strings::literal::HOLE;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn take(&mut self) -> Option<char> {
        self.take_if(|_| true)
    }

    pub fn take_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        self.peek().filter(|&next| is_wanted(next)).inspect(|next| self.at += next.len_utf8())
    }

    pub fn take_one_of(&mut self, wanted: &str) -> Option<char> {
        self.take_if(|next| wanted.contains(next))
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        self.take_up_to(usize::MAX, is_wanted)
    }

    pub fn take_up_to(&mut self, count: usize, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        for _ in 0..count {
            if self.take_if(&is_wanted).is_none() {
                break;
            }
        }
        self.text_from(start)
    }

    /// Steps over `prefix` if it comes next.
    pub fn skip(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// The digits that come next, or a hole where a number would stand.
    pub fn number(&mut self) -> Option<&'a str> {
        let digits = match self.peek() {
            Some(HOLE) => self.take_up_to(1, |_| true),
            _ => self.take_while(|next| next.is_ascii_digit()),
        };
        Some(digits).filter(|digits| !digits.is_empty())
    }

    pub fn range_from(&self, start: usize) -> Range<usize> {
        start..self.at
    }

    pub fn text_from(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }
}
