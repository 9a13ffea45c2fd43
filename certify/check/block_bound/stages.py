"""Proves a line (b, g) against fully dynamic prices, under every law of service times.

The line says that E[r·(b − log r)] ≤ g under every stationary policy, where r is the current rate of sales
for each unit. docs/dynamic.md has the full proof, which has three steps.

The clock. For a past time t ≤ 0, let M count the customers who bought by t and are still in service at time
0. A buyer at t stays that long with some chance Ḡ(−t), so M rises at the rate C·r·Ḡ(−t). Change to the clock
τ with dτ = Ḡ(−t)·dt. It runs from 0 to 1, the mean service time, and on it M rises at the rate C·r whatever
the service law. M = C means that the system is full, and at τ = 1 the converse holds too.

The weights. By stationarity, E[r], E[r·log r] and P(full) do not depend on τ. The certificate gives them the
*weights* κ, ρ > 0 and η, which are constant on each *stage* of the clock. Bars denote means over τ. Let

    φ(Δ) = max over r of (κ·r − ρ·r·log r + C·r·Δ) = ρ·exp((κ + C·Δ)/ρ − 1).

Suppose that W_n(τ) ends at W_C(1) = −η̄, and at 0 for n < C. Suppose too that it falls at a rate of at least
η, which pays for the times when the system is full, and for n < C at least φ(W_{n+1} − W_n), which pays for
the other times. Follow W_M from τ = 0 to 1. The reward η for being full cancels the final −η̄, and leaves

    κ̄·E[r] − ρ̄·E[r·log r] ≤ W_0(0).

So the line holds if κ̄ ≥ ρ̄·b and W_0(0) ≤ ρ̄·g.

The sweep. It builds such a W backwards from τ = 1, linear across each step. As φ is convex, a slope that is
enough at both ends of a step is enough throughout. The later end is known, and needs some slope s. At the
earlier end, W_{n+1} − W_n falls as the slope rises, so φ evaluated with the slope s is enough for any slope
of at least s. The larger of the two serves both ends.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from flint import arb, ctx, fmpq

from ..judge import Judge, Real
from ..reader import Document, fields, integer, items, rational
from ..verdict import Fails
from ..work import BITS_PER_STEP, SWEEP_STEPS

NUMBERS = ("length", "rho", "kappa", "eta")


@dataclass(frozen=True)
class Stage:
    """A stretch of the clock τ on which the weights ρ, κ and η are constant."""

    length: fmpq
    steps: int
    rho: fmpq
    kappa: fmpq
    eta: fmpq


class _Diverges(Exception):
    """The sweep has risen too far to end at or below its goal."""


class _TooWide(Exception):
    """The enclosures no longer tell whether the sweep diverges."""


def count_steps(raw: object, place: str) -> int:
    """Check the keys of a line's `stages`, and return the sum of their steps. No number is converted."""
    return sum(abs(integer(stage["steps"], f"{at}.steps")) for at, stage in _objects(raw, place))


def read_stages(raw: object, place: str) -> tuple[Stage, ...]:
    """Return a line's stages, in the order of the clock. Raises `Malformed`."""
    return tuple(
        Stage(
            steps=integer(stage["steps"], f"{at}.steps"),
            **{key: rational(stage[key], f"{at}.{key}") for key in NUMBERS},
        )
        for at, stage in _objects(raw, place)
    )


def _objects(raw: object, place: str) -> list[tuple[str, Document]]:
    placed = ((f"{place}[{index}]", stage) for index, stage in enumerate(items(raw, place)))
    return [(at, fields(stage, at, ("steps", *NUMBERS))) for at, stage in placed]


def sweep_proves_line(
    judge: Judge, place: str, capacity: int, b: fmpq, g: fmpq, stages: tuple[Stage, ...]
) -> None:
    """Prove that no fully dynamic policy earns more than g per unit under the demand b − log v.

    Each stage has a positive length, steps and ρ, and the lengths add up to 1. The conditions are κ̄ ≥ ρ̄·b,
    and W_0 ≤ ρ̄·g at the end of this sweep. Start from W_C = −η̄, with every other W_n = 0, and take the
    stages from the last to the first. With h = length/steps and φ(Δ) = ρ·exp((κ + C·Δ)/ρ − 1), each step
    turns W into W'. First W'_C = W_C + h·η, and then for n from C − 1 down to 0,

        s = max(η, φ(W_{n+1} − W_n)),        W'_n = W_n + h·max(s, φ(W'_{n+1} − W_n − h·s)).

    Raises `Fails` if these weights do not prove the line, which may still be true, and `Undecided` if the
    enclosures cannot tell. See docs/format-blocks.md, "Dynamic lines". Coq: SweepCheck.sweep_holds_sound,
    SweptLine.sweep_proves_line.
    """
    judge.limits.allow("max_capacity", capacity, f"{place}: the capacity of a line with stages")
    for index, stage in enumerate(stages):
        if not (stage.length > 0 and stage.steps > 0 and stage.rho > 0):
            raise Fails(f"{place}: length, steps and rho must be positive, and are not in stages[{index}]")
    size = sum(getattr(stage, key).height_bits() for stage in stages for key in NUMBERS)
    judge.plan(len(stages) * (size // BITS_PER_STEP))
    if sum((stage.length for stage in stages), fmpq(0)) != 1:
        raise Fails(f"{place}: the lengths of the stages do not sum to 1")
    rho = sum((stage.length * stage.rho for stage in stages), fmpq(0))
    kappa = sum((stage.length * stage.kappa for stage in stages), fmpq(0))
    eta = sum((stage.length * stage.eta for stage in stages), fmpq(0))
    goal, name = rho * g, "g*mean(rho) >= W_0"

    def sides() -> tuple[Real, Real]:
        # Rounded up, the sweep is a proof in its own right, but no bound on the exact sweep: a step is not
        # monotone. So only an enclosure of the exact sweep may fail the weights, or decide a close call.
        with suppress(_Diverges):
            rounded = _sweep(capacity, stages, eta, goal, arb.upper)
            if rounded <= goal - abs(goal) / 2 ** (ctx.prec // 2):
                return goal, rounded
        try:
            return goal, _sweep(capacity, stages, eta, goal, arb)
        except _Diverges:
            raise Fails(f"{place}: {name} fails: the sweep diverges") from None

    try:
        judge.require(place, "mean(kappa) >= b*mean(rho)", lambda: (kappa, rho * b))
        judge.require(place, name, sides, SWEEP_STEPS * capacity * sum(stage.steps for stage in stages))
    except Fails as failure:
        raise Fails(f"{failure}, so these weights do not prove the line") from None


def _sweep(
    capacity: int, stages: tuple[Stage, ...], mean_eta: fmpq, goal: fmpq, keep: Callable[[arb], arb]
) -> arb:
    """Return W_0 at τ = 0, or NaN if the enclosures grow too wide. Raises `_Diverges`.

    `keep` is applied to each h·s and each W. It either rounds up, or keeps the whole enclosure. `early` and
    `late` are the first and the second difference that a step gives to φ.

    The emptiest states stay equal until a change reaches them from above. They share one Python object, so
    `above is here` proves that their difference is exactly 0. Subtracting two equal enclosures would instead
    widen them from state to state.

    If an enclosure grows too wide, the states up to `lost` are given up, and the result can only be NaN. The
    fuller states do not depend on them, and go on in case they show that the sweep diverges.
    """
    zero = arb(0)
    w = [zero] * capacity + [keep(arb(-mean_eta)) if mean_eta != 0 else zero]
    lost = -1
    for stage in reversed(stages):
        h = stage.length / stage.steps
        least, rise = arb(h * stage.eta), _rise(capacity, stage, goal)
        for _ in range(stage.steps):
            above = w[capacity]
            w[capacity] = keep(above + least)
            try:
                for n in range(capacity - 1, lost, -1):
                    here = w[n]
                    early = zero if above is here else above - here
                    first = keep(least.max(rise(early)))
                    moved = here + first
                    late = w[n + 1] - moved
                    second = None if late <= early else rise(late)  # φ increases
                    w[n] = keep(moved if second is None else here + first.max(second))
                    if above is here and (second is None or second <= first):
                        w[:n] = [w[n]] * n  # each of them meets a difference of 0 at both ends of the step
                        break
                    above = here
            except _TooWide:
                lost = n
            if lost == capacity - 1:
                return arb.nan()
    return w[0] if lost < 0 else arb.nan()


def _rise(capacity: int, stage: Stage, goal: fmpq) -> Callable[[arb], arb]:
    """Return the function Δ ↦ h·φ(Δ). It raises `_Diverges` at a value that rules out W_0 ≤ goal.

    A sweep with too few steps grows like a tower of exponentials, which no precision can enclose. The ceiling
    stops it early. It can only reject, so a referee of what is accepted may skip the next paragraph.

    Below the full state, W starts at 0 and only rises. So after a step h·φ(W_{n+1} − W_n) ≤ W_n ≤ U, where U
    is the largest of them. Solve for the difference and sum over n: U ≤ W_0 + max(0, ρ·log(U/(hρ)) + ρ − κ).
    As ρ·log(U/(hρ)) + ρ ≤ U/2 + 2ρ/h, U is at most the ceiling below, and no h·φ of the step exceeds U.
    """
    h = stage.length / stage.steps
    ceiling = 2 * (arb(goal).max(arb(0)) + arb(abs(stage.kappa) + 2 * stage.rho / h))
    largest = ceiling.log().upper()
    slope = arb(capacity / stage.rho)
    offset = arb(stage.kappa / stage.rho - 1) + arb(h * stage.rho).log()

    def rise(difference: arb) -> arb:
        exponent = slope * difference + offset
        if exponent <= largest:
            return exponent.exp()
        raise _Diverges if exponent > largest else _TooWide

    return rise
