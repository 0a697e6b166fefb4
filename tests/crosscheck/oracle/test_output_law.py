"""The law that samplers are held to, against the reference's enumeration."""

from collections import Counter
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.crosscheck.generated import generate
from fermigibbs.crosscheck.oracle.samplers.output_law import output_law
from fermigibbs.crosscheck.strategies import kinds
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.locality import structural_limit
from fermigibbs.reference.series import Series
from fermigibbs.reference.tree import leaf_law, series_tree

SOME = st.builds(generate, kinds(), st.integers(2, 3), st.just(3), st.randoms())


@settings(max_examples=25)
@given(SOME, st.sampled_from([24, 25]))
def test_it_is_the_references_series(h, N):
    """At a thousandth of the limit, order 3 is near 1e-12 and the orders left out near 1e-15."""
    beta, difference = structural_limit(h, N) / 1000, Counter()
    for pairs, weight, chance in leaf_law(series_tree(Parameters(h, Series.beta(3), N)), 3):
        difference[pairs, round(float(weight), 7)] += sum(c * beta**k for k, c in enumerate(chance))
    for (pairs, weight), chance in output_law(h, beta, N, cut=1e-19).chances.items():
        difference[pairs, round(weight, 7)] -= chance
    assert max(map(abs, difference.values())) < 1e-14


@given(SOME)
def test_a_cut_only_takes_probability_away(h):
    fine, rough = (output_law(h, structural_limit(h), 24, cut) for cut in (1e-12, 1e-5))
    assert fine.missing < 1e-8 and fine.missing < rough.missing < Fraction(1, 100)
    assert all(chance <= fine.chances[output] + 1e-15 for output, chance in rough.chances.items())


@given(SOME)
def test_one_sign_keeps_the_law_of_the_sites(h):
    difference = Counter()
    for sign in (1, -1):
        law = output_law(h, structural_limit(h), 24, 1e-12, one_sign=sign > 0)
        for (pairs, _), chance in law.chances.items():
            difference[frozenset(map(frozenset, pairs))] += sign * chance
    assert max(map(abs, difference.values())) < 1e-8
