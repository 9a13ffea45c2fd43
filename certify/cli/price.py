"""`certify price`."""

import click

from certify.cli import options
from certify.cli.output import print_json, say
from certify.cli.price_output import pricing_json, pricing_lines
from certify.cli.terminal import progress_bar
from certify.errors import Exit
from certify.pricing.api import DEFAULT_MAX_STATES, price


@click.command("price")
@click.argument("system", metavar="SYSTEM.toml")
@click.option("--compare", is_flag=True, help="Also enclose the paper's other static policies.")
@click.option(
    "--max-states",
    type=int,
    default=DEFAULT_MAX_STATES,
    show_default=True,
    metavar="N",
    help="With several classes and more states than this, compare with the fluid bound.",
)
@click.option("--out", metavar="FILE", help="Write the certificate, for certify verify.")
@click.option("--plot", metavar="FILE", help="Draw price against occupancy: .png, .svg or .pdf.")
@options.as_json
def command(
    system: str, compare: bool, max_states: int, out: str | None, plot: str | None, as_json: bool
) -> Exit:
    """Find one system's best prices, with a certified gap."""
    with progress_bar("stages") as progress:
        result = price(system, compare=compare, max_states=max_states, out=out, plot=plot, progress=progress)
    if as_json:
        print_json(pricing_json(result))
    else:
        say(*pricing_lines(result), *(f"Wrote {path}" for path in (out, plot) if path is not None))
    return Exit.VERIFIED
