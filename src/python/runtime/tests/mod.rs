//! The helper against made-up packages in a real virtual environment.

mod caching;
mod describing;
#[cfg(unix)]
mod hostile;
#[cfg(unix)]
mod isolation;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use tempfile::TempDir;

use super::*;
use crate::python::environment::Environments;

/// Long enough for a busy machine. No test waits this long when it passes.
const AMPLE: Duration = Duration::from_secs(60);
/// Makes a module note its process in `imports.log`.
const LOG_IMPORT: &str =
    "import os\nwith open('$ROOT/imports.log', 'a') as f: print(os.getpid(), file=f)";

static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let code = "import sys; print(sys.executable)";
    let output = Command::new("python3").args(["-c", code]).output();
    let output = output.expect("python3 on PATH").stdout;
    String::from_utf8(output).unwrap().trim().to_owned()
});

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
        let code = "import sys, sysconfig, venv; venv.create(sys.argv[1], symlinks=True)\n\
            print(sysconfig.get_path('purelib', 'posix_prefix', {'base': sys.argv[1]}))";
        let mut python = Command::new(&*PYTHON);
        let output = python.args(["-I", "-c", code]).arg(&venv).output().unwrap();
        let mut project = Self {
            runtime: Runtime::new(Cache::at(folder.path().join("cache"))),
            environments: Environments::default(),
            settings: Settings { python_path: Some(venv), ..Settings::default() },
            site: String::from_utf8(output.stdout).unwrap().trim().into(),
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
        let text = text.replace("$ROOT", self.folder.path().to_str().unwrap());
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
        (self.runtime).object(&self.environment(), &self.settings, &path, Some(deadline))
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
