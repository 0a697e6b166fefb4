"""Each sampling method behind one interface: validated input in, states out."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Protocol

import numpy as np

from fermigibbs.api.arguments import Real, real_number, whole_number
from fermigibbs.choice.single_paths import Sampled
from fermigibbs.fast import mixing
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.structural import structural_sample
from fermigibbs.fast.truncation import TruncatedSetting, t_max_for
from fermigibbs.fast.walk import walk_sample
from fermigibbs.fast.words import Setting
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify

if TYPE_CHECKING:
    from fermigibbs.fast.exact.sampler import ExactSampler

DEFAULT_EPSILON = Fraction(1, 1000)
LEAST_EPSILON = Fraction(1, 10**12)
MAX_WALK_MODES = 500
MAX_WALK_STEPS = 10**10


class Sampler(Protocol):
    """Can be pickled, so that another process may draw a block."""

    @property
    def cost(self) -> int:
        """Roughly the microseconds that one sample takes. It fixes the size of a block."""

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[MatchingState]: ...


@dataclass(frozen=True)
class StructuralSampler:
    h: Hamiltonian
    beta: Fraction

    @property
    def cost(self) -> int:
        return 10 * self.h.modes

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[MatchingState]:
        setting, chooser = Setting(self.h, float(self.beta)), Sampled(generator)
        return (structural_sample(setting, chooser) for _ in range(count))


@dataclass(frozen=True)
class WalkSampler:
    h: Hamiltonian
    beta: Fraction
    t_max: int
    steps: int

    @property
    def cost(self) -> int:
        return self.steps

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[MatchingState]:
        setting, chooser = (
            TruncatedSetting(self.h, float(self.beta), self.t_max),
            Sampled(generator),
        )
        return (walk_sample(setting, self.steps, chooser) for _ in range(count))


def exact_sampler(h: Hamiltonian, beta: Fraction) -> "ExactSampler":
    from fermigibbs.fast.exact.sampler import ExactSampler  # It loads Numba.

    return ExactSampler(h, beta)


def walk_sampler(
    h: Hamiltonian, beta: Fraction, epsilon: Real | None, steps: int | str | None
) -> WalkSampler:
    """Settles the truncation and the number of steps, and says whether that is certified."""
    whole_number(h.modes, "the number of modes for the walk", 1, MAX_WALK_MODES)
    distance = DEFAULT_EPSILON if epsilon is None else real_number(epsilon, "epsilon")
    if not LEAST_EPSILON <= distance <= 1:
        raise InputError(f"epsilon must be between 1e-12 and 1, not {float(distance):g}")
    certified = mixing.certified_steps(h, beta, distance)
    if steps is None:
        count = mixing.default_steps(h.modes, distance)
    else:
        asked = certified if steps == "certified" else steps
        # With fewer steps, so few looks would find a leaf that the run might never end.
        count = whole_number(asked, "the number of steps", (2 * h.modes) ** 2, MAX_WALK_STEPS)
    if count < certified:
        notify(
            f"the walk takes {count:,} steps for each look, which is not certified: "
            f"the proved bound asks for {certified:.2g} at epsilon = {float(distance):g}"
        )
    return WalkSampler(h, beta, t_max_for(distance, h.modes), count)
