"""What each part of a check counts against `--max-work`.

The weights make a step take about the same time in every kind: a few microseconds at most. The unit is one
term of a `lower-bound`'s recurrence. See docs/format.md, "Work", and docs/format.md, "Close calls".
"""

from math import isqrt

from flint import arb, fmpq

RECURRENCE_STEPS = 4  # for each step of a block's recurrence
CLOSED_FORM_STEPS = 12  # for each unit of capacity, in one value of γ(t)
SWEEP_STEPS = 2  # for each unit of capacity, in one step of a sweep
PIECE_STEPS = 8  # for each piece of a demand curve, in a static policy's revenue or in a tangent
BOX_STEPS = 200  # for each box of a two-unit cover, or for its one system
TANGENT_STEPS = 4  # for each unit of capacity, in the tangent of the kind `fixed-service`
BITS_PER_STEP = 1024  # adding a number to an exact sum of this many bits counts as one step


def service_steps(capacity: int) -> int:
    """Return the steps for one enclosure of the service level in a block kind."""
    root = isqrt(capacity)
    return 50 + root + min(10 * root, 5_000)


def exact_service_steps(capacity: int, load: arb | fmpq) -> int:
    """Return the steps for the exact service level: one for each bit of the result.

    An enclosed load has no exact service level, and costs one more pass over the terms.
    """
    return capacity * (load.height_bits() + capacity.bit_length() if isinstance(load, fmpq) else 1)


def exact_system_steps(steps: int, digits: int) -> int:
    """Return the steps for doing a system's computation of `steps` steps in rationals.

    Each step can lengthen the numbers by a few of the file's own, which have up to `digits` digits.
    """
    return 4 * steps**2 * digits
