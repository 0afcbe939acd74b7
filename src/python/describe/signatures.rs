//! Signatures, from `def` statements and from the fields of generated constructors.

use super::{Describer, Symbol, add_docs};
use crate::card::{Card, Docs, Entry, Parameter, ParameterKind, Provenance, Signature};
use crate::python::resolve::{Bound, Definition, File, Site, last_name};
use crate::python::syntax::{Expr, Node, Part, Span, TokenKind};

impl<'a> Describer<'_, 'a> {
    /// Every overload, with the one that fits the call first.
    pub(super) fn signatures(
        &self,
        symbol: &Symbol<'a>,
        bound: &Bound<'a>,
        name: &str,
    ) -> Vec<Signature> {
        let mut overloads = self.resolver.overloads(bound.site);
        let fitting = self.fitting_overload(symbol, bound);
        overloads.sort_by_key(|overload| Some(*overload) != fitting);
        let mut signatures: Vec<_> = overloads
            .into_iter()
            .map(|site| self.signature(&Bound { site, ..*bound }, name))
            .collect();
        self.fill_in_defaults(bound, &mut signatures);
        self.spell_out_keywords(bound, &mut signatures);
        if symbol.call.is_none() {
            signatures.sort_by_cached_key(narrowness);
            borrow_keyword_defaults(&mut signatures);
        }
        signatures
    }

    /// The overload that the symbol's call chooses, where there is a choice.
    pub(super) fn fitting_overload(
        &self,
        symbol: &Symbol<'a>,
        bound: &Bound<'a>,
    ) -> Option<Site<'a>> {
        let resolver = self.resolver;
        let (file, call) = symbol.call.filter(|_| resolver.overloads(bound.site).len() > 1)?;
        resolver
            .without_helper(|| resolver.callee_overloads(file, bound, resolver.parse(file, call)))
            .first()
            .copied()
    }

    pub(super) fn signature(&self, bound: &Bound<'a>, name: &str) -> Signature {
        let (site, file) = (bound.site, bound.site.file);
        let has_receiver = self.resolver.binds_first(bound)
            && site.parameters().first().is_some_and(|first| first.kind != ParameterKind::Variadic);
        let parameters =
            site.parameters().iter().skip(usize::from(has_receiver)).map(|parameter| Parameter {
                name: file.slice(parameter.name).to_owned(),
                kind: parameter.kind,
                annotation: parameter.annotation.as_ref().map(|part| annotation_text(file, part)),
                default: parameter.default.as_ref().map(|part| one_line(file, part.span)),
            });
        let function = site.function();
        Signature {
            prefix: if function.is_some_and(|function| function.is_async) { "async" } else { "" },
            name: name.to_owned(),
            parameters: parameters.collect(),
            returns: function
                .and_then(|function| function.returns.as_ref())
                .map(|part| annotation_text(file, part)),
            verbatim: None,
        }
    }

    /// The signature of a generated `__init__`. The fields' own texts describe its parameters.
    pub(super) fn fields_signature(
        &self,
        fields: &[Definition<'a>],
        name: &str,
        card: &mut Card,
    ) -> Signature {
        let mut signature = Signature { name: name.to_owned(), ..Signature::default() };
        let mut entries = Vec::new();
        let mut kind = ParameterKind::Ordinary;
        for (field, site) in fields.iter().filter_map(|field| Some((field.name(), field.site()?))) {
            let (file, value) = (site.file, site.assigned_value());
            if site.annotation().is_some_and(|annotation| last_name(file, annotation) == "KW_ONLY")
            {
                kind = ParameterKind::KeywordOnly;
                continue;
            }
            let is_left_out = value
                .and_then(|value| keyword(file, value, "init"))
                .is_some_and(|init| file.slice(init.span) == "False");
            if is_left_out || field == "model_config" {
                continue;
            }
            let annotation = site.annotation().map(|annotation| type_text(file, annotation));
            signature.parameters.push(Parameter {
                name: field.to_owned(),
                kind,
                annotation,
                default: value.and_then(|value| field_default(file, value)),
            });
            let written = self
                .variable_text(site)
                .map(|text| self.resolver.read_docstring(text, field).docs.body);
            let in_class = || {
                Some(
                    card.docs
                        .attributes
                        .iter()
                        .find(|entry| entry.describes(field))?
                        .description
                        .clone(),
                )
            };
            entries.extend(written.or_else(in_class).map(|description| Entry {
                name: field.to_owned(),
                description,
                ..Entry::default()
            }));
        }
        card.docs.attributes.retain(|attribute| {
            !entries.iter().any(|entry| entry.description == attribute.description)
        });
        add_docs(card, Docs { parameters: entries, ..Docs::default() }, Provenance::Source);
        signature
    }

    /// The `def` that runs when a stub's function or an overload is called.
    pub(super) fn implementation_of(&self, function: Site<'a>) -> Option<Site<'a>> {
        let source = match function.file.is_stub {
            true => self.resolver.implementation(function, function.name())?.site()?,
            false => function,
        };
        source.function()?;
        source.namesakes().next_back().filter(|last| last.decorator("overload").is_none())
    }

    /// Gives overloads that hide their keywords in `**kwargs: Unpack[…]` the implementation's.
    fn spell_out_keywords(&self, bound: &Bound<'a>, signatures: &mut [Signature]) {
        let is_packed = |last: &Parameter| {
            last.kind == ParameterKind::Keywords
                && last.annotation.as_ref().is_some_and(|text| text.contains("Unpack["))
        };
        for signature in
            signatures.iter_mut().filter(|own| own.parameters.last().is_some_and(is_packed))
        {
            let Some(site) = self.implementation_of(bound.site) else {
                return;
            };
            let real = self.signature(&Bound { site, ..*bound }, "").parameters;
            if real.last().is_some_and(|last| last.kind != ParameterKind::Keywords) {
                signature.parameters = real;
            }
        }
    }

    /// Replaces the `...` of stubs and overloads with the defaults that the implementation has.
    fn fill_in_defaults(&self, bound: &Bound<'a>, signatures: &mut [Signature]) {
        let elided = signatures.iter_mut().flat_map(|signature| &mut signature.parameters);
        let mut elided =
            elided.filter(|parameter| parameter.default.as_deref() == Some("...")).peekable();
        let Some(implementation) = elided.peek().and_then(|_| self.implementation_of(bound.site))
        else {
            return;
        };
        let file = implementation.file;
        for parameter in elided {
            let real = implementation
                .parameters()
                .iter()
                .find(|real| file.slice(real.name) == parameter.name);
            if let Some(default) = real.and_then(|real| real.default.as_ref()) {
                parameter.default = Some(one_line(file, default.span));
            }
        }
    }
}

/// Orders overloads from the most general, which fixes no argument's value, to the most special.
fn narrowness(overload: &Signature) -> (bool, usize) {
    let annotations =
        overload.parameters.iter().filter_map(|parameter| parameter.annotation.as_deref());
    let fixed = annotations
        .filter(|own| *own == "None" || own.starts_with("Literal[") || own.starts_with("L["));
    let takes_position =
        |own: &Parameter| !matches!(own.kind, ParameterKind::KeywordOnly | ParameterKind::Keywords);
    (!overload.parameters.iter().any(takes_position), fixed.count())
}

/// A keyword that the first overload requires is optional if another overload has a default.
fn borrow_keyword_defaults(overloads: &mut [Signature]) {
    let Some((first, others)) = overloads.split_first_mut() else {
        return;
    };
    let keywords = first
        .parameters
        .iter_mut()
        .filter(|own| own.kind == ParameterKind::KeywordOnly && own.default.is_none());
    for keyword in keywords {
        let mut namesakes = others
            .iter()
            .flat_map(|other| &other.parameters)
            .filter(|other| other.name == keyword.name);
        keyword.default = namesakes.find_map(|other| other.default.clone());
    }
}

/// The value of a call's keyword argument.
pub(super) fn keyword<'a>(file: File<'a>, call: &'a Expr, name: &str) -> Option<&'a Expr> {
    let Node::Call { arguments, .. } = &call.node else {
        return None;
    };
    Some(
        &arguments
            .iter()
            .find(|argument| argument.name.is_some_and(|own| file.slice(own) == name))?
            .value,
    )
}

/// The default that a field's value gives, through `field(…)` and its like.
fn field_default<'a>(file: File<'a>, value: &'a Expr) -> Option<String> {
    let Node::Call { arguments, .. } = &value.node else {
        return Some(one_line(file, value.span));
    };
    if !matches!(last_name(file, value), "field" | "Field" | "ib" | "attrib" | "mapped_column") {
        return Some(one_line(file, value.span));
    }
    let first =
        arguments.first().filter(|first| first.name.is_none() && last_name(file, value) == "Field");
    let given = keyword(file, value, "default")
        .or(first.map(|first| &first.value))
        .map(|default| one_line(file, default.span));
    let factory =
        || keyword(file, value, "default_factory").or_else(|| keyword(file, value, "factory"));
    given.filter(|default| default != "...").or_else(|| match &factory()?.node {
        Node::Lambda(body) => Some(one_line(file, body.span)),
        _ => Some(format!("{}()", one_line(file, factory()?.span))),
    })
}

pub(super) fn annotation_text<'a>(file: File<'a>, annotation: &'a Part) -> String {
    let written = file.slice(annotation.span);
    match written.starts_with(['"', '\'']) || written.contains("Annotated[") {
        true => type_text(file, file.expression(annotation)),
        false => one_line(file, annotation.span),
    }
}

/// An annotation without its quotes, and without what `Annotated` attaches to it.
pub(super) fn type_text(file: File<'_>, annotation: &Expr) -> String {
    match &annotation.node {
        Node::Subscript { value, index } if last_name(file, value) == "Annotated" => {
            index.as_items().first().map(|inner| type_text(file, inner)).unwrap_or_default()
        }
        Node::Literal(_) => {
            one_line(file, annotation.span).trim_matches(['"', '\'']).trim().to_owned()
        }
        _ => one_line(file, annotation.span),
    }
}

/// Code without its line breaks and comments.
pub(super) fn one_line(file: File<'_>, span: Span) -> String {
    let written = file.slice(span);
    if !written.contains(['\n', '\r']) {
        return written.to_owned();
    }
    let tokens = file.tree.tokens(span);
    let mut line = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let before = index.checked_sub(1).map(|index| tokens[index]);
        let is_apart = before.is_some_and(|before| {
            before.kind != TokenKind::Open && before.span.end() < token.span.start()
        });
        match token.kind {
            TokenKind::Close if is_apart && line.ends_with(',') => drop(line.pop()),
            TokenKind::Close => {}
            _ if is_apart && token.text != "." => line.push(' '),
            _ => {}
        }
        line.extend(
            token.text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }),
        );
    }
    line
}
