"""The exact sampler's cost: the proof's steps on exact laws, and the kernel's counters."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np

from fermigibbs.choice.chooser import Repeated
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, LATTICES
from fermigibbs.crosscheck.model import check, small
from fermigibbs.crosscheck.statistics import Estimate, judge, rejected
from fermigibbs.crosscheck.topics.exact import laws
from fermigibbs.crosscheck.topics.exact.checks import ANY_SIZE, NEEDS_LOOK_AHEAD, WHOLE_RUNS
from fermigibbs.crosscheck.topics.exact.sampling_checks import HOTTER, at_the_limit
from fermigibbs.crosscheck.topics.shared.trees import lowered, valuation, value_at
from fermigibbs.fast.exact import workspace
from fermigibbs.fast.exact.criterion import criterion as chosen
from fermigibbs.fast.exact.sampler import ExactSampler
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import criterion, exact, telescoping
from fermigibbs.reference.exact import Parameters, Proposal
from fermigibbs.reference.majorana import Sites, all_sites, support
from fermigibbs.reference.matrix import Matrix, zero
from fermigibbs.reference.series import Scalar, Series, as_series
from fermigibbs.reference.telescoping import Removal

_MOST = Fraction(19, 20)
# Beside a wide term, the lost words of even length are the larger loss.
_WIDE_TOO = replace(ANY_SIZE, default=(*ANY_SIZE.default, small(10, (1, tuple(range(20))))))
_Node = tuple[Removal, Matrix]


def _largest_w(kappa: Fraction) -> Fraction:
    return (1 - kappa) / (1 + kappa)


def _bounds(kappa: Fraction, R: int) -> tuple[Fraction, Fraction, Fraction | None]:
    """The detours' mass, K and c, for the whole range of the criterion."""
    w = _largest_w(kappa)
    detours = criterion.detours(kappa, w, R)
    K = criterion.look_aheads_per_excursion(kappa, detours)
    return detours, K, criterion.look_aheads_per_look_ahead(kappa, w, R)


def _total(p: Parameters, parts: list[Scalar]) -> Series:
    return as_series(sum(parts, Fraction(0)), p.beta.order)


def _raw_laws(p: Parameters, thorough: bool) -> dict[_Node, dict[Proposal, Series]]:
    """Each node's law for one proposal, parents first, as far as the order of beta reaches it."""
    raw = {}
    for node, law in laws.proposal_laws(p, thorough).items():
        k = valuation(_total(p, list(law.values())))
        raw[node] = {new: lowered(chance, k, p.beta.order) for new, chance in law.items()}
    return raw


def _opens(p: Parameters, S: Sites, Gamma: Matrix) -> Fraction:
    """The probability that a proposal opens a look-ahead."""
    return p.alpha(S, Gamma) if support(Gamma) and support(Gamma) <= S else Fraction(0)


def _mean_proposals(p: Parameters, thorough: bool) -> dict[_Node, Series]:
    """The proof's formula for the mean number that a whole sample makes at each node."""
    everything, nothing = all_sites(p.h.modes), zero(2**p.h.modes)
    raw: dict[tuple[Sites, Matrix], Scalar] = defaultdict(Fraction)
    raw[everything, nothing] = Fraction(1)
    Z, means = telescoping.boltzmann(p.h, everything, p.beta.order).trace, {}
    for (removal, Gamma), law in _raw_laws(p, thorough).items():
        reach, S = raw[removal.S, Gamma], removal.S_next
        means[removal, Gamma] = 2 * telescoping.boltzmann(p.h, S, p.beta.order).trace / Z * reach
        for (new, _), chance in law.items():
            if support(new):
                raw[S, new] += chance * reach
            else:  # The next excursion inherits the weight 1 +- 1 of a scalar.
                raw[S, nothing] += chance * reach * (1 + new.trace / new.size)
    return means


def _detour_masses(p: Parameters) -> tuple[Series, Series]:
    """What the proof leaves of the fresh proposals and of the carries with a letter."""
    order, kappa = p.beta.order, p.kappa
    x, m = p.beta * criterion.J(p.h, kappa), criterion.m(p.h, kappa)
    w = _total(p, [p.u(t) for t in range(order + 1)]) ** 2 - 1
    even_words = _total(p, [x**t * (m ** (t - 1) / t) for t in range(2, order + 1, 2)])
    return w - even_words, (w - x * (1 - kappa**2)) * kappa


def _at_most_in_each_order(
    tally: Tally, beta: Fraction, mass: Series, most: Scalar, bound: str
) -> None:
    """Order k is multiplied by beta^k, so that the slack does not depend on H's units."""
    for k, limit in enumerate(as_series(most, mass.order).coefficients):
        tally.at_most(mass[k] * beta**k, limit * beta**k, bound)


@check(Evidence.EXACT, WHOLE_RUNS, needs=["Gamma nonzero", "Gamma has a mean"])
@laws.within_allowance()
def proposals_at_a_node(tally: Tally, h: Hamiltonian) -> None:
    r"""With rejections and look-aheads, the mean number of proposals at each node is $2 Z_{S'}/Z$
    times the raw weight of the paths to it, as a power series to order 3 or 4."""
    p = laws.parameters(h, laws.whole_run_order(tally, h))
    enumerator, nothing = laws.shared_enumerator(p, tally.thorough), zero(2**h.modes)
    reach: dict[tuple[Sites, Matrix], Scalar] = defaultdict(Fraction)
    reach[all_sites(h.modes), nothing] = Fraction(1)
    for (removal, Gamma), formula in _mean_proposals(p, tally.thorough).items():
        here = reach[removal.S, Gamma]
        accepted = 1 - enumerator.subroutine(exact.attempt, p, removal, Gamma).get(None, 0)
        tally.equal(formula, here / accepted, "the mean number of proposals at a node")
        step = enumerator.subroutine(Repeated(exact.attempt), p, removal, Gamma)
        for (new, _), chance in step.items():
            reach[removal.S_next, new] += here * chance
        tally.met("Gamma nonzero", bool(Gamma))
        tally.met("Gamma has a mean", bool(Gamma) and as_series(accepted, p.beta.order)[1] != 0)


@check(Evidence.EXACT, DENSE, needs=["carry with a letter", "two pure carries", "site survives"])
@laws.within_allowance()
def excursions_lose_mass(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node reached to order 4, and in each order, the proposals that go on and those in
    which the site survives have at most the mass that the proof allows. Pure carries from $l$ live
    sites open $\lfloor l/2\rfloor \kappa^l$ look-aheads. With the other orders, at the limit on
    $\beta$, the raw excursion stays within the proof's bound for $l$."""
    p, beta = laws.parameters(h), chosen(h).limit or Fraction(1)
    kappa, (fresh, carried) = p.kappa, _detour_masses(p)
    survival = criterion.survival(_total(p, [p.u(t) for t in range(p.beta.order + 1)]) ** 2 - 1)
    detours, K, _ = _bounds(kappa, h.locality)
    F: dict[tuple[Sites, Matrix], Series] = {}
    for (removal, Gamma), law in reversed(_raw_laws(p, tally.thorough).items()):
        going_on = [(new, chance) for (new, _), chance in law.items() if support(new)]
        mass = _total(p, [chance for _, chance in going_on])
        if not Gamma:
            _at_most_in_each_order(tally, beta, mass, fresh, "fresh proposals that go on")
            holding = _total(p, [chance for new, chance in going_on if removal.i in support(new)])
            _at_most_in_each_order(tally, beta, holding, survival, "proposals that hold the site")
            tally.met("site survives", bool(holding))
            continue
        _at_most_in_each_order(tally, beta, mass, fresh + carried + kappa, "proposals that go on")
        later = _total(p, [chance * F[removal.S_next, new] for new, chance in going_on])
        F[removal.S, Gamma] = opened = later + _opens(p, removal.S, Gamma)
        live = len(support(Gamma) & removal.S)
        tally.equal(opened[0], live // 2 * kappa**live, "the look-aheads of pure carries")
        allowed = opened[0] + (1 - kappa**live) / (1 - kappa) * detours * K
        tally.at_most(value_at(opened, beta), allowed, "look-aheads of a raw excursion")
        # In order 1, only a carry can cancel the site, and it pins nothing.
        unpinned = [(new, c) for (new, P), c in law.items() if new and not support(P)]
        one_letter = _total(p, [c for new, c in unpinned if removal.i not in support(new)])[1]
        tally.at_most(one_letter * beta, carried[1] * beta, "carries with one letter")
        tally.met("carry with a letter", one_letter > 0)
        tally.met("two pure carries", live > 2)


@check(Evidence.EXACT, _WIDE_TOO, needs=["worst live count above 2"])
def look_aheads_die_out(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$, a look-ahead opens at most 0.95 others by the proved bound, in
    rationals. The bound on the detours covers their masses, summed to order 12. $F_{\max}$ is the
    largest value of the recursion on live counts in which every detour gives $F_{\max}$."""
    kappa, limit = chosen(h)
    if limit is None:
        return
    tally.require(criterion.W_at_most(h, kappa, limit, 1 + _largest_w(kappa)), "W - 1 <= w")
    detours, K, c = _bounds(kappa, h.locality)
    fresh, carried = _detour_masses(laws.parameters(h, 12))
    tally.at_most(value_at(fresh + carried, limit), detours, "the detours' mass")

    F = [Fraction(0)]
    for live in range(1, int(8 / (1 - kappa))):
        F.append((0 if live % 2 else kappa**live) + kappa * F[-1] + detours * K)
    tally.equal(max(F), K, "K is the most that any live count gives")
    tally.met("worst live count above 2", F.index(K) > 2)

    tally.at_most(c or 1, _MOST, "look-aheads opened by a look-ahead <= 0.95")
    name = f"proved look-aheads for each look-ahead, R = {h.locality}, kappa = {kappa}"
    tally.figures[name] = f"at most {float(c or 1):.2f}"


@check(Evidence.EXACT, needs=["kappa above 0.95"])
def cost_bound_for_every_kappa(tally: Tally) -> None:
    r"""At $(1 + \kappa) W = 2$ the bound is at most 0.95, in rationals, for every $\kappa$ in steps
    of $1/200$. Each has the least even $\mathcal{R}$ that the proof allows it, since a larger
    $\mathcal{R}$ lowers the bound."""
    for kappa in (Fraction(k, 200) for k in range(1, 200)):
        R = 2
        while kappa > _MOST and 3 * (R - 1) * (1 - kappa) < 1:
            R += 2
        tally.at_most(_bounds(kappa, R)[2] or 1, _MOST, "the bound <= 0.95")
        tally.met("kappa above 0.95", R > 2)


@check(Evidence.STATISTICAL, needs=rejected("beta off by 10%"))
def kernel_counts_its_look_aheads(tally: Tally) -> None:
    r"""On a quartic term and a pair, at half the limit on $\beta$, the compiled kernel's samples
    open as many look-aheads as the proof's count of proposals predicts. That is summed to order 4,
    and the last two orders are required to be below a standard error."""
    h = at_the_limit(NEEDS_LOOK_AHEAD).h
    p, sampler = laws.parameters(h), ExactSampler(h, at_the_limit(h).beta / 2)
    means, parts = _mean_proposals(p, tally.thorough), list[Scalar]()
    for (removal, Gamma), law in _raw_laws(p, tally.thorough).items():
        opens = _total(p, [c * _opens(p, removal.S_next, new) for (new, _), c in law.items()])
        parts.append(means[removal, Gamma] * opens)
    predicted = _total(p, parts)

    rng, count, rates = tally.generator(), 5000, []
    for _ in range(400):
        work = workspace.new_workspace(h, count * h.modes)
        list(sampler.batches(count, rng, work))
        rates.append([work.counters[workspace.LOOK_AHEADS] / count])
    estimate = Estimate.of(rates)
    last = sum(abs(predicted[k]) * sampler.beta**k for k in (3, 4))
    tally.at_most(float(last / estimate.error[0]), 1.0, "last two orders, in standard errors")
    truth, hotter = ([float(value_at(predicted, sampler.beta * s))] for s in (1, HOTTER))
    judge(tally, estimate, truth, {"beta off by 10%": (estimate, hotter)})


@check(Evidence.STATISTICAL, LATTICES, needs=["look-ahead"])
def cost_at_the_limit(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$, the kernel's look-aheads for each site and for each look-ahead are
    within the proved bounds on their means, and every sample is a matching."""
    sampler, work = at_the_limit(h), workspace.new_workspace(h)
    count = max(1, min(2000, 1_000_000 // h.modes))
    for pairs, starts, _ in sampler.batches(count, tally.generator(), work):
        owner = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        sites = (pairs + 2 * h.modes * owner[:, None]).ravel()
        tally.require(len(np.unique(sites)) == len(sites), "the pairs of a sample are disjoint")
    proposals, direct, nested = work.counters[workspace.PROPOSALS :].tolist()
    kappa, steps = chosen(h).kappa, 2 * h.modes * count
    _, K, c = _bounds(kappa, h.locality)
    tally.at_most(Fraction(direct, steps), 2 * _largest_w(kappa) * K, "look-aheads for each site")
    # A handful of look-aheads says nothing about a mean.
    tally.at_most(Fraction(nested, max(direct + nested, 20)), c or 0, "look-aheads for each one")
    tally.met("look-ahead", direct)
    tally.figures[f"for each site, {h.modes:,} modes and R = {h.locality}"] = (
        f"{proposals / steps:.3f} proposals that are not skipped, "
        f"{direct / steps:.4f} look-aheads, {nested:,} nested in {direct:,}"
    )
