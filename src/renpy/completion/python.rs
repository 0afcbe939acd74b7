//! The words of Python itself, and those of the block that is being written.

use std::sync::LazyLock;

use crate::card::Kind;
use crate::python::environment::stubs;
use crate::python::reference;
use crate::python::syntax::TokenKind;
use crate::renpy::script::Script;

/// The Python that Ren'Py 8 comes with, at the least.
const VERSION: (u8, u8) = (3, 9);

/// Keywords, constants and builtins, each with its kind and what users call that.
pub static WORDS: LazyLock<Vec<(&str, Kind, &str)>> = LazyLock::new(|| {
    let keywords = reference::names().filter(|name| name.chars().all(char::is_alphabetic));
    let keywords = keywords.filter_map(|name| match reference::topic_named(name)?.card.kind {
        _ if name.starts_with(char::is_uppercase) => Some((name, Kind::Constant, "constant")),
        Kind::Keyword | Kind::Operator => Some((name, Kind::Keyword, "keyword")),
        _ => None,
    });
    let stub = stubs::find("builtins", VERSION).map_or("", |stub| stub.text);
    keywords.chain(stub.lines().filter_map(builtin)).collect()
});

/// The stub also declares classes that are not there at run time, such as `function`.
fn builtin(line: &str) -> Option<(&str, Kind, &'static str)> {
    let (word, rest) = line.split_once(' ')?;
    let name = rest.split(['(', ':']).next()?;
    let kind = match word {
        "class" => Kind::Class,
        "def" => Kind::Function,
        _ => return None,
    };
    let exists = name.starts_with(char::is_uppercase) || reference::builtin_notes(name).is_some();
    exists.then_some((name, kind, "builtin"))
}

/// The plain names in the Python of the function, screen or label around an offset, but for the
/// one at the offset. Parameters and local variables are among them.
pub fn names_around(script: &Script, offset: usize) -> Vec<&str> {
    let tree = &script.tree;
    let Some(own) = tree.statement_at(offset) else {
        return Vec::new();
    };
    let block = tree.scope_of(own).or_else(|| tree.ancestors(own).last()).unwrap_or(own);
    let tokens = script.python.tokens(tree.extent(block));
    let pairs = tokens.iter().zip(tokens.iter().skip(1));
    let names = pairs.filter(|(before, token)| {
        let is_variable = !matches!(before.text, "." | "def");
        token.kind == TokenKind::Name && is_variable && !token.span.contains(offset)
    });
    names.map(|(_, token)| token.text).collect()
}
