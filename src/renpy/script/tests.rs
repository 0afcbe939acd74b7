//! What scripts declare, and the Python that is seen in them.

use std::path::Path;
use std::sync::Arc;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Declaration, Script};

fn listed(declarations: &[Declaration]) -> String {
    let line = |own: &Declaration| format!("{:?} {}\n", own.form, own.name);
    declarations.iter().map(line).collect()
}

/// Also checks that the quick way finds the same.
fn read(file: &str, text: &str) -> Script {
    let (path, text) = (Path::new(file), Arc::new(text.to_owned()));
    let script = Script::read(path, text.clone());
    assert_eq!(script.python.text().len(), text.len());
    assert_eq!(listed(&Script::outline(path, text)), listed(&script.declarations));
    script
}

fn check_names(file: &str, text: &str, expected: Expect) {
    expected.assert_eq(&listed(&read(file, text).declarations));
}

fn check_python(text: &str, expected: Expect) {
    let script = read("a.rpy", text);
    let lines = script.python.text().lines();
    expected.assert_eq(&lines.map(|line| format!("|{}\n", line.trim_end())).collect::<String>());
}

#[test]
fn statements_declare_in_their_spaces() {
    let text = r#"
define -2 a.b.c = 1
define keeper = Character("K")
define config.layers += ["sea"]
default store.tide = 0
init 5 transform ui.rise(by=2):
    yoffset by
init:
    screen log(page) tag menu:
        default local = 1
        label "A heading"
image bg 2nd-pier night = "p.png"
layeredimage keeper coat:
    attribute wet
style log_text is text
label pier(hour=3) hide:
    label .dawn:
        call boat from .back
    menu choose:
        "Go":
            $ persistent.went = persistent.seen
label .after:
label pier.dusk:
label .night:
translate french style log_text:
    size 3
"#;
    check_names(
        "a.rpy",
        text,
        expect![[r#"
        Define a.b.c
        Character keeper
        Change config.layers
        Default tide
        Transform ui.rise
        Screen log
        Image bg 2nd-pier night
        Image keeper coat
        Style log_text
        Label pier
        Label pier.dawn
        Label pier.back
        Label choose
        Label choose.after
        Label pier.dusk
        Label pier.night
        Field persistent.went
        Use persistent.seen
    "#]],
    );
}

#[test]
fn python_declares_in_its_store() {
    let text = "
init -1 python in harbour.boats:
    import os.path, json as codec
    from store import tide
    async def row(): oar = 1
    class Skiff:
        size = 1
        def sink(self):
            store.sunk = True
    if tide:
        a, (b, *c) = d = 1
        e[f] = g.h = 2
python hide:
    secret = 1
label start:
    $ one = 1; two = 2
    python:
        for three in []: pass
";
    check_names(
        "a.rpy",
        text,
        expect![[r#"
        Store harbour.boats
        Import harbour.boats.os
        Import harbour.boats.codec
        Function harbour.boats.row
        Class harbour.boats.Skiff
        Field sunk
        Assignment harbour.boats.a
        Assignment harbour.boats.b
        Assignment harbour.boats.c
        Assignment harbour.boats.d
        Label start
        Assignment one
        Assignment two
        Assignment three
    "#]],
    );
}

#[test]
fn a_ren_py_file_alternates_script_and_python() {
    let text = r#"ignored = 1
"""renpy
define first = 1
init python in sums:
"""
def tally():
    """
    Counts.
    """
    inner = 1
"""renpy
label start:
    python:
"""
last = 1
"#;
    check_names(
        "a_ren.py",
        text,
        expect![[r#"
        Define first
        Store sums
        Function sums.tally
        Label start
        Assignment last
    "#]],
    );
}

#[test]
fn a_string_may_span_lines_but_a_half_typed_one_does_not() {
    let text = r#"
label one:
    e "It goes on,
label not_this: and on."
    e "Half typed
label two:
    e "Whole."
    $ unclosed(1,
label three:
"#;
    check_names(
        "a.rpy",
        text,
        expect![[r#"
        Label one
        Label two
        Label three
    "#]],
    );
}

#[test]
fn the_view_keeps_only_python() {
    let text = r#"define gui.size = 2 * unit
label pier(hour):
    keeper sad "Café at [hour!t], [[not] {b}[log[0]:>3]{/b}" (pace=1) with fade
    $ wait(hour)
    show boat at left, rise(2) zorder depth + 1
    call pier.dawn(3)
screen log(page):
    for row index row.id in page:
        textbutton _("Row [row]") xpos 3 action Jump("pier")
init python:
    def wait(hour):
        pass
"#;
    check_python(
        text,
        expect![[r#"
        |;         ;size = 2 * unit
        |def   pier(hour)
        |;   keeper               ;hour               ;log[0]         ;(pace=1)     ;fade
        |;    ;wait(hour)
        |;               ;left, rise(2)       ;depth + 1
        |;            ;dawn(3)
        |def    log(page)
        |    for row              in page:
        |        ;         ;_      ;row                 ;Jump("pier")
        |;
        |    def wait(hour):
        |        pass
    "#]],
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_read(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('|').collect::<Vec<_>>()), 0..40),
        file in prop::sample::select(&["a.rpy", "a_ren.py"][..]),
    ) {
        let script = read(file, &pieces.concat());
        for declaration in &script.declarations {
            script.documentation(declaration.statement);
            script.parameters(declaration);
        }
    }
}

const PIECES: &str = "label |menu |screen |transform |define |default |image |layeredimage |style |\
    init |python |hide |in |call |from |show |play |use |for |index |has |del |at |with |def |\
    class |import |translate |persistent.|store.|e |é|.|-|@|$ |=|:|;|,|(|)|[|]|{|}|\"|'|\\|#|1 |\
    \n|\n|\n    |:\n    |\r\n|\t|\n\"\"\"renpy\n|\n\"\"\"\n";
