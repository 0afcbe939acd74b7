//! Starts one helper process, talks to it, and ends it together with all that it started.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::json;

use super::answers::LoadedFile;
use super::protocol::{Failure, Message, Query, Reply};
use crate::child;
use crate::python::environment::Launch;

/// The script's modules, each after those that it imports.
pub const SCRIPT: [(&str, &str); 3] = [
    ("hoverdoc_isolation", include_str!("script/hoverdoc_isolation.py")),
    ("hoverdoc_describing", include_str!("script/hoverdoc_describing.py")),
    ("hoverdoc_serving", include_str!("script/hoverdoc_serving.py")),
];
pub const KNOWLEDGE: &str = crate::embedded!("python/helper.toml");
/// The script comes through the pipe, so that it is neither on disk nor in the process list.
const BOOTSTRAP: &str = "import json, sys; hoverdoc = json.loads(sys.stdin.buffer.readline())
for name, text in hoverdoc['script']: sys.modules[name] = m = type(sys)(name); exec(text, vars(m))
m.main(hoverdoc)";

const MAX_MEMORY: u64 = 2 << 30;
const MAX_LINE: u64 = 16 << 20;
/// The script's exit status for a `MemoryError`.
const OUT_OF_MEMORY: i32 = 12;
/// How often a wait looks up, to see whether it is still wanted.
const GLANCE: Duration = Duration::from_millis(50);
/// How long the output of a process that has ended is waited for.
const LAST_LINES: Duration = Duration::from_millis(500);

/// All that it takes to start a helper.
pub struct Recipe {
    pub launch: Launch,
    pub extra_env: BTreeMap<String, String>,
    /// A folder of the cache, for the process to run in and keep its bytecode in.
    pub folder: PathBuf,
    pub is_traced: bool,
    pub hang_limit: Duration,
}

pub struct Process {
    child: Child,
    guard: Option<child::Guard>,
    /// Messages, and any other line as an error.
    lines: Receiver<Result<Message, String>>,
    hang_limit: Duration,
    /// Those that it was asked about.
    packages: BTreeSet<String>,
    loaded: Vec<LoadedFile>,
}

#[derive(Deserialize)]
struct Knowledge {
    refused: Vec<String>,
    unset: Vec<String>,
    variables: BTreeMap<String, String>,
    home: BTreeMap<String, String>,
    own_caches: BTreeMap<String, Vec<String>>,
    remedies: Vec<toml::Value>,
}

impl Process {
    /// Returns once the script is ready, or as soon as `is_wanted` says no.
    pub fn start(recipe: &Recipe, is_wanted: &dyn Fn() -> bool) -> Result<Self, String> {
        let program = recipe.launch.program.display();
        match recipe.is_traced {
            true => tracing::info!("starting the Python helper with {program}"),
            false => tracing::debug!("starting the Python helper with {program}"),
        }
        let started = Self::spawn(recipe).map_err(|error| error.to_string());
        let ready = started.and_then(|mut process| {
            process.receive(Instant::now() + recipe.hang_limit, is_wanted)?;
            Ok(process)
        });
        ready.map_err(|reason| format!("{program} does not start: {reason}"))
    }

    pub fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    pub fn packages(&self) -> impl Iterator<Item = String> {
        self.packages.iter().cloned()
    }

    pub fn has_served_others_than(&self, package: &str) -> bool {
        self.packages.iter().any(|served| served != package)
    }

    /// Any package that was imported may have had a part in an answer.
    pub fn loaded(&self) -> &[LoadedFile] {
        &self.loaded
    }

    /// After an error the process is of no more use.
    pub fn ask(
        &mut self,
        query: &Query,
        own_folders: &[PathBuf],
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Reply, Failure> {
        let deadline = Instant::now() + self.hang_limit;
        self.packages.insert(query.package().to_owned());
        self.send(&json!({ "query": query, "own_folders": texts(own_folders) }));
        let mut module = None;
        loop {
            match self.receive(deadline, is_wanted) {
                Ok(Message::Reply(reply)) => return Ok(reply),
                Ok(Message::Importing(name)) => module = Some(name),
                Ok(Message::Imported | Message::Ready) => module = None,
                Ok(Message::Loaded(files)) => {
                    self.loaded.extend(files.into_iter().map(LoadedFile::at))
                }
                Err(reason) => return Err(Failure { module, reason }),
            }
        }
    }

    fn spawn(recipe: &Recipe) -> io::Result<Self> {
        let knowledge: Knowledge = toml::from_str(KNOWLEDGE).map_err(io::Error::other)?;
        let marker = format!("{:016x}", RandomState::new().hash_one(()));
        let (output, output_end) = io::pipe()?;
        let (sender, lines) = mpsc::sync_channel(16);
        let expected = marker.clone();
        std::thread::Builder::new().spawn(move || {
            let _ = read_lines(output, &expected).try_for_each(|line| sender.send(line));
        })?;

        let child = command(recipe, &knowledge)
            .stdin(Stdio::piped())
            .stderr(output_end.try_clone()?)
            .stdout(output_end)
            .spawn()?;
        let mut process = Self {
            guard: child::guard(&child),
            child,
            lines,
            hang_limit: recipe.hang_limit,
            packages: BTreeSet::new(),
            loaded: Vec::new(),
        };
        process.send(&json!({
            "script": SCRIPT,
            "marker": marker,
            "prefix": recipe.launch.prefix.to_string_lossy(),
            "sites": texts(&recipe.launch.sites),
            "bytecode": recipe.folder.join("bytecode").to_string_lossy(),
            "memory": MAX_MEMORY,
            "refused": knowledge.refused,
            "remedies": knowledge.remedies,
        }));
        Ok(process)
    }

    /// A broken pipe shows in the next `receive`, which can tell why.
    fn send(&mut self, value: &serde_json::Value) {
        if let Some(input) = &mut self.child.stdin {
            let _ = input.write_all(format!("{value}\n").as_bytes());
        }
    }

    fn receive(
        &mut self,
        deadline: Instant,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<Message, String> {
        let (mut last_words, mut ended) = (String::new(), None);
        while Instant::now() < deadline && is_wanted() {
            match self.lines.recv_timeout(GLANCE) {
                Ok(Ok(message)) => return Ok(message),
                Ok(Err(line)) => last_words = format!(" after saying: {line}"),
                Err(silence) => match self.child.try_wait() {
                    // Its last lines may still be on their way. The wait for them has an end,
                    // since a process that it started can hold the pipe open.
                    Ok(Some(_))
                        if silence == RecvTimeoutError::Timeout
                            && ended.get_or_insert_with(Instant::now).elapsed() < LAST_LINES => {}
                    Ok(Some(status)) if status.code() == Some(OUT_OF_MEMORY) => {
                        return Err("it ran out of memory".to_owned());
                    }
                    Ok(Some(status)) => return Err(format!("it ended ({status}){last_words}")),
                    // The pipe closes a moment before the exit status is there.
                    _ if silence == RecvTimeoutError::Disconnected => {
                        std::thread::sleep(GLANCE / 10);
                    }
                    _ => {}
                },
            }
        }
        Err(format!("it gave no answer in {:?}", self.hang_limit))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        drop(self.guard.take());
        let _ = self.child.wait();
    }
}

fn command(recipe: &Recipe, knowledge: &Knowledge) -> Command {
    let mut command = Command::new(&recipe.launch.program);
    // Isolated, with no `site`, and writing no bytecode until the script has redirected it.
    command.args(["-I", "-S", "-B", "-c", BOOTSTRAP]);
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("PYTHON") || knowledge.unset.iter().any(|unset| *unset == text) {
            command.env_remove(&name);
        }
    }
    move_home(&mut command, &recipe.folder.join("home"), knowledge);
    command.envs(&knowledge.variables).envs(&recipe.extra_env);
    let scratch = recipe.folder.join("scratch");
    match std::fs::create_dir_all(&scratch) {
        Ok(()) => command.current_dir(scratch),
        Err(_) => command.current_dir(std::env::temp_dir()),
    };
    child::set_apart(&mut command);
    command
}

/// Packages write settings, logs and caches to the home folder when they are imported.
fn move_home(command: &mut Command, home: &Path, knowledge: &Knowledge) {
    for (name, below) in &knowledge.home {
        let folder = home.join(below);
        // Without it, the package's write fails, which harms nobody.
        let _ = std::fs::create_dir_all(&folder);
        command.env(name, folder);
    }
    let Some(real) = std::env::home_dir() else { return };
    for (name, folders) in &knowledge.own_caches {
        let existing = folders.iter().map(|below| real.join(below)).find(|it| it.is_dir());
        if let Some(folder) = existing.filter(|_| std::env::var_os(name).is_none()) {
            command.env(name, folder);
        }
    }
}

/// Only lines that start with the marker are the script's.
fn read_lines(output: impl Read, marker: &str) -> impl Iterator<Item = Result<Message, String>> {
    let mut output = BufReader::new(output);
    let lines = std::iter::from_fn(move || {
        let mut line = Vec::new();
        let read = output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line);
        (read.ok()? > 0).then_some(line)
    });
    let lines = lines.filter(|line| !line.trim_ascii().is_empty());
    lines.map(move |line| match line.strip_prefix(marker.as_bytes()) {
        Some(json) => Ok(serde_json::from_slice(json).unwrap_or_else(|error| {
            Message::Reply(Reply::Failed(Failure {
                module: None,
                reason: format!("its answer is unreadable: {error}"),
            }))
        })),
        None => Err((String::from_utf8_lossy(line.trim_ascii()).chars().take(200)).collect()),
    })
}

fn texts(paths: &[PathBuf]) -> Vec<&str> {
    paths.iter().filter_map(|path| path.to_str()).collect()
}
