"""Things a user should know about input that was accepted."""

import warnings
from math import ulp
from typing import SupportsFloat


class Notice(UserWarning):
    """Input was usable, but was not taken entirely as written."""


def notify(message: str) -> None:
    """Issue a `Notice` through the `warnings` module."""
    warnings.warn(message, Notice, stacklevel=2)


def notify_of_residue(largest: SupportsFloat) -> None:
    """Report the largest imaginary part that was dropped from a string, unless it is zero."""
    if largest:
        shown = max(float(largest), ulp(0))  # A tiny residue may round to zero.
        notify(f"dropped a non-Hermitian residue at rounding level (at most {shown:.1e})")


def notify_every_time(message: str) -> None:
    """Like `notify`, but not hidden by an earlier notice that had the same words."""
    # With no registry, the default filter has no memory of what it has shown.
    warnings.warn_explicit(message, Notice, __file__, 0, __name__)
