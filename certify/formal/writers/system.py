"""Writes a system with exponential valuations as Coq data, for the theorem that it refutes a share."""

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
from certify.formal.development import (
    PRECISIONS,
    STATIONARY_LAW,
    Development,
    Draft,
    NotRefuted,
    Unsupported,
    data_file,
    result_file,
)
from certify.formal.writers.literals import integer, listing, natural, rational, real

LEAST_PLACES = 6
LONGEST_LIST = 500  # Coq's parser recurses on a list


def prepare(document: Document, judge: Judge, target: fmpq | None) -> Draft:
    certificate = read(document, judge)
    if not is_supported(certificate):
        raise Unsupported(
            "Coq reads a system only if it is one pool with one class, exponential valuations and the method "
            "one-class; `certify sharp --capacity C --out DIR` makes a counterexample that it can prove"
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


def is_supported(certificate: Certificate) -> bool:
    """One class with exponential valuations in one pool, and a policy that is given by its rates."""
    system = certificate.system
    if not (system.is_pool and len(system.classes) == 1 and certificate.dynamic.method == "one-class"):
        return False
    curve = system.classes[0].pieces[0]
    return isinstance(curve, Pareto) and curve.low == 0 and curve.shape == 0


def ratio_at_most(certificate: Certificate) -> fmpq:
    return certificate.static.upper / certificate.dynamic.lower


def share_just_above(certificate: Certificate) -> fmpq:
    """The next decimal above the ratio, at about as many places as the certificate determines."""
    upper = ratio_at_most(certificate)
    width = upper - certificate.static.lower / certificate.dynamic.upper
    places = max(LEAST_PLACES, len(str((1 / width).floor())) if width > 0 else 0)
    scale = fmpz(10) ** places
    return fmpq((upper * scale).floor() + 1, scale)


def development(certificate: Certificate, share: fmpq, precisions: Sequence[int] = PRECISIONS) -> Development:
    """Time is counted in mean service times. The mean valuation cancels from the ratio."""
    (capacity,), (customers,) = certificate.system.capacities, certificate.system.classes
    rates = [rational(rate / customers.service_rate) for rate in _positive_rates(certificate, share)]
    lists = {
        f"rates_from_{i}": listing(rates[i : i + LONGEST_LIST], "  ")
        for i in range(0, len(rates), LONGEST_LIST)
    }
    load = cast(fmpq, certificate.static.load)  # a pool has one, and only `deterministic` may split it
    body = (
        f"Definition arrivals := {rational(customers.arrival_rate / customers.service_rate)}.\n"
        f"Definition static_rate := {rational(load / capacity)}.\n"
        + "".join(f"Definition {name} := {text}.\n" for name, text in lists.items())
        + f"Definition rates : list Q := concat [{'; '.join(lists)}].\n\n"
        f"Lemma checked : refuted (Q2R {rational(share)}) (Z.to_nat {integer(capacity)}).\n"
        "Proof.\n"
        "  apply (checked_refutation precisions _ _ arrivals static_rate rates).\n"
        "  vm_cast_no_check (eq_refl true).\n"
        "Qed.\n"
    )
    title = "The certificate's system and policy. The kernel runs the checker at Qed."
    units = natural(capacity)
    theorem = f"Theorem result : refuted {real(share)} {units if units.isdigit() else f'({units})'}."
    files = {
        "Part1.v": data_file(title, "Statement RefutationCheck", precisions, body),
        "Result.v": result_file(share, ["Part1"], f"{theorem}\nProof. exact Part1.checked. Qed.\n"),
    }
    return Development(theorem, files, share, (STATIONARY_LAW,))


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
