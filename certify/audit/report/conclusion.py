"""What the terminal, the page and the PDF all say first. Each sentence follows from this run's verdicts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certify.audit.findings import UNEXPLAINED, Audit, Finding, count_verdicts
from certify.audit.ledger import LEDGER

TITLE = "An audit of The Power of Static Pricing for Reusable Resources"
PAPER = "Elmachtoub and Shi (arXiv:2302.11723)"
THEOREMS = {
    1: "15/19 for regular valuations",
    2: "97.55% for MHR valuations",
    3: "99.06% and 99.53% for two units",
    4: "a concave fractional program",
    5: "irregular valuations",
    6: "networks",
}
STANDS, SPOT_CHECKED, IN_PART, UNCONFIRMED = "stands", "no objection", "audited in part", "NOT CONFIRMED"

OWN_TITLE = "This project's own results"
OWN_WORDS = (
    "These are not in the paper, and are not peer-reviewed. Each is judged by a checker's verdict, which "
    "lists the written proofs that it takes for granted. They do not count towards the conclusion."
)
FIGURES_WORDS = "Curves are computed in floating point; only what is marked as certified is proved."
CELLS_TITLE = "Table 2: the cells that differ"
CELLS_WORDS = (
    "Each cell is simulated as the paper describes it and as its authors programmed it, on the same systems. "
    "A star marks a value that chance does not reconcile with the printed one. A change in the program is "
    "named as the cause only if the cell agrees once we make it. The linear half is judged as programmed, "
    "and the exponential half as described."
)


class Standing(NamedTuple):
    theorem: str
    subject: str
    status: str
    claims: str


def standings(audit: Audit) -> list[Standing]:
    """One for each theorem that the audit touched."""
    return [
        Standing(f"Theorem {number}", subject, _status(number, findings), tally(findings) + _aside(findings))
        for number, subject in THEOREMS.items()
        if (findings := [one for one in audit.claims if one.id.startswith(f"theorem-{number}.")])
    ]


def _aside(findings: Sequence[Finding]) -> str:
    return " (in its proof)" if any(finding.discrepancy for finding in findings) else ""


def _status(number: int, findings: Sequence[Finding]) -> str:
    if any(finding.failed for finding in findings):
        return UNCONFIRMED
    if len(findings) < sum(claim.id.startswith(f"theorem-{number}.") for claim in LEDGER):
        return IN_PART
    return STANDS if any(finding.verdict == "certified" for finding in findings) else SPOT_CHECKED


def headline(audit: Audit) -> str:
    if failed := [finding.id for finding in audit.claims if finding.failed]:
        return f"The audit does not confirm the paper. Failed unexpectedly: {', '.join(failed)}."
    if not audit.claims:
        return "None of the paper's claims was audited."
    if len(audit.claims) < len(LEDGER):
        return f"Only {len(audit.claims)} of the paper's {len(LEDGER)} claims were audited, with no surprise."
    return "The paper's six theorems stand, as far as the audit can tell: nothing in it contradicts them."


def remarks(audit: Audit) -> Iterator[str]:
    """What the headline rests on, and what it leaves out."""
    statuses = {one.status for one in standings(audit)}
    meanings = {
        STANDS: "A theorem stands if its constants are certified, given the written proofs that each verdict "
        "lists.",
        SPOT_CHECKED: "No objection means a written proof, which the audit spot-checks and does not prove.",
    }
    if statuses & meanings.keys():
        yield " ".join(meaning for status, meaning in meanings.items() if status in statuses)
    if audit.claims:
        known = len(audit.discrepancies)
        apart = f" Known discrepancies: {known}, none of them in the statement of a theorem." if known else ""
        yield f"Of the paper's claims: {tally(audit.claims)}.{apart} {audit.scope}"
    if audit.own_results:
        failed = [finding.id for finding in audit.own_results if finding.failed]
        yield f"{OWN_TITLE} are listed apart: {tally(audit.own_results)}." + (
            f" Failed: {', '.join(failed)}." if failed else ""
        )


def tally(findings: Sequence[Finding]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in count_verdicts(findings).items() if count)


def causes(findings: Sequence[Finding]) -> str:
    """How many simulated cells differ, and why; empty if none does."""
    found = Counter(row.cell.cause for one in findings for row in one.rows if row.cell and row.cell.cause)
    parts = [
        f"{count} {cause}" if cause == UNEXPLAINED else f"{count} explained by {cause}"
        for cause, count in found.items()
    ]
    return f"Cells that differ in this run: {', '.join(parts)}." if parts else ""
