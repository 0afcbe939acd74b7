from collections.abc import Callable
from typing import Any, Literal, TypeVar, overload

from django.contrib.auth.models import User
from django.db import models

from django import http
from rest_framework import response, serializers, test

_M = TypeVar("_M")
_S = TypeVar("_S", bound=serializers.BaseSerializer)

# What it lacks, it reads from Django's request.
@hint("rest_framework.request.Request")
class Request(http.HttpRequest):
    __page__ = "https://www.django-rest-framework.org/api-guide/requests/#{name}"
    data: dict[str, Any]
    """The parsed body, for any method and content type: JSON, form fields and uploaded files."""
    query_params: http.QueryDict
    user: User

@hint("rest_framework.views.APIView")
class APIView:
    request: Request
    @classmethod
    def as_view(cls, **attributes: object) -> Callable[..., Response]: ...

@hint("rest_framework.generics.GenericAPIView")
class GenericAPIView:
    queryset: models.QuerySet[_M] | models.Manager[_M]
    serializer_class: type[_S]
    def get_object(self) -> _M: ...
    def get_queryset(self) -> models.QuerySet[_M]: ...
    def get_serializer(self, *args: object, **options: object) -> _S: ...

@hint("rest_framework.mixins.CreateModelMixin", "rest_framework.mixins.UpdateModelMixin")
class SavingMixin:
    serializer_class: type[_S]
    def perform_create(self, serializer: _S) -> None: ...
    def perform_update(self, serializer: _S) -> None: ...

@hint("rest_framework.serializers.BaseSerializer", "rest_framework.serializers.Serializer")
class BaseSerializer:
    __page__ = "https://www.django-rest-framework.org/api-guide/serializers/"
    class Meta:
        model: type[_M]

    instance: _M
    """The object that is serialized or updated. `None` while a new one is validated, until `save`."""
    data: dict[str, Any]
    """The object as plain values, ready for a response. With input, call `is_valid` first."""
    validated_data: dict[str, Any]
    """The input that passed validation, as Python objects. Call `is_valid` first."""
    errors: dict[str, list[str]]
    """The messages for each field that failed validation. Call `is_valid` first."""
    def is_valid(self, *, raise_exception: bool = False) -> bool:
        """Validates the input, and fills `validated_data` or `errors`.

        :param raise_exception: Raise `ValidationError`, which a view answers with 400, rather than return `False`.
        """
    def save(self, **fields: object) -> _M:
        """Calls `update` if the serializer was given an instance, or else `create`. Keywords join `validated_data`."""

class _Context(dict[str, Any]):
    @overload
    def __getitem__(self, key: Literal["request"]) -> Request: ...
    @overload
    def __getitem__(self, key: str) -> Any: ...
    @overload
    def get(self, key: Literal["request"], default: object = None) -> Request: ...
    @overload
    def get(self, key: str, default: object = None) -> Any: ...

@hint("rest_framework.fields.Field")
class Field:
    context: _Context

@hint("rest_framework.response.Response")
class Response:
    __page__ = "https://www.django-rest-framework.org/api-guide/responses/#{name}"
    data: Any
    """The values of the response before they are rendered, such as a serializer's `data`."""

class APITestResponse(response.Response):
    __page__ = "https://www.django-rest-framework.org/api-guide/testing/#checking-the-response-data"
    def json(self, **options: Any) -> Any:
        """Parses the rendered body as JSON. `data` has the same values before rendering."""

@hint("rest_framework.test.APIClient")
class APIClient:
    def get(self, *args: object, **options: object) -> APITestResponse: ...
    def post(self, *args: object, **options: object) -> APITestResponse: ...
    def put(self, *args: object, **options: object) -> APITestResponse: ...
    def patch(self, *args: object, **options: object) -> APITestResponse: ...
    def delete(self, *args: object, **options: object) -> APITestResponse: ...
    def options(self, *args: object, **options: object) -> APITestResponse: ...

@hint("rest_framework.test.APITestCase", "rest_framework.test.APITransactionTestCase")
class APITestCase:
    client: test.APIClient

parameters = {
    "rest_framework.views.APIView": {"request": Request},
    "rest_framework.decorators.api_view": {"request": Request},
    "rest_framework.decorators.action": {"request": Request},
    "rest_framework.permissions.BasePermission": {"request": Request, "view": APIView},
    "rest_framework.authentication.BaseAuthentication": {"request": Request},
    "rest_framework.filters.BaseFilterBackend": {"request": Request, "queryset": models.QuerySet, "view": APIView},
    "rest_framework.throttling.BaseThrottle": {"request": Request, "view": APIView},
    "rest_framework.serializers.BaseSerializer": {
        "validated_data": dict[str, Any],
        "attrs": dict[str, Any],
        "instance": _M,
        "obj": _M,
    },
}
