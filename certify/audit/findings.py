"""Compares each printed figure with the evidence. Every verdict of the audit is made here."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from certify.audit.claims import Discrepancy, Printed, PrintedClaim
from certify.audit.context import AuditContext
from certify.audit.evidence.values import Evidence, NoEvidence, Proof, Value
from certify.errors import Exit, UndecidedError
from certify.exact import exact_text, lower_text, upper_text
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised

VERDICTS = {
    "certified": "a certificate that the Arb checker accepted implies the figure, given written proofs",
    "reproduced": "we computed the same figure, without a proof",
    "analytic": "the paper proves it in writing, and we tried it on finitely many cases",
    "refuted": "a counterexample that the Arb checker accepted contradicts it",
    "not-reproduced": "our figure differs, or the evidence falls short",
}
EXTRA_PLACES, LEAST_PLACES, LONGEST_EXACT = 3, 6, 14
UNEXPLAINED = "unexplained"


@short_repr
@dataclass(frozen=True)
class Cell:
    """A simulated figure of Table 2, as the paper describes it and as its authors programmed it."""

    described: str
    described_outcome: str
    programmed: str
    programmed_outcome: str
    cause: str  # the change in the program that brings agreement, or UNEXPLAINED; empty if both agree


@short_repr
@dataclass(frozen=True)
class Row:
    """One printed figure, beside ours in the same unit."""

    label: str
    printed: str
    form: str
    ours: str
    outcome: str  # agrees, differs or open
    difference: str  # ours less the printed figure, where they do not agree
    value: Value
    cell: Cell | None = None


@short_repr
@dataclass(frozen=True)
class Finding:
    """The verdict on one printed claim, with the evidence for it."""

    id: str
    where: str
    says: str
    printed: str
    verdict: str  # a key of VERDICTS
    ours: str  # in one line
    rows: tuple[Row, ...] = ()
    notes: tuple[str, ...] = ()
    certificates: tuple[Proof, ...] = ()
    discrepancy: Discrepancy | None = None  # the known one that explains the verdict

    @property
    def is_own(self) -> bool:
        """This project's result, not a claim of the paper."""
        return self.id.startswith("project.")

    @property
    def failed(self) -> bool:
        return self.verdict in ("refuted", "not-reproduced") and self.discrepancy is None


@short_repr
@dataclass(frozen=True)
class Audit(Summarised):
    """What `certify.audit` returns. It is true if nothing failed, the known discrepancies aside.

    Attributes:
        claims: The findings on the paper's printed claims.
        full: Whether the simulation and Algorithm 1 were run at length.
        undrawn: For each figure of the report that lacked its data, the reason.
        own_results: The findings on this project's results, which are not peer-reviewed.
        strays: The .json files in the export folder that are no part of the packet.
        ids: The IDs that were asked for. There are none if every claim was.
        reports: The HTML reports that were written.
    """

    claims: tuple[Finding, ...]
    full: bool
    undrawn: tuple[str, ...] = ()
    own_results: tuple[Finding, ...] = ()
    strays: tuple[str, ...] = ()
    ids: tuple[str, ...] = ()
    reports: tuple[Path, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.claims + self.own_results

    @property
    def counts(self) -> dict[str, int]:
        return count_verdicts(self.claims)

    @property
    def failures(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.failed)

    @property
    def proofs(self) -> tuple[Proof, ...]:
        """Every certificate that a verdict names, once, in order of file name."""
        named = {proof.file: proof for finding in self.findings for proof in finding.certificates}
        return tuple(named[file] for file in sorted(named))

    @property
    def discrepancies(self) -> dict[Discrepancy, list[Finding]]:
        found: dict[Discrepancy, list[Finding]] = {}
        for finding in self.claims:
            if finding.discrepancy:
                found.setdefault(finding.discrepancy, []).append(finding)
        return found

    @property
    def scope(self) -> str:
        if self.full:
            return "This is a full audit."
        return "Without `--full`, the audit reruns only a sample of Table 2 and of the paper's Algorithm 1."

    @property
    def exit_code(self) -> Exit:
        rechecks = {check.status for proof in self.proofs for check in (proof.coq, proof.standalone)}
        if self.failures or self.undrawn or "rejected" in rechecks:
            return Exit.NOT_SO
        return Exit.UNDECIDED if "undecided" in rechecks else Exit.VERIFIED

    def summary(self) -> list[Part]:
        from certify.audit.report.summary import summary  # which imports this module

        return list(summary(self))

    def __bool__(self) -> bool:
        return self.exit_code == Exit.VERIFIED


def count_verdicts(findings: Iterable[Finding]) -> dict[str, int]:
    found = Counter(finding.verdict for finding in findings)
    return {verdict: found[verdict] for verdict in VERDICTS}


def examine(claim: PrintedClaim, context: AuditContext) -> Finding:
    """Gather the evidence for a printed claim, and give the verdict on it."""
    heading = claim.id, claim.where, claim.says, claim.formula or _listed([one.text for one in claim.printed])
    try:
        evidence = claim.measure(context)
    except (NoEvidence, UndecidedError) as error:
        return Finding(*heading, "not-reproduced", f"no evidence: {error}")
    rows = tuple(_row(one, evidence) for one in claim.printed if one.label not in evidence.omitted)
    outcomes = {row.outcome for row in rows}
    if outcomes == {"agrees"}:
        verdict: str = evidence.supports
    else:
        verdict = (
            "refuted" if "differs" in outcomes and evidence.supports == "certified" else "not-reproduced"
        )
    known = claim.discrepancy if claim.discrepancy and claim.discrepancy.verdict == verdict else None
    summary = _summary(rows, len(claim.printed))
    return Finding(*heading, verdict, summary, rows, evidence.notes, evidence.proofs, known)


def _listed(texts: list[str]) -> str:
    return ", ".join(texts) if len(texts) <= 3 else f"{len(texts)} values"


def _summary(rows: tuple[Row, ...], printed: int) -> str:
    apart = [row for row in rows if row.outcome != "agrees"]
    if printed == len(rows) and len({row.label for row in rows}) == 1:
        label, ours = rows[0].label, rows[0].ours
        ours = f"{label}{' ' if ours[0] in '<>' else ': '}{ours}" if label else ours
        return f"{ours} ({apart[0].difference})" if apart else ours
    if not apart:
        return f"all {printed} agree" if len(rows) == printed else f"{len(rows)} of {printed} run, and agree"
    widest = max(apart, key=lambda row: abs(float(row.difference.removesuffix("%") or 0)))
    return f"{len(apart)} of {len(rows)} differ; at {widest.label}, {widest.ours} against {widest.printed}"


def _row(printed: Printed, evidence: Evidence) -> Row:
    value = evidence.values[printed.label]
    outcome = printed.against(value.lower, value.upper)
    difference = "" if outcome == "agrees" else _difference(printed, value)
    cell = _cell(printed, evidence) if evidence.methods else None
    ours = _ours(printed, value)
    return Row(printed.label, printed.text, printed.form.value, ours, outcome, difference, value, cell)


def _cell(printed: Printed, evidence: Evidence) -> Cell:
    """Compare a cell of Table 2 with each way of running the simulation.

    A change in the authors' program is the cause of a difference only if the cell differs just before that
    change is made, and agrees from then on.
    """
    values = [method.values[printed.label] for method in evidence.methods]
    outcomes = [printed.against(value.lower, value.upper) for value in values]
    causes = [*(method.name for method in evidence.methods[1:]), UNEXPLAINED]
    differing = [cause for cause, outcome in zip(causes, outcomes, strict=True) if outcome != "agrees"]
    described, programmed = _ours(printed, values[0]), _ours(printed, values[-1])
    return Cell(described, outcomes[0], programmed, outcomes[-1], differing[-1] if differing else "")


def _ours(printed: Printed, value: Value) -> str:
    scale, sign = printed.scale, "%" * (printed.scale == 100)
    if value.estimate is not None and value.spread is not None:
        return f"{value.estimate * scale:.3f}{sign} ± {value.spread * scale:.3f}"
    places = max(printed.places + EXTRA_PLACES, LEAST_PLACES)
    if value.estimate is not None:
        return f"{value.estimate * scale:.{places}f}{sign}"

    def text(end: Fraction, upwards: bool) -> str:
        exact = exact_text(end * scale)
        if len(exact) <= LONGEST_EXACT and not (sign and "/" in exact):
            return exact + sign
        return (upper_text if upwards else lower_text)(end * scale, places) + sign

    lower = None if value.lower is None else text(value.lower, upwards=False)
    upper = None if value.upper is None else text(value.upper, upwards=True)
    if lower is None or upper is None:
        return f">= {lower}" if upper is None else f"<= {upper}"
    return lower if lower == upper else f"[{lower}, {upper}]"


def _difference(printed: Printed, value: Value) -> str:
    """Our estimate, or else the nearer end of our enclosure, less the printed figure."""
    ends = [end for end in (value.lower, value.upper) if end is not None]
    gaps = [
        float(ours - printed.value)
        for ours in (ends if value.estimate is None else [Fraction(value.estimate)])
    ]
    return f"{min(gaps, key=abs) * printed.scale:+.3g}" + "%" * (printed.scale == 100)
