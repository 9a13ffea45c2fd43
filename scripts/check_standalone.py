#!/usr/bin/env python3
"""A second checker for the certificates of `certify`: one file, which needs only Python's standard library.

A certificate is a JSON file whose numbers prove a claim about pricing C reusable units, such as "some fixed
price always earns 97.55% of what inventory-based prices earn". This script proves each inequality that the
specification asks of those numbers, and prints the claim. Run it with --help for the options and exit codes.

It was written from the specification alone, and shares no code with the `certify` package, so that the two
checkers do not share a fault. Pages named below, such as format.md, are in the project's docs/ folder.
A title in quotation marks is a section of the page that is named beside it, or else at the head of its part.

Contents. Each part uses only those before it, and begins at a comment with its number.

     1. Outcomes             The exit codes, and how a check ends without verifying
     2. Real arithmetic      Bounds from below and from above, and exact fractions for ties
     3. Lambert's function   The sum γ(t) of the benchmark `fixed-service`
     4. Proving              One inequality, at rising precision, within the limits
     5. Syntax               The shape of each kind of certificate
     6. Work                 The steps that each kind counts against --max-work
     7. Claims               The sentence that a verified certificate proves
     8. Lower bounds         The kind `lower-bound`
     9. Blocks               The kinds `block-bound` and `block-refutation`
    10. Systems              The kind `system`, with one class on one resource
    11. Polynomial policies  The kind `fixed-service`
    12. Gates                Whether a claim implies what the user asked for
    13. Checking files       From bytes to an exit code, with an optional time limit
    14. Command line         The options, and the layout of the output

To see why a file is verified, start at the `check_…` function of its kind. Every inequality there is either a
comparison of fractions, passed to `require`, or a *margin*, passed to `Prover.prove`. A margin is a function
that bounds the inequality's larger side minus its smaller side. The inequality holds if it is at least 0.

Symbols used throughout (format.md, "Functions"):

    C, or c     the capacity, that is, the number of units
    x           the bound: the share of the benchmark's revenue that the certificate states
    α, ξ, k     α names the class of valuations; ξ = 1 − α and k = ξ/α. MHR (monotone hazard rate) is α = 1
    u(v)        (1 − v^(−ξ))/ξ, and log v at ξ = 0
    ψ(s)        ((1 − ξ·s)/α)^(−α/ξ), and exp(s − 1) at ξ = 0
    B_C(w)      Erlang's loss formula: the chance that all C units are busy at the offered load w
    S, Q, A     S_C = 1 − B_C is the service level, Q_C = 1/S_C, and A_C(w) = w·S_C(w) is the carried load
"""

import argparse
import decimal
import json
import os
import re
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import accumulate, combinations, pairwise
from math import ceil, comb, floor, inf, isqrt
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

Number = Any  # A Decimal in rounded arithmetic, a Fraction in exact arithmetic, or an int in either.
Function = Callable[[Number], Number]
Limits = argparse.Namespace  # It has an attribute for each of LIMITS, such as `max_block_capacity`.
LIMITS = {"bytes": 32_000_000, "digits": 1_000, "capacity": 10**6, "block-capacity": 10**10, "work": 10**9}
INFINITY = Decimal("Infinity")


# ---- 1. Outcomes (format.md, "Verdicts") ----


class Outcome(NamedTuple):
    """How the check of one file ends: its exit code, and the word that is printed for it."""

    code: int
    word: str


VERIFIED = Outcome(0, "VERIFIED")
FAILED = Outcome(1, "FAILED")  # A condition of the certificate is false.
INSUFFICIENT = Outcome(1, "INSUFFICIENT")  # The certificate is valid, but does not pass the gates.
REFUSED = Outcome(2, "REFUSED")  # The file is unreadable, malformed, past a limit, or of a kind not read.
UNDECIDED = Outcome(3, "UNDECIDED")
INTERRUPTED = 130
NOT_READ = "this checker does not read it, though `certify verify` may"


class NotVerified(Exception):
    """Ends the check of a file without verifying it. `reason` gives the place and the cause."""

    def __init__(self, outcome: Outcome, reason: str) -> None:
        """Keep the outcome, which is never VERIFIED, and the reason to print."""
        super().__init__(reason)
        self.outcome, self.reason = outcome, reason


def require(condition: object, reason: str) -> None:
    """Raise NotVerified(FAILED) with this reason, unless the condition holds."""
    if not condition:
        raise NotVerified(FAILED, reason)


def refuse(reason: str) -> NoReturn:
    """Raise NotVerified(REFUSED): the file will not be checked at all."""
    raise NotVerified(REFUSED, reason)


def quoted(text: str) -> str:
    """Return text in a form that cannot pass for this script's own words (format.md, "Text from the file").

    It is cut to 40 characters before the quotes go on. Quotes, backslashes and all that is not printable
    ASCII are escaped, so the only quotation marks in the result are the outer two.
    """
    shown = ""
    for character in text:
        escaped = {'"': r"\x22", "'": r"\x27"}.get(character) or character.encode("unicode_escape").decode()
        if len(shown + escaped) > 40:
            return f'"{shown}..."'
        shown += escaped
    return f'"{shown}"'


# ---- 2. Real arithmetic ----


class Side:
    """Arithmetic whose every result errs to one side of the true value; `other` errs to the other side.

    Arguments count as exact. So a formula stays on its side if it takes each part that it increases with
    from `self`, and each part that it decreases with from `other`. Any method may raise ArithmeticError,
    which means that no bound was found. The functions are those of format.md, "Functions".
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
        """Bound k·x, for a fraction k of either sign."""
        return self.div(self.mul(x, k.numerator), k.denominator)

    def number(self, k: Fraction) -> Number:
        """Bound the fraction k."""
        return self.div(k.numerator, k.denominator)

    def log_k(self, k: Fraction) -> Function:
        """Return a bound on the increasing function w ↦ (1 − w^(−k))/k, for w > 0. At k = 0 it is log w.

        u is log_k(ξ), and ψ⁻¹ is 1 + log_k(ξ/α).
        """
        if k == 0:
            return self.log
        power, (n, d) = (self.other if k > 0 else self).power(-k), (1 / k).as_integer_ratio()
        return lambda w: self.div(self.fma(power(w), -n, n), d)

    def exp_k(self, k: Fraction, t: Number) -> Number:
        """Bound (1 − k·t)^(−1/k), the inverse of `log_k`. At k = 0 it is exp t.

        Where 1 − k·t ≤ 0, it is 0 if k < 0 and infinite if k > 0. So it never falls as t rises.
        u⁻¹(t) is exp_k(ξ, t), and ψ(s) is exp_k(ξ/α, s − 1).
        """
        if k == 0:
            return self.exp(t)
        inner = self.other if k > 0 else self
        base = inner.add(1, inner.scale(t, -k))
        if base <= 0:
            return INFINITY if k > 0 else 0
        return self.power(-1 / k)(base)

    def inverse_b(self, c: int, w: Number) -> Number:
        """Bound 1/B_c(w), for w > 0, by Erlang's recursion 1/B_i = 1 + (i/w)/B_{i−1}. It falls as w rises."""
        fma, mul, v, one = self.fma, self.mul, self.div(1, w), self.div(1, 1)
        total = one
        for i in range(1, c + 1):
            total = fma(mul(total, i), v, one)
        return total

    def series(self, c: int, v: Fraction) -> Number:
        """Bound v·T, where S_c(c·v) = T/(1 + T) and v > 0 (format-blocks.md). It equals 1/B_{c−1}(c·v)."""
        return self.inverse_b(c - 1, self.other.number(c * v))

    def q(self, c: int, w: Fraction) -> Number:
        """Bound Q_c(w) = 1/S_c(w) = 1 + (w/c)·B_{c−1}(w), for w ≥ 0."""
        if w == 0:
            return 1
        return self.add(1, self.div(self.number(w / c), self.other.inverse_b(c - 1, self.number(w))))

    def throughput(self, c: int, w: Number) -> Number:
        """Bound the carried load A_c(w) = 1/(1/w + B_{c−1}(w)/c), for w ≥ 0. It rises with w."""
        if c == 0 or w == 0:
            return 0
        blocked = self.other.div(1, self.mul(c, self.inverse_b(c - 1, w)))
        return self.div(1, self.other.add(self.other.div(1, w), blocked))

    def q_slope(self, c: int, w: Fraction) -> Number:
        """Bound the derivative Q_c'(w) = (c − A_{c−1}(w))·B_{c−1}(w)/c, for w > 0. No factor is negative."""
        idle = self.sub(c, self.other.throughput(c - 1, self.other.number(w)))
        return self.div(idle, self.other.mul(c, self.other.inverse_b(c - 1, self.number(w))))


class Rounded(Side):
    """Decimals rounded down or up, also on overflow and underflow. An undefined operation raises.

    The `decimal` module rounds exp, ln and sqrt correctly to the nearest number, whatever the rounding mode.
    So the true value lies between the two neighbours of their result, and `outward` steps to one of them.

    A result may have an exponent of ±10^15. Compare it or compute with it, but never convert it to a
    Fraction, nor a large one to an int: that would not end.
    """

    LEADING = decimal.Context(3, decimal.ROUND_FLOOR, decimal.MIN_EMIN, decimal.MAX_EMAX, traps=[])
    THOUSANDTHS, THOUSANDTH = decimal.Context(6, decimal.ROUND_FLOOR), Decimal("0.001")

    def __init__(self, digits: int, up: bool) -> None:
        """Keep `digits` significant digits. Use `down_and_up`, which also links the two sides."""
        mode, span = decimal.ROUND_CEILING if up else decimal.ROUND_FLOOR, decimal.MAX_EMAX // 1000
        c = decimal.Context(
            digits, mode, -span, span, traps=[decimal.InvalidOperation, decimal.DivisionByZero]
        )
        self.add, self.sub, self.mul, self.div, self.fma = c.add, c.subtract, c.multiply, c.divide, c.fma
        self.digits, self.up, self.context = digits, up, c
        self.outward = c.next_plus if up else c.next_minus
        self.slow_exp = lru_cache(1 << 14)(self.library_exp)
        self.slow_log = lru_cache(1 << 14)(self.library_log)
        self.log_terms = [c.divide(2, 2 * j + 1) for j in reversed(range(digits // 4))]
        self.exp_terms = list(accumulate(range(1, digits // 3 + 1), c.divide, initial=Decimal(1)))[::-1]
        for terms in (self.log_terms, self.exp_terms) if up else ():
            terms[0] = c.multiply(terms[0], 2)

    def library_exp(self, text: str) -> Decimal:
        """Bound exp of the number in `text`, which is quicker to hash than a Decimal. exp 0 is exactly 1."""
        x = Decimal(text)
        return Decimal(1) if x == 0 else max(self.outward(self.context.exp(x)), Decimal(0))

    def library_log(self, text: str) -> Decimal:
        """Bound log of the number in `text`. log 1 is exactly 0, not 0's neighbour with its huge exponent."""
        x = Decimal(text)
        return Decimal(0) if x == 1 else self.outward(self.context.ln(x))

    def polynomial(self, terms: list[Decimal], x: Number) -> Number:
        """Bound a polynomial at x ≥ 0. Its coefficients are positive, and listed from the highest power."""
        fma, total = self.fma, 0
        for coefficient in terms:
            total = fma(total, x, coefficient)
        return total

    def exp(self, x: Number) -> Number:
        """Bound exp x = exp m·Σ z^j/j!, where m is x rounded down to three decimals and z = x − m.

        As 0 ≤ z ≤ 1/1000, a partial sum is a lower bound, and doubling its last term gives an upper bound.
        """
        if not -100 < x < 100:
            return self.slow_exp(str(x))
        m = self.THOUSANDTHS.quantize(x, self.THOUSANDTH)
        return self.mul(self.slow_exp(str(m)), self.polynomial(self.exp_terms, self.sub(x, m)))

    def log(self, x: Number) -> Number:
        """Bound log x = log m + Σ 2·z^(2j+1)/(2j + 1), with m = x cut to three digits and z = (x−m)/(x+m).

        As 0 ≤ z < 1/100, a partial sum is a lower bound. The terms left out add up to less than
        z²/(1 − z²) < 1 times the last one kept, so doubling that one gives an upper bound.
        """
        m = self.LEADING.plus(x)
        z = self.div(self.sub(x, m), self.other.add(x, m))
        return self.fma(self.polynomial(self.log_terms, self.mul(z, z)), z, self.slow_log(str(m)))

    def series(self, c: int, v: Fraction) -> Number:
        """Bound v·T = 1 + r_{c−1} + r_{c−1}·r_{c−2} + …, where r_j = j/(c·v), from the terms that matter.

        Integers count units of 2^(−bits). `>>` rounds down, so to round up the terms are kept negated.
        Past `enough`, S is 1 to this precision, and the bounds are `enough` and infinity.
        """
        sign, bits, enough = -1 if self.up else 1, 10 * self.digits // 3 + 2 * c.bit_length(), 10**self.digits
        one = 1 << bits
        # An r_1 past `enough` takes the sum past it at the first term, so it need be no larger.
        r_1, term, total = min(abs(sign * one // (c * v)), enough * one), sign * one, sign * one
        for top in range(c - 1, 0, -64):
            # Later ratios are smaller than r, so a geometric series bounds the rest of the terms.
            if (r := top * r_1) < one and (rest := term * r // (one - r)) * sign * enough <= abs(total):
                total += rest if self.up else 0
                break
            for j in range(top, max(top - 64, 0), -1):
                term = term * j * r_1 >> bits
                total += term
            if abs(total) > enough * one:
                return INFINITY if self.up else Decimal(enough)
        return self.div(abs(total), one)

    def power(self, k: Fraction) -> Function:
        """Return a bound on the function x ↦ x^k, for x > 0."""
        n, d = k.as_integer_ratio()
        if (n, d) == (1, 2):  # This case and the next only save time, at α = 2 and α = 1/2.
            return lambda x: self.outward(self.context.sqrt(x))
        if (n, d) == (-1, 1):
            return lambda x: self.div(1, x)
        log = (self if k > 0 else self.other).log
        return lambda x: self.exp(self.div(self.mul(log(x), n), d))


@cache
def down_and_up(digits: int) -> tuple[Rounded, Rounded]:
    """Return the arithmetic that rounds down and the one that rounds up, at this many significant digits."""
    down, up = Rounded(digits, up=False), Rounded(digits, up=True)
    down.other, up.other, down.down, up.down = up, down, down, down
    return down, up


def size(x: Fraction) -> int:
    """Return the number of bits in the longer of a fraction's two parts."""
    return max(x.numerator.bit_length(), x.denominator.bit_length())


class Exact(Side):
    """Exact fractions, which decide a tie such as G(3) ≥ 15/19 (format.md, "Verdicts").

    It raises ArithmeticError at a value that is irrational, infinite, or longer than `bits`.
    """

    def __init__(self, bits: int, spend: Callable[[int], None]) -> None:
        """`spend` is told the steps of each operation, and raises NotVerified when the work has run out."""
        self.other, self.down, self.bits, self.spend = self, self, bits, spend
        self.add, self.sub = lambda x, y: self.fma(x, 1, y), lambda x, y: self.fma(y, -1, x)
        self.mul, self.div = lambda x, y: self.fma(x, y, 0), lambda x, y: self.fma(x, 1 / Fraction(y), 0)
        self.exp, self.log = lambda x: self.only_if(x == 0, 1), lambda x: self.only_if(x == 1, 0)

    def only_if(self, condition: bool, value: Number) -> Number:
        """Return the value if the condition holds, and otherwise raise ArithmeticError."""
        if not condition:
            raise ArithmeticError
        return value

    def pay_for(self, bits: int) -> None:
        """Count one operation on numbers of this length. Its time grows with the square of the length."""
        self.spend(1 + (bits >> 10) ** 2)

    def fma(self, x: Number, y: Number, z: Number) -> Number:
        """Return x·y + z."""
        result = Fraction(x) * Fraction(y) + Fraction(z)
        self.pay_for(size(result))
        return self.only_if(size(result) <= self.bits, result)

    def root(self, n: int, degree: int) -> Number:
        """Return the whole number r ≥ 0 with r^degree = n, if there is one. It uses Newton's method."""
        r = 1 if degree >= n.bit_length() else 2 << n.bit_length() // degree
        while r**degree > n:
            self.pay_for(n.bit_length())
            r = ((degree - 1) * r + n // r ** (degree - 1)) // degree
        return self.only_if(r**degree == n, r)

    def power(self, k: Fraction) -> Function:
        """Return the function x ↦ x^k, for x > 0."""

        def raised(x: Fraction) -> Number:
            """Return x^k, having first made sure that it is rational and not too long."""
            root = Fraction(self.root(x.numerator, k.denominator), self.root(x.denominator, k.denominator))
            return self.only_if((size(root) - 1) * abs(k.numerator) <= self.bits, root) ** k.numerator

        return raised


# ---- 3. Lambert's function (format-blocks.md, "The closed form") ----
#
# W(z) is the solution w of w·exp(w) = z on the principal branch. In this part an integer n stands for the
# number n/2^bits, and a "unit" is 1/2^bits. Rounding both parts of a complex number moves it under 2 units.


class Disc(NamedTuple):
    """The complex numbers within `radius` of x + iy. All three are counted in units."""

    x: int
    y: int
    radius: int


@cache
def pi(bits: int) -> int:
    """Return π to within 2 units, by Machin's formula π = 16·arctan(1/5) − 4·arctan(1/239).

    Each term of the two alternating series errs by less than one finer unit, and so does the rest of each.
    Together that is less than 5·(bits + guard) + 40 finer units, which is less than one unit.
    """
    guard, total = bits.bit_length() + 8, 0
    for factor, n in ((16, 5), (-4, 239)):
        power, j = (1 << bits + guard) // n, 0
        while power:
            total += (-factor if j % 2 else factor) * (power // (2 * j + 1))
            power, j = power // (n * n), j + 1
    return total >> guard


def complex_exp(x: int, y: int, bits: int) -> Disc:
    """Return a disc that holds exp z for every z within 4 units of x + iy.

    It halves z until |z| < 2^(−small), sums Taylor's series, and squares the sum once for each halving.
    To halve z it keeps the same integers and makes the unit finer.
    """
    if x < -bits << bits:  # exp(−bits) is far less than one unit.
        return Disc(0, 0, 1)
    small = isqrt(bits)
    halvings = max(0, (abs(x) + abs(y)).bit_length() - bits + small)
    fine = bits + halvings
    a = one = 1 << fine
    b = 0
    for j in range(fine // small, 0, -1):
        a, b = one + (a * x - b * y >> fine) // j, (a * y + b * x >> fine) // j
    radius = 11  # 2 for all the rounding, 1 for the terms left out, and 2·4 for the doubt about z.
    for _ in range(halvings):
        radius = ((2 * (abs(a) + abs(b)) + radius) * radius >> fine) + 3
        a, b = a * a - b * b >> fine, 2 * a * b >> fine
    return Disc(a >> halvings, b >> halvings, (radius >> halvings) + 3)


def quotient(x: int, y: int, a: int, b: int, bits: int) -> tuple[int, int]:
    """Return (x + iy)/(a + ib) to within 2 units. Raises ZeroDivisionError if a = b = 0."""
    norm = a * a + b * b
    return (x * a + y * b << bits) // norm, (y * a - x * b << bits) // norm


def enclose_root(c: int, exponent: tuple[int, int], guess: tuple[int, int], bits: int, radius: int) -> Disc:
    """Return a disc of about this radius, or less, that holds a solution of w·exp(w) = z, on some branch.

    Here z = (c/(c + 1))·exp(L), for any L within 4 units of `exponent`. Newton's method runs from `guess`,
    which need not be trusted. Raises ArithmeticError if it does not converge.

    At the point w, let p be the computed value of z·exp(−w), with the error ε. Newton's step is
    d = (p − w)/(1 + p). A solution w + δ is a zero of

        w + δ − z·exp(−w − δ)  =  (1 + p)·(δ − d)  −  p·(exp(−δ) − 1 + δ)  −  ε·exp(−δ).

    Suppose that |d| and ρ are at most r, and r ≤ 1/2. On the circle |δ − d| = ρ, the last two terms add up to
    at most 4·r²·|p| + 3·|ε|. If |1 + p|·ρ is larger, Rouché's theorem puts a zero inside that circle.
    """
    one, (x, y) = 1 << bits, guess
    for _ in range(30 + bits.bit_length()):
        value = complex_exp(exponent[0] - x, exponent[1] - y, bits)
        px, py, error = value.x * c // (c + 1), value.y * c // (c + 1), value.radius + 2
        dx, dy = quotient(px - x, py - y, one + px, py, bits)
        x, y, r = x + dx, y + dy, abs(dx) + abs(dy) + 2 + radius
        others = (4 * r * r * (abs(px) + abs(py)) >> bits) + 1 + 3 * error * one
        rho = others // max(abs(one + px), abs(py)) + 1
        if rho <= radius and 2 * r <= one:
            return Disc(x, y, rho + 2)
        if r > 8 * one:  # After a wild step, the next exponential could be too large to compute.
            break
    raise ArithmeticError


def is_principal(root: Disc, bits: int) -> bool:
    """Return True only if each solution of w·exp(w) = z in the disc is W(z), given that 0 ≤ arg z < π.

    A solution w = x + iy has arg w + y = arg z + 2πm for a whole number m, and is W(z) just if m = 0.
    If y < π, the left side is below 2π, so m ≤ 0. That alone is not enough: the branch m = −1 can have
    |y| < π too. It has arg w + y < −π, which is impossible if y > 0. It is also impossible if x and y are
    both above −1/2, since then a negative y has π + arg w ≥ arctan(2·|y|) ≥ |y|.
    """
    least_x, least_y, half = root.x - root.radius, root.y - root.radius, 1 << bits - 1
    return root.y + root.radius < pi(bits) - 2 and (least_y > 0 or min(least_x, least_y) > -half)


@lru_cache(1)  # The bound from below and the bound from above come from one computation.
def gamma(digits: int, c: int, exponent: Fraction) -> tuple[Fraction, Fraction]:
    """Return bounds from below and above on γ(t) = Σ_{k=1..c} W(−t·exp(2πik/N)), which is real.

    Here N = c + 1 and t = (c/N)·exp(exponent). The arguments of W are t·exp(iπj/N), for j = 2k − N.
    Those for j and −j are conjugate, so only j ≥ 0 is computed, and each j > 0 counts twice.
    Raises ArithmeticError if some W cannot be enclosed.
    """
    n, slack = c + 1, 12 + c.bit_length()
    bits = 3 * digits + slack
    one = 1 << bits
    real = floor(exponent * one)  # It errs by under 1 unit, and each angle by under 3.
    # W(t) is about log t − log log t for a large t. The rest are guessed from dW/d(angle) = i·W/(1 + W).
    guess = max(0, real - (real >> bits).bit_length() * one * 693_147 // 10**6), 0
    root, angle, total, error = enclose_root(c, (real, 0), guess, bits, 1 << slack), 0, 0, 0
    for j in range(n % 2, c, 2):
        turn = pi(bits) * j // n - angle
        a, b = quotient(root.x, root.y, one + root.x, root.y, bits)
        angle, guess = angle + turn, (root.x - (turn * b >> bits), root.y + (turn * a >> bits))
        root = enclose_root(c, (real, angle), guess, bits, 1 << slack)
        if not is_principal(root, bits):
            raise ArithmeticError
        copies = 2 if j else 1
        total, error = total + copies * root.x, error + copies * root.radius
    return Fraction(total - error, one), Fraction(total + error, one)


# ---- 4. Proving (format.md, "Verdicts" and "Close calls") ----


class Prover:
    """Proves inequalities, and counts any extra work that a close one takes against --max-work."""

    def __init__(self, limits: Limits, steps: int) -> None:
        """`steps` is the work of the whole file at the first precision. Refuses it if that is too much."""
        self.work_left, self.most_words = limits.max_work - steps, limits.max_digits // 4
        if self.work_left < 0:
            refuse(f"checking it would take more than {limits.max_work:,} steps, the limit --max-work")

    def spend(self, steps: int, problem: str) -> None:
        """Count work that was not planned. If that passes the limit, raise NotVerified(UNDECIDED)."""
        self.work_left -= steps
        if self.work_left < 0:
            raise NotVerified(UNDECIDED, f"{problem} within --max-work")

    def prove(
        self,
        what: str,
        steps: int,
        margin: Callable[..., Number],
        *arguments: object,
        if_false: str = "",
        most_words: int = 0,
    ) -> None:
        """Return only on proof that margin(side, *arguments) ≥ 0. `what` names that inequality and its place.

        A bound from below that is at least 0 proves it. A negative bound from above raises
        NotVerified(FAILED), with the reason `if_false` if one is given. If neither comes, exact fractions are
        tried, and then twice the precision. Precision is counted in words of 20 digits, just over 64 bits,
        up to `most_words` if that is given. A repeat at n words costs n²·steps, and n/16 times that past 16
        words, where the series for exp and log grow long. At either limit it raises NotVerified(UNDECIDED).
        """
        words, most_words = 1, most_words or self.most_words
        while True:
            down, up = down_and_up(20 * words)
            with suppress(ArithmeticError):
                if margin(down, *arguments) >= 0:
                    return
            if_false, too_close = if_false or f"{what} is false", f"{what} is too close to decide"
            with suppress(ArithmeticError):
                require(margin(up, *arguments) >= 0, if_false)
            with suppress(ArithmeticError):
                exact = Exact(256 * words, partial(self.spend, problem=too_close))
                require(margin(exact, *arguments) >= 0, if_false)
                return
            if words >= most_words:
                raise NotVerified(UNDECIDED, f"{too_close} within --max-digits")
            words = min(2 * words, most_words)
            self.spend(words**2 * max(1, words // 16) * steps, too_close)


# ---- 5. Syntax (format.md, "Syntax") ----

# A shape is a pattern for a string, a set of JSON types, a list of one shape, or a dict of shapes.
NUMBER, NAME = re.compile(r"-?[0-9]+(?:\.[0-9]+|/0*[1-9][0-9]*)?"), re.compile(".*", re.DOTALL)
OPTIONAL = {"provenance", "s"}
HEADER = {"format": {int}, "kind": NAME, "provenance": {dict}}
LINE = {"a": NUMBER, "b": NUMBER, "s": [NUMBER], "ends": [NUMBER]}
VALUATIONS, MHR = re.compile(f"mhr|uniform|alpha={NUMBER.pattern}"), re.compile("mhr")
RANGE, CLOSED_RANGE = {"from": {int}, "to": {int, type(None)}}, {"from": {int}, "to": {int}}
LOWER_BOUND = HEADER | {
    "valuations": re.compile(f"regular|{VALUATIONS.pattern}"),
    "rule": re.compile("monotone|chord"),
    "claim": {"bound": NUMBER, **RANGE},
    "capacities": [{"C": {int}, "bound": NUMBER, "start": NUMBER, "lines": [LINE]}],
}
STAGE = {"length": NUMBER, "steps": {int}, "rho": NUMBER, "kappa": NUMBER, "eta": NUMBER}
BLOCK_LINE = {"b": NUMBER, "g": NUMBER, "end": NUMBER}
REFUTING_BLOCK = {**CLOSED_RANGE, "b": NUMBER, "g": NUMBER, "rate": NUMBER, "static": NUMBER}


def block_shape(valuations: Any, capacities: Any, block: Any) -> Any:
    """Return the shape of a file of either block kind, from the shapes of the parts that differ."""
    claim = {"bound": NUMBER, **capacities}
    return HEADER | {"valuations": valuations, "benchmark": NAME, "claim": claim, "blocks": [block]}


# Each block kind has a shape for each benchmark that it allows.
BOUND_BLOCK = {**RANGE, "start": NUMBER}
BLOCK_BOUND = {
    "inventory": block_shape(VALUATIONS, RANGE, {**BOUND_BLOCK, "lines": [{**BLOCK_LINE, "steps": {int}}]}),
    "fixed-service": block_shape(MHR, RANGE, {**BOUND_BLOCK, "lines": [BLOCK_LINE]}),
    "dynamic": block_shape(MHR, RANGE, {**BOUND_BLOCK, "lines": [{**BLOCK_LINE, "stages": [STAGE]}]}),
}
BLOCK_REFUTATION = {
    "inventory": block_shape(VALUATIONS, CLOSED_RANGE, {**REFUTING_BLOCK, "steps": {int}}),
    "fixed-service": block_shape(MHR, CLOSED_RANGE, REFUTING_BLOCK),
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
    """Refuse the file unless this JSON value has this shape. `where` names the value in the message."""
    if type(shape) is re.Pattern and type(value) is str:
        if not shape.fullmatch(value):
            refuse(f"{where} cannot be {quoted(value)}")
    elif type(shape) is list and type(value) is list:
        for place, item in enumerate(value):
            conform(item, shape[0], f"{where}[{place}]")
    elif type(shape) is dict and type(value) is dict:
        if unknown := value.keys() - shape.keys():
            refuse(f"{where} has the unknown key {quoted(min(unknown))}")
        if missing := shape.keys() - value.keys() - OPTIONAL:
            refuse(f"{where} lacks the key {quoted(min(missing))}")
        for key, item in value.items():
            conform(item, shape[key], f"{where}.{key}")
    elif type(shape) is not set or type(value) not in shape:
        refuse(f"{where} has the wrong JSON type")


def shape_for_benchmark(file: Any, shapes: dict[str, Any]) -> Any:
    """Return the shape for the benchmark of a block certificate. Refuses a benchmark that has none."""
    if file.get("benchmark") not in list(shapes):
        refuse(f"file.benchmark must be one of {', '.join(shapes)}")
    return shapes[file["benchmark"]]


def rational(text: str) -> Fraction:
    """Return the exact value of a decimal or a fraction, whose syntax has been checked."""
    top, _, bottom = text.partition("/")  # Decimal reads any number of digits, exactly.
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom)) if bottom else Fraction(Decimal(top))


def alpha_of(valuations: str) -> Fraction:
    """Return the α of a class of valuations. Refuses `alpha=A` unless 1/100 ≤ A ≤ 10."""
    named = {"mhr": "1", "uniform": "2", "regular": "0"}
    alpha = rational(named.get(valuations, valuations.removeprefix("alpha=")))
    if valuations != "regular" and not Fraction(1, 100) <= alpha <= 10:
        refuse("alpha is outside the supported range, 1/100 to 10")
    return alpha


# ---- 6. Work (format.md, "Work") ----
#
# These functions run before the syntax is checked, so that a large file is refused quickly. On a malformed
# file they may raise any of the errors that `admit` catches.


def limit_values(file: Any, max_digits: int, max_count: float) -> None:
    """Refuse the file if, outside `provenance`, a string is too long or an integer too large."""
    values = [value for key, value in file.items() if key != "provenance"]
    for value in values:  # The list grows until it holds every nested value.
        if type(value) is str:
            if len(value) > max_digits:
                refuse("a string is longer than the limit --max-digits")
        elif type(value) in (list, dict):
            values += value.values() if type(value) is dict else value
        elif type(value) is int and abs(value) > max_count:
            refuse("a count is past the limit --max-capacity")


def admit(file: Any, shape: Any, work: Callable[[Any, Limits], int], limits: Limits) -> Prover:
    """Refuse a file that is too much work or lacks this shape. Otherwise return the Prover for it."""
    try:
        prover = Prover(limits, work(file, limits))
    except (KeyError, TypeError, OverflowError):
        conform(file, shape, "file")  # This refuses the file, and names what is malformed.
        raise
    conform(file, shape, "file")
    return prover


def limited(c: Number, limits: Limits) -> Number:
    """Return |c|, for a capacity whose work grows in proportion to it. Refuses one past --max-capacity."""
    if abs(c) > limits.max_capacity:
        refuse("a capacity is past the limit --max-capacity")
    return abs(c)


def limit_blocks(file: Any, limits: Limits) -> None:
    """Refuse a block certificate if some `from` or `to` is past --max-block-capacity."""
    for part in (file["claim"], *file["blocks"]):
        if max(abs(part["from"]), abs(part["to"] or 0)) > limits.max_block_capacity:
            refuse("a capacity is past the limit --max-block-capacity")


COST_STEPS = 4  # for each step of the recurrence of costs
LAMBERT_STEPS = 12  # for each unit of capacity in γ(t)
SWEEP_STEPS = 2  # for each unit of capacity in one step of a sweep


def series_steps(c: Number) -> int:
    """Return V(c), the steps of one service level in a block at the capacity c."""
    root = isqrt(abs(c))
    return 50 + root + min(10 * root, 5000)


def lower_bound_work(file: Any, _: Limits) -> Number:
    """Return the steps of a `lower-bound`."""
    entries = file["capacities"]
    steps = sum(abs(e["C"]) * (1 + sum(1 + len(line["ends"]) for line in e["lines"])) for e in entries)
    return steps + abs(file["claim"]["from"]) + len(entries)


def block_bound_work(file: Any, limits: Limits) -> Number:
    """Return the steps of a `block-bound`. Refuses a capacity that is past a limit."""
    limit_blocks(file, limits)
    work = 0
    for block in file["blocks"]:
        c, lines = block["from"], block["lines"]
        work += series_steps(c) * (1 + len(lines))
        if file["benchmark"] == "inventory":
            work += COST_STEPS * sum(abs(line["steps"]) for line in lines)
        elif lines and file["benchmark"] == "fixed-service":
            work += LAMBERT_STEPS * limited(c, limits) * len(lines)
        elif lines:
            steps = sum(abs(stage["steps"]) for line in lines for stage in line["stages"])
            work += SWEEP_STEPS * limited(c, limits) * steps
    return work


def refutation_work(file: Any, limits: Limits) -> Number:
    """Return the steps of a `block-refutation`. Refuses a capacity that is past a limit."""
    limit_blocks(file, limits)
    work = 0
    for block in file["blocks"]:
        work += series_steps(block["to"])
        if file["benchmark"] == "inventory":
            work += COST_STEPS * abs(block["steps"])
        else:
            work += LAMBERT_STEPS * limited(block["to"], limits)
    return work


def fixed_service_work(file: Any, limits: Limits) -> Number:
    """Return the steps of the kind `fixed-service`. Refuses a capacity that is past the limit."""
    c = limited(file["claim"]["capacity"], limits)
    return 4 * c + sum((n + 4) * len(values) for n, values in enumerate(file["dynamic"]["coefficients"]))


# ---- 7. Claims ----

# The benchmarks from the weakest to the strongest. A guarantee against one holds against those before it.
BENCHMARKS = {
    "inventory": "the best inventory-based revenue",
    "fixed-service": "the best fully dynamic revenue with fixed service times",
    "dynamic": "the best fully dynamic revenue",
}


class Guarantee(NamedTuple):
    """Some fixed price earns the share `bound` of the benchmark's revenue, at each C from `first` to `last`.

    That holds for every system with one class of α-strongly regular valuations. `last` is None for no end.
    """

    bound: Fraction
    first: int
    last: int | None
    alpha: Fraction
    benchmark: str


class Proved(NamedTuple):
    """What a verified certificate proves: a sentence, its premises, and the guarantee if it is one."""

    sentence: str
    premises: str
    guarantee: Guarantee | None = None


def as_fraction(x: Fraction) -> str:
    """Write x as p/q, or as p if it is whole. Unlike `str`, this works at any number of digits."""
    return f"{Decimal(x.numerator)}/{Decimal(x.denominator)}".removesuffix("/1")


def share(x: Fraction) -> str:
    """Write a share exactly: as a percentage if its decimals end, and otherwise as a fraction."""
    exact = decimal.Context(2 * size(x) + 3, traps=[])
    percent = exact.divide(100 * x.numerator, x.denominator)
    return as_fraction(x) if exact.flags[decimal.Inexact] else f"{percent:f}%"


def capacities(first: int, last: int | None) -> str:
    """Name a range of capacities."""
    if first == last:
        return f"the capacity C = {first}"
    return f"every capacity C from {first} " + ("on" if last is None else f"to {last}")


def valuation_class(alpha: Fraction) -> str:
    """Name the class of α-strongly regular valuations (valuations.md)."""
    if alpha in (0, 1):
        return "MHR (monotone hazard rate) valuations" if alpha else "regular valuations"
    return f"alpha-strongly regular valuations (alpha = {as_fraction(alpha)})"


def best_revenue(benchmark: str) -> str:
    """Name a benchmark's revenue, in words and by the name that --benchmark takes."""
    return f"{BENCHMARKS[benchmark]} (benchmark: {benchmark})"


def premises(paper: str, pages: Sequence[str], alpha: Fraction = Fraction(1)) -> str:
    """Say which written proofs lead from the inequalities to the claim (trust.md).

    `paper` names those from the paper, and `pages` those of this project. Another α than 0 or 1 adds one.
    """
    own = [*pages, *([] if alpha in (0, 1) else ["the alpha extension of docs/valuations.md"])]
    text = f"This script proved every inequality. The claim also rests on written proofs: {paper}"
    return text + (f", and this project's own, which are not peer-reviewed: {', '.join(own)}" if own else "")


def guarantee_of(file: Any, benchmark: str, rests_on: str) -> Proved:
    """Return the claim of a `lower-bound` or a `block-bound` whose conditions have all been proved."""
    claim, alpha = file["claim"], alpha_of(file["valuations"])
    guarantee = Guarantee(rational(claim["bound"]), claim["from"], claim["to"], alpha, benchmark)
    customers = "one class of customers" if alpha else "any number of classes of customers"
    price = "one fixed price" if alpha else "one fixed price for each class"
    sentence = (
        f"At {capacities(guarantee.first, guarantee.last)}, with {customers} and {valuation_class(alpha)}, "
        f"{price} always earns at least {share(guarantee.bound)} of {best_revenue(benchmark)}"
    )
    return Proved(sentence, rests_on, guarantee)


# ---- 8. Lower bounds (format.md, "Lower bounds") ----


def service_margin(side: Side, c: int, w: Fraction, x: Fraction) -> Number:
    """The margin of S_c(w) ≥ x at the load w, written as 1/x ≥ Q_c(w). With w = c − 1 it is G(c) ≥ x."""
    return side.sub(side.number(1 / x), side.other.q(c, w))


def dual_margin(side: Side, left: Fraction, k: Fraction, s: Fraction) -> Number:
    """The margin of one dual constraint, left ≥ ψ(s)."""
    return side.sub(side.number(left), side.other.exp_k(k, side.other.number(s - 1)))


def recurrence_margin(side: Side, c: int, k: Fraction, a: Fraction, b: Fraction) -> Number:
    """The margin of a line (a, b) without `s`: w_c, or −1 if an earlier w_i ≤ 0 ("Conditions", 5).

    Here w_0 = −a and w_i = i·(ψ⁻¹(w_{i−1}) − b) − a. Each w_i rises with the one before.
    """
    log_k, first, shift = side.log_k(k), side.number(-a), side.number(1 - b)
    w = first
    for i in range(1, c + 1):
        if w <= 0:
            return -1
        w = side.fma(side.add(log_k(w), shift), i, first)
    return w


def cell_margin(side: Side, c: int, xi: Fraction, t: Fraction, target: Fraction) -> Number:
    """The margin of A_c(u⁻¹(t)) ≥ target. With t = b + a/d, the left side is the line's W(d)."""
    return side.sub(side.throughput(c, side.exp_k(xi, side.number(t))), side.other.number(target))


def check_multipliers(
    values: list[str], c: int, alpha: Fraction, a: Fraction, b: Fraction, where: str, prover: Prover
) -> None:
    """Prove a line (a, b) from its multipliers s_1 … s_C, or raise NotVerified ("Conditions", 4).

    The constraints are −a ≥ ψ(s_1), then i·(s_i − b) − a ≥ ψ(s_{i+1}) for 0 < i < C, and C·(s_C − b) − a ≥ 0.
    """
    require(len(values) == c, f"{where}: s must have C values")
    xi, slack = 1 - alpha, -a  # `slack` is the left side of constraint i.
    k = xi / alpha
    for i, s in enumerate(map(rational, values)):
        at = f"{where}, constraint {i}"
        require(xi <= 0 or xi * s < 1, f"{at}: s_(i+1) is outside the domain of psi")
        prover.prove(f"{at}: i*(s_i - b) - a >= psi(s_(i+1))", 1, dual_margin, slack, k, s)
        slack = (i + 1) * (s - b) - a
    require(slack >= 0, f"{where}, constraint {c}: C*(s_C - b) - a >= 0 is false")


def check_entry(entry: Any, claimed: Fraction, alpha: Fraction, chord: bool, prover: Prover) -> None:
    """Prove the entry of one capacity C, or raise NotVerified ("Conditions", 3 to 7). Its own bound is x.

    It needs claimed ≤ x < 1, S_C(start) ≥ x, a proof of each line, and cells that run without a gap from
    `start` to at least (C² − C/x)/(C − 1). With W as in `cell_margin`, a cell [l, r] needs W(l) ≥ x·r under
    the monotone rule. Under the chord rule it needs W(l) ≥ x·l and W(r) ≥ x·r.
    """
    c, x, left, xi = entry["C"], rational(entry["bound"]), rational(entry["start"]), 1 - alpha
    require(claimed <= x < 1, f"C = {c}: claim.bound <= bound < 1 is false")
    require(left > 0, f"C = {c}, low range: start > 0 is false")
    prover.prove(f"C = {c}, low range: S_C(start) >= x", c, service_margin, c, left, x)
    for number, line in enumerate(entry["lines"], 1):
        where, a, b = f"C = {c}, line {number}", rational(line["a"]), rational(line["b"])
        if "s" in line:
            check_multipliers(line["s"], c, alpha, a, b, where, prover)
        else:
            what = f"{where}: w_0 ... w_(C-1) > 0 and w_C >= 0"
            prover.prove(what, c, recurrence_margin, c, xi / alpha, a, b)
        require(line["ends"], f"{where}: ends must not be empty")
        for cell, right in enumerate(map(rational, line["ends"]), 1):
            at = f"{where}, cell {cell}"
            require(left < right, f"{at}: the ends must increase, but l < r is false")
            if chord:  # A line's later cells open at an end that has been tested already.
                tests = [("W(l) >= x*l", left, left)] if cell == 1 else []
                tests.append(("W(r) >= x*r", right, right))
            else:
                tests = [("W(l) >= x*r", left, right)]
            for inequality, d, end in tests:
                t = b + a / d
                require(xi * t < 1, f"{at}, {inequality}: b + a/d is outside the domain of the inverse of u")
                prover.prove(f"{at}: {inequality}", c, cell_margin, c, xi, t, x * end)
            left = right
    require(left >= (c * c - c / x) / (c - 1), f"C = {c}, high range: end >= (C^2 - C/x)/(C - 1) is false")


def check_lower_bound(file: Any, limits: Limits) -> Proved:
    """Prove a `lower-bound` and return its claim, or raise NotVerified.

    The entries must be for C = from, from + 1, and so on. They reach `to`, or else the first capacity K
    without one has K ≥ 3 and G(K) ≥ claim.bound, where G(C) = S_C(C − 1). Regular valuations have no entries:
    they need G(C) ≥ claim.bound at the claimed C where G is least ("Regular valuations").
    """
    prover = admit(file, LOWER_BOUND, lower_bound_work, limits)
    claim, entries, alpha = file["claim"], file["capacities"], alpha_of(file["valuations"])
    first, last, x = claim["from"], claim["to"], rational(claim["bound"])
    unlisted = first + len(entries)
    require(0 < x < 1, "0 < claim.bound < 1 is false")
    require(first >= 2 and (last is None or first <= last), "2 <= claim.from <= claim.to is false")
    if alpha == 0:
        require(not entries, "for regular valuations, capacities must be empty")
        g_at = 3 if first == 2 and last != 2 else first
    else:
        for c, entry in enumerate(entries, first):
            require(entry["C"] == c, f"C = {c}: the next entry must be for this capacity")
        if last is None:
            require(unlisted >= 3, f"C = {unlisted}: the tail must start at 3 or later")
        else:
            require(last < unlisted, f"C = {unlisted}: this capacity is claimed, but has no entry")
            require(last == unlisted - 1, f"C = {last + 1}: the entries must stop at claim.to")
        g_at = unlisted if last is None else None
    if g_at is not None:
        prover.prove(f"C = {g_at}: G(C) >= claim.bound", g_at, service_margin, g_at, Fraction(g_at - 1), x)
    chord = file["rule"] == "chord" and any(entry["lines"] for entry in entries)
    for entry in entries:
        check_entry(entry, x, alpha, chord, prover)
    if alpha == 0:
        return guarantee_of(file, "dynamic", premises("the paper's Theorem 1 and lemmas (docs/proof.md)", []))
    own = ["the chord rule of docs/proof.md"] if chord else []
    return guarantee_of(file, "inventory", premises("the paper's lemmas (docs/proof.md)", own, alpha))


# ---- 9. Blocks (format-blocks.md) ----
#
# A block runs from the capacity K to L. A rate v is per unit of capacity, and S(v) is S_K(K·v). A line (b, g)
# says that under the demand p = b − u(v), no policy of the benchmark earns more than g per unit.

STATIONARY_LAW = "the stationary law that the paper cites"
BLOCK_PAGES = {
    "inventory": ["docs/blocks.md"],
    "fixed-service": ["docs/blocks.md", "docs/fixed-service.md"],
    "dynamic": [
        "docs/blocks.md",
        "docs/dynamic.md, which assumes that a buyer's service time is independent of the past and unknown "
        "when the price is set",
    ],
}


@lru_cache(8)  # A cell's right end is the next one's left end.
def m_at(side: Side, c: int, v: Fraction) -> Number:
    """Bound m = 1/(v·T), for v > 0. In its terms the service level is S_c(c·v) = 1/(1 + v·m)."""
    return side.div(1, side.other.series(c, v))


def range_margin(side: Side, c: int, v: Fraction, most: Fraction) -> Number:
    """The margin of m ≤ most. That is S(v) ≥ x if most = (1/x − 1)/v, and v·S(v) ≥ x if most = 1/x − 1/v."""
    return side.sub(side.number(most), m_at(side.other, c, v))


def block_cell_margin(side: Side, c: int, xi: Fraction, v: Fraction, b: Fraction, xg: Fraction) -> Number:
    """The margin of v·S(v)·(b − u(v)) ≥ x·g > 0, written as b − x·g/v − u(v) − x·g·m ≥ 0."""
    u = side.other.log_k(xi)(side.other.number(v))
    return side.sub(side.sub(side.number(b - xg / v), u), side.other.scale(m_at(side.other, c, v), xg))


def costs(side: Side, c: int, k: Fraction, b: Fraction, g: Fraction, steps: int) -> tuple[Number, Number]:
    """Run the recurrence of costs, c_{C−1} = g and c_{i−1} = (g − ψ(b − c_i))·C/i, at the capacity C = `c`.

    Return bounds on c_i and on g − ψ(b − c_i), after `steps` steps or as soon as the latter is negative.
    """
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
    """The margin of ψ(b − c_i) + (i/L)·c_i ≤ g at the last cost, where L = `c` ("Inventory lines").

    It is negative if a cost would be. From below it tests the costs rounded down, as the format allows.
    From above it bounds the margin of the exact costs.
    """
    cost, spare = costs(side, c, k, b, g, steps)
    if side is not side.down:
        cost, lower_spare = costs(side.down, c, k, b, g, steps)
        cost = cost if lower_spare >= 0 else 0
    return side.sub(spare, side.other.scale(cost, Fraction(c - 1 - steps, c)))


def policy_margin(side: Side, c: int, k: Fraction, b: Fraction, g: Fraction, steps: int) -> Number:
    """The margin of ψ(b − c_i) ≥ g within `steps` steps of `costs`, at K = `c` ("Inventory policies")."""
    return side.sub(0, costs(side.other, c, k, b, g, steps)[1])


def closed_form_policy_margin(side: Side, c: int, b: Fraction, g: Fraction) -> Number:
    """The margin of γ(t) ≥ C·g/N, where N = C + 1 and t = (C/N)·exp(b − 1 − C·g/N) ("The closed form").

    If it holds, some fully dynamic policy earns at least g per unit when service times are fixed.
    """
    if not isinstance(side, Rounded):
        raise ArithmeticError
    level = c * g / (c + 1)
    low, high = gamma(side.digits, c, b - 1 - level)
    return (high if side.up else low) - level


def closed_form_line_margin(side: Side, c: int, b: Fraction, g: Fraction) -> Number:
    """The margin of the opposite inequality, γ(t) ≤ C·g/N. If it holds, no such policy earns more than g."""
    return -closed_form_policy_margin(side.other, c, b, g)


def tangent_margin(side: Side, c: int, k: Fraction, b: Fraction, v: Fraction, static: Fraction) -> Number:
    """The margin of ψ(b − static·Q') ≤ static·(Q − v·Q'), at L = `c` ("Conditions of a refutation").

    Q is 1/S_L(L·v), and Q' is its derivative in v. If it holds, no fixed price earns more than `static`.
    """

    def q_and_slope(side: Side) -> tuple[Number, Number]:
        """Bound Q and Q' = L·m·(Q − v). Both factors are positive, so a negative lower bound does no harm."""
        m = m_at(side, c, v)
        gap = side.add(side.number(1 - v), side.scale(m, v))
        return side.add(1, side.scale(m, v)), side.mul(side.mul(m, c), gap)

    (q, slope), (_, other_slope), other = q_and_slope(side), q_and_slope(side.other), side.other
    psi = other.exp_k(k, other.sub(other.number(b - 1), side.scale(slope, static)))
    return side.sub(side.scale(side.sub(q, other.scale(other_slope, v)), static), psi)


class Stage(NamedTuple):
    """A stretch of a dynamic line's clock: its length, its number of steps, and its weights ρ, κ and η."""

    length: Fraction
    steps: int
    rho: Fraction
    kappa: Fraction
    eta: Fraction


DIVERGED = 1000  # An exponent past this ends a sweep.


@cache
def chords(digits: int) -> tuple[int, int, Callable[[int], tuple[int, int]]]:
    """Return `bits`, `shift` and `chord`: a quick upper bound on exp, for integers in units of 2^(−bits).

    exp is convex, so it lies below its chord over each interval of 2^shift units. With (a, b) from
    chord(z >> shift), that gives exp z ≤ a + b·z >> shift, too large by about 4^(shift − bits)/8 of itself.
    """
    up, bits, shift = down_and_up(digits)[1], 2 * digits + 16, digits + 23

    @lru_cache(1 << 17)
    def chord(j: int) -> tuple[int, int]:
        """Return the chord over interval j. Past DIVERGED, raise OverflowError with the exponent."""
        if j >> bits - shift > DIVERGED:
            raise OverflowError(Fraction(j << shift, 1 << bits))
        left, right = (ceil(up.mul(up.exp(up.div(i << shift, 1 << bits)), 1 << bits)) for i in (j, j + 1))
        return left + 1 - (right - left) * j << shift, right - left

    return bits, shift, chord


@lru_cache(2)
def sweep(digits: int, c: int, stages: tuple[Stage, ...], goal: Fraction) -> Fraction:
    """Return goal − W_0 after the sweep of "Dynamic lines", with every s and W rounded up.

    It starts from W_C = −η̄ and W_n = 0, and takes the stages from the last to the first. With
    h = length/steps and φ(Δ) = ρ·exp((κ + C·Δ)/ρ − 1), a step sets W'_C = W_C + h·η and then, as n falls,

        s = max(η, φ(W_{n+1} − W_n)),        W'_n = W_n + h·max(s, φ(W'_{n+1} − W_n − h·s)).

    W_0 never falls, so the sweep stops once the result is negative. It raises NotVerified(UNDECIDED) if it
    meets an exponent past DIVERGED that a tiny ρ might offset.

    Within a stage it holds y_n = C·W_n/ρ + n·k, where k ≥ κ/ρ − 1 + log(h·C). In those units
    h·φ(W_{n+1} − W_n) ≤ exp(y_{n+1} − y_n), and h·η ≤ exp(least).
    """
    (bits, shift, chord), up = chords(digits), down_and_up(digits)[1]
    one, states = 1 << bits, range(c - 1, -1, -1)
    w, unit = [0] * c + [-1], Fraction(sum(stage.length * stage.eta for stage in stages))  # W_n = w_n·unit

    def log(x: Fraction) -> int:
        """Bound log x from above, in units."""
        return ceil(Decimal(up.mul(up.log(up.number(x)), one)))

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
                raise NotVerified(UNDECIDED, f"a sweep needs exp of more than {DIVERGED}") from None
            return -exponent
        w = [value - n * k for n, value in enumerate(y)]
    return goal - w[0] * unit


def sweep_margin(side: Side, c: int, stages: tuple[Stage, ...], goal: Fraction) -> Number:
    """The margin of W_0 ≤ goal. From above it is no bound, but an estimate on which two precisions agree.

    Long steps magnify rounding without limit, so no fixed allowance for it would do. The estimate can only
    make a check fail, never pass.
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
    """Prove a line against every fully dynamic policy, or raise NotVerified ("Dynamic lines").

    Each stage's length, steps and ρ must be positive, and the lengths must add up to 1. With a bar for the
    mean over the stages, it needs κ̄ ≥ ρ̄·b, and W_0 ≤ ρ̄·g at the end of `sweep`. If that fails, these weights
    are no proof, but the line may still be true.
    """
    stages = tuple(
        Stage(rational(s["length"]), s["steps"], rational(s["rho"]), rational(s["kappa"]), rational(s["eta"]))
        for s in line["stages"]
    )
    # Exact sums over the stages can be as long as all their numbers together.
    bits = sum(size(s.length) + size(s.rho) + size(s.kappa) + size(s.eta) for s in stages)
    prover.spend(len(stages) * (bits >> 10), f"{at}: its stages cannot be added up")
    positive = all(s.length > 0 and s.steps > 0 and s.rho > 0 for s in stages)
    require(positive, f"{at}: in every stage, length, steps and rho must be positive")
    require(sum(s.length for s in stages) == 1, f"{at}: the lengths of the stages must add up to 1")
    rho, no_proof = sum(s.length * s.rho for s in stages), f"{at}: these weights do not prove the line"
    kappa = sum(s.length * s.kappa for s in stages)
    require(kappa >= rho * b, f"{no_proof}, since mean kappa is below mean rho * b")
    what, steps = f"{at}: W_0 <= mean rho * g", SWEEP_STEPS * c * sum(s.steps for s in stages)
    missed = f"{no_proof}, since their sweep ends with W_0 above mean rho * g"
    # No precision decides an exact tie in a sweep, and round weights make one. So it gives up sooner.
    most_words = 4 + prover.most_words // 16
    prover.prove(what, steps, sweep_margin, c, stages, rho * g, if_false=missed, most_words=most_words)


def check_block(block: Any, x: Fraction, alpha: Fraction, benchmark: str, prover: Prover) -> None:
    """Prove conditions 2 to 5 of "Conditions of a bound" for one block, or raise NotVerified.

    `start` is positive and has S(start) ≥ x. The lines' ends rise from there, and the last has v·S(v) ≥ x.
    Each line has g > 0, has v·S(v)·(b − u(v)) ≥ x·g at both ends of its cell, and is proved in the way of its
    benchmark. Only inventory lines can serve more than one capacity.
    """
    first, last, left, xi = block["from"], block["to"], rational(block["start"]), 1 - alpha
    where, terms = f"block from C = {first}", series_steps(first)
    if block["lines"]:
        require(last is not None, f"{where}: a block with no end must have no lines")
        single = first == last or benchmark == "inventory"
        require(single, f"{where}: a block with {benchmark} lines must have one capacity")
    require(left > 0, f"{where}, low range: start > 0 is false")
    prover.prove(f"{where}, low range: S(start) >= x", terms, range_margin, first, left, (1 / x - 1) / left)
    for number, line in enumerate(block["lines"], 1):
        at, (b, g, right) = f"{where}, line {number}", (rational(line[key]) for key in ("b", "g", "end"))
        require(left < right, f"{at}: the ends must increase")
        require(g > 0, f"{at}: g > 0 is false")
        for end, v in (("left", left), ("right", right)):
            what = f"{at}, {end} end: v*S(v)*(b - u(v)) >= x*g"
            prover.prove(what, terms, block_cell_margin, first, xi, v, b, x * g)
        if benchmark == "inventory":
            require(0 <= (steps := line["steps"]) < last, f"{at}: 0 <= steps < L is false")
            what = f"{at}: that no cost is negative and the last has psi(b - c_i) + (i/L)*c_i <= g"
            prover.prove(what, COST_STEPS * (steps + 1), inventory_margin, last, xi / alpha, b, g, steps)
        elif benchmark == "fixed-service":
            what = f"{at}: gamma(t) <= C*g/N"
            prover.prove(what, LAMBERT_STEPS * first, closed_form_line_margin, first, b, g)
        else:
            check_dynamic_line(line, first, b, g, at, prover)
        left = right
    prover.prove(f"{where}, high range: v*S(v) >= x", terms, range_margin, first, left, 1 / x - 1 / left)


def check_tiling(claim: Any, blocks: Any) -> None:
    """Raise NotVerified unless 0 < x < 1 and the blocks cover each claimed C ≥ 2 once ("The tiling")."""
    require(0 < rational(claim["bound"]) < 1, "0 < claim.bound < 1 is false")
    require(claim["from"] >= 2, "claim.from >= 2 is false")
    require(blocks, "there must be a block")
    uncovered = claim["from"]
    for block in blocks:
        first, last, where = block["from"], block["to"], f"block from C = {block['from']}"
        require(first == uncovered, f"{where}: it must start at the first capacity that is not covered")
        require(last is None or first <= last, f"{where}: from <= to is false")
        uncovered = None if last is None else last + 1
    require(blocks[-1]["to"] == claim["to"], "the last block must end at claim.to")


def check_block_bound(file: Any, limits: Limits) -> Proved:
    """Prove a `block-bound` and return its claim, or raise NotVerified."""
    prover = admit(file, shape_for_benchmark(file, BLOCK_BOUND), block_bound_work, limits)
    claim, alpha, benchmark = file["claim"], alpha_of(file["valuations"]), file["benchmark"]
    check_tiling(claim, file["blocks"])
    for block in file["blocks"]:
        check_block(block, rational(claim["bound"]), alpha, benchmark, prover)
    return guarantee_of(file, benchmark, premises(STATIONARY_LAW, BLOCK_PAGES[benchmark], alpha))


def check_refuting_block(block: Any, x: Fraction, alpha: Fraction, benchmark: str, prover: Prover) -> None:
    """Prove conditions 2 to 4 of "Conditions of a refutation" for one block, or raise NotVerified.

    Under the demand b − u(v), the tangent shows that no fixed price earns more than `static`, and the policy
    shows that the benchmark earns at least g. It needs 0 < static < x·g.
    """
    first, last, at, k = block["from"], block["to"], f"block from C = {block['from']}", (1 - alpha) / alpha
    b, g, v, static = (rational(block[key]) for key in ("b", "g", "rate", "static"))
    require(0 < static < x * g, f"{at}: 0 < static < x*g is false")
    require(v > 0, f"{at}: rate > 0 is false")
    if benchmark == "inventory":
        require(0 <= (steps := block["steps"]) < first, f"{at}: 0 <= steps < K is false")
    else:
        require(first == last, f"{at}: a fixed-service block must have one capacity")
    what = f"{at}, tangent: psi(b - static*Q') <= static*(Q - v*Q')"
    prover.prove(what, series_steps(last), tangent_margin, last, k, b, v, static)
    if benchmark == "inventory":
        what = f"{at}, policy: psi(b - c_i) >= g within the steps"
        prover.prove(what, COST_STEPS * (steps + 1), policy_margin, first, k, b, g, steps)
    else:
        what = f"{at}, policy: gamma(t) >= C*g/N"
        prover.prove(what, LAMBERT_STEPS * first, closed_form_policy_margin, first, b, g)


def check_block_refutation(file: Any, limits: Limits) -> Proved:
    """Prove a `block-refutation` and return its claim, or raise NotVerified."""
    file = {"benchmark": "inventory"} | file
    prover = admit(file, shape_for_benchmark(file, BLOCK_REFUTATION), refutation_work, limits)
    claim, alpha, benchmark = file["claim"], alpha_of(file["valuations"]), file["benchmark"]
    check_tiling(claim, file["blocks"])
    x = rational(claim["bound"])
    for block in file["blocks"]:
        check_refuting_block(block, x, alpha, benchmark, prover)
    sentence = (
        f"This is a refutation. At {capacities(claim['from'], claim['to'])} there is a system, with one "
        f"class of customers and {valuation_class(alpha)}, in which every fixed price earns less than "
        f"{share(x)} of {best_revenue(benchmark)}"
    )
    return Proved(sentence, premises(STATIONARY_LAW, BLOCK_PAGES[benchmark], alpha))


# ---- 10. Systems (format.md, "One-class systems") ----


class System:
    """One class of customers on one resource, with the margins of the four conditions on its revenues.

    Customers arrive at the rate Λ (`arrivals`), and a service ends at the rate μ. Their valuations are
    generalised Pareto, with the lowest value `low`, the scale σ and the shape ξ.
    """

    def __init__(self, c: int, customers: Any) -> None:
        """Read one entry of `classes`. Raises NotVerified if a parameter is outside its range."""
        family, zero = customers["valuation"]["family"], Fraction(0)
        v = {key: rational(customers["valuation"][key]) for key in FAMILIES[family]}
        self.arrivals, self.mu = rational(customers["arrival_rate"]), rational(customers["service_rate"])
        if family == "exponential":
            v = {"low": zero, "scale": v["mean"], "shape": zero}
        elif family == "uniform":
            v = {"low": v["low"], "scale": v["high"] - v["low"], "shape": Fraction(-1)}
        self.c, self.low, self.sigma, self.xi = c, v["low"], v["scale"], v["shape"]
        require(
            c > 0 and min(self.arrivals, self.mu) > 0,
            "capacity, arrival_rate and service_rate must be positive",
        )
        valid = self.low >= 0 and self.sigma > 0 and self.xi <= 1
        require(valid, "the valuations must have low >= 0, scale > 0 and shape <= 1")

    def revenue(self, side: Side, rate: Fraction) -> Number:
        """Bound the revenue rate r(λ) = λ·(low − σ·u(λ/Λ)) of selling at the rate λ, for 0 ≤ λ ≤ Λ."""
        if rate == 0:
            return side.number(self.arrivals * self.sigma) if self.xi == 1 else 0
        u = side.other.log_k(self.xi)(side.other.number(rate / self.arrivals))
        return side.add(side.number(rate * self.low), side.scale(u, -rate * self.sigma))

    def conjugate(self, side: Side, cost: Number) -> Number:
        """Bound r*(cost), the most that r(λ) − cost·λ can be.

        With s = (low − cost)/σ, it is Λ·σ·s if s ≥ 1, and otherwise Λ·σ·ψ(s). That is continuous and never
        falls as s rises, so a bound on s may choose between the two.
        """
        s = side.scale(side.sub(side.number(self.low), cost), 1 / self.sigma)
        if s < 1:
            s = 1 if self.xi == 1 else side.exp_k(self.xi / (1 - self.xi), side.sub(s, 1))
        return side.scale(s, self.arrivals * self.sigma)

    def static_below(self, side: Side, g: Fraction, rate: Fraction) -> Number:
        """The margin of condition 1, r(λ) ≥ g·Q(λ/μ): the fixed price of the rate λ earns at least g."""
        return side.add(self.revenue(side, rate), side.scale(side.other.q(self.c, rate / self.mu), -g))

    def static_above(self, side: Side, g: Fraction, w: Fraction) -> Number:
        """The margin of condition 2, r*(g·Q'(w)/μ) ≤ g·(Q(w) − w·Q'(w)): no fixed price earns more than g."""
        right = side.scale(side.add(side.q(self.c, w), side.scale(side.other.q_slope(self.c, w), -w)), g)
        return side.sub(right, self.conjugate(side.other, side.scale(side.q_slope(self.c, w), g / self.mu)))

    def dynamic_below(self, side: Side, g: Fraction, rates: list[Fraction]) -> Number:
        """The margin of condition 3, Σ_{i<C} P_i·r(λ_i) ≥ g·Σ_{i≤C} P_i: the rates λ_i earn at least g.

        Here P_0 = 1 and P_{i+1} = P_i·λ_i/((i + 1)·μ). The sum is taken by Horner's rule, and leaves out the
        states past a rate of 0.
        """
        total = loss = side.number(-g)
        for i in reversed(range(rates.index(Fraction(0)) + 1 if 0 in rates else self.c)):
            later = side.scale(total, rates[i] / ((i + 1) * self.mu))
            total = side.add(side.add(self.revenue(side, rates[i]), loss), later)
        return total

    def dynamic_above(self, side: Side, slack: Fraction, cost: Fraction) -> Number:
        """The margin of condition 4 with i units busy: r*(c_i) ≤ slack, where slack = g − i·μ·c_{i−1}."""
        return side.sub(side.number(slack), self.conjugate(side.other, side.number(cost)))


def conform_system(file: Any) -> None:
    """Refuse a `system` unless it is well formed, and has one class that uses one unit of one resource."""
    try:
        conform(file, SYSTEM, "file")
        if len(file["resources"]) != 1 or [each["uses"] for each in file["classes"]] != [[1]]:
            refuse("it is not one class that uses one unit of one resource")
        valuation = file["classes"][0]["valuation"]
        if (family := valuation.get("family")) not in list(FAMILIES):
            refuse(f"the family of its valuations is none of {', '.join(FAMILIES)}")
        conform(valuation, {"family": NAME} | dict.fromkeys(FAMILIES[family], NUMBER), "valuation")
    except NotVerified as error:
        refuse(f"{error.reason}; {NOT_READ}")


def check_system(file: Any, limits: Limits) -> Proved:
    """Prove a one-class `system` and return its claim, or raise NotVerified.

    The four margins of `System` enclose the best revenues of a fixed price and of inventory-based prices.
    The full state adds C·μ·c_{C−1} ≤ g to condition 4.
    """
    conform_system(file)
    c, static, dynamic = file["resources"][0]["capacity"], file["static"], file["dynamic"]
    prover, system, where = Prover(limits, 5 * abs(c) + 17), System(c, file["classes"][0]), f"C = {c}"
    bounds = [rational(part[key]) for part in (static, dynamic) for key in ("lower", "upper")]
    static_lower, static_upper, dynamic_lower, dynamic_upper = bounds
    require(min(bounds) > 0, "every lower and upper must be positive")
    lengths = len(static["rates"]), len(dynamic["rates"]), len(dynamic["costs"])
    require(lengths == (1, c, c), f"{where}: there must be one static rate, C dynamic rates and C costs")
    (rate, *rates), load = map(rational, static["rates"] + dynamic["rates"]), rational(static["load"])
    feasible = all(0 <= each <= system.arrivals for each in (rate, *rates))
    require(feasible, "every rate must lie between 0 and arrival_rate")
    require(load > 0, "static.load > 0 is false")
    prover.prove(f"{where}: r/Q >= static.lower", c, system.static_below, static_lower, rate)
    what = f"{where}: r*(g*Q'/mu) <= g*(Q - w*Q') at g = static.upper"
    prover.prove(what, c, system.static_above, static_upper, load)
    prover.prove(f"{where}: sum P*r >= dynamic.lower * sum P", c, system.dynamic_below, dynamic_lower, rates)
    slack = dynamic_upper
    for i, cost in enumerate(map(rational, dynamic["costs"])):
        what = f"{where}, state {i}: r*(c_i) + i*mu*c_(i-1) <= dynamic.upper"
        prover.prove(what, 1, system.dynamic_above, slack, cost)
        slack = dynamic_upper - (i + 1) * system.mu * cost
    require(slack >= 0, f"{where}, state {c}: C*mu*c_(C-1) <= dynamic.upper is false")
    ratio = Fraction(ceil(static_upper / dynamic_lower * 10**20), 10**20)
    sentence = (
        f"This is one system, with {capacities(c, c)}. The best revenue of one fixed price is in "
        f"[{static['lower']}, {static['upper']}], and {best_revenue('inventory')} is in [{dynamic['lower']}, "
        f"{dynamic['upper']}]. So no fixed price earns more than {share(ratio)} of the latter"
    )
    return Proved(sentence, premises(STATIONARY_LAW, ["docs/format-system.md"]))


# ---- 11. Polynomial policies (format-fixed-service.md) ----
#
# The kind `fixed-service` is one system whose services all last exactly 1, with a fully dynamic policy.
# With n units busy, the policy is given by a polynomial of degree N, whose coefficients are u_n[k].


def indices(n: int, degree: int) -> Iterator[tuple[int, ...]]:
    """Yield the indices k of level n in ascending order: the (n + 1)-tuples of whole numbers with the sum N.

    They are the gaps between n bars in a row of N + n places ("Indices").
    """
    for bars in combinations(range(degree + n), n):
        yield tuple(right - left - 1 for left, right in pairwise((-1, *bars, degree + n)))


def moved(k: tuple[int, ...], source: int, target: int) -> tuple[int, ...]:
    """Return the index k − e_source + e_target, where e_i has 1 in place i and 0 elsewhere."""
    result = list(k)
    result[source] -= 1
    result[target] += 1
    return tuple(result)


def check_coefficients(
    lists: Any, degree: int, arrivals: Fraction, z: Fraction, decay: Fraction, g: Fraction
) -> None:
    """Prove conditions 3 to 6 exactly, for lists of the right lengths, or raise NotVerified.

    With Λ for `arrivals`, each u_n[k] is positive, equals u_{n+1}[(0, k)], has Λ·u_n[k] ≥ z·u_{n+1}[(k, 0)],
    and has

        z·u_{n+1}[(k, 0)] + n·decay·u_n[k] + Σ_i k_i·(u_n[k − e_i + e_n] − u_n[k − e_i + e_0]) ≥ g·u_n[k].

    At n = C, whatever mentions u_{n+1} is left out.
    """
    u: dict[tuple[int, ...], Number] = {(degree,): rational(lists[0][0])}
    for n in range(len(lists)):
        upper = {}  # u_{n+1}, which is empty at n = C.
        if n + 1 < len(lists):
            upper = dict(zip(indices(n + 1, degree), map(rational, lists[n + 1]), strict=True))
        for place, (k, value) in enumerate(u.items()):
            at = f"coefficients[{n}][{place}]"
            require(value > 0, f"{at} must be positive")
            drift = sum(k[i] * (u[moved(k, i, n)] - u[moved(k, i, 0)]) for i in range(n + 1) if k[i])
            sales = z * upper[(*k, 0)] if upper else 0
            require(not upper or upper[(0, *k)] == value, f"{at}, boundary: u_(n+1)[(0, k)] must equal it")
            require(
                arrivals * value >= sales, f"{at}, price: arrival_rate*u_n[k] >= z*u_(n+1)[(k, 0)] is false"
            )
            require(sales + n * decay * value + drift >= g * value, f"{at}: drift >= g*u_n[k] is false")
        u = upper


def check_fixed_service(file: Any, limits: Limits) -> Proved:
    """Prove the nine conditions of the kind `fixed-service` and return its claim, or raise NotVerified.

    The coefficients and log(Λ/z) ≥ 1 + decay show that a policy earns at least g = dynamic.lower. A tangent
    shows that no fixed price earns more than G = static.upper. Last, x·g ≥ G.
    """
    prover = admit(file, FIXED_SERVICE, fixed_service_work, limits)
    claim, static, dynamic = file["claim"], file["static"], file["dynamic"]
    c, degree, lists = claim["capacity"], dynamic["degree"], dynamic["coefficients"]
    x, arrivals = rational(claim["ratio"]), rational(file["arrival_rate"])
    upper, w = rational(static["upper"]), rational(static["load"])
    g, z, decay = (rational(dynamic[key]) for key in ("lower", "base_rate", "decay"))
    require(
        0 < x < 1 and c >= 2 and degree >= 1, "it needs 0 < claim.ratio < 1, capacity >= 2 and degree >= 1"
    )
    require(
        min(arrivals, upper, w, g, z) > 0, "arrival_rate, upper, load, lower and base_rate must be positive"
    )
    require(decay >= 0, "decay >= 0 is false")
    require(len(lists) == c + 1, "coefficients must hold C + 1 lists")
    for n, values in enumerate(lists):
        require(len(values) == comb(degree + n, n), f"coefficients[{n}] must have binomial(N + n, n) values")
    check_coefficients(lists, degree, arrivals, z, decay, g)
    prover.prove("arrival_rate/z >= exp(1 + decay)", 1, dual_margin, arrivals / z, Fraction(0), 2 + decay)
    valuation = {"family": "exponential", "mean": "1"}
    system = System(c, {"arrival_rate": file["arrival_rate"], "service_rate": "1", "valuation": valuation})
    prover.prove("G*(Q - w*Q') >= arrival_rate*exp(-1 - G*Q')", 4 * c, system.static_above, upper, w)
    require(x * g >= upper, "claim.ratio*dynamic.lower >= static.upper is false")
    sentence = (
        f"This is a counterexample. With {capacities(c, c)}, the arrival rate {file['arrival_rate']}, "
        "exponential valuations of mean 1 and services of length exactly 1, no fixed price earns more than "
        f"{share(x)} of {best_revenue('fixed-service')}"
    )
    return Proved(sentence, premises(STATIONARY_LAW, ["docs/dynamic.md"]))


# ---- 12. Gates (format.md, "Gates") ----


class Gates(NamedTuple):
    """What the user asks each file to prove. Each field lists the values given to one option."""

    at_least: Sequence[Fraction] = ()
    ranges: Sequence[tuple[int, int | None]] = ()
    alphas: Sequence[Fraction] = ()
    benchmarks: Sequence[str] = ()


NO_GATES = Gates()


def shortfalls(guarantee: Guarantee | None, gates: Gates) -> Iterator[str]:
    """Yield each way in which a verified claim does not imply what the gates ask for.

    Only a guarantee can pass. It needs a bound at least as high, capacities that include those asked for, a
    class of valuations at least as wide (an α no larger), and a benchmark at least as strong. Left out,
    the class is MHR and the benchmark is `inventory`. C = 1 needs no proof: there a fixed price is best.
    """
    if guarantee is None:
        yield "it is no guarantee"
        return
    for bound in gates.at_least:
        if guarantee.bound < bound:
            yield f"its bound is below {share(bound)}"
    for first, last in gates.ranges:
        reaches = guarantee.last is None or (last is not None and last <= guarantee.last)
        if max(first, 2) < guarantee.first or not reaches:
            yield f"it does not cover {capacities(first, last)}"
    for alpha in gates.alphas or [Fraction(1)]:
        if guarantee.alpha > alpha:
            yield f"it does not cover all {valuation_class(alpha)}"
    order = list(BENCHMARKS)
    for benchmark in gates.benchmarks:
        if order.index(guarantee.benchmark) < order.index(benchmark):
            yield f"it is no guarantee against the benchmark {benchmark}"


# ---- 13. Checking files ----

KINDS = {
    "lower-bound": check_lower_bound,
    "block-bound": check_block_bound,
    "block-refutation": check_block_refutation,
    "system": check_system,
    "fixed-service": check_fixed_service,
}


class Report(NamedTuple):
    """How the check of one file ended, and the paragraphs that say what it proves or why it does not."""

    outcome: Outcome
    paragraphs: Sequence[str]


Reports = Generator[Report, None, None]


def parse(data: bytes | bytearray, max_bytes: float) -> Any:
    """Return the JSON object in `data`. Refuses it unless it is of format 1 and of one of KINDS."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        """Build one JSON object, and refuse the file if a key is repeated in it."""
        return result if len(result := dict(pairs)) == len(pairs) else refuse("a key is repeated")

    if max(len(data), 24 * (data.count(b"[") + data.count(b"{"))) > max_bytes:
        refuse("its size, or its number of brackets, is past the limit --max-bytes")
    try:
        file = json.loads(
            data, object_pairs_hook=without_repeats, parse_constant=lambda word: refuse(f"it holds {word}")
        )
    except (ValueError, RecursionError) as error:
        refuse(f"it is not readable as JSON: {error}")
    if type(file) is not dict or type(file.get("format")) is not int or file["format"] != 1:
        refuse("it is not a certificate of format 1")
    if file.get("kind") not in list(KINDS):
        refuse(f"its kind is none of {', '.join(KINDS)}; {NOT_READ}")
    return file


def reads(data: bytes) -> bool:
    """Return whether a certificate is of a sort that this checker reads. Nothing in it is proved."""
    with suppress(NotVerified):
        if (file := parse(data, inf))["kind"] == "system":
            conform_system(file)
        return True
    return False


def examine(data: bytes | bytearray, limits: Limits, gates: Gates = NO_GATES) -> Report:
    """Check a certificate's bytes, and then apply any gates. This is the one source of VERIFIED.

    Nothing is raised: a fault of this script's own is reported as UNDECIDED.
    """
    try:
        file = parse(data, limits.max_bytes)
        # In these two kinds every integer is a capacity. The others limit theirs as they count their work.
        counts = limits.max_capacity if file["kind"] in ("lower-bound", "system") else inf
        limit_values(file, limits.max_digits, counts)
        proved = KINDS[file["kind"]](file, limits)
        paragraphs = [proved.sentence, proved.premises]
        if not any(gates):
            return Report(VERIFIED, paragraphs)
        if missing := "; ".join(dict.fromkeys(shortfalls(proved.guarantee, gates))):
            reason = f"The certificate is valid, but does not prove what was asked: {missing}"
            return Report(INSUFFICIENT, [reason, *paragraphs])
        paragraphs.append("It proves what was asked")
        if any(first == 1 for first, _ in gates.ranges):
            paragraphs[-1] += (
                ". C = 1 needs no proof: one unit is priced only while idle, so a fixed price is best"
            )
        return Report(VERIFIED, paragraphs)
    except NotVerified as error:
        return Report(error.outcome, [error.reason])
    except Exception as error:
        return Report(UNDECIDED, [f"internal failure: {type(error).__name__} {quoted(str(error))}"])


def check(data: bytes | bytearray, limits: Limits) -> tuple[int, str]:
    """Return the exit code for a certificate's bytes, with its claim or the reason why it is not verified."""
    outcome, paragraphs = examine(data, limits)
    return outcome.code, ". ".join(paragraphs)


def examine_files(names: Sequence[str], limits: Limits, gates: Gates) -> Reports:
    """Yield a report on each file in turn. Little more than --max-bytes is read of any."""
    for name in names:
        data = bytearray()
        try:
            with Path(name).open("rb") as file:
                while len(data) <= limits.max_bytes and (chunk := file.read(1 << 16)):
                    data += chunk
        except (OSError, ValueError) as error:
            yield Report(REFUSED, [f"it cannot be read: {getattr(error, 'strerror', None) or error}"])
        else:
            yield examine(data, limits, gates)


def send_reports(pipe: Any, parent: Any, names: Sequence[str], limits: Limits, gates: Gates) -> None:
    """Run in the child process of `examine_in_time`, and send each report through the pipe.

    `parent` returns the process that waits for them. If that is killed, this one ends too.
    """

    def end_with_parent() -> None:
        """Wait for the parent to end, and then end this process."""
        parent().join()
        os._exit(UNDECIDED.code)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C.
    threading.Thread(target=end_with_parent, daemon=True).start()
    for report in examine_files(names, limits, gates):
        pipe.send(report)


def examine_in_time(names: Sequence[str], limits: Limits, gates: Gates, seconds: float) -> Reports:
    """Yield a report on each file in turn, with UNDECIDED for those not finished within `seconds` in all.

    Python cannot interrupt one long operation on integers or decimals. So a child process reads and checks
    the files, and is killed when the time is up.
    """
    import multiprocessing  # It is slow to import, and only this function needs it.

    deadline, finished = time.monotonic() + seconds, 0
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    reports, pipe = context.Pipe(duplex=False)
    child = context.Process(
        target=send_reports, args=(pipe, multiprocessing.parent_process, names, limits, gates)
    )
    child.start()
    reason = f"the time limit, --timeout {seconds:g}, ran out before this file was decided"
    try:
        pipe.close()
        while finished < len(names):
            left = deadline - time.monotonic()
            if reports.poll(min(max(left, 0), 3600)):
                yield reports.recv()
                finished += 1
            elif left <= 0:
                break
    except EOFError:
        reason = "internal failure: the process that checks the files ended early"
    finally:
        child.kill()
        child.join()
        reports.close()
    for _ in names[finished:]:
        yield Report(UNDECIDED, [reason])


# ---- 14. Command line ----

PURPOSE = """\
Check certificates of how much one fixed price earns, with nothing but Python's
standard library.

Examples:
  python3 check_standalone.py mhr-9755.json
  python3 check_standalone.py mhr-9755.json --at-least 97.55% --capacity 2..
  python3 check_standalone.py first.json second.json --timeout 60

Usage: check_standalone.py [OPTIONS] FILE...

For each file it prints the claim that the file proves, or why it proves none.
It reads the kinds lower-bound, block-bound, block-refutation and fixed-service,
and the kind system with one class of customers.
"""
EXIT_CODES = """\
exit codes (with several files, the largest):
  0  Every file is verified, and passes the gates
  1  A condition is false, or a valid file does not prove what the gates ask
  2  Bad usage, or a file that is unreadable, malformed or past a limit
  3  Undecided within the limits or the time, or an internal failure
"""
LIMIT_HELP = {
    "bytes": "the size of a file",
    "digits": "the length of a number, and with it the precision",
    "capacity": "a capacity whose work grows in proportion to it",
    "block-capacity": "any capacity in the two block kinds",
    "work": "the steps of work in a file",
}
TYPED_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+|[0-9]+/0*[1-9][0-9]*)")


def typed_number(text: str) -> Fraction:
    """Read a decimal or a fraction from the command line, exactly. Raises ArgumentTypeError otherwise."""
    if not TYPED_NUMBER.fullmatch(text.strip()):
        raise argparse.ArgumentTypeError(
            f"cannot read {quoted(text)}; write a decimal with a point, or a fraction"
        )
    return rational(text.strip())


def typed_share(text: str) -> Fraction:
    """Read the value of --at-least: 0.9755, 97.55% or 15/19. Raises ArgumentTypeError if it is bad."""
    text = text.strip()
    x = typed_number(text[:-1]) / 100 if text.endswith("%") else typed_number(text)
    if not 0 < x < 1:
        raise argparse.ArgumentTypeError(
            f"{quoted(text)} is not strictly between 0 and 1; write 0.975 or 97.5%"
        )
    return x


def typed_range(text: str) -> tuple[int, int | None]:
    """Read the value of --capacity, as (first, last or None). Raises ArgumentTypeError if it is bad."""
    if not (match := re.fullmatch(r"([0-9]{1,18})\s*(\.\.\s*([0-9]{1,18})?)?", text.strip())):
        raise argparse.ArgumentTypeError(f"cannot read {quoted(text)}; write 22, 2..100 or 101..")
    first = int(match[1])
    last = int(match[3]) if match[3] else None if match[2] else first
    if last is not None and last < first:
        raise argparse.ArgumentTypeError(f"{quoted(text)} runs backwards")
    if first == 0 or last == 1:
        raise argparse.ArgumentTypeError("start at 2; with one unit, a fixed price is already the best")
    return first, last


def typed_valuations(text: str) -> Fraction:
    """Read the value of --valuations, as its α. Raises ArgumentTypeError if it is bad."""
    name = text.strip().lower()
    if name.startswith("alpha="):
        typed_number(name.removeprefix("alpha="))
    elif name not in ("mhr", "uniform", "regular"):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is none of mhr, uniform, regular and alpha=A")
    try:
        return alpha_of(name)
    except NotVerified as error:
        raise argparse.ArgumentTypeError(error.reason) from None


def typed_seconds(text: str) -> float:
    """Read the value of --timeout. Raises ArgumentTypeError unless it is a positive, finite number."""
    with suppress(ValueError):
        if 0 < float(text) < inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"{quoted(text)} is not a positive number of seconds")


def printable(text: str) -> str:
    """Escape whatever is not printable ASCII, so that a file's name cannot steer the terminal."""
    return re.sub(r"[^ -~]", lambda match: match[0].encode("unicode_escape").decode(), text)


def wrapped(words: Sequence[str], indent: int = 0) -> str:
    """Join words into lines of at most 120 characters, or the terminal's width. No word is ever split.

    The first line has this indent, and the others an indent of 2 as far as their first word leaves room.
    """
    width = min(shutil.get_terminal_size().columns, 120) if sys.stdout and sys.stdout.isatty() else 120
    lines: list[str] = []
    for word in map(printable, words):
        if lines and len(lines[-1]) + 1 + len(word) <= width:
            lines[-1] += f" {word}"
        else:
            margin = 2 if lines else indent
            lines.append(" " * (min(margin, 120 - len(word)) if len(word) <= 120 else margin) + word)
    return "\n".join(lines)


def layout(name: str, report: Report) -> str:
    """Return the text for one file: a line with its outcome and name, and then indented paragraphs."""
    paragraphs = list(report.paragraphs)
    if report.outcome not in (VERIFIED, INSUFFICIENT):
        paragraphs[0] = f"Reason: {paragraphs[0]}"
    heading = wrapped([report.outcome.word, name])
    return "\n".join([heading, *(wrapped(f"{text}.".split(" "), 2) for text in paragraphs)])


class Parser(argparse.ArgumentParser):
    """Reads the command line, and reports bad usage in a few printable lines."""

    def error(self, message: str) -> NoReturn:
        """Print the message to stderr, and exit with the code 2."""
        self.exit(REFUSED.code, wrapped(f"{self.prog}: {message}. See --help.".split(" ")) + "\n")


def command_line() -> Parser:
    """Return the parser of this script's options."""
    width = min(shutil.get_terminal_size().columns, 100)
    parser = Parser(
        prog="check_standalone.py",
        usage=argparse.SUPPRESS,
        description=PURPOSE,
        epilog=EXIT_CODES,
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, 2, 28, width),
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate, in JSON")
    gates = parser.add_argument_group(
        "gates",
        "With any of these, each file must also be a guarantee that implies them all.\n"
        "If one is repeated, every value is required.",
    )
    for flag, read, value, meaning in (
        ("--at-least", typed_share, "X", "a bound of X or more, such as 0.9755, 97.55%% or 15/19"),
        ("--capacity", typed_range, "RANGE", "at every capacity of a range: 22, 2..100, or 2.. for no end"),
        (
            "--valuations",
            typed_valuations,
            "CLASS",
            "for this class or a wider one: mhr (monotone hazard rate; the default), "
            "uniform, regular or alpha=A",
        ),
    ):
        gates.add_argument(flag, type=read, action="append", default=[], metavar=value, help=meaning)
    gates.add_argument(
        "--benchmark",
        choices=list(BENCHMARKS),
        action="append",
        default=[],
        metavar="NAME",
        help="against this benchmark or a stronger one. From the weakest: inventory (prices that see how "
        "many units are busy; the default), fixed-service (fully dynamic prices, if all services take the "
        "same time) and dynamic (fully dynamic prices, with any service times)",
    )
    limits = parser.add_argument_group("limits")
    meaning = "the time for the whole run (default: no limit)"
    limits.add_argument("--timeout", type=typed_seconds, metavar="SECONDS", help=meaning)
    for limit, default in LIMITS.items():
        meaning = f"{LIMIT_HELP[limit]} (default: {default:,})"
        limits.add_argument(f"--max-{limit}", type=int, default=default, metavar="N", help=meaning)
    return parser


def main(argv: list[str]) -> int:
    """Check the files that these arguments name, print a report on each, and return the exit code."""
    try:
        options, worst = command_line().parse_intermixed_args(argv), VERIFIED.code
        gates = Gates(options.at_least, options.capacity, options.valuations, options.benchmark)
        if options.timeout is None:
            reports = examine_files(options.files, options, gates)
        else:
            reports = examine_in_time(options.files, options, gates, options.timeout)
        with closing(reports):
            for name, report in zip(options.files, reports, strict=True):
                print(layout(name, report), flush=True)
                worst = max(worst, report.outcome.code)
        return worst
    except SystemExit as stop:  # From argparse: after --help, or on bad arguments.
        return REFUSED.code if stop.code else 0
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:  # The report could not be written, or the child process could not start.
        with suppress(Exception):
            print(
                wrapped(f"check_standalone.py: no answer was delivered: {error}".split(" ")), file=sys.stderr
            )
        return UNDECIDED.code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
