"""Things a user should know about input that was accepted."""

import warnings


class Notice(UserWarning):
    """Input was usable, but was not taken entirely as written."""


def notify(message: str) -> None:
    """Issue a `Notice` through the `warnings` module."""
    warnings.warn(message, Notice, stacklevel=2)
