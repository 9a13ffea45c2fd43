"""Draws a portrait's prices against the number of busy units, for `show --plot`."""

from certify.drawing import BLUE, GREY, ORANGE, figure_saved_to
from certify.files import PathLike
from certify.portraits import Portrait, figure
from certify.text.phrases import percent_at_least, percent_at_most

MOST_MARKERS = 60


def draw_prices(portrait: Portrait, path: PathLike) -> None:
    """The portrait must have one class, and list the policy's prices."""
    from matplotlib.ticker import MaxNLocator

    (customers,), prices = portrait.classes, portrait.policy_prices
    with figure_saved_to(path, 7.5, 4.8) as picture:
        axes = picture.add_subplot()
        axes.plot(
            [float("nan") if price is None else price for price in prices],
            color=BLUE,
            marker="o" if len(prices) <= MOST_MARKERS else None,
            markersize=4,
            label="inventory-based price (computed)",
        )
        label = "best fixed price" if len(customers.fixed_prices) == 1 else "a price of the fixed lottery"
        for price in customers.fixed_prices:
            if price is not None:
                axes.axhline(price, color=ORANGE, linestyle="--", label=f"{label}, {price:.5g} (computed)")
        load = figure(customers.offered_load or 0)
        picture.suptitle(f"C = {portrait.capacities[0]:,}, offered load {load},\n{customers.valuations}")
        axes.set_title(_certified(portrait), fontsize="medium", color=GREY)
        axes.set(xlabel="busy units", ylabel="price")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.ticklabel_format(useOffset=False)
        axes.legend(frameon=False)


def _certified(portrait: Portrait) -> str:
    fixed, best = portrait.fixed_revenue, portrait.best_revenue
    if not (fixed and best):
        return ""
    least, most = percent_at_least(fixed[0] / best[1]), percent_at_most(min(fixed[1], best[0]) / best[0])
    return f"Certified: the best fixed price earns {least} to {most} of the best revenue."
