//! Types where annotations end, and guesses where types do.

use super::check;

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
