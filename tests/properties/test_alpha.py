"""Lemma 4.8: alpha_j <= (24/N) (1 - 1/R)^(sites of Gamma_j in S_j). Lemma 5.1: alpha <= 24/25.

Lemma 4.8 is read with N >= 24 (erratum F4), and before step (g), where it is used (erratum G1).
"""

from fractions import Fraction

from fermigibbs.crosscheck.topics.shared.bridge import advance
from fermigibbs.reference.locality import R, structural_limit, walk_limit
from fermigibbs.reference.majorana import support
from fermigibbs.reference.structural import UPDATES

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

EVERY_UPDATE = [f"update ({update})" for update in UPDATES]


def lemma_4_8(N, locality, sites_in_S):
    return Fraction(24, N) * (1 - Fraction(1, locality)) ** sites_in_S


def alpha_before_g(fast_step):
    """Step (g) moves alpha into the weight, with the sign of Gamma."""
    return fast_step.alpha or abs(fast_step.absorbed)


@search(1000, h=small_hamiltonians(), N=Ns, share=shares, random=choices, needs=EVERY_UPDATE)
def test_lemma_4_8_along_a_run(h, N, share, random):
    ratios = []
    for node, step, fast_step in run_on_both_sides(h, share * structural_limit(h, N), N, random):
        assert advance(node, fast_step) == step.child
        S, _, Gamma, alpha = step.before_g
        assert alpha_before_g(fast_step) == alpha >= 0
        ratios.append(alpha / lemma_4_8(N, R(h), len(support(Gamma) & S)))
        met(f"update ({step.update})", Gamma)
    within("alpha over its bound", ratios, 1)


@search(h=small_hamiltonians(), share=shares, random=choices)
def test_lemma_5_1_along_a_run(h, share, random):
    run = run_on_both_sides(h, share * walk_limit(h), 25, random)
    alphas = [step.before_g.alpha for _, step, _ in run]
    assert [alpha_before_g(fast_step) for *_, fast_step in run] == alphas
    within("alpha", alphas, Fraction(24, 25))


@search(100, h=large_hamiltonians(), N=Ns, random=many_choices, needs=["a pair"])
def test_lemma_4_8_on_hundreds_of_sites(h, N, random):
    locality, ratios = R(h), []
    for step, removed in fast_run(h, structural_limit(h, N), N, random):
        sites = {*step.gamma.sites} if step.gamma else set()
        assert len(sites & removed) <= 1  # Lemma 4.3, on which the bound's proof rests.
        ratios.append(alpha_before_g(step) / lemma_4_8(N, locality, len(sites - removed)))
        met("a pair", step.pair)
    within("alpha over its bound", ratios, 1)
