"""The shapes of a handover, for memberships and accounts."""

from typing import Any

from rest_framework import serializers

from qa.accounts.models import User

from .base import OwnRecord
from .signing import NamedSerializer, id_field


class HandoverFaultSerializer(NamedSerializer):
    kind = serializers.CharField(source="route_name", help_text="nonconformance | finding")


class HandoverSerializer(serializers.Serializer[Any]):
    project = serializers.IntegerField(source="project.pk")
    lots = NamedSerializer(many=True)
    faults = HandoverFaultSerializer(many=True)
    successors = NamedSerializer(many=True, help_text="The people who may take this over.")


class SuccessorSerializer(serializers.Serializer[Any]):
    successor = OwnRecord(queryset=User.objects.all())


class ProjectSuccessorSerializer(SuccessorSerializer):
    project = id_field("The project whose work they take over.")
