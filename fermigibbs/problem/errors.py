"""The one exception that bad input raises, and the parts of its messages."""

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager

_WIDTH = 70


class InputError(ValueError):
    """Input that cannot be used. The message names the cause."""


@contextmanager
def prefixed(subject: str) -> Iterator[None]:
    """Starts an `InputError`'s message with `subject`. It is too slow for a loop over terms."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def quote(value: object) -> str:
    """A short, one-line, printable rendering of anything a user supplied."""
    if isinstance(value, str):
        return repr(value if len(value) <= _WIDTH else value[: _WIDTH - 3] + "...")
    shortener = reprlib.Repr()
    shortener.maxlist = shortener.maxtuple = 12
    try:
        return shortener.repr(value)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "a very long number"
