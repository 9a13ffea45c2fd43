"""The figure of the worst-case share against each benchmark, and the table of the bounds that it shows."""

import csv
import io
from fractions import Fraction

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from certify.audit.context import AuditContext
from certify.audit.evidence.stored import proved_bound, stored
from certify.audit.report.figures import BLUE, GREEN, INK, MHR, RED, STYLE, UNDATED
from certify.check.block_refutation.format import Refutation
from certify.check.numerals import exact, round_down
from certify.exact import exact_text, to_fraction
from certify.search.arithmetic import Floats
from certify.search.block_bound.dynamic.one_capacity import best_block
from certify.search.worst_case import worst_case

# What to ask of each capacity, in thousandths: the most that the search has been seen to reach.
TARGETS = {2: 959, 3: 946, 4: 940, 5: 937, 6: 936, 7: 935, 8: 935, 9: 935, 10: 935, 15: 938, 25: 943, 50: 952}
LAST_SHOWN = 400


def table() -> bytes:
    """Return the bound for every service law at each capacity, as CSV. The checker has accepted each one."""
    bounds = {
        capacity: best_block(Fraction(target, 1000), capacity).bound for capacity, target in TARGETS.items()
    }
    return "".join(
        ["C,lower\n", *(f"{capacity},{exact_text(bound)}\n" for capacity, bound in bounds.items())]
    ).encode()


def drawing(context: AuditContext, bounds: str) -> bytes:
    """Return the figure as SVG. `bounds` is the text of `table`."""
    stream = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        figure = Figure(figsize=(6.8, 5.2), layout="constrained", facecolor="white")
        _draw(context, list(csv.DictReader(bounds.splitlines())), figure)
        figure.savefig(stream, format="svg", metadata=UNDATED["svg"])
    return stream.getvalue()


def _draw(context: AuditContext, rows: list[dict[str, str]], figure: Figure) -> None:
    axes = figure.subplots()
    capacities = sorted({14, *(round(capacity) for capacity in np.geomspace(2, LAST_SHOWN, 60))})
    for benchmark, colour, label in (
        ("inventory", INK, "Inventory-based (computed)"),
        ("fixed-service", RED, "Dynamic, fixed service (computed)"),
    ):
        shares = [worst_case(capacity, MHR, benchmark=benchmark).ratio for capacity in capacities]
        axes.plot(
            capacities, [float(to_fraction(share)) for share in shares], color=colour, lw=1.4, label=label
        )
    worst = stored(context, "mhr-fixed-service-sharp-upper.json").stating(Refutation)
    least = (worst.first, float(to_fraction(worst.bound)))
    axes.plot(*least, "o", color=RED, ms=5, label="Its least value (certified)")
    words = f"{round_down(100 * worst.bound, 3)}…% at $C$ = {worst.first}"
    axes.annotate(words, least, (0, -15), textcoords="offset points", ha="center", color=RED)
    points = [int(row["C"]) for row in rows], [float(row["lower"]) for row in rows]
    axes.plot(*points, "^-", color=BLUE, ms=5, lw=1, label="Dynamic, every law: at least (certified)")
    tail = [1 - Floats().blocking(capacity, capacity) for capacity in capacities]
    axes.plot(capacities, tail, "-.", color=GREEN, lw=1.2, label="Every law, without lines: $S_C(C)$")
    everywhere = 100 * proved_bound(stored(context, "mhr-dynamic-93.json"), "mhr", "2..", "dynamic")
    words = f"Every law and every $C$: {exact(everywhere)}% (certified)"
    axes.axhline(float(to_fraction(everywhere)) / 100, color=BLUE, ls="--", lw=1, label=words)
    axes.set(xscale="log", xlabel="Units, $C$", ylabel="One fixed price's share, at worst", ylim=(0.92, 1))
    ticks = 2, 4, 6, 10, 25, 50, 100, LAST_SHOWN
    axes.set_xticks(ticks, map(str, ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    figure.legend(loc="outside lower center", ncols=2, columnspacing=1)
