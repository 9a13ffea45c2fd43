"""What Coq and the standalone checker can do with the audit's certificates, and what they did.

The Arb checker decides every verdict. The other two run only on request, and nothing is recorded as
accepted by one of them unless it ran in this audit.
"""

import runpy
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from certify.audit.evidence.values import Proof, Recheck
from certify.commands.formal import formal, why_coq_cannot_take
from certify.errors import Exit, InputError
from certify.formal.coq import PACKAGES, find_program
from certify.precision import giving_way

STANDALONE = "check_standalone.py"


def standalone_checker() -> Path:
    """The script lies inside the package in a wheel, and among the scripts in a checkout."""
    package = Path(__file__).parents[1]
    shipped = package / STANDALONE
    return shipped if shipped.is_file() else package.parent / "scripts" / STANDALONE


@cache
def _standalone_reads() -> Callable[[bytes], bool]:
    reads: Callable[[bytes], bool] = runpy.run_path(str(standalone_checker()))["reads"]
    return reads


def require_coq() -> None:
    if find_program("coqc") is None:
        raise InputError(f"coq: cannot find coqc; on Debian or Ubuntu, install the packages {PACKAGES}")


def by_standalone(proof: Proof, run: bool) -> Recheck:
    """Ask the standalone checker whether it reads the certificate, and with `run` have it check it."""
    if not _standalone_reads()(proof.data):
        return Recheck("unsupported", "The standalone checker does not read this sort of certificate")
    if not run:
        return Recheck("not run")
    with TemporaryDirectory(prefix="certify-audit-") as folder, giving_way():
        Path(folder, proof.file).write_bytes(proof.data)
        command = [sys.executable, "-I", "-S", str(standalone_checker()), proof.file]
        outcome = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if outcome.returncode == Exit.VERIFIED and outcome.stdout.startswith("VERIFIED"):
        return Recheck("accepted")
    is_rejected = outcome.returncode == Exit.NOT_SO and outcome.stdout  # a crash exits 1 too, in silence
    said = " ".join(outcome.stdout.split()) or f"it ended with exit {outcome.returncode}"
    return Recheck("rejected" if is_rejected else "undecided", said)


def by_coq(proof: Proof, command: str, run: bool, jobs: int | None) -> Recheck:
    """Ask whether Coq takes the certificate, and with `run` have it prove it. `command` does that too."""
    if reason := why_coq_cannot_take(proof.data):
        return Recheck("unsupported", reason.partition("; ")[0])  # the rest is advice on making another
    offer = Recheck("not run", command=command)
    if not run:
        return offer
    with TemporaryDirectory(prefix="certify-audit-") as folder:
        result = formal(proof.data, folder, jobs=jobs)
    return replace(offer, status="accepted" if result else "undecided", reason=result.reason)
