"""Prints each speed and memory target as a ratio to a baseline of the same run, in Markdown."""

import compileall
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks.groups import GROUPS
from benchmarks.measure import use_one_core
from benchmarks.rows import HEADING


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(list(GROUPS)))
@click.option("--only", multiple=True, metavar="TEXT", help="Measure only the rows whose work contains TEXT.")
def main(groups: tuple[str, ...], only: tuple[str, ...]) -> None:
    """Measure these groups of targets, or all. Exits 1 if a target is missed."""
    use_one_core()
    compileall.compile_dir("certify", quiet=1)  # as an installation does, even if Python may not write caches
    with TemporaryDirectory() as folder:
        rows = [row for name in groups or GROUPS for row in GROUPS[name](Path(folder))]
        if unknown := [text for text in only if not any(text in row.work for row in rows)]:
            raise click.UsageError(f"--only: no row of these groups contains {unknown[0]!r}")
        click.echo(HEADING)
        all_met = True
        for row in rows:
            if not only or any(text in row.work for text in only):
                figures = row.figures()
                click.echo(f"| {row.work} | {figures} |")
                all_met &= figures.met
    raise SystemExit(not all_met)


if __name__ == "__main__":
    main()
