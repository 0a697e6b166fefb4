"""Theorems 5.5 and 5.11: the walk on T', from its exact transition matrix."""

from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import prod

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal
from scipy.sparse import csr_array

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.statistics import Floats
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.walk.condition_checks import spread
from fermigibbs.crosscheck.topics.walk.truncated_trees import (
    WHOLE_TREES,
    at_the_limit,
    real_t_max,
    truncated_means,
    whole_tree,
)
from fermigibbs.crosscheck.uncompiled import walk as fast
from fermigibbs.fast import mixing
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, sample_tree, structural, truncation, walk
from fermigibbs.reference.series import as_rational
from fermigibbs.reference.walk import Vertex

_T_MAX = 2


@lru_cache(maxsize=16)
def _transitions(h: Hamiltonian) -> dict[Vertex, dict[Vertex, Fraction]]:
    return walk.transition_matrix(_T_MAX, at_the_limit(h))


@check(Evidence.EXACT, WHOLE_TREES, needs=["Gamma nonzero"])
def four_conditions_on_the_truncated_tree(tally: Tally, h: Hamiltonian) -> None:
    r"""At the real $t_{\max}$ with $\epsilon = 1$, on all nodes with orders up to 2: (1) the
    estimate is within the certified factor of $\hat{q}'/\hat{p}'$, (2) it is exact at leaves, (3)
    each node's children have a probability law, and (4) $\hat{q}'/\hat{p}'$ changes by at most
    $16000 (1 + \epsilon/2)^2$. At the root, the estimate is ten times closer than
    $\mathrm{tr}(\sigma)$ alone."""
    tree, means = whole_tree(h, _T_MAX), truncated_means(h, real_t_max(h))
    quality = mixing.estimate_quality(h, as_rational(tree.p.beta), Fraction(1))
    ratio = {v: means.ratio(v) for v, _ in tree.nodes()}
    root = structural.root(h)
    error, without = (abs(x - ratio[root]) for x in (walk.estimate(tree.p, root), root.sigma.trace))
    tally.at_most(error, without / 10, "error at the root <= a tenth of that of tr(sigma)")
    for v, r in ratio.items():
        estimate = walk.estimate(tree.p, v)
        tally.at_most(spread(estimate, r), quality, "(1) error of the estimate")
        if not v.S:
            tally.equal(estimate, r, "(2) the estimate is exact at a leaf")
            continue
        children = sample_tree.children(tree, v)
        tally.equal(sum(children.values()), 1, "(3) the children's probabilities sum to 1")
        for w in children:
            bound = truncation.GAMMA_T * Fraction(3, 2) ** 2
            tally.at_most(spread(r, ratio[w]), bound, "(4) ratio between parent and child")
            gain = walk.estimate(tree.p, w) / estimate
            tally.at_most(gain, mixing.LARGEST_GAIN, "gain of the estimate in one step")
        tally.met("Gamma nonzero", bool(v.Gamma))


@check(Evidence.EXACT, WHOLE_TREES, needs=["q' differs from p'"])
def detailed_balance(tally: Tally, h: Hamiltonian) -> None:
    r"""The reference's transition matrix on $\mathcal{T}'$ with $t_{\max} = 2$ reaches every vertex
    and is in detailed balance with $p'_v$ times the estimate at $v$, and times $2n$ at leaves. On
    the leaves that law is exactly $q'$."""
    tree, P = whole_tree(h, _T_MAX), _transitions(h)
    children = {v: sample_tree.children(tree, v) for v in tree.steps}
    edges = {(v, w) for v in children for w in children[v]}
    tally.equal({x[-2:] for x in P if len(x) > 1}, edges, "the walk moves along the edges of T'")
    pi = {
        x: prod(children[v][w] for v, w in pairwise(x))
        * walk.estimate(tree.p, x[-1])
        * walk.holding(tree.p, x[-1])
        for x in P
    }
    for x, row in P.items():
        tally.equal(sum(row.values()), 1, "each row sums to 1")
        for y, chance in row.items():
            tally.equal(pi[x] * chance, pi[y] * P[y].get(x, 0), "detailed balance")
    on_leaves = bridge.pushed_forward({x: pi[x] for x in P if not x[-1].S}, lambda x: x[-1])
    total = sum(on_leaves.values())
    law = {leaf: mass / total for leaf, mass in on_leaves.items()}
    tally.equal(law, sample_tree.q_prime(tree), "the stationary law on the leaves is q'")
    tally.met("q' differs from p'", law != tree.leaves)


def _law_after(
    P: dict[Vertex, dict[Vertex, Fraction]], start: Vertex, steps: int
) -> dict[Vertex, Fraction]:
    law = {start: Fraction(1)}
    for _ in range(steps):
        moves = {(x, y): mass * chance for x, mass in law.items() for y, chance in P[x].items()}
        law = bridge.pushed_forward(moves, lambda move: move[1])
    return law


@check(Evidence.EXACT, WHOLE_TREES, needs=["left a leaf again"])
def walks_agree(tally: Tally, h: Hamiltonian) -> None:
    """From every vertex, the kernel's enumerated move has the reference's row of the transition
    matrix. On one mode, so have three steps at once, and a whole run of three. Both sides
    take equally many steps."""
    P, p, enumerator = _transitions(h), at_the_limit(h), Enumerator()
    beta = as_rational(p.beta)
    kernel = fast.Walk(h, beta, _T_MAX)

    def vertex(path: fast.Vertex) -> Vertex:
        return tuple(accumulate(path, bridge.advance, initial=structural.root(h)))

    pending: list[fast.Vertex] = [()]
    while pending:
        path = pending.pop()
        row = enumerator.law(kernel.advance, path, 1)
        tally.equal(bridge.pushed_forward(row, vertex), P[vertex(path)], "one move")
        pending.extend({vertex(new): new for new in row if len(new) > len(path)}.values())
    for epsilon in (Fraction(1), Fraction(1, 1000), Fraction(1, 10**12)):
        steps = mixing.certified_steps(h, beta, epsilon)
        tally.equal(steps, walk.mixing_time(h, beta, epsilon), "the number of steps")
    if h.modes == 1:
        runs = enumerator.law(kernel.run, 3)
        ours = bridge.pushed_forward(runs, lambda seen: seen and vertex(seen[0])[-1])
        tally.equal(ours, enumerator.law(walk.look, _T_MAX, p, 3), "a run of three steps")
        at_once = bridge.pushed_forward(enumerator.law(kernel.advance, (), 3), vertex)
        tally.equal(at_once, _law_after(P, vertex(()), 3), "three steps drawn at once")
        for path, pairs in filter(None, runs):
            tally.equal(pairs, {*majorana.pairs_of(vertex(path)[-1].sigma)}, "the leaf's pairs")
        tally.met("left a leaf again")


def _slowest_branch(depth: int) -> float:
    """1 / gap for an even tree that branches at its root, so that a leaf forgets only there."""
    diagonal = np.append(np.full(depth - 1, 0.5), 0.25 / depth)
    beside = np.append(np.full(depth - 2, 0.25), 0.25 / np.sqrt(depth))
    return float(1 / eigvalsh_tridiagonal(diagonal, -beside, select="i", select_range=(0, 0))[0])


def _after(matrix: Floats, steps: int) -> Floats:
    """The law after some steps from the root, which is the first vertex."""
    forward, law = csr_array(matrix.T), np.eye(len(matrix))[0]
    for _ in range(steps):
        law = forward @ law
    return np.asarray(law)


@check(Evidence.FLOAT, WHOLE_TREES, needs=["first leaf is biased"])
def walk_mixes(tally: Tally, h: Hamiltonian) -> None:
    r"""The relaxation time computed from the transition matrix is within the certified one, as is
    that of even trees on up to 500 modes. After the certified number of steps the leaf seen is
    within $\epsilon/2$ of $q'$, for $\epsilon = 10^{-3}$ and $10^{-9}$. The first leaf met is
    further off."""
    tree, P = whole_tree(h, _T_MAX), _transitions(h)
    index = {x: i for i, x in enumerate(P)}
    matrix = np.zeros((len(P), len(P)))
    for x, row in P.items():
        matrix[index[x], [index[y] for y in row]] = list(row.values())
    relaxation = 1 / (1 - np.linalg.eigvalsh(np.sqrt(matrix * matrix.T))[-2])
    beta = as_rational(tree.p.beta)
    ratios = sample_tree.ratios_by_summation(tree).items()
    quality = max(spread(walk.estimate(tree.p, v), r) for v, r in ratios)
    certified = mixing.certified_relaxation(h.modes, quality)
    tally.at_most(relaxation, certified, "1/gap <= proved bound at the measured error")
    for modes in (1, 5, 50, 500):
        bound = mixing.certified_relaxation(modes, Fraction(1), gain=1)
        tally.at_most(_slowest_branch(2 * modes), bound, "1/gap of even trees <= proved bound")

    leaves, q = [x for x in P if not x[-1].S], sample_tree.q_prime(tree)
    tally.equal({x[-1] for x in leaves}, set(q), "the walk reaches the leaves of T'")

    def distance(law: Floats) -> float:
        seen = bridge.pushed_forward({x: law[index[x]] for x in leaves}, lambda x: x[-1])
        total = sum(seen.values())
        return float(sum(abs(seen[leaf] / total - float(q[leaf])) for leaf in q) / 2)

    for epsilon in (Fraction(1, 10**3), Fraction(1, 10**9)):
        law = _after(matrix, mixing.certified_steps(h, beta, epsilon))
        tally.at_most(distance(law), float(epsilon / 2), f"TV to q' <= {float(epsilon / 2):g}")
    stops = [index[x] for x in leaves]
    matrix[stops] = np.eye(len(P))[stops]
    tally.met("first leaf is biased", distance(_after(matrix, 3000)) > 5e-4)

    if len(h):
        epsilon = Fraction(1, 1000)
        tally.figures[f"steps in each run, n = {h.modes}, epsilon = 1e-3"] = (
            f"{mixing.certified_steps(h, beta, epsilon):,}; with the paper's constants, "
            f"{mixing.steps_by_the_papers_constants(h.modes, epsilon):.1e}"
        )
