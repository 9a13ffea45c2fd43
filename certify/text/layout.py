"""A summary is a list of paragraphs and tables. This module lays one out as plain text or as HTML.

Whatever a summary holds is treated as text, so a name from a user's file cannot steer a terminal or
add markup to a page.
"""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

WIDTH = 120  # of text that does not go to a terminal
NARROWEST = 20
GAP = "  "
NO_BREAK = "\N{NO-BREAK SPACE}"  # holds a phrase such as "C = 22" on one line, and prints as a space


@dataclass(frozen=True)
class Table:
    """Rows in aligned columns. The last column is wrapped where it is too long."""

    rows: Sequence[Sequence[str]]
    heading: Sequence[str] = ()
    indent: int = 2


class Hanging(str):
    """A paragraph whose later lines are indented."""


# A text is a paragraph, whose leading spaces indent it. An empty text is a blank line.
Part = str | Table


class Summarised:
    """A result that can describe itself. `str()` is what its command prints, and a notebook shows HTML."""

    def summary(self) -> Iterable[Part]:
        """The question, the answer, and what the answer rests on, in that order."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n".join(as_lines(self.summary()))

    def _repr_html_(self) -> str:
        return as_html(self.summary())


def printable(text: str) -> str:
    """Return the text with its control characters spelt out, so that it cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == NO_BREAK else ascii(c)[1:-1] for c in text)


def as_lines(parts: Iterable[Part], width: int = WIDTH) -> Iterator[str]:
    """No line is longer than `width`, unless one word, such as a number or a path, is longer by itself."""
    for part in parts:
        lines = _table_lines(part, width) if isinstance(part, Table) else _paragraph_lines(part, width)
        yield from (line.replace(NO_BREAK, " ").rstrip() for line in lines)


def _paragraph_lines(paragraph: str, width: int) -> list[str]:
    text = printable(paragraph)
    words = text.lstrip(" ")
    indent = " " * (len(text) - len(words))
    return _wrapped(
        words, width, indent, indent + GAP * (isinstance(paragraph, Hanging) or words.startswith("- "))
    )


def _wrapped(text: str, width: int, opening: str, indent: str) -> list[str]:
    if len(opening) + len(text) <= width:
        return [opening + text]
    for sign in ("=", ">=", "<="):
        text = text.replace(f" {sign} ", f"{NO_BREAK}{sign}{NO_BREAK}")
    lines = textwrap.wrap(
        text,
        width,
        initial_indent=opening,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    # A word that only fits without its indent goes without it.
    return [line if len(line) <= width else line.lstrip(" ") for line in lines]


def _table_lines(table: Table, width: int) -> Iterator[str]:
    rows = [list(map(printable, row)) for row in (table.heading, *table.rows) if row]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    margin = " " * table.indent
    for row in rows:
        *cells, last = row
        opening = margin + "".join(cell.ljust(size) + GAP for cell, size in zip(cells, widths, strict=False))
        longest_word = max(map(len, last.split(" ")))
        if len(opening) + max(longest_word, min(len(last), NARROWEST)) <= width:
            yield from _wrapped(last, width, opening, " " * len(opening))
        else:  # the columns do not fit, so the row runs on as a paragraph
            yield from _wrapped(GAP.join(row), width, margin, margin + 2 * GAP)


def as_html(parts: Iterable[Part]) -> str:
    # The two classes keep MathJax from reading the dollar signs of a user's text as a formula.
    body = "".join(_html_table(part) if isinstance(part, Table) else _html_paragraph(part) for part in parts)
    return f'<div class="certify tex2jax_ignore mathjax_ignore">{body}</div>'


def _html_paragraph(paragraph: str) -> str:
    indent = len(paragraph) - len(paragraph.lstrip(" "))
    return f'<p style="margin-left:{indent}ch">{_escaped(paragraph.strip(" "))}</p>' if paragraph else ""


def _html_table(table: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return (
            "<tr>" + "".join(f'<{tag} style="text-align:left">{_escaped(c)}</{tag}>' for c in cells) + "</tr>"
        )

    heading = row(table.heading, "th") if table.heading else ""
    return f"<table>{heading}{''.join(row(cells, 'td') for cells in table.rows)}</table>"


def _escaped(text: str) -> str:
    from html import escape  # only notebooks need it

    return escape(printable(text))
