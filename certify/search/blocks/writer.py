"""Writes certificates of the kinds `block-bound` and `block-refutation`."""

from collections.abc import Sequence

from certify.capacities import Capacities
from certify.search.goal import Goal
from certify.search.writer import Json, claim_json, compact, left_open


def blocks_bytes(goal: Goal, blocks: Sequence[Json]) -> bytes:
    """Return the certificate of consecutive blocks, with one block to a line of text.

    Blocks with the key `lines` prove the goal, and the others refute it.
    """
    kind = "block-bound" if "lines" in blocks[0] else "block-refutation"
    header = {"format": 1, "kind": kind, "valuations": str(goal.valuations)}
    if "lines" in blocks[0] or goal.benchmark != "inventory":  # a refutation's default, for older checkers
        header["benchmark"] = goal.benchmark
    claim = claim_json(goal.bound, Capacities(blocks[0]["from"], blocks[-1]["to"]))
    opening = left_open({**header, "claim": claim}, "blocks")
    return (f"{opening}\n" + ",\n".join(map(compact, blocks)) + "]}\n").encode()


def tail_block(capacities: Capacities) -> Json:
    """Return a block without lines. It proves any bound up to S_K(K), where K is its first capacity.

    S_K(K) is the share of customers served by K units under an offered load of K. This holds for every class
    of valuations and every benchmark.
    """
    return {"from": capacities.first, "to": capacities.last, "start": "1", "lines": []}
