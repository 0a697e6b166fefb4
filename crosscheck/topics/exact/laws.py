"""The reference's laws for the exact sampler, enumerated once for all the checks."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from fermigibbs.choice.enumeration import Enumerator, TooManyBranchesError
from fermigibbs.crosscheck.evidence import OutOfReachError, Tally
from fermigibbs.crosscheck.topics.shared.trees import ORDER, valuation
from fermigibbs.fast.exact.criterion import criterion as chosen
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import exact, majorana
from fermigibbs.reference.exact import Parameters, Proposal
from fermigibbs.reference.majorana import all_sites, support
from fermigibbs.reference.matrix import Matrix, zero
from fermigibbs.reference.series import Scalar, Series
from fermigibbs.reference.telescoping import Removal


def allowance(thorough: bool) -> int:
    """The most branches that one enumeration follows."""
    return 150_000 * (20 if thorough else 1)


def parameters(h: Hamiltonian, order: int = ORDER) -> Parameters:
    return Parameters(h, Series.beta(order), chosen(h).kappa)


def whole_run_order(tally: Tally, h: Hamiltonian) -> int:
    return ORDER if tally.thorough or (h.modes < 3 and len(h) < 4) else ORDER - 1


@lru_cache(maxsize=16)
def shared_enumerator(p: Parameters, thorough: bool) -> Enumerator:
    """One for each input, so that the checks share its subroutines' laws."""
    return Enumerator(allowance=allowance(thorough))


@contextmanager
def within_allowance() -> Iterator[None]:
    try:
        yield
    except TooManyBranchesError as error:
        raise OutOfReachError(f"enumerating it takes {error}") from None


@lru_cache(maxsize=16)
def proposal_laws(
    p: Parameters, thorough: bool
) -> dict[tuple[Removal, Matrix], dict[Proposal, Scalar]]:
    """Every (S, i, Gamma) that proposals reach, with beta^k times its law if first met at order
    k."""
    enumerator = shared_enumerator(p, thorough)
    nodes: dict[tuple[Removal, Matrix], dict[Proposal, Scalar]] = {}
    level = {(all_sites(p.h.modes), zero(2**p.h.modes)): 0}
    for _ in range(2 * p.h.modes):
        below: dict[tuple[majorana.Sites, Matrix], int] = {}
        for (S, Gamma), k in level.items():
            removal = Removal(p.h, S, min(support(Gamma) & S or S))
            law = enumerator.law(exact.propose, p, removal, Gamma, weight=p.beta**k)
            nodes[removal, Gamma] = law
            for (new, _), chance in law.items():
                child = removal.S_next, new if support(new) else zero(new.size)
                below[child] = min(valuation(chance), below.get(child, p.beta.order))
        level = below
    return nodes
