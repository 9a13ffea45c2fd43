"""What a packet holds, and how a reader checks it."""

import runpy
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from certify.audit.evidence.values import Proof
from certify.audit.findings import Audit
from certify.audit.report.tables import Table
from certify.files import PathLike, require_writable_folder
from certify.version import __version__

PROOFS = "proofs"
CHECKER, CHECKER_LIST = "check_standalone.py", "standalone-files.txt"
GUIDE, INDEX, MANIFEST = "HOW-TO-CHECK.txt", "index.csv", "SHA256SUMS"
PAGE, DOCUMENT = "audit.html", "audit.tex"
GUIDE_TITLE = "How to check this folder"


@dataclass(frozen=True)
class Step:
    words: str
    command: str = ""
    files: tuple[str, ...] = ()


def prepare_folder(path: PathLike) -> Path:
    folder = require_writable_folder(path)
    require_writable_folder(folder / PROOFS)
    return folder


def standalone_checker() -> Path:
    """Inside the package when installed from a wheel, among the scripts in a checkout."""
    package = Path(__file__).parents[2]
    return package / CHECKER if (package / CHECKER).is_file() else package.parent / "scripts" / CHECKER


def path_of(proof: Proof) -> str:
    return f"{PROOFS}/{proof.file}"


def read_by_standalone(audit: Audit) -> tuple[str, ...]:
    """The checker itself is asked, so the guide cannot drift from it."""
    reads = runpy.run_path(str(standalone_checker()))["reads"]
    return tuple(path_of(proof) for proof in audit.proofs if reads(proof.data))


def index(audit: Audit) -> Table:
    """A claim without a certificate has one row, with no file."""
    rows = [
        (finding.id, finding.verdict, *named)
        for finding in audit.findings
        for named in [(path_of(one), one.kind, one.sha256) for one in finding.certificates] or [("", "", "")]
    ]
    return [("claim", "verdict", "certificate", "kind", "sha256"), *rows]


def steps(audit: Audit, read: tuple[str, ...]) -> Iterator[Step]:
    """`read` lists the certificates that the standalone checker reads."""
    unread = tuple(path for path in map(path_of, audit.proofs) if path not in read)
    yield Step(
        f"certify {__version__} wrote this folder. The report is {PAGE}, and {DOCUMENT} for print. "
        f"{INDEX} leads from each claim to its certificates and their SHA-256. Run each command from inside "
        "the folder. First, see that no file has changed:",
        f"sha256sum -c {MANIFEST}",
    )
    if audit.proofs:
        yield Step(
            f"{PROOFS}/ holds every certificate that a verdict names, {len(audit.proofs)} in all. A name "
            "that starts with made- marks one made during the audit. With certify installed, check them all:",
            "certify verify .",
        )
    else:
        yield Step("No verdict of this audit names a certificate, so the folder holds none.")
    if read:
        yield Step(
            f"{CHECKER} is a second checker. It shares no code with certify, and needs only Python 3.11 or "
            f"later. Give it the names of certificates; it exits 0 only if it verifies each. It reads the "
            f"{len(read)} that {CHECKER_LIST} lists:",
            f"xargs python3 -I -S {CHECKER} < {CHECKER_LIST}",
            read,
        )
    if unread:
        yield Step(
            f"{CHECKER} does not read these, and exits 2 on them. Only certify verify checks them:",
            files=unread,
        )
    yield Step(
        "A checker proves a certificate's inequalities and prints what follows from them. Compare that "
        "statement with the claim. The step between the two uses written proofs, which the report lists for "
        "each certificate; a name under docs/ is a page of certify's manual. The verdicts reproduced and "
        "analytic have no certificate: certify audit repeats them."
    )
    yield Step("To make the PDF:", f"pdflatex {DOCUMENT}")
