"""Prints each speed and memory target as a ratio to a baseline of the same run, in Markdown."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.installing import first_run
from benchmarks.measure import CERTIFY, STANDALONE, Cost, call_apart, measure, use_one_core

THEOREM = "certificates/mhr-9755.json"
BLOCKS = "bundled:mhr-9755-blocks"
DYNAMIC = "bundled:mhr-dynamic-93"


@dataclass(frozen=True)
class Row:
    work: str
    cost: Cost
    ratio: str = ""
    target: str = ""
    met: bool = True


class Run:
    """What several rows are compared with, each measured once and only if needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def baseline(self) -> float:
        return float(median(call_apart("baseline", "estimated_seconds", seed) for seed in range(3)))

    @cached_property
    def prove(self) -> Cost:
        return measure(*CERTIFY, "prove", "-j1", repeats=5)

    @cached_property
    def clarabel(self) -> Cost:
        return measure(*CERTIFY, "prove", "-j1", "--solver", "clarabel")

    @cached_property
    def verify(self) -> Cost:
        return measure(*CERTIFY, "verify", THEOREM, repeats=5)

    def faster(self, work: str, cost: Cost, least: int, megabytes: float = math.inf) -> Row:
        ratio = self.baseline / cost.seconds
        target = f"at least {least:,}×{_memory(megabytes)}"
        return Row(
            work,
            cost,
            f"{ratio:,.0f}× faster than the baseline",
            target,
            ratio >= least and cost.megabytes < megabytes,
        )


def within(work: str, cost: Cost, other: Cost, name: str, most: int, megabytes: float = math.inf) -> Row:
    ratio = cost.seconds / other.seconds
    target = f"at most {most}×{_memory(megabytes)}"
    return Row(work, cost, f"{ratio:.2f}× {name}", target, ratio <= most and cost.megabytes < megabytes)


def _memory(megabytes: float) -> str:
    return "" if megabytes == math.inf else f", under {megabytes:,} MB"


def core(run: Run) -> Iterator[Row]:
    yield Row("The baseline, extrapolated", Cost(run.baseline, 0))
    yield run.faster("`prove`", run.prove, 1_000, 300)
    yield run.faster(f"`verify {THEOREM}`", run.verify, 4_000)
    yield run.faster("`sharp --digits 30`", measure(*CERTIFY, "sharp", "--digits", 30, "-j1", repeats=3), 200)
    small, large = (measure(*CERTIFY, "sharp", "--capacity", one, repeats=3) for one in (1_000, 10_000))
    yield within("`sharp --capacity 10000`", large, small, "C = 1,000", 15)
    uniform = ("prove", "--valuations", "uniform", "--target", "0.985")
    yield within(
        f"`{' '.join(uniform)} --out …`",
        measure(*CERTIFY, *uniform, "-j1", "--out", run.folder / "uniform.json", repeats=3),
        run.prove,
        "`prove`",
        20,
    )


def blocks(run: Run) -> Iterator[Row]:
    prove = (*CERTIFY, "prove", "--rule", "blocks", "-j1")
    yield run.faster("`prove --rule blocks`", measure(*prove, repeats=9), 8_000, 300)
    yield run.faster(f"`verify {BLOCKS}`", measure(*CERTIFY, "verify", BLOCKS, repeats=9), 15_000)
    for target, most in ("0.99", 1), ("0.999", 3), ("0.9999", 40):
        cost = measure(*prove, "--target", target, repeats=3, expect=1)
        yield within(f"`prove --rule blocks --target {target}`", cost, run.prove, "`prove`", most, 300)
    small, large = (measure(*CERTIFY, "sharp", "--capacity", 10**power, repeats=3) for power in (7, 9))
    yield within("`sharp --capacity 1000000000`", large, small, "C = 10^7", 10)


def dynamic(run: Run) -> Iterator[Row]:
    yield within(f"`verify {DYNAMIC}`", measure(*CERTIFY, "verify", DYNAMIC), run.verify, "`verify`", 25)
    prove = (*CERTIFY, "prove", "--benchmark", "dynamic", "-j1")
    for capacity, target, expect in (3, "0.94", 0), (3, "0.98", 1), (3, "0.955", 3), (4, "0.955", 3):
        cost = measure(*prove, "--capacity", capacity, "--target", target, expect=expect)
        work = f"`prove --benchmark dynamic`: {target} at C = {capacity}"
        yield within(work, cost, run.clarabel, "Clarabel `prove`", 1)


def formal(run: Run) -> Iterator[Row]:
    for certificate, most in (BLOCKS, 3), ("bundled:mhr-9755", 3), (DYNAMIC, 6):
        cost = measure(*CERTIFY, "formal", certificate, "-j1", "--out", run.folder / "coq")
        work = f"`formal {certificate}`, from clean"
        yield within(work, cost, run.clarabel, "Clarabel `prove`", most, 4_000)
    cost = measure(*CERTIFY, "formal", THEOREM, "--out", run.folder / "coq-paper")
    yield within(f"`formal {THEOREM}`, from clean", cost, run.clarabel, "Clarabel `prove`", 3, 4_000)


def checkers(run: Run) -> Iterator[Row]:
    standalone, tenfold = measure(*STANDALONE, THEOREM), call_apart("sizes", "write_tenfold", run.folder)
    yield within("The standalone checker, on the theorem", standalone, run.verify, "`verify`", 30)
    for name, command, once in (
        ("`verify`", (*CERTIFY, "verify"), run.verify),
        ("Standalone", STANDALONE, standalone),
    ):
        cost = measure(*command, tenfold)
        yield within(
            f"{name}, on ten times the theorem", cost, once, "its time on one", 12, round(10 * once.megabytes)
        )
        oversized = call_apart("sizes", "write_oversized", run.folder).values()
        costs = [measure(*command, path, expect=2) for path in oversized]
        worst = Cost(max(one.seconds for one in costs), max(one.megabytes for one in costs))
        yield within(f"{name}, worst of {len(costs)} refusals", worst, run.verify, "`verify`", 2, 1_000)


def clarabel(run: Run) -> Iterator[Row]:
    yield run.faster("`prove --solver clarabel`", run.clarabel, 35)
    yield within("`audit`", measure(*CERTIFY, "audit", "--jobs", 1), run.clarabel, "that", 1)


def pricing(run: Run) -> Iterator[Row]:
    for label, path in call_apart("pricing", "write_cases", run.folder).items():
        yield within(
            f"`price`: {label}", measure(*CERTIFY, "price", path), run.clarabel, "Clarabel `prove`", 1, 1_000
        )
    paths = call_apart("pricing", "write_table_and_exponential", run.folder)
    table, exponential = (measure(*CERTIFY, "price", path, repeats=3) for path in paths)
    yield within("`price`: a table of 1,000 rows, C = 5,000", table, exponential, "an exponential class", 3)
    ours, theirs, never_worse = call_apart("pricing", "static_search_against_delta_grid")
    ratio, met = f"{theirs / ours:.0f}× faster than the Δ search", theirs / ours >= 20 and never_worse
    yield Row("The static optimum, 20 classes", Cost(ours, 0), ratio, "at least 20×, never worse", met)


def install(run: Run) -> Iterator[Row]:
    light, full = (first_run(run.folder / name, name) for name in ("light", "full"))
    yield Row("The full install (wall clock; MB on disk)", full)
    ratio = light.seconds / full.seconds
    met = ratio <= 1 / 3 and light.megabytes < 100
    yield Row("The light install (likewise)", light, f"{ratio:.2f}× that", "at most 1/3, under 100 MB", met)


def rerun(run: Run) -> Iterator[Row]:
    yield run.faster("`rerun --solver newton`", measure(*CERTIFY, "rerun", "--solver", "newton", "-j1"), 10)


GROUPS: dict[str, Callable[[Run], Iterator[Row]]] = {
    group.__name__: group
    for group in (core, blocks, checkers, clarabel, dynamic, formal, pricing, install, rerun)
}


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)))
def main(groups: tuple[str, ...]) -> None:
    """Measure these groups of targets, or all. Exits 1 if a target is missed."""
    use_one_core()
    click.echo("| Work | Seconds | MB | Ratio | Target | Met |\n|---|--:|--:|---|---|---|")
    all_met = True
    with TemporaryDirectory() as folder:
        run = Run(Path(folder))
        for row in (row for name in groups or GROUPS for row in GROUPS[name](run)):
            memory = f"{row.cost.megabytes:.0f}" if row.cost.megabytes else ""
            met = ("yes" if row.met else "**no**") if row.target else ""
            click.echo(
                f"| {row.work} | {row.cost.seconds:,.2f} | {memory} | {row.ratio} | {row.target} | {met} |"
            )
            all_met &= row.met
    raise SystemExit(not all_met)


if __name__ == "__main__":
    main()
