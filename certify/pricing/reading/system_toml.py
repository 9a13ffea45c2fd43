"""Reads a system from a TOML file."""

import re
import tomllib
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any, TypeVar

from certify.errors import InputError
from certify.files import PathLike
from certify.pricing.families import Valuation, families
from certify.pricing.model import CustomerClass, Resource, System
from certify.pricing.reading.inputs import at, build, keyed, require_keys, shown, unknown
from certify.pricing.reading.text_files import read_text

Member = TypeVar("Member")

HINTS = {
    r"=\s*-?[0-9]+,[0-9]": "write decimals with a point, and no thousands separator",
    "[\u2018\u2019\u201c\u201d]": 'use straight quotes, "',
    r'"[^"]*\\': "write / for a backslash",
}


def load_system(path: PathLike) -> System:
    """Read a system from a TOML file, whose keys are described in docs/pricing.md.

    Args:
        path: The file. Any demand files that it names are found from its folder.

    Returns:
        The `System`.

    Raises:
        InputError: The file is faulty. The message names the place and the cause.

    >>> from tempfile import TemporaryDirectory
    >>> lines = ["capacity = 8", "[[class]]", "arrival_rate = 3", "service_rate = 1"]
    >>> lines.append('valuation = { family = "exponential", mean = 18 }')
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "shop.toml").write_text("\\n".join(lines))
    ...     load_system(Path(folder, "shop.toml")).classes[0].valuation
    Exponential(mean=Fraction(18, 1))
    """
    with at(str(path)):
        document = keyed(_parse(read_text(Path(path))))
        require_keys(document, ("class",), ("capacity", "resource", "class"))
        folder = Path(path).parent
        return System(
            capacity=document.get("capacity"),
            resources=_members(document, "resource", lambda table: build(Resource, table)),
            classes=_members(document, "class", lambda table: _customer_class(table, folder)),
        )


def _parse(text: str) -> dict[str, Any]:
    # Text pasted from a web page or a word processor carries no-break spaces.
    text = re.sub("[\u00a0\u202f]", " ", text)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except RecursionError:
        raise InputError("not valid TOML: nested too deeply") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line ([0-9]+)", str(error))
        line = text.split("\n")[int(place[1]) - 1 if place else -1][:1000]
        hint = next((f"; {hint}" for pattern, hint in HINTS.items() if re.search(pattern, line)), "")
        raise InputError(f"not valid TOML: {error}{hint}") from None
    except (ValueError, InvalidOperation):
        raise InputError("a number is too long to read") from None


def _members(document: dict[str, Any], kind: str, read: Callable[[dict[str, Any]], Member]) -> list[Member]:
    entries = document.get(kind, [])
    members = []
    for position, entry in enumerate(entries if isinstance(entries, list) else [entries], 1):
        place = f"{kind} {position}"
        with at(place):
            table = keyed(entry)
        with at(f"{place} ({shown(table['name'])})" if "name" in table else place):
            members.append(read({"name": place, **table}))
    return members


def _customer_class(table: dict[str, Any], folder: Path) -> CustomerClass:
    if "capacity" in table:
        raise InputError("capacity belongs at the top of the file, before the first [[class]]")
    if "valuation" in table:
        with at("valuation"):
            table["valuation"] = _valuation(keyed(table["valuation"]), folder)
    return build(CustomerClass, table)


def _valuation(table: dict[str, Any], folder: Path) -> Valuation:
    known = families()
    if "family" not in table:
        misspelt = [error for key in table if "did you" in str(error := unknown("key", key, ["family"]))]
        raise misspelt[0] if misspelt else InputError(f"missing key 'family': one of {', '.join(known)}")
    family = str(table.pop("family")).strip().lower()
    if family not in known:
        raise unknown("family", family, known)
    return known[family].from_toml(table, folder)
