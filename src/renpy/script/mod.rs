//! What one script declares, what each of its words is, and the Python in it.

mod blocks;
mod comments;
mod python;
mod reader;
mod sections;
mod story;
#[cfg(test)]
mod tests;
mod view;

use std::path::Path;
use std::sync::Arc;

use crate::python::syntax::{Dialect, Shared, Span, StatementId, Tree};
use reader::Reader;
pub use story::IMAGE_CLAUSES;

pub struct Script {
    pub tree: Tree,
    /// The same text with all that is not Python blanked out.
    pub python: Arc<Tree>,
    /// In source order.
    pub declarations: Vec<Declaration>,
    marks: Vec<Mark>,
}

#[derive(Clone)]
pub struct Declaration {
    /// With its store, its global label, or all the words of an image.
    pub name: String,
    pub form: Form,
    pub statement: StatementId,
    /// Where the name's last part stands.
    pub offset: usize,
}

/// How a name is declared. Of several declarations of one name, the earliest form here is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Character,
    Define,
    Default,
    Transform,
    Class,
    Function,
    Import,
    Assignment,
    /// A `define` that adds to a value, or sets an item of it.
    Change,
    /// The `in name` of a Python block.
    Store,
    /// An assignment to a field of `persistent`, or to one of `store` from anywhere.
    Field,
    /// Any other mention of a field of `persistent`.
    Use,
    AudioFile,
    Label,
    Screen,
    Image,
    ImageFile,
    Style,
}

/// Names in different spaces never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Store,
    Label,
    Screen,
    Image,
    Style,
}

/// Which language a block's lines are in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Block {
    #[default]
    Story,
    Python,
    Atl,
    Screen,
    Style,
    Layers,
}

/// A stretch of a statement whose meaning the grammar gives.
pub struct Mark {
    pub span: Span,
    pub role: Role,
    /// The keyword, or the full name.
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The first words of a statement.
    Keyword(Block),
    /// A word that adds to a statement, such as `at`.
    Clause,
    Property(Block),
    /// The name in the declaration with this index.
    Declaration(usize),
    Reference(Space),
    Speaker,
    /// What follows a speaker. The mark's name is the speaker's, and then these words.
    Attributes,
    TextTag,
    /// A line's first word, whatever it turned out to be.
    Start(Block),
    Value(Expected),
    /// A block whose global names belong to the store that the mark names.
    InStore,
}

/// What an expression is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Anything,
    Transform,
    Transition,
    Action,
    Audio,
}

impl Script {
    pub fn read(path: &Path, text: Arc<String>) -> Self {
        Self::read_with_words_at(path, text, usize::MAX).0
    }

    /// Also gives the fixed words that the grammar would take in place of the one at an offset.
    pub fn read_with_words_at(path: &Path, text: Arc<String>, at: usize) -> (Self, Vec<String>) {
        let (tree, sections) = scan(path, text);
        let mut reader = Reader { caret: at, ..Reader::new(&tree, true) };
        reader.read_all(&sections);
        let Reader { declarations, marks, view, tried_words, .. } = reader;
        let python = view.map(view::View::finish).unwrap_or_default();
        (Self { python: Arc::new(Tree::new(python)), tree, declarations, marks }, tried_words)
    }

    /// The declarations alone, for less work.
    pub fn outline(path: &Path, text: Arc<String>) -> Vec<Declaration> {
        let (tree, sections) = scan(path, text);
        let mut reader = Reader::new(&tree, false);
        reader.read_all(&sections);
        reader.declarations
    }

    /// The marks around an offset, shortest first.
    pub fn marks_at(&self, offset: usize) -> Vec<&Mark> {
        let around = self.marks.iter().filter(|mark| mark.span.contains(offset));
        let mut marks: Vec<_> = around.collect();
        marks.sort_by_key(|mark| mark.span.len());
        marks
    }

    /// Whether the character at an offset is part of some Python.
    pub fn is_python(&self, offset: usize) -> bool {
        let byte = |tree: &Tree| tree.text().as_bytes().get(offset).copied();
        byte(&self.python) == byte(&self.tree)
            && byte(&self.tree).is_some_and(|byte| !byte.is_ascii_whitespace() && byte != b';')
    }

    /// A statement's text, without the colon of a header.
    pub fn code(&self, statement: StatementId) -> &str {
        let code = self.tree.slice(self.tree.statement(statement).span);
        code.strip_suffix(':').unwrap_or(code).trim_end()
    }

    /// The parentheses after a declaration's name, with what is in them.
    pub fn parameters(&self, declaration: &Declaration) -> Option<&str> {
        let end = self.tree.statement(declaration.statement).span.end();
        let tokens = self.tree.tokens(Span::new(declaration.offset, end));
        let open = tokens.get(1).filter(|token| token.text == "(")?;
        let close = tokens.iter().skip(2).find(|token| token.depth == 0)?;
        Some(self.tree.slice(open.span.to(close.span)))
    }

    /// The labels whose blocks hold an offset.
    pub fn labels_around(&self, offset: usize) -> impl Iterator<Item = &Declaration> {
        let labels = self.declarations.iter().rev();
        labels.filter(move |label| {
            label.form == Form::Label && self.tree.extent(label.statement).contains(offset)
        })
    }
}

impl Form {
    pub fn space(self) -> Space {
        match self {
            Self::Label => Space::Label,
            Self::Screen => Space::Screen,
            Self::Image | Self::ImageFile => Space::Image,
            Self::Style => Space::Style,
            _ => Space::Store,
        }
    }

    /// Whether the script's Python view binds the name where it is declared.
    pub fn is_in_python(self) -> bool {
        self <= Self::Assignment
    }

    /// Whether this is what defines the name, rather than one of the places that set it.
    pub fn is_definition(self) -> bool {
        self < Self::Import || self.space() != Space::Store
    }
}

/// Whether a file is a script, by its name.
pub fn is_script(path: &Path) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    name.ends_with(b".rpy") || name.ends_with(b".rpym") || sections::has_sections(path)
}

pub fn is_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_' || !letter.is_ascii()
}

/// The statements, and the stretches that are Python whatever their indentation.
fn scan(path: &Path, text: Arc<String>) -> (Tree, Vec<Span>) {
    let text = without_lone_carriage_returns(text);
    let (text, sections) = match sections::has_sections(path) {
        true => sections::split(&text),
        false => (Shared::Counted(text), Vec::new()),
    };
    (Tree::in_dialect(text, Dialect::Script), sections)
}

/// Makes each CR that ends a line alone an LF. Offsets stay the same.
fn without_lone_carriage_returns(text: Arc<String>) -> Arc<String> {
    let is_lone = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    if !memchr::memchr_iter(b'\r', text.as_bytes()).any(is_lone) {
        return text;
    }
    let lines: Vec<_> = text.split("\r\n").map(|line| line.replace('\r', "\n")).collect();
    Arc::new(lines.join("\r\n"))
}
