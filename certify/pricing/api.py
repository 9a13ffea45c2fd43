"""The function `certify.price`: it searches, has the checker pass the certificate, and builds the result."""

from dataclasses import replace
from os import PathLike as OsPath
from pathlib import Path

from certify.drawing import require_plottable
from certify.errors import InputError, UndecidedError
from certify.files import PathLike, require_writable, write_atomically
from certify.jobs.batches import Progress
from certify.jobs.threads import one_blas_thread
from certify.precision import isolated
from certify.pricing.idle import with_idle_classes, without_idle_classes
from certify.pricing.model import System
from certify.pricing.plot import draw_prices
from certify.pricing.policies import Search
from certify.pricing.reading.inputs import shown
from certify.pricing.reading.system_toml import load_system
from certify.pricing.readout import read_off
from certify.pricing.results import Pricing
from certify.reports import report_on
from certify.request import parse_count
from certify.search.writer import document_bytes

DEFAULT_MAX_STATES = 50_000
MOST_STATES = 250_000
STAGES = 4  # the dynamic policy, the certificate, its check, and the result


@isolated
@one_blas_thread()
def price(
    system: System | PathLike,
    *,
    compare: bool = False,
    max_states: int = DEFAULT_MAX_STATES,
    out: PathLike | None = None,
    plot: PathLike | None = None,
    progress: Progress | None = None,
) -> Pricing:
    """Find the best static (fixed) prices for a system, and certify how much they give up.

    Args:
        system: A `System`, or the path of a TOML file that describes one (see docs/pricing.md).
        compare: Also bound the revenue of the paper's other static policies, in the result's `policies`.
        max_states: With several classes and more states than this, compare with the fluid bound in place
            of the best dynamic policy.
        out: Where to write the certificate, if anywhere.
        plot: Where to draw price against the number of busy units, as PNG, SVG or PDF.
        progress: Called with the number of stages done and the number of all stages.

    Returns:
        A `Pricing`. Every interval in it has been accepted by the checker.

    Raises:
        InputError: The system or an argument is faulty. The message names the place and the cause.
        UndecidedError: The checker accepted no result.

    >>> from certify.pricing import CustomerClass, Exponential, System
    >>> cars = CustomerClass("cars", arrival_rate=25, service_rate="0.1115", valuation=Exponential(mean=1))
    >>> result = price(System(capacity=22, classes=[cars]))
    >>> round(float(result.ratio.lower), 6)
    0.975538
    """
    max_states = parse_count(max_states, "max-states", MOST_STATES)
    if not isinstance(system, System | str | OsPath):
        raise InputError(f"expected a System or the path of a TOML file, found {shown(system)}")
    _require_outputs(None if isinstance(system, System) else system, out, plot)
    whole = system if isinstance(system, System) else load_system(system)
    done = progress or (lambda stage, stages: None)
    done(0, STAGES)
    search = Search(without_idle_classes(whole), max_states)
    if plot is not None and not search.is_one_class and search.states is None:
        raise InputError("plot: the state space is past the limit, so there is no dynamic policy to draw")
    _ = search.dynamic
    done(1, STAGES)
    certificate = document_bytes(search.certificate(compare))
    done(2, STAGES)
    report = report_on(certificate)
    if not report.verified:
        raise UndecidedError(f"the checker refused the search's certificate: {report.reason}")
    done(3, STAGES)
    report = report if out is None else replace(report, path=Path(out))
    result = with_idle_classes(read_off(search, certificate, report, compare), whole)
    if out is not None:
        write_atomically(out, certificate)
    if plot is not None:
        draw_prices(result, plot)
    done(STAGES, STAGES)
    return result


def _require_outputs(source: PathLike | None, out: PathLike | None, plot: PathLike | None) -> None:
    if plot is not None:
        require_plottable(plot)
    paths = [require_writable(path) for path in (out, plot) if path is not None]
    if paths and source is not None:
        paths.append(Path(source))
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("the system, the certificate and the plot need a file each")
