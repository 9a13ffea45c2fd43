"""Turns the project's manual, which is docs/ and the README, into HTML pages for the packet.

A link stays a link if the packet holds what it leads to. Any other becomes text that says where to look.
"""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from certify.audit.report.contents import MANUAL, PAGE, page_for
from certify.audit.report.markup import LONGEST_UNBROKEN, mathml, whole_page

COPIED = (".csv", ".png", ".svg")  # from docs/, when a page links to one
MARKDOWN = (
    MarkdownIt("commonmark")
    .enable(["table", "strikethrough"])
    .use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False)
)


def manual_root() -> Path:
    """The folder that holds docs/ and README.md: inside the package in a wheel, above it in a checkout."""
    package = Path(__file__).parents[2]
    return package / "manual" if (package / "manual").is_dir() else package.parent


def manual_files(elsewhere: Mapping[str, str], root: Path | None = None) -> dict[str, bytes]:
    """Return every page, and the figures that they show, by their names in the packet.

    `elsewhere` gives the name in the packet of each other file of the repository that the packet holds.
    """
    root = root or manual_root()
    found = (path.relative_to(root).as_posix() for path in (root / "README.md", *root.glob("docs/**/*")))
    sources = sorted(name for name in found if (root / name).is_file())
    pages = {name: page_for(name) for name in sources if name.endswith(".md")}
    figures = {name: MANUAL + name.removeprefix("docs") for name in sources if name.endswith(COPIED)}
    places = {**elsewhere, **figures, **pages}
    if "docs/README.md" in pages:
        places["docs"] = pages["docs/README.md"]
    return {
        **{
            place: _Page(name, places).html((root / name).read_text("utf-8")) for name, place in pages.items()
        },
        **{place: (root / name).read_bytes() for name, place in figures.items()},
    }


class _Page:
    """One Markdown page. `source` is its path in the repository, and `places` maps paths to the packet."""

    def __init__(self, source: str, places: Mapping[str, str]) -> None:
        self.source, self.places = source, places

    def html(self, markdown: str) -> bytes:
        tokens = MARKDOWN.parse(markdown)
        headings = list(_name_headings(tokens))
        for token in tokens:
            if token.children:
                token.children = list(self._inline(token.children))
        body = MARKDOWN.renderer.render(list(_blocks(tokens)), MARKDOWN.options, {})
        return whole_page(headings[0] if headings else self.source, [self._navigation(), body])

    def _navigation(self) -> str:
        stops = {"The audit's report": PAGE, "The manual's index": self.places.get("docs")}
        links = (
            f'<a href="{self._href(place)}">{escape(words)}</a>' for words, place in stops.items() if place
        )
        return f"<nav>{' '.join(links)}</nav>"

    def _href(self, place: str) -> str:
        return quote(posixpath.relpath(f"/{place}", posixpath.dirname(f"/{self.places[self.source]}")))

    def _follow(self, link: str) -> tuple[str | None, str]:
        """Return the link as it must read in the packet, or else None and words that say where it led."""
        address = urlsplit(link)
        if address.scheme or address.netloc:
            return None, link
        if not address.path:
            return link, ""
        path = posixpath.normpath(posixpath.join(posixpath.dirname(self.source), unquote(address.path)))
        if path not in self.places:
            return None, f"{path} in the project's repository"
        return self._href(self.places[path]) + (f"#{address.fragment}" if address.fragment else ""), ""

    def _inline(self, tokens: Sequence[Token]) -> Iterator[Token]:
        where = ""  # of the open link, if it leaves the packet
        for token in tokens:
            if token.type.startswith("math_inline"):
                yield _raw(mathml(token.content.strip("`")))
            elif token.type == "code_inline" and len(token.content) <= LONGEST_UNBROKEN:
                yield token.copy(attrs={"class": "short"})
            elif token.type == "link_open":
                href, where = self._follow(str(token.attrs["href"]))
                if href is not None:
                    yield token.copy(attrs={**token.attrs, "href": href})
            elif token.type == "link_close" and where:
                yield _aside(where)
            elif token.type == "image":
                source, lost = self._follow(str(token.attrs["src"]))
                yield _aside(lost) if source is None else token.copy(attrs={**token.attrs, "src": source})
            else:
                yield token


def _blocks(tokens: Sequence[Token]) -> Iterator[Token]:
    """Typeset the displayed formulas, and let a wide table scroll."""
    for token in tokens:
        if token.type == "math_block" or (token.type == "fence" and token.info.strip() == "math"):
            yield _raw(f'<div class="scroll">{mathml(token.content.strip(), display=True)}</div>\n')
        elif token.type == "table_open":
            yield from (_raw('<div class="scroll">'), token)
        elif token.type == "table_close":
            yield from (token, _raw("</div>\n"))
        else:
            yield token


def _name_headings(tokens: Sequence[Token]) -> Iterator[str]:
    """Give each heading the anchor that GitHub gives it, and yield its text."""
    seen: Counter[str] = Counter()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(child.content for child in inline.children or ())
            anchor = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            opening.attrs["id"] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
            seen[anchor] += 1
            yield text


def _raw(html: str) -> Token:
    return Token("html_inline", "", 0, content=html)


def _aside(words: str) -> Token:
    return _raw(f' <span class="elsewhere">({escape(words)})</span>')
