//! Which interpreter is chosen, and where its libraries are.

use base64::Engine;
use sha2::Digest;

use super::*;

#[track_caller]
fn check(machine: &Machine, expected: Expect) {
    let facts = machine.facts(&["Problem", "Interpreter", "Chosen as", "Search path"]);
    let facts = facts.lines().filter(|fact| !fact.contains("lib-dynload"));
    let facts = facts.filter(|fact| *fact != "/code (your code)");
    expected.assert_eq(&facts.map(|fact| format!("{fact}\n")).collect::<String>());
}

#[track_caller]
pub fn check_reason(machine: &Machine, prefix: &str, reason: &str) {
    machine.environments.choices.lock().clear();
    let environment = machine.environment();
    let choice = environment.setup.choice.as_ref().unwrap();
    assert_eq!(choice.interpreter.prefix, machine.path(prefix));
    assert_eq!(machine.unrooted(&choice.reason), reason);
}

pub fn venv(folder: &str) -> String {
    VENV.replace("SITE", SITE).replace("code/.venv", folder)
}

pub fn hash(machine: &Machine, path: &str, folds_case: bool) -> String {
    let path = machine.path(path).display().to_string();
    let path = if folds_case { path.to_lowercase() } else { path };
    base64::engine::general_purpose::URL_SAFE.encode(&sha2::Sha256::digest(path)[..6])
}

#[test]
fn each_source_yields_to_the_one_before() {
    let variables = "$VIRTUAL_ENV = /active\n$CONDA_PREFIX = /conda";
    let mut machine = Machine::new(&[SYSTEM, variables, "code/pyproject.toml\ncode/Pipfile"]);
    check_reason(&machine, "usr", "the first on PATH");

    let project = hash(&machine, "code", false);
    let pipfile = hash(&machine, "code/Pipfile", false);
    machine.add("code/.pdm-python = /home/.local/share/pdm/venvs/code/bin/python");
    let hatch = format!("home/.local/share/hatch/env/virtual/pots/{project}/pots");
    let pipenv = format!("home/.local/share/virtualenvs/code-{pipfile}");
    let poetry = format!("home/.cache/pypoetry/virtualenvs/pots-{project}-py3.12");
    for (folder, reason) in [
        ("code/env", "the environment of /code"),
        ("code/.pixi/envs/default", "Pixi's environment of /code"),
        (&hatch, "Hatch's environment of /code"),
        ("home/.local/share/pdm/venvs/code", "PDM's interpreter of /code"),
        (&pipenv, "Pipenv's environment of /code"),
        (&poetry, "Poetry's environment of /code"),
        ("code/venv", "the virtual environment of /code"),
        ("code/.venv", "the virtual environment of /code"),
        ("code/app/venv", "the virtual environment of /code/app"),
        ("conda", "the variable CONDA_PREFIX"),
        ("active", "the variable VIRTUAL_ENV"),
    ] {
        machine.add(&venv(folder));
        check_reason(&machine, folder, reason);
    }
    machine.settings.python_path = Some("venv".into());
    check_reason(&machine, "code/venv", "the setting pythonPath");
}

#[test]
fn python_path_in_every_form() {
    let mut machine = Machine::new(&[SYSTEM, VENV, &venv("home/env"), "code/python3"]);
    machine.add(r#"home/wrapper = #!/bin/sh|exec "/home/env/bin/python" "$@""#);
    for (setting, prefix) in [
        ("~/wrapper", "home/env"),
        ("~/env", "home/env"),
        ("~/env/bin/python", "home/env"),
        ("../home/env", "home/env"),
        ("${workspaceFolder}/.venv/bin/python", "code/.venv"),
    ] {
        machine.settings.python_path = Some(setting.into());
        check_reason(&machine, prefix, "the setting pythonPath");
    }
    machine.settings.python_path = Some("python3".into());
    check_reason(&machine, "usr", "the first on PATH");
}

#[test]
fn what_is_set_but_unusable_is_reported() {
    let mut machine = Machine::new(&[SYSTEM, "$VIRTUAL_ENV = /empty\nempty/"]);
    machine.settings.python_path = Some("gone".into());
    check(
        &machine,
        expect![[r#"
        pythonPath is ignored: /code/gone does not exist
        VIRTUAL_ENV is ignored: /empty is neither a Python interpreter nor an environment
        /usr/bin/python3 (Python 3.12)
        the first on PATH
        /usr/lib/python3.12 (standard library)
    "#]],
    );
}

#[test]
fn no_python() {
    check(
        &Machine::new(&[]),
        expect![[r#"
        none was found
    "#]],
    );
}

#[test]
fn debian_with_a_user_site_and_more_roots() {
    let layout = "
        usr/lib/python3/dist-packages/
        usr/local/lib/python3.12/dist-packages/
        home/.local/lib/python3.12/site-packages/
        code/src/
        $PYTHONPATH = /shared:lib";
    let mut machine = Machine::new(&[SYSTEM, layout]);
    machine.settings.extra_paths = vec!["~/extra".into(), "./vendor".into()];
    check(
        &machine,
        expect![[r#"
        /usr/bin/python3 (Python 3.12)
        the first on PATH
        /code/src (your code)
        /home/extra (your code)
        /code/vendor (your code)
        /shared (your code)
        /code/lib (your code)
        /usr/lib/python3.12 (standard library)
        /home/.local/lib/python3.12/site-packages (installed)
        /usr/local/lib/python3.12/dist-packages (installed)
        /usr/lib/python3/dist-packages (installed)
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn a_venv_sees_system_packages_only_if_it_says_so() {
    let layout = "usr/lib/python3.12/site-packages/\ncode/.venv/lib64 -> lib";
    let machine = Machine::new(&[SYSTEM, VENV, layout]);
    check(
        &machine,
        expect![[r#"
        /code/.venv/bin/python (Python 3.12)
        the virtual environment of /code
        /usr/lib/python3.12 (standard library)
        SITE (installed)
    "#]],
    );
    let config = "code/.venv/pyvenv.cfg = version_info = 3.12|include-system-site-packages = true";
    check(
        &Machine::new(&[SYSTEM, VENV, layout, config]),
        expect![[r#"
        /code/.venv/bin/python (Python 3.12)
        the virtual environment of /code
        /usr/lib/python3.12 (standard library)
        SITE (installed)
        /usr/lib/python3.12/site-packages (installed)
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn a_venv_whose_python_is_gone_is_still_read() {
    check(
        &Machine::new(&[VENV]),
        expect![[r#"
        /code/.venv (Python 3.12)
        the virtual environment of /code
        SITE (installed)
    "#]],
    );
}

#[test]
fn conda_and_free_threaded_layouts() {
    let conda = "
        conda/bin/python
        conda/lib/python3.13t/os.py
        conda/lib/python3.13t/site-packages/
        conda/lib/python3.1 -> python3.13t
        $CONDA_PREFIX = /conda";
    check(
        &Machine::new(&[conda]),
        expect![[r#"
        /conda/bin/python (Python 3.13)
        the variable CONDA_PREFIX
        /conda/lib/python3.13t (standard library)
        /conda/lib/python3.13t/site-packages (installed)
    "#]],
    );
}

#[test]
fn windows() {
    let layout = r"
        Python311/python.exe
        Python311/python3.dll
        Python311/python311.dll
        Python311/Lib/os.py
        Python311/Lib/site-packages/
        home/AppData/Roaming/Python/Python311/site-packages/
        WindowsApps/python.exe
        $PATH = /WindowsApps:/Python311";
    check(
        &Machine::on(Platform::Windows, &[layout]),
        expect![[r#"
        /Python311/python.exe (Python 3.11)
        the first on PATH
        /Python311/Lib (standard library)
        /Python311/DLLs (standard library)
        /home/AppData/Roaming/Python/Python311/site-packages (installed)
        /Python311/Lib/site-packages (installed)
    "#]],
    );
    let venv = "
        code/venv/pyvenv.cfg = home = /Python311\r|version = 3.11.4\r|
        code/venv/Scripts/python.exe
        code/venv/Lib/site-packages/";
    check(
        &Machine::on(Platform::Windows, &[layout, venv]),
        expect![[r#"
        /code/venv/Scripts/python.exe (Python 3.11)
        the virtual environment of /code
        /Python311/Lib (standard library)
        /Python311/DLLs (standard library)
        /code/venv/Lib/site-packages (installed)
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn macos_framework() {
    let layout = "
        Python.framework/Versions/3.12/bin/python3.12
        Python.framework/Versions/3.12/lib/python3.12/os.py
        Python.framework/Versions/3.12/lib/python3.12/site-packages/
        home/Library/Python/3.12/lib/python/site-packages/
        opt/bin/python3 -> /Python.framework/Versions/3.12/bin/python3.12
        $PATH = /opt/bin";
    check(
        &Machine::on(Platform::MacOs, &[layout]),
        expect![[r#"
        /opt/bin/python3 (Python 3.12)
        the first on PATH
        /Python.framework/Versions/3.12/lib/python3.12 (standard library)
        /home/Library/Python/3.12/lib/python/site-packages (installed)
        /Python.framework/Versions/3.12/lib/python3.12/site-packages (installed)
    "#]],
    );
}

#[test]
fn poetry_on_each_platform_and_its_chosen_version() {
    for (platform, cache) in [
        (Platform::Linux, "home/.cache/pypoetry"),
        (Platform::MacOs, "home/Library/Caches/pypoetry"),
        (Platform::Windows, "home/AppData/Local/pypoetry/Cache"),
    ] {
        let machine = Machine::on(platform, &[SYSTEM, "code/pyproject.toml"]);
        let hash = hash(&machine, "code", platform == Platform::Windows);
        let folder = |version| format!("{cache}/virtualenvs/pots-{hash}-py{version}");
        machine.add(&(venv(&folder("3.9")) + &venv(&folder("3.12"))));
        check_reason(&machine, &folder("3.12"), "Poetry's environment of /code");
        machine.add(&format!("{cache}/virtualenvs/envs.toml = [pots-{hash}]|minor='3.9'"));
        check_reason(&machine, &folder("3.9"), "Poetry's environment of /code");
    }
}

#[test]
fn managers_in_configured_places() {
    let pipenv = "code/Pipfile\nenvs/custom/.project = /code\n$WORKON_HOME = /envs";
    let machine = Machine::new(&[SYSTEM, pipenv, &venv("envs/custom")]);
    check_reason(&machine, "envs/custom", "Pipenv's environment of /code");

    let hatch = "code/pyproject.toml = [tool.hatch.envs.default]|path='.env'";
    let machine = Machine::new(&[SYSTEM, hatch, &venv("code/.env")]);
    check_reason(&machine, "code/.env", "Hatch's environment of /code");

    let pdm = "code/pyproject.toml\ncode/__pypackages__/3.12/lib/";
    check(
        &Machine::new(&[SYSTEM, pdm]),
        expect![[r#"
        /usr/bin/python3 (Python 3.12)
        the first on PATH
        /code/__pypackages__/3.12/lib (your code)
        /usr/lib/python3.12 (standard library)
    "#]],
    );
}

#[test]
fn pyenv_shims() {
    let mut layout = String::from("pyenv/shims/python3\n$PATH = /pyenv/shims:/usr/bin\n");
    for version in ["3.9.2", "3.9.18", "3.11.7"] {
        let (minor, _) = version.rsplit_once('.').unwrap();
        layout += &format!("pyenv/versions/{version}/bin/python3\n");
        layout += &format!("pyenv/versions/{version}/lib/python{minor}/os.py\n");
    }
    let machine = Machine::new(&[SYSTEM, &layout]);
    check_reason(&machine, "usr", "the first on PATH");
    let by = |selector| format!("pyenv's version, selected by {selector}");
    machine.add("pyenv/version = 3.11.7");
    check_reason(&machine, "pyenv/versions/3.11.7", &by("/pyenv/version"));
    machine.add("code/.python-version = # Oldest first|3.9|3.11");
    check_reason(&machine, "pyenv/versions/3.9.18", &by("/code/.python-version"));
    machine.add("code/.python-version = ../../usr");
    check_reason(&machine, "pyenv/versions/3.11.7", &by("/pyenv/version"));
    machine.add("code/.python-version = system");
    check_reason(&machine, "usr", "the first on PATH");

    let machine = Machine::new(&[&layout, "$PYENV_VERSION = 3.9.2\npyenv/version = 3.11.7"]);
    check_reason(&machine, "pyenv/versions/3.9.2", &by("PYENV_VERSION"));
}

#[test]
fn python_3_beats_an_earlier_python_2() {
    let old = "old/bin/python\nold/lib/python2.7/os.py\n$PATH = /old/bin:/usr/bin";
    check_reason(&Machine::new(&[SYSTEM, old]), "usr", "the first on PATH");
    check(
        &Machine::new(&[old]),
        expect![[r#"
        /old/bin/python (Python 2.7)
        the first on PATH
    "#]],
    );
}

#[test]
fn each_workspace_folder_has_its_own_environment() {
    let mut machine = Machine::new(&[SYSTEM, VENV, &venv("other/.venv")]);
    machine.workspace.push(machine.path("other"));
    let prefix_of = |file| {
        let environment = machine.environment_of(file);
        let choice = environment.setup.choice.as_ref().unwrap();
        machine.unrooted(choice.interpreter.prefix.to_str().unwrap())
    };
    assert_eq!(prefix_of("other/main.py"), "/other/.venv");
    assert_eq!(prefix_of("code/main.py"), "/code/.venv");
    assert_eq!(prefix_of("usr/lib/python3.12/os.py"), "/code/.venv");
}

#[test]
fn an_environment_is_shared_until_something_is_installed() {
    let machine = Machine::new(&[SYSTEM, VENV]);
    machine.settle("SITE");
    let before = machine.environment();
    assert!(Arc::ptr_eq(&before, &machine.environment_of("code/b.py")));
    assert!(before.find_module("clay", None).is_none());
    machine.add("SITE/clay.py");
    assert!(machine.environment().find_module("clay", None).is_some());
}

#[test]
fn a_new_venv_is_found_soon() {
    let machine = Machine::new(&[SYSTEM]);
    assert_eq!(machine.facts(&["Chosen as"]), "the first on PATH\n");
    machine.add(VENV);
    std::thread::sleep(CHOICE_LIFETIME);
    assert!(machine.facts(&["Chosen as"]).contains("virtual"));
}
