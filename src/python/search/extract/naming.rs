//! Picks, among all the names that lead to a definition, the one that users know.

use std::collections::BTreeMap;

use super::lookup::{Lookup, Target};
use super::{Audience, Id};
use crate::python::search::entry::{Exposure, first_part, last_part};

const MAX_ALIASES: usize = 6;

/// The full names of a module-level definition that have the same last part.
pub struct Naming {
    pub id: Id,
    /// Best first, and never empty.
    pub names: Vec<String>,
    pub exposure: Exposure,
}

/// A name that a module offers for something of another distribution.
pub struct Reexport {
    pub name: String,
    pub origin: String,
}

pub fn name_all(lookup: &Lookup<'_>, audience: &Audience<'_>) -> (Vec<Naming>, Vec<Reexport>) {
    let package = lookup.package;
    let mut routes = BTreeMap::<_, Vec<_>>::new();
    let mut reexports = Vec::new();
    for (module_name, module) in &package.modules {
        for (name, binding) in &module.names {
            let is_offered = module.offers(module_name, name, binding);
            if !is_offered && binding.definition.is_none() {
                continue;
            }
            let full = format!("{module_name}.{name}");
            let is_near_top = module_name.matches('.').count() < 2;
            let exposure = match is_offered {
                _ if is_private(&full) => Exposure::Private,
                _ if let Some(is_listed) = audience.manual_lists(&full) => {
                    [Exposure::Unlisted, Exposure::Exported][usize::from(is_listed)]
                }
                false => Exposure::Unlisted,
                true if module.is_package || is_near_top => Exposure::Exported,
                true => Exposure::Public,
            };
            match lookup.global(module_name, name, 0) {
                Some(Target::Definition(id)) => {
                    routes.entry((id, name)).or_default().push((exposure, full));
                }
                Some(Target::Foreign(origin)) if exposure == Exposure::Exported => {
                    let is_symbol = origin.contains('.') && !is_private(first_part(&origin));
                    reexports.extend(is_symbol.then_some(Reexport { name: full, origin }));
                }
                _ => {}
            }
        }
    }
    let naming = |((id, _), mut routes): ((Id, _), Vec<(Exposure, String)>)| {
        let home = &package.definitions[id].module;
        routes.sort_by_cached_key(|(exposure, name)| {
            let module = name.rsplit_once('.').map_or("", |(module, _)| module);
            let depth = name.matches('.').count();
            (std::cmp::Reverse(*exposure), depth, !home.starts_with(module), name.len())
        });
        let exposure = routes.first().map(|(exposure, _)| *exposure).unwrap_or_default();
        let names = routes.into_iter().map(|(_, name)| name).take(1 + MAX_ALIASES);
        Naming { id, names: names.collect(), exposure }
    };
    (routes.into_iter().map(naming).collect(), reexports)
}

impl Naming {
    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    /// Whether it goes by the name that it was defined with.
    pub fn is_original(&self, lookup: &Lookup<'_>) -> bool {
        last_part(self.name()) == lookup.package.definitions[self.id].name
    }
}

pub fn is_private(name: &str) -> bool {
    name.starts_with('_') || name.contains("._")
}
