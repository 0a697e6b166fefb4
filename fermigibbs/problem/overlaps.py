"""The most other terms that one term overlaps, without comparing every pair of terms."""

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import rows
from fermigibbs.problem.rows import Indices, Offsets

# Listing neighbours is the cheaper way while a site has about this many terms or fewer.
_FEW_TERMS_PER_SITE = 200
# A term has 2^k subsets, so only short terms are counted by inclusion and exclusion.
_SHORT_TERM = 6
# Merging this many bits of a bit set takes about as long as listing one neighbour.
_BITS_PER_LISTED_NEIGHBOUR = 256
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
    if bounds[long].sum() > len(sites) * len(bounds) // _BITS_PER_LISTED_NEIGHBOUR:
        return _most_by_bit_sets(starts, sites, bounds)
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


def _most_by_bit_sets(starts: Offsets, sites: Indices, bounds: Offsets) -> int:
    """The last resort, for many long rows on crowded sites: quadratic, but 64 rows at a time."""
    count = len(bounds)
    words = -(-count // 64)
    owners = rows.row_of_each_entry(starts)[np.argsort(sites, kind="stable")]
    site_starts = rows.lengths_to_starts(np.bincount(sites))
    word_of, bit_of = owners >> 6, np.uint64(1) << (owners & 63).astype(np.uint64)

    def mark(bits: NDArray[np.uint64], site: int) -> None:
        span = slice(site_starts[site], site_starts[site + 1])
        np.bitwise_or.at(bits, word_of[span], bit_of[span])

    crowding = np.diff(site_starts)
    crowded = np.flatnonzero(crowding > count // _BITS_PER_LISTED_NEIGHBOUR).tolist()
    stored = {site: np.zeros(words, dtype=np.uint64) for site in crowded}
    for site, bits in stored.items():
        mark(bits, site)
    best = 0
    for row in np.argsort(-bounds).tolist():
        if best >= min(bounds[row], count - 1):
            break
        met = np.zeros(words, dtype=np.uint64)
        for site in sites[starts[row] : starts[row + 1]].tolist():
            if site in stored:
                met |= stored[site]
            elif crowding[site] > 1:
                mark(met, site)
        best = max(best, int(np.bitwise_count(met).sum()) - 1)
    return best
