"""How cold each sampling method can go."""

from collections.abc import Callable
from fractions import Fraction

from fermigibbs.api.arguments import one_of
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.waits import doing

LIMITS: dict[str, Callable[[Hamiltonian], Fraction | None]] = {
    "exact": exact_limit,
    "structural": structural_limit,
    "walk": walk_limit,
}


def beta_max(h: Source, method: str = "exact") -> Fraction | None:
    """The largest beta that a sampling method accepts, or None if `h` has no terms."""
    limit, h = LIMITS[one_of(method, LIMITS, "method")], load(h)
    with doing(f"finding the {method} method's limit on beta"):
        return limit(h)
