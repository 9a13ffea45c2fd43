"""Demand that was observed at a list of prices. It may be irregular."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from certify.errors import InputError
from certify.exact import exact_text
from certify.files import PathLike
from certify.pricing.families import Valuation
from certify.pricing.reading.demand_csv import Source, read_demand
from certify.pricing.reading.demand_rows import falling_demand, paired
from certify.pricing.reading.inputs import at, build, label, require_keys
from certify.pricing.solvers.curves import Curve, Floats
from certify.request import Number

AT_ONCE = 5_000  # pairs of a cost and a piece that are quicker to try than to narrow down

Pieces = NDArray[np.intp] | slice


@dataclass(frozen=True)
class TableCurve(Curve):
    """The demand curve of a `Table`, in floats, as a chain of straight pieces.

    On piece k the share that buys falls from most[k] to least[k] as the price rises from cheap[k] to dear[k].
    """

    one_piece: ClassVar[bool] = False
    most: Floats
    least: Floats
    cheap: Floats
    dear: Floats

    @cached_property
    def _slope(self) -> Floats:
        width = self.most - self.least
        rise = np.maximum(self.dear - self.cheap, np.spacing(self.dear))  # two prices may share one float
        return np.divide(rise, width, out=np.ones_like(width), where=width > 0)

    def _prices(self, shares: Floats, pieces: Pieces) -> Floats:
        """Return the prices of these shares on these pieces, exactly at both ends of each."""
        most, least = self.most[pieces], self.least[pieces]
        falling = self.dear[pieces] - self._slope[pieces] * (shares - least)
        return np.where((shares == most) & (least < most), self.cheap[pieces], falling)

    def price(self, share: Floats) -> Floats:
        dearest = np.maximum(np.searchsorted(-self.most, -share, side="right") - 1, 0)
        covered = (self.least[dearest] <= share) & (share <= self.most[dearest])
        return np.where(covered, self._prices(share, dearest), -np.inf)

    def share_at(self, price: Floats) -> Floats:
        reach = np.maximum.accumulate(self.dear)  # the refusal to sell comes last, with the price 0
        k = np.minimum(np.searchsorted(reach, price), len(reach) - 1)
        shares = np.minimum(self.least[k] + (self.dear[k] - price) / self._slope[k], self.most[k])
        return np.where(price <= self.dear[k], shares, 0.0)

    def _best_on(self, pieces: Pieces, costs: Floats) -> tuple[Floats, Floats]:
        """Return the best share on each of these pieces, and its profit."""
        least = self.least[pieces]
        peaks = (least + (self.dear[pieces] - costs) / self._slope[pieces]) / 2
        shares = np.clip(peaks, least, self.most[pieces])
        return shares, shares * (self._prices(shares, pieces) - costs)

    def _best_pieces(self, rising: Floats, first: int, last: int) -> NDArray[np.intp]:
        """Return the best piece, from `first` to `last`, for each of these rising costs.

        A higher cost never has an earlier best piece, so the answer for the middle cost halves the search.
        """
        if len(rising) <= 2 or len(rising) * (last - first) <= AT_ONCE:
            found: NDArray[np.intp] = self._best_on(slice(first, last + 1), rising[:, None])[1].argmax(axis=1)
            return first + found
        middle = len(rising) // 2
        best = int(self._best_pieces(rising[middle : middle + 1], first, last)[0])
        halves = (
            self._best_pieces(rising[:middle], first, best),
            self._best_pieces(rising[middle:], best, last),
        )
        return np.concatenate(halves)

    def best_share(self, cost: Floats) -> Floats:
        order, pieces = np.argsort(cost, axis=None), np.empty(cost.size, dtype=np.intp)
        pieces[order] = self._best_pieces(cost.ravel()[order], 0, len(self.most) - 1)
        return self._best_on(pieces.reshape(cost.shape), cost)[0]

    def best_piece(self, cost: float) -> int:
        return int(self._best_on(slice(None), np.array(cost))[1].argmax())

    def split(self, pieces: int) -> tuple[Self, Self]:
        columns = np.array([self.most, self.least, self.cheap, self.dear])
        return type(self)(*columns[:, :pieces]), type(self)(*columns[:, pieces:])


@dataclass(frozen=True, init=False)
class Table(Valuation):
    """Demand given as a table. It is linear between neighbouring prices, and 0 above the highest.

    The largest demand is the class's arrival rate. The attribute `notes` lists every doubt about the rows.

    Args:
        prices: The prices, in any order.
        demand: The buyers per unit of time at each price.
        fit: Allow repeated prices and rising demand, and use the falling curve that is nearest to the rows in
            least squares.

    >>> Table([20, 30, 40], [9, 5, 2]).arrival_rate
    Fraction(9, 1)
    >>> [float(level) for level in Table([20, 30, 40], [9, 4, 6], fit=True).demand]
    [9.0, 5.0, 5.0]
    """

    prices: tuple[Fraction, ...]
    demand: tuple[Fraction, ...]
    fit: bool = field(compare=False, repr=False)
    source: Source | None = field(compare=False, repr=False)  # None unless it was read from a file
    notes: tuple[str, ...] = field(compare=False, repr=False)  # where it differs from the rows as given

    def __init__(self, prices: Iterable[Number], demand: Iterable[Number], *, fit: bool = False) -> None:
        vars(self).update(falling_demand(paired(prices, demand), fit)._asdict(), fit=bool(fit), source=None)

    @classmethod
    def from_csv(
        cls,
        path: PathLike,
        *,
        price_column: str | None = None,
        demand_column: str | None = None,
        fit: bool = False,
    ) -> Self:
        """Read a table from a CSV file, by the rules of docs/pricing.md.

        Args:
            path: The file.
            price_column: The heading of the prices. By default the likeliest column is read.
            demand_column: Likewise for the demand.
            fit: As for `Table`.

        Returns:
            The table. Its `source` names the columns that were read, and its `notes` list every doubt.

        Raises:
            InputError: The file is faulty, or two columns are equally likely.

        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "sales.csv").write_text("Fare,Bookings\\n20,9\\n30,5\\n")
        ...     table = Table.from_csv(Path(folder, "sales.csv"))
        >>> table.source.demand_column, table.arrival_rate
        ('Bookings', Fraction(9, 1))
        """
        with at(str(path)):
            file = read_demand(Path(path), price_column, demand_column)
            try:
                curve = falling_demand(file.entries, fit)
            except InputError as error:  # a doubt about the columns or the rows may be the cause
                raise InputError(". ".join([str(error), *(n.rstrip(".") for n in file.notes)])) from None
        table = cls.__new__(cls)
        vars(table).update(curve._asdict(), fit=bool(fit), source=file.source, notes=file.notes + curve.notes)
        return table

    @classmethod
    def from_toml(cls, table: Mapping[str, Any], folder: Path) -> Self:
        require_keys(table, (), ("file", "prices", "demand", "fit", "price_column", "demand_column"))
        if table.keys() <= {"prices", "demand", "fit"}:
            return build(cls, table)
        if "file" not in table:
            raise InputError("price_column and demand_column need the key 'file'")
        if table.keys() & {"prices", "demand"}:
            raise InputError("give either file, or prices and demand")
        options = {key: value for key, value in table.items() if key != "file"}
        return cls.from_csv(folder / label(table["file"], "file").replace("\\", "/"), **options)

    @property
    def arrival_rate(self) -> Fraction:
        return self.demand[0]

    @property
    def alpha(self) -> Fraction | None:
        """This is 2 if the demand is concave and falls to 0. Any other table is treated as irregular."""
        points = list(zip(self.prices, self.demand, strict=True))
        falls = [(more - fewer) / (dear - cheap) for (cheap, more), (dear, fewer) in pairwise(points) if more]
        return Fraction(2) if self.demand[-1] == 0 and falls == sorted(falls) else None

    @cached_property
    def _shares(self) -> tuple[Fraction, ...]:
        return tuple(demand / self.arrival_rate for demand in self.demand)

    @cached_property
    def _listed_shares(self) -> dict[float, Fraction]:
        return {float(share): share for share in self._shares}

    def exact_share(self, share: float) -> Fraction:
        return self._listed_shares.get(share) or super().exact_share(share)

    def parameters(self) -> dict[str, Any]:
        return {"prices": list(map(exact_text, self.prices)), "shares": list(map(exact_text, self._shares))}

    def curve(self) -> TableCurve:
        shares, prices = [float(share) for share in self._shares], list(map(_float_at_most, self.prices))
        return TableCurve(
            most=np.array([*shares, 0.0]),
            least=np.array([*shares[1:], shares[-1], 0.0]),
            cheap=np.array([*prices, 0.0]),
            dear=np.array([*prices[1:], prices[-1], 0.0]),
        )


def _float_at_most(price: Fraction) -> float:
    """Return the nearest float that does not print as a higher price, since demand may end at this one."""
    nearest = float(price)
    return nearest if Fraction(repr(nearest)) <= price else float(np.nextafter(nearest, 0))
