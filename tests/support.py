"""The two checkers as exit codes, and an oracle that shares nothing with either."""

import contextlib
import io
import json
import tempfile
from copy import deepcopy
from fractions import Fraction
from functools import reduce
from operator import getitem
from pathlib import Path

import mpmath

from certify.check import check
from certify.check.verdict import DEFAULT_LIMITS, Fails, Limits, Malformed, OverLimit, Undecided
from scripts import check_standalone

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
CERTIFICATES = ROOT / "certificates"
CODES = {Fails: 1, Malformed: 2, OverLimit: 2, Undecided: 3}
TINY = Fraction(1, 10**40)

# Computed apart from this project, in high-precision floating point; last digits are rounded.
RHO = {
    2: Fraction("0.990733104274581257089156039757527332227341"),
    21: Fraction("0.975540303440689178547235217699878241656128"),
    22: Fraction("0.975538277646737352759379654247609541135413"),
    100: Fraction("0.979184709721823569829475522577459604319018"),
    974: Fraction("0.988693231300457411918251654915395969711980"),
}

mp = mpmath.mp.clone()
mp.dps = 90


def encode(document):
    return document if isinstance(document, bytes) else json.dumps(document).encode()


def conformance(name):
    return json.loads((DATA / "conformance" / "accept" / f"{name}.json").read_bytes())


def documented(page):
    """The first example certificate on a page of the docs."""
    return (ROOT / "docs" / page).read_text("utf-8").partition("```json\n")[2].partition("```")[0].encode()


def examples_in(page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return [json.loads(block.partition("```")[0]) for block in text.split("```json")[1:]]


def changed(document, path, value):
    copy = deepcopy(document)
    reduce(getitem, path[:-1], copy)[path[-1]] = value
    return copy


def arb_outcome(document, **limits):
    """The exit code and message of the Arb checker. Any other exception is a test failure."""
    try:
        return 0, check(encode(document), Limits(**limits) if limits else DEFAULT_LIMITS).statement
    except tuple(CODES) as error:
        return CODES[type(error)], str(error)


def standalone_outcome(document, **limits):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in limits.items()]
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as out:
        path = Path(folder) / "certificate.json"
        path.write_bytes(encode(document))
        return check_standalone.main([str(path), *flags]), out.getvalue()


def both(document, **limits):
    """The exit code on which the two checkers agree."""
    first, second = arb_outcome(document, **limits), standalone_outcome(document, **limits)
    assert first[0] == second[0], (first, second)
    return first[0]


def real(value):
    value = Fraction(value)
    return mp.mpf(value.numerator) / value.denominator


def fraction(value):
    return Fraction(int(mp.floor(value * 10**80)), 10**80)


def service(capacity, load):
    """Exact for a Fraction."""
    terms = [load**0]
    for i in range(1, capacity + 1):
        terms.append(terms[-1] * load / i)
    return sum(terms[:-1]) / sum(terms)


def u(alpha, w):
    xi = real(1 - Fraction(alpha))
    return mp.log(w) if xi == 0 else (1 - mp.mpf(w) ** -xi) / xi


def u_inverse(alpha, t):
    xi = real(1 - Fraction(alpha))
    return mp.exp(t) if xi == 0 else (1 - xi * t) ** (-1 / xi)


def psi(alpha, s):
    xi = real(1 - Fraction(alpha))
    return mp.exp(s - 1) if xi == 0 else max(0, (1 - xi * s) / real(alpha)) ** (-real(alpha) / xi)


def psi_inverse(alpha, w):
    xi = real(1 - Fraction(alpha))
    return 1 + mp.log(w) if xi == 0 else (1 - real(alpha) * w ** (-xi / real(alpha))) / xi


def stationary(rates):
    weights = [mp.mpf(1)]
    for i, rate in enumerate(rates, 1):
        weights.append(weights[-1] * rate / i)
    return [weight / sum(weights) for weight in weights]


def occupancy_and_objective(alpha, rates):
    """A feasible point of the primal program: d, and Σ P_i·w_i·u(w_i)."""
    law = stationary(rates)
    objective = sum(p * w * u(alpha, w) for p, w in zip(law, rates, strict=False))
    return sum(i * p for i, p in enumerate(law)), objective
