"""`certify.rerun`: Algorithm 1 as the paper prints it, with every cell checked in Arb."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import islice

from flint import fmpq

from certify.capacities import Capacities
from certify.check.claims import Claim, statement
from certify.check.lower_bound.spans import Span, join_spans
from certify.check.lower_bound.statement import premises
from certify.check.numerals import exact
from certify.check.premises import Premise, without_coq
from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.commands import summaries
from certify.errors import InputError
from certify.exact import lower_text, to_fmpq, to_fraction
from certify.files import PathLike, atomic_writer, require_writable, write_atomically
from certify.jobs.batches import Progress, Runner
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.paper import ALGORITHM_LAST_CAPACITY, ALGORITHM_TARGET, algorithm_intervals, printed_bound
from certify.precision import isolated
from certify.request import (
    CapacityRequest,
    Number,
    parse_capacities,
    parse_choice,
    parse_count,
    parse_limits,
    parse_target,
    parse_valuations,
)
from certify.search.goal import SOLVERS
from certify.search.lower_bound.grid import CheckedStretch, Grid, Settings, Stretch, run_stretch
from certify.search.lower_bound.writer import heading
from certify.search.writer import claim_json, compact, left_open
from certify.short_repr import short_repr
from certify.text.layout import Part, Summarised

MOST_INTERVALS = 10**9
# A stretch is what one task solves and what memory holds: at most this many cells, and this many cells × C.
STRETCH_CELLS, STRETCH_STEPS = 1_000, 100_000


@dataclass(frozen=True)
class RerunRow:
    """The bound that Algorithm 1 proves at one capacity, on a grid of `intervals` cells."""

    capacity: int
    bound: Fraction  # proved
    intervals: int
    printed: Fraction | None  # in the paper's Table 5, if this row used its x and N


@short_repr
@dataclass(frozen=True)
class RerunResult(Summarised):
    """The answer of `rerun`: a row for each capacity, and the statement that they prove together."""

    rows: tuple[RerunRow, ...]
    bound: Fraction  # the least of the rows
    worst_capacity: int
    statement: str
    premises: tuple[str, ...]
    premise_details: tuple[Premise, ...] = field(default=(), repr=False)

    def summary(self) -> Iterator[Part]:
        return summaries.of_rerun(self)


@isolated
def rerun(
    capacity: CapacityRequest = (2, ALGORITHM_LAST_CAPACITY),
    target: Number = ALGORITHM_TARGET,
    intervals: int | None = None,
    *,
    solver: str = "clarabel",
    out: PathLike | None = None,
    explicit: bool = False,
    csv: PathLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> RerunResult:
    """Run the paper's Algorithm 1 on its uniform grid, and check every cell in Arb.

    Args:
        capacity: The numbers of units. A range without an end stops at 974, as the paper does.
        target: The algorithm's x. No capacity's bound is taken above it.
        intervals: The algorithm's N, which is the number of cells at each capacity. By default it is the
            paper's: 12,000 up to 100 units, and 100 beyond.
        solver: "clarabel", as in the paper, or the much faster "newton".
        out: A file for the certificate, with a line for every cell.
        explicit: Whether that certificate lists each line's multipliers.
        csv: A file for the table of results.
        limits, jobs, scheduler, progress: As in `prove`.

    Returns:
        A row for each capacity, with its proved bound and any value that Table 5 prints, and the least bound.

    Raises:
        InputError: An argument cannot be used, or the request is past `limits`.
        UndecidedError: The solver failed, or the checker refused a cell.

    >>> result = rerun("2..3", intervals=200, solver="newton")  # a coarse grid gives a weak bound
    >>> result.worst_capacity, round(float(result.bound), 2)
    (2, 0.94)
    """
    asked, workers, x = parse_capacities(capacity), Workers(jobs, scheduler), parse_target(target)
    settings = Settings(to_fmpq(x), parse_choice(solver, "solver", SOLVERS), explicit, out is not None)
    intervals = None if intervals is None else parse_count(intervals, "intervals", MOST_INTERVALS)
    grids = _grids(asked, settings.target, intervals, parse_limits(limits))
    path, csv_path = (None if file is None else require_writable(file) for file in (out, csv))
    if path and csv_path and path.resolve() == csv_path.resolve():
        raise InputError("--out and --csv name the same file")
    lengths = [max(1, min(STRETCH_CELLS, STRETCH_STEPS // grid.capacity)) for grid in grids]
    starts = [range(0, grid.intervals, length) for grid, length in zip(grids, lengths, strict=True)]
    stretches = (
        Stretch(grid, range(start, min(start + firsts.step, grid.intervals)))
        for grid, firsts in zip(grids, starts, strict=True)
        for start in firsts
    )
    with Journal(("rerun", settings, asked, intervals), path or csv_path) as journal, ExitStack() as stack:
        write = None if path is None else stack.enter_context(atomic_writer(path)).write
        runner = Runner(workers, journal, progress)
        checked = runner.run(partial(run_stretch, settings), stretches, sum(map(len, starts)))
        stack.enter_context(closing(checked))
        certificate, rows = _CertificateStream(write, solver), []
        for grid, firsts in zip(grids, starts, strict=True):
            spans = certificate.open_entry(grid, islice(checked, len(firsts)))
            bound = join_spans(grid.capacity, settings.target, grid.start, spans).bound
            certificate.close_entry(bound)
            printed = printed_bound(grid.capacity, x, grid.intervals)
            rows.append(RerunRow(grid.capacity, to_fraction(bound), grid.intervals, printed))
        worst = min(rows, key=lambda row: row.bound)
        claim = Claim(fmpq(1), to_fmpq(worst.bound), rows[0].capacity, rows[-1].capacity)
        certificate.close(claim)
        if csv_path:
            write_atomically(csv_path, _csv(rows))
    used = without_coq(premises(claim, "monotone", True, has_lines=any(row.intervals for row in rows)))
    return RerunResult(
        tuple(rows), worst.bound, worst.capacity, statement(claim), tuple(map(str, used)), used
    )


def _grids(asked: Capacities, target: fmpq, intervals: int | None, limits: Limits) -> list[Grid]:
    last = asked.last or ALGORITHM_LAST_CAPACITY
    if last < asked.first:
        raise InputError(
            f"capacity: past {ALGORITHM_LAST_CAPACITY}, where the paper stops, a range needs an end"
        )
    if last > limits.max_capacity:
        raise InputError(f"capacity: past the limit of {limits.max_capacity}; raise it with --max-capacity")
    sizes = {units: intervals or algorithm_intervals(units) for units in range(asked.first, last + 1)}
    steps = sum(capacity * (1 + 2 * size) for capacity, size in sizes.items())
    if steps > limits.max_work:
        raise InputError(
            f"the grid takes {steps} steps, past the limit of {limits.max_work}; raise --max-work"
        )
    return [Grid.spanning(capacity, target, size) for capacity, size in sizes.items()]


class _CertificateStream:
    """Writes lines as they pass. A bound is known only after its lines, so it follows them in the file."""

    def __init__(self, write: Callable[[bytes], object] | None, solver: str) -> None:
        self._write, self._separator = write, "\n"
        provenance = {"solver": solver, "grid": "uniform"}
        self._put(left_open(heading(parse_valuations("mhr"), "monotone", provenance), "capacities"))

    def open_entry(self, grid: Grid, stretches: Iterator[CheckedStretch]) -> Iterator[Span]:
        self._put(self._separator + left_open({"C": grid.capacity, "start": exact(grid.start)}, "lines"))
        self._separator = ",\n"
        for index, stretch in enumerate(stretches):
            self._put((",\n" if index else "\n") + stretch.text)
            yield stretch.span

    def close_entry(self, bound: fmpq) -> None:
        self._put(f'\n], "bound": "{exact(bound)}"}}')

    def close(self, claim: Claim) -> None:
        self._put(
            f'\n], "claim": {compact(claim_json(claim.bound, Capacities(claim.first, claim.last)))}}}\n'
        )

    def _put(self, text: str) -> None:
        if self._write:
            self._write(text.encode())


def _csv(rows: Sequence[RerunRow]) -> bytes:
    lines = ["C,bound,intervals,printed"]
    for row in rows:
        printed = "" if row.printed is None else lower_text(row.printed, 6)
        lines.append(f"{row.capacity},{lower_text(row.bound, 9)},{row.intervals},{printed}")
    return "\n".join([*lines, ""]).encode()
