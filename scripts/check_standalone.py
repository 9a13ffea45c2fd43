#!/usr/bin/env python3
"""Check lower-bound and one-class system certificates, using the standard library alone.

This follows docs/format.md, in its notation, and shares no code with the `certify` package.
Exit codes: 0 verified, 1 a condition is false, 2 not read, 3 undecided or an internal failure.
"""

import argparse
import decimal
import json
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NoReturn

Number = Any  # A Decimal in rounded arithmetic, a Fraction in exact arithmetic, or an int in either.
Function = Callable[[Number], Number]
VERIFIED, FALSE, REFUSED, UNDECIDED = range(4)
LIMITS = {"bytes": 32_000_000, "digits": 1_000, "capacity": 1_000_000, "work": 1_000_000_000}


class Verdict(Exception):
    """Ends the check of a file without verifying it. The arguments are the exit code and the reason."""


def require(condition: object, what: str) -> None:
    if not condition:
        raise Verdict(FALSE, f"{what} is false")


def refuse(reason: str) -> NoReturn:
    raise Verdict(REFUSED, reason)


# ---- Arithmetic ----


class Side:
    """Arithmetic whose every result errs to one side of the true value; `other` errs to the other side.

    Arguments count as exact. So a formula stays on its side if it takes each part that it increases with
    from `self`, and each part that it decreases with from `other`. ArithmeticError means "no bound found".
    """

    other: "Side"
    add: Callable[[Number, Number], Number]
    sub: Callable[[Number, Number], Number]
    mul: Callable[[Number, Number], Number]
    div: Callable[[Number, Number], Number]
    fma: Callable[[Number, Number, Number], Number]  # x·y + z
    exp: Function
    log: Function
    power: Callable[[Fraction], Function]  # power(k) is x ↦ x^k, for x > 0

    def scale(self, x: Number, k: Fraction) -> Number:
        return self.div(self.mul(x, k.numerator), k.denominator)

    def number(self, k: Fraction) -> Number:
        return self.div(k.numerator, k.denominator)

    def log_k(self, k: Fraction) -> Function:
        """The increasing function w ↦ (1 − w^(−k))/k. u is log_ξ, and ψ⁻¹ is 1 + log_{ξ/α}."""
        if k == 0:
            return self.log
        power, (n, d) = (self.other if k > 0 else self).power(-k), (1 / k).as_integer_ratio()
        return lambda w: self.div(self.fma(power(w), -n, n), d)

    def exp_k(self, k: Fraction, t: Number) -> Number:
        """Its inverse (1 − k·t)^(−1/k), extended by 0 if k < 0. ψ(s) is exp_{ξ/α}(s − 1)."""
        if k == 0:
            return self.exp(t)
        inner = self.other if k > 0 else self
        base = inner.add(1, inner.scale(t, -k))
        if base <= 0 and k > 0:
            raise ArithmeticError
        return self.power(-1 / k)(base) if base > 0 else 0

    def inverse_b(self, c: int, w: Number) -> Number:
        """1/B_c(w) for w > 0, by 1/B_i = 1 + (i/w)/B_{i−1}. It decreases with w."""
        fma, mul, v, one = self.fma, self.mul, self.div(1, w), self.div(1, 1)
        total = one
        for i in range(1, c + 1):
            total = fma(mul(total, i), v, one)
        return total

    def q(self, c: int, w: Fraction) -> Number:
        """Q_c(w) = 1/S_c(w) = 1 + (w/c)·B_{c−1}(w)."""
        if w == 0:
            return 1
        return self.add(1, self.div(self.number(w / c), self.other.inverse_b(c - 1, self.number(w))))

    def throughput(self, c: int, w: Number) -> Number:
        """A_c(w) = 1/(1/w + B_{c−1}(w)/c), for w ≥ 0. It increases with w."""
        if c == 0 or w == 0:
            return 0
        blocked = self.other.div(1, self.mul(c, self.inverse_b(c - 1, w)))
        return self.div(1, self.other.add(self.other.div(1, w), blocked))

    def q_slope(self, c: int, w: Fraction) -> Number:
        """Q_c'(w) = (c − A_{c−1}(w))·B_{c−1}(w)/c, a product of positive factors."""
        idle = self.sub(c, self.other.throughput(c - 1, self.other.number(w)))
        return self.div(idle, self.other.mul(c, self.other.inverse_b(c - 1, self.number(w))))


class Rounded(Side):
    """Decimals rounded down or up, also on overflow and underflow. An undefined operation raises.

    The General Decimal Arithmetic specification, which `decimal` implements, keeps exp, ln and sqrt within
    one unit in the last place, and `decimal` rounds them correctly to nearest, whatever the mode. So the true
    value lies between the two neighbours of their result, and `outward` steps to one of them.
    """

    LEADING = decimal.Context(3, decimal.ROUND_FLOOR, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])

    def __init__(self, digits: int, up: bool) -> None:
        mode, span = decimal.ROUND_CEILING if up else decimal.ROUND_FLOOR, decimal.MAX_EMAX // 1000
        c = decimal.Context(
            digits, mode, -span, span, traps=[decimal.InvalidOperation, decimal.DivisionByZero]
        )
        self.add, self.sub, self.mul, self.div, self.fma = c.add, c.subtract, c.multiply, c.divide, c.fma
        outward = c.next_plus if up else c.next_minus
        self.exp = lambda x: max(outward(c.exp(x)), Decimal(0))
        self.sqrt: Function = lambda x: outward(c.sqrt(x))
        self.slow_log = lru_cache(1 << 14)(lambda text: outward(c.ln(Decimal(text))))
        *self.series, last = (c.divide(2, 2 * j + 1) for j in range(digits // 4))
        self.last = c.multiply(last, 2) if up else last

    def log(self, x: Number) -> Number:
        """log x = log m + Σ 2·z^(2j+1)/(2j + 1), where m is x cut to three digits and z = (x − m)/(x + m).

        As 0 ≤ z < 1/100, a partial sum is a lower bound. The terms left out add up to less than
        z²/(1 − z²) < 1 times the last one kept, so doubling that one gives an upper bound.
        """
        m = self.LEADING.plus(x)
        z = self.div(self.sub(x, m), self.other.add(x, m))
        fma, square, total = self.fma, self.mul(z, z), self.last
        for coefficient in reversed(self.series):
            total = fma(total, square, coefficient)
        return fma(total, z, self.slow_log(str(m)))

    def power(self, k: Fraction) -> Function:
        n, d = k.as_integer_ratio()
        if (n, d) == (1, 2):  # This case and the next only save time, at α = 2 and α = 1/2.
            return self.sqrt
        if (n, d) == (-1, 1):
            return lambda x: self.div(1, x)
        log = (self if k > 0 else self.other).log
        return lambda x: self.exp(self.div(self.mul(log(x), n), d))


@cache
def down_and_up(digits: int) -> tuple[Side, Side]:
    down, up = Rounded(digits, up=False), Rounded(digits, up=True)
    down.other, up.other = up, down
    return down, up


class Exact(Side):
    """Fractions, to settle ties. It gives up at a value that is irrational or longer than `bits`."""

    def __init__(self, bits: int) -> None:
        self.other, self.bits = self, bits
        self.fma = lambda x, y, z: self.only_if(size(result := Fraction(x) * y + z) <= bits, result)
        self.add, self.sub = lambda x, y: self.fma(x, 1, y), lambda x, y: self.fma(y, -1, x)
        self.mul, self.div = lambda x, y: self.fma(x, y, 0), lambda x, y: self.fma(x, 1 / Fraction(y), 0)
        self.exp, self.log = lambda x: self.only_if(x == 0, 1), lambda x: self.only_if(x == 1, 0)

    def only_if(self, condition: bool, value: Number) -> Number:
        if not condition:
            raise ArithmeticError
        return value

    def root(self, n: int, degree: int) -> Number:
        r = 1 if degree >= n.bit_length() else 2 << n.bit_length() // degree
        while r**degree > n:  # Newton's method, from above.
            r = ((degree - 1) * r + n // r ** (degree - 1)) // degree
        return self.only_if(r**degree == n, r)

    def power(self, k: Fraction) -> Function:
        def raised(x: Fraction) -> Number:
            root = Fraction(self.root(x.numerator, k.denominator), self.root(x.denominator, k.denominator))
            return self.only_if((size(root) - 1) * abs(k.numerator) <= self.bits, root) ** k.numerator

        return raised


def size(x: Fraction) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length())


class Prover:
    """Proves inequalities within the limits on precision and work."""

    def __init__(self, limits: argparse.Namespace, steps: int) -> None:
        self.work_left, self.most_words = limits.max_work - steps, limits.max_digits // 4
        if self.work_left < 0:
            refuse(f"its {steps} steps are past --max-work")

    def prove(self, what: str, steps: int, margin: Callable[..., Number], *arguments: object) -> None:
        """Return only on proof that margin(side, *arguments) ≥ 0. A word is 20 digits, just over 64 bits."""
        words = 1
        while self.work_left >= 0:
            down, up = down_and_up(20 * words)
            with suppress(ArithmeticError):
                if margin(down, *arguments) >= 0:
                    return
            with suppress(ArithmeticError):
                require(margin(up, *arguments) >= 0, what)
            with suppress(ArithmeticError):
                require(margin(Exact(256 * words), *arguments) >= 0, what)
                return
            if words >= self.most_words:
                raise Verdict(UNDECIDED, f"{what} is not settled at the precision that --max-digits allows")
            words = min(2 * words, self.most_words)
            self.work_left -= words**2 * steps
        raise Verdict(UNDECIDED, f"{what} is not settled within --max-work")


# ---- Syntax ----

# A shape is a pattern for a string, a set of JSON types, a list of one shape, or a dict of shapes.
NUMBER, NAME = re.compile(r"-?[0-9]+(?:\.[0-9]+|/0*[1-9][0-9]*)?"), re.compile(".*", re.DOTALL)
OPTIONAL = {"provenance", "s"}
HEADER = {"format": {int}, "kind": NAME, "provenance": {dict}}
LINE = {"a": NUMBER, "b": NUMBER, "s": [NUMBER], "ends": [NUMBER]}
LOWER_BOUND = HEADER | {
    "valuations": re.compile(f"mhr|uniform|regular|alpha={NUMBER.pattern}"),
    "rule": re.compile("monotone|chord"),
    "claim": {"bound": NUMBER, "from": {int}, "to": {int, type(None)}},
    "capacities": [{"C": {int}, "bound": NUMBER, "start": NUMBER, "lines": [LINE]}],
}
POLICY = {"lower": NUMBER, "upper": NUMBER, "rates": [NUMBER]}
CLASS = {"name": NAME, "arrival_rate": NUMBER, "service_rate": NUMBER, "uses": [{int}], "valuation": {dict}}
SYSTEM = HEADER | {
    "resources": [{"name": NAME, "capacity": {int}}],
    "classes": [CLASS],
    "static": POLICY | {"load": NUMBER},
    "dynamic": POLICY | {"method": re.compile("one-class"), "costs": [NUMBER]},
}
FAMILIES = {"exponential": ["mean"], "uniform": ["low", "high"], "pareto": ["low", "scale", "shape"]}


def conform(value: Any, shape: Any, where: str) -> None:
    if type(shape) is re.Pattern and type(value) is str:
        if not shape.fullmatch(value):
            refuse(f"{where} cannot be {value[:40]!r}")
    elif type(shape) is list and type(value) is list:
        for item in value:
            conform(item, shape[0], where)
    elif type(shape) is dict and type(value) is dict:
        if wrong := (value.keys() - shape.keys()) or (shape.keys() - value.keys() - OPTIONAL):
            refuse(f"{where} has a missing or unknown key, {min(wrong)[:40]!r}")
        for key, item in value.items():
            conform(item, shape[key], f"{where}.{key}")
    elif type(shape) is not set or type(value) not in shape:
        refuse(f"{where} has the wrong JSON type")


def limit_values(file: Any, max_digits: int, max_capacity: int) -> None:
    values = [value for key, value in file.items() if key != "provenance"]
    for value in values:  # The list grows until it holds every nested value.
        if type(value) is str:
            if len(value) > max_digits:
                refuse("a string is past --max-digits")
        elif type(value) in (list, dict):
            values += value.values() if type(value) is dict else value
        elif type(value) is int and value > max_capacity:
            refuse("a count is past --max-capacity")


def rational(text: str) -> Fraction:
    top, _, bottom = text.partition("/")  # Decimal reads any number of digits, exactly.
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom)) if bottom else Fraction(Decimal(top))


def read(name: str, max_bytes: int) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return result if len(result := dict(pairs)) == len(pairs) else refuse("a key is repeated")

    try:
        data = bytearray()
        with Path(name).open("rb") as file:
            while len(data) <= max_bytes and (chunk := file.read(1 << 16)):
                data += chunk
        if max(len(data), 24 * (data.count(b"[") + data.count(b"{"))) > max_bytes:
            refuse("its size, or its number of brackets, is past --max-bytes")
        return json.loads(
            data, object_pairs_hook=without_repeats, parse_constant=lambda c: refuse(f"has {c}")
        )
    except (OSError, ValueError, RecursionError) as error:
        refuse(f"not readable as JSON: {error}")


# ---- Lower bounds. Each margin is the left side of an inequality less its right side. ----


def service_margin(side: Side, c: int, w: Fraction, x: Fraction) -> Number:
    return side.sub(side.number(1 / x), side.other.q(c, w))  # S_c(w) ≥ x, as 1/x ≥ Q_c(w).


def dual_margin(side: Side, left: Fraction, k: Fraction, s: Fraction) -> Number:
    return side.sub(side.number(left), side.other.exp_k(k, side.other.number(s - 1)))


def recurrence_margin(side: Side, c: int, k: Fraction, a: Fraction, b: Fraction) -> Number:
    """w_c, or −1 if an earlier w_i is not positive."""
    log_k, first, shift = side.log_k(k), side.number(-a), side.number(1 - b)
    w = first
    for i in range(1, c + 1):
        if w <= 0:
            return -1
        w = side.fma(side.add(log_k(w), shift), i, first)
    return w


def cell_margin(side: Side, c: int, xi: Fraction, t: Fraction, target: Fraction) -> Number:
    return side.sub(side.throughput(c, side.exp_k(xi, side.number(t))), side.other.number(target))


def check_entry(entry: Any, claimed: Fraction, alpha: Fraction, chord: bool, prover: Prover) -> None:
    c, x, left, xi = entry["C"], rational(entry["bound"]), rational(entry["start"]), 1 - alpha
    require(claimed <= x < 1, f"C = {c}: claim.bound <= bound < 1")
    require(left > 0, f"C = {c}, low range: start > 0")
    prover.prove(f"C = {c}, low range: S_C(start) >= x", c, service_margin, c, left, x)
    for number, line in enumerate(entry["lines"], 1):
        where, a, b, k = f"C = {c}, line {number}", rational(line["a"]), rational(line["b"]), xi / alpha
        if "s" in line:
            require(len(line["s"]) == c, f"{where}: 's has C values'")
            slack = -a  # The left side of constraint i, whose right side is ψ(s_{i+1}).
            for i, s in enumerate(map(rational, line["s"])):
                at = f"{where}, constraint {i}"
                require(xi <= 0 or xi * s < 1, f"{at}: 's_(i+1) is in the domain of psi'")
                prover.prove(f"{at}: i*(s_i - b) - a >= psi(s_(i+1))", 1, dual_margin, slack, k, s)
                slack = (i + 1) * (s - b) - a
            require(slack >= 0, f"{where}, constraint {c}: C*(s_C - b) - a >= 0")
        else:
            prover.prove(f"{where}: w_0 ... w_(C-1) > 0 and w_C >= 0", c, recurrence_margin, c, k, a, b)
        require(line["ends"], f"{where}: 'ends is not empty'")
        for cell, right in enumerate(map(rational, line["ends"]), 1):
            at = f"{where}, cell {cell}"
            require(left < right, f"{at}: l < r")
            if chord:  # A line's later cells open at an end that has been tested already.
                tests = [("W(l) >= x*l", left, left)] if cell == 1 else []
                tests.append(("W(r) >= x*r", right, right))
            else:
                tests = [("W(l) >= x*r", left, right)]
            for inequality, d, end in tests:
                t = b + a / d
                require(xi * t < 1, f"{at}, {inequality}: 'b + a/d is in the domain of the inverse of u'")
                prover.prove(f"{at}: {inequality}", c, cell_margin, c, xi, t, x * end)
            left = right
    require(left >= (c * c - c / x) / (c - 1), f"C = {c}, high range: end >= (C^2 - C/x)/(C - 1)")


def check_lower_bound(file: Any, limits: argparse.Namespace) -> str:
    try:  # The work is counted first, so that a file past that limit is refused quickly.
        claim, entries = file["claim"], file["capacities"]
        unlisted = claim["from"] + len(entries)
        steps = sum(max(e["C"], 0) * (1 + sum(1 + len(line["ends"]) for line in e["lines"])) for e in entries)
        prover = Prover(limits, steps + max(unlisted, 0))
    except (KeyError, TypeError, OverflowError):
        conform(file, LOWER_BOUND, "file")  # This refuses the file, and names what is malformed.
        raise
    conform(file, LOWER_BOUND, "file")
    first, last, x, valuations = claim["from"], claim["to"], rational(claim["bound"]), file["valuations"]
    alpha = rational(
        {"mhr": "1", "uniform": "2", "regular": "0"}.get(valuations, valuations[len("alpha=") :])
    )
    if valuations != "regular" and not Fraction(1, 100) <= alpha <= 10:
        refuse("alpha is outside 1/100 to 10")
    require(0 < x < 1, "0 < claim.bound < 1")
    require(first >= 2 and (last is None or first <= last), "2 <= claim.from <= claim.to")
    if valuations == "regular":
        require(not entries, "'capacities is empty for regular valuations'")
        g_at = 3 if first == 2 and last != 2 else first
    else:
        for c, entry in enumerate(entries, first):
            require(entry["C"] == c, f"C = {c}: 'the next entry is for this capacity'")
        if last is None:
            require(unlisted >= 3, f"C = {unlisted}, tail: K >= 3")
        else:
            require(last < unlisted, f"C = {unlisted}: 'a claimed capacity has an entry'")
            require(last == unlisted - 1, f"C = {last + 1}: 'the entries stop at claim.to'")
        g_at = unlisted if last is None else None
    if g_at is not None:
        prover.prove(f"C = {g_at}: G(C) >= claim.bound", g_at, service_margin, g_at, Fraction(g_at - 1), x)
    chord = file["rule"] == "chord" and any(entry["lines"] for entry in entries)
    for entry in entries:
        check_entry(entry, x, alpha, chord, prover)
    return (
        f"static pricing earns at least {claim['bound']} of the best "
        + ("dynamic revenue, with any number of classes" if alpha == 0 else "inventory-based revenue")
        + f", for {valuations} valuations and "
        + (f"every C >= {first}" if last is None else f"{first} <= C <= {last}")
        + "; this rests on the written lemmas of docs/proof.md"
        + (", including its chord rule" if chord else "")
        + (", and on Theorem 1 of the paper" if alpha == 0 else "")
        + (", and on the alpha extension of docs/valuations.md" if alpha not in (0, 1) else "")
    )


# ---- One-class systems ----


class System:
    """One class on one resource, with the margins of its four conditions."""

    def __init__(self, c: int, customers: Any) -> None:
        family, zero = customers["valuation"]["family"], Fraction(0)
        v = {key: rational(customers["valuation"][key]) for key in FAMILIES[family]}
        self.arrivals, self.mu = rational(customers["arrival_rate"]), rational(customers["service_rate"])
        if family == "exponential":
            v = {"low": zero, "scale": v["mean"], "shape": zero}
        elif family == "uniform":
            v = {"low": v["low"], "scale": v["high"] - v["low"], "shape": Fraction(-1)}
        self.c, self.low, self.sigma, self.xi = c, v["low"], v["scale"], v["shape"]
        require(c >= 1 and self.arrivals > 0 and self.mu > 0, "capacity, arrival_rate, service_rate > 0")
        require(self.low >= 0 and self.sigma > 0 and self.xi <= 1, "low >= 0, scale > 0 and shape <= 1")

    def revenue(self, side: Side, rate: Fraction) -> Number:
        if rate == 0:
            return side.number(self.arrivals * self.sigma) if self.xi == 1 else 0
        u = side.other.log_k(self.xi)(side.other.number(rate / self.arrivals))
        return side.add(side.number(rate * self.low), side.scale(u, -rate * self.sigma))

    def conjugate(self, side: Side, cost: Number) -> Number:
        """r*(cost). It is continuous and does not fall as s rises, so a bound on s may pick the branch."""
        s = side.scale(side.sub(side.number(self.low), cost), 1 / self.sigma)
        if s < 1:
            s = 1 if self.xi == 1 else side.exp_k(self.xi / (1 - self.xi), side.sub(s, 1))
        return side.scale(s, self.arrivals * self.sigma)

    def static_below(self, side: Side, g: Fraction, rate: Fraction) -> Number:
        return side.add(self.revenue(side, rate), side.scale(side.other.q(self.c, rate / self.mu), -g))

    def static_above(self, side: Side, g: Fraction, w: Fraction) -> Number:
        right = side.scale(side.add(side.q(self.c, w), side.scale(side.other.q_slope(self.c, w), -w)), g)
        return side.sub(right, self.conjugate(side.other, side.scale(side.q_slope(self.c, w), g / self.mu)))

    def dynamic_below(self, side: Side, g: Fraction, rates: list[Fraction]) -> Number:
        """Σ P_i·(r(λ_i) − g) − P_C·g by Horner's rule. States past a zero rate have P_i = 0."""
        total = loss = side.number(-g)
        for i in reversed(range(rates.index(Fraction(0)) + 1 if 0 in rates else self.c)):
            later = side.scale(total, rates[i] / ((i + 1) * self.mu))
            total = side.add(side.add(self.revenue(side, rates[i]), loss), later)
        return total

    def dynamic_above(self, side: Side, slack: Fraction, cost: Fraction) -> Number:
        return side.sub(side.number(slack), self.conjugate(side.other, side.number(cost)))


def check_system(file: Any, limits: argparse.Namespace) -> str:
    try:
        conform(file, SYSTEM, "file")
        if len(file["resources"]) != 1 or [each["uses"] for each in file["classes"]] != [[1]]:
            refuse("it is not one class that uses one unit of one resource")
        valuation = file["classes"][0]["valuation"]
        if (family := valuation.get("family")) not in list(FAMILIES):
            refuse("the valuation has another family")
        conform(valuation, {"family": NAME} | dict.fromkeys(FAMILIES[family], NUMBER), "valuation")
    except Verdict as verdict:
        refuse(f"{verdict.args[1]}; this checker does not read it")
    c, static, dynamic = file["resources"][0]["capacity"], file["static"], file["dynamic"]
    prover, system, where = Prover(limits, 4 * c), System(c, file["classes"][0]), f"C = {c}"
    bounds = [rational(part[key]) for part in (static, dynamic) for key in ("lower", "upper")]
    require(min(bounds) > 0, "'every lower and upper is positive'")
    lengths = len(static["rates"]), len(dynamic["rates"]), len(dynamic["costs"])
    require(lengths == (1, c, c), f"{where}: 'there are one static rate, C dynamic rates and C costs'")
    (rate, *rates), load = map(rational, static["rates"] + dynamic["rates"]), rational(static["load"])
    require(all(0 <= each <= system.arrivals for each in (rate, *rates)), "0 <= rate <= arrival_rate")
    require(load > 0, "static.load > 0")
    prover.prove(f"{where}: r/Q >= static.lower", c, system.static_below, bounds[0], rate)
    prover.prove(
        f"{where}: r*(g*Q'/mu) <= g*(Q - w*Q') at static.upper", c, system.static_above, bounds[1], load
    )
    prover.prove(f"{where}: sum P*r >= dynamic.lower * sum P", c, system.dynamic_below, bounds[2], rates)
    slack = bounds[3]  # g − i·μ·c_{i−1}
    for i, cost in enumerate(map(rational, dynamic["costs"])):
        what = f"{where}, state {i}: r*(c_i) + i*mu*c_(i-1) <= dynamic.upper"
        prover.prove(what, 1, system.dynamic_above, slack, cost)
        slack = bounds[3] - (i + 1) * system.mu * cost
    require(slack >= 0, f"{where}, state {c}: C*mu*c_(C-1) <= dynamic.upper")
    ratio = down_and_up(20)[1].number(bounds[1] / bounds[2])
    return (
        f"with {where}, the best static revenue is in [{static['lower']}, {static['upper']}] and the best "
        f"inventory-based revenue in [{dynamic['lower']}, {dynamic['upper']}], so their ratio is at most "
        f"{ratio}; this rests on the written lemmas of docs/proof.md"
    )


# ---- Command line ----


def check(name: str, limits: argparse.Namespace) -> tuple[int, str]:
    try:
        file = read(name, limits.max_bytes)
        if type(file) is not dict or type(file.get("format")) is not int or file["format"] != 1:
            refuse("not a certificate of format 1")
        if file.get("kind") not in ("lower-bound", "system"):
            refuse("its kind is neither lower-bound nor system; this checker does not read it")
        limit_values(file, limits.max_digits, limits.max_capacity)
        return VERIFIED, (check_system if file["kind"] == "system" else check_lower_bound)(file, limits)
    except Verdict as verdict:
        return verdict.args[0], verdict.args[1]
    except Exception as error:
        return UNDECIDED, f"internal failure: {error!r}"


def printable(text: str) -> str:
    return text.encode("unicode_escape").decode("ascii")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def main(argv: list[str]) -> int:
    parser = Parser(prog="check_standalone.py", description=__doc__, allow_abbrev=False)
    parser.add_argument("files", nargs="+", metavar="FILE")
    for limit, default in LIMITS.items():
        parser.add_argument(
            f"--max-{limit}", type=int, default=default, metavar="N", help=f"default {default}"
        )
    try:
        options, worst = parser.parse_intermixed_args(argv), VERIFIED
        for name in options.files:
            code, reason = check(name, options)
            word = ("VERIFIED", "FAILED", "REFUSED", "UNDECIDED")[code]
            print(printable(f"{word} {name}: {reason}"), flush=True)
            worst = max(worst, code)
        return worst
    except SystemExit as stop:  # From argparse: after --help, or on bad arguments.
        return REFUSED if stop.code else 0
    except Exception:  # The verdict could not be written.
        return UNDECIDED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
