"""Headlines: a claim in one line, which gives its scope, a colon, and what holds there.

A headline says no more than the claim does, since its percentages are rounded towards the weaker statement.
It has a few wordings, and the first that fits in `WIDTH` characters is used.
"""

WIDTH = 118  # with an indent of two, a line of 120 columns
SHORT_PLACES = 4  # the decimal places of a percentage, in a wording that has no room for six

# Fixed service times belong to the scope, so the two fully dynamic benchmarks share their words.
REVENUE = {
    "inventory": "the best inventory-based revenue",
    "fixed-service": "the best fully dynamic revenue",
    "dynamic": "the best fully dynamic revenue",
}


def first_that_fits(*wordings: str) -> str:
    """Return the first wording that fits in a line, or the last if none does."""
    return next((wording for wording in wordings if len(wording) <= WIDTH), wordings[-1])


def against(benchmark: str, scope: str, finding: str) -> str:
    """Return "scope: finding of the benchmark's revenue", with the benchmark described in words."""
    service = ", fixed service times" if benchmark == "fixed-service" else ""
    return f"{scope}{service}: {finding} of {REVENUE[benchmark]}."


def briefly_against(benchmark: str, scope: str, finding: str) -> str:
    """Return the same as `against`, with the benchmark given by its name alone."""
    return f"{scope}: {finding} of the {benchmark} benchmark."


def capacities(first: int, last: int | None) -> str:
    """Return a range of capacities as "C = 22", "C = 2 to 9,015" or "C >= 9,016"."""
    if last is None:
        return f"C >= {first:,}"
    return f"C = {first:,}" if last == first else f"C = {first:,} to {last:,}"
