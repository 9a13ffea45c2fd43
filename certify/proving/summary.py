"""The short text of `prove` and `sharp`: the question, the answer, and what the answer rests on."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.exact import lower_text, upper_text
from certify.portraits import portrait_of
from certify.portraits.words import one_class
from certify.reports import FileReport
from certify.text import phrases
from certify.text.grounds import grounds
from certify.text.layout import Part, Table

if TYPE_CHECKING:
    from certify.proving.outcome import Gap
    from certify.proving.results import ProveResult, SharpResult, TwoUnitResult
    from certify.search.checked import CheckedCertificate

MOST_REASONS = 2
MOST_GAPS = 2
MOST_FILES = 4
SUPPORTS = {"from-zero": "uniform from 0 to any value", "any": "uniform on any interval"}


def of_prove(result: "ProveResult") -> Iterator[Part]:
    target, best = phrases.percent_exactly(result.target), phrases.BEST_REVENUE[result.benchmark]
    yield _question(f"Does one fixed price always earn {target} of {best}", result)
    yield ""
    answers = {"Yes": result.proved, "No": result.refuted, "Undecided": result.undecided}
    rows = sorted((part, answer) for answer, parts in answers.items() for part in parts)
    yield Table([(answer, f"for {phrases.capacities(*part)}") for part, answer in rows])
    yield ""
    if worst := result.counterexample:
        share = phrases.percent_at_most(worst.ratio, _places_to_tell(worst.ratio, result.target))
        yield (
            f"The worst case found is {_system(worst.certificate, worst.capacity)}. "
            f"There no fixed price earns more than {share} of the best revenue."
        )
    yield from map(_gap, result.gaps[:MOST_GAPS])
    yield from (f"Undecided, {reason}" for reason in result.reasons[:MOST_REASONS])
    if len(result.reasons) > MOST_REASONS or len(result.gaps) > MOST_GAPS:
        yield "--verbose says more about the undecided capacities."
    if worst or result.undecided:
        yield ""
    yield from _evidence([certificate.report for certificate in result.all_certificates])


def of_sharp(result: "SharpResult") -> Iterator[Part]:
    best, asked = phrases.BEST_REVENUE[result.benchmark], phrases.capacities(*result.capacities)
    yield _question(f"For {asked}, what share of {best} is one fixed price sure to earn", result)
    yield ""

    def percentages(lower: Fraction, upper: Fraction) -> tuple[str, str]:
        places = result.digits - 1  # one more digit than was asked for, less the two before the point
        return f"{lower_text(100 * lower, places)}%", f"{upper_text(100 * upper, places)}%"

    yield Table(list(zip(("At least", "At most"), percentages(result.lower, result.upper), strict=True)))
    yield ""
    is_proved = result.others_at_least is not None or result.capacities.first == result.capacities.last
    system = _system(result.upper_certificate, result.worst_capacity)
    worst = f"The worst case{'' if is_proved else ' found'} is {system}."
    if result.others_at_least is not None:
        floor = phrases.percent_exactly(result.others_at_least)
        worst += f" At every other capacity, one fixed price earns at least {floor}."
    yield worst
    yield ""
    if result.table:
        rows = [(f"{row.capacity:,}", *percentages(row.lower, row.upper)) for row in result.table]
        yield Table(rows, ("C", "at least", "at most"))
        yield ""
    yield from _evidence([certificate.report for certificate in result.all_certificates])


def of_two_unit(result: "TwoUnitResult") -> Iterator[Part]:
    yield (
        f"With two units and valuations that are {SUPPORTS[result.support]}, does the paper's fixed price "
        f"always earn {phrases.percent_exactly(result.target)} of {phrases.BEST_REVENUE['inventory']}? "
        f"{phrases.BENCHMARK_MEANS['inventory']}. The paper's fixed price sells at the geometric mean of "
        "their rates of sale."
    )
    yield ""
    if result.report is None:
        yield "  Undecided: the target lies too close to the least share to be proved or refuted."
        return
    yield "  Yes" if result else "  No"
    yield ""
    if not result:
        yield f"Here is a counterexample. {result.report.statement}"
    yield from _evidence([result.report], can_save=bool(result))


def _question(opening: str, result: "ProveResult | SharpResult") -> str:
    alpha = result.valuations.alpha
    classes = "one class of customers" if alpha else "any classes of customers"
    return (
        f"{opening}, given {classes} with {phrases.valuations(alpha)}? "
        f"C units are for rent, and a customer who finds them all busy leaves. "
        f"{phrases.BENCHMARK_MEANS[result.benchmark]}."
    )


def _system(certificate: "CheckedCertificate", capacity: int) -> str:
    portrait = portrait_of(certificate.data)
    return one_class(portrait) if portrait else phrases.capacities(capacity, capacity)


def _places_to_tell(share: Fraction, target: Fraction) -> int:
    """Enough places of a percentage that the share, rounded up, is still below the target."""
    places = phrases.PLACES
    while share < target <= Fraction(upper_text(share, places + 2)):
        places += 1
    return places


def _gap(gap: "Gap") -> str:
    lower, upper = phrases.percent_at_least(gap.lower), phrases.percent_at_most(gap.upper.ratio)
    return (
        f"For {phrases.capacities(*gap.capacities)}, one fixed price is proved to earn {lower}, and there "
        f"is a system with C = {gap.upper.capacity:,} in which none earns more than {upper}."
    )


def _evidence(reports: Sequence[FileReport], can_save: bool = True) -> Iterator[Part]:
    if not reports:
        return
    # Of a counterexample the answer needs only the upper bound, which is the part that Coq proves.
    yield grounds(reports, used_in_part=[report for report in reports if not report.guarantee])
    files = [phrases.file_name(report.path) for report in reports if report.path]
    if files:
        more = [f"{len(files) - MOST_FILES} more beside them"] * (len(files) > MOST_FILES)
        yield f"Saved as {phrases.listed([*files[:MOST_FILES], *more])}."
    elif can_save:
        yield f"Use --out to save {'it' if len(reports) == 1 else 'them'}."
