//! Hovers on real libraries, whose text and types are often in no file.

use crate::fixtures;
use crate::support::{Project, assert_contains, marked};

#[track_caller]
fn check(fixture: &str) {
    let project = Project::new(fixture).env("VIRTUAL_ENV", fixtures::installed("libraries"));
    marked::check_after_imports(&project, &mut project.server());
}

#[test]
fn numpy_and_matplotlib() {
    check(
        r#"
import matplotlib.pyplot as plt, numpy as np
np.array  #=> object, dtype=None && Create an array
np.arange(10).argmax  #=> numpy.ndarray.argmax && indices of the maximum
(2 * np.eye(2) @ np.ones(2)).T  #=> transposed
np.sin  #=> Trigonometric sine
np.float32  #=> Single-precision
np.linspace(0, 1, 50)  #=> Number of samples
figure, axes = plt.subplots(2, 2)
axes[0, 1].plot  #=> Plot y versus x && !%(Line2D
axes.flatten  #=> ndarray.flatten
"#,
    );
}

#[test]
fn pandas() {
    check(
        r#"
import pandas as pd
table = pd.read_csv("a")
table.groupby("a").agg  #=> Aggregate using one or more operations
table[table.a > 1].groupby("a")["b"].mean  #=> SeriesGroupBy.mean
table.loc[:, "a"].str.lower  #=> to lowercase
table.a.dt.year  #=> year of the datetime
table.a.dt.year.value_counts  #=> Series.value_counts && !guess
table.a.dt.floor("D").dt.strftime("%Y").str.lower  #=> to lowercase && !guess
table.groupby("a").sum().reset_index  #=> DataFrame.reset_index && !May also
table.groupby("a").sum  #=> numeric_only
table.plot.bar(rot=...)  #=> Rotation for ticks
table.plot.bar().set_title  #=> Set a title for the Axes && !guess
table.a.plot(kind="bar").legend  #=> Place a legend && !guess
table.merge(table, validate=...)  #=> checks if merge is of specified type
table.a.rolling(3).mean  #=> Rolling.mean && !May also
table.plot(kind=...)  #=> The kind of plot && !Doubler
pd.read_csv("a", nrows=...)  #=> Number of rows && `sep` && !Unpack
pd.Period("2020").year  #=> year this Period falls on
"#,
    );
}

#[test]
fn django() {
    check(
        r#"
from django.db import models
class Author(models.Model):
    name = models.CharField()
class Book(models.Model):
    author = models.ForeignKey(Author)
Book.objects  #=> Book.objects: Manager[Book]
from django.core.paginator import Paginator
top = Paginator(Book.objects.all(), 5).page(1)[0]
top  #=> top: Book
Book.objects.filter(id=1).order_by  #=> ordering changed
Book.objects.get(id=1).author.name.count  #=> str.count && !guess
for book in Book.objects.all():
    book.save  #=> Save the current instance
Author(name=...)  #=> The field `Author.name
Author.objects.filter(name__exact=...)  #=> The field `Author.name
models.CharField  #=> `max_length` && !Base class for all
from django.urls import path
path("", name=...)  #=> path(route, view, kwargs=None, name=None)
def view(request):
    request.user.is_authenticated  #=> Always return True
    request.GET.getlist  #=> list of values && guess
"#,
    );
}

#[test]
fn generated_constructors_and_forwarded_keywords() {
    check(
        r#"
import attrs, pydantic, requests
class Person(pydantic.BaseModel):
    age: int = pydantic.Field(3, description="In years.")
@attrs.define
class Peg:
    size: int = attrs.field(default=1)
Person  #=> Person(age: int = 3) && In years.
Peg  #=> Peg(size: int = 1)
requests.get("u", headers=...)  #=> Dictionary of HTTP Headers
"#,
    );
}

#[test]
fn sqlalchemy_and_click() {
    check(
        r#"
import click, sqlalchemy, sqlalchemy.orm, rich.console
class User: ...
user = sqlalchemy.orm.Session().scalars(sqlalchemy.select(User)).one()
user  #=> user: User
found = sqlalchemy.orm.Session().scalar(sqlalchemy.select(User))
found  #=> found: User | None
sqlalchemy.create_engine("", echo=...)  #=> default `False`): if True, the Engine will log
click.option("-a", required=...)  #=> optional or not
rich.console.Console().print  #=> rich.console.Console.print(
"#,
    );
}

#[test]
fn the_command_line_finds_accessors() {
    let project = Project::new("").env("VIRTUAL_ENV", fixtures::installed("libraries"));
    assert_contains(&project.run(&["show", "pandas.Series.str.lower"]).stdout, "to lowercase");
    let page = project.run(&["show", "--format", "html", "pathlib.Path"]).stdout;
    assert!(page.contains("read_text") && !page.contains("copy_into"), "{page}");
}

#[test]
fn the_command_line_shows_a_compiled_function() {
    let project = Project::new("").env("VIRTUAL_ENV", fixtures::installed("libraries"));
    assert_contains(&project.run(&["show", "numpy.array"]).stdout, "Create an array");
}
