"""What `certify audit` prints: the short summary, and the details that `--verbose` adds."""

from collections.abc import Iterator, Sequence

from certify.audit.findings import Audit, Finding
from certify.audit.report import checkers, conclusion
from certify.audit.report.tables import Table as Rows
from certify.audit.report.tables import evidence_rows, simulated_cells
from certify.text import phrases
from certify.text.grounds import BY_MACHINE, written_proofs
from certify.text.layout import Hanging, Part, Table

MOST_LISTED = 3  # with more claims than this, each gets one line


def summary(audit: Audit) -> Iterator[Part]:
    """The question, the answer, and what the answer rests on."""
    parts = [*(_on_chosen_claims(audit) if audit.ids else _on_the_paper(audit)), "", *_grounds(audit)]
    yield from _with_mhr_spelt_out(parts)
    if audit.reports:
        yield f"The report is in {phrases.listed([phrases.unbroken(str(path)) for path in audit.reports])}."
    elif audit.ids:
        yield "`--verbose` shows the evidence in full."
    else:
        yield "`--verbose` lists every claim, and `--export DIR` writes a report for a referee."


def _with_mhr_spelt_out(parts: Sequence[Part]) -> Iterator[Part]:
    is_spelt_out = False
    for part in parts:
        is_spelt_out = is_spelt_out or phrases.MHR in str(part)
        if not is_spelt_out and isinstance(part, str) and " MHR " in part:
            part, is_spelt_out = type(part)(part.replace("MHR", phrases.MHR, 1)), True
        yield part


def _on_the_paper(audit: Audit) -> Iterator[Part]:
    yield f"Are the figures right in {conclusion.PAPER_TITLE}, by {conclusion.PAPER}?"
    yield ""
    yield conclusion.headline(audit)
    yield Table([(one.theorem, one.status, one.subject) for one in conclusion.standings(audit)])
    yield conclusion.meanings(audit)
    if audit.discrepancies:
        yield conclusion.differences(audit)
        yield from (f"  - {discrepancy.title}." for discrepancy in audit.discrepancies)


def _on_chosen_claims(audit: Audit) -> Iterator[Part]:
    yield f"Are the figures right in {phrases.listed(audit.ids)}?"
    yield ""
    yield _answer(audit)
    if len(audit.findings) > MOST_LISTED:
        yield _ledger(audit.findings, "PRINTED" if audit.claims else "STATED")
    for finding in audit.findings if len(audit.findings) <= MOST_LISTED else ():
        yield Hanging(f"  {finding.verdict.upper()} {finding.id}: {finding.says}")
        yield f"    {'Stated' if finding.is_own else 'Printed'}: {finding.printed}. Ours: {finding.ours}."
        if finding.certificates:
            yield f"    {checkers.on_claim(finding)}"
    yield from (f"Known discrepancy: {discrepancy.title}." for discrepancy in audit.discrepancies)


def _answer(audit: Audit) -> str:
    if audit.failures:
        return f"The audit does not confirm {phrases.listed([finding.id for finding in audit.failures])}."
    if not audit.findings or any(checkers.objections(audit)):
        return conclusion.headline(audit)
    if differing := [finding.id for finding in audit.findings if finding.discrepancy]:
        others = " The others agree with ours." if len(differing) < len(audit.findings) else ""
        return f"Not in {phrases.listed(differing)}, as was known.{others}"
    return "Yes, they agree with ours."


def _grounds(audit: Audit) -> Iterator[Part]:
    yield " ".join(conclusion.counts(audit))
    if proofs := audit.proofs:
        # The paper's claims come first: a referee asks what those rest on, and ours are marked anyway.
        asked = [finding for finding in audit.claims if finding.certificates] or audit.own_results
        premises = [
            one for finding in asked for proof in finding.certificates for one in proof.premise_details
        ]
        whose = "The verdicts on the paper" if asked != audit.own_results else "The verdicts"
        sentences = [
            f"{phrases.counted(len(proofs), 'certificate')} {'was' if len(proofs) == 1 else 'were'} checked "
            f"{BY_MACHINE}.",
            *(checker.on_all(proofs) for checker in checkers.CHECKERS),
            f"{whose} also rely on {written_proofs(premises)}.",
        ]
        yield " ".join(sentences)
    else:
        yield "No certificate was checked, so nothing here is proved by machine."
    yield from checkers.objections(audit)


def details(audit: Audit) -> Iterator[Part]:
    """The theorems, and then the evidence for the chosen claims, or else the discrepancies and the ledger."""
    yield conclusion.headline(audit)
    yield Table(conclusion.standings(audit))
    yield from filter(None, [conclusion.meanings(audit), audit.scope if audit.claims else ""])
    yield ""
    if not audit.ids:
        yield from _discrepancies(audit)
    for findings, figure in (audit.claims, "PRINTED"), (audit.own_results, "STATED"):
        if findings and findings[0].is_own:
            yield from (conclusion.OWN_TITLE, f"  {conclusion.OWN_WORDS}", "")
        if audit.ids:
            yield from (part for finding in findings for part in _evidence(finding))
        elif findings:
            yield from (_ledger(findings, figure), "")
    if not audit.ids:
        yield from _in_coq(audit)
        yield "`certify audit ID --verbose` shows a claim's evidence and names its certificates."
    failures = ", ".join(finding.id for finding in audit.failures)
    ending = f"FAILED: {failures}." if failures else "No unexpected failure." if audit else ""
    yield f"{conclusion.tally(audit.claims or audit.own_results)}. {ending}"


def _table(rows: Rows) -> Table:
    return Table(rows[1:], rows[0])


def _ledger(findings: Sequence[Finding], figure: str) -> Table:
    rows = [(finding.id, finding.verdict, finding.printed, finding.ours) for finding in findings]
    return Table(rows, ("ID", "VERDICT", figure, "OURS"))


def _in_coq(audit: Audit) -> Iterator[Part]:
    rows = [
        (finding.id, checkers.COQ.status(finding), "; ".join(dict.fromkeys(commands)))
        for finding in audit.findings
        if (commands := [proof.coq.command for proof in finding.certificates if proof.coq.command])
    ]
    if rows:
        yield "Coq can check these claims, and no others:"
        yield from (Table(rows, ("ID", "COQ", "COMMAND")), "")


def _discrepancies(audit: Audit) -> Iterator[Part]:
    for discrepancy, findings in audit.discrepancies.items():
        see = f"See {', '.join(finding.id for finding in findings)}."
        yield f"Known discrepancy: {discrepancy.title}"
        yield "  " + " ".join(filter(None, [discrepancy.account, conclusion.causes(findings), see]))
        yield ""
    if (cells := simulated_cells(audit.claims, only_differing=True))[1:]:
        yield conclusion.CELLS_TITLE
        yield f"  {conclusion.CELLS_WORDS} {conclusion.causes(audit.claims)}"
        yield from (_table(cells), "")


def _evidence(finding: Finding) -> Iterator[Part]:
    yield f"{finding.verdict.upper()} {finding.id}"
    yield f"  {finding.where}: {finding.says}"
    if finding.rows:
        yield _table(evidence_rows(finding))
    yield from (f"  {note}" for note in (finding.notes if finding.rows else (finding.ours,)))
    for proof in finding.certificates:
        yield f"  Checked in Arb, from {proof.title}: {proof.statement}"
        yield from (f"  {checker.on_one(proof)}" for checker in checkers.CHECKERS)
        yield "  Taken from written proofs:"
        yield from (f"    - {premise}" for premise in proof.premises)
    if finding.discrepancy:
        yield f"  Known discrepancy: {finding.discrepancy.account}"
    yield ""
