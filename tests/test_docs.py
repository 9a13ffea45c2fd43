import re

import pytest
from support import ROOT

from scripts import transcripts

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_index_lists_every_page():
    index = (ROOT / "docs" / "README.md").read_text("utf-8")
    pages = [page.relative_to(ROOT / "docs").as_posix() for page in PAGES if page.name != "README.md"]
    assert [page for page in pages if f"]({page})" not in index] == []


@pytest.mark.subprocess
@pytest.mark.parametrize("page", transcripts.PAGES, ids=lambda page: page.stem)
def test_the_quick_commands_print_what_is_shown(page):
    shown = page.read_text("utf-8")
    assert transcripts.replayed(shown) == shown


def test_the_readme_and_every_guide_show_real_output():
    assert {ROOT / "README.md", *(ROOT / "docs" / "guides").glob("*.md")} <= set(transcripts.PAGES)


def test_a_transcript_gets_the_real_output_and_exit_code():
    page = "```console\n$ echo a; false\nb\n$ echo $?\n```\n<!-- slow -->\n```console\n$ echo c\nd\n```"
    assert transcripts.replayed(page) == page.replace("\nb\n$ echo $?", "\na\n$ echo $?\n1")
    assert transcripts.replayed(page, slow=True).endswith("$ echo c\nc\n```")
