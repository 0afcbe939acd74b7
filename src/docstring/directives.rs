//! reStructuredText's `.. name::` directives and MkDocs' `!!! name` admonitions.

use super::blocks::{code, take_continuation};
use super::lines::{self, Line, Lines, capitalized, is_word, split_run, take, take_deeper};
use super::{Reader, roles, targets};
use crate::card::{Block, Inline};

const ADMONITIONS: [&str; 11] = [
    "attention",
    "caution",
    "danger",
    "error",
    "hint",
    "important",
    "note",
    "notes",
    "tip",
    "todo",
    "warning",
];

pub struct Directive<'a> {
    /// In lower case, without its domain. Empty for a footnote or a comment.
    pub name: String,
    pub argument: &'a str,
    pub body: Lines<'a>,
}

pub fn opens_directive(text: &str) -> bool {
    text == ".." || [".. ", "!!! ", "??? ", "???+ "].iter().any(|mark| text.starts_with(mark))
}

pub fn take_directive<'a>(lines: &mut Lines<'a>) -> Option<Directive<'a>> {
    let line = *lines.first().filter(|line| opens_directive(line.text))?;
    take(lines, 1);
    let is_definition = targets::link_definition(line.text).is_some()
        || targets::substitution_definition(line.text).is_some();
    let text = line.text.split_once(' ').map_or("", |(_, text)| text.trim());
    let (name, rest) = split_run(text, |c| is_word(c) || c == '-' || c == ':');
    let bare = name.trim_end_matches(':').rsplit(':').next().unwrap_or(name);
    let bare = bare.to_lowercase();
    let is_misspelt = || ADMONITIONS.contains(&&*bare) || bare.starts_with("version");
    let (name, argument) = if is_definition {
        ("target".to_owned(), "")
    } else if !line.text.starts_with('.') {
        mkdocs(bare, rest.trim())
    } else if name.ends_with("::") || name.ends_with(':') && is_misspelt() {
        (bare, rest.trim())
    } else if let Some(argument) = rest.trim_start().strip_prefix("::") {
        (bare, argument.trim())
    } else {
        (String::new(), text)
    };
    let body = match is_definition {
        true => lines::take_while(lines, |next| !next.is_blank() && next.indent > line.indent),
        false if is_silent(&name) => take_deeper(lines, line.indent),
        false => take_continuation(lines, line.indent, |_| true),
    };
    Some(Directive { name, argument, body })
}

/// `!!! note "Title"` has a title where a directive has the start of its text.
fn mkdocs(name: String, rest: &str) -> (String, &str) {
    let title = rest.strip_prefix('"').map(|title| title.trim_end_matches('"'));
    match title {
        Some(title) if name == "warning" || name == "danger" => ("titled-warning".into(), title),
        Some(title) if name != "deprecated" => ("admonition".into(), title),
        _ => (name, title.unwrap_or(rest)),
    }
}

/// Directives that speak to the documentation's build and not to its reader.
fn is_silent(name: &str) -> bool {
    matches!(
        name,
        "target"
            | "currentmodule"
            | "module"
            | "index"
            | "highlight"
            | "contents"
            | "default-role"
            | "tabularcolumns"
            | "testsetup"
            | "testcleanup"
            | "role"
    )
}

impl<'a> Directive<'a> {
    /// The body after its `:option: value` lines.
    fn content(&self) -> Lines<'a> {
        let mut body = self.body;
        let is_option = |line: &Line| {
            let name = line.text.strip_prefix(':').and_then(|rest| rest.split_once(':'));
            name.is_some_and(|(_, value)| value.is_empty() || value.starts_with(' '))
        };
        lines::take_while(&mut body, is_option);
        body
    }

    /// The version that the argument starts with, if it does, and the text after it.
    pub fn version(&self) -> (&'a str, &'a str) {
        let (word, rest) = split_run(self.argument, |c| c != ' ');
        if !word.contains(|c: char| c.is_ascii_digit()) {
            // Some projects write their name before the number.
            let is_named = rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
            return match is_named && !rest.trim().contains(' ') {
                true => (self.argument, ""),
                false => ("", self.argument),
            };
        }
        let text = rest.trim_start();
        let text = text.strip_prefix("- ").unwrap_or(text);
        (word.trim_end_matches([':', ',', '.']), text)
    }
}

impl Reader<'_> {
    pub fn directive(self, directive: &Directive, out: &mut Vec<Block>) {
        let &Directive { argument, body, .. } = directive;
        let titled = |title: String, body| Block::Admonition { title, body };
        let versioned = |label: &str, preposition: &str| {
            let (version, text) = directive.version();
            let title = match version {
                "" => label.to_owned(),
                _ => format!("{label} {preposition} {version}"),
            };
            titled(title, self.hanging(text, body))
        };
        let content = directive.content();
        let block = match directive.name.as_str() {
            name if is_silent(name) => return,
            "" | "only" | "container" | "rst-class" | "cssclass" | "tab-set" | "epigraph" => {
                let text = if directive.name.is_empty() { argument } else { "" };
                return out.extend(self.hanging(text, body));
            }
            "code" | "code-block" | "sourcecode" | "raw" if !argument.contains(' ') => {
                code(Some(argument).filter(|name| !name.is_empty()), content)
            }
            "code" | "code-block" | "sourcecode" => code(None, &lines::hanging(argument, content)),
            "doctest" | "testcode" | "ipython" | "plot" | "jupyter-execute" => {
                let is_session = |line: &Line| line.text.starts_with(">>>");
                if content.iter().any(is_session) {
                    return out.extend(self.blocks(content));
                } else if content.iter().all(Line::is_blank) {
                    return;
                }
                code(Some("python"), content)
            }
            "testoutput" | "parsed-literal" | "productionlist" => code(Some("text"), content),
            "math" => Block::Math(lines::verbatim(&lines::hanging(argument, content))),
            "rubric" => {
                out.push(Block::Heading(self.inlines(argument)));
                return out.extend(self.blocks(content));
            }
            "image" | "figure" => {
                let alt = body.iter().find_map(|line| line.text.strip_prefix(":alt:"));
                out.extend(alt.map(|alt| Block::Paragraph(self.inlines(alt.trim()))));
                return out.extend(self.blocks(content));
            }
            "table" | "list-table" => {
                out.extend((!argument.is_empty()).then(|| Block::Heading(self.inlines(argument))));
                let has_header = body.iter().any(|line| line.text.starts_with(":header-rows:"));
                let blocks = self.blocks(content).into_iter();
                return out.extend(blocks.map(|block| super::tables::from_list(block, has_header)));
            }
            "autosummary" | "toctree" => self.index_of(content),
            "deprecated" | "deprecated-removed" => versioned("Deprecated", "since"),
            "versionadded" | "version-added" => versioned("Added", "in"),
            "versionchanged" | "version-changed" => versioned("Changed", "in"),
            "versionremoved" | "version-removed" => versioned("Removed", "in"),
            "seealso" => titled("See also".to_owned(), self.hanging(argument, body)),
            "admonition" | "topic" | "sidebar" | "dropdown" | "tab-item" => {
                titled(self.plain(argument), self.blocks(content))
            }
            "titled-warning" => {
                let title = self.plain(argument);
                match title.starts_with("Warning") || title.starts_with("Deprecated") {
                    true => titled(title, self.blocks(body)),
                    false => titled(format!("Warning: {title}"), self.blocks(body)),
                }
            }
            "function" | "method" | "class" | "attribute" | "data" | "property" | "exception" => {
                let term = vec![Inline::Code(argument.to_owned())];
                Block::Definitions(vec![(term, self.blocks(content))])
            }
            name if ADMONITIONS.contains(&name) => {
                titled(capitalized(name), self.hanging(argument, body))
            }
            name => {
                let title = capitalized(name).replace(['_', '-'], " ");
                titled(title, self.hanging(argument, body))
            }
        };
        out.push(block);
    }

    /// One name a line, each with an optional remark.
    fn index_of(self, lines: Lines) -> Block {
        let item = |line: &Line| {
            let (name, remark) = split_run(line.text, |c| c != ' ');
            let mut inlines = vec![roles::reference("obj", name.trim_start_matches('~'), name)];
            inlines.extend(self.inlines(remark));
            vec![Block::Paragraph(inlines)]
        };
        Block::List {
            ordered: false,
            items: lines.iter().filter(|line| !line.is_blank()).map(item).collect(),
        }
    }
}
