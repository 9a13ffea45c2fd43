"""`certify.audit`: a verdict on every figure that the paper prints.

`ledger/` holds the printed claims as data, and `evidence/` finds what is true without looking at them.
`findings.py` compares the two, and `report/` puts the result into words. All of it is imported on first use.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from certify.files import PathLike
from certify.precision import isolated

if TYPE_CHECKING:
    from certify.audit.findings import Audit


@isolated
def audit(
    *ids: str,
    full: bool = False,
    certificates: PathLike | None = None,
    html: PathLike | None = None,
    export: PathLike | None = None,
    coq: bool = False,
    standalone: bool = False,
    jobs: int | None = 1,
    progress: Callable[[int, int], None] | None = None,
) -> "Audit":
    """Check the figures that the paper prints, and this project's own results.

    Args:
        ids: The printed claims to check, such as "theorem-2.lower", or groups of them, such as "table-2".
            The group "project" holds this project's results. With none, every claim is checked.
        full: Whether to repeat Table 2's simulation a hundred times, and rerun Algorithm 1 at every capacity.
        certificates: A folder to take the stored certificates from, in place of the bundled ones.
        html: A file to write the report to, as one page.
        export: A folder to write the referee's packet to: the report, the manual, the certificates, their Coq
            proofs and the standalone checker.
        coq: Whether Coq is also to check each certificate that it can. This takes minutes for each.
        standalone: Whether the standalone checker is also to check each certificate that it reads.
        jobs: The number of worker processes. None means one for each processor.
        progress: Is called with the number of claims checked so far, and the number in all.

    Returns:
        An `Audit`, with a verdict and its evidence for each claim. It is true if nothing failed, the known
        discrepancies aside.

    Raises:
        InputError: An ID is unknown, a path cannot be used, or Coq is asked for and is not installed.

    >>> result = audit("theorem-3.mhr")
    >>> [(claim.printed, claim.verdict) for claim in result.claims]
    [('99.06%', 'certified')]
    >>> result.proofs[0].name, result.proofs[0].coq.status
    ('c2-mhr-9906.json', 'not run')
    """
    from certify.audit.running import run_audit

    return run_audit(
        ids,
        full=full,
        certificates=certificates,
        html=html,
        export=export,
        coq=coq,
        standalone=standalone,
        jobs=jobs,
        progress=progress,
    )
