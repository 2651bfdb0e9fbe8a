"""Each area lists its own routes, as `urlpatterns`."""

from django.urls import include, path

AREAS = (
    "accounts",
    "assessments",
    "batches",
    "checklists",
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
    "sync",
    "tools",
    "typed_entries",
    "uploads",
)

urlpatterns = [path("", include(f"inspections.api.{area}")) for area in AREAS]
