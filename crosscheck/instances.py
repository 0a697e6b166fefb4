"""The built-in Hamiltonians that the checks run on."""

from collections.abc import Callable

from fermigibbs.crosscheck.model import Family, small
from fermigibbs.problem.hamiltonian import Hamiltonian

NO_TERMS = small(1)
ONE_TERM = small(1, (1, (0, 1)))
# Two terms that anticommute, and an idle last site.
TWO_TERMS = small(2, (1, (0, 1)), (1, (1, 2)))
# No idle site, and units other than one.
CHAIN = small(2, (3, (0, 1)), ("-3/2", (1, 2)), (2, (2, 3)))
# Mixed locality, with pairs that cross and pairs that nest.
MIXED = small(2, (1, (0, 2)), ("-1/2", (1, 3)), ("2/3", (0, 3)), ("-3/4", (0, 1, 2, 3)))
# Quartic terms that anticommute, so that strings outlive several removals.
QUARTIC = small(3, (1, (0, 1, 2, 3)), ("-1/2", (1, 2, 3, 5)), ("2/3", (0, 4)))
SEXTIC = small(3, (-1, (0, 1, 2, 3, 4, 5)), ("1/2", (1, 4)), ("1/3", (0, 1, 2, 5)))
HUBBARD_DIMER = "hubbard:2,t=1,U=4"


def at_most(modes: int, terms: int, tool: str) -> Callable[[Hamiltonian], str | None]:
    """A refusal for Hamiltonians past the given size."""

    def refusal(h: Hamiltonian) -> str | None:
        if h.modes <= modes and len(h) <= terms:
            return None
        return f"too large for {tool} (at most {modes:,} modes and {terms:,} terms)"

    return refusal


DENSE = Family(
    (NO_TERMS, ONE_TERM, TWO_TERMS, CHAIN, MIXED, QUARTIC),
    (
        SEXTIC,
        HUBBARD_DIMER,
        "kitaev:3,t=1,delta=1/2,mu=1/3",
        *(f"random:3,terms=4,locality=4,degree=3,seed={seed}" for seed in range(4)),
    ),
    at_most(4, 40, "dense matrices"),
)

# All but the short chain have at least 10,000 modes.
LATTICES = Family(
    ("hubbard:72x72,t=1,U=4", "kitaev:1000,t=1,delta=1/2,mu=1/3"),
    (
        "kitaev:10000,t=1,delta=1/2,mu=1/3",
        "hubbard:18x18x18,t=1,U=8",
        "tv:100x100,t=1,V=2",
        "random:10000,terms=12000,locality=6,degree=8,seed=0",
    ),
)
