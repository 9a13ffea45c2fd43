"""The conditions of a `lower-bound`. This folder's `__init__.py` explains the argument and its words.

C is the capacity, x is an entry's bound, and d is a policy's mean number of busy units. f_C(d) is the share
that a fixed price is sure of against such a policy. S_C and A_C are the service level and the carried load of
`erlang.py`, and u and ψ are the functions of `valuations.py`. Lemmas are numbered as in the paper.
"""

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
    """Prove every condition, and return what follows. Raises a subclass of `NotVerified` otherwise.

    See docs/format.md, "Conditions". Coq: PaperCheck.checked_claim.
    """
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
    """Prove G(C) ≥ the claim's bound at every claimed C, which by Theorem 1 proves the claim.

    G(C) = S_C(C − 1) falls from C = 2 to 3 and rises from there (Lemma 6), so only its least value is tested.

    Raises `Fails` if that is too small or the file has entries, and `Undecided` if the work runs out. See
    docs/format.md, "Regular valuations". Coq: RegularCheck.regular_at, RegularCheck.regular_from.
    """
    claim = certificate.claim
    if certificate.entries:
        raise Fails("capacities: a certificate for regular valuations lists none")
    g_reaches(judge, 3 if claim.first == 2 and claim.last != 2 else claim.first, claim.bound)


def capacities_are_complete(judge: Judge, claim: Claim, entries: tuple[Entry, ...]) -> None:
    """Require that the entries are consecutive, and that they or the tail hold every claimed C.

    If the claim has no end, the first capacity K without an entry must be at least 3, with G(K) ≥ the claim's
    bound. A fixed price earns at least the share G(C) (Lemma 10), and G rises from C = 3 on (Lemma 6).

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 1 and 2. Coq:
    PaperCheck.check_entries_sound, Ends.tail_ratio, Tail.tail_share_rises.
    """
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
    """Prove G(C) ≥ `bound`, where G(C) = S_C(C − 1). An exact tie, such as G(3) = 15/19, holds.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 2. Coq: TailCheck.check_tail_sound.
    """
    _level_reaches(judge, f"C = {capacity}, tail", "G(C) >= bound", capacity, fmpq(capacity - 1), bound)


def entry_holds(judge: Judge, claim: Claim, rule: str, entry: Entry) -> None:
    """Prove f_C(d) ≥ x for every 0 < d < C, where the claim's bound ≤ x < 1.

    The cells start where the low range ends, and the high range starts where they end, so no d is left out.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 3 to 7. Coq:
    PaperCheck.check_entry_sound, PaperGuarantee.ratio_gives_guarantees.
    """
    if not claim.bound <= entry.bound < 1:
        raise Fails(f"C = {entry.capacity}: the entry's bound must be at least the claim's, and below 1")
    covers_low_range(judge, entry)
    covers_high_range(judge, entry, covers_cells(judge, claim.alpha, rule, entry))


def covers_cells(judge: Judge, alpha: fmpq, rule: str, entry: Entry) -> fmpq:
    """Prove f_C(d) ≥ x from the entry's `start`, which must be positive, up to the end that is returned.

    Each line is shown to lie below I_C. Then f_C(d) ≥ W(d)/d, with W(d) = A_C(u⁻¹(b + a/d)). On a cell from l
    to r > l, the rule "monotone" needs W(l) ≥ x·r, which is enough because W increases. The rule "chord"
    needs W(l) ≥ x·l and W(r) ≥ x·r, which is enough because the d with W(d) ≥ x·d form an interval.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 4 to 6. Coq: Cells.monotone_rule,
    Cells.chord_rule.
    """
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
    """Prove start > 0 and S_C(start) ≥ x, so that f_C(d) ≥ x for every d ≤ start.

    That follows because f_C(d) ≥ S_C(d) (Lemma 12), and S_C decreases.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 3. Coq: Ends.low_end.
    """
    place = f"C = {entry.capacity}, low range"
    if not entry.start > 0:
        raise Fails(f"{place}: start must be positive")
    _level_reaches(judge, place, "1 - B(start) >= x", entry.capacity, entry.start, entry.bound)


def covers_high_range(judge: Judge, entry: Entry, end: fmpq) -> None:
    """Prove end ≥ (C² − C/x)/(C − 1), so that f_C(d) ≥ x for every d ≥ end.

    That follows because f_C(d) ≥ C/(C² − (C − 1)·d) (Lemma 12).

    Raises `Fails`. See docs/format.md, "Conditions", 7. Coq: Ends.high_end.
    """
    capacity = entry.capacity
    threshold = (capacity * capacity - capacity / entry.bound) / (capacity - 1)
    judge.require(f"C = {capacity}, high range", "end >= (C^2 - C/x)/(C - 1)", lambda: (end, threshold))


def dual_constraints_hold(
    judge: Judge, place: str, alpha: fmpq, capacity: int, line: Line, s: tuple[fmpq, ...]
) -> None:
    """Prove I_C(d) ≥ a + b·d for every d, by weak duality with the multipliers s_1 … s_C.

    The C + 1 constraints are

        i·(s_i − b) − a ≥ ψ(s_{i+1})  for 0 ≤ i < C,        C·(s_C − b) − a ≥ 0.

    The code writes ψ(s) as the deformed exponential of s − 1, with the parameter η = (1 − α)/α.

    Raises `Fails` if one is false, ψ is infinite or `s` has the wrong length, and `Undecided` if the
    enclosures cannot tell. See docs/format.md, "Conditions", 4. Coq: DualCheck.check_constraints_sound,
    EntropyProgram.weak_duality.
    """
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
    """Prove I_C(d) ≥ a + b·d for every d, for a line that comes without multipliers.

    With ψ⁻¹(w) = 1 + log_η(w) and η = (1 − α)/α, put

        w_0 = −a,        w_i = i·(ψ⁻¹(w_{i−1}) − b) − a.

    All of w_0 … w_{C−1} must be positive, and w_C ≥ 0. Then s_i = ψ⁻¹(w_{i−1}) meets the constraints of
    `dual_constraints_hold`: the first C are equalities, and the last says w_C ≥ 0.

    Raises `Fails` or `Undecided`. See docs/format.md, "Conditions", 5. Coq: DualCheck.recurs_sound.
    """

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
    """Prove W(d) ≥ `needed`, where W(d) = A_C(u⁻¹(b + a/d)) is the carried load that the line ensures.

    Raises `Fails` if that is false or u never takes the value b + a/d, and `Undecided` if the enclosures
    cannot tell. See docs/format.md, "Conditions", 6. Coq: CellCheck.check_carries_sound.
    """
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
    """Prove S_C(load) ≥ bound, in rationals if it is a tie."""
    judge.require(
        place,
        name,
        lambda: (service_level(capacity, arb(load)), bound),
        capacity,
        Tie(lambda: (service_level(capacity, load), bound), lambda: exact_service_steps(capacity, load)),
    )
