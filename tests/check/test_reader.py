"""Syntax and limits, in both checkers."""

import json

import pytest
from flint import fmpq
from support import arb_outcome, both, changed, conformance, encode

from certify.check.reader import quote, rational


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else list(enumerate(value))[-1:]:
            yield from places(item, (*path, key))


def edited(path, edit, name="c2-to-5-explicit"):
    document = holder = conformance(name)
    for key in path[:-1]:
        holder = holder[key]
    edit(holder, path[-1])
    return document


PLACES = [
    (path, value)
    for path, value in places(conformance("c2-to-5-explicit"))
    if path and path[0] != "provenance"
]


@pytest.mark.parametrize(("path", "value"), PLACES, ids=lambda item: str(item)[:40])
def test_every_value_must_have_its_type(path, value):
    for other in (None, True, 2.0, 2, "2", "x", [], {}):
        if type(other) is not type(value) and (path[-1], other) != ("to", None):
            assert both(changed(conformance("c2-to-5-explicit"), path, other)) == 2, other


@pytest.mark.parametrize("path", [path for path, _ in PLACES if isinstance(path[-1], str)], ids=str)
def test_missing_and_unknown_keys(path):
    assert both(edited(path, dict.pop)) == (0 if path[-1] == "s" else 2)
    document = edited(path, lambda holder, key: holder.update(extra="1"))
    assert both(document) == 2
    assert "unknown key 'extra'" in arb_outcome(document)[1]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ".5",
        "0.",
        "+0.5",
        " 0.5",
        "0.5 ",
        "0.5\n",
        "5e-1",
        "1/0",
        "1/00",
        "1/-2",
        "0.5/1",
        "0,5",
        "1_0/20",
        "٠.٥",
        "0x1",
        "nan",
        "50%",
    ],
)
def test_numbers_outside_the_grammar(text):
    assert both(edited(("claim", "bound"), lambda holder, key: holder.update(bound=text), "tail-only")) == 2


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-0.5", fmpq(-1, 2)),
        ("-0.05", fmpq(-1, 20)),
        ("007", fmpq(7)),
        ("-6/04", fmpq(-3, 2)),
        ("12.250", fmpq(49, 4)),
        ("-0", fmpq(0)),
    ],
)
def test_numbers_are_read_exactly(text, value):
    assert rational(text, "here") == value


TAIL = json.dumps(conformance("tail-only"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    document = {**conformance("tail-only"), "provenance": {"note": "é", "float": 1e300, "long": "9" * 5000}}
    assert (
        both(json.dumps(document, indent=1, ensure_ascii=False).replace("\n", line_end).encode(encoding)) == 0
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"[]", "a JSON object"),
        (b"null", "a JSON object"),
        (b"\xff\x01\x02\x03\x04", "byte 0 is not text"),
        (b"[" * 100_000, "nested too deeply"),
        (TAIL.encode() * 2, "not valid JSON: Extra data"),
        (TAIL.replace("975,", "9" * 5000 + ",").encode(), "not valid JSON"),
        (TAIL.replace("{", '{"provenance": {"x": NaN}, ', 1).encode(), "not valid JSON: NaN"),
        (TAIL.replace("{", '{"provenance": [], ', 1).encode(), "provenance: expected an object"),
        (TAIL.replace('"to"', '"to": 3, "t\\u006f"').encode(), "repeated key 'to'"),
        (
            TAIL.replace("lower-bound", "upper-bound").encode(),
            "kind: expected one of lower-bound, block-bound",
        ),
        (TAIL.replace("monotone", "trust me").encode(), "rule: expected monotone or chord"),
        (TAIL.replace('"format": 1', '"format": 0').encode(), "format 1 only"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_files_that_are_not_certificates(data, message):
    assert both(data) == 2
    assert message in arb_outcome(data)[1]


def test_text_from_the_file_is_made_harmless():
    assert quote("\x1b[2J\u202e" + "x" * 500).isprintable()
    assert quote("x" * 500) == f"'{'x' * 40}...'"
    assert quote('it\'s "so" \\') == r"'it\x27s \x22so\x22 \\'"
    assert quote(["a"] * 50).count("'") == 2
    assert quote(10**5000) == "a huge number"


CHORD = conformance("c2-to-5-chord")
WORK = 6 + sum(
    entry["C"] * (1 + sum(1 + len(line["ends"]) for line in entry["lines"])) for entry in CHORD["capacities"]
)
LONG = conformance("c3-dual-constraint-0-just-holds")
LONGEST = max(len(text) for text in json.dumps(LONG).split('"')[1::2])


@pytest.mark.parametrize(
    ("document", "limit", "needed"),
    [
        (CHORD, "max_bytes", len(encode(CHORD))),
        (
            {**CHORD, "provenance": {"x": [[]] * 99}},
            "max_bytes",
            24 * (101 + sum(map(json.dumps({**CHORD, "provenance": 0}).count, "[{"))),
        ),
        (CHORD, "max_work", WORK),
        (CHORD, "max_capacity", 5),
        (conformance("tail-only"), "max_capacity", 975),
        (conformance("tail-only"), "max_work", 975),
        (
            conformance("every-capacity-0.85"),
            "max_capacity",
            conformance("every-capacity-0.85")["capacities"][-1]["C"],
        ),
        (LONG, "max_digits", LONGEST),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_limits_are_exact_and_name_their_flag(document, limit, needed):
    assert both(document, **{limit: needed}) == 0
    assert both(document, **{limit: needed - 1}) == 2
    assert f"raise it with --{limit.replace('_', '-')}" in arb_outcome(document, **{limit: needed - 1})[1]


@pytest.mark.parametrize("capacity", [10**15, -(10**15)])
def test_a_few_bytes_cannot_ask_for_endless_work(capacity):
    tail = conformance("tail-only")
    tail["claim"]["from"] = capacity
    assert arb_outcome(tail)[0] == 2
    chord = conformance("c2-to-5-chord")
    chord["capacities"][0]["C"] = capacity
    assert arb_outcome(chord)[0] == 2
