"""The `certify` command. Every way of ending maps to an exit code and, at most, one line on stderr.

Exit 1 means "no", and Python gives it for any uncaught exception. So this module imports only the
standard library, and lets nothing escape.
"""

import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from certify.cli.terminal import warn
from certify.errors import Exit, InputError, UndecidedError

INTERRUPTED = 130
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def run(arguments: Sequence[str]) -> int:
    """Run the command that the arguments name, and return its exit code."""
    try:
        from certify.cli.group import dispatch

        return dispatch(arguments)
    except InputError as error:
        return _complain(str(error), Exit.BAD_INPUT)
    except UndecidedError as error:
        return _complain(f"undecided: {error}", Exit.UNDECIDED)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return Exit.UNDECIDED
    except BaseException as error:  # a panic in Clarabel, or a library's sys.exit, is no Exception
        if isinstance(error, OSError) and error.errno in NO_ROOM:
            return _complain(f"cannot write the output: {error.strerror}", Exit.UNDECIDED)
        return _complain(f"internal failure: {error!r}", Exit.UNDECIDED)


def _complain(message: str, code: int) -> int:
    warn(message)
    return code


def main() -> NoReturn:
    streams = [stream for stream in (sys.stdout, sys.stderr) if isinstance(stream, io.TextIOWrapper)]
    for stream in streams:
        stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as after Ctrl-C
    gc.set_threshold(100_000)  # the default spends most of a large file's parse in collections
    code = run(sys.argv[1:])
    for stream in streams:
        try:
            stream.flush()
        except OSError:  # Python would try once more, and then exit with 120
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # spares the collection at exit
    sys.exit(code)
