"""Drawing matching states, and how cold each method can go."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from contextlib import closing
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from fermigibbs.api.arguments import Real, one_of, resolve_beta, whole_number
from fermigibbs.api.samplers import exact_sampler, structural_sampler, walk_sampler
from fermigibbs.choice.blocks import Block, blocks_of, checked_executor, entropy_of, in_order
from fermigibbs.fast.exact.criterion import exact_limit
from fermigibbs.fast.state import MatchingState, Sampler
from fermigibbs.problem.beta_limits import require_within, structural_limit, walk_limit
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.waits import doing

Item = TypeVar("Item")
_MOST_IN_A_LIST = 10**8

LIMITS: dict[str, Callable[[Hamiltonian], Fraction | None]] = {
    "exact": exact_limit,
    "structural": structural_limit,
    "walk": walk_limit,
}


def beta_max(h: Source, method: str = "exact", *, spin_order: str | None = None) -> Fraction | None:
    """The largest beta that a sampling method accepts, or None if `h` has no terms."""
    limit, h = LIMITS[one_of(method, LIMITS, "method")], load(h, spin_order=spin_order)
    with doing(f"finding the {method} method's limit on beta"):
        return limit(h)


@doing("finding the limits on beta")
def every_limit(h: Hamiltonian) -> dict[str, Fraction | None]:
    return {method: limit(h) for method, limit in LIMITS.items()}


def prepared_sampler(
    source: Source, beta: Real, method: str, epsilon: Real | None, steps: int | str | None
) -> tuple[Sampler, Fraction]:
    """The sampler, and the value that beta stands for."""
    h = load(source)
    limit = beta_max(h, method)
    value = resolve_beta(beta, limit)
    require_within(value, limit, f"the {method} method")
    if method == "walk":
        return walk_sampler(h, value, epsilon, steps), value
    if epsilon is not None or steps is not None:
        raise InputError(f"epsilon and steps belong to the walk; the {method} method has neither")
    return (exact_sampler if method == "exact" else structural_sampler)(h, value), value


def _drawn(sampler: Sampler, convert: Callable[[MatchingState], Item], block: Block) -> list[Item]:
    return [convert(state) for state in sampler.draw(block.size, block.generator())]


def _items(
    sampler: Sampler,
    count: int,
    entropy: list[int],
    executor: Executor | None,
    convert: Callable[[MatchingState], Item],
) -> Generator[Item, None, None]:
    blocks = blocks_of(count, sampler.cost, entropy)
    if executor is None:
        for block in blocks:
            yield from map(convert, sampler.draw(block.size, block.generator()))
        return
    with closing(in_order(partial(_drawn, sampler, convert), blocks, executor)) as results:
        for items in results:
            yield from items


def stream(
    sampler: Sampler,
    count: int,
    entropy: list[int],
    executor: Executor | None,
    convert: Callable[[MatchingState], Item],
) -> Generator[Item, None, None]:
    """Yields `convert` of each sample in order. With an executor, its workers convert too."""
    with closing(_items(sampler, count, entropy, executor, convert)) as items:
        with doing("preparing the sampler and drawing the first samples"):
            first = list(islice(items, 1))
        yield from first
        yield from items


def unchanged(state: MatchingState) -> MatchingState:
    return state


def iter_samples(
    h: Source,
    beta: Real,
    samples: int = 1,
    seed: Any = None,
    method: str = "exact",
    *,
    epsilon: Real | None = None,
    steps: int | str | None = None,
    executor: Executor | None = None,
    spin_order: str | None = None,
) -> Iterator[MatchingState]:
    """Like `sample`, but yields the states one at a time, so memory does not grow with them.

    Dropping the iterator cancels the work that the executor has not started.
    """
    count = whole_number(samples, "the number of samples", 0)
    entropy, executor = entropy_of(seed), checked_executor(executor)
    sampler, _ = prepared_sampler(load(h, spin_order=spin_order), beta, method, epsilon, steps)
    return stream(sampler, count, entropy, executor, unchanged)


def sample(
    h: Source,
    beta: Real,
    samples: int = 1,
    seed: Any = None,
    method: str = "exact",
    *,
    epsilon: Real | None = None,
    steps: int | str | None = None,
    executor: Executor | None = None,
    spin_order: str | None = None,
) -> list[MatchingState]:
    """Draws matching states whose mean is the Gibbs state.

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature, or "max" for `beta_max(h, method)`.
        samples: How many states to draw. Asking for more leaves the first ones as they were.
        seed: Anything that `numpy.random.default_rng` takes.
        method: "exact" is this project's sampler. "walk" is the paper's approximate one.
            "structural" is Algorithm 4.1, whose states must be averaged with their weights.
        epsilon: The walk's trace distance, 1e-3 unless given.
        steps: The walk's steps in each run: a number, or "certified", which is the default.
        executor: Draws blocks of samples in parallel, and is left running. A seed gives the
            same states with any executor or none.
        spin_order: As in `load`.
    """
    if whole_number(samples, "the number of samples", 0) > _MOST_IN_A_LIST:
        raise InputError(f"a list of samples is limited to {_MOST_IN_A_LIST:,}; use iter_samples")
    h = h if spin_order is None else load(h, spin_order=spin_order)
    return list(
        iter_samples(
            h, beta, samples, seed, method, epsilon=epsilon, steps=steps, executor=executor
        )
    )
