"""The HTML that the report and the manual's pages share. No page runs a script or loads anything."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape, unescape
from importlib.resources import files
from itertools import pairwise
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element

LONGEST_UNBROKEN = 28  # code, or a cell of a table, that is no longer than this stays on one line
MINUS = "\N{MINUS SIGN}"
UNCONVERTED = "unconverted"  # the class of a formula that is shown as its source
# Plain LaTeX that the converter knows only in another spelling.
RESPELLINGS = {r"\{aligned\}": "{align*}", r"\\(arg|deg)(?![a-zA-Z])": r"\\operatorname{\1}"}


def whole_page(title: str, body: Iterable[str]) -> bytes:
    style = files("certify.audit").joinpath("data/page.css").read_text("utf-8")
    head = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(title)}</title>",
        f"<style>\n{style}</style>",
    ]
    return "\n".join([*head, "<main>", *body, "</main>\n</html>\n"]).encode(errors="backslashreplace")


@lru_cache(maxsize=4096)
def mathml(latex: str, display: bool = False) -> str:
    """Return a formula as MathML, or as its source if the converter does not know all of it."""
    source = f'<code class="{UNCONVERTED}">{escape(latex)}</code>'
    for pattern, spelling in RESPELLINGS.items():
        latex = re.sub(pattern, spelling, latex)
    try:
        formula = convert_to_element(latex, display="block" if display else "inline")
    except Exception:  # the converter's errors have no base class of their own
        return source
    del formula.attrib["xmlns"]  # HTML needs none
    for element in formula.iter():
        element.text = element.text and unescape(element.text)  # the converter writes entities into its text
        if {"\\", "&"} & set(element.text or ""):  # it passes on what it does not know
            return source
    for element in formula.iter():
        _match_latex(element)
        _tighten_operators(element)
        if display and element.tag == "msub" and element[0].text in ("inf", "lim", "max", "min", "sup"):
            element.tag = "munder"
    return ElementTree.tostring(formula, encoding="unicode")


def _match_latex(element: ElementTree.Element) -> None:
    """Mend the cases in which a browser would set a symbol differently from LaTeX."""
    text = element.text or ""
    if element.tag == "mo" and text in set("()[]{}|/") and "fence" not in element.attrib:
        element.attrib.setdefault("stretchy", "false")  # only \left and \right grow
        element.attrib.update(lspace="0", rspace="0")
    elif element.tag == "mi" and len(text) > 1:
        element.set("class", "function")  # such as log, which needs space around it
    elif element.tag == "mi" and re.fullmatch("[Α-Ω]", text):
        element.set("mathvariant", "normal")


def _tighten_operators(parent: ElementTree.Element) -> None:
    """LaTeX puts no space around a sign, nor around any operator in an index or an exponent."""
    scripts = parent[1:] if parent.tag in ("msub", "msup", "msubsup", "munder", "munderover") else ()
    tight = [operator for script in scripts for operator in script.iter("mo")]
    for before, element in pairwise(parent):
        if element.text == MINUS and before.tag == "mo" and before.text not in set(")]}|!"):
            tight.append(element)
    for operator in tight:
        operator.attrib.update(lspace="0", rspace="0")
