"""`certify.prove`: proves or refutes a target at each capacity of a range."""

from dataclasses import replace

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.files import PathLike, require_writable
from certify.jobs.batches import Progress, Runner
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.precision import isolated
from certify.proving.choose import choose_method
from certify.proving.request import RULES as RULES
from certify.proving.request import parse_request
from certify.proving.results import ProveResult, write_results
from certify.request import CapacityRequest, Number, parse_benchmark
from certify.search.arithmetic import DEFAULT_PRECISION

DEFAULT_TARGETS = {"inventory": "0.9755", "fixed-service": "0.9604", "dynamic": "0.93"}


@isolated
def prove(
    target: Number | None = None,
    capacity: CapacityRequest = "2..",
    *,
    valuations: str = "mhr",
    benchmark: str = "inventory",
    solver: str = "newton",
    rule: str | None = None,
    explicit: bool = False,
    out: PathLike | None = None,
    precision: int = DEFAULT_PRECISION,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ProveResult:
    """Decide, at each capacity, whether one fixed price always earns `target` of the benchmark's revenue.

    Args:
        target: The share asked for, such as "0.98", "98%" or "15/19". By default it is 0.9755, 0.9604 or
            0.93, according to the benchmark.
        capacity: The numbers of units, such as 22, "2..100" or "101..".
        valuations: "mhr" (monotone hazard rate), "regular", "uniform" or "alpha=A".
        benchmark: The prices to compare with. "inventory" prices see how many units are busy, and "dynamic"
            prices also see for how long. "fixed-service" is "dynamic" when every service takes the same time.
        solver: "newton" or "clarabel", which finds the lines for the paper's lemmas.
        rule: "monotone" or "chord" for the paper's lemmas, or "blocks". "quickest" takes the lemmas while
            they need only a few seconds. With None, the lemmas are used while they are within `limits`.
        explicit: Whether the lemmas' certificate lists each line's multipliers.
        out: The file for the certificate, which is written only if every capacity is proved. Otherwise the
            certificates of the proved and refuted ranges, and the worst counterexample, go beside it.
        precision: A target that equals the exact worst-case share to this many digits is left undecided.
        limits: The most work that may be started.
        jobs: The number of worker processes, or None for one on each core.
        scheduler: The address of a Dask cluster to run on instead.
        progress: A function that is called with the number of jobs done and their total.

    Returns:
        The proved, refuted and undecided ranges, with their checked certificates. The result is true only if
        every capacity is proved.

    Raises:
        InputError: An argument cannot be used, or the request is past `limits`.
        UndecidedError: The work was cut short, for example by a lost worker.

    >>> result = prove("0.98", "2..10")
    >>> [str(part) for part in result.proved], [str(part) for part in result.refuted], bool(result)
    (['2..5'], ['6..10'], False)
    """
    target = DEFAULT_TARGETS[parse_benchmark(benchmark)] if target is None else target
    request = parse_request(
        target, capacity, valuations, benchmark, solver, rule, limits, explicit, precision
    )
    workers = Workers(jobs, scheduler)
    request = replace(request, out=None if out is None else require_writable(out))
    method = choose_method(request)
    with Journal((method.rule, request), request.out) as journal:
        outcomes = method.search(Runner(workers, journal, progress))
        return write_results(request, method.rule, outcomes)
