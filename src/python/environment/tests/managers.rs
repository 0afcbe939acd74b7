//! The environments that conda, uv, Poetry, Hatch, mise and asdf would use.

use super::discovery::{check_reason, hash, venv};
use super::*;

const OWN: &str = "the virtual environment of /code";
const CONDA: &str = "the variable CONDA_PREFIX";

/// Pythons 3.9.18, 3.11.2 and 3.11.7 under a version manager's folder.
fn installs(root: &str) -> String {
    let layout = |version: &str| {
        let (folder, (minor, _)) =
            (format!("{root}/installs/python/{version}"), version.rsplit_once('.').unwrap());
        format!("{folder}/bin/python3\n{folder}/lib/python{minor}/os.py\n")
    };
    ["3.9.18", "3.11.2", "3.11.7"].map(layout).concat()
}

#[test]
fn condas_base_yields_to_the_projects_own_environment() {
    for sign in ["$CONDA_DEFAULT_ENV = base", "conda/condabin/"] {
        let active = [SYSTEM, sign, "$CONDA_PREFIX = /conda", &venv("conda"), &venv("home/.venv")];
        let machine = Machine::new(&active);
        check_reason(&machine, "conda", CONDA);
        machine.add(VENV);
        check_reason(&machine, "code/.venv", OWN);
    }
    let named = "$CONDA_DEFAULT_ENV = base\n$CONDA_PREFIX = /conda/envs/base";
    let machine = Machine::new(&[SYSTEM, VENV, named, &venv("conda/envs/base")]);
    check_reason(&machine, "conda/envs/base", CONDA);
}

#[test]
fn uvs_variable_beats_a_venv_in_a_project_that_uv_locked() {
    let layout = "code/pyproject.toml\n$UV_PROJECT_ENVIRONMENT = ../elsewhere";
    let machine = Machine::new(&[SYSTEM, layout, &venv("elsewhere")]);
    check_reason(&machine, "elsewhere", "uv's UV_PROJECT_ENVIRONMENT of /code");
    machine.add(VENV);
    check_reason(&machine, "code/.venv", OWN);
    machine.add("code/uv.lock");
    check_reason(&machine, "elsewhere", "uv's UV_PROJECT_ENVIRONMENT of /code");
}

#[test]
fn a_member_of_a_uv_workspace_uses_the_workspaces_environment() {
    let machine = Machine::new(&[SYSTEM, VENV, &venv("code/app/.venv"), "code/app/pyproject.toml"]);
    machine.add("code/pyproject.toml = [tool.uv.workspace]|members=['a*']");
    check_reason(&machine, "code/.venv", OWN);
    machine.add("code/pyproject.toml = [tool.uv.workspace]|members=['*']|exclude=['./app']");
    check_reason(&machine, "code/app/.venv", "the virtual environment of /code/app");
}

#[test]
fn poetry_toml_beats_the_users_configuration() {
    let user = "home/.config/pypoetry/config.toml = cache-dir='/cache'";
    let machine = Machine::new(&[SYSTEM, user, "code/pyproject.toml"]);
    let name = format!("pots-{}-py3.12", hash(&machine, "code", false));
    let reason = "Poetry's environment of /code";
    for (config, folder, may_run) in [
        ("", "cache/virtualenvs", true),
        ("virtualenvs.path='{cache-dir}/own'", "cache/own", false),
        ("virtualenvs.path='envs'", "code/envs", true),
    ] {
        let folder = format!("{folder}/{name}");
        machine.add(&format!("code/poetry.toml = {config}|\n{}", venv(&folder)));
        check_reason(&machine, &folder, reason);
        assert_eq!(machine.environment().launch().is_ok(), may_run, "{config}");
    }
    machine.add(VENV);
    check_reason(&machine, "code/.venv", OWN);
    machine.add("code/poetry.toml = virtualenvs.in-project=false");
    check_reason(&machine, &format!("cache/virtualenvs/{name}"), reason);
}

#[test]
fn hatchs_configured_folders() {
    let project = "code/pyproject.toml = project.name='Fine_Pots'\n$DISK = /disk";
    let machine = Machine::new(&[SYSTEM, project, &venv("home/.virtualenvs/another")]);
    let apart = format!("fine-pots/{}/fine-pots", hash(&machine, "code", false));
    for (config, folder) in [
        ("dirs.data='~/data'", format!("home/data/env/virtual/{apart}")),
        ("dirs.env.virtual='$DISK/envs'", format!("disk/envs/{apart}")),
        ("dirs.env.virtual='~/.virtualenvs'", "home/.virtualenvs/fine-pots".to_owned()),
        ("dirs.env.virtual='.hatch'", "code/.hatch/fine-pots".to_owned()),
    ] {
        machine.add(&format!("home/.config/hatch/config.toml = {config}\n{}", venv(&folder)));
        check_reason(&machine, &folder, "Hatch's environment of /code");
    }
}

#[test]
fn mise_by_its_shims_or_activated() {
    const ROOT: &str = "home/.local/share/mise";
    for start in [&format!("$PATH = /{ROOT}/shims:/usr/bin"), "$MISE_SHELL = bash"] {
        let machine = Machine::new(&[SYSTEM, &installs(ROOT), start]);
        check_reason(&machine, "usr", "the first on PATH");
        for (file, text, version) in [
            ("home/.config/mise/config.toml", "tools.python='latest'", "3.11.7"),
            ("code/.tool-versions", "node 20|python 3.11.2 3.9", "3.11.2"),
            ("code/mise.toml", "tools.python=['3.7', '3.9']", "3.9.18"),
            ("code/mise.local.toml", "tools.python={version='3.11'}", "3.11.7"),
        ] {
            machine.add(&format!("{file} = {text}"));
            let reason = format!("mise's version, selected by /{file}");
            check_reason(&machine, &format!("{ROOT}/installs/python/{version}"), &reason);
        }
        machine
            .add(&format!("code/mise.toml = env._.python.venv.path='.py'\n{}", venv("code/.py")));
        check_reason(&machine, "code/.py", "mise's environment of /code");
    }
}

#[test]
fn asdf_reads_python_version_only_when_asked_to() {
    let files = "home/.tool-versions = python 3.11.2\ncode/.python-version = 3.9.18";
    let machine = Machine::new(&[&installs("asdf"), files, "$PATH = /asdf/shims"]);
    let by = |file| format!("asdf's version, selected by {file}");
    check_reason(&machine, "asdf/installs/python/3.11.2", &by("/home/.tool-versions"));
    machine.add("home/.asdfrc = legacy_version_file = yes");
    check_reason(&machine, "asdf/installs/python/3.9.18", &by("/code/.python-version"));
}
