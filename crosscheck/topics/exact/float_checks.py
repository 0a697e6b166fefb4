"""What stands between the exact source and a user's samples: float tables and random streams."""

from fractions import Fraction

import numpy as np

from fermigibbs.choice.blocks import blocks_of
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import HUBBARD_DIMER, SEXTIC
from fermigibbs.crosscheck.model import Family, check, small
from fermigibbs.crosscheck.topics.exact.checks import ANY_SIZE
from fermigibbs.fast.exact.criterion import criterion as chosen
from fermigibbs.fast.exact.sampler import tables_for
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import criterion
from fermigibbs.reference.series import as_rational

_CLOSE = Fraction(1, 10**11)


def beside_a_pair(coefficient: str, sites: int) -> str:
    return small(sites // 2, (1, (0, 1)), (coefficient, tuple(range(sites))))


_WIDE = Family(
    (HUBBARD_DIMER, SEXTIC, beside_a_pair("1e-6", 20), beside_a_pair("1e-90", 40)),
    (beside_a_pair("1", 8), beside_a_pair("1e-30", 100)),
    ANY_SIZE.refusal,
)


@check(Evidence.FLOAT, _WIDE, needs=["more than 100 lengths"])
def float_tables_have_the_mass_W(tally: Tally, h: Hamiltonian) -> None:
    r"""At the limit on $\beta$ and far below it, the float tables that the compiled kernel reads
    hold all of $W - 1$, by its closed form in rationals, and give the first lengths the reference's
    masses. Both hold to $10^{-11}$ of the value."""
    kappa, limit = chosen(h)
    for beta in (limit, limit / 1000) if limit else ():
        tables = tables_for(h, beta)
        fresh, carry = np.split(tables.move_chances, [tables.fresh_moves])
        tally.require(np.isfinite([*fresh, *carry, tables.gap_scale]).all(), "all is finite")
        tally.at_most(carry.sum(), 1.0, "the proposals' probabilities sum to at most 1")
        w = Fraction(tables.busy / (2 - tables.busy))
        low, high = (criterion.W_at_most(h, kappa, beta, 1 + w + s * w * _CLOSE) for s in (-1, 1))
        tally.require(high and not low, "the lengths listed have the mass W - 1")
        for n, chance in enumerate(fresh[:5].tolist(), start=1):
            u = [as_rational(criterion.u(h, kappa, beta, t)) for t in range(n + 1)]
            mass = sum(first * second for first, second in zip(u, reversed(u), strict=True))
            tally.at_most(abs(Fraction(chance) * w / mass - 1), _CLOSE, "error in a length's mass")
        tally.met("more than 100 lengths", len(fresh) > 100)


@check(Evidence.EXACT)
def blocks_have_streams_of_their_own(tally: Tally) -> None:
    """Samples are drawn in blocks. Among 1,000 blocks for each of two observables and two seeds, no
    two start with the same random bits."""
    starts = [
        block.generator().bytes(16)
        for entropy in tally.generator().integers(1 << 32, size=(2, 8)).tolist()
        for stream in range(2)
        for block in blocks_of(1000, 1, entropy, stream=stream, most=1)
    ]
    tally.equal(len(set(starts)), 4000, "each block has a stream of its own")
