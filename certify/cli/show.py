"""`certify show`."""

from collections.abc import Iterator

import click

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, report_json, say, say_report
from certify.commands.show import EntrySummary, Explanation, Step, show
from certify.errors import Exit

LEGEND = (
    "x is the entry's bound, B is Erlang's loss formula and A(w) = w*(1 - B(w)). A cell is [l, r], and",
    "W(d) = A(exp(b + a/d)), psi(s) = exp(s - 1); without s, w_0 = -a and w_i = i*(1 + log w_{i-1} - b) - a.",
    "For valuations other than MHR, docs/format.md says what replaces exp and log.",
)


@click.command("show")
@click.argument("file")
@click.option("--capacity", metavar="C", help="List every inequality of this capacity, or range.")
@options.as_json
@options.limits
def command(file: str, capacity: str | None, as_json: bool, **limits: int) -> Exit:
    """Explain a certificate, down to each inequality."""
    explanation = show(file, capacity, limits=Limits(**limits))
    if as_json:
        print_json(_json(explanation))
        return explanation.report.exit_code
    say_report(explanation.report)
    if explanation.entries:
        say("", *_table(explanation.entries))
    if explanation.steps:
        say("", *(LEGEND if explanation.is_lower_bound else ()))
        for step in explanation.steps:
            say(*_step_lines(step))
    if explanation.omitted:
        hint = (
            "; --capacity C lists those of one capacity"
            if explanation.is_lower_bound and not capacity
            else ""
        )
        say("", f"{explanation.omitted:,} proved inequalities are not listed{hint}.")
    return explanation.report.exit_code


def _table(entries: tuple[EntrySummary, ...]) -> Iterator[str]:
    yield f"{'C':>7}  {'lines':>6}  {'cells':>7}  bound, and the range of d that the cells cover"
    for one in entries:
        yield f"{one.capacity:>7}  {one.lines:>6}  {one.cells:>7}  {one.bound}  [{one.start}, {one.end}]"


def _step_lines(step: Step) -> Iterator[str]:
    yield f"{step.place}: {step.inequality}"
    if step.given:
        yield "    given  " + ", ".join(f"{name} = {value}" for name, value in step.given)
    yield f"    left   {_interval(step.left)}"
    yield f"    right  {_interval(step.right)}"
    yield f"    margin at least {step.margin}"


def _interval(ends: tuple[str, str]) -> str:
    return ends[0] if ends[0] == ends[1] else f"[{ends[0]}, {ends[1]}]"


def _json(explanation: Explanation) -> dict[str, object]:
    return {
        **report_json(explanation.report),
        "entries": [vars(entry) for entry in explanation.entries],
        "steps": [{**vars(step), "given": dict(step.given)} for step in explanation.steps],
        "omitted": explanation.omitted,
    }
