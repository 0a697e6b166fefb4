"""Theorem 5.11 by sampling, on the compiled walk with its certified length."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.statistics import Estimate, Floats, judge, rejected, standard_controls
from fermigibbs.crosscheck.topics.walk.truncated_trees import at_the_limit
from fermigibbs.fast import mixing
from fermigibbs.fast.samplers import WalkSampler
from fermigibbs.fast.state import MatchingState, tally_of
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import truncation
from fermigibbs.reference.series import Series, as_rational
from fermigibbs.reference.tree import leaf_law, series_tree

# Degree 1 allows the largest beta. The first two terms anticommute, and the last two commute.
_THREE_MODES = Hamiltonian.from_terms(3, [(1, (0, 1, 2, 3)), (-1, (3, 4))])
_TWO_MODES = Hamiltonian.from_terms(2, [(1, (0, 1, 2, 3)), (1, (0, 2))])
# This many put a beta that is off by 10% about ten standard errors away, on either system.
_ENOUGH = {_TWO_MODES: 130_000, _THREE_MODES: 260_000}
_EPSILON = Fraction(1, 10)
_ORDER = 4


def _statistics(h: Hamiltonian, state: MatchingState) -> list[int]:
    """Whether the state has a pair, which the law q' fixes, and then each term's mean."""
    return [bool(state.pairs), *(state.expectation(sites) for _, sites in h.terms)]


def _means(h: Hamiltonian, law: dict[MatchingState, float]) -> tuple[Floats, Floats]:
    values, weights = np.array([_statistics(h, state) for state in law]), [*law.values()]
    mean = np.average(values, axis=0, weights=weights)
    return mean, np.average((values - mean) ** 2, axis=0, weights=weights)


def _judge_on(tally: Tally, h: Hamiltonian, count: int) -> None:
    beta = as_rational(at_the_limit(h).beta)
    leaves = leaf_law(series_tree(truncation.parameters(h, Series.beta(_ORDER))), _ORDER)

    def truth(at: float, weighted: bool = True) -> Floats:
        law: dict[MatchingState, float] = defaultdict(float)
        for pairs, weight, probability in leaves:
            chance = sum(float(c) * at**k for k, c in enumerate(probability))
            law[MatchingState(h.modes, pairs)] += chance * (float(weight) if weighted else 1)
        return _means(h, law)[0]

    sampler = WalkSampler(h, beta, _EPSILON, mixing.certified_steps(h, beta, _EPSILON))
    seen = tally_of(h.modes, sampler.batches(count, tally.generator()))
    mean, variance = _means(h, {state: float(times) for state, times in seen.items()})
    estimate = Estimate(mean, np.sqrt(variance / count))
    controls = standard_controls(estimate, truth(float(beta)), truth(float(beta) / 1.1))
    controls["unweighted"] = (estimate, truth(float(beta), weighted=False))
    if count < _ENOUGH[h]:
        del controls["beta off by 10%"]
    judge(tally, estimate, truth(float(beta)), controls, f"{h.modes} modes")
    tally.figures[f"samples ({h.modes} modes)"] = f"{count:,}"


@check(Evidence.STATISTICAL, needs=rejected("maximally mixed", "unweighted", "beta off by 10%"))
def walk_samples_gibbs(tally: Tally) -> None:
    r"""On interacting systems of 2 and 3 modes at the limit on $\beta$, the compiled walk with its
    certified length gives each term's mean, and the share of samples with a pair, as $q$ does. The
    maximally mixed sampler, the unweighted one and a $\beta$ off by 10% are rejected; on 3 modes
    the last needs a thorough audit."""
    for h, count in ((_TWO_MODES, _ENOUGH[_TWO_MODES]), (_THREE_MODES, 40_000)):
        _judge_on(tally, h, 8 * _ENOUGH[h] if tally.thorough else count)
