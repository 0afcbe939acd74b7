//! From clangd's answers to the library's public names.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;
use url::Url;

use super::process::{Process, Silence};
use crate::cpp::docset::Index;
use crate::cpp::library::{LIBRARY, unqualified};
use crate::cpp::reader::Tokens;
use crate::cpp::standard::Dialect;
use crate::language::Request;

/// Questions about one request's document.
pub struct Session<'a> {
    pub(super) process: Arc<Process>,
    pub(super) request: &'a Request,
    pub(super) dialect: Dialect,
    pub(super) timeout: Duration,
}

pub enum Verdict {
    Library(String),
    /// The user's own, or another library's.
    Foreign,
    Unsure(String),
}

impl Session<'_> {
    /// Lets clangd parse the document ahead of the first question.
    pub fn warm_up(&self) {
        self.process.show(&self.request.document);
    }

    pub fn symbol(&self, tokens: &Tokens, at: usize, index: &Index) -> Verdict {
        let (word, offset) = (tokens.text(at), tokens.range(at).start);
        let mut containers = match self.containers(word, offset) {
            Ok(containers) => containers,
            Err(silence) => return Verdict::Unsure(silence.to_string()),
        };
        // `printf` is both in `std` and global, and then one question is enough.
        containers.sort();
        containers.dedup();
        let mut best = Verdict::Unsure("it knows no such symbol".to_owned());
        for container in containers {
            let verdict = match public_scope(&container) {
                Some((scope, None)) => Verdict::Library(member(&scope, word)),
                Some((_, Some(internal))) => self.member_of_internal(internal, tokens, at),
                None => self.outside_std(&container, word, offset, index),
            };
            match (&verdict, &best) {
                // In a template, the overloads are not yet chosen from.
                (Verdict::Foreign, _) => return verdict,
                (Verdict::Unsure(_), Verdict::Library(_)) => {}
                _ => best = verdict,
            }
        }
        best
    }

    /// The type of the first parameter of the overload that is called: `std::tuple`, `int`, `float`.
    pub fn first_parameter(&self, offset: usize) -> Option<String> {
        let text = self.hover_text(offset)?;
        let mut lines = text.lines().skip_while(|line| !line.starts_with("Parameters"));
        let line = lines.nth(1)?.trim_start_matches("- ");
        let mut words = line.split([' ', '<']).filter(|word| *word != "const");
        Some(match words.next()? {
            "int" | "long" => "int".to_owned(),
            "float" | "double" => "float".to_owned(),
            name => format!("std::{}", unqualified(name)),
        })
    }

    /// The scopes of the symbols that a word stands for. They end in `::`, but for the global one.
    fn containers(&self, word: &str, offset: usize) -> Result<Vec<String>, Silence> {
        let describe = |reply: &Result<Value, Silence>| match reply {
            Ok(symbols) => {
                let name = |it| format!("{}{}", text(it, "containerName"), text(it, "name"));
                let names: Vec<_> = items(symbols).iter().map(name).collect();
                format!("[{}]", names.join(", "))
            }
            Err(silence) => silence.to_string(),
        };
        let ask = || self.ask("textDocument/symbolInfo", offset);
        let symbols = (self.request.trace).step("clangd symbolInfo", ask, describe)?;
        // A `using` declaration only stands for the others.
        let is_meant = |it: &&Value| text(it, "name") == word && !text(it, "usr").contains("@UD@");
        let meant = items(&symbols).iter().filter(is_meant);
        let container = |symbol| match text(symbol, "containerName") {
            name if name.is_empty() || name.ends_with("::") => name.to_owned(),
            name => format!("{name}::"),
        };
        Ok(meant.map(container).collect())
    }

    /// Where a base class serves several public ones, the hover on the object says which it is.
    fn member_of_internal(&self, internal: &str, tokens: &Tokens, at: usize) -> Verdict {
        let classes = LIBRARY.internals.get(internal);
        let class = match classes.map_or(&[][..], Vec::as_slice) {
            [] => None,
            [only] => Some(only),
            several => (tokens.name_ending(at.wrapping_sub(2)))
                .filter(|_| tokens.before(at) == ".")
                .and_then(|object| self.hover_text(tokens.range(object).start))
                .and_then(|text| {
                    let declared = text.lines().find(|line| line.starts_with("Type:"))?;
                    let mut words = declared.split(|c: char| !c.is_alphanumeric() && c != '_');
                    words.find_map(|word| several.iter().find(|class| *class == word))
                }),
        };
        match class {
            Some(class) => Verdict::Library(member(&format!("std::{class}"), tokens.text(at))),
            None => Verdict::Unsure(format!("{internal} is internal to the library")),
        }
    }

    /// The C library's names are global, as the user's may be. The definition tells them apart.
    fn outside_std(&self, container: &str, word: &str, offset: usize, index: &Index) -> Verdict {
        let name = match container.strip_suffix("::") {
            Some(class) => (index.global(self.dialect, class)).map(|class| member(&class, word)),
            None => index.global(self.dialect, word),
        };
        let Some(name) = name else {
            return Verdict::Foreign;
        };
        let definition = || -> Option<PathBuf> {
            let places = self.ask("textDocument/definition", offset).ok()?;
            let uri = text(items(&places).first()?, "uri");
            Url::parse(uri).ok()?.to_file_path().ok()
        };
        let describe = |path: &Option<PathBuf>| match path {
            Some(path) => path.display().to_string(),
            None => "none".to_owned(),
        };
        let Some(path) = (self.request.trace).step("clangd definition", definition, describe)
        else {
            return Verdict::Unsure("it knows no definition".to_owned());
        };
        let own_folder = self.request.document.path.as_ref().and_then(|it| it.parent());
        let workspace = self.request.workspace.iter().map(PathBuf::as_path);
        let mut projects = workspace.chain(own_folder).filter(|it| it.parent().is_some());
        let is_installed = path.iter().any(|step| step.eq_ignore_ascii_case("include"));
        match is_installed && !projects.any(|project| path.starts_with(project)) {
            true => Verdict::Library(name),
            false => Verdict::Foreign,
        }
    }

    fn hover_text(&self, offset: usize) -> Option<String> {
        let ask = || {
            let hover = self.ask("textDocument/hover", offset).ok()?;
            Some(hover["contents"]["value"].as_str()?.to_owned())
        };
        let describe = |text: &Option<String>| {
            let first = text.as_deref().and_then(|text| text.lines().next());
            first.unwrap_or("none").to_owned()
        };
        self.request.trace.step("clangd hover", ask, describe)
    }

    fn ask(&self, method: &str, offset: usize) -> Result<Value, Silence> {
        (self.process).ask(method, &self.request.document, offset, self.timeout)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Library(text) | Self::Unsure(text) => text,
            Self::Foreign => "not the standard library's",
        })
    }
}

/// A container in `std` without its inline namespaces, and its class if that is an internal one.
fn public_scope(container: &str) -> Option<(String, Option<&str>)> {
    let inner = container.strip_prefix("std::")?.split_terminator("::");
    let is_namespace = |part: &str| {
        let version = part.trim_start_matches(|c: char| c == '_' || c.is_alphabetic());
        let is_versioned = !version.is_empty() && version.parse::<u32>().is_ok();
        is_versioned || matches!(part, "__fs" | "__cust" | "__cpo" | "_Cpo" | "__debug")
    };
    let mut scope = "std".to_owned();
    for part in inner {
        match part.starts_with('_') {
            true if is_namespace(part) => {}
            true => return Some((scope, Some(part))),
            false => scope = format!("{scope}::{part}"),
        }
    }
    Some((scope, None))
}

/// A constructor stands for its class.
fn member(scope: &str, word: &str) -> String {
    match unqualified(scope) == word {
        true => scope.to_owned(),
        false => format!("{scope}::{word}"),
    }
}

/// The first versions of clangd give one object, and later ones a list.
fn items(reply: &Value) -> &[Value] {
    match reply {
        Value::Array(items) => items,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

fn text<'a>(object: &'a Value, key: &str) -> &'a str {
    object[key].as_str().unwrap_or_default()
}
