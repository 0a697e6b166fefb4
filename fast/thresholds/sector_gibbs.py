"""The Gibbs state in each parity sector, at any beta, from one diagonalisation.

A pure Gaussian state has definite parity, so a state is a mixture of them, or of matching states,
exactly when both its parity parts are. Each part is normalised by itself, which keeps a sector of
tiny weight above rounding.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.dense import DenseGibbs, parity_sector, string_action
from fermigibbs.problem.hamiltonian import Hamiltonian

Block = NDArray[Any]

# Excited levels then have a weight of e^-40, which is below rounding.
_SETTLED_GAPS = 40
# Past this value of beta times the norm of H, rounding in the levels shows in the state.
_RESOLVED = 1e10


def string_block(modes: int, parity: int, sites: tuple[int, ...]) -> Block:
    """An even Hermitian string on the basis states whose particle number has this parity."""
    sector = parity_sector(modes, parity)
    images, phases = string_action(modes, sites, sector)
    block = np.zeros((len(sector), len(sector)), dtype=complex)
    block[images >> 1, sector >> 1] = phases
    return block


class SectorGibbs(DenseGibbs):
    def __init__(self, h: Hamiltonian) -> None:
        super().__init__(h, 0)
        self._excitations = self._levels - self._levels[:, :1]

    def state(self, parity: int, beta: float, power: float = 1) -> Block:
        """A power of the normalised Gibbs state of one sector."""
        with np.errstate(under="ignore"):
            weights = np.exp(-beta * self._excitations[parity])
            vectors = self._vectors[parity]
            block: Block = (vectors * (weights / weights.sum()) ** power) @ vectors.conj().T
        return block

    def rounding(self, beta: float) -> float:
        """How far rounding may have moved `state`, in trace norm."""
        return float(2 * beta * self._shift + self._relative)

    def coldest(self) -> tuple[float, bool]:
        """The last beta worth scanning, and whether both sectors have stopped changing there."""
        sizes = np.abs(self.h.coefficients)
        resolved = _RESOLVED / float(sizes.sum())
        gaps = self._excitations[self._excitations > 2 * self._shift]
        # A term too small to split the computed levels still acts at some beta.
        settled = _SETTLED_GAPS / float(gaps.min(initial=sizes.min()))
        return min(settled, resolved), settled <= resolved
