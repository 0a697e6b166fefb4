"""The finite lemmas under this project's theorem on the SYK model."""

from fractions import Fraction
from itertools import combinations
from math import floor, isqrt, prod

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.syk.checks import SMALL
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, syk, syk_moments
from fermigibbs.reference.enclosure import matrix_exp
from fermigibbs.reference.matrix import Matrix, identity


def _moments(A: Matrix) -> tuple[Fraction, Fraction]:
    return (A @ A).trace / A.size, (A @ A @ A).trace / A.size


@check(Evidence.EXACT, SMALL, needs=["third moment attains tr F^3", "one size of term"])
def third_moment_is_bounded(tally: Tally, h: Hamiltonian) -> None:
    r"""$F$ holds the size of each coupling once for each way to split its sites in two. The third
    moment of $H$ is at most $\mathrm{tr}(F^3)$ in size, and that is at most
    $\mathrm{tr}(F^2)^{3/2} \le 8^{q/2} \sigma^3$. Those two agree if all terms have $q$ sites."""
    (second, third), F = _moments(majorana.hamiltonian(h)), syk_moments.splittings(h)
    squares, cubes = (F.size * moment for moment in _moments(F))
    bound = syk_moments.squared_third_bound(h.locality, second)
    tally.at_most(abs(third), cubes, "|tr H^3| / 2^n <= tr F^3")
    tally.met("third moment attains tr F^3", abs(third) == cubes > 0)
    tally.at_most(cubes**2, squares**3, "(tr F^3)^2 <= (tr F^2)^3")
    tally.at_most(squares**3, bound, "(tr F^2)^3 <= 8^q sigma^6")
    if len({len(sites) for _, sites in h.terms}) == 1:
        tally.equal(squares**3, bound, "(tr F^2)^3 = 8^q sigma^6")
        tally.met("one size of term")


@check(Evidence.ENCLOSURE, SMALL, needs=["third moment limits the energy"])
def gibbs_energy_stays_above_the_bound(tally: Tally, h: Hamiltonian) -> None:
    r"""Let $a$ be as large as the moments allow, $Y = -H - a$ and $b = 2a/\sigma^2$. Exactly,
    $\mathrm{tr}(Y + bY^2 + b^2 Y^3/2)/2^n \ge a/5$. At $\beta = b$ and $3b$ it is at most
    $\mathrm{tr}(Y e^{\beta Y})/2^n$, so that $\langle -H\rangle > a$."""
    if not len(h):
        return
    H, unit = majorana.hamiltonian(h), h.largest_coefficient / 100
    second, third = _moments(H)
    a = unit * isqrt(floor(syk_moments.squared_energy_in_reach(second, third) / unit**2))
    Y, b = -H - a * identity(H.size), syk_moments.threshold(a, second)
    excess, (square, cube) = syk_moments.excess_energy(a, second, third), _moments(Y)
    tally.equal(excess, Y.trace / Y.size + b * square + b**2 / 2 * cube, "the cubic's trace")
    tally.at_most(a / 5, excess, "a / 5 <= the cubic's trace")
    for beta in (b, 3 * b):
        weighted = (matrix_exp(Y, beta) @ Y).trace / Y.size
        tally.at_most(excess, weighted, "the cubic's trace <= tr(Y exp(beta Y)) / 2^n")
    tally.met("third moment limits the energy", third > 0 and third**2 > second**3)


@check(Evidence.EXACT)
def gaussian_states_obey_wick(tally: Tally) -> None:
    r"""In a pure and a mixed Gaussian state on 3 modes, every even string's mean is as Wick's
    formula says; in a mixture of two Gaussian states it is not. Each row of the covariance $c$ has
    length at most 1, and the means on $q$ sites have squares that add up to at most
    $(q - 1)!! \lVert c\rVert^q$."""
    sites, pairs = range(6), [(0, 1), (3, 2), (4, 5)]
    rotations = [((k, k + 2), Fraction(k + 2)) for k in range(4)] + [((0, 5), Fraction(1, 3))]
    pure, two, one = (syk.gaussian_state(3, pairs[:size], rotations) for size in (3, 2, 1))
    # To weaken one pair keeps a state Gaussian. To weaken two together correlates them.
    for other, gaussian in ((pure, True), (two, True), (one, False)):
        tau = Fraction(1, 3) * (pure + 2 * other)
        strings = (A for q in (2, 4, 6) for A in combinations(sites, q))
        means = {A: tau.size * majorana.coefficient(tau, A) for A in strings}
        obeys = all(mean == syk.wick(means, A) for A, mean in means.items() if len(A) > 2)
        tally.equal(obeys, gaussian, "Wick's formula holds just for the Gaussian states")
        rows = [sum(means[A] ** 2 for A in combinations(sites, 2) if k in A) for k in sites]
        tally.at_most(max(rows), 1, "squared length of a row of c")
        tally.equal(min(rows) == 1, other is pure, "just a pure state has rows of length 1")
        for q in (4, 6) if gaussian else ():
            bound = prod(range(1, q, 2)) * (Fraction(sum(rows)) / 2) ** (q // 2)
            squares = sum(means[A] ** 2 for A in combinations(sites, q))
            tally.at_most(squares, bound, "sum of squared means <= (q - 1)!! |c|^q")
