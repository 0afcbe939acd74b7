//! Environments and editable installs that the real tools made.

use std::process::Command;

use crate::fixtures::{installed, python};
use crate::support::{Project, assert_contains, assert_lacks};

const MANIFEST: &str = "[project]\nname = 'Fine_Pots'\nversion = '1'\nrequires-python = '>=3.9'\n";

/// A project whose tools keep their files beside it, and ask no package index.
fn project(fixture: &str) -> Project {
    let project = Project::new(fixture);
    let home = project.outside("home");
    (project.env("HOME", &home).env("XDG_CACHE_HOME", home.join("cache")))
        .env("XDG_CONFIG_HOME", home.join("config"))
        .env("UV_OFFLINE", "1")
        .env("UV_PYTHON", python("3.12"))
}

/// Runs a tool with the variables that hoverdoc gets, and returns the last line that it printed.
#[track_caller]
fn run(project: &Project, folder: &str, command: &[&str]) -> String {
    let tools = installed("managers/bin");
    let mut tool = Command::new(tools.join(command[0]));
    for (name, value) in project.command().get_envs() {
        match value {
            Some(value) => tool.env(name, value),
            None => tool.env_remove(name),
        };
    }
    let base = python("3.12").with_file_name("");
    let path = std::env::join_paths([base, tools, "/usr/bin".into()]).unwrap();
    tool.args(&command[1..]).current_dir(project.path(folder)).env("PATH", path);
    let output = tool.output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8_lossy(&output.stdout).lines().last().unwrap_or_default().to_owned()
}

/// Installs a module where the tool's Python would, and expects its text in a hover of `file`.
#[track_caller]
fn check_found(project: &Project, file: &str, site: &str) {
    assert!(site.contains("site-packages") && !site.contains(".pyenv"), "{site}");
    let text = format!("Fired in {}.", site.len());
    project.write(format!("{site}/kiln.py"), format!("def fire(): '{text}'"));
    let lines = std::fs::read_to_string(project.path(file)).unwrap().lines().count();
    assert_contains(&project.run(&["hover", &format!("{file}:{lines}:6")]).stdout, &text);
}

const USE: &str = "import kiln\nkiln.fire\n";
const SITE: &str = "import sys, sysconfig; assert sys.prefix != sys.base_prefix\n\
    print(sysconfig.get_path('purelib'))\n";

#[test]
fn uv_projects_and_workspaces() {
    let workspace = "[tool.uv.workspace]\nmembers = ['parts/*']\n";
    let member = "--- parts/lid/pyproject.toml\n[project]\nname = 'lid'\nversion = '1'\n";
    let fixture =
        format!("--- pyproject.toml\n{MANIFEST}{workspace}{member}--- parts/lid/a.py\n{USE}");
    for variable in ["", "envs/own", "../outside"] {
        let project = project(&fixture).env("UV_PROJECT_ENVIRONMENT", variable);
        run(&project, "parts/lid", &["uv", "venv", "--no-project", ".venv"]);
        let site = run(&project, "parts/lid", &["uv", "run", "python", "-c", SITE]);
        assert_lacks(&site, "parts/lid");
        check_found(&project, "parts/lid/a.py", &site);
    }
}

#[test]
fn a_script_with_inline_metadata_has_uvs_environment_for_it() {
    let script = format!("# /// script\n# dependencies = []\n# ///\n{SITE}sys.exit()\n{USE}");
    let project = project(&format!("--- Fire Log.py\n{script}--- old/Fire Log.py\n{script}"));
    run(&project, "", &["uv", "venv"]);
    check_found(&project, "Fire Log.py", &run(&project, "", &["uv", "run", "Fire Log.py"]));
    assert_lacks(&project.run(&["hover", "old/Fire Log.py:8:6"]).stdout, "Fired");
}

#[test]
fn poetry_in_its_cache_and_where_poetry_toml_says() {
    for config in ["", "[virtualenvs]\npath = '{cache-dir}/pots'\n"] {
        let project =
            project(&format!("{USE}--- pyproject.toml\n{MANIFEST}--- poetry.toml\n{config}"))
                .env("POETRY_VIRTUALENVS_OPTIONS_NO_PIP", "1");
        let site = run(&project, "", &["poetry", "run", "python", "-c", SITE]);
        assert_eq!(site.contains("pypoetry/pots/"), !config.is_empty());
        check_found(&project, "main.py", &site);
    }
}

#[test]
fn hatch_in_its_data_folder_and_in_configured_ones() {
    let options = "[tool.hatch.envs.default]\nskip-install = true\ninstaller = 'uv'\n";
    for config in ["", "[dirs.env]\nvirtual = '.hatch'", "[dirs.env]\nvirtual = '~/.virtualenvs'"] {
        let project = project(&format!("{USE}--- pyproject.toml\n{MANIFEST}{options}"));
        project.write(project.outside("home/config/hatch/config.toml"), config);
        check_found(
            &project,
            "main.py",
            &run(&project, "", &["hatch", "run", "python", "-c", SITE]),
        );
    }
}

/// On 3.15 both write a `.start` file in place of an `import` line.
#[test]
fn editable_installs_of_meson_python_and_scikit_build_core() {
    let meson = "--- ../clay/meson.build\nproject('clay', version: '1')\n\
        python = import('python').find_installation()\n\
        python.install_sources('lib/__init__.py', 'lib/wheel.py', subdir: 'clay')\n";
    let scikit = "[tool.scikit-build]\nwheel.cmake = false\nwheel.packages = { clay = 'clay' }\n";
    for version in ["3.12", "3.15"] {
        for (backend, rest, sources) in
            [("mesonpy", meson, "lib"), ("scikit_build_core.build", scikit, "clay")]
        {
            let project = project(&format!(
                "import clay.wheel\nclay.wheel.$0spin\n--- ../clay/{sources}/__init__.py\n\
                --- ../clay/{sources}/wheel.py\ndef spin(): 'Turns.'\n--- ../clay/pyproject.toml\n\
                {MANIFEST}[build-system]\nrequires = []\nbuild-backend = '{backend}'\n{rest}"
            ))
            .env("UV_PYTHON", python(version));
            run(&project, "", &["uv", "venv"]);
            let backends = installed("backends");
            let project = project.env("PYTHONPATH", &backends).env("UV_PYTHON", ".venv");
            run(&project, "", &["uv", "pip", "install", "--no-build-isolation", "-e", "../clay"]);
            // Only the hook is left to tell where the code is.
            let site = project.path(&format!(".venv/lib/python{version}/site-packages"));
            for entry in std::fs::read_dir(site).unwrap().map(Result::unwrap) {
                if entry.path().extension().is_some_and(|suffix| suffix == "pth") {
                    let text = std::fs::read_to_string(entry.path()).unwrap();
                    project
                        .write(entry.path(), text.split("\n/").next().unwrap().replace('/', "?"));
                }
            }
            assert_contains(&project.env("PYTHONPATH", "").hover(), "Turns.");
        }
    }
}
