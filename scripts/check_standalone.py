#!/usr/bin/env python3
"""Check certificates using the standard library alone.

The kinds read are lower-bound, block-bound, block-refutation, fixed-service, and system with one class.
This follows docs/format.md, format-blocks.md and format-fixed-service.md, in their notation, and shares no
code with the `certify` package.
Exit codes: 0 verified, 1 a condition is false, 2 not read, 3 undecided or an internal failure.
"""

import argparse
import decimal
import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, combinations, pairwise
from math import ceil, comb, inf, isqrt
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

Number = Any  # A Decimal in rounded arithmetic, a Fraction in exact arithmetic, or an int in either.
Function = Callable[[Number], Number]
VERIFIED, FALSE, REFUSED, UNDECIDED = range(4)
LIMITS = {"bytes": 32_000_000, "digits": 1_000, "capacity": 10**6, "block-capacity": 10**10, "work": 10**9}
INFINITY = Decimal("Infinity")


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
    down: "Side"  # Whichever of the two gives lower bounds.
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
        """Its inverse (1 − k·t)^(−1/k), extended by 0 if k < 0 and ∞ if k > 0. ψ(s) is exp_{ξ/α}(s − 1)."""
        if k == 0:
            return self.exp(t)
        inner = self.other if k > 0 else self
        base = inner.add(1, inner.scale(t, -k))
        if base <= 0:
            return INFINITY if k > 0 else 0
        return self.power(-1 / k)(base)

    def inverse_b(self, c: int, w: Number) -> Number:
        """1/B_c(w) for w > 0, by 1/B_i = 1 + (i/w)/B_{i−1}. It decreases with w."""
        fma, mul, v, one = self.fma, self.mul, self.div(1, w), self.div(1, 1)
        total = one
        for i in range(1, c + 1):
            total = fma(mul(total, i), v, one)
        return total

    def series(self, c: int, v: Fraction) -> Number:
        """v·T, where S_c(c·v) = T/(1 + T)."""
        return self.inverse_b(c - 1, self.other.number(c * v))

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
    THOUSANDTHS, THOUSANDTH = decimal.Context(6, decimal.ROUND_FLOOR), Decimal("0.001")

    def __init__(self, digits: int, up: bool) -> None:
        mode, span = decimal.ROUND_CEILING if up else decimal.ROUND_FLOOR, decimal.MAX_EMAX // 1000
        c = decimal.Context(
            digits, mode, -span, span, traps=[decimal.InvalidOperation, decimal.DivisionByZero]
        )
        self.add, self.sub, self.mul, self.div, self.fma = c.add, c.subtract, c.multiply, c.divide, c.fma
        outward = c.next_plus if up else c.next_minus
        self.digits, self.up = digits, up
        self.slow_exp = lru_cache(1 << 14)(lambda text: max(outward(c.exp(Decimal(text))), Decimal(0)))
        self.sqrt: Function = lambda x: outward(c.sqrt(x))
        self.slow_log = lru_cache(1 << 14)(lambda text: outward(c.ln(Decimal(text))))
        self.log_terms = [c.divide(2, 2 * j + 1) for j in reversed(range(digits // 4))]
        self.exp_terms = list(accumulate(range(1, digits // 3 + 1), c.divide, initial=Decimal(1)))[::-1]
        for terms in (self.log_terms, self.exp_terms) if up else ():
            terms[0] = c.multiply(terms[0], 2)

    def polynomial(self, terms: list[Decimal], x: Number) -> Number:
        fma, total = self.fma, 0
        for coefficient in terms:
            total = fma(total, x, coefficient)
        return total

    def exp(self, x: Number) -> Number:
        """exp x = exp m·Σ z^j/j!, where m is x cut to three decimals and z = x − m; bounded as in log."""
        if not -100 < x < 100:
            return self.slow_exp(str(x))
        m = self.THOUSANDTHS.quantize(x, self.THOUSANDTH)
        return self.mul(self.slow_exp(str(m)), self.polynomial(self.exp_terms, self.sub(x, m)))

    def log(self, x: Number) -> Number:
        """log x = log m + Σ 2·z^(2j+1)/(2j + 1), where m is x cut to three digits and z = (x − m)/(x + m).

        As 0 ≤ z < 1/100, a partial sum is a lower bound. The terms left out add up to less than
        z²/(1 − z²) < 1 times the last one kept, so doubling that one gives an upper bound.
        """
        m = self.LEADING.plus(x)
        z = self.div(self.sub(x, m), self.other.add(x, m))
        return self.fma(self.polynomial(self.log_terms, self.mul(z, z)), z, self.slow_log(str(m)))

    def series(self, c: int, v: Fraction) -> Number:
        """v·T = 1 + r_{c−1} + r_{c−1}·r_{c−2} + … with r_j = j/(c·v), from the terms that matter.

        Integers count units of 2^(−bits). `>>` rounds down, so to round up the terms are kept negated.
        """
        sign, bits, enough = -1 if self.up else 1, 10 * self.digits // 3 + 2 * c.bit_length(), 10**self.digits
        one = 1 << bits
        r_1, term, total = abs(sign * one // (c * v)), sign * one, sign * one
        for top in range(c - 1, 0, -64):
            if abs(total) > enough * one:  # S is 1 to this precision.
                return INFINITY if self.up else self.div(total, one)
            if (r := top * r_1) < one and (rest := term * r // (one - r)) * sign * enough <= abs(total):
                total += (
                    rest if self.up else 0
                )  # Later ratios are smaller, so a geometric series bounds them.
                break
            for j in range(top, max(top - 64, 0), -1):
                term = term * j * r_1 >> bits
                total += term
        return self.div(abs(total), one)

    def power(self, k: Fraction) -> Function:
        n, d = k.as_integer_ratio()
        if (n, d) == (1, 2):  # This case and the next only save time, at α = 2 and α = 1/2.
            return self.sqrt
        if (n, d) == (-1, 1):
            return lambda x: self.div(1, x)
        log = (self if k > 0 else self.other).log
        return lambda x: self.exp(self.div(self.mul(log(x), n), d))


@cache
def down_and_up(digits: int) -> tuple[Rounded, Rounded]:
    down, up = Rounded(digits, up=False), Rounded(digits, up=True)
    down.other, up.other, down.down, up.down = up, down, down, down
    return down, up


class Exact(Side):
    """Fractions, to settle ties. It gives up at a value that is irrational or longer than `bits`."""

    def __init__(self, bits: int) -> None:
        self.other, self.down, self.bits = self, self, bits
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
            refuse("its number of steps is past --max-work")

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
VALUATIONS = re.compile(f"mhr|uniform|alpha={NUMBER.pattern}")
RANGE, CLOSED_RANGE = {"from": {int}, "to": {int, type(None)}}, {"from": {int}, "to": {int}}
LOWER_BOUND = HEADER | {
    "valuations": re.compile(f"regular|{VALUATIONS.pattern}"),
    "rule": re.compile("monotone|chord"),
    "claim": {"bound": NUMBER, **RANGE},
    "capacities": [{"C": {int}, "bound": NUMBER, "start": NUMBER, "lines": [LINE]}],
}
BLOCK_LINE = {"b": NUMBER, "g": NUMBER, "end": NUMBER}
STAGE = {"length": NUMBER, "steps": {int}, "rho": NUMBER, "kappa": NUMBER, "eta": NUMBER}
INVENTORY_BOUND = HEADER | {
    "valuations": VALUATIONS,
    "benchmark": re.compile("inventory|dynamic"),
    "claim": {"bound": NUMBER, **RANGE},
    "blocks": [{**RANGE, "start": NUMBER, "lines": [{**BLOCK_LINE, "steps": {int}}]}],
}
DYNAMIC_BOUND = INVENTORY_BOUND | {
    "valuations": re.compile("mhr"),
    "blocks": [{**RANGE, "start": NUMBER, "lines": [{**BLOCK_LINE, "stages": [STAGE]}]}],
}
BLOCK_REFUTATION = HEADER | {
    "valuations": VALUATIONS,
    "claim": {"bound": NUMBER, **CLOSED_RANGE},
    "blocks": [{**CLOSED_RANGE, "b": NUMBER, "g": NUMBER, "rate": NUMBER, "static": NUMBER, "steps": {int}}],
}
FIXED_SERVICE = HEADER | {
    "claim": {"ratio": NUMBER, "capacity": {int}},
    "arrival_rate": NUMBER,
    "static": {"upper": NUMBER, "load": NUMBER},
    "dynamic": {
        "lower": NUMBER,
        "base_rate": NUMBER,
        "decay": NUMBER,
        "degree": {int},
        "coefficients": [[NUMBER]],
    },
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


def limit_values(file: Any, max_digits: int, max_count: float) -> None:
    values = [value for key, value in file.items() if key != "provenance"]
    for value in values:  # The list grows until it holds every nested value.
        if type(value) is str:
            if len(value) > max_digits:
                refuse("a string is past --max-digits")
        elif type(value) in (list, dict):
            values += value.values() if type(value) is dict else value
        elif type(value) is int and abs(value) > max_count:
            refuse("a count is past --max-capacity")


def admit(file: Any, shape: Any, work: Callable[[Any, Any], int], limits: argparse.Namespace) -> Prover:
    """Refuse a file that is malformed or too much work. The work is counted first, as that is quicker."""
    try:
        prover = Prover(limits, work(file, limits))
    except (KeyError, TypeError, OverflowError):
        conform(file, shape, "file")  # This refuses the file, and names what is malformed.
        raise
    conform(file, shape, "file")
    return prover


def rational(text: str) -> Fraction:
    top, _, bottom = text.partition("/")  # Decimal reads any number of digits, exactly.
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom)) if bottom else Fraction(Decimal(top))


def alpha_of(valuations: str) -> Fraction:
    named = {"mhr": "1", "uniform": "2", "regular": "0"}
    alpha = rational(named.get(valuations, valuations.removeprefix("alpha=")))
    if valuations != "regular" and not Fraction(1, 100) <= alpha <= 10:
        refuse("alpha is outside 1/100 to 10")
    return alpha


def parse(data: bytes | bytearray, max_bytes: float) -> Any:
    """The JSON object in `data`, if it is of format 1 and of a kind that this checker reads."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return result if len(result := dict(pairs)) == len(pairs) else refuse("a key is repeated")

    if max(len(data), 24 * (data.count(b"[") + data.count(b"{"))) > max_bytes:
        refuse("its size, or its number of brackets, is past --max-bytes")
    try:
        file = json.loads(
            data, object_pairs_hook=without_repeats, parse_constant=lambda c: refuse(f"has {c}")
        )
    except (ValueError, RecursionError) as error:
        refuse(f"not readable as JSON: {error}")
    if type(file) is not dict or type(file.get("format")) is not int or file["format"] != 1:
        refuse("not a certificate of format 1")
    if file.get("kind") not in list(KINDS):
        refuse(f"its kind is none of {', '.join(KINDS)}; this checker does not read it")
    return file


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


def lower_bound_work(file: Any, _: argparse.Namespace) -> Number:
    entries = file["capacities"]
    steps = sum(max(e["C"], 0) * (1 + sum(1 + len(line["ends"]) for line in e["lines"])) for e in entries)
    return steps + max(file["claim"]["from"] + len(entries), 0)


def scope(file: Any) -> str:
    first, last = file["claim"]["from"], file["claim"]["to"]
    capacities = f"every C >= {first}" if last is None else f"{first} <= C <= {last}"
    return f"for {file['valuations']} valuations and {capacities}"


def extension(alpha: Fraction) -> str:
    return "" if alpha in (0, 1) else ", and on the alpha extension of docs/valuations.md"


def check_lower_bound(file: Any, limits: argparse.Namespace) -> str:
    prover = admit(file, LOWER_BOUND, lower_bound_work, limits)
    claim, entries, alpha = file["claim"], file["capacities"], alpha_of(file["valuations"])
    first, last, x = claim["from"], claim["to"], rational(claim["bound"])
    unlisted = first + len(entries)
    require(0 < x < 1, "0 < claim.bound < 1")
    require(first >= 2 and (last is None or first <= last), "2 <= claim.from <= claim.to")
    if alpha == 0:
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
        + f", {scope(file)}; this rests on the written lemmas of docs/proof.md"
        + (", including its chord rule" if chord else "")
        + (", and on Theorem 1 of the paper" if alpha == 0 else "")
        + extension(alpha)
    )


# ---- Blocks of capacities. With m = 1/(v·T), Q = 1/S_C(C·v) is 1 + v·m. ----


@lru_cache(8)  # A cell's right end is the next one's left end.
def m_at(side: Side, c: int, v: Fraction) -> Number:
    return side.div(1, side.other.series(c, v))


def range_margin(side: Side, c: int, v: Fraction, most: Fraction) -> Number:
    return side.sub(side.number(most), m_at(side.other, c, v))


def block_cell_margin(side: Side, c: int, xi: Fraction, v: Fraction, b: Fraction, xg: Fraction) -> Number:
    """v·S(v)·(b − u(v)) ≥ x·g, as b − x·g/v − u(v) − x·g·m ≥ 0."""
    u = side.other.log_k(xi)(side.other.number(v))
    return side.sub(side.sub(side.number(b - xg / v), u), side.other.scale(m_at(side.other, c, v), xg))


def costs(side: Side, c: int, k: Fraction, b: Fraction, g: Fraction, steps: int) -> tuple[Number, Number]:
    """c_i and g − ψ(b − c_i), after `steps` steps or as soon as the latter is negative."""
    exp_k, gap, sub, mul, div = side.other.exp_k, side.other.sub, side.sub, side.mul, side.div
    shift, revenue = side.other.number(b - 1), side.number(g)
    cost, spare = revenue, sub(revenue, exp_k(k, gap(shift, revenue)))
    for i in range(c - 1, c - 1 - steps, -1):
        if spare < 0:
            break
        cost = div(mul(spare, c), i)
        spare = sub(revenue, exp_k(k, gap(shift, cost)))
    return cost, spare


def inventory_margin(side: Side, c: int, k: Fraction, b: Fraction, g: Fraction, steps: int) -> Number:
    """g − ψ(b − c_i) − (i/L)·c_i at the last cost, and negative if a cost would be.

    From below, this tests the costs rounded down, as the format allows. From above, it bounds the exact ones.
    """
    cost, spare = costs(side, c, k, b, g, steps)
    if side is not side.down:
        cost, lower_spare = costs(side.down, c, k, b, g, steps)
        cost = cost if lower_spare >= 0 else 0
    return side.sub(spare, side.other.scale(cost, Fraction(c - 1 - steps, c)))


def policy_margin(side: Side, c: int, k: Fraction, b: Fraction, g: Fraction, steps: int) -> Number:
    return side.sub(0, costs(side.other, c, k, b, g, steps)[1])


def tangent_margin(side: Side, c: int, k: Fraction, b: Fraction, v: Fraction, static: Fraction) -> Number:
    def q_and_slope(side: Side) -> tuple[Number, Number]:
        """Q and Q' = L·m·(Q − v). Both factors are positive, so a negative lower bound does no harm."""
        m = m_at(side, c, v)
        return side.add(1, side.scale(m, v)), side.mul(
            side.mul(m, c), side.add(side.number(1 - v), side.scale(m, v))
        )

    (q, slope), (_, other_slope), other = q_and_slope(side), q_and_slope(side.other), side.other
    psi = other.exp_k(k, other.sub(other.number(b - 1), side.scale(slope, static)))
    return side.sub(side.scale(side.sub(q, other.scale(other_slope, v)), static), psi)


class Stage(NamedTuple):
    length: Fraction
    steps: int
    rho: Fraction
    kappa: Fraction
    eta: Fraction


DIVERGED = 1000  # An exponent past this ends a sweep.


@cache
def chords(digits: int) -> tuple[int, int, Callable[[int], tuple[int, int]]]:
    """A quick upper bound on exp, for integers that count units of 2^(−bits).

    exp is convex, so it lies below its chord over each interval of 2^shift units. With (a, b) from
    chord(z >> shift), that gives exp z ≤ a + b·z >> shift, too large by about 4^(shift − bits)/8 of itself.
    """
    up, bits, shift = down_and_up(digits)[1], 2 * digits + 16, digits + 23

    @lru_cache(1 << 17)
    def chord(j: int) -> tuple[int, int]:
        if j >> bits - shift > DIVERGED:
            raise OverflowError(Fraction(j << shift, 1 << bits))
        left, right = (ceil(up.mul(up.exp(up.div(i << shift, 1 << bits)), 1 << bits)) for i in (j, j + 1))
        return left + 1 - (right - left) * j << shift, right - left

    return bits, shift, chord


@lru_cache(2)
def sweep(digits: int, c: int, stages: tuple[Stage, ...], goal: Fraction) -> Fraction:
    """goal − W_0 with every s and W rounded up. As W_0 never falls, it stops once that is negative.

    Within a stage it holds y_n = C·W_n/ρ + n·k, where k ≥ κ/ρ − 1 + log(h·C). In those units
    h·φ(W_{n+1} − W_n) ≤ exp(y_{n+1} − y_n), and h·η ≤ exp(least).
    """
    (bits, shift, chord), up = chords(digits), down_and_up(digits)[1]
    one, states = 1 << bits, range(c - 1, -1, -1)
    w, unit = [0] * c + [-1], Fraction(sum(stage.length * stage.eta for stage in stages))  # W_n = w_n·unit

    def log(x: Fraction) -> int:
        return ceil(Fraction(up.log(up.number(x))) * one)

    for length, steps, rho, kappa, eta in reversed(stages):
        top, bottom = (unit * c * one / rho).as_integer_ratio()
        unit, h = rho / (c * one), length / steps
        k, rise = ceil((kappa / rho - 1) * one) + log(h * c), ceil(h * eta / unit)
        least, most = log(Fraction(max(rise, 1), one)), goal // unit
        y = [n * k - (-value * top // bottom) for n, value in enumerate(w)]
        try:
            for _ in range(steps):
                above = y[c]
                y[c] = new = above + rise
                for n in states:
                    old = y[n]
                    z = above - old
                    if z < least:
                        z = least
                    a, b = chord(z >> shift)
                    first = old + (a + b * z >> shift)  # W_n + h·s
                    second_z = new - first
                    new, above = first, old
                    if second_z > z:  # Otherwise s is the larger.
                        a, b = chord(second_z >> shift)
                        second = old + (a + b * second_z >> shift)
                        if second > first:
                            new = second
                    y[n] = new
                if new > most:
                    return goal - new * unit
        except OverflowError as overflow:
            exponent: Fraction = overflow.args[0]
            if exponent < ceil(c * goal / rho).bit_length():  # So small a ρ may offset it.
                raise Verdict(UNDECIDED, f"a sweep needs exp of more than {DIVERGED}") from None
            return -exponent
        w = [value - n * k for n, value in enumerate(y)]
    return goal - w[0] * unit


def sweep_margin(side: Side, c: int, stages: tuple[Stage, ...], goal: Fraction) -> Number:
    """ρ̄·g − W_0. From above it is no bound, but an estimate on which two precisions agree.

    Long steps magnify rounding without limit, so no fixed allowance for it would do.
    """
    if not isinstance(side, Rounded) or (side.up and side.digits < 40):
        raise ArithmeticError
    if not side.up:
        return sweep(side.digits, c, stages, goal)
    coarse, fine = (sweep(digits, c, stages, goal) for digits in (side.digits // 2, side.digits))
    if abs(fine - coarse) > (goal - fine) / 10**6:
        raise ArithmeticError
    return fine + abs(fine - coarse)


def check_dynamic_line(line: Any, c: int, b: Fraction, g: Fraction, at: str, prover: Prover) -> None:
    stages = tuple(
        Stage(rational(s["length"]), s["steps"], rational(s["rho"]), rational(s["kappa"]), rational(s["eta"]))
        for s in line["stages"]
    )
    require(all(s.length > 0 and s.steps > 0 and s.rho > 0 for s in stages), f"{at}: length, steps, rho > 0")
    require(sum(s.length for s in stages) == 1, f"{at}: 'the lengths add up to 1'")
    rho = sum(s.length * s.rho for s in stages)
    require(sum(s.length * s.kappa for s in stages) >= rho * b, f"{at}: mean kappa >= mean rho * b")
    steps = c * sum(s.steps for s in stages)
    prover.prove(f"{at}: W_0 <= mean rho * g", steps, sweep_margin, c, stages, rho * g)


def check_block(block: Any, x: Fraction, alpha: Fraction, prover: Prover) -> None:
    first, last, left, xi = block["from"], block["to"], rational(block["start"]), 1 - alpha
    where, terms = f"block from C = {first}", isqrt(first) + 10
    require(last is not None or not block["lines"], f"{where}: 'an endless block has no lines'")
    require(left > 0, f"{where}, low range: start > 0")
    prover.prove(f"{where}, low range: S(start) >= x", terms, range_margin, first, left, (1 / x - 1) / left)
    for number, line in enumerate(block["lines"], 1):
        at, (b, g, right) = f"{where}, line {number}", (rational(line[key]) for key in ("b", "g", "end"))
        require(left < right, f"{at}: 'the ends increase'")
        require(g > 0, f"{at}: g > 0")
        for end, v in (("left", left), ("right", right)):
            what = f"{at}, {end} end: v*S(v)*(b - u(v)) >= x*g"
            prover.prove(what, terms, block_cell_margin, first, xi, v, b, x * g)
        if "stages" in line:
            require(first == last, f"{where}: 'a block with dynamic lines has one capacity'")
            check_dynamic_line(line, first, b, g, at, prover)
        else:
            require(0 <= (steps := line["steps"]) < last, f"{at}: 0 <= steps < L")
            what = f"{at}: 'no cost is negative, and psi(b - c_i) + (i/L)*c_i <= g at the last'"
            prover.prove(what, steps + 1, inventory_margin, last, xi / alpha, b, g, steps)
        left = right
    prover.prove(f"{where}, high range: v*S(v) >= x", terms, range_margin, first, left, 1 / x - 1 / left)


def limit_blocks(file: Any, limits: argparse.Namespace) -> None:
    for part in (file["claim"], *file["blocks"]):
        if max(abs(part["from"]), abs(part["to"] or 0)) > limits.max_block_capacity:
            refuse("a capacity is past --max-block-capacity")


def block_bound_work(file: Any, limits: argparse.Namespace) -> Number:
    limit_blocks(file, limits)
    work = 0
    for block in file["blocks"]:
        c, lines = abs(block["from"]), block["lines"]
        work += (isqrt(c) + 10) * (1 + len(lines))
        if file["benchmark"] != "dynamic":
            work += sum(abs(line["steps"]) for line in lines)
        elif lines and c > limits.max_capacity:
            refuse("the capacity of a dynamic line is past --max-capacity")
        else:
            work += c * sum(abs(stage["steps"]) for line in lines for stage in line["stages"])
    return work


def refutation_work(file: Any, limits: argparse.Namespace) -> Number:
    limit_blocks(file, limits)
    return sum(isqrt(abs(block["to"])) + 10 + abs(block["steps"]) for block in file["blocks"])


def check_tiling(claim: Any, blocks: Any) -> None:
    require(0 < rational(claim["bound"]) < 1, "0 < claim.bound < 1")
    require(claim["from"] >= 2, "claim.from >= 2")
    require(blocks, "'there is a block'")
    uncovered = claim["from"]
    for block in blocks:
        first, last = block["from"], block["to"]
        require(first == uncovered, f"block from C = {first}: 'it starts at the first capacity not covered'")
        require(last is None or first <= last, f"block from C = {first}: from <= to")
        uncovered = None if last is None else last + 1
    require(blocks[-1]["to"] == claim["to"], "'the last block ends at claim.to'")


def check_block_bound(file: Any, limits: argparse.Namespace) -> str:
    dynamic = file.get("benchmark") == "dynamic"
    prover = admit(file, DYNAMIC_BOUND if dynamic else INVENTORY_BOUND, block_bound_work, limits)
    claim, alpha = file["claim"], alpha_of(file["valuations"])
    check_tiling(claim, file["blocks"])
    for block in file["blocks"]:
        check_block(block, rational(claim["bound"]), alpha, prover)
    return (
        f"with one class, static pricing earns at least {claim['bound']} of the best "
        f"{'fully dynamic' if dynamic else 'inventory-based'} revenue, {scope(file)}; this rests on the "
        f"written lemmas of docs/blocks.md{' and docs/dynamic.md' if dynamic else ''}{extension(alpha)}"
    )


def check_block_refutation(file: Any, limits: argparse.Namespace) -> str:
    prover = admit(file, BLOCK_REFUTATION, refutation_work, limits)
    claim, alpha = file["claim"], alpha_of(file["valuations"])
    check_tiling(claim, file["blocks"])
    x, k = rational(claim["bound"]), (1 - alpha) / alpha
    for block in file["blocks"]:
        first, last, steps, at = block["from"], block["to"], block["steps"], f"block from C = {block['from']}"
        b, g, v, static = (rational(block[key]) for key in ("b", "g", "rate", "static"))
        require(0 < static < x * g, f"{at}: 0 < static < x*g")
        require(v > 0, f"{at}: rate > 0")
        require(0 <= steps < first, f"{at}: 0 <= steps < K")
        what = f"{at}, tangent: psi(b - static*Q') <= static*(Q - v*Q')"
        prover.prove(what, isqrt(last) + 10, tangent_margin, last, k, b, v, static)
        what = f"{at}, policy: 'psi(b - c_i) >= g within the steps'"
        prover.prove(what, steps + 1, policy_margin, first, k, b, g, steps)
    return (
        f"{scope(file)}, each capacity has a system with one class in which every fixed price earns less "
        f"than {claim['bound']} of the best inventory-based revenue; this rests on the written lemmas of "
        f"docs/blocks.md{extension(alpha)}"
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


def conform_system(file: Any) -> None:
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


def check_system(file: Any, limits: argparse.Namespace) -> str:
    conform_system(file)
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


# ---- Fixed service times ----


def indices(n: int, degree: int) -> Iterator[tuple[int, ...]]:
    """The indices of level n in ascending order, as the gaps between n bars in a row of N + n places."""
    for bars in combinations(range(degree + n), n):
        yield tuple(right - left - 1 for left, right in pairwise((-1, *bars, degree + n)))


def moved(k: tuple[int, ...], source: int, target: int) -> tuple[int, ...]:
    result = list(k)
    result[source] -= 1
    result[target] += 1
    return tuple(result)


def check_coefficients(
    lists: Any, degree: int, arrivals: Fraction, z: Fraction, decay: Fraction, g: Fraction
) -> None:
    u: dict[tuple[int, ...], Number] = {(degree,): rational(lists[0][0])}
    for n in range(len(lists)):
        upper = {}  # u_{n+1}, which is empty at n = C.
        if n + 1 < len(lists):
            upper = dict(zip(indices(n + 1, degree), map(rational, lists[n + 1]), strict=True))
        for place, (k, value) in enumerate(u.items()):
            at = f"coefficients[{n}][{place}]"
            require(value > 0, f"{at} > 0")
            drift = sum(k[i] * (u[moved(k, i, n)] - u[moved(k, i, 0)]) for i in range(n + 1) if k[i])
            sales = z * upper[(*k, 0)] if upper else 0
            require(not upper or upper[(0, *k)] == value, f"{at}, boundary: u_(n+1)[(0, k)] = u_n[k]")
            require(arrivals * value >= sales, f"{at}, price: arrival_rate*u_n[k] >= z*u_(n+1)[(k, 0)]")
            require(sales + n * decay * value + drift >= g * value, f"{at}: drift >= g*u_n[k]")
        u = upper


def fixed_service_work(file: Any, limits: argparse.Namespace) -> Number:
    if (c := abs(file["claim"]["capacity"])) > limits.max_capacity:
        refuse("its capacity is past --max-capacity")
    return 4 * c + sum((n + 4) * len(values) for n, values in enumerate(file["dynamic"]["coefficients"]))


def check_fixed_service(file: Any, limits: argparse.Namespace) -> str:
    prover = admit(file, FIXED_SERVICE, fixed_service_work, limits)
    claim, static, dynamic = file["claim"], file["static"], file["dynamic"]
    c, degree, lists = claim["capacity"], dynamic["degree"], dynamic["coefficients"]
    x, arrivals, upper, w = map(
        rational, (claim["ratio"], file["arrival_rate"], static["upper"], static["load"])
    )
    g, z, decay = (rational(dynamic[key]) for key in ("lower", "base_rate", "decay"))
    require(0 < x < 1 and c >= 2 and degree >= 1, "0 < claim.ratio < 1, capacity >= 2 and degree >= 1")
    require(min(arrivals, upper, w, g, z) > 0, "arrival_rate, upper, load, lower, base_rate > 0")
    require(decay >= 0, "decay >= 0")
    require(len(lists) == c + 1, "'coefficients holds C + 1 lists'")
    for n, values in enumerate(lists):
        require(len(values) == comb(degree + n, n), f"'coefficients[{n}] has binomial(N + n, n) values'")
    check_coefficients(lists, degree, arrivals, z, decay, g)
    prover.prove("arrival_rate/z >= exp(1 + decay)", 1, dual_margin, arrivals / z, Fraction(0), 2 + decay)
    valuation = {"family": "exponential", "mean": "1"}
    system = System(c, {"arrival_rate": file["arrival_rate"], "service_rate": "1", "valuation": valuation})
    prover.prove("G*(Q - w*Q') >= arrival_rate*exp(-1 - G*Q')", 4 * c, system.static_above, upper, w)
    require(x * g >= upper, "claim.ratio*dynamic.lower >= static.upper")
    return (
        f"with C = {c}, arrival rate {file['arrival_rate']}, exponential valuations of mean 1 and services "
        f"of length exactly 1, no fixed price earns more than {claim['ratio']} of the best fully dynamic "
        "revenue; this rests on the written lemmas of docs/dynamic.md"
    )


# ---- Command line ----

KINDS = {
    "lower-bound": check_lower_bound,
    "block-bound": check_block_bound,
    "block-refutation": check_block_refutation,
    "system": check_system,
    "fixed-service": check_fixed_service,
}


def reads(data: bytes) -> bool:
    """Whether a certificate is within this checker's scope. Nothing in it is checked."""
    with suppress(Verdict):
        if (file := parse(data, inf))["kind"] == "system":
            conform_system(file)
        return True
    return False


def check(data: bytes | bytearray, limits: argparse.Namespace) -> tuple[int, str]:
    try:
        file = parse(data, limits.max_bytes)
        # In these two kinds every integer is a capacity. The others limit theirs as they count their work.
        counts = limits.max_capacity if file["kind"] in ("lower-bound", "system") else inf
        limit_values(file, limits.max_digits, counts)
        return VERIFIED, KINDS[file["kind"]](file, limits)
    except Verdict as verdict:
        return verdict.args[0], verdict.args[1]
    except Exception as error:
        return UNDECIDED, f"internal failure: {error!r}"


def check_file(name: str, limits: argparse.Namespace) -> tuple[int, str]:
    data = bytearray()
    try:
        with Path(name).open("rb") as file:
            while len(data) <= limits.max_bytes and (chunk := file.read(1 << 16)):
                data += chunk
    except (OSError, ValueError) as error:
        return REFUSED, f"not readable: {error}"
    return check(data, limits)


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
            code, reason = check_file(name, options)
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
