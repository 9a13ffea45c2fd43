"""Checks a lower-bound certificate: one function for each inequality of docs/proof.md."""

from flint import arb, fmpq

from ..claims import Claim, claim_is_in_order, headline, statement
from ..erlang import carried_load, service_level
from ..judge import Judge, Real, Tie, failure
from ..reader import Document
from ..valuations import deformed_exp, deformed_log
from ..verdict import Conclusion, Fails
from ..work import exact_service_steps
from .format import Certificate, Entry, Line, read
from .statement import premises


def check(document: Document, judge: Judge) -> Conclusion:
    certificate = read(document, judge)
    claim, entries = certificate.claim, certificate.entries
    claim_is_in_order(claim.bound, claim.first, claim.last)
    if claim.alpha == 0:
        regular_bound_holds(judge, certificate)
    else:
        capacities_are_complete(judge, claim, entries)
        for entry in entries:
            entry_holds(judge, claim, certificate.rule, entry)
    lines = [line for entry in entries for line in entry.lines]
    cells = sum(len(line.ends) for line in lines)
    counts = {"capacities": len(entries), "lines": len(lines), "cells": cells}
    used = premises(claim, certificate.rule, bool(entries), bool(lines))
    return Conclusion(claim, statement(claim), headline(claim), used, in_coq=True, counts=counts)


def regular_bound_holds(judge: Judge, certificate: Certificate) -> None:
    """Theorem 1 and Lemma 6: G falls from C = 2 to 3 and rises from there."""
    claim = certificate.claim
    if certificate.entries:
        raise Fails("capacities: a certificate for regular valuations lists none")
    g_reaches(judge, 3 if claim.first == 2 and claim.last != 2 else claim.first, claim.bound)


def capacities_are_complete(judge: Judge, claim: Claim, entries: tuple[Entry, ...]) -> None:
    """Every claimed C has an entry or lies in the tail, where G settles it (Lemmas 6 and 10)."""
    for expected, entry in enumerate(entries, claim.first):
        if entry.capacity != expected:
            raise Fails(f"C = {expected}: no entry; C = {entry.capacity} stands in its place")
    unlisted = claim.first + len(entries)
    if claim.last is None:
        if unlisted < 3:
            raise Fails("tail: it cannot start at C = 2, because G(2) > G(3)")
        g_reaches(judge, unlisted, claim.bound)
    elif claim.last != unlisted - 1:
        raise Fails(f"claim: it ends at C = {claim.last}, but the first C without an entry is {unlisted}")


def g_reaches(judge: Judge, capacity: int, bound: fmpq) -> None:
    _level_reaches(judge, f"C = {capacity}, tail", "G(C) >= bound", capacity, fmpq(capacity - 1), bound)


def entry_holds(judge: Judge, claim: Claim, rule: str, entry: Entry) -> None:
    """f_C(d) ≥ the entry's bound for every 0 < d < C: low range, cells and high range leave no gap."""
    if not claim.bound <= entry.bound < 1:
        raise Fails(f"C = {entry.capacity}: the entry's bound must be at least the claim's, and below 1")
    covers_low_range(judge, entry)
    covers_high_range(judge, entry, covers_cells(judge, claim.alpha, rule, entry))


def covers_cells(judge: Judge, alpha: fmpq, rule: str, entry: Entry) -> fmpq:
    """f_C(d) ≥ the entry's bound from its start, which must be positive, to the end returned."""
    capacity, bound, left = entry.capacity, entry.bound, entry.start
    for number, line in enumerate(entry.lines, 1):
        place = f"C = {capacity}, line {number}"
        if not line.ends:
            raise Fails(f"{place}: it has no cells")
        if line.s is None:
            recurrence_stays_positive(judge, place, alpha, capacity, line)
        else:
            dual_constraints_hold(judge, place, alpha, capacity, line, line.s)
        for cell, right in enumerate(line.ends, 1):
            at = f"{place}, cell {cell}"
            if not left < right:
                raise Fails(f"{at}: the ends must increase strictly")
            if rule == "monotone":
                line_carries(judge, at, "W(l) >= x*r", alpha, capacity, line, left, bound * right)
            else:
                line_carries(judge, at, "W(l) >= x*l", alpha, capacity, line, left, bound * left)
                line_carries(judge, at, "W(r) >= x*r", alpha, capacity, line, right, bound * right)
            left = right
    return left


def covers_low_range(judge: Judge, entry: Entry) -> None:
    """Lemma 12: below `start`, the ratio is at least the service level at `start`."""
    place = f"C = {entry.capacity}, low range"
    if not entry.start > 0:
        raise Fails(f"{place}: start must be positive")
    _level_reaches(judge, place, "1 - B(start) >= x", entry.capacity, entry.start, entry.bound)


def covers_high_range(judge: Judge, entry: Entry, end: fmpq) -> None:
    """Lemma 12: from (C² − C/x)/(C − 1) on, the ratio is at least x."""
    capacity = entry.capacity
    threshold = (capacity * capacity - capacity / entry.bound) / (capacity - 1)
    judge.require(f"C = {capacity}, high range", "end >= (C^2 - C/x)/(C - 1)", lambda: (end, threshold))


def dual_constraints_hold(
    judge: Judge, place: str, alpha: fmpq, capacity: int, line: Line, s: tuple[fmpq, ...]
) -> None:
    """i·(s_i − b) − a ≥ ψ(s_{i+1}) for i = 0 … C, with 0 on the right at i = C; so I_C(d) ≥ a + b·d."""
    if len(s) != capacity:
        raise Fails(f"{place}: s has {len(s)} values, not {capacity}")
    eta, s_by_index = (1 - alpha) / alpha, (fmpq(0), *s)

    def constraint_holds(i: int) -> None:
        slack = i * (s_by_index[i] - line.b) - line.a
        at = f"{place}, constraint {i}"
        if i == capacity:
            judge.require(at, "C*(s_C - b) - a >= 0", lambda: (slack, fmpq(0)))
        elif eta > 0 and eta * (s_by_index[i + 1] - 1) >= 1:
            raise Fails(f"{at}: s_{i + 1} lies outside the domain of psi")
        else:
            name = "i*(s_i - b) - a >= psi(s_{i+1})"
            judge.require(at, name, lambda: (slack, deformed_exp(eta, s_by_index[i + 1] - 1)))

    for i in range(capacity + 1):
        constraint_holds(i)


def recurrence_stays_positive(judge: Judge, place: str, alpha: fmpq, capacity: int, line: Line) -> None:
    """With s_i = ψ⁻¹(w_{i−1}), constraints 0 … C − 1 are equalities and the last one says w_C ≥ 0."""

    def sides() -> tuple[Real, Real]:
        log, shift, gain, zero = deformed_log((1 - alpha) / alpha), arb(1 - line.b), arb(-line.a), arb(0)
        w = gain
        for i in range(1, capacity + 1):
            if not w > zero:
                if w <= zero:
                    raise failure(place, f"w_{i - 1} > 0", w)
                return arb.nan(), zero
            w = (log(w) + shift) * i + gain
        return w, zero

    judge.require(place, "w_C >= 0", sides, capacity)


def line_carries(
    judge: Judge, place: str, name: str, alpha: fmpq, capacity: int, line: Line, d: fmpq, needed: fmpq
) -> None:
    """W(d) = A_C(u⁻¹(b + a/d)) is at least `needed`."""
    xi, level = 1 - alpha, line.b + line.a / d
    if xi * level >= 1:
        raise Fails(f"{place}: b + a/d lies outside the range of u")
    judge.require(
        place,
        name,
        lambda: (carried_load(capacity, arb(deformed_exp(xi, level))), needed),
        capacity,
        Tie(
            lambda: (carried_load(capacity, deformed_exp(xi, level)), needed),
            lambda: exact_service_steps(capacity, deformed_exp(xi, level)),
        ),
    )


def _level_reaches(judge: Judge, place: str, name: str, capacity: int, load: fmpq, bound: fmpq) -> None:
    judge.require(
        place,
        name,
        lambda: (service_level(capacity, arb(load)), bound),
        capacity,
        Tie(lambda: (service_level(capacity, load), bound), lambda: exact_service_steps(capacity, load)),
    )
