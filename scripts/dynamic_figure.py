"""Both certified bounds against fully dynamic prices, by capacity: their table, and its figure."""

import csv
import io
from fractions import Fraction

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from certify.audit.bench import Bench
from certify.audit.evidence.stored import proved_bound, stored
from certify.audit.report.figures import BLUE, GREEN, INK, MHR, RED, STYLE, UNDATED
from certify.check.fixed_service.format import Counterexample
from certify.check.numerals import exact
from certify.exact import exact_text, to_fraction
from certify.search.arithmetic import Floats
from certify.search.block_bound.dynamic.one_capacity import best_block
from certify.search.fixed_service.counterexample import refute
from certify.search.worst_case import worst_case

# What to ask of each capacity, in thousandths: the most that the search has been seen to reach.
TARGETS = {2: 959, 3: 946, 4: 940, 5: 937, 6: 936, 7: 935, 8: 935, 9: 935, 10: 935, 15: 938, 25: 943, 50: 952}
LAST_SHOWN = 400


def table(bench: Bench) -> bytes:
    """As CSV. The checker has passed every number in it."""
    best = stored(bench, "mhr-dynamic-c6-counterexample.json").stating(Counterexample)
    rows = ["C,lower,upper"]
    for capacity, target in TARGETS.items():
        found = best if capacity == best.capacity else refute(capacity)
        lower = best_block(Fraction(target, 1000), capacity).bound
        rows.append(f"{capacity},{exact_text(lower)},{exact(found.ratio) if found else ''}")
    return "\n".join([*rows, ""]).encode()


def drawing(bench: Bench, bounds: str) -> bytes:
    """As SVG, from the text of `table`."""
    stream = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        figure = Figure(figsize=(6.8, 5.2), layout="constrained", facecolor="white")
        _draw(bench, list(csv.DictReader(bounds.splitlines())), figure)
        figure.savefig(stream, format="svg", metadata=UNDATED["svg"])
    return stream.getvalue()


def _draw(bench: Bench, rows: list[dict[str, str]], figure: Figure) -> None:
    def points(side: str) -> tuple[list[int], list[float]]:
        return [int(row["C"]) for row in rows if row[side]], [float(row[side]) for row in rows if row[side]]

    axes = figure.subplots()
    capacities = sorted({round(one) for one in np.geomspace(2, LAST_SHOWN, 60)})
    inventory = [float(to_fraction(worst_case(one, MHR).ratio)) for one in capacities]
    axes.plot(capacities, inventory, color=INK, lw=1.2, label=r"Inventory-based prices: the exact $\rho_C$")
    axes.plot(*points("upper"), "v-", color=RED, ms=5, lw=1, label="From above: fixed service, certified")
    axes.plot(*points("lower"), "^-", color=BLUE, ms=5, lw=1, label="From below: lines, certified")
    tail = [1 - Floats().blocking(one, one) for one in capacities]
    axes.plot(capacities, tail, "-.", color=GREEN, lw=1.2, label="From below: $S_C(C)$, without lines")
    everywhere = 100 * proved_bound(stored(bench, "mhr-dynamic-93.json"), "mhr", "2..", "dynamic")
    words = f"Certified for every $C$: {exact(everywhere)}%"
    axes.axhline(float(to_fraction(everywhere)) / 100, color=BLUE, ls="--", lw=1, label=words)
    axes.set(xscale="log", xlabel="Units, $C$", ylabel="One fixed price's share, at worst", ylim=(0.92, 1))
    ticks = 2, 4, 6, 10, 25, 50, 100, LAST_SHOWN
    axes.set_xticks(ticks, map(str, ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    figure.legend(loc="outside lower center", ncols=2, columnspacing=1)
