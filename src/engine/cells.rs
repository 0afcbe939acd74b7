//! Tells which cells of a notebook hold code in the notebook's own language.

/// The cell magics whose body is ordinary code.
const CODE_MAGICS: [&str; 6] = ["time", "timeit", "capture", "prun", "debug", "memit"];

/// Whether a magic such as `%%bash` gives the cell to another language.
pub fn is_foreign(cell: &str) -> bool {
    let Some(magic) = cell.trim_start().strip_prefix("%%") else {
        return false;
    };
    !CODE_MAGICS.contains(&magic.split_whitespace().next().unwrap_or_default())
}
