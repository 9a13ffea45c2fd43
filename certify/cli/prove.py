"""`certify prove`."""

from collections.abc import Sequence
from typing import Any

import click
from click.core import ParameterSource

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.commands.prove import Counterexample, ProveResult, prove
from certify.errors import Exit, InputError
from certify.exact import exact_text, upper_text
from certify.request import Capacities
from certify.search.lower_bound.cover import RULES
from certify.search.lower_bound.one_capacity import DEFAULT_PRECISION

MOST_REASONS = 5
TWO_UNIT_OPTIONS = ("two_unit_uniform", "target", "out", "as_json", "jobs")


@click.command("prove")
@click.option("--target", default="0.9755", show_default=True, metavar="X", help="0.9755, 97.55% or 15/19.")
@options.capacity("2..")
@options.valuations
@options.solver("newton")
@click.option("--rule", type=click.Choice(RULES), help="[default: monotone while that is cheap, then chord]")
@click.option("--explicit", is_flag=True, help="Write each line's multipliers s out.")
@click.option("--out", metavar="FILE", help="Write the certificate here; a counterexample goes beside it.")
@click.option(
    "--precision",
    default=DEFAULT_PRECISION,
    show_default=True,
    metavar="DIGITS",
    help="A target this close to the exact constant is undecided.",
)
@click.option(
    "--two-unit-uniform",
    type=click.Choice(["from-zero", "any"]),
    help="Prove Theorem 3 instead: the geometric-mean price, on uniform[0, v] or on any uniform.",
)
@options.sweep
@click.pass_context
def command(
    context: click.Context,
    /,
    two_unit_uniform: str | None,
    as_json: bool,
    max_capacity: int,
    max_work: int,
    **request: Any,
) -> Exit:
    """Prove a guarantee, or refute it; by default, Theorem 2."""
    if two_unit_uniform is not None:
        return _prove_two_unit(context)
    with progress_bar("capacities") as progress:
        result = prove(
            **request, limits=Limits(max_capacity=max_capacity, max_work=max_work), progress=progress
        )
    if as_json:
        print_json(_json(result))
    else:
        _describe(result)
    return result.exit_code


def _prove_two_unit(context: click.Context) -> Exit:
    from certify.cli import two_unit

    given = {name: value for name, value in context.params.items() if _was_given(context, name)}
    for name, value in given.items():
        if name not in TWO_UNIT_OPTIONS and (name, value) != ("capacity", "2"):
            raise InputError(f"--{name.replace('_', '-')} does not go with --two-unit-uniform")
    return two_unit.run(given.get("target"), given["two_unit_uniform"], given.get("out"), "as_json" in given)


def _was_given(context: click.Context, name: str) -> bool:
    return context.get_parameter_source(name) is not ParameterSource.DEFAULT


def _describe(result: ProveResult) -> None:
    parts = {"proved": result.proved, "refuted": result.refuted, "undecided": result.undecided}
    answers = "; ".join(f"{word} {_ranges(ranges)}" for word, ranges in parts.items() if ranges)
    say(f"Target {exact_text(result.target)}, {result.valuations} valuations: {answers}.")
    remarks = [f"Undecided, {reason}" for reason in result.reasons[:MOST_REASONS]]
    if worst := result.counterexample:
        bound = _ratio_text(worst, result)
        remarks.append(
            f"Worst counterexample: at C = {worst.capacity}, no static price earns more than {bound}."
        )
    for line in remarks:
        say(line)
    for certificate in (*result.certificates, *([worst.certificate] if worst else [])):
        say()
        say_report(certificate.report)


def _ranges(ranges: Sequence[Capacities]) -> str:
    return " and ".join(
        f"from C = {one.first} on" if one.last is None else f"for C = {one}" for one in ranges
    )


def _ratio_text(worst: Counterexample, result: ProveResult) -> str:
    """Rounded up, to enough places to show that it is below the target."""
    gap = result.target - worst.ratio
    return upper_text(worst.ratio, max(9, len(str(gap.denominator // gap.numerator)) + 1))


def _json(result: ProveResult) -> dict[str, object]:
    worst = result.counterexample
    return {
        "target": exact_text(result.target),
        "valuations": str(result.valuations),
        "proved": result.proved,
        "refuted": result.refuted,
        "undecided": result.undecided,
        "reasons": result.reasons,
        "certificates": [report_json(certificate.report) for certificate in result.certificates],
        "counterexample": worst
        and {
            "capacity": worst.capacity,
            "ratio_at_most": _ratio_text(worst, result),
            "certificate": report_json(worst.certificate.report),
        },
    }
