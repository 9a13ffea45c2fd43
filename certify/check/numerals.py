"""Writes rationals as text. Nothing here rounds to nearest, since a printed bound must still be a bound."""

from flint import fmpq, fmpz

PERCENT_PLACES = 6


def round_down(value: fmpq, places: int) -> str:
    """Return the greatest decimal with this many places that is at most `value`."""
    return _decimal((value * fmpz(10) ** places).floor(), places)


def round_up(value: fmpq, places: int) -> str:
    """Return the least decimal with this many places that is at least `value`."""
    return _decimal((value * fmpz(10) ** places).ceil(), places)


def exact(value: fmpq) -> str:
    """Return `value` as a decimal if it has a finite one, and otherwise as a fraction."""
    places = value.q.bit_length()
    scaled = value * fmpz(10) ** places
    return _decimal(scaled.p, places).rstrip("0").rstrip(".") if scaled.q == 1 else str(value)


def percent_down(share: fmpq, places: int = PERCENT_PLACES) -> str:
    """Return a share as a percentage that is no greater than it, with at most `places` decimal places."""
    return f"{round_down(100 * share, places).rstrip('0').rstrip('.')}%"


def percent_up(share: fmpq, places: int = PERCENT_PLACES) -> str:
    """Return a share as a percentage that is no less than it, with at most `places` decimal places."""
    return f"{round_up(100 * share, places).rstrip('0').rstrip('.')}%"


def _decimal(scaled: fmpz, places: int) -> str:
    digits = str(abs(scaled)).rjust(places + 1, "0")
    return "-" * (scaled < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)
