//! Strings are recognised in calls to the real libraries.

use serde_json::json;

use crate::support::pointed;

#[track_caller]
fn check(fixture: &str) {
    pointed::check(fixture, json!({"pythonPath": super::with_libraries(), "runtimeHelper": false}));
}

#[test]
fn in_numpy_pandas_and_matplotlib() {
    check(
        r#"
import matplotlib.pyplot as plt, numpy as np, pandas as pd
np.einsum("i¦j,jk->ik", 1, 2)  #=> Summed over: axis 1 of the first operand && a matrix product && numpy.einsum.html
plt.plot([1], [2], "ro¦--")  #=> A dashed line && color="r", marker="o", linestyle="--" && @--
plt.plot(["¦b"], [2])  #=> !Blue
plt.plot("a", "¦b", data={})  #=> !Blue
figure, axes = plt.subplots()
axes.plot([1], "¦k:")  #=> Black
axes.scatter([1], [1], marker="¦s")  #=> Square markers
axes.axhline(0, ls="¦-.")  #=> A dash-dot line
series, frame = pd.Series(["a"]), pd.DataFrame()
series.str.contains(r"^¦\s+")  #=> A whitespace character
series.str.contains("¦.", regex=False)  #=> !Any character except
series.str.replace("¦.", "")  #=> !Any character except
series.str.replace("(a)", r"¦\1", regex=True)  #=> group 1 matched, `(a)`
series.str.extract(r"¦(\d)")  #=> Capturing group 1
pd.read_csv("a", sep=r"¦\s+")  #=> A whitespace character
pd.read_csv("a", sep="¦|")  #=> !alternative
series.dt.strftime("¦%B")  #=> Month's full name
pd.to_datetime(series, format="¦%d")  #=> Day of the month && reads
pd.to_datetime(series, format="¦mixed")  #=> !Plain text
series.resample("¦ME")  #=> Month end && `2031-03-31`, `2031-04-30` && #offset-aliases
frame.resample("¦M")  #=> pandas 3 refuses this spelling
frame.to_period("¦M")  #=> A calendar month && !refuses
frame.rolling("¦7D")  #=> 7 calendar days
series.dt.floor("¦15min")  #=> 15 minutes
pd.date_range("2031", periods=2, freq="¦W-MON")  #=> Weekly, on Monday
pd.Grouper(freq="¦QS")  #=> January, April, July and October
"#,
    );
}

#[test]
fn in_django() {
    check(
        r#"
import os
from django import forms
from django.apps import apps
from django.contrib import admin
from django.db import models
from django.urls import re_path
re_path(r"^(?P<pk>¦\d+)/$", None)  #=> A digit
MIDDLEWARE = ["django.middleware.csrf.¦CsrfViewMiddleware"]  #=> CsrfViewMiddleware && csrfmiddlewaretoken
apps.get_model("clubs", "¦Club")  #=> plays in the league
class Player(models.Model):
    "One of a side."
    age = models.IntegerField(help_text="In whole years.")
    club = models.ForeignKey("clubs.¦Club", models.CASCADE)  #=> plays in the league && @clubs.Club
    twin = models.OneToOneField("¦self", models.CASCADE)  #=> One of a side.
    class Meta:
        ordering = ["-¦age"]  #=> In whole years. && @age
        indexes = [models.Index(fields=["¦age"])]  #=> In whole years.
Player.objects.order_by("-club__¦town")  #=> Where it plays. && @town
Player.objects.values("age").order_by("¦club__town")  #=> Player.club && @club
Player.objects.update(age=models.F("¦age") + 1)  #=> In whole years.
Player().save(update_fields=["¦age"])  #=> In whole years.
Player._meta.get_field("¦age")  #=> In whole years.
Player.objects.filter(club="¦age")  #=> !In whole years.
class PlayerForm(forms.ModelForm):
    class Meta:
        model = Player
        fields = ["¦age"]  #=> In whole years.
@admin.register(Player)
class PlayerAdmin(admin.ModelAdmin):
    list_display = ["age", "¦is_young"]  #=> Under twenty.
    search_fields = ["club__¦town"]  #=> Where it plays.
    def is_young(self, player):
        "Under twenty."
forms.modelform_factory(Player, fields=["¦age"])  #=> In whole years.
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "clubs.¦models")  #=> import clubs.models
class Other:
    fields = ["¦age"]  #=> nothing
--- clubs/__init__.py
--- clubs/models.py
from django.db import models
class Club(models.Model):
    "A side that plays in the league."
    town = models.TextField(help_text="Where it plays.")
"#,
    );
}

#[test]
fn in_sqlalchemy_and_pydantic() {
    check(
        r#"
from pydantic import Field
from sqlalchemy.orm import DeclarativeBase, Mapped, relationship
Field(pattern="¦^a")  #=> The start of the text
class Base(DeclarativeBase): ...
db.relationship("¦Post")  #=> One entry of the blog.
class Author(Base):
    posts = relationship("¦Post")  #=> One entry of the blog.
    drafts: Mapped[list["Post"]] = relationship(back_populates="¦author")  #=> Who wrote it.
--- a_schema.py
class Post:
    "What the API returns."
--- posts.py
class Post(Base):
    "One entry of the blog."
    __tablename__ = "posts"
    author = relationship("Author")
    "Who wrote it."
"#,
    );
}
