"""The quantities of docs/blocks.md in mpmath, sharing nothing with either checker."""

from fractions import Fraction

from support import mp, psi, real, service, stationary, u

CLASSES = {
    "mhr": 1,
    "uniform": 2,
    "alpha=1/2": Fraction(1, 2),
    "alpha=1/100": Fraction(1, 100),
    "alpha=10": 10,
}


def level(capacity, v):
    return service(capacity, capacity * mp.mpf(v))


def static_revenue(alpha, capacity, b, v):
    return v * level(capacity, v) * (b - u(alpha, v))


def conjugate(alpha, s):
    return mp.inf if alpha < 1 and real(1 - alpha) * s >= 1 else psi(alpha, s)


def policy_revenue(alpha, b, rates):
    """Per unit, for rates per unit."""
    law = stationary([len(rates) * v for v in rates])
    return sum(p * v * (b - u(alpha, v)) for p, v in zip(law, rates, strict=False) if v)


def line_slack(alpha, last, b, g, steps):
    """g − ψ(b − c_i) − (i/L)·c_i after `steps` steps; negative too if a cost has been."""
    cost = g
    for busy in range(last - 1, last - 1 - steps, -1):
        cost = (g - conjugate(alpha, b - cost)) * last / busy
        if cost < 0:
            return -1
    return g - conjugate(alpha, b - cost) - cost * (last - 1 - steps) / last


def best_revenue(alpha, capacity, b):
    return turning_point(
        lambda g: line_slack(alpha, capacity, b, g, capacity - 1) >= 0, 0, 100 * abs(b) + 100, 45
    )


def turning_point(holds, no, yes, halvings=220):
    no, yes = mp.mpf(no), mp.mpf(yes)
    for _ in range(halvings):
        middle = (no + yes) / 2
        no, yes = (no, middle) if holds(middle) else (middle, yes)
    return yes
