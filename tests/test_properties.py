"""Seeded searches for a false accept."""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import islice

import pytest
from support import CERTIFICATES, RHO, both, occupancy_and_objective, psi_inverse, real

import certify
from scripts import fuzz

# ρ_2, rounded up from independently computed values.
CEILINGS = {"mhr": RHO[2] + Fraction(1, 10**42), "uniform": Fraction("0.99538429395226")}


@cache
def proof(target, capacity, valuations, rule, explicit):
    result = certify.prove(target, capacity, valuations=valuations, rule=rule, explicit=explicit)
    return result.certificates[0].data


def containers(value):
    if isinstance(value, dict | list):
        for key, item in list(value.items() if isinstance(value, dict) else enumerate(value)):
            if key != "provenance":
                yield value, key
                yield from containers(item)


def damage(document, generator):
    holder, key = generator.choice(list(containers(document)))
    value = holder[key]
    if isinstance(value, str) and value[-1].isdigit() and not value.startswith("alpha"):
        change = Fraction(generator.choice([-1, 1]), 10 ** generator.choice([0, 1, 2, 4, 7, 9, 10, 11, 30]))
        holder[key] = str(generator.choice([Fraction(value) + change] * 8 + [-Fraction(value), 0]))
    elif isinstance(value, int):
        holder[key] += generator.choice([-1, 1])
    elif isinstance(value, list) and value:
        index = generator.randrange(len(value))
        generator.choice([value.pop, lambda at: value.insert(at, value[at]), lambda _: value.reverse()])(
            index
        )
    elif key in ("rule", "valuations"):
        holder[key] = generator.choice(
            ["chord", "monotone"] if key == "rule" else ["mhr", "uniform", "alpha=0.9"]
        )
    else:
        del holder[key]


@pytest.mark.parametrize("valuations", ["mhr", "uniform", "alpha=2/3"])
@pytest.mark.parametrize(("rule", "explicit"), [("chord", False), ("chord", True), ("monotone", False)])
def test_the_checkers_agree_on_damaged_certificates(valuations, rule, explicit):
    generator, codes = random.Random(f"{valuations}{rule}{explicit}"), Counter()
    for _ in range(80):
        document = json.loads(proof("0.94", "2..4", valuations, rule, explicit))
        damage(document, generator)
        codes[both(document)] += 1
    assert codes[0] > 3
    assert codes[1] > 3


@pytest.mark.parametrize("name", ["mhr-c2", "alpha-0.5", "uniform"])
def test_the_checkers_agree_on_damaged_counterexamples(name):
    generator, codes = random.Random(name), Counter()
    for _ in range(100):
        document = json.loads((CERTIFICATES / f"{name}-sharp-upper.json").read_bytes())
        holder, key = generator.choice([(h, k) for h, k in containers(document) if str(h[k])[-1].isdigit()])
        if isinstance(holder[key], str):
            change = Fraction(generator.choice([-1, 1]), 10 ** generator.choice([1, 6, 14, 16, 18, 33, 36]))
            holder[key] = str(Fraction(holder[key]) * (1 + change))
            codes[both(document)] += 1
    assert codes[0] > 3
    assert codes[1] > 3


@pytest.mark.parametrize("valuations", CEILINGS)
def test_no_damage_gets_a_bound_above_the_true_constant_accepted(valuations):
    """Starts from a proof within 1e-13 of ρ_2, and lifts the claim over it."""
    generator, ceiling = random.Random(valuations), CEILINGS[valuations]
    original = certify.sharp(2, 12, valuations=valuations).lower_certificate.data
    assert both(original) == 0
    for _ in range(30):
        document = json.loads(original)
        for _ in range(generator.randrange(3)):
            damage(document["capacities"][0]["lines"], generator)
        bound = str(ceiling + Fraction(1, 10 ** generator.randint(5, 45)))
        document["claim"]["bound"] = document["capacities"][0]["bound"] = bound
        assert both(document) != 0


@pytest.mark.parametrize("alpha", ["1/10", "1/2", "1", "2", "5"])
@pytest.mark.parametrize("capacity", [2, 7])
def test_accepted_lines_lie_below_the_primal_objective(alpha, capacity):
    generator = random.Random(f"{alpha}{capacity}")
    lines = json.loads(proof("0.89", capacity, f"alpha={alpha}", "chord", False))["capacities"][0]["lines"]
    slacks = []
    for _ in range(150):
        # Scattered round the policy at which some line touches, so that a line that was too high would show.
        line, spread = generator.choice(lines), generator.choice([1e-4, 0.1, 2])
        surpluses = [-real(line["a"])]
        for i in range(1, capacity):
            surpluses.append(i * (psi_inverse(alpha, surpluses[-1]) - real(line["b"])) - real(line["a"]))
        rates = [y ** (1 / real(alpha)) * generator.lognormvariate(0, spread) for y in surpluses]
        d, objective = occupancy_and_objective(alpha, rates)
        slacks.append(min((objective - real(one["b"]) * d) / -real(one["a"]) + 1 for one in lines))
    assert 0 <= min(slacks) < 1e-6


def test_the_reader_survives_fuzzing():
    outcomes = Counter(map(fuzz.outcome, islice(fuzz.inputs(seed=0), 3_000)))
    assert min(outcomes[name] for name in ("Verified", "Fails", "Malformed", "OverLimit")) > 0
