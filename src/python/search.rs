//! Finds symbols by rough names, in the standard library, installed packages and inventories.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32Str};
use rustc_hash::FxHashSet;

use super::Python;
use super::environment::Environment;
use crate::card::{Kind, Listing, Mention};
use crate::language::{Cancellation, Request};
use crate::settings::Settings;
use crate::sites::{self, Library, Sites};

/// Bounds the time in a large environment. Shallow modules are read first.
const MAX_MODULES: usize = 1500;
const MAX_MODULE_DEPTH: usize = 3;
/// How many classes of one name are tried for a member.
const MAX_HOLDERS: usize = 5;

/// The last index, and what it was built from.
pub struct Kept {
    index: Arc<Index>,
    environment: Arc<Environment>,
    settings: Arc<Settings>,
    downloads: u64,
}

struct Index {
    libraries: Vec<Library>,
    /// By library.
    standings: Vec<Standing>,
    symbols: Vec<Symbol>,
}

struct Symbol {
    name: String,
    kind: Kind,
    library: usize,
}

/// How likely a library is the one that the user means, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Standard,
    HasKnownSite,
    Other,
}

/// How a name fits the text, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    AnyCase,
    Start,
    Misspelt,
    Scattered,
}

impl Python {
    pub(super) fn matches(&self, request: &Request, text: &str, limit: usize) -> Vec<Listing> {
        let index = self.index(request);
        let listing = |symbol: &Symbol| Listing {
            mention: Mention::new(&symbol.name, &symbol.name),
            kind: Some(symbol.kind),
            detail: index.library(symbol).map(|it| it.name().to_owned()),
            branch: None,
        };
        let member = |(name, kind): (String, Kind)| Listing {
            mention: Mention::new(&name, &name),
            kind: Some(kind),
            ..Listing::default()
        };
        let members = self.members_meant(request, &index, text).into_iter().map(member);
        let mut found: Vec<_> = index.find(text, limit).into_iter().map(listing).collect();
        let in_order = members.map(|member| {
            let known = found.iter().position(|own| own.mention.label == member.mention.label);
            known.map_or(member, |at| found.remove(at))
        });
        let first: Vec<_> = in_order.collect();
        first.into_iter().chain(found).take(limit).collect()
    }

    /// The index holds no methods and no code of the user's, so a dotted text is also followed.
    fn members_meant(&self, request: &Request, index: &Index, text: &str) -> Vec<(String, Kind)> {
        let Some((holder, start)) = text.rsplit_once('.').filter(|(_, start)| !start.is_empty())
        else {
            return Vec::new();
        };
        let (first, rest) = holder.split_at(holder.find('.').unwrap_or(holder.len()));
        let unaliased = self.aliased_module(request, first).map(|module| module + rest);
        let ending = format!(".{holder}").to_lowercase();
        let is_named = |it: &&Symbol| format!(".{}", it.name).to_lowercase().ends_with(&ending);
        let classes = index.find(holder, MAX_HOLDERS).into_iter().filter(is_named);
        let holders = unaliased
            .into_iter()
            .chain([holder.to_owned()])
            .chain(classes.map(|it| it.name.clone()));
        let mut lists = holders.map(|holder| self.members_starting(request, &holder, start));
        lists.find(|members| !members.is_empty()).unwrap_or_default()
    }

    /// The page that an inventory gives for a name that a search has found.
    pub fn listed_page(&self, request: &Request, name: &str) -> Option<String> {
        let index = self.index(request);
        let symbol = index.symbols.iter().find(|symbol| symbol.name == name)?;
        let (library, names) = (index.library(symbol)?, [name.to_owned()]);
        let link = (self.sites).link(library, &names, symbol.kind, &request.settings)?;
        link.name.map(|_| link.url)
    }

    /// The lock is held while one is built, since each key of a typed search asks for it.
    fn index(&self, request: &Request) -> Arc<Index> {
        let mut kept = self.search_index.lock();
        let (environment, downloads) = (self.environment(request), self.sites.generation());
        if let Some(kept) = &*kept
            && Arc::ptr_eq(&kept.environment, &environment)
            && kept.settings == request.settings
            && kept.downloads == downloads
        {
            return kept.index.clone();
        }
        // The next key cancels this request, but needs the whole index.
        let uncancelled = Request { cancelled: Cancellation::default(), ..request.clone() };
        let index = Arc::new(Index::build(self, &self.sites, &uncancelled));
        *kept = Some(Kept {
            index: index.clone(),
            environment,
            settings: request.settings.clone(),
            downloads,
        });
        index
    }
}

impl Index {
    /// Reads only what is local, and imports nothing.
    fn build(python: &Python, sites: &Sites, request: &Request) -> Self {
        let installed: BTreeSet<_> =
            python.modules(request).into_iter().filter(|name| is_public(name)).collect();
        let mut import_names = installed.clone();
        let known: BTreeSet<_> = sites::known_import_names(&request.settings).into_iter().collect();
        import_names.extend(known.iter().cloned());

        let mut libraries = vec![python.library(request, "builtins")];
        let mut modules = VecDeque::new();
        for name in import_names {
            let library = python.library(request, &name);
            // Python's inventory lists its modules' names.
            if let Library::Package { .. } = library {
                modules.extend(installed.contains(&name).then_some((name, libraries.len())));
                libraries.push(library);
            }
        }

        let mut symbols = Vec::new();
        for (library, owner) in libraries.iter().enumerate() {
            let listed = sites.symbols(owner, &request.settings).into_iter();
            symbols.extend(listed.map(|(name, kind)| Symbol { name, kind, library }));
        }
        let mut modules_read = 0;
        while let Some((module, library)) = modules.pop_front() {
            let mut names = Vec::new();
            if modules_read < MAX_MODULES {
                modules_read += 1;
                names = python.public_names(request, &module);
                if module.split('.').count() < MAX_MODULE_DEPTH {
                    let submodules = python
                        .submodules(request, &module)
                        .into_iter()
                        .filter(|name| is_public(name));
                    modules.extend(submodules.map(|name| (format!("{module}.{name}"), library)));
                }
            }
            symbols.extend(names.into_iter().map(|(name, kind)| Symbol {
                name: format!("{module}.{name}"),
                kind,
                library,
            }));
            symbols.push(Symbol { name: module, kind: Kind::Module, library });
        }
        let standing = |library: &Library| match library {
            Library::Python { .. } => Standing::Standard,
            Library::Package { import_name, .. } if known.contains(import_name) => {
                Standing::HasKnownSite
            }
            Library::Package { .. } => Standing::Other,
        };
        Self { standings: libraries.iter().map(standing).collect(), libraries, symbols }
    }

    /// The best matches, best first. Words may be separated by spaces or dots.
    fn find(&self, text: &str, limit: usize) -> Vec<&Symbol> {
        let words: Vec<_> = text.split([' ', '.']).filter(|word| !word.is_empty()).collect();
        let pattern = Pattern::new(
            &words.join(" "),
            CaseMatching::Ignore,
            Normalization::Smart,
            AtomKind::Fuzzy,
        );
        let mut matcher = Matcher::new(Config::DEFAULT);
        let mut buffer = Vec::new();
        let mut found = Vec::new();
        for symbol in &self.symbols {
            let name = symbol.name.as_str();
            let score = pattern.score(Utf32Str::new(name, &mut buffer), &mut matcher);
            if let Some(fit) = fit(name, &words, score.is_some()) {
                let score = score.filter(|_| fit == Fit::Scattered);
                let last_name_length = name.rsplit('.').next().map(str::len);
                found.push((
                    (
                        fit,
                        Reverse(score),
                        name.matches('.').count(),
                        last_name_length,
                        self.standings.get(symbol.library),
                        name,
                    ),
                    symbol,
                ));
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        let mut seen = FxHashSet::default();
        let symbols = found.into_iter().map(|(_, symbol)| symbol);
        symbols.filter(|symbol| seen.insert(&symbol.name)).take(limit).collect()
    }

    fn library(&self, symbol: &Symbol) -> Option<&Library> {
        self.libraries.get(symbol.library)
    }
}

/// The last word is compared with the last name; the others must be somewhere in the path.
fn fit(name: &str, words: &[&str], has_all_letters: bool) -> Option<Fit> {
    let (word, path_words) = words.split_last()?;
    let (path, last) = name.rsplit_once('.').unwrap_or(("", name));
    if words.len() > 1 && last.split('_').eq(words.iter().copied()) {
        return Some(Fit::Exact);
    }
    let fit = if last == *word {
        Fit::Exact
    } else if last.eq_ignore_ascii_case(word) {
        Fit::AnyCase
    } else if starts_with(last, word) {
        Fit::Start
    } else if is_misspelling(word, last) {
        Fit::Misspelt
    } else {
        Fit::Scattered
    };
    let is_in_path = |word: &&str| path.split('.').any(|part| starts_with(part, word));
    if fit != Fit::Scattered && path_words.iter().all(is_in_path) {
        return Some(fit);
    }
    has_all_letters.then_some(Fit::Scattered)
}

fn starts_with(name: &str, word: &str) -> bool {
    name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

fn is_misspelling(word: &str, name: &str) -> bool {
    let allowed = (word.len() / 5).min(2);
    allowed > 0
        && word.len().abs_diff(name.len()) <= allowed
        && strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase()) <= allowed
}

fn is_public(name: &str) -> bool {
    !name.starts_with('_') && !matches!(name, "conftest" | "test" | "tests")
}
