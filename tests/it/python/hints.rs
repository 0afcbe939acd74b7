//! Hint files, the built-in ones and the user's own, and argparse.

use serde_json::json;

use super::{check, check_with};
use crate::support::{Project, assert_contains, make_venv, marked};

const KILN: &str = r#"
--- kiln/__init__.py
from kiln.ovens import Kiln, Plugin, default, load
--- kiln/ovens.py
class Kiln:
    def fire(self, cone):
        "Heats the pieces."
        return globals()[cone]
    def run(self, hours):
        "Keeps the heat."
class Report:
    def peak(self):
        "The highest reading."
class Plugin: ...
default = globals()["made"]
def load(name): ...
--- kiln/toys.py
class Kiln: ...
--- hints/kiln.pyi
from typing import TypeVar
from kiln.ovens import Report
T = TypeVar("T")
variables = {"kiln.default": Oven}
parameters = {"kiln.Plugin": {"oven": Oven}}
called_as = {"kiln.Kiln": "run"}
@hint("kiln.Kiln")
class Oven:
    __page__ = "https://kiln.example/api#{name}"
    last: Report
    "What the last firing measured."
    def fire(self, *args) -> Report:
        "Not shown."
    def vent(self, minutes: int) -> None:
        "Opens the lid."
@hint("kiln.Plugin")
class Plugin:
    makes: type[T]
    def make(self) -> T: ...
@hint("kiln.load")
def load(name: str) -> Oven: ...
"#;

#[test]
fn the_users_hints_add_types_and_texts() {
    let main = r#"
import kiln, kiln.toys, kiln.ovens
kiln.Kiln().last  #=> last: Report && last firing measured && https://kiln.example/api#last
kiln.Kiln().fire  #=> fire(cone) && Heats the pieces. && !Not shown && !kiln.example
kiln.Kiln().fire(6).peak  #=> highest reading && !guess
kiln.Kiln().vent  #=> minutes: int && Opens the lid.
kiln.toys.Kiln().last  #=> nothing
kiln.load("a").last  #=> last firing measured
kiln.default.last  #=> last firing measured
hot = kiln.load("a")
hot(hours=...)  #=> Keeps the heat.
class Logger(kiln.Plugin):
    makes = kiln.ovens.Report
    def start(self, oven):
        oven  #=> oven: Kiln
        self.make().peak  #=> highest reading && !guess
"#;
    check_with(json!({ "runtimeHelper": false, "hintsPath": "hints" }), &format!("{main}{KILN}"));
}

#[test]
fn a_hint_file_may_appear_change_and_break() {
    let project = Project::new("import kiln\nkiln.Kiln().$0last\n--- kiln.py\nclass Kiln: ...\n");
    let mut server = project.server_with(json!({ "hintsPath": "hints" }));
    assert_eq!(project.hover_in(&mut server), "");
    for (hints, wanted) in [
        ("@hint('kiln.Kiln')\nclass K:\n    last: int\n", "last: int"),
        (
            "@hint(3, 'kiln.Kiln')\nclass K(K):\n    def ()\n    last: bytes\nvariables = {1}",
            "last: bytes",
        ),
    ] {
        project.write("hints/kiln.pyi", hints);
        assert_contains(&project.hover_in(&mut server), wanted);
    }
}

/// The real packages are too large to install for a test. These have the shape that counts.
#[test]
fn a_torch_module_is_called_as_forward_and_a_qt_signal_connects() {
    let project = Project::new(
        r#"
from torch import nn
from PySide6.QtCore import QTimer
class Denoiser(nn.Module):
    def forward(self, strength: float) -> bytes:
        "Takes the grain out."
net = Denoiser()
net()  #=> net(strength: float) && Takes the grain out.
net(1).hex  #=> bytes.hex && !guess
QTimer().timeout.connect  #=> SignalInstance.connect && each time that this signal
"#,
    );
    let packages = make_venv(&project.outside("env"));
    for (name, text) in [
        ("torch/__init__.py", ""),
        ("torch/nn/__init__.py", "from .module import Module"),
        ("torch/nn/module.py", "class Module:\n    def __call__(self, *args, **kwargs): ..."),
        ("PySide6/__init__.py", ""),
        (
            "PySide6/QtCore.pyi",
            "class Signal: ...\nclass SignalInstance:\n    def connect(self, slot): ...\n\
             class QTimer:\n    timeout: Signal",
        ),
    ] {
        project.write(packages.join(name), text);
    }
    let settings = json!({ "runtimeHelper": false, "pythonPath": project.outside("env") });
    marked::check(&project, &mut project.server_with(settings));
}

#[test]
fn a_namespace_has_the_options_of_its_parser() {
    check(
        r#"
import argparse, pathlib
parser = argparse.ArgumentParser()
parser.add_argument("source", type=pathlib.Path, nargs="+")
parser.add_argument("-n", "--dry-run", action="store_true", help="Change nothing.")
parser.add_argument("-j", dest="jobs", type=int, default=4, help="Workers, %(default)s at first.")
commands = parser.add_subparsers(dest="command")
commands.add_parser("a").add_argument("--out", help="The archive.")
commands.add_parser("b").add_argument("--out", help="The folder.")
args = parser.parse_args()
args.source  #=> source: list[Path]
args.dry_run  #=> dry_run: bool && Change nothing. && `-n`, `--dry-run`
args.jobs  #=> jobs: int && Workers, 4 at first.
args.j  #=> nothing
args.command  #=> command: str
args.out  #=> The archive. && The folder.
def run(options: argparse.Namespace):
    options.dry_run  #=> Change nothing.
    options.colour  #=> nothing
def pack(given):
    given.jobs  #=> jobs: int && !guess
parser.set_defaults(run=pack, level=3)
args.level  #=> level: int && set_defaults
--- unrelated.py
parser.add_argument("--colour", help="Of another script.")
"#,
    );
}

#[test]
fn a_missing_folder_of_hints_is_reported() {
    let project = Project::new("");
    project.write(project.outside("config.toml"), "hintsPath = 'nowhere'");
    assert_contains(&project.run(&["doctor"]).stdout, "hintsPath is ignored");
}

#[test]
fn a_temporary_file_has_the_texts_of_a_file() {
    check(
        r#"
import tempfile
tempfile.NamedTemporaryFile("w").write  #=> Write string
tempfile.NamedTemporaryFile().write  #=> to the IO stream
tempfile.NamedTemporaryFile().close  #=> possibly deleting it
tempfile.NamedTemporaryFile().name  #=> name: str && The path of the temporary file.
"#,
    );
}
