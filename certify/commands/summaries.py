"""The short text of `verify`, `show` and `rerun`: the question, the answer, and what the answer rests on."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from certify.exact import lower_text
from certify.reports import FileReport
from certify.text import phrases
from certify.text.grounds import BY_MACHINE, coq_offer, is_unreviewed, written_proofs
from certify.text.layout import Part, Table

if TYPE_CHECKING:
    from certify.commands.rerun import RerunResult
    from certify.commands.show import Explanation
    from certify.commands.verify import Verification

MOST_ROWS = 10
UNREVIEWED = "*"
FAILURE = "A failed file proves nothing either way; `certify show -v FILE` defines its symbols."


def of_verify(result: "Verification") -> Iterator[Part]:
    reports, passed = result.files, [report for report in result.files if report]
    subject = "this certificate" if len(reports) == 1 else "each certificate"
    asked = ", and what the options ask of it" * result.is_gated
    yield f"Does {subject} prove its claim{asked}?{_terms(reports)}"
    unreviewed = [report for report in passed if is_unreviewed(report.premise_details)]
    needs_marks = 0 < len(unreviewed) < len(passed)
    for report in reports:
        yield from report.summary(UNREVIEWED * (needs_marks and report in unreviewed))
    tally = f"{len(passed)} of {len(reports)} passed."
    failure = [FAILURE] * any(report.status == "failed" for report in reports)
    grounds = _grounds(passed, needs_marks, some_failed=len(passed) < len(reports))
    yield " ".join([tally, *grounds, *failure, *result.notes])


def of_show(explanation: "Explanation") -> Iterator[Part]:
    report = explanation.report
    yield f"What does this certificate prove?{_terms([report])}"
    yield from report.summary()
    if explanation.portrait:
        from certify.portraits.words import description

        yield ""
        yield from description(explanation.portrait)
    if report:
        yield ""
        yield " ".join(_grounds([report]))
    if explanation.conditions:
        proved = sum(condition.count for condition in explanation.conditions)
        has_parts = len(explanation.entries) > 1 or len(explanation.blocks) > 1
        listing = "--capacity C lists those of one capacity" if has_parts else "--long lists them one by one"
        yield f"Inequalities proved: {proved:,}. --verbose summarises them, and {listing}."


def of_rerun(result: "RerunResult") -> Iterator[Part]:
    rows, mhr = result.rows, f"{phrases.MHR} valuations"
    asked = phrases.capacities(rows[0].capacity, rows[-1].capacity)
    yield (
        f"What share of {phrases.BEST_REVENUE['inventory']} does the paper's Algorithm 1 guarantee to one "
        f"fixed price, for {asked} and {mhr}? C is the number of units."
    )
    yield ""
    worst = phrases.capacities(result.worst_capacity, result.worst_capacity)
    yield f"  At least {phrases.percent_at_least(result.bound, 7)}. The bound is lowest at {worst}."
    yield ""
    shown = sorted(sorted(rows, key=lambda row: row.bound)[:MOST_ROWS], key=lambda row: row.capacity)
    if len(shown) < len(rows):
        yield f"These are the {len(shown)} lowest of the {len(rows):,} bounds; --verbose lists them all."
    yield Table(
        [
            (
                f"{row.capacity:,}",
                f"{row.intervals:,}",
                f"{lower_text(100 * row.bound, 7)}%",
                "no such row" if row.printed is None else f"{lower_text(100 * row.printed, 4)}%",
            )
            for row in shown
        ],
        ("C", "cells", "our bound", "the paper's Table 5"),
    )
    yield ""
    cells = phrases.counted(sum(row.intervals for row in rows), "cell")
    yield (
        f"The grid has {cells}, and each was checked {BY_MACHINE}. "
        f"The answer also relies on {written_proofs(result.premise_details)}."
    )


def _terms(reports: Sequence[FileReport]) -> str:
    """Defines the short forms that the reports use."""
    text = " ".join(f"{report.headline} {report.reason}" for report in reports)
    terms = {
        "C is the number of units": "C " in text,
        "MHR is monotone hazard rate": "MHR" in text.upper(),
        "2-strongly regular valuations include the uniform ones": " 2-strongly" in text,
    }
    used = [definition for definition, is_used in terms.items() if is_used]
    return f" ({'; '.join(used)}.)" if used else ""


def _grounds(passed: Sequence[FileReport], marked: bool = False, some_failed: bool = False) -> Iterator[str]:
    if not passed:
        return
    premises = [premise for report in passed for premise in report.premise_details]
    yield f"Every inequality{' of those' * some_failed} was checked {BY_MACHINE}."
    subject = "The claim also relies" if len(passed) == 1 else "The claims also rely"
    yield f"{subject} on {written_proofs(premises, f'those marked {UNREVIEWED}' * marked)}."
    if offer := coq_offer(passed):
        yield offer
