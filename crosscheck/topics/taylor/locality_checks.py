"""Section 2: each side works out R, d, L and the limits on beta for itself, and they agree."""

from collections.abc import Callable
from fractions import Fraction

from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import DENSE, at_most
from fermigibbs.crosscheck.model import Family, check, small
from fermigibbs.problem import beta_limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import locality

_LISTS_OF_TERMS = Family(
    (
        *DENSE.default,
        # The terms that share the most sites are not those with the most neighbours.
        small(5, (1, (0, 1, 2, 3)), (-2, (0, 1, 2, 4)), (1, (5, 6)), (1, (6, 7)), (1, (7, 8))),
        "hubbard:4x4,t=1,U=4",
        "random:200,terms=100,locality=40,degree=99",
    ),
    (*DENSE.extra, "syk:6,q=6", "random:500,terms=600,locality=8,degree=20"),
    at_most(1000, 1000, "comparing every pair of terms"),
)


def _accepts(require_within: Callable[..., None], beta: Fraction, limit: Fraction) -> bool:
    try:
        require_within(beta, limit, "the theorem")
    except InputError:
        return False
    return True


@check(Evidence.EXACT, _LISTS_OF_TERMS, needs=["degree above 1", "L other than 1", "long term"])
def limits_follow_the_definitions(tally: Tally, h: Hamiltonian) -> None:
    r"""The $\mathcal{R}$, $d$ and $L$ that the samplers use, and their limits on $\beta$, equal the
    reference's, which compares every pair of terms. Both sides accept $\beta$ from 0 to the limit,
    and refuse it just outside."""
    tally.equal(h.locality, locality.R(h), "the locality")
    tally.equal(h.degree, locality.d(h), "the degree")
    tally.equal(h.largest_coefficient, locality.L(h), "the largest coefficient")
    for N in (24, 25):
        ours, theirs = beta_limits.structural_limit(h, N), locality.structural_limit(h, N)
        tally.equal(ours, theirs, "the limit of Theorem 4.2")
    tally.equal(beta_limits.walk_limit(h), locality.walk_limit(h), "the limit of Theorem 5.11")
    if limit := locality.walk_limit(h):
        betas = (-limit / 10**30, Fraction(0), limit, limit + limit / 10**30)
        for side in (beta_limits, locality):
            accepted = [_accepts(side.require_within, beta, limit) for beta in betas]
            tally.equal(accepted, [False, True, True, False], "the range of beta")
    tally.met("degree above 1", locality.d(h) > 1)
    tally.met("L other than 1", locality.L(h) not in (0, 1))
    tally.met("long term", locality.R(h) > 6)
