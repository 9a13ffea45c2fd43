"""Block certificates as bytes."""

from collections.abc import Sequence

from flint import fmpq

from certify.request import Capacities, Valuations
from certify.search.writer import Json, blocks_bytes


def block_bound_bytes(
    valuations: Valuations, bound: fmpq, blocks: Sequence[Json], benchmark: str = "inventory"
) -> bytes:
    header = {"kind": "block-bound", "valuations": str(valuations), "benchmark": benchmark}
    return blocks_bytes(header, bound, blocks)


def tail_block(capacities: Capacities) -> Json:
    """Holds if S_K(K) reaches the bound, whatever the valuations and the benchmark."""
    return {"from": capacities.first, "to": capacities.last, "start": "1", "lines": []}
