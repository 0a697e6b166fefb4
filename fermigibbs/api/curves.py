"""Means or log Z over a range of temperatures."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any

from fermigibbs.api.arguments import Real
from fermigibbs.api.grid import Values, parse_grid
from fermigibbs.api.question import ask_for_log_z, ask_for_means
from fermigibbs.api.rows import Curve
from fermigibbs.api.sweep import sweep
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import Source
from fermigibbs.problem.notices import notify_every_time
from fermigibbs.problem.observables import ObservableLike


def curve(
    h: Source,
    observables: ObservableLike | Iterable[ObservableLike],
    *,
    beta: Values | None = None,
    temperature: Values | None = None,
    method: str = "auto",
    epsilon: Real | None = None,
    samples: int | None = None,
    seed: Any = None,
    executor: Executor | None = None,
) -> Curve:
    """`expect` or `log_partition` at up to 1,000 values, from one diagonalisation or expansion.

    Args:
        h: Anything that `load` takes.
        observables: As in `expect`, or the one word "logz".
        beta: One value, several, or the text "FROM:TO:COUNT", which includes both ends.
        temperature: 1 / beta in the same forms, in place of `beta`.
        method: As in `expect` or `log_partition`, like the remaining arguments.

    Returns:
        A row for each value. One with no answer has a `refusal`, and there is then a `Notice`.

    Raises:
        InputError: The input is bad, or no value has an answer.
    """
    grid = parse_grid(beta, temperature)
    if isinstance(observables, str) and observables.strip().lower() == "logz":
        if any(option is not None for option in (samples, seed, executor)):
            raise InputError("log Z is never sampled, so it takes no samples, seed or executor")
        question = ask_for_log_z(h, method, 1e-6 if epsilon is None else epsilon)
    else:
        question = ask_for_means(h, observables, method, epsilon, samples, seed, executor)
    found = sweep(question, grid)
    if found.refusal:
        notify_every_time(found.refusal)
    return found
