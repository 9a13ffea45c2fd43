"""`certify prove`."""

from collections.abc import Sequence
from typing import Any

import click
from click.core import ParameterSource

from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.commands.outcome import Counterexample, Gap, ProveResult
from certify.commands.prove import RULES, prove
from certify.errors import Exit, InputError
from certify.exact import exact_text, upper_text
from certify.request import Capacities
from certify.search.arithmetic import DEFAULT_PRECISION

MOST_REASONS = 5
RULE_NAMES = {"lemmas": "the paper's lemmas, one capacity at a time", "blocks": "blocks of capacities"}
TWO_UNIT_OPTIONS = ("two_unit_uniform", "target", "out", "as_json", "jobs")


@click.command("prove")
@click.option(
    "--target",
    metavar="X",
    help="0.9755, 97.55% or 15/19.  [default: 0.9755; with --benchmark dynamic, 0.93]",
)
@options.capacity("2..")
@options.valuations
@options.benchmark
@options.solver("newton")
@click.option(
    "--rule",
    type=click.Choice(RULES),
    help="monotone and chord use the paper's lemmas; quickest leaves them for blocks after a few seconds.  "
    "[default: quickest; with --out, the lemmas while they are within the limits]",
)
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
@options.some_limits("max_block_capacity")
@click.pass_context
def command(
    context: click.Context,
    /,
    two_unit_uniform: str | None,
    as_json: bool,
    **request: Any,
) -> Exit:
    """Prove a guarantee, or refute it; by default, Theorem 2."""
    if two_unit_uniform is not None:
        return _prove_two_unit(context)
    with progress_bar("tasks") as progress:
        result = prove(**search_request(request), progress=progress)
    if as_json:
        print_json(_json(result))
    else:
        _describe(result)
    return result.exit_code


def search_request(given: dict[str, Any]) -> dict[str, Any]:
    """The options as the API takes them. Programs read what `--out` writes, so only then is the kind kept."""
    limits = {name: value for name, value in given.items() if name.startswith("max_")}
    request = {name: value for name, value in given.items() if name not in limits}
    return {
        **request,
        "limits": Limits(**limits),
        "rule": given["rule"] or (None if given["out"] else "quickest"),
    }


def _prove_two_unit(context: click.Context) -> Exit:
    from certify.cli import two_unit

    given = {name: value for name, value in context.params.items() if _was_given(context, name)}
    for name, value in given.items():
        if name not in TWO_UNIT_OPTIONS and (name, value) not in (
            ("capacity", "2"),
            ("benchmark", "inventory"),
        ):
            raise InputError(f"--{name.replace('_', '-')} does not go with --two-unit-uniform")
    return two_unit.run(given.get("target"), given["two_unit_uniform"], given.get("out"), "as_json" in given)


def _was_given(context: click.Context, name: str) -> bool:
    return context.get_parameter_source(name) is not ParameterSource.DEFAULT


def _describe(result: ProveResult) -> None:
    parts = {"proved": result.proved, "refuted": result.refuted, "undecided": result.undecided}
    answers = "; ".join(f"{word} {_ranges(ranges)}" for word, ranges in parts.items() if ranges)
    against = ", against fully dynamic prices" if result.benchmark == "dynamic" else ""
    say(f"Target {exact_text(result.target)}, {result.valuations} valuations{against}: {answers}.")
    remarks = [f"Undecided, {reason}" for reason in result.reasons[:MOST_REASONS]]
    if worst := result.counterexample:
        bound = _ratio_text(worst, result)
        remarks.append(
            f"Worst counterexample: at C = {worst.capacity}, no static price earns more than {bound}."
        )
    say(*remarks, f"Rule: {RULE_NAMES[result.rule]}.")
    sides = [one for gap in result.gaps for one in (gap.lower_certificate, gap.upper.certificate)]
    counterexamples = [worst.certificate] if worst else []
    for certificate in (*result.certificates, *sides, *result.refutations, *counterexamples):
        say()
        say_report(certificate.report)


def _ranges(ranges: Sequence[Capacities]) -> str:
    return " and ".join(
        f"from C = {one.first} on" if one.last is None else f"for C = {one}" for one in ranges
    )


def _ratio_text(worst: Counterexample, result: ProveResult) -> str:
    """Rounded up, to enough places to show that it is below the target."""
    gap = result.target - worst.ratio
    if not gap:
        return exact_text(worst.ratio)
    return upper_text(worst.ratio, max(9, len(str(gap.denominator // gap.numerator)) + 1))


def _gap_json(gap: Gap) -> dict[str, object]:
    return {
        "capacities": gap.capacities,
        "lower": exact_text(gap.lower),
        "upper": upper_text(gap.upper.ratio, 9),
        "upper_capacity": gap.upper.capacity,
        "lower_certificate": report_json(gap.lower_certificate.report),
        "upper_certificate": report_json(gap.upper.certificate.report),
    }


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
        "rule": result.rule,
        "benchmark": result.benchmark,
        "gaps": [_gap_json(gap) for gap in result.gaps],
        "refutations": [report_json(certificate.report) for certificate in result.refutations],
        "counterexample": worst
        and {
            "capacity": worst.capacity,
            "ratio_at_most": _ratio_text(worst, result),
            "certificate": report_json(worst.certificate.report),
        },
    }
