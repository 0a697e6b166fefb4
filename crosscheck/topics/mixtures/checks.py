"""The conclusion of Corollary 4.10, tested on the Gibbs state itself, with no sampler involved."""

from fractions import Fraction

import numpy as np

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, HUBBARD_DIMER, at_most
from fermigibbs.crosscheck.model import Family, check
from fermigibbs.crosscheck.topics.mixtures.hull_witness import verify
from fermigibbs.fast.dense import PARITIES, Block, SectorGibbs, string_block
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.fast.thresholds import convex_gaussian
from fermigibbs.fast.thresholds.hull import SectorHull, even_supports
from fermigibbs.fast.thresholds.scan import gaussian_exit, matching_exit
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.numbers import to_rational

_SOURCES = (*DENSE.default, HUBBARD_DIMER, "random:4,terms=8,locality=4,degree=7,seed=0")
UP_TO_FOUR_MODES = Family(
    _SOURCES,
    tuple(source for source in DENSE.extra if source not in _SOURCES),
    at_most(4, 127, "the hull and the four-mode criterion"),
)
_NEEDS = ["gauge above zero", "interacting on four modes"]


def _lies_in_both_sets(tally: Tally, h: Hamiltonian, limit: Fraction | None) -> None:
    beta = float(limit or 1)
    gibbs = SectorGibbs(h)
    # Idle modes keep a mixture of Gaussian states one, so the criterion applies to fewer modes.
    padded = SectorGibbs(Hamiltonian.from_terms(convex_gaussian.MODES, h.terms))
    for parity in PARITIES:
        hull = SectorHull(h.modes, parity, (sites for _, sites in h.terms))
        means = hull.means(gibbs.state(parity, beta))
        upper, facet = hull.gauge(means)
        tally.at_most(upper, 1, "the gauge of the Gibbs state in the hull of matching states")
        agreed = abs(upper - facet.gauge(means)) <= 1e-7 * upper
        tally.require(agreed, "a mixture and a facet give the same gauge")
        tally.met("gauge above zero", upper > 1e-6)
        largest, others = convex_gaussian.roots(parity, padded.state(parity, beta, 1 / 2))
        tally.at_most(largest, others, "the four-mode criterion's largest root against the rest")
    tally.met("interacting on four modes", h.modes == 4 and h.locality > 2)


@check(Evidence.FLOAT, UP_TO_FOUR_MODES, needs=_NEEDS)
def mixture_at_the_papers_limit(tally: Tally, h: Hamiltonian) -> None:
    """At Corollary 4.10's limit, a linear programme writes the diagonalised Gibbs state as a
    mixture of matching states, and the state passes the four-mode criterion."""
    _lies_in_both_sets(tally, h, structural_limit(h))


@check(Evidence.FLOAT, UP_TO_FOUR_MODES, needs=_NEEDS)
def mixture_at_the_exact_limit(tally: Tally, h: Hamiltonian) -> None:
    """At the exact sampler's limit, a linear programme writes the diagonalised Gibbs state as a
    mixture of matching states, and the state passes the four-mode criterion."""
    _lies_in_both_sets(tally, h, exact_limit(h))


def _depolarised_a8(p: float) -> Block:
    """A factor of the even part of (1 - p) a8 + p I/16, with a8 = |0000> + |1111>, normalised."""
    a8 = np.zeros((8, 1))
    a8[[0, -1]] = np.sqrt(1 / 2)
    factor = np.hstack([np.sqrt(1 - p) * a8, np.sqrt(p / 16) * np.eye(8)])
    normalised: Block = factor / np.linalg.norm(factor)
    return normalised


def _pure_gaussian(parity: int, rng: np.random.Generator) -> Block:
    """An eigenvector of a random quadratic Hamiltonian."""
    pairs = [sites for sites in even_supports(4) if len(sites) == 2]
    H = sum(rng.normal() * string_block(4, parity, pair) for pair in pairs)
    return np.linalg.eigh(H)[1][:, 0]


@check(Evidence.FLOAT)
def mixture_tests_on_known_states(tally: Tally) -> None:
    r"""The four-mode criterion changes sign on the depolarised $a_8$ state at $p = 8/11$, and below
    that the hull rejects the state too. The criterion accepts random mixtures of Gaussian
    states."""
    excess = convex_gaussian.roots(0, _depolarised_a8(8 / 11)).excess
    tally.close(excess, 0, 1e-13, "the criterion is tight on a8 at p = 8/11")
    hull = SectorHull(4, 0, even_supports(4))
    for p in (0, 1 / 2, 8 / 11 - 1e-6, 8 / 11 + 1e-6, 0.9):
        factor = _depolarised_a8(p)
        rejected = convex_gaussian.roots(0, factor).excess > 0
        tally.equal(rejected, p < 8 / 11, f"the criterion's verdict on a8 at p = {p}")
        if rejected:
            means = hull.means(factor @ factor.T)
            tally.require(hull.gauge(means).facet.gauge(means) > 1, f"the hull rejects p = {p}")
    rng = tally.generator()
    # Mixtures of one or two states lie on the boundary, where a wrong formula would show.
    for count in (1, 2, 2, 3, 5, 12):
        for parity in PARITIES:
            states = np.column_stack([_pure_gaussian(parity, rng) for _ in range(count)])
            factor = states * np.sqrt(rng.dirichlet(np.ones(count)))
            excess = convex_gaussian.roots(parity, factor).excess
            tally.at_most(max(excess, 0), 1e-13, "the criterion's excess on a Gaussian mixture")


@check(Evidence.FLOAT)
def mixture_tests_reject_the_cold_dimer(tally: Tally) -> None:
    """Past the proved limits the Hubbard dimer leaves the hull, by a witness verified in integers
    and by enclosure, and later fails the four-mode criterion. So both tests can fail."""
    h = load(HUBBARD_DIMER)
    limits = {"walk": walk_limit(h), "structural": structural_limit(h), "exact": exact_limit(h)}
    ladder = {name: float(limit or 0) for name, limit in limits.items()}
    gibbs = SectorGibbs(h)
    matching, gaussian = matching_exit(gibbs, ladder["walk"]), gaussian_exit(gibbs, ladder["walk"])
    for name, bracket in (("matching", matching.bracket), ("gaussian", gaussian.bracket)):
        tally.require(bracket, f"the {name} test rejects the dimer at some beta")
        ladder[name] = bracket[1] if bracket else 0
        tally.figures[f"first beta outside the {name} set, Hubbard dimer"] = f"{ladder[name]:.4g}"
    if matching.reason:
        hull, facet = matching.reason
        verify(h, to_rational(ladder["matching"]), hull.witness(facet), hull.parity)
    tally.at_most(ladder["structural"], ladder["matching"], "the paper's limit against the exit")
    tally.at_most(ladder["exact"], ladder["matching"], "the exact sampler's limit against the exit")
    tally.require(ladder["matching"] < ladder["gaussian"], "the smaller set is left first")
    tally.plots["thresholds"] = {"hamiltonian": HUBBARD_DIMER, "beta": ladder}
