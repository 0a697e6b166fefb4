"""The most other terms that one term overlaps, without comparing every pair of terms."""

import numpy as np

from fermigibbs.problem import rows
from fermigibbs.problem.rows import Indices, Offsets

# Listing neighbours is the cheaper way while a site has about this many terms or fewer.
_FEW_TERMS_PER_SITE = 200
# A term has 2^k subsets, so only short terms are counted by inclusion and exclusion.
_SHORT_TERM = 6
_BATCH_ENTRIES = 2**22


def most_overlaps(starts: Offsets, sites: Indices) -> int:
    """The largest number of other rows that share a site with one row. No row may be empty."""
    if len(starts) <= 2:
        return 0
    crowding = np.bincount(sites)
    bounds = np.add.reduceat(crowding[sites] - 1, starts[:-1])
    top = int(bounds.argmax())
    touched = np.isin(sites, sites[starts[top] : starts[top + 1]])
    reached = int(np.logical_or.reduceat(touched, starts[:-1]).sum()) - 1
    if reached in (bounds[top], len(bounds) - 1):
        return reached
    if bounds.sum() <= _FEW_TERMS_PER_SITE * len(sites):
        candidates = np.flatnonzero(bounds > reached)
        return int(_count_by_listing(starts, sites, candidates, bounds)[0].max())

    is_short = np.diff(starts) <= _SHORT_TERM
    short, long = np.flatnonzero(is_short), np.flatnonzero(~is_short)
    of_long, long_neighbours = _count_by_listing(starts, sites, long, bounds)
    of_short = _count_by_subsets(*rows.take_rows(starts, sites, short)) + long_neighbours[short]
    return int(max(of_long.max(initial=0), of_short.max(initial=0)))


def _count_by_listing(
    starts: Offsets, sites: Indices, chosen: Offsets, bounds: Offsets
) -> tuple[Offsets, Offsets]:
    """How many other rows each chosen row meets, and how many chosen rows each row meets."""
    from scipy.sparse import csr_array

    # Offsets of the same width as the sites spare SciPy a widened copy of both.
    matrix = csr_array((np.ones(len(sites), dtype=bool), sites, starts.astype(np.int32)))
    transposed = matrix.T.tocsr()
    of_chosen, of_all = [], np.zeros(len(bounds), dtype=np.int64)
    batch_numbers = np.cumsum(bounds[chosen]) // _BATCH_ENTRIES
    for batch in np.split(chosen, np.flatnonzero(np.diff(batch_numbers)) + 1):
        meetings = matrix[batch] @ transposed
        of_chosen.append(np.diff(meetings.indptr) - 1)
        of_all += np.bincount(meetings.indices, minlength=len(bounds))
    return np.concatenate(of_chosen), of_all


def _count_by_subsets(starts: Offsets, sites: Indices) -> Offsets:
    """How many other rows each row meets, by inclusion and exclusion over its subsets.

    A subset is held as its row, the position of its last site, and a key that equal subsets
    share. One that no other row contains is not extended.
    """
    overlaps = np.zeros(len(starts) - 1, dtype=np.int64)
    owners = rows.row_of_each_entry(starts)
    last = np.arange(len(sites), dtype=np.int64)
    keys = sites.astype(np.int64)
    sign = 1
    while len(keys):
        _, labels, counts = np.unique(keys, return_inverse=True, return_counts=True)
        others = counts[labels] - 1
        np.add.at(overlaps, owners, sign * others)
        extensions = (starts[1:][owners] - last - 1) * (others > 0)
        last = rows.concatenate_ranges(last + 1, extensions)
        owners = np.repeat(owners, extensions)
        keys = (np.repeat(labels, extensions).astype(np.int64) << 32) + sites[last]
        sign = -sign
    return overlaps
