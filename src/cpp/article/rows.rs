//! The tables that list members, constants and related pages.

use scraper::ElementRef;

use super::synopsis::line;
use super::{Article, is_mark};
use crate::cpp::docset::Topic;
use crate::cpp::library::unqualified;
use crate::sites::html::{has_class, tag};

/// The row that describes a name.
pub struct Row<'a> {
    pub element: ElementRef<'a>,
    /// That of the last "Defined in header" above it.
    pub header: Option<String>,
}

/// One of the names in a row's first cell, and its badges.
pub struct Line<'a> {
    pub name: String,
    pub marks: Vec<ElementRef<'a>>,
}

impl<'a> Article<'a> {
    /// The page for a member that has no entry in the index, if this class's page lists it.
    pub fn page_of_member(&self, name: &str) -> Option<&'a Topic> {
        let first_cell = self.row(name)?.element.child_elements().next()?;
        let link = link(first_cell).and_then(|href| self.docset.index.linked(self.topic, href));
        Some(link.unwrap_or(self.topic))
    }

    pub(super) fn row(&self, name: &str) -> Option<Row<'_>> {
        let is_named = |line: &Line| {
            let mut words = line.name.split([' ', ',', '<', '(']);
            line.name == name || words.any(|word| unqualified(word) == name)
        };
        self.rows().find(|row| lines(row.element).iter().any(is_named))
    }

    /// All but those under "See also".
    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let elements = self.body().descendent_elements();
        let mut last_header = None;
        elements.take_while(|it| it.attr("id") != Some("See_also")).filter_map(move |element| {
            if has_class(element, "t-dsc-header") {
                last_header = header(element);
            }
            has_class(element, "t-dsc").then(|| Row { element, header: last_header.clone() })
        })
    }
}

pub fn of(table: ElementRef<'_>) -> impl Iterator<Item = ElementRef<'_>> {
    table.child_elements().flat_map(|group| group.child_elements())
}

/// The `<vector>` of a row that says "Defined in header".
pub fn header(row: ElementRef<'_>) -> Option<String> {
    let code = row.descendent_elements().find(|it| tag(*it) == "code")?;
    Some(line(code)).filter(|name| name.starts_with('<'))
}

pub fn link(cell: ElementRef<'_>) -> Option<&str> {
    cell.descendent_elements().find_map(|it| it.attr("href"))
}

/// Several names stand in one column, and their badges in another beside it.
pub fn lines(row: ElementRef<'_>) -> Vec<Line<'_>> {
    let Some(cell) = row.child_elements().next() else {
        return Vec::new();
    };
    let columns = cell.descendent_elements();
    let columns = columns.filter(|it| has_class(*it, "t-lines"));
    let mut columns = columns.map(|column| column.child_elements().collect::<Vec<_>>());
    let Some(names) = columns.next() else {
        let (name, marks) = (line(cell), marks_in(cell));
        return vec![Line { name, marks }];
    };
    let badges = columns.next().filter(|badges| badges.len() == names.len());
    let with_marks = |(at, name): (usize, _)| Line {
        name: line(name),
        marks: marks_in(*badges.as_ref().and_then(|all| all.get(at)).unwrap_or(&cell)),
    };
    names.into_iter().enumerate().map(with_marks).collect()
}

/// The names in a row's first cell.
pub fn names(row: ElementRef<'_>) -> Vec<String> {
    match &lines(row)[..] {
        [only] => {
            let words = only.name.split([' ', ',']);
            words
                .filter(|it| it.contains(char::is_alphabetic) && !it.contains('('))
                .map(str::to_owned)
                .collect()
        }
        several => several.iter().map(|line| line.name.clone()).collect(),
    }
}

fn marks_in(element: ElementRef<'_>) -> Vec<ElementRef<'_>> {
    let inner = element.descendent_elements();
    inner.filter(|it| is_mark(*it)).collect()
}
