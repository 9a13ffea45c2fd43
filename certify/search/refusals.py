"""What a search is expected to cost, and the messages that refuse one that is past the limits."""

from certify.capacities import Capacities
from certify.check.verdict import Limits

PASSES_PER_ENTRY = 10  # the lines and cells in a typical entry of a `lower-bound`. Each costs C steps
QUICK_STEPS, QUICK_CAPACITY = 8_000_000, 20_000  # at either size, the paper's lemmas take a few seconds


def too_much_work(capacities: Capacities, steps: int, limits: Limits) -> str:
    """Return why a search of this many steps is refused, or an empty string if it is within the limit."""
    refusal = f"C = {capacities} would take about {steps} steps, past the limit of {limits.max_work}"
    return f"{refusal}; narrow --capacity or raise --max-work" if steps > limits.max_work else ""


def past_the_limit(limit: int, flag: str = "--max-block-capacity") -> str:
    return f"this needs C past the limit of {limit}; narrow --capacity or raise {flag}"
