//! The tree of all that can be imported: package, then module, then symbol.

use super::{members, named, summary};
use crate::card::{Kind, Listing, Mention, one_line, plain_text, summary_of};
use crate::python::describe::Describer;
use crate::python::environment::Origin;
use crate::python::infer::Definition;
use crate::python::reference;

/// Branches that are no dotted name.
const STANDARD: &str = ":standard";
const LANGUAGE: &str = ":language";
const PROJECT: &str = ":project";

pub fn children(describer: Describer<'_, '_>, branch: Option<&str>) -> Vec<Listing> {
    match branch {
        None => top(describer),
        Some(STANDARD) => {
            let language = category("Keywords and special names", LANGUAGE);
            [vec![language], described_modules(describer, Origin::StandardLibrary)].concat()
        }
        Some(LANGUAGE) => reference::names().filter_map(topic).collect(),
        Some(PROJECT) => described_modules(describer, Origin::Workspace),
        Some(name) => members(describer, name).unwrap_or_default(),
    }
}

fn top(describer: Describer<'_, '_>) -> Vec<Listing> {
    let environment = describer.semantics.environment();
    let (major, minor) = environment.version();
    let mut top =
        vec![Listing { detail: Some(format!("{major}.{minor}")), ..category("Python", STANDARD) }];
    let has_own_code = !modules(describer, Origin::Workspace).is_empty();
    top.extend(has_own_code.then(|| category("This project", PROJECT)));
    let packages = modules(describer, Origin::Installed).into_iter();
    top.extend(packages.map(|package| {
        let distribution = environment.distribution(&package.mention.label);
        let summary = distribution.as_ref().and_then(|own| one_line(own.summary.as_ref()?));
        Listing {
            kind: None,
            detail: distribution.map(|own| own.version.clone()),
            summary,
            ..package
        }
    }));
    top
}

fn modules(describer: Describer<'_, '_>, origin: Origin) -> Vec<Listing> {
    let resolver = describer.semantics.inference();
    let mut names = resolver.list_modules(None);
    names.retain(|name| {
        !name.starts_with('_') && resolver.module(name).is_some_and(|it| it.origin == origin)
    });
    names.sort_by_cached_key(|name| name.to_lowercase());
    let module = |name: &String| symbol(name, name, Kind::Module);
    names.iter().map(module).collect()
}

fn described_modules(describer: Describer<'_, '_>, origin: Origin) -> Vec<Listing> {
    let describe = |module: Listing| {
        let text = summary::of_module(describer, &module.mention.label);
        Listing { summary: one_line(&plain_text(&text)), ..module }
    };
    modules(describer, origin).into_iter().map(describe).collect()
}

fn members(describer: Describer<'_, '_>, name: &str) -> Option<Vec<Listing>> {
    let resolver = describer.semantics.inference();
    let holder = named(resolver, resolver.alloc_str(name)).map(|it| it.definition);
    let holder = holder.or_else(|| resolver.module(name).map(Definition::Module))?;
    let mut listed = members::list(describer, holder, false);
    listed.sort_by_key(|it| it.summary.kind != Kind::Module);
    let member = |it: &members::Listed| Listing {
        summary: one_line(&plain_text(&it.summary.text)),
        ..symbol(&it.name, &members::member_name(name, &it.name), it.summary.kind)
    };
    Some(listed.iter().map(member).collect())
}

fn topic(name: &str) -> Option<Listing> {
    let card = reference::any_named(name)?.card;
    Some(Listing { summary: summary_of(&card.docs.body), ..symbol(name, name, card.kind) })
}

fn symbol(label: &str, name: &str, kind: Kind) -> Listing {
    Listing {
        mention: Mention::new(label, name),
        kind: Some(kind),
        detail: None,
        summary: None,
        branch: matches!(kind, Kind::Module | Kind::Class).then(|| name.to_owned()),
    }
}

fn category(label: &str, branch: &str) -> Listing {
    Listing {
        mention: Mention { label: label.to_owned(), name: None },
        branch: Some(branch.to_owned()),
        ..Listing::default()
    }
}
