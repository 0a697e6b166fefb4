"""Gibbs states known in closed form, which share no code with either side."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh, hessenberg
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.special import logsumexp, softmax

from fermigibbs.crosscheck.evidence import OutOfReachError
from fermigibbs.problem.hamiltonian import Hamiltonian

MAX_FREE_MODES = 3000


def pfaffian(A: NDArray[np.float64]) -> float:
    """The Pfaffian of a real antisymmetric matrix of even size, from its tridiagonal form."""
    if not len(A):
        return 1.0
    T, Q = hessenberg(A, calc_q=True)
    return float(np.sign(np.linalg.det(Q)) * np.prod(np.diagonal(T, 1)[::2]))


def why_not_free(h: Hamiltonian, modes: int = MAX_FREE_MODES) -> str | None:
    """The reason why `FreeFermions` cannot solve `h`, or None."""
    if h.locality > 2:
        return "not quadratic, so there is no free-fermion solution"
    if h.modes > modes:
        return f"too large for the free-fermion solution (at most {modes:,} modes)"
    return None


class FreeFermions:
    """The Gibbs state of a quadratic H = constant + (i/4) sum A[k, l] g[k] g[l].

    The single-particle energies are the singular values of A, each of which occurs twice.
    """

    def __init__(self, h: Hamiltonian, beta: Fraction | float) -> None:
        if reason := why_not_free(h):
            raise OutOfReachError(reason)
        self.h, self.beta = h, float(beta)
        size = 2 * h.modes
        upper = csr_array((2 * h.coefficients, (h.sites[::2], h.sites[1::2])), shape=(size, size))
        self._A = upper - upper.T
        square = csr_array(self._A.T @ self._A)
        # On a lattice the square often splits into blocks, which are far cheaper one at a time.
        count, labels = connected_components(square, directed=False)
        self._energies, self._blocks = np.zeros(size), []
        for sites in (np.flatnonzero(labels == label) for label in range(count)):
            squares, vectors = eigh(square[sites][:, sites].toarray(), driver="evd")
            self._energies[sites] = np.sqrt(np.maximum(squares, 0))
            self._blocks.append((sites, vectors))

    @property
    def log_z(self) -> float:
        """log tr exp(-beta H), with H's constant."""
        x = self.beta * self._energies / 2
        return float(np.logaddexp(x, -x).sum() / 2 - self.beta * float(self.h.constant))

    @property
    def energy(self) -> float:
        shares = self._energies * np.tanh(self.beta * self._energies / 2)
        return float(self.h.constant) - float(shares.sum()) / 4

    @cached_property
    def covariance(self) -> NDArray[np.float64]:
        """C[k, l] = <i g[k] g[l]>, with zeros on the diagonal."""
        e = self._energies
        response = np.full(len(e), self.beta / 2)
        np.divide(np.tanh(self.beta * e / 2), e, out=response, where=e > 0)
        function = np.zeros(self._A.shape)
        for sites, vectors in self._blocks:
            function[np.ix_(sites, sites)] = (vectors * response[sites]) @ vectors.T
        C: NDArray[np.float64] = -self._A @ function
        return (C - C.T) / 2

    def string_mean(self, sites: tuple[int, ...]) -> float:
        """The mean of the even Hermitian string on `sites`, by Wick's theorem."""
        chosen = np.array(sites, dtype=np.int64)
        return pfaffian(self.covariance[np.ix_(chosen, chosen)])


class Atom(NamedTuple):
    """One point of the Hubbard model at t = 0. `density` counts both spins."""

    log_z: float
    energy: float
    density: float
    double_occupancy: float


def hubbard_atom(U: Fraction | float, mu: Fraction | float, beta: Fraction | float) -> Atom:
    """The Gibbs state of U (n_up - 1/2)(n_down - 1/2) - mu n."""
    filling = np.array([0, 1, 1, 2])
    levels = float(U) / 4 * np.array([1, -1, -1, 1]) - float(mu) * filling
    chances = softmax(-float(beta) * levels)
    log_z = float(logsumexp(-float(beta) * levels))
    return Atom(log_z, float(chances @ levels), float(chances @ filling), float(chances[3]))
