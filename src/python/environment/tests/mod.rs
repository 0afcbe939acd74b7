//! Environments on made-up machines: layouts of empty files in a temporary folder.

mod discovery;
mod distributions;
mod modules;
mod trust;

use std::fs::{self, File};
use std::time::SystemTime;

use expect_test::{Expect, expect};
use tempfile::TempDir;

use super::host::Platform;
use super::*;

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
    fn on(platform: Platform, layouts: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let root = folder.path().canonicalize().unwrap();
        let mut host = Host { platform, home: root.join("home"), variables: Default::default() };
        let machine = Self {
            environments: Environments::default(),
            settings: Settings::default(),
            workspace: vec![root.join("code")],
            root,
            _folder: folder,
        };
        for line in layouts.iter().flat_map(|layout| layout.lines()) {
            match (line.trim().strip_prefix('$')).and_then(|line| line.split_once(" = ")) {
                Some((name, value)) => {
                    (host.variables).insert(name.to_owned(), machine.rooted(value).into());
                }
                None => machine.add(line),
            }
        }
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
                std::os::unix::fs::symlink(self.rooted(target), path).unwrap();
            }
        }
    }

    /// Moves the absolute paths in a text into the temporary folder.
    fn rooted(&self, text: &str) -> String {
        let start = regex_lite::Regex::new(r#"(?m)(^|[ :'"])/(\w)"#).unwrap();
        let rooted = format!("${{1}}{}/${{2}}", self.root.display());
        start.replace_all(text, rooted).into_owned()
    }

    fn unrooted(&self, text: &str) -> String {
        let text = text.replace(self.root.to_str().unwrap(), "");
        text.replace(&format!("/{SITE}"), "SITE")
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.join(name.replace("SITE", SITE))
    }

    /// Dates a folder back, to where its stamp is trusted.
    fn settle(&self, folder: &str) {
        let long_ago = SystemTime::now() - Duration::from_secs(60);
        let folder = File::open(self.path(folder)).unwrap();
        folder.set_modified(long_ago).unwrap();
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
