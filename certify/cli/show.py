"""`certify show`."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.commands.outline import BlockSummary, Given
from certify.commands.show import Condition, Explanation, Step, show
from certify.errors import Exit

SUMMARY_ROWS = 10  # of a table; a certificate with no more inequalities than this is listed whole
SUMMARY_CONDITIONS = 15
BLOCK_KINDS = ("block-bound", "block-refutation")
OTHER_VALUATIONS = "For valuations other than MHR, docs/format.md says what replaces exp and log."
LEGENDS = {
    "lower-bound": (
        "x is the entry's bound, B is Erlang's loss formula and A(w) = w*(1 - B(w)). A cell is [l, r], and",
        "W(d) = A(exp(b + a/d)), psi(s) = exp(s - 1); without s, w_0 = -a and "
        "w_i = i*(1 + log w_{i-1} - b) - a.",
        OTHER_VALUATIONS,
    ),
    "block-bound": (
        "A block runs from C = K to L. x is the bound, v a rate for each unit, S(v) the share of time that",
        "K units at that rate have one idle, u(v) = log v and psi(s) = exp(s - 1). docs/format-blocks.md",
        "defines a line's costs c_i and, against dynamic prices, its sweep.",
        OTHER_VALUATIONS,
    ),
    "block-refutation": (
        "A block runs from C = K to L. For each unit, a policy earns g and no static price more than static.",
        "Q(v) is 1 over the service level of L units at v = rate for each, and psi(s) = exp(s - 1).",
        "docs/format-blocks.md defines the costs c_i.",
        OTHER_VALUATIONS,
    ),
    "fixed-service": (
        "x is the ratio, g the dynamic policy's revenue, G the bound on static revenue, z the base rate,",
        "and u[k] a Bernstein coefficient. docs/format-fixed-service.md defines gamma, the drift and Q.",
    ),
}


@click.command("show")
@click.argument("file", metavar="FILE|bundled:NAME")
@click.option("--capacity", metavar="C", help="List every inequality of this capacity, or range.")
@click.option(
    "--long",
    is_flag=True,
    help="Not a summary: list every entry or block, or every inequality of a file with at most one.",
)
@options.as_json
@options.limits
def command(file: str, capacity: str | None, long: bool, as_json: bool, **limits: int) -> Exit:
    """Explain a certificate: a summary, or down to each inequality."""
    with progress_bar() as progress:
        explanation = show(file, capacity, limits=Limits(**limits), progress=progress)
    if as_json:
        print_json(_json(explanation))
        return explanation.report.exit_code
    say_report(explanation.report)
    is_short = (
        not explanation.omitted
        and max(len(explanation.steps), len(explanation.entries), len(explanation.blocks)) <= SUMMARY_ROWS
    )
    if long or capacity is not None or is_short:
        _say_all(explanation, suggest_capacity=capacity is None)
    else:
        _say_summary(explanation)
    return explanation.report.exit_code


def _say_summary(explanation: Explanation) -> None:
    if table := list(_table(explanation)):
        say("", table[0], *_abridged(table[1:], SUMMARY_ROWS))
    if explanation.conditions:  # none if the first one fails
        heading, *rows = _conditions(explanation.conditions)
        say("", *LEGENDS.get(explanation.kind or "", ()), heading, *_abridged(rows, SUMMARY_CONDITIONS))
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
    if explanation.steps:
        say("", *LEGENDS.get(explanation.kind or "", ()))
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
    if explanation.kind in BLOCK_KINDS:
        document["blocks"] = list(map(_block_json, explanation.blocks))
    else:  # only a block certificate has a choice of benchmark
        del document["benchmark"]
    return document


def _block_json(block: BlockSummary) -> dict[str, object]:
    first, last = block.capacities
    return {"from": first, "to": last, "lines": block.lines, "steps": block.steps, **dict(block.given)}
