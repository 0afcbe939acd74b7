//! Splits one statement into its parts, whose expressions stay unparsed.

use super::tokens::{bracketed, extent, find, split, split_once};
use super::{ClassHeader, Function, Part, Span, StatementKind, Token, TokenKind, TypeParameter};

#[derive(Debug)]
pub enum Parts {
    Function(Function),
    Class(ClassHeader),
    /// `module` is what follows `from`, leading dots included.
    Imports {
        module: Option<Span>,
        names: Vec<Import>,
    },
    Assignment {
        targets: Vec<Part>,
        annotation: Option<Part>,
        value: Option<Part>,
    },
    /// The value of `+=` and its kin, which leave their target's type alone.
    Augmented(Part),
    TypeAlias {
        name: Span,
        type_parameters: Vec<TypeParameter>,
        value: Part,
    },
    For {
        target: Part,
        iterable: Part,
        is_async: bool,
    },
    With {
        items: Vec<(Part, Option<Part>)>,
        is_async: bool,
    },
    Except {
        classes: Part,
        name: Option<Span>,
        is_group: bool,
    },
    Case {
        pattern: Part,
        guard: Option<Part>,
    },
    /// The one expression of any other statement: a test, a decorator, a returned value.
    Value(Part),
    Nothing,
}

#[derive(Debug)]
pub struct Import {
    /// A name, `*`, or after a plain `import` a dotted name.
    pub name: Span,
    pub alias: Option<Span>,
}

impl Import {
    /// The name that the import binds.
    pub fn bound<'a>(&self, text: &'a str) -> &'a str {
        let written = self.alias.unwrap_or(self.name).of(text);
        written.split_once('.').map_or(written, |(first, _)| first.trim_end())
    }
}

impl Parts {
    pub(super) fn read(kind: StatementKind, tokens: &[Token<'_>]) -> Option<Self> {
        let tokens = match tokens.split_last() {
            Some((colon, header)) if kind.opens_block() && colon.text == ":" => header,
            _ => tokens,
        };
        let is_async = tokens.first()?.text == "async";
        let keywords = if is_async || tokens.first()?.text == "lazy" { 2 } else { 1 };
        let rest = tokens.get(keywords..).unwrap_or_default();
        Some(match kind {
            StatementKind::Simple => simple(tokens)?,
            StatementKind::Def => Self::Function(Function::read(rest.get(1..)?, is_async)),
            StatementKind::Class => Self::Class(ClassHeader::read(rest.get(1..)?)),
            StatementKind::Import => Self::Imports { module: None, names: imports(rest) },
            StatementKind::From => {
                let (module, names) = split_once(rest, "import");
                Self::Imports {
                    module: Some(extent(module)?),
                    names: imports(names.unwrap_or_default()),
                }
            }
            StatementKind::TypeAlias => {
                let (type_parameters, after) = TypeParameter::read_list(rest.get(1..)?);
                Self::TypeAlias {
                    name: rest.first()?.span,
                    type_parameters,
                    value: Part::of(after.get(1..)?)?,
                }
            }
            StatementKind::For => {
                let (target, iterable) = split_once(rest, "in");
                Self::For { target: Part::of(target)?, iterable: Part::of(iterable?)?, is_async }
            }
            StatementKind::With => {
                let items = split(unwrapped(rest), ",").filter_map(|item| {
                    let (manager, target) = split_once(item, "as");
                    Some((Part::of(manager)?, target.and_then(Part::of)))
                });
                Self::With { items: items.collect(), is_async }
            }
            StatementKind::Except => {
                let is_group = rest.first()?.text == "*";
                let (classes, name) = split_once(&rest[usize::from(is_group)..], "as");
                Self::Except { classes: Part::of(classes)?, name: name.and_then(extent), is_group }
            }
            StatementKind::Case => {
                let (pattern, guard) = split_once(rest, "if");
                Self::Case { pattern: Part::of(pattern)?, guard: guard.and_then(Part::of) }
            }
            StatementKind::Assert => Self::Value(Part::of(split_once(rest, ",").0)?),
            StatementKind::Raise => Self::Value(Part::of(split_once(rest, "from").0)?),
            StatementKind::Magic => Self::Nothing,
            _ => Self::Value(Part::of(rest)?),
        })
    }

    /// The parts that hold values, as opposed to annotations and targets.
    pub fn values(&self) -> Vec<&Part> {
        match self {
            Self::Assignment { value, .. } => value.iter().collect(),
            Self::Augmented(value) | Self::For { iterable: value, .. } | Self::Value(value) => {
                vec![value]
            }
            Self::With { items, .. } => items.iter().map(|(manager, _)| manager).collect(),
            Self::Case { guard, .. } => guard.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn type_parameters(&self) -> &[TypeParameter] {
        match self {
            Self::Function(Function { type_parameters, .. })
            | Self::Class(ClassHeader { type_parameters, .. })
            | Self::TypeAlias { type_parameters, .. } => type_parameters,
            _ => &[],
        }
    }
}

fn simple(tokens: &[Token<'_>]) -> Option<Parts> {
    let is_augmenting = |token: &Token<'_>| {
        let is_assigning = token.kind == TokenKind::Operator && token.text.ends_with('=');
        token.depth == 0
            && is_assigning
            && !matches!(token.text, "=" | "==" | "!=" | "<=" | ">=" | ":=")
    };
    if let Some(at) = tokens.iter().position(is_augmenting) {
        return Some(Parts::Augmented(Part::of(&tokens[at + 1..])?));
    }
    if find(tokens, "=").is_none() && find(tokens, ":").is_none() {
        return Some(Parts::Value(Part::of(tokens)?));
    }
    let mut sides: Vec<_> = split(tokens, "=").collect();
    let has_value = sides.len() > 1;
    let value = sides.pop_if(|_| has_value).and_then(Part::of);
    let (first, annotation) = split_once(sides.first()?, ":");
    sides[0] = first;
    let targets = sides.into_iter().filter_map(Part::of).collect();
    Some(Parts::Assignment { targets, annotation: annotation.and_then(Part::of), value })
}

fn imports(tokens: &[Token<'_>]) -> Vec<Import> {
    let items = split(unwrapped(tokens), ",").filter_map(|item| {
        let (name, alias) = split_once(item, "as");
        Some(Import { name: extent(name)?, alias: alias.and_then(extent) })
    });
    items.collect()
}

/// The tokens without parentheses around all of them.
fn unwrapped<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match bracketed(tokens, "(") {
        Some((inside, [])) => inside,
        _ => tokens,
    }
}
