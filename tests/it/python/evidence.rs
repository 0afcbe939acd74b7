//! Types where annotations end, and guesses where types do.

use serde_json::json;

use super::check;
use crate::support::{Project, assert_contains};

#[test]
fn bodies_defaults_and_calls_give_types() {
    check(
        r#"
def build(flag):
    if flag:
        return None
    return [b""]
build(1)[0].hex  #=> bytes.hex
def same(value):
    return value
same(1.5).hex  #=> float.hex
same("").count  #=> str.count
def letters():
    yield from "ab"
for letter in letters():
    letter  #=> : str
def greet(who, times=1.0):
    who.count  #=> bytes.count
    times.hex  #=> float.hex
greet(b"a")
class Cart:
    def __init__(self, wheel):
        self.wheel = wheel
        self.loads = []
    def add(self):
        self.loads.append(b"")
    def roll(self):
        self.wheel.count  #=> str.count
        self.loads[0].count  #=> bytes.count
Cart(wheel="oak")
class dispatched:
    def __init__(self, function): ...
    def __call__(self, *args): ...
@dispatched
def wrapped():
    return b""
wrapped().count  #=> bytes.count
def forever():
    return forever()
forever().count  #=> nothing
"#,
    );
}

#[test]
fn docstrings_give_types() {
    check(
        r#"
class Loaf:
    """Bread.

    Attributes:
        crust (bytes): The outside.
    """
    def __init__(self, crust):
        self.crust = crust
    def count(self): ...
def bake(flour, tins):
    """Bakes.

    Parameters
    ----------
    flour : str, optional
    tins : list of Loaf

    Returns
    -------
    Loaf or None
    """
    flour.count  #=> str.count
    tins[0].count  #=> Loaf.count
def cut():
    """:rtype: list[bytes]"""
bake().count  #=> Loaf.count
bake().crust.count  #=> bytes.count
cut()[0].count  #=> bytes.count
"#,
    );
}

#[test]
fn a_guess_needs_agreement_and_says_so() {
    check(
        r#"
class Oven:
    def preheat(self):
        "Warms up."
class Gas(Oven):
    def ignite(self):
        "Lights the flame."
def f(a, b, c, d, e: Oven, g: Oven):
    a.startswith  #=> str.startswith && uess
    a.strip().casefold  #=> str.casefold && uess
    b.count  #=> nothing
    b.frobnicate  #=> nothing
    c.append(1)
    c.count  #=> list.count && uess
    d.preheat  #=> Warms up. && uess
    b().preheat  #=> nothing
    b().preheat()  #=> Warms up. && uess
    e.preheat  #=> Warms up. && !uess
    e.ignite  #=> Lights the flame. && uess
    g.startswith  #=> nothing
"#,
    );
}

#[test]
fn a_guess_takes_the_call_and_needs_more_than_a_common_name() {
    let project = Project::new("");
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    let mut hover = |code: &str| {
        let text = format!(
            "class Session:\n    def add(self, row): ...\ndef f(x, tag_set, dataset, session):\n    {code}\n"
        );
        let position = server.open_marked(&project.uri("main.py"), &text);
        server.request("textDocument/hover", position).to_string()
    };
    for refused in [
        "x.$0get(1)",
        "x.$0join()",
        "dataset.$0add(1)",
        "x.$0startswith()",
        "x.$0startswith(1)",
        "x.$0setdefault(1, timeout=3)",
    ] {
        assert!(!hover(refused).contains("guess"), "{refused}");
    }
    assert_contains(&hover("x.$0startswith('a')"), "str.startswith");
    assert_contains(&hover("x.items(); x.$0get(1)"), "dict.get");
    assert_contains(&hover("tag_set.$0add(1)"), "set.add");
    assert_contains(&hover("session.$0add(1)"), "Session.add");
}
