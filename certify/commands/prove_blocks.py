"""`prove` by blocks: a certificate for each range that is proved, and one for each that is refuted."""

from itertools import groupby
from pathlib import Path

from certify.commands.outcome import Counterexample, ProveResult, beside, range_label, system_counterexample
from certify.errors import InputError
from certify.exact import to_fraction
from certify.jobs.batches import Sweep
from certify.request import Capacities
from certify.search.block_enclosure import enclose_in_blocks
from certify.search.block_plan import BlockPlan
from certify.search.blocks import Piece, Target, certificate_of, settle_in_blocks
from certify.search.checked import CheckedCertificate
from certify.search.lower_bound.one_capacity import Goal, Refuted, settle
from certify.search.worst_case import worst_capacity


def prove_by_blocks(
    target: Target, asked: Capacities, plan: BlockPlan, sweep: Sweep, path: Path | None, largest_system: int
) -> ProveResult:
    """A counterexample at a capacity up to `largest_system` is a `system`, and past it a block refutation."""
    pieces = settle_in_blocks(target, plan, sweep)
    refuted = [piece for piece in pieces if piece.outcome == "refuted"]
    if plan.beyond is not None and not refuted:
        raise InputError(pieces[-1].reason)
    whole = all(piece.outcome == "proved" for piece in pieces)
    ranges: dict[str, list[Capacities]] = {"proved": [], "refuted": [], "undecided": []}
    checked: dict[str, list[CheckedCertificate]] = {"proved": [], "refuted": []}
    for outcome, group in groupby(pieces, key=lambda piece: piece.outcome):
        run = list(group)
        span = Capacities(run[0].capacities.first, run[-1].capacities.last)
        ranges[outcome].append(Capacities(span.first, span.last or asked.last))
        if outcome in checked:
            label = "refuted-" * (outcome == "refuted") + range_label(span)
            checked[outcome].append(
                certificate_of(target, run).written_to(path if whole else beside(path, label))
            )
    return ProveResult(
        to_fraction(target.bound),
        target.valuations,
        tuple(ranges["proved"]),
        tuple(ranges["refuted"]),
        tuple(ranges["undecided"]),
        tuple(checked["proved"]),
        worst_counterexample(target, refuted, path, largest_system) if refuted else None,
        tuple(f"C = {piece.capacities}: {piece.reason}" for piece in pieces if piece.reason),
        tuple(checked["refuted"]),
        "blocks",
    )


def worst_counterexample(
    target: Target, refuted: list[Piece], path: Path | None, largest: int
) -> Counterexample:
    worst = worst_capacity(Capacities(refuted[0].capacities.first, refuted[-1].capacities.last), target.alpha)
    if worst <= largest:
        outcome = settle(Goal(target.bound, target.valuations, precision=target.precision), worst)
        if isinstance(outcome, Refuted):
            return system_counterexample(outcome, path)
    enclosure = enclose_in_blocks(target.valuations, 9, worst)
    if enclosure.ratio < target.bound:
        ratio, certificate = enclosure.ratio, enclosure.counterexample
    else:  # the target is all but reached, and a block of the refutation says no less
        worst, ratio = refuted[0].capacities.first, target.bound
        certificate = certificate_of(target, refuted[:1])
    return Counterexample(worst, to_fraction(ratio), certificate.written_to(beside(path, "counterexample")))
