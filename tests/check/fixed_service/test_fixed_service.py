import json
import math
import random
import re
from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq, fmpq_mpoly_ctx
from support import CERTIFICATES, DATA, ROOT, arb_outcome, both, changed, encode, mp, real, service

import certify
from certify.check import check
from certify.check.fixed_service.bernstein import drift, indices, last_face
from certify.check.fixed_service.format import Counterexample
from certify.exact import to_fmpq

FILES = DATA / "conformance" / "fixed-service"
STORED = CERTIFICATES / "mhr-dynamic-counterexample.json"
EXAMPLE = json.loads((FILES / "accept" / "example.json").read_bytes())
COEFFICIENTS = ("dynamic", "coefficients")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("positivity", r"dynamic.coefficients\[2\]\[12\]: a coefficient must be positive"),
        ("boundary-level-1", r"dynamic.coefficients\[1\]\[0\]: it must equal dynamic.coefficients\[0\]\[0\]"),
        ("boundary-level-2", r"dynamic.coefficients\[2\]\[4\]: it must equal dynamic.coefficients\[1\]\[4\]"),
        ("price", r"level 2, tightest index \[8, 0, 0\]: Lambda\*u\[k\] >= .* fails"),
        ("drift-level-0", "level 0, .* drift >= .* fails"),
        ("drift-level-1", "level 1, .* drift >= .* fails"),
        ("drift-level-2", "level 2, .* drift >= .* fails"),
        ("base-rate", "dynamic.base_rate: .* fails"),
        ("tangent", "static: .* fails"),
        ("ratio", "claim: .* fails"),
    ],
)
def test_each_forgery_fails_at_its_own_condition(name, message):
    code, reason = arb_outcome((FILES / "reject" / f"{name}-just-fails.json").read_bytes())
    assert code == 1
    assert re.match(message, reason)


def test_only_bad_syntax_and_size_exit_2():
    for path in (FILES / "reject").iterdir():
        assert arb_outcome(path.read_bytes())[0] == 1 + path.stem.startswith(("malformed", "oversized")), path


@pytest.mark.parametrize(
    "path",
    [
        ("claim", "ratio"),
        ("arrival_rate",),
        ("static", "upper"),
        ("static", "load"),
        ("dynamic", "lower"),
        ("dynamic", "base_rate"),
    ],
)
@pytest.mark.parametrize("value", ["0", "-1"])
def test_numbers_must_be_positive(path, value):
    forged = changed(EXAMPLE, path, value)
    assert both(forged) == 1
    assert arb_outcome(forged)[1].startswith(f"{'.'.join(path)} must")
    assert "must" not in arb_outcome(changed(EXAMPLE, path, "0.001"))[1]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("claim", "ratio"), "1", "claim.ratio must lie strictly between 0 and 1"),
        (("claim", "capacity"), 1, "claim.capacity must be at least 2"),
        (("dynamic", "decay"), "-0.001", "dynamic.decay must not be negative"),
        (("dynamic", "degree"), 0, "dynamic.degree must be at least 1"),
        (("dynamic", "degree"), 1, "dynamic.coefficients[1]: it has"),
        pytest.param(("dynamic", "degree"), 10**400, "dynamic.coefficients[1]: it has", id="huge degree"),
    ],
)
def test_a_number_out_of_range_is_named(path, value, message):
    code, reason = arb_outcome(changed(EXAMPLE, path, value))
    assert code == 1
    assert reason.startswith(message)


def test_the_verdict_holds_what_was_checked():
    names = []
    verdict = check(encode(EXAMPLE), observer=lambda _, name, *sides: names.append(name))
    static, dynamic = EXAMPLE["static"], EXAMPLE["dynamic"]
    numbers = EXAMPLE["claim"]["ratio"], EXAMPLE["arrival_rate"], static["upper"], dynamic["lower"]
    assert verdict.kind == "fixed-service"
    assert verdict.claim == Counterexample(2, *(to_fmpq(Fraction(number)) for number in numbers))
    assert verdict.counts == {"coefficients": sum(map(len, dynamic["coefficients"])), "inequalities": 8}
    assert names.count("z*u[k, 0] + n*gamma*u[k] + drift >= g*u[k]") == 3


@pytest.mark.parametrize("load", ["0." + "0" * 900 + "1", "1" + "0" * 900, "1.2", "2.5"], ids=len)
def test_a_tangent_elsewhere_proves_nothing(load):
    assert arb_outcome(changed(EXAMPLE, ("static", "load"), load))[0] == 1


def test_the_example_is_the_one_specified_and_takes_the_stated_work():
    page = (ROOT / "docs" / "format-fixed-service.md").read_text("utf-8")
    assert json.loads(re.search(r"```json(.*?)```", page, re.DOTALL)[1]) == EXAMPLE
    steps = int(re.search(r"takes (\d+) steps", page)[1])
    assert (both(EXAMPLE, max_work=steps), both(EXAMPLE, max_work=steps - 1)) == (0, 2)
    assert (both(EXAMPLE, max_capacity=2), both(EXAMPLE, max_capacity=1)) == (0, 2)


def test_work_is_counted_before_any_number_is_read():
    unreadable = changed(changed(EXAMPLE, ("claim", "ratio"), "?"), COEFFICIENTS, [["?"] * 1000] * 3)
    assert "--max-work" in arb_outcome(unreadable, max_work=10_000)[1]


def test_a_close_call_is_undecided_when_work_runs_out():
    close = (FILES / "accept" / "tangent-just-holds.json").read_bytes()
    assert arb_outcome(close, max_work=127)[0] == 3


@pytest.mark.parametrize(("level", "degree"), list(product(range(5), (1, 2, 5))))
def test_coefficients_agree_with_calculus_on_the_expanded_polynomial(level, degree):
    listed = [k for k in product(range(degree + 1), repeat=level + 1) if sum(k) == degree]
    assert list(indices(level, degree)) == listed
    ring = fmpq_mpoly_ctx.get(("y", level + 1))

    def expanded(coefficients, among=listed):
        weights = (math.factorial(degree) // math.prod(map(math.factorial, k)) for k in among)
        return ring.from_dict({k: c * w for k, c, w in zip(among, coefficients, weights, strict=True)})

    generator = random.Random(level)
    coefficients = [fmpq(generator.randrange(1, 999), 7) for _ in listed]
    u = expanded(coefficients)
    # The variables sum to 1 on the simplex, so that factor only raises the degree.
    raised = (u.derivative(level) - u.derivative(0)) * sum(ring.gens())
    assert expanded(drift(coefficients, level, degree)) == raised
    if level:
        face = [(*k, 0) for k in indices(level - 1, degree)]
        assert expanded(last_face(coefficients, level, degree), face) == u.subs({level: 0})


def test_the_statement_holds_of_the_best_fixed_price_and_names_its_benchmark():
    """tests/test_dynamic_theory.py holds the policy to the sentence's other half."""
    statement = check(STORED.read_bytes()).statement
    capacity, mean, arrivals, time, upper, lower, ratio = map(Fraction, re.findall(r"\d+\.?\d*", statement))
    assert (capacity, mean, time) == (4, 1, 1)

    def revenue(price):
        load = real(arrivals) * mp.exp(-price)
        return price * load * service(4, load)

    best = revenue(mp.findroot(lambda price: mp.diff(revenue, price), 2.5))
    assert max(revenue(mp.mpf(step) / 20) for step in range(200)) < best < real(upper) < best + 1e-6
    assert upper / lower <= ratio < Fraction("0.97")
    assert statement.endswith("of the best fully dynamic revenue.")


@pytest.mark.parametrize("benchmark", ["inventory", "dynamic"])
def test_no_gate_takes_it_for_a_guarantee(benchmark, cli):
    assert certify.verify(encode(EXAMPLE)).files[0].guarantee is None
    assert cli("verify", STORED).code == 0
    assert cli("verify", STORED, "--benchmark", benchmark).code == 1
    assert cli("verify", STORED, "--benchmark", benchmark, "--at-least", "0.5", "--capacity", 4).code == 1
