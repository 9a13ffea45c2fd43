"""What the search is asked to prove or refute, and what it returns when it encloses a worst-case share."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from certify.exact import to_fmpq, to_fraction
from certify.request import Valuations
from certify.search.arithmetic import DEFAULT_PRECISION

SOLVERS = ("newton", "clarabel")
CELL_RULES = ("monotone", "chord")


@dataclass(frozen=True)
class Goal:
    """The statement that static pricing earns `bound` of the benchmark's revenue, and how to prove it."""

    bound: fmpq
    valuations: Valuations
    benchmark: str = "inventory"
    precision: int = DEFAULT_PRECISION  # the most digits to spend on telling `bound` from the exact share
    # The other fields are for the paper's lemmas only.
    solver: str = "newton"
    cell_rule: str | None = None  # monotone or chord. With None, it is monotone while that is cheap
    explicit: bool = False  # whether to write each line's multipliers out

    @property
    def target(self) -> Fraction:
        return to_fraction(self.bound)

    @property
    def alpha(self) -> fmpq:
        return to_fmpq(self.valuations.alpha)


@dataclass(frozen=True)
class Enclosure:
    """Both sides of the worst-case share at one capacity. The checker has accepted each of them."""

    capacity: int
    lower: fmpq  # the bound that `cover` proves
    upper: fmpq  # `ratio`, rounded up to as many decimals as `lower` has
    ratio: fmpq  # no static price in `counterexample` earns a greater share
    cover: Any  # this capacity's part of a certificate for `lower`: an entry or a block
    counterexample: bytes  # a whole certificate
    record: Any = None  # what the journal keeps of it
