//! Types that docstrings name, in words such as `list of str` or `Series or DataFrame`.

use super::{
    Compiled, Definition, File, Generated, Inference, Instance, Member, Module, Site, Text, Type,
};
use crate::card::{Docs, Entry, split_top_level};
use crate::docstring::{self, Docstring, Hints};
use crate::limits::Limit;
use crate::python::environment::Origin;
use crate::python::names::ByAddress;

/// Where a docstring's names are looked up.
#[derive(Clone, Copy)]
struct Place<'a> {
    module: Module<'a>,
    file: Option<File<'a>>,
    class: Option<Site<'a>>,
}

impl<'a> Inference<'a> {
    /// Reads a text as its file's `__docformat__` says. `name` is that of what it describes.
    pub fn read_docstring(&self, text: Text<'a>, name: &str) -> Docstring {
        let format = text.file.and_then(|file| {
            let assignment = file.site(file.tree.mentions(None, "__docformat__").next()?);
            self.constant_text(file, assignment.assigned_value()?)
        });
        docstring::parse(text.value, Hints { docformat: format, name })
    }

    pub(super) fn documented_return_type(&self, function: Site<'a>) -> Type<'a> {
        // A built-in stub that says `Any` means it.
        let is_trusted =
            function.file.is_stub && function.file.module.origin == Origin::StandardLibrary;
        let Some((docstring, place)) =
            Some(function).filter(|_| !is_trusted).and_then(|site| self.documented(site))
        else {
            return Type::Unknown;
        };
        self.result_type(&docstring, place)
    }

    pub(super) fn compiled_returns(&self, routine: ByAddress<'a, Compiled>) -> Type<'a> {
        if let Some(hint) = self.hint_for_routine(&routine) {
            return self.return_type(hint);
        }
        let Some((text, module)) = routine.0.text().zip(self.module(&routine.path.module)) else {
            return Type::Unknown;
        };
        self.result_type(
            &self.read_docstring(text, routine.name()),
            Place { module, file: None, class: None },
        )
    }

    pub(super) fn documented_parameter_type(&self, function: Site<'a>, name: &str) -> Type<'a> {
        let class = function.owner().filter(|_| function.name() == "__init__");
        let in_docstring = |site| self.entry_type(site, name, |docs| &docs.parameters);
        in_docstring(function).or_else(|| class.map_or(Type::Unknown, in_docstring))
    }

    pub(super) fn documented_attribute_type(&self, member: Member<'a>, name: &str) -> Type<'a> {
        let receiver = self.as_instance(self.this(member.receiver));
        let mut classes =
            receiver.into_iter().chain(member.owner).filter_map(|instance| instance.class.site());
        classes
            .find_map(|class| {
                Some(self.entry_type(class, name, |docs| &docs.attributes))
                    .filter(|found| found.is_known())
            })
            .unwrap_or_default()
    }

    /// An attribute that only the docstring of its class lists, as for a result with `__getattr__`.
    pub(super) fn documented_member(
        &self,
        receiver: Type<'a>,
        name: &'a str,
    ) -> Option<Member<'a>> {
        let instance = self.as_instance(receiver).filter(|_| !name.starts_with('_'))?;
        let lists_it = |class: &Site<'a>| {
            let text = self.docstring(*class, None, &|| false);
            text.filter(|text| text.value.contains(name)).is_some_and(|text| {
                let attributes = self.read_docstring(text, class.name()).docs.attributes;
                attributes.iter().any(|entry| entry.describes(name))
            })
        };
        let classes = self.mro(instance.class).ancestors.iter().filter_map(|own| own.class.site());
        let class = classes.filter(|class| !class.file.is_stub).find(lists_it)?;
        // The words of its type may lead back to it.
        let value = self.with_hop_limit(|| self.entry_type(class, name, |docs| &docs.attributes));
        let generated = Generated::new(receiver, name, value);
        Some(self.generated_member(Generated { listed_by: Some(class), ..generated }))
    }

    fn entry_type(&self, site: Site<'a>, name: &str, section: fn(&Docs) -> &[Entry]) -> Type<'a> {
        let text = self.docstring(site, None, &|| false).filter(|text| text.value.contains(name));
        let Some(text) = text else {
            return Type::Unknown;
        };
        let docstring = self.read_docstring(text, site.name());
        let entry = section(&docstring.docs).iter().find(|entry| entry.describes(name));
        entry
            .and_then(|entry| entry.type_text.as_deref())
            .map_or(Type::Unknown, |words| self.prose_type(place_of(site, text), words, 0))
    }

    fn documented(&self, site: Site<'a>) -> Option<(Docstring, Place<'a>)> {
        let text = self
            .docstring(site, None, &|| false)
            .or_else(|| self.docstring(site, None, &|| self.may_use_helper()))?;
        Some((self.read_docstring(text, site.name()), place_of(site, text)))
    }

    fn result_type(&self, docstring: &Docstring, place: Place<'a>) -> Type<'a> {
        let of = |entry: &Entry| match (entry.name.as_str(), &entry.type_text, place.class) {
            ("self", _, Some(class)) => Type::This(class),
            (_, Some(words), _) => self.prose_type(place, words, 0),
            (name, None, _) => self.prose_type(place, name, 0),
        };
        match (&docstring.docs.returns[..], docstring.docs.yields.first()) {
            ([], Some(item)) => self.instance_of("typing", "Iterator", &[of(item)]),
            ([], None) => self.union(
                docstring
                    .signatures
                    .iter()
                    .filter_map(|own| Some(self.prose_type(place, own.returns.as_deref()?, 0))),
            ),
            ([only], _) if only.names().count() > 1 => {
                Type::Tuple(self.alloc_slice(only.names().map(|_| of(only))))
            }
            ([only], _) => of(only),
            // Further results are often returned only on request.
            (several, _) => {
                self.union([of(&several[0]), Type::Tuple(self.alloc_slice(several.iter().map(of)))])
            }
        }
    }

    fn prose_type(&self, place: Place<'a>, words: &str, depth: usize) -> Type<'a> {
        const MAX_LENGTH: Limit =
            Limit::new(2_000, "bytes of a type that a docstring gives in words");
        const MAX_DEPTH: Limit = Limit::new(6, "levels of a type that a docstring gives in words");
        if MAX_DEPTH.is_exceeded_by(depth) || MAX_LENGTH.is_exceeded_by(words.len()) {
            return Type::Unknown;
        }
        let words =
            words.replace(['{', '}', '`', '~'], "").replace(" or ", ",").replace(['|', '/'], ",");
        let options = split_top_level(&words, ',')
            .into_iter()
            .map(str::trim)
            .take_while(|option| !option.starts_with("default"));
        self.union(options.map(|option| self.one_prose_type(place, option, depth)))
    }

    fn one_prose_type(&self, place: Place<'a>, words: &str, depth: usize) -> Type<'a> {
        // A leading `(M, N)` is an array's shape.
        let words = words
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(") "))
            .map_or(words, |(_, rest)| rest);
        let words = words.split(" of shape").next().unwrap_or(words).trim_end_matches('.');
        let (head, inner) = match (words.split_once('['), words.split_once(" of ")) {
            (Some((head, inner)), _) => {
                (head, split_top_level(inner.strip_suffix(']').unwrap_or(inner), ','))
            }
            (None, Some((head, inner))) => (head, vec![inner]),
            (None, None) => (words.split(" (").next().unwrap_or(words), Vec::new()),
        };
        let arguments = || inner.iter().map(|inner| self.prose_type(place, inner, depth + 1));
        let outer = match (head.trim(), place.class) {
            ("Optional" | "Union", _) => return self.union(arguments()),
            ("None", _) => return Type::None,
            (head, Some(class)) if head == "self" || head.starts_with("same type as") => {
                return Type::This(class);
            }
            (head, _) => {
                let is_short = head.split_whitespace().count() <= 3;
                let after_first = head.split_once(' ').map(|(_, rest)| rest);
                let mut spellings = std::iter::once(head).chain(after_first).chain(
                    head.split_whitespace().rev().filter(|_| is_short && head.contains(' ')),
                );
                (self.packages_own_type(place, head))
                    .or_else(|| spellings.find_map(|word| self.word_type(place, word)))
                    .or_else(|| self.compiled_class_type(place, head))
                    .unwrap_or_default()
            }
        };
        match outer {
            Type::Instance(Instance { class, .. })
                if class.site().is_some_and(|site| site.file.path.is_none())
                    && !inner.is_empty() =>
            {
                Type::Instance(Instance { class, arguments: self.alloc_slice(arguments()) })
            }
            other => other,
        }
    }

    /// In the package `kiln`, the words `kiln array` mean its `Array` and nobody else's.
    fn packages_own_type(&self, place: Place<'a>, words: &str) -> Option<Type<'a>> {
        let (owner, word) = words.split_once(' ')?;
        owner.eq_ignore_ascii_case(place.module.top_level_name()).then_some(())?;
        let (first, rest) = word.split_at_checked(1)?;
        self.word_type(place, &(first.to_ascii_uppercase() + rest))
    }

    /// A class of the docstring's own package that is in no file.
    fn compiled_class_type(&self, place: Place<'a>, word: &str) -> Option<Type<'a>> {
        let package = place.module.top_level_name();
        let path =
            word.strip_prefix(package).and_then(|rest| rest.strip_prefix('.')).unwrap_or(word);
        let is_class_name = path.rsplit('.').next()?.starts_with(char::is_uppercase)
            && path.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '.'));
        (is_class_name && place.module.origin == Origin::Installed).then_some(())?;
        let path = self.alloc_str(path);
        [place.module].into_iter().chain(self.module(package)).find_map(|module| {
            let found = self.by_path(Definition::Module(module), path.split('.'))?;
            let is_compiled = matches!(found, Definition::Compiled(_));
            is_compiled
                .then(|| self.instances(self.definition_type(found)))
                .filter(|own| own.is_known())
        })
    }

    fn word_type(&self, place: Place<'a>, word: &str) -> Option<Type<'a>> {
        let package = place.module.top_level_name();
        if let Some(meaning) =
            self.hinted_word(package, word).or_else(|| self.hinted_word("builtins", word))
        {
            return Some(meaning);
        }
        if word.is_empty()
            || word == "object"
            || !word.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '.'))
        {
            return None;
        }
        let word = self.alloc_str(word.trim_start_matches('.'));
        let files = self.without_helper();
        let as_class = |definition: Option<Definition<'a>>| {
            let definition = definition.map(|found| files.aliased(found).unwrap_or(found))?;
            matches!(definition, Definition::Class(_)).then(|| files.unapplied(definition))
        };
        let mut parts = word.split('.');
        let first = parts.next()?;
        let in_file =
            || files.by_path(files.best(&files.global(place.file?, first))?, parts.clone());
        let in_package =
            || files.by_path(Definition::Module(files.module(package)?), word.split('.'));
        let singular =
            || files.word_type(place, word.strip_suffix('s').filter(|stem| !stem.ends_with('s'))?);
        as_class(in_file())
            .or_else(|| as_class(files.by_name(word)))
            .or_else(|| as_class(in_package()))
            .or_else(singular)
    }
}

fn place_of<'a>(site: Site<'a>, text: Text<'a>) -> Place<'a> {
    Place { module: site.file.module, file: text.file.or(Some(site.file)), class: site.owner() }
}
