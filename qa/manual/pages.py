"""Reads the Markdown files of docs/. A page is named by its English path, without `.md`."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

CHINESE = "zh/"  # holds each page's Chinese twin, which has the same headings in the same order

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_PICTURE = re.compile(r'<img src="([^"]+)" alt="([^"]*)"[^>]*>')  # the one tag that pages use


@dataclass(frozen=True)
class Section:
    title: str
    anchor: str
    paragraphs: list[str]  # plain text; a table's row is one paragraph


@dataclass(frozen=True)
class Page:
    name: str
    is_chinese: bool
    html: str
    sections: list[Section]  # the first is headed by the page's title

    @property
    def title(self) -> str:
        return self.sections[0].title

    @property
    def url(self) -> str:
        return address(self.name)


@cache
def files() -> dict[str, Path]:
    """By their paths under docs/: of the checkout, or else as they were installed."""
    folder = Path(__file__).resolve().parents[2] / "docs"
    if not (folder / CHINESE / "index.md").exists():
        installed = metadata.files("siteqa") or []
        first = next(each for each in installed if each.match("siteqa/docs/index.md"))
        folder = Path(first.locate()).resolve().parent
    found = (path for path in sorted(folder.rglob("*")) if path.suffix in (".md", ".png"))
    return {path.relative_to(folder).as_posix(): path for path in found}


def names() -> list[str]:
    english = (path for path in files() if not path.startswith(CHINESE))
    return [path.removesuffix(".md") for path in english if path.endswith(".md")]


def address(target: str) -> str:
    """The URL of `name` or `name#anchor`, which is the same in both languages."""
    name, mark, anchor = target.partition("#")
    url = reverse("help") if name == "index" else reverse("help-page", args=[name])
    return url + mark + anchor


@cache
def read(name: str, in_chinese: bool) -> Page:
    """The page, in English if it has no twin. Markup in it is shown as text."""
    english = f"{name}.md"
    path = CHINESE + english if in_chinese and CHINESE + english in files() else english
    tokens = _parse(path)
    for token in tokens:
        token.attrs.pop("style", None)  # a column's alignment; pages allow no inline style
        _relink(token.children or (), path)
    headings = (token for token in tokens if token.type == "heading_open")
    for heading, anchor in zip(headings, _anchors(english), strict=False):
        heading.attrs["id"] = anchor
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    return Page(name, path != english, html, list(_sections(tokens)))


def _parse(path: str) -> list[Token]:
    return _MARKDOWN.parse(_PICTURE.sub(r"![\2](\1)", files()[path].read_text("utf-8")))


@cache
def _anchors(path: str) -> list[str]:
    """Of a file's headings, as a Git host makes them."""
    tokens = _parse(path)
    titles = (tokens[i + 1].content for i, each in enumerate(tokens) if each.type == "heading_open")
    return [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles]


def _relink(tokens: Iterable[Token], path: str) -> None:
    """Points links and pictures at /help/. A link to a file outside the manual becomes text."""
    for token in tokens:
        for attribute in token.attrs.keys() & {"href", "src"}:
            link = urlsplit(_MARKDOWN.normalizeLinkText(str(token.attrs[attribute])))
            if link.scheme:
                continue
            beside = posixpath.join(posixpath.dirname(path), link.path)
            target = posixpath.normpath(beside) if link.path else path
            if target in files():
                token.attrs[attribute] = _address_of_file(target, link.fragment)
            else:
                del token.attrs[attribute]


def _address_of_file(path: str, anchor: str) -> str:
    if path.endswith(".png"):  # each language has its own pictures
        return address(path)
    english = path.removeprefix(CHINESE)
    name = english.removesuffix(".md")
    if not anchor:
        return address(name)
    in_english = dict(zip(_anchors(path), _anchors(english), strict=False))
    return address(f"{name}#{in_english.get(anchor, anchor)}")


def _sections(tokens: list[Token]) -> Iterator[Section]:
    paragraphs: list[str] = []
    for token, following in zip(tokens, [*tokens[1:], tokens[0]], strict=True):
        match token.type:
            case "heading_open":
                paragraphs = []
                yield Section(_plain(following), str(token.attrs.get("id", "")), paragraphs)
            case "paragraph_open":
                paragraphs.append(_plain(following))
            case "fence":
                paragraphs.append(token.content)
            case "tr_open":
                paragraphs.append("")
            case "th_open" | "td_open":
                paragraphs[-1] = " · ".join(filter(None, [paragraphs[-1], _plain(following)]))


def _plain(inline: Token) -> str:
    parts = inline.children or ()
    return "".join(" " if part.type == "softbreak" else part.content for part in parts)
