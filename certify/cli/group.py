"""Finds the command that the arguments name, and runs it."""

from collections.abc import Sequence
from importlib import import_module

import click

from certify import __version__
from certify.errors import Exit, InputError


class Commands(click.Group):
    """Loads a command when it is called, so that `verify` does not wait for the solvers."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(ctx.obj)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"certify.cli.{cmd_name}").command if cmd_name in ctx.obj else None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def certify() -> None:
    """Prove and check the guarantees of static pricing for reusable resources.

    Exit codes: 0 verified, 1 not so, 2 bad usage or input, 3 undecided.
    """


def dispatch(commands: Sequence[str], arguments: Sequence[str]) -> int:
    try:
        # Not click's own main, which ends a broken pipe with exit 1, our "not so".
        with certify.make_context("certify", list(arguments), obj=commands) as context:
            return int(certify.invoke(context))
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return Exit.BAD_INPUT
    except click.ClickException as error:
        raise InputError(error.format_message()) from None
