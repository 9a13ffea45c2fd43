"""The trusted checker. It decides whether a certificate proves its claim, and nothing else makes a verdict.

The setting is a loss system: C identical units are rented to customers who arrive at random, and who leave
if the price is too high or every unit is busy. A certificate claims something about the share of a
benchmark's revenue that one fixed price earns. "The paper" is Elmachtoub and Shi, *The Power of Static
Pricing for Reusable Resources*. MHR stands for a monotone hazard rate of the customers' valuations.

These words are used throughout:

- A *valuation* is the most that a customer would pay. A *static* or fixed price never changes.
- The benchmark `inventory` is the best prices that depend on how many units are busy. The benchmark `dynamic`
  is the best prices that may also depend on how long each has been busy, under any law of service times.
  The benchmark `fixed-service` is the same when all service times are equal.
- A *rate* is the number of sales in a unit of time while some unit is idle, and a *load* is a rate times the
  mean service time. The *service level* is the share of time that some unit is idle.

The package imports only the standard library and python-flint. Every number is an exact rational (`fmpq`)
or an enclosure (`arb`), which is an interval that is certain to hold the true value. No float is used.

Read the shared files in this order:

1. `verdict.py`: how a check can end, and its limits.
2. `judge.py`: how one inequality is proved. A recurrence or a sweep also compares enclosures along its way.
   Where one of those comparisons is in doubt, it hands the judge NaN, which never passes.
3. `reader.py`: strict JSON, and exact numbers.
4. `erlang.py`, `valuations.py` and `lambert.py`: the functions in the inequalities.
5. `claims.py`, `headlines.py`, `premises.py` and `numerals.py`: what a verdict says.
6. `work.py`: what a check may cost.

Then open the folder of the kind that you care about. No kind imports another.

A *condition* is a function that returns only if it has proved its inequality. In its docstring, "See" names
the section of the specification. "Coq" names the file and the lemma, under certify/formal/proofs, that prove
the same step. Any function that takes a `judge` raises `OverLimit` if its work would pass the limits.
"""

from importlib import import_module

from .judge import Judge, Observer, Pace
from .premises import without_coq
from .reader import load
from .verdict import _SEAL, DEFAULT_LIMITS, Conclusion, Limits, Malformed, Verdict

# Each folder is imported on demand, so that a certificate is touched by the code of its own kind alone.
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
    """Return what the certificate in `data` proves, or raise a subclass of `NotVerified`.

    `observer` and `pace` are told of each inequality once it is proved, and cannot make one pass.
    """
    document = load(data, limits)
    kind = document.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        raise Malformed(f"kind: expected one of {', '.join(KINDS)}")
    judge = Judge(limits, observer, pace)
    found: Conclusion = import_module(f"{KINDS[kind]}.conditions", __name__).check(document, judge)
    return Verdict(
        kind,
        found.claim,
        found.statement,
        found.headline,
        found.premises if found.in_coq else without_coq(found.premises),
        found.in_coq,
        {**found.counts, "inequalities": judge.inequalities},
        judge.smallest_margin,
        _SEAL,
    )
