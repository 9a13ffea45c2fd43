"""One audit, from the request to the files that it writes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from certify.audit.bench import Bench
from certify.audit.claims import Claim
from certify.audit.evidence.values import NoEvidence
from certify.audit.findings import Audit, examine
from certify.audit.ledger import LEDGER, OWN_RESULTS
from certify.audit.report.contents import prepare_folder
from certify.check.reader import quote
from certify.errors import InputError
from certify.files import (
    PathLike,
    bundled_certificates,
    require_writable,
    write_atomically,
)
from certify.jobs.workers import Workers


def run_audit(
    ids: Sequence[str],
    full: bool,
    certificates: PathLike | None,
    html: PathLike | None,
    export: PathLike | None,
    jobs: int | None,
    progress: Callable[[int, int], None] | None,
) -> Audit:
    claims = select(ids)
    folder = bundled_certificates() if certificates is None else Path(certificates)
    if not folder.is_dir():
        raise InputError(f"certificates: {folder} is not a folder")
    if certificates is not None and not ids:  # a folder may hold the paper's proofs alone
        claims = tuple(claim for claim in claims if all((folder / name).exists() for name in claim.needs))
    bench = Bench(folder, full, Workers(jobs).jobs)
    exports = None if export is None else prepare_folder(export)
    page = None if html is None else require_writable(html)
    findings = []
    for claim in claims:
        findings.append(examine(claim, bench))
        if progress:
            progress(len(findings), len(claims))
    own = tuple(finding for finding in findings if finding.is_own)
    audit = Audit(tuple(finding for finding in findings if not finding.is_own), full, own_results=own)
    return _write(audit, bench, page, exports) if page or exports else audit


def select(ids: Sequence[str]) -> tuple[Claim, ...]:
    """The claims that have one of these IDs or lie in one of these groups, in the ledger's order."""
    every = LEDGER + OWN_RESULTS
    names = {claim.id: {claim.id, claim.id.partition(".")[0]} for claim in every}
    known, wanted = set().union(*names.values()), [str(name).strip().lower() for name in ids]
    for name in wanted:
        if name not in known:
            close = get_close_matches(name[:100], known, n=1)
            hint = f"did you mean {close[0]}?" if close else "certify audit lists them all"
            raise InputError(f"no claim or group has the ID {quote(name)}; {hint}")
    return tuple(claim for claim in every if not wanted or names[claim.id].intersection(wanted))


def _write(audit: Audit, bench: Bench, html: Path | None, exports: Path | None) -> Audit:
    # Only a report needs Matplotlib, which is slow to load.
    from certify.audit.report.figures import DRAWINGS, render
    from certify.audit.report.packet import write_packet
    from certify.audit.report.page import page

    drawn = {}
    for name in DRAWINGS:
        try:
            drawn[name] = render(bench, name, "svg")
        except NoEvidence as error:
            audit = replace(audit, undrawn=(*audit.undrawn, f"The figure {name} is not drawn: {error}"))
    if html:
        write_atomically(html, page(audit, drawn))
    return replace(audit, strays=write_packet(exports, audit, bench, drawn)) if exports else audit
