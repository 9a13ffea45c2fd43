"""What the paper prints, as data, and what each way of printing a number asserts about its true value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from certify.audit.context import AuditContext
from certify.audit.evidence.values import Evidence
from certify.short_repr import short_repr

LIMIT_TOLERANCE = Fraction(1, 10**4)  # between a limit and the last finite member that is computed
SOLVER_TOLERANCE = Fraction(3, 10**6)  # Algorithm 1 rounds to six decimals twice, and gives up one more unit


class Form(StrEnum):
    """How a printed figure is to be read."""

    AT_LEAST = "lower bound"
    ABOVE = "strict lower bound"
    AT_MOST = "upper bound"
    BELOW = "strict upper bound"
    EXACT = "exact value"
    ROUNDED = "rounding"
    ROUNDED_UP = "rounding up"
    TRUNCATED = "truncation"
    LIMIT = "limit"
    SOLVED = "solver output"
    SAMPLED = "sample statistic"


@dataclass(frozen=True)
class Printed:
    """One figure, as the paper prints it."""

    text: str  # a decimal, a percentage or a fraction
    form: Form
    label: str = ""  # which of the evidence's values it is about

    @property
    def scale(self) -> int:
        return 100 if self.text.endswith("%") else 1

    @property
    def value(self) -> Fraction:
        return Fraction(self.text.removesuffix("%")) / self.scale

    @property
    def places(self) -> int:
        return len(self.text.removesuffix("%").partition(".")[2])

    def side(self, true_value: Fraction | float) -> int:
        """−1 if `true_value` is too low for what is printed, 1 if it is too high, and 0 if it fits."""
        excess, unit = true_value - self.value, Fraction(1, 10**self.places * self.scale)
        high_enough, low_enough = {
            Form.AT_LEAST: (excess >= 0, True),
            Form.ABOVE: (excess > 0, True),
            Form.AT_MOST: (True, excess <= 0),
            Form.BELOW: (True, excess < 0),
            Form.EXACT: (excess >= 0, excess <= 0),
            Form.ROUNDED: (excess > -unit / 2, excess < unit / 2),
            Form.ROUNDED_UP: (excess > -unit, excess <= 0),
            Form.TRUNCATED: (excess >= 0, excess < unit),
            Form.LIMIT: (excess >= -LIMIT_TOLERANCE, excess <= LIMIT_TOLERANCE),
            Form.SOLVED: (excess >= -SOLVER_TOLERANCE, excess <= SOLVER_TOLERANCE),
            Form.SAMPLED: (excess >= -unit, excess <= unit),
        }[self.form]
        return int(high_enough) - int(low_enough)

    def against(self, lower: Fraction | None, upper: Fraction | None) -> str:
        """`agrees` if all values between the ends fit, `differs` if none does, and otherwise `open`.

        For a sample statistic the ends are those of chance, and any overlap is agreement.
        """
        low, high = (
            self.side(-math.inf if lower is None else lower),
            self.side(math.inf if upper is None else upper),
        )
        if high < 0 or low > 0:
            return "differs"
        return "agrees" if low == high or self.form is Form.SAMPLED else "open"


@short_repr
@dataclass(frozen=True)
class Discrepancy:
    """A known difference from the paper. It never sets a verdict, but keeps one from failing the audit."""

    id: str
    title: str
    account: str
    verdict: str  # the one that it explains


@dataclass(frozen=True)
class PrintedClaim:
    """A statement of the paper, or a result of this project, with the function that gathers its evidence."""

    id: str  # group.name
    where: str  # its place in the paper
    says: str  # the statement in our words, in which "this" stands for the figure
    measure: Callable[[AuditContext], Evidence]
    printed: tuple[Printed, ...]
    formula: str = ""  # what the paper prints, if the numbers above are instances of a formula
    discrepancy: Discrepancy | None = None
    needs: tuple[str, ...] = ()  # of an own result: the stored files, which a user's folder may lack
