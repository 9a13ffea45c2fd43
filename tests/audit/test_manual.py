"""Every page of the manual can go into the packet: its links work, and its formulas are typeset."""

import re
from html import unescape

import pytest
from links import broken_links
from support import ROOT

from certify.audit.report import coq_folder
from certify.audit.report.inline import Code, Formula, pieces
from certify.audit.report.manual import manual_files
from certify.audit.report.markup import UNCONVERTED, mathml


@pytest.fixture(scope="module")
def manual():
    return manual_files(coq_folder.places_of_sources())


def found_in(manual, pattern):
    pages = {name: data.decode() for name, data in manual.items() if name.endswith(".html")}
    return [(name, unescape(one)) for name, text in pages.items() for one in re.findall(pattern, text, re.S)]


def test_every_page_is_there_and_every_link_and_anchor_works(manual):
    assert len(found_in(manual, "<title>")) == len(list(ROOT.glob("docs/**/*.md"))) + 1
    assert broken_links({**manual, **coq_folder.coq_files({}), "audit.html": b""}) == []
    assert not any(name.endswith(".json") for name in manual)  # `verify` would take it for a certificate


def test_a_link_that_became_text_names_a_file_of_the_repository(manual):
    named = found_in(manual, r"\(([^()]*) in the project&#x27;s repository\)")
    assert named
    assert [(page, path) for page, path in named if not (ROOT / path).exists()] == []


def test_every_formula_is_typeset(manual):
    assert found_in(manual, "<math")
    assert found_in(manual, f'<code class="{UNCONVERTED}">(.*?)</code>') == []
    prose = {name: re.sub(rb"(?s)<(code|math|title)\b.*?</\1>", b"", data) for name, data in manual.items()}
    assert found_in(prose, r"\$[^\n$]*[\\_^][^\n$]*\$") == []  # maths that Markdown did not take for maths


def test_each_sort_of_link(tmp_path):
    (tmp_path / "docs/guides").mkdir(parents=True)
    (tmp_path / "README.md").write_text("# Top")
    (tmp_path / "docs/a b.svg").write_text("<svg/>")
    (tmp_path / "docs/README.md").write_text("# Why `1/S` is convex, for $C$\n## Twice\n## Twice")
    (tmp_path / "docs/guides/one.md").write_text(
        "[a](../README.md#why-1s-is-convex-for-c) [b](../README.md#twice-1) [c](../../README.md#top) "
        "![d](../a%20b.svg) [e](https://example.org/x) [f](../../tests/x.py) ![g](https://example.org/g.png) "
        "[h](../README.md#nowhere)"
    )
    files = manual_files({}, tmp_path)
    assert broken_links({**files, "audit.html": b""}) == [("manual/guides/one.html", "../index.html#nowhere")]
    page = files["manual/guides/one.html"].decode()
    assert all(words in page for words in ("(https://example.org/x)", "(tests/x.py in the", "../a%20b.svg"))


def test_aligned_equations_become_a_table():
    assert mathml(r"\begin{aligned} a &= \arg z \\ b &< c \end{aligned}", display=True).count("<mtr>") == 2


@pytest.mark.parametrize("latex", [r"\nosuchmacro{x}", r"\frac{1}{", "x^2^2"])
def test_a_formula_that_does_not_convert_is_noticed(latex):
    assert UNCONVERTED in mathml(latex)


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("For C = 2..974, f_C is at least this.", [r"C = 2,\ldots,974", "f_C"]),
        ("sqrt(2/(pi C))", [r"\sqrt{2/(\pi C)}"]),
        ("n^3 e^(-n/2+1/(2n))", ["n^{3}", "e^{-n/2+1/(2n)}"]),
        ("(1 - B_C(C))^K", ["(1 - B_C(C))^{K}"]),
        ("at least 1 - 2*sqrt(2)/x^2 (see)", [r"1 - 2\cdot \sqrt{2}/x^{2}"]),
        ("mu_1 = 1e-3 and 6.4e-06", [r"\mu_1 = {10^{-3}}", r"6.4\times{10^{-6}}"]),
        ("At C = 1,000, M >= 5", ["C = 1{,}000", r"M \geq  5"]),
        ("alpha-strongly regular, on [0, v]", [r"\alpha", "[0, v]"]),
        ("A price in Appendix B, by L-BFGS-B, earns 15/19 (Theorem 1); e.g. project.alpha-half", []),
    ],
)
def test_the_formulas_in_a_plain_sentence_are_found(text, formulas):
    assert [piece for piece in pieces(text) if isinstance(piece, Formula)] == formulas
    assert not any(UNCONVERTED in mathml(formula) for formula in formulas)


def test_a_file_name_is_no_formula():
    found = [
        piece for piece in pieces("See alpha-0.5-sharp-lower.json and `x = 1`.") if type(piece) is not str
    ]
    assert found == [Code("alpha-0.5-sharp-lower.json"), Code("x = 1")]
