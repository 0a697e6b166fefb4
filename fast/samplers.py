"""Algorithm 4.1 and the walk as samplers."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast import structural, truncation, walk
from fermigibbs.fast.caches import per_hamiltonian
from fermigibbs.fast.compiled.terms import batch_size, slowdown
from fermigibbs.fast.partition import Factors, build_factors, order_for
from fermigibbs.fast.setting import build_setting, new_rows, new_scratch
from fermigibbs.fast.state import Batch, Sampler
from fermigibbs.problem.hamiltonian import Hamiltonian

# The width of term that the walk's path first has room for.
_NARROW = 2

setting_for = per_hamiltonian(build_setting)


@per_hamiltonian
def factors_for(h: Hamiltonian, beta: Fraction) -> Factors:
    return build_factors(h, beta, order_for(h, beta))


def _room(h: Hamiltonian, count: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Room for the pairs of one call's samples, and for where each starts."""
    size = batch_size(h, count)
    return np.zeros((size * h.modes, 2), np.int32), np.zeros(1 + size, np.int64)


class StructuralSampler(Sampler):
    def batches(self, count: int, generator: np.random.Generator) -> Iterator[Batch]:
        h, setting = self.h, setting_for(self.h, self.beta)
        scratch, gammas = new_scratch(h), new_rows(h, 2, h.locality)
        while count:
            pairs, starts = _room(h, count)
            log_weights = np.zeros(len(starts) - 1)
            structural.sample_outputs(
                generator, setting, scratch, gammas, pairs, starts[1:], log_weights
            )
            yield Batch(pairs[: starts[-1]].copy(), starts, log_weights)
            count -= len(log_weights)


@dataclass(frozen=True)
class WalkSampler(Sampler):
    """Theorem 5.11, with `steps` steps in each run."""

    epsilon: Fraction
    steps: int

    @property
    def cost(self) -> int:
        return (5 + self.steps // 100) * slowdown(self.h)

    def batches(self, count: int, generator: np.random.Generator) -> Iterator[Batch]:
        """The path has a row for each site, so it gets room for a wide term only on need."""
        start, given = generator.bit_generator.state, 0
        try:
            for batch in self._walked(count, generator, min(self.h.locality, _NARROW)):
                given += 1
                yield batch
        except OverflowError:
            generator.bit_generator.state = start
            yield from islice(self._walked(count, generator, self.h.locality), given, None)

    def _walked(self, count: int, generator: np.random.Generator, width: int) -> Iterator[Batch]:
        h, t_max = self.h, truncation.t_max_for(self.epsilon, self.h.modes)
        tables = setting_for(h, self.beta, truncation.N, t_max), factors_for(h, self.beta)
        position = new_scratch(h), walk.new_path(h, width)
        while count:
            pairs, starts = _room(h, count)
            seen = walk.sample_leaves(generator, *tables, *position, self.steps, pairs, starts[1:])
            yield Batch(pairs[: starts[seen]].copy(), starts[: seen + 1])
            count -= seen
