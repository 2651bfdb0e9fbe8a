"""Finds the sections of the manual that hold every word of a query."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .pages import Page, Section

MOST_HITS = 30
_BEFORE, _AFTER = 50, 150  # characters of an excerpt, around the word


class Hit(NamedTuple):
    page: Page
    section: Section
    excerpt: str


def search(pages: Iterable[Page], query: str) -> list[Hit]:
    """Headings that match come first. Parts of words match, since Chinese has no spaces."""
    words = query.lower().split()
    hits = [
        Hit(page, section, _excerpt(section, words))
        for page in pages
        for section in page.sections
        if _count(words, section.title, *section.paragraphs) == len(words)
    ]
    return sorted(hits, key=lambda hit: -_count(words, hit.section.title))[:MOST_HITS]


def _count(words: Sequence[str], *texts: str) -> int:
    text = " ".join(texts).lower()
    return sum(word in text for word in words)


def _excerpt(section: Section, words: Sequence[str]) -> str:
    text = max(section.paragraphs, key=lambda each: _count(words, each), default="")
    place = min((text.lower().index(word) for word in words if word in text.lower()), default=0)
    start, end = max(place - _BEFORE, 0), place + _AFTER
    return ("…" if start else "") + text[start:end] + ("…" if end < len(text) else "")
