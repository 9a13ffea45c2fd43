"""The names of the packet's files and folders, and its index of claims."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from certify.audit.evidence.values import Proof
from certify.audit.findings import Audit
from certify.audit.report.checkers import COQ, STANDALONE
from certify.audit.report.tables import Table
from certify.files import PathLike, require_writable_folder
from certify.formal.development import Development
from certify.formal.folder import BY_HAND

PROOFS, MANUAL, COQ_PROOFS = "proofs", "manual", "coq"
GENERAL_PROOFS = f"{COQ_PROOFS}/general"
CHECKER, CHECKER_LIST = "check_standalone.py", "standalone-files.txt"
GUIDE, INDEX, MANIFEST = "HOW-TO-CHECK.txt", "index.csv", "SHA256SUMS"
PAGE, DOCUMENT = "audit.html", "audit.tex"
RENAMED_PAGES = {"README.md": "docs/overview.md", "docs/README.md": "docs/index.md"}


@dataclass(frozen=True)
class Packet:
    """What a report knows of the packet that it lies in."""

    files: Collection[str]
    in_coq: Mapping[str, Development]  # by the file name of the certificate


def prepare_folder(path: PathLike) -> Path:
    folder = require_writable_folder(path)
    for name in PROOFS, MANUAL, COQ_PROOFS:
        require_writable_folder(folder / name)
    return folder


def path_of(proof: Proof) -> str:
    return f"{PROOFS}/{proof.file}"


def coq_folder_of(file: str) -> str:
    return f"{COQ_PROOFS}/{file.removesuffix('.json')}"


def coq_command(folder: str) -> str:
    return f"(cd {folder} && {BY_HAND})"


def page_for(name: str) -> str:
    """The packet's copy of a page of the manual, such as docs/blocks.md. Any other name stays as it is."""
    name = RENAMED_PAGES.get(name, name)
    is_page = name.startswith("docs/") and name.endswith(".md")
    return f"{MANUAL}/{name.removeprefix('docs/').removesuffix('.md')}.html" if is_page else name


def read_by_standalone(audit: Audit) -> list[str]:
    return [path_of(proof) for proof in audit.proofs if proof.standalone.status != "unsupported"]


def index(audit: Audit) -> Table:
    """One row for each certificate of each claim. A claim without a certificate has one row, with no file."""
    rows = [
        (finding.id, finding.verdict, *named, STANDALONE.status(finding), COQ.status(finding))
        for finding in audit.findings
        for named in [(path_of(one), one.kind, one.sha256) for one in finding.certificates] or [("", "", "")]
    ]
    return [("claim", "verdict", "certificate", "kind", "sha256", "standalone", "coq"), *rows]
