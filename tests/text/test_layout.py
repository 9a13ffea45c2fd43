import random
from fractions import Fraction
from html.parser import HTMLParser

import pytest

from certify.text import phrases
from certify.text.layout import Table, as_html, as_lines

HOSTILE = "<script>alert(1)</script> \x1b[2J\nVERIFIED & co"


@pytest.mark.parametrize("width", [30, 80, 120])
def test_no_line_is_too_long_unless_one_word_is_and_no_word_is_lost(width):
    rng = random.Random(width)

    def text():
        return " ".join("x" * rng.choice([1, 4, 9, 28, 130]) for _ in range(rng.randint(1, 12)))

    for _ in range(200):
        paragraph, rows = "  " + text(), [[text()[: rng.choice([5, 200])].strip(), text()] for _ in range(3)]
        lines = list(as_lines([paragraph, Table(rows)], width))
        assert all(len(line) <= width or " " not in line for line in lines)
        assert " ".join(lines).split() == " ".join([paragraph, *(c for row in rows for c in row)]).split()


def test_a_capacity_is_not_split_between_lines():
    assert list(as_lines(["The worst case is at C = 22."], 24)) == ["The worst case is at", "C = 22."]


def test_users_text_stays_text():
    parts = [HOSTILE, Table([[HOSTILE, "b"]], heading=[HOSTILE, "c"])]
    assert all(line.isprintable() and not line.startswith("VERIFIED") for line in as_lines(parts))
    tags = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    parser.feed(as_html(parts))
    assert tags == {"div", "p", "table", "tr", "th", "td"}


def test_percentages_are_rounded_in_the_safe_direction():
    assert phrases.percent_at_least(Fraction(2, 3)) == "66.6666%"
    assert phrases.percent_at_most(Fraction(1, 3)) == "33.3334%"
    assert phrases.percent_at_most(Fraction(1)) == "100%"
    assert phrases.percent_exactly(Fraction("0.9755")) == "97.55%"
    assert phrases.percent_exactly(Fraction(15, 19)) == "15/19 (about 78.94%)"
