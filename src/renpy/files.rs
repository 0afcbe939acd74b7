//! Which files make up a game.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::script::{self, Form};
use crate::limits::Limit;

/// A stray script must not set off a walk through a whole home folder.
const MAX_ENTRIES: Limit = Limit::new(300_000, "files in a Ren'Py game");
const IMAGE_ENDINGS: [&str; 6] = ["png", "jpg", "jpeg", "webp", "avif", "svg"];
const AUDIO_ENDINGS: [&str; 6] = ["ogg", "opus", "mp3", "mp2", "wav", "flac"];

pub enum Found {
    Script(PathBuf),
    /// A file that defines a name by lying where it does.
    Media(PathBuf, String, Form),
    Other,
}

/// The `game` folder above a script, or else its workspace folder, or else its own. Empty for an
/// untitled buffer outside any game.
pub fn root_of(script: Option<&Path>, workspace: &[PathBuf]) -> PathBuf {
    let Some(script) = script else {
        return game_in(workspace).unwrap_or_default();
    };
    let holder = workspace.iter().find(|folder| script.starts_with(folder));
    let is_own = |folder: &Path| {
        holder.is_some_and(|holder| folder.starts_with(holder)) || has_scripts(folder)
    };
    let mut folders = script.ancestors().skip(1);
    let game = folders.find(|folder| folder.ends_with("game") && is_own(folder));
    let root = game.or(holder.map(PathBuf::as_path)).or(script.parent());
    root.map(Path::to_owned).unwrap_or_default()
}

/// The `game` folder that a workspace folder has, is, or lies in.
pub fn game_in(workspace: &[PathBuf]) -> Option<PathBuf> {
    workspace.iter().find_map(|folder| {
        let above = folder.ancestors().filter(|above| above.ends_with("game"));
        let mut games = std::iter::once(folder.join("game")).chain(above.map(Path::to_owned));
        games.find(|game| has_scripts(game))
    })
}

/// Tells `visit` of each entry under a folder. Hidden ones are left out, and links are followed.
pub fn walk(root: &Path, mut visit: impl FnMut(Found)) {
    let mut folders = vec![root.to_owned()];
    let mut linked: FxHashSet<_> = root.canonicalize().into_iter().collect();
    let mut count = 0;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            count += 1;
            if MAX_ENTRIES.is_exceeded_by(count) {
                return tracing::warn!("{} is indexed only up to {MAX_ENTRIES}", root.display());
            }
            let (name, path) = (entry.file_name(), entry.path());
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            }
            if is_link && path.is_dir() {
                let target = path.canonicalize().ok();
                let is_new = target.is_some_and(|target| {
                    !linked.iter().any(|seen| target.starts_with(seen) || seen.starts_with(&target))
                        && linked.insert(target)
                });
                folders.extend(is_new.then_some(path));
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if script::is_script(&path) {
                visit(Found::Script(path));
            } else {
                visit(
                    media(root, &path)
                        .map_or(Found::Other, |(name, form)| Found::Media(path, name, form)),
                );
            }
        }
    }
}

fn has_scripts(folder: &Path) -> bool {
    let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.any(|entry| script::is_script(&entry.path()))
}

fn media(root: &Path, path: &Path) -> Option<(String, Form)> {
    let folder = path.strip_prefix(root).ok()?.iter().next()?.to_str()?;
    let ending = path.extension()?.to_str()?.to_lowercase();
    let stem = path.file_stem()?.to_str()?.to_lowercase();
    match folder {
        "images" if IMAGE_ENDINGS.contains(&ending.as_str()) => {
            // `@2` says that the image is oversampled.
            let words = stem.split('@').next()?.split_whitespace();
            Some((words.collect::<Vec<_>>().join(" "), Form::ImageFile))
        }
        "audio"
            if AUDIO_ENDINGS.contains(&ending.as_str()) && stem.chars().all(script::is_word) =>
        {
            Some((format!("audio.{stem}"), Form::AudioFile))
        }
        _ => None,
    }
}
