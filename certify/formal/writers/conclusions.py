"""What a result says about one capacity: in the words of Statement.v for MHR, else of AlphaStatement.v."""

from dataclasses import dataclass

from flint import fmpq

from certify.formal.development import STATIONARY_LAW
from certify.formal.writers.literals import rational, real

LOG_CONCAVE = "MHR valuations make demand log-concave"
STRONGLY_REGULAR = (
    "A virtual value has a slope of at least alpha exactly when demand is strongly_regular in the sense of "
    "AlphaStatement.v"
)
ALPHA_STATEMENTS = ("Statement", "AlphaStatement")


@dataclass(frozen=True)
class Conclusion:
    share: fmpq
    predicates: tuple[str, ...]  # Coq terms that each take a capacity; all of them hold
    statements: tuple[str, ...]  # the modules that define their words
    premises: tuple[str, ...]  # what Coq does not prove
    holds_for_one_unit: bool = False  # by Prices.one_unit_guarantee

    def at(self, capacity: str) -> str:
        return " /\\ ".join(f"{predicate} {capacity}" for predicate in self.predicates)


def guarantee(alpha: fmpq, share: fmpq) -> Conclusion:
    """Some fixed price earns `share` of what any inventory-based policy earns."""
    if alpha == 1:
        both = (f"guarantee {real(share)}", f"geometric_guarantee {real(share)}")
        return Conclusion(share, both, ("Statement",), (STATIONARY_LAW, LOG_CONCAVE), holds_for_one_unit=True)
    predicate = f"alpha_guarantee {real(alpha)} {real(share)}"
    return Conclusion(share, (predicate,), ALPHA_STATEMENTS, (STATIONARY_LAW, STRONGLY_REGULAR))


def refutation(alpha: fmpq, share: fmpq) -> Conclusion:
    """In some system, no fixed price earns `share` of what some inventory-based policy earns."""
    if alpha == 1:
        return Conclusion(share, (f"refuted {real(share)}",), ("Statement",), (STATIONARY_LAW,))
    predicate = f"alpha_refuted {real(alpha)} {real(share)}"
    return Conclusion(share, (predicate,), ALPHA_STATEMENTS, (STATIONARY_LAW, STRONGLY_REGULAR))


def soundness(alpha: fmpq, share: fmpq, theorem: str) -> str:
    """Apply a checker's soundness theorem to the precisions, alpha and the share.

    Each comes in two forms: `checked_NAME` for MHR valuations, and `checked_alpha_NAME` for the others.
    """
    if alpha == 1:
        return f"checked_{theorem} precisions {rational(share)}"
    return f"checked_alpha_{theorem} precisions {rational(alpha)} {rational(share)}"
