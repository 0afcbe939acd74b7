//! Where settings come from: the user's config file, then `pyproject.toml`, then the client.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::layer::{self, Author, Layer, SECTION};
use super::{Mode, Settings};
use crate::files::{Stamp, text};

/// How long the folders above a workspace folder are believed to hold no project file.
const ABSENCE_LIFETIME: Duration = Duration::from_secs(1);

pub struct Sources {
    user_path: Option<PathBuf>,
    files: FxHashMap<PathBuf, ConfigFile>,
    /// The last workspace folder above which no project file was found, and when.
    nothing_above: Option<(PathBuf, Instant)>,
    /// What the client said at the start, and has not spoken of since.
    options: Layer,
    section: Layer,
    /// By project file. The settings keep their revision for as long as their values stay.
    combined: FxHashMap<Option<PathBuf>, Combined>,
    /// By the revision of the settings that they were made from.
    in_full_mode: FxHashMap<u64, Arc<Settings>>,
    changes: u64,
    known_problems: FxHashSet<String>,
    new_problems: Vec<String>,
}

struct ConfigFile {
    stamp: Stamp,
    layer: Layer,
}

struct Combined {
    settings: Arc<Settings>,
    changes: u64,
}

impl Sources {
    /// With the config file in the platform's usual folder, or at `HOVERDOC_CONFIG`.
    pub fn discover() -> Self {
        let chosen = std::env::var_os("HOVERDOC_CONFIG").filter(|path| !path.is_empty());
        let usual = || {
            let folders = directories::BaseDirs::new()?;
            Some(folders.config_dir().join(SECTION).join("config.toml"))
        };
        Self::with_user_file(chosen.map(PathBuf::from).or_else(usual))
    }

    pub fn with_user_file(user_path: Option<PathBuf>) -> Self {
        Self {
            user_path,
            files: FxHashMap::default(),
            nothing_above: None,
            options: Layer::default(),
            section: Layer::default(),
            combined: FxHashMap::default(),
            in_full_mode: FxHashMap::default(),
            changes: 0,
            known_problems: FxHashSet::default(),
            new_problems: Vec::new(),
        }
    }

    /// Sets what the client or the command line says at the start.
    pub fn set_options(&mut self, options: &Value) {
        self.options = Layer::read(options, Author::Client);
        self.note_change("editor settings", self.options.problems.clone());
    }

    /// Replaces the client's configuration section.
    pub fn set_section(&mut self, section: &Value) {
        self.section = Layer::read(section, Author::Client);
        // Or else resetting a key would bring back its value from the start.
        let current = &self.section.values;
        let options = &mut self.options.values;
        options.retain(|key, _| !current.contains_key(key));
        self.note_change("editor settings", self.section.problems.clone());
    }

    /// Whether a client's settings, which may be those of any server, hold any of ours.
    pub fn is_addressed_by(settings: &Value) -> bool {
        let layer = || Layer::read(settings, Author::Client);
        settings.get(SECTION).is_some_and(|own| !own.is_null()) || !layer().values.is_empty()
    }

    /// The settings for the files of a folder, as the config files are now.
    pub fn for_folder(&mut self, folder: Option<&Path>, workspace: &[PathBuf]) -> Arc<Settings> {
        if let Some(path) = self.user_path.clone() {
            self.refresh(&path, Author::User);
        }
        let project = folder.and_then(|folder| self.project_file(folder, workspace));
        let known = self.combined.get(&project);
        if let Some(known) = known.filter(|known| known.changes == self.changes) {
            return known.settings.clone();
        }
        let paths = self.user_path.iter().chain(&project);
        let files = paths.filter_map(|path| Some(&self.files.get(path)?.layer));
        let fresh = layer::combine(files.chain([&self.options, &self.section]));
        let settings = match known {
            Some(known) if *known.settings == fresh => known.settings.clone(),
            _ => Arc::new(fresh),
        };
        let combined = Combined { settings: settings.clone(), changes: self.changes };
        self.combined.insert(project, combined);
        settings
    }

    /// The same settings without companion mode. Each call gives the same revision.
    pub fn in_full_mode(&mut self, settings: &Arc<Settings>) -> Arc<Settings> {
        if settings.mode == Mode::Full {
            return settings.clone();
        }
        let full = || Arc::new(Settings { mode: Mode::Full, ..Settings::clone(settings) });
        self.in_full_mode.entry(settings.revision()).or_insert_with(full).clone()
    }

    /// Messages about bad keys and files. Each is given out once.
    pub fn take_problems(&mut self) -> Vec<String> {
        std::mem::take(&mut self.new_problems)
    }

    /// The config files of a folder and the keys that they set, for `doctor`.
    pub fn report(&mut self, folder: Option<&Path>) -> Vec<(String, String)> {
        let project = folder.and_then(|folder| self.project_file(folder, &[]));
        let describe = |path: &PathBuf| {
            let state = match self.files.get(path).map(|file| &file.layer.values) {
                None => "not there".to_owned(),
                Some(values) if values.is_empty() => "sets nothing".to_owned(),
                Some(values) => {
                    let keys: Vec<&str> = values.keys().map(String::as_str).collect();
                    format!("sets {}", keys.join(", "))
                }
            };
            format!("{} ({state})", path.display())
        };
        let files = [("User config", &self.user_path), ("Project config", &project)];
        let rows = files.map(|(title, path)| {
            let text = path.as_ref().map_or_else(|| "none".to_owned(), describe);
            (title.to_owned(), text)
        });
        rows.into()
    }

    /// The nearest `pyproject.toml` that sets anything.
    fn project_file(&mut self, folder: &Path, workspace: &[PathBuf]) -> Option<PathBuf> {
        let mut top = None;
        for above in folder.ancestors() {
            let path = above.join("pyproject.toml");
            if self.refresh(&path, Author::Project) {
                return Some(path);
            }
            if workspace.iter().any(|own| own == above) {
                let known = self.nothing_above.as_ref().filter(|(known, _)| known == above);
                if known.is_some_and(|(_, since)| since.elapsed() < ABSENCE_LIFETIME) {
                    return None;
                }
                top = Some((above.to_owned(), Instant::now()));
            }
        }
        self.nothing_above = top;
        None
    }

    /// Reads a file again if it has changed, and says whether it sets anything.
    fn refresh(&mut self, path: &Path, author: Author) -> bool {
        let stamp = Stamp::on_disk(path);
        if stamp == Stamp::Missing {
            self.changes += u64::from(self.files.remove(path).is_some());
            return false;
        }
        if let Some(file) = self.files.get(path).filter(|file| file.stamp == stamp) {
            return !file.layer.values.is_empty();
        }
        let layer = read_file(path, author).unwrap_or_else(|reason| Layer {
            problems: vec![format!("the file is ignored: {reason}")],
            ..Layer::default()
        });
        self.note_change(&path.display().to_string(), layer.problems.clone());
        let sets_anything = !layer.values.is_empty();
        self.files.insert(path.to_owned(), ConfigFile { stamp, layer });
        sets_anything
    }

    fn note_change(&mut self, source: &str, problems: Vec<String>) {
        self.changes += 1;
        self.in_full_mode.clear();
        for problem in problems {
            let message = format!("{source}: {problem}.");
            if self.known_problems.insert(message.clone()) {
                self.new_problems.push(message);
            }
        }
    }
}

fn read_file(path: &Path, author: Author) -> Result<Layer, String> {
    let text = text::read(path).map_err(|error| error.to_string())?;
    if author == Author::Project && !text.contains(SECTION) {
        return Ok(Layer::default());
    }
    // TOML itself refuses a lone CR.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let table: Value = toml::from_str(&text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start));
        let line = before.unwrap_or_default().matches('\n').count() + 1;
        format!("line {line}: {}", error.message().trim_end())
    })?;
    let section = match author {
        Author::Project => &table["tool"][SECTION],
        _ => &table,
    };
    Ok(Layer::read(section, author))
}
