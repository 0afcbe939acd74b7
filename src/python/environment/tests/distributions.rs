//! Which distribution installed a module.

use super::*;

#[test]
fn by_name_top_level_record_or_import_name() {
    let layout = r#"
        SITE/clay/__init__.py
        SITE/Clay-1.0.dist-info/METADATA = Name: Clay|Version: 1.0
        SITE/yaml/__init__.py
        SITE/PyYAML-6.0.dist-info/METADATA = Name: PyYAML|Version: 6.0
        SITE/PyYAML-6.0.dist-info/top_level.txt = _yaml|yaml
        SITE/sklearn/__init__.py
        SITE/sklearn-0.0.dist-info/METADATA = Name: sklearn|Version: 0.0
        SITE/sklearn-0.0.dist-info/top_level.txt = |
        SITE/scikit_learn-1.5.dist-info/METADATA = Name: scikit-learn|Version: 1.5
        SITE/scikit_learn-1.5.dist-info/RECORD = ../x,,|"sklearn/a,b.py",,
        SITE/corp/one/__init__.py
        SITE/corp/two.py
        SITE/first-1.dist-info/METADATA = Name: first|Version: 1
        SITE/first-1.dist-info/top_level.txt = corp
        SITE/first-1.dist-info/RECORD = corp/one/__init__.py,,|corp/twofold.py,,
        SITE/second-2.dist-info/METADATA = Name: second|Version: 2
        SITE/second-2.dist-info/RECORD = corp\two.py,,
        SITE/PIL/__init__.py
        SITE/pillow-11.dist-info/METADATA = Name: pillow|Version: 11|Import-Name: PIL
        SITE/old.py
        SITE/old-0.1-py3.12.egg-info = Name: old|Version: 0.1
        SITE/stray.py"#;
    let machine = Machine::new(&[SYSTEM, VENV, layout]);
    let environment = machine.environment();
    let modules = "clay.no.file yaml sklearn corp.one corp.two PIL old stray json absent";
    let lines = modules.split(' ').map(|module| {
        let found = environment.distribution(module);
        let found = found.map(|found| format!("{} {}", found.name, found.version));
        format!("{module}: {}\n", found.as_deref().unwrap_or("none"))
    });
    expect![[r#"
        clay.no.file: Clay 1.0
        yaml: PyYAML 6.0
        sklearn: scikit-learn 1.5
        corp.one: first 1
        corp.two: second 2
        PIL: pillow 11
        old: old 0.1
        stray: none
        json: none
        absent: none
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn metadata() {
    let metadata = "SITE/clay-1.dist-info/METADATA = Name: clay\r|Version: 1\r|Summary: Wet.\r|\
        License: Long| |  Version: 2|Home-page: https://clay.example|\
        Project-URL: Docs, https://docs.example/a,b||Summary: The body.";
    let machine = Machine::new(&[SYSTEM, VENV, "SITE/clay.py", metadata]);
    let distribution = machine.environment().distribution("clay").unwrap();
    expect![[r#"Distribution { name: "clay", version: "1", summary: Some("Wet."), urls: [("Homepage", "https://clay.example"), ("Docs", "https://docs.example/a,b")], manual: None }"#]].assert_eq(&format!("{distribution:?}"));
}
