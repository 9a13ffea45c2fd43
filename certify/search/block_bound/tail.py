"""Where a block without lines can take over."""

from flint import arb, ctx, fmpq

from certify.check.erlang import blocking
from certify.search.worst_case import first_where


def tail_start(bound: fmpq, first: int, most: int) -> int | None:
    """The least K from `first` to `most` with S_K(K) clear of `bound`."""

    def holds(capacity: int) -> bool:
        with ctx.workprec(64):
            return bool(blocking(capacity, fmpq(capacity)) < arb(1 - bound) * (1 - 2**-40))

    return first_where(holds, first, most) if first <= most and holds(most) else None
