"""The Gibbs state of a small Hamiltonian, by diagonalisation in floats.

Errors cover rounding. They assume that the eigensolver is backward stable, so they are no proof.
"""

import copy
import math
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.waits import interruptibly

MAX_MODES = 12
MAX_TERMS = 50_000

_EPSILON = sys.float_info.epsilon
_POWERS_OF_I = np.array([1, 1j, -1, -1j])
# Excited levels then have a weight of e^-40, which is below rounding.
_SETTLED_GAPS = 40
# Past this value of beta times the norm of H, rounding in the levels shows in the state.
_RESOLVED = 1e10
# Up to this many rows, diagonalising takes a small part of a second.
_QUICK_ROWS = 256

PARITIES = (0, 1)
States = NDArray[np.int64]
Block = NDArray[Any]


class Rounded(NamedTuple):
    value: float
    error: float


def parity_sector(modes: int, parity: int) -> States:
    """The basis states whose particle number has this parity. State s is number s >> 1 of them."""
    states = np.arange(2**modes, dtype=np.int64)
    return states.compress(np.bitwise_count(states) % 2 == parity)


def string_action(
    modes: int, sites: tuple[int, ...], states: States
) -> tuple[States, NDArray[np.complex128]]:
    """Where the Hermitian string sends each basis state, and with what phase."""
    powers = np.full(len(states), len(sites) // 2)
    for site in reversed(sites):
        mode, odd = divmod(site, 2)
        bit = modes - 1 - mode
        # Y is i X Z, so an odd site's sign counts its own mode as well as the earlier ones.
        powers += odd + 2 * np.bitwise_count(states >> (bit + 1 - odd))
        states = states ^ (1 << bit)
    return states, _POWERS_OF_I[powers % 4]


def string_block(modes: int, parity: int, sites: tuple[int, ...]) -> Block:
    """An even Hermitian string on the basis states whose particle number has this parity."""
    sector = parity_sector(modes, parity)
    images, phases = string_action(modes, sites, sector)
    block = np.zeros((len(sector), len(sector)), dtype=complex)
    block[images >> 1, sector >> 1] = phases
    return block


def _lapack(routine: Callable[..., Any], *blocks: Block) -> Any:
    return interruptibly(routine, *blocks) if len(blocks[0]) > _QUICK_ROWS else routine(*blocks)


def _norm_bound(operator: Hamiltonian) -> float:
    return float(np.abs(operator.coefficients).sum())


def _require_small(h: Hamiltonian) -> None:
    if h.modes > MAX_MODES or len(h) > MAX_TERMS:
        raise InputError(
            f"diagonalisation takes at most {MAX_MODES} modes and {MAX_TERMS:,} terms, and "
            f"this Hamiltonian has {h.modes:,} and {len(h):,}"
        )


class Rounding:
    """The errors of `DenseGibbs`, which are known without diagonalising."""

    def __init__(self, h: Hamiltonian, beta: Fraction | float) -> None:
        _require_small(h)
        self._h, self._beta = h, float(beta)
        self.relative = (16 + (1 << h.modes) + len(h)) * _EPSILON
        # The results are exact for a Hamiltonian within this distance of H.
        self.shift = self.relative * _norm_bound(h)
        self._trace_distance = min(2.0, 2 * self._beta * self.shift) + self.relative

    def log_z(self) -> float:
        moved = self.shift + 4 * _EPSILON * abs(float(self._h.constant))
        return self._beta * moved + self.relative

    def energy(self) -> float:
        error = self._trace_distance * _norm_bound(self._h)
        if self._beta:
            # The entropy keeps the energy within n log 2 / beta of the ground level.
            error = min(error, self._h.modes * math.log(2) / self._beta)
        return error + 2 * self.shift + 2 * _EPSILON * abs(float(self._h.constant))

    def mean(self, operator: Hamiltonian) -> float:
        constant = float(operator.constant)
        return self._trace_distance * _norm_bound(operator) + 2 * _EPSILON * abs(constant)


class DenseGibbs:
    """exp(-beta H) / Z in its two parity blocks."""

    def __init__(self, h: Hamiltonian, beta: Fraction | float) -> None:
        _require_small(h)
        self.h = h
        self._sectors = [parity_sector(h.modes, parity) for parity in PARITIES]
        solved = [_lapack(np.linalg.eigh, self._block(h, sector)) for sector in self._sectors]
        self._vectors = [vectors for _, vectors in solved]
        self._levels = np.array([levels for levels, _ in solved])
        self._ground = float(self._levels.min())
        self._weigh(beta)

    def _weigh(self, beta: Fraction | float) -> None:
        self.beta, self._rounding = float(beta), Rounding(self.h, beta)
        with np.errstate(over="ignore", under="ignore"):
            weights = np.exp(-self.beta * (self._levels - self._ground))
        self._total = float(weights.sum())
        self._weights = weights / self._total

    def at(self, beta: Fraction | float) -> Self:
        """The state at another beta, without diagonalising again."""
        other = copy.copy(self)
        vars(other).pop("_blocks", None)
        other._weigh(beta)
        return other

    def _block(self, operator: Hamiltonian, sector: States) -> Block:
        block = np.zeros((len(sector), len(sector)), dtype=complex)
        for coefficient, sites in operator.terms:
            images, phases = string_action(self.h.modes, sites, sector)
            block[images >> 1, sector >> 1] += float(coefficient) * phases
        return block if block.imag.any() else block.real

    @cached_property
    def _blocks(self) -> list[Block]:
        both = zip(self._vectors, self._weights, strict=True)
        return [
            _lapack(np.matmul, vectors * weights, vectors.conj().T) for vectors, weights in both
        ]

    def log_z(self) -> Rounded:
        """log tr exp(-beta H), with H's constant."""
        constant = float(self.h.constant)
        value = math.log(self._total) - self.beta * (self._ground + constant)
        return Rounded(value, self._rounding.log_z())

    def energy(self) -> Rounded:
        value = float((self._weights * self._levels).sum()) + float(self.h.constant)
        return Rounded(value, self._rounding.energy())

    def string_mean(self, sites: tuple[int, ...]) -> float:
        """The mean of the even Hermitian string on `sites`, in the order given."""
        total = 0.0
        for sector, block in zip(self._sectors, self._blocks, strict=True):
            images, phases = string_action(self.h.modes, sites, sector)
            total += float((block[sector >> 1, images >> 1] * phases).real.sum())
        return total

    def mean(self, operator: Hamiltonian) -> Rounded:
        """The mean of a sum of strings."""
        constant = float(operator.constant)
        parts = [float(c) * self.string_mean(sites) for c, sites in operator.terms]
        return Rounded(math.fsum([constant, *parts]), self._rounding.mean(operator))

    def level_means(self, operator: Hamiltonian) -> NDArray[np.float64]:
        """The operator's mean in each eigenstate, without its constant. They serve every beta."""
        means = []
        for sector, vectors in zip(self._sectors, self._vectors, strict=True):
            images = _lapack(np.matmul, self._block(operator, sector), vectors)
            means.append((vectors.conj() * images).real.sum(axis=0))
        return np.array(means)

    def mean_from_levels(self, operator: Hamiltonian, level_means: NDArray[np.float64]) -> Rounded:
        """`mean`, with no product of matrices at this beta."""
        value = float((self._weights * level_means).sum()) + float(operator.constant)
        return Rounded(value, self._rounding.mean(operator))


class SectorGibbs(DenseGibbs):
    """The Gibbs state in each parity sector, at any beta, from one diagonalisation.

    A pure Gaussian state has definite parity, so a state is a mixture of them, or of matching
    states, exactly when both its parity parts are. Each part is normalised by itself, which keeps
    a sector of tiny weight above rounding.
    """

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
        return float(2 * beta * self._rounding.shift + self._rounding.relative)

    def coldest(self) -> tuple[float, bool]:
        """The last beta worth scanning, and whether both sectors have stopped changing there."""
        sizes = np.abs(self.h.coefficients)
        resolved = _RESOLVED / float(sizes.sum())
        gaps = self._excitations[self._excitations > 2 * self._rounding.shift]
        # A term too small to split the computed levels still acts at some beta.
        settled = _SETTLED_GAPS / float(gaps.min(initial=sizes.min()))
        return min(settled, resolved), settled <= resolved
