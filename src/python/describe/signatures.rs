//! Signatures, from `def` statements and from the fields of generated constructors.

use super::type_names::{readable, shortened_variable, upper_bounds};
use super::{Describer, add_docs};
use crate::card::{
    Card, Docs, Entry, Parameter, ParameterKind, Provenance, Signature, is_sentinel,
    is_sentinel_type, split_top_level,
};
use crate::python::environment::Origin;
use crate::python::semantics::{Bound, Definition, File, Semantics, Site, Symbol, last_name};
use crate::python::syntax::{Expr, Node, Part, Span, TokenKind};

impl<'a> Describer<'_, 'a> {
    /// Every overload, with the one that fits the call first.
    pub(super) fn signatures(
        &self,
        symbol: &Symbol<'a>,
        bound: &Bound<'a>,
        name: &str,
    ) -> Vec<Signature> {
        let mut overloads = self.semantics.overloads(bound.site);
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
        }
        borrow_keyword_defaults(&mut signatures, symbol.call.is_some());
        signatures
    }

    /// The overload that the symbol's call chooses, where there is a choice.
    pub(super) fn fitting_overload(
        &self,
        symbol: &Symbol<'a>,
        bound: &Bound<'a>,
    ) -> Option<Site<'a>> {
        let semantics = self.semantics;
        if let Some(settled) = symbol.settled {
            return settled.overload;
        }
        let (file, call) = symbol.call.filter(|_| semantics.overloads(bound.site).len() > 1)?;
        semantics.without_helper().callee_overloads(file, bound, call).first().copied()
    }

    pub(super) fn signature(&self, bound: &Bound<'a>, name: &str) -> Signature {
        let (site, file) = (bound.site, bound.site.file);
        let has_receiver = self.semantics.binds_first(bound)
            && site.parameters().first().is_some_and(|first| first.kind != ParameterKind::Variadic);
        let mut type_arguments = self.type_arguments(bound);
        type_arguments.extend(upper_bounds(site));
        type_arguments.extend(shortened_variable(site));
        let annotation = |part| readable(file, &annotation_text(file, part), &type_arguments);
        let parameters =
            site.parameters().iter().skip(usize::from(has_receiver)).map(|parameter| Parameter {
                name: file.slice(parameter.name).to_owned(),
                kind: parameter.kind,
                annotation: parameter.annotation.as_ref().map(annotation),
                default: parameter.default.as_ref().map(|part| one_line(file, part.span)),
            });
        let function = site.function();
        Signature {
            prefix: if function.is_some_and(|function| function.is_async) { "async" } else { "" },
            name: name.to_owned(),
            parameters: parameters.collect(),
            returns: function.and_then(|function| function.returns.as_ref()).map(annotation),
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
            if is_left_out || self.semantics.is_listed("not_fields", field) {
                continue;
            }
            let annotation =
                site.annotation().map(|own| readable(file, &type_text(file, own), &[]));
            signature.parameters.push(Parameter {
                name: field.to_owned(),
                kind,
                annotation,
                default: value.and_then(|value| field_default(self.semantics, file, value)),
            });
            let written = self
                .variable_text(site)
                .map(|text| self.semantics.read_docstring(text, field).docs.body);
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
            let comment =
                || Some(self.semantics.read_docstring(self.own_comment(site)?, field).docs.body);
            entries.extend(written.or_else(in_class).or_else(comment).map(|description| Entry {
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
            true => self.semantics.implementation(function, function.name())?.site()?,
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
    /// A package's stub may also state a wrong default, and the code is what runs.
    fn fill_in_defaults(&self, bound: &Bound<'a>, signatures: &mut [Signature]) {
        let may_err = bound.site.file.is_stub && bound.site.file.module.origin == Origin::Installed;
        let is_elided = |own: &Parameter| own.default.as_deref() == Some("...");
        // An overload for one value has that value as its default.
        let is_fixed = |own: &Parameter| own.annotation.as_deref().and_then(only_value).is_some();
        let parameters = signatures.iter_mut().flat_map(|signature| &mut signature.parameters);
        let mut doubtful = parameters
            .filter(|own| is_elided(own) || may_err && own.default.is_some() && !is_fixed(own))
            .peekable();
        let Some(implementation) = doubtful.peek().and_then(|_| self.implementation_of(bound.site))
        else {
            return;
        };
        let file = implementation.file;
        for parameter in doubtful {
            let real = implementation
                .parameters()
                .iter()
                .find(|real| file.slice(real.name) == parameter.name);
            let Some(default) = real.and_then(|real| real.default.as_ref()) else { continue };
            let written = one_line(file, default.span);
            let contradicts = || {
                let stated = parameter.default.as_deref().unwrap_or_default();
                matches!(file.expression(default).node, Node::Literal(_))
                    && written != "None"
                    && written.trim_matches(['"', '\'']) != stated.trim_matches(['"', '\''])
            };
            if is_elided(parameter) || contradicts() {
                parameter.default = Some(written);
            }
        }
    }
}

/// Replaces a sentinel, or a `...` that no source explains, with what the docstring or the type tells.
pub(super) fn fill_in_documented_defaults(card: &mut Card, documented: &[Signature]) {
    let parameters = card.signatures.iter_mut().flat_map(|signature| &mut signature.parameters);
    let says_nothing = |default: &str| default == "..." || is_sentinel(default);
    for parameter in parameters.filter(|own| own.default.as_deref().is_some_and(says_nothing)) {
        let by_type = parameter.annotation.as_deref().and_then(only_value);
        let namesakes = documented.iter().flat_map(|own| &own.parameters);
        let by_signature =
            namesakes.filter(|own| own.name == parameter.name).map(|own| &own.default);
        let entries = card.docs.parameters.iter().filter(|entry| entry.name == parameter.name);
        let mut written = by_signature.chain(entries.map(|entry| &entry.default)).flatten();
        let by_text =
            written.find(|text| !text.contains(' ') && !says_nothing(text)).map(String::as_str);
        if let Some(default) = by_type.or(by_text) {
            parameter.default = Some(default.to_owned());
        }
    }
}

/// The one value that a type such as `Literal[False]` allows, sentinels aside.
fn only_value(annotation: &str) -> Option<&str> {
    let members = split_top_level(annotation, '|').into_iter().map(str::trim);
    let members: Vec<_> = members.filter(|member| !is_sentinel_type(member)).collect();
    match members[..] {
        ["None"] => Some("None"),
        [only] => only.strip_prefix("Literal[")?.strip_suffix(']').filter(|it| !it.contains(',')),
        _ => None,
    }
}

/// Orders overloads from the most general, which asks least of a call, to the most special.
fn narrowness(overload: &Signature) -> (bool, usize, usize) {
    let is_fixed = |own: &&Parameter| {
        own.annotation.as_ref().is_some_and(|own| own == "None" || own.starts_with("Literal["))
    };
    let takes_position =
        |own: &Parameter| !matches!(own.kind, ParameterKind::KeywordOnly | ParameterKind::Keywords);
    let required = overload.parameters.iter().filter(|own| {
        own.default.is_none()
            && !matches!(own.kind, ParameterKind::Variadic | ParameterKind::Keywords)
    });
    let demands = required.clone().count() + required.filter(is_fixed).count();
    (
        !overload.parameters.iter().any(takes_position),
        demands,
        overload.parameters.iter().filter(is_fixed).count(),
    )
}

/// A keyword that the first overload requires is optional if another overload has a default.
/// Where a call chose it, the default must agree with its type and with the result that is shown.
fn borrow_keyword_defaults(overloads: &mut [Signature], is_chosen: bool) {
    let Some((first, others)) = overloads.split_first_mut() else {
        return;
    };
    let returns = &first.returns;
    let keywords = first
        .parameters
        .iter_mut()
        .filter(|own| own.kind == ParameterKind::KeywordOnly && own.default.is_none());
    let is_one_value =
        |own: &Parameter| own.annotation.as_ref().is_some_and(|own| own.starts_with("Literal["));
    for keyword in keywords.filter(|own| !is_chosen || !is_one_value(own)) {
        let mut namesakes = others
            .iter()
            .filter(|other| !is_chosen || other.returns == *returns)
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
fn field_default<'a>(semantics: Semantics<'a>, file: File<'a>, value: &'a Expr) -> Option<String> {
    let Node::Call { arguments, .. } = &value.node else {
        return Some(one_line(file, value.span));
    };
    if !semantics.is_listed("field_functions", last_name(file, value)) {
        return Some(one_line(file, value.span));
    }
    let first = arguments.first().filter(|first| {
        first.name.is_none()
            && semantics.is_listed("default_first_field_functions", last_name(file, value))
    });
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
pub fn one_line(file: File<'_>, span: Span) -> String {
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
