//! The cards of variables, attributes and parameters: type, short value and their own text.

use super::callables::better_signatures;
use super::signatures::{annotation_text, keyword, one_line, type_text};
use super::{Describer, Symbol, add_docs};
use crate::card::{Block, Card, Docs, Entry, Inline, Kind, Provenance, Reference};
use crate::python::environment::Origin;
use crate::python::resolve::{Class, Definition, File, Instance, Site, Text, Type, last_name};
use crate::python::syntax::{Expr, Node, Parts};

/// A longer value is left out.
const MAX_VALUE_LENGTH: usize = 80;
/// The keywords by which fields and descriptors are given a text.
const TEXT_KEYWORDS: [&str; 4] = ["description", "doc", "help_text", "help"];

impl<'a> Describer<'_, 'a> {
    pub(super) fn describe_variable(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let (resolver, definition) = (self.resolver, symbol.definition);
        let Some(site) = definition.site() else {
            return;
        };
        let read = symbol.usage.map_or(Type::Unknown, |(file, usage)| resolver.infer(file, usage));
        let value = resolver.widen(read.or_else(|| resolver.definition_type(definition)));
        let value = resolver.map_union(value, |member| match member {
            Type::Instance(own) => {
                Type::Instance(Instance { class: resolver.real_class(own.class), ..own })
            }
            other => other,
        });
        let is_member = matches!(definition, Definition::Attribute(..)) || site.owner().is_some();
        card.kind = match definition {
            Definition::Parameter(..) => Kind::Parameter,
            _ if is_member => Kind::Attribute,
            _ => Kind::Variable,
        };

        let documented = match definition {
            Definition::Parameter(function, _) => {
                self.add_parameter_text(function, definition.name(), card);
                Vec::new()
            }
            Definition::Variable(..) | Definition::Attribute(..) => {
                self.add_variable_text(symbol, site, value, card)
            }
            _ => Vec::new(),
        };
        self.add_tuple_position(definition, card);
        let name = self.heading_name(&card.name);
        card.signatures = match value {
            Type::Function(bound) if !matches!(definition, Definition::Parameter(..)) => {
                self.signatures(symbol, bound, &name)
            }
            Type::ClassOf(Type::Instance(made)) if made.class.name() == definition.name() => {
                let fields = resolver
                    .fields(made.class)
                    .map(|fields| self.fields_signature(&fields, &name, card));
                better_signatures(fields.into_iter().collect(), documented, &name)
            }
            Type::Instance(_) if documented.is_empty() => {
                self.object_signatures(symbol, value, &name)
            }
            _ => better_signatures(Vec::new(), documented, &name),
        };
        if card.docs.is_empty() && symbol.call.is_some() {
            self.add_text_of_call(symbol, value, card);
        }
        if !card.signatures.is_empty() {
            card.kind = Kind::Function;
            return;
        }
        card.declaration = Some(self.declaration(definition, &name, value));
        let class = value
            .members()
            .filter(|member| matches!(member, Type::Instance(_) | Type::Tuple(_) | Type::This(_)))
            .find_map(|member| resolver.as_instance(member));
        card.value_type =
            class.filter(|_| !resolver.is_alias(definition)).map(|instance| Reference {
                role: "class".to_owned(),
                target: self.class_name(instance.class),
                title: instance.class.name().to_owned(),
            });
    }

    /// The text that stands with an assignment: a string after it, `#:` comments, or an argument.
    pub(super) fn variable_text(&self, site: Site<'a>) -> Option<Text<'a>> {
        let (file, tree) = (site.file, site.tree());
        let Parts::Assignment { annotation, value, .. } = site.parts() else {
            return None;
        };
        let after = || tree.string_statement(tree.next_sibling(site.id)?);
        let comment = || {
            let unmarked = |line: &'a str| {
                line.strip_prefix("#:").map(|text| text.strip_prefix(' ').unwrap_or(text))
            };
            let mut lines: Vec<_> = tree.comments_above(site.id).map_while(unmarked).collect();
            lines.reverse();
            lines.extend(tree.trailing_comment(site.id).and_then(unmarked));
            Some(format!("\n{}", lines.join("\n")).into())
        };
        let attached = || {
            annotation
                .iter()
                .chain(value)
                .find_map(|part| self.attached_text(file, file.expression(part)))
        };
        self.resolver
            .text_in(file, after())
            .or_else(|| self.resolver.text_in(file, comment()))
            .or_else(attached)
    }

    /// The text in `Doc("…")` or `Field(description="…")`, also inside `Annotated[…]`.
    pub(super) fn attached_text(&self, file: File<'a>, expression: &'a Expr) -> Option<Text<'a>> {
        let text = match &expression.node {
            Node::Subscript { value, index } if last_name(file, value) == "Annotated" => {
                return index
                    .as_items()
                    .iter()
                    .skip(1)
                    .find_map(|item| self.attached_text(file, item));
            }
            Node::Call { callee, arguments } => match last_name(file, callee) {
                "Doc" => &arguments.first()?.value,
                "property" if arguments.len() == 4 => &arguments[3].value,
                _ => TEXT_KEYWORDS.iter().find_map(|name| keyword(file, expression, name))?,
            },
            _ => return None,
        };
        // A call around the text, such as `dedent` or a translation, leaves its meaning alone.
        let text = match &text.node {
            Node::Call { arguments, .. } if arguments.len() == 1 => &arguments[0].value,
            _ => text,
        };
        self.resolver.text_in(file, self.resolver.constant_text(file, text).map(Into::into))
    }

    fn add_variable_text(
        &self,
        symbol: &Symbol<'a>,
        site: Site<'a>,
        value: Type<'a>,
        card: &mut Card,
    ) -> Vec<crate::card::Signature> {
        let (resolver, name) = (self.resolver, symbol.definition.name());
        let source = site
            .file
            .is_stub
            .then(|| resolver.implementation(site, name))
            .flatten()
            .and_then(Definition::site);
        let others = symbol
            .member
            .into_iter()
            .flat_map(|member| member.definitions)
            .filter_map(|other| other.site());
        // Beside an alias for type checkers there may be the class that really runs.
        let namesakes =
            site.tree().mentions(site.tree().scope_of(site.id), name).map(|id| site.file.site(id));
        let stand_ins = namesakes.filter(|other| {
            other.kind().opens_scope()
                && other.name() == name
                && other.statement().parent != site.statement().parent
        });
        let mut sites = source.into_iter().chain([site]).chain(others).chain(stand_ins);
        let own = sites.find_map(|site| match site.kind().opens_scope() {
            true => resolver.docstring(site, None, &|| true),
            false => self.variable_text(site),
        });
        if own.is_none() && self.add_entry_of_class(symbol, site, card) {
            return Vec::new();
        }
        let text = own.or_else(|| self.text_of_value(symbol, site, value));
        self.add_text(text, name, card)
    }

    /// The text of a value that is more than data: a made function, a descriptor, a ufunc.
    fn text_of_value(
        &self,
        symbol: &Symbol<'a>,
        site: Site<'a>,
        value: Type<'a>,
    ) -> Option<Text<'a>> {
        let resolver = self.resolver;
        let is_public = matches!(symbol.definition, Definition::Variable(..))
            && (site.scope().is_none() || site.owner().is_some());
        let is_built = site.file.is_stub
            || site.assigned_value().is_none_or(|value| {
                matches!(value.node, Node::Call { .. } | Node::Attribute { .. } | Node::Name)
            });
        let is_data = value.members().all(|member| {
            !matches!(member, Type::ClassOf(_))
                && resolver
                    .as_instance(member)
                    .and_then(|own| own.class.site())
                    .is_some_and(|class| class.file.module.name == "builtins")
        });
        let is_library = site.file.module.origin == Origin::Installed
            || site.file.module.origin == Origin::StandardLibrary
                && (site.owner().is_some()
                    || matches!(value, Type::Callable(_) | Type::ClassOf(_)));
        let may_have_text = is_public
            && is_library
            && is_built
            && (!is_data
                || site.owner().is_some() && site.assigned_value().is_some() != site.file.is_stub);
        let at_run_time = may_have_text
            .then(|| {
                resolver.runtime_text(site, symbol.definition.name(), self.receiver_class(symbol))
            })
            .flatten();
        at_run_time.or_else(|| {
            let wraps = |call: &&Expr| {
                matches!(
                    last_name(site.file, call),
                    "property" | "cached_property" | "partial" | "partialmethod"
                )
            };
            let wrapped = site
                .assigned_value()
                .filter(wraps)
                .and_then(|call| resolver.wrapped_by_call(site.file, call));
            match wrapped.unwrap_or(value) {
                Type::Function(bound) => resolver.docstring(
                    bound.site,
                    bound.receiver.and_then(|own| resolver.as_instance(own)).map(|own| own.class),
                    &|| true,
                ),
                _ => None,
            }
        })
    }

    /// Adds an attribute's entry from the docstring of its class, or a variable's from its module's.
    fn add_entry_of_class(&self, symbol: &Symbol<'a>, site: Site<'a>, card: &mut Card) -> bool {
        let (resolver, name) = (self.resolver, symbol.definition.name());
        let owner = if let Definition::Attribute(..) = symbol.definition {
            site.enclosing_class()
        } else {
            site.owner()
        };
        let lineage = self
            .receiver_class(symbol)
            .or(owner.map(Class::Source))
            .map(|class| resolver.lineage(class).ancestors)
            .unwrap_or_default();
        let classes = lineage.iter().filter_map(|ancestor| ancestor.class.site());
        let of_module = site
            .scope()
            .is_none()
            .then(|| resolver.text_in(site.file, site.tree().docstring(None)))
            .flatten();
        let constructor =
            site.scope().filter(|scope| scope.name() == "__init__" && owner.is_some());
        let texts = classes
            .chain(constructor)
            .filter_map(|site| resolver.docstring(site, None, &|| false))
            .chain(of_module);
        let found = texts.filter(|text| text.value.contains(name)).find_map(|text| {
            let docs = resolver.read_docstring(text, "").docs;
            Some((
                description_of(docs.attributes.into_iter().chain(docs.parameters), name)?,
                text.provenance,
            ))
        });
        found
            .map(|(body, provenance)| add_docs(card, Docs { body, ..Docs::default() }, provenance))
            .is_some()
    }

    /// Says where a named tuple's field stands, as its docstring does at run time.
    fn add_tuple_position(&self, field: Definition<'a>, card: &mut Card) {
        let class = field.site().and_then(Site::owner).map(Class::Source);
        let fields = class
            .filter(|class| self.resolver.inherits(*class, "typing", "NamedTuple"))
            .and_then(|class| self.resolver.fields(class));
        let Some(index) = fields.and_then(|fields| fields.iter().position(|own| *own == field))
        else {
            return;
        };
        let body =
            vec![Block::Paragraph(vec![Inline::Text(format!("Alias for field number {index}."))])];
        add_docs(card, Docs { body, ..Docs::default() }, Provenance::Source);
    }

    fn add_parameter_text(&self, function: Site<'a>, name: &str, card: &mut Card) {
        let holder = match function.owner() {
            Some(class) if function.name() == "__init__" => Definition::Class(class),
            _ => Definition::Function(function),
        };
        let entries = self.written_card(&Symbol::of(self.resolver, holder)).docs.parameters;
        let body = description_of(entries.into_iter(), name).unwrap_or_default();
        add_docs(card, Docs { body, ..Docs::default() }, Provenance::Source);
    }

    fn declaration(&self, definition: Definition<'a>, name: &str, value: Type<'a>) -> String {
        let Some(site) = definition.site() else {
            return name.to_owned();
        };
        let file = site.file;
        let (declared, given) = match (definition, site.parts()) {
            (Definition::Parameter(_, index), _) => {
                let parameter = &site.parameters()[index];
                (
                    parameter.annotation.as_ref().map(|part| annotation_text(file, part)),
                    parameter.default.as_ref().map(|part| part.span),
                )
            }
            (Definition::Variable(..), Parts::TypeAlias { .. }) => {
                return one_line(file, site.statement().span);
            }
            (Definition::Variable(..) | Definition::Attribute(..), _) => (
                site.annotation().map(|annotation| type_text(file, annotation)),
                site.assigned_value().map(|value| value.span),
            ),
            _ => (None, None),
        };
        let declared = declared.filter(|_| !self.resolver.is_hint(definition));
        // Typeshed's way to say that a value is hardly ever None.
        let declared = declared.map(|text| text.replace(" | MaybeNone", ""));
        let is_alias = self.resolver.is_alias(definition);
        let limit = if is_alias { 4 * MAX_VALUE_LENGTH } else { MAX_VALUE_LENGTH };
        let given = given
            .filter(|span| span.len() < 4 * limit)
            .map(|span| one_line(file, span))
            .filter(|text| text.len() <= limit && text != "...");
        // The annotation reads best as its author wrote it, unless the place of use knows more.
        let is_as_declared = !value.is_known()
            || value == self.resolver.widen(self.resolver.definition_type(definition));
        let inferred = value.is_informative().then(|| value.to_string());
        // Of a value that was not found, only the name is known.
        let inferred = inferred
            .filter(|text| !matches!(value, Type::Missing(_)) || given.as_ref() != Some(text));
        let shown = if is_as_declared { declared.or(inferred) } else { inferred.or(declared) }
            .filter(|_| !is_alias);
        let part = |mark: &str, text: Option<String>| {
            text.map(|text| format!("{mark}{text}")).unwrap_or_default()
        };
        format!("{name}{}{}", part(": ", shown), part(" = ", given))
    }
}

pub(super) fn description_of(
    mut entries: impl Iterator<Item = Entry>,
    name: &str,
) -> Option<Vec<Block>> {
    Some(entries.find(|entry| entry.describes(name) && !entry.description.is_empty())?.description)
}
