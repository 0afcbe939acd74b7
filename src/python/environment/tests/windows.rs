//! The Pythons of Windows that are behind a launcher, or not on `PATH` at all.

use super::discovery::check_reason;
use super::*;

const LOCAL: &str = "home/AppData/Local";
const ALIASES: &str = "home/AppData/Local/Microsoft/WindowsApps";
const FAMILY: &str = "PythonSoftwareFoundation.Python.3.12_qbz5n2kfra8p0";
const PACKAGE: &str = "Apps/PythonSoftwareFoundation.Python.3.12_3.12.2800.0_x64__qbz5n2kfra8p0";

fn python(folder: &str, minor: u8) -> String {
    format!("{folder}/python.exe\n{folder}/python3{minor}.dll\n{folder}/Lib/os.py\n")
}

fn store_python() -> String {
    let aliases = format!("{ALIASES}/python.exe\n{ALIASES}/{FAMILY}/python.exe");
    format!("{}{aliases}\n@Store = {PACKAGE}", python(PACKAGE, 12))
}

#[test]
fn the_launchers_default_among_the_registered() {
    const REASON: &str = "what `py` starts, known from the registry";
    let pythons = [python("Py39", 9), python("Py312", 12), python("Conda", 13)].concat();
    let registry = "
        @PythonCore = Py39/python.exe
        @PythonCore = Py312/python.exe
        @PythonCore = Removed/python.exe
        @ContinuumAnalytics = Conda/python.exe";
    // This alias only opens the Store.
    let path = format!("{ALIASES}/python.exe\nWindows/py.exe\n$PATH = /{ALIASES}");
    let mut machine = Machine::on(Platform::Windows, &[&pythons, registry, &path]);
    check_reason(&machine, "Py312", REASON);
    machine.add(&format!("{LOCAL}/py.ini = [defaults]|python=3.9"));
    check_reason(&machine, "Py39", REASON);
    for (setting, prefix) in [("py", "Py39"), ("py -3.13", "Conda"), ("python3.12", "Py312")] {
        machine.settings.python_path = Some(setting.into());
        check_reason(&machine, prefix, REASON);
    }
    machine.settings.python_path = Some(machine.path("Windows/py.exe"));
    check_reason(&machine, "Py39", "the setting pythonPath");
}

#[test]
fn the_install_manager() {
    let [old, new] = ["3.13", "3.14"].map(|tag| format!("{LOCAL}/Python/pythoncore-{tag}-64"));
    let path = format!("$PATH = /{LOCAL}/Python/bin:/{ALIASES}");
    let layouts = [&python(&old, 13), &python(&new, 14), &store_python(), &path];
    let machine = Machine::on(Platform::Windows, &layouts.map(String::as_str));
    check_reason(&machine, PACKAGE, "the first on PATH");
    machine.add(&format!("{ALIASES}/PythonSoftwareFoundation.PythonManager_3847v3x7pw1km/"));
    check_reason(&machine, &new, "the first on PATH");
    let alias = format!("{LOCAL}/Python/bin/python.exe");
    machine.add(&format!("{alias}\n{alias}.__target__ = /{old}/python.exe"));
    check_reason(&machine, &old, "the first on PATH");

    let config = r#"home/AppData/Roaming/Python/pymanager.json = {"default_tag": "3.13"}"#;
    let machine = Machine::on(Platform::Windows, &[layouts[0], layouts[1], config]);
    check_reason(&machine, &old, "what `py` starts, known from the Python install manager");
}

#[test]
fn a_python_from_the_store_is_read_in_its_package_and_run_by_its_alias() {
    let site =
        format!("{LOCAL}/Packages/{FAMILY}/LocalCache/local-packages/Python312/site-packages");
    let machine = Machine::on(Platform::Windows, &[&store_python(), &format!("{site}/")]);
    check_reason(&machine, PACKAGE, "what `py` starts, known from the Microsoft Store");
    assert!(machine.facts(&["Search path"]).contains(&site));

    machine.add(&format!(
        "code/.venv/pyvenv.cfg = home = /{ALIASES}/{FAMILY}|version = 3.12.10
        code/.venv/Scripts/python.exe"
    ));
    check_reason(&machine, "code/.venv", "the virtual environment of /code");
    let facts = machine.facts(&["Search path", "Python helper"]);
    assert!(facts.contains(&format!("/{PACKAGE}/Lib (standard library)")), "{facts}");
    assert!(facts.contains(&format!("may run /{ALIASES}/{FAMILY}/python.exe")), "{facts}");
}
