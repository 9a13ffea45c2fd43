"""`certify rerun`: its options, its JSON, and the details that `--verbose` adds."""

from typing import TYPE_CHECKING, Any

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, say, say_premises
from certify.errors import Exit
from certify.exact import exact_text, lower_text
from certify.paper import ALGORITHM_LAST_CAPACITY, ALGORITHM_TARGET

if TYPE_CHECKING:
    from certify.commands.rerun import RerunResult


@click.command("rerun", cls=Command)
@options.capacity(f"2..{ALGORITHM_LAST_CAPACITY}")
@click.option(
    "--target",
    default=ALGORITHM_TARGET,
    show_default=True,
    metavar="SHARE",
    help="The algorithm's x, which sets the ends of its grid.",
)
@click.option(
    "--intervals",
    type=int,
    metavar="N",
    help="The algorithm's N, the number of cells.  [default: 12000 up to 100 units, and then 100]",
)
@options.solver("clarabel")
@click.option("--csv", metavar="FILE", help="Save the bound for each capacity here.")
@click.option("--out", metavar="FILE", help="Save the certificate here.")
@click.option("--explicit", is_flag=True, help="Check the dual multipliers s, and write them out.")
@options.long_search
@options.output
def command(output: Output, max_capacity: int, max_work: int, **request: Any) -> Exit:
    """Repeat the paper's Algorithm 1 on its own grid, check every cell, and compare with its Table 5. The
    whole grid takes hours with Clarabel, and minutes with the solver newton.

    Examples:
      certify rerun --capacity 22
      certify rerun --solver newton --csv bounds.csv
    """
    from certify.commands.rerun import rerun  # it loads NumPy, which --help does not need

    with progress_bar("jobs") as progress:
        result = rerun(
            **request, limits=Limits(max_capacity=max_capacity, max_work=max_work), progress=progress
        )
    output.present(result, lambda: _json(result), lambda: _describe(result))
    return Exit.VERIFIED


def _describe(result: "RerunResult") -> None:
    say(f"{'C':>6}  {'cells':>8}  {'bound':<11}  {'printed':<8}  difference")
    for row in result.rows:
        line = f"{row.capacity:>6}  {row.intervals:>8}  {lower_text(row.bound, 9)}"
        if row.printed is not None:
            line += f"  {lower_text(row.printed, 6)}  {float(row.bound - row.printed):+.1e}"
        say(line)
    say("", f"VERIFIED; the least bound is at C = {result.worst_capacity}", f"  {result.statement}")
    say(f"  Checked in Arb: cells {sum(row.intervals for row in result.rows):,}, each with its line.")
    say_premises(result.premises)


def _json(result: "RerunResult") -> dict[str, object]:
    return {
        "bound": exact_text(result.bound),
        "worst_capacity": result.worst_capacity,
        "statement": result.statement,
        "premises": result.premises,
        "rows": [
            {
                "C": row.capacity,
                "bound": exact_text(row.bound),
                "intervals": row.intervals,
                "printed": None if row.printed is None else lower_text(row.printed, 6),
            }
            for row in result.rows
        ],
    }
