"""Each step of docs/blocks.md, tried on random policies and on the lines that the search finds."""

import json
import random
from itertools import pairwise

import pytest
from block_oracle import CLASSES, best_revenue, level, policy_revenue
from support import mp, real, stationary, u, u_inverse

import certify

SLACK = 1e-70


def random_policy(generator, capacity):
    scale, tilt = generator.uniform(-1.5, 1.5), generator.uniform(-0.5, 2)
    return [mp.exp(scale - tilt * i / capacity + generator.gauss(0, 0.2)) for i in range(capacity)]


def utilisation_and_mean_rate(alpha, rates):
    law = stationary([len(rates) * v for v in rates])
    theta = sum(p * v for p, v in zip(law, rates, strict=False))
    return theta, u_inverse(alpha, -policy_revenue(alpha, 0, rates) / theta)


@pytest.mark.parametrize("seed", range(5))
def test_service_improves_with_scale_and_its_inverse_is_convex(seed):
    generator = random.Random(seed)
    v, capacity = mp.exp(generator.uniform(-1, 2)), generator.randint(1, 40)
    assert all(level(one, v) < level(one + 1, v) for one in range(1, 40))
    rates = [v * n / 10 for n in range(1, 30)]
    slopes = [1 / level(capacity, right) - 1 / level(capacity, left) for left, right in pairwise(rates)]
    assert all(0 < left < right + SLACK for left, right in pairwise(slopes))
    assert all(
        left * level(capacity, left) < right * level(capacity, right) for left, right in pairwise(rates)
    )


@pytest.mark.parametrize("valuations", CLASSES)
def test_every_policy_is_covered_by_the_part_of_the_block_that_holds_its_rate(valuations):
    alpha, generator, met = CLASSES[valuations], random.Random(1), set()
    bound = "0.8" if alpha < 0.5 else "0.93"
    result = certify.prove(bound, "8..16", valuations=valuations, rule="blocks")
    for block in json.loads(result.certificates[0].data)["blocks"]:
        for _ in range(60):
            capacity = generator.randint(block["from"], block["to"])
            rates = random_policy(generator, capacity)
            theta, v = utilisation_and_mean_rate(alpha, rates)
            assert theta < min(v, 1)
            assert all(theta * (real(line["b"]) - u(alpha, v)) <= real(line["g"]) for line in block["lines"])
            assert v * level(capacity, v) >= v * level(block["from"], v) >= real(bound) * theta
            end = block["lines"][-1]["end"] if block["lines"] else block["start"]
            met.add("low" if v <= real(block["start"]) else "high" if v >= real(end) else "cell")
    assert met == {"low", "cell", "high"}


@pytest.mark.parametrize("valuations", CLASSES)
def test_a_line_for_the_last_capacity_serves_the_best_policy_of_every_smaller_one(valuations):
    bound = "0.8" if CLASSES[valuations] < 0.5 else "0.93"
    result = certify.prove(bound, "8..12", valuations=valuations, rule="blocks")
    block = json.loads(result.certificates[0].data)["blocks"][0]
    line = block["lines"][-1]
    best = [best_revenue(CLASSES[valuations], one, real(line["b"])) for one in (1, 2, block["to"])]
    assert best[0] <= best[1] <= best[2] <= real(line["g"]) < best[2] * 1.05
