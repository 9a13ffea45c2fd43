"""The two-unit checker against an oracle written from the model, and against forgeries."""

import json
import random
import re
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from flint import arb, ctx, fmpq

from certify.check import check
from certify.check.two_unit import conditions as two_unit
from certify.check.two_unit.conditions import greatest_fall, ratio_at
from certify.check.two_unit.format import Box, UniformGuarantee, boxes
from certify.check.two_unit.one_system import System
from certify.check.verdict import DEFAULT_LIMITS, Fails, Limits, Malformed, OverLimit, Undecided
from certify.commands.prove_two_unit import prove_two_unit
from certify.errors import InputError
from certify.files import bundled_certificates
from certify.search.two_unit import boxes as search
from certify.search.two_unit.boxes import enclose_system

HAIR = fmpq(1, 10**40)
mp = mpmath.mp.clone()
mp.dps = 60


def real(value):
    value = value.mid().fmpq() if isinstance(value, arb) else fmpq(value)
    return mp.mpf(int(value.p)) / int(value.q)


def rational(value):
    return fmpq(int(mp.nint(value * 10**55)), 10**55)


def level(w):
    return (1 + w) / (1 + w + w * w / 2)


def edge(x):
    return mp.sqrt(x * x / 2 + 2 * x + 1) - 1


def oracle(x, t):
    y = edge(x) + t * (x - edge(x))
    revenue = 2 * x * (y * y + 2 * y - x) / (x + 2)
    w = mp.exp((mp.log(x) + y * mp.log(y)) / (1 + y))
    return w * (revenue / 2 + 2 * y - w) * level(w) / revenue


def solve(low, high, load):
    """Policy iteration on the model itself: the optimal rates, their revenue and the ratio."""

    def earns(w):
        return w * (high - (high - low) * w / load)

    x = y = load / 2
    for _ in range(25):
        revenue = (earns(x) + x * earns(y)) / (1 + x + x * y / 2)
        costs = (earns(x) - revenue) / x, revenue / 2
        x, y = (min(max(load * (high - c) / (2 * (high - low)), load / 10**6), load) for c in costs)
    w = mp.exp((mp.log(x) + y * mp.log(y)) / (1 + y))
    return x, y, revenue, earns(w) * level(w) / revenue


def stored(support):
    return json.loads((bundled_certificates() / f"c2-uniform-{support}.json").read_bytes())


def verdict(document, limits=DEFAULT_LIMITS, **changes):
    return check(json.dumps({**document, **changes}).encode(), limits)


FROM_ZERO = stored("from-zero")
# One small box between two ends that overlap, so that each condition can be met or missed alone.
SMALL = {**FROM_ZERO, "support": "any", "bound": "0.3", "start": "2.5", "end": "2.51", "cover": ["."]}
SYSTEM = json.loads(enclose_system(System(fmpq(12), fmpq(19), fmpq(21, 10)), 45))


@pytest.mark.parametrize(
    ("support", "bound", "words"), [("from-zero", "0.9953725", "[0, v]"), ("any", "0.99536", "any uniform")]
)
def test_the_stored_certificates_prove_their_constants(support, bound, words):
    document = stored(support)
    result = verdict(document)
    leaves = "".join(document["cover"]).count(".")
    assert result.kind == "two-unit-uniform"
    assert result.claim == UniformGuarantee(support, fmpq(*Fraction(bound).as_integer_ratio()))
    assert f"at least {bound} of" in result.statement and words in result.statement
    assert result.counts == {"boxes": leaves, "inequalities": leaves + 2}
    assert [premise.source for premise in result.premise_details] == ["literature", *["project"] * 3]
    assert 0 <= result.smallest_margin < fmpq(1, 10**5)


def test_the_documented_certificates_verify():
    page = (Path(__file__).parents[3] / "docs" / "two-unit.md").read_text(encoding="utf-8")
    examples = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
    assert [check(example.encode()).kind for example in examples] == ["two-unit-uniform"] * 2


def test_optimal_policies_lie_in_the_region_and_earn_its_ratio():
    generator, inside = random.Random(1), 0
    for trial in range(60):
        low = mp.mpf(generator.uniform(0.5, 0.75) if trial % 3 else 0)
        x, y, _, ratio = solve(low, mp.mpf(1), mp.mpf(10 ** generator.uniform(-0.3, 0.8)))
        t = (y - edge(x)) / (x - edge(x))
        assert -1e-40 < t < (1 + 1e-15 if low else 1e-40)
        assert abs(ratio - (1 if x == y else oracle(x, t))) < 1e-40
        inside += 0.01 < t < 0.99
    assert inside >= 3


def test_the_ratio_matches_the_oracle_and_obeys_both_end_bounds():
    generator = random.Random(2)
    for _ in range(300):
        x, t = fmpq(int(10 ** generator.uniform(1, 7)), 10**4), fmpq(generator.randint(0, 8), 8)
        expected = oracle(real(x), real(t))
        with ctx.workprec(200):
            assert abs(real(ratio_at(x, t)) - expected) < 1e-45
        assert x > 3 or expected >= level(real(x))
        assert x < 2 or expected >= 1 - mp.sqrt(8) / real(x) ** 2


@pytest.mark.parametrize(("x", "t"), [(fmpq(1, 2), fmpq(1, 5)), (fmpq(7), fmpq(2, 3)), (fmpq(2), fmpq(0))])
@pytest.mark.parametrize(("wide", "high"), [(1, 0), (0, 1), (3, 5)])
def test_in_a_tiny_box_the_fall_is_the_linear_one(x, t, wide, high):
    step = fmpq(1, 10**12)
    slopes = (abs(mp.diff(oracle, (real(x), real(t)), order)) for order in ((1, 0), (0, 1)))
    expected = mp.fdot(slopes, (wide, high)) * real(step)
    fall = greatest_fall(Box(x - wide * step, x + wide * step, t - high * step, t + high * step))
    assert expected * (1 - 1e-12) <= real(fall) <= expected * (1 + 1e-5)


def test_the_fall_bounds_the_slopes_throughout_wide_boxes():
    generator = random.Random(3)
    for _ in range(40):
        left, bottom = fmpq(generator.randint(1, 100), 10), fmpq(generator.randint(0, 5), 10)
        width, height = (fmpq(generator.choice((0, 1, 1)), generator.choice((2, 50))) for _ in "xt")
        box = Box(left, left * (1 + width / 2), bottom, bottom + height)
        xs, ts = (real(box.left), real(box.right)), (real(box.bottom), real(box.top))
        along_x = max(abs(mp.diff(oracle, (x, t), (1, 0))) for x in xs for t in ts)
        along_t = max(abs(mp.diff(oracle, (sum(xs) / 2, t), (0, 1))) for t in ts)
        assert real(greatest_fall(box)) >= (along_x * (xs[1] - xs[0]) + along_t * (ts[1] - ts[0])) / 2


def test_the_slopes_are_taken_over_the_whole_box(monkeypatch):
    """Arb's own overestimate could hide an enclosure that misses a side, so use x·t, which has none."""
    monkeypatch.setattr(two_unit, "_ratio", lambda x, t: x * t)
    assert abs(real(greatest_fall(Box(fmpq(1), fmpq(5), fmpq(2), fmpq(3)))) - (3 * 1 + 3 * 4) / 2) < 1e-6
    assert abs(real(greatest_fall(Box(fmpq(1), fmpq(5), fmpq(-3), fmpq(-2)))) - (3 * 1 + 3 * 4) / 2) < 1e-6
    monkeypatch.setattr(two_unit, "_ratio", lambda x, t: x * x + t * t)
    assert abs(real(greatest_fall(Box(fmpq(1), fmpq(5), fmpq(2), fmpq(3)))) - (6 * 1 + 10 * 4) / 2) < 1e-6
    assert abs(real(greatest_fall(Box(fmpq(-5), fmpq(-1), fmpq(-3), fmpq(-2)))) - (6 + 10 * 4) / 2) < 1e-6


def test_a_slope_without_a_value_is_no_slope(monkeypatch):
    monkeypatch.setattr(two_unit, "_ratio", lambda x, t: x + arb.nan())
    assert not greatest_fall(Box(fmpq(1), fmpq(2), fmpq(0), fmpq(1))).is_finite()


def test_a_low_series_cap_cannot_erase_the_slopes(monkeypatch):
    monkeypatch.setattr(ctx, "cap", 1)
    with pytest.raises(Fails, match="box 1: it is too wide"):
        verdict(SMALL)


def test_the_leaves_tile_the_root_in_order():
    leaves = boxes(Box(fmpq(2), fmpq(10), fmpq(0), fmpq(4)), "xt.t..x..")
    assert list(leaves) == [(2, 6, 0, 2), (2, 6, 2, 3), (2, 6, 3, 4), (6, 8, 0, 4), (8, 10, 0, 4)]


@pytest.mark.parametrize(("support", "top"), [("from-zero", 0), ("any", 1)])
def test_every_leaf_of_the_claimed_region_is_held_to_the_bound(monkeypatch, support, top):
    held = []
    monkeypatch.setattr(two_unit, "box_holds", lambda _, *rest: held.append(rest))
    verdict(SMALL, support=support, start="2", end="3", cover=["x.", "", "."])
    assert held == [
        ("box 1", (2, fmpq(5, 2), 0, top), fmpq(3, 10)),
        ("box 2", (fmpq(5, 2), 3, 0, top), fmpq(3, 10)),
    ]


def test_a_box_that_misses_by_a_hair_fails(monkeypatch):
    monkeypatch.setattr(two_unit, "covers_low_end", lambda *_: None)
    monkeypatch.setattr(two_unit, "covers_high_end", lambda *_: None)
    monkeypatch.setattr(two_unit, "greatest_fall", lambda _: arb(1) / 8)
    floor = rational(oracle(mp.mpf("2.505"), mp.mpf("0.5"))) - fmpq(1, 8)
    assert verdict(SMALL, bound=str(floor - HAIR)).counts["boxes"] == 1
    with pytest.raises(Fails, match=r"box 1: ratio\(centre\) - fall >= bound fails"):
        verdict(SMALL, bound=str(floor + HAIR))


def test_the_low_end_holds_in_a_tie_and_no_further():
    assert verdict(SMALL, start="3", end="3.01", bound="8/17").smallest_margin == 0
    with pytest.raises(Fails, match=r"low end: 1 - B\(start\) >= bound fails"):
        verdict(SMALL, start="3", end="3.01", bound=str(fmpq(8, 17) + HAIR))


@pytest.mark.parametrize("end", ["2", "2.1"])
def test_the_high_end_holds_to_a_hair(end):
    reach = rational(1 - mp.sqrt(8) / mp.mpf(end) ** 2)
    assert verdict(SMALL, start="1.99", end=end, bound=str(reach - HAIR)).counts["inequalities"] == 3
    with pytest.raises(Fails, match="high end: 1 - 2"):
        verdict(SMALL, start="1.99", end=end, bound=str(reach + HAIR))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bound": "0"}, "bound: it must lie"),
        ({"bound": "1"}, "bound: it must lie"),
        ({"end": "2.5"}, "start: it must be less"),
        ({"end": "2.4"}, "start: it must be less"),
        ({"start": "0"}, "low end: start must be"),
        ({"start": str(3 + HAIR), "end": "3.01"}, "low end: start must be"),
        ({"start": "1.99", "end": str(2 - HAIR), "bound": "0.1"}, "high end: end must be"),
        ({"start": "1/1000000000000", "end": "1000000"}, "box 1: it is too wide"),
    ],
)
def test_a_false_condition_fails(changes, message):
    with pytest.raises(Fails, match=message):
        verdict(SMALL, **changes)


@pytest.mark.parametrize(
    "changes", [{"bound": "0.9953726"}, {"support": "any"}, {"cover": ["x.."]}, {"start": "0.11"}]
)
def test_a_stretched_certificate_fails(changes):
    with pytest.raises(Fails):
        verdict(FROM_ZERO, **changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        *(({"cover": cover}, "cover: it stops") for cover in ([], [""], ["x."], ["t", "x.."])),
        *(({"cover": cover}, "cover: letters follow") for cover in ([".."], ["x..", "x"])),
        *(({"cover": cover}, "cover: expected") for cover in (".", ["X.."], ["x. ."], [["."]], [".", 1])),
        *(({"support": support}, "support: expected") for support in ("all", ["any"], None)),
        ({"bound": 0.3}, "bound: expected a number"),
        ({"extra": "1"}, "certificate: unknown key"),
    ],
)
def test_bad_syntax_is_malformed(changes, message):
    with pytest.raises(Malformed, match=message):
        verdict(SMALL, **changes)


def test_work_and_depth_are_limited_before_any_inequality():
    assert verdict(SMALL, Limits(max_work=400), cover=["x.."]).counts["boxes"] == 2
    with pytest.raises(OverLimit, match="max-work"):
        verdict(SMALL, Limits(max_work=399), cover=["x.."], bound="1")
    for deep in ("x" * 20 + "." * 21, "t." * 20 + "."):
        assert verdict(SMALL, Limits(max_digits=20), cover=list(deep)).counts["boxes"] == 21
        with pytest.raises(OverLimit, match="depth of the cover"):
            verdict(SMALL, Limits(max_digits=19), cover=list(deep))
    with pytest.raises(OverLimit, match="max-work"):
        verdict(SYSTEM, Limits(max_work=199))


@pytest.mark.parametrize("system", [(12, 19, fmpq(21, 10)), (0, 6, 6), (1, 3, 40), (9, 10, fmpq(1, 2))])
def test_a_system_is_enclosed_to_a_hair(system):
    system = System(*map(fmpq, system))
    _, _, revenue, ratio = solve(real(system.low), real(system.high), real(system.load))
    document = json.loads(enclose_system(system, 45))

    def around(value, below, above):
        return {"lower": str(rational(value) - below), "upper": str(rational(value) + above)}

    claim = verdict(document, ratio=around(ratio, HAIR, HAIR)).claim
    assert (claim.system, claim.lower + HAIR, claim.upper - HAIR) == (system, *[rational(ratio)] * 2)
    for changes, message in [
        ({"ratio": around(ratio, -HAIR, 1)}, "ratio: ratio >= lower fails"),
        ({"ratio": around(ratio, 1, -HAIR)}, "ratio: upper >= ratio fails"),
        ({"revenue": around(revenue, -HAIR, 1)}, r"revenue: surplus\(lower\) >= 0 fails"),
        ({"revenue": around(revenue, 1, -HAIR)}, r"revenue: 0 >= surplus\(upper\) fails"),
    ]:
        with pytest.raises(Fails, match=message):
            verdict(document, **changes)


def test_a_loose_revenue_widens_the_ratio_by_all_that_it_leaves_open():
    system, least, most = System(fmpq(0), fmpq(6), fmpq(6)), fmpq(48, 10), fmpq(49, 10)
    enclosure = system.ratio(least, most)
    for rates_at in (least, most):
        for revenue in (least, most):
            assert enclosure.contains(system.ratio(rates_at, rates_at) * rates_at / revenue)
    with pytest.raises(Undecided):
        verdict(SYSTEM, revenue={"lower": "14.9", "upper": "14.91"})


def test_the_best_rate_stays_between_nothing_and_every_arrival():
    system = System(fmpq(12), fmpq(19), fmpq(2))
    assert [system.best_rate(fmpq(cost)) for cost in (0, 12, 30)] == [2, 1, 0]


@pytest.mark.parametrize("change", [{"low": "-1/1000"}, {"low": "19"}, {"low": "20"}, {"load": "0"}])
def test_an_impossible_system_fails(change):
    with pytest.raises(Fails, match="system: it needs"):
        verdict(SYSTEM, system={**SYSTEM["system"], **change})


def test_a_system_states_only_itself():
    result = verdict(SYSTEM, ratio={"lower": "0.995366", "upper": "0.995367"})
    assert "[12, 19] and an offered load of 2.1," in result.statement
    assert "between 0.995366 and 0.995367" in result.statement
    assert (result.kind, result.counts, len(result.premises)) == ("two-unit-uniform", {"inequalities": 4}, 2)
    for changes in ({"bound": "0.99"}, {"ratio": {"lower": "0"}}):
        with pytest.raises(Malformed):
            verdict(SYSTEM, **changes)


def test_the_search_writes_what_it_proves_and_repeats_itself(tmp_path):
    result = prove_two_unit(None, "from-zero", tmp_path / "proof.json")
    assert result and result.target == Fraction("0.9953725")
    assert (tmp_path / "proof.json").read_bytes() == prove_two_unit("99.53725%", "from-zero").certificate
    assert check(prove_two_unit("0.98", "any").certificate).claim == UniformGuarantee("any", fmpq(49, 50))


@pytest.mark.parametrize(
    ("target", "support"), [("0.9953725", "any"), ("0.99537254553", "from-zero"), ("0." + "9" * 400, "any")]
)
def test_a_false_target_is_refuted_within_its_support(tmp_path, target, support):
    result = prove_two_unit(target, support, tmp_path / "proof.json")
    claim = check(result.certificate).claim
    assert (result.outcome, bool(result), list(tmp_path.iterdir())) == ("refuted", False, [])
    assert real(claim.upper) < mp.mpf(target) and (support == "any" or claim.system.low == 0)


def test_a_cover_that_the_checker_rejects_is_not_a_proof(monkeypatch, tmp_path):
    monkeypatch.setattr(search, "HEADROOM", 0)
    assert prove_two_unit(None, "any", tmp_path / "proof.json").outcome == "undecided"
    assert not list(tmp_path.iterdir())


def test_the_command_reports_each_outcome(cli, monkeypatch):
    monkeypatch.setattr(search, "MOST_BOXES", 100)
    for target, outcome, word, code in [
        ("0.9", "proved", "VERIFIED", 0),
        ("0.999", "refuted", "REFUTED", 1),
        (None, "undecided", "UNDECIDED", 3),
    ]:
        command = [
            "prove",
            "--two-unit-uniform",
            "any",
            *(["--target", target] if target else []),
        ]
        in_full, in_json = cli(*command, "--verbose"), cli(*command, "--json")
        assert in_full.code == in_json.code == code and word in in_full.out
        document = in_json.json
        assert {key: document[key] for key in ("proved", "refuted", "undecided") if document[key]} == {
            outcome: [[2, 2]]
        }


@pytest.mark.parametrize("request_", [("99.5", "any", None), (None, "all", None), (None, "any", "no/such/x")])
def test_a_bad_request_is_refused(request_):
    with pytest.raises(InputError):
        prove_two_unit(*request_)
