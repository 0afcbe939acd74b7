//! Finds an installed Ren'Py SDK. Its files are read, and nothing in it is run.

use std::env;
use std::path::{Path, PathBuf};

use crate::language::Request;

/// Where systems install it, and the folders into which people unpack it.
const INSTALLED: [&str; 2] = ["/usr/share/games/renpy", "/usr/share/renpy"];
const SHARED_FOLDERS: [&str; 3] = ["/opt", "/Applications", "C:\\"];
const HOME_FOLDERS: [&str; 2] = ["", "Applications"];

pub struct Sdk {
    pub root: PathBuf,
    /// The built manual.
    pub manual: Option<PathBuf>,
}

impl Sdk {
    /// The one that the settings name. Else the one around the game, on the search path, or in
    /// a usual place. The error says why there is none.
    pub fn find(request: &Request, game: &Path) -> Result<Self, String> {
        if let Some(named) = &request.settings.renpy.sdk_path {
            let in_home =
                named.strip_prefix("~").ok().and_then(|rest| Some(env::home_dir()?.join(rest)));
            let base = request.workspace.first().cloned().unwrap_or_default();
            let root = base.join(in_home.as_ref().unwrap_or(named));
            let problem = format!(
                "renpy.sdkPath is {}, which has neither renpy/common nor doc/objects.inv",
                root.display()
            );
            return Self::at(root)
                .ok_or(problem)
                .inspect_err(|problem| tracing::warn!("{problem}"));
        }
        let around = game.ancestors().filter(|folder| folder.is_absolute()).map(Path::to_owned);
        let mut candidates =
            around.chain(on_search_path()).chain(unpacked()).chain(INSTALLED.map(PathBuf::from));
        candidates.find_map(Self::at).ok_or_else(|| "none was found; set renpy.sdkPath".to_owned())
    }

    fn at(root: PathBuf) -> Option<Self> {
        // Debian keeps the manual apart.
        let debian = root.ancestors().nth(2).filter(|_| root.ends_with("games/renpy"));
        let mut manuals = std::iter::once(root.join("doc"))
            .chain(debian.map(|share| share.join("doc/renpy/html")));
        // Any project may have a Sphinx site in `doc`.
        let manual = manuals.find(|folder| {
            ["objects.inv", "style_properties.html"].iter().all(|file| folder.join(file).is_file())
        });
        (manual.is_some() || root.join("renpy/common").is_dir()).then_some(Self { root, manual })
    }
}

fn on_search_path() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let programs = env::split_paths(&path)
        .flat_map(|folder| ["renpy", "renpy.sh", "renpy.exe"].map(|name| folder.join(name)));
    let programs = programs.filter(|program| program.exists());
    programs.filter_map(|it| Some(crate::paths::real_path(&it).parent()?.to_owned())).collect()
}

/// Folders such as `renpy-8.3.4-sdk`, newest first.
fn unpacked() -> Vec<PathBuf> {
    let homes =
        env::home_dir().into_iter().flat_map(|home| HOME_FOLDERS.map(|name| home.join(name)));
    let holders = homes.chain(SHARED_FOLDERS.map(PathBuf::from));
    let entries = holders.flat_map(|holder| holder.read_dir().into_iter().flatten().flatten());
    let versioned = entries.filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let numbers = name.strip_prefix("renpy")?.split(['-', '.']);
        let version: Vec<u32> = numbers.filter_map(|number| number.parse().ok()).collect();
        Some((version, entry.path()))
    });
    let mut found: Vec<_> = versioned.collect();
    found.sort();
    found.into_iter().rev().map(|(_, folder)| folder).collect()
}
