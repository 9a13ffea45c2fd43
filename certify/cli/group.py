"""Finds the command that the arguments name, and runs it."""

from collections.abc import Sequence
from importlib import import_module

import click

from certify import __version__
from certify.cli.help import Command
from certify.errors import Exit, InputError

# Each command has a module of the same name in this package.
COMMANDS = {
    "prove": "Prove or refute that one fixed price always earns a given share.",
    "verify": "Check stored certificates.",
    "show": "Explain what one certificate proves, down to each inequality.",
    "sharp": "Find the exact share that can be guaranteed.",
    "rerun": "Repeat the paper's Algorithm 1, and compare with its Table 5.",
    "audit": "Check every figure that the paper prints, and write a report.",
    "formal": "Have the proof assistant Coq prove a certificate's claim.",
    "price": "Find the best prices for one system of your own.",
}
EXIT_CODES = (
    "Exit codes: 0 means yes, 1 means no, 2 means bad usage or input, and 3 means undecided. "
    "`certify COMMAND --help` explains a command."
)


class Commands(Command, click.Group):
    """Loads a command only when it is called, so that `verify` does not wait for the solvers."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"certify.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))
        super().format_options(ctx, formatter)


@click.group(
    cls=Commands,
    epilog=EXIT_CODES,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__)
def certify() -> None:
    """A seller rents out a number of units. How much revenue is lost by charging one fixed price, where
    prices could change with the number of busy units? certify proves and checks the answers in Elmachtoub
    and Shi, "The Power of Static Pricing for Reusable Resources".

    Examples:
      certify prove                      # prove the paper's 97.55%, in seconds
      certify verify bundled:mhr-9755    # check the stored proof of it
      certify audit                      # check every figure in the paper
    """


def dispatch(arguments: Sequence[str]) -> int:
    """Run the command, and return its exit code."""
    try:
        # Not click's own main, which ends a broken pipe with exit 1, our "no".
        with certify.make_context("certify", list(arguments)) as context:
            return int(certify.invoke(context))
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return Exit.BAD_INPUT
    except click.ClickException as error:
        raise InputError(error.format_message()) from None
