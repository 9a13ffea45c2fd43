"""Writes prices, revenues and names as text, for both the short and the detailed output of `price`."""

import re
from fractions import Fraction

from certify.exact import leading_digits, lower_text, upper_text
from certify.pricing.model import CustomerClass, System
from certify.pricing.reading.inputs import shown
from certify.pricing.results import ClassPrice, StaticPolicy
from certify.text.phrases import unbroken

PRICE_HEADING = ("class", "price", "buyers per unit of time", "service level")
QUOTED = re.compile(r"""(?<!\w)(?:'(?:[^'\\]|\\.){0,60}'|"(?:[^"\\]|\\.){0,60}")""")


def quoted(name: str) -> str:
    """Quote and shorten a name from a user's file, and keep it on one line."""
    return unbroken(shown(name))


def with_names_unbroken(note: str) -> str:
    """Keep each quoted name in a note on one line, so that no line begins with a user's words."""
    return QUOTED.sub(lambda name: unbroken(name[0]), note)


def price_rows(system: System, policy: StaticPolicy) -> list[tuple[str, str, str, str]]:
    """Return a row for each class, under `PRICE_HEADING`."""
    return [
        (quoted(offer.name), _offer(customers, offer), _figure(offer.rate), _service_level(offer))
        for customers, offer in zip(system.classes, policy.prices, strict=True)
    ]


def price_text(customers: CustomerClass, posted: str | None) -> str:
    """Return the posted price, or the reason why there is none."""
    if not customers.arrival_rate:
        return "no arrivals"
    return posted or ("ever higher" if customers.valuation.alpha == 0 else "priced out")


def has_lottery(policy: StaticPolicy) -> bool:
    return any(offer.lottery for offer in policy.prices)


def loss(policy: StaticPolicy) -> str:
    """Return the most that the policy gives up against the benchmark, as a percentage rounded up."""
    return f"{upper_text(100 * (1 - policy.ratio.lower), 4)}%"


def places(value: Fraction, digits: int) -> int:
    """Return the number of decimal places that show this many significant digits."""
    whole, _, decimals = leading_digits(value, digits).partition(".")
    return len(decimals) if whole == "0" else max(digits - len(whole), 0)


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e6 <= value < 1e15 else f"{value:.6g}"


def _service_level(offer: ClassPrice) -> str:
    if offer.service_level_is_lower_bound:
        return f"at least {lower_text(100 * Fraction(offer.service_level), 2)}%"
    return f"{offer.service_level:.2%}"


def _offer(customers: CustomerClass, offer: ClassPrice) -> str:
    prices = [price_text(customers, posted) for posted in offer.posted]
    if not offer.lottery:
        return prices[0]
    chance = offer.lottery[0].probability
    return f"{prices[0]} with probability {chance if chance > 0.99999 else _figure(chance)}, else {prices[1]}"
