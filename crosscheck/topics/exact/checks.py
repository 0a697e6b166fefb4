"""The exact sampler in exact arithmetic: its proof step by step, and the kernel's own source."""

from dataclasses import replace
from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import (
    CHAIN,
    DENSE,
    HUBBARD_DIMER,
    MIXED,
    NO_TERMS,
    ONE_TERM,
    QUARTIC,
    TWO_TERMS,
    at_most,
)
from fermigibbs.crosscheck.model import Family, check, small
from fermigibbs.crosscheck.topics.exact.kernel_chain import KernelChain
from fermigibbs.crosscheck.topics.exact.laws import (
    allowance,
    parameters,
    proposal_laws,
    shared_enumerator,
    whole_run_order,
    within_allowance,
)
from fermigibbs.crosscheck.topics.shared import bridge
from fermigibbs.crosscheck.topics.shared.trees import ORDER, valuation
from fermigibbs.fast.exact.criterion import LARGEST_RATIO
from fermigibbs.fast.exact.criterion import criterion as chosen
from fermigibbs.fast.thresholds.hull import even_supports
from fermigibbs.problem.beta_limits import structural_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import criterion, exact, majorana, sample_tree, telescoping
from fermigibbs.reference.exact import Parameters, Proposal
from fermigibbs.reference.majorana import all_sites, support
from fermigibbs.reference.series import MatrixSeries, Series, as_series
from fermigibbs.reference.structural import one_plus

# Pinning (0, 1) leaves a string with a mean of its own, so the look-ahead decides the sign.
NEEDS_LOOK_AHEAD = small(2, (1, (0, 1, 2, 3)), (-3, (2, 3)))
NESTED_LOOK_AHEAD = small(3, (1, (0, 1, 2, 3)), (-1, (2, 3, 4, 5)), ("1/2", (4, 5)))
WHOLE_RUNS = Family(
    (NO_TERMS, ONE_TERM, TWO_TERMS, NEEDS_LOOK_AHEAD, MIXED, NESTED_LOOK_AHEAD),
    (CHAIN, QUARTIC),
    at_most(3, 4, "enumerating whole runs"),
)
_SIX_SITES = small(3, (1, (0, 1, 2, 3, 4, 5)))
# QUARTIC has terms that share three sites.
_PROPOSALS = replace(WHOLE_RUNS, default=(*WHOLE_RUNS.default, QUARTIC, _SIX_SITES), extra=(CHAIN,))
ANY_SIZE = Family(
    (*DENSE.default, HUBBARD_DIMER, "hubbard:4x4,t=1,U=4", "kitaev:20,t=1,delta=1/2,mu=1/3"),
    ("hubbard:3x3x3,t=1,U=8", "random:40,terms=50,locality=8,degree=12,seed=0"),
    lambda h: "too large for rationals" if len(h) > 100_000 or h.locality > 40 else None,
)
PINNED = "pinned pair"


@check(Evidence.EXACT, DENSE, needs=["commutator term", "budget above the live sites"])
def word_law(tally: Tally, h: Hamiltonian) -> None:
    r"""For each removal and $t$ up to 4, $u_t \mathbb{E}[\kappa^{\mathrm{budget}} \Lambda]$ is
    order $t$ of $M$, and the live sites are within the budget, which is within
    $t(\mathcal{R} - 1)$."""
    p, enumerator = parameters(h), Enumerator()
    for removal in telescoping.removals(h, range(2 * h.modes)) if len(h) else ():
        parts = []
        for t in range(ORDER + 1):
            for word, chance in enumerator.subroutine(exact.word, p, removal, t).items():
                if word:
                    live = len(support(word.Lambda) & removal.S_next)
                    tally.at_most(live, word.budget, "live sites <= budget")
                    tally.at_most(word.budget, t * (h.locality - 1), "budget <= t (R - 1)")
                    tally.met("budget above the live sites", live < word.budget)
                    parts.append((p.u(t) * (chance * p.kappa**word.budget), word.Lambda))
        M = telescoping.M(removal, ORDER)
        tally.equal(MatrixSeries.mixture(parts, M.size, ORDER), M, "the words give M")
        tally.met("commutator term", M.adjoint != M)


@check(Evidence.EXACT, ANY_SIZE, needs=["limit is tight"])
def criterion_in_rationals(tally: Tally, h: Hamiltonian) -> None:
    r"""The $\kappa$ and the limit that the fast side chooses meet $(1 + \kappa) W \le 2$ in
    rationals, and a $\beta$ larger by $2 \times 10^{-5}$ of it does not, or takes $\beta J m$ past
    0.999. The limit is at least $3/(48\mathcal{R} dL)$. To order 6, $W$ equals
    $(1 - \beta J m)^{-1/m}$."""
    (kappa, limit), structural = chosen(h), structural_limit(h)
    if limit is None or structural is None:
        tally.require(limit is structural, "only a Hamiltonian with no terms has no limit")
        return
    tally.require(0 < kappa < 1, "0 < kappa < 1")
    tally.require(criterion.criterion_holds(h, kappa, limit), "(1 + kappa) W <= 2 at the limit")
    beyond = limit * (1 + Fraction(2, 10**5))
    J, m = criterion.J(h, kappa), criterion.m(h, kappa)
    capped = beyond * J * m > LARGEST_RATIO
    tally.require(capped or not criterion.criterion_holds(h, kappa, beyond), "the limit is tight")
    tally.at_most(3 * structural / limit, 1, "three times Theorem 4.2's limit <= the limit")
    tally.met("limit is tight")

    beta = Series.beta(6)
    root = as_series(sum(criterion.u(h, kappa, beta, t) for t in range(7)), 6)
    tally.equal((root * root).log() * -m, (1 - beta * (J * m)).log(), "the closed form of W")


@check(Evidence.EXACT, DENSE, needs=[PINNED, "Gamma nonzero, to order 3", "scalar"])
@within_allowance()
def proposal_identity(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node reached to order 4, $\mathbb{E}[(I + \alpha'\Gamma') P]$ equals
    $M (I + \alpha\Gamma) M^\dagger$, and $\Gamma'$ is zero or a Hermitian string with at most one
    site outside $S$."""
    p = parameters(h)
    for (removal, Gamma), law in proposal_laws(p, tally.thorough).items():
        S, reach, M = removal.S_next, sum(law.values(), Fraction(0)), telescoping.M(removal, ORDER)
        tally.equal(reach, p.beta ** valuation(reach), "the probabilities sum to 1")
        parts = ((c, one_plus(p.alpha(S, new), new) @ P) for (new, P), c in law.items())
        before = [(reach, one_plus(p.alpha(removal.S, Gamma), Gamma))]
        expected = M @ MatrixSeries.mixture(before, M.size, ORDER) @ M.adjoint
        tally.equal(MatrixSeries.mixture(parts, M.size, ORDER), expected, "the one-step mean")
        for new, P in law:
            tally.require(new == new.adjoint and len(support(new) - S) <= 1, "Gamma' is a node's")
            tally.met(PINNED, bool(support(P)))
            tally.met("scalar", bool(new) and not support(new))
        tally.met("Gamma nonzero, to order 3", bool(Gamma) and valuation(reach) <= 1)


@check(Evidence.EXACT, WHOLE_RUNS, needs=["Gamma has a mean"])
@within_allowance()
def acceptance_bound(tally: Tally, h: Hamiltonian) -> None:
    r"""At every node up to order 2, a proposal is accepted with probability
    $\mathrm{tr}(e^{-\beta H^S} (I + \alpha\Gamma))/(2 Z_{S'})$, as a power series. At the limit on
    $\beta$ that is at least $(1 - \kappa)/2$, and each string's mean is at most $W - 1$ in size."""
    p = parameters(h, order := whole_run_order(tally, h))
    beta, enumerator = chosen(h).limit or Fraction(1), shared_enumerator(p, tally.thorough)
    for (removal, Gamma), law in proposal_laws(p, tally.thorough).items():
        if valuation(sum(law.values(), Fraction(0))) > 2:
            continue
        operator = one_plus(p.alpha(removal.S, Gamma), Gamma)
        accepted = 1 - enumerator.subroutine(exact.attempt, p, removal, Gamma).get(None, 0)
        mass = (telescoping.boltzmann(h, removal.S, order) @ operator).trace
        Z = telescoping.boltzmann(h, removal.S_next, order).trace
        tally.equal(mass / (2 * Z), accepted, "the probability of acceptance")

        here, after = (
            sample_tree.boltzmann_enclosure(h, S, beta) for S in (removal.S, removal.S_next)
        )
        real = (here @ operator).trace / (2 * after.trace)
        tally.at_most((1 - p.kappa) / 2, real, "(1 - kappa)/2 <= acceptance")
        mean = abs((here @ Gamma).trace / here.trace)
        tally.require(
            mean.low == 0 or not criterion.W_at_most(h, p.kappa, beta, 1 + mean.high),
            "|<Gamma>| < W - 1",
        )
        tally.met("Gamma has a mean", mean.low > 0)


def _gibbs(h: Hamiltonian, order: int) -> MatrixSeries:
    boltzmann = MatrixSeries.exp(-majorana.hamiltonian(h), order)
    return boltzmann.scaled(boltzmann.trace.inverse())


def _needs_look_ahead(p: Parameters, thorough: bool) -> bool:
    """Whether some proposal leaves a string whose mean is not zero."""
    return any(
        support(new) and (telescoping.boltzmann(p.h, removal.S_next, 1) @ new).trace
        for (removal, _), law in proposal_laws(p, thorough).items()
        for new, _ in law
    )


@check(Evidence.EXACT, WHOLE_RUNS, needs=[PINNED, "look-ahead matters", "to order 4"])
@within_allowance()
def output_is_gibbs(tally: Tally, h: Hamiltonian) -> None:
    """With rejections and look-aheads, the outputs are matching states whose plain mean is the
    Gibbs state, and a look-ahead on any string (past 2 modes, any term's) has that string's mean.
    Both hold as power series, to order 4 on the smallest systems and 3 on the others (4 in a
    thorough audit)."""
    p = parameters(h, order := whole_run_order(tally, h))
    enumerator, gibbs = shared_enumerator(p, tally.thorough), _gibbs(h, order)
    law = enumerator.subroutine(exact.exact_sample, p)
    for sigma in law:
        pairs = majorana.pairs_of(sigma)
        tally.equal(sigma, majorana.matching_product(h.modes, pairs), "a matching state")
        tally.met(PINNED, bool(pairs))
    parts = ((chance * Fraction(1, gibbs.size), sigma) for sigma, chance in law.items())
    tally.equal(MatrixSeries.mixture(parts, gibbs.size, order), gibbs, "the mean is rho_beta")
    for sites in even_supports(h.modes)[1:] if h.modes < 3 else [sites for _, sites in h.terms]:
        string = majorana.hermitian_string(h.modes, sites)
        votes = enumerator.subroutine(exact.look_ahead, p, all_sites(h.modes), string)
        mean = sum(chance * v for v, chance in votes.items())
        tally.equal((gibbs @ string).trace, mean, f"the look-ahead's mean on {sites}")
    tally.met("look-ahead matters", _needs_look_ahead(p, tally.thorough))
    tally.met(f"to order {order}")


@check(Evidence.EXACT, _PROPOSALS, needs=[PINNED, "Gamma nonzero"])
@within_allowance()
def kernel_proposals_agree(tally: Tally, h: Hamiltonian) -> None:
    """At every node reached to order 4, the kernel's own source, run uncompiled and enumerated, has
    the reference's law for one proposal."""
    p = parameters(h)
    source = KernelChain(p, allowance(tally.thorough))
    for (removal, Gamma), law in proposal_laws(p, tally.thorough).items():
        removed, gamma = bridge.removed_sites(h, removal.S), bridge.matrix_to_string(Gamma)
        ours = {}
        for (new, pair), chance in source.proposals(
            removed, removal.i, gamma, sum(law.values())
        ).items():
            P = majorana.matching_product(h.modes, [pair] if pair else [])
            ours[Proposal(bridge.string_to_matrix(h.modes, new), P)] = chance
            tally.met(PINNED, bool(pair))
        tally.equal(ours, law, "both sides propose alike")
        tally.met("Gamma nonzero", bool(gamma))


@check(Evidence.EXACT, WHOLE_RUNS, needs=[PINNED, "look-ahead matters"])
@within_allowance()
def kernel_outputs_agree(tally: Tally, h: Hamiltonian) -> None:
    """The kernel's whole run, with its skipping, rejections and stack of look-aheads, is solved as
    a Markov chain. To order 3 (4 on up to 2 modes in a thorough audit), its law on matchings is the
    reference's, and its local estimate of a term has the Gibbs mean."""
    p = parameters(h, order := ORDER if tally.thorough and h.modes < 3 else ORDER - 1)
    source = KernelChain(p, allowance(tally.thorough))
    theirs = shared_enumerator(p, tally.thorough).subroutine(exact.exact_sample, p)
    ours = bridge.pushed_forward(source.outcomes(), lambda end: end[0])
    tally.equal(
        ours,
        bridge.pushed_forward(theirs, lambda s: frozenset(majorana.pairs_of(s))),
        "the law on matchings",
    )
    for _, sites in h.terms[:2]:
        mean = sum(chance * v for (_, v), chance in source.outcomes(sites).items())
        truth = (_gibbs(h, order) @ majorana.hermitian_string(h.modes, sites)).trace
        tally.equal(truth, mean, f"the local estimate of {sites}")
    tally.met(PINNED, any(ours))
    tally.met("look-ahead matters", _needs_look_ahead(p, tally.thorough))
