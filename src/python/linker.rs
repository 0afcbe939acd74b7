//! Tells the renderer where a card's cross-references lead, after the card's inference has ended.

use std::sync::Arc;

use super::Python;
use super::describe::Scope;
use super::environment::Environment;
use super::library::LinkKey;
use crate::card::{Linker, Reference, Target};
use crate::files::Recorder;
use crate::language::Request;

pub struct ReferenceLinker {
    pub python: Python,
    pub request: Request,
    pub environment: Arc<Environment>,
    pub recorder: Arc<Recorder>,
    pub scope: Scope,
}

impl Linker for ReferenceLinker {
    fn target(&self, reference: &Reference) -> Option<Target> {
        let Scope { module, class, library, holders } = &self.scope;
        let is_shared = library.is_some() && self.python.host.is_none();
        let Some(module) = module.as_ref().filter(|_| is_shared) else {
            return self.resolve(&self.python, &self.request, &self.recorder, reference);
        };
        let key = LinkKey {
            module: module.name.clone(),
            class: class.clone(),
            holders: holders.clone(),
            reference: reference.clone(),
        };
        self.python.library.links.get_or_compute(key, &self.recorder, |recorder| {
            // Where a library's reference leads does not depend on the file that is open.
            let request = Request { document: Arc::default(), ..self.request.clone() };
            let python = self.python.watching_sites(&request, &recorder);
            self.resolve(&python, &request, &recorder, reference)
        })
    }
}

impl ReferenceLinker {
    fn resolve(
        &self,
        python: &Python,
        request: &Request,
        recorder: &Recorder,
        reference: &Reference,
    ) -> Option<Target> {
        python.describe_in(request, &self.environment, recorder, |describer| {
            describer.without_helper().target(&self.scope, reference)
        })
    }
}
