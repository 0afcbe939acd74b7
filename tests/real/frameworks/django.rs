use serde_json::json;

use crate::support::assert_contains;

/// A lending library of three apps, with a user model of its own.
const LIBRARY: &str = r#"
--- manage.py
import os
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.local")
--- config/__init__.py
--- config/base.py
LOCAL_APPS = ["apps.members.apps.MembersConfig", "apps.catalog", "apps.loans"]
INSTALLED_APPS = ["django.contrib.admin", "django.contrib.auth"] + LOCAL_APPS
AUTH_USER_MODEL = "members.Member"
LOAN_DAYS = 21  # how long a book may be kept
--- config/local.py
from .base import *
USE_TZ = False
--- apps/__init__.py
--- apps/members/__init__.py
--- apps/members/models.py
from django.contrib.auth.models import AbstractUser
from django.db import models
class Member(AbstractUser):
    def may_borrow(self):
        "Counts the books that are out."
class Profile(models.Model):
    member = models.OneToOneField(Member, models.CASCADE)
--- apps/catalog/__init__.py
--- apps/catalog/models/__init__.py
from .books import *
--- apps/catalog/models/books.py
from django.db import models
class Author(models.Model):
    name = models.CharField(help_text="As on the cover.")
class Credited(models.Model):
    editor = models.ForeignKey(Author, models.CASCADE, related_name="edited_%(class)ss")
    class Meta:
        abstract = True
class Shelf(models.Manager):
    def by_isbn(self, isbn):
        return self.get(isbn=isbn)
class Book(Credited):
    class Binding(models.TextChoices):
        HARD = "h", "Hardback"
    id = models.UUIDField(primary_key=True)
    binding = models.CharField(choices=Binding.choices)
    authors = models.ManyToManyField("Author", related_name="books")
    sequel_to = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    objects = Shelf()
--- apps/loans/__init__.py
--- apps/loans/models.py
from django.conf import settings
from django.db import models
class Loans(models.QuerySet):
    def open(self):
        "Those whose book is out."
        return self.filter(returned=None)
class Archive(models.Manager.from_queryset(Loans)): ...
class Loan(models.Model):
    book = models.ForeignKey("catalog.Book", models.PROTECT)
    member = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="loans")
    due = models.DateField()
    objects = Loans.as_manager()
    archive = Archive()
    def renew(self):
        "Gives more time."
"#;

const IMPORTS: &str = "from apps.catalog.models import Author, Book
from apps.loans.models import Loan
from apps.members.models import Member
";

#[track_caller]
fn check(main: &str) {
    super::check("frameworks", &format!("{IMPORTS}{main}{LIBRARY}"));
}

#[test]
fn relations_are_followed_both_ways_and_across_apps() {
    check(
        r#"
Loan().book.sequel_to  #=> sequel_to: Book | None
Loan().member.may_borrow  #=> Counts the books && !guess
Member().loans  #=> RelatedManager[Loan] && whose `member` is this && #backwards-related-objects
Book().loan_set.first().renew  #=> Gives more time && !guess
Member().loan_set  #=> nothing
Book().book_set  #=> nothing
Author().loans  #=> nothing
Member().profile  #=> profile: Profile && DoesNotExist
Member().logentry_set  #=> RelatedManager[LogEntry]
Author().edited_books  #=> RelatedManager[Book]
Author().books  #=> ManyRelatedManager[Book]
Book().authors.add  #=> ManyRelatedManager.add(*objs && Links the objects && RelatedManager.add
Member().loans.add  #=> Points the foreign key
"#,
    );
}

#[test]
fn fields_generate_members() {
    check(
        r#"
Loan().book_id  #=> book_id: UUID && makes no query
Loan().member_id  #=> member_id: int
Loan().due_id  #=> nothing
Book().authors_id  #=> nothing
Book().get_binding_display  #=> -> str && `"h"` (Hardback) && get_FOO_display
Author().get_name_display  #=> nothing
Loan().get_next_by_due().renew  #=> Gives more time && !guess
Book.Binding.HARD.label  #=> name for people
Author.DoesNotExist  #=> no row of this model && #django.db.models.Model.DoesNotExist
from django import forms
class Search(forms.Form):
    words = forms.CharField()
Search().words  #=> words: CharField
"#,
    );
}

#[test]
fn a_keyword_shows_the_field_at_the_end_of_its_path() {
    check(
        r#"
from django.shortcuts import get_object_or_404
Loan.objects.filter(book__authors__name__icontains=...)  #=> As on the cover
Member.objects.exclude(loans__due=...)  #=> Loan.due
get_object_or_404(Author, name=...)  #=> As on the cover
from django.db.models import Q
Author.objects.filter(Q(id=1) | ~Q(name__in=...))  #=> As on the cover
"#,
    );
}

#[test]
fn managers_keep_their_model_and_their_query_set() {
    check(
        r#"
book = Book.objects.by_isbn("1")
book  #=> book: Book
loan = Loan.objects.filter().open().select_related().get()
loan  #=> loan: Loan
Loan.archive.open  #=> Those whose book is out && !guess
Loan.archive.all().open().last().renew  #=> Gives more time && !guess
Member().loans.open  #=> Those whose book is out && !guess
Member.objects.create_user("kit").may_borrow  #=> Counts the books && !guess
"#,
    );
}

#[test]
fn settings_come_from_the_project_and_then_from_django() {
    check(
        r#"
from django.conf import settings
settings.LOAN_DAYS  #=> LOAN_DAYS: int = 21 && how long a book may be kept && !ref/settings
settings.USE_TZ  #=> = False && timezone-aware && default is `True` && #std-setting-USE_TZ
settings.TIME_ZONE  #=> America/Chicago && Local time zone
settings.NO_SUCH_THING  #=> nothing
from django.contrib.auth import get_user_model
get_user_model().objects.get().may_borrow  #=> Counts the books && !guess
"#,
    );
}

#[test]
fn pytest_may_name_the_settings_and_an_edit_counts_at_once() {
    let project = super::project(
        "frameworks",
        "from django.conf import settings\nsettings.$0PAGE\n\
         --- pytest.ini\n[pytest]\nDJANGO_SETTINGS_MODULE = one\n\
         --- one.py\nPAGE = 10\n--- other.py\nPAGE = 25\n",
    );
    let mut server = project.server_with(json!({ "runtimeHelper": false }));
    assert_contains(&project.hover_in(&mut server), "PAGE: int = 10");
    project.write("pytest.ini", "[pytest]\nDJANGO_SETTINGS_MODULE = other\n");
    assert_contains(&project.hover_in(&mut server), "PAGE: int = 25");
}

#[test]
fn views_forms_and_the_admin_know_their_model() {
    check(
        r#"
from django import forms
from django.contrib import admin
from django.dispatch import receiver
from django.test import TestCase
from django.views import generic
class LoanForm(forms.ModelForm):
    class Meta:
        model = Loan
class Lend(generic.CreateView):
    model = Loan
    form_class = LoanForm
    def post(self, request):
        request.user.may_borrow  #=> Counts the books && !guess
        self.get_object().renew  #=> Gives more time && !guess
        super().get_queryset().open  #=> Those whose book is out && !guess
    def form_valid(self, form):
        form.save().renew  #=> Gives more time && !guess
@admin.register(Loan)
class LoanAdmin(admin.ModelAdmin):
    def late(self, obj):
        obj  #=> obj: Loan
    @admin.display()
    def who(self, loan):
        loan  #=> loan: Loan
from django.shortcuts import render
def front(request):
    request.GET.getlist  #=> list of values && !guess
    request.GET["q"].strip  #=> str.strip && !guess
    request.FILES["scan"].chunks  #=> chunks of && !guess
@receiver(None, sender=Loan)
def announce(sender, instance, **rest):
    instance  #=> instance: Loan
def fill(apps, schema_editor):
    apps.get_model("loans", "Loan")().renew  #=> Gives more time && !guess
class Pages(TestCase):
    def test_front(self):
        self.client.get("/").context  #=> templates were rendered with
"#,
    );
}

#[test]
fn rest_framework_has_its_own_request() {
    check(
        r#"
from django.shortcuts import render
from rest_framework import decorators, serializers, viewsets
class LoanSerializer(serializers.ModelSerializer):
    class Meta:
        model = Loan
    def get_late(self, obj):
        obj  #=> obj: Loan
        self.context["request"].user.may_borrow  #=> Counts the books && !guess
class LoanViews(viewsets.ModelViewSet):
    queryset = Loan.objects.all()
    serializer_class = LoanSerializer
    def extend(self, request):
        request.data  #=> rest_framework.request.Request.data && parsed body
        request.session  #=> visitor's session
        self.request.user.may_borrow  #=> Counts the books && !guess
        self.get_object().renew  #=> Gives more time && !guess
        self.get_serializer().save().renew  #=> Gives more time && !guess
@decorators.api_view()
def mine(request):
    request.query_params.getlist  #=> list of values && !guess
"#,
    );
}

#[test]
fn another_frameworks_settings_are_not_djangos() {
    let project = super::project("frameworks", "--- settings.py\n$0DEBUG = True\n");
    let hover = project.hover();
    assert!(hover.contains("DEBUG: bool") && !hover.contains("Django"), "{hover}");
}
