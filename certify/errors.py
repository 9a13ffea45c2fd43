"""What the API raises, and the exit codes of the command line."""

from enum import IntEnum


class Exit(IntEnum):
    """Ordered so that the worst outcome of several is their maximum."""

    VERIFIED = 0
    NOT_SO = 1
    BAD_INPUT = 2
    UNDECIDED = 3


class InputError(ValueError):
    """A request or file that cannot be used. The message is one line, with the place and the cause."""


class UndecidedError(RuntimeError):
    """The work ended without an answer that the checker accepts."""
