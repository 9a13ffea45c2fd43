"""Short ways to write a claim, and the evidence that several claims rest on."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from certify.audit.claims import Discrepancy, Form, Printed, PrintedClaim
from certify.audit.context import AuditContext
from certify.audit.evidence import examples, stored
from certify.audit.evidence.values import Evidence
from certify.exact import lower_text

Measure = Callable[[AuditContext], Evidence]

REGULAR = partial(stored.guarantee, name="regular-15-19.json", valuations="regular", capacity="2..")
MHR = partial(stored.guarantee, name="mhr-9755.json", valuations="mhr", capacity="2..")
MHR_TWO_UNITS = partial(stored.guarantee, name="c2-mhr-9906.json", valuations="mhr", capacity="2")
UNIFORM = partial(stored.two_unit_guarantee, support="any")
FROM_ZERO = partial(stored.two_unit_guarantee, support="from-zero")
LINEAR_EXAMPLE = partial(stored.two_unit_ratio, low="0", high="6", load="6")
RANDOMISED = partial(examples.irregular_spot_check, lotteries=True)
DETERMINISTIC = partial(examples.irregular_spot_check, lotteries=False)
MEETS_GUARANTEE = Printed("1", Form.AT_LEAST, "least ratio/guarantee")


def between(floor: Measure, top: Measure) -> Measure:
    """Evidence for a quantity that one certificate bounds from below, and another from above."""
    return lambda context: stored.between(floor(context), top(context))


LEAST_UNIFORM = between(UNIFORM, partial(stored.two_unit_ratio, low="12", high="19", load="2.1"))


def claim(
    name: str,
    says: str,
    measure: Measure,
    *printed: Printed,
    at: str = "",
    formula: str = "",
    known: Discrepancy | None = None,
) -> PrintedClaim:
    """A printed claim with the ID `name`. `at` is its place in the paper, where the ID does not say that."""
    where = at or name.partition(".")[0].replace("-", " ").capitalize()
    return PrintedClaim(name, where, says, measure, printed, formula, known)


def at_least(text: str, label: str = "") -> Printed:
    return Printed(text, Form.AT_LEAST, label)


def at_most(text: str, label: str = "") -> Printed:
    return Printed(text, Form.AT_MOST, label)


def limit(value: Fraction, label: str = "") -> Printed:
    """The value that a printed formula gives for a limit, in one case that we compute."""
    return Printed(str(value) if value.denominator < 1000 else lower_text(value, 8), Form.LIMIT, label)
