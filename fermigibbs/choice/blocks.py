"""Random work cut into blocks, so that no result depends on who computes it."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from itertools import islice
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fermigibbs.problem.errors import InputError, quote

Result = TypeVar("Result")

# Changing the sizes of blocks changes what every seed gives.
_MICROSECONDS_IN_A_BLOCK = 200_000
_MOST_IN_A_BLOCK = 20_000
# An executor need not say how many workers it has.
_ASSUMED_WORKERS = 32


class Block(NamedTuple):
    """So many draws from one random stream."""

    size: int
    seed: np.random.SeedSequence

    def generator(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)


def entropy_of(seed: Any) -> list[int]:
    """256 bits from anything that `default_rng` takes. A generator is advanced, once."""
    try:
        generator = np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"the seed {quote(seed)} is not a nonnegative whole number, a sequence of them, "
            "or a NumPy SeedSequence or generator"
        ) from None
    return [int(word) for word in generator.integers(1 << 32, size=8)]


def blocks_of(
    count: int, cost: float, entropy: list[int], *, stream: int = 0, most: int = _MOST_IN_A_BLOCK
) -> Iterator[Block]:
    """Cuts up `count` draws of `cost` microseconds each. Different streams are independent."""
    size = max(1, min(most, int(_MICROSECONDS_IN_A_BLOCK / cost)))
    for number, first in enumerate(range(0, count, size)):
        seed = np.random.SeedSequence(entropy, spawn_key=(stream, number))
        yield Block(min(size, count - first), seed)


def checked_executor(executor: object) -> Executor | None:
    if executor is None or isinstance(executor, Executor):
        return executor
    raise InputError(
        f"the executor must be a concurrent.futures.Executor, not {quote(executor)}; "
        "a Dask client gives one by get_executor()"
    )


def in_order(
    work: Callable[[Block], Result], blocks: Iterable[Block], executor: Executor | None
) -> Generator[Result, None, None]:
    """Yields each block's result, with at most two blocks in flight for each worker.

    `Executor.map` would submit them all at once. Closing the generator cancels what is pending.
    """
    if executor is None:
        yield from map(work, blocks)
        return
    window = 2 * getattr(executor, "_max_workers", _ASSUMED_WORKERS)
    waiting = iter(blocks)
    pending: deque[Future[Result]] = deque()
    try:
        while True:
            for block in islice(waiting, window - len(pending)):
                pending.append(executor.submit(work, block))
            if not pending:
                return
            pending[0].result()  # It stays in the queue meanwhile, so that Ctrl-C cancels it too.
            yield pending.popleft().result()
    finally:
        for future in reversed(pending):
            future.cancel()
