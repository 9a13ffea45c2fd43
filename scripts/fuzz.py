"""Damage small certificates at random, and give each to both checkers: `python -m scripts.fuzz`.

Whatever the bytes, the Arb checker must end in a verdict or a `NotVerified`, with a printable message. The
standalone checker must not fail internally, and neither may verify what the other rejects. The one exception
is a sweep that ends within rounding of its goal (docs/format-blocks.md, "Dynamic lines").
"""

import argparse
import json
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count, islice, takewhile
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
KIND = re.compile(rb'"kind": ?"([^"]*)"')
BENCHMARK_KEY = re.compile(rb'"benchmark": ?"[^"]*",')
PROOF_KEYS = re.compile(rb',\s*"(?:stages": ?\[[^\]]*\]|steps": ?[0-9]+)')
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


def family_of(data: bytes) -> str:
    """Return a file's kind, with the benchmark of a block kind, such as "block-bound fixed-service"."""
    kind = match[1].decode("ascii", "replace") if (match := KIND.search(data)) else ""
    if not kind.startswith("block-"):
        return kind
    keys = b"".join(BENCHMARK_KEY.findall(data))
    named = (name for name in check_standalone.BENCHMARKS if name.encode() in keys)
    return f"{kind} {next(named, 'inventory')}"


def seeds() -> dict[str, list[bytes]]:
    """Return the files to damage, by family, so that a family with few files is drawn as often as any."""
    paths = sorted([*(ROOT / "tests" / "data").rglob("*.json"), *(ROOT / "certificates").glob("*.json")])
    files = [path.read_bytes() for path in paths if path.stat().st_size <= LARGEST_SEED]
    for page in sorted((ROOT / "docs").glob("format*.md")):  # Their examples are valid, and small.
        files += re.findall(rb"```json\n(.*?)```", page.read_bytes(), re.DOTALL)
    families = defaultdict(list)
    for data in files:
        if family := family_of(data):
            families[family].append(data)
    return families


def with_another_benchmark(data: bytes, generator: random.Random) -> bytes:
    """Name another benchmark or none, and perhaps drop the keys that only the other benchmarks have."""
    data = BENCHMARK_KEY.sub(b"", data)
    if generator.random() < 0.7:
        data = PROOF_KEYS.sub(b"", data)
    name = generator.choice([*check_standalone.BENCHMARKS, None])
    return data.replace(b"{", b'{"benchmark":"%s",' % name.encode(), 1) if name else data


def nudged(number: bytes, generator: random.Random) -> bytes:
    """Return a number close to this one, to reach the inequalities near their thresholds."""
    sign = generator.choice([-1, 1])
    if number.isdigit():
        return b"%d" % (int(number) + sign * generator.choice([1, 1, 2, 10]))
    change = Fraction(sign, generator.choice([2, 10, 100, 10**3, 10**4, 10**6, 10**9, 10**13, 10**30]))
    return f'"{Fraction(number[1:-1].decode()) * (1 + change)}"'.encode()


def mutate(data: bytes, generator: random.Random) -> bytes:
    """Make one change: to the benchmark, to a number, to another JSON value, or to a run of bytes."""
    if generator.random() < 0.05:
        return with_another_benchmark(data, generator)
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


def inputs(seed: int, only: str = "") -> Iterator[bytes]:
    """Yield damaged files without end, from the families whose names contain `only`."""
    generator = random.Random(seed)
    originals = [files for family, files in seeds().items() if only in family]
    for _ in count():
        data = generator.choice(generator.choice(originals))
        for _ in range(generator.choice([1, 1, 1, 2, 4])):
            data = mutate(data, generator)
        yield data


def arb_outcome(data: bytes) -> tuple[str, str]:
    """Return "Verified" or the name of the Arb checker's exception, with its message."""
    try:
        check(data, LIMITS)
    except NotVerified as error:
        if not str(error).isprintable():
            raise ValueError(f"unprintable message: {error!r}") from None
        return type(error).__name__, str(error)
    return "Verified", ""


def sweep_is_within_rounding(data: bytes) -> bool:
    """Return whether both checkers verify a dynamic bound once every sweep has a millionth more room.

    The standalone checker rounds each exponential up by about a billionth, and a sweep can magnify that.
    """
    file, room = json.loads(data), 1 + Fraction(1, 10**6)
    if file.get("benchmark") != "dynamic":
        return False
    file["claim"]["bound"] = str(Fraction(file["claim"]["bound"]) / room)  # The cells then ask the same.
    for block in file["blocks"]:
        for line in block["lines"]:
            line["g"] = str(Fraction(line["g"]) * room)
    eased = json.dumps(file).encode()
    return arb_outcome(eased)[0] == "Verified" and check_standalone.check(eased, STANDALONE_LIMITS)[0] == 0


def outcome(data: bytes) -> str:
    """Return how the Arb checker ends, and the standalone checker's exit code if that differs.

    Raises ValueError, or whatever the Arb checker raised, if either checker is at fault.
    """
    name, arb_reason = arb_outcome(data)
    code, reason = check_standalone.check(data, STANDALONE_LIMITS)
    if reason.startswith("internal failure"):
        raise ValueError(f"the standalone checker has an {reason}")
    if code == CODES[name] or (code == 2 and not check_standalone.reads(data)):
        return name
    codes = {code, CODES[name]}
    if codes == {0, 1} and "do not prove the line" in reason + arb_reason and sweep_is_within_rounding(data):
        return "A sweep within rounding"
    if codes in ({0, 1}, {0, 2}):
        raise ValueError(f"{name}, but the standalone checker exits {code}: {reason}")
    return f"{name}, standalone {code}"  # the format allows it: faults of two sorts, or one is undecided


@click.command()
@click.option("--seconds", default=60.0, show_default=True, help="Stop after this much processor time.")
@click.option("--files", type=click.IntRange(1), help="Stop after this many files instead, to repeat a run.")
@click.option("--seed", default=1, show_default=True)
@click.option("--only", default="", help="Start only from files whose kind or benchmark contains this text.")
def main(seconds: float, files: int | None, seed: int, only: str) -> None:
    """Feed damaged certificates to both checkers, and count how they end. Ctrl-C prints the counts so far."""
    if not any(only in family for family in seeds()):
        raise click.BadParameter(f"it is part of none of: {', '.join(seeds())}", param_hint="--only")
    start, damaged = time.process_time(), inputs(seed, only)
    in_time = takewhile(lambda _: time.process_time() < start + seconds, damaged)
    tally, verified = Counter[str](), Counter[str]()
    with suppress(KeyboardInterrupt):
        for data in islice(damaged, files) if files else in_time:
            try:
                ending = outcome(data)
            except Exception as error:
                ending = "Fault"
                click.echo(f"{error!r} on {data!r}", err=True)
            tally[ending] += 1
            if ending == "Verified":
                verified[family_of(data)] += 1
    click.echo(f"{tally.total()} files in {time.process_time() - start:.0f} s: {dict(tally)}")
    click.echo(f"Still verified, by kind and benchmark: {dict(verified)}")
    raise SystemExit(tally["Fault"] > 0)


if __name__ == "__main__":
    main()
