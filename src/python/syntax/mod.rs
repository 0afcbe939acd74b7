//! Text to statements. The only caller of rustpython-parser.
//!
//! One linear scan finds the statements and their blocks. A statement is split into its parts,
//! and a part is parsed as an expression, only when a lookup needs it. So an error costs one
//! expression, and a large library file costs a scan plus the one definition.

use crate::limits::Limit;

mod binders;
mod comments;
mod cursor;
mod expression;
mod header;
mod index;
mod outline;
mod parse;
mod parts;
mod scan;
mod shared;
mod span;
mod statement;
mod stops;
mod strings;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub use binders::{Binder, BinderKind};
pub use cursor::{CallSite, Cursor, Slot};
pub use expression::{Argument, Comparison, Display, Expr, Literal, Node, Part};
pub use header::{ClassHeader, Function, Parameter, TypeParameter};
pub use outline::outline;
pub use parts::{Import, Parts};
pub use shared::Shared;
pub use span::Span;
pub use statement::{Statement, StatementId, StatementKind};
pub use strings::Quoted;
pub use tokens::{Token, TokenKind, is_keyword};
pub use tree::Tree;

/// Which language a text's lines and blocks are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Python,
    /// Ren'Py's: any line that ends in a colon opens a block, a plain string may span lines, and
    /// a statement begins after any `$`.
    Script,
}

/// Blocks nested deeper are read as if they were not indented. Python itself stops at 100.
pub const MAX_BLOCK_DEPTH: Limit = Limit::new(100, "blocks inside one another");

/// The most brackets, operators, calls and attributes that may lie around one another in an
/// expression. A deeper one is not parsed, so that no walk over a tree can overflow the stack.
pub const MAX_EXPRESSION_DEPTH: Limit =
    Limit::new(500, "brackets, operators, calls and attributes around one another");

/// A statement of more bytes is passed over, though its name is still known.
pub const MAX_STATEMENT_LENGTH: Limit = Limit::new(1 << 20, "bytes of a statement");
