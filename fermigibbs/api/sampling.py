"""Drawing matching states."""

from collections.abc import Iterator
from typing import Any

from fermigibbs.api.arguments import Real, one_of, resolve_beta, whole_number
from fermigibbs.api.limits import beta_max
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.structural import structural_sample
from fermigibbs.fast.words import Setting
from fermigibbs.problem.choosers import Sampled
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.thresholds import require_within


def iter_samples(
    h: Source, beta: Real, samples: int = 1, seed: Any = None, method: str = "structural"
) -> Iterator[MatchingState]:
    """Like `sample`, but yields the states one at a time."""
    h = load(h)
    limit = beta_max(h, one_of(method, ["structural"], "method"))
    value = resolve_beta(beta, limit)
    require_within(value, limit, f"the {method} method")
    setting, chooser = Setting(h, float(value)), Sampled(seed)
    count = whole_number(samples, "the number of samples", 0)
    return (structural_sample(setting, chooser) for _ in range(count))


def sample(
    h: Source, beta: Real, samples: int = 1, seed: Any = None, method: str = "structural"
) -> list[MatchingState]:
    """Draws matching states whose weighted mean is the Gibbs state."""
    return list(iter_samples(h, beta, samples, seed, method))
