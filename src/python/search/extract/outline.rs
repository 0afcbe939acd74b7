//! Notes what one file defines and imports.

use super::{Definition, Id, Imports, Link, Module, Package, Text, conditions};
use crate::card::Kind;
use crate::python::search::entry::{first_part, last_part};
use crate::python::syntax::{
    Part, Parts, Span, StatementId, StatementKind, Token, TokenKind, Tree,
};

/// How many bytes of a docstring are searched.
const OPENING: usize = 700;
/// A longer assignment is a table of data, of which only the name is wanted.
const MAX_ASSIGNMENT: usize = 2000;

struct Outliner<'a> {
    package: &'a mut Package,
    tree: &'a Tree,
    name: &'a str,
    module: Module,
    is_stub: bool,
}

impl Package {
    /// Adds a module's source or its stub. What comes first has the say on texts.
    pub fn add(&mut self, name: &str, tree: &Tree, is_package: bool, is_stub: bool) {
        let mut module = self.modules.remove(name).unwrap_or_default();
        module.is_package |= is_package;
        let mut outliner = Outliner { package: self, tree, name, module, is_stub };
        let text = outliner.docstring(None);
        outliner.module.text = outliner.module.text.take().or(text);
        outliner.block(None, None);
        let module = outliner.module;
        self.modules.insert(name.to_owned(), module);
    }
}

impl Imports {
    pub fn of(tree: &Tree) -> Self {
        let mut imports = Self::default();
        imports.add(tree);
        imports
    }

    /// Adds a file's absolute imports, those inside functions too.
    pub fn add(&mut self, tree: &Tree) {
        let is_import = |&id: &StatementId| {
            matches!(tree.kind(id), StatementKind::Import | StatementKind::From)
        };
        for id in tree.descendants(None).filter(is_import) {
            let Parts::Imports { module, names } = tree.parts(id) else { continue };
            for import in names {
                let name = tree.slice(import.name);
                let target = match module {
                    Some(module) => format!("{}.{name}", tree.slice(*module)),
                    None => name.to_owned(),
                };
                if !target.starts_with('.') {
                    self.modules.insert(first_part(&target).to_owned());
                    self.aliases.extend(import.alias.map(|it| (tree.slice(it).to_owned(), target)));
                }
            }
        }
    }
}

impl Outliner<'_> {
    fn block(&mut self, header: Option<StatementId>, class: Option<Id>) {
        let (tree, mut is_taken) = (self.tree, false);
        for id in tree.children(header) {
            let is_dead = conditions::is_dead(tree, id, self.package.version, &mut is_taken);
            match tree.kind(id) {
                StatementKind::Def => self.function(id, class),
                StatementKind::Class => self.class(id, class),
                StatementKind::Import | StatementKind::From if class.is_none() => self.import(id),
                StatementKind::Simple => self.simple(id, class),
                StatementKind::TypeAlias => {
                    if let Parts::TypeAlias { name, .. } = tree.parts(id) {
                        self.variable(id, tree.slice(*name), class, None);
                    }
                }
                StatementKind::For | StatementKind::While => {}
                kind if kind.opens_block() && !is_dead => self.block(Some(id), class),
                _ => {}
            }
        }
    }

    fn function(&mut self, id: StatementId, class: Option<Id>) {
        let (tree, name) = (self.tree, self.tree.defined_name(id));
        if let ("__init__", Some(class)) = (name, class) {
            self.constructor(id, class);
        }
        let kind = if class.is_some() { Kind::Method } else { Kind::Function };
        let mut function = Definition { kind, text: self.docstring(Some(id)), ..self.named(name) };
        for decorator in tree.decorators(id) {
            let code = tree.slice(decorator.span);
            let (callee, arguments) = code.split_once('(').unwrap_or((code, ""));
            let callee = last_part(callee).to_lowercase();
            function.is_deprecated |= callee == "deprecated";
            if class.is_some() && (callee.ends_with("property") || callee.ends_with("readonly")) {
                function.kind = Kind::Property;
            } else if callee.contains("doc") || callee == "wraps" {
                let lender = leading_name(arguments.trim_start());
                function.link = lender.map(|lender| (Link::TextFrom, lender.to_owned()));
            }
        }
        self.define(function, class);
    }

    /// Its attributes are the class's, and so is its text where the class has none.
    fn constructor(&mut self, id: StatementId, class: Id) {
        let tree = self.tree;
        for inner in tree.in_scope(Some(id)) {
            let target = targets(tree, inner).next().and_then(|it| it.strip_prefix("self."));
            if let Some(name) = target.filter(|name| is_name(name) && !name.starts_with('_')) {
                self.variable(inner, name, Some(class), None);
            }
        }
        if self.package.definitions[class].text.is_none() {
            self.package.definitions[class].text = self.docstring(Some(id));
        }
    }

    fn class(&mut self, id: StatementId, outer: Option<Id>) {
        let tree = self.tree;
        let bases = match tree.parts(id) {
            Parts::Class(header) => header.bases.as_slice(),
            _ => &[],
        };
        let bases = bases.iter().filter_map(|base| leading_name(tree.slice(base.span)));
        let is_deprecation = |it: &Part| {
            leading_name(tree.slice(it.span)).is_some_and(|name| last_part(name) == "deprecated")
        };
        let class = Definition {
            kind: Kind::Class,
            text: self.docstring(Some(id)),
            bases: bases.map(str::to_owned).collect(),
            is_deprecated: tree.decorators(id).any(is_deprecation),
            ..self.named(tree.defined_name(id))
        };
        let class = self.define(class, outer);
        self.block(Some(id), Some(class));
    }

    fn import(&mut self, id: StatementId) {
        let tree = self.tree;
        let Parts::Imports { module, names } = tree.parts(id) else { return };
        let from = module.map(|module| self.absolute(tree.slice(module)));
        for import in names {
            let (name, bound) = (tree.slice(import.name), import.bound(tree.text()));
            let target = match (&from, import.alias) {
                (Some(from), _) if name == "*" => {
                    self.module.stars.push(from.clone());
                    // A stub has no other use for a star.
                    self.module.lists_more |= self.is_stub;
                    continue;
                }
                (Some(from), _) => format!("{from}.{name}"),
                (None, Some(_)) => name.to_owned(),
                (None, None) => bound.to_owned(),
            };
            let binding = self.module.names.entry(bound.to_owned()).or_default();
            binding.is_reexport |= import.alias.is_some() && name == bound;
            binding.imports.push(target);
        }
    }

    fn absolute(&self, written: &str) -> String {
        let name = written.trim_start_matches('.');
        let dots = written.len() - name.len();
        if dots == 0 {
            return name.to_owned();
        }
        let mut parts: Vec<_> = self.name.split('.').collect();
        parts.truncate((parts.len() + usize::from(self.module.is_package)).saturating_sub(dots));
        parts.extend(Some(name.trim()).filter(|name| !name.is_empty()));
        parts.join(".")
    }

    fn simple(&mut self, id: StatementId, class: Option<Id>) {
        let (tree, span) = (self.tree, self.tree.statement(id).span);
        let Some(first) = leading_name(tree.slice(span)) else { return };
        if first_part(first) == "__all__" {
            return self.list(span);
        }
        let names: Vec<_> = targets(tree, id).filter(|name| is_name(name)).collect();
        if names.is_empty() && class.is_none() && first.contains("doc") {
            return self.attach_text(span);
        }
        let is_plain = names.len() == 1 && span.len() <= MAX_ASSIGNMENT;
        for name in names {
            let link = is_plain.then(|| link(tree, id, name)).flatten();
            // A type variable is no part of an interface.
            if !link
                .as_ref()
                .is_some_and(|(_, to)| matches!(last_part(to), "TypeVar" | "ParamSpec"))
            {
                self.variable(id, name, class, link);
            }
        }
    }

    fn variable(
        &mut self,
        id: StatementId,
        name: &str,
        class: Option<Id>,
        link: Option<(Link, String)>,
    ) {
        let tree = self.tree;
        let below = tree.next_sibling(id).and_then(|next| tree.string_statement(next));
        let above = || {
            let comments = tree.comments_above(id).map_while(|line| line.strip_prefix("#:"));
            let mut lines: Vec<_> = comments.collect();
            lines.reverse();
            lines.join("\n")
        };
        let text = self.text(&below.unwrap_or_else(|| above().into()));
        let kind = if class.is_some() { Kind::Attribute } else { Kind::Variable };
        self.define(Definition { kind, text, link, ..self.named(name) }, class);
    }

    /// Reads `__all__ = […]`, `__all__ += […]` and `__all__.extend(…)`.
    fn list(&mut self, span: Span) {
        for token in self.tree.tokens(span).iter().skip(1) {
            match token.kind {
                TokenKind::String => self.module.listed.extend(self.string(token)),
                TokenKind::Name => {
                    let is_plain = matches!(token.text, "append" | "extend" | "list" | "str");
                    self.module.lists_more |= !is_plain;
                    self.module.lists_everything |= matches!(token.text, "dir" | "globals");
                }
                _ => {}
            }
        }
    }

    /// Reads a call such as `add_newdoc("module", "Class", ("method", "Its text."))`.
    fn attach_text(&mut self, span: Span) {
        let tokens = self.tree.tokens(span);
        let strings = tokens.iter().filter(|token| token.kind == TokenKind::String);
        let strings: Vec<_> = strings.filter_map(|token| self.string(token)).collect();
        let Some(at) = strings.iter().position(|string| string.contains('\n')) else { return };
        if let Some(path) = strings.get(1..at).filter(|path| !path.is_empty())
            && let Some(text) = self.text(&strings[at])
        {
            self.package.attached_texts.push((path.join("."), text));
        }
    }

    /// A name that is defined again, as by an overload or a stub, stays one definition.
    fn define(&mut self, new: Definition, class: Option<Id>) -> Id {
        let definitions = &mut self.package.definitions;
        let (next, name) = (definitions.len(), new.name.clone());
        let id = match class {
            Some(class) => *definitions[class].members.entry(name).or_insert(next),
            None => *self.module.names.entry(name).or_default().definition.get_or_insert(next),
        };
        let Some(old) = definitions.get_mut(id) else {
            definitions.push(new);
            return id;
        };
        if matches!(old.kind, Kind::Variable | Kind::Attribute) {
            old.kind = new.kind;
        }
        old.text = old.text.take().or(new.text);
        old.link = old.link.take().or(new.link);
        old.is_deprecated &= new.is_deprecated;
        if old.bases.is_empty() {
            old.bases = new.bases;
        }
        id
    }

    fn named(&self, name: &str) -> Definition {
        Definition { module: self.name.to_owned(), name: name.to_owned(), ..Definition::default() }
    }

    fn string(&self, token: &Token<'_>) -> Option<String> {
        self.tree.string_value(token.span).map(Into::into)
    }

    fn docstring(&mut self, scope: Option<StatementId>) -> Option<Text> {
        let tree = self.tree;
        self.text(&tree.docstring(scope)?)
    }

    fn text(&mut self, whole: &str) -> Option<Text> {
        self.count_mentions(whole);
        let end = whole.floor_char_boundary(whole.len() - whole.trim_start().len() + OPENING);
        let opening = whole.get(..end).filter(|opening| !opening.trim().is_empty())?;
        Some(Text { opening: opening.to_owned(), whole_length: whole.len() })
    }

    /// A name after a dot or a backquote is code, as in `np.zeros` or `` `zeros` ``.
    fn count_mentions(&mut self, text: &str) {
        let mentions = &mut self.package.mentions;
        for mark in memchr::memchr2_iter(b'.', b'`', text.as_bytes()) {
            let rest = text.get(mark + 1..).unwrap_or_default();
            let length = rest.bytes().take_while(|it| it.is_ascii_alphanumeric() || *it == b'_');
            match rest.get(..length.count()).filter(|name| !name.is_empty()) {
                Some(name) if let Some(count) = mentions.get_mut(name) => *count += 1,
                Some(name) => drop(mentions.insert(name.to_owned(), 1)),
                None => {}
            }
        }
    }
}

/// What the value or the annotation of an assignment to `name` says of it.
fn link(tree: &Tree, id: StatementId, name: &str) -> Option<(Link, String)> {
    let Parts::Assignment { annotation, value, .. } = tree.parts(id) else { return None };
    let written = |part: &Option<Part>| part.as_ref().map_or("", |part| tree.slice(part.span));
    let (annotation, value) = (written(annotation), written(value));
    let declared = || Some((Link::Instance, leading_name(annotation)?.to_owned()));
    let Some(first) = leading_name(value) else { return declared() };
    if first == value && !matches!(value, "None" | "True" | "False") {
        return Some((Link::Alias, first.to_owned()));
    }
    let Some(arguments) = value.get(first.len()..)?.strip_prefix('(') else { return declared() };
    let accessor = arguments.split_once(',').and_then(|(own_name, class)| {
        (own_name.trim().trim_matches(['"', '\'']) == name).then(|| leading_name(class.trim()))?
    });
    match accessor.filter(|class| class.starts_with(char::is_uppercase)) {
        Some(class) => Some((Link::Accessor, class.to_owned())),
        None => declared().or(Some((Link::Instance, first.to_owned()))),
    }
}

/// `a` and `self.b` of `a, self.b =`, without any annotation.
fn targets(tree: &Tree, id: StatementId) -> impl Iterator<Item = &str> {
    let targets = tree.targets_text(id).split([':', '[', '(']).next().unwrap_or_default();
    let is_subscript =
        tree.targets_text(id).get(targets.len()..).is_some_and(|it| it.starts_with(['[', '(']));
    targets.split([',', '=']).map(str::trim).filter(move |_| !is_subscript)
}

/// The dotted name that some code starts with.
fn leading_name(code: &str) -> Option<&str> {
    let end = code.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.'));
    code.get(..end.unwrap_or(code.len())).filter(|name| name.split('.').all(is_name))
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_numeric())
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
