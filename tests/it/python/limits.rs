//! Code that is absurdly deep, circular or cut off.

mod long_code;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::json;

use super::check;
use crate::support::{Project, assert_contains, assert_lacks};

#[test]
fn deep_code_overflows_no_stack() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    let numbered = |line: fn(usize) -> String| (0..5_000).map(line).collect::<String>();
    let mut texts: Vec<_> =
        ["(", "[", "-", "not ", "1 + ", "a().", "lambda: ", "f'{", "a if a else "]
            .map(|unit| format!("x = {}a\n", unit.repeat(50_000)))
            .into();
    texts.extend([
        format!("x = {}1{}\n", "(".repeat(50_000), ")".repeat(50_000)),
        format!("x = ''{}\n", ".strip()".repeat(50_000)),
        numbered(|_| "x = x.strip()\n".to_owned()),
        numbered(|_| "x = (x, x)\n".to_owned()),
        numbered(|n| format!("class C{}(C{n}): ...\n", n + 1)) + "x = C5000()\n",
        numbered(|n| format!("def f{}(): return f{n}()\n", n + 1)) + "x = f5000()\n",
        numbered(|n| format!("A{} = list[A{n}]\n", n + 1)) + "x: A5000\n",
        numbered(|n| format!("{}if a:\n", " ".repeat(n))) + "x = 1\n",
    ]);
    for text in texts {
        let (uri, lines) = (project.uri("main.py"), text.lines().count());
        server.open(&uri, &format!("{text}x.anything\nlen\n"));
        server.hover(&uri, lines - 1, 7);
        server.hover(&uri, lines, 3);
        assert_contains(&server.hover(&uri, lines + 1, 0), "number of items");
    }
    assert_lacks(&server.log(), "panic");
}

#[test]
fn doctor_names_the_limit_that_was_met() {
    let project = Project::new(&format!("''{}\n", ".strip()".repeat(1_000)));
    assert_contains(
        &project.run(&["doctor", "main.py:1:7997"]).stdout,
        "nested deeper than the limit",
    );
}

#[test]
fn cycles_end() {
    check(
        r#"
from a import *
from a import ring
class Egg(Hen): ...
class Hen(Egg):
    def lay(self):
        "Lays."
class Snake(Snake): ...
Tree = list["Tree"]
one = two
two = one
def f(tree: Tree, hen: Hen):
    tree.sort  #=> list.sort
    hen.lay  #=> Lays.
    Snake().tail  #=> nothing
    one.frobnicate  #=> nothing
nowhere  #=> nothing
ring  #=> nothing
--- a.py
from b import *
from b import ring
--- b.py
from a import *
from a import ring
"#,
    );
}

#[test]
fn any_prefix_of_a_real_file_can_be_hovered_anywhere() {
    let sources = [include_str!("../../../bench/corpus.py"), include_str!("../../../bench/lsp.py")];
    let project = Project::new("");
    let server = std::cell::RefCell::new(project.server_with(json!({ "runtimeHelper": false })));
    let config = Config { cases: 150, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let cuts = (0..sources.len(), 0.0..1.0, prop::collection::vec((0usize..6, 0usize..60), 6));
    let hovered = runner.run(&cuts, |(source, share, places)| {
        let source = sources[source];
        let prefix = &source[..source.floor_char_boundary((source.len() as f64 * share) as usize)];
        let (mut server, uri) = (server.borrow_mut(), project.uri("main.py"));
        server.open(&uri, prefix);
        for (lines_up, column) in places {
            server.hover(&uri, prefix.lines().count().saturating_sub(lines_up), column);
        }
        prop_assert!(!server.log().contains("panic"), "{}", server.log());
        Ok(())
    });
    hovered.unwrap();
}
