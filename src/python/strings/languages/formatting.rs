//! Writes a sample value as Python's `format` would, for worked examples.

/// A wider or more precise example would not fit a line.
const MAX_WIDTH: usize = 60;

/// The parts of a format spec. `%` formats are translated into it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spec {
    pub fill: Option<char>,
    pub align: Option<char>,
    pub sign: Option<char>,
    pub hides_negative_zero: bool,
    pub is_alternate: bool,
    pub pads_with_zeros: bool,
    pub width: usize,
    pub grouping: Option<char>,
    pub precision: Option<usize>,
    pub kind: Option<char>,
}

/// A value that is not negative.
#[derive(Clone, Copy, Debug)]
pub enum Sample<'a> {
    Integer(u64),
    Float(f64),
    Text(&'a str),
}

impl<'a> Sample<'a> {
    pub const TEXT: Self = Self::Text("pottery");

    /// The value that shows best what a type of presentation does.
    pub fn for_kind(kind: char) -> Self {
        match kind {
            'b' | 'o' | 'x' | 'X' => Self::Integer(202),
            'c' => Self::Integer(65),
            'd' | 'n' => Self::Integer(1234),
            's' => Self::TEXT,
            '%' => Self::Float(0.25678),
            _ => Self::Float(1234.5678),
        }
    }

    /// From a Python literal.
    pub fn parse(literal: &'a str) -> Self {
        let number =
            literal.parse().map(Self::Integer).or_else(|_| literal.parse().map(Self::Float));
        number.unwrap_or(Self::Text(literal.trim_matches('"')))
    }

    pub fn literal(self) -> String {
        match self {
            Self::Text(text) => format!("\"{text}\""),
            number => number.to_str(),
        }
    }

    /// What `str` gives.
    pub fn to_str(self) -> String {
        match self {
            Self::Integer(number) => number.to_string(),
            Self::Float(number) => format!("{number:?}"),
            Self::Text(text) => text.to_owned(),
        }
    }
}

impl Spec {
    /// None where the spec does not suit the value, or the result depends on the locale.
    pub fn write(&self, sample: Sample<'_>) -> Option<String> {
        (self.width.max(self.precision.unwrap_or(0)) <= MAX_WIDTH).then_some(())?;
        let (prefix, digits) = match (sample, self.kind) {
            (Sample::Text(text), None | Some('s')) => {
                let kept: String = text.chars().take(self.precision.unwrap_or(MAX_WIDTH)).collect();
                return self.suits_text().then(|| self.padded("", &kept, '<'));
            }
            (Sample::Text(_), _) | (_, Some('n' | 's')) => return None,
            (Sample::Integer(number), None | Some('d' | 'b' | 'o' | 'x' | 'X' | 'c')) => {
                (self.precision.is_none() && !self.hides_negative_zero).then_some(())?;
                match self.kind {
                    Some('b') => ("0b", format!("{number:b}")),
                    Some('o') => ("0o", format!("{number:o}")),
                    Some('x') => ("0x", format!("{number:x}")),
                    Some('X') => ("0X", format!("{number:X}")),
                    Some('c') => ("", char::from_u32(number.try_into().ok()?)?.to_string()),
                    _ => ("", number.to_string()),
                }
            }
            (Sample::Integer(number), _) => ("", self.float(number as f64)?),
            (Sample::Float(number), _) => ("", self.float(number)?),
        };
        let sign = self.sign.filter(|&sign| sign != '-').map(String::from).unwrap_or_default();
        let lead = sign + if self.is_alternate { prefix } else { "" };
        let body = self.grouped(&digits, lead.len(), if prefix.is_empty() { 3 } else { 4 });
        Some(self.padded(&lead, &body, if self.pads_with_zeros { '=' } else { '>' }))
    }

    /// Whether it has none of the options that only numbers take.
    pub fn suits_text(&self) -> bool {
        self.sign.or(self.grouping).is_none()
            && !(self.is_alternate || self.hides_negative_zero || self.align == Some('='))
    }

    fn float(&self, number: f64) -> Option<String> {
        let precision = self.precision.unwrap_or(6);
        let (digits, suffix) = match self.kind.map(|kind| kind.to_ascii_lowercase()) {
            Some('f') => (format!("{number:.precision$}"), String::new()),
            Some('%') => (format!("{:.precision$}", number * 100.0), "%".to_owned()),
            Some('e') => scientific(number, precision).0,
            None if self.precision.is_none() => (format!("{number:?}"), String::new()),
            Some('g') | None => self.general(number, precision.max(1)),
            _ => return None,
        };
        let point = if self.is_alternate && !digits.contains('.') { "." } else { "" };
        let written = format!("{digits}{point}{suffix}");
        Some(if matches!(self.kind, Some('E' | 'G')) { written.to_uppercase() } else { written })
    }

    /// Fixed or scientific, whichever suits the number of significant digits.
    fn general(&self, number: f64, significant: usize) -> (String, String) {
        let (in_science, exponent) = scientific(number, significant - 1);
        // With no type, fixed notation always has a digit after the point.
        let fixed_below = significant as i32 - i32::from(self.kind.is_none());
        let is_fixed = (-4..fixed_below).contains(&exponent);
        let places = (significant as i32 - 1 - exponent).max(0) as usize;
        let (mut digits, suffix) =
            if is_fixed { (format!("{number:.places$}"), String::new()) } else { in_science };
        if !self.is_alternate && digits.contains('.') {
            digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
            if is_fixed && self.kind.is_none() && !digits.contains('.') {
                digits.push_str(".0");
            }
        }
        (digits, suffix)
    }

    /// Separates the whole digits. Zeros that pad the number are separated too.
    fn grouped(&self, digits: &str, lead_length: usize, size: usize) -> String {
        let Some(separator) = self.grouping else { return digits.to_owned() };
        let end = digits.find(|own: char| size == 3 && !own.is_ascii_digit());
        let (whole, rest) = digits.split_at(end.unwrap_or(digits.len()));
        let is_zero_filled = self.fill_character() == '0'
            && self.align.map_or(self.pads_with_zeros, |align| align == '=');
        let wanted = self.width.saturating_sub(lead_length + rest.len());
        let mut reversed = Vec::new();
        for (index, digit) in whole.chars().rev().chain(std::iter::repeat('0')).enumerate() {
            if index >= whole.len() && !(is_zero_filled && reversed.len() < wanted) {
                break;
            }
            reversed.extend((index > 0 && index % size == 0).then_some(separator));
            reversed.push(digit);
        }
        reversed.into_iter().rev().chain(rest.chars()).collect()
    }

    fn padded(&self, lead: &str, body: &str, usual_align: char) -> String {
        let room = self.width.saturating_sub(lead.len() + body.chars().count());
        let fill = |count: usize| self.fill_character().to_string().repeat(count);
        match self.align.unwrap_or(usual_align) {
            '<' => format!("{lead}{body}{}", fill(room)),
            '^' => format!("{}{lead}{body}{}", fill(room / 2), fill(room - room / 2)),
            '=' => format!("{lead}{}{body}", fill(room)),
            _ => format!("{}{lead}{body}", fill(room)),
        }
    }

    fn fill_character(&self) -> char {
        self.fill.unwrap_or(if self.pads_with_zeros { '0' } else { ' ' })
    }
}

/// The digits and the suffix, such as `1.23` and `e+03`; and the exponent.
fn scientific(number: f64, places: usize) -> ((String, String), i32) {
    let written = format!("{number:.places$e}");
    let (digits, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    ((digits.to_owned(), format!("e{exponent:+03}")), exponent)
}
