"""Accounts and tokens."""

from typing import Any

from django.contrib.auth import authenticate
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from qa.accounts.models import ApiToken, User

from ..services import accounts
from ..services.access import require_admin
from ..services.handover import handovers_of_account
from ..services.refusals import Forbidden
from .base import RecordSerializer, ServiceViewSet, routes
from .handover import HandoverSerializer, ProjectSuccessorSerializer


class AccountSerializer(RecordSerializer):
    class Meta:
        model = User
        fields = ["id", "username", "name", "email", "language", "is_admin", "is_active"]
        extra_kwargs: dict[str, Any] = {"username": {"validators": []}}


class PasswordSerializer(serializers.Serializer[Any]):
    password = serializers.CharField(write_only=True, trim_whitespace=False, max_length=200)


class NewAccountSerializer(PasswordSerializer, AccountSerializer):
    class Meta(AccountSerializer.Meta):
        fields = [*AccountSerializer.Meta.fields, "password"]


class AccountClosingSerializer(serializers.Serializer[Any]):
    successors = ProjectSuccessorSerializer(many=True)


class Accounts(mixins.ListModelMixin, mixins.RetrieveModelMixin, ServiceViewSet):
    """For installation admins, but for `me`."""

    queryset = User.objects.all()
    serializer_class = AccountSerializer
    filterset_fields = ["username", "is_active"]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.action != "me":
            require_admin(self.actor)

    @extend_schema(request=NewAccountSerializer)
    def create(self, request: Request) -> Response:
        user = accounts.create_account(self.actor, **self.given(NewAccountSerializer))
        return self.show(user, created=True)

    def partial_update(self, request: Request, pk: int) -> Response:
        user = self.get_object()
        return self.show(accounts.update_account(self.actor, user, **self.given(partial=True)))

    @extend_schema(request=PasswordSerializer)
    @action(detail=True, methods=["post"])
    def password(self, request: Request, pk: int) -> Response:
        user = self.get_object()
        accounts.set_password(self.actor, user, **self.given(PasswordSerializer))
        return self.show(user)

    @extend_schema(responses=HandoverSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def handover(self, request: Request, pk: int) -> Response:
        """The person's unfinished work, project by project."""
        return Response(HandoverSerializer(handovers_of_account(self.get_object()), many=True).data)

    @extend_schema(request=AccountClosingSerializer)
    @handover.mapping.post
    def hand_over(self, request: Request, pk: int) -> Response:
        """Close the account, and give that work to the successors."""
        user, named = self.get_object(), self.given(AccountClosingSerializer)["successors"]
        successors = {each["project"]: each["successor"] for each in named}
        closed = accounts.update_account(self.actor, user, successors=successors, is_active=False)
        return self.show(closed)

    @action(detail=False, filter_backends=[])
    def me(self, request: Request) -> Response:
        return self.show(self.actor)


class TokenSerializer(RecordSerializer):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "revoked_at"]


class CredentialsSerializer(PasswordSerializer):
    username = serializers.CharField(max_length=60)
    name = serializers.CharField(max_length=60, default="API")


class IssuedTokenSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    token = serializers.CharField(help_text="Shown only here. Send it as `Bearer TOKEN`.")


class Tokens(mixins.ListModelMixin, ServiceViewSet):
    """The caller's own tokens."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return ApiToken.objects.filter(user=self.request.user.pk)

    def get_permissions(self) -> Any:
        return [AllowAny()] if self.action == "create" else super().get_permissions()

    @extend_schema(request=CredentialsSerializer, responses={201: IssuedTokenSerializer}, auth=[])
    def create(self, request: Request) -> Response:
        """Exchange a user name and password for a token."""
        given = self.given(CredentialsSerializer)
        name = given.pop("name")
        user = authenticate(request._request, **given)
        if not isinstance(user, User):
            raise Forbidden(_("The user name or the password is wrong."))
        token, secret = accounts.issue_token(user, name)
        return Response({"id": token.pk, "token": secret}, 201)

    def destroy(self, request: Request, pk: int) -> Response:
        """Revoke a token."""
        accounts.revoke_token(self.actor, self.get_object())
        return Response(status=204)


urlpatterns = routes({"accounts": Accounts, "tokens": Tokens}, in_project=False)
