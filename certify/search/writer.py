"""The pieces of JSON that the writers of all kinds of certificate share."""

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
    """Return the text of an object with these members, up to the opening bracket of a last list, `key`."""
    return f'{json.dumps(members)[:-1]}, "{key}": ['


def document_bytes(document: Mapping[str, object]) -> bytes:
    """Return a certificate as JSON, with one key on each line of text."""
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return f"{{\n{members}\n}}\n".encode()
