//! The identity of a library's symbol, which outlives a request.

/// For example `pandas.core.frame` and `DataFrame.merge`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId {
    pub module: Box<str>,
    /// Empty for the module itself.
    pub qualified_name: Box<str>,
    pub place: Place,
}

/// Tells apart the definitions of one name: overloads, and those in a stub and in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Module,
    /// The statement that starts at this offset of the module's stub.
    Stub(usize),
    Source(usize),
    /// An import that was not found, whose full name is `qualified_name`.
    Missing,
}
