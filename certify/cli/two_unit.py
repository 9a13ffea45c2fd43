"""`certify prove --two-unit-uniform`."""

import json

from certify.cli.output import print_json, progress_bar, report_json, say, say_report
from certify.commands.prove_two_unit import prove_two_unit
from certify.errors import Exit
from certify.exact import exact_text

EXIT_CODES = {"proved": Exit.VERIFIED, "refuted": Exit.NOT_SO, "undecided": Exit.UNDECIDED}


def run(target: str | None, support: str, out: str | None, as_json: bool) -> Exit:
    with progress_bar():
        result = prove_two_unit(target, support, out)
    wanted = exact_text(result.target)
    if as_json:
        counterexample = result.certificate if result.outcome == "refuted" else None
        print_json(
            {
                "target": wanted,
                "support": result.support,
                **{outcome: [[2, 2]] if outcome == result.outcome else [] for outcome in EXIT_CODES},
                "certificate": report_json(result.report) if result and result.report else None,
                "counterexample": counterexample and json.loads(counterexample),
            }
        )
    elif result.report is None:
        say(f"UNDECIDED {wanted}: it lies too close to the minimum to prove or to refute.")
    elif result:
        say_report(result.report)
    else:
        say(f"REFUTED {wanted}, by a checked counterexample.", f"  {result.report.statement}")
    return EXIT_CODES[result.outcome]
