//! Links with no network: the bundled table, local inventories and the fallbacks.

use std::sync::Arc;
use std::time::Duration;

use expect_test::{Expect, expect};
use tempfile::TempDir;
use url::Url;

use super::inventory::tests::packed;
use super::net::{Client, Trust};
use super::site::tests::library;
use super::site::{INVENTORY, Plan, Probe, Site};
use super::{Library, Sites, download, standard};
use crate::cache::Cache;
use crate::card::{Kind, Reference};
use crate::settings::{CustomLibrary, Settings};

struct Fixture {
    folder: TempDir,
    sites: Sites,
    settings: Arc<Settings>,
}

impl Fixture {
    /// With rows, `name` is documented in a local folder.
    fn new(name: &str, rows: &str) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join(INVENTORY), packed(rows)).unwrap();
        let base_url = folder.path().display().to_string();
        let custom = CustomLibrary { name: name.to_owned(), base_url, inventory_url: None };
        let settings = Settings {
            online_discovery: false,
            custom_libraries: vec![custom],
            ..Settings::default()
        };
        let sites = Sites::new(Cache::at(folder.path().join("cache")));
        Self { folder, sites, settings: Arc::new(settings) }
    }

    fn bundled() -> Self {
        Self::new("unused", "")
    }

    /// A line is a symbol's names, best first. `module`, `ROLE:` and `page` ask for those.
    fn check(&self, library: &Library, questions: &str, expected: Expect) {
        let folder = Url::from_directory_path(self.folder.path()).unwrap();
        let line = |question| {
            format!("{question} -> {}\n", self.answer(library, question).unwrap_or("none".into()))
        };
        let text: String = questions.lines().map(str::trim).map(line).collect();
        expected.assert_eq(&text.replace(folder.as_str(), "SITE/"));
    }

    fn answer(&self, library: &Library, question: &str) -> Option<String> {
        if let Some((role, target)) = question.split_once(": ") {
            let reference =
                Reference { role: role.into(), target: target.into(), title: String::new() };
            return self.sites.reference(library, &reference, &self.settings);
        }
        if let (Some(path), Library::Python { version }) = (question.strip_prefix("page "), library)
        {
            return Some(self.sites.python_page(*version, path, &self.settings));
        }
        let (kind, names) = question
            .strip_prefix("module ")
            .map_or((Kind::Function, question), |name| (Kind::Module, name));
        let names: Vec<_> = names.split(' ').map(str::to_owned).collect();
        let is_same = |name: &str| name.contains(".same.");
        Some(self.sites.link_verified(library, &names, kind, &self.settings, &is_same)?.url)
    }
}

fn python(minor: u8) -> Library {
    Library::Python { version: (3, minor) }
}

#[test]
fn the_standard_library() {
    let questions = "sorted
        __import__
        posixpath.join os.path.join
        pathlib.Path.name pathlib.PurePath.name
        set.add
        list.append
        asyncio.AbstractEventLoop.call_soon
        module array
        array
        json.Dumps
        term: BDFL
        term: Context Manager
        ref: typesseq
        class: ~pathlib.Path";
    Fixture::bundled().check(&python(12), questions, expect![[r#"
        sorted -> https://docs.python.org/3.12/library/functions.html#sorted
        __import__ -> https://docs.python.org/3.12/library/functions.html#import__
        posixpath.join os.path.join -> https://docs.python.org/3.12/library/os.path.html#os.path.join
        pathlib.Path.name pathlib.PurePath.name -> https://docs.python.org/3.12/library/pathlib.html#pathlib.PurePath.name
        set.add -> https://docs.python.org/3.12/library/stdtypes.html#frozenset.add
        list.append -> https://docs.python.org/3.12/library/stdtypes.html#typesseq-mutable
        asyncio.AbstractEventLoop.call_soon -> https://docs.python.org/3.12/library/asyncio-eventloop.html#asyncio.loop.call_soon
        module array -> https://docs.python.org/3.12/library/array.html#module-array
        array -> https://devdocs.io/python~3.12/#q=array
        json.Dumps -> https://devdocs.io/python~3.12/#q=json.Dumps
        term: BDFL -> https://docs.python.org/3.12/glossary.html#term-BDFL
        term: Context Manager -> https://docs.python.org/3.12/glossary.html#term-context-manager
        ref: typesseq -> https://docs.python.org/3.12/library/stdtypes.html#typesseq
        class: ~pathlib.Path -> https://docs.python.org/3.12/library/pathlib.html#pathlib.Path
    "#]]);
}

#[test]
fn the_bundled_table_is_in_the_order_that_lookups_need() {
    let index = standard::bundled_index();
    let symbols = index.symbols();
    assert!(symbols.len() > 9000);
    for listing in symbols {
        assert!(index.symbol(&listing.name, listing.kind().unwrap()).is_some(), "{listing:?}");
    }
}

#[test]
fn versions_of_pythons_documentation() {
    let questions = "len\npage library/constants.html#None\nnew.thing";
    let mut fixture = Fixture::bundled();
    fixture.check(&python(15), questions, expect![[r#"
        len -> https://docs.python.org/3.15/builtins/functions.html#len
        page library/constants.html#None -> https://docs.python.org/3.15/builtins/constants.html#None
        new.thing -> https://devdocs.io/python~3.14/#q=new.thing
    "#]]);
    let docs_version = "3.9.1".to_owned();
    fixture.settings = Arc::new(Settings { docs_version, ..Settings::clone(&fixture.settings) });
    fixture.check(
        &python(15),
        questions,
        expect![[r#"
        len -> https://docs.python.org/3.9/library/functions.html#len
        page library/constants.html#None -> https://docs.python.org/3.9/library/constants.html#None
        new.thing -> https://devdocs.io/python~3.9/#q=new.thing
    "#]],
    );
    let rows = "len py:function 1 builtins/functions.html#$ -\nbuiltins/constants std:doc -1 builtins/constants.html C\n";
    Fixture::new("python", rows).check(
        &python(8),
        questions,
        expect![[r#"
        len -> SITE/builtins/functions.html#len
        page library/constants.html#None -> SITE/builtins/constants.html#None
        new.thing -> https://devdocs.io/python~3.8/#q=new.thing
    "#]],
    );
}

#[test]
fn a_namesake_is_never_taken_on_trust() {
    let rows = "\
p.other.Kiln.fire py:method 1 a.html#$ -
p.Base.cool py:method 1 a.html#$ -
p.same.Kiln.cool py:method 1 a.html#$ -
p.same.Wheel.fire py:method 1 a.html#$ -
q.same.mix py:function 1 a.html#$ -
p.mix c:function 1 a.html#$ -
p.mix std:label -1 a.html#$ -
p.Select py:class 1 a.html#$ -
p.away py:function 1 //elsewhere.example/a.html -
";
    let questions = "p.Kiln.fire\np.Kiln.cool p.Base.cool\np.mix\np.select\np.away";
    Fixture::new("p", rows).check(
        &library("p"),
        questions,
        expect![[r#"
        p.Kiln.fire -> SITE/
        p.Kiln.cool p.Base.cool -> SITE/a.html#p.same.Kiln.cool
        p.mix -> SITE/
        p.select -> SITE/
        p.away -> SITE///elsewhere.example/a.html
    "#]],
    );
}

#[test]
fn without_an_inventory() {
    let fixture = Fixture::bundled();
    let line = |installed| {
        let library = library(installed);
        format!("{installed} -> {:?}\n", fixture.answer(&library, &format!("{}.f", library.name())))
    };
    let libraries = [
        "numpy numpy 1.26.4",
        "numpy",
        "pandas pandas 0.25",
        "sklearn scikit-learn 1.5",
        "redis redis 5.0",
        "own own 1 Docs=https://own.example/guide",
        "unknown",
    ];
    expect![[r#"
        numpy numpy 1.26.4 -> Some("https://devdocs.io/numpy~1.23/#q=numpy.f")
        numpy -> Some("https://devdocs.io/numpy~2.5/#q=numpy.f")
        pandas pandas 0.25 -> Some("https://devdocs.io/pandas~1/#q=pandas.f")
        sklearn scikit-learn 1.5 -> Some("https://devdocs.io/scikit_learn/#q=sklearn.f")
        redis redis 5.0 -> Some("https://redis.readthedocs.io/en/stable/")
        own own 1 Docs=https://own.example/guide -> Some("https://own.example/guide")
        unknown -> None
    "#]]
    .assert_eq(&libraries.map(line).concat());
}

#[test]
fn a_later_place_serves_only_when_the_earlier_is_absent() {
    let folder = TempDir::new().unwrap();
    let top = Url::from_directory_path(folder.path()).unwrap();
    let probe = |name| {
        std::fs::create_dir(folder.path().join(name)).unwrap();
        std::fs::write(
            folder.path().join(name).join(INVENTORY),
            packed("f py:function 1 a.html -"),
        )
        .unwrap();
        Probe::under(&format!("{top}{name}/"), INVENTORY, Trust::User).unwrap()
    };
    let plan = Plan::Probes(["2.0", "stable"].map(probe).to_vec());
    let site = Site { plan, ..Site::locate(&library("p"), &Settings::default()) };
    let mut client = Client::new(Duration::ZERO, None);
    let (first, _) = download::inventory(&mut client, &site, None);
    let mut attempt = || {
        let (held, status) = download::inventory(&mut client, &site, first.as_ref());
        (held.unwrap().origin.base.replace(top.as_str(), ""), status.failure.is_some())
    };
    let versioned = folder.path().join("2.0").join(INVENTORY);
    std::fs::write(&versioned, "captcha").unwrap();
    assert_eq!(attempt(), ("2.0/".to_owned(), true));
    std::fs::remove_file(&versioned).unwrap();
    assert_eq!(attempt(), ("stable/".to_owned(), false));
}
