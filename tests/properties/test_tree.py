"""The conditions of Theorem 5.5 on the tree T, with the paper's constants.

At a node v, r(v) = q^_v / p^_v = tr(exp(-beta H^S) (I + alpha Gamma) sigma), by Lemma 5.7.

- Lemma 5.8: an estimate is within a factor 25 of r(v), and is exact at a leaf.
- Lemma 5.10: from a node to its child, r changes by at most 16000. Its proof allows 25 for
  tr(sigma), and by Lemma 5.9 49/48 for tr exp(-beta H^S).
"""

from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st

from fermigibbs.choice.rationals import plain, quick
from fermigibbs.crosscheck.topics.shared.bridge import advance
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast import mixing, partition
from fermigibbs.reference import conditions, sample_tree, truncation
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.locality import walk_limit

from .inputs import (
    choices,
    fast_run,
    large_hamiltonians,
    many_choices,
    run_on_both_sides,
    shares,
    small_hamiltonians,
)
from .searching import met, search, within

t_maxes = st.integers(1, 5)


def factor(a, b):
    """At least the larger of a / b and b / a, for positive numbers or enclosures."""
    a, b = (x if isinstance(x, Interval) else Interval.around(x) for x in (a, b))
    assert a.low > 0 and b.low > 0
    return max(a.high / b.low, b.high / a.low)


def losses_of_the_fast_estimate(h, factors, steps):
    """For each step, the estimate at the parent over that at the child, as the walk computes it."""
    tables, scratch = fast.as_lists(factors), fast.Setting(h, Fraction(0)).scratch()
    for step in steps:
        scratch.removed[step.site] = 1
        yield fast.SOURCE["leaving"](tables, scratch, step.site, 1 / (1 + step.absorbed))


@search(
    300, h=small_hamiltonians(), share=shares, t_max=t_maxes, random=choices, needs=["a scalar"]
)
def test_the_conditions_hold_from_the_root_to_a_leaf(h, share, t_max, random):
    beta = share * walk_limit(h)
    run = run_on_both_sides(h, beta, 25, random, truncation.TruncatedDraw(t_max), t_max)
    nodes, fast_steps = [run[0].node, *(i.reference.child for i in run)], [i.fast for i in run]
    assert [*map(advance, nodes, fast_steps)] == nodes[1:]

    ratios = [sample_tree.ratio_on_T(h, beta, v) for v in nodes]
    estimates = [conditions.estimate(truncation.parameters(h, beta), v) for v in nodes]
    factors = partition.build_factors(h, beta, partition.order_for(h, beta), quick)
    losses = [*map(plain, losses_of_the_fast_estimate(h, factors, fast_steps))]
    assert losses == [parent / child for parent, child in pairwise(estimates)]

    errors = [*map(factor, ratios, estimates)]
    within("the estimate's error", errors, 25)
    assert estimates[-1] == nodes[-1].sigma.trace and estimates[-1] in ratios[-1]
    Z = [sample_tree.boltzmann_enclosure(h, v.S, beta).trace for v in nodes]
    traces = [v.sigma.trace for v in nodes]
    within("the change of tr(sigma)", map(factor, traces, traces[1:]), 25)
    within("the change of tr exp(-beta H^S)", map(factor, Z, Z[1:]), Fraction(49, 48))
    within("the change of r", map(factor, ratios, ratios[1:]), 16000)

    # The length of this project's walk rests on two far tighter constants of its own.
    assert max(errors) <= mixing.estimate_quality(h, beta, Fraction(0))
    assert min(losses) * mixing.LARGEST_GAIN >= 1
    met("a scalar", any(step.absorbed for step in fast_steps))


@search(100, h=large_hamiltonians(), t_max=t_maxes, random=many_choices, needs=["a scalar"])
def test_the_estimate_changes_slowly_on_hundreds_of_sites(h, t_max, random):
    beta = walk_limit(h)
    steps = [step for step, _ in fast_run(h, beta, 25, random, t_max)]
    factors = partition.build_factors(h, beta, partition.order_for(h, beta))
    losses = [*losses_of_the_fast_estimate(h, factors, steps)]
    within("the change of the estimate", [max(x, 1 / x) for x in losses], 25 * Fraction(49, 48))
    for step, loss in zip(steps, losses, strict=True):
        assert step.absorbed or factors.floor <= min(loss, 1 / loss) * (1 + 1e-12)
        met("a scalar", step.absorbed)
