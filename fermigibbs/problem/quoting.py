"""Users' text inside messages."""

import reprlib

_WIDTH = 70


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
