"""Fuzzes the two checkers against each other: `python -m scripts.fuzz --seconds 600`.

Whatever the bytes, the Arb checker must end in a verdict or a `NotVerified`, with a printable message. The
standalone checker must not fail internally, and neither may verify what the other rejects.
"""

import argparse
import json
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, takewhile
from pathlib import Path

import click

from certify.check import check
from certify.check.verdict import Limits, NotVerified
from scripts import check_standalone

ROOT = Path(__file__).parents[1]
LARGEST_SEED = 4_500  # bytes; larger files only slow the search
LIMITS = Limits(max_work=300_000)
STANDALONE_LIMITS = argparse.Namespace(
    **{
        key: getattr(LIMITS, key)
        for key in (f"max_{name.replace('-', '_')}" for name in check_standalone.LIMITS)
    }
)
CODES = {"Verified": 0, "Fails": 1, "Malformed": 2, "OverLimit": 2, "Undecided": 3}
FAMILY = re.compile(rb'"(?:kind|benchmark)": ?"([^"]*)"')
NUMBER = re.compile(
    rb'"-?[0-9]{1,99}(?:\.[0-9]{1,99}|/[1-9][0-9]{0,99})?"|(?<=[: \[])[0-9]{1,15}(?=[,}\]\s])'
)
TOKEN = re.compile(rb'"[^"]*"|-?[0-9]+|null|true|false')
ODD_VALUES: list[object] = [
    *(None, True, False, 0, 1, 2, 3, -1, 10**15, -(10**15), 2.0, 1e308, [], {}, [[]], [None], ["1"]),
    *("", "0", "-0", "1", "-1", "2", "1/0", "0/1", "1e9", "1\n", "\u0661", "\x1b[2J", "\ud800"),
    *(start + "9" * digits for start in ("", "-", "0.", "1/") for digits in (6, 15, 30, 900)),
    *("chord", "monotone", "regular", "uniform", "alpha=1/2", "alpha=1/100", "alpha=10"),
    *("system", "lower-bound", "two-unit-uniform", "pareto", "fluid"),
    *(
        "block-bound",
        "block-refutation",
        "fixed-service",
        "inventory",
        "dynamic",
        "mhr",
        "alpha=1",
        10**6 + 1,
    ),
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


def seeds() -> list[list[bytes]]:
    """Grouped by kind and benchmark, so that a kind with few files is drawn as often as the others."""
    paths = sorted([*(ROOT / "tests" / "data").rglob("*.json"), *(ROOT / "certificates").glob("*.json")])
    families = defaultdict(list)
    for data in (path.read_bytes() for path in paths if path.stat().st_size <= LARGEST_SEED):
        if family := tuple(FAMILY.findall(data)):
            families[family].append(data)
    return list(families.values())


def nudged(number: bytes, generator: random.Random) -> bytes:
    """A value close by, to reach the inequalities near their thresholds."""
    sign = generator.choice([-1, 1])
    if number.isdigit():
        return b"%d" % (int(number) + sign * generator.choice([1, 1, 2, 10]))
    change = Fraction(sign, generator.choice([2, 10, 100, 10**3, 10**4, 10**6, 10**9, 10**13, 10**30]))
    return f'"{Fraction(number[1:-1].decode()) * (1 + change)}"'.encode()


def mutate(data: bytes, generator: random.Random) -> bytes:
    if generator.random() < 0.4 and (numbers := list(NUMBER.finditer(data))):
        number = generator.choice(numbers)
        return data[: number.start()] + nudged(number[0], generator) + data[number.end() :]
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
        data = generator.choice(generator.choice(originals))
        for _ in range(generator.choice([1, 1, 1, 2, 4])):
            data = mutate(data, generator)
        yield data


def arb_outcome(data: bytes) -> str:
    try:
        check(data, LIMITS)
    except NotVerified as error:
        if not str(error).isprintable():
            raise ValueError(f"unprintable message: {error!r}") from None
        return type(error).__name__
    return "Verified"


def outcome(data: bytes) -> str:
    """How the Arb checker ends, and the standalone checker's exit code if that differs. Raises on a fault."""
    name = arb_outcome(data)
    code, reason = check_standalone.check(data, STANDALONE_LIMITS)
    if reason.startswith("internal failure"):
        raise ValueError(f"the standalone checker has an {reason}")
    if code == CODES[name] or (code == 2 and not check_standalone.reads(data)):
        return name
    if {code, CODES[name]} in ({0, 1}, {0, 2}):
        raise ValueError(f"{name}, but the standalone checker exits {code}: {reason}")
    return f"{name}, standalone {code}"  # the format allows it: faults of two sorts, or one is undecided


@click.command()
@click.option("--seconds", default=60.0, show_default=True)
@click.option("--seed", default=1, show_default=True)
def main(seconds: float, seed: int) -> None:
    """Feed damaged certificates to both checkers, and count how they end."""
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
