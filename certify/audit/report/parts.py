"""The parts that a report is made of. A plain string is a paragraph, and inline.py finds its formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

from certify.audit.findings import Finding
from certify.audit.report.tables import Table


class Strong(str):
    """A paragraph in bold."""


class Command(str):
    """A line to type in a shell."""


class Picture(str):
    """One of the figures, by its name."""


class PaperTable(str):
    """The name of a table that the packet holds as a .tex file. HTML shows its rows under their claims."""


@dataclass(frozen=True)
class Heading:
    words: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Items:
    items: Sequence[str]


@dataclass(frozen=True)
class Grid:
    table: Table
    marked: Sequence[bool] = ()  # which rows to highlight


@dataclass(frozen=True)
class Findings:
    """Printed claims with their verdicts. In HTML, each opens to show its evidence."""

    findings: Sequence[Finding]
    stored_as: str = ""  # the name of the packet's .tex table that lists just these


@dataclass(frozen=True)
class Entry:
    """A few short paragraphs about one file, which stay together on a page."""

    name: str
    digest: str
    paragraphs: Sequence[str]


Part = str | Heading | Items | Grid | Findings | Entry
