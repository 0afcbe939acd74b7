//! How a callable is called.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// What stands before the name: `class`, `async`, or nothing.
    pub prefix: &'static str,
    pub name: String,
    /// Without the receiver (`self`, `cls`).
    pub parameters: Vec<Parameter>,
    pub returns: Option<String>,
    /// The text in the parentheses, where it is no valid parameter list: `a[, b[, ...]]`.
    pub verbatim: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parameter {
    /// Without stars.
    pub name: String,
    pub kind: ParameterKind,
    pub annotation: Option<String>,
    pub default: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ParameterKind {
    PositionalOnly,
    #[default]
    Ordinary,
    /// `*args`
    Variadic,
    KeywordOnly,
    /// `**kwargs`
    Keywords,
}
