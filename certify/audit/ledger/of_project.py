"""This project's own results. None is in the paper, and none is peer-reviewed."""

from collections.abc import Iterator
from functools import partial

from certify.audit.claims import Form, Printed, PrintedClaim
from certify.audit.evidence import own_results, stored
from certify.audit.ledger.shared import Measure, at_least, between


def claims() -> Iterator[PrintedClaim]:
    yield from _blocks()
    yield from _fully_dynamic_prices()
    yield from _exact_guarantees()


def _blocks() -> Iterator[PrintedClaim]:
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
            f"With MHR valuations, a fixed price earns {share} of the best inventory-based revenue at "
            "every C from this one on, but not always at the C before.",
            partial(own_results.threshold, target=target),
            Printed(capacity, Form.EXACT),
        )


def _fully_dynamic_prices() -> Iterator[PrintedClaim]:
    """The question that the paper's conclusion leaves open."""
    lower, upper = "mhr-dynamic-93.json", "mhr-fixed-service-sharp-upper.json"
    ceiling = partial(own_results.fixed_service_ceiling, name=upper)
    yield _result(
        "dynamic-lower",
        "Against fully dynamic prices, with MHR valuations and any service law, a fixed price earns at "
        "least this share at every C >= 2. The paper leaves this question open.",
        _floor(lower, benchmark="dynamic"),
        at_least("93%"),
        needs=(lower,),
    )
    yield _result(
        "dynamic-upper",
        "In some system with MHR valuations, every fixed price earns less than this share of the best fully "
        "dynamic revenue. So Theorem 2's 97.55% does not carry over to fully dynamic prices.",
        ceiling,
        Printed("96.05%", Form.BELOW),
        needs=(upper,),
    )
    rounded, sharp = "mhr-fixed-service-9604.json", "mhr-fixed-service-sharp-lower.json"
    yield _result(
        "fixed-service",
        "With MHR valuations and service times that are all equal, a fixed price earns at least this share "
        "of the best fully dynamic revenue at every C >= 2.",
        _floor(rounded, benchmark="fixed-service"),
        at_least("96.04%"),
        needs=(rounded,),
    )
    yield _result(
        "fixed-service-constant",
        "The greatest share of the best fully dynamic revenue that can be guaranteed at every C >= 2, with "
        "MHR valuations and service times that are all equal.",
        between(_floor(sharp, benchmark="fixed-service"), ceiling),
        Printed("96.0483405178%", Form.TRUNCATED),
        needs=(sharp, upper),
    )


def _exact_guarantees() -> Iterator[PrintedClaim]:
    lower, upper = "mhr-sharp-lower.json", "mhr-sharp-upper.json"
    yield _result(
        "exact-constant",
        "The greatest share of the best inventory-based revenue that can be guaranteed at every C >= 2, with "
        "MHR valuations.",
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
            f"With {words} valuations, a fixed price earns at least this share at every C >= 2.",
            _floor(file, valuations),
            at_least(bound),
            needs=(file,),
        )


def _floor(name: str, valuations: str = "mhr", benchmark: str = "inventory") -> Measure:
    return partial(stored.guarantee, name=name, valuations=valuations, capacity="2..", benchmark=benchmark)


def _result(
    name: str, says: str, measure: Measure, *stated: Printed, needs: tuple[str, ...] = ()
) -> PrintedClaim:
    return PrintedClaim(f"project.{name}", "This project", says, measure, stated, needs=needs)
