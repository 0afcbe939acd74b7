//! `hoverdoc/page`: what a whole page holds, and how long it is kept.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Client, Project, assert_contains, assert_lacks, eventually};

pub const POTTERY: &str = r#"--- pottery/__init__.py
"""Makes pots."""
import os
from .kiln import Kiln

CONES: int = 12
"""How many cones there are."""
_secret = "glaze"

def spin(speed):
    """Turns the wheel at :math:`\\omega`. See :class:`Kiln`.

    More about turning.
    """
--- pottery/kiln.py
"""Ovens."""
class Oven:
    """Gets hot."""
    def heat(self):
        """Heats up."""
    def fire(self): ...

class Kiln(Oven):
    """Fires pots."""
    shelves = 3
    def __init__(self):
        self.load: list[str] = []
    @staticmethod
    def fire():
        """Fires the load."""
        return 1
    @property
    def heat_work(self) -> float:
        """Time and heat together."""
    def _vent(self):
        """Lets the fumes out."""
"#;

fn page(server: &mut Client, params: Value) -> Value {
    server.request("hoverdoc/page", params)
}

fn content(server: &mut Client, params: Value) -> String {
    let page = page(server, params);
    page["content"].as_str().expect("a page").to_owned()
}

fn markdown(server: &mut Client, name: &str) -> String {
    let whole = content(server, json!({ "name": name, "format": "markdown" }));
    whole.split("\n\n---\n").next().unwrap().to_owned()
}

fn kept(server: &mut Client) -> Value {
    server.request("hoverdoc/status", Value::Null)["cache"]["pages"].take()
}

#[test]
fn a_module_lists_its_own_members() {
    let project = Project::new(POTTERY);
    expect![[r#"
        ```python
        import pottery
        ```

        Makes pots.

        ## Modules

        - [`kiln`](hoverdoc:pottery.kiln): Ovens.

        ## Classes

        - [`Kiln`](hoverdoc:pottery.Kiln): Fires pots.

        ## Functions

        - [`spin`](hoverdoc:pottery.spin): Turns the wheel at ω. See `Kiln`.

        ## Variables

        - [`CONES`](hoverdoc:pottery.CONES): `int = 12` How many cones there are."#]]
    .assert_eq(&markdown(&mut project.server(), "pottery"));
}

#[test]
fn a_class_groups_inherited_members_by_base() {
    let project = Project::new(POTTERY);
    expect![[r#"
        ```python
        class pottery.Kiln()
        ```

        ```python
        from pottery import Kiln
        ```

        Fires pots.

        ## Bases

        [`Oven`](hoverdoc:pottery.kiln.Oven) → [`object`](hoverdoc:object)

        ## Methods

        - [`fire`](hoverdoc:pottery.Kiln.fire): Fires the load.

        ## Properties

        - [`heat_work`](hoverdoc:pottery.Kiln.heat_work): Time and heat together.

        ## Attributes

        - [`load`](hoverdoc:pottery.Kiln.load): `list[str] = []`
        - [`shelves`](hoverdoc:pottery.Kiln.shelves): `int = 3`

        ## Inherited from Oven

        - [`heat`](hoverdoc:pottery.Kiln.heat): Heats up."#]]
    .assert_eq(&markdown(&mut project.server(), "pottery.Kiln"));
}

#[test]
fn private_names_and_the_source_come_when_asked_for() {
    let project = Project::new(POTTERY);
    let server = &mut project.server();
    let private = |name| json!({ "name": name, "private": true });
    assert_contains(&content(server, private("pottery")), "pottery._secret");
    assert_contains(&content(server, private("pottery.Kiln")), "Lets the fumes");
    let params = json!({ "name": "pottery.Kiln.fire", "source": true, "format": "markdown" });
    let source =
        "```python\n@staticmethod\ndef fire():\n    \"\"\"Fires the load.\"\"\"\n    return 1\n```";
    assert_contains(&content(server, params), source);
    assert_lacks(&markdown(server, "pottery.Kiln.fire"), "return 1");
}

#[test]
fn html_marks_links_mathematics_and_code_and_is_what_show_prints() {
    let project = Project::new(POTTERY);
    let html = content(&mut project.server(), json!({ "name": "pottery.spin" }));
    assert_contains(&html, r#"<span class="math">\omega</span>"#);
    assert_contains(&html, r#"data-symbol="pottery.kiln.Kiln""#);
    assert_contains(&html, r#"class="language-python">from pottery import spin<"#);
    let shown = project.run(&["show", "pottery.spin", "--format", "html"]);
    assert_eq!(shown.stdout.trim_end(), html);
}

#[test]
fn a_position_gives_a_name_that_finds_the_page_again() {
    let project = Project::new("");
    let server = &mut project.server();
    let uri = project.uri("main.py");
    let cases = [
        ("words = 'a b'\nwords.spl$0it()", json!("str.split")),
        ("import os.path as p\np.jo$0in", json!("os.path.join")),
        ("words = []\nwor$0ds", json!("list")),
        ("le$0n([])", json!("len")),
        ("try: pass\nexcept: pass\nel$0se: pass", json!("else (try)")),
        ("def outer():\n    def in$0ner(): ...", Value::Null),
    ];
    for (marked, name) in cases {
        let at = server.open_marked(&uri, marked);
        let found = page(server, at);
        assert!(found["content"].is_string(), "{marked}");
        assert_eq!(found["name"], name, "{marked}");
        if name.is_string() {
            let again = page(server, json!({ "language": "python", "name": name }));
            assert_eq!(again["url"], found["url"], "{marked}");
        }
    }
    let at = server.open_marked(&uri, "words = 'a b'\nwords.spl$0it()");
    let found = page(server, at);
    assert_contains(found["content"].as_str().unwrap(), "Inferred from <code>words.split");
    assert_eq!(found["breadcrumb"], json!([{ "label": "str", "name": "str" }]));
    assert_eq!(found["kind"], "method");
    assert_eq!(found["package"]["name"], "Python");
}

#[test]
fn a_document_lends_its_aliases_even_when_it_is_not_open() {
    let project = Project::new("import json as j\n");
    let server = &mut project.server();
    let params = json!({ "name": "j.dumps", "textDocument": { "uri": project.uri("main.py") } });
    assert_eq!(page(server, params)["name"], "json.dumps");
    assert_eq!(page(server, json!({ "name": "j.dumps" })), Value::Null);
}

#[test]
fn markup_in_a_docstring_stays_text() {
    let project = Project::new(
        r#"--- evil.py
"""<script>alert(1)</script> [here](javascript:alert(1))

.. raw:: html

   <img src=x onerror=alert(1)>
"""
TAG = '"><script>alert(2)</script>'
def run():
    """</td><script>alert(3)</script>"""
"#,
    );
    let params = json!({ "name": "evil", "source": true });
    let html = content(&mut project.server(), params);
    for number in 1..=3 {
        assert_contains(&html, &format!("&lt;script&gt;alert({number})"));
    }
    for markup in ["<script", "<img", "\"javascript:"] {
        assert_lacks(&html, markup);
    }
}

#[test]
fn help_source_decides_whether_python_is_asked() {
    let project = Project::new("");
    let (value, stub_only) = ("errno.EPERM): `int = 1`", "errno.EPERM): `Final[int]`");
    for (source, expected) in [("preferRuntime", value), ("runtime", value), ("static", stub_only)]
    {
        let mut server = project.server_with(json!({ "helpSource": source }));
        crate::support::eventually(source, || markdown(&mut server, "errno").contains(expected));
    }
}

#[test]
fn what_only_a_stub_has_is_not_listed() {
    let project = Project::new("");
    let server = &mut project.server();
    let bases = "## Bases\n\n[`object`](hoverdoc:object)\n";
    assert_contains(&markdown(server, "str"), bases);
    crate::support::eventually("the helper has listed the builtins", || {
        let builtins = markdown(server, "builtins");
        builtins.contains("[`False`](hoverdoc:False)") && !builtins.contains("[`function`]")
    });
}

#[test]
fn a_kept_page_follows_its_files() {
    let project = Project::new(POTTERY);
    let server = &mut project.server();
    assert_contains(&markdown(server, "pottery"), "Fires pots.");
    project.write("pottery/kiln.py", "class Kiln:\n    'Bakes clay.'\n");
    assert_contains(&markdown(server, "pottery"), "Bakes clay.");
    server.open(&project.uri("pottery/kiln.py"), "class Kiln:\n    'Unsaved.'\n");
    assert_contains(&markdown(server, "pottery"), "Unsaved.");
}

#[test]
fn a_kept_page_lists_a_new_submodule_at_once() {
    let project = Project::new("--- studio/__init__.py\n--- studio/tools/__init__.py\n");
    let mut server = project.server();
    assert_lacks(&markdown(&mut server, "studio.tools"), "wheel");
    project.write("studio/tools/wheel.py", "'Spins.'\n");
    assert_contains(&markdown(&mut server, "studio.tools"), "wheel");
}

#[test]
fn the_cache_is_bounded_and_can_be_cleared_or_turned_off() {
    let project = Project::new(POTTERY);
    let server = &mut project.server_with(json!({ "cache.maxEntries": 2 }));
    for name in ["pottery", "pottery.Kiln", "pottery.spin"] {
        markdown(server, name);
    }
    assert_eq!(kept(server), 2);
    server.request("hoverdoc/clearPages", Value::Null);
    assert_eq!(kept(server), 0);
    server.configure(json!({ "cache": { "enabled": false } }));
    markdown(server, "pottery");
    assert_eq!(kept(server), 0);
}

#[test]
fn a_page_is_made_anew_when_its_time_is_up() {
    let project = Project::new(POTTERY);
    let server = &mut project.server_with(json!({ "cache.ttlSeconds": 1 }));
    markdown(server, "pottery");
    project.write("pottery/glaze.py", "");
    eventually("the new module is listed", || {
        markdown(server, "pottery").contains("pottery.glaze")
    });
}

#[test]
fn bad_parameters_are_named() {
    let project = Project::new("");
    let mut server = project.server();
    let cases = [
        ("page", json!({}), "expected `name`"),
        ("page", json!({ "name": "x", "language": "lua" }), "`lua`"),
        ("page", json!({ "name": "x", "format": "pdf" }), "`pdf`"),
        ("search", json!({}), "expected `text`"),
        ("tree", json!({ "branch": "json" }), "needs its `language`"),
    ];
    for (method, params, cause) in cases {
        let id = server.start(&format!("hoverdoc/{method}"), params);
        assert_contains(server.reply(id)["error"]["message"].as_str().unwrap(), cause);
    }
    for name in ["", ".", "json.", "no_such_thing", "é..é"] {
        assert_eq!(page(&mut server, json!({ "name": name })), Value::Null, "{name}");
    }
}
