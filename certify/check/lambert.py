"""The best revenue of fully dynamic prices when every service takes exactly one unit of time.

Take C units and the demand p = b − log v, where v is the rate of sales for each unit. Put N = C + 1, let W
be the principal branch of Lambert's function, and for a revenue g per unit define

    t = (C/N)·exp(b − 1 − C·g/N),        γ(t) = Σ_{k=1..C} W(−t·exp(2πik/N)).

The best policy earns at most g per unit if γ(t) ≤ C·g/N, and at least g if γ(t) ≥ C·g/N.
Both block kinds use this for the benchmark `fixed-service`. See docs/format-blocks.md, "The closed form".
"""

from flint import acb, arb, fmpq


def closed_form_sides(capacity: int, b: fmpq, g: fmpq) -> tuple[fmpq, arb]:
    """Return C·g/N exactly, and an enclosure of γ(t), for C = `capacity` ≥ 1."""
    n = capacity + 1
    claimed = capacity * g / n
    t = arb(b - 1 - claimed).exp() * capacity / n
    # The terms k and N − k are conjugate, so each pair adds twice the real part of one.
    gamma = arb(0)
    for k in range(1, capacity // 2 + 1):
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(2 * k, n))
        gamma += 2 * acb(-t * cosine, -t * sine).lambertw().real
    if n % 2 == 0:
        gamma += t.lambertw()  # k = N/2 is its own partner
    return claimed, gamma
