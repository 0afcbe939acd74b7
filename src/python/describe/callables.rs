//! The cards of functions and classes.

use super::signatures::fill_in_documented_defaults;
use super::type_names::readable;
use super::{Describer, add_docs};
use crate::card::{
    Block, Card, Deprecation, Docs, Entry, Inline, Kind, Parameter, ParameterKind, Provenance,
    Remark, Signature, plain_text,
};
use crate::docstring::parse_signature;
use crate::python::runtime::ObjectKind;
use crate::python::semantics::{
    Bound, Class, Compiled, Definition, Instance, Role, Site, Symbol, Text, Type,
};
use crate::python::syntax::{Expr, Node, Parts};

/// Words of a summary that is about being inherited from.
const PLUMBING: [&str; 7] =
    ["base class", "baseclass", "subclass", "superclass", "mixin", "mix-in", "abstract"];
/// How many of an enumeration's members its card names.
const MAX_ENUM_MEMBERS: usize = 24;

impl<'a> Describer<'_, 'a> {
    pub(super) fn describe_function(&self, symbol: &Symbol<'a>, site: Site<'a>, card: &mut Card) {
        let semantics = self.semantics;
        let role = semantics.role(site);
        card.kind = match role {
            Role::Function => Kind::Function,
            Role::Property => Kind::Property,
            _ => Kind::Method,
        };
        let text = semantics.docstring(site, self.receiver_class(symbol), &|| true);
        let documented = self.add_text(text, site.name(), card);
        let name = self.heading_name(&card.name);
        let bound = self.bound_function(symbol, site);
        let getter = semantics.overloads(site).first().copied().unwrap_or(site);
        if role == Role::Property {
            let read_from = symbol.member.filter(|own| own.owner.is_some()).map(|own| own.receiver);
            let getter = Bound { site: getter, receiver: read_from.or(bound.receiver), ..bound };
            let returns = self.signature(&getter, &name).returns;
            card.declaration =
                Some(returns.map_or_else(|| name.clone(), |returns| format!("{name}: {returns}")));
            if card.docs.is_empty() {
                self.add_text_of_given_class(symbol, &name, card);
            }
        } else {
            let mut written = self.signatures(symbol, &bound, &name);
            if written.len() > 1 && symbol.call.is_none() {
                // With no call to choose by, the form that covers all overloads says the most.
                let general = self
                    .implementation_of(site)
                    .map(|site| self.signature(&Bound { site, ..bound }, &name));
                let general =
                    better_signatures(general.into_iter().collect(), documented.clone(), &name);
                written.splice(
                    0..0,
                    general
                        .into_iter()
                        .take(1)
                        .filter(|own| !is_vague(own) && own.verbatim.is_none()),
                );
            }
            card.signatures = better_signatures(written, documented.clone(), &name);
            fill_in_documented_defaults(card, &documented);
            self.add_annotated_parameters(site, card);
        }
        self.add_deprecation(if role == Role::Property { getter } else { site }, card);
    }

    pub(super) fn describe_class(&self, symbol: &Symbol<'a>, site: Site<'a>, card: &mut Card) {
        let semantics = self.semantics;
        card.kind = Kind::Class;
        let class = Class::Source(site);
        let text =
            semantics.docstring(site, None, &|| true).filter(|text| self.describes(site, text));
        let lender = text.and_then(|text| text.lender).filter(|base| base.name() != site.name());
        card.remarks.extend(lender.map(|base| Remark::TextOfBase(base.name().to_owned())));
        let mut documented = self.add_text(text, site.name(), card);
        let name = self.heading_name(&card.name);
        let instance = Instance { class, arguments: &[] };
        let mut written = Vec::new();
        if let Some(fields) = semantics.fields(class) {
            written.push(self.fields_signature(&fields, &name, card));
        } else if let Some(constructor) =
            semantics.constructor(instance).filter(|_| !semantics.inherits(class, "enum", "Enum"))
        {
            written = self.signatures(symbol, &constructor, &name);
            documented.extend(self.add_constructor_text(site, constructor.site, card));
        }
        card.signatures = better_signatures(written, documented.clone(), &name);
        fill_in_documented_defaults(card, &documented);
        card.main_names = self.enum_members(site);
        for signature in &mut card.signatures {
            (signature.prefix, signature.returns) = ("class", None);
        }
        if card.signatures.is_empty() {
            card.declaration = Some(format!("class {name}{}", written_bases(site)));
        }
        self.add_deprecation(site, card);
    }

    /// Whether a class's docstring is about it. One that it only inherits may be about plumbing.
    fn describes(&self, class: Site<'a>, text: &Text<'a>) -> bool {
        let Some(base) = text.lender.filter(|base| base.name() != class.name()) else {
            return true;
        };
        let summary = text.value.trim().split("\n\n").next().unwrap_or_default().to_lowercase();
        let is_plumbing = base.name().starts_with('_')
            || base.name().ends_with("Mixin")
            || PLUMBING.iter().any(|words| summary.contains(words));
        let mut methods =
            self.semantics.own_member(class, "__init__").into_iter().filter_map(Definition::site);
        !is_plumbing && !methods.any(|own| own.tree().docstring(Some(own.id)).is_some())
    }

    fn enum_members(&self, class: Site<'a>) -> Vec<String> {
        if !self.semantics.inherits(Class::Source(class), "enum", "Enum") {
            return Vec::new();
        }
        let tree = class.tree();
        let assignments = tree.in_scope(Some(class.id)).map(|id| class.file.site(id));
        let targets = assignments.filter_map(|site| match site.parts() {
            Parts::Assignment { targets, value: Some(_), .. } => {
                Some(class.file.slice(targets.first()?.span))
            }
            _ => None,
        });
        let mut names = targets.filter(|name| !name.starts_with('_'));
        let mut members: Vec<_> =
            names.by_ref().take(MAX_ENUM_MEMBERS).map(str::to_owned).collect();
        members.extend(names.next().map(|_| "…".to_owned()));
        members
    }

    /// A form such as `typing.Union` has a docstring, but nothing to call.
    pub(super) fn describe_special_form(&self, definition: Definition<'a>, card: &mut Card) {
        let (semantics, name) = (self.semantics, definition.name());
        let Some(site) = definition.site() else {
            return;
        };
        card.kind = Kind::Constant;
        card.declaration = Some(card.name.clone());
        let in_source = semantics
            .implementation(site, name)
            .and_then(Definition::site)
            .filter(|source| source.kind().opens_scope());
        let text = in_source
            .or(Some(site).filter(|site| site.kind().opens_scope()))
            .and_then(|site| semantics.docstring(site, None, &|| false));
        self.add_text(
            text.or_else(|| self.variable_text(site))
                .or_else(|| semantics.runtime_text(site, name, None)),
            name,
            card,
        );
    }

    pub(super) fn describe_compiled(&self, compiled: &'a Compiled, card: &mut Card) {
        let object = &compiled.object;
        let documented = self.add_text(compiled.text(), compiled.name(), card);
        let is_member = compiled.path.attributes.contains('.');
        card.kind = match object.kind {
            ObjectKind::Module => Kind::Module,
            ObjectKind::Class => Kind::Class,
            ObjectKind::Routine if is_member => Kind::Method,
            ObjectKind::Routine => Kind::Function,
            ObjectKind::Property => Kind::Property,
            ObjectKind::Value => Kind::Variable,
        };
        let mut inspected =
            object.signature.as_deref().and_then(|text| parse_signature(&card.name, text));
        if let Some(signature) = inspected.as_mut().filter(|own| {
            is_member && own.parameters.first().is_some_and(|first| first.name == "self")
        }) {
            signature.parameters.remove(0);
        }
        card.signatures =
            better_signatures(inspected.into_iter().collect(), documented, &card.name);
        for signature in card.signatures.iter_mut().filter(|_| object.kind == ObjectKind::Class) {
            signature.prefix = "class";
        }
        if card.signatures.is_empty() {
            let class = object
                .classes
                .first()
                .filter(|_| object.kind == ObjectKind::Value)
                .map(|class| format!(": {}", class.attributes));
            let value = object.value.as_ref().map(|value| format!(" = {value}"));
            card.declaration = Some(format!(
                "{}{}{}",
                card.name,
                class.unwrap_or_default(),
                value.unwrap_or_default()
            ));
        }
    }

    /// A function as the code reached it. A method at its own definition counts as bound.
    pub(super) fn bound_function(&self, symbol: &Symbol<'a>, site: Site<'a>) -> Bound<'a> {
        match symbol.member.filter(|member| member.owner.is_some()) {
            Some(member) if symbol.call.is_some() => {
                Bound { site, receiver: Some(member.receiver), owner: member.owner }
            }
            member => Bound {
                site,
                receiver: site.owner().map(Type::This),
                owner: member.and_then(|member| member.owner),
            },
        }
    }

    /// Adds a constructor's own text to its class's card.
    fn add_constructor_text(
        &self,
        class: Site<'a>,
        constructor: Site<'a>,
        card: &mut Card,
    ) -> Vec<Signature> {
        let semantics = self.semantics;
        let is_boilerplate = |text: &str| text.contains("for accurate signature");
        let text = semantics
            .docstring(constructor, None, &|| false)
            .filter(|text| !is_boilerplate(text.value));
        self.add_annotated_parameters(constructor, card);
        let inherited = constructor.owner().filter(|owner| *owner != class);
        let Some(owner) = inherited.or(text.and_then(|text| text.lender)) else {
            return self.add_text(text, class.name(), card);
        };
        // An inherited constructor or text lends its parameters, and no more.
        for text in text.into_iter().chain(semantics.docstring(owner, None, &|| false)) {
            let mut parameters = semantics.read_docstring(text, owner.name()).docs.parameters;
            parameters.retain(|entry| {
                constructor
                    .parameters()
                    .iter()
                    .any(|own| entry.describes(constructor.file.slice(own.name)))
            });
            add_docs(card, Docs { parameters, ..Docs::default() }, text.provenance);
        }
        Vec::new()
    }

    /// Adds the descriptions in `Annotated[…, Doc("…")]`.
    fn add_annotated_parameters(&self, function: Site<'a>, card: &mut Card) {
        let file = function.file;
        let entries = function.parameters().iter().filter_map(|parameter| {
            let annotation = parameter
                .annotation
                .as_ref()
                .filter(|part| file.slice(part.span).contains(['(', '"', '\'']));
            let default =
                parameter.default.as_ref().filter(|part| file.slice(part.span).contains('='));
            let text = annotation
                .into_iter()
                .chain(default)
                .find_map(|part| self.attached_text(file, file.expression(part)))?;
            let name = file.slice(parameter.name);
            Some(Entry {
                name: name.to_owned(),
                description: self.semantics.read_docstring(text, name).docs.body,
                ..Entry::default()
            })
        });
        add_docs(
            card,
            Docs { parameters: entries.collect(), ..Docs::default() },
            Provenance::Source,
        );
    }

    fn add_deprecation(&self, site: Site<'a>, card: &mut Card) {
        demote_deprecated_parameter(card);
        let is_one_overload = site.decorator("overload").is_some();
        let Some(decorator) = site
            .decorator("deprecated")
            .filter(|_| !is_one_overload && card.docs.deprecation.is_none())
        else {
            return;
        };
        let arguments =
            if let Node::Call { arguments, .. } = &decorator.node { &arguments[..] } else { &[] };
        let message = |value: &'a Expr| {
            self.semantics.constant_text(site.file, value).filter(|text| text.contains(' '))
        };
        let text = self.semantics.text_in(
            site.file,
            arguments.iter().find_map(|argument| message(&argument.value)).map(Into::into),
        );
        let advice =
            text.map(|text| self.semantics.read_docstring(text, "").docs.body).unwrap_or_default();
        card.docs.deprecation = Some(Deprecation { since: None, advice });
    }
}

/// The written signatures, unless they only say `*args, **kwargs` and the docstring says more.
pub(super) fn better_signatures(
    written: Vec<Signature>,
    mut documented: Vec<Signature>,
    name: &str,
) -> Vec<Signature> {
    if documented.is_empty() || !written.iter().all(is_vague) {
        return written;
    }
    documented.iter_mut().for_each(|signature| signature.name = name.to_owned());
    documented
}

/// A deprecation whose subject is a parameter must not read as that of the whole callable.
fn demote_deprecated_parameter(card: &mut Card) {
    let names =
        || card.signatures.iter().flat_map(|own| &own.parameters).map(|own| own.name.as_str());
    let is_about_parameter = |notice: &mut Deprecation| match notice.advice.first() {
        Some(Block::Paragraph(text)) => {
            let subject = text.iter().find(|inline| !matches!(inline, Inline::Text(words) if words.trim().eq_ignore_ascii_case("the")));
            subject.filter(|inline| !matches!(inline, Inline::Text(_))).is_some_and(|subject| {
                names().any(|name| plain_text(std::slice::from_ref(subject)) == name)
            })
        }
        _ => false,
    };
    let Some(notice) = card.docs.deprecation.take_if(is_about_parameter) else {
        return;
    };
    let title = notice
        .since
        .map_or_else(|| "Deprecated".to_owned(), |since| format!("Deprecated since {since}"));
    card.docs.body.push(Block::Admonition { title, body: notice.advice });
}

pub(super) fn is_vague(signature: &Signature) -> bool {
    let says_nothing = |own: &Parameter| {
        own.kind == ParameterKind::Keywords
            || own.kind == ParameterKind::Variadic && own.name.trim_matches('_') == "args"
    };
    !signature.parameters.is_empty() && signature.parameters.iter().all(says_nothing)
}

fn written_bases(class: Site<'_>) -> String {
    let bases = class.class_header().into_iter().flat_map(|header| &header.bases);
    let bases: Vec<_> =
        bases.map(|base| super::signatures::one_line(class.file, base.span)).collect();
    if bases.is_empty() {
        String::new()
    } else {
        format!("({})", readable(class.file, &bases.join(", "), &[]))
    }
}
