"""Whole numbers that both sides choose by a formula: they must switch at the same input.

On a small Hamiltonian such a number is nearly always its least value, whatever the formula.
"""

from fractions import Fraction

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fermigibbs.crosscheck.generated import generate
from fermigibbs.crosscheck.strategies import kinds
from fermigibbs.fast import mixing, partition, truncation
from fermigibbs.reference import partition as reference_partition
from fermigibbs.reference import truncation as reference_truncation
from fermigibbs.reference import walk
from fermigibbs.reference.conditions import PRECISION
from fermigibbs.reference.locality import walk_limit

SEEDED = st.randoms(use_true_random=True)
LONG = st.builds(generate, kinds(["path", "ring"]), st.integers(200, 3000), st.just(10**4), SEEDED)
EPSILONS = st.integers(1, 10**12).map(lambda k: Fraction(1, k))


def around_a_switch(choice, low, high):
    """Two inputs, a relative 1e-9 of the range apart, between which `choice` changes."""
    assume(choice(low) != choice(high))
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if choice(middle) == choice(low) else (low, middle)
    return low, high


@given(LONG)
def test_the_order_of_the_estimate(h):
    for beta in around_a_switch(lambda b: partition.order_for(h, b), Fraction(0), walk_limit(h)):
        assert partition.order_for(h, beta) == reference_partition.order_for(h, beta, PRECISION)


@settings(max_examples=50)
@given(st.integers(1, 10**6), EPSILONS)
def test_the_longest_word(modes, most):
    for epsilon in around_a_switch(lambda e: truncation.t_max_for(e, modes), most / 3, most):
        delta = reference_truncation.delta_for(epsilon, modes)
        assert truncation.t_max_for(epsilon, modes) == reference_truncation.t_max_for(delta)


@given(LONG, EPSILONS)
def test_the_length_of_the_walk(h, most):
    beta = walk_limit(h)
    for epsilon in around_a_switch(lambda e: mixing.certified_steps(h, beta, e), most / 3, most):
        assert mixing.certified_steps(h, beta, epsilon) == walk.mixing_time(h, beta, epsilon)
