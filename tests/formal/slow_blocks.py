"""Coq on block refutations, and on blocks and counterexamples for every alpha. Run it by name."""

import json
from fractions import Fraction

import pytest
from coq_support import BLOCKS, document, needs_coq, refutation, unchecked
from support import CERTIFICATES, DATA, arb_outcome, changed, service
from systems import pool

import certify
from certify.formal.coq import CoqFailed
from certify.formal.writers import block_bound, block_refutation
from certify.pricing import Pareto, Uniform

pytestmark = needs_coq

# For each class of valuations: a target that holds at 12 and 13 units, and one that is refuted there.
TARGETS = {
    "mhr": ("0.97", "0.995"),
    "uniform": ("0.98", "0.999"),
    "alpha=1/2": ("0.95", "0.98"),
    "alpha=1/100": ("0.86", "0.9"),
    "alpha=10": ("0.99", "0.9999"),
}
PRECISIONS = (53, 168)  # a forgery is tried at both; the least margin of a twin is about 1e-39
BLOCK = ("blocks", 0)
LINE = (*BLOCK, "lines", 0)


def proved(valuations):
    result = certify.prove(TARGETS[valuations][0], "12..13", valuations=valuations, rule="blocks")
    return json.loads(result.certificates[0].data)


def refuted(valuations):
    result = certify.prove(TARGETS[valuations][1], "12..13", valuations=valuations, rule="blocks")
    return json.loads(result.refutations[0].data)


def twins(certificate, path, factor):
    """Move one number towards `factor` times itself, and return the certificates 1e-25 to either side of
    where the Arb checker starts to reject."""
    good = certificate
    for key in path:
        good = good[key]
    good, bad = Fraction(good), Fraction(good) * Fraction(factor)
    assert arb_outcome(changed(certificate, path, str(bad)))[0] == 1
    while abs(good - bad) > Fraction(1, 10**25):
        middle = (good + bad) / 2
        good, bad = (
            (good, middle) if arb_outcome(changed(certificate, path, str(middle)))[0] else (middle, bad)
        )
    return changed(certificate, path, str(good)), changed(certificate, path, str(bad))


def decides(coq, accepted, rejected):
    assert all(arb_outcome(certificate)[0] == 0 for certificate in accepted)
    assert all(arb_outcome(certificate)[0] == 1 for certificate in rejected)
    coq.decides(
        *([unchecked(certificate, PRECISIONS) for certificate in group] for group in (accepted, rejected))
    )


def test_each_condition_of_a_refutation_is_checked_for_each_alpha(coq):
    moves = [
        ((*BLOCK, "static"), "0.9"),  # the tangent
        ((*BLOCK, "rate"), "3"),
        ((*BLOCK, "g"), "2"),  # the policy
        (("claim", "bound"), "0.5"),  # the ratio
    ]
    pairs = [twins(base, *move) for base in map(refuted, TARGETS) for move in moves]
    decides(coq, *zip(*pairs, strict=True))


def test_each_condition_of_a_guarantee_is_checked_for_each_alpha(coq):
    moves = [((*LINE, "g"), "0.5"), ((*LINE, "g"), "2"), ((*BLOCK, "start"), "1.5")]  # line, cell, low range
    pairs = [twins(base, *move) for base in map(proved, TARGETS) for move in moves]
    decides(coq, *zip(*pairs, strict=True))


def test_broken_refutations(coq):
    base = refuted("mhr")
    (block,) = base["blocks"]

    def stretched(end, capacity):
        return changed(changed(base, ("claim", end), capacity), (*BLOCK, end), capacity)

    with_gap = changed(base, ("claim", "to"), 15) | {"blocks": [block, block | {"from": 15, "to": 15}]}
    rejected = [
        changed(base, ("claim", "from"), 11),
        changed(base, ("claim", "to"), 14),
        changed(base, ("claim", "bound"), str(Fraction(block["static"]) / Fraction(block["g"]))),
        stretched("from", 6),  # the policy earns too little there
        stretched("to", 30),  # a fixed price earns too much there
        with_gap,
        base | {"blocks": []},
        base | {"valuations": "alpha=2"},
        *(changed(base, (*BLOCK, key), value) for key in ("rate", "static", "g") for value in ("0", "-1")),
        *(changed(base, (*BLOCK, "steps"), steps) for steps in (0, -1)),
    ]
    decides(coq, [base], rejected)


def test_the_conformance_files_for_other_valuations(coq):
    name = "recurrence-of-other-valuations-just"
    accepted = [
        document(BLOCKS / "accept" / f"{stem}.json") for stem in ("other-valuations", f"{name}-holds")
    ]
    rejected = [
        document(BLOCKS / "reject" / f"{stem}.json") for stem in ("wider-valuations", f"{name}-fails")
    ]
    decides(coq, accepted, rejected)


def test_a_fixed_service_refutation_is_no_inventory_refutation(coq):
    path = DATA / "conformance" / "blocks-fixed-service" / "accept" / "three-refuted.json"
    relabelled = {key: value for key, value in document(path).items() if key != "benchmark"}
    relabelled["blocks"] = [block | {"steps": block["from"] - 1} for block in relabelled["blocks"]]
    decides(coq, [refuted("mhr")], [relabelled])


@pytest.mark.parametrize(("valuations", "end"), [("uniform", Fraction(5, 2)), ("mhr", Fraction(1))])
def test_an_exact_tie_at_the_end_of_a_cell(coq, valuations, end):
    """There u(end) = end - 1, so g can be chosen to meet the condition with equality."""
    share, b = Fraction(1, 2), Fraction(3, 2) if end == 1 else Fraction(3)
    g = end * service(2, 2 * end) * (b - (end - 1)) / share
    line = {"b": str(b), "g": str(g), "steps": 1, "end": str(end)}
    tie = {
        "format": 1,
        "kind": "block-bound",
        "valuations": valuations,
        "benchmark": "inventory",
        "claim": {"bound": str(share), "from": 2, "to": 2},
        "blocks": [{"from": 2, "to": 2, "start": "0.99" if end == 1 else "1.3", "lines": [line]}],
    }
    decides(coq, [tie], [changed(tie, (*LINE, "g"), str(g + Fraction(1, 10**200)))])


def test_counterexamples_for_other_valuations(coq):
    ratios = {"uniform": Fraction("0.985069196530"), "alpha-0.5": Fraction("0.961538705929")}
    systems = {name: document(CERTIFICATES / f"{name}-sharp-upper.json") for name in ratios}
    coq.decides(
        [refutation(systems[name], ratio + Fraction(1, 10**12)) for name, ratio in ratios.items()],
        [refutation(systems[name], ratio) for name, ratio in ratios.items()],
    )


def test_what_price_writes_for_valuations_that_start_above_0(coq):
    curves = Uniform(1, 5), Pareto(low=1, scale=2, shape=0.5), Pareto(low=0.5, scale=3, shape=-3)
    decides(coq, [json.loads(certify.price(pool(3, (6, 2, curve))).certificate) for curve in curves], [])


def test_both_sides_of_a_threshold_in_the_millions(coq, monkeypatch):
    for writer in block_bound, block_refutation:
        monkeypatch.setattr(writer, "PART_WORK", 10**15)  # `decides` reads the first part only
    result = certify.prove("0.9995", "1000000..3000000", rule="blocks")
    (below,), (above,) = result.refutations, result.certificates
    decides(coq, [json.loads(below.data), json.loads(above.data)], [])


def test_whole_builds_of_a_refutation(coq):
    base = refuted("alpha=1/2")
    assert coq.prove(unchecked(base))
    with pytest.raises(CoqFailed, match=r"of Part1\.v"):
        coq.prove(unchecked(changed(base, ("claim", "bound"), "0.9")))


def test_the_alpha_examples_rest_on_standard_axioms(coq):
    assert "alpha_refuted_contradicts_guarantee" in coq.check_examples("AlphaExamples")
