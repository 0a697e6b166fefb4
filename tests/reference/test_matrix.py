"""Exact matrices against NumPy. Entries are small multiples of 1/4, which floats hold exactly."""

from fractions import Fraction

import numpy as np
import pytest

from fermigibbs.reference.matrix import Matrix, combination, identity, zero


def exact(array):
    entries = {place: (Fraction(z.real), Fraction(z.imag)) for place, z in np.ndenumerate(array)}
    return Matrix.of(len(array), entries)


@pytest.fixture(params=range(4))
def arrays(request):
    real, imaginary = np.random.default_rng(request.param).integers(-6, 7, (2, 2, 4, 4)) / 4
    return real + 1j * imaginary


def test_arithmetic_agrees_with_numpy(arrays):
    a, b = arrays
    A, B = exact(a), exact(b)
    assert exact(a + b) == A + B
    assert exact(a - b) == A - B
    assert exact(-a) == -A
    assert exact(a @ b) == A @ B != B @ A
    assert exact(1j * a) == A.times_i()
    assert exact(a.conj().T) == A.adjoint
    assert exact(np.kron(a[:2, :2], b)) == exact(a[:2, :2]).kron(B)
    assert exact(0.75 * a - 2 * b) == combination(4, [(Fraction(3, 4), A), (0, A), (-2, B)])


def test_entries_are_the_nonzero_ones(arrays):
    a = np.triu(arrays[0])
    found = {place: complex(*entry) for place, entry in exact(a).entries()}
    assert found == {place: z for place, z in np.ndenumerate(a) if z}


def test_trace(arrays):
    a = arrays[0]
    assert exact(a).complex_trace == (a.trace().real, a.trace().imag)
    assert exact(a + a.conj().T).trace == 2 * a.trace().real


def test_a_trace_that_is_not_real_is_refused():
    with pytest.raises(ArithmeticError, match="not real"):
        _ = identity(2).times_i().trace


def test_norm_bound_is_above_the_operator_norm_and_near_it(arrays):
    norm = np.linalg.norm(arrays[0], 2)
    assert norm <= exact(arrays[0]).norm_bound <= np.sqrt(2 * 4) * norm


def test_norm_bound_takes_rows_and_columns():
    row = Matrix.of(4, {(0, column): (1, 0) for column in range(4)})
    assert row.norm_bound == row.adjoint.norm_bound == 4


def test_equality_is_exact_and_agrees_with_the_hash():
    one = identity(2)
    rebuilt = Fraction(1, 3) * (one + one + one)
    assert rebuilt == one and hash(rebuilt) == hash(one)
    assert one + Fraction(1, 10**400) * one != one
    assert one - one == 0 * one == zero(2) != zero(4)
    assert one and not one - one


def test_sizes_do_not_mix():
    with pytest.raises(ArithmeticError, match="sizes 4 and 2"):
        combination(4, [(1, identity(2))])


def test_floats_do_not_get_in():
    with pytest.raises((AttributeError, TypeError)):
        _ = 0.5 * identity(2)
    with pytest.raises((AttributeError, TypeError)):
        Matrix.of(2, {(0, 0): (0.5, 0)})
