"""The exact sampler's changing state as flat arrays, with an explicit stack of look-aheads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.compiled.rows import row_width
from fermigibbs.problem.hamiltonian import Hamiltonian

# A frame's strings. TARGET is what is left of the string being estimated, or NOTHING in a sample.
GAMMA, TARGET, CANDIDATE, WORD = range(4)
# The numbers of a frame: where to undo to, then the pending proposal's site and pair.
TRAIL_MARK, SITE, PAIR_FIRST, PAIR_SECOND = range(4)
# The counters. A run is over when DEPTH is negative; an estimate then leaves its RESULT.
DEPTH, CURSOR, TRAIL, PAIRS, RESULT, PROPOSALS, LOOK_AHEADS, NESTED = range(8)

# Not reached in practice: the chance falls geometrically with each level.
_DEEPEST = 256


class Workspace(NamedTuple):
    """A site is removed if it is below the cursor or `gone`; `trail` lists the latter."""

    counters: NDArray[np.int64]
    gone: NDArray[np.uint8]
    trail: NDArray[np.int32]
    pairs: NDArray[np.int32]
    frames: NDArray[np.int64]
    strings: NDArray[np.int32]


def new_workspace(h: Hamiltonian, spare_pairs: int = 0, widest_target: int = 0) -> Workspace:
    """Memory that is never touched is never committed, so a local estimate stays cheap."""
    sites, depth = 2 * h.modes, min(2 * h.modes + 1, _DEEPEST)
    width = row_width(sites, h.locality, widest_target)
    return Workspace(
        np.zeros(NESTED + 1, dtype=np.int64),
        np.zeros(sites, dtype=np.uint8),
        np.zeros(sites, dtype=np.int32),
        np.zeros((h.modes + spare_pairs, 2), dtype=np.int32),
        np.zeros((depth, PAIR_SECOND + 1), dtype=np.int64),
        np.zeros((depth, WORD + 1, width), dtype=np.int32),
    )
