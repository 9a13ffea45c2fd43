"""`certify.audit`: a verdict on every numerical claim of the paper. The work is imported on first use."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from certify.files import PathLike
from certify.jobs.threads import one_blas_thread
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
    jobs: int | None = 1,
    progress: Callable[[int, int], None] | None = None,
) -> "Audit":
    """Judge the claims with these IDs, or in these groups, such as "table-2"; with none, every claim.

    The group "project" holds this project's own results. `certificates` replaces the bundled folder. `html`
    names a page to write, and `export` a folder for the packet: the report, its certificates and a checker.
    `full` runs the simulation and Algorithm 1 at length.
    """
    from certify.audit.running import run_audit

    with one_blas_thread():
        return run_audit(ids, full, certificates, html, export, jobs, progress)
