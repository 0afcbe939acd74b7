//! What the helper says about each kind of object.

use std::fmt::Write;

use expect_test::expect;

use super::*;

const POTTERY: &str = r#"
"""Pottery."""
import enum, functools

class Oven:
    """Gets hot."""
    def heat(self, degrees: int = 200):
        """Heats it.

        Slowly."""

class Kiln(Oven):
    def __init__(self, size, lid=object()): pass
    def heat(self, degrees=900): pass
    @property
    def hot(self):
        """Whether it is hot."""
        raise SystemExit
    @functools.cached_property
    def volume(self): pass
    @classmethod
    def small(cls): "Makes a small one."

class Bare: pass
class Cracked(ValueError): pass
class Cone(enum.Enum): SIX = 6

class Callable:
    """The type's own text."""
    def __call__(self, x): pass

class Proxy:
    def __getattribute__(self, name): raise RuntimeError("outside of a request")

kiln = Kiln(1)
fire = Callable(); fire.__doc__ = "Built at import."; fire.__name__ = "fire"
glaze = Callable(); glaze.__doc__ = "An instance's own text \ud800."
plain = Callable()
request = Proxy()
SIZES = (1, "two")
"#;

fn pottery() -> Project {
    Project::with(&[
        ("pottery/__init__.py", POTTERY),
        ("pottery/wheel.py", "'Wheel\\n=====\\n\\nRound.'\ndef spin(): 'spin(speed)\\n\\nTurns.'"),
    ])
}

fn dotted(path: &ObjectPath) -> String {
    format!("{}:{}", path.module, path.attributes)
}

#[test]
fn objects() {
    let project = pottery();
    let names = "Kiln Kiln.heat Kiln.hot Kiln.volume Kiln.small Kiln.__init__ kiln kiln.heat \
        kiln.hot Bare Cracked Cone.SIX fire glaze plain request request.args SIZES wheel \
        wheel.spin absent";
    let mut report = String::new();
    for name in names.split_whitespace() {
        let line = match project.object_within(&format!("pottery:{name}"), AMPLE) {
            Ok(object) => {
                let mut parts = vec![format!("{:?}", object.kind)];
                parts.extend(object.defined_as.as_ref().map(dotted));
                parts.extend(object.signature.clone());
                parts.extend(object.value.clone());
                parts.extend(object.doc.as_ref().map(|doc| format!("{doc:?}")));
                parts.join(" ")
            }
            Err(reason) => reason.to_string(),
        };
        writeln!(report, "{name}: {line}").unwrap();
    }
    expect![[r#"
        Kiln: Class pottery:Kiln (size, lid=<object object>) "Gets hot."
        Kiln.heat: Routine pottery:Kiln.heat (self, degrees=900) "Heats it.\n\nSlowly."
        Kiln.hot: Property "Whether it is hot."
        Kiln.volume: Property
        Kiln.small: Routine pottery:Kiln.small () "Makes a small one."
        Kiln.__init__: Routine pottery:Kiln.__init__ (self, size, lid=<object object>)
        kiln: Value
        kiln.heat: Routine pottery:Kiln.heat (degrees=900) "Heats it.\n\nSlowly."
        kiln.hot: Property "Whether it is hot."
        Bare: Class pottery:Bare ()
        Cracked: Class pottery:Cracked
        Cone.SIX: Value <Cone.SIX: 6>
        fire: Routine pottery:fire (x) "Built at import."
        glaze: Value "An instance's own text ?."
        plain: Value
        request: Value
        request.args: the helper failed: RuntimeError: outside of a request
        SIZES: Value (1, 'two')
        wheel: Module pottery.wheel: "Wheel\n=====\n\nRound."
        wheel.spin: Routine pottery.wheel:spin () "spin(speed)\n\nTurns."
        absent: AttributeError: module 'pottery' has no attribute 'absent'
    "#]]
    .assert_eq(&report);
}

#[test]
fn classes_of_a_class_and_of_its_instance() {
    let project = pottery();
    for name in ["pottery:Kiln", "pottery:kiln"] {
        let object = project.object_within(name, AMPLE).unwrap();
        let classes: Vec<_> = object.classes.iter().map(dotted).collect();
        assert_eq!(classes, ["pottery:Kiln", "pottery:Oven", "builtins:object"]);
    }
}

#[test]
fn members() {
    let project = pottery();
    project.install("shelf.py", "from pottery import *\nclass Tall(Oven): height = 2");
    let mut report = String::new();
    for name in ["shelf:Tall", "pottery.wheel", "pottery"] {
        let (path, deadline) = (object_path(name), Instant::now() + AMPLE);
        let environment = project.environment();
        let members = (project.runtime).members(&environment, &project.settings, &path, deadline);
        for member in members.unwrap().iter() {
            if member.name.starts_with("__") || matches!(&*member.name, "enum" | "functools") {
                continue;
            }
            let mut parts = vec![member.name.clone(), format!("{:?}", member.kind)];
            parts.extend(member.owner.as_ref().map(dotted));
            parts.extend(member.summary.clone());
            writeln!(report, "{name} {}", parts.join(" ")).unwrap();
        }
    }
    expect![[r#"
        shelf:Tall heat Routine pottery:Oven Heats it.
        shelf:Tall height Value
        pottery.wheel spin Routine Turns.
        pottery Bare Class
        pottery Callable Class The type's own text.
        pottery Cone Class
        pottery Cracked Class
        pottery Kiln Class Gets hot.
        pottery Oven Class Gets hot.
        pottery Proxy Class
        pottery SIZES Value
        pottery fire Routine Built at import.
        pottery glaze Value An instance's own text ?.
        pottery kiln Value
        pottery plain Value
        pottery request Value
        pottery wheel Module Round.
    "#]]
    .assert_eq(&report);
}
