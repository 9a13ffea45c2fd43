"""Fuzzes the certificate reader: `python -m scripts.fuzz --seconds 600`.

Whatever the bytes, the checker must end in a verdict or a `NotVerified`, with a printable message.
"""

import json
import random
import re
import time
from collections import Counter
from collections.abc import Iterator
from itertools import count, takewhile
from pathlib import Path

import click

from certify.check import check
from certify.check.verdict import Limits, NotVerified

ROOT = Path(__file__).parents[1]
LARGEST_SEED = 4_500  # bytes; larger files only slow the search
LIMITS = Limits(max_work=300_000)
TOKEN = re.compile(rb'"[^"]*"|-?[0-9]+|null|true|false')
ODD_VALUES: list[object] = [
    *(None, True, False, 0, 1, 2, 3, -1, 10**15, -(10**15), 2.0, 1e308, [], {}, [[]], [None], ["1"]),
    *("", "0", "-0", "1", "-1", "2", "1/0", "0/1", "1e9", "1\n", "\u0661", "\x1b[2J", "\ud800"),
    *(start + "9" * digits for start in ("", "-", "0.", "1/") for digits in (6, 15, 30, 900)),
    *("chord", "monotone", "regular", "uniform", "alpha=1/2", "alpha=1/100", "alpha=10"),
    *("system", "lower-bound", "two-unit-uniform", "pareto", "fluid"),
]
ODD_BYTES = [
    b"NaN",
    b"-Infinity",
    b"1e999",
    b"[" * 3000,
    b"\x00",
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b",",
    b'"',
    b"\\",
    b"}",
]


def seeds() -> list[bytes]:
    paths = sorted([*(ROOT / "tests" / "data").rglob("*.json"), *(ROOT / "certificates").glob("*.json")])
    return [path.read_bytes() for path in paths if 0 < path.stat().st_size <= LARGEST_SEED]


def mutate(data: bytes, generator: random.Random) -> bytes:
    tokens = list(TOKEN.finditer(data))
    start = generator.randrange(len(data) + 1)
    end = min(len(data), start + generator.choice([0, 1, 1, 8, 60, len(data)]))
    choice = generator.random()
    if tokens and choice < 0.75:  # most changes keep the JSON whole, to reach the code behind the parser
        start, end = generator.choice(tokens).span()
        odd = json.dumps(generator.choice(ODD_VALUES)).encode()
        insert = odd if choice < 0.55 else generator.choice(tokens)[0]
    else:
        insert = generator.choice(
            [b"", generator.randbytes(1), data[start:end] * 2, generator.choice(ODD_BYTES)]
        )
    return data[:start] + insert + data[end:]


def inputs(seed: int) -> Iterator[bytes]:
    generator, originals = random.Random(seed), seeds()
    for _ in count():
        data = generator.choice(originals)
        for _ in range(generator.choice([1, 1, 1, 2, 4])):
            data = mutate(data, generator)
        yield data


def outcome(data: bytes) -> str:
    """Raises on a fault."""
    try:
        check(data, LIMITS)
    except NotVerified as error:
        if not str(error).isprintable():
            raise ValueError(f"unprintable message: {error!r}") from None
        return type(error).__name__
    return "Verified"


@click.command()
@click.option("--seconds", default=60.0, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(seconds: float, seed: int) -> None:
    """Feed damaged certificates to the checker, and count how they end."""
    deadline, tally = time.monotonic() + seconds, Counter[str]()
    for data in takewhile(lambda _: time.monotonic() < deadline, inputs(seed)):
        try:
            tally[outcome(data)] += 1
        except Exception as error:
            tally["Fault"] += 1
            click.echo(f"{error!r} on {data!r}", err=True)
    click.echo(f"{tally.total()} inputs: {dict(tally)}")
    raise SystemExit(tally["Fault"] > 0)


if __name__ == "__main__":
    main()
