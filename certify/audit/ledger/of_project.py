"""This project's own results. None is in the paper, and none is peer-reviewed."""

from collections.abc import Iterator
from functools import partial

from certify.audit.claims import Claim, Form, Printed
from certify.audit.evidence import own_results, stored
from certify.audit.ledger.shared import Measure, at_least, between


def claims() -> Iterator[Claim]:
    yield from _blocks()
    yield from _fully_dynamic_prices()
    yield from _exact_guarantees()


def _blocks() -> Iterator[Claim]:
    file = "mhr-9755-blocks.json"
    yield _result(
        "blocks",
        "Theorem 2's bound at every C >= 2, by a second proof that covers whole blocks of capacities.",
        partial(own_results.block_proof, name=file),
        at_least("97.55%"),
        needs=(file,),
    )
    for target, share, capacity in (
        ("0.995", "99.5%", "9016"),
        ("0.999", "99.9%", "382451"),
        ("0.9999", "99.99%", "51487452"),
    ):
        yield _result(
            f"threshold-{target.removeprefix('0.')}",
            f"With MHR valuations, a static price earns {share} of the best inventory-based revenue at "
            "every C from this one on, but not always at the C before.",
            partial(own_results.threshold, target=target),
            Printed(capacity, Form.EXACT),
        )


def _fully_dynamic_prices() -> Iterator[Claim]:
    """The question that the paper's conclusion leaves open."""
    lower, upper = "mhr-dynamic-93.json", "mhr-dynamic-counterexample.json"
    yield _result(
        "dynamic-lower",
        "Against fully dynamic prices, with MHR valuations and any service law, a static price earns at "
        "least this at every C >= 2. The paper leaves this question open.",
        _floor(lower, benchmark="dynamic"),
        at_least("93%"),
        needs=(lower,),
    )
    yield _result(
        "dynamic-upper",
        "With fixed service times, every static price can earn less than this of the fully dynamic revenue. "
        "So Theorem 2's 97.55% does not carry over to that benchmark.",
        partial(own_results.dynamic_ceiling, name=upper),
        Printed("97%", Form.BELOW),
        needs=(upper,),
    )


def _exact_guarantees() -> Iterator[Claim]:
    lower, upper = "mhr-sharp-lower.json", "mhr-sharp-upper.json"
    yield _result(
        "exact-constant",
        "The best guarantee that any static price has for MHR valuations, over every C >= 2.",
        between(_floor(lower), partial(stored.ceiling, name=upper, valuations="mhr", capacity="2..")),
        Printed("97.5538277646%", Form.TRUNCATED),
        needs=(lower, upper),
    )
    for name, words, valuations, bound in (
        ("alpha-0.5", "1/2-strongly regular", "alpha=1/2", "96.15%"),
        ("uniform", "uniform", "uniform", "98.50%"),
    ):
        file = f"{name}-sharp-lower.json"
        yield _result(
            name.replace("0.5", "half"),
            f"With {words} valuations, a static price earns at least this at every C >= 2.",
            _floor(file, valuations),
            at_least(bound),
            needs=(file,),
        )


def _floor(name: str, valuations: str = "mhr", benchmark: str = "inventory") -> Measure:
    return partial(stored.guarantee, name=name, valuations=valuations, capacity="2..", benchmark=benchmark)


def _result(name: str, says: str, measure: Measure, *stated: Printed, needs: tuple[str, ...] = ()) -> Claim:
    return Claim(f"project.{name}", "This project", says, measure, stated, needs=needs)
