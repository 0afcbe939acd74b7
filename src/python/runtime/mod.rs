//! The helper process, which asks the user's interpreter for text that is in no file.

mod answers;
mod helper;
mod process;
mod protocol;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use self::answers::{Answers, Scope, Slot};
use self::helper::{Helper, Limits};
use self::process::Recipe;
use self::protocol::{Query, Reply, Wanted};
use super::environment::{Environment, Launch, ModuleFiles, Origin};
use crate::cache::Cache;
use crate::settings::Settings;

const MAX_HELPERS: usize = 4;
/// Far above any real name, and small enough that writing it to a pipe never blocks.
const MAX_PATH_LENGTH: usize = 2000;

pub struct Runtime {
    cache: Cache,
    answers: Arc<Answers>,
    /// The most recently used is last.
    helpers: Mutex<Vec<(Scope, Arc<Helper>)>>,
    limits: Limits,
    left_open: AtomicU64,
}

/// An attribute path from a module: `numpy` and `ndarray.argmax`. Empty for the module itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ObjectPath {
    pub module: String,
    pub attributes: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Object {
    pub kind: ObjectKind,
    /// Its own or inherited docstring. None where it only has its type's.
    pub doc: Option<String>,
    /// As `inspect.signature` prints it, parentheses included.
    pub signature: Option<String>,
    /// Where a module, class or routine says that it was defined.
    pub defined_as: Option<ObjectPath>,
    /// The object's type, and then that type's bases in order. For a class, itself and its bases.
    pub classes: Vec<ObjectPath>,
    /// A short `repr`, for plain data only.
    pub value: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ObjectKind {
    Module,
    Class,
    /// A function, a method, or a callable object with a docstring of its own, such as a ufunc.
    Routine,
    /// A property or another data descriptor.
    Property,
    Value,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub kind: ObjectKind,
    /// The first paragraph of its docstring.
    pub summary: Option<String>,
    /// The type and value of plain data: `int = 12`.
    pub value: Option<String>,
    /// The base that defines it, where it is inherited.
    pub owner: Option<ObjectPath>,
}

/// Why the helper has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unanswered {
    /// The library was imported, and has no such object.
    #[error("{0}")]
    Missing(String),
    /// Asking again gives the same: the helper is off, or may not or cannot import it.
    #[error("{0}")]
    Never(String),
    /// The import is still running or has not begun, and a later hover may get the answer.
    #[error("the import is still running")]
    NotYet,
}

impl Runtime {
    /// Does no I/O and starts no process.
    pub fn new(cache: Cache) -> Self {
        Self {
            answers: Arc::new(Answers::new(cache.clone())),
            cache,
            helpers: Mutex::default(),
            limits: Limits::default(),
            left_open: AtomicU64::new(0),
        }
    }

    /// From memory, the disk cache or the helper, which is waited for until `deadline`.
    pub fn object(
        &self,
        environment: &Environment,
        settings: &Settings,
        path: &ObjectPath,
        deadline: Instant,
    ) -> Result<Arc<Object>, Unanswered> {
        match self.ask(environment, settings, Wanted::Object, path, deadline)? {
            Reply::Object(object) => Ok(object),
            other => Err(other.into()),
        }
    }

    /// One level of a module's or class's members.
    pub fn members(
        &self,
        environment: &Environment,
        settings: &Settings,
        path: &ObjectPath,
        deadline: Instant,
    ) -> Result<Arc<Vec<Member>>, Unanswered> {
        match self.ask(environment, settings, Wanted::Members, path, deadline)? {
            Reply::Members(members) => Ok(members),
            other => Err(other.into()),
        }
    }

    fn ask(
        &self,
        environment: &Environment,
        settings: &Settings,
        wanted: Wanted,
        path: &ObjectPath,
        deadline: Instant,
    ) -> Result<Reply, Unanswered> {
        if !settings.runtime_helper {
            self.retire_helpers();
            return Err(Unanswered::Never("runtimeHelper is off".to_owned()));
        }
        let path = path.clone();
        let query = Query { wanted, path };
        let scope = Scope::of(environment, settings);
        if let Some(reply) = self.answers.recall(scope, &query) {
            return Ok(reply);
        }
        let module = importable(environment, &query).map_err(Unanswered::Never)?;
        let slot = Slot::new(query, scope, &module, environment);
        if let Some(reply) = self.answers.load(&slot) {
            return Ok(reply);
        }
        let launch = environment.launch();
        let launch = launch.map_err(|reason| Unanswered::Never(reason.to_owned()))?;
        let helper = self.helper(scope, launch, settings);
        let outcome = helper.ask(slot, &launch.own_folders, deadline);
        let is_open = matches!(outcome, Err(Unanswered::NotYet));
        self.left_open.fetch_add(is_open.into(), Ordering::Relaxed);
        outcome
    }

    /// How often so far a caller has had to go on without the answer.
    pub fn questions_left_open(&self) -> u64 {
        self.left_open.load(Ordering::Relaxed)
    }

    /// Waits until every question has its answer. False if `is_wanted` says no before that.
    pub fn wait_until_idle(&self, is_wanted: &dyn Fn() -> bool) -> bool {
        let helpers: Vec<_> = self.helpers.lock().iter().map(|(_, it)| it.clone()).collect();
        helpers.iter().all(|helper| helper.wait_until_idle(is_wanted))
    }

    fn helper(&self, scope: Scope, launch: &Launch, settings: &Settings) -> Arc<Helper> {
        let mut helpers = self.helpers.lock();
        let position = (helpers.iter()).position(|(known, _)| known.helper == scope.helper);
        let displaced = position.or((helpers.len() == MAX_HELPERS).then_some(0));
        let helper = match displaced.map(|position| helpers.remove(position)) {
            Some((known, helper)) if known == scope => helper,
            // A process cannot forget the modules that it imported before an upgrade.
            outdated => {
                outdated.inspect(|(_, helper)| helper.retire());
                let folder = self.cache.root().join(answers::FOLDER);
                let recipe = Recipe {
                    launch: launch.clone(),
                    extra_env: settings.runtime.extra_env.clone(),
                    folder: std::path::absolute(&folder).unwrap_or(folder),
                    is_traced: settings.runtime.trace,
                    hang_limit: self.limits.hang,
                };
                Helper::new(recipe, self.limits, self.answers.clone())
            }
        };
        helpers.push((scope, helper.clone()));
        helper
    }

    fn retire_helpers(&self) {
        for (_, helper) in self.helpers.lock().drain(..) {
            helper.retire();
        }
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        self.retire_helpers();
    }
}

impl From<Reply> for Unanswered {
    fn from(reply: Reply) -> Self {
        match reply {
            Reply::Missing(reason) => Self::Missing(reason),
            Reply::Failed(failure) => Self::Never(failure.to_string()),
            Reply::Object(_) | Reply::Members(_) => {
                Self::Never("the helper answered amiss".to_owned())
            }
        }
    }
}

/// The library module that a query starts from, or why the helper is not to be asked.
fn importable(environment: &Environment, query: &Query) -> Result<Arc<ModuleFiles>, String> {
    let name = &query.path.module;
    if name.len() + query.path.attributes.len() > MAX_PATH_LENGTH {
        return Err("the name is too long".to_owned());
    }
    if query.parts().any(|part| part == "__main__") {
        return Err("a __main__ is never imported".to_owned());
    }
    let package = environment.find_library_module(query.package());
    let package = package.ok_or_else(|| format!("{name} is not installed"))?;
    if package.stub.is_some() && !package.has_code() {
        return Err(format!("{name} has only a stub"));
    }
    // An extension module can make submodules that have no file.
    let module = environment.find_library_module(name).unwrap_or(package);
    match module.origin {
        Origin::Workspace => Err(format!("{name} is your own code, which is never run")),
        Origin::StandardLibrary | Origin::Installed => Ok(module),
    }
}
