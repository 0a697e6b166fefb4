"""The partition function."""

from typing import cast

from fermigibbs.api.arguments import Real
from fermigibbs.api.grid import Grid
from fermigibbs.api.question import ask_for_log_z
from fermigibbs.api.results import LogPartition
from fermigibbs.api.sweep import sweep
from fermigibbs.problem.load import Source


def log_partition(
    h: Source, beta: Real, epsilon: Real = 1e-6, *, method: str = "series"
) -> LogPartition:
    """log tr exp(-beta H) within `epsilon`.

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature. "max" is 1 / (50 R d^2 L), the limit of Corollary 5.3. Larger
            values are taken too; a `Notice` says when the error is only an estimate.
        epsilon: The largest error to accept.
        method: "series" is the cluster expansion (Lemma 5.2). "dense" diagonalises, for up to 12
            modes at any beta. "auto" takes "dense" if it can answer, and otherwise "series".

    Raises:
        InputError: The accuracy is out of reach. The message names one that can be had.
    """
    (row,) = sweep(ask_for_log_z(h, method, epsilon), Grid((beta,))).rows
    return cast(LogPartition, row.results[0])
