//! Annotations as a user would write them: type variables filled in, and no names that only a
//! library's authors know.

use super::Describer;
use super::signatures::{keyword, one_line};
use crate::python::environment::Origin;
use crate::python::semantics::{Bound, File, Site, Type, last_name};
use crate::python::syntax::{Expr, Node, Parts, Span};

/// A longer meaning reads worse than the name that it would replace.
const MAX_MEANING: usize = 40;
/// A type variable's name up to this length, such as `ScalarT`, tells more than `T` does.
const MAX_VARIABLE: usize = 10;
/// How many private aliases may stand for one another.
const MAX_DEPTH: usize = 3;

/// Type variables, and `Self`, with the types that a receiver gives them.
pub(super) type TypeArguments<'a> = Vec<(&'a str, String)>;

impl<'a> Describer<'_, 'a> {
    pub(super) fn type_arguments(&self, bound: &Bound<'a>) -> TypeArguments<'a> {
        let solution = self.semantics.member_solution(bound.owner, bound.receiver).into_iter();
        let known = solution.filter_map(|(variable, value)| match (variable, value) {
            (Type::This(_), Type::Instance(own)) => {
                Some(("Self", self.semantics.real_class(own.class).name().to_owned()))
            }
            (Type::Variable(own), _)
                if value.is_known() && value != variable && !own.is_variadic =>
            {
                Some((own.name, value.to_string())).filter(|(_, text)| text.len() <= MAX_MEANING)
            }
            _ => None,
        });
        known.collect()
    }
}

/// What a library's `def f[ArrayT: ndarray]` asks of its type parameters. A heading has no room
/// for the brackets, and without them the name tells nothing.
pub(super) fn upper_bounds(function: Site<'_>) -> TypeArguments<'_> {
    let file = function.file;
    let declared = function.parts().type_parameters().iter();
    declared
        .filter(|_| file.module.origin != Origin::Workspace)
        .filter_map(|own| {
            Some((file.slice(own.name), short_bound(file, file.expression(own.bound.as_ref()?))?))
        })
        .collect()
}

/// `T` for a library function's only type variable, if that has a name such as
/// `SupportsRichComparisonT` or `T_route`.
pub(super) fn shortened_variable(function: Site<'_>) -> Option<(&str, String)> {
    (function.file.module.origin != Origin::Workspace).then_some(())?;
    let annotations = function.parameters().iter().filter_map(|own| own.annotation.as_ref());
    let annotations = annotations.chain(&function.function()?.returns);
    let words = annotations.flat_map(|annotation| {
        function.file.slice(annotation.span).split(|c: char| !c.is_alphanumeric() && c != '_')
    });
    let mut variables = words.filter(|word| is_named_like_a_variable(word));
    let only = variables.next()?;
    let is_clumsy = only.starts_with("T_") || only.len() > MAX_VARIABLE && !is_internal(only);
    (is_clumsy && variables.all(|other| other == only)).then(|| (only, "T".to_owned()))
}

/// By the customs of PEP 484 and typeshed: `T`, `_T`, `T_co`, `KeyT`.
fn is_named_like_a_variable(word: &str) -> bool {
    let name = word.trim_start_matches('_');
    name == "T"
        || name.strip_prefix("T_").is_some_and(|rest| rest.starts_with(char::is_lowercase))
        || name.strip_suffix('T').is_some_and(|rest| rest.ends_with(char::is_lowercase))
}

/// A bound, or the union of some constraints. Where that is too long, without type arguments.
fn short_bound(file: File<'_>, bound: &Expr) -> Option<String> {
    let union = |spell: &dyn Fn(&Expr) -> Span| {
        let mut names: Vec<_> =
            bound.as_items().iter().map(|option| one_line(file, spell(option))).collect();
        names.dedup();
        Some(names.join(" | ")).filter(|text| !text.is_empty() && text.len() <= MAX_MEANING)
    };
    union(&|option| option.span).or_else(|| {
        union(&|option| match &option.node {
            Node::Subscript { value, .. } => value.span,
            _ => option.span,
        })
    })
}

/// An annotation of `file`. The user's own names stay as they are written.
pub(super) fn readable(file: File<'_>, annotation: &str, arguments: &[(&str, String)]) -> String {
    rewritten(file, annotation, arguments, MAX_DEPTH)
}

fn rewritten(file: File<'_>, text: &str, arguments: &[(&str, String)], depth: usize) -> String {
    let is_library = file.module.origin != Origin::Workspace;
    let has_values = text.contains("Literal[") || text.contains("L[");
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let (mut out, mut rest, mut is_quoted) = (String::new(), text, false);
    while let Some(start) = rest.find(is_letter) {
        let (mut before, from_word) = rest.split_at(start);
        let (word, after) =
            from_word.split_at(from_word.find(|c| !is_letter(c)).unwrap_or(from_word.len()));
        is_quoted ^= has_values && before.matches(['"', '\'']).count() % 2 == 1;
        let stands_alone = !before.ends_with('.') && !after.starts_with(['.', '[']);
        let deeper = |meaning: &str, arguments| {
            Some(rewritten(file, meaning, arguments, depth.checked_sub(1)?))
        };
        let given = arguments.iter().find(|(name, _)| *name == word && stands_alone);
        let replacement = match (given, word) {
            _ if is_quoted => None,
            (Some((_, value)), _) => deeper(value, &[]),
            _ if !is_library => None,
            (_, "L") if after.starts_with('[') => Some("Literal".to_owned()),
            (_, "AnyStr" | "AnyStr_co") => {
                // The module in `t.AnyStr` goes with the name.
                if before == "." {
                    out.truncate(out.trim_end_matches(is_letter).len());
                    before = "";
                }
                Some("str | bytes".to_owned())
            }
            _ if is_internal(word) => {
                let meaning =
                    stands_alone.then(|| deeper(&meaning(file, word)?, arguments)).flatten();
                Some(meaning.filter(|text| text.len() <= MAX_MEANING).unwrap_or_else(|| bare(word)))
            }
            // A private name in lower case may be a class's own, so only an alias is replaced.
            _ if word.starts_with('_') && !before.ends_with('.') => meaning(file, word)
                .filter(|meaning| stands_alone || meaning.chars().all(is_letter))
                .and_then(|meaning| deeper(&meaning, arguments))
                .filter(|text| text.len() <= MAX_MEANING),
            _ if word.contains('_') && !before.ends_with('.') => renamed_builtin(file, word),
            _ => None,
        };
        out.extend([before, replacement.as_deref().unwrap_or(word)]);
        rest = after;
    }
    out + rest
}

fn is_internal(name: &str) -> bool {
    name.strip_prefix('_')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit()))
        || name.starts_with(char::is_uppercase)
            && (name.ends_with("_co") || name.ends_with("_contra"))
}

/// `ArrayLikeInt` for `_ArrayLikeInt_co`.
fn bare(name: &str) -> String {
    match name.trim_start_matches('_').trim_end_matches("_co").trim_end_matches("_contra") {
        "KT" => "K",
        "VT" => "V",
        other => other,
    }
    .to_owned()
}

/// What an alias stands for, or a type variable is bound to. Other files are not opened for this.
fn meaning(file: File<'_>, name: &str) -> Option<String> {
    let site = file.site(file.tree.mentions(None, name).next()?);
    let value = match site.parts() {
        Parts::TypeAlias { value, .. } => file.expression(value),
        _ => site.assigned_value()?,
    };
    let text = |value: &Expr| match value.node {
        Node::Literal(_) => one_line(file, value.span).trim_matches(['"', '\'']).to_owned(),
        _ => one_line(file, value.span),
    };
    match &value.node {
        Node::Call { arguments, .. } if last_name(file, value) == "TypeVar" => {
            let constraints = arguments.iter().skip(1).filter(|own| own.name.is_none());
            let limits = constraints.map(|own| &own.value).chain(keyword(file, value, "bound"));
            Some(limits.map(text).collect::<Vec<_>>().join(" | ")).filter(|all| !all.is_empty())
        }
        Node::Call { .. } => None,
        _ => Some(text(value)),
    }
}

/// `bool` for a library's `from builtins import bool as py_bool`.
fn renamed_builtin(file: File<'_>, alias: &str) -> Option<String> {
    let site = file.site(file.tree.mentions(None, alias).next()?);
    let Parts::Imports { module: Some(module), names } = site.parts() else { return None };
    let import = names.iter().find(|import| import.bound(file.tree.text()) == alias)?;
    (file.slice(*module) == "builtins").then(|| file.slice(import.name).to_owned())
}
