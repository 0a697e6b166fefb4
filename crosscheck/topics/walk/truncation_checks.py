"""Section 5.4: the truncated tree T' against T, at small t_max and at the real one."""

from fractions import Fraction
from functools import partial
from itertools import product

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.rationals import plain
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.shared.trees import ORDER
from fermigibbs.crosscheck.topics.structural.tree_checks import EVERY_UPDATE, PINNED, count_branches
from fermigibbs.crosscheck.topics.taylor.checks import word_length
from fermigibbs.crosscheck.topics.walk.condition_checks import largest_edge_ratio, spread
from fermigibbs.crosscheck.topics.walk.truncated_trees import (
    WHOLE_TREES,
    at_the_limit,
    real_t_max,
    truncated_means,
    whole_tree,
)
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast.truncation import t_max_for
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, sample_tree, structural, taylor, telescoping, truncation
from fermigibbs.reference.convex import Draw, identity_draw
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import combination
from fermigibbs.reference.printed import REPAIRED
from fermigibbs.reference.series import Series, as_rational
from fermigibbs.reference.truncation import GAMMA_T

SMALL_T_MAX = (1, 2)
EPSILON = Fraction(1)


def _nodes(h: Hamiltonian) -> list[structural.Node]:
    return [v for v, _ in whole_tree(h, 2).nodes()]


@check(Evidence.EXACT, DENSE, needs=["commutator term"])
def truncated_sampler(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$ and $t_{\max}$ up to 4 (3 past degree 4), each side's enumerated
    sampler has the law $\mu$ conditioned on $t \le t_{\max}$, an event of mass exactly
    $1 - 2^{-t_{\max}}$. Its mean is the truncated $M$, and its outcomes are as few as stated. Both
    sides choose the same $t_{\max}$."""
    p, enumerator = at_the_limit(h), Enumerator()
    for removal, t_max in product(telescoping.removals(h, [0, 1]), range(1, word_length(h) + 1)):
        kept = sum(truncation.mu(p, removal, t_max).values())
        tally.equal(kept, 1 - Fraction(1, 2**t_max), "P(A) = 1 - 2^-t_max")
        law = enumerator.law(truncation.TruncatedDraw(t_max), p, removal)
        tally.equal(law, truncation.mu_prime(p, removal, t_max), "the reference's sampler")
        parts = ((c, structural.one_plus(draw.scale, draw.Lambda)) for draw, c in law.items())
        mean = truncation.truncated_M(p, removal, t_max)
        tally.equal(combination(mean.size, parts), mean, "the mean of mu'")

        setting = fast.truncated(h, p.beta, t_max)
        removed = bridge.removed_sites(h, removal.S)
        sparse = enumerator.law(fast.draw, setting, removed, removal.i)
        ours = bridge.pushed_forward(sparse, partial(bridge.draw_to_matrix, p))
        merged = bridge.pushed_forward(law, lambda d: d if d.Lambda else identity_draw(p))
        tally.equal(ours, merged, "the fast side's sampler")

        laws = (
            enumerator.subroutine(taylor.sample_word, removal, t + 1, REPAIRED)
            for t in range(t_max)
        )
        outcomes = sum(1 + sum(map(bool, words)) for words in laws)
        tally.at_most(outcomes, truncation.support_bound(h.degree, t_max), "number of outcomes")
        tally.met("commutator term", any(taylor.T_1(removal, d.Lambda) for d in law if d.t < t_max))
    on_a_power_of_two = Fraction(16 * h.modes * (GAMMA_T + 2), 2**25)
    for epsilon in (EPSILON, Fraction(1, 1000), on_a_power_of_two):
        tally.equal(t_max_for(epsilon, h.modes), real_t_max(h, epsilon), "t_max")


@check(Evidence.EXACT, WHOLE_TREES, needs=[*EVERY_UPDATE, PINNED])
def truncated_step_identity(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node of $\mathcal{T}'$ with $t_{\max} = 1$ and 2, Algorithm 5.13 has mean
    $\tilde{M} (I + \alpha\Gamma)\sigma \tilde{M}^\dagger$ with $\tilde{M}$ the mean of $\mu'$, and
    the fast side's branches are the same rationals."""
    for t_max in SMALL_T_MAX:
        tree, enumerator = whole_tree(h, t_max), Enumerator()
        setting = fast.truncated(h, tree.p.beta, t_max)
        for v, reach in tree.nodes():
            if v.S:
                M = truncation.truncated_M(tree.p, structural.next_removal(h, v), t_max)
                parts = ((c, w.operator) for w, c in sample_tree.children(tree, v).items())
                tally.equal(combination(M.size, parts), M @ v.operator @ M.adjoint, "the mean")
                ours = bridge.fast_branches(enumerator, setting, v, reach)
                theirs = bridge.reference_branches(tree.steps[v])
                tally.equal(ours, theirs, "both sides branch alike")
        count_branches(tally, tree)


def _printed_5_14(tally: Tally, h: Hamiltonian, edge_ratio: Fraction) -> None:
    """Lemma 5.14's two bounds, given p / p' on an edge."""
    edge_bound = EPSILON / (8 * h.modes * (GAMMA_T + 2))
    tally.at_most(1 - edge_ratio, edge_bound, "relative error of an edge")
    leaf_bound = EPSILON / (4 * (GAMMA_T + 2))
    tally.at_most(1 - edge_ratio ** (2 * h.modes), leaf_bound, "relative error of a leaf")


def _ratio_of_the_samplers(tally: Tally, h: Hamiltonian) -> Fraction:
    """p / p' for one draw at the real t_max, from running the samplers down every branch.

    Beta is formal, so that orders past the series' are drawn but lead to no word.
    """
    p, t_max = truncation.parameters(h, Series.beta(ORDER)), real_t_max(h)
    setting, ratios = fast.truncated(h, p.beta, t_max_for(EPSILON, h.modes)), set()
    for removal in telescoping.removals(h, range(2 * h.modes)):
        whole = Enumerator(t_max).law(truncation.draw_from_mu, p, removal)
        cut = Enumerator().law(truncation.TruncatedDraw(t_max), p, removal)
        last = identity_draw(p, t_max)
        tally.require(last in whole and last in cut, "both samplers reach the order t_max")
        ratios.add(ratio := as_rational(whole[last]) / as_rational(cut[last]))
        tally.equal(whole, {d: ratio * c for d, c in cut.items()}, "every draw has one ratio")

        sparse = Enumerator().law(fast.draw, setting, bridge.removed_sites(h, removal.S), removal.i)
        ours = {bridge.draw_to_matrix(p, d): ratio * c for d, c in sparse.items() if d}
        tally.equal(ours, {d: c for d, c in whole.items() if d.Lambda}, "so has the kernel's")
        orders = {t: ratio * plain(c) for t, c in enumerate(setting.tables.orders, start=1)}
        tally.equal(orders, bridge.pushed_forward(whole, lambda d: d.t), "so has its order law")
    tally.equal(ratios, {1 - Fraction(1, 2**t_max)}, "the ratio is 1 - delta")
    return ratios.pop()


@check(Evidence.EXACT, WHOLE_TREES, needs=[PINNED, "t_max = 18", "t_max = 19"])
def p_against_p_prime(tally: Tally, h: Hamiltonian) -> None:
    r"""With $\delta = 2^{-t_{\max}}$, $p/p'$ is exactly $(1 - \delta)^2$ on each edge and
    $(1 - \delta)^{4n}$ on each leaf of the whole trees with $t_{\max} = 1$ and 2. At the real
    $t_{\max}$, each side's enumerated sampler has the ratio $1 - \delta$ on every order, and on
    every draw to order 4 in $\beta$. That gives the printed bounds."""
    p = at_the_limit(h)
    for t_max in SMALL_T_MAX:
        T, T_prime = sample_tree.part_of_T(p, t_max), whole_tree(h, t_max)
        kept = 1 - Fraction(1, 2**t_max)
        tally.equal(set(T.steps), set(T_prime.steps), "T' is the part of T with these orders")
        for v in T_prime.steps:
            scaled = {w: kept**2 * c for w, c in sample_tree.children(T_prime, v).items()}
            tally.equal(sample_tree.children(T, v), scaled, "p / p' on the edges")
        leaves = {leaf: c * kept ** (4 * h.modes) for leaf, c in T_prime.leaves.items()}
        tally.equal(T.leaves, leaves, "p / p' on the leaves")
        count_branches(tally, T)

    _printed_5_14(tally, h, _ratio_of_the_samplers(tally, h) ** 2)
    tally.met(f"t_max = {real_t_max(h)}")


@check(Evidence.EXACT)
def edges_at_the_real_t_max(tally: Tally) -> None:
    r"""For one term on one mode, Algorithms 5.4 and 5.13 are enumerated at the root with
    $t_{\max} = 18$. Every edge has $p/p' = (1 - 2^{-18})^2$, within the printed bounds."""
    h = Hamiltonian.from_terms(1, [(1, (0, 1))])
    p, t_max, root = at_the_limit(h), real_t_max(h), structural.root(h)
    whole = Enumerator(t_max).law(truncation.pin_one_site, p, root)
    cut = Enumerator().law(truncation.pin_one_site_within, EPSILON, p, root)
    tally.equal(set(whole), set(cut), "T' is a subtree of T")
    ratios = {whole[step] / cut[step] for step in cut}
    tally.equal(ratios, {(1 - Fraction(1, 2**t_max)) ** 2}, "p / p' on the edges")
    _printed_5_14(tally, h, ratios.pop())
    tally.met("edge", len(cut))


@check(Evidence.EXACT, WHOLE_TREES, needs=["two ways to pin"])
def children_are_few(tally: Tally, h: Hamiltonian) -> None:
    r"""For each $S$ and $\Gamma$ of $\mathcal{T}'$ with $t_{\max} = 2$, the paths through Algorithm
    5.13 number 7 for each pair of draws, plus one for each that pins. That is at most $14 K^2$,
    with $K$ from Lemma 5.12."""
    t_max, p, enumerator = 2, at_the_limit(h), Enumerator()
    sampler = truncation.TruncatedDraw(t_max)
    for v in {(v.S, v.Gamma): v for v in _nodes(h) if v.S}.values():
        removal = structural.next_removal(h, v)
        draws, before = enumerator.subroutine(sampler, p, removal), enumerator.paths
        enumerator.law(truncation.pin_one_site_efficiently, t_max, p, v)
        paths, pinning = enumerator.paths - before, 0
        for update, first, second in product(structural.UPDATES, draws, draws):
            adjoint = Draw(second.t, second.scale, second.Lambda.adjoint)
            Gamma, _ = structural.updated(update, p.R, v, first, adjoint)
            pinning += Gamma == Gamma.adjoint and len(majorana.support(Gamma) - removal.S_next) > 1
        tally.equal(paths, 7 * len(draws) ** 2 + pinning, "the number of children")
        K = truncation.support_bound(h.degree, t_max)
        tally.at_most(paths, 14 * K**2, "number of children <= 14 K^2")
        tally.met("two ways to pin", pinning)


@check(Evidence.ENCLOSURE, WHOLE_TREES, needs=["Gamma nonzero", "t_max = 18", "t_max = 19"])
def truncated_ratios(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node with orders up to 2, $r' = \hat{q}'/\hat{p}'$ by linearity equals its sum over
    the leaves for $t_{\max} = 1$ and 2. There, at $t_{\max} = 5$ and at the real $t_{\max}$,
    $(1 - \delta)^{2k} r' \le r$ and $r' \ge (1 - 2\delta\gamma)^k r$, with $k$ levels left and
    $\gamma$ as measured. The printed bounds hold at the real $t_{\max}$."""
    beta, n = as_rational(at_the_limit(h).beta), h.modes
    gamma = largest_edge_ratio(whole_tree(h, 2))
    for t_max in SMALL_T_MAX:
        for v, summed in sample_tree.ratios_by_summation(whole_tree(h, t_max)).items():
            tally.equal(truncated_means(h, t_max).ratio(v), summed, "r' by linearity")
    for t_max, v in product((*SMALL_T_MAX, 5, real_t_max(h)), _nodes(h)):
        if k := len(v.S):
            delta, r = Fraction(1, 2**t_max), sample_tree.ratio_on_T(h, beta, v)
            r_prime = truncated_means(h, t_max).ratio(v)
            tally.at_most((1 - delta) ** (2 * k) * r_prime, r, "(1 - delta)^2k r' <= r")
            floor = r * max(1 - 2 * delta * gamma, Fraction(0)) ** k
            tally.at_most(floor, r_prime, "(1 - 2 delta gamma)^k r <= r'")
            if t_max == real_t_max(h):
                allowed = k * (GAMMA_T + 1) * EPSILON / (8 * n * (GAMMA_T + 2))
                tally.at_most(abs(r - r_prime), allowed * r_prime, "|r' - r|, as printed")
                tally.at_most(spread(r, r_prime), 1 + 2 * allowed, "r'/r and r/r', as printed")
            tally.met("Gamma nonzero", bool(v.Gamma))
    tally.met(f"t_max = {real_t_max(h)}")


def total_variation(h: Hamiltonian, t_max: int) -> Interval:
    """TV(q, q') = 1 - (1 - delta)^4n q^'_root / Z."""
    root, beta = structural.root(h), as_rational(at_the_limit(h).beta)
    carried = (1 - Fraction(1, 2**t_max)) ** (4 * h.modes) * truncated_means(h, t_max).ratio(root)
    return -(Interval.around(carried) / sample_tree.ratio_on_T(h, beta, root)) + 1


@check(Evidence.ENCLOSURE, WHOLE_TREES, needs=["t_max = 18", "t_max = 19"])
def q_against_q_prime(tally: Tally, h: Hamiltonian) -> None:
    r"""Summed over the leaves with $t_{\max} = 1$ and 2, $\mathrm{TV}(q, q')$ equals
    $1 - (1 - \delta)^{4n} \hat{q}'_{\mathrm{root}}/Z$. At the real $t_{\max}$ that is at most
    $4n\delta$, and so at most $\epsilon/2$."""
    for t_max in SMALL_T_MAX:
        q = sample_tree.q_on_T(sample_tree.part_of_T(at_the_limit(h), t_max))
        q_prime = sample_tree.q_prime(whole_tree(h, t_max))
        tally.equal(set(q), set(q_prime), "the leaves of T' are those of T with these orders")
        inside = sum((abs(q[leaf] - q_prime[leaf]) for leaf in q), Interval.around(0))
        outside = -sum(q.values(), Interval.around(-1))
        summed = (inside + outside) * Fraction(1, 2)
        tally.encloses(summed, total_variation(h, t_max), "the formula for TV(q, q')")
    t_max = real_t_max(h)
    tally.at_most(total_variation(h, t_max), Fraction(4 * h.modes, 2**t_max), "TV <= 4n delta")
    tally.at_most(total_variation(h, t_max), EPSILON / 2, "TV <= epsilon / 2")
    tally.met(f"t_max = {t_max}")


@check(Evidence.ENCLOSURE, WHOLE_TREES, needs=["Gamma nonzero"])
def conditional_mean_at_the_limit(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$ and every node with orders up to 2, the closed form of
    $\mathbb{E}[\sigma \mid v]$ is within the mass left out of the mean over all leaves with orders
    up to 40 (about $10^{-9}$)."""
    t_max, beta = 40, as_rational(at_the_limit(h).beta)
    for v in _nodes(h):
        k = len(v.S)
        kept = (1 - Fraction(1, 2**t_max)) ** (2 * k)
        # Each step at most doubles the norm of sigma by a pair, and again by a scalar.
        left_out = (1 - kept) * 4**k * v.sigma.norm_bound + Fraction(1, 10**25)
        gap = sample_tree.conditional_mean(h, beta, v) - kept * truncated_means(h, t_max).mean(v)
        # norm_bound can exceed the operator norm by a factor of twice the dimension.
        tally.at_most(gap.norm_bound, 2 * v.sigma.size * left_out, "distance <= mass left out")
        tally.met("Gamma nonzero", bool(v.Gamma))


@check(Evidence.ENCLOSURE, WHOLE_TREES, needs=["maximally mixed state is further"])
def truncated_mixture_is_near_gibbs(tally: Tally, h: Hamiltonian) -> None:
    r"""At the real $t_{\max}$, the mixture with the law $q'$ is within $\mathrm{TV}(q, q')$ of the
    Gibbs state in trace distance. The maximally mixed state is not."""
    t_max, root, beta = real_t_max(h), structural.root(h), as_rational(at_the_limit(h).beta)
    mean = truncated_means(h, t_max).mean(root)
    boltzmann = sample_tree.boltzmann_enclosure(h, root.S, beta)
    Z = boltzmann.trace
    # Z (rho_beta - mixture), with Z replaced by the end of its enclosure and the error added.
    gap = (boltzmann - Z.low / mean.trace * mean).norm_bound + Z.width
    distance = mean.size * gap / (2 * Z.low)
    tally.at_most(distance, total_variation(h, t_max), "trace distance <= TV(q, q')")
    if H := majorana.hamiltonian(h):
        mixed = abs((boltzmann @ H).trace / Z) * (1 / (2 * H.norm_bound))
        tally.met("maximally mixed state is further", mixed.low > total_variation(h, t_max).high)
