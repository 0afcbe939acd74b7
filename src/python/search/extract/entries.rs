//! Writes a package's modules, definitions and members down as entries.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::{Lookup, Target};
use super::naming::{self, Naming, Reexport, is_private};
use super::{Definition, Id, Link, Package, Text, everyday};
use crate::card::{Block, Kind, plain_text, summary_of};
use crate::docstring::{self, Hints};
use crate::python::search::entry::{Entry, Exposure, Signals, first_part, last_part, split_name};
use crate::python::search::tasks;

const TOP_LEVEL_FAME: u8 = 6;
/// Under how many classes an inherited member is named. Under any other, a search derives the name.
const MAX_HOLDERS: usize = 2;

/// Whose code a package is.
pub enum Audience<'a> {
    /// With the names that Python's manual lists.
    StandardLibrary(&'a FxHashSet<String>),
    Installed,
    /// Private names are wanted too.
    Workspace,
}

struct Writer<'a> {
    lookup: &'a Lookup<'a>,
    audience: &'a Audience<'a>,
    /// The main naming of each module-level definition.
    namings: FxHashMap<Id, &'a Naming>,
    /// The holders that users know a member under, where they do not know its own class.
    adopted: FxHashMap<Id, Vec<(String, Signals)>>,
    entries: Vec<Entry>,
}

impl Package {
    pub fn into_entries(mut self, audience: &Audience<'_>) -> Vec<Entry> {
        self.expand_stars();
        self.attach_texts();
        let lookup = Lookup::new(&self);
        let (mut namings, reexports) = naming::name_all(&lookup, audience);
        namings.sort_by_cached_key(|naming| {
            let (fame, name) = (self.fame(naming.name()), naming.name().to_owned());
            (Reverse(naming.exposure), !naming.is_original(&lookup), Reverse(fame), name)
        });
        let mut writer = Writer {
            lookup: &lookup,
            audience,
            namings: namings.iter().rev().map(|naming| (naming.id, naming)).collect(),
            adopted: FxHashMap::default(),
            entries: Vec::new(),
        };
        let mut bases = FxHashSet::default();
        for naming in namings.iter().filter(|naming| !last_part(naming.name()).starts_with('_')) {
            bases.extend(writer.adopt_members(naming));
        }
        for (name, module) in self.modules.iter().filter(|(name, _)| audience.wants(name, true)) {
            writer.module(name, module.text.as_ref());
        }
        for naming in &namings {
            if audience.wants(last_part(naming.name()), true) || bases.contains(&naming.id) {
                writer.global(naming);
            }
        }
        reexports.into_iter().for_each(|reexport| writer.reexport(reexport));
        for entry in &mut writer.entries {
            let task = tasks::summary(entry);
            let is_everyday = task.is_some() || entry.names().any(everyday::is_everyday_name);
            entry.signals.is_everyday = is_everyday;
            if let Some(task) = task.filter(|_| entry.summary.is_empty()) {
                entry.summary = task;
            }
        }
        writer.entries
    }

    /// Each step on the scale is two and a half times as many mentions.
    fn fame(&self, name: &str) -> u8 {
        let mentions = self.mentions.get(last_part(name)).copied().unwrap_or_default();
        ((f64::from(mentions) + 1.0).log(2.5).round() as u8).min(Signals::MAX_FAME)
    }

    /// The call names a compiled module, where a stub may define the object in another.
    fn attach_texts(&mut self) {
        let texts: FxHashMap<_, _> = std::mem::take(&mut self.attached_texts).into_iter().collect();
        let globals = self.modules.values().flat_map(|module| module.names.values());
        for id in globals.filter_map(|binding| binding.definition).filter(|_| !texts.is_empty()) {
            let holder = &self.definitions[id];
            let members = holder.members.iter();
            let members = members.map(|(name, id)| (format!("{}.{name}", holder.name), *id));
            for (name, id) in members.chain([(holder.name.clone(), id)]).collect::<Vec<_>>() {
                let text = &mut self.definitions[id].text;
                *text = text.take().or_else(|| texts.get(&name).cloned());
            }
        }
    }
}

impl Audience<'_> {
    /// None where there is no manual to ask.
    pub(super) fn manual_lists(&self, name: &str) -> Option<bool> {
        let Self::StandardLibrary(listed) = self else { return None };
        Some(listed.contains(without_builtins(name)))
    }

    fn wants(&self, name: &str, is_code: bool) -> bool {
        !is_private(name) || matches!(self, Self::Workspace) && is_code && !name.ends_with("__")
    }
}

impl Writer<'_> {
    /// Names after a class the members of its less exposed bases and of its accessors:
    /// `NDFrame.fillna` becomes `DataFrame.fillna`. The best known class comes first. Returns the
    /// class and its ancestors.
    fn adopt_members(&mut self, class: &Naming) -> Vec<Id> {
        let (lookup, definitions) = (self.lookup, &self.lookup.package.definitions);
        let signals = self.signals(class);
        let (ancestors, mut seen) = (lookup.ancestors(class.id), FxHashSet::default());
        for &ancestor in &ancestors {
            let is_hidden = self.is_hidden_from(class, ancestor);
            for (name, &id) in definitions[ancestor].members.iter().filter(|it| seen.insert(it.0)) {
                if is_hidden {
                    self.adopt(id, class.name(), signals);
                }
                let accessor = lookup.linked(id, Link::Accessor).and_then(|it| it.id());
                let holders = accessor.into_iter().flat_map(|id| lookup.ancestors(id));
                for holder in
                    holders.filter(|&id| self.is_hidden_from(class, id)).collect::<Vec<_>>()
                {
                    for &member in definitions[holder].members.values() {
                        self.adopt(member, &format!("{}.{name}", class.name()), signals);
                    }
                }
            }
        }
        ancestors
    }

    fn adopt(&mut self, member: Id, holder: &str, signals: Signals) {
        let holders = self.adopted.entry(member).or_default();
        if holders.len() < MAX_HOLDERS {
            holders.push((holder.to_owned(), signals));
        }
    }

    fn is_hidden_from(&self, class: &Naming, other: Id) -> bool {
        let module = |id: Id| self.lookup.package.definitions[id].module.as_str();
        // The stubs leave `dict.update` to `MutableMapping`, which is no base of `dict` in Python.
        let is_stubs_base = module(class.id) == "builtins" && module(other) == "typing";
        is_stubs_base
            || self.namings.get(&other).is_some_and(|other| {
                other.exposure < class.exposure || last_part(other.name()).starts_with('_')
            })
    }

    fn module(&mut self, name: &str, text: Option<&Text>) {
        let exposure = match self.audience.manual_lists(name) {
            _ if is_private(name) => Exposure::Private,
            Some(false) => Exposure::Unlisted,
            None if name.matches('.').count() > 1 => Exposure::Public,
            _ => Exposure::Exported,
        };
        let mut signals = self.signals_of(name, Kind::Module, exposure);
        if !name.contains('.') {
            signals.fame = Signals::MAX_FAME;
        }
        self.entries.push(entry(name, signals, text));
    }

    fn global(&mut self, naming: &Naming) {
        let (lookup, id) = (self.lookup, naming.id);
        let is_main = self.namings.get(&id).is_some_and(|main| std::ptr::eq(*main, naming));
        let mut global = entry(naming.name(), self.signals(naming), lookup.text(id, None));
        global.aliases = naming.names.iter().skip(1).cloned().collect();
        match self.namings.get(&id).filter(|_| !is_main) {
            Some(main) => {
                global.bases = vec![without_builtins(main.name()).to_owned()];
                self.entries.push(global);
            }
            None => self.with_members(id, global),
        }
    }

    /// Writes a definition, its members right after it, and then the classes inside it.
    fn with_members(&mut self, id: Id, mut holder: Entry) {
        let definitions = &self.lookup.package.definitions;
        let (mut members, mut classes) = (Vec::new(), Vec::new());
        for (name, &member) in &definitions[id].members {
            let definition = &definitions[member];
            if !self.audience.wants(name, definition.kind != Kind::Attribute) {
                continue;
            }
            let adopters = self.adopted.get(&member).map_or(&[][..], Vec::as_slice);
            let (path, signals) = match adopters.first() {
                Some((path, signals)) => (path.as_str(), *signals),
                None => (holder.name.as_str(), holder.signals),
            };
            let full = format!("{path}.{name}");
            let exposure = match signals.exposure {
                _ if name.starts_with('_') => Exposure::Private,
                exposure if definition.is_deprecated => exposure.min(Exposure::Unlisted),
                exposure => exposure,
            };
            let (fame, holder_fame) = (self.fame(&full), signals.fame);
            let signals = Signals { kind: definition.kind, exposure, fame, holder_fame, ..signals };
            let mut written = entry(&full, signals, self.lookup.text(member, Some(id)));
            let others = adopters.iter().skip(1).map(|(path, _)| without_builtins(path));
            written.aliases = others.map(|path| format!("{path}.{name}")).collect();
            match definition.kind {
                Kind::Class => classes.push((member, written)),
                _ => members.push(Entry { bases: self.bases(member), ..written }),
            }
        }
        holder.bases = self.bases(id);
        holder.members = u32::try_from(members.len()).unwrap_or_default();
        self.entries.push(holder);
        self.entries.append(&mut members);
        classes.into_iter().for_each(|(class, written)| self.with_members(class, written));
    }

    fn reexport(&mut self, Reexport { name, origin }: Reexport) {
        let is_class = last_part(&name).starts_with(char::is_uppercase);
        let kind = if is_class { Kind::Class } else { Kind::Function };
        let signals = self.signals_of(&name, kind, Exposure::Exported);
        let bases = vec![origin.clone()];
        self.entries.push(Entry { bases, origin: Some(origin), ..entry(&name, signals, None) });
    }

    fn bases(&self, id: Id) -> Vec<String> {
        let lookup = self.lookup;
        let is_global = lookup.package.definitions[id].kind == Kind::Variable;
        let class = lookup.linked(id, if is_global { Link::Instance } else { Link::Accessor });
        let name = |target| match target {
            Target::Definition(id) => {
                Some(without_builtins(self.namings.get(&id)?.name()).to_owned())
            }
            Target::Foreign(name) => Some(name),
            Target::Module(_) => None,
        };
        lookup.bases(id).into_iter().chain(class).filter_map(name).collect()
    }

    fn signals(&self, naming: &Naming) -> Signals {
        let definitions = &self.lookup.package.definitions;
        let definition = &definitions[naming.id];
        let method = self.lookup.linked(naming.id, Link::Alias).and_then(|it| it.id());
        // A stub declares a function with attributes as an instance of a private, callable class.
        let class = self.lookup.linked(naming.id, Link::Instance).and_then(|it| it.id());
        let is_callable = |class: &Definition| {
            class.name.starts_with('_') && class.members.contains_key("__call__")
        };
        let kind = match method.map(|id| definitions[id].kind) {
            _ if class.is_some_and(|id| is_callable(&definitions[id])) => Kind::Function,
            Some(Kind::Method | Kind::Function) => Kind::Function,
            _ => definition.kind,
        };
        let most = if definition.is_deprecated { Exposure::Unlisted } else { Exposure::Exported };
        self.signals_of(naming.name(), kind, naming.exposure.min(most))
    }

    fn signals_of(&self, name: &str, kind: Kind, exposure: Exposure) -> Signals {
        let (module, fame) = (split_name(name).0, self.fame(name));
        let depth = u8::try_from(module.matches('.').count()).unwrap_or(u8::MAX).min(3);
        let holder_fame = match self.audience {
            Audience::StandardLibrary(_) => fame,
            // The top of a package is its best known place, whatever its docstrings mention.
            _ if depth == 0 => {
                self.fame(module).max(TOP_LEVEL_FAME).midpoint(fame.max(TOP_LEVEL_FAME - 2))
            }
            _ => self.fame(module).midpoint(fame),
        };
        Signals { kind, exposure, depth, fame, holder_fame, ..Signals::default() }
    }

    fn fame(&self, name: &str) -> u8 {
        let package = self.lookup.package;
        if !matches!(self.audience, Audience::StandardLibrary(_)) {
            return package.fame(name);
        }
        // The names of builtins have no module.
        let module = Some(first_part(name)).filter(|it| package.modules.contains_key(*it));
        everyday::fame_of_standard_module(module.unwrap_or("builtins"))
    }
}

fn entry(name: &str, mut signals: Signals, text: Option<&Text>) -> Entry {
    let name = without_builtins(name);
    let hints = Hints { docformat: None, name: last_part(name) };
    let body = text.map(|text| docstring::parse(&text.opening, hints).docs.body);
    let (summary, description) = summarize(&body.unwrap_or_default());
    let length = text.map_or(0, |text| text.whole_length);
    signals.text = [0, 200, 1000].iter().map(|least| u8::from(length > *least)).sum();
    Entry { name: name.to_owned(), signals, summary, description, ..Entry::default() }
}

/// The first sentence on one line, and the prose after it.
fn summarize(body: &[Block]) -> (String, String) {
    let paragraphs = body.iter().filter_map(|block| match block {
        Block::Paragraph(text) => Some(plain_text(text)),
        _ => None,
    });
    let (summary, prose) =
        (summary_of(body).unwrap_or_default(), paragraphs.collect::<Vec<_>>().join(" "));
    let rest = prose.strip_prefix(&summary).map(str::to_owned);
    (summary, rest.unwrap_or(prose))
}

fn without_builtins(name: &str) -> &str {
    name.strip_prefix("builtins.").unwrap_or(name)
}
