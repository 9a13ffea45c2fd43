"""`certify.prove_two_unit`: Theorem 3 for uniform valuations."""

from certify.capacities import Capacities
from certify.check.two_unit.format import GREATEST_T
from certify.exact import to_fmpq
from certify.files import PathLike, require_writable
from certify.jobs.batches import Runner
from certify.precision import isolated
from certify.proving.choose import choose_method
from certify.proving.request import Request
from certify.proving.results import TwoUnitResult as TwoUnitResult
from certify.proving.results import write_two_unit_result
from certify.request import Number, parse_choice, parse_target, parse_valuations

STORED_TARGETS = {"from-zero": "0.9953725", "any": "0.99536"}


@isolated
def prove_two_unit(target: Number | None, support: str, out: PathLike | None = None) -> TwoUnitResult:
    """Decide whether the geometric-mean price always earns `target`, with two units and uniform valuations.

    Args:
        target: The share of the best inventory-based revenue. None takes that of the stored certificate.
        support: "from-zero" for valuations uniform on [0, v], or "any" for every uniform distribution.
        out: The file for the certificate, which is written only if the target is proved.

    Returns:
        The outcome, with the checked proof or counterexample. It is true only if the target is proved.

    >>> prove_two_unit("0.999", "from-zero").outcome
    'refuted'
    """
    support = parse_choice(support, "support", tuple(GREATEST_T))
    request = Request(
        to_fmpq(parse_target(STORED_TARGETS[support] if target is None else target)),
        parse_valuations("uniform"),
        capacities=Capacities.only(2),
        support=support,
        out=None if out is None else require_writable(out),
    )
    [outcome] = choose_method(request).search(Runner())
    return write_two_unit_result(request, outcome)
