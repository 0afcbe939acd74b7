//! Which name of the standard is at a position, and which of its pages is meant.

use std::ops::Range;
use std::sync::Arc;

use super::article::Article;
use super::clangd::{Session, Verdict};
use super::docset::{Docset, Entry, Sort, Topic};
use super::library::unqualified;
use super::reader::{Class, Directive, File, Headers, Reader};
use super::standard::{Dialect, Standard};
use super::{Cpp, Target};
use crate::language::Request;

/// One question's surroundings.
pub struct Finder<'a> {
    pub cpp: &'a Cpp,
    pub request: &'a Request,
    pub docset: &'a Docset,
    pub standard: Standard,
}

/// What a call says about which of several namesakes is meant.
struct Call<'a> {
    arguments: usize,
    first_type: &'a dyn Fn() -> Option<String>,
}

impl<'a> Finder<'a> {
    pub fn at(&self, offset: usize) -> Option<(Range<usize>, Target<'a>)> {
        let (document, trace) = (&self.request.document, &self.request.trace);
        let file = self.cpp.files.document(document, self.dialect());
        let mut directives = file.tokens.directives.iter();
        if let Some(line) = directives.find(|line| (line.start..=line.end).contains(&offset)) {
            let find = || self.in_directive(line.clone(), offset);
            return trace.step("directive", find, |it| describe(it.as_ref().map(|it| &it.1.name)));
        }
        let at = file.tokens.word_at(offset)?;
        let target = match is_keyword(&file, at) {
            true => {
                let find = || self.keyword(file.tokens.text(at));
                trace.step("keyword", find, |it| describe(it.as_ref().map(|it| &it.name)))
            }
            false => self.identifier(&file, at),
        };
        Some((file.tokens.range(at), target?))
    }

    /// A name as a user types it: `std::sort`, `printf`, `for`, `#include`, `<vector>`.
    pub fn named(&self, name: &str) -> Option<Target<'a>> {
        let name = name.trim_start_matches("::");
        let global = || self.docset.index.global(self.dialect(), name);
        (self.target(name, None)).or_else(|| self.target(&global()?, None))
    }

    fn in_directive(
        &self,
        line: Range<usize>,
        offset: usize,
    ) -> Option<(Range<usize>, Target<'a>)> {
        let source = &self.request.document.text;
        let Directive { name, rest } = Directive::new(source, line.clone());
        let directive = source.get(name.clone())?;
        if offset <= name.end && offset != rest.start || rest.is_empty() {
            return Some((line.start..name.end, self.keyword(&format!("#{directive}"))?));
        }
        if directive == "include" {
            let (header, _) = source.get(rest.clone())?.strip_prefix('<')?.split_once('>')?;
            let range = rest.start..rest.start + header.len() + 2;
            return (offset <= range.end).then_some((range, self.header(header)?));
        }
        // A macro is used in scopes that are not known here, so only a full name is certain.
        let part = Arc::new(File::new(source.clone(), rest, self.dialect()));
        let at = part.tokens.word_at(offset)?;
        part.tokens.qualifier(at)?;
        let reader = Reader::new(&part, &Headers::default, &self.docset.index, self.dialect());
        let name = reader.library_name(at).filter(|it| it.starts_with("std::"))?;
        Some((part.tokens.range(at), self.target(&name, None)?))
    }

    fn header(&self, name: &str) -> Option<Target<'a>> {
        let wrapper = || self.target(&format!("<c{}>", name.strip_suffix(".h")?), None);
        self.target(&format!("<{name}>"), None).or_else(wrapper)
    }

    fn keyword(&self, word: &str) -> Option<Target<'a>> {
        self.target(word, None).filter(|_| self.request.settings.keywords)
    }

    fn identifier(&self, file: &Arc<File>, at: usize) -> Option<Target<'a>> {
        let (index, trace, tokens) = (&self.docset.index, &self.request.trace, &file.tokens);
        let start = || self.cpp.clangd.session(self.request, self.dialect());
        let describe_start = |session: &anyhow::Result<Session>| match session {
            Ok(_) => "running".to_owned(),
            Err(error) => format!("{error:#}"),
        };
        let clangd = trace.step("clangd", start, describe_start).ok();
        let verdict = clangd.as_ref().map(|clangd| {
            let ask = || clangd.symbol(tokens, at, index);
            trace.step("clangd's verdict", ask, Verdict::to_string)
        });

        let headers = || self.cpp.files.headers(self.request, file, self.dialect());
        let reader = Reader::new(file, &headers, index, self.dialect());
        let open = tokens.after_name(at);
        let arguments = tokens.items(open);
        let first_type = || {
            let clangd = (clangd.as_ref()).filter(|_| matches!(verdict, Some(Verdict::Library(_))));
            let own = || reader.type_name(arguments.first()?.clone());
            own().or_else(|| clangd?.first_parameter(tokens.range(at).start))
        };
        let call = (tokens.text(open) == "(" && tokens.partner(open).is_some())
            .then_some(Call { arguments: arguments.len(), first_type: &first_type });
        let own_reading = || {
            let read = || reader.library_name(at);
            let name = trace.step("own reading", read, |name| describe(name.as_ref()))?;
            self.target(&name, call.as_ref())
        };
        match &verdict {
            Some(Verdict::Foreign) => None,
            Some(Verdict::Library(name)) => self.target(name, call.as_ref()).or_else(own_reading),
            Some(Verdict::Unsure(_)) | None => own_reading(),
        }
    }

    fn target(&self, name: &str, call: Option<&Call>) -> Option<Target<'a>> {
        let choose = || match self.docset.index.entries(self.dialect(), name) {
            [] => self.listed_member(name).into_iter().collect(),
            entries => self.choose(entries, name, call),
        };
        let paths = |topics: &Vec<&Topic>| {
            let paths: Vec<_> = topics.iter().map(|topic| topic.path.as_str()).collect();
            format!("{name}: [{}]", paths.join(", "))
        };
        let topics = self.request.trace.step("index", choose, paths);
        let name = name.to_owned();
        (!topics.is_empty()).then_some(Target {
            name,
            topics,
            arguments: call.map(|call| call.arguments),
        })
    }

    /// Member types, enumerators and a structure's fields are only rows on their class's page.
    fn listed_member(&self, name: &str) -> Option<&'a Topic> {
        let (class, member) = name.rsplit_once("::")?;
        let [entry] = self.docset.index.entries(self.dialect(), class) else {
            return None;
        };
        let topic = self.docset.index.topic(&entry.path)?;
        let article = Article::read(self.docset, topic, self.standard);
        (article.filter(|_| entry.sort != Sort::Method)?).page_of_member(member)
    }

    /// Narrows a name's pages as far as is certain.
    fn choose(&self, entries: &[Entry], name: &str, call: Option<&Call>) -> Vec<&'a Topic> {
        let index = &self.docset.index;
        let mut entries: Vec<_> = entries.iter().collect();
        if entries.len() > 1 && entries.iter().any(|entry| entry.argument.is_some()) {
            let page = |name| Some(&index.entries(self.dialect(), name).first()?.path);
            if let Some(given) = &call.and_then(|call| (call.first_type)()) {
                narrow(&mut entries, |entry| {
                    (entry.argument.as_ref()).is_some_and(|own| {
                        own == given || page(own).is_some() && page(own) == page(given)
                    })
                });
            }
            narrow(&mut entries, |entry| entry.argument.is_none());
        }
        let topics = entries.iter().filter_map(|entry| index.topic(&entry.path));
        let mut topics: Vec<_> = topics.collect();
        let synopsis = |topic| Article::read_synopsis(self.docset, topic, self.standard);
        narrow(&mut topics, |topic| {
            synopsis(topic).is_some_and(|article| article.absence().is_none())
        });
        if let Some(call) = call {
            narrow(&mut topics, |topic| {
                synopsis(topic).is_some_and(|it| it.accepts(unqualified(name), call.arguments))
            });
        }
        topics
    }

    fn dialect(&self) -> Dialect {
        self.standard.dialect
    }
}

/// Keeps those that fit, unless that leaves none.
fn narrow<T: Copy>(items: &mut Vec<T>, fits: impl Fn(T) -> bool) {
    if items.len() > 1 {
        let fitting: Vec<_> = items.iter().copied().filter(|item| fits(*item)).collect();
        if !fitting.is_empty() {
            *items = fitting;
        }
    }
}

/// `final` and `override` are keywords only at the end of a declaration's head.
fn is_keyword(file: &File, at: usize) -> bool {
    let tokens = &file.tokens;
    let ends_function = matches!(tokens.before(at), ")" | "noexcept" | "override")
        || tokens.before(at) == "const" && tokens.before(at - 1) == ")";
    let ends_class = matches!(tokens.before(at.wrapping_sub(1)), "class" | "struct")
        && matches!(tokens.text(at + 1), "{" | ":");
    let is_last = matches!(tokens.text(at + 1), "{" | ";" | ":" | "=" | "final" | "override");
    let is_contextual = matches!(tokens.text(at), "final" | "override");
    tokens.class(at) != Class::Name || is_contextual && is_last && (ends_function || ends_class)
}

fn describe(name: Option<&String>) -> String {
    name.map_or("nothing of the standard's", String::as_str).to_owned()
}
