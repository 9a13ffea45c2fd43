"""Text and tables in LaTeX. A table takes the width of the line, whatever its cells hold."""

import re
from collections.abc import Iterator

from certify.audit.report.tables import Table

SYMBOLS = {
    ">=": r"$\geq$",
    "<=": r"$\leq$",
    "Delta": r"$\Delta$",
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
PIECE = re.compile(r">=|<=|\bDelta\b|.", re.DOTALL)
# An ID such as theorem-1.lower breaks after its group, and never before the number.
TIED, AFTER_GROUP = re.compile(r"(?<=[a-z])-(?=\d)"), re.compile(r"(?<=\d\.)(?=[a-z])(?!json)")
BREAK = re.compile(rf" |(?<=[a-z]-)(?=[a-z])|{AFTER_GROUP.pattern}")  # where TeX may end a line
LONGEST_WORD = 44  # a longer one may break anywhere
LINE, PADDING = 118, 3  # in characters of a table, on A4 with margins of 2 cm


def escaped(text: str) -> str:
    def word(letters: str) -> str:
        joint = r"\hspace{0pt}" if len(letters) > LONGEST_WORD else ""
        return joint.join(map(_piece, PIECE.findall(letters)))

    words = " ".join(map(word, text.split())).replace("--", "-{}-{}")
    return AFTER_GROUP.sub(r"\\allowbreak ", TIED.sub(r"\\mbox{-}", words))


def _piece(piece: str) -> str:
    if piece in SYMBOLS:
        return SYMBOLS[piece]
    # pdflatex stops at a character that its fonts lack.
    return piece if piece.isascii() and piece.isprintable() else escaped(ascii(piece)[1:-1])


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
    yield line(rf"\textbf{{{escaped(cell)}}}" for cell in table[0]) + r"\hline\endhead"
    yield from (line(map(escaped, row)) + r"\noalign{\vskip2pt}" * wraps for row in table[1:])
    yield r"\end{longtable}\endgroup"


def _widths(table: Table) -> list[int]:
    """In characters. The column that is widest for its mean length gives way, down to its longest word."""
    columns = list(zip(*table, strict=True))
    widths = [min(max(map(len, column)), LINE) + PADDING for column in columns]
    means = [sum(map(len, column)) / len(column) + PADDING for column in columns]
    least = [
        min(max(len(word) for cell in column for word in BREAK.split(cell)), LONGEST_WORD) + PADDING
        for column in columns
    ]
    while sum(widths) > LINE:
        widths[max(range(len(widths)), key=lambda n: (widths[n] > least[n], widths[n] / means[n]))] -= 1
    return widths
