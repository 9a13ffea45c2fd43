"""Real builds of certificates against fully dynamic prices. They run only when this file is named."""

from contextlib import nullcontext
from fractions import Fraction
from importlib import import_module

import mpmath
import pytest
from coq_support import document, needs_coq, unchecked
from support import CERTIFICATES, DATA, arb_outcome, changed, encode

import certify
from certify.formal import assumptions
from certify.formal.build import Build

pytestmark = needs_coq

CONFORMANCE = DATA / "conformance" / "dynamic"
FLOATS = (53,)
FLOATS_THEN_BIG_INTEGERS = (53, 112)
LINE = ("blocks", 0, "lines", 0)
HAIR = Fraction(1, 10**25)  # too fine for floats


@pytest.fixture
def two_units():
    """The stored certificate, cut down to its first block."""
    stored = document(CERTIFICATES / "mhr-dynamic-93.json")
    return stored | {"claim": stored["claim"] | {"to": 2}, "blocks": stored["blocks"][:1]}


def first_line(certificate):
    return certificate["blocks"][0]["lines"][0]


def with_line(certificate, **values):
    texts = {key: str(value) if isinstance(value, Fraction) else value for key, value in values.items()}
    return changed(certificate, LINE, first_line(certificate) | texts)


def integral(stages, key):
    return sum(Fraction(stage["length"]) * Fraction(stage[key]) for stage in stages)


def least_g(capacity, stages):
    """The g that the sweep of docs/format-blocks.md just proves, computed without any of the checkers."""
    with mpmath.workdps(60):
        values = [0] * capacity + [-mpmath.mpmathify(integral(stages, "eta"))]
        for stage in reversed(stages):
            length, rho, kappa, eta = (mpmath.mpf(stage[key]) for key in ("length", "rho", "kappa", "eta"))
            h = length / stage["steps"]

            def phi(difference, rho=rho, kappa=kappa):
                return rho * mpmath.exp((kappa + capacity * difference) / rho - 1)

            for _ in range(stage["steps"]):
                old = list(values)
                values[capacity] += h * eta
                for n in reversed(range(capacity)):
                    slope = max(eta, phi(old[n + 1] - old[n]))
                    values[n] += h * max(slope, phi(values[n + 1] - old[n] - h * slope))
        return Fraction(round(Fraction(str(values[0])) / integral(stages, "rho") * 10**40), 10**40)


def decides(coq, accepted, rejected, precisions):
    coq.decides(*([unchecked(each, precisions) for each in group] for group in (accepted, rejected)))


def test_the_statement_bites(coq):
    assert coq.check_examples("DynamicExamples") == [
        "dynamic_guarantee_implies_guarantee",
        "refuted_contradicts_dynamic_guarantee",
        "watchful_policy_is_steady",
        "watchful_policy_looks_at_stages",
    ]


def test_forgeries_are_rejected_beside_twins_that_just_hold(coq, two_units):
    stages = first_line(two_units)["stages"]
    g, b = least_g(2, stages), integral(stages, "kappa") / integral(stages, "rho")

    def with_last_stage(**values):
        return with_line(two_units, stages=[*stages[:-1], stages[-1] | values])

    def with_extra_stage(length, **values):
        """Add a stage too short to change the sweep, and keep the sum of the lengths."""
        rest = stages[-1] | {"length": str(Fraction(stages[-1]["length"]) - length)}
        return with_line(
            two_units, stages=[*stages[:-1], rest, stages[-1] | {"length": str(length)} | values]
        )

    accepted = [with_line(two_units, g=g + HAIR), with_line(two_units, b=b), with_extra_stage(HAIR)]
    rejected = [
        with_line(two_units, g=g - HAIR),
        with_line(two_units, b=b + HAIR),
        with_line(two_units, stages=[]),
        with_last_stage(length=str(Fraction(stages[-1]["length"]) - HAIR)),
        with_last_stage(length=str(Fraction(stages[-1]["length"]) + HAIR)),
        with_extra_stage(-HAIR),
        with_extra_stage(HAIR, steps=0),
        with_extra_stage(HAIR, steps=-1),
        with_extra_stage(HAIR, rho="0"),
        with_extra_stage(HAIR, rho="-1"),
        changed(two_units, ("claim", "to"), 3),
        changed(two_units, ("claim", "bound"), "0.931"),
    ]
    assert {arb_outcome(each)[0] for each in accepted} == {0}
    assert {arb_outcome(each)[0] for each in rejected} == {1}
    decides(coq, accepted, rejected, FLOATS_THEN_BIG_INTEGERS)


def test_floats_prove_a_close_line_and_leave_a_closer_one_to_big_integers(coq, two_units):
    g = least_g(2, first_line(two_units)["stages"])
    close, closer = (with_line(two_units, g=g + margin) for margin in (Fraction(1, 10**10), HAIR))
    decides(coq, [close], [closer], FLOATS)


def test_a_true_line_that_every_rounded_sweep_misses_is_undecided(coq, two_units, tmp_path, monkeypatch):
    close = with_line(two_units, g=least_g(2, first_line(two_units)["stages"]) + HAIR)
    decides(coq, [close], [], FLOATS_THEN_BIG_INTEGERS)
    command = import_module("certify.commands.formal")
    monkeypatch.setattr(command, "PRECISIONS", FLOATS)
    # The general proof is already compiled in the shared folder, so only the certificate's files are built.
    monkeypatch.setattr(command, "sources_for", lambda development: dict(development.files))
    monkeypatch.setattr(command, "fresh_build", lambda *options: nullcontext(Build(coq.folder, *options)))
    result = certify.formal(encode(close), tmp_path)
    assert result.report.verified
    assert (result.status, result.exit_code) == ("undecided", 3)
    assert "Part1.v" in result.reason
    assert "check_dynamic_blocks" in (tmp_path / "build.log").read_text()


def test_the_conformance_files(coq):
    accepted, rejected = (
        [document(path) for path in sorted((CONFORMANCE / verdict).glob("*.json"))]
        for verdict in ("accept", "reject")
    )
    readable = [each for each in rejected if each["valuations"] == "mhr"]
    assert accepted
    assert readable
    decides(coq, accepted, readable, (53, 56))


def test_a_fresh_certificate_is_proved(coq, tmp_path):
    path = tmp_path / "fresh.json"
    assert certify.prove(benchmark="dynamic", capacity="3..4", target="0.925", out=path)
    development = unchecked(document(path))
    assert development.theorem == (
        "Theorem result : forall C, (3 <= C)%nat -> (C <= 4)%nat -> dynamic_guarantee (37/40) C."
    )
    assert all(map(assumptions.is_standard, coq.prove(development)))
