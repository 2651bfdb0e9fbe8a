"""Thin Celery tasks over services."""

from . import exports, foresight, judging, operations, uploads

__all__ = ["exports", "foresight", "judging", "operations", "uploads"]
