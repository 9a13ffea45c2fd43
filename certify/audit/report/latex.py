"""Text and tables in LaTeX. A table takes the width of the line, whatever its cells hold."""

import re
from collections.abc import Iterator

from certify.audit.report.contents import page_for
from certify.audit.report.inline import GREEK, Code, Formula, pieces
from certify.audit.report.tables import Table

SYMBOLS = {
    **{character: f"\\{character}" for character in "&%$#{}"},
    "_": r"\texttt{\char95}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": "$<$",
    ">": "$>$",
    "[": "{[}",  # after a line break it would open an optional argument
    "`": "{`}",  # after ! or ? it would form a ligature
    "±": r"$\pm$",
}
QUOTED = re.compile(r'"([^"]*)"')
# An ID such as theorem-1.lower breaks after its group, and never before the number.
TIED, AFTER_GROUP = (
    re.compile(r"(?<=[a-z])-(?=\d)"),
    re.compile(r"(?:(?<=\d\.)|(?<=project\.))(?=[a-z])(?!json)"),
)
BREAK = re.compile(rf" |(?<=[a-z]-)(?=[a-z])|{AFTER_GROUP.pattern}")  # where TeX may end a line
LONGEST_WORD = 44  # a longer one may break anywhere
LINE, PADDING = 118, 3  # in characters of a table, on A4 with margins of 2 cm


def typeset(text: str, code_font: str = r"\ttfamily") -> str:
    """Return a sentence in LaTeX, with its formulas as maths. A page of the manual takes its packet name."""

    def piece_of(piece: str) -> str:
        if isinstance(piece, Formula):
            return f"${piece}$"
        if isinstance(piece, Code):
            return f"{{{code_font} {_escaped(page_for(piece))}}}" if code_font else _escaped(page_for(piece))
        return QUOTED.sub(r"``\1''", _escaped(piece))

    return "".join(map(piece_of, pieces(text)))


def _escaped(text: str) -> str:
    def word(letters: str) -> str:
        joint = r"\hspace{0pt}" if len(letters) > LONGEST_WORD else ""
        return joint.join(map(_character, letters))

    words = " ".join(map(word, re.split(r"\s+", text))).replace("--", "-{}-{}")
    return AFTER_GROUP.sub(r"\\allowbreak ", TIED.sub(r"\\mbox{-}", words))


def _character(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character]
    # pdflatex stops at a character that its fonts lack.
    return character if character.isascii() and character.isprintable() else _escaped(ascii(character)[1:-1])


def as_latex(table: Table) -> bytes:
    return "\n".join([r"% Needs \usepackage{longtable}.", *table_lines(table), ""]).encode()


def table_lines(table: Table) -> Iterator[str]:
    def line(row: Iterator[str]) -> str:
        return " & ".join(rf"\raggedright {cell}" for cell in row) + r" \tabularnewline"

    widths = _widths(table)
    shares = (1000 * width // sum(widths) / 1000 for width in widths)
    columns = "".join(rf"p{{\dimexpr{share}\linewidth-2\tabcolsep}}" for share in shares)
    wraps = any(len(cell) + PADDING > width for row in table for cell, width in zip(row, widths, strict=True))
    yield r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}"
    yield rf"\begin{{longtable}}{{{columns}}}"
    yield line(rf"\textbf{{{typeset(cell)}}}" for cell in table[0]) + r"\hline\endhead"
    # No space follows the last row, since a page could break there and leave the heading alone on the next.
    yield from (
        line(typeset(cell, code_font="") for cell in row)
        + r"\noalign{\vskip2pt}" * (wraps and n < len(table))
        for n, row in enumerate(table[1:], 2)
    )
    yield r"\end{longtable}\endgroup"


def _widths(table: Table) -> list[int]:
    """Return the width of each column, in characters.

    While the table is too wide, the column that is widest for its mean length is narrowed, but not below its
    longest word.
    """
    columns = [[re.sub(GREEK, "xx", cell) for cell in column] for column in zip(*table, strict=True)]
    widths = [min(max(map(len, column)), LINE) + PADDING for column in columns]
    means = [sum(map(len, column)) / len(column) + PADDING for column in columns]
    least = [
        min(max(len(word) for cell in column for word in BREAK.split(cell)), LONGEST_WORD) + PADDING
        for column in columns
    ]
    while sum(widths) > LINE:
        widths[max(range(len(widths)), key=lambda n: (widths[n] > least[n], widths[n] / means[n]))] -= 1
    return widths
