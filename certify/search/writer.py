"""What the writers of all kinds share."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from certify.check.numerals import exact
from certify.request import Capacities

Json = dict[str, Any]


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def claim_json(bound: fmpq, capacities: Capacities) -> Json:
    return {"bound": exact(bound), "from": capacities.first, "to": capacities.last}


def left_open(members: Json, key: str) -> str:
    """The start of an object whose next member is a list, for the caller to fill and close."""
    return f'{json.dumps(members)[:-1]}, "{key}": ['


def document_bytes(document: Mapping[str, object]) -> bytes:
    """Any certificate, one key to a line."""
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return f"{{\n{members}\n}}\n".encode()


def blocks_bytes(header: Json, bound: fmpq, blocks: Sequence[Json]) -> bytes:
    """A certificate of either block kind, one block to a line. It claims the capacities of its blocks."""
    claim = claim_json(bound, Capacities(blocks[0]["from"], blocks[-1]["to"]))
    opening = left_open({"format": 1, **header, "claim": claim}, "blocks")
    return (f"{opening}\n" + ",\n".join(map(compact, blocks)) + "]}\n").encode()
