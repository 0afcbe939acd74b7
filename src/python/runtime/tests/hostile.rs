//! Packages and interpreters that misbehave.

use std::os::unix::fs::PermissionsExt;

use super::*;

const FINE: (&str, &str) = ("fine.py", "'Fine.'");
const WAIT_FOR_GO: &str = "import time\nwhile not os.path.exists('$ROOT/go'): time.sleep(0.01)";

fn is_running(process: &str) -> bool {
    let signal = Command::new("sh").args(["-c", "kill -0 $0", process]).output();
    let state = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    signal.unwrap().status.success() && !state.contains(") Z")
}

#[track_caller]
fn check_fails_once(code: &str, reason: &str) {
    let project = Project::with(&[FINE, ("bad/sub.py", "")]);
    project.install("bad/__init__.py", &format!("$LOG\n{code}"));
    for name in ["bad", "bad:thing", "bad.sub"] {
        let answer = project.doc(name);
        assert!(answer.starts_with("the helper cannot import bad: "));
        assert!(answer.contains(reason), "{answer}");
    }
    assert_eq!(project.imports().len(), 1);
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn printing_and_reading_do_not_touch_the_pipe() {
    let code = r#"import os, sys
print('{"reply": {"missing": "forged"}}', flush=True)
os.write(1, b"\xff" * 200_000); os.write(2, b"noise")
__doc__ = "Read %r." % (sys.stdin.read() + os.read(0, 9).decode())
sys.stdout.close()"#;
    let project = Project::with(&[FINE, ("noisy.py", code)]);
    assert_eq!(project.doc("noisy"), "Read ''.");
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn a_fork_does_not_answer_twice() {
    let project = Project::with(&[FINE, ("forks.py", "'Forks.'\nimport os; os.fork()")]);
    assert_eq!(project.doc("forks"), "Forks.");
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn exits() {
    check_fails_once("raise SystemExit(3)", "SystemExit: 3");
    check_fails_once("os._exit(4)", "exit status: 4");
    check_fails_once("input()", "EOFError");
}

#[test]
fn crashes() {
    check_fails_once("os.abort()", "SIGABRT");
}

#[cfg(target_os = "linux")]
#[test]
fn eats_memory() {
    check_fails_once("hoard = bytes(3 << 30)", "it ran out of memory");
}

#[test]
fn a_package_whose_attributes_keep_crashing_is_left_alone() {
    let code =
        "$LOG\ndef __getattr__(name):\n if name[0] != '_': os.abort()\n raise AttributeError";
    let project = Project::with(&[("mines.py", code)]);
    for name in ["a", "b", "c", "d", "e"] {
        assert!(project.doc(&format!("mines:{name}")).contains("SIGABRT"));
    }
    assert_eq!(project.imports().len(), 3);
}

#[test]
fn a_slow_import_goes_on_and_holds_up_nothing_else() {
    let slow = format!("'Slow.'\n$LOG\n{WAIT_FOR_GO}");
    let mut project = Project::with(&[FINE, ("slow.py", &slow), ("other.py", "'Other.'")]);
    project.runtime.limits.stall = Duration::from_millis(50);
    assert_eq!(project.doc("fine"), "Fine.");
    let at_once = |name| project.object_within(name, Duration::ZERO);
    assert_eq!(at_once("slow"), Err(Unanswered::NotYet));
    eventually(|| project.imports().len() == 1);

    assert!(at_once("fine").is_ok());
    assert_eq!(project.doc("other"), "Other.");
    fs::write(project.path("go"), "").unwrap();
    eventually(|| at_once("slow").is_ok());
    assert_eq!(project.imports().len(), 1);
}

#[test]
fn a_hang_is_waited_for_once_and_then_killed() {
    let mut project =
        Project::with(&[FINE, ("hangs.py", "$LOG\nwhile True: os.read(os.pipe()[0], 1)")]);
    project.runtime.limits.patience = Duration::from_millis(10);
    project.runtime.limits.hang = Duration::from_secs(5);
    let ask = |name| project.object_within(name, AMPLE);
    assert_eq!(ask("hangs"), Err(Unanswered::NotYet));
    assert_eq!(ask("hangs:thing"), Err(Unanswered::NotYet));
    eventually(|| project.doc("hangs:thing").contains("no answer in 5s"));
    let imports = project.imports();
    assert!(matches!(&imports[..], [process] if !is_running(process)));
    eventually(|| ask("fine").is_ok());
}

#[test]
fn an_idle_helper_ends_and_comes_back() {
    let mut project = Project::with(&[FINE, ("first.py", "'First.'\n$LOG")]);
    project.runtime.limits.idle = Duration::from_millis(50);
    assert_eq!(project.doc("first"), "First.");
    eventually(|| !is_running(&project.imports()[0]));
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn a_helper_killed_between_questions_is_replaced() {
    let project = Project::with(&[FINE, ("first.py", "'First.'\n$LOG")]);
    assert_eq!(project.doc("first"), "First.");
    let process = &project.imports()[0];
    let mut kill = Command::new("sh");
    kill.args(["-c", "kill -9 $0", process]).status().unwrap();
    eventually(|| !is_running(process));
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn what_a_package_started_ends_with_the_helper() {
    let code = format!(
        "$LOG\nimport subprocess\nchild = subprocess.Popen(['sleep', '600'])\n\
        with open('$ROOT/imports.log', 'a') as f: print(child.pid, file=f)\n{WAIT_FOR_GO}"
    );
    let mut project = Project::with(&[("spawns.py", &code)]);
    assert!(project.object_within("spawns", Duration::ZERO).is_err());
    eventually(|| project.imports().len() == 2);
    assert!(project.imports().iter().all(|id| is_running(id)));
    project.restart();
    eventually(|| !project.imports().iter().any(|id| is_running(id)));
}

#[test]
fn a_broken_interpreter_is_tried_once_and_quoted() {
    let mut project = Project::with(&[FINE]);
    let python = project.path("work/.venv/bin/broken");
    let script = "#!/bin/sh\necho $$ >>'$ROOT/imports.log'\necho 'no libpython' >&2\nexit 127";
    // A file that this process held open for writing could be busy in another test's fork.
    project.write(project.path("script"), script);
    let mut copy = Command::new("cp");
    copy.arg(project.path("script")).arg(&python).status().unwrap();
    fs::set_permissions(&python, fs::Permissions::from_mode(0o755)).unwrap();
    project.settings.python_path = Some(python);
    for name in ["fine", "json"] {
        let expected = "does not start: it ended (exit status: 127) after saying: no libpython";
        assert!(project.doc(name).ends_with(expected));
    }
    assert_eq!(project.imports().len(), 1);
}
