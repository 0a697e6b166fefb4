"""A sampler's reply as arrays, and the means of strings in its samples."""

from collections.abc import Sequence
from itertools import accumulate, chain
from math import log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.crosscheck.oracle.compare import MismatchError, number, shown
from fermigibbs.crosscheck.statistics import Floats

Integers = NDArray[np.int64]


class Samples(NamedTuple):
    """Entry e stands for counts[e] equal samples. Row p of `pairs` belongs to entry owners[p]."""

    counts: Integers
    log_weights: Floats
    owners: Integers
    pairs: Integers


def joined(replies: Sequence[Samples]) -> Samples:
    starts = accumulate((len(reply.counts) for reply in replies), initial=0)
    moved = (r._replace(owners=r.owners + start) for r, start in zip(replies, starts, strict=False))
    return Samples(*map(np.concatenate, zip(*moved, strict=True)))


def _disjoint_pairs(entries: Sequence[Any], sites: int) -> tuple[Integers, Integers] | None:
    try:
        lists = [entry["pairs"] for entry in entries]
        listed = list(chain.from_iterable(lists))
        owners = np.repeat(np.arange(len(lists)), list(map(len, lists)))
        flat = np.array(list(chain.from_iterable(listed)))
        if set(map(len, listed)) - {2} or flat.ndim != 1 or flat.dtype.kind not in "iuf":
            return None
    except (LookupError, TypeError, ValueError):
        return None
    if not ((flat >= 0) & (flat < sites) & (flat == np.floor(flat))).all():
        return None
    pairs = flat.astype(np.int64).reshape(-1, 2)
    used = np.sort((owners[:, None] * sites + pairs).ravel())
    return (owners, pairs) if np.diff(used).all() else None


def _log_weights(entries: Sequence[Any], modes: int) -> Floats:
    logarithms = [entry.get("log_weight") for entry in entries]
    most = 2 * modes * log(2)  # Each step of Algorithm 4.1 at most doubles the weight.
    for k, value in enumerate(logarithms):
        if type(value) in (int, float) and -700 <= value <= most:
            continue
        exact = number(value, False, f"log_weight of {shown(entries[k])}")
        if exact > most:
            raise MismatchError(f"the sample {shown(entries[k])} has an impossibly large weight")
        logarithms[k] = max(exact, -700)
    return np.array(logarithms, dtype=np.float64)


def read_samples(reply: Any, asked: int, modes: int, weighted: bool) -> Samples:
    """Raises `MismatchError` unless the reply holds `asked` matchings."""
    if not isinstance(reply, list | tuple):
        raise MismatchError(f"expected a list of samples, got {shown(reply)}")
    if not (found := _disjoint_pairs(reply, 2 * modes)):
        entry = next((e for e in reply if not _disjoint_pairs([e], 2 * modes)), reply)
        raise MismatchError(f"the sample {shown(entry)} has no list of disjoint pairs of sites")
    counts = [entry.get("count", 1) for entry in reply]
    if counts and (set(map(type, counts)) != {int} or min(counts) < 0 or max(counts) > asked):
        k = next(k for k, n in enumerate(counts) if type(n) is not int or not 0 <= n <= asked)
        raise MismatchError(f"the sample {shown(reply[k])} has an impossible count")
    log_weights = _log_weights(reply, modes) if weighted else np.zeros(len(reply))
    if sum(counts) != asked:
        raise MismatchError(f"asked for {asked:,} samples, got {sum(counts):,}")
    times, (owners, pairs) = np.array(counts, dtype=np.int64), found
    drawn = times[owners] > 0
    return Samples(times, log_weights, owners[drawn], pairs[drawn])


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
