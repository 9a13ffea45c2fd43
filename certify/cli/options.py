"""Options that several commands take."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import click

from certify.check.verdict import DEFAULT_LIMITS
from certify.cli.help import LimitOption
from certify.cli.output import Output
from certify.errors import InputError
from certify.request import BENCHMARKS

Command = TypeVar("Command", bound=Callable[..., Any])

LIMIT_HELP = {
    "max_bytes": "Largest certificate, in bytes.",
    "max_digits": "Longest number, in characters; also sets the checker's highest precision.",
    "max_capacity": "Largest capacity with an entry of its own.",
    "max_block_capacity": "Largest capacity in a block.",
    "max_work": "Most steps of checking for one certificate.",
}

as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document; exact numbers are strings."
)
jobs = click.option(
    "--jobs", "-j", type=int, metavar="N", help="Worker processes.  [default: one for each core]"
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster (needs the dask extra)."
)
valuations = click.option(
    "--valuations",
    default="mhr",
    show_default=True,
    metavar="CLASS",
    help="regular, mhr, uniform or alpha=A.",
)
benchmark = click.option(
    "--benchmark",
    type=click.Choice(BENCHMARKS),
    default="inventory",
    show_default=True,
    help="Compare with prices that see how many units are busy, or also for how long.",
)


def output(command: Callable[..., int]) -> Callable[..., int]:
    """Add `--verbose`, `--quiet` and `--json`. The command receives them as one argument, `output`."""

    @click.option("--verbose", "-v", is_flag=True, help="Also print the details behind the answer.")
    @click.option("--quiet", "-q", is_flag=True, help="Print no answer; the exit code gives it.")
    @as_json
    @wraps(command)
    def with_output(*context: Any, as_json: bool, verbose: bool, quiet: bool, **others: Any) -> int:
        if verbose and quiet:
            raise InputError("--verbose does not go with --quiet")
        return command(*context, output=Output(as_json, verbose, quiet), **others)

    return with_output


def capacity(default: str) -> Callable[[Command], Command]:
    return click.option(
        "--capacity", default=default, show_default=True, metavar="R", help="22, 2..100 or 101.."
    )


def solver(default: str) -> Callable[[Command], Command]:
    return click.option(
        "--solver", type=click.Choice(["newton", "clarabel"]), default=default, show_default=True
    )


def some_limits(*names: str) -> Callable[[Command], Command]:
    """One option for each named field of `Limits`."""

    def add(command: Command) -> Command:
        for name in reversed(names):
            flag, default = f"--{name.replace('_', '-')}", getattr(DEFAULT_LIMITS, name)
            command = click.option(
                flag,
                cls=LimitOption,
                type=click.IntRange(min=1),
                default=default,
                show_default=True,
                metavar="N",
                help=LIMIT_HELP[name],
            )(command)
        return command

    return add


def limits(command: Command) -> Command:
    return some_limits(*LIMIT_HELP)(command)


def sweep(command: Command) -> Command:
    """What every long sweep takes."""
    return as_json(jobs(scheduler(some_limits("max_capacity", "max_work")(command))))
