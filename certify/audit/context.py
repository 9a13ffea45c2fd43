"""One audit's settings, and the work that its claims share."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass(frozen=True)
class AuditContext:
    """What every function that gathers evidence is given."""

    certificates: Path  # the folder of stored certificates
    full: bool = False  # whether to run the simulation and Algorithm 1 at length
    jobs: int | None = 1
    results: dict[Hashable, Any] = field(default_factory=dict, repr=False, compare=False)


def once(
    work: Callable[Concatenate[AuditContext, Arguments], Result],
) -> Callable[Concatenate[AuditContext, Arguments], Result]:
    """Remember the results of `work` for the length of one audit. The next audit reads its files afresh."""

    @wraps(work)
    def remembering(
        context: AuditContext, /, *arguments: Arguments.args, **named: Arguments.kwargs
    ) -> Result:
        key = (work, arguments, tuple(named.items()))
        if key not in context.results:
            context.results[key] = work(context, *arguments, **named)
        result: Result = context.results[key]
        return result

    return remembering
