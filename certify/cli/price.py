"""The command `certify price`."""

import click

from certify.cli import options
from certify.cli.help import Command, LimitOption
from certify.cli.output import Output, say
from certify.cli.terminal import progress_bar
from certify.errors import Exit
from certify.text.phrases import unbroken

DEFAULT_MAX_STATES = 50_000  # as in certify.pricing.api, which --help must not import: it loads NumPy


@click.command("price", cls=Command)
@click.argument("system", metavar="SYSTEM.toml")
@click.option("--compare", is_flag=True, help="Also bound the revenue of the paper's other fixed prices.")
@click.option(
    "--max-states",
    cls=LimitOption,
    type=int,
    default=DEFAULT_MAX_STATES,
    show_default=True,
    metavar="N",
    help="With several classes and more states than this, compare with the fluid bound.",
)
@click.option("--out", metavar="FILE", help="Write the certificate, for certify verify.")
@click.option("--plot", metavar="FILE", help="Draw price against the busy units: .png, .svg or .pdf.")
@options.output
def command(
    system: str, compare: bool, max_states: int, out: str | None, plot: str | None, output: Output
) -> Exit:
    """Find the best fixed prices for your own system, and how much they give up against changing prices.

    Examples:
      certify price examples/spare-parts.toml
      certify price examples/quotes.toml --plot prices.png
      certify price examples/workshop.toml --compare --out workshop.json
    """
    from certify.cli.price_output import pricing_json, pricing_lines
    from certify.pricing.api import price

    with progress_bar("stages") as progress:
        result = price(system, compare=compare, max_states=max_states, out=out, plot=plot, progress=progress)
    output.present(result, lambda: pricing_json(result), lambda: say(*pricing_lines(result)))
    if not (output.quiet or output.as_json):
        for path in filter(None, (out, plot)):
            say(f"Wrote {unbroken(path)}")
    return Exit.VERIFIED
