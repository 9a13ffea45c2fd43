"""Numbers as Coq text. Whatever a certificate holds passes through here, so only digits get in."""

from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpz

from certify.check.block_bound.format import Block, Line

LONGEST_UNARY = 5_000  # past this, Coq warns of a `nat` literal
MACHINE_INTEGERS = 2**63
LONGEST_LIST = 1_000  # Coq reads a list by recursion, so a much longer one overflows its stack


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


def quick_rational(value: fmpq) -> str:
    """Like `rational`, but in the form of Numerals.v where it fits, which Coq reads five times faster."""
    if max(abs(value.p), value.q) >= MACHINE_INTEGERS:
        return rational(value)
    return f"({'minus_q' if value < 0 else 'q'} {abs(value.p)} {value.q})"


def listing(items: Iterable[str], indent: str, per_row: int = 1) -> str:
    """Write a list with `per_row` items in each row. A long one is written as a concatenation."""
    texts = list(items)
    if len(texts) > LONGEST_LIST:
        pieces = (listing(piece, indent, per_row) for piece in _pieces(texts, LONGEST_LIST))
        return f"(concat {listing(pieces, indent)})"
    return "[" + ";".join(f"\n{indent}{'; '.join(row)}" for row in _pieces(texts, per_row)) + "]"


def _pieces(items: Sequence[str], size: int) -> list[Sequence[str]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def block_with_lines(block: Block, witness: Callable[[Line], str]) -> str:
    """Write a block of a `block-bound`. `witness` writes what proves a line under the benchmark."""
    lines = (
        f"Line {rational(line.b)} {rational(line.g)} {witness(line)} {rational(line.end)}"
        for line in block.lines
    )
    ends = f"{integer(block.first)} {last_capacity(block.last)}"
    return f"Block {ends} {rational(block.start)} {listing(lines, '    ')}"
