"""Holds a system in floats, and evaluates all its classes at once. The last axis of an array is the class."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.pricing.model import System
from certify.pricing.solvers.curves import Curve, Floats

NEGLIGIBLE = 1e-100  # a smaller share counts as none
WORTH_A_LOTTERY = 1e-13  # the least relative gain


class Lottery(NamedTuple):
    """Post the cheaper price with this probability, and otherwise the dearer. Each is given by its share."""

    probability: float
    cheap_share: float
    dear_share: float


@dataclass(frozen=True)
class Market:
    """The demand curves, rates and resources of a system, as the solvers use them."""

    curves: tuple[Curve, ...]
    arrival_rates: Floats
    service_rates: Floats
    uses: NDArray[np.int64]  # resource by class
    capacities: NDArray[np.int64]

    @classmethod
    def of(cls, system: System) -> "Market":
        return cls(
            tuple(customers.valuation.curve() for customers in system.classes),
            np.array([float(customers.arrival_rate) for customers in system.classes]),
            np.array([float(customers.service_rate) for customers in system.classes]),
            np.array([system.bundle(customers) for customers in system.classes]).T,
            np.array([resource.capacity for resource in system.resources]),
        )

    def with_curve(self, index: int, curve: Curve) -> "Market":
        return replace(self, curves=(*self.curves[:index], curve, *self.curves[index + 1 :]))

    @cached_property
    def full_loads(self) -> Floats:
        """The load of each class if all its arrivals bought."""
        return self.arrival_rates / self.service_rates

    @cached_property
    def is_smooth(self) -> NDArray[np.bool_]:
        return np.array([curve.one_piece for curve in self.curves])

    @cached_property
    def highest_shares(self) -> Floats:
        """The largest share of each class that a positive price brings. For a logistic class it is < 1."""
        cheapest = self.shares_at(np.zeros(len(self.curves)))
        return np.where(cheapest < 1, cheapest * (1 - 1e-9), 1.0)

    def costs(self, rents: Floats) -> Floats:
        """Return the cost of one customer of each class, given the rent of each resource."""
        return rents @ self.uses / self.service_rates

    def best_shares(self, costs: Floats) -> Floats:
        return _flushed(self._each("best_share", costs))

    def shares_at(self, prices: Floats) -> Floats:
        return _flushed(self._each("share_at", prices))

    def revenues(self, shares: Floats) -> Floats:
        return self.arrival_rates * self._each("revenue", shares)

    def prices(self, shares: Floats) -> Floats:
        """Return the price that brings each share, or NaN where the share is 0."""
        return np.where(shares > 0, self._each("price", shares), np.nan)

    def offers(self, shares: Floats) -> list[float | Lottery]:
        """Return, for each class, the single price or the lottery that earns most from its mean share."""
        return [
            share if curve.one_piece else _ironed(curve, share)
            for curve, share in zip(self.curves, _flushed(np.minimum(shares, 1.0)).tolist(), strict=True)
        ]

    def lottery_revenues(self, shares: Floats) -> Floats:
        """Return what the `offers` for these shares earn from each class, before blocking."""
        draws = [o if isinstance(o, Lottery) else Lottery(1.0, o, o) for o in self.offers(shares)]
        chances, cheap, dear = np.array(draws).T
        mixed: Floats = chances * self.revenues(cheap) + (1 - chances) * self.revenues(dear)
        return mixed

    def _each(self, method: str, values: Floats) -> Floats:
        result = np.empty(values.shape)
        with np.errstate(all="ignore"):  # a share of 0 has an infinite price
            for curve, members in self._groups:
                result[..., members] = getattr(curve, method)(values[..., members])
        return result

    @cached_property
    def _groups(self) -> list[tuple[Curve, NDArray[np.intp]]]:
        members: dict[object, list[int]] = {}
        for index, curve in enumerate(self.curves):
            members.setdefault(type(curve) if curve.one_piece else index, []).append(index)
        return [(_stacked([self.curves[i] for i in group]), np.array(group)) for group in members.values()]


def _flushed(shares: Floats) -> Floats:
    return np.where(shares > NEGLIGIBLE, shares, 0.0)


def _stacked(curves: Sequence[Curve]) -> Curve:
    if len(curves) == 1:
        return curves[0]
    return type(curves[0])(*np.array([list(vars(curve).values()) for curve in curves]).T)


def _ironed(curve: Curve, share: float) -> float | Lottery:
    """Return the offer that earns most from this mean share: the share itself, or a lottery.

    It lies on the concave envelope of the revenue. The search narrows down the cost at which the best share
    passes this one; the best shares on either side of that cost are the two outcomes of the lottery.
    """
    low, high = -200.0, 200.0  # the inverse sinh of the cost, which may have any size and either sign
    for _ in range(14):
        grid = np.linspace(low, high, 33)
        passed = min(max(int((curve.best_share(np.sinh(grid)) > share).sum()), 1), len(grid) - 1)
        low, high = grid[passed - 1], grid[passed]
    cheap, dear = curve.best_share(np.sinh([low, high])).tolist()
    if not dear < share < cheap:
        # Beside a corner these are right to only half their digits, so keep a share that is as good.
        nearest = min(max(share, dear), cheap)
        ours, theirs = curve.revenue(np.array([share, nearest]))
        on_envelope = theirs + np.sinh(low) * (share - nearest)
        return share if ours >= on_envelope * (1 - WORTH_A_LOTTERY) else nearest
    probability = (share - dear) / (cheap - dear)
    at_cheap, at_dear, alone = curve.revenue(np.array([cheap, dear, share]))
    mixed = probability * at_cheap + (1 - probability) * at_dear
    return Lottery(probability, cheap, dear) if mixed * (1 - WORTH_A_LOTTERY) > alone else share
