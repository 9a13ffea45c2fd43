"""Rebuilds certificates/ and docs/figures/. A certificate is checked before it replaces the old one.

The two files of the kind `fixed-service` have no recipe, since nothing searches for that kind.
"""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import click

import certify
from certify.audit.context import AuditContext
from certify.audit.evidence.values import NoEvidence
from certify.audit.report.figures import render
from certify.commands.prove_two_unit import prove_two_unit
from certify.exact import lower_text, to_fmpq
from certify.files import write_atomically
from certify.paper import ALGORITHM_LAST_CAPACITY, LEMMA_9, TABLE_5
from certify.request import Capacities, parse_valuations
from certify.search.goal import Goal
from certify.search.lower_bound.assembly import assemble
from certify.search.lower_bound.one_capacity import Covered, decide
from scripts import dynamic_figure

ROOT = Path(__file__).parents[1]
STORED, FIGURES = ROOT / "certificates", ROOT / "docs" / "figures"

Recipe = Callable[[Path], object]  # a false result means that it failed


def table_5(path: Path) -> bool:
    """Each capacity at its own printed bound, which `prove` with its single target cannot write."""

    def goal(bound: str) -> Goal:
        return Goal(to_fmpq(Fraction(bound)), parse_valuations("mhr"), cell_rule="chord")

    outcomes = [
        decide(goal(TABLE_5.get(units, LEMMA_9)), units) for units in range(2, ALGORITHM_LAST_CAPACITY + 1)
    ]
    covers = [outcome for outcome in outcomes if isinstance(outcome, Covered)]
    return bool(
        assemble(goal(LEMMA_9), Capacities(2, ALGORITHM_LAST_CAPACITY), covers).written_to(path).report
    )


def refuted_995(path: Path) -> bool:
    """Only the refuted range of 99.5%, which `prove` would write beside a counterexample."""
    (refutation,) = certify.prove("0.995", "2..9015", rule="blocks").refutations
    return bool(refutation.written_to(path).report)


def fixed_service_constant(path: Path) -> bool:
    """Store only the two sides. The certificates for the other capacities repeat the lower side's blocks."""
    result = certify.sharp(digits=30, benchmark="fixed-service", jobs=None)
    result.lower_certificate.written_to(Path(f"{path}-lower.json"))
    result.upper_certificate.written_to(Path(f"{path}-upper.json"))
    return True


def figures_folder(path: Path) -> Path:
    return FIGURES if path.parent == STORED else path.parent


def dynamic_bounds(path: Path) -> bool:
    write_atomically(figures_folder(path) / path.name, dynamic_figure.table())
    return True


def figures(path: Path) -> bool:
    """Drawn from the certificates beside `path`, and written there unless those are the stored ones."""
    folder, context = figures_folder(path), AuditContext(path.parent)
    for name in "guarantees", "alpha":
        write_atomically(folder / f"{name}.svg", render(context, name, "svg"))
    bounds = folder / "dynamic.csv" if (folder / "dynamic.csv").exists() else FIGURES / "dynamic.csv"
    write_atomically(folder / "dynamic.svg", dynamic_figure.drawing(context, bounds.read_text("utf-8")))
    return True


RECIPES: dict[str, Recipe] = {
    "mhr-9755.json": lambda path: certify.prove(solver="clarabel", rule="monotone", out=path, jobs=None),
    "c2-mhr-9906.json": lambda path: certify.prove(
        "0.9906", 2, solver="clarabel", rule="monotone", explicit=True, out=path
    ),
    "mhr-9755-blocks.json": lambda path: certify.prove(rule="blocks", out=path),
    "c2-mhr-9906-blocks.json": lambda path: certify.prove("0.9906", 2, rule="blocks", out=path),
    "mhr-sharp-blocks.json": lambda path: certify.prove(
        lower_text(certify.sharp(22, digits=32).lower, 30), rule="blocks", out=path
    ),
    "mhr-995-refuted.json": refuted_995,
    "uniform-985-blocks.json": lambda path: certify.prove(
        "0.985", valuations="uniform", rule="blocks", out=path
    ),
    "mhr-dynamic-93.json": lambda path: certify.prove(benchmark="dynamic", out=path, jobs=None),
    "regular-15-19.json": lambda path: certify.prove("15/19", valuations="regular", out=path),
    "mhr-table5.json": table_5,
    "mhr-sharp": lambda path: certify.sharp(digits=30, out=path.parent, jobs=None),
    "mhr-c2-sharp": lambda path: certify.sharp(2, digits=30, out=path.parent),
    "uniform-sharp": lambda path: certify.sharp(valuations="uniform", out=path.parent, jobs=None),
    "alpha-0.5-sharp": lambda path: certify.sharp(valuations="alpha=1/2", out=path.parent, jobs=None),
    "c2-uniform-from-zero.json": lambda path: prove_two_unit("0.9953725", "from-zero", path),
    "c2-uniform-any.json": lambda path: prove_two_unit("0.99536", "any", path),
    "mhr-fixed-service-9604.json": lambda path: certify.prove(benchmark="fixed-service", out=path, jobs=None),
    "mhr-fixed-service-sharp": fixed_service_constant,
    "rerun.csv": lambda path: certify.rerun(solver="newton", csv=path, jobs=None),
    "dynamic.csv": dynamic_bounds,
    "figures": figures,
}


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(RECIPES)), metavar="[NAME]...")
@click.option(
    "--into",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=STORED,
    help="Another folder to write to.",
)
def main(names: tuple[str, ...], into: Path) -> None:
    """Rebuild the named files, or all of them."""
    for name in names or RECIPES:
        click.echo(name, err=True)
        try:
            succeeded = RECIPES[name](into / name)
        except (certify.InputError, certify.UndecidedError, NoEvidence) as error:
            raise click.ClickException(f"{name}: {error}") from None
        if not succeeded:
            raise click.ClickException(f"{name}: not proved")


if __name__ == "__main__":
    main()
