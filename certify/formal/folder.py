"""Lays out a folder that `coq_makefile` and `make` build on their own."""

import os
import re
from pathlib import Path

from certify.errors import InputError
from certify.files import PathLike, require_writable_folder, write_atomically
from certify.formal.development import Development

PROJECT = "_CoqProject"
MAPPING = "-Q . Certify"
MAKEFILE = "Makefile"
LOG = "build.log"
BUILD_FILES = (MAKEFILE, f"{MAKEFILE}.conf", f".{MAKEFILE}.d", LOG)
PART = re.compile(r"Part[0-9]+\.v")


def general_proof() -> dict[str, str]:
    """The Coq files that every folder shares, by name."""
    return {path.name: path.read_text("utf-8") for path in sorted(Path(__file__).parent.rglob("*.v"))}


def contents(development: Development) -> dict[str, str]:
    sources = {**general_proof(), **development.files}
    return {PROJECT: "\n".join([MAPPING, *sources, ""]), **sources}


def write_folder(out: PathLike, files: dict[str, str]) -> Path:
    """Replaces what an earlier run left there, compiled files too, and refuses to replace anything else."""
    if not os.fspath(out):  # an unset variable must not fill the current folder
        raise InputError("an empty path was given for the folder")
    folder = require_writable_folder(out)
    try:
        earlier = _earlier_files(folder)
        for name in (*files, *BUILD_FILES):
            if name not in earlier and (folder / name).exists():
                raise InputError(f"cannot write into {out}: its {name} is not certify's; name another folder")
        stale = [*BUILD_FILES, *(name for name in earlier if PART.fullmatch(name))]
        for name in [*stale, *(made for source in (*files, *stale) for made in _made_from(source))]:
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write into {out}: {error.strerror}") from None
    for name, text in files.items():
        write_atomically(folder / name, text.encode())
    return folder


def is_unchanged(folder: Path, files: dict[str, str]) -> bool:
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == text.encode()
        for name, text in files.items()
    )


def _earlier_files(folder: Path) -> list[str]:
    project = folder / PROJECT
    lines = project.read_text("utf-8", "replace").splitlines() if project.is_file() else []
    is_ours = {MAPPING, "Statement.v", "Part1.v", "Result.v"} <= set(lines)
    return [PROJECT, *lines, *BUILD_FILES] if is_ours else []


def _made_from(source: str) -> list[str]:
    if not source.endswith(".v"):
        return []
    stem = source.removesuffix(".v")
    return [f".{stem}.aux", *(f"{stem}.{suffix}" for suffix in ("vo", "vos", "vok", "glob"))]
