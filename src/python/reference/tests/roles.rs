//! Which entry each token gets.

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::python::reference::roles::role_at;
use crate::python::reference::{topic_at, topic_named};
use crate::python::syntax::Tree;

/// Lists the key of the entry at each `$0`, a line for each line of the fixture that has any.
/// Where the card covers other text than the key's name, that text follows in angle brackets.
fn check(fixture: &str, expected: Expect) {
    let tree = Tree::new(fixture.replace("$0", ""));
    let describe = |offset: usize| {
        let Some((span, key)) = role_at(&tree, offset) else {
            return "nothing".to_owned();
        };
        let topic = topic_named(key).unwrap_or_else(|| panic!("no entry for {key}"));
        match tree.slice(span) {
            text if text == topic.card.name => key.to_owned(),
            text => format!("{key} <{text}>"),
        }
    };
    let (mut listing, mut offset) = (String::new(), 0);
    for line in fixture.split_inclusive('\n') {
        let mut roles = Vec::new();
        for (index, piece) in line.split("$0").enumerate() {
            roles.extend((index > 0).then(|| describe(offset)));
            offset += piece.len();
        }
        if !roles.is_empty() {
            listing += &(roles.join(" · ") + "\n");
        }
    }
    expected.assert_eq(&listing);
}

#[test]
fn if_in_each_role() {
    check(
        "
$0if a $0if b $0else c: pass
$0elif d: pass
$0else: pass
[a $0if b else c $0for x in y $0if d $0if (e $0if f else g)]
for x in a $0if b else c: pass
match x:
    case 1 $0if a $0if b else c: pass
",
        expect![[r#"
            if · if (expression) · else (expression)
            elif
            else
            if (expression) · for (comprehension) · if (comprehension) · if (comprehension) · if (expression)
            if (expression)
            if (guard) · if (expression)
        "#]],
    );
}

#[test]
fn else_belongs_to_the_clause_above() {
    check(
        "
for x in y:
    if x:
        break
$0else:
    pass
while x: pass
$0else: pass
try: pass
except E: pass
$0else: pass
$0finally: pass
",
        expect![[r#"
            else (for)
            else (while)
            else (try)
            finally
        "#]],
    );
}

#[test]
fn in_loops_or_tests() {
    check(
        "
$0for a, (b, c) $0in d $0in e: pass
[x $0in y for x $0in z if x $0in y]
a $0not $0in b, a $0is $0not b, $0not a $0is b, a and $0not b
",
        expect![[r#"
            for · in (loop) · in
            in · in (comprehension) · in
            not in · not in · is not · is not · not · is · not
        "#]],
    );
}

#[test]
fn as_and_from_in_each_role() {
    check(
        "
$0import a $0as b
$0from a $0import (b $0as c)
$0from __future__ $0import annotations
with (a $0as b, c as d): pass
try: pass
$0except E $0as e: $0raise F $0from e
$0except$0* E: pass
match x:
    case 1 $0as y: pass
",
        expect![[r#"
            import · as
            from · from <import> · as
            from (future) · from (future) <import>
            as (with)
            except · as (except) · raise · from (raise)
            except* · except*
            as (pattern)
        "#]],
    );
}

#[test]
fn generators_and_coroutines() {
    check(
        "
$0async $0def f():
    $0yield a
    b = $0yield a
    $0yield $0from a
    $0async $0for a $0in b: $0await c
    $0async $0with a: [x $0async $0for x $0in y]
$0async
",
        expect![[r#"
            async def · async def
            yield
            yield (expression)
            yield from · yield from
            async for · async for · in (loop) · await
            async with · async with · async for (comprehension) · async for (comprehension) · in (comprehension)
            async
        "#]],
    );
}

#[test]
fn soft_keywords_are_keywords_only_in_their_statements() {
    check(
        "
$0match $0-x:
    $0case [$0_, a.$0_, *$0_] if $0_: $0_ = 1
$0type A = $0type(b)
$0lazy $0import a
$0lazy $0from a import b
$0match = re.$0match(a)
$0match(a), $0case, $0lazy
$0type(a)
match $0- x
",
        expect![[r#"
            match · - (unary)
            case · _ · nothing · _ · nothing · nothing
            type statement <type> · nothing
            lazy · import
            lazy · from
            nothing · nothing
            nothing · nothing · nothing
            nothing
            -
        "#]],
    );
}

#[test]
fn stars_in_each_role() {
    check(
        "
def f[$0*Ts, $0**P](a, $0/, $0*b: $0*Ts, c=2 $0* 3, $0**d): pass
def f(a, $0*, b=[$0*c]): pass
lambda a, $0/, $0*b, $0**c: a $0** b $0/ c
f($0*a, $0**b, c=lambda $0*, d: 1), g()($0*a)
[$0*a, b], {$0**a}, x[$0*a]
a, $0*b = [$0*c, d] = $0*e, f
for a, ($0*b, c) in $0*d, e: pass
f(a for $0*a, b in c)
from a import $0*
match x:
    case [$0*a] $0| {1: b, $0**c} if a $0| b: pass
",
        expect![[r#"
            * (type parameter) · ** (type parameter) · / (parameters) · * (parameter) · * (display) · * · ** (parameter)
            * (keyword-only) · * (display)
            / (parameters) · * (parameter) · ** (parameter) · ** · /
            * (argument) · ** (argument) · * (keyword-only) · * (argument)
            * (display) · ** (display) · * (display)
            * (target) · * (target) · * (display)
            * (target) · * (display)
            * (target)
            * (import)
            * (pattern) · | (pattern) · ** (pattern) · |
        "#]],
    );
}

#[test]
fn colons_in_each_role() {
    check(
        "
a$0: int = b[1$0:2, $0:$0:3]
def f[T$0: int](a$0: int, b=lambda$0: 1) $0-> int$0: pass
{a$0: b}, x[lambda$0: 1], (a $0:= 1)
a = lambda b$0: c
",
        expect![[r#"
            : (variable) · : · : · :
            : (bound) · : (parameter) · nothing · -> · nothing
            nothing · nothing · :=
            nothing
        "#]],
    );
}

#[test]
fn equals_signs_in_each_role() {
    check(
        "
a $0= f(b$0=1, c=lambda d$0=2: 3)
def f[T $0= int](a$0=1, b: int $0= g(c$0=2)): pass
class A(B, metaclass$0=C): pass
type A $0= int
a $0+= b $0== c
match x:
    case A(b$0=1): pass
",
        expect![[r#"
            = · = (argument) · = (default)
            = (type default) · = (default) · = (default) · = (argument)
            = (argument)
            type statement <=>
            += · ==
            = (pattern)
        "#]],
    );
}

#[test]
fn operators_with_one_or_two_sides() {
    check(
        r#"
$0-a $0- $0+b $0+ f() $0- 1 $0* $0~c $0// None $0- ... $0- 1
return $0-1
$0@a $0@ b
"%s" $0% a $0% b
a = 1$0; b = 2  # c$0;
"#,
        expect![[r#"
            - (unary) · - · + (unary) · + · - · * · ~ · // · - · -
            - (unary)
            @ (decorator) · @
            % (formatting) · %
            ; · nothing
        "#]],
    );
}

#[test]
fn bars_in_types_are_unions() {
    check(
        "
a: list[int $0| str] = b $0| c
def f(a: int $0| str = b $0| c, d: A[int, G(e $0| f)] = 1) -> int $0| str: pass
type A = int $0| str
Maybe = int $0| None
",
        expect![[r#"
            | (union) · |
            | (union) · | · | · | (union)
            | (union)
            | (union)
        "#]],
    );
}

#[test]
fn dots() {
    check(
        "
from $0.$0.a$0.b import c
from $0... import a
a$0.b[$0...$0, $0None, $0True]
",
        expect![[r#"
            . (import) · . (import) · nothing
            . (import) <...>
            nothing · ... · nothing · None · True
        "#]],
    );
}

#[test]
fn numbers() {
    check(
        "
$01_000, $00xE, $00o7, $00b1
1$0.5, $0.5, 1e$0-3, $01.5j
",
        expect![[r#"
            integer literal <1_000> · hexadecimal literal <0xE> · octal literal <0o7> · binary literal <0b1>
            float literal <1.5> · float literal <.5> · float literal <1e-3> · imaginary literal <1.5j>
        "#]],
    );
}

#[test]
fn strings_answer_on_their_prefix_and_quotes() {
    check(
        r#"
$0"""Doc$0string.$0"""
$0"a $0for b$0", $0r'a', $0b"a", $0Rb"a", $0u"a"
$0f"a", $0fr"a", $0t"a"
def f():
    $0r"""Doc."""
    $0"not one"
# $0for $01
"#,
        expect![[r#"
            docstring literal <"""> · nothing · docstring literal <""">
            string literal <"> · nothing · string literal <"> · raw string <r'> · bytes literal <b"> · raw bytes literal <Rb"> · u-string <u">
            f-string <f"> · raw f-string <fr"> · t-string <t">
            docstring literal <r""">
            string literal <">
            nothing · nothing
        "#]],
    );
}

#[test]
fn replacement_fields() {
    check(
        r#"
f"$0if {a $0if b else c$0=}" f"{a$0!$0r$0:>$010} $0b"
f"{a$0:{b $0+ 1}} {{$0if}}" f"{f"{a $0or b}"}"
f"{$0len(a[1$0:]) $0!= 2}"
"#,
        expect![[r#"
            nothing · if (expression) · = (field) · ! <!r> · ! <!r> · : (format) <:>10> · : (format) <:>10> · nothing
            : (format) · + · nothing · or
            nothing · : · !=
        "#]],
    );
}

#[test]
fn displays() {
    check(
        "
$0[a], $0[a for a in b], $0(a for a in b), $0(a,), $0()
$0{}, $0{a}, $0{a: b}, $0{**a}, $0{a for a in b}, $0{a: b for a in c}, $0{lambda: 1}
$0(a), $0(lambda a, b: 1), f$0(a, b$0), a$0[b]
$0[a, b] = c
from a import $0(b, c)
with $0(a, b): pass
class A$0[T]$0(B, C): pass
a: Callable[$0[int], str]
",
        expect![[r#"
            list display <[> · list comprehension <[> · generator expression <(> · tuple display <(> · tuple display <(>
            dictionary display <{> · set display <{> · dictionary display <{> · dictionary display <{> · set comprehension <{> · dictionary comprehension <{> · set display <{>
            nothing · nothing · nothing · nothing · nothing
            nothing
            nothing
            nothing
            [ (type parameters) · nothing
            nothing
        "#]],
    );
}

#[test]
fn half_typed_code() {
    check(
        r#"
def f(a, $0*b
x = [a $0for a $0in
$0while
$0match x
print(f"{a $0and
%magic $0for
"#,
        expect![[r#"
            * (parameter)
            for (comprehension) · in (comprehension)
            while
            match
            and
            nothing
        "#]],
    );
}

const PIECES: &str = "if else for in not is async def lambda match case _ type from import as \
    except yield None a é 1 * ** / | = : := , . ... @ - ; ( ) [ ] { } f\"{ !r \" \n";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_role_has_an_entry_and_covers_the_cursor(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), 0..20),
    ) {
        let tree = Tree::new(pieces.join(" "));
        for offset in 0..tree.text().len() + 2 {
            let range = topic_at(&tree, offset).map(|(range, _)| range);
            prop_assert_eq!(range.is_some(), role_at(&tree, offset).is_some());
            prop_assert!(range.is_none_or(|range| range.contains(&offset) && tree.text().get(range).is_some()));
        }
    }
}
