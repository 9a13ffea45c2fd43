"""One audit's settings, and the work that its claims share."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Bench:
    certificates: Path
    full: bool = False
    jobs: int | None = 1
    results: dict[Hashable, Any] = field(default_factory=dict, repr=False, compare=False)


def once(
    work: Callable[Concatenate[Bench, Arguments], Result],
) -> Callable[Concatenate[Bench, Arguments], Result]:
    """Keeps a result for one audit and no longer, so that the next reads the certificates afresh."""

    @wraps(work)
    def remembering(bench: Bench, /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        key = (work, arguments, tuple(named.items()))
        if key not in bench.results:
            bench.results[key] = work(bench, *arguments, **named)
        result: Result = bench.results[key]
        return result

    return remembering
