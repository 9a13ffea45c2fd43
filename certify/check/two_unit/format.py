"""The data of a `two-unit-uniform` certificate, and how it is read.

See docs/two-unit.md, "A guarantee", and docs/two-unit.md, "One system".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ..judge import Judge
from ..reader import Document, fields, items, rational
from ..verdict import Malformed
from ..work import BOX_STEPS
from .one_system import System

GREATEST_T = {"from-zero": fmpq(0), "any": fmpq(1)}


@dataclass(frozen=True)
class UniformGuarantee:
    """The claim that the ratio is at least `bound`. `support` is "from-zero" or "any"."""

    support: str
    bound: fmpq


class Box(NamedTuple):
    """A rectangle of points (x, t)."""

    left: fmpq  # x runs from left to right
    right: fmpq
    bottom: fmpq  # t runs from bottom to top
    top: fmpq

    def halves(self, axis: str) -> tuple["Box", "Box"]:
        """Return the lower and the upper half along `axis`, which is "x" or "t"."""
        x, t = self.centre
        if axis == "x":
            return self._replace(right=x), self._replace(left=x)
        return self._replace(top=t), self._replace(bottom=t)

    @property
    def centre(self) -> tuple[fmpq, fmpq]:
        """The point (x, t) in the middle."""
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2


@dataclass(frozen=True)
class Enclosure:
    """The claim that in one system the ratio lies between `lower` and `upper`."""

    system: System
    lower: fmpq
    upper: fmpq


def read(document: Document, judge: Judge) -> tuple[UniformGuarantee, fmpq, fmpq, str]:
    """Return a guarantee's claim, the two ends of its range of x, and its cover. Raises `Malformed`."""
    fields(document, "certificate", ("kind", "support", "bound", "start", "end", "cover"))
    support = document["support"]
    if support not in ("from-zero", "any"):
        raise Malformed("support: expected from-zero or any")
    cover = read_cover(document["cover"], judge)
    bound, start, end = (rational(document[key], key) for key in ("bound", "start", "end"))
    return UniformGuarantee(support, bound), start, end, cover


def read_cover(pieces: object, judge: Judge) -> str:
    """Return the cover as one string, with its work planned. Raises `Malformed` or `OverLimit`.

    The string must spell one whole tree in preorder. "x" or "t" halves a box along that axis, and "." keeps
    it whole, as a leaf. The leaves tile the first box, so a cover cannot leave a gap.
    """
    parts = items(pieces, "cover")
    if not all(isinstance(part, str) and set(part) <= set("xt.") for part in parts):
        raise Malformed("cover: expected strings of x, t and full stops")
    cover = "".join(parts)
    judge.plan(BOX_STEPS * cover.count("."))
    depths = [0]  # of the boxes that still wait for their letter
    for letter in cover:
        if not depths:
            raise Malformed("cover: letters follow the last box")
        depth = depths.pop()
        judge.limits.allow("max_digits", depth, "the depth of the cover")
        if letter != ".":
            depths += [depth + 1, depth + 1]
    if depths:
        raise Malformed("cover: it stops before the last box")
    return cover


def boxes(root: Box, cover: str) -> Iterator[Box]:
    """Yield the leaves into which `cover`, a result of `read_cover`, cuts the box `root`."""
    waiting = [root]
    for letter in cover:
        box = waiting.pop()
        if letter == ".":
            yield box
        else:
            waiting += reversed(box.halves(letter))


def read_enclosure(document: Document, judge: Judge) -> tuple[Enclosure, fmpq, fmpq]:
    """Return the claim about one system, and the file's bounds on its best revenue. Raises `Malformed`."""
    fields(document, "certificate", ("kind", "system", "revenue", "ratio"))
    judge.plan(BOX_STEPS)
    system = System(*_numbers(document, "system", ("low", "high", "load")))
    least, most = _numbers(document, "revenue", ("lower", "upper"))
    return Enclosure(system, *_numbers(document, "ratio", ("lower", "upper"))), least, most


def _numbers(document: Document, key: str, names: tuple[str, ...]) -> list[fmpq]:
    members = fields(document[key], key, names)
    return [rational(members[name], f"{key}.{name}") for name in names]
