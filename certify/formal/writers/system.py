"""Writes a system with one class of customers as Coq data, for the theorem that it refutes a share."""

from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import cast

from flint import fmpq, fmpz

from certify.check.judge import Judge
from certify.check.numerals import exact
from certify.check.reader import Document
from certify.check.system.families.pareto import Pareto
from certify.check.system.format import Certificate, read
from certify.check.system.statement import coq_covers_system
from certify.formal.development import (
    PRECISIONS,
    Development,
    Draft,
    NotRefuted,
    Unsupported,
    data_file,
    result_file,
)
from certify.formal.writers import conclusions
from certify.formal.writers.literals import integer, listing, natural, rational

LEAST_PLACES = 6
LONGEST_LIST = 500  # Coq's parser recurses on a list


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    certificate = read(document, judge)
    if not coq_covers_system(certificate):
        raise Unsupported(
            "Coq reads a system only if it is one pool with one class and the method one-class, its "
            "valuations are exponential, uniform or pareto with a shape below 1, and its best fixed price is "
            "above the lowest valuation; "
            "`certify sharp --capacity C --out DIR` makes a counterexample that it can prove"
        )
    return partial(_refuting, certificate, target)


def _refuting(certificate: Certificate, target: fmpq | None, precisions: Sequence[int]) -> Development:
    least = share_just_above(certificate)
    if target is not None and target > ratio_at_most(certificate):
        return development(certificate, target, precisions)
    if least >= 1:
        raise NotRefuted("it is valid, but is no counterexample: its ratio may be as high as 1")
    if target is not None:
        raise NotRefuted(f"it is valid, and refutes {exact(least)}, but not {exact(target)}")
    return development(certificate, least, precisions)


def _static_load(certificate: Certificate) -> fmpq:
    return cast(fmpq, certificate.static.load)  # a pool has one, and only `deterministic` may split it


def ratio_at_most(certificate: Certificate) -> fmpq:
    return certificate.static.upper / certificate.dynamic.lower


def share_just_above(certificate: Certificate) -> fmpq:
    """Return the next decimal above the ratio, with about as many places as the certificate determines.

    If the ratio is below 1, there are enough places to keep the result below 1 too.
    """
    upper = ratio_at_most(certificate)
    width = upper - certificate.static.lower / certificate.dynamic.upper
    places = max([LEAST_PLACES, *(len(str((1 / gap).floor())) for gap in (width, 1 - upper) if gap > 0)])
    scale = fmpz(10) ** places
    return fmpq((upper * scale).floor() + 1, scale)


def development(certificate: Certificate, share: fmpq, precisions: Sequence[int] = PRECISIONS) -> Development:
    """Return the Coq files. Their rates are per unit of capacity, and per mean service time."""
    (capacity,), (customers,) = certificate.system.capacities, certificate.system.classes
    curve = cast(Pareto, customers.pieces[0])
    alpha, unit = 1 - curve.shape, capacity * customers.service_rate
    conclusion = conclusions.refutation(alpha, share)
    rates = [rational(rate / unit) for rate in _positive_rates(certificate, share)]
    lists = {
        f"rates_from_{i}": listing(rates[i : i + LONGEST_LIST], "  ")
        for i in range(0, len(rates), LONGEST_LIST)
    }
    units = natural(capacity)
    refuted = conclusion.at(units if units.isdigit() else f"({units})")
    sound = conclusions.soundness(alpha, share, "refuted_system")
    body = (
        f"Definition arrivals := {rational(customers.arrival_rate / unit)}.\n"
        f"Definition lowest := {rational(curve.low / curve.scale)}.\n"
        f"Definition static_rate := {rational(_static_load(certificate) / capacity)}.\n"
        + "".join(f"Definition {name} := {text}.\n" for name, text in lists.items())
        + f"Definition rates : list Q := concat [{'; '.join(lists)}].\n\n"
        f"Lemma checked : {refuted}.\n"
        "Proof.\n"
        f"  refine ({sound} {integer(capacity)} arrivals lowest static_rate rates _).\n"
        "  vm_cast_no_check (eq_refl true).\n"
        "Qed.\n"
    )
    title = "The certificate's system and policy. The kernel runs the checker at Qed."
    theorem = f"Theorem result : {refuted}."
    proof = f"{theorem}\nProof. exact Part1.checked. Qed.\n"
    files = {
        "Part1.v": data_file(title, f"{' '.join(conclusion.statements)} SystemCheck", precisions, body),
        "Result.v": result_file(share, ["Part1"], proof, conclusion.statements),
    }
    return Development(theorem, files, share, conclusion.premises)


def _positive_rates(certificate: Certificate, share: fmpq) -> list[fmpq]:
    """No price brings the rate 0. From the first such state on, the policy sells too little to matter."""
    rates = certificate.dynamic.rates
    selling = list(takewhile(lambda rate: rate > 0, rates))
    if len(selling) == len(rates):
        return selling
    (customers,) = certificate.system.classes
    room = min(abs(share - ratio_at_most(certificate)), fmpq(1))
    trickle = min(customers.arrival_rate, customers.service_rate) * room / 1000
    return selling + [trickle] * (len(rates) - len(selling))
