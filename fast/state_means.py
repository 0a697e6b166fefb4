"""Means of whole operators in one matching state."""

import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.observables import parse_observables


def operators_of(modes: int, observables: list[Any], source: Source | None) -> list[Hamiltonian]:
    """Reads observables as `expect` does. Without H, those that depend on it are refused."""
    if source is None:
        for given in observables:
            name = given.strip().lower() if isinstance(given, str) else ""
            if re.fullmatch(r"[a-z][^\[({]*", name) and name != "number":
                raise InputError(
                    f"observable {quote(given)}: a name other than number needs the Hamiltonian; "
                    "pass it as h"
                )
    h = Hamiltonian.from_terms(modes, []) if source is None else load(source)
    if h.modes != modes:
        raise InputError(f"h has {h.modes:,} modes, and the state has {modes:,}")
    try:
        return [operator for _, operator in parse_observables(h, observables)]
    except InputError as error:
        if source is None and re.search(r"\bH\b", str(error)):
            raise InputError(f"{error} (no h was passed, so H is only the state's modes)") from None
        raise


def _string_means(partner: NDArray[np.int64], strings: NDArray[np.int32]) -> NDArray[np.int64]:
    """For rows of increasing sites, all paired: 0 unless a row is a union of pairs, else a sign."""
    count, width = strings.shape
    signed = partner[strings]
    offsets = np.arange(count)[:, None]
    keys = (strings + offsets * len(partner)).ravel()
    wanted = np.abs(signed) - 1 + offsets * len(partner)
    found = np.searchsorted(keys, wanted)
    closed = (keys.take(found, mode="clip") == wanted).all(axis=1)
    mate, columns = found - offsets * width, np.arange(width)
    # Each reversed pair flips the sign, and so does each crossing of two pairs.
    flips = ((signed < 0) & (mate > columns)).sum(axis=1)
    for column in range(width - 2):
        end, later = mate[:, column, None], slice(column + 1, None)
        flips += ((columns[later] < end) & (mate[:, later] > end)).sum(axis=1)
    return np.where(closed, 1 - 2 * (flips % 2), 0)


def operator_mean(modes: int, pairs: NDArray[np.int64], operator: Hamiltonian) -> float:
    """The mean, with no Python loop over the terms."""
    # The pair (k, l) has l + 1 at k, and -(k + 1) at l.
    partner = np.zeros(2 * modes, dtype=np.int64)
    partner[pairs[:, 0]], partner[pairs[:, 1]] = pairs[:, 1] + 1, -pairs[:, 0] - 1
    starts = operator.starts
    paired = np.flatnonzero(np.logical_and.reduceat((partner != 0)[operator.sites], starts[:-1]))
    widths = starts[paired + 1] - starts[paired]
    parts = [float(operator.constant)]
    for width in np.unique(widths).tolist():
        terms = paired[widths == width]
        means = _string_means(partner, operator.sites[starts[terms, None] + np.arange(width)])
        parts += (means * operator.coefficients[terms])[means != 0].tolist()
    return math.fsum(parts)
