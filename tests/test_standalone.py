"""The standalone checker: conformance, enclosures against mpmath, ties, limits, bad input and systems."""

import copy
import importlib.util
import json
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

ROOT = Path(__file__).resolve().parents[1]
SCRIPT = ROOT / "scripts" / "check_standalone.py"
ACCEPT = sorted((ROOT / "tests/data/conformance/accept").glob("*.json"))
REJECT = sorted((ROOT / "tests/data/conformance/reject").glob("*.json"))
HUGE = "1" + "0" * 900
TINY = Fraction(1, 10**40)

spec = importlib.util.spec_from_file_location("check_standalone", SCRIPT)
standalone = importlib.util.module_from_spec(spec)
spec.loader.exec_module(standalone)

SYSTEM = {
    "format": 1,
    "kind": "system",
    "resources": [{"name": "units", "capacity": 2}],
    "classes": [
        {
            "name": "customers",
            "arrival_rate": "14",
            "service_rate": "1",
            "uses": [1],
            "valuation": {"family": "exponential", "mean": "1"},
        }
    ],
    "static": {"lower": "2.339", "upper": "2.341", "rates": ["1.85"], "load": "1.85"},
    "dynamic": {
        "lower": "2.361",
        "upper": "2.363",
        "method": "one-class",
        "rates": ["2.361", "1.581"],
        "costs": ["0.781", "1.181"],
    },
}


def bound(valuations="mhr", x="1/2", first=2, last=2, entries=(), rule="chord"):
    return {
        "format": 1,
        "kind": "lower-bound",
        "valuations": valuations,
        "rule": rule,
        "claim": {"bound": x, "from": first, "to": last},
        "capacities": list(entries),
    }


def one_line(valuations, a, b, s=None, ends=("2",), x="1/100", start="1", rule="monotone"):
    """A claim so weak that, by default, only the line and the domains decide the verdict."""
    line = {"a": str(a), "b": str(b), "ends": list(ends)} | ({"s": [str(v) for v in s]} if s else {})
    return bound(valuations, x, entries=[{"C": 2, "bound": x, "start": start, "lines": [line]}], rule=rule)


def changed(document, changes):
    document = copy.deepcopy(document)
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
        node = document
        for key in parents:
            node = node[key]
        node[last] = value
    return document


PLAIN = one_line("mhr", -2, 1)
TEXT = json.dumps(PLAIN)


@pytest.fixture
def run(tmp_path, capsys):
    """Check a document, text or bytes. Return the exit code and keep the verdict in `run.line`."""

    def check(content, *flags):
        content = json.dumps(content) if isinstance(content, dict) else content
        path = tmp_path / "certificate.json"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        code = standalone.main([*flags, str(path)])
        (check.line,) = capsys.readouterr().out.splitlines()
        assert check.line.isprintable()
        return code

    return check


@pytest.fixture(autouse=True)
def oracle_precision():
    with mpmath.workdps(250):
        yield


def real(x):
    return mpmath.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else mpmath.mpf(str(x))


def near(x, offset):
    """A rational `offset` away from x, to 80 digits."""
    return str(Fraction(int(mpmath.floor(x * 10**80)), 10**80) + offset)


def log_k(k, w):
    return (1 - w ** -real(k)) / real(k) if k else mpmath.log(w)


def exp_k(k, t):
    return (1 - real(k) * t) ** (-1 / real(k)) if k else mpmath.exp(t)


def q(c, w):
    terms = [w**i / mpmath.factorial(i) for i in range(c + 1)]
    return sum(terms) / sum(terms[:-1])


# ---- Conformance ----


@pytest.mark.parametrize("path", ACCEPT + REJECT, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_conformance(path):
    assert standalone.main([str(path)]) in ((0,) if path in ACCEPT else (1, 2))


@pytest.mark.parametrize(
    ("paths", "code", "words"), [(ACCEPT, 0, {"VERIFIED"}), (REJECT, 2, {"FAILED", "REFUSED"})]
)
def test_conformance_isolated_and_optimised(paths, code, words):
    done = subprocess.run([sys.executable, "-O", "-I", "-S", SCRIPT, *paths], capture_output=True, text=True)
    verdicts = [line.split()[0] for line in done.stdout.splitlines()]
    assert (done.returncode, done.stderr, len(verdicts), set(verdicts)) == (code, "", len(paths), words)


def test_verdict_names_its_premises(run):
    assert run(PLAIN) == 0
    assert "1/100" in run.line and "docs/proof.md" in run.line
    assert "chord" not in run.line.split(": ")[1] and "alpha extension" not in run.line
    assert run(one_line("uniform", -2, 2, rule="chord")) == 0
    assert "chord rule" in run.line and "alpha extension" in run.line


# ---- Enclosures ----


def assert_encloses(digits, function, truth, lost=3):
    low, high = (real(function(side)) for side in standalone.down_and_up(digits))
    assert low <= truth <= high
    assert high - low <= max(1, abs(truth)) * mpmath.mpf(10) ** (lost - digits)


@pytest.mark.parametrize("digits", [20, 40, 160])
def test_exp_log_and_power(digits):
    rng = random.Random(digits)
    points = ["1", "1.00999999999999999", "0.99999999999999999999999", "1e-900", "9.99e900", "4"]
    points += [f"{rng.randrange(10**19, 10**20)}e{rng.randint(-24, -15)}" for _ in range(100)]
    for x in map(Decimal, points):
        assert_encloses(digits, lambda side, x=x: side.log(x), mpmath.log(real(x)))
        t = Decimal(f"{rng.randint(-(10**19), 10**19)}e-17")
        assert_encloses(digits, lambda side, t=t: side.exp(t), mpmath.exp(real(t)))
        for k in (Fraction(1, 2), Fraction(-1), Fraction(rng.randint(-300, 300), 101) or Fraction(1, 3)):
            assert_encloses(digits, lambda side, x=x, k=k: side.power(k)(x), real(x) ** real(k), lost=7)


@pytest.mark.parametrize("k", ["0", "1", "-1", "-1/2", "99", "-9", "1/1000000", "-1/1000000"])
def test_deformed_log_and_exp(k):
    k, rng = Fraction(k), random.Random(1)
    for _ in range(60):
        w, t = Decimal(f"{rng.randint(1, 10**7)}e-4"), Decimal(f"{rng.randint(-(10**6), 10**6)}e-8")
        assert_encloses(20, lambda side, w=w: side.log_k(k)(w), log_k(k, real(w)), lost=9)
        assert_encloses(20, lambda side, t=t: side.exp_k(k, t), exp_k(k, real(t)), lost=9)


def test_erlang_functions():
    rng = random.Random(2)
    for _ in range(60):
        c, w = rng.randint(2, 30), Fraction(rng.randint(1, 10**5), 997)
        slope = mpmath.diff(lambda v, c=c: q(c, v), real(w))
        assert_encloses(20, lambda side, c=c, w=w: side.q(c, w), q(c, real(w)))
        assert_encloses(20, lambda side, c=c, w=w: side.q_slope(c, w), slope, lost=5)
        truth = real(w) / q(c, real(w))
        assert_encloses(20, lambda side, c=c, w=w: side.throughput(c, side.number(w)), truth)


def test_overflow_and_underflow_stay_on_their_side():
    down, up = standalone.down_and_up(20)
    assert down.exp(Decimal(HUGE)).is_finite() and up.exp(Decimal(HUGE)).is_infinite()
    assert down.exp(Decimal("-" + HUGE)) == 0 < up.exp(Decimal("-" + HUGE))


def test_exact_powers():
    exact, rng = standalone.Exact(10_000), random.Random(3)
    for _ in range(200):
        root, degree = Fraction(rng.randint(2, 10**9), rng.randint(1, 99)), rng.choice([2, 4, 5, 7])
        assert exact.power(Fraction(-3, degree))(root**degree) == root**-3
        with pytest.raises(ArithmeticError):
            exact.power(Fraction(1, degree))(2 * root**degree)


# ---- Lower bounds ----

ALPHAS = ["1/100", "1/2", "0.999999", "1", "1.000001", "2", "3", "10"]


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize(("offset", "code"), [(-TINY, 0), (TINY, 1)])
def test_lines_and_cells_at_their_thresholds(run, alpha, offset, code):
    name, xi = f"alpha={alpha}", 1 - Fraction(alpha)
    k = xi / Fraction(alpha)

    def last_w(b):
        return 2 * (1 + log_k(k, 1 + log_k(k, mpmath.mpf(2)) - b + 2) - b) + 2

    b = mpmath.findroot(last_w, (1, 2.9), solver="anderson")
    assert run(one_line(name, -2, near(b, offset), start="1.9")) == code
    assert code == 0 or "C = 2, line 1: w_0" in run.line

    s = near(1 + log_k(k, mpmath.mpf(2)), offset)
    assert run(one_line(name, -2, 1, s=[s, "1/2"], start="1.9")) == code
    assert code == 0 or "C = 2, line 1, constraint 0" in run.line

    w = exp_k(xi, 1 - 2 / mpmath.mpf("1.9"))
    end = near(100 * w / q(2, w), offset)
    assert run(one_line(name, -2, 1, start="1.9", ends=[end])) == code
    assert code == 0 or "C = 2, line 1, cell 1: W(l) >= x*r" in run.line


@pytest.mark.parametrize(("excess", "code"), [(0, 0), (TINY, 1)])
def test_rational_ties(run, excess, code):
    third = Fraction(1, 3)
    assert run(bound(x=str(Fraction(15, 19) + excess), first=3, last=None)) == code
    assert run(one_line("mhr", -1, third, s=[1 + excess, third])) == code  # ψ(1) = exp(0)
    assert run(one_line("uniform", "-16/9", 2, s=[5 * third + excess, "10/9"])) == code  # ψ(5/3) = 16/9
    assert run(one_line("uniform", -2, 2, ends=[str(80 + excess)])) == code  # W(1) = A_2(1) = 4/5


def test_tie_in_the_recurrence():
    # At α = 2 and C = 1, a = −16/9 and b = 31/9 give w_1 = 2·√(16/9) − 1 − b − a = 0.
    prover = standalone.Prover(standalone.argparse.Namespace(max_work=10**6, max_digits=100), 0)
    arguments = 1, Fraction(-1, 2), Fraction(-16, 9)
    prover.prove("tie", 1, standalone.recurrence_margin, *arguments, Fraction(31, 9))
    with pytest.raises(standalone.Verdict, match="is false"):
        prover.prove("tie", 1, standalone.recurrence_margin, *arguments, Fraction(31, 9) + TINY)


@pytest.mark.parametrize(
    ("document", "code", "words"),
    [
        (one_line("alpha=1/2", -2, 1, s=[2, 1]), 1, "domain of psi"),
        (one_line("uniform", -9, 1, s=[-1, -2], start="8", ends=["9"]), 0, ""),  # ψ = 0
        (one_line("uniform", -2, 1), 1, "domain of the inverse of u"),
        (one_line("mhr", 0, -5), 1, "w_0"),
        (one_line("mhr", -2, 1, s=[HUGE, 1]), 1, "constraint 0"),
        (one_line("mhr", "-" + HUGE, 1), 1, "cell 1"),
        (one_line("mhr", "-" + HUGE, "1" + "0" * 899, start="20", ends=["21"]), 0, ""),
        (one_line("mhr", -2, 1, ends=[]), 1, "ends"),
        (one_line("mhr", -2, 1, ends=["2", "2"]), 1, "l < r"),
        (one_line("mhr", -2, 1, start="0"), 1, "start > 0"),
        (one_line("mhr", -2, 1, start="1/100", rule="chord"), 1, "W(l) >= x*l"),
        (one_line("alpha=0", -2, 1), 2, "alpha"),
        (one_line("alpha=10.001", -2, 1), 2, "alpha"),
        (one_line("regular", -2, 1), 1, "empty"),
        (changed(PLAIN, {"claim.to": 1}), 1, "claim.to"),
        (bound("regular", "4/5"), 0, "any number of classes"),
        (bound("regular", "4/5", last=3), 1, "C = 3"),
        (bound("regular", "15/19", last=None), 0, "every C >= 2"),
        (bound("regular", "4/5", first=5, last=None), 0, ""),
        (bound("regular", first=1), 1, "claim.from"),
        (bound("regular", "0"), 1, "claim.bound"),
    ],
)
def test_conditions_and_domains(run, document, code, words):
    assert run(document) == code
    assert words in run.line


# ---- Limits and bad input ----


@pytest.mark.parametrize(
    ("flag", "least"), [("bytes", len(TEXT)), ("digits", len("lower-bound")), ("capacity", 2), ("work", 9)]
)
def test_limits_are_exact(run, flag, least):
    assert run(PLAIN, f"--max-{flag}", str(least)) == 0
    assert run(PLAIN, f"--max-{flag}", str(least - 1)) == 2
    assert f"--max-{flag}" in run.line


def test_brackets_count_towards_the_size(run):
    document = PLAIN | {"provenance": {"note": "[" * 100}}
    least = 24 * (100 + 1 + TEXT.count("[") + TEXT.count("{"))
    assert [run(document, f"--max-bytes={n}") for n in (least, least - 1)] == [0, 2]


def test_running_out_is_undecided(run):
    close = one_line("mhr", -2, 1, s=[near(1 + mpmath.log(2), -TINY), 1])
    assert [run(close, f"--max-work={n}") for n in (9, 1000)] == [3, 0]
    assert run(one_line("alpha=1." + "0" * 60 + "1", -2, 1), "--max-digits=69") == 0
    prover = standalone.Prover(standalone.argparse.Namespace(max_work=10**6, max_digits=20), 0)
    with pytest.raises(standalone.Verdict, match="--max-digits"):
        prover.prove("log 2 >= log 2", 1, lambda side: side.sub(side.log(2), side.other.log(2)))


BAD_NUMBERS = ["1\n", "١", "1e0", "+1", " 1", "1.", ".5", "1/0", "1/00", "1/-2", "1_0", "", "NaN", "\x1b[2J"]
BAD_TEXTS = {
    "nested": "[" * 100_000,
    "array": "[]",
    "binary": b"\xff\xfe\x00",
    "huge integer": TEXT.replace('"C": 2', '"C": ' + "9" * 100_000),
    "NaN": TEXT[:-1] + ', "provenance": {"x": NaN}}',
    "repeated key": TEXT[:-1] + ', "rule": "monotone"}',
    "missing key": TEXT.replace('"rule": "monotone", ', ""),
}


@pytest.mark.parametrize("text", BAD_TEXTS.values(), ids=BAD_TEXTS)
def test_bad_text(run, text):
    assert run(text) == 2


@pytest.mark.parametrize(
    "changes",
    [{"capacities.0.start": value} for value in [*BAD_NUMBERS, 1, None, "1" * 1001]]
    + [{"format": value} for value in (True, 1.0, "1", 2)]
    + [{"claim.from": value} for value in (True, 2.0, "2", None, 10**30)]
    + [{"kind": []}, {"valuations": "mhr\n"}, {"rule": "Chord"}, {"provenance": []}, {"\x1b\ud800": 1}]
    + [{"capacities.0.lines.0.s": None}, {"claim.provenance": {}}, {"claim.bound": "2", "rule": "x"}],
)
def test_bad_syntax(run, changes):
    assert run(changed(PLAIN, changes)) == 2


@pytest.mark.parametrize("document", [PLAIN, SYSTEM], ids=["lower-bound", "system"])
def test_every_value_has_its_type_checked(run, document):
    def values(node, prefix=""):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield f"{prefix}{key}", value
            if isinstance(value, dict | list):
                yield from values(value, f"{prefix}{key}.")

    for path, value in values(document):
        for wrong in (True, 2.0, 2, "2", [], {}):
            if type(wrong) is not type(value):
                assert run(changed(document, {path: wrong})) == 2, (path, wrong)


def test_encodings_and_provenance(run):
    assert run(TEXT.encode("utf-16")) == 0
    assert run(PLAIN | {"provenance": {"long": "x" * 5000, "time": 1.5, "count": 10**30}}) == 0


def test_bad_arguments(tmp_path, capsys):
    for argv in (
        [],
        [str(tmp_path)],
        ["\x1b[2J\n"],
        ["\0"],
        ["/dev/zero"],
        ["x", "--\x1b"],
        ["--max-work=x"],
    ):
        assert standalone.main(argv) == 2
    assert standalone.main([str(tmp_path / "missing"), str(ACCEPT[0])]) == 2
    assert "".join(capsys.readouterr()).replace("\n", "").isprintable()


def test_internal_failure_is_exit_3(run, monkeypatch):
    monkeypatch.setattr(standalone, "check_entry", lambda *arguments: {}["bug"])
    assert run(PLAIN) == 3


# ---- Systems ----


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({}, 0, "[2.339, 2.341]"),
        ({"classes.0.valuation": {"family": "pareto", "low": "0", "scale": "1", "shape": "0"}}, 0, ""),
        ({"static.lower": "2.341"}, 1, "static.lower"),
        ({"static.rates": ["0"]}, 1, "static.lower"),
        ({"static.upper": "2.339"}, 1, "static.upper"),
        ({"static.load": "3"}, 1, "static.upper"),
        ({"static.load": "0"}, 1, "load"),
        ({"dynamic.lower": "2.363"}, 1, "dynamic.lower"),
        ({"dynamic.rates.0": "0"}, 1, "dynamic.lower"),
        ({"dynamic.costs.0": "0.77"}, 1, "state 0"),
        ({"dynamic.costs.0": "-" + HUGE}, 1, "state 0"),
        ({"dynamic.costs.1": "1.17"}, 1, "state 1"),
        ({"dynamic.costs.1": "1.19"}, 1, "state 2"),
        ({"dynamic.costs": ["0.781"]}, 1, "C costs"),
        ({"dynamic.rates.1": "14.1"}, 1, "rate"),
        ({"dynamic.rates.1": "-1"}, 1, "rate"),
        ({"dynamic.lower": "0"}, 1, "positive"),
        ({"classes.0.service_rate": "0"}, 1, "service_rate"),
        ({"classes.0.valuation.mean": "0"}, 1, "scale"),
        ({"classes.0.valuation.family": "discrete"}, 2, "does not read"),
        ({"classes.0.valuation.low": "0"}, 2, "does not read"),
        ({"classes.0.uses": [2]}, 2, "does not read"),
        ({"classes.0.uses": [True]}, 2, "does not read"),
        ({"classes": SYSTEM["classes"] * 2}, 2, "does not read"),
        ({"resources": SYSTEM["resources"] * 2}, 2, "does not read"),
        ({"dynamic.method": "other"}, 2, "does not read"),
        ({"static.extra": "1"}, 2, "does not read"),
        ({"kind": "two-unit-uniform"}, 2, "does not read"),
    ],
)
def test_system_example_and_forgeries(run, changes, code, words):
    assert run(changed(SYSTEM, changes)) == code
    assert words in run.line


@pytest.mark.parametrize("xi", ["-2", "-1", "0", "1/3", "1"])
def test_system_margins_against_their_definitions(xi):
    xi, rng = Fraction(xi), random.Random(4)
    valuation = {"family": "pareto", "low": "1/3", "scale": "7/3", "shape": str(xi)}
    system = standalone.System(3, {"arrival_rate": "9", "service_rate": "5/7", "valuation": valuation})
    low, sigma, mu = real(Fraction(1, 3)), real(Fraction(7, 3)), real(Fraction(5, 7))

    def r(rate):
        return rate * (low - sigma * log_k(xi, rate / 9))

    def conjugate(cost):
        s = (low - cost) / sigma
        if s >= 1 or xi == 1:
            return 9 * sigma * max(s, 1)
        return 9 * sigma * (0 if real(xi) * s >= 1 else exp_k(xi / (1 - xi), s - 1))

    for _ in range(20):
        g, w, *rates = (Fraction(rng.randint(1, 900), 101) for _ in range(5))
        cost, slope, weights = w - 4, mpmath.diff(lambda v: q(3, v), real(w)), [mpmath.mpf(1)]
        for i, rate in enumerate(rates):
            weights.append(weights[-1] * real(rate) / ((i + 1) * mu))
        earned = sum(p * r(real(rate)) for p, rate in zip(weights, rates, strict=False))
        tangent = real(g) * (q(3, real(w)) - real(w) * slope)
        for margin, argument, truth in [
            (system.static_below, w, r(real(w)) - real(g) * q(3, real(w) / mu)),
            (system.static_above, w, tangent - conjugate(real(g) * slope / mu)),
            (system.dynamic_below, rates, earned - real(g) * sum(weights)),
            (system.dynamic_above, cost, real(g) - conjugate(real(cost))),
        ]:
            assert_encloses(20, lambda side, f=margin, g=g, x=argument: f(side, g, x), truth, lost=6)


@pytest.mark.parametrize("key", [None, "static.lower", "static.upper", "dynamic.lower", "dynamic.upper"])
def test_system_in_which_every_condition_ties(run, key):
    # One unit, Λ = 3, valuations uniform on [0, 1]: the rate 1 is best, and earns 1/3.
    policy = {"lower": "1/3", "upper": "1/3", "rates": ["1"]}
    changes = {
        "resources.0.capacity": 1,
        "classes.0.arrival_rate": "3",
        "classes.0.valuation": {"family": "uniform", "low": "0", "high": "1"},
        "static": policy | {"load": "1"},
        "dynamic": policy | {"method": "one-class", "costs": ["1/3"]},
    }
    forgery = {key: str(Fraction(1, 3) + (TINY if "lower" in key else -TINY))} if key else {}
    assert run(changed(changed(SYSTEM, changes), forgery)) == (1 if key else 0)
