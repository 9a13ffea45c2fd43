"""Options that several commands take."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar

import click

from certify.check.verdict import DEFAULT_LIMITS
from certify.cli.help import LimitOption
from certify.cli.output import Output
from certify.errors import InputError

Callback = TypeVar("Callback", bound=Callable[..., Any])

LIMIT_HELP = {
    "max_bytes": "The largest certificate, in bytes.",
    "max_digits": "The longest number, in characters. It also sets the checker's highest precision.",
    "max_capacity": "The largest capacity that is treated on its own.",
    "max_block_capacity": "The largest capacity in a block of capacities.",
    "max_work": "The most steps of checking for one certificate.",
}
BENCHMARK_HELP = {
    "inventory": "inventory: prices that see how many units are busy.",
    "fixed-service": "fixed-service: prices that also see for how long, when all service times are equal.",
    "dynamic": "dynamic: those prices under any law of service times.",
}
VALUATIONS_HELP = "mhr (monotone hazard rate), the wider class regular, the narrower uniform, or alpha=A."

jobs = click.option(
    "--jobs", "-j", type=int, metavar="N", help="Use N worker processes.  [default: one for each core]"
)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on this Dask cluster. It needs the extra named dask."
)
valuations = click.option(
    "--valuations",
    default="mhr",
    show_default=True,
    metavar="CLASS",
    help=f"What is assumed of customers' valuations: {VALUATIONS_HELP}",
)
timeout = click.option(
    "--timeout",
    cls=LimitOption,
    metavar="SECONDS",
    help="Stop after this long, with exit 3.  [default: none]",
)


def output(command: Callable[..., int]) -> Callable[..., int]:
    """Add `--verbose`, `--quiet` and `--json`. The command receives them as one argument, `output`."""

    @click.option("--verbose", "-v", is_flag=True, help="Also print the details behind the answer.")
    @click.option("--quiet", "-q", is_flag=True, help="Print no answer; the exit code gives it.")
    @click.option("--json", "as_json", is_flag=True, help="Print one JSON document instead.")
    @wraps(command)
    def with_output(*context: Any, as_json: bool, verbose: bool, quiet: bool, **others: Any) -> int:
        if verbose and quiet:
            raise InputError("--verbose does not go with --quiet")
        return command(*context, output=Output(as_json, verbose, quiet), **others)

    return with_output


def benchmark(choices: Sequence[str]) -> Callable[[Callback], Callback]:
    return click.option(
        "--benchmark",
        type=click.Choice(choices),
        default="inventory",
        show_default=True,
        help=" ".join(["The prices to compare with.", *(BENCHMARK_HELP[name] for name in choices)]),
    )


def capacity(default: str) -> Callable[[Callback], Callback]:
    return click.option(
        "--capacity",
        default=default,
        show_default=True,
        metavar="RANGE",
        help='The numbers of units: "22", "2..100", or "101.." for every number from 101 on.',
    )


def solver(default: str) -> Callable[[Callback], Callback]:
    return click.option(
        "--solver",
        type=click.Choice(["newton", "clarabel"]),
        default=default,
        show_default=True,
        help="clarabel solves the paper's dual program. newton finds the same solutions much faster.",
    )


def some_limits(*names: str) -> Callable[[Callback], Callback]:
    """Add one option for each named field of `Limits`."""

    def add(command: Callback) -> Callback:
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


def limits(command: Callback) -> Callback:
    return some_limits(*LIMIT_HELP)(command)


def long_search(command: Callback) -> Callback:
    """Add the options of a search that can be shared among workers."""
    return jobs(scheduler(some_limits("max_capacity", "max_work")(command)))
