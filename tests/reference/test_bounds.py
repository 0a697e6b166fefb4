"""Bounds that are so loose on the audit's instances that a wrong formula would pass there."""

from fractions import Fraction

import pytest

from fermigibbs import Hamiltonian
from fermigibbs.reference import convex, criterion, hull_witness
from fermigibbs.reference.enclosure import Ball
from fermigibbs.reference.matrix import Matrix


@pytest.mark.parametrize(
    ("R", "bound"),
    # log W >= 2/7 and s = 7/24, and K is at k = 1. delta is 3/14 for R = 2, and 29/126 for R = 30.
    [(2, Fraction(224, 391)), (30, Fraction(672, 1207))],
)
def test_the_look_ahead_bound_on_a_worked_example(R, bound):
    assert criterion.look_aheads_per_look_ahead(Fraction(1, 2), Fraction(1, 3), R) == bound


def test_no_look_ahead_bound_if_an_excursion_or_a_look_ahead_may_never_end():
    assert criterion.look_aheads_per_look_ahead(Fraction(1, 2), Fraction(1, 2)) is None
    assert criterion.look_aheads_per_look_ahead(Fraction(1, 100), Fraction(71, 50), 10**6) is None
    with pytest.raises(ValueError, match="may never end"):
        criterion.look_aheads_per_excursion(Fraction(1, 2), Fraction(1, 2))


@pytest.mark.parametrize("radius", [Fraction(0), Fraction(7, 9)])
def test_a_rounded_ball_holds_the_scaled_one(radius):
    """All entries round the same way, so the centre moves by `size` times an entry's move."""
    size, scale, entry = 4, Fraction(3), Fraction(149, 3000)
    places = [(row, column) for row in range(size) for column in range(size)]
    ball = Ball(Matrix.of(size, dict.fromkeys(places, (entry, -entry))), radius)
    rounded = hull_witness._rounded(ball, scale, 10)
    tenth = Fraction(1, 10)
    assert rounded.centre == Matrix.of(size, dict.fromkeys(places, (tenth, -tenth)))
    spare = rounded.radius - scale * radius
    assert spare > 0 and spare**2 >= 2 * (size * (scale * entry - tenth)) ** 2


def test_the_identity_at_order_t_has_the_scale_of_lemma_3_2():
    p = convex.Parameters(Hamiltonian.from_terms(2, [(1, (0, 1, 2, 3))]), Fraction(0))
    assert convex.identity_draw(p, 2).scale == Fraction(1, (24 * 4) ** 2)
