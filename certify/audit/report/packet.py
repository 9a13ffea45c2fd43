"""Writes the packet: one folder that a referee can read and check without anything else of ours."""

import hashlib
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from certify.audit.context import AuditContext
from certify.audit.findings import Audit
from certify.audit.report import contents
from certify.audit.report.conclusion import headline
from certify.audit.report.contents import Step
from certify.audit.report.document import document, typeset_tables
from certify.audit.report.figures import STORED_RUN, render
from certify.audit.report.latex import as_latex
from certify.audit.report.page import page
from certify.audit.report.tables import as_csv, tables
from certify.files import write_atomically

WIDTH = 100


def write_packet(
    folder: Path, audit: Audit, context: AuditContext, figures: Mapping[str, bytes]
) -> tuple[str, ...]:
    """`figures` holds SVG by name. Returns the .json files in the folder that are not the packet's."""
    files, earlier = _files(audit, context, figures), _earlier_files(folder)
    for name, data in files.items():
        write_atomically(folder / name, data)
    if not (folder / contents.PROOFS).samefile(context.certificates):
        for name in earlier - files.keys():
            with suppress(OSError):  # a certificate that stays is reported below
                (folder / name).unlink()
    manifest = _lines(_manifest_line(name, files[name]) for name in sorted(files))
    write_atomically(folder / contents.MANIFEST, manifest)
    found = (path.relative_to(folder).as_posix() for path in folder.rglob("*.[jJ][sS][oO][nN]"))
    return tuple(sorted(name for name in found if name not in files))


def _files(audit: Audit, context: AuditContext, figures: Mapping[str, bytes]) -> dict[str, bytes]:
    read = contents.read_by_standalone(audit)
    steps = list(contents.steps(audit, read))
    files = {
        contents.GUIDE: _guide(audit, steps),
        contents.INDEX: as_csv(contents.index(audit)),
        contents.CHECKER: contents.standalone_checker().read_bytes(),
        contents.CHECKER_LIST: _lines(read),
        contents.PAGE: page(audit, figures, steps),
        contents.DOCUMENT: document(audit, list(figures), steps),
        **{contents.path_of(proof): proof.data for proof in audit.proofs},
        **{f"{name}.csv": as_csv(table) for name, table in tables(audit).items()},
        **{f"{name}.tex": as_latex(table) for name, table in typeset_tables(audit).items()},
        **{f"{name}.svg": svg for name, svg in figures.items()},
        **{f"{name}.pdf": render(context, name, "pdf") for name in figures},
    }
    if "large-capacities" in figures:
        files[f"{contents.PROOFS}/{STORED_RUN}"] = (context.certificates / STORED_RUN).read_bytes()
    return files


def _earlier_files(folder: Path) -> set[str]:
    """What an earlier export wrote here, and nobody has changed since."""
    try:
        listed = set((folder / contents.MANIFEST).read_text("utf-8", "replace").splitlines())
        if not any(line.endswith(f"  {contents.GUIDE}") for line in listed):  # somebody else's list
            return set()
        names = {line.partition("  ")[2] for line in listed}
        present = (path.relative_to(folder).as_posix() for path in (*folder.glob("*"), *folder.glob("*/*")))
        return {
            name
            for name in names.intersection(present)
            if _manifest_line(name, (folder / name).read_bytes()) in listed
        }
    except OSError:
        return set()


def _manifest_line(name: str, data: bytes) -> str:
    return f"{hashlib.sha256(data).hexdigest()}  {name}"


def _guide(audit: Audit, steps: Sequence[Step]) -> bytes:
    lines = [contents.GUIDE_TITLE, "=" * len(contents.GUIDE_TITLE)]
    for step in Step(headline(audit)), *steps:
        lines += ["", *textwrap.wrap(step.words, WIDTH, break_on_hyphens=False)]
        lines += ["", f"    {step.command}"] if step.command else []
        lines += ["", *(f"  - {name}" for name in step.files)] if step.files else []
    return _lines(lines)


def _lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
