"""What the writers of all kinds share."""

import json
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from certify.capacities import Capacities
from certify.check.numerals import exact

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
