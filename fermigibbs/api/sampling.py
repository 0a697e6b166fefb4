"""Drawing matching states."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fermigibbs.api.arguments import Real, resolve_beta, whole_number
from fermigibbs.api.limits import beta_max
from fermigibbs.api.samplers import Sampler, StructuralSampler, walk_sampler
from fermigibbs.fast.state import MatchingState
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.thresholds import require_within


def prepared_sampler(
    source: Source, beta: Real, method: str, epsilon: Real | None, steps: int | str | None
) -> Sampler:
    h = load(source)
    limit = beta_max(h, method)
    value = resolve_beta(beta, limit)
    require_within(value, limit, f"the {method} method")
    if method == "walk":
        return walk_sampler(h, value, epsilon, steps)
    if epsilon is not None or steps is not None:
        raise InputError(f"epsilon and steps belong to the walk; the {method} method has neither")
    return StructuralSampler(h, value)


def iter_samples(
    h: Source,
    beta: Real,
    samples: int = 1,
    seed: Any = None,
    method: str = "structural",
    *,
    epsilon: Real | None = None,
    steps: int | str | None = None,
) -> Iterator[MatchingState]:
    """Like `sample`, but yields the states one at a time."""
    count = whole_number(samples, "the number of samples", 0)
    return prepared_sampler(h, beta, method, epsilon, steps).draw(
        count, np.random.default_rng(seed)
    )


def sample(
    h: Source,
    beta: Real,
    samples: int = 1,
    seed: Any = None,
    method: str = "structural",
    *,
    epsilon: Real | None = None,
    steps: int | str | None = None,
) -> list[MatchingState]:
    """Draws matching states whose mean is the Gibbs state."""
    return list(iter_samples(h, beta, samples, seed, method, epsilon=epsilon, steps=steps))
