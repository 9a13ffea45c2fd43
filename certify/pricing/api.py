"""`certify.price`."""

from dataclasses import replace
from os import PathLike as OsPath
from pathlib import Path

from certify.errors import InputError, UndecidedError
from certify.files import PathLike, require_writable, write_atomically
from certify.jobs.batches import Progress
from certify.precision import isolated
from certify.pricing.idle import with_idle_classes, without_idle_classes
from certify.pricing.model import System
from certify.pricing.plot import draw_prices, require_plottable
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
def price(
    system: System | PathLike,
    *,
    compare: bool = False,
    max_states: int = DEFAULT_MAX_STATES,
    out: PathLike | None = None,
    plot: PathLike | None = None,
    progress: Progress | None = None,
) -> Pricing:
    """The best static prices for a system or its TOML file, with a certified gap to the best dynamic policy.

    `compare` also encloses the paper's other static policies. With several classes and more than
    `max_states` states, the benchmark is the fluid bound. `out` receives the certificate, and `plot` a PNG,
    SVG or PDF of price against occupancy. `progress` is called with the stages done, and their number.
    Raises `InputError` for a fault in the request, and `UndecidedError` if the checker accepts no result.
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
