"""The compiled exact sampler against independent truths, with controls that must be rejected."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction

import numpy as np

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import HUBBARD_DIMER, SEXTIC
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.statistics import Estimate, Strings, judge, rejected, standard_controls
from fermigibbs.crosscheck.topics.exact.checks import NEEDS_LOOK_AHEAD
from fermigibbs.crosscheck.topics.exact.float_checks import beside_a_pair
from fermigibbs.crosscheck.topics.exact.kernel_chain import KernelChain
from fermigibbs.crosscheck.topics.shared.closed_forms import FreeFermions
from fermigibbs.crosscheck.topics.shared.trees import value_at
from fermigibbs.fast.cluster.expansion import mean_coefficients
from fermigibbs.fast.dense import DenseGibbs
from fermigibbs.fast.exact import workspace
from fermigibbs.fast.exact.criterion import criterion, exact_limit
from fermigibbs.fast.exact.sampler import ExactSampler
from fermigibbs.fast.state import MatchingState
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.rows import row_of_each_entry
from fermigibbs.reference.exact import Parameters
from fermigibbs.reference.series import Series

STANDARD = ("maximally mixed", "beta off by 10%")
HOTTER = Fraction(10, 11)


def at_the_limit(source: Hamiltonian | str) -> ExactSampler:
    h = load(source)
    return ExactSampler(h, exact_limit(h) or Fraction(1))


def sampled_means(
    sampler: ExactSampler, operators: Sequence[Hamiltonian], count: int, rng: np.random.Generator
) -> Estimate:
    """The means of operators, read off whole samples' pairs."""
    strings = [Strings(op.modes, [sites for _, sites in op.terms]) for op in operators]
    values = []
    for pairs, starts, _ in sampler.batches(count, rng):
        owners, rows = row_of_each_entry(starts).astype(np.int64), []
        for operator, terms in zip(operators, strings, strict=True):
            owner, term, means = terms.nonzero_means(owners, pairs.astype(np.int64))
            rows.append(np.bincount(owner, operator.coefficients[term] * means, len(starts) - 1))
        values.append(rows)
    return Estimate.of(np.concatenate(values, axis=1).T)


def _parts(h: Hamiltonian, kind: Callable[[tuple[int, ...]], Hashable]) -> list[Hamiltonian]:
    """H without its constant, split by the kind of each term's sites."""
    kinds = dict.fromkeys(kind(term.sites) for term in h.terms)
    groups = ([term for term in h.terms if kind(term.sites) == k] for k in kinds)
    return [Hamiltonian.from_terms(h.modes, group) for group in groups]


def _strings(h: Hamiltonian, supports: Iterable[tuple[int, ...]]) -> list[Hamiltonian]:
    return [Hamiltonian.from_terms(h.modes, [(1, sites)]) for sites in supports]


def _dense_truths(h: Hamiltonian, beta: Fraction, operators: Sequence[Hamiltonian]) -> list[float]:
    state = DenseGibbs(h, beta)
    return [state.mean(operator).value for operator in operators]


def _local_means(
    sampler: ExactSampler, operators: Sequence[Hamiltonian], count: int, rng: np.random.Generator
) -> Estimate:
    return Estimate.of(np.array([sampler.estimates(op, count, rng) for op in operators]).T)


@check(Evidence.STATISTICAL, needs=rejected(*STANDARD))
def samples_match_diagonalisation(tally: Tally) -> None:
    r"""On the Hubbard dimer at the limit on $\beta$, whole samples and the local estimator both
    give each term's mean and the energy as diagonalisation does."""
    sampler, rng = at_the_limit(HUBBARD_DIMER), tally.generator()
    h, count = sampler.h, 4_000_000 if tally.thorough else 150_000
    operators = [*_strings(h, [sites for _, sites in h.terms]), *_parts(h, bool)]
    truth, hotter = (_dense_truths(h, sampler.beta * s, operators) for s in (1, HOTTER))
    for subject, means in (("samples", sampled_means), ("local estimator", _local_means)):
        estimate = means(sampler, operators, count, rng)
        judge(tally, estimate, truth, standard_controls(estimate, truth, hotter), subject)


@check(Evidence.STATISTICAL, needs=rejected(*STANDARD))
def estimates_match_on_wide_terms(tally: Tally) -> None:
    r"""With terms on 6, 8 and 20 sites, strong or very weak, the local estimator gives each strong
    term's mean at the limit on $\beta$ as diagonalisation does."""
    for source in (SEXTIC, beside_a_pair("-1", 8), beside_a_pair("1e-6", 20)):
        sampler = at_the_limit(source)
        h = sampler.h
        operators = _strings(h, [sites for c, sites in h.terms if abs(c) > 0.1])
        truth, hotter = (_dense_truths(h, sampler.beta * s, operators) for s in (1, HOTTER))
        count = 4_000_000 if tally.thorough else 1_000_000
        estimate = _local_means(sampler, operators, count, tally.generator())
        controls = standard_controls(estimate, truth, hotter)
        judge(tally, estimate, truth, controls, f"R = {h.locality}")


def _law_without_votes(sampler: ExactSampler, scalars_vote: bool) -> dict[MatchingState, float]:
    """The law of the kernel when look-aheads, or all proposals, vote 0. It is summed to order 4."""
    wrong = KernelChain(Parameters(sampler.h, Series.beta(4), criterion(sampler.h).kappa))
    settle = wrong.source["settle"]

    def settle_blindly(rng: object, work: workspace.Workspace, depth: int, vote: int) -> None:
        if depth > 0:
            wrong.source["close_frame"](work, depth)
        settle(rng, work, 0, vote if scalars_vote and depth == 0 else 0)

    wrong.source["settle"] = settle_blindly
    return {
        MatchingState(sampler.h.modes, pairs): float(value_at(chance, sampler.beta))
        for (pairs, _), chance in wrong.outcomes().items()
    }


@check(Evidence.STATISTICAL, needs=rejected(*STANDARD, "look-ahead dropped", "unweighted"))
def look_ahead_is_seen_in_samples(tally: Tally) -> None:
    """On a quartic term and a pair, where only the look-ahead gives the other pair a mean, samples
    agree with diagonalisation. The same test rejects the kernel with its look-ahead dropped, and
    with no votes at all."""
    sampler, rng = at_the_limit(NEEDS_LOOK_AHEAD), tally.generator()
    h, count, supports = sampler.h, 3_000_000, [(0, 1), (2, 3), (0, 1, 2, 3)]
    operators = _strings(h, supports)
    truth, hotter = (_dense_truths(h, sampler.beta * s, operators) for s in (1, HOTTER))
    estimate = sampled_means(sampler, operators, count, rng)
    controls = standard_controls(estimate, truth, hotter)
    for name, scalars_vote in (("look-ahead dropped", True), ("unweighted", False)):
        states, chances = zip(*_law_without_votes(sampler, scalars_vote).items(), strict=True)
        values = np.array([[state.expectation(sites) for sites in supports] for state in states])
        drawn = rng.multinomial(count, np.array(chances) / sum(chances))
        controls[name] = (Estimate(drawn @ values / count, estimate.error), truth)
    judge(tally, estimate, truth, controls)


@check(Evidence.STATISTICAL, needs=rejected(*STANDARD))
def samples_match_free_fermions(tally: Tally) -> None:
    r"""On a Kitaev chain of 400 modes at the limit on $\beta$, samples give the energy of each kind
    of bond as the single-particle spectrum does."""
    sampler = at_the_limit("kitaev:400,t=1,delta=1/2,mu=1/3")
    h = sampler.h
    operators = _parts(h, lambda sites: (sites[0] % 2, sites[1] - sites[0] > 1))

    def truths(beta: Fraction) -> list[float]:
        C = FreeFermions(h, beta).covariance
        return [float(C[op.sites[::2], op.sites[1::2]] @ op.coefficients) for op in operators]

    truth = truths(sampler.beta)
    estimate = sampled_means(
        sampler, operators, 50_000 if tally.thorough else 2000, tally.generator()
    )
    judge(tally, estimate, truth, standard_controls(estimate, truth, truths(sampler.beta * HOTTER)))


@check(Evidence.STATISTICAL, needs=rejected(*STANDARD))
def samples_match_cluster_expansion(tally: Tally) -> None:
    r"""On the $32 \times 32$ Hubbard lattice at the limit on $\beta$, samples give the hopping and
    the interaction energy as the cluster expansion does. That $\beta$ is past the series' proved
    radius, so its last order is required to be below a tenth of a standard error."""
    sampler = at_the_limit("hubbard:32x32,t=1,U=4")
    h = sampler.h
    operators = _parts(h, len)
    estimate = sampled_means(
        sampler, operators, 20_000 if tally.thorough else 600, tally.generator()
    )
    # By symmetry, all terms of one kind have the same energy.
    series = np.array(
        [
            np.array(mean_coefficients(h, op.term(0).sites, 5)) * op.coefficients[0] * len(op)
            for op in operators
        ]
    )
    orders = series * float(sampler.beta) ** np.arange(6)
    tally.at_most(
        float(max(abs(orders[:, -1]) / estimate.error)), 0.1, "last order, in standard errors"
    )
    truth, hotter = orders.sum(axis=1), orders @ float(HOTTER) ** np.arange(6)
    judge(tally, estimate, truth, standard_controls(estimate, truth, hotter))
