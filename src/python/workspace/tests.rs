use std::fs;
use std::path::Path;

use super::filter::{NameFilter, NameHash};
use super::snapshot::Snapshot;

#[test]
fn code_and_short_strings_mention_names_but_prose_does_not() {
    let text =
        "'''about kiln'''\nfire(\"app.Shelf#\\\"x\", größe)  # glaze\nprint('\"\"\"', cone2)";
    let mentions =
        |name: &str| NameHash::all_in(text.as_bytes()).contains(&NameHash::of(name.as_bytes()));
    for name in ["fire", "Shelf", "größe", "cone2"] {
        assert!(mentions(name), "{name}");
    }
    for name in ["kiln", "glaze", "cone", "fir"] {
        assert!(!mentions(name), "{name}");
    }
}

#[test]
fn a_filter_keeps_every_name_and_claims_few_others() {
    let hash = |number: u32| NameHash::of(format!("name_{number}").as_bytes());
    let filter = NameFilter::new(&(0..300).map(hash).collect::<Vec<_>>(), 16);
    assert!((0..300).all(|number| filter.may_hold(hash(number))));
    assert!((300..100_300).filter(|number| filter.may_hold(hash(*number))).count() < 150);
}

#[test]
fn ignored_files_and_environments_are_left_out() {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text| {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    for name in ["app/a.py", "build/b.py", "env/c.py", ".tox/d.py", "x/site-packages/e.py", "f.md"]
    {
        write(name, "fire()");
    }
    write(".gitignore", "build/\n");
    write("env/pyvenv.cfg", "");
    let found = |snapshot: &Snapshot| -> Vec<_> {
        let paths = snapshot.candidates(NameHash::of(b"fire"));
        paths.map(|path| path.strip_prefix(root.path()).unwrap().to_owned()).collect()
    };
    let first = Snapshot::take(root.path(), &Snapshot::default(), || panic!("it is small"));
    assert_eq!(found(&first), [Path::new("app/a.py")]);
    assert!(first.is_current());

    write(".gitignore", "app/\n");
    assert!(!first.is_current());
    assert_eq!(found(&Snapshot::take(root.path(), &first, || ())), [Path::new("build/b.py")]);
}
