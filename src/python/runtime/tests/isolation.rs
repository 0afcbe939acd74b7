//! The user's own code is never run, by whatever way an import would reach it.

use super::*;

#[test]
fn own_code_and_modules_that_act_are_refused() {
    let project = Project::with(&[
        ("tool/__init__.py", ""),
        ("tool/__main__.py", "$LOG"),
        ("edited.pth", "$ROOT/elsewhere"),
    ]);
    project.write(project.path("work/mine.py"), "$LOG");
    project.write(project.path("elsewhere/edited.py"), "$LOG");
    let names = "mine edited tool.__main__ tool:__main__ __main__ this antigravity idlelib.idle \
        _typeshed";
    let answers = names.split(' ').map(|name| project.doc(name) + "\n");
    expect_test::expect![[r#"
        mine is not installed
        edited is your own code, which is never run
        a __main__ is never imported
        a __main__ is never imported
        a __main__ is never imported
        the helper cannot import this: ImportError: this acts when imported
        the helper cannot import antigravity: ImportError: antigravity acts when imported
        the helper cannot import idlelib: ImportError: idlelib acts when imported
        _typeshed has only a stub
    "#]]
    .assert_eq(&answers.collect::<String>());
    assert!(project.imports().is_empty());
}

#[test]
fn an_installed_package_cannot_import_own_code() {
    let code = "import importlib, site, sys
sys.path.insert(0, '$ROOT/work')
site.addsitedir(sys.path[-1])
import colorsys
reached = []
for name in ['mine', 'edited', 'hooked', 'linked', 'flit', 'this']:
    try: reached.append(importlib.import_module(name))
    except ImportError: pass
__doc__ = 'Reached %s.' % reached";
    let hook = "import importlib.util, sys
MAPPING = {'hooked': '$ROOT/hooked/hooked'}
class Finder:
    def find_spec(name, path=None, target=None):
        if name in MAPPING: return importlib.util.spec_from_file_location(name, MAPPING[name] + '.py')
sys.meta_path.append(Finder)";
    let record = r#"{"url": "file://$ROOT/flit", "dir_info": {"editable": true}}"#;
    let project = Project::with(&[
        ("curious.py", code),
        ("edited.pth", "$ROOT/elsewhere"),
        ("hooked.pth", "import __editable___finder"),
        ("__editable___finder.py", hook),
        ("flit-1.dist-info/direct_url.json", record),
    ]);
    let own = "work/mine work/colorsys work/linked elsewhere/edited hooked/hooked flit/flit";
    for file in own.split(' ') {
        project.write(project.path(&format!("{file}.py")), "$LOG");
    }
    #[cfg(unix)]
    for (own, link) in [("work/linked.py", "linked.py"), ("flit/flit.py", "flit.py")] {
        std::os::unix::fs::symlink(project.path(own), project.site.join(link)).unwrap();
    }
    assert_eq!(project.doc("curious"), "Reached [].");
    assert!(project.imports().is_empty());
}

#[test]
fn start_up_runs_no_hook_and_leaves_the_workspace_as_it_is() {
    let mut project = Project::with(&[
        ("fine.py", "import os; __doc__ = os.path.basename(os.getcwd())"),
        ("sitecustomize.py", "$LOG"),
        ("logs.py", "$LOG"),
        ("hook.pth", "import logs"),
    ]);
    for name in ["json", "sitecustomize", "usercustomize", "inspect"] {
        project.write(project.path(&format!("work/{name}.py")), "$LOG");
    }
    let workspace = project.path("work").display().to_string();
    (project.settings.runtime.extra_env).insert("PYTHONPATH".to_owned(), workspace);
    assert_eq!(project.doc("fine"), "scratch");
    assert!(project.imports().is_empty());
    assert!(!project.site.join("__pycache__").exists());
}

#[test]
fn what_a_package_writes_at_home_goes_to_the_cache() {
    let code = "import os
for folder in [os.path.expanduser('~'), os.environ['XDG_CONFIG_HOME']]:
    assert folder.startswith(os.path.normpath('$ROOT'))
    os.mkdir(os.path.join(folder, '.homely'))";
    let project = Project::with(&[("homely.py", code)]);
    assert_eq!(project.doc("homely"), "");
    assert!(project.path("cache/runtime/home/.homely").is_dir());
}
