"""Finds the package's Coq files, and works out which of them a result needs."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from certify.formal.development import RESULT, Development

Sources = Mapping[str, str]  # the text of each Coq file, by its name
REQUIRE = re.compile(r"^\s*From\s+Certify\s+Require\s+(?:(?:Import|Export)\s)?([\w\s]+)\.", re.MULTILINE)


def general_proof() -> dict[str, str]:
    """Return the statements, and all the proofs that do not depend on a certificate."""
    return {path.name: path.read_text("utf-8") for path in sorted(Path(__file__).parent.rglob("*.v"))}


def required_by(source: str) -> list[str]:
    """Return the names of the files that a source loads with `From Certify Require`."""
    return [f"{module}.v" for modules in REQUIRE.findall(source) for module in modules.split()]


def closure(names: Iterable[str], available: Sources) -> dict[str, str]:
    """Return the named files and all that they load, directly or not. Each comes after those it loads."""
    needed: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in needed:
            for required in required_by(available[name]):
                add(required)
            needed[name] = available[name]

    for name in names:
        add(name)
    return needed


def sources_for(development: Development) -> dict[str, str]:
    return closure([RESULT], {**general_proof(), **development.files})
