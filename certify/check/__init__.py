"""The trusted checker. Only this package makes a verdict, and `check` is the way in."""

from importlib import import_module

from .judge import Judge, Observer, Pace
from .reader import load
from .verdict import DEFAULT_LIMITS, Limits, Malformed, Verdict

# Loaded on demand, so that a certificate is touched by the code of its own kind alone.
KINDS = {
    "lower-bound": ".lower_bound",
    "block-bound": ".block_bound",
    "block-refutation": ".block_refutation",
    "system": ".system",
    "two-unit-uniform": ".two_unit",
    "fixed-service": ".fixed_service",
}


def check(
    data: bytes, limits: Limits = DEFAULT_LIMITS, observer: Observer | None = None, pace: Pace | None = None
) -> Verdict:
    """Return what the certificate in `data` proves, or raise `NotVerified`."""
    document = load(data, limits)
    kind = document.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        raise Malformed(f"kind: expected one of {', '.join(KINDS)}")
    verdict: Verdict = import_module(f"{KINDS[kind]}.conditions", __name__).check(
        document, Judge(limits, observer, pace)
    )
    return verdict
