//! The helper against made-up packages in a real virtual environment.

mod caching;
mod describing;
mod hostile;
mod isolation;
#[path = "../../../../tests/it/support/process.rs"]
mod process;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use tempfile::TempDir;

use self::process::make_venv;
use super::*;
use crate::python::environment::Environments;

/// Long enough for a busy machine. No test waits this long when it passes.
const AMPLE: Duration = Duration::from_secs(60);
/// Makes a module note its process in `imports.log`.
const LOG_IMPORT: &str =
    "import os\nwith open('$ROOT/imports.log', 'a') as f: print(os.getpid(), file=f)";

struct Project {
    runtime: Runtime,
    environments: Environments,
    settings: Settings,
    site: PathBuf,
    folder: TempDir,
}

impl Project {
    /// A workspace `work` with a `.venv`, into which the files are installed.
    fn with(installed: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        let venv = folder.path().join("work/.venv");
        let site = make_venv(&venv);
        let mut project = Self {
            runtime: Runtime::new(Cache::at(folder.path().join("cache"))),
            environments: Environments::default(),
            settings: Settings { python_path: Some(venv), ..Settings::default() },
            site,
            folder,
        };
        project.runtime.limits.patience = AMPLE;
        for (name, text) in installed {
            project.install(name, text);
        }
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `$LOG` in the text notes the import, and `$ROOT` is the folder above the workspace.
    fn write(&self, path: PathBuf, text: &str) {
        let text = text.replace("$LOG", LOG_IMPORT);
        let text = text.replace("$ROOT", &self.folder.path().to_str().unwrap().replace('\\', "/"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn install(&self, name: &str, text: &str) {
        self.write(self.site.join(name), text);
    }

    fn restart(&mut self) {
        let limits = self.runtime.limits;
        self.runtime = Runtime::new(self.runtime.cache.clone());
        self.runtime.limits = limits;
        self.environments = Environments::default();
    }

    fn environment(&self) -> Arc<Environment> {
        let file = self.path("work/main.py");
        (self.environments).for_file(Some(&file), &[self.path("work")], &self.settings)
    }

    /// `name` is `module:attributes`.
    fn object_within(&self, name: &str, wait: Duration) -> Result<Arc<Object>, Unanswered> {
        let (path, deadline) = (object_path(name), Instant::now() + wait);
        (self.runtime).object(&self.environment(), &self.settings, &path, deadline)
    }

    /// The docstring, or why there is no answer.
    fn doc(&self, name: &str) -> String {
        match self.object_within(name, AMPLE) {
            Ok(object) => object.doc.clone().unwrap_or_default(),
            Err(reason) => reason.to_string(),
        }
    }

    /// The process of each logged import.
    fn imports(&self) -> Vec<String> {
        let log = fs::read_to_string(self.path("imports.log")).unwrap_or_default();
        log.lines().map(str::to_owned).collect()
    }
}

fn object_path(name: &str) -> ObjectPath {
    let (module, attributes) = name.split_once(':').unwrap_or((name, ""));
    ObjectPath { module: module.to_owned(), attributes: attributes.to_owned() }
}

#[track_caller]
fn eventually(condition: impl Fn() -> bool) {
    let deadline = Instant::now() + AMPLE;
    while !condition() {
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}
