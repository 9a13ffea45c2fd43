"""Writes the packet: one folder that a referee can read and check without anything else of ours."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from certify.audit.context import AuditContext
from certify.audit.findings import Audit
from certify.audit.rechecks import standalone_checker
from certify.audit.report import conclusion, contents, coq_folder, parts
from certify.audit.report.contents import Packet
from certify.audit.report.document import document, typeset_tables
from certify.audit.report.figures import STORED_RUN, render
from certify.audit.report.first_page import first_page
from certify.audit.report.inline import CODE
from certify.audit.report.latex import as_latex
from certify.audit.report.manual import manual_files
from certify.audit.report.outline import full_check
from certify.audit.report.page import page
from certify.audit.report.tables import as_csv, tables
from certify.files import require_writable_folder, write_atomically
from certify.text import layout
from certify.text.phrases import unbroken


def write_packet(
    folder: Path, audit: Audit, context: AuditContext, figures: Mapping[str, bytes]
) -> tuple[str, ...]:
    """`figures` holds SVG by name. Returns the .json files in the folder that are not the packet's."""
    files, earlier = _files(audit, context, figures), _earlier_files(folder)
    for subfolder in sorted({(folder / name).parent for name in files}):
        require_writable_folder(subfolder)
    for name, data in files.items():
        write_atomically(folder / name, data)
    if not (folder / contents.PROOFS).samefile(context.certificates):
        for name in earlier - files.keys():
            with suppress(OSError):  # a certificate that stays is reported below
                (folder / name).unlink()
                if name.count("/") > 1:
                    (folder / name).parent.rmdir()  # which succeeds only when it is empty
    manifest = _lines(_manifest_line(name, files[name]) for name in sorted(files))
    write_atomically(folder / contents.MANIFEST, manifest)
    found = (path.relative_to(folder).as_posix() for path in folder.rglob("*.[jJ][sS][oO][nN]"))
    return tuple(sorted(name for name in found if name not in files))


def _files(audit: Audit, context: AuditContext, figures: Mapping[str, bytes]) -> dict[str, bytes]:
    in_coq = coq_folder.developments(audit.proofs)
    places = {
        **coq_folder.places_of_sources(),
        **{f"certificates/{proof.name}": contents.path_of(proof) for proof in audit.proofs if proof.name},
        f"scripts/{contents.CHECKER}": contents.CHECKER,
    }
    files = {
        contents.INDEX: as_csv(contents.index(audit)),
        contents.CHECKER: standalone_checker().read_bytes(),
        contents.CHECKER_LIST: _lines(contents.read_by_standalone(audit)),
        **{contents.path_of(proof): proof.data for proof in audit.proofs},
        **{f"{name}.csv": as_csv(table) for name, table in tables(audit).items()},
        **{f"{name}.tex": as_latex(table) for name, table in typeset_tables(audit).items()},
        **{f"{name}.svg": svg for name, svg in figures.items()},
        **{f"{name}.pdf": render(context, name, "pdf") for name in figures},
        **coq_folder.coq_files(in_coq),
        **manual_files(places),
    }
    if "large-capacities" in figures:
        files[f"{contents.PROOFS}/{STORED_RUN}"] = (context.certificates / STORED_RUN).read_bytes()
    packet = Packet([*files, contents.GUIDE], in_coq)
    return {
        **files,
        contents.GUIDE: _guide(audit, packet),
        contents.PAGE: page(audit, figures, packet),
        contents.DOCUMENT: document(audit, figures, packet),
    }


def _earlier_files(folder: Path) -> set[str]:
    """What an earlier export wrote here, and nobody has changed since."""
    try:
        listed = set((folder / contents.MANIFEST).read_text("utf-8", "replace").splitlines())
        if not any(line.endswith(f"  {contents.GUIDE}") for line in listed):  # somebody else's list
            return set()
        names = {line.partition("  ")[2] for line in listed}
        present = (
            path.relative_to(folder).as_posix()
            for depth in ("*", "*/*", "*/*/*")
            for path in folder.glob(depth)
        )
        return {
            name
            for name in names.intersection(present)
            if _manifest_line(name, (folder / name).read_bytes()) in listed
        }
    except OSError:
        return set()


def _manifest_line(name: str, data: bytes) -> str:
    return f"{hashlib.sha256(data).hexdigest()}  {name}"


def _guide(audit: Audit, packet: Packet) -> bytes:
    """The report's first page and its commands, as plain text."""
    report = *first_page(audit, packet), *full_check(audit, packet)
    texts = (text for part in report for text in (*_as_text(part), ""))
    return _lines(layout.as_lines([conclusion.TITLE, "", *texts]))


def _as_text(part: parts.Part) -> Iterator[layout.Part]:
    match part:
        case parts.Heading(words, level):
            yield from (words, "=-"[level - 1] * len(words))
        case parts.Items(items):
            yield from (f"  - {item}" for item in items)
        case parts.Grid([heading, *rows]):
            yield layout.Table([[cell.replace("`", "") for cell in row] for row in rows], heading)
        case parts.Command():
            yield f"    {unbroken(part)}"
        case str():
            yield CODE.sub(lambda found: contents.page_for(found[0]), part)


def _lines(lines: Iterable[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode()
