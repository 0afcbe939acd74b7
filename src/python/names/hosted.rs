//! The global names of files that belong to a [`Host`], which alone knows where they are bound.

use std::path::Path;
use std::sync::Arc;

use super::files::unsaved_module;
use super::host::{Binding, HOSTED_MODULE, Host};
use super::{Definition, File, Resolver};
use crate::python::environment::ModuleFiles;

impl<'a> Resolver<'a> {
    /// The host and the file's path, if the file is a host's.
    pub fn host_of(&self, file: File<'a>) -> Option<(&'a dyn Host, &'a Path)> {
        let host = self.world.host.filter(|_| file.module.name == HOSTED_MODULE)?;
        Some((host, file.path.unwrap_or(Path::new(""))))
    }

    pub fn hosted_file(&self, path: &Path) -> Option<File<'a>> {
        let host = self.world.host?;
        if let Some(known) = self.shared.files.borrow().get(path.as_os_str()) {
            return Some(*known);
        }
        let tree = host.python_in(path)?;
        let module = self.alloc_module(Arc::new(ModuleFiles {
            name: HOSTED_MODULE.to_owned(),
            source: Some(path.to_owned()),
            ..unsaved_module()
        }));
        let path = module.0.source.as_deref()?;
        let saved = Some(path).filter(|path| !path.as_os_str().is_empty());
        let file = self.alloc_file(tree, module, saved, false);
        self.shared.files.borrow_mut().insert(path.as_os_str(), file);
        Some(file)
    }

    /// A global name at an offset of a file. None unless the file is a host's.
    pub fn hosted_global(
        &self,
        file: File<'a>,
        offset: usize,
        name: &'a str,
    ) -> Option<Vec<Definition<'a>>> {
        let (_, path) = self.host_of(file)?;
        let hosted = self.hosted(name, Some((path, offset)));
        Some(hosted.unwrap_or_else(|| self.builtin(name)))
    }

    /// A full name that no module has. The host may have it.
    pub fn missing(&self, name: &str) -> Vec<Definition<'a>> {
        let name = self.alloc_str(name);
        self.hosted(name, None).unwrap_or_else(|| vec![Definition::Missing(name)])
    }

    pub fn hosted(
        &self,
        name: &'a str,
        used_at: Option<(&Path, usize)>,
    ) -> Option<Vec<Definition<'a>>> {
        let places = match self.world.host?.binding(name, used_at)? {
            Binding::Provided(name) => {
                return Some(vec![Definition::Missing(self.alloc_str(&name))]);
            }
            Binding::Written(places) => places,
        };
        let last = Definition::Missing(name).name();
        let bound_at = |(path, offset): &(std::path::PathBuf, usize)| {
            let file = self.hosted_file(path)?;
            let site = file.site(file.tree.statement_before(*offset)?);
            let mut parameters = site.parameters().iter();
            let parameter = parameters.position(|parameter| file.slice(parameter.name) == last);
            // An import may lead back to the name that it binds.
            let bound = self.with_hop_limit(|| self.bound_by(site, last));
            Some(match parameter.filter(|_| bound.is_empty()) {
                Some(index) => vec![Definition::Parameter(site, index)],
                None => bound,
            })
        };
        let found: Vec<_> = places.iter().filter_map(bound_at).flatten().collect();
        Some(found).filter(|found| !found.is_empty())
    }
}
