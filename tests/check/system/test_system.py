"""System certificates with arbitrary witnesses, whose bounds an oracle draws as tight as they can be."""

import random
from fractions import Fraction
from functools import cache
from itertools import permutations

import pytest
import system_oracle as oracle
from flint import arb, ctx, fmpq
from support import TINY, arb_outcome, changed, encode, fraction, mp, real

from certify.check import check
from certify.check.system.families import read_pieces
from certify.check.system.model import CustomerClass, _largest
from certify.check.system.revenue import _conjugate_over
from certify.check.system.statement import interval
from certify.exact import to_fmpq

EXPONENTIAL = {"family": "exponential", "mean": "0.7"}
UNIFORM = {"family": "uniform", "low": "0.5", "high": "3"}
LOGISTIC = {"family": "logistic", "location": "2", "scale": "0.6"}
PARETO = {"family": "pareto", "low": "0.4", "scale": "0.8", "shape": "0.3"}
HYPERBOLA = {**PARETO, "shape": "1"}
TABLE = {
    "family": "table",
    "prices": ["0.5", "1.5", "2", "4", "5"],
    "shares": ["1", "0.7", "0.2", "0.2", "0.1"],
}
LOTTERY = {"probability": "0.3", "rate": "3.5", "otherwise": "0.75"}
SPLIT = {
    "class": 1,
    "pieces": 2,
    "first": "2.5",
    "rest": {"class": 1, "pieces": 1, "first": "1.2", "rest": "0.9"},
}


def system(capacities, classes, static, dynamic, **optional):
    document = {
        "format": 1,
        "kind": "system",
        "resources": [{"name": "units", "capacity": capacity} for capacity in capacities],
        "classes": [
            {"name": "", "arrival_rate": arrivals, "service_rate": mu, "uses": uses, "valuation": valuation}
            for arrivals, mu, uses, valuation in classes
        ],
        "static": static,
        "dynamic": dynamic,
        **optional,
    }
    if dynamic["method"] == "states":
        generator = random.Random(1)
        values = [-Fraction(sum(x) * 100 + generator.randrange(15), 100) for x in oracle.states(document)]
        document["dynamic"] = {**dynamic, "values": list(map(str, values))}
    return document


POOL = [("0.9", "0.4", [1], LOGISTIC), ("5", "1.5", [1], TABLE)]
NETWORK = [("4", "0.6", [1, 0], PARETO), ("5", "1.5", [2, 1], TABLE), ("3", "2", [3, 1], UNIFORM)]
BY_STATES, RATES = {"method": "states"}, {"rates": ["1.1", LOTTERY, "0.4"]}
POLICIES = [{"name": "a", "rates": ["0.5", "4", "3"]}, {"name": "b", "price": "0.8"}]
DRAFTS = {
    "one class": system(
        [3],
        [("6", "0.8", [1], EXPONENTIAL)],
        {"rates": ["1.7"], "load": "1.9"},
        {"method": "one-class", "rates": ["2", "1.6", "1.1"], "costs": ["0.2", "0.3", "0.5"]},
    ),
    "one unit": system(
        [1],
        [("6", "0.8", [1], HYPERBOLA)],
        {"rates": ["1.7"], "load": "0.9"},
        {"method": "one-class", "rates": ["2"], "costs": ["0.2"]},
    ),
    "pool": system(
        [2],
        POOL,
        {"rates": ["0.3", LOTTERY], "load": "1.8"},
        BY_STATES,
        deterministic={"rates": ["0", "1"], "load": SPLIT},
        policies=[{"name": "one price", "price": "1.7"}],
    ),
    "table first": system(
        [2],
        POOL[::-1],
        {"rates": [{**LOTTERY, "probability": "1"}, "0.3"], "load": "1.8"},
        {"method": "fluid", "costs": ["0"]},
        deterministic={"rates": ["1", "0"], "load": {"class": 0, "pieces": 1, "first": "2", "rest": "1"}},
        policies=[{"name": "by lot", "rates": [LOTTERY, "0.3"]}],
    ),
    "network": system([5, 2], NETWORK, RATES, BY_STATES, policies=POLICIES),
    "bounded": system(
        [5, 2],
        NETWORK,
        RATES,
        {"method": "fluid", "costs": ["0.3", "0.7"]},
        deterministic={"rates": ["1", "1", "1"]},
        policies=POLICIES,
        service_levels="bounded",
    ),
}


def tightest(document):
    """The best value that the witnesses allow for each bound, by its path."""
    bounded, dynamic, found = "service_levels" in document, document["dynamic"], {}
    least = oracle.least_levels if bounded else oracle.exact_levels
    most = (lambda _, loads: [1] * len(loads)) if bounded else least
    fluid = dynamic["method"] == "fluid"
    found["dynamic", "upper"] = oracle.fluid_bound(document) if fluid else max(oracle.gains(document))
    for name in {"static", "deterministic"} & set(document):
        section = document[name]
        found[name, "lower"] = oracle.static_revenue(document, section, least)
        found[name, "upper"] = (
            found["dynamic", "upper"]
            if "load" not in section
            else mp.findroot(
                lambda g, case=section["load"]: min(oracle.tangent_margins(document, case, g)), 2, tol=1e-88
            )
        )
    found["dynamic", "lower"] = {
        "one-class": lambda: oracle.inventory_revenue(document),
        "states": lambda: min(oracle.gains(document)),
        "fluid": lambda: found["static", "lower"],
    }[dynamic["method"]]()
    for i, section in enumerate(document.get("policies", ())):
        found["policies", i, "lower"] = oracle.static_revenue(document, section, least)
        found["policies", i, "upper"] = oracle.static_revenue(document, section, most)
    return {path: fraction(value) for path, value in found.items()}


def outwards(path, value, step):
    return str(value - step if path[-1] == "lower" else value + step)


@cache
def tight(name):
    """A certificate that only just holds, and its tightest bounds."""
    document, bounds = DRAFTS[name], tightest(DRAFTS[name])
    for path, value in bounds.items():
        document = changed(document, path, outwards(path, value, TINY))
    return document, bounds


drafts = pytest.mark.parametrize("name", DRAFTS)


@drafts
def test_each_bound_holds_by_a_hair_and_fails_by_one(name):
    document, bounds = tight(name)
    assert arb_outcome(document)[0] == 0
    for path, value in bounds.items():
        code, message = arb_outcome(changed(document, path, outwards(path, value, -TINY)))
        assert code == 1, path
        assert message.startswith(path[0])


@drafts
def test_every_state_and_case_is_held_to_its_bound(name):
    document, seen = tight(name)[0], {}
    check(
        encode(document),
        observer=lambda _, inequality, left, right: seen.setdefault(inequality, []).append(left - right),
    )
    dynamic, cases = (
        document["dynamic"],
        [document[key] for key in ("static", "deterministic") if key in document],
    )
    expected = {
        "g*(Q - w*Q') >= sum of r*(g*Q'/mu)": [
            margin
            for section in cases
            if "load" in section
            for margin in oracle.tangent_margins(document, section["load"], real(section["upper"]))
        ]
    }
    if dynamic["method"] != "fluid":
        above = "upper >= gain" if dynamic["method"] == "states" else "upper >= r*(c_i) + i*mu*c_{i-1}"
        expected[above] = [real(dynamic["upper"]) - gain for gain in oracle.gains(document)]
    if dynamic["method"] == "states":
        expected["gain >= lower"] = [gain - real(dynamic["lower"]) for gain in oracle.gains(document)]
    for inequality, margins in expected.items():
        found = [float(arb(margin)) for margin in seen.get(inequality, ())]
        assert found == pytest.approx(list(map(float, margins)), abs=1e-12)


@drafts
def test_the_claim_is_what_was_checked(name):
    document = tight(name)[0]
    verdict = check(encode(document))
    claim = verdict.claim

    def ends(section):
        return to_fmpq(Fraction(section["lower"])), to_fmpq(Fraction(section["upper"]))

    static, dynamic = ends(document["static"]), ends(document["dynamic"])
    single = ends(document["deterministic"]) if "deterministic" in document else None
    policies = tuple((policy["name"], *ends(policy)) for policy in document.get("policies", ()))
    assert (
        claim.static_lower,
        claim.static_upper,
        claim.dynamic_lower,
        claim.dynamic_upper,
    ) == static + dynamic
    assert verdict.counts["classes"] == len(document["classes"]) < verdict.counts["inequalities"]
    assert 0 <= verdict.smallest_margin < to_fmpq(2 * TINY)
    assert (claim.deterministic, claim.policies) == (single, policies)
    assert (verdict.kind, claim.method) == ("system", document["dynamic"]["method"])
    assert claim.system.capacities == tuple(resource["capacity"] for resource in document["resources"])
    ratio = static[0] / dynamic[1], min(static[1] / dynamic[0], fmpq(1))
    lotteries = "" if name.startswith("one ") else ", lotteries allowed,"
    parts = [
        f"the best static revenue{lotteries} lies in {interval(*static)} and the best ",
        f" service times) in {interval(*dynamic)}, so their ratio lies in {interval(*ratio)}.",
        *([f"Without lotteries, the best static revenue lies in {interval(*single)}."] if single else ()),
        *(f"labelled '{label}' earns {interval(*bounds)}." for label, *bounds in policies),
    ]
    assert all(part in verdict.statement for part in parts)


@pytest.mark.parametrize(
    ("name", "words", "premises"),
    [
        (
            "one class",
            "system of C = 3 and one class with exponential valuations,",
            "product convex Brumelle",
        ),
        (
            "pool",
            "system of C = 2 and 2 classes with logistic and table valuations,",
            "product convex Markov lottery",
        ),
        ("network", "dynamic revenue (exponential service times)", "product Markov lottery"),
        ("bounded", "network of C = (5, 2) and 3 classes", "product Little resources lottery"),
    ],
)
def test_the_verdict_names_the_system_and_its_premises(name, words, premises):
    verdict = check(encode(tight(name)[0]))
    assert words in verdict.statement
    assert all(word in premise for word, premise in zip(premises.split(), verdict.premises, strict=True))


@pytest.mark.parametrize(
    ("lower", "upper", "text"),
    [("1/3", "2/3", "[0.333333, 0.666667]"), ("1/3", "1/3", f"[0.{'3' * 21}, 0.{'3' * 20}4]")],
)
def test_intervals_are_rounded_outwards(lower, upper, text):
    assert interval(fmpq(lower), fmpq(upper)) == text


BELOW_ZERO, ABOVE_ONE = str(-TINY), str(1 + TINY)
FIRST, SECOND = ("classes", 0), ("classes", 1)
CASES = "deterministic", "load"


@pytest.mark.parametrize(
    ("name", "path", "value", "code", "words"),
    [
        ("one class", ("classes",), [], 1, "at least one"),
        ("one class", ("resources",), [], 1, "one count for each resource"),
        ("one class", ("resources", 0, "capacity"), 0, 1, "at least 1"),
        ("one class", ("resources", 0, "capacity"), 10**15, 2, "--max-capacity"),
        ("one class", ("resources", 0, "name"), 1, 2, "expected a string"),
        ("one class", (*FIRST, "name"), None, 2, "expected a string"),
        ("one class", (*FIRST, "arrival_rate"), "0", 1, "must be positive"),
        ("one class", (*FIRST, "service_rate"), "0", 1, "must be positive"),
        ("one class", (*FIRST, "uses"), [0], 1, "not only zeros"),
        ("one class", (*FIRST, "uses"), [1, 1], 1, "one count for each resource"),
        ("one class", (*FIRST, "uses"), [4], 1, "between 0 and the capacity"),
        ("one class", (*FIRST, "uses"), [2], 2, "unknown key 'load'"),
        ("one class", (*FIRST, "valuation"), "exponential", 2, "family is one of"),
        ("one class", (*FIRST, "valuation", "family"), "__init__", 2, "family is one of"),
        ("one class", ("static", "lower"), "0", 1, "must be positive"),
        ("one class", ("static", "upper"), "0", 1, "must be positive"),
        ("one class", ("static", "load"), "0", 1, "load must be positive"),
        ("one class", ("static", "rates"), [], 1, "static"),
        ("one class", ("static", "rates"), ["1.7", "1.7"], 1, "static"),
        ("one class", ("static", "rates"), [str(6 + TINY)], 1, "no price brings"),
        ("one class", ("static", "rates"), [BELOW_ZERO], 1, "no price brings"),
        ("one class", ("static", "price"), "1", 2, "unknown key"),
        ("one class", ("dynamic", "rates", 2), str(6 + TINY), 1, "no price brings"),
        ("one class", ("dynamic", "rates"), ["2", "1.6", "1.1", "1"], 1, "3 values"),
        ("one class", ("dynamic", "costs"), ["0.2", "0.3"], 1, "3 values"),
        ("one class", ("dynamic", "method"), "best", 2, "expected one of"),
        ("one class", ("dynamic",), [], 2, "expected one of"),
        ("one class", ("dynamic", "method"), [], 2, "expected one of"),
        ("one class", ("dynamic", "values"), [], 2, "unknown key"),
        ("one class", ("service_levels",), "exact", 2, "expected bounded"),
        ("pool", ("static", "load"), SPLIT, 2, "static.load"),
        ("pool", ("static", "rates", 1, "probability"), ABOVE_ONE, 1, "between 0 and 1"),
        ("pool", ("static", "rates", 1, "probability"), BELOW_ZERO, 1, "between 0 and 1"),
        ("pool", ("static", "rates", 1, "otherwise"), "0.25", 1, "no price brings"),
        ("pool", ("deterministic", "rates", 1), LOTTERY, 2, "expected a number"),
        ("pool", (*CASES, "class"), -1, 1, "must name a class"),
        ("pool", (*CASES, "class"), 2, 1, "must name a class"),
        ("pool", (*CASES, "pieces"), 0, 1, "a piece on each side"),
        ("pool", (*CASES, "pieces"), 6, 1, "a piece on each side"),
        ("pool", ("policies", 0, "price"), "0", 1, "must be positive"),
        ("pool", ("policies", 0, "rates"), ["0", "0"], 2, "unknown key"),
        ("pool", ("dynamic", "values"), ["0"] * 7, 1, "for 6 states"),
        ("network", (*SECOND, "uses"), [2, -1], 1, "between 0 and the capacity"),
        ("network", ("resources", 0, "capacity"), 10**6, 2, "the size of the state space"),
        ("bounded", ("dynamic", "costs"), ["0.3"], 1, "one value for each resource"),
        ("bounded", ("dynamic", "costs", 1), BELOW_ZERO, 1, "none negative"),
    ],
)
def test_a_false_side_condition_is_named(name, path, value, code, words):
    outcome = arb_outcome(changed(tight(name)[0], path, value))
    assert outcome[0] == code
    assert words in outcome[1]


def test_one_class_witnesses_need_one_class_and_a_pool():
    single = tight("one class")[0]
    static = {"lower": "0.001", "upper": "9", "rates": ["1"]}
    bundled = changed({**single, "static": static}, (*FIRST, "uses"), [2])
    for document in bundled, {**tight("pool")[0], "dynamic": single["dynamic"]}:
        assert "needs one class" in arb_outcome(document)[1]


@pytest.mark.parametrize(
    ("valuation", "changes"),
    [
        (EXPONENTIAL, {"mean": "0"}),
        (UNIFORM, {"low": BELOW_ZERO}),
        (UNIFORM, {"low": "3"}),
        (LOGISTIC, {"scale": "0"}),
        (PARETO, {"low": BELOW_ZERO}),
        (PARETO, {"scale": "0"}),
        (PARETO, {"shape": ABOVE_ONE}),
        *(
            (TABLE, {"prices": prices.split(), "shares": shares.split()})
            for prices, shares in [
                ("", ""),
                ("1 2", "1"),
                ("1 1", "1 0"),
                (f"{BELOW_ZERO} 1", "1 0"),
                ("1 2", f"{ABOVE_ONE} 0"),
                ("1 2", f"1 {BELOW_ZERO}"),
                ("1 2", "0.4 0.5"),
            ]
        ),
    ],
)
def test_a_family_refuses_senseless_parameters(valuation, changes):
    code, message = arb_outcome(changed(tight("one class")[0], (*FIRST, "valuation"), valuation | changes))
    assert (code, message.partition(":")[0]) == (1, "classes[0].valuation")


FAMILIES = [
    *(EXPONENTIAL, UNIFORM, LOGISTIC, PARETO, HYPERBOLA, TABLE),
    *({**PARETO, "shape": shape} for shape in ("-2", "-20", "-0.5")),
    {**UNIFORM, "low": "0"},
    {**PARETO, "low": "0"},
    {**TABLE, "prices": ["0"], "shares": ["0.5"]},
]


def customers_of(valuation):
    raw = {"arrival_rate": "5", "valuation": valuation}
    return raw, CustomerClass(fmpq(5), fmpq(1), (1,), "", read_pieces(valuation, ""))


@pytest.mark.parametrize("valuation", FAMILIES)
def test_a_family_matches_its_definition(valuation):
    raw, customers = customers_of(valuation)

    def close(ours, theirs):
        return float(arb(ours)) == pytest.approx(float(theirs), rel=1e-12, abs=1e-12)

    for rate in map(Fraction, ("0", "0.5", "0.75", "1", "2.5", "4.99", "5")):
        sells = any(low <= real(rate / 5) <= high for low, high, _ in oracle.pieces(valuation))
        assert customers.can_sell_at(to_fmpq(rate)) == sells
        assert not sells or close(customers.revenue(to_fmpq(rate)), oracle.revenue(raw, rate))
    assert not any(customers.can_sell_at(to_fmpq(rate)) for rate in (-TINY, 5 + TINY))
    for value in map(
        Fraction, ("-9", "-0.9", "-0.4", "0", "0.1", "0.45", "1.5", "1.9", "3", "4.5", "5", "7")
    ):
        assert close(customers.conjugate(to_fmpq(value)), oracle.conjugate(raw, real(value)))
        assert value <= 0 or close(customers.sales(to_fmpq(value))[0], oracle.rate_at(raw, real(value)))


def test_a_cost_known_only_roughly_keeps_all_its_doubt():
    _, customers = customers_of(UNIFORM)
    enclosure = _conjugate_over(customers, arb(1, 0.5))
    assert all(enclosure.contains(customers.conjugate(fmpq(n, 2))) for n in (1, 2, 3))
    assert not _conjugate_over(customers, arb.nan()).is_finite()


def test_widening_a_cost_does_not_move_it():
    _, customers = customers_of({**UNIFORM, "low": "0", "high": str(Fraction(1, 4**ctx.prec))})
    assert _conjugate_over(customers, arb(0)).contains(customers.conjugate(fmpq(0)))


@pytest.mark.parametrize("values", list(permutations([arb(2, 1), arb(2.5, 0.25), fmpq(9, 4)])))
def test_the_largest_of_overlapping_values_encloses_every_possibility(values):
    largest = arb(_largest(values))
    assert largest.lower() <= 2.25 < 3 <= largest.upper()


def test_rational_revenues_tie_exactly():
    """One unit, sold at the price 1 and the rate 2, so that it is free a third of the time."""
    table = {"family": "table", "prices": ["1"], "shares": ["1"]}
    exact = {"lower": "2/3", "upper": "2/3", "rates": ["2"]}
    dynamic = {**exact, "method": "one-class", "costs": ["2/3"]}
    document = system([1], [("2", "1", [1], table)], {**exact, "load": "1/3"}, dynamic)
    assert arb_outcome({**document, "policies": [{"name": "same", **exact}]})[0] == 0


@drafts
def test_the_work_is_limited(name):
    code, message = arb_outcome(tight(name)[0], max_work=1)
    assert code == 2
    assert "--max-work" in message
