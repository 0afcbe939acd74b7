//! The cards of variables, attributes and parameters: type, short value and their own text.

use super::callables::better_signatures;
use super::signatures::{annotation_text, keyword, one_line, type_text};
use super::type_names::readable;
use super::{Describer, add_docs};
use crate::card::{Block, Card, Docs, Entry, Inline, Kind, Provenance, Reference};
use crate::python::environment::Origin;
use crate::python::reference;
use crate::python::semantics::{
    Class, Definition, File, Role, Site, Symbol, Text, Type, last_name,
};
use crate::python::syntax::{Expr, Literal, Node, Parts};

/// A longer value is left out.
const MAX_VALUE_LENGTH: usize = 80;

impl<'a> Describer<'_, 'a> {
    pub(super) fn describe_variable(&self, symbol: &Symbol<'a>, card: &mut Card) {
        let (semantics, definition) = (self.semantics, symbol.definition);
        let Some(site) = definition.site() else {
            return;
        };
        let read = symbol.usage.map_or(Type::Unknown, |(file, usage)| semantics.infer(file, usage));
        let value = semantics.widen(read.or_else(|| semantics.definition_type(definition)));
        let value = semantics.with_real_classes(value);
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
            Type::Function(bound)
                if symbol.call.is_some() || !matches!(definition, Definition::Parameter(..)) =>
            {
                self.signatures(symbol, bound, &name)
            }
            Type::ClassOf(Type::Instance(made)) if made.class.name() == definition.name() => {
                let fields = semantics
                    .fields(made.class)
                    .map(|fields| self.fields_signature(&fields, &name, card));
                better_signatures(fields.into_iter().collect(), documented, &name)
            }
            Type::Instance(_) if documented.is_empty() => {
                self.object_signatures(symbol, value, &name)
            }
            _ => better_signatures(Vec::new(), documented, &name),
        };
        if card.docs.is_empty() && semantics.is_alias(definition) {
            self.add_text_of_aliased_type(site, card);
        }
        if symbol.call.is_some() {
            self.add_text_of_call(symbol, value, card);
        }
        if !card.signatures.is_empty() {
            card.kind = Kind::Function;
            return;
        }
        // Read from an object, `size = property(…)` gives whatever its getter does.
        let is_read = symbol.member.is_some_and(|own| !matches!(own.receiver, Type::ClassOf(_)));
        if is_read && matches!(value, Type::Instance(own) if own.class.is("builtins", "property")) {
            card.declaration = Some(name);
            return;
        }
        card.declaration = Some(self.declaration(definition, &name, value));
        let class = value
            .members()
            .filter(|member| {
                matches!(
                    member,
                    Type::Instance(_) | Type::Tuple(_) | Type::This(_) | Type::Variable(_)
                )
            })
            .find_map(|member| semantics.as_instance(member));
        card.value_type =
            class.filter(|_| !semantics.is_alias(definition)).map(|instance| Reference {
                role: "class".to_owned(),
                target: self.class_name(instance.class),
                title: instance.class.name().to_owned(),
            });
    }

    /// The text that stands with an assignment: a string after it, `#:` comments, or an argument.
    pub(super) fn variable_text(&self, site: Site<'a>) -> Option<Text<'a>> {
        let (file, tree) = (site.file, site.tree());
        let parts = match site.parts() {
            Parts::Assignment { annotation, value, .. } => [annotation.as_ref(), value.as_ref()],
            Parts::TypeAlias { value, .. } => [None, Some(value)],
            _ => return None,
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
            parts
                .into_iter()
                .flatten()
                .find_map(|part| self.attached_text(file, file.expression(part)))
        };
        self.semantics
            .text_in(file, after())
            .or_else(|| self.semantics.text_in(file, comment()))
            .or_else(attached)
    }

    /// The text in `Doc("…")` or `Field(description="…")`, also inside `Annotated[…]`.
    pub(super) fn attached_text(&self, file: File<'a>, expression: &'a Expr) -> Option<Text<'a>> {
        let text = match &expression.node {
            Node::Subscript { value, index } if last_name(file, value) == "Annotated" => {
                let mut attached = index.as_items().iter().skip(1);
                let by_call = attached.clone().find_map(|item| self.attached_text(file, item));
                let plain = attached.find(|item| item.node == Node::Literal(Literal::Str));
                return by_call.or_else(|| {
                    self.semantics.text_in(file, file.0.tree.string_value(plain?.span))
                });
            }
            Node::Call { callee, arguments } => match last_name(file, callee) {
                "Doc" => &arguments.first()?.value,
                "property" if arguments.len() == 4 => &arguments[3].value,
                _ => self
                    .semantics
                    .hinted_names("text_keywords")
                    .find_map(|name| keyword(file, expression, name))?,
            },
            _ => return None,
        };
        // A call around the text, such as `dedent` or a translation, leaves its meaning alone.
        let text = match &text.node {
            Node::Call { arguments, .. } if arguments.len() == 1 => &arguments[0].value,
            _ => text,
        };
        self.semantics.text_in(file, self.semantics.constant_text(file, text).map(Into::into))
    }

    fn add_variable_text(
        &self,
        symbol: &Symbol<'a>,
        site: Site<'a>,
        value: Type<'a>,
        card: &mut Card,
    ) -> Vec<crate::card::Signature> {
        let (semantics, name) = (self.semantics, symbol.definition.name());
        let source = site
            .file
            .is_stub
            .then(|| semantics.implementation(site, name))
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
            true => semantics.docstring(site, None, &|| true),
            false => self.variable_text(site),
        });
        // A class may declare an attribute in its body, and describe it where `__init__` sets it.
        let own = own.or_else(|| {
            let assignments = semantics.assigned_in_methods(source.unwrap_or(site).owner()?, name);
            assignments.into_iter().find_map(|assignment| self.variable_text(assignment.site()?))
        });
        let own = own.or_else(|| self.slot_text(symbol.definition));
        if own.is_none() && self.add_entry_of_class(symbol, card) {
            return Vec::new();
        }
        let text = own.or_else(|| self.text_of_value(symbol, site, value));
        let text = text.or_else(|| {
            self.overridden(symbol).find_map(|base| match base.definition {
                Definition::Function(property) => semantics.docstring(property, None, &|| false),
                other => self.variable_text(other.site()?),
            })
        });
        let signatures = self.add_text(text, name, card);
        if own.is_none() {
            self.add_own_comment(symbol, card);
        }
        signatures
    }

    /// What a variable of a class's body overrides in the base classes, nearest first.
    pub fn overridden(&self, symbol: &Symbol<'a>) -> impl Iterator<Item = Symbol<'a>> {
        let (semantics, name) = (self.semantics, symbol.definition.name());
        // A mangled name overrides nothing, and a base's `__slots__` tells nothing of these.
        let is_inherited = !name.starts_with("__")
            || name.ends_with("__") && reference::special_member(name).is_none();
        let class = match symbol.definition {
            Definition::Variable(site, _) if is_inherited => site.owner(),
            _ => None,
        };
        let mro = class.map(|class| semantics.mro(Class::Source(class)).ancestors);
        let bases = mro.unwrap_or_default().iter().skip(1).filter_map(|base| base.class.site());
        let namesakes =
            bases.filter_map(move |base| semantics.own_member(base, name).into_iter().next());
        let is_data = move |own: &Definition<'a>| match own {
            Definition::Function(site) => semantics.role(*site) == Role::Property,
            other => other.is_variable() && !semantics.is_hint(*other),
        };
        namesakes.filter(is_data).map(move |definition| semantics.symbol(definition))
    }

    /// The text of a value that is more than data: a made function, a descriptor, a ufunc.
    fn text_of_value(
        &self,
        symbol: &Symbol<'a>,
        site: Site<'a>,
        value: Type<'a>,
    ) -> Option<Text<'a>> {
        let semantics = self.semantics;
        let is_public = matches!(symbol.definition, Definition::Variable(..))
            && (site.scope().is_none() || site.owner().is_some());
        let is_built = site.file.is_stub
            || site.assigned_value().is_none_or(|value| {
                matches!(value.node, Node::Call { .. } | Node::Attribute { .. } | Node::Name)
            });
        let is_data = value.members().all(|member| {
            !matches!(member, Type::ClassOf(_))
                && semantics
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
                || site.owner().is_some() && site.assigned_value().is_some() != site.file.is_stub)
            && !semantics.lacks_runtime_text(site);
        let at_run_time = may_have_text
            .then(|| {
                semantics.runtime_text(site, symbol.definition.name(), self.receiver_class(symbol))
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
                .and_then(|call| semantics.wrapped_by_call(site.file, call));
            match wrapped.unwrap_or(value) {
                Type::Function(bound) => semantics.docstring(
                    bound.site,
                    bound.receiver.and_then(|own| semantics.as_instance(own)).map(|own| own.class),
                    &|| true,
                ),
                _ => None,
            }
        })
    }

    /// Adds an attribute's entry from the docstring of its class, or a variable's from its module's.
    pub(super) fn add_entry_of_class(&self, symbol: &Symbol<'a>, card: &mut Card) -> bool {
        let (semantics, name) = (self.semantics, symbol.definition.name());
        let site = symbol.definition.site();
        let owner = site.and_then(|site| match symbol.definition {
            Definition::Attribute(..) => site.enclosing_class(),
            _ => site.owner(),
        });
        let mro = self
            .receiver_class(symbol)
            .or(owner.map(Class::Source))
            .map(|class| semantics.mro(class).ancestors)
            .unwrap_or_default();
        let classes = mro.iter().filter_map(|ancestor| ancestor.class.site());
        let of_module = site
            .filter(|site| site.scope().is_none())
            .and_then(|site| semantics.text_in(site.file, site.tree().docstring(None)));
        let constructor = site
            .and_then(Site::scope)
            .filter(|scope| scope.name() == "__init__" && owner.is_some());
        let texts = classes
            .chain(constructor)
            .filter_map(|site| semantics.docstring(site, None, &|| false))
            .chain(of_module);
        let found = texts.filter(|text| text.value.contains(name)).find_map(|text| {
            let docs = semantics.read_docstring(text, "").docs;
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
            .filter(|class| self.semantics.inherits(*class, "typing", "NamedTuple"))
            .and_then(|class| self.semantics.fields(class));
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
        let entries = self.written_card(&self.semantics.symbol(holder)).docs.parameters;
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
            (Definition::TypeParameter(_, index), parts) => {
                let bound = parts.type_parameters().get(index).and_then(|own| own.bound.as_ref());
                let bound = bound.map(|bound| format!(": {}", one_line(file, bound.span)));
                return format!("{name}{}", bound.unwrap_or_default());
            }
            (Definition::Variable(..) | Definition::Attribute(..), _) => (
                site.annotation().map(|annotation| type_text(file, annotation)),
                site.assigned_value().map(|value| value.span),
            ),
            _ => (None, None),
        };
        let declared = declared.filter(|_| !self.semantics.is_hint(definition));
        // Typeshed's way to say that a value is hardly ever None.
        let declared = declared.map(|text| text.replace(" | MaybeNone", ""));
        let is_alias = self.semantics.is_alias(definition);
        let limit = if is_alias { 4 * MAX_VALUE_LENGTH } else { MAX_VALUE_LENGTH };
        let given = given
            .filter(|_| !has_internal_value(definition, site))
            .filter(|span| span.len() < 4 * limit)
            .map(|span| one_line(file, span))
            .filter(|text| text.len() <= limit && text != "...");
        // The annotation reads best as its author wrote it, unless the place of use knows more.
        let is_as_declared = !value.is_known()
            || value == self.semantics.widen(self.semantics.definition_type(definition));
        let inferred = value.is_informative().then(|| value.to_string());
        // Of a value that was not found, only the name is known.
        let inferred = inferred
            .filter(|text| !matches!(value, Type::Missing(_)) || given.as_ref() != Some(text));
        let shown = if is_as_declared { declared.or(inferred) } else { inferred.or(declared) }
            .filter(|_| !is_alias);
        let part = |mark: &str, text: Option<String>| {
            text.map(|text| format!("{mark}{text}")).unwrap_or_default()
        };
        let shown = shown.map(|text| readable(file, &text, &[]));
        let given = given.map(|text| if is_alias { readable(file, &text, &[]) } else { text });
        let bound = match value {
            Type::Variable(own) => Some(self.semantics.upper_bound(own)).filter(|it| it.is_known()),
            _ => None,
        };
        let bound = bound.map(|bound| readable(file, &format!("{value}: {bound}"), &[]));
        format!("{name}{}{}{}", part(": ", shown), part(" = ", given), part("  # ", bound))
    }
}

/// Whether a library's value only tells how the library works: `self.coef_ = coefs[0]` in a method,
/// or the `LocalProxy(…)` behind a variable that declares another type.
fn has_internal_value(definition: Definition<'_>, site: Site<'_>) -> bool {
    let value = site.assigned_value().filter(|_| site.file.module.origin != Origin::Workspace);
    value.is_some_and(|value| match (definition, &value.node) {
        (Definition::Attribute(..), Node::Literal(_)) => false,
        (Definition::Attribute(..), _) => true,
        (Definition::Variable(..), Node::Call { .. }) => {
            site.scope().is_none() && site.annotation().is_some()
        }
        _ => false,
    })
}

pub(super) fn description_of(
    mut entries: impl Iterator<Item = Entry>,
    name: &str,
) -> Option<Vec<Block>> {
    Some(entries.find(|entry| entry.describes(name) && !entry.description.is_empty())?.description)
}
