"""Each sampling method behind one interface: validated input in, states out."""

from fractions import Fraction
from typing import TYPE_CHECKING

from fermigibbs.api.arguments import Real, real_number, whole_number
from fermigibbs.fast import mixing
from fermigibbs.fast.state import Sampler
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.waits import announce

if TYPE_CHECKING:
    from fermigibbs.fast.exact.sampler import ExactSampler

DEFAULT_EPSILON = Fraction(1, 1000)
LEAST_EPSILON = Fraction(1, 10**12)
MAX_WALK_STEPS = 10**11
# The time for one sample over the steps of one run, as docs/performance.md measures it.
_SECONDS_FOR_EACH_STEP = 1.3e-8


# The samplers are imported on use, since they load Numba.
def exact_sampler(h: Hamiltonian, beta: Fraction) -> "ExactSampler":
    from fermigibbs.fast.exact.sampler import ExactSampler

    return ExactSampler(h, beta)


def structural_sampler(h: Hamiltonian, beta: Fraction) -> Sampler:
    from fermigibbs.fast.samplers import StructuralSampler

    return StructuralSampler(h, beta)


def _sample_seconds(steps: int) -> float:
    return min(steps, 10**100) * _SECONDS_FOR_EACH_STEP


def _duration(seconds: float) -> str:
    if seconds > 7200:
        return f"{seconds / 3600:,.0f} hours"
    return f"{seconds / 60:.0f} minutes" if seconds > 120 else f"{seconds:.0f} seconds"


def _require_feasible(steps: int) -> None:
    if steps > MAX_WALK_STEPS:
        raise InputError(
            f"the walk would take {min(steps, 10**100):.2g} steps in each run, or about "
            f"{_duration(_sample_seconds(steps))} for each sample, and the limit is "
            f"{MAX_WALK_STEPS:.0g} steps; the exact method has no such limit"
        )


def walk_sampler(
    h: Hamiltonian, beta: Fraction, epsilon: Real | None, steps: int | str | None
) -> Sampler:
    """Settles the number of steps, and says so if that is less than the certified one."""
    distance = DEFAULT_EPSILON if epsilon is None else real_number(epsilon, "epsilon")
    if not LEAST_EPSILON <= distance <= 1:
        raise InputError(f"epsilon must be between 1e-12 and 1, not {float(distance):g}")
    certified = count = mixing.certified_steps(h, beta, distance)
    if steps is not None and steps != "certified":
        # With fewer steps, so few runs would end on a leaf that sampling might never finish.
        count = whole_number(steps, "the number of steps", (2 * h.modes) ** 2)
    _require_feasible(count)
    if count < certified:
        notify(
            f"the walk takes {count:,} steps in each run, which is not certified: "
            f"the proved bound asks for {certified:,} at epsilon = {float(distance):g}"
        )
    seconds = _sample_seconds(count)
    announce(f"the walk takes roughly {_duration(seconds)} for each sample, on average", seconds)
    from fermigibbs.fast.samplers import WalkSampler

    return WalkSampler(h, beta, distance, count)
