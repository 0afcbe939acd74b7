//! `show`, `hover`, `doctor` and `completions`.

use crate::support::{Project, assert_contains, assert_lacks};

const KILN: &str = "def fire():\n    'Heats the kiln.'\n'😀'; fire\n";

#[track_caller]
fn printed(project: &Project, arguments: &[&str]) -> String {
    let run = project.run(arguments);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{arguments:?}");
    run.stdout
}

#[test]
fn show_prints_each_format() {
    let project = Project::new("");
    let show = |format| printed(&project, &["show", "json.dumps", "--format", format]);
    let text = printed(&project, &["show", "json.dumps"]);
    assert_contains(&text, "Serialize");
    assert_lacks(&text, "```");
    assert_lacks(&text, "\x1b");
    assert_eq!(show("text"), text);
    assert_contains(&show("markdown"), "```python");
    assert_contains(&show("html"), "<p>");
    let json: serde_json::Value = serde_json::from_str(&show("json")).unwrap();
    assert_eq!(json["name"], "json.dumps");
    assert!(printed(&project, &["show", "--full", "json.dumps"]).len() > text.len());
}

#[test]
fn show_takes_keywords_and_operators() {
    let project = Project::new("");
    for name in ["for", "not in", "//", "->", "-=", "-"] {
        assert_contains(&printed(&project, &["show", name]), "docs.python.org");
    }
}

#[test]
fn show_finds_the_current_folders_modules() {
    let project = Project::new(&format!("--- kiln.py\n{KILN}"));
    project.write(project.outside("config.toml"), "mode = 'companion'");
    assert_contains(&printed(&project, &["show", "kiln.fire"]), "Heats the kiln.");
}

#[test]
fn an_unknown_name_gets_near_misses_and_status_1() {
    let run = Project::new("").run(&["show", "json.dumsp"]);
    assert_eq!((run.status, run.stdout.as_str()), (1, ""));
    assert_contains(&run.stderr, "nothing is named `json.dumsp`");
    assert_contains(&run.stderr, "json.dumps");
}

#[test]
fn hover_counts_lines_and_characters_from_1() {
    // On Windows, only a drive has a colon.
    let name = if cfg!(windows) { "a b é.py" } else { "a:b é.py" };
    let project = Project::new(&format!("--- {name}\n{KILN}"));
    let hover = printed(&project, &["hover", &format!("{name}:3:6")]);
    assert_contains(&hover, "Heats the kiln.");
    let nothing = project.run(&["hover", &format!("{name}:2:1")]);
    assert_eq!((nothing.status, nothing.stdout.as_str()), (1, ""));
}

#[test]
fn wrong_usage_and_failures_have_status_2_and_name_the_cause() {
    let project = Project::new(KILN);
    let cases: [(&[&str], &str); 9] = [
        (&["shwo"], "'show'"),
        (&["show", ""], "the name is empty"),
        (&["show", "--ful"], "no such option"),
        (&["show", "len", "--format", "pdf"], "markdown"),
        (&["show", "len", "--python", "no/env"], "--python no/env"),
        (&["hover", "main.py:0:1"], "counted from 1"),
        (&["hover", "main.py:99:1"], "main.py has no line 99"),
        (&["hover", "gone.py:1:1"], "cannot read gone.py"),
        (&["doctor", ".:1:1"], "not a regular file"),
    ];
    for (arguments, cause) in cases {
        let run = project.run(arguments);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{arguments:?}");
        assert_contains(&run.stderr, cause);
    }
}

#[test]
fn doctor_explains_the_set_up_and_a_hover() {
    let project = Project::new(KILN);
    project.write("pyproject.toml", "[tool.hoverdoc]\nui.style = 'rich'");
    project.write("lab/pyvenv.cfg", "version = 3.9.1");
    project.write("lab/lib/python3.9/site-packages/empty.py", "");
    let set_up = printed(&project, &["doctor", "--python", "lab"]);
    assert_contains(&set_up, project.path("lab/lib/python3.9/site-packages").to_str().unwrap());
    assert_contains(&set_up, "config.toml (not there)");
    assert_contains(&set_up, "pyproject.toml (sets ui.style)");
    assert_contains(&set_up, project.outside("cache").to_str().unwrap());
    assert_contains(&set_up, "off (HOVERDOC_OFFLINE is set)");
    assert_contains(&set_up, "16 MiB");

    let explained = printed(&project, &["doctor", "main.py:3:6"]);
    assert_contains(&explained, " ms  function ");
    assert!(explained.matches(" ms  ").count() > 1, "{explained}");
    assert_eq!(project.run(&["doctor", "main.py:2:1"]).status, 1);
}

#[test]
fn completions_know_the_commands() {
    let project = Project::new("");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert_contains(&printed(&project, &["completions", shell]), "doctor");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::new("");
    for arguments in [&["show", "for"][..], &["doctor"], &["completions", "zsh"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = project.command().args(arguments).stdout(writer).output();
        let output = output.unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_wrapping_and_colour_unless_it_is_refused() {
    use std::process::{Command, Stdio};

    const ON_A_TERMINAL: &str = "
import pty, sys
pty.spawn(['sh', '-c', 'stty rows 24 cols 50; exec \"$@\"', 'sh', *sys.argv[1:]])";
    let project = Project::new(&format!("def f():\n    '{}'\n", "word ".repeat(40)));
    let on_terminal = |no_color| {
        let hoverdoc = project.command();
        let variables = hoverdoc.get_envs().filter_map(|(k, v)| Some((k, v?)));
        let output = Command::new("python3")
            .args(["-c", ON_A_TERMINAL])
            .arg(hoverdoc.get_program())
            .args(["hover".into(), project.path("main.py:1:5")])
            .envs(variables)
            .envs([("TERM", "xterm"), ("NO_COLOR", no_color)])
            .stdin(Stdio::null())
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert_contains(&on_terminal(""), "\x1b[");
    let plain = on_terminal("1");
    assert_lacks(&plain, "\x1b");
    let prose = plain.lines().filter(|line| line.contains("word"));
    let widest = prose.map(|line| line.trim_end().len()).max();
    assert!(matches!(widest, Some(40..=50)), "{plain}");
}
