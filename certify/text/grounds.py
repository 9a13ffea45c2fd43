"""Says what an answer rests on: what the machine checked, and what written proofs supply."""

from collections.abc import Sequence
from typing import Protocol

from certify.check.premises import Premise
from certify.text.layout import NO_BREAK
from certify.text.phrases import counted, listed

BY_MACHINE = "by machine, in interval arithmetic (Arb)"
OURS = "an argument of this project's that is not peer-reviewed"
OTHERS = {"paper": "Elmachtoub and Shi's proofs", "literature": "published results"}


class Checked(Protocol):
    """What this module needs of the report on a verified certificate."""

    @property
    def premise_details(self) -> Sequence[Premise]: ...

    @property
    def in_coq(self) -> bool: ...


def grounds(reports: Sequence[Checked], used_in_part: Sequence[Checked] = ()) -> str:
    """What the answer rests on, if it comes from these verified certificates."""
    premises = [premise for report in reports for premise in report.premise_details]
    checked = f"{counted(len(reports), 'certificate')} {'was' if len(reports) == 1 else 'were'} checked"
    sentences = f"{checked} {BY_MACHINE}.", f"The answer also relies on {written_proofs(premises)}."
    return " ".join(filter(None, [*sentences, coq_offer(reports, used_in_part)]))


def is_unreviewed(premises: Sequence[Premise]) -> bool:
    """Whether any premise is an argument of this project's own."""
    return any(premise.source == "project" for premise in premises)


def written_proofs(premises: Sequence[Premise], where: str = "") -> str:
    """Whose written proofs these are. The phrase always says whether this project's are among them.

    `where` says which claims rely on this project's, if not all do.
    """
    sources = {premise.source for premise in premises}
    others = [words for source, words in OTHERS.items() if source in sources]
    if is_unreviewed(premises):
        return f"{listed(others)}, and {where} on {OURS}" if where else listed([*others, OURS])
    return f"{listed(others)}, but on no argument of this project's own"


def coq_offer(reports: Sequence[Checked], used_in_part: Sequence[Checked] = ()) -> str:
    """Which of the certificates Coq could check, and within what limit. It does not say that Coq has done so.

    The answer needs no more of the certificates `used_in_part` than Coq proves, so their limits go unsaid.
    """
    taken = [report for report in reports if report.in_coq]
    if not taken:
        return ""
    which = "the certificate" + "s" * (len(reports) > 1)
    which = which if len(taken) == len(reports) else f"{len(taken)} of {which}"
    limits = [set() if report in used_in_part else _coq_limits(report) for report in taken]
    cases = listed(sorted(set().union(*limits)))
    is_one_limit = all(limit == limits[0] for limit in limits)
    only = "" if not cases else f" (only {cases})" if is_one_limit else " (some only in part; see --verbose)"
    return f"Coq was not run; `certify{NO_BREAK}formal` runs it on {which} and the reasoning too{only}."


def _coq_limits(report: Checked) -> set[str]:
    return {premise.coq_limit for premise in report.premise_details if premise.coq_limit}
