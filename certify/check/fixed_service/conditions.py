"""The conditions of a `fixed-service` certificate. This folder's `__init__.py` explains the argument.

C is the capacity, Λ the arrival rate, and x the claimed ratio. G bounds the revenue of fixed prices from
above, and g bounds the policy's from below. The policy has the base rate z, the decay γ, and for n busy units
a polynomial U_n of degree N with the coefficients u_n[k]. None of this has a proof in Coq.
"""

from collections.abc import Iterable

from flint import arb, fmpq

from ..erlang import carried_load, service_level
from ..judge import Judge
from ..reader import Document
from ..verdict import Conclusion, Fails
from ..work import TANGENT_STEPS
from .bernstein import drift, indices, last_face
from .format import Certificate, place_of, read
from .statement import PREMISES, headline, statement


def check(document: Document, judge: Judge) -> Conclusion:
    """Prove x·g ≥ G and every other condition, and return what follows.

    Raises a subclass of `NotVerified` otherwise. See docs/format-fixed-service.md, "Conditions".
    """
    certificate = read(document, judge)
    claim, levels, degree = certificate.claim, certificate.levels, certificate.degree
    numbers_are_in_range(certificate)
    lengths_fit(certificate)
    for busy in range(claim.capacity + 1):
        coefficients_are_positive(certificate, busy)
    for busy in range(claim.capacity):
        boundary_matches(certificate, busy)
        after_sale = last_face(levels[busy + 1], busy + 1, degree)
        prices_are_not_negative(judge, certificate, busy, after_sale)
        drift_earns(judge, certificate, busy, after_sale)
    drift_earns(judge, certificate, claim.capacity, [fmpq(0)] * len(levels[-1]))
    demand_allows_base_rate(judge, certificate)
    tangent_bounds_static(judge, certificate)
    judge.require("claim", "x*g >= G", lambda: (claim.ratio * claim.dynamic_lower, claim.static_upper))
    counts = {"coefficients": sum(map(len, levels))}
    return Conclusion(claim, statement(claim), headline(claim), PREMISES, in_coq=False, counts=counts)


def numbers_are_in_range(certificate: Certificate) -> None:
    """Require 0 < x < 1, C ≥ 2, N ≥ 1 and γ ≥ 0, and that Λ, G, g, z and the load are positive.

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 1.
    """
    claim = certificate.claim
    needs = {
        "claim.ratio must lie strictly between 0 and 1": 0 < claim.ratio < 1,
        "claim.capacity must be at least 2": claim.capacity >= 2,
        "dynamic.degree must be at least 1": certificate.degree >= 1,
        "arrival_rate must be positive": claim.arrival_rate > 0,
        "static.upper must be positive": claim.static_upper > 0,
        "static.load must be positive": certificate.load > 0,
        "dynamic.lower must be positive": claim.dynamic_lower > 0,
        "dynamic.base_rate must be positive": certificate.base_rate > 0,
        "dynamic.decay must not be negative": certificate.decay >= 0,
    }
    for need, met in needs.items():
        if not met:
            raise Fails(need)


def lengths_fit(certificate: Certificate) -> None:
    """Require C + 1 lists of coefficients, of which u_n has binomial(N + n, n) values.

    They are taken in turn, so that a huge N is refused before anything of its size is computed.

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 2.
    """
    levels, capacity = certificate.levels, certificate.claim.capacity
    if len(levels) != capacity + 1:
        raise Fails(f"dynamic.coefficients: C = {capacity} needs {capacity + 1} lists, not {len(levels)}")
    expected = 1
    for busy, level in enumerate(levels):
        if len(level) != expected:
            raise Fails(f"{place_of(busy)}: it has {len(level)} values, not binomial(N + {busy}, {busy})")
        expected = expected * (certificate.degree + busy + 1) // (busy + 1)


def coefficients_are_positive(certificate: Certificate, busy: int) -> None:
    """Require u_n[k] > 0 for n = `busy` and every k. Then U_n is positive, and log U_n is bounded.

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 3.
    """
    for position, value in enumerate(certificate.levels[busy]):
        if not value > 0:
            raise Fails(f"{place_of(busy)}[{position}]: a coefficient must be positive")


def boundary_matches(certificate: Certificate, busy: int) -> None:
    """Require u_{n+1}[(0, k)] = u_n[k] for n = `busy`, so that U does not jump when a unit returns.

    The indices (0, k) come first, so the longer list must begin with the shorter.

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 4.
    """
    for position, value in enumerate(certificate.levels[busy]):
        if not certificate.levels[busy + 1][position] == value:
            raise Fails(f"{place_of(busy + 1)}[{position}]: it must equal {place_of(busy)}[{position}]")


def prices_are_not_negative(
    judge: Judge, certificate: Certificate, busy: int, after_sale: list[fmpq]
) -> None:
    """Prove Λ·u_n[k] ≥ z·u_{n+1}[(k, 0)] for n = `busy` and every k, so the policy's rate is at most Λ.

    `after_sale` holds the u_{n+1}[(k, 0)].

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 5.
    """
    arrivals, base = certificate.claim.arrival_rate, certificate.base_rate
    now = certificate.levels[busy]
    sides = ((arrivals * value, base * sold) for value, sold in zip(now, after_sale, strict=True))
    _require_all(judge, certificate, busy, "Lambda*u[k] >= z*u[k, 0]", sides)


def drift_earns(judge: Judge, certificate: Certificate, busy: int, after_sale: list[fmpq]) -> None:
    """Prove that with n = `busy` units busy, the revenue rate plus the drift of H is at least g.

    With D[k] for the coefficients that `bernstein.drift` gives, the condition for every k is

        z·u_{n+1}[(k, 0)] + n·γ·u_n[k] + D[k] ≥ g·u_n[k].

    `after_sale` holds the u_{n+1}[(k, 0)], or zeros if the system is full.

    Raises `Fails`. See docs/format-fixed-service.md, "Conditions", 6.
    """
    gain, base, now = certificate.claim.dynamic_lower, certificate.base_rate, certificate.levels[busy]
    terms = zip(now, after_sale, drift(now, busy, certificate.degree), strict=True)
    rent = busy * certificate.decay
    sides = ((base * sold + rent * value + change, gain * value) for value, sold, change in terms)
    _require_all(judge, certificate, busy, "z*u[k, 0] + n*gamma*u[k] + drift >= g*u[k]", sides)


def demand_allows_base_rate(judge: Judge, certificate: Certificate) -> None:
    """Prove log(Λ/z) ≥ 1 + γ.

    At every sale, the price and the jump of H add up to log(Λ/z) − γ, which `drift_earns` counts as 1.

    Raises `Fails` or `Undecided`. See docs/format-fixed-service.md, "Conditions", 7.
    """
    ratio, exponent = certificate.claim.arrival_rate / certificate.base_rate, 1 + certificate.decay
    judge.require("dynamic.base_rate", "log(Lambda/z) >= 1 + gamma", lambda: (arb(ratio).log(), exponent))


def tangent_bounds_static(judge: Judge, certificate: Certificate) -> None:
    """Prove that no fixed price earns more than G.

    A fixed rate y earns y·log(Λ/y)/Q(y), where Q is 1 over the service level. With Q and its derivative Q'
    taken at the file's load w, the condition is

        G·(Q − w·Q') ≥ Λ·exp(−1 − G·Q').

    It puts y·log(Λ/y) below G times the tangent to Q at w. Q is convex, so it lies above its tangent.

    Raises `Fails` or `Undecided`. See docs/format-fixed-service.md, "Conditions", 8.
    """
    claim = certificate.claim

    def sides() -> tuple[arb, arb]:
        load, bound = arb(certificate.load), arb(claim.static_upper)
        q = 1 / service_level(claim.capacity, load)
        slope = (q - 1) * (claim.capacity - carried_load(claim.capacity - 1, load)) / load
        return bound * (q - load * slope), (-1 - bound * slope).exp() * claim.arrival_rate

    judge.require("static", "G*(Q - w*Q') >= Lambda*exp(-1 - G*Q')", sides, TANGENT_STEPS * claim.capacity)


def _require_all(
    judge: Judge, certificate: Certificate, busy: int, name: str, sides: Iterable[tuple[fmpq, fmpq]]
) -> None:
    """Prove one inequality for each index. They are exact, so the tightest stands for them all."""
    indexed = zip(sides, indices(busy, certificate.degree), strict=True)
    tightest, index = min(indexed, key=lambda one: one[0][0] - one[0][1])
    judge.require(f"level {busy}, tightest index {list(index)}", name, lambda: tightest)
