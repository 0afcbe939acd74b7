//! When an answer is reused, and when Python is asked again.

use super::*;

fn release(project: &Project, version: &str) {
    let metadata = format!("Name: clay\nVersion: {version}\n");
    project.install(&format!("clay-{version}.dist-info/METADATA"), &metadata);
}

fn clay() -> Project {
    let project = Project::with(&[("clay/__init__.py", "$LOG\nfrom .text import __doc__")]);
    project.install("clay/text.py", "'Old.'");
    release(&project, "1.0");
    project
}

#[test]
fn answers_and_absences_outlive_the_server_and_other_installs() {
    let mut project = clay();
    let absence = project.doc("clay:absent");
    assert_eq!(project.doc("clay"), "Old.");
    project.install("unrelated.py", "");
    project.restart();
    assert_eq!(project.doc("clay"), "Old.");
    assert_eq!(project.doc("clay:absent"), absence);
    assert_eq!(project.imports().len(), 1);
    assert!(project.runtime.helpers.lock().is_empty());
}

#[test]
fn an_upgrade_is_imported_anew() {
    let project = clay();
    assert_eq!(project.doc("clay"), "Old.");
    fs::remove_dir_all(project.site.join("clay-1.0.dist-info")).unwrap();
    release(&project, "2.0");
    project.install("clay/text.py", "'Newer.'");
    assert_eq!(project.doc("clay"), "Newer.");
}

#[test]
fn text_that_is_built_from_a_dependency_follows_its_upgrade() {
    let mut project = Project::with(&[("glaze.py", "from sand import __doc__")]);
    project.install("sand.py", "'Old.'");
    assert_eq!(project.doc("glaze"), "Old.");
    project.install("sand.py", "'Newer.'");
    project.install("sand-2.0.dist-info/METADATA", "Name: sand\nVersion: 2.0\n");
    project.restart();
    assert_eq!(project.doc("glaze"), "Newer.");
}

#[test]
fn a_module_with_no_distribution_goes_by_its_file() {
    let mut project = Project::with(&[("loose.py", "'Old.'")]);
    assert_eq!(project.doc("loose"), "Old.");
    project.install("loose.py", "'Newer.'");
    project.restart();
    assert_eq!(project.doc("loose"), "Newer.");
}

#[test]
fn a_failed_import_stands_until_something_is_installed() {
    let mut project = Project::with(&[("needy.py", "'Works.'\n$LOG\nimport needed")]);
    let failure = "the helper cannot import needy: ModuleNotFoundError: No module named 'needed'";
    assert_eq!(project.doc("needy"), failure);
    project.restart();
    assert_eq!(project.doc("needy"), failure);
    assert_eq!(project.imports().len(), 1);
    project.install("needed.py", "");
    assert_eq!(project.doc("needy"), "Works.");
}

#[test]
fn damaged_answers_and_bytecode_are_ignored() {
    let mut project = clay();
    assert_eq!(project.doc("clay"), "Old.");
    let mut damaged = 0;
    let mut paths = vec![project.path("cache")];
    while let Some(path) = paths.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            paths.extend(entries.map(|entry| entry.unwrap().path()));
            continue;
        }
        let mut bytes = fs::read(&path).unwrap();
        if let Some(start) = memchr::memmem::find(&bytes, b"Old.") {
            bytes[start] = b'X';
            fs::write(path, bytes).unwrap();
            damaged += 1;
        }
    }
    assert_eq!(damaged, 2);
    project.restart();
    assert_eq!(project.doc("clay"), "Old.");
}

#[test]
fn a_cache_that_cannot_be_written_costs_no_answer() {
    let project = clay();
    fs::write(project.path("cache"), "a file in the way").unwrap();
    assert_eq!(project.doc("clay"), "Old.");
}

#[test]
fn settings_apply_at_once() {
    let text = "import os; __doc__ = os.environ['MPLBACKEND']";
    let mut project = Project::with(&[("plots.py", text)]);
    assert_eq!(project.doc("plots"), "Agg");
    let variables = &mut project.settings.runtime.extra_env;
    variables.insert("MPLBACKEND".to_owned(), "svg".to_owned());
    assert_eq!(project.doc("plots"), "svg");
    project.settings.runtime_helper = false;
    assert_eq!(project.doc("plots"), "runtimeHelper is off");
}

#[test]
fn threads_share_one_process_that_outlives_them() {
    let mut project = clay();
    project.runtime.limits.stall = AMPLE;
    project.install("sand.py", "'Sand.'\n$LOG");
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| assert_eq!(project.doc("clay"), "Old."));
        }
    });
    assert_eq!(project.doc("sand"), "Sand.");
    let imports = project.imports();
    assert!(matches!(&imports[..], [first, second] if first == second));
}
