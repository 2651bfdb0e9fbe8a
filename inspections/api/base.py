"""What every project endpoint shares: the project, the caller's roles, and records of its own."""

from collections.abc import Callable
from typing import Any, cast

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, URLResolver, include, path
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from qa.accounts.models import User

from ..models.base import Record
from ..models.projects import EVERYONE, SITE_TEAM, Project, Role
from ..services.access import refuse_reader, require_role, roles_of


class OwnRecord(serializers.PrimaryKeyRelatedField[Any]):
    """The id of a record of this project. Another project's is answered as an unknown one is."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("pk_field", serializers.IntegerField(min_value=0, max_value=2**63 - 1))
        super().__init__(**kwargs)

    def get_queryset(self) -> QuerySet[Any]:
        records = cast(QuerySet[Any], super().get_queryset())
        if issubclass(records.model, Record):
            return records.filter(project=self.context["project"])
        return records


class RecordSerializer(serializers.ModelSerializer[Any]):
    """Gives a record its shape. The service, not the serializer, validates and saves it."""

    serializer_related_field = OwnRecord

    def get_validators(self) -> list[Any]:
        return []


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=1000)


def with_reason(shape: type[RecordSerializer]) -> type[RecordSerializer]:
    """The shape of a correction: any of the record's fields, and the reason."""
    meta = type("Meta", (shape.Meta,), {"fields": [*shape.Meta.fields, "reason"]})
    name = shape.__name__.replace("Serializer", "CorrectionSerializer")
    return type(name, (shape, ReasonSerializer), {"Meta": meta})


class ServiceViewSet(viewsets.GenericViewSet[Any]):
    lookup_value_converter = "int"

    @property
    def actor(self) -> User:
        return cast(User, self.request.user)

    def given(
        self, shape: type[serializers.Serializer[Any]] | None = None, *, partial: bool = False
    ) -> dict[str, Any]:
        """The request's body, checked against a serializer: by default the view's own."""
        make: Callable[..., Any] = shape or self.get_serializer_class()
        serializer = make(
            data=self.request.data, partial=partial, context=self.get_serializer_context()
        )
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def correction(self, shape: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        """Only what is to change. The service asks for the reason where it needs one."""
        return {"reason": "", **self.given(shape, partial=True)}

    def show(self, record: Any, *, created: bool = False, many: bool = False) -> Response:
        data = self.get_serializer(record, many=many).data
        return Response(data, status.HTTP_201_CREATED if created else status.HTTP_200_OK)


class ProjectViewSet(ServiceViewSet):
    """`readers` may reach it. `writers` turns others away early; the service has the last word."""

    readers: tuple[Role, ...] = SITE_TEAM
    writers: tuple[Role, ...] = EVERYONE
    project: Project
    roles: frozenset[str] = frozenset()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.project = get_object_or_404(Project, pk=kwargs["project_id"])
        self.roles = roles_of(self.actor, self.project)
        if not self.roles:
            raise Http404
        require_role(self.roles, self.readers)
        if request.method not in SAFE_METHODS:
            refuse_reader(self.roles, self.writers)
            require_role(self.roles, self.writers)

    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return records.none()
        return records.filter(project=self.project)

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "project": getattr(self, "project", None)}


class ProjectRecords(mixins.ListModelMixin, mixins.RetrieveModelMixin, ProjectViewSet):
    pass


def routes(
    viewsets_by_prefix: dict[str, type[viewsets.ViewSetMixin]], *, in_project: bool = True
) -> list[URLPattern | URLResolver]:
    """Each route is named `api-<prefix>-list`, `-detail` and so on."""
    router = SimpleRouter(use_regex_path=False)
    for prefix, viewset in viewsets_by_prefix.items():
        router.register(prefix, viewset, basename=f"api-{prefix}")
    return [path("projects/<int:project_id>/" if in_project else "", include(router.urls))]
