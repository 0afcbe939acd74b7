//! Environments on made-up machines: layouts of empty files in a temporary folder.

mod discovery;
mod distributions;
mod managers;
mod modules;
mod trust;
mod windows;

use std::collections::HashMap;
use std::fs::{self, File};
use std::time::SystemTime;

use expect_test::{Expect, expect};
use tempfile::TempDir;

use super::host::Platform;
use super::windows::Registry;
use super::*;
use crate::paths::{native, real_path};

/// A Python 3.12 on `PATH`.
const SYSTEM: &str = "
usr/bin/python3.12
usr/bin/python3 -> python3.12
usr/lib/python3.12/os.py
$PATH = /usr/bin
";
/// A virtual environment on top of it, in the workspace.
const VENV: &str = "
code/.venv/pyvenv.cfg = home = /usr/bin|version = 3.12.1
code/.venv/bin/python -> /usr/bin/python3
SITE/
";
const SITE: &str = "code/.venv/lib/python3.12/site-packages";

/// Has the home folder `/home` and the workspace `/code`.
struct Machine {
    environments: Environments,
    settings: Settings,
    workspace: Vec<PathBuf>,
    root: PathBuf,
    _folder: TempDir,
}

impl Machine {
    fn new(layouts: &[&str]) -> Self {
        Self::on(Platform::Linux, layouts)
    }

    /// Each line is `folder/`, `file`, `file = line|line`, `link -> target` or `$VARIABLE = value`.
    /// `@Company = interpreter` and `@Store = folder` are entries of the registry.
    fn on(platform: Platform, layouts: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let root = real_path(folder.path());
        let (home, mut variables, mut registry) =
            (root.join("home"), HashMap::new(), Registry::default());
        let machine = Self {
            environments: Environments::default(),
            settings: Settings::default(),
            workspace: vec![root.join("code")],
            root,
            _folder: folder,
        };
        for line in layouts.iter().flat_map(|layout| layout.lines()) {
            let (key, value) = line.trim().split_once(" = ").unwrap_or_default();
            match key.split_at_checked(1) {
                Some(("$", name)) => {
                    let entries = value.split(':').map(|entry| machine.rooted(entry));
                    variables.insert(name.to_owned(), std::env::join_paths(entries).unwrap());
                }
                Some(("@", "Store")) => registry.store_packages.push(machine.path(value)),
                Some(("@", company)) => {
                    registry.interpreters.push((company.to_owned(), machine.path(value)));
                }
                _ => machine.add(line),
            }
        }
        let host = Host { platform, home, variables, registry: Box::new(move || registry.clone()) };
        assert!(machine.environments.host.set(host).is_ok());
        machine
    }

    fn add(&self, layout: &str) {
        for line in layout.lines().map(str::trim).filter(|it| !it.is_empty()) {
            let (name, text) = line.split_once(" = ").unwrap_or((line, ""));
            let (name, target) = name.split_once(" -> ").unwrap_or((name, ""));
            let path = self.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            if name.ends_with('/') {
                fs::create_dir_all(path).unwrap();
            } else if target.is_empty() {
                fs::write(path, self.rooted(&text.replace('|', "\n"))).unwrap();
            } else {
                #[cfg(unix)]
                std::os::unix::fs::symlink(self.rooted(target), path).unwrap();
                // Links need a privilege there. Tests of what a link leads to are for Unix alone.
                #[cfg(windows)]
                fs::write(path, "").unwrap();
            }
        }
    }

    /// Moves the absolute paths in a text into the temporary folder.
    fn rooted(&self, text: &str) -> String {
        let start = regex_lite::Regex::new(r#"(?m)(^|[ :'"])/(\w)"#).unwrap();
        let rooted = format!("${{1}}{}/${{2}}", self.root_text());
        start.replace_all(text, rooted).into_owned()
    }

    fn unrooted(&self, text: &str) -> String {
        let is_mixed = |line: &&str| line.contains('/') && line.contains('\\');
        assert_eq!(text.lines().find(is_mixed), None, "one kind of separator");
        let text = text.replace('\\', "/").replace(&self.root_text(), "");
        text.replace(&format!("/{SITE}"), "SITE")
    }

    fn root_text(&self) -> String {
        self.root.to_str().unwrap().replace('\\', "/")
    }

    fn path(&self, name: &str) -> PathBuf {
        native(self.root.join(name.replace("SITE", SITE)))
    }

    /// Dates a folder back, to where its stamp is trusted.
    fn settle(&self, folder: &str) {
        let long_ago = SystemTime::now() - Duration::from_secs(60);
        let mut options = File::options();
        #[cfg(windows)]
        std::os::windows::fs::OpenOptionsExt::custom_flags(
            options.write(true),
            windows_sys::Win32::Storage::FileSystem::FILE_FLAG_BACKUP_SEMANTICS,
        );
        options.read(true).open(self.path(folder)).unwrap().set_modified(long_ago).unwrap();
    }

    fn environment_of(&self, file: &str) -> Arc<Environment> {
        (self.environments).for_file(Some(&self.path(file)), &self.workspace, &self.settings)
    }

    fn environment(&self) -> Arc<Environment> {
        self.environment_of("code/app/main.py")
    }

    /// The lines of the report that have these titles.
    fn facts(&self, titles: &[&str]) -> String {
        let report = self.environment().report().into_iter();
        let facts = report.filter(|(title, _)| titles.contains(&&**title));
        self.unrooted(&facts.map(|(_, fact)| fact + "\n").collect::<String>())
    }
}
