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
    # The function that describes a certificate's system, as `module:name`. None if it is about no one system.
    portrait: str | None = None
    # Defines the symbols in the inequalities that `show` lists.
    legend: str = ""
    has_blocks: bool = False  # whether a certificate consists of blocks of capacities
    # The module that turns a certificate into Coq for `formal`. None if Coq does not read the kind.
    coq_writer: str | None = None


_OTHER_VALUATIONS = "For valuations other than MHR, docs/format.md says what replaces exp and log."
_ROWS = (
    Kind(
        "lower-bound",
        outline="certify.commands.outline:of_lower_bound",
        legend="Here x is the entry's bound, d a carried load, and [l, r] a cell. B is Erlang's loss "
        "formula, A(w) = w*(1 - B(w)), W(d) = A(exp(b + a/d)) and psi(s) = exp(s - 1). Where a line gives "
        "no s, w_0 = -a and w_i = i*(1 + log w_{i-1} - b) - a. The tail is every capacity past the last "
        f"entry, and G(C) = 1 - B(C - 1). {_OTHER_VALUATIONS}",
        coq_writer="certify.formal.writers.lower_bound",
    ),
    Kind(
        "block-bound",
        outline="certify.commands.outline:of_block_bound",
        legend="A block runs from C = K to L. Here x is the bound, v a rate for each unit, and S(v) the "
        "share of time that K units at that rate have one idle; u(v) = log v and psi(s) = exp(s - 1). "
        f"docs/format-blocks.md defines the other symbols of a line. {_OTHER_VALUATIONS}",
        has_blocks=True,
        coq_writer="certify.formal.writers.block_bound",
    ),
    Kind(
        "block-refutation",
        why_no_guarantee="it is valid, but refutes a target: it proves no lower bound",
        outline="certify.commands.outline:of_block_refutation",
        portrait="certify.portraits.block_refutation:portrait",
        legend="A block runs from C = K to L. For each unit, a policy earns g, and no fixed price earns more "
        "than static. Q(v) is 1 over the service level of L units at the rate v for each, and "
        f"psi(s) = exp(s - 1). docs/format-blocks.md defines the other symbols. {_OTHER_VALUATIONS}",
        has_blocks=True,
        coq_writer="certify.formal.writers.block_refutation",
    ),
    Kind(
        "system",
        why_no_guarantee="it is valid, but speaks of one system, not of a whole class of valuations",
        portrait="certify.portraits.system:portrait",
        coq_writer="certify.formal.writers.system",
    ),
    Kind(
        "two-unit-uniform",
        why_no_guarantee="it is valid, but speaks of uniform distributions alone",
        coq_writer="certify.formal.writers.two_unit",
    ),
    Kind(
        "fixed-service",
        why_no_guarantee="it is valid, but is a counterexample: it proves no lower bound",
        outline="certify.commands.outline:of_fixed_service",
        legend="Here x is the ratio, g the dynamic policy's revenue, G the bound on a fixed price's revenue, "
        "z the base rate, and u[k] a Bernstein coefficient. docs/format-fixed-service.md defines gamma, the "
        "drift and Q.",
    ),
)
KINDS = {kind.name: kind for kind in _ROWS}


def kind_named(name: object) -> Kind | None:
    """Return the row for the value of a certificate's key `kind`, or None if no kind has that name."""
    return KINDS.get(name) if isinstance(name, str) else None
