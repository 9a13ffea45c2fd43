"""The `certify` command. Every way of ending maps to an exit code and, at most, one line on stderr."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from certify import __version__
from certify.cli.output import printable
from certify.errors import Exit, InputError, UndecidedError

COMMANDS = ("prove", "verify", "show", "rerun", "sharp", "price", "audit")
INTERRUPTED = 130


class Commands(click.Group):
    """Loads a command when it is called, so that `verify` does not wait for the solvers."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"certify.cli.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def certify() -> None:
    """Prove and check the guarantees of static pricing for reusable resources.

    Exit codes: 0 verified, 1 not so, 2 bad usage or input, 3 undecided.
    """


def run(arguments: Sequence[str]) -> int:
    """Each command returns its exit code."""
    try:
        # Not click's own main, which ends a broken pipe with exit 1, our "not so".
        with certify.make_context("certify", list(arguments)) as context:
            return int(certify.invoke(context))
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return Exit.BAD_INPUT
    except click.ClickException as error:
        return _complain(error.format_message(), Exit.BAD_INPUT)
    except InputError as error:
        return _complain(str(error), Exit.BAD_INPUT)
    except UndecidedError as error:
        return _complain(f"undecided: {error}", Exit.UNDECIDED)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the final flush fails again
        return Exit.UNDECIDED
    except Exception as error:
        return _complain(f"internal failure: {error!r}", Exit.UNDECIDED)


def _complain(message: str, code: int) -> int:
    click.echo(f"certify: {printable(message)}", err=True)
    return code


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl-C
    gc.set_threshold(100_000)  # the default spends most of a large file's parse in collections
    sys.exit(run(sys.argv[1:]))
