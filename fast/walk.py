"""The tree walk of Theorem 5.11, with local work in each step. Compiled, like `words`."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import entry, inner
from fermigibbs.fast.compiled.draws import below, coin, miss_scale, misses
from fermigibbs.fast.compiled.rows import NO_SITE, NOTHING, SIZE
from fermigibbs.fast.compiled.terms import steps_in_a_call
from fermigibbs.fast.number import Number
from fermigibbs.fast.partition import Factors
from fermigibbs.fast.setting import Scratch, Setting, new_rows
from fermigibbs.fast.structural import lowest_left, next_site, step
from fermigibbs.problem.hamiltonian import Hamiltonian

# The counters: the depth of the walk, and the steps left in this run.
DEPTH, LEFT = range(2)
# The fair coins taken from the leading bits of one uniform double.
TOSSES = 48


class Path(NamedTuple):
    """A position in the tree T', as the iterations that lead to it from the root.

    Attributes:
        sites: With `pairs` and `absorbed`, what iteration j did.
        gammas: With `alphas` and `lowest`, the least site of S, the variables before iteration j.
        leaf_scale: `miss_scale` of the chance that a move at a leaf proposes its parent.
        stretch: One call takes about this many steps, so that Ctrl-C is heard promptly.
    """

    counters: NDArray[np.int64]
    sites: NDArray[np.int32]
    pairs: NDArray[np.int32]
    absorbed: NDArray[Any]
    gammas: NDArray[np.int32]
    alphas: NDArray[Any]
    lowest: NDArray[np.int32]
    leaf_scale: float
    stretch: int


def new_path(h: Hamiltonian, width: int) -> Path:
    depth = 2 * h.modes
    gammas = new_rows(h, depth + 1, width)
    gammas[0, SIZE] = NOTHING
    return Path(
        np.zeros(LEFT + 1, np.int64),
        np.zeros(depth, np.int32),
        np.zeros((depth, 2), np.int32),
        np.zeros(depth),
        gammas,
        np.zeros(depth + 1),
        np.zeros(depth + 1, np.int32),
        miss_scale(1 / (2 * depth)),
        steps_in_a_call(h) * h.locality,  # Only one step in R draws a word.
    )


@inner
def leaving(factors: Factors, scratch: Scratch, site: int, product: Number) -> Number:
    """Multiplies by the factors that the estimate lost when `site`, the last removed, left S."""
    for place in range(factors.site_starts[site], factors.site_starts[site + 1]):
        factor, outside = factors.site_factors[place], 0
        for k in range(factors.starts[factor], factors.starts[factor + 1]):
            outside += int(scratch.removed[factors.sites[k]])
        if outside == 1:
            product *= factors.values[factor]
    return product


@inner
def accepts(
    rng: Generator,
    factors: Factors,
    scratch: Scratch,
    site: int,
    absorbed: Number,
    up: bool,
    squeezed: bool,
) -> bool:
    """Metropolis's rule along the edge that removes `site`.

    Unless a scalar was absorbed, the chance is at least the floor, which is nearly 1. So the floor
    is a squeeze, as in rejection sampling: a move is `squeezed` with that chance, and the factors
    are seldom read.
    """
    if squeezed and not absorbed:
        return True
    sure = 0 * factors.floor if absorbed else factors.floor
    loss = leaving(factors, scratch, site, 1 / (1 + absorbed))
    chance = loss if up else 1 / loss
    return bool(chance >= 1) or coin(rng, (chance - sure) / (1 - sure))


@inner
def try_child(
    rng: Generator,
    setting: Setting,
    factors: Factors,
    scratch: Scratch,
    path: Path,
    j: int,
    squeezed: bool,
) -> bool:
    """Proposes a child of the node at depth j by Algorithm 5.13, and says whether it is taken."""
    gamma, new = path.gammas[j], path.gammas[j + 1]
    site = next_site(scratch, path.lowest[j], gamma)
    alpha, first, second, absorbed = step(rng, setting, scratch, site, gamma, path.alphas[j], new)
    if not accepts(rng, factors, scratch, site, absorbed, False, squeezed):
        scratch.removed[site] = 0
        return False
    path.sites[j], path.absorbed[j], path.alphas[j + 1] = site, absorbed, alpha
    path.pairs[j][0], path.pairs[j][1] = first, second
    path.lowest[j + 1] = lowest_left(scratch, path.lowest[j])
    return True


@inner
def tosses(rng: Generator, count: int) -> int:
    """That many fair coins, up to `TOSSES`, as the bits below a leading 1."""
    leading = 1 << min(count, TOSSES)
    return leading + below(rng, leading)


@inner
def heads(rng: Generator, count: int) -> int:
    """How many of that many fair coins show heads."""
    total = 0
    for left in range(count, 0, -TOSSES):
        bits = tosses(rng, left)
        while bits:
            bits &= bits - 1
            total += 1
        total -= 1  # The leading 1.
    return total


@inner
def advance(
    rng: Generator, setting: Setting, factors: Factors, scratch: Scratch, path: Path, steps: int
) -> None:
    """Takes that many steps. Random numbers are most of the cost, so choices are drawn in bulk.

    Half of the steps are lazy wherever the walk is, and the others are its moves. Drawn at once
    are their number, their directions, each stay at a leaf, and each streak of squeezed moves.
    """
    j, depth, moves = path.counters[DEPTH], len(path.sites), heads(rng, steps)
    directions, streak = 1, -1
    while True:
        if j == depth:
            moves -= misses(rng, setting.one / (2 * depth), path.leaf_scale, moves)
        if moves == 0:
            break
        if directions == 1:
            directions = tosses(rng, moves)
        if streak < 0:
            streak = misses(rng, 1 - factors.floor, factors.floor_scale, moves)
        up, squeezed = j == depth or directions & 1, streak > 0
        moves, directions, streak = moves - 1, directions >> 1, streak - 1
        if not up:
            if try_child(rng, setting, factors, scratch, path, j, squeezed):
                j += 1
        elif j > 0:
            site = path.sites[j - 1]
            if accepts(rng, factors, scratch, site, path.absorbed[j - 1], True, squeezed):
                j, scratch.removed[site] = j - 1, 0
    path.counters[DEPTH] = j


@entry
def sample_leaves(
    rng: Generator,
    setting: Setting,
    factors: Factors,
    scratch: Scratch,
    path: Path,
    steps: int,
    pairs: NDArray[np.int32],
    ends: NDArray[np.int64],
) -> int:
    """Goes on walking, and returns the number of leaves seen, which is at most len(ends).

    Each run starts at the root and ends after exactly `steps` steps, because the first
    leaf that it meets is biased. The leaves' pairs lie end to end, and leaf k stops at `ends[k]`.
    """
    counters, depth = path.counters, len(path.sites)
    seen = pinned = spent = 0
    while seen < len(ends) and spent < path.stretch:
        if counters[LEFT] == 0:
            for site in range(depth):
                scratch.removed[site] = 0
            counters[DEPTH], counters[LEFT] = 0, steps
        stretch = min(counters[LEFT], path.stretch)
        advance(rng, setting, factors, scratch, path, stretch)
        counters[LEFT] -= stretch
        spent += stretch
        if counters[LEFT] == 0 and counters[DEPTH] == depth:
            for j in range(depth):
                if path.pairs[j][0] != NO_SITE:
                    pairs[pinned][0], pairs[pinned][1] = path.pairs[j][0], path.pairs[j][1]
                    pinned += 1
            ends[seen] = pinned
            seen += 1
    return seen
