import argparse
import datetime
import decimal
import uuid
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from typing import Any, Generic, Self, TypeVar, overload

from django.contrib import admin
from django.contrib.auth.models import User
from django.contrib.sessions.backends.base import SessionBase
from django.core import exceptions
from django.core.cache.backends.base import BaseCache
from django.core.files.storage import Storage
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models.fields.files import FieldFile, ImageFieldFile
from django.db.models.options import Options
from django.template import Context, Template
from django.template.base import Parser, Token
from django.template.response import TemplateResponse
from django.utils.datastructures import MultiValueDict

from django import forms, http, test, urls

_M = TypeVar("_M", bound=models.Model)
_T = TypeVar("_T")
_F = TypeVar("_F", bound=forms.BaseForm)

main_classes = [models.QuerySet]

conventions = {
    "request": http.HttpRequest,
    "queryset": models.QuerySet,
    "connection": BaseDatabaseWrapper,
    "schema_editor": BaseDatabaseSchemaEditor,
    "model": type[models.Model],
}

variables = {"django.db.connection": BaseDatabaseWrapper, "django.core.cache.cache": BaseCache}

parameters = {
    "django.views.View": {"request": http.HttpRequest},
    "django.contrib.auth.mixins.AccessMixin": {"request": http.HttpRequest},
    "django.contrib.auth.decorators.login_required": {"request": http.HttpRequest},
    "django.contrib.auth.decorators.permission_required": {"request": http.HttpRequest},
    "django.contrib.admin.options.BaseModelAdmin": {"request": http.HttpRequest, "queryset": models.QuerySet},
    "django.contrib.admin.action": {"request": http.HttpRequest, "queryset": models.QuerySet},
    "django.utils.deprecation.MiddlewareMixin": {"request": http.HttpRequest, "response": http.HttpResponse},
    "django.core.management.BaseCommand": {"parser": argparse.ArgumentParser},
}

# Models

@hint("django.db.models.Model")
class Model:
    __page__ = "ref/models/class/#django.db.models.Model.{name}"
    objects: models.Manager[Self]
    """The model's default manager. Queries on its table start here: `all`, `filter`, `get`, `create`."""
    DoesNotExist: type[exceptions.ObjectDoesNotExist]
    """Raised by `get` when no row of this model matches. A subclass of `ObjectDoesNotExist`."""
    MultipleObjectsReturned: type[exceptions.MultipleObjectsReturned]
    """Raised by `get` when more than one row of this model matches."""
    _default_manager: models.Manager[Self]
    _base_manager: models.Manager[Self]

@hint("django.db.models.Model")
class ModelKey:
    __page__ = "ref/models/instances/#auto-incrementing-primary-keys"
    id: int
    """The primary key that Django adds to a model that declares none. `None` until the object is saved."""
    pk: Any
    """The value of the primary key, whichever field that is."""

@hint("django.db.models.Model")
class ModelOptions:
    __page__ = "ref/models/meta/"
    _meta: Options
    """The model's fields and the options of its `Meta` class. It is public, despite the underscore."""

@hint("django.db.models.options.Options")
class ModelMeta:
    verbose_name: str
    verbose_name_plural: str
    model_name: str
    app_label: str
    db_table: str
    model: type[models.Model]
    pk: models.Field
    fields: tuple[models.Field, ...]
    def get_field(self, field_name: str) -> models.Field: ...
    def get_fields(self, **options: object) -> tuple[models.Field, ...]: ...

# `frameworks/django` gives a manager the methods of its query set.
@hint("django.db.models.manager.BaseManager")
class BaseManager(Generic[_M]):
    __page__ = "ref/models/querysets/#all"
    model: type[_M]
    def get_queryset(self) -> models.QuerySet[_M]: ...
    def all(self) -> models.QuerySet[_M]:
        """Returns a query set of every object that this manager covers. No query runs until it is read."""

@hint("django.contrib.auth.models.UserManager")
class UserManager(Generic[_M]):
    def create_user(self, *args: object, **fields: object) -> _M: ...
    def create_superuser(self, *args: object, **fields: object) -> _M: ...

class RelatedManager(models.Manager[_M]):
    __page__ = "ref/models/relations/#django.db.models.fields.related.RelatedManager.{name}"
    def add(self, *objs: _M, bulk: bool = True) -> None:
        """Points the foreign key of each object at this one, and writes that to the database at once.

        :param objs: Saved objects of the related model.
        :param bulk: Use one `UPDATE`. With `False`, each object's `save` is called, and its signals are sent.
        """
    def remove(self, *objs: _M, bulk: bool = True) -> None:
        """Sets the foreign key of each object to `None`. Only a key with `null=True` has this method."""
    def clear(self, *, bulk: bool = True) -> None:
        """Sets the foreign key of every related object to `None`. Only a key with `null=True` has this method."""
    def set(self, objs: Iterable[_M], *, bulk: bool = True, clear: bool = False) -> None:
        """Makes these the related objects. Others are removed only if the foreign key has `null=True`."""
    def create(self, **fields: Any) -> _M:
        """Creates and saves an object whose foreign key points at this one."""
    async def aadd(self, *objs: _M, bulk: bool = True) -> None:
        """`add`, for asynchronous code."""
    async def aremove(self, *objs: _M, bulk: bool = True) -> None:
        """`remove`, for asynchronous code."""
    async def aclear(self, *, bulk: bool = True) -> None:
        """`clear`, for asynchronous code."""
    async def aset(self, objs: Iterable[_M], *, bulk: bool = True, clear: bool = False) -> None:
        """`set`, for asynchronous code."""

class ManyRelatedManager(models.Manager[_M]):
    __page__ = "ref/models/relations/#django.db.models.fields.related.RelatedManager.{name}"
    def add(self, *objs: _M | Any, through_defaults: dict | None = None) -> None:
        """Links the objects to this one, in the database at once. A link that exists is not repeated.

        :param objs: Saved objects of the related model, or their primary keys.
        :param through_defaults: Values for the other fields of the `through` model.
        """
    def remove(self, *objs: _M | Any) -> None:
        """Deletes the links to these objects, or primary keys. The objects themselves stay."""
    def clear(self) -> None:
        """Deletes every link of this object in the relation. The related objects stay."""
    def set(self, objs: Iterable[_M | Any], *, clear: bool = False, through_defaults: dict | None = None) -> None:
        """Makes these the only linked objects, by adding and removing links.

        :param objs: Objects of the related model, or their primary keys.
        :param clear: Delete every link first, also those that would stay.
        :param through_defaults: Values for the other fields of the `through` model.
        """
    def create(self, *, through_defaults: dict | None = None, **fields: Any) -> _M:
        """Creates and saves an object, and links it to this one."""
    async def aadd(self, *objs: _M | Any, through_defaults: dict | None = None) -> None:
        """`add`, for asynchronous code."""
    async def aremove(self, *objs: _M | Any) -> None:
        """`remove`, for asynchronous code."""
    async def aclear(self) -> None:
        """`clear`, for asynchronous code."""
    async def aset(self, objs: Iterable[_M | Any], *, clear: bool = False, through_defaults: dict | None = None) -> None:
        """`set`, for asynchronous code."""

@hint("django.db.models.QuerySet")
class QuerySet(Generic[_M]):
    model: type[_M]
    def __new__(cls, model: type[_M] = ..., *args: object, **options: object) -> Self: ...
    def __iter__(self) -> Iterator[_M]: ...
    def __aiter__(self) -> AsyncIterator[_M]: ...
    def __or__(self, other: object) -> Self: ...
    def __and__(self, other: object) -> Self: ...
    @overload
    def __getitem__(self, key: int) -> _M: ...
    @overload
    def __getitem__(self, key: slice) -> Self: ...
    def iterator(self, *args: object, **options: object) -> Iterator[_M]: ...
    def aiterator(self, *args: object, **options: object) -> AsyncIterator[_M]: ...
    def get(self, *args: object, **options: object) -> _M: ...
    def create(self, *args: object, **options: object) -> _M: ...
    def first(self, *args: object, **options: object) -> _M: ...
    def last(self, *args: object, **options: object) -> _M: ...
    def earliest(self, *args: object, **options: object) -> _M: ...
    def latest(self, *args: object, **options: object) -> _M: ...
    async def aget(self, *args: object, **options: object) -> _M: ...
    async def acreate(self, *args: object, **options: object) -> _M: ...
    async def afirst(self, *args: object, **options: object) -> _M: ...
    async def alast(self, *args: object, **options: object) -> _M: ...
    def get_or_create(self, *args: object, **options: object) -> tuple[_M, bool]: ...
    def update_or_create(self, *args: object, **options: object) -> tuple[_M, bool]: ...
    async def aget_or_create(self, *args: object, **options: object) -> tuple[_M, bool]: ...
    async def aupdate_or_create(self, *args: object, **options: object) -> tuple[_M, bool]: ...
    def bulk_create(self, *args: object, **options: object) -> list[_M]: ...
    def in_bulk(self, *args: object, **options: object) -> dict[Any, _M]: ...
    def aggregate(self, *args: object, **options: object) -> dict[str, Any]: ...
    def count(self, *args: object, **options: object) -> int: ...
    def update(self, *args: object, **options: object) -> int: ...
    def exists(self, *args: object, **options: object) -> bool: ...
    def all(self, *args: object, **options: object) -> Self: ...
    def none(self, *args: object, **options: object) -> Self: ...
    def filter(self, *args: object, **options: object) -> Self: ...
    def exclude(self, *args: object, **options: object) -> Self: ...
    def order_by(self, *args: object, **options: object) -> Self: ...
    def reverse(self, *args: object, **options: object) -> Self: ...
    def distinct(self, *args: object, **options: object) -> Self: ...
    def annotate(self, *args: object, **options: object) -> Self: ...
    def alias(self, *args: object, **options: object) -> Self: ...
    def select_related(self, *args: object, **options: object) -> Self: ...
    def prefetch_related(self, *args: object, **options: object) -> Self: ...
    def select_for_update(self, *args: object, **options: object) -> Self: ...
    def only(self, *args: object, **options: object) -> Self: ...
    def defer(self, *args: object, **options: object) -> Self: ...
    def using(self, *args: object, **options: object) -> Self: ...
    def extra(self, *args: object, **options: object) -> Self: ...
    def union(self, *args: object, **options: object) -> Self: ...
    def intersection(self, *args: object, **options: object) -> Self: ...
    def difference(self, *args: object, **options: object) -> Self: ...
    def values(self, *args: object, **options: object) -> models.QuerySet[dict]: ...
    @overload
    def values_list(self, *fields: object, flat: bool) -> models.QuerySet[Any]: ...
    @overload
    def values_list(self, *fields: object, **options: object) -> models.QuerySet[tuple]: ...

@hint("django.db.models.Choices")
class Choices:
    __page__ = "ref/models/fields/#enumeration-types"
    label: str
    """The member's name for people: the string after its value, or else its own name in title case."""
    choices: list[tuple[Any, str]]
    """The value and the label of each member, as a field's `choices` takes them."""
    labels: list[str]
    """The label of each member, in order."""
    values: list[Any]
    """The value of each member, in order: what the database holds."""
    names: list[str]
    """The name of each member, in order."""

# What a model's field holds

@hint("django.db.models.CharField", "django.db.models.TextField")
class CharField:
    def __get__(self, instance: object, owner: object) -> str: ...

@hint("django.db.models.GenericIPAddressField")
class GenericIPAddressField:
    def __get__(self, instance: object, owner: object) -> str: ...

@hint("django.db.models.IntegerField")
class IntegerField:
    def __get__(self, instance: object, owner: object) -> int: ...

@hint("django.db.models.FloatField")
class FloatField:
    def __get__(self, instance: object, owner: object) -> float: ...

@hint("django.db.models.DecimalField")
class DecimalField:
    def __get__(self, instance: object, owner: object) -> decimal.Decimal: ...

@hint("django.db.models.BooleanField")
class BooleanField:
    def __get__(self, instance: object, owner: object) -> bool: ...

@hint("django.db.models.DateField")
class DateField:
    def __get__(self, instance: object, owner: object) -> datetime.date: ...

@hint("django.db.models.DateTimeField")
class DateTimeField:
    def __get__(self, instance: object, owner: object) -> datetime.datetime: ...

@hint("django.db.models.TimeField")
class TimeField:
    def __get__(self, instance: object, owner: object) -> datetime.time: ...

@hint("django.db.models.DurationField")
class DurationField:
    def __get__(self, instance: object, owner: object) -> datetime.timedelta: ...

@hint("django.db.models.UUIDField")
class UUIDField:
    def __get__(self, instance: object, owner: object) -> uuid.UUID: ...

@hint("django.db.models.BinaryField")
class BinaryField:
    def __get__(self, instance: object, owner: object) -> bytes: ...

@hint("django.db.models.FileField")
class FileField:
    def __get__(self, instance: object, owner: object) -> FieldFile: ...

@hint("django.db.models.ImageField")
class ImageField:
    def __get__(self, instance: object, owner: object) -> ImageFieldFile: ...

# Objects that stand in for others

@hint("django.db.utils.ConnectionHandler")
class ConnectionHandler:
    def __getitem__(self, alias: str) -> BaseDatabaseWrapper: ...

@hint("django.core.cache.CacheHandler")
class CacheHandler:
    def __getitem__(self, alias: str) -> BaseCache: ...

@hint("django.core.files.storage.DefaultStorage")
class DefaultStorage(Storage): ...

@hint("django.contrib.admin.sites.DefaultAdminSite")
class DefaultAdminSite(admin.AdminSite): ...

# Requests and views. `frameworks/django` replaces `User` with the project's `AUTH_USER_MODEL`.

@hint("django.http.HttpRequest")
class HttpRequest:
    __page__ = "ref/request-response/#django.http.HttpRequest.{name}"
    user: User
    """Who is logged in, or an `AnonymousUser`: tell them apart by `is_authenticated`. Set by `AuthenticationMiddleware`."""
    session: SessionBase
    """The visitor's session, which is read and written like a dictionary. Set by `SessionMiddleware`."""
    method: str
    GET: http.QueryDict
    POST: http.QueryDict
    FILES: MultiValueDict[UploadedFile]
    resolver_match: urls.ResolverMatch

@hint("django.utils.datastructures.MultiValueDict")
class MultiValues(Generic[_T]):
    def __getitem__(self, key: str) -> _T: ...
    def get(self, key: str, default: object = None) -> _T: ...
    def getlist(self, key: str, default: object = None) -> list[_T]: ...

@hint("django.http.QueryDict")
class QueryDict:
    def __getitem__(self, key: str) -> str: ...
    def get(self, key: str, default: object = None) -> str: ...
    def getlist(self, key: str, default: object = None) -> list[str]: ...

@hint("django.contrib.auth.get_user_model")
def get_user_model() -> type[User]: ...
@hint("django.contrib.auth.authenticate", "django.contrib.auth.get_user")
def authenticate(*args: object, **credentials: object) -> User: ...
@hint("django.shortcuts.get_object_or_404")
def get_object_or_404(klass: type[_M] | models.QuerySet[_M] | models.Manager[_M], *args: object, **fields: object) -> _M: ...
@hint("django.shortcuts.get_list_or_404")
def get_list_or_404(klass: type[_M] | models.QuerySet[_M] | models.Manager[_M], *args: object, **fields: object) -> list[_M]: ...

@hint("django.views.View")
class View:
    __page__ = "ref/class-based-views/base/#django.views.generic.base.View.setup"
    request: http.HttpRequest
    """The request that this view is answering."""
    args: tuple[Any, ...]
    """The unnamed values that the URL pattern captured."""
    kwargs: dict[str, Any]
    """The named values that the URL pattern captured."""
    @classmethod
    def as_view(cls, **attributes: object) -> Callable[..., http.HttpResponse]: ...

@hint("django.views.generic.base.TemplateResponseMixin")
class TemplateResponseMixin:
    @classmethod
    def as_view(cls, **attributes: object) -> Callable[..., TemplateResponse]: ...

@hint(
    "django.views.generic.base.ContextMixin",
    "django.views.generic.detail.SingleObjectMixin",
    "django.views.generic.list.MultipleObjectMixin",
    "django.views.generic.edit.FormMixin",
)
class ContextMixin:
    def get_context_data(self, **values: Any) -> dict[str, Any]: ...

@hint("django.views.generic.detail.SingleObjectMixin")
class SingleObjectMixin:
    model: type[_M]
    queryset: models.QuerySet[_M] | models.Manager[_M]
    object: _M
    def get_object(self, queryset: Any = None) -> _M: ...
    def get_queryset(self) -> models.QuerySet[_M]: ...

@hint("django.views.generic.list.MultipleObjectMixin")
class MultipleObjectMixin:
    model: type[_M]
    queryset: models.QuerySet[_M] | models.Manager[_M]
    object_list: models.QuerySet[_M]
    def get_queryset(self) -> models.QuerySet[_M]: ...

@hint("django.views.generic.edit.FormMixin", "django.views.generic.edit.ModelFormMixin")
class FormMixin:
    form_class: type[_F]
    def get_form(self, form_class: object = None) -> _F: ...
    def form_valid(self, form: _F) -> http.HttpResponse: ...
    def form_invalid(self, form: _F) -> http.HttpResponse: ...

@hint("django.forms.BaseForm")
class BaseForm:
    __page__ = "ref/forms/api/#django.forms.Form.{name}"
    cleaned_data: dict[str, Any]
    """The value of each field that passed validation, as a Python object. It is set by `is_valid`."""
    fields: dict[str, forms.Field]

@hint("django.forms.BaseModelForm")
class BaseModelForm:
    __page__ = "topics/forms/modelforms/#the-save-method"
    class Meta:
        model: type[_M]

    instance: _M
    """The object that the form edits: the one that it was given, or else a new and unsaved one."""
    def save(self, commit: bool = True) -> _M: ...

@hint("django.core.paginator.Paginator")
class Paginator(Generic[_T]):
    def __new__(cls, object_list: Iterable[_T], *args: object, **options: object) -> Self: ...
    def page(self, number: object) -> Page[_T]: ...
    def get_page(self, number: object) -> Page[_T]: ...

@hint("django.core.paginator.Page")
class Page(Generic[_T]):
    @overload
    def __getitem__(self, index: int) -> _T: ...
    @overload
    def __getitem__(self, index: slice) -> list[_T]: ...
    def __iter__(self) -> Iterator[_T]: ...

@hint("django.core.management.color.Style")
class Style:
    __page__ = "howto/custom-management-commands/#django.core.management.BaseCommand.style"
    def SUCCESS(self, text: str) -> str:
        """Returns the text in the terminal's colour for success, which is green by default."""
    def WARNING(self, text: str) -> str:
        """Returns the text in the terminal's colour for warnings, which is yellow by default."""
    def NOTICE(self, text: str) -> str:
        """Returns the text in the terminal's colour for minor errors, which is red by default."""
    def ERROR(self, text: str) -> str:
        """Returns the text in the terminal's colour for errors, which is bold red by default."""

# Tests

class TestResponse(http.HttpResponse):
    __page__ = "topics/testing/tools/#django.test.Response.{name}"
    context: Context
    """The context that the templates were rendered with. Read it by key: `response.context["form"]`."""
    templates: list[Template]
    """The templates that made the page, in the order that they were rendered."""
    client: test.Client
    """The test client that sent the request."""
    url: str
    """Where a redirect leads. Other responses do not have it."""
    wsgi_request: http.HttpRequest
    """The request as the view received it."""
    resolver_match: urls.ResolverMatch
    """The view and the URL pattern that answered."""
    def json(self, **options: Any) -> Any:
        """Parses the body as JSON. Raises `ValueError` if the content type is another."""

@hint("django.test.Client")
class Client:
    def get(self, *args: object, **options: object) -> TestResponse: ...
    def post(self, *args: object, **options: object) -> TestResponse: ...
    def put(self, *args: object, **options: object) -> TestResponse: ...
    def patch(self, *args: object, **options: object) -> TestResponse: ...
    def delete(self, *args: object, **options: object) -> TestResponse: ...
    def head(self, *args: object, **options: object) -> TestResponse: ...
    def options(self, *args: object, **options: object) -> TestResponse: ...

@hint("django.test.RequestFactory")
class RequestFactory:
    def request(self, **request: object) -> http.HttpRequest: ...

@hint("django.test.SimpleTestCase")
class SimpleTestCase:
    __page__ = "topics/testing/tools/#django.test.SimpleTestCase.{name}"
    client: test.Client
    """A test client that is new for each test, so that no cookie or login carries over."""

# Template tags

@hint("django.template.Library")
class Library:
    def tag(self, name: Callable[[Parser, Token], object] | str | None = None, compile_function: Callable[[Parser, Token], object] | None = None) -> Any: ...
