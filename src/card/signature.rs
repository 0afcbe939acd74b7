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

/// The shape of one call.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arguments {
    pub positional: usize,
    pub keywords: Vec<String>,
}

impl Signature {
    /// The names of the parameters that a call fills.
    pub fn filled_by(&self, arguments: &Arguments) -> Vec<&str> {
        let is_named = |keyword: &String| self.parameters.iter().any(|own| own.name == *keyword);
        let is_filled = |(index, own): &(usize, &Parameter)| match own.kind {
            ParameterKind::Keywords => !arguments.keywords.iter().all(is_named),
            ParameterKind::KeywordOnly => arguments.keywords.contains(&own.name),
            _ => *index < arguments.positional || arguments.keywords.contains(&own.name),
        };
        let filled = self.parameters.iter().enumerate().filter(is_filled);
        filled.map(|(_, own)| own.name.as_str()).collect()
    }
}

impl Parameter {
    pub fn starred_name(&self) -> String {
        let stars = match self.kind {
            ParameterKind::Variadic => "*",
            ParameterKind::Keywords => "**",
            _ => "",
        };
        format!("{stars}{}", self.name)
    }
}

/// Whether a default, such as `lib.no_default`, only tells that no argument was given.
pub fn is_sentinel(default: &str) -> bool {
    const SENTINELS: [&str; 10] = [
        "novalue",
        "nodefault",
        "unset",
        "missing",
        "sentinel",
        "noarg",
        "undefined",
        "notset",
        "pydanticundefined",
        "unrepresentable",
    ];
    let last = default.rsplit('.').next().unwrap_or(default);
    let letters = last.chars().filter(|&c| c != '_').map(|c| c.to_ascii_lowercase());
    SENTINELS.iter().any(|name| name.chars().eq(letters.clone()))
}

/// Whether a member of a union only lets a sentinel through.
pub fn is_sentinel_type(member: &str) -> bool {
    const TYPES: [&str; 5] = ["NoValueType", "NoDefault", "NoArg", "EmptyType", "UseClientDefault"];
    !member.contains(',') && TYPES.iter().any(|name| member.trim_end_matches(']').ends_with(name))
}

/// The characters of an expression that are outside its brackets and strings, with their offsets.
/// An opening bracket is among them, and so is a closing one that has no partner.
pub fn top_level(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut angles) = (0_usize, 0_usize);
    let (mut quote, mut previous) = (None, ' ');
    text.char_indices().filter(move |&(_, c)| {
        let was_outside = depth == 0 && angles == 0 && quote.is_none();
        match (quote, c) {
            (Some(_), _) if previous == '\\' => {
                previous = ' ';
                return false;
            }
            (Some(mark), _) => quote = quote.filter(|_| c != mark),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            // A default that Python prints as `<Colour.RED: (1, 0)>`, or a C++ template.
            (None, '<') if depth == 0 && previous != ' ' && previous != '<' => angles += 1,
            (None, '>') if depth == 0 => angles = angles.saturating_sub(1),
            _ => {}
        }
        previous = c;
        was_outside
    })
}

/// Splits an expression at each `separator` that is outside its brackets and strings.
pub fn split_top_level(text: &str, separator: char) -> Vec<&str> {
    let ends = top_level(text).filter(|&(_, c)| c == separator).map(|(at, _)| at);
    let mut start = 0;
    let part = |end: usize| {
        let part = text.get(start..end).unwrap_or_default();
        start = end + separator.len_utf8();
        part.trim()
    };
    ends.chain([text.len()]).map(part).collect()
}
