import re
import tomllib

import pytest

from inspections.web.navigation import MENU
from qa.manual.pages import CHINESE, address, files, names, read
from qa.manual.search import search
from qa.manual.topics import EXPLAINS, MOVED, topic_of
from tests.support.installation import ROOT

DOCS = ROOT / "docs"
USER_PAGES = [name for name in names() if not name.startswith("developer")]
TWINS = [(f"docs/{name}.md", f"docs/{CHINESE}{name}.md") for name in USER_PAGES]


def links(html):
    return re.findall(r'(?:href|src)="(/help/[^"]*)"', html)


def figures(section):
    """Numbers in digits, and code. The addresses of links are left out."""
    text = re.sub(r"\]\(.*?\)|<img.*?>", "", section)
    return {*re.findall(r"\d+(?:[.,]\d+)*", text), *re.findall(r"```.*?```|`[^`]+`", text, re.S)}


def sections(path):
    return re.split(r"^#+ ", (ROOT / path).read_text("utf-8"), flags=re.M)


def test_each_page_and_picture_for_users_has_a_twin_and_no_twin_is_left_over():
    english = {path for path in files() if not path.startswith((CHINESE, "developer"))}
    assert {path.removeprefix(CHINESE) for path in files() if path.startswith(CHINESE)} == english


def test_twins_have_the_same_figures_and_code_under_each_heading():
    differences = {}
    for english, chinese in [*TWINS, ("README.md", "README.zh.md")]:
        assert len(sections(english)) == len(sections(chinese)), f"{chinese}: other headings"
        for one, other in zip(sections(english), sections(chinese), strict=True):
            if odd := figures(one) ^ figures(other):
                differences[english, one.splitlines()[0]] = odd
    assert differences == {}


def test_twins_have_the_same_links_and_pictures():
    for name in USER_PAGES:
        in_chinese = {link.replace(CHINESE, "") for link in links(read(name, True).html)}
        assert in_chinese == set(links(read(name, False).html)), name


def test_every_link_in_the_files_finds_its_file_and_heading():
    dead = []
    for page in [*DOCS.rglob("*.md"), *ROOT.glob("README*.md")]:
        for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_on_a_git_host(target)):
                dead.append((str(page.relative_to(ROOT)), link))
    assert dead == []


def anchors_on_a_git_host(path):
    titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("in_chinese", [False, True])
def test_every_address_in_help_or_into_it_leads_somewhere(in_chinese):
    pages = [read(name, in_chinese) for name in names()]
    served = {page.url for page in pages} | {address(p) for p in files() if p.endswith(".png")}
    served |= {
        f"{page.url}#{each}" for page in pages for each in re.findall(' id="(.*?)"', page.html)
    }
    tablet = (ROOT / "inspections/static/tablet").rglob("*.js")
    asked = {link for page in pages for link in links(page.html)}
    asked |= {address(topic) for topic in (*EXPLAINS, *MOVED.values())}
    asked |= {u for path in tablet for u in re.findall('"(/help/.*?)"', path.read_text("utf-8"))}
    assert asked - served == set()


def test_every_page_is_in_a_list_of_links_and_is_installed():
    leading = [name for name in names() if "/" not in name]
    linked = {link for name in leading for link in links(read(name, False).html)}
    assert {address(name) for name in names()} - linked == {"/help/"}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    patterns = [p for each in project["tool"]["setuptools"]["data-files"].values() for p in each]
    assert {path for each in patterns for path in ROOT.glob(each)} == set(files().values())


def test_a_route_takes_the_topic_of_the_longest_name_that_it_begins_with():
    assert topic_of("lot-edit") == "inspector/lots#opening-a-lot"
    assert topic_of("lot-plan-withdraw") == "admin/projects-and-people#the-lot-plan"
    assert topic_of("lottery") == "index"


def test_each_page_of_the_menu_has_a_topic_but_the_inbox_which_serves_every_role():
    routes = [link.route for _, section in MENU for link in section]
    assert [route for route in routes if topic_of(route) == "index"] == ["inbox"]


def test_search_needs_every_word_and_puts_headings_first():
    pages = [read(name, False) for name in USER_PAGES]
    assert search(pages, "QR Labels")[0].section.anchor == "qr-labels"
    (hit,) = search(pages, "labels 70 × 37")
    assert "70 × 37 mm" in hit.excerpt
    assert search(pages, "labels xylophone") == []


def test_a_stranger_reads_and_searches_it_in_either_language(site, client):
    assert '<h1 id="records-clerk">Records clerk' in client.get("/help/clerk").text
    client.cookies["django_language"] = "zh-hans"
    assert '<h2 id="hold-points">停止点' in client.get("/help/supervisor/signing").text
    assert 'href="/help/supervisor/signing#hold-points"' in client.get("/help/?q=暂不放行").text
    assert "<script>x" not in client.get("/help/?q=<script>x").text
    assert "只有英文" in client.get("/help/developer/api").text
    assert client.get("/help/images/lot.png")["Content-Type"] == "image/png"
    assert client.get("/help/admin/status").url == "/help/admin/installing#status"


def test_a_page_of_the_product_links_to_its_topic(site, client):
    client.force_login(site.supervisor)
    assert 'href="/help/supervisor/what-is-checked"' in client.get("/rules/").text


def test_it_serves_only_its_own_pages(site, client):
    for page in ["nothing", "../README", "%2e%2e/README", "clerk.md", "zh/clerk"]:
        assert client.get(f"/help/{page}").status_code == 404
