//! Works out what the cursor points at.

use crate::card::Remark;
use crate::python::infer::{
    Definition, File, Inference, Member, Policy, Site, Type, WrittenCall, last_name,
};
use crate::python::reference::{self, Topic};
use crate::python::syntax::{
    CallSite, Cursor, Expr, Node, Parts, Quoted, Slot, Span, StatementKind, TokenKind,
};

/// Which thing is meant, and how the code reached it.
#[derive(Clone)]
pub struct Symbol<'a> {
    pub definition: Definition<'a>,
    pub member: Option<Member<'a>>,
    /// The full name that the code reached it by, where that went through a module.
    pub imported_as: Option<String>,
    /// The name at the cursor, where it is read as a value.
    pub usage: Option<(File<'a>, &'a Expr)>,
    /// The call in which it is the callee.
    pub call: Option<(File<'a>, Span)>,
    /// The variable that is another name for it.
    pub alias: Option<Definition<'a>>,
    pub remarks: Vec<Remark>,
    /// That of the inference which found it, under which its card is made too.
    pub policy: Policy,
    /// Set while a card is made that other requests will share.
    pub settled: Option<Settled<'a>>,
}

/// What the code around a symbol decides about its card. It is settled before the card is looked
/// for, so that making the card reads none of that code.
#[derive(Clone, Copy)]
pub struct Settled<'a> {
    pub title: &'a str,
    pub overload: Option<Site<'a>>,
}

pub enum Pointed<'a> {
    Symbol(Box<Symbol<'a>>),
    Topic(Box<Topic>),
    /// A keyword argument's name.
    Keyword(CallSite),
}

impl<'a> Symbol<'a> {
    pub fn of(resolver: &Inference<'a>, definition: Definition<'a>) -> Self {
        let target = resolver.aliased(definition);
        Self {
            definition: target.unwrap_or(definition),
            member: None,
            imported_as: None,
            usage: None,
            call: None,
            alias: target.map(|_| definition),
            remarks: Vec::new(),
            policy: resolver.policy(),
            settled: None,
        }
    }

    pub fn of_member(resolver: &Inference<'a>, member: Member<'a>, name: &str) -> Option<Self> {
        let imported_as = match member.receiver {
            Type::Module(module) if member.owner.is_none() => {
                Some(format!("{}.{name}", module.name))
            }
            _ => None,
        };
        Some(Self {
            member: Some(member),
            imported_as,
            ..Self::of(resolver, resolver.best(member.definitions)?)
        })
    }
}

/// The symbol of a full dotted name.
pub fn symbol_named<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<Symbol<'a>> {
    let Some((holder, last)) = name.rsplit_once('.') else {
        return Some(Symbol::of(resolver, resolver.by_name(name)?));
    };
    let found = resolver.by_name(holder);
    let members = found.map(|found| {
        let members = resolver.members(resolver.definition_type(found), last);
        match members.is_empty() {
            true => resolver.members(accessor_type(resolver, holder).unwrap_or_default(), last),
            false => members,
        }
    });
    let by_attribute = members.and_then(|members| {
        let symbol =
            Symbol::of_member(resolver, resolver.best_documented(*members.first()?, last), last)?;
        // A member of an object or an accessor keeps the name that it was asked for by.
        let is_object =
            found.is_some_and(|it| it.is_variable() || matches!(it, Definition::Function(_)));
        Some(Symbol {
            imported_as: symbol.imported_as.or(is_object.then(|| name.to_owned())),
            ..symbol
        })
    });
    by_attribute.or_else(|| Some(Symbol::of(resolver, Definition::Module(resolver.module(name)?))))
}

/// What an instance gives for a class's attribute such as `pandas.Series.str`.
fn accessor_type<'a>(resolver: &Inference<'a>, name: &'a str) -> Option<Type<'a>> {
    let (class, accessor) = name.rsplit_once('.')?;
    let instance = resolver.instances(resolver.definition_type(resolver.by_name(class)?));
    Some(resolver.attribute_type(instance, accessor))
}

/// What the name at the cursor means, with the name's span.
pub fn pointed_at<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    cursor: &Cursor<'a>,
) -> Option<(Span, Pointed<'a>)> {
    let token = cursor.token()?;
    let site = file.site(cursor.statement);
    if token.kind == TokenKind::String && is_quoted_annotation(site, cursor) {
        let inner = file.0.tree.cursor_in(
            site.id,
            Quoted::of(file.tree.text(), token.span).content,
            cursor.offset(),
        );
        return pointed_at(resolver, file, &inner);
    }
    if token.kind != TokenKind::Name {
        return None;
    }
    let is_attribute = cursor.neighbour(-1) == Some(".");
    let call = cursor.chain_call();
    let symbol = match site.kind() {
        StatementKind::Import | StatementKind::From => in_import(resolver, site, token.span),
        _ if is_attribute => read_called(
            resolver,
            file,
            cursor.chain()?,
            call.map(|span| WrittenCall { file, span, is_open: false }),
        ),
        _ => match declared_here(resolver, site, token.span) {
            Some(definition) => Some(Symbol::of(resolver, definition)),
            None => match cursor.call(true) {
                Some(call) if call.slot == Slot::Keyword(token.span) => {
                    return Some((token.span, Pointed::Keyword(call)));
                }
                _ => read_called(resolver, file, token.span, None),
            },
        },
    };
    let is_users = |symbol: &Symbol<'a>| match symbol.definition {
        Definition::Variable(site, _) => !site.file.is_stub && site.scope().is_some(),
        _ => true,
    };
    let topic = match is_attribute || site.owner().is_some() {
        _ if symbol.as_ref().is_some_and(is_users) => None,
        true => reference::special_member(token.text).or_else(|| reference::constant(token.text)),
        false => reference::constant(token.text),
    };
    let pointed = match topic {
        Some(topic) => Pointed::Topic(Box::new(topic)),
        None => {
            Pointed::Symbol(Box::new(Symbol { call: call.map(|call| (file, call)), ..symbol? }))
        }
    };
    Some((token.span, pointed))
}

/// The symbol that a name or an attribute reads. A call of it tells which of several is meant.
pub(super) fn read_called<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    span: Span,
    call: Option<WrittenCall<'a>>,
) -> Option<Symbol<'a>> {
    let expression = resolver.parse(file, span);
    let symbol = match &expression.node {
        Node::Name => {
            let name = file.slice(span);
            let symbol = best_found(resolver, |resolver| resolver.lookup(file, span).definitions)?;
            Symbol { imported_as: imported_name(file, span, name), ..symbol }
        }
        Node::Attribute { value, name } => {
            attribute(resolver, file, value, file.slice(*name), call)?
        }
        _ => return None,
    };
    Some(Symbol { usage: Some((file, expression)), ..symbol })
}

/// The best of some definitions. Where the files lack what was imported, the helper may have it.
fn best_found<'a>(
    resolver: &Inference<'a>,
    definitions: impl Fn(&Inference<'a>) -> Vec<Definition<'a>>,
) -> Option<Symbol<'a>> {
    let best = |resolver: &Inference<'a>| resolver.best(&definitions(resolver));
    let found = resolver.files_first(|resolver| {
        let found = best(resolver).filter(|best| !matches!(best, Definition::Missing(_)))?;
        Some(Symbol::of(resolver, found))
    });
    found.or_else(|| Some(Symbol::of(resolver, best(resolver)?)))
}

fn attribute<'a>(
    resolver: &Inference<'a>,
    file: File<'a>,
    receiver: &'a Expr,
    name: &'a str,
    call: Option<WrittenCall<'a>>,
) -> Option<Symbol<'a>> {
    let found = resolver.files_first(|resolver| {
        let members = resolver.members(resolver.infer(file, receiver), name);
        (!members.is_empty()).then(|| (members, resolver.policy()))
    });
    let found = found.or_else(|| {
        let member = resolver.assigned_from_outside(file, resolver.infer(file, receiver), name)?;
        Some((vec![member], resolver.policy()))
    });
    let Some((mut members, policy)) = found else {
        let guessed =
            Symbol::of_member(resolver, resolver.guess(file, receiver, name, call)?, name)?;
        let policy = resolver.guessing().policy();
        return Some(Symbol { remarks: vec![Remark::Guess], policy, ..guessed });
    };
    let resolver = resolver.with_policy(policy);
    // Of two guarded imports the installed one counts, and then the member that takes the call.
    if members.len() > 1 {
        members.sort_by_cached_key(|member| {
            let refuses =
                call.is_some_and(|call| !resolver.without_helper().accepts(*member, call));
            (matches!(member.receiver, Type::Missing(_)), refuses)
        });
    }
    let mut symbol = Symbol::of_member(resolver, resolver.best_documented(members[0], name), name)?;
    let spelling = |member: &Member<'a>| {
        resolver.as_instance(member.receiver).map(|own| format!("{}.{name}", own.class.name()))
    };
    let mut others = Vec::new();
    for other in members.iter().filter(|other| other.definitions != members[0].definitions) {
        let other = spelling(other).filter(|other| Some(other) != spelling(&members[0]).as_ref());
        others.extend(other.filter(|other| !others.contains(other)));
    }
    symbol.remarks.extend((!others.is_empty()).then_some(Remark::Alternatives(others)));
    if !matches!(members[0].receiver, Type::Module(_) | Type::ClassOf(_) | Type::Missing(_))
        && receiver.span.len() < 60
    {
        symbol.remarks.push(Remark::InferredFrom(format!("{}.{name}", file.slice(receiver.span))));
    }
    Some(symbol)
}

/// The definition that the name at `span` makes, rather than reads.
fn declared_here<'a>(
    resolver: &Inference<'a>,
    site: Site<'a>,
    span: Span,
) -> Option<Definition<'a>> {
    let name = site.file.slice(span);
    if site.kind().opens_scope() && site.tree().name_span(site.id) == span {
        return resolver.bound_by(site, name).pop();
    }
    let holds = |part: &crate::python::syntax::Part| part.span.contains(span.start());
    let is_target = match site.parts() {
        Parts::Function(function) => {
            return Some(Definition::Parameter(
                site,
                function.parameters.iter().position(|own| own.name == span)?,
            ));
        }
        Parts::Assignment { targets, .. } => targets.iter().any(holds),
        Parts::For { target, .. } | Parts::Case { pattern: target, .. } => holds(target),
        Parts::With { items, .. } => {
            items.iter().filter_map(|(_, target)| target.as_ref()).any(holds)
        }
        Parts::Except { name: Some(own), .. } | Parts::TypeAlias { name: own, .. } => *own == span,
        _ => false,
    };
    is_target.then(|| resolver.bound_by(site, name).pop())?
}

fn in_import<'a>(resolver: &Inference<'a>, site: Site<'a>, span: Span) -> Option<Symbol<'a>> {
    let file = site.file;
    let Parts::Imports { module, names } = site.parts() else {
        return None;
    };
    let import = names
        .iter()
        .find(|import| import.name.contains(span.start()) || import.alias == Some(span));
    let dotted = match (module, import) {
        (Some(_), Some(import)) => {
            let symbol = best_found(resolver, |resolver| resolver.imported(site, import))?;
            return Some(Symbol {
                imported_as: imported_from(site, import.bound(file.tree.text())),
                ..symbol
            });
        }
        (None, Some(import)) if import.alias == Some(span) => import.name,
        (None, Some(import)) => import.name.to(span),
        (module, None) => module.filter(|module| module.contains(span.start()))?.to(span),
    };
    let written = file.slice(dotted);
    Some(Symbol::of(
        resolver,
        resolver
            .imported_module(file, written)
            .map_or(Definition::Missing(written), Definition::Module),
    ))
}

/// The full name under which `from module import name` brought a name into a file.
pub fn imported_name(file: File<'_>, span: Span, name: &str) -> Option<String> {
    let scope = file.tree.scope_of(file.tree.statement_before(span.start())?);
    let mut mentions = file.tree.mentions(scope, name).chain(file.tree.mentions(None, name));
    imported_from(file.site(mentions.next()?), name)
}

fn imported_from(site: Site<'_>, bound: &str) -> Option<String> {
    let Parts::Imports { module: Some(module), names } =
        (site.kind() == StatementKind::From).then(|| site.parts())?
    else {
        return None;
    };
    let import = names.iter().find(|import| import.bound(site.tree().text()) == bound)?;
    Some(format!("{}.{}", site.file.slice(*module), site.file.slice(import.name)))
        .filter(|name| !name.starts_with('.'))
}

/// Whether the string at the cursor stands for a type.
fn is_quoted_annotation(site: Site<'_>, cursor: &Cursor<'_>) -> bool {
    let annotations = match site.parts() {
        Parts::Function(function) => function
            .parameters
            .iter()
            .filter_map(|own| own.annotation.as_ref())
            .chain(&function.returns)
            .collect(),
        Parts::Assignment { annotation: Some(annotation), .. } => vec![annotation],
        _ => Vec::new(),
    };
    let mut around = annotations
        .into_iter()
        .find(|part| part.span.contains(cursor.offset()))
        .map(|part| site.file.expression(part));
    while let Some(expression) = around {
        around = match &expression.node {
            Node::Literal(_) => return true,
            Node::Call { .. } => None,
            Node::Subscript { value, .. } if last_name(site.file, value) == "Literal" => None,
            Node::Subscript { value, index } if last_name(site.file, value) == "Annotated" => {
                index.as_items().first()
            }
            _ => {
                expression.children().into_iter().find(|inner| inner.span.contains(cursor.offset()))
            }
        }
        .filter(|inner| inner.span.contains(cursor.offset()));
    }
    false
}
