"""Projects, and their people and places."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from qa.accounts.models import User

from ..models.projects import PARTY_FIELDS, Building, Membership, Project, Role, Storey
from ..services import projects
from ..services.access import projects_of, require_admin
from ..services.handover import handover_of_role
from .base import ProjectRecords, RecordSerializer, ServiceViewSet, routes
from .handover import HandoverSerializer, SuccessorSerializer


class ProjectSerializer(RecordSerializer):
    class Meta:
        model = Project
        fields = ["id", "name", "time_zone", *PARTY_FIELDS]
        extra_kwargs: dict[str, Any] = {"name": {"validators": []}}


class Projects(mixins.ListModelMixin, mixins.RetrieveModelMixin, ServiceViewSet):
    """The projects in which the caller holds a role."""

    queryset = Project.objects.none()
    serializer_class = ProjectSerializer
    filterset_fields = ["name"]
    lookup_url_kwarg = "project_id"

    def get_queryset(self) -> QuerySet[Project]:
        if getattr(self, "swagger_fake_view", False):
            return Project.objects.none()
        return projects_of(self.actor)

    def create(self, request: Request) -> Response:
        require_admin(self.actor)
        return self.show(projects.create_project(self.actor, **self.given()), created=True)

    def partial_update(self, request: Request, project_id: int) -> Response:
        project = self.get_object()
        return self.show(projects.update_project(self.actor, project, **self.given(partial=True)))


class MembershipSerializer(RecordSerializer):
    user = serializers.SlugRelatedField("username", queryset=User.objects.filter(is_active=True))
    user_id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "user", "user_id", "name", "role"]


class Memberships(ProjectRecords):
    queryset = Membership.objects.select_related("user")
    serializer_class = MembershipSerializer
    filterset_fields = ["role"]
    writers = (Role.ADMIN,)

    def create(self, request: Request, project_id: int) -> Response:
        membership = projects.grant_role(self.actor, self.project, **self.given())
        return self.show(membership, created=True)

    def destroy(self, request: Request, project_id: int, pk: int) -> Response:
        """Their lots become every inspector's, and their faults go to the first successor."""
        projects.revoke_role(self.actor, self.get_object())
        return Response(status=204)

    @extend_schema(responses=HandoverSerializer)
    @action(detail=True)
    def handover(self, request: Request, project_id: int, pk: int) -> Response:
        """The work that the person could no longer do without this role."""
        return Response(HandoverSerializer(handover_of_role(self.get_object())).data)

    @extend_schema(request=SuccessorSerializer, responses={204: None})
    @handover.mapping.post
    def hand_over(self, request: Request, project_id: int, pk: int) -> Response:
        """Take the role away, and give that work to the successor."""
        projects.revoke_role(self.actor, self.get_object(), **self.given(SuccessorSerializer))
        return Response(status=204)


class StoreySerializer(RecordSerializer):
    class Meta:
        model = Storey
        fields = ["id", "building", "name", "level"]
        read_only_fields = ["building"]


class BuildingSerializer(RecordSerializer):
    storeys = StoreySerializer(many=True, read_only=True)

    class Meta:
        model = Building
        fields = ["id", "name", "storeys"]


class BuildingInputSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=60)
    storeys = serializers.CharField(required=False, help_text="To add, such as `B1, 1F-18F`.")


@extend_schema(request=BuildingInputSerializer)
class Buildings(ProjectRecords):
    queryset = Building.objects.prefetch_related("storeys")
    serializer_class = BuildingSerializer
    filterset_fields = ["name"]
    writers = (Role.ADMIN,)

    def create(self, request: Request, project_id: int) -> Response:
        given = self.given(BuildingInputSerializer)
        return self.show(projects.add_building(self.actor, self.project, **given), created=True)

    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        given = self.given(BuildingInputSerializer, partial=True)
        return self.show(projects.update_building(self.actor, self.get_object(), **given))


class Storeys(ProjectRecords):
    queryset = Storey.objects.all()
    serializer_class = StoreySerializer
    filterset_fields = ["name"]
    writers = (Role.ADMIN,)

    def partial_update(self, request: Request, project_id: int, pk: int) -> Response:
        storey = self.get_object()
        return self.show(projects.update_place(self.actor, storey, **self.given(partial=True)))


urlpatterns = [
    *routes({"projects": Projects}, in_project=False),
    *routes({"memberships": Memberships, "buildings": Buildings, "storeys": Storeys}),
]
