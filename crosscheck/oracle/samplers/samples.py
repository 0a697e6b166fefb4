"""A sampler's reply as arrays."""

from collections.abc import Sequence
from itertools import accumulate, chain
from math import log
from typing import Any, NamedTuple

import numpy as np

from fermigibbs.crosscheck.oracle.compare import MismatchError, number, shown
from fermigibbs.crosscheck.statistics import Floats, Integers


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
