"""Finds the code and the formulas in a plain sentence, so that a report can typeset them.

The checker's statements and the ledger are plain text, because the terminal and the JSON show them too. A
formula is recognised by its symbols, and its LaTeX is built from known pieces alone. So no text from a
user's file can become markup.
"""

import re
from collections.abc import Iterator


class Code(str):
    """A command or the name of a file."""


class Formula(str):
    """A formula, in LaTeX that needs no package."""


CODE = re.compile(r"`([^`]+)`|(?<![\w./-])([\w./-]+\.(?:csv|html|json|md|py|tex|txt|v))(?![\w-])")
GREEK = "alpha|beta|Delta|epsilon|lambda|Lambda|mu|omega|pi|rho"
SYMBOL = rf"(?<![A-Za-z])(?:{GREEK}|[CGHKMNRdnpvx]|[BQSf](?=_))(?:_\w)?(?!\w)"
NAME = rf"(?:{SYMBOL}|(?<![A-Za-z])[abe](?!\w))"  # these three letters make no formula by themselves
NUMBER = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?(?:e-?\d+)?)"
OPERATOR = r"(?:>=|<=|\.\.|[-+*/=<>])"
INSIDE = rf"(?:{NUMBER}|{NAME}|{OPERATOR}|[ ,])"
GROUP = rf"\((?:{INSIDE}|\({INSIDE}++\))++\)"
BASE = rf"(?:{NUMBER}|{NAME}|(?:sqrt)?{GROUP}|\[{INSIDE}++\])"
TERM = rf"(?:{BASE}(?:\^{BASE})?)++"
FORMULA = re.compile(rf"(?<![\w.'/-]){TERM}(?: ?{OPERATOR} ?{TERM})*+|>=|<=")
IS_MATHS = re.compile(rf"{SYMBOL}|\de-?\d|>=|<=")
LONGEST_FORMULA = 48  # a longer one might not fit a line
TO_LATEX = (
    (rf"\^({BASE})", lambda found: f"^{{{_unbracketed(found[1])}}}"),
    (rf"sqrt({GROUP})", lambda found: rf"\sqrt{{{_unbracketed(found[1])}}}"),
    (r"(?<![\d.])1e(-?\d+)", lambda found: f"{{10^{{{int(found[1])}}}}}"),
    (r"(?<=\d)e(-?\d+)", lambda found: rf"\times{{10^{{{int(found[1])}}}}}"),
    (rf"(?<![A-Za-z])({GREEK})", r"\\\1"),
    (r"(?<=\d),(?=\d{3})", "{,}"),
    (r"\.\.", r",\\ldots,"),
    (r"\*", r"\\cdot "),
    (">=", r"\\geq "),
    ("<=", r"\\leq "),
)


def pieces(text: str) -> Iterator[str]:
    """Cut a sentence into plain text, `Code` and `Formula`. Backticks mark code, and file names are code."""
    position = 0
    for found in CODE.finditer(text):
        yield from _with_formulas(text[position : found.start()])
        yield Code(found[1] or found[2])
        position = found.end()
    yield from _with_formulas(text[position:])


def _with_formulas(text: str) -> Iterator[str]:
    position = 0
    for found in FORMULA.finditer(text):
        if found[0].isascii() and len(found[0]) <= LONGEST_FORMULA and IS_MATHS.search(found[0]):
            yield text[position : found.start()]
            yield Formula(_latex(found[0]))
            position = found.end()
    yield text[position:]


def _latex(formula: str) -> str:
    for pattern, replacement in TO_LATEX:
        formula = re.sub(pattern, replacement, formula)
    return formula.strip()


def _unbracketed(base: str) -> str:
    return base[1:-1] if base.startswith("(") else base
