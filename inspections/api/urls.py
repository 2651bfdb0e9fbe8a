"""Each area lists its own routes, as `urlpatterns`."""

from django.urls import include, path

AREAS = (
    "accounts",
    "assessments",
    "batches",
    "checklists",
    "confirmations",
    "designs",
    "docs",
    "drawings",
    "entries",
    "files",
    "findings",
    "foresight",
    "history",
    "holds",
    "inbox",
    "instruments",
    "logs",
    "lots",
    "members",
    "mix_designs",
    "nonconformances",
    "objections",
    "planning",
    "projects",
    "rules",
    "signing",
    "specimens",
    "sub_divisions",
    "sync",
    "tools",
    "typed_entries",
    "uploads",
)

urlpatterns = [path("", include(f"inspections.api.{area}")) for area in AREAS]
