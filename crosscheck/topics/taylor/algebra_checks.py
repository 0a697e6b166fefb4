"""Section 2: the matrices obey the definitions, and the fast side's sign rules match them."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared.bridge import string_to_matrix
from fermigibbs.fast import strings
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.thresholds.hull import even_supports, ordered_matchings
from fermigibbs.reference import majorana
from fermigibbs.reference.matrix import Matrix, identity


@check(Evidence.EXACT)
def majorana_relations(tally: Tally) -> None:
    r"""On 1 to 4 modes the matrices are Hermitian and traceless, square to $I$ and anticommute, and
    mode $j$ is annihilated by $(\gamma_{2j} + i\gamma_{2j+1})/2$ with mode 0 the most significant
    bit."""
    for modes in range(1, 5):
        g = [majorana.gamma(modes, site) for site in range(2 * modes)]
        for a in g:
            tally.require(a == a.adjoint and a.trace == 0, "g is Hermitian and traceless")
            tally.equal(a @ a, identity(a.size), "g^2 = I")
        for a, b in combinations(g, 2):
            tally.equal(a @ b, -(b @ a), "distinct Majoranas anticommute")
        for j in range(modes):
            lowering = Fraction(1, 2) * (g[2 * j] + g[2 * j + 1].times_i())
            occupied = {(s, s): (1, 0) for s in range(2**modes) if s >> (modes - 1 - j) & 1}
            number = Matrix.of(2**modes, occupied)
            tally.equal(lowering.adjoint @ lowering, number, "a^dag a counts the mode's bit")


@check(Evidence.EXACT, needs=["anticommuting strings", "anti-Hermitian string", "repeated site"])
def string_algebra(tally: Tally) -> None:
    """For all even strings on 3 modes, the fast side's products, adjoints, Hermiticity and
    commutation equal the matrices'; so do products of sites in any order."""
    modes, rng = 3, tally.generator()
    for sites, power in product(even_supports(modes), range(4)):
        string = strings.String(power, sites)
        A = string_to_matrix(modes, string)
        tally.equal(string_to_matrix(modes, strings.adjoint(string)), A.adjoint, "the adjoint")
        tally.equal(strings.is_hermitian(string), A.adjoint == A, "Hermiticity")
        tally.equal(majorana.support(A), frozenset(sites), "the support")
        tally.met("anti-Hermitian string", A.adjoint == -A)
    for a, b in product(even_supports(modes), repeat=2):
        left, right = (strings.String(int(rng.integers(4)), sites) for sites in (a, b))
        A, B = string_to_matrix(modes, left), string_to_matrix(modes, right)
        tally.equal(string_to_matrix(modes, strings.multiply(left, right)), A @ B, "the product")
        tally.equal(strings.anticommute(left, right), not majorana.commute(A, B), "commutation")
        tally.met("anticommuting strings", not majorana.commute(A, B))
    for length in list(range(7)) * 10:
        word = rng.integers(2 * modes, size=length).tolist()
        ordered = string_to_matrix(modes, strings.ordered_product(word))
        tally.equal(ordered, majorana.product(modes, word), f"the product of the sites {word}")
        tally.met("repeated site", len(set(word)) < length)
    for sites in even_supports(modes):
        G = majorana.hermitian_string(modes, sites)
        tally.require(G.adjoint == G, f"i^(k/2) makes the string on {sites} Hermitian")
        tally.equal(string_to_matrix(modes, strings.hermitian_string(sites)), G, "i^(k/2)")


@check(Evidence.EXACT, needs=["crossing pairs", "nested pairs", "nonzero mean of 4 or more sites"])
def matching_states(tally: Tally) -> None:
    r"""Matching states have trace 1 and are multiples of projectors, and the fast side's covariance
    and string means equal the matrices': every state on 2 modes and a sample on 3 (all in a
    thorough audit). Moving the pairs to sites past $2^{16}$ moves the covariance with them."""
    rng = tally.generator()
    on_three = list(ordered_matchings(tuple(range(6))))
    chosen = range(len(on_three)) if tally.thorough else rng.permutation(len(on_three))[:40]
    states = [MatchingState(2, pairs) for pairs in ordered_matchings(tuple(range(4)))]
    for state in states + [MatchingState(3, on_three[index]) for index in chosen]:
        sigma = majorana.matching_product(state.modes, state.pairs)
        tally.equal(sigma.trace, 2**state.modes, "the state has trace 1")
        tally.equal(sigma.adjoint @ sigma, 2 ** len(state.pairs) * sigma, "it is a projector")
        tally.equal(majorana.pairs_of(sigma), state.pairs, "its pairs can be read back")
        covariance = state.covariance().toarray()
        for support in even_supports(state.modes):
            sites = tuple(rng.permutation(support).astype(int).tolist())
            mean = majorana.coefficient(sigma, sites)
            tally.equal(state.expectation(sites), mean, f"the mean of {sites} in {state}")
            tally.met("nonzero mean of 4 or more sites", bool(mean) and len(sites) > 2)
            if len(sites) == 2:
                both = (covariance[sites], -covariance[sites[::-1]])
                tally.equal(both, (mean, mean), f"the covariance at {sites} of {state}")
        far = MatchingState(40_000, np.array(state.pairs, dtype=np.int32).reshape(-1, 2) + 70_000)
        block = slice(70_000, 70_000 + 2 * state.modes)
        tally.require(
            np.array_equal(far.covariance()[block, block].toarray(), covariance), "far sites"
        )
        for (_, b), (c, d) in combinations(map(sorted, state.pairs), 2):
            tally.met("crossing pairs", c < b < d)
            tally.met("nested pairs", d < b)
