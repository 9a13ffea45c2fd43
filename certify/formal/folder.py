"""Writes the folder that the user keeps, which `coq_makefile` and `make` build on their own.

Coq never runs in this folder, so nothing that lies in it can take part in a verdict.
"""

import os
from collections.abc import Iterable
from pathlib import Path

from certify.errors import InputError
from certify.files import PathLike, require_writable_folder, write_atomically
from certify.formal.development import FIRST_PART, PART, RESULT
from certify.formal.sources import Sources, general_proof

PROJECT = "_CoqProject"
MAPPING = ("-Q", ".", "Certify")
MAKEFILE = "Makefile"
BY_HAND = f"coq_makefile -f {PROJECT} -o {MAKEFILE} && make"
LOG = "build.log"
BUILD_FILES = (MAKEFILE, f"{MAKEFILE}.conf", f".{MAKEFILE}.d", LOG)
# What a release put into every folder. These are recognised even if the package has since renamed them.
RELEASED_MODULES = (
    "BlockCheck Conditions Convexity Cover Enclosure Erlang Examples Guarantee LineCheck Lines Policy Prices "
    "Ranges Refutation RefutationCheck Service ServiceCheck Statement Sums"
)


def with_project(sources: Sources) -> dict[str, str]:
    """Return the sources, preceded by the file that lists them for `coq_makefile`."""
    return {PROJECT: "\n".join([" ".join(MAPPING), *sources, ""]), **sources}


def write_folder(out: PathLike, sources: Sources) -> Path:
    """Write `sources` in place of any earlier proof. The user's own files are kept, and never replaced."""
    if not os.fspath(out):  # an unset variable must not fill the current folder
        raise InputError("an empty path was given for the folder")
    folder, files = require_writable_folder(out), with_project(sources)
    try:
        earlier = _earlier_files(folder)
        for name in (*files, *BUILD_FILES):
            if name not in earlier and os.path.lexists(folder / name):
                raise InputError(f"cannot write into {out}: its {name} is not certify's; name another folder")
        # The project file goes last and comes back first, so that an interrupted run can be repeated.
        for name in (*_compiled_from([*sources, *earlier]), *earlier):
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write into {out}: {error.strerror}") from None
    for name, text in files.items():
        write_atomically(folder / name, text.encode())
    return folder


def holds(folder: Path, sources: Sources) -> bool:
    """Return True if the folder still has the files that `write_folder` wrote."""
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == text.encode()
        for name, text in with_project(sources).items()
    )


def _earlier_files(folder: Path) -> list[str]:
    """Return the names of the files that an earlier run wrote, without any that the user has added."""
    project = folder / PROJECT
    lines = project.read_text("utf-8", "replace").splitlines() if project.is_file() else []
    if not {" ".join(MAPPING), "Statement.v", FIRST_PART, RESULT} <= set(lines):
        return []
    known = {RESULT, *general_proof(), *(f"{module}.v" for module in RELEASED_MODULES.split())}
    return [*(name for name in lines if name in known or PART.fullmatch(name)), *BUILD_FILES, PROJECT]


def _compiled_from(names: Iterable[str]) -> list[str]:
    stems = [name.removesuffix(".v") for name in names if name.endswith(".v")]
    patterns = ("{}.vo", "{}.vos", "{}.vok", "{}.glob", ".{}.aux")
    return [pattern.format(stem) for stem in stems for pattern in patterns]
