use expect_test::{Expect, expect};

use super::{Node, Slot, Span, Tree};

fn check_outline(text: &str, expected: Expect) {
    let tree = Tree::new(text.to_owned());
    let lines = tree.descendants(None).map(|id| {
        let code = tree.slice(tree.statement(id).span).replace('\n', "⏎");
        format!("{}{:?} {code}\n", "  ".repeat(tree.ancestors(id).count()), tree.kind(id))
    });
    expected.assert_eq(&lines.collect::<String>());
}

fn with_cursor(fixture: &str) -> (Tree, usize) {
    (Tree::new(fixture.replace("$0", "")), fixture.find("$0").unwrap())
}

fn parses(code: &str) -> bool {
    Tree::new(code.to_owned()).parse(Span::new(0, code.len())).node != Node::Invalid
}

#[test]
fn blocks_on_one_line_and_soft_keywords() {
    check_outline(
        "if a: b; c  # note\nfor f in lambda: 1, 2: pass\nmatch = 1\nmatch x:\n\tcase [1]: y\ntype A[T] = int\ntype(x)\nlazy import json\n",
        expect![[r#"
            If if a:
              Simple b
              Simple c
            For for f in lambda: 1, 2:
              Simple pass
            Simple match = 1
            Match match x:
              Case case [1]:
                Simple y
            TypeAlias type A[T] = int
            Simple type(x)
            Import lazy import json
        "#]],
    );
}

#[test]
fn strings_hide_brackets_comments_and_line_ends() {
    check_outline(
        "a = f\"{b[\"(\"]!r:>{w}} # {{\"\r\nb = '''(\n''' \\\n  + r'\\''\rc = t'{x}'\n",
        expect![[r#"
            Simple a = f"{b["("]!r:>{w}} # {{"
            Simple b = '''(⏎''' \⏎  + r'\''
            Simple c = t'{x}'
        "#]],
    );
}

#[test]
fn an_unclosed_bracket_costs_only_its_statement() {
    check_outline(
        "def broken(:\n    total = (1 +\n    kept = 1\nx = f(a,\n      b,\ny = [\n1,\n]\nif g(z\n    body = 1\ndef after(): ...\n",
        expect![[r#"
            Def def broken(:
              Simple total = (1 +
              Simple kept = 1
            Simple x = f(a,⏎      b,
            Simple y = [⏎1,⏎]
            If if g(z
              Simple body = 1
            Def def after():
              Simple ...
        "#]],
    );
}

#[test]
fn an_unclosed_docstring_costs_only_its_line() {
    check_outline(
        "def a():\n    \"\"\"Half\n    return 1\ndef b():\n    \"\"\"Whole.\"\"\"\n",
        expect![[r#"
            Def def a():
              Simple """Half
              Return return 1
            Def def b():
              Simple """Whole."""
        "#]],
    );
}

#[test]
fn notebook_magics_are_not_python() {
    check_outline(
        "%cd it's (\n!ls\n%time x = 1\n??len\nlen?\n",
        expect![[r#"
        Magic %cd it's (
        Magic !ls
        Simple x = 1
        Simple len
        Simple len?
    "#]],
    );
}

#[test]
fn new_and_half_typed_expressions_parse() {
    for code in [
        "f'{a['k']}'",
        "t'{x}'.a",
        "[*a for a in b]",
        "{**a for a in b}",
        "f(a, [1,",
        "f(a.)",
        "yield x",
        "n := 1",
        "x?",
    ] {
        assert!(parses(code), "{code}");
    }
}

#[test]
fn deep_expressions_are_refused_and_long_ones_are_not() {
    for unit in ["(", "-", "1+", "a().", "lambda a, b: ", "[1,"] {
        assert!(!parses(&(unit.repeat(50_000) + "x")), "{unit}");
    }
    assert!(parses(&format!("[{}]", "a.b(1) + 2, ".repeat(5_000))));
}

#[test]
fn the_chain_ends_at_the_cursor() {
    let chain = |fixture| {
        let (tree, offset) = with_cursor(fixture);
        tree.slice(tree.cursor(offset).unwrap().chain().unwrap()).to_owned()
    };
    assert_eq!(chain("x = 1 + a.b(c)[0].$0d.e("), "a.b(c)[0].d");
    assert_eq!(chain("return ('a' 'b').$0join"), "('a' 'b').join");
    assert_eq!(chain("f'{1} {f'{a.$0b!r}'}'"), "a.b");
}

#[test]
fn the_call_around_the_cursor_names_its_slot() {
    let slot = |fixture| {
        let (tree, offset) = with_cursor(fixture);
        let site = tree.cursor(offset)?.call(false)?;
        let slot = match site.slot {
            Slot::Keyword(name) => tree.slice(name).to_owned(),
            other => format!("{other:?}"),
        };
        Some(format!("{} {slot}", tree.slice(site.callee)))
    };
    assert_eq!(slot("a.f($0").unwrap(), "a.f Position(0)");
    assert_eq!(slot("f(1, $0)").unwrap(), "f Position(1)");
    assert_eq!(slot("f(1$0, 2)").unwrap(), "f Position(0)");
    assert_eq!(slot("f(g(1), key=[1, $02])").unwrap(), "f key");
    assert_eq!(slot("f(*a, $0b)").unwrap(), "f Unknown");
    assert_eq!(slot("f(1)$0"), None);
    assert_eq!(slot("def f($0a): ..."), None);
}

#[test]
fn string_values_resolve_escapes() {
    let tree = Tree::new("'''a\\\n b\\u00e9\\n\\beta''' r'\\n'".to_owned());
    assert_eq!(tree.docstring(None).unwrap(), "a bé\n\\beta\\n");
}
