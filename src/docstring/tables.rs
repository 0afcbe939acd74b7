//! Simple, grid and pipe tables. One that is not regular stays as it was drawn.

use super::Reader;
use super::blocks::code;
use super::lines::{Line, Lines, take, take_while};
use crate::card::{Block, Inline};
use crate::limits::Limit;

/// More columns than this are a drawing, and would make short rows costly.
const MAX_COLUMNS: Limit = Limit::new(24, "columns of a docstring's table");

/// The cells' text, and whether the first row is a header.
type Cells = (Vec<Vec<String>>, bool);

impl Reader<'_> {
    pub fn table(self, lines: &mut Lines) -> Option<Block> {
        let first = *lines.first()?;
        let (drawn, cells) = if is_simple_border(&first) {
            let drawn = take(lines, simple_length(lines));
            (drawn, simple(drawn))
        } else if first.text.starts_with("+-") || first.text.starts_with("+=") {
            let drawn = take_while(lines, |line| line.text.starts_with(['+', '|']));
            (drawn, grid(drawn))
        } else if first.text.contains('|') && lines.get(1).is_some_and(is_pipe_border) {
            let drawn = take_while(lines, |line| line.text.contains('|'));
            (drawn, Some(piped(drawn)))
        } else if lines.get(1).is_some_and(is_simple_border) && !first.text.ends_with([':', '.']) {
            (take_while(lines, |line| !line.is_blank()), None)
        } else {
            return None;
        };
        let Some((cells, has_header)) = cells.filter(|(cells, _)| !cells.is_empty()) else {
            return Some(code(Some("text"), drawn));
        };
        let read = |row: &Vec<String>| row.iter().map(|cell| self.inlines(cell)).collect();
        Some(table(cells.iter().map(read), has_header))
    }
}

/// The table that a `list-table` writes as a list of lists. Any other block is returned as it is.
pub fn from_list(block: Block, has_header: bool) -> Block {
    let cell = |blocks: &Vec<Block>| match blocks.as_slice() {
        [] => Some(Vec::new()),
        [Block::Paragraph(inlines)] => Some(inlines.clone()),
        _ => None,
    };
    let row = |blocks: &Vec<Block>| match blocks.as_slice() {
        [Block::List { items, .. }] => items.iter().map(cell).collect::<Option<Vec<_>>>(),
        _ => None,
    };
    let Block::List { items, .. } = &block else {
        return block;
    };
    let rows: Option<Vec<_>> = items.iter().map(row).collect();
    rows.map_or(block, |rows| table(rows.into_iter(), has_header))
}

fn table(mut rows: impl Iterator<Item = Vec<Vec<Inline>>>, has_header: bool) -> Block {
    let header = if has_header { rows.next() } else { None };
    Block::Table { header: header.unwrap_or_default(), rows: rows.collect() }
}

fn is_simple_border(line: &Line) -> bool {
    let is_made_of = |mark| line.text.bytes().all(|byte| byte == mark || byte == b' ');
    (is_made_of(b'=') || line.text.starts_with("--") && is_made_of(b'-')) && line.text.contains(' ')
}

fn is_pipe_border(line: &Line) -> bool {
    line.text.bytes().all(|byte| b"|-: ".contains(&byte))
        && line.text.contains('|')
        && line.text.contains('-')
}

/// A simple table ends at its third border, or at one that a blank line follows.
fn simple_length(lines: Lines) -> usize {
    let mut borders = 0;
    let mut end = lines.iter().take_while(|line| !line.is_blank()).count();
    let margin = lines.first().map_or(0, |line| line.indent);
    for (index, line) in lines.iter().enumerate().skip(1) {
        if !line.is_blank() && line.indent < margin {
            break;
        } else if is_simple_border(line) && line.text.starts_with('=') {
            borders += 1;
            end = index + 1;
            if borders == 2 || lines.get(end).is_none_or(Line::is_blank) {
                break;
            }
        }
    }
    end
}

fn simple(lines: Lines) -> Option<Cells> {
    let (top, lines) = lines.split_first()?;
    let gaps = top.text.match_indices(" =").map(|(index, _)| index + 1);
    let starts: Vec<usize> = gaps.collect();
    (!starts.is_empty() && !MAX_COLUMNS.is_exceeded_by(starts.len() + 1)).then_some(())?;
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut rows_above_border = None;
    for line in lines.iter().filter(|line| !line.is_blank()) {
        if is_simple_border(line) {
            rows_above_border.get_or_insert(rows.len());
            continue;
        }
        let mut cells = vec![String::new(); starts.len() + 1];
        let mut previous = ' ';
        for (offset, c) in line.text.chars().enumerate() {
            let column = line.indent.checked_sub(top.indent)? + offset;
            // A word that runs across a gap means that the columns are not what they seem.
            (previous == ' ' || c == ' ' || !starts.contains(&column)).then_some(())?;
            cells.get_mut(starts.partition_point(|&start| start <= column))?.push(c);
            previous = c;
        }
        let continues = cells.first()?.trim().is_empty() && rows_above_border != Some(rows.len());
        add_line(&mut rows, cells.iter().map(String::as_str), continues);
    }
    let has_header = rows_above_border == Some(1) && rows.len() > 1;
    Some((rows, has_header))
}

fn grid(lines: Lines) -> Option<Cells> {
    let columns = lines.first()?.text.matches('+').count().saturating_sub(1);
    (!MAX_COLUMNS.is_exceeded_by(columns)).then_some(())?;
    let mut rows = Vec::new();
    let (mut has_header, mut continues) = (false, false);
    for line in lines {
        if line.text.starts_with('+') {
            line.text.bytes().all(|byte| b"+-=:".contains(&byte)).then_some(())?;
            has_header |= line.text.starts_with("+=") && rows.len() == 1;
            continues = false;
            continue;
        }
        let cells = line.text.strip_prefix('|')?.strip_suffix('|')?.split('|');
        (cells.clone().count() == columns).then_some(())?;
        add_line(&mut rows, cells, continues);
        continues = true;
    }
    Some((rows, has_header))
}

fn piped(lines: Lines) -> Cells {
    let mut rows = Vec::new();
    for line in lines.iter().filter(|line| !is_pipe_border(line)) {
        let text = line.text.replace("\\|", "\0");
        let cells = text.trim_matches('|').splitn(MAX_COLUMNS.most, '|');
        rows.push(cells.map(|cell| cell.trim().replace('\0', "|")).collect());
    }
    (rows, true)
}

fn add_line<'a>(
    rows: &mut Vec<Vec<String>>,
    cells: impl Iterator<Item = &'a str>,
    continues: bool,
) {
    let cells = cells.map(str::trim);
    let Some(row) = rows.last_mut().filter(|_| continues) else {
        return rows.push(cells.map(str::to_owned).collect());
    };
    for (cell, more) in row.iter_mut().zip(cells).filter(|(_, more)| !more.is_empty()) {
        cell.extend((!cell.is_empty()).then_some(' '));
        cell.push_str(more);
    }
}
