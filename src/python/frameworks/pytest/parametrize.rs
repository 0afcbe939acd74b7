//! The values that `@pytest.mark.parametrize` gives a test's parameter.

use crate::card::Card;
use crate::limits::Limit;
use crate::python::describe::Describer;
use crate::python::frameworks::Call;
use crate::python::infer::{Inference, Site, Type};
use crate::python::syntax::{Expr, Node};

const MAX_ROWS: Limit = Limit::new(100, "rows of a `parametrize`");
/// How many values are shown.
const SAMPLE: usize = 8;
/// A longer value is not shown.
const MAX_VALUE_LENGTH: usize = 50;

/// One name of one `parametrize`.
#[derive(Clone, Copy)]
pub struct Parametrized<'a> {
    call: Call<'a>,
    rows: &'a Expr,
    /// Where the name stands among several. None if each row is the value itself.
    column: Option<usize>,
}

impl<'a> Parametrized<'a> {
    /// Looks at the marks of the test, its classes and its module. None for an `indirect` name,
    /// whose values go to a fixture.
    pub fn of(resolver: &Inference<'a>, test: Site<'a>, name: &str) -> Option<Self> {
        let file = test.file;
        let decorators =
            std::iter::successors(Some(test), |inner| inner.owner()).flat_map(Site::decorators);
        let of_module =
            file.tree.mentions(None, "pytestmark").filter_map(|id| file.site(id).assigned_value());
        let marks = decorators.chain(of_module.flat_map(items_of));
        let calls = marks.filter_map(|mark| Call::of(file, mark));
        calls.filter(|call| call.name() == "parametrize").find_map(|call| {
            let written = call.first("argnames")?;
            let texts =
                items_of(written).iter().filter_map(|own| resolver.constant_text(file, own));
            let names: Vec<_> = texts
                .flat_map(|text| text.split(','))
                .map(str::trim)
                .filter(|own| !own.is_empty())
                .collect();
            let column = names.iter().position(|own| *own == name)?;
            let has_rows = names.len() > 1 || matches!(written.node, Node::Display { .. });
            let mut indirect = call.keyword("indirect").into_iter().flat_map(items_of);
            let is_indirect = call.is_true("indirect")
                || indirect.any(|own| resolver.constant_text(file, own) == Some(name));
            let rows = call.positional().nth(1).or_else(|| call.keyword("argvalues"))?;
            (!is_indirect).then_some(Self { call, rows, column: has_rows.then_some(column) })
        })
    }

    pub fn value(self, resolver: &Inference<'a>) -> Type<'a> {
        let file = self.call.file;
        let written = MAX_ROWS.take(self.written_values()).map(|value| resolver.infer(file, value));
        resolver.widen(resolver.union(written).or_else(|| {
            let row = resolver.iterate(resolver.infer(file, self.rows), false);
            let is_plain = |own: &Type<'a>| {
                !resolver.is_instance_of(*own, "_pytest.mark.structures", "ParameterSet")
            };
            let row = resolver.union(row.members().filter(is_plain));
            self.column.map_or(row, |column| resolver.item_at(row, column as isize))
        }))
    }

    pub fn describe(self, describer: &Describer<'_, 'a>, card: &mut Card) {
        let code = |value: &Expr| {
            let code = self.call.file.slice(value.span);
            (code.len() <= MAX_VALUE_LENGTH && !code.contains(['\n', '`']))
                .then(|| format!("``{code}``"))
        };
        let mut shown: Vec<_> = self.written_values().take(SAMPLE).map_while(code).collect();
        let text = match (shown.len(), code(self.rows)) {
            (0, Some(rows)) => format!("The test runs once for each item of {rows}."),
            (0, None) => "The test runs once for each value that ``parametrize`` lists.".to_owned(),
            (count, _) => {
                shown.extend((count < items_of(self.rows).len()).then(|| "…".to_owned()));
                format!("The test runs once with each of {}.", shown.join(", "))
            }
        };
        describer.add_paragraphs(&text, card);
    }

    /// The name's value in each row, as far as the rows are written out in the mark.
    fn written_values(self) -> impl Iterator<Item = &'a Expr> {
        let is_written = matches!(self.rows.node, Node::Display { .. });
        let rows = if is_written { items_of(self.rows) } else { &[] };
        rows.iter().map_while(move |row| {
            let wrapped = Call::of(self.call.file, row).filter(|call| call.name() == "param");
            match (wrapped, self.column, &row.node) {
                (Some(call), column, _) => call.positional().nth(column.unwrap_or(0)),
                (None, Some(column), Node::Display { items, .. }) => items.get(column),
                (None, Some(_), _) | (None, None, Node::Starred(_)) => None,
                (None, None, _) => Some(row),
            }
        })
    }
}

/// The items of a list or a tuple, or else the expression alone.
fn items_of(expression: &Expr) -> &[Expr] {
    match &expression.node {
        Node::Display { items, .. } => items,
        _ => std::slice::from_ref(expression),
    }
}
