//! What a file declares, found in one pass with no preprocessor.
//!
//! In doubt a name counts as declared: that costs a hover, but never shows a wrong one.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tokens::{Class, Tokens};
use crate::limits::Limit;

const MAX_LOOK_AHEAD: Limit = Limit::new(200, "tokens in the head of a C or C++ declaration");

/// Places are the numbers of tokens.
#[derive(Default)]
pub struct Outline {
    pub declarations: FxHashMap<String, Vec<Declaration>>,
    /// Each `using namespace`: where it holds, and the namespace's last name.
    pub used_namespaces: Vec<(Range<usize>, usize)>,
    /// The bodies of classes and of their member functions, each with its class's name.
    pub class_bodies: Vec<(Range<usize>, usize)>,
}

#[derive(Clone)]
pub struct Declaration {
    pub at: usize,
    pub meaning: Meaning,
    pub owner: Owner,
    pub visible: Range<usize>,
}

#[derive(Clone)]
pub enum Meaning {
    /// A variable or a function. The type is its last name or keyword.
    Value {
        of: usize,
        pointers: usize,
    },
    /// Another name for a type, a namespace, or what a `using` brings in.
    Alias {
        of: usize,
        pointers: usize,
    },
    Class {
        bases: Vec<usize>,
    },
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Namespace,
    Class(usize),
    Block,
}

struct Frame {
    open: usize,
    close: usize,
    /// Parameters are visible past their parentheses.
    visible_until: usize,
    owner: Owner,
}

struct Pass<'a> {
    tokens: &'a Tokens,
    outline: Outline,
    frames: Vec<Frame>,
    /// The owners of the braces ahead that open no block.
    bodies: FxHashMap<usize, Owner>,
}

impl Outline {
    pub fn new(tokens: &Tokens) -> Self {
        let mut pass = Pass {
            tokens,
            outline: Self::default(),
            frames: Vec::new(),
            bodies: FxHashMap::default(),
        };
        (0..tokens.count()).for_each(|at| pass.step(at));
        pass.outline
    }

    pub fn named(&self, name: &str) -> &[Declaration] {
        self.declarations.get(name).map_or(&[], Vec::as_slice)
    }
}

impl Pass<'_> {
    fn step(&mut self, at: usize) {
        let tokens = self.tokens;
        while self.frames.pop_if(|frame| frame.close <= at).is_some() {}
        match tokens.text(at) {
            "{" => self.open_brace(at),
            "(" => self.open_parenthesis(at),
            "[" => self.captures_or_bindings(at),
            "namespace" => self.namespace(at),
            "using" => self.using(at),
            "class" | "struct" | "union" | "enum" | "typename" | "concept" => self.class(at),
            "decltype" => self.declarators(at, at, tokens.after(at + 1)),
            _ if tokens.class(at) == Class::TypeKeyword => self.declarators(at, at, at + 1),
            _ if !tokens.is_name(at) || matches!(tokens.before(at), "." | "->") => {}
            _ if tokens.qualifier(at).is_some() => {}
            _ => {
                if let Some(last) = tokens.path_end(at) {
                    self.declarators(at, last, tokens.after_name(last));
                }
            }
        }
    }

    fn open_brace(&mut self, open: usize) {
        let is_linkage = self.tokens.before(open).starts_with('"');
        let usual = if is_linkage { Owner::Namespace } else { Owner::Block };
        let close = self.tokens.partner(open).unwrap_or(usize::MAX);
        let owner = self.bodies.remove(&open).unwrap_or(usual);
        self.frames.push(Frame { open, close, visible_until: close, owner });
    }

    fn open_parenthesis(&mut self, open: usize) {
        let tokens = self.tokens;
        let Some(close) = tokens.partner(open) else {
            return;
        };
        let end = self.statement_end(close + 1);
        let is_function_pointer = tokens.text(open + 1) == "*" && tokens.text(close + 1) == "(";
        if is_function_pointer && close == open + 3 {
            self.declare(open + 2, Meaning::Other);
        }
        if self.owner() == Owner::Namespace {
            let back = (1..=3).filter_map(|back| open.checked_sub(back));
            let is_name =
                |&at: &usize| at + 1 == open || matches!(tokens.text(at), "~" | "operator");
            let class = back.filter(is_name).find_map(|at| tokens.qualifier(at));
            let class = class.filter(|&class| tokens.text(class) != "std");
            (self.outline.class_bodies).extend(class.map(|class| (open..end, class)));
        }
        self.frames.push(Frame { open, close, visible_until: end, owner: Owner::Block });
    }

    /// The end of the body or statement that follows a parenthesis.
    fn statement_end(&self, start: usize) -> usize {
        let tokens = self.tokens;
        let is_end = |&at: &usize| match tokens.text(at) {
            "{" | ";" if tokens.text(tokens.after(at)) == "else" => false,
            // In a constructor's initializers, more follows a brace.
            "{" => !matches!(tokens.text(tokens.after(at)), "," | "{" | "catch"),
            text => matches!(text, ";" | ")" | "}" | ""),
        };
        let end = self.ahead(start).find(is_end);
        end.map_or(usize::MAX, |end| tokens.after(end))
    }

    /// `[count = 0]` and `auto& [key, value]`.
    fn captures_or_bindings(&mut self, open: usize) {
        let tokens = self.tokens;
        let is_binding = matches!(tokens.before(open), "auto" | "&" | "&&");
        for item in tokens.items(open) {
            let at = item.start + usize::from(tokens.text(item.start) == "&");
            if is_binding || tokens.text(at + 1) == "=" {
                self.declare(at, Meaning::Other);
            }
        }
    }

    fn namespace(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let last = tokens.path_end(keyword + 1).unwrap_or(keyword);
        if tokens.before(keyword) == "using" {
            let visible = keyword..self.visible_until();
            self.outline.used_namespaces.push((visible, last));
        } else if tokens.text(last + 1) == "=" {
            self.alias(last, last + 2);
        } else {
            self.bodies.insert(last + 1, Owner::Namespace);
            for at in (keyword + 1..=last).filter(|&at| tokens.text(at) != "std") {
                self.declare(at, Meaning::Other);
            }
        }
    }

    fn using(&mut self, keyword: usize) {
        let tokens = self.tokens;
        if tokens.text(keyword + 2) == "=" {
            return self.alias(keyword + 1, keyword + 3);
        }
        let mut start = keyword + 1;
        while let Some(last) = tokens.path_end(start) {
            self.alias(last, start);
            if tokens.text(last + 1) != "," {
                break;
            }
            start = last + 2;
        }
    }

    fn alias(&mut self, name: usize, start: usize) {
        let meaning = type_at(self.tokens, start)
            .map_or(Meaning::Other, |(of, pointers)| Meaning::Alias { of, pointers });
        self.declare(name, meaning);
    }

    /// Also an enumeration, a concept, or a template's parameter.
    fn class(&mut self, keyword: usize) {
        let tokens = self.tokens;
        let is_end = |&at: &usize| {
            let is_attribute =
                tokens.before(at).starts_with("__") || tokens.before(at) == "alignas";
            match tokens.text(at) {
                "(" => !is_attribute,
                text => matches!(text, "{" | ":" | ";" | "," | ">" | "=" | ")" | "*" | "&" | ""),
            }
        };
        let Some(end) = self.ahead(keyword + 1).find(is_end) else {
            return;
        };
        let last = end - 1 - usize::from(tokens.before(end) == "final");
        let name = tokens.name_ending(last);
        let is_brace = |&at: &usize| matches!(tokens.text(at), "{" | ";" | ")" | "");
        let body = (self.ahead(end).find(is_brace))
            .filter(|&open| matches!(tokens.text(end), "{" | ":") && tokens.text(open) == "{");
        let Some(open) = body else {
            // `struct tm *now` only mentions a class.
            let is_alone = name == Some(keyword + 1) || tokens.text(keyword + 1) == "...";
            if is_alone && matches!(tokens.text(end), ";" | "," | ">" | "=") {
                self.declare(last, Meaning::Other);
            }
            return;
        };
        if tokens.before(keyword) == "enum" {
            return;
        }
        let after = tokens.after(open);
        let declarator = after + usize::from(tokens.text(after) == "*");
        if tokens.text(keyword) == "enum" {
            for enumerator in tokens.items(open) {
                self.declare(enumerator.start, Meaning::Other);
            }
            return [last, declarator].into_iter().for_each(|at| self.declare(at, Meaning::Other));
        }
        let name = name.unwrap_or(declarator);
        let starts = self.ahead(end).take_while(|&at| at < open);
        let starts = starts.filter(|&at| matches!(tokens.text(at), ":" | ","));
        let bases = starts.filter_map(|at| Some(type_at(tokens, at + 1)?.0));
        let bases = bases.collect();
        self.declare(name, Meaning::Class { bases });
        if declarator != name {
            self.declare(declarator, Meaning::Other);
        }
        self.bodies.insert(open, Owner::Class(name));
        self.outline.class_bodies.push((open..after, name));
    }

    /// The names that follow what may be a type, from `start` to before `next`.
    fn declarators(&mut self, start: usize, of: usize, next: usize) {
        let tokens = self.tokens;
        let (mut at, mut pointers) = after_pointers(tokens, next);
        if !tokens.is_name(at) || !ends_declarator(tokens, at) {
            return;
        }
        if tokens.is_name(of) && at > next && self.is_product(start, at) {
            return;
        }
        let keywords = (0..start).rev().take(6);
        let mut keywords = keywords.take_while(|&at| tokens.class(at) != Class::Other);
        let is_alias = keywords.any(|at| tokens.text(at) == "typedef");
        let frame = self.frames.last().map(|frame| frame.open);
        let is_parameter =
            frame.is_some_and(|open| tokens.text(open) == "(" && tokens.before(open) != "for");
        loop {
            pointers += usize::from(tokens.text(at + 1) == "[");
            let meaning = match is_alias {
                true => Meaning::Alias { of, pointers },
                false => Meaning::Value { of, pointers },
            };
            self.declare(at, meaning);
            let is_stop =
                |&at: &usize| matches!(tokens.text(at), "," | ";" | ")" | "}" | ">" | ":");
            let stop = self.ahead(at + 1).find(is_stop);
            let Some(comma) = stop.filter(|&stop| tokens.text(stop) == "," && !is_parameter) else {
                return;
            };
            (at, pointers) = after_pointers(tokens, comma + 1);
            if !tokens.is_name(at) || !ends_declarator(tokens, at) {
                return;
            }
        }
    }

    /// Whether `a * b` or `a & b` is an expression.
    fn is_product(&self, start: usize, name: usize) -> bool {
        let tokens = self.tokens;
        let start = start - usize::from(tokens.before(start) == "::");
        let follows_operator = match tokens.before(start) {
            "" | ";" | "{" | "}" | "(" | "," | ":" | ">" | "]" | ")" => false,
            "return" | "case" | "throw" => true,
            text => tokens.class(start - 1) == Class::Other && !text.starts_with('"'),
        };
        let is_call = tokens.text(name + 1) == "(" && matches!(tokens.before(start), "(" | ",");
        let known = self.outline.named(tokens.text(start)).last();
        let is_variable = known.is_some_and(|known| {
            matches!(known.meaning, Meaning::Value { .. }) && known.visible.contains(&start)
        });
        follows_operator || is_call || is_variable
    }

    fn declare(&mut self, at: usize, meaning: Meaning) {
        if !self.tokens.is_name(at) {
            return;
        }
        let owner = self.owner();
        let start = match (owner, self.frames.last()) {
            (Owner::Class(_), Some(class)) => class.open,
            _ => at,
        };
        let declaration = Declaration { at, meaning, owner, visible: start..self.visible_until() };
        let name = self.tokens.text(at).to_owned();
        let known = self.outline.declarations.entry(name).or_default();
        known.push(declaration);
    }

    fn owner(&self) -> Owner {
        (self.frames.last()).map_or(Owner::Namespace, |frame| frame.owner)
    }

    fn visible_until(&self) -> usize {
        (self.frames.last()).map_or(usize::MAX, |frame| frame.visible_until)
    }

    /// The tokens from `start` on that are in no further bracket.
    fn ahead(&self, start: usize) -> impl Iterator<Item = usize> {
        MAX_LOOK_AHEAD.take(std::iter::successors(Some(start), |&at| Some(self.tokens.after(at))))
    }
}

/// The last name or the keyword of the type that starts here, and how many stars follow it.
pub fn type_at(tokens: &Tokens, start: usize) -> Option<(usize, usize)> {
    let is_prefix = |at| tokens.class(at) == Class::Keyword && tokens.text(at) != "decltype";
    let start = (start..).find(|&at| !is_prefix(at))?;
    let last = match tokens.class(start) {
        Class::TypeKeyword => start,
        _ => tokens.path_end(start)?,
    };
    Some((last, after_pointers(tokens, tokens.after_name(last)).1))
}

fn after_pointers(tokens: &Tokens, start: usize) -> (usize, usize) {
    let is_part = |&at: &usize| {
        matches!(
            tokens.text(at),
            "*" | "&" | "&&" | "..." | "const" | "volatile" | "restrict" | "__restrict"
        )
    };
    let parts = (start..).take_while(is_part);
    let pointers = parts.clone().filter(|&at| tokens.text(at) == "*").count();
    (start + parts.count(), pointers)
}

fn ends_declarator(tokens: &Tokens, name: usize) -> bool {
    let next = tokens.text(name + 1);
    let is_macro = tokens.is_name(name + 1)
        && (next.starts_with("__") || !next.contains(char::is_lowercase) && next.len() > 3);
    is_macro || matches!(next, "=" | ";" | "," | "(" | ")" | "{" | "[" | ":" | ">" | "")
}
