"""The paper's limits on beta, in the user's units. None means that any beta will do."""

from fractions import Fraction

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian


def structural_limit(h: Hamiltonian, N: int = 24) -> Fraction | None:
    """Theorem 4.2: beta L <= 1 / (2 N R d)."""
    if not len(h):
        return None
    return 1 / (2 * N * h.locality * h.degree * h.largest_coefficient)


def walk_limit(h: Hamiltonian) -> Fraction | None:
    """Theorem 5.11: beta L <= 1 / (50 R d^2)."""
    if not len(h):
        return None
    return 1 / (50 * h.locality * h.degree**2 * h.largest_coefficient)


def require_within(beta: Fraction, limit: Fraction | None, what: str) -> None:
    """Refuses a beta that is negative or past the limit of the method that `what` names."""
    if beta < 0:
        raise InputError(f"beta = {beta} is negative")
    if limit is not None and beta > limit:
        raise InputError(
            f"beta = {float(beta):.6g} is past the limit {limit} (about {float(limit):.6g}) "
            f"of {what} for this Hamiltonian"
        )
