"""One audit, from the request to the files that it writes."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from certify.audit import rechecks
from certify.audit.claims import PrintedClaim
from certify.audit.context import AuditContext
from certify.audit.evidence.values import NoEvidence, Proof
from certify.audit.findings import Audit, Finding, examine
from certify.audit.ledger import LEDGER, OWN_RESULTS
from certify.audit.report.contents import PAGE, prepare_folder
from certify.check.reader import quote
from certify.errors import InputError
from certify.files import (
    PathLike,
    bundled_certificates,
    require_writable,
    write_atomically,
)
from certify.jobs.threads import one_blas_thread
from certify.jobs.workers import Workers
from certify.text.layout import NO_BREAK
from certify.text.phrases import file_name


def run_audit(
    ids: Sequence[str],
    *,
    full: bool,
    certificates: PathLike | None,
    html: PathLike | None,
    export: PathLike | None,
    coq: bool,
    standalone: bool,
    jobs: int | None,
    progress: Callable[[int, int], None] | None,
) -> Audit:
    """Carry out `certify.audit`. Bad arguments are refused before any work is done."""
    claims = select(ids)
    folder = bundled_certificates() if certificates is None else Path(certificates)
    if not folder.is_dir():
        raise InputError(f"certificates: {folder} is not a folder")
    if certificates is not None and not ids:  # a folder may hold the paper's proofs alone
        claims = tuple(claim for claim in claims if all((folder / name).exists() for name in claim.needs))
    if coq:
        rechecks.require_coq()
    context = AuditContext(folder, full, Workers(jobs).jobs)
    exports = None if export is None else prepare_folder(export)
    page = None if html is None else require_writable(html)
    findings = []
    with one_blas_thread():
        for claim in claims:
            findings.append(_rechecked(context, examine(claim, context), coq, standalone))
            if progress:
                progress(len(findings), len(claims))
        own = tuple(finding for finding in findings if finding.is_own)
        papers = tuple(finding for finding in findings if not finding.is_own)
        audit = Audit(papers, full, own_results=own, ids=tuple(map(str, ids)))
        return _write(audit, context, page, exports) if page or exports else audit


def _rechecked(context: AuditContext, finding: Finding, coq: bool, standalone: bool) -> Finding:
    """Add what the other two checkers make of each certificate. Each sees a certificate only once."""
    proofs = []
    for proof in finding.certificates:
        if (key := ("rechecks", proof.file)) not in context.results:
            command = _coq_command(context, finding, proof)
            context.results[key] = {
                "coq": rechecks.by_coq(proof, command, coq, context.jobs),
                "standalone": rechecks.by_standalone(proof, standalone),
            }
        proofs.append(replace(proof, **context.results[key]))
    return replace(finding, certificates=tuple(proofs))


def _coq_command(context: AuditContext, finding: Finding, proof: Proof) -> str:
    if proof.name is None:  # the certificate is in no file, so the audit must make it again
        return f"certify audit {finding.id} --coq"
    name = file_name(context.certificates / proof.name).replace(NO_BREAK, " ")
    return shlex.join(["certify", "formal", name, "--out", "proof"])


def select(ids: Sequence[str]) -> tuple[PrintedClaim, ...]:
    """The claims that have one of these IDs or lie in one of these groups, in the ledger's order."""
    every = LEDGER + OWN_RESULTS
    names = {claim.id: {claim.id, claim.id.partition(".")[0]} for claim in every}
    known, wanted = set().union(*names.values()), [str(name).strip().lower() for name in ids]
    for name in wanted:
        if name not in known:
            close = get_close_matches(name[:100], known, n=1)
            hint = f"did you mean {close[0]}?" if close else "`certify audit --verbose` lists them all"
            raise InputError(f"no claim or group has the ID {quote(name)}; {hint}")
    return tuple(claim for claim in every if not wanted or names[claim.id].intersection(wanted))


def _write(audit: Audit, context: AuditContext, html: Path | None, exports: Path | None) -> Audit:
    # Only a report needs Matplotlib, which is slow to load.
    from certify.audit.report.figures import DRAWINGS, render
    from certify.audit.report.packet import write_packet
    from certify.audit.report.page import page

    drawn = {}
    for name in DRAWINGS:
        try:
            drawn[name] = render(context, name, "svg")
        except NoEvidence as error:
            audit = replace(audit, undrawn=(*audit.undrawn, f"The figure {name} is not drawn: {error}"))
    if html:
        write_atomically(html, page(audit, drawn))
    strays = write_packet(exports, audit, context, drawn) if exports else ()
    return replace(audit, strays=strays, reports=tuple(filter(None, [html, exports and exports / PAGE])))
