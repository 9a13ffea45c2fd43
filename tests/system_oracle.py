"""The quantities of docs/format-system.md by brute force, from the definitions and the JSON alone."""

from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import factorial, prod

from support import mp, real, service

EDGE = mp.mpf(10) ** -70  # stands for a share of 0, where only a limit exists


def pieces(valuation):
    """Each piece is (least share, greatest share, price as a function of the share)."""
    return _pieces(tuple((key, tuple(v) if isinstance(v, list) else v) for key, v in valuation.items()))


@cache
def _pieces(valuation):
    given = dict(valuation)
    family = given.pop("family")
    if family == "table":
        points = [(real(p), real(q)) for p, q in zip(given["prices"], given["shares"], strict=True)]
        return [_segment(*a, *b) for a, b in pairwise([*points, points[-1]])] + [(0, 0, lambda q: 0)]
    v = {key: real(value) for key, value in given.items()}
    price = {
        "exponential": lambda q: -v["mean"] * mp.log(q),
        "uniform": lambda q: v["high"] - (v["high"] - v["low"]) * q,
        "pareto": lambda q: v["low"] + v["scale"] * (q ** -v["shape"] - 1) / v["shape"],
        "logistic": lambda q: max(0, v["location"] + v["scale"] * mp.log((1 - q) / q)),
    }[family]
    return [(0, 1, price)]


def _segment(cheap, most, dear, least):
    return least, most, lambda q: dear - (dear - cheap) * (q - least) / ((most - least) or 1)


def _takings(price, share):
    return max(share, EDGE) * price(max(share, EDGE))


def revenue(customers, rate):
    share = real(Fraction(rate) / Fraction(customers["arrival_rate"]))
    covering = (price for least, most, price in pieces(customers["valuation"]) if least <= share <= most)
    return real(customers["arrival_rate"]) * max(_takings(price, share) for price in covering)


@cache
def _peak(piece, cost):
    """Golden section, which a concave piece allows; the ends are tried too."""
    least, most, price = piece

    def profit(share):
        return _takings(price, share) - cost * share

    kept = (most - least) / mp.phi + least
    low, high, best = least, most, profit(kept)
    for _ in range(115):
        tried = low + high - kept
        if (value := profit(tried)) > best:
            kept, tried, best = tried, kept, value
        low, high = (tried, high) if tried < kept else (low, tried)
    return max(best, profit(least), profit(most))


def conjugate(customers, cost, kept=slice(None)):
    return real(customers["arrival_rate"]) * max(_peak(p, cost) for p in pieces(customers["valuation"])[kept])


def rate_at(customers, posted):
    found = 0
    for low, high, price in pieces(customers["valuation"]):
        if price(max(low, EDGE)) >= posted:
            for _ in range(200):
                low, high = (
                    (middle, high) if price(middle := mp.mpf(low + high) / 2) >= posted else (low, middle)
                )
            found = max(found, low)
    return real(customers["arrival_rate"]) * found


def _sales(customers, offer):
    if isinstance(offer, str):
        return real(offer), revenue(customers, offer)
    chance = real(offer["probability"])
    both = _sales(customers, offer["rate"]), _sales(customers, offer["otherwise"])
    return [chance * first + (1 - chance) * second for first, second in zip(*both, strict=True)]


def states(document):
    capacities, classes = [r["capacity"] for r in document["resources"]], document["classes"]
    return [
        x
        for x in product(range(max(capacities) + 1), repeat=len(classes))
        if all(
            sum(n * c["uses"][k] for n, c in zip(x, classes, strict=True)) <= capacity
            for k, capacity in enumerate(capacities)
        )
    ]


def _moved(state, j, step):
    return tuple(n + step * (i == j) for i, n in enumerate(state))


def exact_levels(document, loads):
    weight = {x: prod(w**n / factorial(n) for w, n in zip(loads, x, strict=True)) for x in states(document)}
    fitting = (sum(weight[x] for x in weight if _moved(x, j, 1) in weight) for j in range(len(loads)))
    return [part / sum(weight.values()) for part in fitting]


def least_levels(document, loads):
    def factor(k, units):
        capacity, column = document["resources"][k]["capacity"], [c["uses"][k] for c in document["classes"]]
        load = sum(a * w for a, w in zip(column, loads, strict=True))
        if max(column) == 1:
            return service(capacity, load) ** units
        return prod((capacity - n) / (capacity - n + load) for n in range(units))

    return [prod(factor(k, units) for k, units in enumerate(c["uses"])) for c in document["classes"]]


def static_revenue(document, section, levels=exact_levels):
    classes = document["classes"]
    if "price" in section:
        posted = real(section["price"])
        sales = [(rate := rate_at(customers, posted), rate * posted) for customers in classes]
    else:
        sales = list(map(_sales, classes, section["rates"]))
    loads = [rate / real(c["service_rate"]) for c, (rate, _) in zip(classes, sales, strict=True)]
    return sum(level * earned for level, (_, earned) in zip(levels(document, loads), sales, strict=True))


def tangent_margins(document, case, bound, kept=None):
    """One for each leaf of the splits."""
    classes = document["classes"]
    kept = kept or [slice(0, len(pieces(c["valuation"]))) for c in classes]
    if isinstance(case, dict):
        j, cut = case["class"], kept[case["class"]].start + case["pieces"]
        parts = {"first": slice(kept[j].start, cut), "rest": slice(cut, kept[j].stop)}
        return [
            margin
            for key, part in parts.items()
            for margin in tangent_margins(document, case[key], bound, [*kept[:j], part, *kept[j + 1 :]])
        ]

    def q(load):
        return 1 / service(document["resources"][0]["capacity"], load)

    w, slope = real(case), mp.diff(q, real(case))
    costs = (bound * slope / real(c["service_rate"]) for c in classes)
    return [bound * (q(w) - w * slope) - sum(map(conjugate, classes, costs, kept))]


def inventory_revenue(document):
    (customers,), rates = document["classes"], document["dynamic"]["rates"]
    loads = [real(rate) / real(customers["service_rate"]) for rate in rates]
    weights = [prod(loads[:n]) / mp.factorial(n) for n in range(len(rates) + 1)]
    return sum(p * revenue(customers, rate) for p, rate in zip(weights, rates, strict=False)) / sum(weights)


def gains(document):
    dynamic, space = document["dynamic"], states(document)
    if dynamic["method"] == "one-class":
        h = {x: -sum(map(real, dynamic["costs"][: x[0]])) for x in space}
    else:
        h = dict(zip(space, map(real, dynamic["values"]), strict=True))

    def gain(x, j, customers):
        above, below = _moved(x, j, 1), _moved(x, j, -1)
        sale = conjugate(customers, h[x] - h[above]) if above in h else 0
        return sale + x[j] * real(customers["service_rate"]) * (h.get(below, 0) - h[x])

    return [sum(gain(x, *numbered) for numbered in enumerate(document["classes"])) for x in space]


def fluid_bound(document):
    rents = list(map(real, document["dynamic"]["costs"]))
    held = mp.fdot(rents, [resource["capacity"] for resource in document["resources"]])
    return held + sum(
        conjugate(c, mp.fdot(rents, c["uses"]) / real(c["service_rate"])) for c in document["classes"]
    )
