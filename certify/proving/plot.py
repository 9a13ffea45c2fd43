"""Draws the worst-case share against the capacity, for `sharp --plot`."""

from certify.drawing import BLUE, GREY, ORANGE, figure_saved_to
from certify.files import PathLike
from certify.proving.request import Request
from certify.proving.results import SharpResult
from certify.search.blocks.enclosure import estimated_worst_case
from certify.text import phrases

POINTS = 40
CONTEXT = 30  # around a single capacity, or an endless range, the curve runs to this multiple of the worst
MOST_MARKERS = 100


def draw_shares(request: Request, result: SharpResult, path: PathLike) -> None:
    """Draw the computed curve, with a marker for each certified share."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    capacities, worst = _sample(result), result.worst_capacity
    with figure_saved_to(path, 7.5, 4.8) as figure:
        axes = figure.add_subplot(xscale="log")
        shares = [100 * float(estimated_worst_case(request, capacity).ratio) for capacity in capacities]
        axes.plot(capacities, shares, color=GREY, label="computed, not certified")
        if result.table:
            axes.plot(
                [row.capacity for row in result.table],
                [100 * float(row.lower) for row in result.table],
                "o",
                color=BLUE,
                markersize=4 if len(result.table) <= MOST_MARKERS else 2,
                label="certified at this capacity",
            )
        lower, upper = phrases.percent_at_least(result.lower), phrases.percent_at_most(result.upper)
        label = f"certified at C = {worst:,}: {lower} to {upper}"
        axes.plot(worst, 100 * float(result.lower), "D", color=ORANGE, label=label)
        valuations = phrases.valuations(result.valuations.alpha)
        best = phrases.BEST_REVENUE[result.benchmark]
        figure.suptitle(f"The share of {best}\nthat one fixed price is sure to earn,\nwith {valuations}")
        axes.set(xlabel="capacity C (number of units)", ylabel="share (%)")
        is_narrow = capacities[-1] < 10 * capacities[0]
        subdivisions = range(1, 10) if is_narrow else (1, 2, 5) if capacities[-1] < 10**4 else (1,)
        axes.xaxis.set_major_locator(LogLocator(subs=tuple(subdivisions)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda capacity, _: f"{capacity:,.0f}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.legend(frameon=False)


def _sample(result: SharpResult) -> list[int]:
    """Capacities that are evenly spaced on a logarithmic scale, with the worst one among them."""
    (first, last), worst = result.capacities, result.worst_capacity
    if first == last:
        first, last = max(2, worst // CONTEXT), None
    last = last or max(worst, min(worst * CONTEXT, 10**4))
    return sorted({worst, *(round(first * (last / first) ** (i / POINTS)) for i in range(POINTS + 1))})
