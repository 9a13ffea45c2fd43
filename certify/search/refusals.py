"""The messages with which a search that is past the limits is refused."""

from certify.capacities import Capacities
from certify.check.verdict import Limits


def too_much_work(capacities: Capacities, steps: int, limits: Limits) -> str:
    """Return why a search of this many steps is refused, or an empty string if it is within the limit."""
    refusal = f"C = {capacities} would take about {steps} steps, past the limit of {limits.max_work}"
    return f"{refusal}; narrow --capacity or raise --max-work" if steps > limits.max_work else ""


def past_the_limit(limit: int, flag: str = "--max-block-capacity") -> str:
    return f"this needs C past the limit of {limit}; narrow --capacity or raise {flag}"
