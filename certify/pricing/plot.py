"""Draws the dynamic prices against occupancy, with each static price across them."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from certify.errors import InputError, UndecidedError
from certify.exact import lower_text
from certify.files import PathLike, atomic_writer
from certify.pricing.results import Pricing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each format's metadata, without the date, so that equal results give equal files.
FORMATS: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
MOST_PANELS = 9
MOST_MARKERS = 60
DYNAMIC, STATIC = "#0072b2", "#d55e00"


def require_plottable(path: PathLike) -> None:
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(f"plot: the name {path} must end in {', '.join(FORMATS)}")


def draw_prices(result: Pricing, path: PathLike) -> None:
    """One panel for each class; with many classes, for those that sell most."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    if not result.dynamic.states:
        raise UndecidedError("plot: no dynamic policy was found to draw")
    offers = result.static.prices
    active = [j for j, customers in enumerate(result.system.classes) if customers.arrival_rate]
    shown = sorted(sorted(active, key=lambda j: -offers[j].rate)[:MOST_PANELS])
    columns = 1 if len(shown) == 1 else 2 if len(shown) <= 4 else 3
    rows = -(-len(shown) // columns)
    suffix = Path(path).suffix.lower()
    plain_text = rc_context({"text.parse_math": False, "text.usetex": False, "svg.hashsalt": "certify"})
    with plain_text, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(3.6 * columns + 3.4, 3 * rows + 1.4), layout="constrained")
        for panel, index in enumerate(shown, 1):
            _draw_class(figure.add_subplot(rows, columns, panel), result, index)
        earned = lower_text(100 * result.ratio.lower, 2)
        drawn = ", with lotteries," if any(offer.lottery for offer in offers) else ""
        title = f"Static prices{drawn} earn at least {earned}% of\n{result.dynamic.benchmark}"
        figure.suptitle(title + (f"\n({len(shown)} of {len(offers)} classes)" * (len(shown) < len(offers))))
        entries = {a.get_label(): a for axes in figure.axes for a in axes.get_legend_handles_labels()[0]}
        figure.legend(handles=list(entries.values()), loc="outside lower center", ncols=4, frameon=False)
        with atomic_writer(path) as stream:
            figure.savefig(stream, format=suffix[1:], dpi=150, metadata=FORMATS[suffix])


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
        style, label = (":", "static lottery") if offer.lottery else ("--", "static price")
        axes.axhline(price, color=STATIC, linestyle=style, label=label)
    name = "".join(char if char.isprintable() else " " for char in offer.name)
    axes.set_title(
        (name if len(name) <= 40 else f"{name[:37]}...") + ("" if posted else " (static: priced out)")
    )
    axes.set_xlabel("busy units" if len(system.resources) == 1 else "busy units of the resources it uses")
    axes.set_ylabel("price")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)
