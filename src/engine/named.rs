//! Documentation by a name as a person writes it, for the command line and for coding agents.

use std::sync::Arc;

use super::{Buffer, Engine, search};
use crate::card::{Group, Kind};
use crate::document::Document;
use crate::language::{Answer, Browsing, Language, PageQuery, Request, Subject};
use crate::python;

const MAX_NEAR_MISSES: usize = 6;
/// How many of a short name's meanings are tried, and how many others are named.
const MAX_MEANINGS: usize = 4;

pub struct Named {
    /// The full name that was found.
    pub name: String,
    pub answer: Answer,
    /// What else a short name could have meant.
    pub others: Vec<String>,
}

/// All of these block.
impl Engine {
    /// Takes a full name, one that starts with an alias (`pd.merge`), or the end of one
    /// (`DataFrame.merge`). Only the last needs the search index.
    pub fn named(&self, request: &Request, name: &str) -> Option<Named> {
        let found =
            |name: &str, answer| Named { name: name.to_owned(), answer, others: Vec::new() };
        let in_python = |name: &str| Some(found(name, self.python.lookup(request, name)?));
        let in_cpp = || Some(found(name, self.cpp.lookup(request, name)?));
        let by_ending = || {
            let is_dotted_name =
                name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
            let is_worth_it = is_dotted_name && !self.is_misspelt_member(request, name);
            let meanings = is_worth_it.then(|| self.python.searcher(request).meanings(name))?;
            let mut meanings = meanings.into_iter().filter(|meaning| meaning != name);
            let named = meanings.by_ref().take(MAX_MEANINGS).find_map(|it| in_python(&it))?;
            Some(Named { others: meanings.take(MAX_MEANINGS).collect(), ..named })
        };
        let mut languages = self.languages_for(request, None).into_iter();
        let exact = languages.find_map(|language| {
            let is_cpp = language.id() == self.cpp.id();
            Some(found(name, (!is_cpp).then(|| language.lookup(request, name))??))
        });
        exact.or_else(|| in_python(&python::unaliased(name)?)).or_else(|| {
            let is_active = std::env::var_os("VIRTUAL_ENV").is_some() && !self.has_cpp(request);
            match is_active || search::has_python(request) {
                true => by_ending().or_else(in_cpp),
                false => in_cpp().or_else(by_ending),
            }
        })
    }

    /// `json.dumsp` is answered by its near misses, without the wait for an index.
    fn is_misspelt_member(&self, request: &Request, name: &str) -> bool {
        let Some((first, _)) = name.split_once('.') else { return false };
        self.python.lookup(request, first).is_some()
            && self.python.near_misses(request, name).iter().any(|own| is_nearly(own, name))
    }

    /// What a name that was not found may have meant.
    pub fn near_misses(&self, request: &Request, name: &str) -> Vec<String> {
        let languages = self.languages_for(request, name.contains("::").then_some(self.cpp.id()));
        let mut near_misses = Vec::new();
        for (rank, language) in languages.iter().enumerate() {
            // The first language's guesses are enough; of the others, only what nearly is the name.
            let names =
                language.browsing().into_iter().flat_map(|it| it.near_misses(request, name));
            near_misses.extend(names.filter(|own| rank == 0 || is_nearly(own, name)));
        }
        near_misses.sort_by_key(|own| !is_nearly(own, name));
        near_misses.truncate(MAX_NEAR_MISSES);
        near_misses
    }

    /// The members of a class or a module, with their summaries.
    pub fn members(&self, request: &Request, named: &Named) -> Vec<Group> {
        if !matches!(named.answer.card.kind, Kind::Class | Kind::Module) {
            return Vec::new();
        }
        let subject = Subject::Named(named.name.clone());
        let query = PageQuery { subject, private: false, source: false };
        let page = self.python.page(request, &query);
        let own = page.filter(|(answer, _)| answer.card.name == named.answer.card.name);
        own.map(|(_, page)| page.groups).unwrap_or_default()
    }

    /// The card narrowed to one parameter, or else the names of those that there are.
    pub fn parameter(
        &self,
        request: &Request,
        named: &Named,
        parameter: &str,
    ) -> Result<Answer, Vec<String>> {
        let parameter = parameter.trim().trim_start_matches('*').trim_end_matches('=');
        let answers =
            self.as_keyword(request, named, parameter).into_iter().chain([named.answer.clone()]);
        let mut narrowed = answers.filter_map(|answer| {
            Some(Answer { card: Arc::new(answer.card.narrowed_to(parameter)?), ..answer })
        });
        narrowed.next().ok_or_else(|| named.answer.card.parameter_names())
    }

    /// The hover on `name(parameter=…)`, which also follows `**kwargs` to where it is described.
    fn as_keyword(&self, request: &Request, named: &Named, parameter: &str) -> Option<Answer> {
        let name = &named.answer.card.name;
        let import = name.split_once('.').map(|(top, _)| format!("import {top}\n"));
        let before = format!("{}{name}(", import.unwrap_or_default());
        let text = Arc::new(format!("{before}{parameter}=_)\n"));
        let document = Buffer::new(Document { text, ..Document::default() }).document;
        let answer = self.python.hover(&Request { document, ..request.clone() }, before.len())?;
        (answer.card.name == *name).then_some(answer)
    }
}

/// Whether two names differ only in a qualifier or by a slip.
fn is_nearly(candidate: &str, name: &str) -> bool {
    let last = |name: &str| name.rsplit(['.', ':', ' ']).next().unwrap_or_default().to_owned();
    strsim::osa_distance(&last(candidate), &last(name)) <= usize::from(last(name).len() > 3)
}
