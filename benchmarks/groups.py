"""The benchmark's rows, in groups. Each group gets a temporary folder for its files."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from statistics import median

from benchmarks.installing import first_run
from benchmarks.measure import (
    CERTIFY,
    STANDALONE,
    Cost,
    Measurement,
    call_apart,
    measure,
    wall_clock_on_every_core,
)
from benchmarks.rows import Figures, Row, faster, within

THEOREM = "certificates/mhr-9755.json"
BLOCKS = "bundled:mhr-9755-blocks"
DYNAMIC = "bundled:mhr-dynamic-93"
FIXED_SERVICE = "bundled:mhr-fixed-service-9604"

# Several rows are compared with each of these. Each is measured once, and only if it is needed.
BASELINE = cache(lambda: Cost(median(call_apart("baseline", "estimated_seconds", n) for n in range(3)), 0))
PROVE = measure(*CERTIFY, "prove", "-j1", repeats=5)
CLARABEL = measure(*CERTIFY, "prove", "-j1", "--solver", "clarabel")
VERIFY = measure(*CERTIFY, "verify", THEOREM, repeats=5)


def core(folder: Path) -> Iterator[Row]:
    yield Row("The baseline, extrapolated", lambda: Figures(BASELINE()))
    yield faster("`prove`", PROVE, BASELINE, 1_000, 300)
    yield faster(f"`verify {THEOREM}`", VERIFY, BASELINE, 4_000)
    cost = measure(*CERTIFY, "sharp", "--digits", 30, "-j1", repeats=3)
    yield faster("`sharp --digits 30`", cost, BASELINE, 200)
    small, large = (measure(*CERTIFY, "sharp", "--capacity", units, repeats=3) for units in (1_000, 10_000))
    yield within("`sharp --capacity 10000`", large, small, "C = 1,000", 15)
    uniform = "prove --valuations uniform --target 0.985"
    cost = measure(*CERTIFY, *uniform.split(), "-j1", "--out", folder / "uniform.json", repeats=3)
    yield within(f"`{uniform} --out …`", cost, PROVE, "`prove`", 20)


def blocks(folder: Path) -> Iterator[Row]:
    prove = (*CERTIFY, "prove", "--rule", "blocks", "-j1")
    yield faster("`prove --rule blocks`", measure(*prove, repeats=9), BASELINE, 16_000, 300)
    yield faster(f"`verify {BLOCKS}`", measure(*CERTIFY, "verify", BLOCKS, repeats=9), BASELINE, 15_000)
    for target, most in ("0.99", 1), ("0.999", 3), ("0.9999", 15), ("0.999989", 15), ("0.99999", 15):
        cost = measure(*prove, "--target", target, repeats=3, expect=1)
        yield within(f"`prove --rule blocks --target {target}`", cost, PROVE, "`prove`", most, 300)
    small, large = (measure(*CERTIFY, "sharp", "--capacity", 10**power, repeats=3) for power in (7, 9))
    yield within("`sharp --capacity 1000000000`", large, small, "C = 10^7", 10)


def checkers(folder: Path) -> Iterator[Row]:
    standalone = measure(*STANDALONE, THEOREM)
    yield within("The standalone checker, on the theorem", standalone, VERIFY, "`verify`", 30)
    for name, command, once in (
        ("`verify`", (*CERTIFY, "verify"), VERIFY),
        ("Standalone", STANDALONE, standalone),
    ):
        yield Row(f"{name}, on ten times the theorem", partial(_on_tenfold, command, once, folder))
        worst = cache(partial(_worst_refusal, command, folder))
        yield within(f"{name}, worst of the refusals", worst, VERIFY, "`verify`", 2, 1_000)


def _on_tenfold(command: tuple[str, ...], once: Measurement, folder: Path) -> Figures:
    cost = measure(*command, call_apart("sizes", "write_tenfold", folder))
    return within("", cost, once, "its time on one", 12, round(10 * once().megabytes)).figures()


def _worst_refusal(command: tuple[str, ...], folder: Path) -> Cost:
    paths = call_apart("sizes", "write_oversized", folder).values()
    costs = [measure(*command, path, expect=2)() for path in paths]
    return Cost(max(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def clarabel(folder: Path) -> Iterator[Row]:
    yield faster("`prove --solver clarabel`", CLARABEL, BASELINE, 35)
    yield within("`audit`", measure(*CERTIFY, "audit", "--jobs", 1), CLARABEL, "Clarabel `prove`", 1)


def threads(folder: Path) -> Iterator[Row]:
    audit = partial(wall_clock_on_every_core, *CERTIFY, "audit")
    default, limited = cache(audit), cache(partial(audit, OPENBLAS_NUM_THREADS="1"))
    yield within("`audit` on every core (wall clock)", default, limited, "with `OPENBLAS_NUM_THREADS=1`", 1.1)


def dynamic(folder: Path) -> Iterator[Row]:
    yield within(f"`verify {DYNAMIC}`", measure(*CERTIFY, "verify", DYNAMIC), VERIFY, "`verify`", 25)
    prove = (*CERTIFY, "prove", "--benchmark", "dynamic", "-j1")
    for capacity, target, expect in (3, "0.94", 0), (3, "0.98", 1), (3, "0.955", 3), (4, "0.955", 3):
        cost = measure(*prove, "--capacity", capacity, "--target", target, expect=expect)
        work = f"`prove --benchmark dynamic`: {target} at C = {capacity}"
        yield within(work, cost, CLARABEL, "Clarabel `prove`", 1)


def fixed_service(folder: Path) -> Iterator[Row]:
    for command, options, most in (
        ("prove --benchmark fixed-service", ["-j1"], 5),
        (f"verify {FIXED_SERVICE}", [], 1),
        ("sharp --benchmark fixed-service --digits 30", ["-j1"], 5),
    ):
        cost = measure(*CERTIFY, *command.split(), *options, repeats=3)
        yield within(f"`{command}`", cost, PROVE, "`prove`", most, 300)


def formal(folder: Path) -> Iterator[Row]:
    for certificate, most in (BLOCKS, 3), ("bundled:mhr-9755", 3), (DYNAMIC, 6):
        cost = measure(*CERTIFY, "formal", certificate, "-j1", "--out", folder / "coq")
        yield within(f"`formal {certificate}`, from clean", cost, CLARABEL, "Clarabel `prove`", most, 4_000)


def pricing(folder: Path) -> Iterator[Row]:
    for label, path in call_apart("pricing", "write_cases", folder).items():
        cost = measure(*CERTIFY, "price", path)
        yield within(f"`price`: {label}", cost, CLARABEL, "Clarabel `prove`", 1, 1_000)
    paths = call_apart("pricing", "write_table_and_exponential", folder)
    table, exponential = (measure(*CERTIFY, "price", path, repeats=3) for path in paths)
    yield within("`price`: a table of 1,000 rows, C = 5,000", table, exponential, "an exponential class", 3)
    yield Row("The static optimum, 20 classes", _static_optimum)


def _static_optimum() -> Figures:
    ours, theirs, never_worse = call_apart("pricing", "static_search_against_delta_grid")
    ratio, met = f"{theirs / ours:.0f}× faster than the Δ search", theirs / ours >= 20 and never_worse
    return Figures(Cost(ours, 0), ratio, "at least 20×, never worse", met)


def install(folder: Path) -> Iterator[Row]:
    light, full = (cache(partial(first_run, folder / name, name)) for name in ("light", "full"))

    def compared() -> Figures:
        ratio = light().seconds / full().seconds
        met = ratio <= 1 / 3 and light().megabytes < 100
        return Figures(light(), f"{ratio:.2f}× that", "at most 1/3, under 100 MB", met)

    yield Row("The full install (wall clock; MB on disk)", lambda: Figures(full()))
    yield Row("The light install (likewise)", compared)


def rerun(folder: Path) -> Iterator[Row]:
    cost = measure(*CERTIFY, "rerun", "--solver", "newton", "-j1")
    yield faster("`rerun --solver newton`", cost, BASELINE, 10)


_IN_ORDER = core, blocks, checkers, clarabel, threads, dynamic, fixed_service, formal, pricing, install, rerun
GROUPS: dict[str, Callable[[Path], Iterator[Row]]] = {
    group.__name__.replace("_", "-"): group for group in _IN_ORDER
}
