"""Has Coq prove the stored certificates and a fresh one of each kind, and coqchk recheck the general proofs.

Each result is built from clean by `certify formal`, and its theorem must be the one written below.
The variable CERTIFY names the program to run, such as that of an installed wheel.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

SCRIPTS = Path(__file__).resolve().parent
SOURCES = {path.name: path for path in (SCRIPTS.parent / "certify" / "formal").rglob("*.v")}
CERTIFY = Path(shutil.which(named := os.environ.get("CERTIFY", SCRIPTS / "certify")) or named).absolute()
MAPPING = ("-Q", ".", "Certify")
Task = Callable[[Path], str]  # works in the folder, and returns what it has shown


@dataclass(frozen=True)
class Case:
    name: str  # of the stored certificate, or of the file that `search` writes
    statement: str  # what `Theorem result` must state
    target: str | None = None  # the share that a counterexample is to refute
    search: str | None = None  # for a fresh certificate, the arguments of the command that makes it
    search_exit: int = 0


def term(definition: str, *numbers: str) -> str:
    return " ".join([definition, *("({}/{})".format(*Fraction(text).as_integer_ratio()) for text in numbers)])


def each(first: int, last: int | None, *terms: str) -> str:
    """State that the terms hold at every capacity from `first` to `last`."""
    bounded = "" if last is None else f"(C <= {last if last <= 5_000 else f'Z.to_nat {last}'})%nat -> "
    return f"forall C, ({first} <= C)%nat -> {bounded}" + " /\\ ".join(f"{one} C" for one in terms)


def mhr(share: str, first: int = 2, last: int | None = None) -> str:
    return each(first, last, term("guarantee", share), term("geometric_guarantee", share))


def counterexample(name: str, capacity: int, share: str, alpha: str | None = None) -> Case:
    refuted = term("refuted", share) if alpha is None else term("alpha_refuted", alpha, share)
    return Case(name, f"{refuted} {capacity}", share)


def fresh(name: str, options: str, statement: str, search_exit: int = 0) -> Case:
    return Case(name, statement, search=f"prove {options} --out {name}.json", search_exit=search_exit)


ANY_LOW = "forall low, 0 <= low -> {} low"
# In each list, the longer builds come first, so that the processors finish at about the same time.
ONE_OF_EACH_KIND = (
    Case("mhr-dynamic-93", each(2, None, term("dynamic_guarantee", "0.93"))),
    Case("mhr-9755", mhr("0.9755")),
    Case("c2-uniform-any", ANY_LOW.format(term("two_unit_guarantee", "0.99536"))),
    Case("mhr-9755-blocks", mhr("0.9755")),
    Case("mhr-995-refuted", each(2, 9_015, term("refuted", "0.995"))),
    counterexample("mhr-sharp-upper", 22, "0.975538277646737352759379654248"),
    Case("regular-15-19", each(2, None, term("regular_guarantee", "15/19"))),
)
OTHER_STORED = (
    Case("uniform-sharp-lower", each(2, None, term("alpha_guarantee", "2", "0.9850691965301"))),
    Case("mhr-sharp-lower", mhr("0.9755382776467373527593796542475")),
    Case("mhr-table5", mhr("0.975501", last=974)),
    Case("alpha-0.5-sharp-lower", each(2, None, term("alpha_guarantee", "0.5", "0.9615387059298"))),
    Case("mhr-sharp-blocks", mhr("0.975538277646737352759379654247")),
    Case("uniform-985-blocks", each(2, None, term("alpha_guarantee", "2", "0.985"))),
    Case("mhr-c2-sharp-lower", mhr("0.9907331042745812570891560397575", last=2)),
    Case("c2-mhr-9906", mhr("0.9906", last=2)),
    Case("c2-mhr-9906-blocks", mhr("0.9906", last=2)),
    Case("c2-uniform-from-zero", f"{term('two_unit_guarantee', '0.9953725')} 0"),
    counterexample("mhr-c2-sharp-upper", 2, "0.990733104274581257089156039758"),
    counterexample("uniform-sharp-upper", 38, "0.985069196531", alpha="2"),
    counterexample("alpha-0.5-sharp-upper", 13, "0.96153870593", alpha="0.5"),
)
FRESH = (
    fresh(
        "fresh-dynamic",
        "--benchmark dynamic --target 0.9 --capacity 3",
        each(3, 3, term("dynamic_guarantee", "0.9")),
    ),
    fresh("fresh-lower-bound", "--rule monotone --target 0.97 --capacity 20..22", mhr("0.97", 20, 22)),
    fresh(
        "fresh-blocks",
        "--rule blocks --valuations alpha=1/2 --target 0.95",
        each(2, None, term("alpha_guarantee", "0.5", "0.95")),
    ),
    Case(
        "fresh.refuted-C20-22",
        each(20, 22, term("alpha_refuted", "2", "0.99")),
        search="prove --rule blocks --valuations uniform --target 0.99 --capacity 20..22 --out fresh.json",
        search_exit=1,
    ),
    Case("mhr-c5-sharp-upper", f"{term('refuted', '0.99')} 5", "0.99", search="sharp --capacity 5 --out ."),
    fresh(
        "fresh-two-unit",
        "--two-unit-uniform from-zero --target 0.99",
        f"{term('two_unit_guarantee', '0.99')} 0",
    ),
    fresh(
        "fresh-regular",
        "--valuations regular --target 0.9 --capacity 50..",
        each(50, None, term("regular_guarantee", "0.9")),
    ),
)


class Failure(Exception):
    """One build did not end as it must."""


def run(folder: Path, *command: str | Path, expect: int = 0) -> None:
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != expect:
        raise Failure(f"`{shlex.join(words)}` exited with {done.returncode}:\n{done.stdout[-3_000:]}")


def prove(case: Case, folder: Path) -> str:
    certificate = f"bundled:{case.name}"
    if case.search is not None:
        run(folder, CERTIFY, *case.search.split(), expect=case.search_exit)
        certificate = f"{case.name}.json"
    target = () if case.target is None else ("--target", case.target)
    run(folder, CERTIFY, "formal", certificate, *target, "--out", ".")
    theorem = f"Theorem result : {case.statement}."
    if theorem not in (folder / "Result.v").read_text("utf-8").splitlines():
        raise Failure(f"Result.v does not state\n{theorem}")
    for name, source in SOURCES.items():
        if (folder / name).exists() and (folder / name).read_bytes() != source.read_bytes():
            raise Failure(f"its {name} is not the file that coqchk rechecks, {source}")
    return f"Coq proved {case.statement}"


def recheck_general_proofs(folder: Path) -> str:
    for source in SOURCES.values():
        shutil.copy(source, folder)
    run(folder, "coq_makefile", *MAPPING, *SOURCES, "-o", "Makefile")
    run(folder, "make")
    run(folder, "coqchk", "-silent", *MAPPING, *(f"Certify.{path.stem}" for path in SOURCES.values()))
    return f"coqchk accepts all {len(SOURCES)} files, and the libraries that they load"


def succeeds(task: Task, folder: Path) -> bool:
    """Run one task in its own folder, and print how it ended."""
    started = time.monotonic()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        outcome = task(folder)
    except (Failure, OSError) as error:
        print(f"{folder.name} FAILED: {error}", file=sys.stderr, flush=True)
        return False
    print(f"{folder.name} ({time.monotonic() - started:.0f} s): {outcome}.", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/formal", description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, metavar="DIR", help="keep the folders in this one")
    parser.add_argument("--each-kind", action="store_true", help="build one stored certificate of each kind")
    parser.add_argument("--only", action="append", metavar="NAME", help="run only this; may be repeated")
    arguments = parser.parse_args()
    cases = (*(() if arguments.each_kind else OTHER_STORED), *ONE_OF_EACH_KIND, *FRESH)
    tasks: dict[str, Task] = {"general-proofs": recheck_general_proofs}
    tasks |= {case.name: partial(prove, case) for case in cases}
    if unknown := set(arguments.only or ()) - set(tasks):
        parser.error(f"--only: expected one of {', '.join(tasks)}; found {', '.join(sorted(unknown))}")
    names = arguments.only or list(tasks)
    # In a new clone, the first run installs the packages, and two runs must not do that at once.
    if not CERTIFY.is_file() or subprocess.run([CERTIFY, "--version"]).returncode != 0:
        parser.error(f"cannot run {CERTIFY}")
    with TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        out = (arguments.out or Path(scratch)).absolute()
        passed = sum(pool.map(lambda name: succeeds(tasks[name], out / name), names))
    print(f"{passed} of {len(names)} succeeded.")
    return 0 if passed == len(names) else 1


if __name__ == "__main__":
    sys.exit(main())
