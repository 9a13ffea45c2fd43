"""What the API raises, and the exit codes of the command line."""

from enum import IntEnum


class Exit(IntEnum):
    """The exit codes. The worst of several outcomes has the greatest code."""

    VERIFIED = 0
    NOT_SO = 1
    BAD_INPUT = 2
    UNDECIDED = 3


class InputError(ValueError):
    """A request or file that cannot be used. The message is one line, with the place and the cause.

    >>> import certify
    >>> certify.prove("1.5")
    Traceback (most recent call last):
    certify.errors.InputError: target: 1.5 is not strictly between 0 and 1
    """


class UndecidedError(RuntimeError):
    """The work ended without an answer that the checker accepts, for example because a worker was lost.

    `prove` does not raise this for a capacity that it cannot decide. It lists that in its result.
    """
