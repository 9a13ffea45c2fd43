"""Draws the dynamic prices against the number of busy units, with each fixed price as a level line."""

from typing import TYPE_CHECKING

import numpy as np

from certify.drawing import BLUE, ORANGE, figure_saved_to
from certify.errors import UndecidedError
from certify.exact import lower_text
from certify.files import PathLike
from certify.pricing.results import Pricing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_PANELS = 9
MOST_MARKERS = 60
DYNAMIC, STATIC = BLUE, ORANGE


def draw_prices(result: Pricing, path: PathLike) -> None:
    """Save a figure with one panel for each class or, with many classes, for those that sell most."""
    if not result.dynamic.states:
        raise UndecidedError("plot: no dynamic policy was found to draw")
    offers = result.static.prices
    active = [j for j, customers in enumerate(result.system.classes) if customers.arrival_rate]
    shown = sorted(sorted(active, key=lambda j: -offers[j].rate)[:MOST_PANELS])
    columns = 1 if len(shown) == 1 else 2 if len(shown) <= 4 else 3
    rows = -(-len(shown) // columns)
    with figure_saved_to(path, 3.6 * columns + 3.4, 3 * rows + 1.4) as figure:
        for panel, index in enumerate(shown, 1):
            _draw_class(figure.add_subplot(rows, columns, panel), result, index)
        earned = lower_text(100 * result.ratio.lower, 2)
        drawn = ", with lotteries," if any(offer.lottery for offer in offers) else ""
        title = f"Fixed prices{drawn} earn at least {earned}% of\n{result.dynamic.benchmark}"
        figure.suptitle(title + (f"\n({len(shown)} of {len(offers)} classes)" * (len(shown) < len(offers))))
        entries = {a.get_label(): a for axes in figure.axes for a in axes.get_legend_handles_labels()[0]}
        figure.legend(handles=list(entries.values()), loc="outside lower center", ncols=4, frameon=False)


def _draw_class(axes: "Axes", result: Pricing, index: int) -> None:
    from matplotlib.ticker import MaxNLocator

    system, offer = result.system, result.static.prices[index]
    bundles = np.array([system.bundle(customers) for customers in system.classes])
    busy = np.array(result.dynamic.states) @ bundles[:, bundles[index] > 0].sum(axis=1)
    prices = np.array([row[index] for row in result.dynamic.prices], dtype=float)
    levels, level_of = np.unique(busy, return_inverse=True)
    least, most = np.full((2, len(levels)), np.nan)
    np.fmin.at(least, level_of, prices)
    np.fmax.at(most, level_of, prices)
    marker = "o" if len(levels) <= MOST_MARKERS else None
    axes.plot(levels, least, color=DYNAMIC, marker=marker, markersize=4, label="dynamic price")
    if (most > least).any():
        axes.plot(levels, most, color=DYNAMIC, marker=marker, markersize=4)
        axes.fill_between(
            levels, least, most, color=DYNAMIC, alpha=0.2, lw=0, label="range over mixes of classes"
        )
    posted = [price for price in (offer.price, *(draw.price for draw in offer.lottery)) if price is not None]
    for price in posted:
        style, label = (":", "fixed lottery") if offer.lottery else ("--", "fixed price")
        axes.axhline(price, color=STATIC, linestyle=style, label=label)
    name = repr(offer.name if len(offer.name) <= 40 else f"{offer.name[:37]}...")
    axes.set_title(name + ("" if posted else " (priced out by the fixed prices)"))
    axes.set_xlabel("busy units" if len(system.resources) == 1 else "busy units of the resources it uses")
    axes.set_ylabel("price")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(useOffset=False)
