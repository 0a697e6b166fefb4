"""The paper's limits on beta, in the user's units. None means that any beta will do."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

_AXIS = ContextVar("axis", default="beta")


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


@contextmanager
def worded_in(axis: str) -> Iterator[None]:
    """Has the messages name what the user gave, which is "beta" or "temperature"."""
    token = _AXIS.set(axis)
    try:
        yield
    finally:
        _AXIS.reset(token)


def as_given(beta: Fraction) -> Fraction:
    return beta if _AXIS.get() == "beta" else 1 / beta


def named(beta: Fraction) -> str:
    return f"{_AXIS.get()} = {float(as_given(beta)):.6g}"


def require_within(beta: Fraction, limit: Fraction | None, what: str) -> None:
    """Refuses a beta that is negative or past the limit of the method that `what` names."""
    if beta < 0:
        raise InputError(f"beta = {beta} is negative")
    if limit is not None and beta > limit:
        side, bound = "past" if _AXIS.get() == "beta" else "below", as_given(limit)
        raise InputError(
            f"{named(beta)} is {side} the limit {bound} (about {float(bound):.6g}) "
            f"of {what} for this Hamiltonian"
        )
