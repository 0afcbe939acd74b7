//! Follows imports, aliases and bases from one file of a package to another.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Binding, Id, Link, Module, Package, Text};
use crate::card::Kind;
use crate::limits::Limit;
use crate::python::search::entry::first_part;

const MAX_STEPS: Limit =
    Limit::new(64, "imports, aliases or bases in a row that the index follows");

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Definition(Id),
    Module(String),
    /// The dotted name of something in another distribution.
    Foreign(String),
}

pub struct Lookup<'a> {
    pub package: &'a Package,
    /// By module and name. A name that is being looked up has None, which ends a cycle.
    targets: RefCell<FxHashMap<(&'a str, &'a str), Option<Target>>>,
    bases: RefCell<FxHashMap<Id, Vec<Target>>>,
    /// How many classes wait for their bases, each having a member of the next as one.
    nesting: Cell<usize>,
}

impl Package {
    /// Replaces each `from … import *` by imports of the names that it brings.
    pub(super) fn expand_stars(&mut self) {
        let names: Vec<_> = self.modules.keys().cloned().collect();
        names.iter().for_each(|name| self.expand_stars_of(name, 0));
    }

    fn expand_stars_of(&mut self, name: &str, steps: usize) {
        let Some(module) = self.modules.get_mut(name).filter(|_| !MAX_STEPS.is_exceeded_by(steps))
        else {
            return;
        };
        for star in std::mem::take(&mut module.stars) {
            self.expand_stars_of(&star, steps + 1);
            let Some(source) = self.modules.get(&star) else { continue };
            let offered = source.names.iter().filter(|(own, it)| source.offers(&star, own, it));
            let offered: Vec<_> = offered.map(|(own, _)| own.clone()).collect();
            let Some(module) = self.modules.get_mut(name) else { return };
            let is_reexport = module.is_package
                || module.lists_more
                || star.contains("._")
                || star.starts_with('_');
            for own in offered {
                let target = format!("{star}.{own}");
                let binding = module.names.entry(own).or_default();
                binding.imports.push(target);
                binding.is_reexport |= is_reexport;
            }
        }
    }
}

impl Module {
    pub fn has_whole_list(&self) -> bool {
        !self.listed.is_empty() && !self.lists_more
    }

    /// Whether a name is meant to be imported from this module, which is called `own_name`.
    pub fn offers(&self, own_name: &str, name: &str, binding: &Binding) -> bool {
        if self.has_whole_list() || self.listed.contains(name) {
            return self.listed.contains(name);
        }
        let is_from_below = |import: &String| {
            let below = import.strip_prefix(own_name).is_some_and(|rest| rest.starts_with('.'));
            below || import.strip_prefix('_').is_some_and(|rest| first_part(rest) == own_name)
        };
        !name.starts_with('_')
            && (binding.definition.is_some()
                || binding.is_reexport
                || self.lists_everything
                || binding.imports.iter().any(is_from_below))
    }
}

impl<'a> Lookup<'a> {
    pub fn new(package: &'a Package) -> Self {
        Self {
            package,
            targets: RefCell::default(),
            bases: RefCell::default(),
            nesting: Cell::new(0),
        }
    }

    /// What a name of a module stands for.
    pub fn global(&self, module: &str, name: &str, steps: usize) -> Option<Target> {
        let (module_name, module) = self.package.modules.get_key_value(module)?;
        let (name, binding) =
            module.names.get_key_value(name).filter(|_| !MAX_STEPS.is_exceeded_by(steps))?;
        let key = (module_name.as_str(), name.as_str());
        if let Some(known) = self.targets.borrow().get(&key) {
            return known.clone();
        }
        self.targets.borrow_mut().insert(key, binding.definition.map(Target::Definition));
        let own = binding.definition.map(|id| self.unaliased(id, steps + 1));
        let imported = binding.imports.iter().filter_map(|name| self.absolute(name, steps + 1));
        let options = own.into_iter().map(Target::Definition).chain(imported);
        let best = options.min_by_key(|target| match target {
            Target::Definition(id) if self.package.definitions[*id].text.is_some() => 0,
            Target::Definition(id) if self.package.definitions[*id].kind != Kind::Variable => 1,
            Target::Definition(_) | Target::Module(_) => 2,
            Target::Foreign(_) => 3,
        });
        self.targets.borrow_mut().insert(key, best.clone());
        best
    }

    /// A class's direct bases.
    pub fn bases(&self, class: Id) -> Vec<Target> {
        if let Some(known) = self.bases.borrow().get(&class) {
            return known.clone();
        }
        if MAX_STEPS.is_exceeded_by(self.nesting.get()) {
            return Vec::new();
        }
        self.bases.borrow_mut().insert(class, Vec::new());
        let definition = &self.package.definitions[class];
        let base = |written: &String| match self.written(&definition.module, written, 0) {
            // `class Session(Session)` extends what was imported under that name.
            Some(Target::Definition(id)) if id == class => {
                let binding = self.package.modules.get(&definition.module)?.names.get(written)?;
                self.absolute(binding.imports.first()?, 0)
            }
            None if !written.contains('.') => Some(Target::Foreign(written.clone())),
            found => found,
        };
        self.nesting.update(|nesting| nesting + 1);
        let bases: Vec<_> = definition.bases.iter().filter_map(base).collect();
        self.nesting.update(|nesting| nesting - 1);
        self.bases.borrow_mut().insert(class, bases.clone());
        bases
    }

    /// A class and its ancestors in this package, depth first.
    pub fn ancestors(&self, class: Id) -> Vec<Id> {
        let (mut found, mut waiting) = (Vec::new(), vec![class]);
        let mut seen = FxHashSet::default();
        while let Some(id) = waiting.pop().filter(|_| !MAX_STEPS.is_exceeded_by(found.len())) {
            if seen.insert(id) {
                found.push(id);
                waiting.extend(self.bases(id).iter().rev().filter_map(Target::id));
            }
        }
        found
    }

    /// What a definition's link of this sort leads to.
    pub fn linked(&self, id: Id, wanted: Link) -> Option<Target> {
        let definition = &self.package.definitions[id];
        let (_, written) = definition.link.as_ref().filter(|(link, _)| *link == wanted)?;
        self.written(&definition.module, written, 0)
    }

    /// Its own text, or that of what it copies, stands for or overrides.
    pub fn text(&self, id: Id, class: Option<Id>) -> Option<&'a Text> {
        let definitions = &self.package.definitions;
        let (definition, text_of) = (&definitions[id], |id: Id| definitions[id].text.as_ref());
        let sibling = || {
            let (_, name) = definition.link.as_ref().filter(|(link, _)| *link == Link::Alias)?;
            text_of(*definitions[class?].members.get(name)?)
        };
        let linked = || {
            let links = [Link::TextFrom, Link::Alias, Link::Accessor].into_iter();
            text_of(links.filter_map(|link| self.linked(id, link)).next()?.id()?)
        };
        let overridden = || {
            let mut ancestors = self.ancestors(class?).into_iter();
            ancestors.find_map(|base| text_of(*definitions[base].members.get(&definition.name)?))
        };
        text_of(id).or_else(sibling).or_else(linked).or_else(overridden)
    }

    /// An alias of a variable stays itself, since `A = B` often just copies a value.
    fn unaliased(&self, id: Id, steps: usize) -> Id {
        let definition = &self.package.definitions[id];
        let Some((Link::Alias, written)) = &definition.link else { return id };
        let target = self.written(&definition.module, written, steps).and_then(|it| it.id());
        let is_code =
            |id: &Id| matches!(self.package.definitions[*id].kind, Kind::Class | Kind::Function);
        target.filter(|target| definition.text.is_none() && is_code(target)).unwrap_or(id)
    }

    /// A dotted name as a module's code writes it.
    fn written(&self, module: &str, name: &str, steps: usize) -> Option<Target> {
        let mut parts = name.split('.');
        let first = self.global(module, parts.next()?, steps)?;
        parts.try_fold(first, |holder, part| self.attribute(holder, part, steps + 1))
    }

    fn absolute(&self, name: &str, steps: usize) -> Option<Target> {
        let modules = &self.package.modules;
        let Some((holder, last)) = name.rsplit_once('.') else {
            let target = if modules.contains_key(name) { Target::Module } else { Target::Foreign };
            return Some(target(name.to_owned()));
        };
        match modules.contains_key(holder) || modules.contains_key(name) {
            true => self.attribute(Target::Module(holder.to_owned()), last, steps),
            false if modules.contains_key(first_part(name)) => None,
            false => Some(Target::Foreign(name.to_owned())),
        }
    }

    fn attribute(&self, holder: Target, name: &str, steps: usize) -> Option<Target> {
        let definitions = &self.package.definitions;
        match holder {
            Target::Foreign(holder) => Some(Target::Foreign(format!("{holder}.{name}"))),
            Target::Module(module) => self.global(&module, name, steps).or_else(|| {
                let submodule = format!("{module}.{name}");
                self.package.modules.contains_key(&submodule).then_some(Target::Module(submodule))
            }),
            Target::Definition(id) => {
                let class = match &definitions[id].link {
                    Some((Link::Instance, class)) if !MAX_STEPS.is_exceeded_by(steps) => {
                        self.global(&definitions[id].module, class, steps + 1)?.id()?
                    }
                    _ => id,
                };
                let mut ancestors = self.ancestors(class).into_iter();
                let member = ancestors.find_map(|class| definitions[class].members.get(name));
                member.copied().map(Target::Definition)
            }
        }
    }
}

impl Target {
    pub fn id(&self) -> Option<Id> {
        match self {
            Self::Definition(id) => Some(*id),
            _ => None,
        }
    }
}
