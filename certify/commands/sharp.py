"""`certify.sharp`: encloses the exact worst-case share from both sides, and proves which capacity has it."""

from dataclasses import replace

from certify.check.verdict import DEFAULT_LIMITS, Limits
from certify.drawing import require_plottable
from certify.files import PathLike, require_writable
from certify.jobs.batches import Progress, Runner
from certify.jobs.journal import Journal
from certify.jobs.workers import Workers
from certify.precision import isolated
from certify.proving.choose import choose_method
from certify.proving.constant import ask_for_constant, enclose_constant
from certify.proving.plot import draw_shares
from certify.proving.request import METHOD_RULES, parse_request
from certify.proving.results import SharpResult, sharp_stem, write_sharp_results
from certify.request import CapacityRequest, parse_choice, parse_count

RULES = METHOD_RULES
BENCHMARKS = ("inventory", "fixed-service")  # those for which proofs and counterexamples meet
MOST_DIGITS = 250


@isolated
def sharp(
    capacity: CapacityRequest = "2..",
    digits: int = 12,
    *,
    valuations: str = "mhr",
    solver: str = "newton",
    out: PathLike | None = None,
    table: bool = False,
    csv: PathLike | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int | None = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
    rule: str | None = None,
    benchmark: str = "inventory",
    plot: PathLike | None = None,
) -> SharpResult:
    """Enclose the greatest share of the benchmark's revenue that one fixed price is sure to earn.

    Args:
        capacity: The numbers of units over which the worst case is taken, such as 22, "2..100" or "101..".
        digits: The two bounds differ by less than 10^−digits. The most is 250.
        out: A folder for the certificates.
        table: Whether to enclose the share at each capacity of the range too.
        csv: A file for that table.
        rule: "blocks", "quickest" or None, as in `prove`.
        benchmark: "inventory" or "fixed-service", as in `prove`.
        plot: A .png, .svg or .pdf file for a drawing of the share against the capacity.
        valuations, solver, limits, jobs, scheduler, progress: As in `prove`.

    Returns:
        The two bounds with a checked certificate for each, and the capacity that is proved to be the worst.

    Raises:
        InputError: An argument cannot be used, or the request is past `limits`.
        UndecidedError: The search found no certificate that the checker accepts.

    >>> result = sharp("20..24", digits=5)
    >>> result.worst_capacity, float(result.lower), float(result.upper)
    (22, 0.975538, 0.975539)
    """
    rule = None if rule is None else parse_choice(rule, "rule", RULES)
    benchmark = parse_choice(benchmark, "benchmark", BENCHMARKS)
    request = parse_request(None, capacity, valuations, benchmark, solver, rule, limits)
    workers = Workers(jobs, scheduler)
    request = ask_for_constant(request, parse_count(digits, "digits", MOST_DIGITS), table or csv is not None)
    csv_path = None if csv is None else require_writable(csv)
    if plot is not None:
        require_plottable(plot)
    request = replace(request, out=None if out is None else sharp_stem(request, out))
    method = choose_method(request)
    with Journal((method.rule, request), request.out or csv_path) as journal:
        result = enclose_constant(request, method, Runner(workers, journal, progress))
        result = write_sharp_results(request, result, csv_path)
    if plot is not None:
        draw_shares(request, result, plot)
    return result
