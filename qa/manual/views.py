"""The manual's pages, in the reader's language. They need no login."""

import re
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from .pages import Page, address, files, names, read
from .search import search
from .topics import MOVED

_LEADING = ("index", "inspector", "lab", "supervisor", "clerk", "admin", "developer")


@login_not_required
def manual_page(request: HttpRequest, page: str = "index") -> HttpResponseBase:
    if page.endswith(".png") and page in files():
        return FileResponse(files()[page].open("rb"))
    if page in MOVED:
        return redirect(address(MOVED[page]))
    if page not in names():
        raise Http404
    in_chinese = get_language() != "en"
    contents = _contents(in_chinese)
    shown: dict[str, object]
    if query := request.GET.get("q", "").strip():
        listed = (each for first, rest in contents for each in (first, *rest))
        shown = {"title": _("Search the manual"), "query": query, "hits": search(listed, query)}
    else:
        found = read(page, in_chinese)
        shown = {"title": found.title, "page": found}
    return render(request, "manual.html", {"contents": contents, **shown})


@cache
def _contents(in_chinese: bool) -> list[tuple[Page, list[Page]]]:
    """Each leading page, with the pages in its list of links."""
    leading = [read(name, in_chinese) for name in _LEADING]
    listed = re.compile(rf'<li><a href="{address("index")}([^"#]+)"')
    return [
        (page, [read(name, in_chinese) for name in listed.findall(page.html)]) for page in leading
    ]
