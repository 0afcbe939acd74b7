//! The files that may hold a test's fixtures and marks, in the order in which pytest prefers them.

use crate::limits::Limit;
use crate::python::environment::PytestConfig;
use crate::python::infer::{File, Inference};

const MAX_LISTED: Limit = Limit::new(100, "modules in `pytest_plugins`");

/// pytest's own plugins that have fixtures or marks, the most used first.
const BUILT_IN: [&str; 15] = [
    "tmpdir",
    "monkeypatch",
    "capture",
    "logging",
    "skipping",
    "python",
    "warnings",
    "recwarn",
    "legacypath",
    "fixtures",
    "cacheprovider",
    "junitxml",
    "doctest",
    "subtests",
    "pytester",
];

/// The test's own file, and each `conftest.py` upward.
pub fn local_files<'a>(resolver: &Inference<'a>, test: File<'a>) -> impl Iterator<Item = File<'a>> {
    let folders = resolver.folders_above(test);
    let conftests =
        folders.filter_map(|folder| resolver.existing_file(&folder.join("conftest.py")));
    std::iter::once(test).chain(conftests.filter(move |conftest| *conftest != test))
}

/// The modules in `pytest_plugins` or after `-p`, the installed plugins, and pytest's own.
pub fn plugin_files<'a>(
    resolver: &Inference<'a>,
    test: File<'a>,
) -> impl Iterator<Item = File<'a>> {
    let installed = resolver.world.environment.entry_points("pytest11");
    let installed = installed.filter_map(|name| resolver.source(resolver.module(name)?));
    let built_in = BUILT_IN
        .iter()
        .filter_map(|name| resolver.source(resolver.module(&format!("_pytest.{name}"))?));
    let listed = std::iter::once(test).flat_map(|test| {
        let mut first: Vec<_> =
            local_files(resolver, test).flat_map(|file| listed_in(resolver, file)).collect();
        first.extend(on_command_line(resolver, test));
        first
    });
    listed.chain(installed).flat_map(|plugin| with_its_plugins(resolver, plugin)).chain(built_in)
}

/// The options of the project that a test belongs to.
pub fn config<'a>(resolver: &Inference<'a>, test: File<'a>) -> Option<PytestConfig> {
    resolver.folders_above(test).find_map(|folder| {
        PytestConfig::files_in(folder).for_each(|file| _ = resolver.world.recorder.watch(&file));
        PytestConfig::in_folder(folder)
    })
}

fn on_command_line<'a>(resolver: &Inference<'a>, test: File<'a>) -> Vec<File<'a>> {
    let config = config(resolver, test);
    let options =
        config.as_ref().map(|config| config.lines("addopts").join(" ")).unwrap_or_default();
    let words: Vec<_> = options.split_whitespace().collect();
    let names = words.windows(2).filter(|pair| pair[0] == "-p").map(|pair| pair[1]);
    names.filter_map(|name| resolver.source(resolver.users_module(name)?)).collect()
}

fn with_its_plugins<'a>(resolver: &Inference<'a>, plugin: File<'a>) -> Vec<File<'a>> {
    let (mut files, mut next) = (vec![plugin], 0);
    while let Some(&file) = files.get(next).filter(|_| !MAX_LISTED.is_exceeded_by(files.len())) {
        next += 1;
        for listed in listed_in(resolver, file) {
            files.extend((!files.contains(&listed)).then_some(listed));
        }
    }
    files
}

/// The modules in a file's `pytest_plugins`. A later one overrides an earlier one.
fn listed_in<'a>(resolver: &Inference<'a>, file: File<'a>) -> Vec<File<'a>> {
    let assignments = file.tree.mentions(None, "pytest_plugins").map(|id| file.site(id));
    let values =
        assignments.flat_map(|site| site.parts().values()).map(|part| file.expression(part));
    let names = values.flat_map(|value| match resolver.constant_text(file, value) {
        Some(only) => vec![only],
        None => value
            .children()
            .into_iter()
            .filter_map(|item| resolver.constant_text(file, item))
            .collect(),
    });
    names.rev().filter_map(|name| resolver.source(resolver.imported_module(file, name)?)).collect()
}
