"""Encloses an operator's mean in the Gibbs state of one parity sector, at any beta."""

from fractions import Fraction
from math import ceil

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana
from fermigibbs.reference.enclosure import Ball, Interval, matrix_exp
from fermigibbs.reference.matrix import Matrix


def sector_projector(modes: int, parity: int) -> Matrix:
    """Projects on the basis states whose number of particles has this parity, 0 or 1."""
    states = [state for state in range(2**modes) if state.bit_count() % 2 == parity]
    return Matrix.of(2**modes, {(state, state): (1, 0) for state in states})


def _rounded(ball: Ball, scale: Fraction, grid: int) -> Ball:
    """Encloses scale * ball with multiples of 1/grid, so that digits do not pile up."""
    entries = {
        place: (Fraction(round(scale * x * grid), grid), Fraction(round(scale * y * grid), grid))
        for place, (x, y) in ball.centre.entries()
    }
    size = ball.centre.size
    # Each entry moves by less than 1/grid, so the matrix moves by less than size/grid.
    return Ball(Matrix.of(size, entries), Fraction(ceil(scale * ball.radius * grid) + size, grid))


def sector_mean(h: Hamiltonian, beta: Fraction, P: Matrix, operator: Matrix) -> Interval:
    """Encloses tr(operator P exp(-beta H)) / tr(P exp(-beta H)) for a sector's projector P."""
    H = majorana.hamiltonian(h)
    squarings = ceil(256 * beta * H.norm_bound).bit_length()
    grid = 2 ** (64 + 7 * squarings)
    exponent = _rounded(Ball(P @ H), -beta / 2**squarings, grid)
    step = matrix_exp(exponent.centre, Fraction(1), Fraction(1, grid))
    # On matrices of norm at most 1, exp stretches distances by at most e < 3.
    power = Ball(P @ step.centre, step.radius + 3 * exponent.radius)
    for _ in range(squarings):
        # A positive factor cancels in the ratio, and keeps the entries near 1.
        power = _rounded(power, Fraction(1, ceil(power.norm_bound * 16)) * 16, grid)
        power = power @ power
    return (power @ operator).trace / power.trace
