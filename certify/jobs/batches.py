"""The runner, which sends jobs to the workers in batches and yields their results in a fixed order."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from certify.jobs.journal import Journal
from certify.jobs.workers import Workers

Progress = Callable[[int, int], None]  # (done, total)


class Recorded(Protocol):
    @property
    def record(self) -> object:
        """Return what the journal should keep of this result as JSON, or None to keep nothing."""


Key = TypeVar("Key")
Result = TypeVar("Result", bound=Recorded)


@dataclass(frozen=True)
class Runner:
    """Where jobs run, where their results are kept, and who is told of the progress."""

    workers: Workers = field(default_factory=Workers)
    journal: Journal | None = None
    progress: Progress | None = None

    def run(
        self,
        task: Callable[[Key, Any], Result],
        keys: Iterable[Key],
        count: int,
        batch_size: int = 1,
        name: str = "",
    ) -> Generator[Result, None, None]:
        """Yield `task(key, record)` for each of the `count` keys, in their order.

        `record` is what an earlier run kept for that key in the journal, or None. `batch_size` keys go to a
        worker at once. `name` keeps these jobs apart from others that share the journal.
        """

        def batches() -> Iterator[list[tuple[Key, Any]]]:
            remaining = iter(keys)
            while batch := list(islice(remaining, batch_size)):
                yield [(key, self.journal and self.journal.recall(f"{name}{key}")) for key in batch]

        with closing(
            self.workers.map(partial(_run_batch, task), batches(), -(-count // batch_size))
        ) as finished:
            for done, (key, result, is_new) in enumerate(chain.from_iterable(finished), 1):
                if is_new and self.journal:
                    self.journal.keep(f"{name}{key}", result.record)
                if self.progress:
                    self.progress(done, count)
                yield result


def _run_batch(
    task: Callable[[Key, Any], Result], batch: list[tuple[Key, Any]]
) -> list[tuple[Key, Result, bool]]:
    results = [(key, task(key, record), record) for key, record in batch]
    return [(key, result, result.record not in (None, record)) for key, result, record in results]
