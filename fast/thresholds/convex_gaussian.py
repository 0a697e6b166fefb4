"""Whether a state of four modes is a mixture of Gaussian states.

Let rho~ = U conj(rho) U^dag with U = g[1] g[3] g[5] g[7]. The state is such a mixture exactly when,
in both parity sectors, the largest square root of an eigenvalue of rho rho~ is at most the sum of
the other seven. docs/thresholds.md says where the criterion comes from and how it is tested.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fermigibbs.fast.dense import Block, string_block

MODES = 4


class Roots(NamedTuple):
    largest: float
    others: float

    @property
    def excess(self) -> float:
        """Positive exactly when the sector's state is not convex-Gaussian."""
        return self.largest - self.others


@lru_cache
def _flip(parity: int) -> Block:
    return string_block(MODES, parity, (1, 3, 5, 7))


def roots(parity: int, factor: Block) -> Roots:
    """The criterion's two sides for the sector's state factor factor^dag.

    They come from singular values. Square roots of computed eigenvalues would turn rounding of
    1e-16 into 1e-8, and a cold Gaussian state into a false crossing.
    """
    values = np.linalg.svd(factor.T @ _flip(parity) @ factor, compute_uv=False)
    return Roots(float(values[0]), float(values[1:].sum()))
