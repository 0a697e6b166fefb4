"""The integer bounds behind the SYK certificate."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from fermigibbs.fast.syk import integer_eigenvalues
from fermigibbs.fast.syk.spectrum import decay_bounds
from fermigibbs.reference.enclosure import exp

# The columns are orthogonal and of length 3, so this has the eigenvalues -45, 0 and 63.
Q = np.array([[1, 2, 2], [2, 1, -2], [2, -2, 1]], dtype=object)
KNOWN, LEVELS = Q @ np.diag([-5, 0, 7]).astype(object) @ Q.T, (-45, 0, 63)


@pytest.mark.parametrize("bits", [(3, 3), (31, 31), (63, 1), (0, 200), (200, 90)])
def test_products_do_not_overflow(bits):
    draw = Random(0).randint
    a, b = (
        np.array([[draw(1 - 2**k, 2**k - 1) for _ in range(9)] for _ in range(9)], dtype=object)
        for k in bits
    )
    assert (integer_eigenvalues.product(a, b) == a @ b).all()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda V: V,
        lambda V: V * 9 // 10,
        lambda V: V + 2**21,
        lambda V: 2**26 * np.eye(3, dtype=object),
    ],
    ids=["good", "short", "skewed", "unrelated"],
)
def test_bounds_hold_whatever_the_floats_propose(monkeypatch, spoil):
    basis = spoil(integer_eigenvalues.propose_basis(KNOWN))
    monkeypatch.setattr(integer_eigenvalues, "propose_basis", lambda _: basis)
    bounds = integer_eigenvalues.eigenvalue_bounds(KNOWN)
    assert all(low <= level <= high for (low, high), level in zip(bounds, LEVELS, strict=True))


def test_a_singular_basis_is_refused(monkeypatch):
    monkeypatch.setattr(integer_eigenvalues, "propose_basis", lambda _: 0 * Q)
    with pytest.raises(ArithmeticError, match="orthonormal"):
        integer_eigenvalues.eigenvalue_bounds(KNOWN)


@pytest.mark.parametrize("x", [Fraction(1, 1000), Fraction(7, 3), Fraction(30)])
def test_decay_bounds_enclose_the_exponential(x):
    low, high = (Fraction(bound, 2**128) for bound in decay_bounds(x, x))
    truth = exp(-x)
    assert low <= truth.low <= truth.high <= high <= low * (1 + Fraction(1, 10**10))
