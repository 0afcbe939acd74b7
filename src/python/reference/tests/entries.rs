//! The entries' form and completeness.

use std::collections::HashSet;

use expect_test::expect;

use crate::card::render::{Format, render};
use crate::card::{Card, Kind, NoLinks};
use crate::engine::display;
use crate::python::environment::stubs;
use crate::python::reference::tables::{BUILTINS, SYNTAX};
use crate::python::reference::{
    builtin_notes, constant, entries, names, special_member, topic_named,
};
use crate::python::syntax::{Parts, StatementId, StatementKind, Tree};
use crate::settings::Settings;

#[test]
fn an_entry_becomes_a_card() {
    let topic = topic_named("except*").unwrap();
    assert_eq!(topic.oldest_docs, (3, 11));
    assert_eq!(topic.card.kind, Kind::Keyword);
    expect![[r#"
        ```python
        except* ExceptionType: …
        ```
        Handles the part of an exception group that has this type. Several `except*` clauses may run for one group, and whatever none of them takes is raised again.

        **Added in 3.11.**
        ```python
        >>> try: raise ExceptionGroup("jobs", [KeyError(), OSError()])
        ... except* KeyError: print("a key")
        ... except* OSError: print("a file")
        a key
        a file
        ```
        **Grammar** `except_star_clause ::= "except" "*" expression ["as" identifier] ":" suite`

        ---
        https://docs.python.org/3/reference/compound_stmts.html#except-star · [PEP 654](https://peps.python.org/pep-0654/)"#]].assert_eq(&hover(topic.card, &topic.page));
}

#[test]
fn every_hover_is_short_and_shows_its_whole_example() {
    let mut faulty = Vec::new();
    for entry in entries() {
        let card = entry.topic().map_or_else(
            || Card { name: entry.key.to_owned(), docs: entry.docs(), ..Card::default() },
            |topic| topic.card,
        );
        let hover = hover(card, entry.page().unwrap_or_default());
        if hover.lines().count() >= 25 || !hover.contains(entry.example().unwrap()) {
            faulty.push(hover);
        }
    }
    assert!(faulty.is_empty(), "{}", faulty.join("\n\n"));
}

#[test]
fn a_name_has_the_meaning_of_its_table() {
    assert!(constant("__name__").unwrap().page.ends_with("#module.__name__"));
    assert!(special_member("__name__").unwrap().page.ends_with("#definition.__name__"));
    assert!(constant("__enter__").is_none());
    assert!(special_member("None").is_none());
    for unknown in ["", "type", "len", "float", "string", "if\ntitle: if condition: …"] {
        assert!(topic_named(unknown).is_none(), "{unknown}");
    }
}

#[test]
fn every_name_is_listed_once_and_found() {
    let mut seen = HashSet::new();
    for name in names() {
        assert!(seen.insert(name), "{name} is there twice");
        assert!(topic_named(name).or_else(|| special_member(name)).is_some(), "{name}");
    }
}

#[test]
fn every_entry_is_whole() {
    for entry in entries() {
        let docs = entry.docs();
        assert_eq!(docs.examples.len(), 1, "{}", entry.key);
        assert_eq!(docs.body.is_empty(), entry.page().is_none(), "{}", entry.key);
    }
    for entry in SYNTAX.iter().flat_map(|table| table.entries()) {
        let card = entry.topic().unwrap().card;
        assert_eq!(card.docs.grammar.is_none(), card.kind == Kind::Constant, "{}", entry.key);
    }
}

#[test]
fn builtins_describe_exactly_the_parameters_of_their_stubs() {
    let tree = Tree::new(stubs::find("builtins", (3, 15)).unwrap().text.to_owned());
    let mut differences = String::new();
    for entry in BUILTINS.entries() {
        let described = builtin_notes(entry.key).unwrap().parameters;
        let declared = parameters(&tree, None, entry.key);
        for name in declared.iter().filter(|name| !described.iter().any(|own| own.describes(name)))
        {
            differences += &format!("{} lacks {name}\n", entry.key);
        }
        for own in described.iter().filter(|own| !declared.iter().any(|name| own.describes(name))) {
            differences += &format!("{} adds {}\n", entry.key, own.name);
        }
    }
    // These are instances of classes that another stub defines.
    expect![[r#"
        exit adds code
        help adds request
        quit adds code
    "#]]
    .assert_eq(&differences);
}

/// The parameter names in all overloads of a function, or of a class's constructor.
fn parameters<'a>(tree: &'a Tree, scope: Option<StatementId>, name: &str) -> Vec<&'a str> {
    let definitions = tree.in_scope(scope).filter(|&id| tree.kind(id).opens_scope());
    let mut names = Vec::new();
    for id in definitions.filter(|&id| tree.defined_name(id) == name) {
        if tree.kind(id) == StatementKind::Class {
            names.extend(parameters(tree, Some(id), "__new__"));
            names.extend(parameters(tree, Some(id), "__init__"));
        } else if let Parts::Function(function) = tree.parts(id) {
            let own = function.parameters.iter().skip(usize::from(scope.is_some()));
            names.extend(own.map(|parameter| tree.slice(parameter.name)));
        }
    }
    names
}

fn hover(mut card: Card, page: &str) -> String {
    card.url = Some(format!("https://docs.python.org/3/{page}"));
    render(&card, Format::Markdown, &display(&Settings::default()), &NoLinks)
}
