"""Numbers as Coq text. Whatever a certificate holds passes through here, so only digits get in."""

from collections.abc import Iterable

from flint import fmpq, fmpz

LONGEST_UNARY = 5_000  # past this, Coq warns of a `nat` literal


def integer(value: int | fmpz) -> str:
    return f"({fmpz(value)})" if value < 0 else str(fmpz(value))


def natural(value: int) -> str:
    return integer(value) if 0 <= value <= LONGEST_UNARY else f"Z.to_nat {integer(value)}"


def last_capacity(value: int | None) -> str:
    return "None" if value is None else f"(Some {integer(value)}%Z)"


def rational(value: fmpq) -> str:
    return f"({integer(value.p)} # {integer(value.q)})"


def real(value: fmpq) -> str:
    return f"({integer(value.p)}/{integer(value.q)})"


def listing(items: Iterable[str], indent: str) -> str:
    return "[" + ";".join(f"\n{indent}{item}" for item in items) + "]"
