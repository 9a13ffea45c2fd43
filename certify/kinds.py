"""One row for each kind of certificate, with what the gates, `show` and `formal` need to know of it.

This table is no part of the trusted checker, which has its own list of kinds: a mistake here cannot make a
certificate verify. A row names code in higher layers by its path, which is imported only when it is used.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    name: str  # the value of a certificate's key `kind`
    # Why a valid certificate of this kind passes no gate. It is empty for the kinds that prove a guarantee.
    why_no_guarantee: str = ""
    # The function that lists a certificate's parts for `show`, as `module:name`. None if it has no parts.
    outline: str | None = None
    # The module that turns a certificate into Coq for `formal`. None if Coq does not read the kind.
    coq_writer: str | None = None


_ROWS = (
    Kind(
        "lower-bound",
        outline="certify.commands.outline:of_lower_bound",
    ),
    Kind(
        "block-bound",
        outline="certify.commands.outline:of_block_bound",
        coq_writer="certify.formal.writers.block_bound",
    ),
    Kind(
        "block-refutation",
        why_no_guarantee="it is valid, but refutes a target: it proves no lower bound",
        outline="certify.commands.outline:of_block_refutation",
        coq_writer="certify.formal.writers.block_refutation",
    ),
    Kind(
        "system",
        why_no_guarantee="it is valid, but speaks of one system, not of a whole class of valuations",
        coq_writer="certify.formal.writers.system",
    ),
    Kind(
        "two-unit-uniform",
        why_no_guarantee="it is valid, but speaks of uniform distributions alone",
    ),
    Kind(
        "fixed-service",
        why_no_guarantee="it is valid, but is a counterexample: it proves no lower bound",
        outline="certify.commands.outline:of_fixed_service",
    ),
)
KINDS = {kind.name: kind for kind in _ROWS}


def kind_named(name: object) -> Kind | None:
    """Return the row for the value of a certificate's key `kind`, or None if no kind has that name."""
    return KINDS.get(name) if isinstance(name, str) else None
