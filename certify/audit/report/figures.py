"""The report's figures. Curves are floating-point estimates unless a legend says that they are certified."""

import csv
import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import matplotlib
import matplotlib.style
import numpy as np
from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from certify.audit.context import AuditContext, once
from certify.audit.evidence.spot_checks import earlier_guarantee, g
from certify.audit.evidence.stored import mhr_entries, proved_bound, stored
from certify.audit.evidence.values import NoEvidence
from certify.check.numerals import round_down
from certify.exact import to_fraction
from certify.paper import ALGORITHM_LAST_CAPACITY, TABLE_5
from certify.request import Capacities, parse_valuations
from certify.search.arithmetic import Floats
from certify.search.bellman import solve
from certify.search.model import Model
from certify.search.worst_case import worst_capacity, worst_case

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, GREEN, ORANGE, RED, INK = "#0072b2", "#009e73", "#e69f00", "#d55e00", "#222222"
STYLE = {
    "svg.hashsalt": "certify",  # or the identifiers in an SVG change on every run
    "font.size": 11,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e8e8e8",
    "pdf.fonttype": 42,
}
UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
MHR, WORST_CAPACITY = fmpq(1), 22
STORED_RUN = "rerun.csv"
CERTIFIED_CLASSES = {"alpha=1/2": "alpha-0.5-sharp", "mhr": "mhr-sharp", "uniform": "uniform-sharp"}


@dataclass(frozen=True)
class Drawing:
    title: str
    caption: str
    draw: Callable[[AuditContext, Figure], None]
    is_own: bool = False  # about this project's results alone


@once
def render(context: AuditContext, name: str, kind: str) -> bytes:
    """Return a figure as `svg` or `pdf`. Its white ground is opaque, so that it reads on a dark page too."""
    stream = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        figure = Figure(figsize=(6.8, 5.2), layout="constrained", facecolor="white")
        DRAWINGS[name].draw(context, figure)
        figure.savefig(stream, format=kind, metadata=UNDATED[kind])
    return stream.getvalue()


def _guarantees(context: AuditContext, figure: Figure) -> None:
    whole, close = figure.subplots(2, sharex=True, height_ratios=(5, 2))
    capacities = list(TABLE_5)
    printed, exact = [float(bound) for bound in TABLE_5.values()], [_rho(one) for one in capacities]
    for axes in whole, close:
        axes.plot(capacities, printed, color=GREEN, lw=4, alpha=0.55, label="MHR: the paper's Table 5")
        axes.plot(capacities, exact, color=INK, lw=1.2, label=r"MHR: the exact $\rho_C$")
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    whole.plot(
        capacities, [float(g(one)) for one in capacities], color=BLUE, label="Regular: $G(C)$, Theorem 1"
    )
    fluid = [1 - Floats().blocking(one, one) for one in capacities]
    whole.plot(capacities, fluid, "--", color=ORANGE, label="Fluid policy, Proposition 1")
    earlier = [float(earlier_guarantee(one)) for one in capacities]
    whole.plot(capacities, earlier, "-.", color=RED, label="Besbes, Elmachtoub and Sun")
    whole.set(ylabel="Share of the best revenue", ylim=(0.58, 1.0))
    whole.legend(loc="lower right")
    least, capacity = min(zip(exact, capacities, strict=True))
    close.plot(capacity, least, "o", color=INK, ms=4)
    words = f"least at $C$ = {capacity}: {math.floor(least * 10**6) / 10**4}%"
    close.annotate(words, (capacity, least), (-12, 14), textcoords="offset points")
    close.set(
        xlabel="Units, $C$", ylabel="MHR, enlarged", ylim=(0.973, 0.992), yticks=(0.975, 0.98, 0.985, 0.99)
    )
    close.yaxis.set_major_formatter(PercentFormatter(1, 1))


def _large_capacities(context: AuditContext, figure: Figure) -> None:
    axes, bounds = figure.subplots(), _stored_run(context)
    capacities = range(max(TABLE_5) + 1, ALGORITHM_LAST_CAPACITY + 1)
    sample = [*capacities[::20], capacities[-1]]
    axes.plot(sample, [_rho(one) for one in sample], color=INK, lw=1.2, label=r"The exact $\rho_C$")
    if not all(one in bounds for one in capacities):
        raise NoEvidence("rerun.csv: it does not list every capacity")
    axes.plot(capacities, [bounds[one] for one in capacities], color=GREEN, label="Algorithm 1, $N$ = 100")
    _certified_level(axes, proved_bound(stored(context, "mhr-9755.json"), "mhr", "2.."))
    axes.set(xlabel="Units, $C$", ylabel="Lower bound on $f_C$")
    axes.yaxis.set_major_formatter(PercentFormatter(1, 1))
    axes.legend(loc="upper left")


def _stored_run(context: AuditContext) -> dict[int, float]:
    try:
        rows = csv.DictReader((context.certificates / STORED_RUN).read_text("utf-8-sig").splitlines())
        return {int(row["C"]): float(row["bound"]) for row in rows}
    except OSError as error:
        raise NoEvidence(f"rerun.csv: cannot read the file: {error.strerror}") from None
    except (csv.Error, KeyError, TypeError, ValueError):
        raise NoEvidence("rerun.csv: expected the columns C and bound") from None


def _cover(context: AuditContext, figure: Figure) -> None:
    (entry,) = mhr_entries(stored(context, "mhr-9755.json"), range(WORST_CAPACITY, WORST_CAPACITY + 1))
    model = Model(WORST_CAPACITY, MHR, Floats())
    curve = np.array([_point_of_f(model, load) for load in np.geomspace(11, 500, 1500)])
    lowest_at, lowest = curve[curve[:, 1].argmin()]
    whole, close = figure.subplots(2)
    for axes in whole, close:
        axes.plot(*curve.T, color=INK, lw=1.2, zorder=3, label="$f_{22}(d)$")
        left = _float(entry.start)
        for number, line in enumerate(entry.lines):
            colour, ends = (BLUE, ORANGE)[number % 2], [left, *map(_float, line.ends)]
            span = np.linspace(left, ends[-1], 30)
            heights = [model.carried(math.exp(_float(line.b) + _float(line.a) / d)) / d for d in span]
            axes.plot(span, heights, color=colour, lw=1.6, label=None if number else "One arc for each line")
            axes.plot(ends[1:], [_float(entry.bound)] * len(line.ends), "|", color=colour, ms=7, mew=0.5)
            left = ends[-1]
        _certified_level(axes, entry.bound)
        axes.set_ylabel("Ratio")
    gap = lowest - _float(entry.bound)
    near = curve[curve[:, 1] < lowest + 8 * gap, 0]
    whole.set(xlim=(_float(entry.start) - 0.3, WORST_CAPACITY), ylim=(0.973, 1))
    close.set(xlim=(near.min(), near.max()), ylim=(lowest - 2 * gap, lowest + 8 * gap))
    close.set_xlabel("Mean number of busy units, $d$")
    close.annotate(
        f"least near $d$ = {lowest_at:.1f}",
        (lowest_at, lowest),
        (0, 34),
        textcoords="offset points",
        ha="center",
    )
    whole.yaxis.set_major_formatter(PercentFormatter(1, 1))
    close.yaxis.set_major_formatter(PercentFormatter(1, 2))
    whole.legend(loc="upper center")


def _point_of_f(model: Model, load: float) -> tuple[float, float]:
    """Return a point (d, f_C(d)), from the best policy for the demand whose best fixed load is `load`."""
    b, static = model.demand_best_served_at(float(load))
    solution = solve(model, b, static)
    d = solution.occupancy()
    return d, model.carried(math.exp(b - solution.revenue / d)) / d


def _alpha(context: AuditContext, figure: Figure) -> None:
    axes = figure.subplots()
    corners = 10, 50, 250, 1000, 3000  # thousandths; the curve is steepest near 0
    alphas = [fmpq(low + (high - low) * n // 8, 1000) for low, high in pairwise(corners) for n in range(8)]
    alphas = [fmpq(0), *alphas, fmpq(corners[-1], 1000)]
    ratios = [_rho(worst_capacity(Capacities(2, None), alpha), alpha) for alpha in alphas]
    axes.plot(
        list(map(_float, alphas)), ratios, color=INK, lw=1.4, label=r"The least $\rho_C(\alpha)$ over all $C$"
    )
    regular = proved_bound(stored(context, "regular-15-19.json"), "regular", "2..")
    points = [(0.0, regular, f"regular: {regular}")]
    for valuations, pair in CERTIFIED_CLASSES.items():
        lower = proved_bound(stored(context, f"{pair}-lower.json"), valuations, "2..")
        name = {"mhr": "MHR", "uniform": "uniform"}.get(
            valuations, valuations.replace("alpha=", r"$\alpha$ = ")
        )
        points.append(
            (float(parse_valuations(valuations).alpha), lower, f"{name}: {round_down(100 * lower, 2)}%")
        )
    for number, (alpha, bound, words) in enumerate(points):
        axes.plot(alpha, _float(bound), "o", color=BLUE, zorder=3, label=None if number else "Certified")
        axes.annotate(words, (alpha, _float(bound)), (7, -14), textcoords="offset points", color=BLUE)
    axes.set(xlabel=r"$\alpha$, the least slope of the virtual value", ylabel="Share of the best revenue")
    axes.set_ylim(0.77, 1)
    axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    axes.legend(loc="lower right")


def _certified_level(axes: Axes, bound: fmpq) -> None:
    axes.axhline(_float(bound), color=RED, ls="--", lw=1, label=f"Certified: {round_down(100 * bound, 2)}%")


def _rho(capacity: int, alpha: fmpq = MHR) -> float:
    return _float(worst_case(capacity, alpha).ratio)


def _float(value: fmpq) -> float:
    return float(to_fraction(value))


DRAWINGS = {
    "guarantees": Drawing(
        "Guarantees against capacity",
        "The paper's Figure 1. The exact worst case for MHR valuations is this project's addition; "
        "Table 5 lies just below it.",
        _guarantees,
    ),
    "large-capacities": Drawing(
        "Algorithm 1 from C = 101 to 974",
        "The paper's Figure 2, from the stored run in rerun.csv, which is a computation and not a "
        "certificate. The gap to the exact worst case is the cost of using only N = 100 intervals.",
        _large_capacities,
    ),
    "cover": Drawing(
        "The proof of Theorem 2 at C = 22",
        "The dark curve is the function that Theorem 2 bounds. Beneath it, each arc is the bound from one "
        "solution of the paper's dual program in mhr-9755.json. The ticks mark the intervals on which the "
        "checker proves that an arc stays above the certified level. The lower panel enlarges the minimum.",
        _cover,
    ),
    "alpha": Drawing(
        "The exact guarantee against alpha",
        "Valuations are alpha-strongly regular if their virtual value rises with a slope of at least alpha. "
        "Regular is alpha = 0, and MHR is alpha = 1. The curve is for one class of customers, at the worst "
        "capacity for each alpha. It is this project's result, and is not peer-reviewed.",
        _alpha,
        is_own=True,
    ),
}
