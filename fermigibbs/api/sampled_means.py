"""Means and standard errors from the exact sampler's local estimates."""

import math
import sys
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from fermigibbs.choice.blocks import Block, blocks_of, in_order
from fermigibbs.problem.hamiltonian import Hamiltonian

if TYPE_CHECKING:
    from fermigibbs.fast.exact.sampler import ExactSampler

# An estimate is a single float, so a block holds more of them than it does states.
_MOST_IN_A_BLOCK = 250_000


class Moments(NamedTuple):
    """How many values there are, their mean, and the sum of their squared distances from it."""

    size: int
    mean: float
    squares: float

    def merged(self, other: "Moments") -> "Moments":
        size, gap = self.size + other.size, other.mean - self.mean
        share = other.size / size
        squares = self.squares + other.squares + gap * gap * self.size * share
        return Moments(size, self.mean + gap * share, squares)


def default_count(operator: Hamiltonian) -> int:
    return min(max(20_000_000 // max(1, len(operator)), 100), 1_000_000)


def _moments(sampler: "ExactSampler", operator: Hamiltonian, block: Block) -> Moments:
    """In units of the largest coefficient, so that no square overflows or vanishes."""
    values = sampler.estimates(operator, block.size, block.generator())
    values /= float(operator.largest_coefficient)
    mean = float(values.mean())
    return Moments(block.size, mean, float(((values - mean) ** 2).sum()))


def sampled_mean(
    sampler: "ExactSampler",
    operator: Hamiltonian,
    count: int,
    entropy: list[int],
    stream: int,
    executor: Executor | None,
    progress: Callable[[int, int], None],
) -> tuple[float, float]:
    """The mean of `count` estimates, at least two, and its standard error plus rounding."""
    constant = float(operator.constant)
    # It is rounded to a float, again in the sum, and once more when the sum is printed.
    rounding = 2 * sys.float_info.epsilon * abs(constant)
    if not len(operator):
        return constant, 0.0 if constant == operator.constant else rounding
    cost = sampler.estimate_cost(operator)
    blocks = blocks_of(count, cost, entropy, stream=stream, most=_MOST_IN_A_BLOCK)
    total = Moments(0, 0.0, 0.0)
    with closing(in_order(partial(_moments, sampler, operator), blocks, executor)) as results:
        for moments in results:
            total = total.merged(moments)
            progress(total.size, count)
    # A rare string may never be seen. A pseudo-count of one keeps its error from being zero.
    variance = (total.squares + 1) / (count - 1)
    unit = float(operator.largest_coefficient)
    return constant + unit * total.mean, unit * math.sqrt(variance / count) + rounding
