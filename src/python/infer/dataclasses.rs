//! Classes whose annotations make their constructor: dataclasses, attrs, pydantic, named tuples.

use super::{Class, Definition, File, Inference, Site, Type, last_name};
use crate::python::syntax::{Expr, Node, Parts};

impl<'a> Inference<'a> {
    /// The fields of a class whose `__init__` is generated, those of its bases first.
    pub fn fields(&self, class: Class<'a>) -> Option<Vec<Definition<'a>>> {
        let sites: Vec<_> =
            self.mro(class).ancestors.iter().filter_map(|ancestor| ancestor.class.site()).collect();
        // A base that transforms its subclasses has no fields of its own.
        let transformer = sites.iter().rposition(|site| self.transforms_subclasses(*site));
        let is_generated = |index: usize| {
            transformer.is_some_and(|transformer| index < transformer)
                || self.is_decorated_as_data(sites[index])
        };
        let writes_init = |index: usize| !self.own_member(sites[index], "__init__").is_empty();
        let nearest = (0..sites.len()).find(|&index| is_generated(index) || writes_init(index))?;
        if writes_init(nearest) {
            return None;
        }
        let mut fields: Vec<Definition<'a>> = Vec::new();
        let mut places = rustc_hash::FxHashMap::default();
        for field in (0..sites.len())
            .rev()
            .filter(|&index| is_generated(index))
            .flat_map(|index| own_fields(self, sites[index]))
        {
            let place = *places.entry(field.name()).or_insert(fields.len());
            match fields.get_mut(place) {
                Some(earlier) => *earlier = field,
                None => fields.push(field),
            }
        }
        Some(fields)
    }

    /// The class that `collections.namedtuple(name, fields)` makes, as if it had been written out.
    pub(super) fn named_tuple(&self, file: File<'a>, name: Type<'a>, fields: &'a Expr) -> Type<'a> {
        let is_name = |word: &&str| {
            !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        };
        let name =
            if let Type::Literal(_, name) = name { Some(name).filter(is_name) } else { None };
        let lists = if matches!(fields.node, Node::Display { .. }) {
            fields.children()
        } else {
            vec![fields]
        };
        let words = lists
            .into_iter()
            .filter_map(|list| self.constant_text(file, list))
            .flat_map(|list| list.split([' ', ',', '\n']));
        let body: String =
            words.filter(is_name).map(|field| format!("    {field}: Any\n")).collect();
        let written = self.made_up_file(
            file.module,
            format!(
                "from typing import Any, NamedTuple\nclass {}(NamedTuple):\n{body}",
                name.unwrap_or("tuple")
            ),
        );
        self.union(
            written
                .tree
                .children(None)
                .last()
                .map(|id| self.definition_type(Definition::Class(written.site(id)))),
        )
    }

    fn transforms_subclasses(&self, class: Site<'a>) -> bool {
        let is_marked = |site: Site<'a>| site.decorator("dataclass_transform").is_some();
        let has_metaclass = class.class_header().is_some_and(|header| !header.keywords.is_empty());
        let by_metaclass = || matches!(self.metaclass(Class::Source(class)), Type::Instance(own) if own.class.site().is_some_and(is_marked));
        matches!(class.name(), "NamedTuple" | "_TypedDict") && class.file.is_stub
            || is_marked(class)
            || has_metaclass && by_metaclass()
    }

    fn is_decorated_as_data(&self, class: Site<'a>) -> bool {
        class.decorator("dataclass").is_some()
            || class.opaque_decorators().any(|decorator| {
                let callee = if let Node::Call { callee, .. } = &decorator.node { callee } else { decorator };
                let function = self.without_helper().named(class.file, callee).map(|named| self.definition_type(named));
                matches!(function, Some(Type::Function(bound)) if bound.site.namesakes().any(|site| site.decorator("dataclass_transform").is_some()))
            })
    }
}

fn own_fields<'a>(
    resolver: &Inference<'a>,
    class: Site<'a>,
) -> impl Iterator<Item = Definition<'a>> {
    let file = class.file;
    let statements = class
        .tree()
        .in_scope(Some(class.id))
        .filter(move |&id| !class.tree().targets_text(id).is_empty());
    statements.map(move |id| file.site(id)).filter_map(move |site| {
        let Parts::Assignment { targets, .. } = site.parts() else {
            return None;
        };
        let is_field = match site.annotation() {
            Some(annotation) => !file.slice(annotation.span).contains("ClassVar"),
            None => site.assigned_value().is_some_and(|value| {
                resolver.is_listed("unannotated_field_functions", last_name(file, value))
            }),
        };
        is_field.then_some(Definition::Variable(site, file.slice(targets.first()?.span)))
    })
}
