//! From names to files and back.

use super::*;

const STANDARD: &str = "
usr/lib/python3.12/json/__init__.py
usr/lib/python3.12/json/decoder.py
usr/lib/python3.12/lib-dynload/_unlisted.cpython-312-x86_64-linux-gnu.so
";

fn describe(machine: &Machine, module: Option<&ModuleFiles>) -> String {
    let Some(module) = module else {
        return "none".to_owned();
    };
    let mut parts = vec![format!("{:?}", module.origin)];
    parts.extend(module.source.iter().map(|path| path.display().to_string()));
    parts.extend(module.stub.iter().map(|stub| match stub {
        Stub::File(path) => path.display().to_string(),
        Stub::Bundled(_) => "bundled".to_owned(),
    }));
    parts.extend(module.compiled.then(|| "compiled".to_owned()));
    parts.extend((module.is_package).then(|| format!("package({})", module.folders.len())));
    machine.unrooted(&parts.join(" "))
}

#[track_caller]
fn check(machine: &Machine, names: &str, expected: Expect) {
    let environment = machine.environment();
    let lines = names.split_whitespace().map(|name| {
        let module = environment.find_module(name, Some(&machine.path("code/app")));
        format!("{name}: {}\n", describe(machine, module.as_deref()))
    });
    expected.assert_eq(&lines.collect::<String>());
}

fn machine(layout: &str) -> Machine {
    Machine::new(&[SYSTEM, STANDARD, VENV, layout])
}

#[test]
fn the_standard_library_has_stub_and_source() {
    let names = "json json.decoder os os.path sys _unlisted _typeshed typing_extensions json.no";
    check(
        &machine("SITE/json.py"),
        names,
        expect![[r#"
        json: StandardLibrary /usr/lib/python3.12/json/__init__.py bundled package(1)
        json.decoder: StandardLibrary /usr/lib/python3.12/json/decoder.py bundled
        os: StandardLibrary /usr/lib/python3.12/os.py bundled package(0)
        os.path: StandardLibrary bundled
        sys: StandardLibrary bundled compiled package(0)
        _unlisted: StandardLibrary compiled
        _typeshed: StandardLibrary bundled package(0)
        typing_extensions: StandardLibrary bundled
        json.no: none
    "#]],
    );
}

#[test]
fn bundled_stubs_need_no_python_and_follow_its_version() {
    let names = "json.decoder tomllib distutils.core asyncio.taskgroups";
    check(
        &Machine::new(&[]),
        names,
        expect![[r#"
        json.decoder: StandardLibrary bundled
        tomllib: StandardLibrary bundled
        distutils.core: none
        asyncio.taskgroups: StandardLibrary bundled
    "#]],
    );
    let old = SYSTEM.replace("3.12", "3.8");
    check(
        &Machine::new(&[&old]),
        names,
        expect![[r#"
        json.decoder: StandardLibrary bundled
        tomllib: none
        distutils.core: StandardLibrary bundled
        asyncio.taskgroups: none
    "#]],
    );
}

#[test]
fn installed_packages() {
    let layout = "
        SITE/clay/__init__.py
        SITE/clay/__init__.pyi
        SITE/clay/_fast.cpython-312-darwin.so
        SITE/clay/_fast.pyi
        SITE/clay.py
        SITE/glaze.cp312-win_amd64.pyd
        SITE/kiln/__init__.py
        SITE/kiln/door.py
        SITE/kiln/shelf.py
        SITE/kiln-stubs/__init__.pyi
        SITE/kiln-stubs/door.pyi
        SITE/wheel-stubs/__init__.pyi
        SITE/typing_extensions.py";
    let names = "clay clay._fast glaze kiln kiln.door kiln.shelf wheel typing_extensions";
    check(
        &machine(layout),
        names,
        expect![[r#"
        clay: Installed SITE/clay/__init__.py SITE/clay/__init__.pyi package(1)
        clay._fast: Installed SITE/clay/_fast.pyi compiled
        glaze: Installed compiled
        kiln: Installed SITE/kiln/__init__.py SITE/kiln-stubs/__init__.pyi package(2)
        kiln.door: Installed SITE/kiln/door.py SITE/kiln-stubs/door.pyi
        kiln.shelf: Installed SITE/kiln/shelf.py
        wheel: Installed SITE/wheel-stubs/__init__.pyi package(1)
        typing_extensions: Installed SITE/typing_extensions.py bundled
    "#]],
    );
}

#[test]
fn own_modules_shadow_libraries_as_in_python() {
    let layout = "
        code/app/json.py
        code/app/sys.py
        code/os.py
        code/src/clay/__init__.py
        SITE/clay/__init__.py
        SITE/clay/sub.py
        code/kiln/notes.txt
        SITE/kiln/__init__.py
        code/email/template.txt
        code/glaze.pyi
        SITE/glaze.py";
    let machine = machine(layout);
    let names = "json json.decoder sys os clay clay.sub kiln email.utils glaze";
    check(
        &machine,
        names,
        expect![[r#"
        json: Workspace /code/app/json.py
        json.decoder: none
        sys: StandardLibrary bundled compiled package(0)
        os: StandardLibrary /usr/lib/python3.12/os.py bundled package(0)
        clay: Workspace /code/src/clay/__init__.py package(1)
        clay.sub: none
        kiln: Installed SITE/kiln/__init__.py package(1)
        email.utils: StandardLibrary bundled
        glaze: Installed SITE/glaze.py /code/glaze.pyi
    "#]],
    );
    let for_library = machine.environment().find_library_module("clay").unwrap();
    assert_eq!(for_library.origin, Origin::Installed);
}

#[test]
fn editable_installs_and_namespace_packages() {
    let layout = r#"
        SITE/paths.pth = # comment|/dev/plain|inner|import os; os.abort()|/missing
        dev/plain/corp/tools/__init__.py
        SITE/corp/base.py
        SITE/inner/deep.py
        SITE/a.pth = import __editable___a_finder; __editable___a_finder.install()
        SITE/__editable___a_finder.py = MAPPING: dict[str, str] = {'pots': '/dev/a/lib', 'ns.one': "/dev/a/one"}
        dev/a/lib/__init__.py
        dev/a/lib/mug.py
        dev/a/one.py
        SITE/b.pth = import _editable_impl_b
        SITE/_editable_impl_b.py = F.map_module('bowl', '/dev/b/bowl/__init__.py')
        dev/b/bowl/__init__.py
        SITE/overlay.pth = import site; site.addsitedir("/base/site-packages")
        base/site-packages/under.py"#;
    let machine = machine(layout);
    let names = "corp corp.base corp.tools deep pots.mug ns ns.one bowl under";
    check(
        &machine,
        names,
        expect![[r#"
        corp: Installed package(2)
        corp.base: Installed SITE/corp/base.py
        corp.tools: Workspace /dev/plain/corp/tools/__init__.py package(1)
        deep: Installed SITE/inner/deep.py
        pots.mug: Workspace /dev/a/lib/mug.py
        ns: Workspace package(0)
        ns.one: Workspace /dev/a/one.py
        bowl: Workspace /dev/b/bowl/__init__.py package(1)
        under: Installed /base/site-packages/under.py
    "#]],
    );
    let mug = (machine.environment()).module_of(&machine.path("dev/a/lib/mug.py"));
    assert_eq!(mug.name, "pots.mug");
}

#[cfg(unix)]
#[test]
fn a_link_from_the_packages_into_the_workspace_is_own_code() {
    check(
        &machine("code/lib/linked.py\nSITE/linked.py -> /code/lib/linked.py"),
        "linked",
        expect![[r#"
        linked: Workspace /code/lib/linked.py
    "#]],
    );
}

#[test]
fn other_workspace_folders_shadow_nothing() {
    let mut machine = machine("other/src/shared.py\nother/json.py");
    machine.workspace.push(machine.path("other"));
    check(
        &machine,
        "shared json",
        expect![[r#"
        shared: Workspace /other/src/shared.py
        json: StandardLibrary /usr/lib/python3.12/json/__init__.py bundled package(1)
    "#]],
    );
}

#[test]
fn own_files_are_seen_at_once() {
    let machine = machine("code/app/");
    machine.settle("code");
    let origin = || (machine.environment().find_module("json", None)).map(|module| module.origin);
    assert_eq!(origin(), Some(Origin::StandardLibrary));
    machine.add("code/json.py");
    assert_eq!(origin(), Some(Origin::Workspace));
    fs::remove_file(machine.path("code/json.py")).unwrap();
    assert_eq!(origin(), Some(Origin::StandardLibrary));
}

#[cfg(unix)]
#[test]
fn bad_names_and_cycles_of_links_end() {
    let layout = "
        SITE/ring/__init__.py
        SITE/ring/ring -> .
        SITE/self.pth = .|../site-packages|ring/ring
        code/loop.py -> loop.py";
    let machine = machine(layout);
    let environment = machine.environment();
    assert!(environment.find_module("ring.ring.ring", None).is_some());
    let endless = ["ring"; 50_000].join(".");
    for name in ["", ".", "json.", "../code", "json/decoder", "loop", &endless] {
        assert_eq!(environment.find_module(name, None), None);
    }
}

#[test]
fn the_module_that_a_file_is() {
    let layout = "
        SITE/kiln/__init__.py
        SITE/kiln/door.py
        SITE/kiln-stubs/__init__.pyi
        SITE/kiln-stubs/door.pyi
        code/src/pots/__init__.py
        code/src/pots/mug.py
        code/src/pots/mug.pyi
        code/corp/tools/saw.py
        code/my-scripts/run.py
        loose/top/__init__.py
        loose/top/leaf.py";
    let machine = machine(layout);
    let files = "SITE/kiln/door.py SITE/kiln-stubs/__init__.pyi usr/lib/python3.12/json/decoder.py \
        code/src/pots/__init__.py code/src/pots/mug.py code/corp/tools/saw.py \
        code/my-scripts/run.py code/unsaved.py loose/top/leaf.py";
    let lines = files.split_whitespace().map(|file| {
        let module = machine.environment_of(file).module_of(&machine.path(file));
        format!("{}: {}\n", module.name, describe(&machine, Some(&module)))
    });
    expect![[r#"
        kiln.door: Installed SITE/kiln/door.py SITE/kiln-stubs/door.pyi
        kiln: Installed SITE/kiln/__init__.py SITE/kiln-stubs/__init__.pyi package(2)
        json.decoder: StandardLibrary /usr/lib/python3.12/json/decoder.py bundled
        pots: Workspace /code/src/pots/__init__.py package(1)
        pots.mug: Workspace /code/src/pots/mug.py /code/src/pots/mug.pyi
        corp.tools.saw: Workspace /code/corp/tools/saw.py
        run: Workspace /code/my-scripts/run.py
        unsaved: Workspace /code/unsaved.py
        top.leaf: Workspace /loose/top/leaf.py
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn relative_imports() {
    let machine = machine("code/app/__init__.py\ncode/app/mug.py");
    let find = |part| {
        let module = (machine.environment()).find_in_folder(&machine.path("code/app"), part, "x");
        describe(&machine, module.as_deref())
    };
    assert_eq!(find("mug"), "Workspace /code/app/mug.py");
    assert_eq!(find(""), "Workspace /code/app/__init__.py package(1)");
    assert_eq!(find("cup"), "none");
}

#[test]
fn listing() {
    let layout = "
        SITE/clay/__init__.py
        SITE/clay/_fast.abi3.so
        SITE/clay/__pycache__/
        SITE/clay/py.typed
        SITE/clay/wet/__init__.py
        SITE/clay-1.dist-info/";
    let environment = machine(layout);
    let environment = environment.environment();
    let list = |name| environment.list_modules(environment.find_module(name, None).as_deref());
    assert_eq!(list("clay"), ["_fast", "wet"]);
    assert_eq!(list("json"), ["decoder", "encoder", "scanner", "tool"]);
    let mut top_level = environment.list_modules(None);
    top_level.retain(|name| name.starts_with("cla") || name.starts_with("sys"));
    assert_eq!(top_level, ["clay", "sys", "sysconfig", "syslog"]);
}
