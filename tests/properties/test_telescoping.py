"""Section 3: exp(-beta H) = M_2n ... M_1 M_1^dag ... M_2n^dag, for any order of the sites.

Here M_i = exp(beta H^{S_i} / 2) exp(-beta H^{S_{i-1}} / 2). Lemma 3.1 expands it in strings, and
Lemma 3.2 reads that expansion as a probability distribution.
"""

from collections import Counter
from fractions import Fraction

from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.topics.shared.bridge import draw_to_matrix, string_to_matrix
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.reference import convex, majorana, telescoping
from fermigibbs.reference.locality import L, R, d, structural_limit
from fermigibbs.reference.matrix import combination, identity
from fermigibbs.reference.series import MatrixSeries

from .inputs import Ns, choices, large_hamiltonians, many_choices, shares, small_hamiltonians
from .searching import met, search, within

ORDER = 4


def fast_M(h, removed, site):
    """M_i as a series in beta, from the fast side's strings."""
    setting = fast.Setting(h, Fraction(0))
    orders = (fast.taylor_terms(setting, removed, site, t).items() for t in range(ORDER + 1))
    parts = ([(c, string_to_matrix(h.modes, string)) for string, c in terms] for terms in orders)
    return MatrixSeries(tuple(combination(2**h.modes, part) for part in parts))


@search(h=small_hamiltonians(), random=choices, needs=["a term on 6 sites"])
def test_the_factors_multiply_to_the_boltzmann_operator(h, random):
    sites = random.sample(range(2 * h.modes), 2 * h.modes)
    product = MatrixSeries.constant(identity(2**h.modes), ORDER)
    for j, removal in enumerate(telescoping.removals(h, sites)):
        M = fast_M(h, {*sites[:j]}, removal.i)
        assert telescoping.M(removal, ORDER) == M
        product = M @ product @ M.adjoint
    assert product == MatrixSeries.exp(-majorana.hamiltonian(h), ORDER)
    assert product == telescoping.telescope(h, sites, ORDER)


@search(h=small_hamiltonians(), N=Ns, share=shares, random=choices, needs=["order 3"])
def test_each_factor_is_the_mean_of_a_draw(h, N, share, random):
    """Lemma 3.2 at a real beta. Orders past the third are left to Lemma 3.1's bound."""
    beta, one = share * structural_limit(h, N), identity(2**h.modes)
    sites = random.sample(range(2 * h.modes), random.randint(1, h.modes))
    p, removal = convex.Parameters(h, beta, N), telescoping.removals(h, sites)[-1]

    law, theirs = Counter(), Enumerator(3).law(convex.draw, p, removal)
    drawn = Enumerator(3).law(fast.draw, fast.Setting(h, beta, N), {*sites[:-1]}, removal.i)
    for draw, chance in drawn.items():
        law[draw_to_matrix(p, draw)] += chance
    assert law == theirs

    mean = one + combination(one.size, ((c * x.scale, x.Lambda) for x, c in law.items()))
    assert mean == telescoping.M(removal, 3).at(beta)
    masses = (2**t * sum(c for x, c in law.items() if x.t == t) for t in (1, 2, 3))
    within("2^t times the probability of order t", masses, 1)
    met("order 3", any(x.t == 3 for x in law))


@search(100, h=large_hamiltonians(), random=many_choices)
def test_the_factors_are_local_on_hundreds_of_sites(h, random):
    """Lemma 3.1: order t has strings inside S on at most R t sites, and mass at most (dL)^t."""
    site = random.choice(h.sites.tolist())
    removed = {*random.sample(range(2 * h.modes), h.modes // 5)} - {site}
    setting, locality, unit, masses = fast.Setting(h, Fraction(0)), R(h), d(h) * L(h), []
    for t in (1, 2, 3) if h.degree <= 10 else (1,):
        terms = fast.taylor_terms(setting, removed, site, t)
        for string, c in terms.items():
            assert c > 0 and len(string.sites) <= locality * t and removed.isdisjoint(string.sites)
        masses.append(sum(terms.values()) / unit**t)
    within("the mass of order t over (dL)^t", masses, 1)
