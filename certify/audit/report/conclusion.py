"""What the terminal, the page and the PDF all say first. Each sentence follows from this run's verdicts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from certify.audit.findings import UNEXPLAINED, Audit, Finding, count_verdicts
from certify.audit.ledger import LEDGER
from certify.audit.report.checkers import objections
from certify.text.phrases import MHR, counted

PAPER_TITLE = "The Power of Static Pricing for Reusable Resources"
TITLE = f"An audit of {PAPER_TITLE}"
PAPER = "Elmachtoub and Shi (arXiv:2302.11723)"
THEOREMS = {
    1: "fixed prices earn at least 15/19 of the best revenue, with regular valuations",
    2: "a fixed price earns at least 97.55% of the best inventory-based revenue, with one class of customers "
    f"and {MHR} valuations",
    3: "in that setting with two units, at least 99.06%, and 99.53% if valuations are uniform",
    4: "the best fixed prices solve a concave fractional program",
    5: "guarantees for valuations that are not regular",
    6: "guarantees for networks of several resources",
}
STANDS, SPOT_CHECKED, IN_PART, UNCONFIRMED = "stands", "no objection", "audited in part", "NOT CONFIRMED"
MEANINGS = {
    STANDS: 'A theorem "stands" if checked certificates give its constants.',
    SPOT_CHECKED: '"No objection" means that we only tried its written proof on finitely many cases.',
}

OWN_TITLE = "This project's own results"
OWN_WORDS = (
    "These are not in the paper, and are not peer-reviewed. Each rests on certificates, and on the written "
    "proofs that are listed with them. They play no part in the conclusion about the paper."
)
FIGURES_WORDS = "The curves are computed in floating point. Only what is marked as certified is proved."
CELLS_TITLE = "Table 2: the cells that differ"
CELLS_WORDS = (
    "We simulated each cell twice on the same random systems: as the paper describes the experiment, and as "
    "its authors programmed it. A star marks a value that is too far from the printed one to be chance. A "
    "feature of their program is named as the cause only if the cell agrees once we copy that feature. The "
    "verdicts use the program for linear demand, and the description for exponential demand."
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
    if any(proof.coq.failed or proof.standalone.failed for one in findings for proof in one.certificates):
        return UNCONFIRMED
    if len(findings) < sum(claim.id.startswith(f"theorem-{number}.") for claim in LEDGER):
        return IN_PART
    return STANDS if any(finding.verdict == "certified" for finding in findings) else SPOT_CHECKED


def headline(audit: Audit) -> str:
    """Whether the paper stands, in one sentence."""
    if failed := [finding.id for finding in audit.claims if finding.failed]:
        return f"The audit does not confirm the paper. Failed unexpectedly: {', '.join(failed)}."
    if any(objections(audit)):
        return "The audit is in doubt: another checker did not accept a certificate that Arb accepted."
    if not audit.claims:
        return "None of the paper's claims was audited."
    if len(audit.claims) < len(LEDGER):
        audited = f"{len(audit.claims)} of the paper's {len(LEDGER)} claims"
        return f"Only {audited} were audited, and no new discrepancy was found."
    found = [standing.status for standing in standings(audit)]
    return (
        f"The paper's six theorems stand, as far as the audit can tell: it certified the constants of "
        f"{found.count(STANDS)}, and only spot-checked {found.count(SPOT_CHECKED)}."
    )


def meanings(audit: Audit) -> str:
    """Explains the words in which the theorems' standing is given."""
    statuses = {standing.status for standing in standings(audit)}
    return " ".join(meaning for status, meaning in MEANINGS.items() if status in statuses)


def differences(audit: Audit) -> str:
    """Introduces the list of the known discrepancies."""
    places = counted(len(audit.discrepancies), "place")
    return f"We differ from the paper in {places}, none of them in the statement of a theorem:"


def counts(audit: Audit) -> Iterator[str]:
    """How many of the paper's claims, and of this project's results, got each verdict."""
    if audit.claims:
        yield f"The paper's claims: {tally(audit.claims, explained=True)}."
    if audit.own_results:
        yield f"{OWN_TITLE}, which are not peer-reviewed: {tally(audit.own_results)}."
        if failed := [finding.id for finding in audit.own_results if finding.failed]:
            yield f"Failed: {', '.join(failed)}."


def tally(findings: Sequence[Finding], explained: bool = False) -> str:
    asides = {"reproduced": " (only computed)", "analytic": " (spot-checked)"} if explained else {}
    found = count_verdicts(findings).items()
    return ", ".join(f"{count} {verdict}{asides.get(verdict, '')}" for verdict, count in found if count)


def causes(findings: Sequence[Finding]) -> str:
    """How many simulated cells differ, and why; empty if none does."""
    found = Counter(row.cell.cause for one in findings for row in one.rows if row.cell and row.cell.cause)
    parts = [
        f"{count} {cause}" if cause == UNEXPLAINED else f"{count} explained by {cause}"
        for cause, count in found.items()
    ]
    return f"Cells that differ in this run: {', '.join(parts)}." if parts else ""
