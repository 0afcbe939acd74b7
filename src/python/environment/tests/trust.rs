//! Which environments may be run.

use super::*;

const MAY_RUN: &str = "may run /usr/bin/python3.12\n";
const TRACKED: &str = "tracked by the workspace's git";

fn verdict(machine: &Machine) -> String {
    machine.environments.environments.lock().clear();
    machine.facts(&["Python helper"])
}

#[track_caller]
fn check_refused(machine: &Machine, reason: &str) {
    let verdict = verdict(machine);
    assert!(verdict.starts_with("not available") && verdict.contains(reason), "{verdict}");
}

/// Writes an index as git's documentation of the format describes it.
fn track(machine: &Machine, index: &str, version: u8, hash_length: usize, paths: &[&str]) {
    let mut bytes = [&b"DIRC"[..], &[0, 0, 0, version, 0, 0, 0, paths.len() as u8]].concat();
    let mut previous = "";
    for path in paths {
        let start = bytes.len();
        bytes.resize(start + 40 + hash_length, 1);
        bytes.extend(if version == 3 { &[0x40, 0, 0, 0][..] } else { &[0, 0] });
        if version == 4 {
            let pairs = path.bytes().zip(previous.bytes());
            let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
            bytes.push((previous.len() - shared) as u8);
            bytes.extend(path.bytes().skip(shared).chain([0]));
        } else {
            bytes.extend(path.bytes());
            bytes.resize(start + (bytes.len() - start + 8) / 8 * 8, 0);
        }
        previous = path;
    }
    machine.add(index);
    fs::write(machine.path(index), bytes).unwrap();
}

#[test]
fn a_tracked_environment_is_read_until_it_is_named() {
    let mut machine = Machine::new(&[SYSTEM, VENV, "SITE/clay.py", "code/.git/"]);
    assert_eq!(verdict(&machine), MAY_RUN);
    let harmless = [".gitignore", ".venv/.gitkeep", ".venv2/pyvenv.cfg"];
    let package = ".venv/lib/python3.12/site-packages/clay.py";
    for version in 2..=4 {
        track(&machine, "code/.git/index", version, 20, &harmless);
        assert_eq!(verdict(&machine), MAY_RUN);
        for tracked in [".venv", ".venv/bin/python", ".venv/pyvenv.cfg", package] {
            track(&machine, "code/.git/index", version, 20, &[".vendor/a", tracked]);
            check_refused(&machine, TRACKED);
        }
    }
    assert!(machine.environment().find_module("clay", None).is_some());
    machine.settings.python_path = Some(".venv".into());
    assert_eq!(verdict(&machine), "may run /code/.venv/bin/python\n");
}

#[test]
fn activating_a_tracked_environment_does_not_name_it() {
    let machine = Machine::new(&[SYSTEM, VENV, "$VIRTUAL_ENV = /code/.venv"]);
    track(&machine, "code/.git/index", 2, 20, &[".venv/pyvenv.cfg"]);
    check_refused(&machine, TRACKED);
}

#[test]
fn worktrees_split_indexes_and_sha256() {
    let layout = "
        code/.git = gitdir: ../main/.git/worktrees/code
        main/.git/worktrees/code/commondir = ../..
        main/.git/config = [extensions]|objectFormat = sha256";
    let machine = Machine::new(&[SYSTEM, VENV, layout]);
    track(&machine, "main/.git/worktrees/code/index", 2, 32, &["", "a.py"]);
    assert_eq!(verdict(&machine), MAY_RUN);
    let shared = "main/.git/worktrees/code/sharedindex.1";
    track(&machine, shared, 2, 32, &[".a", ".venv/pyvenv.cfg"]);
    check_refused(&machine, TRACKED);
}

#[test]
fn an_unreadable_index_counts_as_tracking() {
    let machine = Machine::new(&[SYSTEM, VENV, "code/.git/index = DIRC"]);
    check_refused(&machine, "whose index cannot be read");
}

#[test]
fn a_program_in_the_workspace_is_never_the_one_that_runs() {
    let copied = "code/.venv/bin/python3 = #!/bin/sh";
    assert_eq!(verdict(&Machine::new(&[SYSTEM, VENV, copied])), MAY_RUN);

    let own_base = "
        code/.venv/pyvenv.cfg = home = ../tools/bin
        code/tools/bin/python3
        code/tools/lib/python3.12/os.py";
    let machine = Machine::new(&[SYSTEM, VENV, copied, own_base]);
    check_refused(&machine, "base interpreter is inside the workspace");

    let other_program = "usr/bin/sh\ncode/.venv/bin/python3 -> /usr/bin/sh";
    let machine = Machine::new(&[SYSTEM, VENV, other_program]);
    assert_eq!(verdict(&machine), MAY_RUN);
}

#[test]
fn a_project_file_cannot_name_a_program() {
    let machine = Machine::new(&[SYSTEM, "code/.pdm-python = /usr/bin/python3"]);
    check_refused(&machine, "named by /code/.pdm-python");
    let machine = Machine::new(&[SYSTEM, "code/hatch.toml = [envs.default]|path='/usr'"]);
    check_refused(&machine, "named by /code/hatch.toml");
}

#[test]
fn an_interpreter_from_the_editor_gets_the_same_checks() {
    let outside = VENV.replace("SITE", SITE).replace("code/.venv", "other");
    let mut machine = Machine::new(&[SYSTEM, VENV, &outside, "code/.git/"]);
    machine.settings.editor_python_path = Some(machine.path("other"));
    assert_eq!(verdict(&machine), MAY_RUN);
    machine.settings.workspace_python_path = Some("../other".into());
    check_refused(&machine, "named by the workspace's settings");
    machine.settings.workspace_python_path = Some(".venv/bin/python".into());
    assert_eq!(verdict(&machine), MAY_RUN);

    track(&machine, "code/.git/index", 2, 20, &[".venv/bin/python"]);
    check_refused(&machine, TRACKED);
    machine.settings.editor_python_path = machine.settings.workspace_python_path.take();
    check_refused(&machine, TRACKED);
    machine.settings.python_path = Some(".venv".into());
    assert_eq!(verdict(&machine), "may run /code/.venv/bin/python\n");
}

#[cfg(unix)]
#[test]
fn the_home_folder_as_a_workspace_distrusts_no_python() {
    let mut machine = Machine::new(&[&SYSTEM.replace("usr", "home/usr")]);
    machine.workspace = vec![machine.path("home")];
    assert_eq!(verdict(&machine), "may run /home/usr/bin/python3.12\n");
}

#[test]
fn old_and_missing_pythons() {
    let old = SYSTEM.replace("3.12", "3.7");
    check_refused(&Machine::new(&[&old]), "Python 3.7 is older than 3.8");
    check_refused(&Machine::new(&[VENV]), "interpreter is missing");
    check_refused(&Machine::new(&[]), "no Python was found");
}
