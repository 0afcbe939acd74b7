//! Hovers on real libraries, whose text and types are often in no file.

use std::time::{Duration, Instant};

use crate::fixtures;
use crate::support::{Project, assert_contains, marked};

/// Waits for the hovers to hold, since a first import may take longer than one hover waits.
#[track_caller]
fn check(fixture: &str) {
    let project = Project::new(fixture).env("VIRTUAL_ENV", fixtures::installed("libraries"));
    let mut server = project.server();
    let deadline = Instant::now() + Duration::from_secs(60);
    while Instant::now() < deadline {
        if marked::faults(&project, &mut server).is_empty() {
            return;
        }
        std::thread::sleep(Duration::from_millis(500));
    }
    marked::check(&project, &mut server);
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
table.merge(table, validate=...)  #=> checks if merge is of specified type
table.a.rolling(3).mean  #=> Rolling.mean && !May also
table.plot(kind=...)  #=> The kind of plot && !Doubler
pd.read_csv("a", nrows=...)  #=> sep= && !Unpack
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
Book.objects.filter(id=1).order_by  #=> ordering changed
Book.objects.get(id=1).author.name.count  #=> str.count && !guess
for book in Book.objects.all():
    book.save  #=> Save the current instance
Author(name=...)  #=> The field `Author.name
Author.objects.filter(name__exact=...)  #=> The field `Author.name
models.CharField  #=> Its base class `Field` says:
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
sqlalchemy.create_engine("", echo=...)  #=> default `False`): if True, the Engine will log
click.option("-a", required=...)  #=> optional or not
rich.console.Console().print  #=> rich.console.Console.print(
"#,
    );
}

#[test]
fn the_command_line_finds_accessors_and_suggests_modules() {
    let project = Project::new("").env("VIRTUAL_ENV", fixtures::installed("libraries"));
    assert_contains(&project.run(&["show", "pandas.Series.str.lower"]).stdout, "to lowercase");
    for text in ["DataFrame.groupby", "pandas.DataFrame.group"] {
        assert!(
            project.run(&["search", text]).stdout.starts_with("pandas.DataFrame.groupby "),
            "{text}"
        );
    }
    let page = project.run(&["show", "--format", "html", "pathlib.Path"]).stdout;
    assert!(page.contains("read_text") && !page.contains("copy_into"), "{page}");
    for (rough, meant) in
        [("pd.DataFrame.merge", "pandas.DataFrame.merge"), ("Path", "pathlib.Path")]
    {
        assert_contains(
            &project.run(&["show", rough]).stderr,
            &format!("Did you mean:\n  {meant}\n"),
        );
    }
}

#[test]
fn the_command_line_shows_a_compiled_function() {
    let project = Project::new("").env("VIRTUAL_ENV", fixtures::installed("libraries"));
    assert_contains(&project.run(&["show", "numpy.array"]).stdout, "Create an array");
}
