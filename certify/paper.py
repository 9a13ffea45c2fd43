"""The settings and results of Algorithm 1, as Elmachtoub and Shi print them (arXiv:2302.11723)."""

from fractions import Fraction

ALGORITHM_TARGET = "0.9906"
ALGORITHM_LAST_CAPACITY = 974
LEMMA_9 = "0.975501"

# Table 5, for C = 2 … 100, truncated to six decimals.
_TABLE_5 = """
0.990600 0.985854 0.982962 0.981034 0.979676 0.978683 0.977937 0.977367 0.976926 0.976581
0.976310 0.976098 0.975931 0.975802 0.975703 0.975628 0.975574 0.975536 0.975513 0.975502
0.975501 0.975509 0.975524 0.975545 0.975571 0.975602 0.975637 0.975676 0.975717 0.975761
0.975807 0.975855 0.975904 0.975955 0.976007 0.976059 0.976113 0.976167 0.976222 0.976277
0.976332 0.976388 0.976444 0.976500 0.976556 0.976612 0.976668 0.976724 0.976779 0.976835
0.976890 0.976946 0.977000 0.977055 0.977110 0.977164 0.977218 0.977271 0.977324 0.977377
0.977430 0.977482 0.977534 0.977585 0.977636 0.977687 0.977738 0.977788 0.977837 0.977887
0.977936 0.977985 0.978033 0.978081 0.978128 0.978176 0.978222 0.978269 0.978315 0.978361
0.978406 0.978452 0.978496 0.978541 0.978585 0.978629 0.978672 0.978716 0.978758 0.978801
0.978843 0.978885 0.978927 0.978968 0.979009 0.979049 0.979090 0.979130 0.979170
"""
TABLE_5 = dict(enumerate(_TABLE_5.split(), 2))


def algorithm_intervals(capacity: int) -> int:
    """Return the paper's N, the number of cells in its grid at this capacity."""
    return 12_000 if capacity <= 100 else 100


def printed_bound(capacity: int, target: Fraction, intervals: int) -> Fraction | None:
    """Return the bound in Table 5, or None if the table has none for these settings."""
    as_printed = target == Fraction(ALGORITHM_TARGET) and intervals == algorithm_intervals(capacity)
    return Fraction(TABLE_5[capacity]) if as_printed and capacity in TABLE_5 else None
