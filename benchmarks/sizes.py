"""Large inputs for the two checkers."""

import json
from fractions import Fraction
from pathlib import Path

from certify.check.verdict import DEFAULT_LIMITS
from certify.exact import exact_text
from certify.files import bundled_certificates

FACTOR = 10


def write_tenfold(folder: Path) -> Path:
    """The stored theorem with each cell cut in ten and each line repeated ten times: still a valid proof."""
    document = json.loads((bundled_certificates() / "mhr-9755.json").read_bytes())
    for entry in document["capacities"]:
        left, lines = Fraction(entry["start"]), []
        for line in entry["lines"]:
            ends = []
            for right in map(Fraction, line["ends"]):
                ends += [exact_text(left + (right - left) * part / FACTOR) for part in range(1, FACTOR + 1)]
                left = right
            each = len(line["ends"])
            lines += [{**line, "ends": ends[start : start + each]} for start in range(0, len(ends), each)]
        entry["lines"] = lines
    return _write(folder / "tenfold.json", document)


def write_oversized(folder: Path) -> dict[str, Path]:
    """Files that pass a limit: the smallest such, and ones that hide it behind as much as may be read."""
    claim = {"bound": "0.9", "from": 2, "to": 2}
    head = {"format": 1, "kind": "lower-bound", "valuations": "mhr", "rule": "chord", "claim": claim}
    line = {"a": "-1", "b": "1", "ends": ["1"]}
    room = DEFAULT_LIMITS.max_bytes - 10_000

    def entry(capacity: int, lines: list[object]) -> dict[str, object]:
        return {"capacities": [{"C": capacity, "bound": "0.9", "start": "1", "lines": lines}]}

    cases: dict[str, dict[str, object]] = {
        "C = 10^15": {"claim": {**claim, "from": 10**15, "to": None}, "capacities": []},
        "too many bytes": {"provenance": {"padding": " " * 2 * room}},
        "too much work, in 32 MB of cells": entry(1_000, [{**line, "ends": ["1"] * (room // 4)}]),
        "too much work, in 660,000 lines": entry(1_000, [line] * 660_000),
        "a long number, after 32 MB of cells": entry(
            2, [{**line, "ends": ["1"] * (room // 4) + ["1" * 2_000]}]
        ),
    }
    return {label: _write(folder / f"{n}.json", head | case) for n, (label, case) in enumerate(cases.items())}


def _write(path: Path, document: object) -> Path:
    path.write_text(json.dumps(document, separators=(",", ":")), encoding="utf-8")
    return path
