"""Lets calls from several threads share Arb and mpmath, whose precision belongs to the whole process.

Calls take turns. Each starts from the libraries' defaults, and puts back what it found.
"""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

from flint import ctx

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Precision(NamedTuple):
    arb_bits: int = 53
    series_terms: int = 10
    mpmath_bits: int = 53


def _exchange(new: _Precision) -> _Precision:
    mpmath = getattr(sys.modules.get("mpmath"), "mp", None)  # slow to load, and at its default until then
    old = _Precision(ctx.prec, ctx.cap)
    ctx.prec, ctx.cap = new.arb_bits, new.series_terms
    if mpmath is not None:
        old = old._replace(mpmath_bits=mpmath.prec)
        mpmath.prec = new.mpmath_bits
    return old


class _Turn:
    """The right to use Arb and mpmath, which one thread holds at a time."""

    def __init__(self) -> None:
        self._held, self._next = threading.Lock(), threading.Lock()
        self._owner: int | None = None
        self._callers_precision = _Precision()

    def is_mine(self) -> bool:
        return self._owner == threading.get_ident()

    def is_awaited(self) -> bool:
        return self._next.locked()

    def take(self, precision: _Precision) -> None:
        with self._next:  # or a thread that has just given way would overtake the one that waits
            self._held.acquire()
            self._owner = threading.get_ident()
        self._callers_precision = _exchange(precision)

    def give_up(self) -> _Precision:
        mine = _exchange(self._callers_precision)
        self._owner = None
        self._held.release()
        return mine

    def after_fork(self) -> None:
        """Make new locks in a forked child, where the threads that held the old ones no longer exist."""
        self._held, self._next = threading.Lock(), threading.Lock()
        if self._owner is not None:
            self._held.acquire()
            if not self.is_mine():
                self.give_up()


_TURN = _Turn()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_TURN.after_fork)


def isolated(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function wait for its turn, start from the default precision, and restore the caller's.

    This wraps each function of the API and each job. Such calls may nest. A `progress` callback is the
    caller's code, so it runs outside the turn.
    """

    @wraps(function)
    def in_turn(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        if callable(progress := options.get("progress")):
            options["progress"] = giving_way()(progress)
        if _TURN.is_mine():
            outer = _exchange(_Precision())
            try:
                return function(*arguments, **options)
            finally:
                _exchange(outer)
        try:
            _TURN.take(_Precision())
            return function(*arguments, **options)
        finally:
            if _TURN.is_mine():  # not so if Ctrl-C came while waiting
                _TURN.give_up()

    return in_turn


@contextmanager
def giving_way() -> Iterator[None]:
    """Let calls from other threads run while this one waits. The block must not compute in Arb or mpmath."""
    if not _TURN.is_mine():
        yield
        return
    mine = _TURN.give_up()
    try:
        yield
    finally:
        _TURN.take(mine)


def give_way() -> None:
    """Let a call that is waiting in another thread go first, if there is one."""
    if _TURN.is_awaited():
        with giving_way():
            pass
