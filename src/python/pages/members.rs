//! The members of a module or class, one level deep, from its files and from the helper.

use rustc_hash::{FxHashMap, FxHashSet};

use super::summary::{self, Summary};
use crate::card::{Group, Kind, Member, Mention};
use crate::python::describe::Describer;
use crate::python::environment::Origin;
use crate::python::infer::{Class, Definition, File, Inference, Module, Site, Type};
use crate::python::runtime::{ObjectKind, ObjectPath};
use crate::python::syntax::StatementId;
use crate::settings::HelpSource;

/// The tables of a holder's own members, in their order on the page.
const TABLES: [(Kind, &str); 7] = [
    (Kind::Module, "Modules"),
    (Kind::Class, "Classes"),
    (Kind::Function, "Functions"),
    (Kind::Method, "Methods"),
    (Kind::Property, "Properties"),
    (Kind::Attribute, "Attributes"),
    (Kind::Variable, "Variables"),
];

/// Submodules that are no part of a package's interface.
const TEST_MODULES: [&str; 3] = ["conftest", "test", "tests"];

pub struct Listed {
    pub name: String,
    /// The short name of the base that it is inherited from.
    pub base: Option<String>,
    pub summary: Summary,
}

/// `name` is the holder's own, under which its members' pages are.
pub fn groups<'a>(
    describer: Describer<'_, 'a>,
    holder: Definition<'a>,
    name: Option<&str>,
    private: bool,
) -> Vec<Group> {
    let titled = |title: String| Group { title, members: Vec::new() };
    let bases = bases(describer, holder).into_iter();
    let inherited = |base: &str| format!("Inherited from {base}");
    let titles = TABLES.iter().map(|(_, title)| (*title).to_owned());
    let titles = titles.chain(bases.map(|base| inherited(&base.label)));
    let mut groups: Vec<_> = titles.map(titled).collect();
    for listed in list(describer, holder, private) {
        let own_table = TABLES.iter().find(|(kind, _)| *kind == listed.summary.kind);
        let own_title = || own_table.map_or("Variables", |it| it.1).to_owned();
        let title = listed.base.as_deref().map_or_else(own_title, inherited);
        let member = Member {
            mention: Mention {
                name: name.map(|holder| member_name(holder, &listed.name)),
                label: listed.name,
            },
            detail: listed.summary.detail,
            summary: listed.summary.text,
        };
        match groups.iter_mut().find(|group| group.title == title) {
            Some(group) => group.members.push(member),
            None => groups.push(Group { title, members: vec![member] }),
        }
    }
    groups.retain(|group| !group.members.is_empty());
    groups
}

/// Builtins go by their bare names, and `None` has no other.
pub fn member_name(holder: &str, member: &str) -> String {
    match holder {
        "builtins" => member.to_owned(),
        _ => format!("{holder}.{member}"),
    }
}

/// In alphabetical order, with private names last.
pub fn list<'a>(
    describer: Describer<'_, 'a>,
    holder: Definition<'a>,
    private: bool,
) -> Vec<Listed> {
    let resolver = describer.semantics.inference();
    let (receiver, mut names) = match holder {
        Definition::Module(module) => (Type::Module(module), module_names(resolver, module)),
        Definition::Class(site) => (Class::Source(site).instance(), class_names(resolver, site)),
        Definition::Compiled(it) if it.object.kind == ObjectKind::Class => {
            (Type::Unknown, Vec::new())
        }
        _ => return Vec::new(),
    };
    let answer = live_path(resolver, holder).and_then(|(it, path)| resolver.ask_members(it, &path));
    let live = answer.iter().flat_map(|members| members.iter());
    let live: FxHashMap<_, _> = live.map(|it| (resolver.alloc_str(&it.name), it)).collect();
    let is_live_only = resolver.world.request.settings.help_source == HelpSource::Runtime;
    let is_real = |name: &&str| match holder {
        _ if answer.is_none() || live.contains_key(name) => true,
        _ if is_live_only => false,
        // Its stubs also hold the names of other versions and platforms.
        Definition::Module(module) if module.origin == Origin::StandardLibrary => {
            resolver.submodule(module, name).is_some()
        }
        _ => true,
    };
    names.retain(is_real);
    let offered: FxHashSet<_> = names.iter().copied().collect();
    names.extend(live.keys());
    names.retain(|name| private || !name.starts_with('_'));
    names.sort_by_cached_key(|name| (name.starts_with('_'), name.to_lowercase(), *name));
    names.dedup();

    let is_module = matches!(holder, Definition::Module(_));
    // One question to the helper has told all that it knows.
    let describer = describer.files_only();
    let resolver = describer.semantics.inference();
    let describe = |name: &'a str| {
        resolver.renew_budget();
        let live = live.get(name).copied();
        // Following each name to its definition would read most of a library.
        let is_told = offered.contains(name) && live.is_some_and(summary::is_complete);
        let written = (!is_told).then(|| resolver.members(receiver, name).first().copied());
        let written = written.flatten();
        // What a module has but does not offer is a mere import.
        let is_import = live.is_some_and(|it| it.kind == ObjectKind::Module);
        if is_module && !offered.contains(name) && (written.is_some() || is_import) {
            return None;
        }
        let base = match live {
            Some(live) => live.owner.as_ref().map(|it| short_name(it).to_owned()),
            None => (written?.owner.and_then(|owner| owner.class.site()))
                .filter(|owner| !is_module && Definition::Class(*owner) != holder)
                .filter(|owner| !is_stub_device(*owner))
                .map(|owner| owner.name().to_owned()),
        };
        let summary = summary::of(describer, name, written, live, is_module)?;
        let name = name.to_owned();
        Some(Listed { name, base, summary })
    };
    names.into_iter().filter_map(describe).collect()
}

/// A class's bases, in the order in which Python searches them.
pub fn bases<'a>(describer: Describer<'_, 'a>, class: Definition<'a>) -> Vec<Mention> {
    let resolver = describer.semantics.inference();
    let (written, live) = match class {
        Definition::Class(site) => {
            let mro = resolver.mro(Class::Source(site)).ancestors;
            let bases = mro.iter().skip(1).map(|ancestor| ancestor.class);
            let real = bases.filter(|base| !base.site().is_some_and(is_stub_device));
            let mention = |base: Class<'a>| Mention::new(base.name(), &describer.class_name(base));
            // A stub also names as bases the protocols that a class merely follows.
            let path = live_path(resolver, class).filter(|_| site.file.is_stub);
            let live = path.and_then(|(module, path)| resolver.ask_helper(module, &path));
            (real.map(mention).collect(), live)
        }
        Definition::Compiled(object) => (Vec::new(), Some(object)),
        _ => return Vec::new(),
    };
    let Some(live) = live.filter(|it| it.object.kind == ObjectKind::Class) else {
        return written;
    };
    let mention = |base: &ObjectPath| {
        let full_name = format!("{}.{}", base.module, base.attributes);
        let known = written.iter().find(|it| it.label == short_name(base));
        known.map_or_else(|| Mention::new(short_name(base), &full_name), Mention::clone)
    };
    live.object.classes.iter().skip(1).map(mention).collect()
}

/// Where the helper would find a definition: a module, and the attributes that lead from it.
pub fn live_path<'a>(
    resolver: &Inference<'a>,
    definition: Definition<'a>,
) -> Option<(Module<'a>, String)> {
    match definition {
        Definition::Module(module) => Some((module, String::new())),
        Definition::Compiled(it) => {
            Some((resolver.module(&it.path.module)?, it.path.attributes.clone()))
        }
        Definition::Class(site) | Definition::Function(site) | Definition::Variable(site, _) => {
            Some((site.file.module, site.qualify(definition.name())))
        }
        _ => None,
    }
}

fn module_names<'a>(resolver: &Inference<'a>, module: Module<'a>) -> Vec<&'a str> {
    let mut names = resolver.public_names(module);
    let files = resolver.source(module).or(resolver.interface(module));
    let own = files.into_iter().flat_map(|file| defined_names(resolver, file, None));
    names.extend(own.filter(|name| name.starts_with('_') && !name.ends_with("__")));
    let submodules = resolver.list_modules(Some(module));
    let submodules = submodules.iter().map(|name| resolver.alloc_str(name));
    names.extend(submodules.filter(|it| !TEST_MODULES.contains(it) && !it.ends_with("__")));
    names
}

fn class_names<'a>(resolver: &Inference<'a>, class: Site<'a>) -> Vec<&'a str> {
    let mro = resolver.mro(Class::Source(class)).ancestors.iter();
    let sites = mro.filter_map(|ancestor| ancestor.class.site());
    let mut names = Vec::new();
    for site in sites.filter(|site| *site == class || !site.is("builtins", "object")) {
        let tree = site.tree();
        names.extend(defined_names(resolver, site.file, Some(site.id)));
        let targets = (tree.descendants(Some(site.id))).map(|id| tree.targets_text(id));
        let targets = targets.flat_map(plain_targets);
        names.extend(targets.filter_map(|it| it.strip_prefix("self.").filter(is_name)));
    }
    names
}

/// The functions, classes and variables that a scope has in this version of Python.
fn defined_names<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    scope: Option<StatementId>,
) -> Vec<&'a str> {
    let tree = file.0.tree;
    let text = |id| match tree.kind(id).opens_scope() {
        true => tree.defined_name(id),
        false => tree.targets_text(id),
    };
    let living = tree.in_scope(scope).filter(|&id| !resolver.is_dead(file.site(id), None));
    living.map(text).flat_map(plain_targets).filter(is_name).collect()
}

/// `a` and `self.b` of `a, self.b =`, without any annotation.
fn plain_targets(targets: &str) -> impl Iterator<Item = &str> {
    let targets = targets.split(':').next().unwrap_or_default();
    targets.split([',', '=']).map(str::trim)
}

fn is_name(text: &&str) -> bool {
    !text.is_empty() && text.chars().all(|it| it.is_alphanumeric() || it == '_')
}

/// Stubs share members through private classes that do not exist at run time.
fn is_stub_device(class: Site<'_>) -> bool {
    class.file.is_stub && class.name().starts_with('_')
}

fn short_name(class: &ObjectPath) -> &str {
    class.attributes.rsplit('.').next().unwrap_or_default()
}
