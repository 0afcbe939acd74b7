//! A file with the project's own headers that it includes, each read once while it is unchanged.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lru::LruCache;
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::outline::Outline;
use super::tokens::Tokens;
use crate::cpp::standard::Dialect;
use crate::document::Document;
use crate::files::{Stamp, text};
use crate::language::Request;
use crate::limits::Limit;

const MAX_HEADERS: Limit = Limit::new(48, "project headers included by one C or C++ file");
const CAPACITY: NonZeroUsize = NonZeroUsize::new(2 * MAX_HEADERS.most).expect("not zero");

pub struct File {
    pub tokens: Tokens,
    pub outline: Outline,
    pub macros: FxHashSet<String>,
    /// What it includes in quotes.
    headers: Vec<String>,
}

/// A directive's name such as `include`, and what follows it.
pub struct Directive {
    pub name: Range<usize>,
    pub rest: Range<usize>,
}

/// What a file sees of the user's own code.
#[derive(Default)]
pub struct Headers {
    pub files: Vec<Arc<File>>,
    /// Whether it includes more than could be read.
    pub are_incomplete: bool,
}

pub struct Files(Mutex<LruCache<Key, (Stamp, Arc<File>)>>);

/// A URI or path, and how it was read.
type Key = (String, Dialect);

impl File {
    pub fn new(source: Arc<String>, part: Range<usize>, dialect: Dialect) -> Self {
        let tokens = Tokens::new(source, part, dialect);
        let (mut macros, mut headers) = (FxHashSet::default(), Vec::new());
        let text = |range| tokens.source.get(range).unwrap_or_default();
        for whole in &tokens.directives {
            let Directive { name, rest } = Directive::new(&tokens.source, whole.clone());
            match text(name) {
                "define" => drop(macros.insert(leading_word(text(rest)).to_owned())),
                "include" => headers.extend(text(rest).split('"').nth(1).map(str::to_owned)),
                _ => {}
            }
        }
        Self { outline: Outline::new(&tokens), tokens, macros, headers }
    }
}

impl Directive {
    pub fn new(source: &str, whole: Range<usize>) -> Self {
        let text = |start| source.get(start..whole.end).unwrap_or_default();
        let after_space = |start| whole.end - text(start).trim_start().len();
        let start = after_space(whole.start + 1);
        let end = start + leading_word(text(start)).len();
        Self { name: start..end, rest: after_space(end)..whole.end }
    }
}

impl Default for Files {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(CAPACITY)))
    }
}

impl Files {
    pub fn document(&self, document: &Document, dialect: Dialect) -> Arc<File> {
        let key = (document.uri.clone(), dialect);
        let stamp = Stamp::Open { revision: document.revision };
        self.get_or_read(key, stamp, || document.text.clone())
    }

    pub fn headers(&self, request: &Request, file: &Arc<File>, dialect: Dialect) -> Headers {
        let mut found = Headers::default();
        let own_path = request.document.path.clone().unwrap_or_default();
        let mut seen = FxHashSet::from_iter([own_path.clone()]);
        let mut waiting = std::collections::VecDeque::from([(own_path, file.clone())]);
        while let Some((from, file)) = waiting.pop_front() {
            for name in &file.headers {
                let has_room = !MAX_HEADERS.is_exceeded_by(found.files.len() + 1);
                let path = has_room.then(|| locate(name, &from, &request.workspace));
                let Some(path) = path.flatten() else {
                    found.are_incomplete = true;
                    continue;
                };
                if seen.insert(path.clone()) {
                    let header = self.header(request, &path, dialect);
                    found.files.push(header.clone());
                    waiting.push_back((path, header));
                }
            }
        }
        found
    }

    fn header(&self, request: &Request, path: &Path, dialect: Dialect) -> Arc<File> {
        if let Some(open) = request.open_files.get(path) {
            return self.document(&open, dialect);
        }
        let stamp = Stamp::on_disk(path);
        let key = (path.to_string_lossy().into_owned(), dialect);
        self.get_or_read(key, stamp, || text::read(path).unwrap_or_default().into())
    }

    fn get_or_read(
        &self,
        key: (String, Dialect),
        stamp: Stamp,
        read: impl FnOnce() -> Arc<String>,
    ) -> Arc<File> {
        if let Some((_, file)) = self.0.lock().get(&key).filter(|(own, _)| *own == stamp) {
            return file.clone();
        }
        let source = read();
        let file = Arc::new(File::new(source.clone(), 0..source.len(), key.1));
        self.0.lock().put(key, (stamp, file.clone()));
        file
    }
}

fn locate(name: &str, from: &Path, workspace: &[PathBuf]) -> Option<PathBuf> {
    let usual = |root: &PathBuf| ["", "include", "src"].map(|folder| root.join(folder));
    let beside = from.parent().map(Path::to_owned);
    let folders = beside.into_iter().chain(workspace.iter().flat_map(usual));
    let mut paths = folders.map(|folder| folder.join(name));
    paths.find(|path| path.is_file())
}

fn leading_word(text: &str) -> &str {
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.next().unwrap_or_default()
}
