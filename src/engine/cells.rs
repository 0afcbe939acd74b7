//! Keeps what is wrong or foreign in one notebook cell from reaching the cells below it.

/// The cell magics whose body is ordinary code.
const CODE_MAGICS: [&str; 6] = ["time", "timeit", "capture", "prun", "debug", "memit"];

/// Each unfinished statement costs a scan to the cell's end.
const MAX_UNFINISHED: usize = 8;

/// Whether a magic such as `%%bash` gives the cell to another language.
pub fn is_foreign(cell: &str) -> bool {
    let Some(magic) = cell.trim_start().strip_prefix("%%") else {
        return false;
    };
    !CODE_MAGICS.contains(&magic.split_whitespace().next().unwrap_or_default())
}

/// Appends a cell without its magics, and without the lines that open a string or bracket and
/// never close it.
pub fn append_finished_code(cell: &str, joined: &mut String) {
    let mut rest = cell;
    let mut unfinished = 0;
    while !rest.is_empty() && unfinished <= MAX_UNFINISHED {
        let first_line = rest.find(['\n', '\r']).map_or(rest.len(), |end| end + 1);
        let is_magic = (rest.trim_start_matches([' ', '\t'])).starts_with(['%', '!']);
        let length = if is_magic { None } else { statement(rest) };
        let Some((taken, after)) = rest.split_at_checked(length.unwrap_or(first_line)) else {
            break;
        };
        match length {
            Some(_) => joined.push_str(taken),
            None => unfinished += usize::from(!is_magic),
        }
        rest = after;
    }
    // The second ends a statement whose last line ends in a backslash.
    joined.push_str("\n\n");
}

/// The length of the first logical line, if it closes all that it opens.
fn statement(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(rest @ [byte, ..]) = bytes.get(at..) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'\n' | b'\r' if depth == 0 => return Some(at + 1),
            _ => {}
        }
        at += match byte {
            b'#' => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            b'"' | b'\'' => string(rest)?,
            _ => step(rest),
        };
    }
    (depth == 0).then_some(text.len())
}

/// The length of the string that `bytes` starts with. A short one ends with its line at the latest.
fn string(bytes: &[u8]) -> Option<usize> {
    let is_long = bytes.starts_with(b"\"\"\"") || bytes.starts_with(b"'''");
    let quote = bytes.get(..if is_long { 3 } else { 1 })?;
    let mut at = quote.len();
    while let Some(rest @ [byte, ..]) = bytes.get(at..) {
        if rest.starts_with(quote) {
            return Some(at + quote.len());
        }
        if !is_long && matches!(byte, b'\n' | b'\r') {
            return Some(at);
        }
        at += step(rest);
    }
    (!is_long).then_some(bytes.len())
}

/// One byte, or a backslash with what it escapes.
fn step(bytes: &[u8]) -> usize {
    match bytes {
        [b'\\', b'\r', b'\n', ..] => 3,
        [b'\\', _, ..] => 2,
        _ => 1,
    }
}
