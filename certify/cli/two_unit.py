"""`certify prove --two-unit-uniform`: its JSON, and the details that `--verbose` adds."""

import json

from certify.cli.output import Output, progress_bar, report_json, say, say_report
from certify.commands.prove_two_unit import prove_two_unit
from certify.errors import Exit
from certify.exact import exact_text
from certify.proving.results import TwoUnitResult

EXIT_CODES = {"proved": Exit.VERIFIED, "refuted": Exit.NOT_SO, "undecided": Exit.UNDECIDED}


def run(target: str | None, support: str, out: str | None, output: Output) -> Exit:
    with progress_bar():
        result = prove_two_unit(target, support, out)
    output.present(result, lambda: _json(result), lambda: _describe(result))
    return EXIT_CODES[result.outcome]


def _describe(result: TwoUnitResult) -> None:
    target = exact_text(result.target)
    if result.report is None:
        say(f"UNDECIDED {target}: it lies too close to the minimum to prove or to refute.")
    elif result:
        say_report(result.report)
    else:
        say(f"REFUTED {target}, by a checked counterexample.", f"  {result.report.statement}")


def _json(result: TwoUnitResult) -> dict[str, object]:
    counterexample = result.certificate if result.outcome == "refuted" else None
    return {
        "target": exact_text(result.target),
        "support": result.support,
        **{outcome: [[2, 2]] if outcome == result.outcome else [] for outcome in EXIT_CODES},
        "certificate": report_json(result.report) if result and result.report else None,
        "counterexample": counterexample and json.loads(counterexample),
    }
