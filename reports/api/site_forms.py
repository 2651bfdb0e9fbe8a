"""A site's own blanks, and lots printed on them."""

from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.api.base import ProjectRecords, RecordSerializer, routes
from inspections.language import translate
from inspections.models.lots import Lot
from inspections.models.projects import RECORD_KEEPERS
from inspections.models.site_forms import SiteForm
from inspections.services import site_forms

from ..documents import LANGUAGES, Format
from ..downloads import SITE_FORM_PATH, site_form_response
from .records import FileViewSet, download


class SiteFormSerializer(RecordSerializer):
    file = serializers.FileField(write_only=True)
    name = serializers.CharField(source="file.name", read_only=True)
    kind = serializers.CharField(help_text="Of the lots that print on it.")
    layout = serializers.DictField(source="layout_json", read_only=True)
    problems = serializers.SerializerMethodField(help_text="Why it cannot be put in use yet.")
    unplaced = serializers.SerializerMethodField(help_text="The items that have no row on it.")

    class Meta:
        model = SiteForm
        fields = ("id", "file", "name", "kind", "part", "in_use", "layout", "problems", "unplaced")
        read_only_fields = ("in_use",)

    def get_problems(self, form: SiteForm) -> list[str]:
        return [translate(problem) for problem in site_forms.layout_of(form).problems]

    def get_unplaced(self, form: SiteForm) -> list[str]:
        rows = site_forms.layout_of(form).rows
        return [item.code for item in site_forms.items_of(form) if item.code not in rows]


class PointingSerializer(serializers.Serializer[Any]):
    target = serializers.CharField(help_text="item:CODE, box:NAME, column:NAME, clear or end")
    cell = serializers.CharField(allow_blank=True, help_text="Such as C7; empty for no place.")


class UseSerializer(serializers.Serializer[Any]):
    in_use = serializers.BooleanField()


class SiteForms(ProjectRecords):
    queryset = SiteForm.objects.select_related("file")
    serializer_class = SiteFormSerializer
    parser_classes = (MultiPartParser,)
    readers = RECORD_KEEPERS

    def create(self, request: Request, **kwargs: Any) -> Response:
        """Proposes what goes where. For ordinary concrete, `part` is `concrete` or `structure`."""
        form = site_forms.add_site_form(self.actor, self.project, **self.given())
        return self.show(form, created=True)

    @extend_schema(request=PointingSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser])
    def point(self, request: Request, **kwargs: Any) -> Response:
        form, pointed = self.get_object(), self.given(PointingSerializer)
        return self.show(site_forms.point_at(self.actor, form, **pointed))

    @extend_schema(request=UseSerializer)
    @action(detail=True, methods=["post"], parser_classes=[JSONParser])
    def use(self, request: Request, **kwargs: Any) -> Response:
        form = site_forms.use_site_form(self.actor, self.get_object(), **self.given(UseSerializer))
        form.refresh_from_db()
        return self.show(form)


class LotOnSiteForm(FileViewSet):
    queryset = Lot.objects.all()

    @extend_schema(
        operation_id="lots_site_form",
        parameters=[OpenApiParameter("language", str, "path", enum=list(LANGUAGES))],
        responses={(200, Format.XLSX.content_type): OpenApiTypes.BINARY},
    )
    def retrieve(
        self, request: Request, project_id: int, lot_id: int, pk: int, language: str
    ) -> FileResponse:
        """The lot's form, printed on the site's blank with this id."""
        lot = get_object_or_404(self.get_queryset(), pk=lot_id)
        return site_form_response(request, lot, pk, language)


urlpatterns = [
    *routes({"site-forms": SiteForms}),
    download(SITE_FORM_PATH, LotOnSiteForm, "lot-site-form"),
]
