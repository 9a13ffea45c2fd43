"""`certify prove`: its options, its JSON, and the details that `--verbose` adds."""

from collections.abc import Sequence
from typing import Any

import click
from click.core import ParameterSource

from certify.capacities import Capacities
from certify.check.verdict import Limits
from certify.cli import options
from certify.cli.help import Command, LimitOption
from certify.cli.output import Output, progress_bar, report_json, say, say_report
from certify.commands.prove import RULES, prove
from certify.errors import Exit, InputError
from certify.exact import exact_text, upper_text
from certify.proving.outcome import Counterexample, Gap
from certify.proving.results import ProveResult
from certify.request import BENCHMARKS
from certify.search.arithmetic import DEFAULT_PRECISION

MOST_REASONS = 5
RULE_NAMES = {"lemmas": "the paper's lemmas, one capacity at a time", "blocks": "blocks of capacities"}
TWO_UNIT_OPTIONS = ("two_unit_uniform", "target", "out", "as_json", "verbose", "quiet", "jobs")


@click.command("prove", cls=Command)
@click.option(
    "--target",
    metavar="SHARE",
    help="The share to prove: 0.9755, 97.55% or 15/19.  "
    "[default: 0.9755; against fixed-service, 0.9604; against dynamic, 0.93]",
)
@options.capacity("2..")
@options.valuations
@options.benchmark(BENCHMARKS)
@click.option(
    "--out",
    metavar="FILE",
    help="Save the certificate here. If the answer is not yes throughout, the pieces go beside this file.",
)
@options.solver("newton")
@click.option(
    "--rule",
    type=click.Choice(RULES),
    help="The argument to use. monotone is the paper's. chord and blocks are this project's, and faster. "
    "quickest chooses.  [default: quickest; with --out, the paper's lemmas while they are within the limits]",
)
@click.option(
    "--explicit", is_flag=True, help="Write the dual multipliers s out, which a checker can derive."
)
@click.option(
    "--two-unit-uniform",
    type=click.Choice(["from-zero", "any"]),
    help="Prove the paper's Theorem 3 instead: two units, with valuations uniform from 0 or on any interval.",
)
@click.option(
    "--precision",
    cls=LimitOption,
    default=DEFAULT_PRECISION,
    show_default=True,
    metavar="DIGITS",
    help="A target that matches the exact constant to this many digits is left undecided.",
)
@options.long_search
@options.some_limits("max_block_capacity")
@options.output
def command(two_unit_uniform: str | None, output: Output, **request: Any) -> Exit:
    """Prove or refute that one fixed price always earns a given share of the best revenue. With no options,
    this proves the paper's Theorem 2: 97.55%, for every number of units.

    Examples:
      certify prove
      certify prove --target 99.5% --out proof.json
      certify prove --solver clarabel --capacity 22    # the paper's own method
    """
    if two_unit_uniform is not None:
        return _prove_two_unit(click.get_current_context(), output)
    with progress_bar("jobs") as progress:
        result = prove(**search_request(request), progress=progress)
    output.present(result, lambda: _json(result), lambda: _describe(result))
    return result.exit_code


def search_request(given: dict[str, Any]) -> dict[str, Any]:
    """Return the options as the API takes them.

    Programs read what `--out` writes, so then the kind of certificate is not chosen for speed.
    """
    limits = {name: value for name, value in given.items() if name.startswith("max_")}
    request = {name: value for name, value in given.items() if name not in limits}
    return {
        **request,
        "limits": Limits(**limits),
        "rule": given["rule"] or (None if given["out"] else "quickest"),
    }


def _prove_two_unit(context: click.Context, output: Output) -> Exit:
    from certify.cli import two_unit

    given = {name: value for name, value in context.params.items() if _was_given(context, name)}
    for name, value in given.items():
        if name not in TWO_UNIT_OPTIONS and (name, value) not in (
            ("capacity", "2"),
            ("benchmark", "inventory"),
        ):
            raise InputError(f"--{name.replace('_', '-')} does not go with --two-unit-uniform")
    return two_unit.run(given.get("target"), given["two_unit_uniform"], given.get("out"), output)


def _was_given(context: click.Context, name: str) -> bool:
    return context.get_parameter_source(name) is not ParameterSource.DEFAULT


def _describe(result: ProveResult) -> None:
    parts = {"proved": result.proved, "refuted": result.refuted, "undecided": result.undecided}
    answers = "; ".join(f"{word} {_ranges(ranges)}" for word, ranges in parts.items() if ranges)
    asked = (
        f"Target {exact_text(result.target)}, {result.valuations} valuations, benchmark {result.benchmark}"
    )
    say(f"{asked}: {answers}.")
    remarks = [f"Undecided, {reason}" for reason in result.reasons[:MOST_REASONS]]
    if worst := result.counterexample:
        bound = _ratio_text(worst, result)
        remarks.append(
            f"Worst counterexample: at C = {worst.capacity}, no static price earns more than {bound}."
        )
    say(*remarks, f"Rule: {RULE_NAMES[result.rule]}.")
    say("Each certificate below is verified for its own statement, which may be that the target fails.")
    for certificate in result.all_certificates:
        say()
        say_report(certificate.report)


def _ranges(ranges: Sequence[Capacities]) -> str:
    return " and ".join(
        f"from C = {part.first} on" if part.last is None else f"for C = {part}" for part in ranges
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
