"""`certify show`: its options, its JSON, and its lists of inequalities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.help import Command
from certify.cli.output import Output, progress_bar, report_json, say, say_report
from certify.commands.outline import BlockSummary, Given
from certify.commands.show import Condition, Explanation, Step, show
from certify.errors import Exit
from certify.kinds import kind_named

SUMMARY_ROWS = 10  # of a table; a certificate with no more inequalities than this is listed whole
SUMMARY_CONDITIONS = 15


@click.command("show", cls=Command)
@click.argument("file", metavar="FILE|bundled:NAME")
@click.option("--capacity", metavar="RANGE", help="List every inequality for these numbers of units.")
@click.option(
    "--long",
    is_flag=True,
    help="List every entry or block; for a file with at most one, list every inequality.",
)
@click.option(
    "--plot",
    metavar="FILE",
    help="For a system with one class of customers, draw its prices: .png, .svg or .pdf.",
)
@options.limits
@options.timeout
@options.output
def command(
    file: str,
    capacity: str | None,
    long: bool,
    plot: str | None,
    timeout: str | None,
    output: Output,
    **limits: int,
) -> Exit:
    """Check one certificate and explain it: what it proves, the system that it describes if there is one, and
    on request each inequality with its numbers.

    Examples:
      certify show bundled:mhr-sharp-upper --plot prices.png    # the worst system
      certify show bundled:mhr-9755 --verbose
      certify show bundled:c2-mhr-9906 --capacity 2
    """
    with progress_bar() as progress:
        explanation = show(
            file, capacity, limits=Limits(**limits), timeout=timeout, progress=progress, plot=plot
        )
    lists_all = long or capacity is not None
    replace(output, verbose=output.verbose or lists_all).present(
        explanation, lambda: _json(explanation), lambda: _describe(explanation, lists_all, capacity is None)
    )
    return explanation.report.exit_code


def _describe(explanation: Explanation, lists_all: bool, suggest_capacity: bool) -> None:
    say_report(explanation.report)
    longest = max(len(explanation.steps), len(explanation.entries), len(explanation.blocks))
    if lists_all or (not explanation.omitted and longest <= SUMMARY_ROWS):
        _say_all(explanation, suggest_capacity)
    else:
        _say_summary(explanation)


def _legend(explanation: Explanation) -> list[str]:
    kind = kind_named(explanation.kind)
    return [kind.legend] if kind and kind.legend else []


def _say_summary(explanation: Explanation) -> None:
    if table := list(_table(explanation)):
        say("", table[0], *_abridged(table[1:], SUMMARY_ROWS))
    say("", *_legend(explanation))
    if explanation.conditions:  # none if the first one fails
        heading, *rows = _conditions(explanation.conditions)
        say(heading, *_abridged(rows, SUMMARY_CONDITIONS))
    if len(table) > 2:
        say(
            "",
            "--capacity C lists the inequalities of one capacity, and --long every row of the first table.",
        )
    else:
        say("", "--long lists the inequalities one by one.")


def _abridged(rows: Sequence[str], most: int) -> Sequence[str]:
    if len(rows) <= most:
        return rows
    return [*rows[: most - 3], f"{'...':>7}  {len(rows) - most + 1:,} more", *rows[-2:]]


def _conditions(conditions: Sequence[Condition]) -> Iterator[str]:
    yield f"{'proved':>7}  {'least margin':>12}  inequality, and where it is tightest"
    for one in conditions:
        yield f"{one.count:>7,}  {Decimal(one.margin):>12g}  {one.inequality}  ({one.tightest})"


def _say_all(explanation: Explanation, suggest_capacity: bool) -> None:
    if table := list(_table(explanation)):
        say("", *table)
    say("", *_legend(explanation))
    for step in explanation.steps:
        say(*_step_lines(step))
    if explanation.omitted:
        hint = "; --capacity C lists those of one capacity" if table and suggest_capacity else ""
        say("", f"{explanation.omitted:,} proved inequalities are not listed{hint}.")


def _table(explanation: Explanation) -> Iterator[str]:
    if explanation.entries:
        yield f"{'C':>7}  {'lines':>6}  {'cells':>7}  bound, and the range of d that the cells cover"
    for one in explanation.entries:
        yield f"{one.capacity:>7}  {one.lines:>6}  {one.cells:>7}  {one.bound}  [{one.start}, {one.end}]"
    width = max([7, *(len(str(block.capacities)) for block in explanation.blocks)])
    if explanation.blocks:
        yield f"{'C':>{width}}  {'lines':>6}  {'steps':>7}  numbers"
    for block in explanation.blocks:
        yield f"{block.capacities!s:>{width}}  {block.lines:>6}  {block.steps:>7}  {_equations(block.given)}"


def _step_lines(step: Step) -> Iterator[str]:
    yield f"{step.place}: {step.inequality}"
    if step.given:
        yield f"    given  {_equations(step.given)}"
    yield f"    left   {_interval(step.left)}"
    yield f"    right  {_interval(step.right)}"
    yield f"    margin at least {step.margin}"


def _equations(given: Given) -> str:
    return ", ".join(f"{name} = {value}" for name, value in given)


def _interval(ends: tuple[str, str]) -> str:
    return ends[0] if ends[0] == ends[1] else f"[{ends[0]}, {ends[1]}]"


def _json(explanation: Explanation) -> dict[str, object]:
    document = {
        **report_json(explanation.report),
        "entries": [vars(entry) for entry in explanation.entries],
        "steps": [{**vars(step), "given": dict(step.given)} for step in explanation.steps],
        "omitted": explanation.omitted,
    }
    kind = kind_named(explanation.kind)
    if kind and kind.has_blocks:
        document["blocks"] = list(map(_block_json, explanation.blocks))
    else:  # only a block certificate has a choice of benchmark
        del document["benchmark"]
    return document


def _block_json(block: BlockSummary) -> dict[str, object]:
    first, last = block.capacities
    return {"from": first, "to": last, "lines": block.lines, "steps": block.steps, **dict(block.given)}
