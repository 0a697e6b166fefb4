"""The means of strings in samples, tests with a stated false-alarm rate, and their controls."""

from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fermigibbs.crosscheck.evidence import InconclusiveError, Tally

FALSE_ALARM = 1e-5
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


class Strings:
    """Hermitian strings on increasing sites. The work is in proportion to the pairs drawn."""

    def __init__(self, modes: int, strings: Sequence[Sequence[int]]) -> None:
        self._sites, self._groups = 2 * modes, []
        sizes = np.array(list(map(len, strings)), dtype=np.int64)
        for size in np.unique(sizes[sizes > 0]):
            numbers = np.flatnonzero(sizes == size)
            rows = np.array([strings[k] for k in numbers.tolist()], dtype=np.int64)
            # A string's mean is zero unless its least site is paired with another of its sites.
            keys = (rows[:, :1] * self._sites + rows[:, 1:]).ravel()
            order = np.argsort(keys)
            self._groups.append((numbers, rows, keys[order], order // (size - 1)))

    def nonzero_means(self, owners: Integers, pairs: Integers) -> Integers:
        """Three rows: an owner, a string's number, and its mean in that owner's pairs."""
        ends = (owners[:, None] * self._sites + pairs).ravel()
        order = np.argsort(ends)
        ends, partners, leads = ends[order], pairs[:, ::-1].ravel()[order], order % 2 == 0
        wanted = pairs.min(axis=1) * self._sites + pairs.max(axis=1)
        found = [np.zeros((3, 0), np.int64)]
        for numbers, rows, keys, row_of_key in self._groups:
            first = np.searchsorted(keys, wanted)
            many = np.searchsorted(keys, wanted, side="right") - first
            row = row_of_key[np.arange(many.sum()) + np.repeat(first + many - many.cumsum(), many)]
            owner, sites = np.repeat(owners, many), rows[row]
            sought = owner[:, None] * self._sites + sites
            at = np.minimum(np.searchsorted(ends, sought), len(ends) - 1)
            whole = ((ends[at] == sought) & (np.sort(partners[at], axis=1) == sites)).all(axis=1)
            at, sites, size = at[whole], sites[whole], rows.shape[1]
            # The pairs multiply to the string in this order, so the mean is the order's sign.
            listed = np.stack([sites[leads[at]], partners[at][leads[at]]], axis=1).reshape(-1, size)
            swaps = sum((listed[:, :k] > listed[:, k, None]).sum(axis=1) for k in range(1, size))
            found.append(np.stack([owner[whole], numbers[row[whole]], 1 - 2 * (swaps % 2)]))
        return np.concatenate(found, axis=1)


class Estimate(NamedTuple):
    """Sample means of several statistics, and their standard errors."""

    mean: Floats
    error: Floats

    @staticmethod
    def of(values: ArrayLike) -> "Estimate":
        """From independent samples: a row for each sample, a column for each statistic."""
        rows = np.asarray(values, dtype=np.float64)
        return Estimate(rows.mean(axis=0), rows.std(axis=0, ddof=1) / np.sqrt(len(rows)))

    def deviation(self, truth: ArrayLike) -> float:
        """The largest distance from the truth, in standard errors."""
        distance = np.abs(self.mean - np.asarray(truth))
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(np.where(distance == 0, 0.0, distance / self.error).max())


def z_limit(statistics: int) -> float:
    """The deviation that any of several normal statistics passes at the false-alarm rate."""
    return -NormalDist().inv_cdf(FALSE_ALARM / (2 * statistics))


def judge(
    tally: Tally,
    estimate: Estimate,
    truth: ArrayLike,
    controls: Mapping[str, tuple[Estimate, ArrayLike]],
    subject: str = "",
) -> None:
    """Accepts the estimate and rejects each control, by one test at one sample size.

    A control is a wrong sampler's estimate, with the truth that it is held against. A sampler
    whose beta is 10% too large needs no run of its own: it is the right sampler's estimate held
    against the truth at beta / 1.1.
    """
    limit = z_limit(len(estimate.mean))
    where = f" ({subject})" if subject else ""
    tally.figures["false-alarm rate of each test (normal approximation)"] = f"{FALSE_ALARM:g}"
    tally.at_most(estimate.deviation(truth), limit, f"deviation in standard errors{where}")
    for name, (control, target) in controls.items():
        # A control with no spread would be rejected for free; give it the real sampler's.
        error = np.maximum(control.error, estimate.error)
        deviation = Estimate(control.mean, error).deviation(target)
        if not deviation > limit:
            raise InconclusiveError(
                f"undecided: the test{where} is too weak to reject the control '{name}' "
                f"({deviation:.2f} standard errors against {limit:.2f})"
            )
        tally.met(f"control rejected: {name}")
        tally.figures[f"control '{name}'{where}"] = f"{deviation:.1f} standard errors off"


def standard_controls(
    estimate: Estimate, truth: ArrayLike, truth_if_hotter: ArrayLike
) -> dict[str, tuple[Estimate, ArrayLike]]:
    """The controls for statistics that vanish on the maximally mixed state.

    Args:
        estimate: The right sampler's.
        truth: The means at its beta.
        truth_if_hotter: The means at beta / 1.1.
    """
    mixed = Estimate(np.zeros_like(estimate.mean), estimate.error)
    return {"maximally mixed": (mixed, truth), "beta off by 10%": (estimate, truth_if_hotter)}


def rejected(*controls: str) -> tuple[str, ...]:
    """The cases that `judge` counts for these controls, for a check's `needs`."""
    return tuple(f"control rejected: {name}" for name in controls)
