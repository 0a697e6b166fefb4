"""Lemma 4.9: no sigma has a negative trace.

By Corollary 4.4, sigma is that trace times a matching state. So the Gibbs state, which is their
mean, is a mixture of Gaussian states (Corollary 4.10).
"""

from math import isfinite, prod

import fermigibbs
from fermigibbs.reference.locality import structural_limit
from fermigibbs.reference.majorana import matching_product

from .inputs import (
    Ns,
    choices,
    fast_run,
    large_hamiltonians,
    many_choices,
    run_on_both_sides,
    shares,
    small_hamiltonians,
)
from .searching import met, search, within

NEEDS = ["a trace that fell", "two pairs"]


def are_disjoint(pairs):
    return len({site for pair in pairs for site in pair}) == 2 * len(pairs)


@search(600, h=small_hamiltonians(), N=Ns, share=shares, random=choices, needs=NEEDS)
def test_sigma_is_a_matching_state_of_nonnegative_weight(h, N, share, random):
    weight, pairs, losses = 1, [], []
    for node, step, fast_step in run_on_both_sides(h, share * structural_limit(h, N), N, random):
        weight *= 1 + fast_step.absorbed
        pairs += [fast_step.pair] if fast_step.pair else []
        sigma = step.child.sigma
        assert are_disjoint(pairs) and sigma == weight * matching_product(h.modes, pairs)
        assert sigma.trace == weight * 2**h.modes >= 0
        losses.append(1 - sigma.trace / node.sigma.trace)
    within("the share of the trace lost in one step", losses, 1)
    met("a trace that fell", max(losses) > 0)
    met("two pairs", len(pairs) > 1)


@search(100, h=large_hamiltonians(), N=Ns, random=many_choices, needs=NEEDS)
def test_weights_are_nonnegative_on_hundreds_of_sites(h, N, random):
    steps = [step for step, _ in fast_run(h, structural_limit(h, N), N, random)]
    pairs = [step.pair for step in steps if step.pair]
    assert are_disjoint(pairs) and steps[-1].gamma is None
    assert prod(1 + step.absorbed for step in steps) >= 0
    within("the share of the trace lost in one step", [-step.absorbed for step in steps], 1)
    met("a trace that fell", any(step.absorbed < 0 for step in steps))
    met("two pairs", len(pairs) > 1)

    # The compiled sampler reports logarithms, which a negative weight would not have.
    seed = random.getrandbits(32)
    for state in fermigibbs.sample(h, structural_limit(h), 50, method="structural", seed=seed):
        assert isfinite(state.log_weight) and are_disjoint(state.pairs)
