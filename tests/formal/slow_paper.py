"""Coq on the kind lower-bound, with no check in Python before it. These tests run only when named."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from coq_support import document, needs_coq, unchecked
from support import DATA, TINY, arb_outcome, changed

import certify
from certify.formal.coq import CoqFailed
from certify.formal.writers import literals, lower_bound

pytestmark = needs_coq

ENTRY = ("capacities", 0)
LINE = (*ENTRY, "lines", 0)
SLACK_LINE = {"a": "-3/2", "b": "1", "ends": ["1.1"]}


def claiming(bound, first, last, entries, rule="monotone"):
    claim = {"bound": bound, "from": first, "to": last}
    head = {"format": 1, "kind": "lower-bound", "valuations": "mhr", "rule": rule}
    return head | {"claim": claim, "capacities": entries}


def entry(capacity, bound="1/4", start="1", lines=()):
    return {"C": capacity, "bound": bound, "start": start, "lines": list(lines)}


# Every condition holds with room to spare in these, so that a change of one number breaks only one.
ENDS = claiming("1/2", 3, 3, [entry(3, "1/2", "2")])
MONOTONE = claiming("1/4", 3, 3, [entry(3, lines=[SLACK_LINE])])
CHORD = MONOTONE | {"rule": "chord"}
EXPLICIT = changed(MONOTONE, (*LINE, "s"), ["1", "1", "1"])

# The words of the Arb checker for a condition, a certificate, a number in it, and a value that breaks it.
CONDITIONS = [
    ("low range", ENDS, (*ENTRY, "start"), "20"),
    ("high range", ENDS, (*ENTRY, "start"), "1"),
    ("at least the claim's", ENDS, ("claim", "bound"), "0.6"),
    ("tail", claiming("1/4", 40, None, []), ("claim", "bound"), "0.99"),
    ("w_C >= 0", MONOTONE, (*LINE, "b"), "3.1"),
    ("constraint 0", EXPLICIT, (*LINE, "s", 0), "1.9"),
    ("constraint 1", EXPLICIT, (*LINE, "s", 1), "1.9"),
    ("constraint 2", EXPLICIT, (*LINE, "s", 2), "1.9"),
    ("constraint 3", EXPLICIT, (*LINE, "s", 2), "0"),
    ("W(l) >= x*r", MONOTONE, (*LINE, "ends", 0), "50"),
    ("W(l) >= x*l", CHORD, (*ENTRY, "start"), "0.1"),
    ("W(r) >= x*r", CHORD, (*LINE, "ends", 0), "50"),
]


def twins(words, certificate, path, breaking):
    """Bisect with the Arb checker, for two certificates within TINY of each other: one true, one false."""
    holding = certificate
    for key in path:
        holding = holding[key]
    holding, breaking = Fraction(holding), Fraction(breaking)
    while abs(holding - breaking) > TINY:
        middle = (holding + breaking) / 2
        if arb_outcome(changed(certificate, path, str(middle)))[0] == 0:
            holding = middle
        else:
            breaking = middle
    true, false = (changed(certificate, path, str(value)) for value in (holding, breaking))
    assert words in arb_outcome(false)[1]
    return true, false


def agrees_with_arb(coq, true, false):
    assert [arb_outcome(certificate)[0] for certificate in true] == [0] * len(true)
    assert [arb_outcome(certificate)[0] for certificate in false] == [1] * len(false)
    coq.decides(list(map(unchecked, true)), [up_to_the_check(unchecked(forgery)) for forgery in false])


def up_to_the_check(development):
    """Drop the end of the part, which draws a conclusion from the checker's verdict."""
    return replace(
        development,
        files=development.files
        | {"Part1.v": development.files["Part1.v"].partition("Definition checked")[0]},
    )


@pytest.mark.parametrize("valuations", ["mhr", "alpha=1/2", "uniform"])
def test_each_condition_just_holds_and_just_fails(coq, valuations):
    pairs = [
        twins(words, certificate | {"valuations": valuations}, path, breaking)
        for words, certificate, path, breaking in CONDITIONS
    ]
    agrees_with_arb(coq, *zip(*pairs, strict=True))


def test_exact_ties_and_broken_structure(coq):
    line = {"a": "-1", "b": "1", "ends": ["4/3"]}  # the rate at d = 1 is 1, and A_2(1) = 4/5 = x*r
    ties = [
        claiming("15/19", 3, None, []),
        claiming("3/5", 2, 2, [entry(2, "3/5", "2")]),  # the service level of 2 units at the load 2
        claiming("3/5", 2, 2, [entry(2, "3/5", "1", [line])]),
        claiming("3/5", 2, 2, [entry(2, "3/5", "1", [line | {"s": ["1", "1"]}])]),  # psi(1) = 1 = -a
    ]
    two = claiming("1/4", 2, 3, [entry(2), entry(3)])
    broken = [
        claiming("0.79", 2, None, []),  # G(2) = 0.8, but G(3) is less
        changed(two, ("claim", "to"), 4),
        changed(two, ("claim", "from"), 1),
        changed(two, ("capacities", 1, "C"), 2),
        changed(two, ("capacities", 1, "start"), "50"),
        changed(two, (*ENTRY, "start"), "0"),
        changed(two, (*ENTRY, "start"), "-1/10"),
        changed(EXPLICIT, (*LINE, "s"), ["1", "1"]),
        changed(EXPLICIT, (*LINE, "s"), ["1", "1", "1", "1"]),
        changed(EXPLICIT, (*LINE, "s", 0), "2.5") | {"valuations": "alpha=1/2"},  # psi is infinite there
        changed(MONOTONE, (*LINE, "a"), "-9") | {"valuations": "alpha=3/2"},  # no rate has that level
        changed(MONOTONE, (*LINE, "a"), "0"),
        changed(MONOTONE, (*LINE, "ends"), ["1.1", "1.05"]),
        changed(MONOTONE, (*LINE, "ends"), ["1.1", "1.2", "50"]),
        changed(MONOTONE, (*ENTRY, "lines"), [SLACK_LINE, {"a": "-3/2", "b": "3", "ends": ["1.2"]}]),
        *(
            document(DATA / "conformance" / "reject" / f"{name}.json")
            for name in ("chord-cells-called-monotone", "tail-starts-too-early", "no-lines")
        ),
    ]
    agrees_with_arb(coq, [*ties, two], broken)


def fresh(target, capacities, **options):
    return json.loads(certify.prove(target, capacities, **options).certificates[0].data)


def test_fresh_certificates_of_every_form(coq, monkeypatch):
    monkeypatch.setattr(literals, "LONGEST_LIST", 7)  # so that some lists are written in pieces
    certificates = [
        fresh("0.9", capacities, rule=rule, explicit=explicit, valuations=valuations)
        for rule, explicit, capacities, valuations in [
            ("monotone", False, "2..", "mhr"),
            ("monotone", True, "4..9", "mhr"),
            ("chord", False, "3..5", "mhr"),
            ("chord", True, "30..", "mhr"),
            ("chord", False, "2..9", "alpha=3/2"),
            ("monotone", True, "8", "alpha=0.7"),
        ]
    ]
    assert {certificate["kind"] for certificate in certificates} == {"lower-bound"}
    coq.decides(list(map(unchecked, certificates)), [])


@pytest.mark.parametrize(("valuations", "last"), [("mhr", None), ("alpha=1/2", 4)])
def test_parts_join_into_the_claim_and_each_entrys_own_bound(coq, monkeypatch, valuations, last):
    monkeypatch.setattr(lower_bound, "PART_WORK", lower_bound.NUMBER_WORK * 2)
    entries = [entry(2, "3/5", "2"), entry(3, "1/2", "2"), entry(4, "1/3", "3")]
    development = unchecked(claiming("1/3", 2, last, entries) | {"valuations": valuations})
    assert list(development.files) == ["Part1.v", "Part2.v", "Result.v"]
    assert "Theorem each_capacity" in development.files["Result.v"]
    assert coq.prove(development)


def test_a_row_cannot_claim_more_than_its_entry(coq):
    honest = unchecked(claiming("1/3", 3, 3, [entry(3, "1/2", "2")]))
    inflated = honest.files["Result.v"].replace("(1/2)", "(2/3)")
    with pytest.raises(CoqFailed, match=r"of Result\.v"):
        coq.prove(replace(honest, files=honest.files | {"Result.v": inflated}))


def test_a_gap_between_parts_does_not_build(coq, monkeypatch):
    monkeypatch.setattr(lower_bound, "PART_WORK", 1)
    with pytest.raises(CoqFailed, match=r"of Result\.v"):
        coq.prove(unchecked(claiming("1/4", 2, 4, [entry(2), entry(4)])))
