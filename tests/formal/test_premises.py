"""A verdict says that Coq discharges a premise exactly where `formal` does so."""

from fractions import Fraction

import pytest
from coq_support import COUNTEREXAMPLE, document
from support import CERTIFICATES, DATA, changed, encode
from systems import pool

import certify
from certify.check import premises as shared
from certify.check.block_bound.statement import ANY_POLICY
from certify.check.lower_bound.statement import LITTLE, REGULAR_DEMAND, REGULAR_SHARE
from certify.check.system.statement import PRODUCT_FORM
from certify.commands.formal import why_coq_cannot_take, write_proof
from certify.formal.development import STATIONARY_LAW
from certify.formal.writers import conclusions, dynamic, regular
from certify.pricing import Exponential, Logistic, Pareto, Table, Uniform

# What a Coq theorem leaves outside, and the premises of a verdict that say the same.
SAID_BY = {
    STATIONARY_LAW: {shared.BALANCE, shared.ERLANG, PRODUCT_FORM},
    conclusions.LOG_CONCAVE: {shared.MHR_DEMAND},
    conclusions.STRONGLY_REGULAR: {shared.ALPHA_DEMAND},
    regular.LITTLES_LAW: {LITTLE, REGULAR_DEMAND},  # RegularStatement.v takes both as hypotheses
    regular.SEVERAL_CLASSES: {shared.ERLANG},
}
# Where Coq proves a premise in a narrower model: that premise, and the words in which it says so.
LIMITS = {
    regular.FINITELY_MANY_SITUATIONS: (REGULAR_SHARE, "finitely many prices"),
    dynamic.FINITELY_MANY_PRICES: (ANY_POLICY, "finitely many prices"),
    dynamic.EVERY_LAW: (ANY_POLICY, "exponential stages"),
}
STORED = ("regular-15-19", "c2-mhr-9906", "c2-uniform-from-zero", "mhr-995-refuted", "uniform-sharp-upper")
CONFORMANCE = (
    "accept/c2-to-5-chord",
    "accept/tail-only",
    "blocks/accept/recurrence-just-holds",
    "blocks/accept/other-valuations",
    "blocks-fixed-service/accept/three-capacities",
    "blocks-fixed-service/accept/three-refuted",
    "dynamic/accept/one-capacity",
    "fixed-service/accept/example",
)
VALUATIONS = (
    Exponential(2),
    Uniform(1, 5),
    Uniform(9, 10),
    Logistic(1, 1),
    Pareto(low=1, scale=2, shape=0.5),
)


def agrees_with_formal(certificate, out):
    """Return whether Coq takes the certificate, after checking that its verdict says so truly."""
    [report] = certify.verify(certificate).files
    assert report.verified
    written = None if why_coq_cannot_take(certificate) else write_proof(certificate, out)
    is_taken = written is not None and written.folder is not None
    assert report.in_coq == is_taken
    if not is_taken:
        assert not any(premise.in_coq for premise in report.premise_details)
        return False
    left = {premise for premise in report.premise_details if not premise.in_coq}
    assert left <= set().union(*(SAID_BY.get(outside, ()) for outside in written.premises))
    limits = {premise.text: premise.coq_limit for premise in report.premise_details}
    for outside in written.premises:
        if outside in LIMITS:
            premise, words = LIMITS[outside]
            assert words in limits[premise.text]
        elif outside != conclusions.STRONGLY_REGULAR or "alpha_refuted" not in written.theorem:
            # A refutation's verdict names its valuations, so it needs no premise about their class.
            assert left & SAID_BY[outside]
    return True


@pytest.mark.parametrize("name", STORED)
def test_stored_certificates(name, tmp_path):
    assert agrees_with_formal(CERTIFICATES / f"{name}.json", tmp_path)


@pytest.mark.parametrize("name", CONFORMANCE)
def test_each_benchmark(name, tmp_path):
    is_taken = agrees_with_formal(DATA / "conformance" / f"{name}.json", tmp_path)
    assert is_taken == ("fixed-service" not in name)


def test_a_lower_bound_for_other_valuations(tmp_path):
    (certificate,) = certify.prove("0.9", 3, valuations="alpha=1/2", rule="chord").certificates
    assert agrees_with_formal(certificate.data, tmp_path)


def test_systems(tmp_path):
    systems = [pool(3, (6, 1, valuation)) for valuation in VALUATIONS]
    systems.append(pool(3, (6, 1, Exponential(1)), (2, 3, Exponential(2))))
    systems.append(pool(3, (None, 1, Table([1, 2, 3], [6, 4, 1]))))
    taken = [agrees_with_formal(certify.price(system).certificate, tmp_path) for system in systems]
    assert taken == [True, True, False, False, True, False, False]


@pytest.mark.parametrize(("gap", "is_taken"), [(Fraction(1, 10**9), True), (0, False)])
def test_a_ratio_next_to_1(gap, is_taken, tmp_path):
    system = document(COUNTEREXAMPLE)
    lower = Fraction(system["static"]["upper"]) + gap
    assert agrees_with_formal(encode(changed(system, ("dynamic", "lower"), str(lower))), tmp_path) == is_taken
