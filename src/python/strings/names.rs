//! Strings that name something: a module, an attribute, a class.

use std::ops::Range;

use super::calls::Call;
use super::literal::Literal;
use super::surroundings::Surroundings;
use super::{Finding, Meaning, Question, models};
use crate::python::environment::Origin;
use crate::python::infer::{Definition, File, Inference, Member, Type};
use crate::python::semantics::Symbol;

/// What a name in a string is looked up in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A module, then attributes: `"billing.cards.charge"`, `"app.main:app"`.
    Dotted,
    /// A module, which may be relative to the `package` argument.
    Module,
    /// An attribute of the call's first argument.
    Attribute,
    /// A name of this module, as in `__all__`.
    Export,
    /// Django's `"app.Model"`.
    Model,
    /// A field of the Django model that the code around is about.
    Field,
    /// A class that SQLAlchemy maps.
    MappedClass,
    /// An attribute of the class at the other end of a relationship.
    RelatedAttribute,
}

impl NameKind {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "dotted-name" => Self::Dotted,
            "module" => Self::Module,
            "attribute" => Self::Attribute,
            "export" => Self::Export,
            "model" => Self::Model,
            "field" => Self::Field,
            "mapped-class" => Self::MappedClass,
            "related-attribute" => Self::RelatedAttribute,
            _ => return None,
        })
    }
}

/// What the part of a name that is under the cursor stands for.
pub fn target<'a>(
    question: Question<'_, 'a>,
    kind: NameKind,
    place: &Surroundings<'a>,
    call: Option<&Call<'_, 'a>>,
    literal: &Literal,
) -> Option<Finding<'a>> {
    let (file, resolver) = (question.file, question.describer.semantics.inference());
    let value = resolver.alloc_str(&literal.value);
    let offset = literal.offset_at(question.offset)?;
    let word = word_at(value, offset)?;
    let (path, name) = (&value[..word.end], &value[word.clone()]);
    let find = |resolver: &Inference<'a>| {
        let symbol = match kind {
            NameKind::Dotted => dotted(resolver, file, path, word.end == value.len())?,
            NameKind::Module => module(resolver, file, path, call)?,
            NameKind::Attribute => {
                let holder = resolver.infer(file, &call?.arguments.first()?.value);
                let member = *resolver.members(holder, value).first()?;
                member_symbol(resolver, resolver.best_documented(member, value), value)?
            }
            NameKind::Export => {
                let submodule = || resolver.imported_module(file, &format!(".{value}"));
                let own = resolver.best(resolver.top_level(file, value));
                Symbol::of(resolver, own.or_else(|| submodule().map(Definition::Module))?)
            }
            NameKind::Model => {
                return Some((0..value.len(), models::django_model(resolver, place, call, value)?));
            }
            NameKind::Field => {
                let (part, field) =
                    models::django_field(resolver, place, name, offset - word.start)?;
                return Some((word.start + part.start..word.start + part.end, field));
            }
            NameKind::MappedClass => {
                let class = models::mapped_class(resolver, place.site, name)?;
                Symbol::of(resolver, Definition::Class(class))
            }
            NameKind::RelatedAttribute => {
                models::related_attribute(resolver, place.site, call?, value)?
            }
        };
        Some((word.clone(), symbol))
    };
    let (range, symbol) = resolver.files_first(find)?;
    Some((literal.source_around(range, question.offset), Meaning::Symbol(Box::new(symbol))))
}

/// The identifier at an offset.
fn word_at(text: &str, offset: usize) -> Option<Range<usize>> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let start = text[..offset].trim_end_matches(is_word).len();
    let end = text.len() - text[offset..].trim_start_matches(is_word).len();
    (end > offset).then_some(start..end)
}

pub fn member_symbol<'a>(
    resolver: &Inference<'a>,
    member: Member<'a>,
    name: &str,
) -> Option<Symbol<'a>> {
    let imported_as = match member.receiver {
        Type::Module(module) if module.origin != Origin::Workspace && member.owner.is_none() => {
            Some(format!("{}.{name}", module.name))
        }
        _ => None,
    };
    let symbol = Symbol::of(resolver, resolver.best(member.definitions)?);
    Some(Symbol { member: Some(member), imported_as, ..symbol })
}

/// `is_whole` tells that nothing follows the path in its string.
fn dotted<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    path: &'a str,
    is_whole: bool,
) -> Option<Symbol<'a>> {
    let mut parts = path.split(['.', ':']).peekable();
    let top = resolver.imported_module(file, parts.next().filter(|top| !top.is_empty())?)?;
    let mut symbol = Symbol::of(resolver, Definition::Module(top));
    while let Some(part) = parts.next() {
        let submodule = || match symbol.definition {
            Definition::Module(package) => {
                Some(Symbol::of(resolver, Definition::Module(resolver.submodule(package, part)?)))
            }
            _ => None,
        };
        let attribute = || {
            let members = resolver.members(resolver.definition_type(symbol.definition), part);
            member_symbol(resolver, resolver.best_documented(*members.first()?, part), part)
        };
        // A package may export a function under the name of the module that defines it.
        symbol = match is_whole && parts.peek().is_none() {
            true => attribute().or_else(submodule)?,
            false => submodule().or_else(attribute)?,
        };
    }
    Some(symbol)
}

fn module<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    path: &str,
    call: Option<&Call<'_, 'a>>,
) -> Option<Symbol<'a>> {
    let package = path.starts_with('.').then(|| call?.argument("package"));
    let written = match package.map(|package| package.map(|own| (own, file.slice(own.span)))) {
        None | Some(Some((_, "__package__" | "__name__"))) => path.to_owned(),
        Some(Some((package, _))) if !path.starts_with("..") => {
            format!("{}{path}", resolver.constant_text(file, package)?)
        }
        Some(_) => return None,
    };
    Some(Symbol::of(resolver, Definition::Module(resolver.imported_module(file, &written)?)))
}
