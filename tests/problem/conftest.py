"""Jordan-Wigner matrices built with NumPy, sharing no algebra with the package."""

from functools import reduce

import numpy as np
import pytest


class JordanWigner:
    def __init__(self, modes):
        self.identity = np.eye(2**modes, dtype=complex)
        z, lower = np.diag([1, -1]), np.array([[0, 1], [0, 0]])
        self.a = [
            reduce(np.kron, [z] * j + [lower] + [np.eye(2)] * (modes - j - 1)) for j in range(modes)
        ]
        self.n = [a.T @ a for a in self.a]
        self.g = [g for a in self.a for g in (a + a.T, 1j * (a.T - a))]

    def ladder(self, operators):
        factors = (self.a[mode].T if creates else self.a[mode] for mode, creates in operators)
        return reduce(np.matmul, factors, self.identity)

    def product(self, sites):
        return reduce(np.matmul, (self.g[site] for site in sites), self.identity)

    def string(self, sites):
        return 1j ** (len(sites) // 2) * self.product(sites)

    def equal(self, h, expected):
        terms = (float(coefficient) * self.string(sites) for coefficient, sites in h.terms)
        return np.abs(sum(terms, float(h.constant) * self.identity) - expected).max() < 1e-12


@pytest.fixture(scope="session")
def jordan_wigner():
    return JordanWigner
