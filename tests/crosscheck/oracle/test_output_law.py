"""The law that samplers are held to, against the reference's enumeration."""

from collections import Counter
from fractions import Fraction

import numpy as np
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
    beta, series = structural_limit(h, N) / 1000, Counter()
    for pairs, weight, chance in leaf_law(series_tree(Parameters(h, Series.beta(3), N)), 3):
        for j in range(3):
            series[pairs, j] += weight**j * sum(c * beta**k for k, c in enumerate(chance))
    law = output_law(h, beta, N, cut=1e-30).moments
    assert {pairs for pairs, _ in series} <= law.keys()
    for pairs, moments in law.items():
        expected = [float(series[pairs, j]) for j in range(3)]
        assert np.allclose(moments, expected, rtol=3e-15, atol=1e-14)


@given(SOME)
def test_its_error_covers_the_branches_cut(h):
    whole, rough = (output_law(h, structural_limit(h), 24, cut) for cut in (1e-18, 1e-5))
    assert whole.error < 1e-14 and 0 < rough.error < Fraction(1, 100)
    for pairs, moments in whole.moments.items():
        assert abs(moments[0] - rough.moments.get(pairs, [0])[0]) <= rough.error
