"""Lower-bound certificates as JSON, one capacity to a line so that they diff and grep well."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from flint import fmpq

from certify.check.lower_bound_format import Entry, Line
from certify.check.numerals import exact
from certify.check.verdict import Limits
from certify.request import Capacities, Valuations

Json = dict[str, Any]

# For checking our own work, whose size was limited when it was asked for.
OWN_LIMITS = Limits(max_bytes=10**15, max_digits=4_000, max_capacity=10**15, max_work=10**18)


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def line_json(line: Line) -> Json:
    multipliers = {} if line.s is None else {"s": list(map(exact, line.s))}
    return {"a": exact(line.a), "b": exact(line.b), **multipliers, "ends": list(map(exact, line.ends))}


def entry_json(entry: Entry) -> Json:
    lines = list(map(line_json, entry.lines))
    return {"C": entry.capacity, "bound": exact(entry.bound), "start": exact(entry.start), "lines": lines}


def heading(valuations: Valuations, rule: str, provenance: Json) -> Json:
    return {
        "format": 1,
        "kind": "lower-bound",
        "valuations": str(valuations),
        "rule": rule,
        "provenance": provenance,
    }


def claim_json(bound: fmpq, capacities: Capacities) -> Json:
    return {"bound": exact(bound), "from": capacities.first, "to": capacities.last}


def left_open(members: Json, key: str) -> str:
    """The start of an object whose next member is a list, for the caller to fill and close."""
    return f'{json.dumps(members)[:-1]}, "{key}": ['


def lower_bound_bytes(
    valuations: Valuations,
    rule: str,
    bound: fmpq,
    capacities: Capacities,
    entries: Iterable[Json] = (),
    provenance: Json | None = None,
) -> bytes:
    body = ",".join("\n" + compact(_chords(entry) if rule == "chord" else entry) for entry in entries)
    head = {**heading(valuations, rule, provenance or {}), "claim": claim_json(bound, capacities)}
    return f"{left_open(head, 'capacities')}{body}\n]}}\n".encode()


def _chords(entry: Json) -> Json:
    """Under the chord rule a line needs only its last end."""
    return {**entry, "lines": [{**line, "ends": line["ends"][-1:]} for line in entry["lines"]]}


def document_bytes(document: Mapping[str, object]) -> bytes:
    """Any certificate, one key to a line."""
    members = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
    return f"{{\n{members}\n}}\n".encode()
