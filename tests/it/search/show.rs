//! `show` with short names, members, parameters and a pager.

use serde_json::Value;

use super::with_pottery;
use crate::support::{assert_contains, assert_lacks};

#[test]
fn short_names_are_shown() {
    let project = with_pottery("import pottery as pt");
    assert_contains(&project.run(&["show", "mp.Process"]).stdout, "multiprocessing.Process");
    assert_contains(&project.run(&["show", "json.dumsp"]).stderr, "json.dumps");
    assert!(!project.outside("cache/search").exists(), "neither needs the index");
    assert_contains(&project.run(&["show", "datetime.now"]).stdout, "datetime.now(");
    for name in ["Kiln.fire", "pt.Kiln.fire", "fire"] {
        let run = project.run(&["show", name]);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{name}");
        assert_contains(&run.stdout, "Heats the pieces");
    }
    let several = project.run(&["show", "strftime"]);
    assert_contains(&several.stdout, "strftime(");
    assert_contains(&several.stderr, "`strftime` may also mean");

    let misspelt = project.run(&["show", "Kiln.frie"]);
    assert_eq!((misspelt.status, misspelt.stdout.as_str()), (1, ""));
    assert_contains(&misspelt.stderr, "Did you mean:\n  pottery.Kiln.fire");
}

#[test]
fn full_lists_members_with_their_summaries() {
    let project = with_pottery("");
    let show = |arguments: &[&str]| project.run(&[&["show"], arguments].concat()).stdout;
    let class = show(&["--full", "pottery.Kiln"]);
    assert_contains(&class, "fire: Heats the pieces");
    assert_contains(&class, "preheat: Warms the chamber slowly.");
    assert_lacks(&class, "_vent");
    assert_lacks(&show(&["pottery.Kiln"]), "Warms the chamber");
    assert_contains(&show(&["--full", "pottery"]), "Stove: An oven for bread.");
    let json: Value =
        serde_json::from_str(&show(&["--full", "pottery.Stove", "--format", "json"])).unwrap();
    assert_eq!(json["members"][0]["summary"], "Warms the chamber slowly.");
}

#[test]
fn one_parameter_is_shown_alone() {
    let project = with_pottery("");
    let cone = project.run(&["show", "pottery.Kiln.fire", "--parameter", "cone"]).stdout;
    assert_contains(&cone, "How hot the top shelf gets.");
    assert_lacks(&cone, "What goes on the shelves.");
    assert_contains(&cone, "fire(…, cone=6, …)");
    let in_prose = project.run(&["show", "json.dumps", "--parameter", "indent"]).stdout;
    assert_contains(&in_prose, "pretty-printed with that indent level");
    assert_lacks(&in_prose, "circular");
    let unknown = project.run(&["show", "pottery.Kiln.fire", "--parameter", "heat"]);
    assert_eq!((unknown.status, unknown.stdout.as_str()), (1, ""));
    assert_contains(&unknown.stderr, "no parameter `heat`. It has: pieces, cone, **options");
}

#[test]
fn several_names_are_shown_together() {
    let project = with_pottery("");
    let run = project.run(&["show", "pottery.Kiln", "pottery.Nothing", "pottery.Stove"]);
    assert_eq!(run.status, 1);
    assert_contains(&run.stdout, "An oven for clay.");
    assert_contains(&run.stdout, "An oven for bread.");
    assert_contains(&run.stderr, "nothing is named `pottery.Nothing`");
    let json = project.run(&["show", "len", "for", "--format", "json"]).stdout;
    let json: Value = serde_json::from_str(&json).unwrap();
    assert_eq!([&json[0]["name"], &json[1]["name"]], ["len", "for"]);
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_long_text_through_the_pager() {
    const ON_A_TERMINAL: &str = "
import pty, sys
pty.spawn(['sh', '-c', 'stty rows 20 cols 80; exec \"$@\"', 'sh', *sys.argv[1:]])";
    let project = with_pottery("");
    let shown = |pager: &str, arguments: &[&str]| {
        let hoverdoc = project.command();
        let output = crate::support::python()
            .args(["-c", ON_A_TERMINAL])
            .arg(hoverdoc.get_program())
            .args(arguments)
            .current_dir(project.root())
            .envs(hoverdoc.get_envs().filter_map(|(name, value)| Some((name, value?))))
            .envs([("TERM", "xterm"), ("PAGER", pager)])
            .stdin(std::process::Stdio::null())
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let (pager, long) = ("sed 's/^/paged /'", ["show", "--full", "json.dumps"]);
    assert_contains(&shown(pager, &long), "paged Serialize");
    assert_lacks(&shown(pager, &["show", "pottery.Stove"]), "paged");
    for absent in ["", "no-such-pager"] {
        assert_contains(&shown(absent, &long), "Serialize");
    }
}
