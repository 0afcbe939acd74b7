//! Imports that work only because of how a project is laid out, and names that need no import.

use crate::support::Project;

const UNITS: &str = "def knots():\n    \"\"\"Converts a speed.\"\"\"\n";
const USE: &str = "import units\nunits.$0knots()\n";

#[track_caller]
fn finds(fixture: &str) {
    let hover = Project::new(fixture).hover();
    assert!(hover.contains("Converts a speed."), "{fixture}\ngives: {hover}");
}

#[test]
fn edits_of_sys_path_are_followed() {
    for edit in [
        "sys.path.insert(0, str(Path(__file__).resolve().parent.parent / 'common'))",
        "sys.path.append(os.path.join(os.path.dirname(__file__), os.pardir, 'common'))",
        "TOP = Path(__file__).parents[1]\nsys.path += [str(TOP.joinpath('common'))]",
        "sys.path = [os.path.dirname(os.path.abspath(__file__)) + '/../common'] + sys.path",
        "sys.path.append('../common')",
        "site.addsitedir('common')",
    ] {
        let imports = "import os, site, sys\nfrom pathlib import Path";
        finds(&format!("--- common/units.py\n{UNITS}--- bin/run.py\n{imports}\n{edit}\n{USE}"));
    }
    let conftest = "import sys\nsys.path.insert(0, 'common')\n";
    finds(&format!(
        "--- common/units.py\n{UNITS}--- tests/conftest.py\n{conftest}--- tests/a/test_a.py\n{USE}"
    ));
}

#[test]
fn an_inserted_folder_comes_first_and_an_appended_one_last() {
    let other = "def knots(): ...\n";
    finds(&format!(
        "import sys\nsys.path.insert(0, 'new')\n{USE}--- new/units.py\n{UNITS}--- units.py\n{other}"
    ));
    finds(&format!(
        "import sys\nsys.path.append('old')\n{USE}--- old/units.py\n{other}--- units.py\n{UNITS}"
    ));
}

#[test]
fn other_tools_configuration_adds_import_roots() {
    for config in [
        "pyrightconfig.json\n{ // Ours.\n \"include\": [\"a//b\"], \"extraPaths\": [\"vendor\",], }",
        "pyrightconfig.json\n{\"executionEnvironments\": [{\"root\": \".\", \"extraPaths\": [\"vendor\"]}]}",
        "pyproject.toml\n[tool.pyright]\nextraPaths = [\"vendor\"]",
        "pyproject.toml\n[tool.pytest.ini_options]\npythonpath = [\"vendor\"]",
        "pytest.ini\n[pytest]\npythonpath = . vendor",
        "setup.cfg\n[tool:pytest]\npythonpath =\n    vendor",
    ] {
        finds(&format!("{USE}--- vendor/units.py\n{UNITS}--- {config}\n"));
    }
    finds(&format!("{USE}--- units.py\n{UNITS}--- pyrightconfig.json\n{{ broken\n"));
}

#[test]
fn a_project_has_stubs_and_builtins_of_its_own() {
    finds(&format!("{USE}--- typings/units.pyi\n{UNITS}"));
    let config = "--- pyrightconfig.json\n{\"stubPath\": \"stubs\"}\n";
    finds(&format!("{USE}--- stubs/units/__init__.pyi\n{UNITS}{config}"));
    finds(&format!("--- app/a.py\n$0knots()\n--- __builtins__.pyi\n{UNITS}"));
}

#[test]
fn ipython_brings_names_of_its_own() {
    for magic in ["%run units.py", "%run -i units", "%run -m units", "%run \"./units.py\" 3"] {
        finds(&format!("{magic}\n$0knots()\n--- units.py\n{UNITS}"));
    }
    assert!(Project::new("# %%\n$0Out[1]\n").hover().contains("The result of each cell"));
    let without_ipython = "# %%\n$0display(1)\n--- .venv/pyvenv.cfg\nversion = 3.12.1\n";
    assert!(Project::new(without_ipython).hover().contains("in the cell's output"));
    assert_eq!(Project::new("$0Out[1]\n").hover(), "");
}

#[test]
fn an_import_for_type_checkers_gives_way_to_what_is_installed() {
    let imports = "from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import absent as units\nelse:\n    import units\n";
    finds(&format!("{imports}units.$0knots()\n--- units.py\n{UNITS}"));
}
