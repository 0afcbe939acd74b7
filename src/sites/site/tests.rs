//! Which places are tried for a library, in which order. Nothing is requested.

use std::sync::Arc;

use expect_test::{Expect, expect};

use super::{Plan, Site};
use crate::sites::{Distribution, Library};

/// `installed` is an import name, then perhaps a distribution, its version and its `label=url`s.
pub fn library(installed: &str) -> Library {
    let mut words = installed.split_whitespace().map(str::to_owned);
    let import_name = words.next().unwrap();
    let distribution = words.next().map(|name| {
        let version = words.next().unwrap();
        let labelled =
            |word: String| word.split_once('=').map(|(label, url)| (label.into(), url.into()));
        let urls = words.filter_map(labelled).collect();
        Arc::new(Distribution { name, version, urls, ..Distribution::default() })
    });
    Library::Package { import_name, distribution }
}

fn check(settings: &str, libraries: &[&str], expected: Expect) {
    let settings = serde_json::from_str(settings).unwrap();
    let mut text = String::new();
    for installed in libraries {
        let site = Site::locate(&library(installed), &settings);
        let home = site.home.as_deref().unwrap_or("no home");
        text += &format!("{}: {home}, {}\n", site.library.name(), site.basis);
        match site.plan {
            Plan::Probes(probes) => {
                text.extend(probes.iter().map(|probe| format!("  {}\n", probe.inventory)))
            }
            Plan::AskIndex(record) => text += &format!("  {record}\n"),
        }
    }
    expected.assert_eq(&text);
}

#[test]
fn the_table_gives_the_installed_version_first() {
    let libraries = [
        "sklearn scikit_learn 1.5.0rc1",
        "django Django 5.1.2",
        "scipy scipy 1.7",
        "bs4",
        "httpx httpx 0.28.0",
        "jwt jwt 1.0",
        "secret",
    ];
    check(
        "{}",
        &libraries,
        expect![[r#"
        sklearn: https://scikit-learn.org/stable/, built in
          https://scikit-learn.org/1.5/objects.inv
          https://scikit-learn.org/stable/objects.inv
        django: https://docs.djangoproject.com/en/stable/, built in
          https://docs.djangoproject.com/en/5.1/_objects/
          https://docs.djangoproject.com/en/stable/_objects/
        scipy: https://docs.scipy.org/doc/scipy/, built in
          https://docs.scipy.org/doc/scipy-1.7.0/objects.inv
          https://docs.scipy.org/doc/scipy-1.7.0/reference/objects.inv
          https://docs.scipy.org/doc/scipy/objects.inv
        bs4: https://www.crummy.com/software/BeautifulSoup/bs4/doc/, built in
          https://www.crummy.com/software/BeautifulSoup/bs4/doc/objects.inv
        httpx: https://www.python-httpx.org/, built in
        jwt: no home, its installed metadata names no public HTTPS site
        secret: no home, it is not installed, and packageIndex is not set
    "#]],
    );
}

#[test]
fn metadata_gives_the_usual_places() {
    let libraries = [
        "a a 1.2 Homepage=https://github.com/a/a Documentation=http://a.readthedocs.io",
        "b b 2.0+local Docs:=https://b.example/en/latest/guide/index.html#top",
        "c c 3 API-Reference=https://host.example/c/docs Funding=https://money.example",
        "d d 4 Homepage=https://d.example",
        "e e 5 Documentation=https://wiki.internal/e Homepage=https://github.com/e/e",
    ];
    check(
        "{}",
        &libraries,
        expect![[r#"
        a: https://a.readthedocs.io/, from its installed metadata
          https://a.readthedocs.io/en/1.2/objects.inv
          https://a.readthedocs.io/en/v1.2/objects.inv
          https://a.readthedocs.io/en/stable/objects.inv
          https://a.readthedocs.io/en/latest/objects.inv
          https://a.readthedocs.io/page/objects.inv
          https://a.readthedocs.io/objects.inv
        b: https://b.example/en/latest/guide/index.html#top, from its installed metadata
          https://b.example/en/2.0/objects.inv
          https://b.example/en/v2.0/objects.inv
          https://b.example/en/stable/objects.inv
          https://b.example/en/latest/objects.inv
          https://b.example/en/latest/guide/objects.inv
        c: https://host.example/c/docs, from its installed metadata
          https://host.example/c/docs/objects.inv
          https://host.example/c/docs/stable/objects.inv
          https://host.example/c/docs/latest/objects.inv
          https://host.example/c/docs/api/objects.inv
          https://host.example/c/objects.inv
          https://host.example/objects.inv
        d: https://d.example/, from its installed metadata
          https://d.example/objects.inv
          https://d.example/en/4/objects.inv
          https://d.example/en/v4/objects.inv
          https://d.example/en/stable/objects.inv
          https://d.example/en/latest/objects.inv
          https://d.example/stable/objects.inv
          https://d.example/latest/objects.inv
          https://d.example/docs/objects.inv
          https://d.example/page/objects.inv
        e: https://github.com/e/e, from its installed metadata
    "#]],
    );
}

#[cfg(unix)]
#[test]
fn settings_come_first() {
    let settings = r#"{"packageIndex": "https://index.example/simple", "customLibraries": [
        {"name": "scikit-learn", "baseUrl": "http://me:pw@wiki/sk", "inventoryUrl": "http://wiki/sk.inv?key=1"},
        {"name": "a", "baseUrl": "/docs/a/index.html"},
        {"name": "b", "baseUrl": "https://b.example/objects.inv", "inventoryUrl": "/saved/b.inv"},
        {"name": "c", "baseUrl": "me:pw@wiki/c"}
    ]}"#;
    check(
        settings,
        &["sklearn scikit-learn 1.5", "a", "b", "c", "Not_Installed"],
        expect![[r#"
            sklearn: http://wiki/sk/, from customLibraries
              http://me:pw@wiki/sk.inv?key=1
            a: file:///docs/a/, from customLibraries
              file:///docs/a/objects.inv
            b: https://b.example/, from customLibraries
              file:///saved/b.inv
            c: no home, its entry in customLibraries is neither an HTTP address nor a path
            Not_Installed: no home, from packageIndex
              https://index.example/pypi/not-installed/json
        "#]],
    );
}
