"""Writes `lower-bound` certificates, with one capacity on each line of text, so that diff and grep work."""

from collections.abc import Iterable

from flint import fmpq

from certify.capacities import Capacities
from certify.check.lower_bound.format import Entry, Line
from certify.check.numerals import exact
from certify.request import Valuations
from certify.search.writer import Json, claim_json, compact, left_open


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
