"""Turns rows of prices and demand into a curve on which the demand never rises with the price."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import isfinite
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np

from certify.errors import InputError
from certify.exact import exact_text
from certify.pricing.reading.inputs import at, not_negative, shown

MOST_ROWS = 1_000
NOISE = 1e-12  # of a column's largest value: what a few thousand roundings of a float can leave
CLEAR_OF_NOISE = 1e-6
TOO_MANY_PRICES = f"the table is past the limit of {MOST_ROWS:,} prices; round them to fewer"
FIT_HINT = "to fit a falling curve to such records, add the key fit = true"

Entry = tuple[str, Any, Any]  # a place, a price and a demand


class Row(NamedTuple):
    price: Fraction
    demand: Fraction
    place: str


class FallingDemand(NamedTuple):
    prices: tuple[Fraction, ...]
    demand: tuple[Fraction, ...]
    notes: tuple[str, ...]


def paired(prices: object, demand: object) -> list[Entry]:
    """Return the entries of a table that was given as two lists."""
    columns = _listed(prices, "prices"), _listed(demand, "demand")
    if len(columns[0]) != len(columns[1]):
        raise InputError(f"there are {len(columns[0])} prices but {len(columns[1])} values of demand")
    return [(f"entry {n}", *row) for n, row in enumerate(zip(*columns, strict=True), 1)]


def _listed(values: object, what: str) -> list[object]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{what}: expected a list of numbers, found {shown(values)}")
    return list(values)


def falling_demand(entries: Sequence[Entry], fit: bool) -> FallingDemand:
    """Sort the entries by price. Fit a falling curve if `fit` is set, and otherwise require one."""
    if not isinstance(fit, bool | np.bool_):
        raise InputError(f"fit: expected true or false, without quotes, found {shown(fit)}")
    noise = _noise(entries)
    groups = _by_price(
        (place, 0 if noise[i, 0] else price, 0 if noise[i, 1] else demand)
        for i, (place, price, demand) in enumerate(entries)
    )
    prices = tuple(group[0].price for group in groups)
    demand = _fitted(groups) if fit and groups else _as_given(groups)
    if not (prices and demand[0] and (prices[0] or len(prices) > 1)):
        raise InputError("the table has no demand at any positive price")
    notes = (*_noise_notes(entries, noise), *([_fit_note(groups, demand)] if fit else []))
    return FallingDemand(prices, demand, notes)


def _noise(entries: Sequence[Entry]) -> np.ndarray:
    """Return, for each price and demand, whether it is a 0 that floating-point arithmetic has blurred."""
    values = np.array([list(map(_rough, entry[1:])) for entry in entries]).reshape(-1, 2)
    is_exact = np.array([[isinstance(v, Rational) for v in entry[1:]] for entry in entries], dtype=bool)
    largest, revenues = values.max(axis=0, initial=0), abs(values).prod(axis=1, keepdims=True)
    is_tiny = (values != 0) & (abs(values) <= NOISE * largest) & ~is_exact.reshape(-1, 2)
    # A small positive value is meant if others lead down to it, or if its row earns something.
    fades = ((values > NOISE * largest) & (values < CLEAR_OF_NOISE * largest)).any(axis=0)
    earns = revenues > 1000 * NOISE * revenues.max(initial=0)
    return np.asarray(is_tiny & ((values < 0) | ~(fades | earns)))


def _rough(value: Any) -> float:
    """Return the value as a float, or 0 if it is no usable number. The exact reading reports that later."""
    try:
        rough = float(value)
    except (TypeError, ValueError, OverflowError):
        return 0.0
    return rough if isfinite(rough) and abs(rough) < 1e100 else 0.0


def _noise_notes(entries: Sequence[Entry], noise: np.ndarray) -> Iterator[str]:
    for column, what in enumerate(("price", "demand")):
        if rows := np.flatnonzero(noise[:, column]).tolist():
            place, *values = entries[rows[0]]
            more = f", and {len(rows) - 1:,} more like it" if rows[1:] else ""
            first = f"the {what} {float(values[column]):.2g} at {place}"
            yield f"Floating-point noise was read as 0: {first}{more}."


def _by_price(entries: Iterable[Entry]) -> list[list[Row]]:
    """Return the rows grouped by price, from the lowest price to the highest."""
    groups: dict[Fraction, list[Row]] = defaultdict(list)
    for place, price, demand in entries:
        with at(place):
            row = Row(not_negative(price, "price"), not_negative(demand, "demand"), place)
            groups[row.price].append(row)
            if len(groups) > MOST_ROWS:
                raise InputError(TOO_MANY_PRICES)
    return [groups[price] for price in sorted(groups)]


def _as_given(groups: Sequence[Sequence[Row]]) -> tuple[Fraction, ...]:
    """Return the demand at each price. Raises `InputError` if it rises, or if one price has two demands."""
    for first, *others in groups:
        for row in others:
            if row.demand != first.demand:
                raise InputError(
                    f"{row.place}: the price {exact_text(row.price)} has another demand at {first.place}; "
                    f"keep one or, {FIT_HINT}"
                )
    for (cheap, *_), (dear, *_) in pairwise(groups):
        if dear.demand > cheap.demand:
            raise InputError(
                f"{dear.place}: demand rises with price, to {exact_text(dear.demand)} at "
                f"{exact_text(dear.price)} from {exact_text(cheap.demand)} at {exact_text(cheap.price)} "
                f"({cheap.place}); {FIT_HINT}"
            )
    return tuple(group[0].demand for group in groups)


def _fitted(groups: Sequence[Sequence[Row]]) -> tuple[Fraction, ...]:
    """Return the falling demand that is nearest to the rows in least squares.

    SciPy's isotonic regression chooses the runs of prices that share one demand. Each run's mean is then
    computed exactly.
    """
    from scipy.optimize import isotonic_regression

    def mean(pooled: Sequence[Sequence[Row]]) -> Fraction:
        return Fraction(sum(row.demand for group in pooled for row in group), sum(map(len, pooled)))

    means, counts = [float(mean([group])) for group in groups], [len(group) for group in groups]
    edges = isotonic_regression(means, weights=counts, increasing=False).blocks.tolist()
    levels = [level for start, end in pairwise(edges) for level in [mean(groups[start:end])] * (end - start)]
    return tuple(accumulate(levels, min))  # floats may misjudge a near tie


def _fit_note(groups: Sequence[Sequence[Row]], demand: Sequence[Fraction]) -> str:
    gaps = [
        (abs(row.demand - level), row) for rows, level in zip(groups, demand, strict=True) for row in rows
    ]
    gap, farthest = max(gaps, key=lambda pair: pair[0])
    distance = f"{farthest.place} is farthest from it, by {float(gap):.4g}" if gap else "all lie on it"
    return (
        f"A falling curve was fitted to the {len(gaps):,} rows by isotonic regression; {distance}. "
        "The certificate is about the fitted curve, not about the rows."
    )
