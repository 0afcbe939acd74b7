//! Packages and interpreters that misbehave.

use super::process::{is_running, python};
use super::*;

const FINE: (&str, &str) = ("fine.py", "'Fine.'");
const ABORTED: &str = if cfg!(windows) { "it ended (exit code" } else { "SIGABRT" };
const WAIT_FOR_GO: &str = "import time\nwhile not os.path.exists('$ROOT/go'): time.sleep(0.01)";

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

#[cfg(unix)]
#[test]
fn a_fork_does_not_answer_twice() {
    let project = Project::with(&[FINE, ("forks.py", "'Forks.'\nimport os; os.fork()")]);
    assert_eq!(project.doc("forks"), "Forks.");
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn exits() {
    check_fails_once("raise SystemExit(3)", "SystemExit: 3");
    check_fails_once("os._exit(4)", ": 4)");
    check_fails_once("input()", "EOFError");
}

#[test]
fn crashes() {
    check_fails_once("os.abort()", ABORTED);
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
        assert!(project.doc(&format!("mines:{name}")).contains(ABORTED));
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
fn a_question_waits_for_the_busy_process_that_has_its_package() {
    let slow = format!("'Slow.'\n$LOG\n{WAIT_FOR_GO}");
    let logged = ("logged.py", "'Logged.'\n$LOG\ndef more(): 'More.'");
    let project = Project::with(&[logged, ("slow.py", &slow), FINE]);
    assert_eq!(project.doc("logged"), "Logged.");
    let at_once = |name| project.object_within(name, Duration::ZERO);
    assert_eq!(at_once("slow"), Err(Unanswered::NotYet));
    eventually(|| project.imports().len() == 2);

    // The second process, which starts for `fine`, would have to import `logged` again.
    assert_eq!(at_once("logged:more"), Err(Unanswered::NotYet));
    assert_eq!(project.doc("fine"), "Fine.");
    fs::write(project.path("go"), "").unwrap();
    assert!(project.runtime.wait_until_idle(&|| true));
    assert_eq!(project.doc("logged:more"), "More.");
    assert_eq!(project.imports().len(), 2);
}

#[test]
fn questions_about_an_imported_package_go_before_the_next_import() {
    let first = format!("$LOG\n{WAIT_FOR_GO}\ndef more(): 'More.'");
    let endless = "import time\nwhile True: time.sleep(1)";
    let mut project = Project::with(&[("first.py", &first), ("endless.py", endless)]);
    (project.runtime.limits.stall, project.runtime.limits.hang) = (AMPLE * 2, AMPLE * 2);
    let at_once = |name| project.object_within(name, Duration::ZERO);
    for name in ["first", "endless", "first:more"] {
        assert_eq!(at_once(name), Err(Unanswered::NotYet));
    }
    fs::write(project.path("go"), "").unwrap();
    eventually(|| at_once("first:more").is_ok());
    assert_eq!(project.imports().len(), 1);
}

#[test]
fn a_hang_is_waited_for_once_and_then_killed() {
    let mut project =
        Project::with(&[FINE, ("hangs.py", "$LOG\nwhile True: os.read(os.pipe()[0], 1)")]);
    project.runtime.limits.patience = Duration::from_millis(10);
    // Python must also start within this time.
    project.runtime.limits.hang = Duration::from_secs(15);
    let ask = |name: &str| project.object_within(name, Duration::from_secs(2));
    assert_eq!(ask("hangs"), Err(Unanswered::NotYet));
    // Each would wait its two seconds, and so outlast the process, if the wait were not shared.
    for name in ["a", "b", "c", "d", "e", "f", "g", "h", "thing"] {
        assert_eq!(ask(&format!("hangs:{name}")), Err(Unanswered::NotYet));
    }
    eventually(|| project.doc("hangs:thing").contains("no answer in 15s"));
    let imports = project.imports();
    assert!(matches!(&imports[..], [process] if !is_running(process)));
    eventually(|| ask("fine").is_ok());
}

#[test]
fn a_caller_with_more_time_waits_longer() {
    let mut project = Project::with(&[("slow.py", "'Slow.'\nimport time; time.sleep(0.5)")]);
    project.runtime.limits.patience = Duration::from_millis(10);
    assert_eq!(project.doc("slow"), "Slow.");
}

#[test]
fn a_package_is_not_blamed_for_what_another_did() {
    for (deed, victim) in [
        ("", "assert 'rude' not in sys.modules"),
        ("", "if 'rude' in sys.modules: os.abort()"),
        ("", "if 'rude' in sys.modules: raise MemoryError"),
        ("sys.path.clear()", ""),
        ("sys.meta_path.clear()", ""),
    ] {
        let rude = format!("'Rude.'\nimport sys\n{deed}");
        let victim = format!("'Meek.'\nimport os, sys\n{victim}");
        let project = Project::with(&[("rude.py", &rude), ("meek.py", &victim)]);
        assert_eq!(project.doc("rude"), "Rude.");
        assert_eq!(project.doc("meek"), "Meek.", "{deed}{victim}");
    }
}

#[test]
fn a_broken_package_costs_the_others_no_second_import() {
    let first = "$LOG\ndef a(): 'A.'\ndef b(): 'B.'";
    let mut project = Project::with(&[("first.py", first), ("bad.py", "1 / 0")]);
    project.runtime.limits.stall = AMPLE;
    assert_eq!(project.doc("first:a"), "A.");
    assert!(project.doc("bad").contains("ZeroDivisionError"));
    assert_eq!(project.doc("first:b"), "B.");
    assert_eq!(project.imports().len(), 1);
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
    python().args(["-c", &format!("import os; os.kill({process}, 9)")]).status().unwrap();
    eventually(|| !is_running(process));
    assert_eq!(project.doc("fine"), "Fine.");
}

#[test]
fn what_a_package_started_ends_with_the_helper() {
    let code = format!(
        "$LOG\nimport subprocess, sys\n\
        child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(600)'])\n\
        with open('$ROOT/imports.log', 'a') as f: print(child.pid, file=f)\n{WAIT_FOR_GO}"
    );
    let mut project = Project::with(&[("spawns.py", &code)]);
    assert!(project.object_within("spawns", Duration::ZERO).is_err());
    eventually(|| project.imports().len() == 2);
    assert!(project.imports().iter().all(|id| is_running(id)));
    project.restart();
    eventually(|| !project.imports().iter().any(|id| is_running(id)));
}

#[cfg(unix)]
#[test]
fn a_broken_interpreter_is_tried_once_and_quoted() {
    use std::os::unix::fs::PermissionsExt;

    let mut project = Project::with(&[FINE]);
    let python = project.path("work/.venv/bin/broken");
    let script = "#!/bin/sh\necho $$ >>'$ROOT/imports.log'\necho 'no libpython' >&2\nexit 127";
    // A file that this process held open for writing could be busy in another test's fork.
    project.write(project.path("script"), script);
    let mut copy = std::process::Command::new("cp");
    copy.arg(project.path("script")).arg(&python).status().unwrap();
    fs::set_permissions(&python, fs::Permissions::from_mode(0o755)).unwrap();
    project.settings.python_path = Some(python);
    for name in ["fine", "json"] {
        let expected = "does not start: it ended (exit status: 127) after saying: no libpython";
        assert!(project.doc(name).ends_with(expected));
    }
    assert_eq!(project.imports().len(), 1);
}
