//! `search`, its index, and `show` as far as it rests on them.

mod index;
mod ranking;
mod show;

use serde_json::{Value, json};

use crate::support::{Client, Project};

const SITE: &str = ".venv/lib/python3.12/site-packages";

const POTTERY: &str = r#"
--- .venv/pyvenv.cfg
version = 3.12.1
--- $SITE/pottery/__init__.py
"""Clay and fire."""
from pottery._core.kilns import Kiln, Stove
from pottery._core.tools import *
--- $SITE/pottery/_core/__init__.py
--- $SITE/pottery/_core/kilns.py
class _Oven:
    def preheat(self):
        """Warms the chamber slowly."""

class Dials:
    def calibrate(self):
        """Sets the needle to zero."""

class Kiln(_Oven):
    """An oven for clay."""

    dials = Accessor("dials", Dials)

    def __init__(self):
        #: How many shelves there are.
        self.shelf_count = 3

    def fire(self, pieces, cone=6, **options):
        """Heats the pieces until the glaze melts. It takes a day.

        Parameters
        ----------
        pieces
            What goes on the shelves.
        cone
            How hot the top shelf gets.
        """

    def _vent(self): ...

class Stove(_Oven):
    """An oven for bread."""
--- $SITE/pottery/_core/tools.py
import sys
__all__ = ["trim_foot", "WheelSpeedGovernor", "polish", "wedge"]
def trim_foot():
    """Removes surplus clay from the base of a bowl."""
class WheelSpeedGovernor: ...
@copy_docstring(trim_foot)
def polish(): ...
from pottery._core._native import wedge
add_newdoc("pottery._core._native", "wedge", """
    Kneads the air out.
    """)
if sys.version_info < (3, 8):
    def antique_wheel(): ...
--- $SITE/pottery/_core/_native.pyi
def wedge() -> None: ...
--- $SITE/pottery/_core/sieves.py
def sieve(): ...
--- $SITE/pottery/_core/glaze_api.py
from pottery._core.sieves import sieve
__all__ = [name for name in dir() if not name.startswith("_")]
--- $SITE/pottery/glazes.py
from pottery._core.glaze_api import *
--- $SITE/pottery/tests/test_kiln.py
def unglazed_sample(): ...
--- $SITE/fine_pottery-2.3.dist-info/METADATA
Name: fine-pottery
Version: 2.3
--- $SITE/fine_pottery-2.3.dist-info/RECORD
pottery/__init__.py,,
pottery/_core/__init__.py,,
pottery/_core/kilns.py,,
pottery/_core/tools.py,,
pottery/_core/_native.pyi,,
pottery/tests/test_kiln.py,,
"#;

/// A project with `pottery` installed. `more` may use `$SITE`, and starts with `main.py`.
fn with_pottery(more: &str) -> Project {
    Project::new(&format!("{more}{POTTERY}").replace("$SITE", SITE))
}

fn results(server: &mut Client, text: &str) -> Vec<Value> {
    let found = server.request("hoverdoc/search", json!({ "text": text }));
    found.as_array().unwrap().clone()
}

fn names(server: &mut Client, text: &str) -> Vec<String> {
    results(server, text).iter().map(|it| it["name"].as_str().unwrap().to_owned()).collect()
}

/// Empty where nothing is found.
fn first(server: &mut Client, text: &str) -> String {
    names(server, text).into_iter().next().unwrap_or_default()
}
