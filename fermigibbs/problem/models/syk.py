"""The SYK model of section 6, and a sparse version of bounded degree."""

from fractions import Fraction
from itertools import chain, combinations
from math import comb, floor
from random import Random
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

# A coupling is the nearest odd multiple of this. So none is zero, and each moves by at most this.
ROUNDING = Fraction(1, 2048)


def syk(shape: tuple[int, ...], q: int, seed: int) -> Hamiltonian:
    """Every string on q sites, each with its own rounded standard Gaussian."""
    (modes,) = shape
    _check_shape(modes, q)
    terms = comb(2 * modes, q)
    limits.check_size(terms, terms * q)
    supports = chain.from_iterable(combinations(range(2 * modes), q))
    return _with_couplings(modes, q, np.fromiter(supports, np.int32, terms * q), Random(seed))


def sparse_syk(shape: tuple[int, ...], q: int, layers: int, seed: int) -> Hamiltonian:
    """Each layer deals the sites into groups of q, so the degree is at most q (layers - 1)."""
    (modes,) = shape
    _check_shape(modes, q)
    if layers < 1:
        raise InputError("layers must be at least 1")
    groups = 2 * modes // q
    limits.check_size(layers * groups, layers * groups * q)
    generator = Random(seed)
    dealt = []
    for _ in range(layers):
        keys = np.fromiter(iter(generator.random, None), np.float64, 2 * modes)
        dealt.append(np.argsort(keys, kind="stable")[: groups * q].astype(np.int32))
    supports = np.unique(np.sort(np.concatenate(dealt).reshape(-1, q)), axis=0)
    return _with_couplings(modes, q, supports.ravel(), generator)


def _check_shape(modes: int, q: int) -> None:
    limits.check_count(modes, limits.MAX_MODES, "modes")
    limits.check_count(q, limits.MAX_OPERATORS, "operators in one term")
    if q < 2 or q % 2:
        raise InputError(f"q must be even and at least 2, not {q}")
    if q > 2 * modes:
        raise InputError(f"q = {q} needs at least {q // 2} modes, since a mode has two Majoranas")


def _with_couplings(modes: int, q: int, sites: NDArray[np.int32], generator: Random) -> Hamiltonian:
    # Python promises the stream of Random.random across versions, but not that of Random.gauss.
    quantile, cell = NormalDist().inv_cdf, float(2 * ROUNDING)
    terms = len(sites) // q
    draws = (floor(quantile(generator.random() or 2**-54) / cell) for _ in range(terms))
    cells, index = np.unique(np.fromiter(draws, np.int32, terms), return_inverse=True)
    values = [(2 * k + 1) * ROUNDING for k in cells.tolist()]
    starts = q * np.arange(terms + 1, dtype=np.int64)
    return Hamiltonian.from_arrays(modes, starts, sites, values, index.astype(np.int32))
