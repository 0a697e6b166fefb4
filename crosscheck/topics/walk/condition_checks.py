"""Sections 5.2 and 5.3: the tree T and the conditions of Theorem 5.5."""

from fractions import Fraction
from itertools import islice, product

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.single_paths import Equalised
from fermigibbs.crosscheck.evidence import CheckFailedError, Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, LATTICES
from fermigibbs.crosscheck.model import as_argument, check
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.shared.trees import (
    alpha_bound,
    lowered,
    order_of,
    tree_of,
    valuation,
)
from fermigibbs.crosscheck.topics.structural.tree_checks import ABSORBED, PINNED, count_branches
from fermigibbs.crosscheck.topics.walk.truncated_trees import at_the_limit
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast import mixing
from fermigibbs.fast.cluster.bounds import log_z_tail
from fermigibbs.problem.beta_limits import walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.reference import conditions, majorana, sample_tree, telescoping, truncation
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.matrix import Matrix, identity
from fermigibbs.reference.series import MatrixSeries, Series, as_rational, as_series
from fermigibbs.reference.structural import Node
from fermigibbs.reference.tree import Tree, merged_children, series_tree
from fermigibbs.reference.truncation import GAMMA_T, N

LEMMA_5_1 = "alpha <= 24/25"
EDGE_BOUND = "ratio between parent and child <= 16000"


def spread(a: Interval | Fraction, b: Interval | Fraction) -> Fraction:
    """An upper bound on the larger of a / b and b / a, for positive numbers."""
    a, b = (x if isinstance(x, Interval) else Interval.around(x) for x in (a, b))
    if min(a.low, b.low) <= 0:
        raise CheckFailedError("not true: both sides of a ratio are positive")
    return max(a.high / b.low, b.high / a.low)


def largest_edge_ratio(tree: Tree) -> Fraction:
    """The most that q^ / p^ changes from a node of T to a child, at the limit on beta."""
    h, beta = tree.p.h, as_rational(at_the_limit(tree.p.h).beta)
    edges = {(v, step.child) for v, step in tree.edges()}
    return max(spread(*(sample_tree.ratio_on_T(h, beta, u) for u in edge)) for edge in edges)


@check(Evidence.EXACT, DENSE, needs=[PINNED, ABSORBED])
def alpha_stays_below_one(tally: Tally, h: Hamiltonian) -> None:
    r"""On every enumerated step with $N = 25$, $\alpha$ before step (g) is at most $24/25$,
    which is the most that Lemma 4.8 allows."""
    tree = tree_of(tally, h, N)
    tally.at_most(conditions.largest_alpha(tree), conditions.ALPHA_BOUND, LEMMA_5_1)
    tally.equal(conditions.ALPHA_BOUND, alpha_bound(tree.p, 0), "the bound is Lemma 4.8's")
    count_branches(tally, tree)


@check(Evidence.EXACT, LATTICES, needs=["Gamma nonzero"])
def alpha_along_truncated_runs(tally: Tally, h: Hamiltonian) -> None:
    r"""Along fast runs of Algorithm 5.13 that favour rare branches, in rationals at the limit on
    $\beta$, $\alpha$ before step (g) is at most $24/25$."""
    # The reference's limit compares every pair of terms, which is too slow on these lattices.
    setting = fast.truncated(h, walk_limit(h) or Fraction(1), 6)
    chooser = Equalised(tally.generator())
    steps = min(2 * h.modes, 1000, 1 + 20_000 // h.degree)
    for _ in range(max(1, min(50, 1000 // steps, 20_000 // (steps * h.degree)))):
        for taken in islice(fast.trajectory(setting, chooser), steps):
            tally.at_most(taken.alpha or abs(taken.absorbed), conditions.ALPHA_BOUND, LEMMA_5_1)
            tally.met("Gamma nonzero", bool(taken.gamma))


@check(Evidence.EXACT, DENSE, needs=["Gamma nonzero"])
def subroutine_is_one_iteration(tally: Tally, h: Hamiltonian) -> None:
    r"""For each $S$ and $\Gamma$ met up to order 1, Algorithm 5.4 on either side branches exactly
    as Algorithm 4.1 does with $N = 25$, as power series in $\beta$ to order 2."""
    tree = series_tree(truncation.parameters(h, Series.beta(2)))
    setting, enumerator = fast.Setting(h, tree.p.beta, N), Enumerator(2, keep_tail=True)
    early = {(v.S, v.Gamma): (v, c) for v, c in tree.nodes() if v.S and valuation(c) <= 1}
    for v, reach in early.values():
        law = enumerator.law(truncation.pin_one_site, tree.p, v, weight=reach)
        tally.equal(law, tree.steps[v], "Algorithm 5.4 is an iteration of Algorithm 4.1")
        sparse = bridge.fast_branches(enumerator, setting, v, reach)
        tally.equal(sparse, bridge.reference_branches(law), "both sides branch alike")
        tally.met("Gamma nonzero", bool(v.Gamma))


@check(Evidence.EXACT, DENSE, needs=["Gamma nonzero, to order 3", "pinned pair"])
def conditional_mean_as_series(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node $v$, the mean of the leaves below equals
    $e^{-\beta H^S/2} (I + \alpha\Gamma)\sigma e^{-\beta H^S/2}$, to every order that the tree
    determines beyond the zeroth."""
    tree = tree_of(tally, h, N)
    order = order_of(tree)
    below = {leaf: {leaf.sigma: as_series(1, order)} for leaf in tree.leaves}
    for level in reversed(tree.levels[:-1]):
        for v, reach in level.items():
            spent, law = valuation(reach), below.setdefault(v, {})
            given = lowered(reach, spent, order).inverse()
            for w, joint in merged_children(tree.steps[v].items()).items():
                edge = lowered(joint, spent, order) * given
                for sigma, chance in below[w].items():
                    law[sigma] = edge * chance + law.get(sigma, 0)
            if known := order - spent:
                parts = ((Series.of(c.coefficients[: known + 1]), s) for s, c in law.items())
                half = telescoping.boltzmann(h, v.S, known, telescoping.HALF)
                mean = MatrixSeries.mixture(parts, half.size, known)
                tally.equal(mean, half @ v.operator @ half, "E[sigma | v]")
                tally.met("Gamma nonzero, to order 3", bool(v.Gamma) and known >= 3)
                tally.met("pinned pair", bool(majorana.support(v.sigma)))


@check(Evidence.EXACT, needs=["bound attained"])
def perturbed_traces(tally: Tally) -> None:
    r"""For random rational $P \ge 0$ and Hermitian $A$ of norm at most $1 - \epsilon$,
    $\mathrm{tr}(P(I + A))$ is within a factor $1/\epsilon$ of $\mathrm{tr}(P)$. A projector with
    $A = -(1 - \epsilon) I$ attains it."""
    rng, one = tally.generator(), identity(4)

    def random_matrix() -> Matrix:
        places = product(range(4), range(4))
        parts = rng.integers(-3, 4, (16, 2)).tolist()
        return Matrix.of(4, {place: (x, y) for place, (x, y) in zip(places, parts, strict=True)})

    for epsilon in (Fraction(1), Fraction(48, 49), Fraction(1, 2), Fraction(1, 25)):
        cases = [(Matrix.of(4, {(0, 0): (1, 0)}), -one)]
        for _ in range(10):
            B, C = random_matrix(), random_matrix()
            cases.append((B @ B.adjoint, C + C.adjoint))
        for P, A in cases:
            scaled = (1 - epsilon) / A.norm_bound * A
            ratio = spread(conditions.perturbed_trace_ratio(P, scaled), Fraction(1))
            tally.at_most(ratio, 1 / epsilon, "tr P(I + A) within a factor 1/epsilon of tr P")
            tally.met("bound attained", ratio == 1 / epsilon != 1)


@check(Evidence.ENCLOSURE, DENSE, needs=["Gamma nonzero", "pinned pair", "Z_S is needed"])
def ratios_can_be_estimated(tally: Tally, h: Hamiltonian) -> None:
    r"""At every enumerated node and the limit on $\beta$: $\mathrm{tr}(\sigma e^{-\beta H^S})$
    factorises with $2^{-n}$; that product and Lemma 5.8's estimate are within a factor 25 of
    $\hat{q}/\hat{p}$, the product indeed within $1/(1 - \alpha w)$; the two differ by no more than
    the series' proved tail, which $\mathrm{tr}(\sigma)$ alone exceeds; and at a leaf both are
    exact."""
    p = at_the_limit(h)
    beta = as_rational(p.beta)
    w, tail = mixing.largest_mean(h, beta), 1 + 2 * Fraction(log_z_tail(h, beta, 2))
    nodes, products = [v for v, _ in tree_of(tally, h, N).nodes()], {}
    for S, sigma in dict.fromkeys((v.S, v.sigma) for v in nodes):
        boltzmann = sample_tree.boltzmann_enclosure(h, S, beta)
        products[S, sigma] = boltzmann.trace * (sigma.trace / sigma.size)
        tally.encloses((boltzmann @ sigma).trace, products[S, sigma], "the trace factorises")
        if len(h):
            estimate = conditions.estimate(p, Node(S, sigma, 0 * sigma, Fraction(0)))
            tally.at_most(spread(estimate, products[S, sigma]) - 1, tail - 1, "error of Z_S")
            tally.met("Z_S is needed", spread(sigma.trace, products[S, sigma]) > tail)
    for v in nodes:
        ratio = sample_tree.ratio_on_T(h, beta, v)
        error = spread(ratio, products[v.S, v.sigma])
        tally.at_most(error, 25, "error of tr(sigma) Z_S / 2^n <= 25")
        tally.at_most(spread(ratio, conditions.estimate(p, v)), 25, "error of the estimate <= 25")
        if v.Gamma:
            tally.at_most(error, 1 / (1 - v.alpha * w), "error <= 1/(1 - alpha w)")
        if not v.S:
            tally.equal(conditions.estimate(p, v), v.sigma.trace, "the estimate is exact at a leaf")
            tally.encloses(ratio, v.sigma.trace, "q^ / p^ = tr(sigma) at a leaf")
        tally.met("Gamma nonzero", bool(v.Gamma))
        tally.met("pinned pair", bool(majorana.support(v.sigma)))


@check(Evidence.ENCLOSURE, DENSE, needs=["A is not zero"])
def neighbouring_boltzmann_factors(tally: Tally, h: Hamiltonian) -> None:
    r"""At $\beta L = 1/(2Cd)$ with $C = 2$ and 50, $e^{-\beta H^{S_i}} e^{\beta H^{S_{i-1}}}$ is
    within $1/(C - 1)$ of $I$. As a series it is $M_i$ for $-H$ at $2\beta$."""
    for removal in telescoping.removals(h, range(2 * h.modes)):
        sets = removal.S, removal.S_next
        before, after = (majorana.restricted(h, S) for S in sets)
        for C in (2, 50):
            beta = 1 / (2 * C * h.degree * (h.largest_coefficient or Fraction(1)))
            A = conditions.removal_perturbation(removal, beta)
            tally.at_most(A.norm_bound, Fraction(1, C - 1), f"norm of A <= 1/(C - 1), C = {C}")
            old, new = (sample_tree.boltzmann_enclosure(h, S, beta) for S in sets)
            tally.encloses(
                (A @ old).trace, new.trace - old.trace, "A carries one trace to the other"
            )
        series = MatrixSeries.exp(-after, 4) @ MatrixSeries.exp(before, 4)
        M = telescoping.M(removal, 4).coefficients
        rescaled = MatrixSeries(tuple((-2) ** k * part for k, part in enumerate(M)))
        tally.equal(series, rescaled, "I + A is M_i for -H at 2 beta")
        tally.met("A is not zero", after != before)


def derived_constant(C: int) -> Fraction:
    """Lemma 5.10's product: a factor 1/(1 - alpha) at each node and one for sigma, then 5.9's."""
    alpha, norm_of_A = conditions.ALPHA_BOUND, Fraction(1, C - 1)
    return (1 - alpha) ** -3 / (1 - norm_of_A)


@check(Evidence.ENCLOSURE, DENSE, needs=[ABSORBED])
def ratios_change_slowly(tally: Tally, h: Hamiltonian) -> None:
    r"""The constant is re-derived in rationals with $C = 50$. On every enumerated edge at the limit
    on $\beta$, $\mathrm{tr}(\sigma)$ changes by at most 25, $Z_S$ by at most $49/48$ and
    $\hat{q}/\hat{p}$ by at most 16000."""
    tree, beta = tree_of(tally, h, N), as_rational(at_the_limit(h).beta)
    scale = 2 * 50 * h.degree * h.largest_coefficient
    tally.at_most(beta * scale, 1, "beta L <= 1/(2Cd) with C = 50")
    tally.at_most(derived_constant(50), GAMMA_T, "25^3 49/48 <= 16000")
    for v, w in {(v, step.child) for v, step in tree.edges()}:
        tally.at_most(spread(v.sigma.trace, w.sigma.trace), 25, "change of tr(sigma) <= 25")
    for sets in {(v.S, step.child.S) for v, step in tree.edges()}:
        traces = (sample_tree.boltzmann_enclosure(h, S, beta).trace for S in sets)
        tally.at_most(spread(*traces), Fraction(49, 48), "change of Z_S <= 49/48")
    tally.at_most(largest_edge_ratio(tree), GAMMA_T, EDGE_BOUND)
    count_branches(tally, tree)


def _single_term_alpha(R: int) -> Fraction:
    """Update (ii), then update (i) for each of the term's other sites."""
    return Fraction(6, N) * Fraction(R, R - 1) ** (R - 1)


@check(Evidence.ENCLOSURE)
def search_for_the_worst_ratio(tally: Tally) -> None:
    r"""Searches single terms of locality 2 to 8 and random Hamiltonians, to order 2, for the
    largest ratio between parent and child. A single term attains
    $\alpha = (6/25)(\mathcal{R}/(\mathcal{R} - 1))^{\mathcal{R} - 1}$, and no ratio found is above
    2.88, which is $1/(1 - 6e/25)$ rounded up."""
    singles = [Hamiltonian.from_terms(n, [(1, range(2 * n))]) for n in (1, 2, 3, 4)]
    seeds = tally.generator().integers(10**6, size=60 if tally.thorough else 3).tolist()
    models = (f"random:3,terms=3,locality={2 + 2 * (s % 3)},degree=2,seed={s}" for s in seeds)
    found: list[tuple[Fraction, Hamiltonian]] = []
    for h in (*singles, *map(load, models)):
        tree = series_tree(truncation.parameters(h, Series.beta(2)))
        if h in singles:
            alpha = conditions.largest_alpha(tree)
            tally.equal(alpha, _single_term_alpha(h.locality), "the largest alpha of one term")
        found.append((largest_edge_ratio(tree), h))
        tally.at_most(found[-1][0], GAMMA_T, EDGE_BOUND)
        tally.at_most(found[-1][0], Fraction(288, 100), "ratio in this search <= 2.88")
    ratio, worst = max(found, key=lambda pair: pair[0])
    tally.figures["Hamiltonians searched"] = str(len(found))
    tally.figures["worst ratio"] = f"{float(ratio):.4f}, on {as_argument(worst)}"
    tally.plots["tree ratios"] = [(h.locality, float(ratio)) for ratio, h in found]
