//! A temporary workspace with a cache and a config file of its own.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;
use url::Url;

use super::{Client, split_cursor};

pub struct Project {
    _folder: TempDir,
    top: PathBuf,
    /// The file that held `$0`, and its text with the mark.
    cursor: Option<(String, String)>,
    variables: Vec<(String, OsString)>,
}

/// What a command printed.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    /// A line `--- name` starts a file; what stands before the first is `main.py`. `$0` is the
    /// cursor, and `$ROOT` the workspace's path.
    pub fn new(fixture: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let real = folder.path().canonicalize().unwrap();
        let mut project = Self {
            top: real.to_str().unwrap().trim_start_matches(r"\\?\").into(),
            _folder: folder,
            cursor: None,
            variables: Vec::new(),
        };
        fs::create_dir(project.root()).unwrap();
        // Python, TOML and Windows all take this separator as it is.
        let fixture =
            fixture.replace("$ROOT", &project.root().to_str().unwrap().replace('\\', "/"));
        let mut files = vec![("main.py", String::new())];
        for line in fixture.split_inclusive('\n') {
            match line.strip_prefix("--- ") {
                Some(name) => files.push((name.trim(), String::new())),
                None => files.last_mut().unwrap().1.push_str(line),
            }
        }
        for (name, text) in files {
            project.write(name, text.replace("$0", ""));
            if text.contains("$0") {
                project.cursor = Some((name.to_owned(), text));
            }
        }
        project
    }

    /// Sets an environment variable for every process. `HOVERDOC_OFFLINE` is `1` unless set here.
    pub fn env(mut self, name: &str, value: impl Into<OsString>) -> Self {
        self.variables.push((name.to_owned(), value.into()));
        self
    }

    pub fn root(&self) -> PathBuf {
        self.top.join("project")
    }

    /// A path in the workspace.
    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name).components().collect()
    }

    /// A path beside the workspace. `cache` and `config.toml` are the user's.
    pub fn outside(&self, name: &str) -> PathBuf {
        self.top.join(name).components().collect()
    }

    pub fn uri(&self, name: &str) -> String {
        Url::from_file_path(self.root().join(name)).unwrap().into()
    }

    /// Writes a file in the workspace, or at an absolute path, with the folders above it.
    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.root().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// The binary, in the workspace and cut off from the real user's settings and the network.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hoverdoc"));
        for name in ["VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH", "HOVERDOC_LOG"] {
            command.env_remove(name);
        }
        command
            .current_dir(self.root())
            .env("HOVERDOC_OFFLINE", "1")
            .env("HOVERDOC_CACHE_DIR", self.outside("cache"))
            .env("XDG_DATA_HOME", self.outside("data"))
            .env("XDG_DATA_DIRS", self.outside("share"))
            .env("HOVERDOC_CONFIG", self.outside("config.toml"))
            .envs(self.variables.iter().cloned());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command().args(arguments).output().unwrap();
        Run {
            status: output.status.code().expect("an exit without a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// An initialized server, for a client that reads Markdown.
    pub fn server(&self) -> Client {
        self.server_with(json!({}))
    }

    /// The same, with these settings.
    pub fn server_with(&self, settings: Value) -> Client {
        let hover = json!({ "contentFormat": ["markdown", "plaintext"] });
        self.server_for(json!({
            "capabilities": { "textDocument": { "hover": hover } },
            "initializationOptions": settings,
        }))
    }

    /// A server initialized with these parameters. The workspace is added unless they name one.
    pub fn server_for(&self, mut params: Value) -> Client {
        if params.get("rootUri").is_none() {
            params["rootUri"] = self.uri("").into();
        }
        let mut client = Client::spawn(self.command());
        client.initialize(params);
        client
    }

    /// The hover at the fixture's `$0` from a new server. Empty where there is none.
    pub fn hover(&self) -> String {
        self.hover_in(&mut self.server())
    }

    /// The hover at the fixture's `$0` from this server.
    pub fn hover_in(&self, server: &mut Client) -> String {
        let (name, marked) = self.cursor.as_ref().expect("a `$0` in the fixture");
        let (text, line, column) = split_cursor(marked).unwrap();
        server.open(&self.uri(name), &text);
        server.hover(&self.uri(name), line, column)
    }
}
