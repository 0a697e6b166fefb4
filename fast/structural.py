"""Algorithm 4.1 with local work in each step. Compiled, like `words`."""

from math import log1p
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import entry, inner
from fermigibbs.fast.compiled.draws import below, pick
from fermigibbs.fast.compiled.rows import (
    FIRST,
    NO_SITE,
    NOTHING,
    POWER,
    SIZE,
    Row,
    is_hermitian,
    sign,
    times,
    times_adjoint,
    times_pair,
)
from fermigibbs.fast.number import Number
from fermigibbs.fast.setting import Scratch, Setting
from fermigibbs.fast.words import draw

choose_update, choose_sign, draw_first, draw_second = pick, below, draw, draw

# Which updates multiply Lambda_1, Gamma and Lambda_2: the last bit is (i), and the first is (vii).
USES_FIRST, USES_GAMMA, USES_SECOND = 0b1101010, 0b1011001, 0b1110100


class Step(NamedTuple):
    """What one iteration did, apart from writing the new Gamma.

    Attributes:
        alpha: The new alpha.
        first: With `second`, the pair pinned in step (f), or NO_SITE.
        absorbed: Step (g) multiplied sigma by 1 + absorbed.
    """

    alpha: Number
    first: int
    second: int
    absorbed: Number


@inner
def lowest_left(scratch: Scratch, site: int) -> int:
    """The least site of S from `site` on."""
    while site < len(scratch.removed) and scratch.removed[site]:
        site += 1
    return site


@inner
def next_site(scratch: Scratch, lowest: int, gamma: Row) -> int:
    """Step (a), where `lowest` is the least site of S."""
    for k in range(FIRST, FIRST + gamma[SIZE]):
        if not scratch.removed[gamma[k]]:
            return int(gamma[k])
    return lowest


@inner
def update(
    rng: Generator,
    setting: Setting,
    scratch: Scratch,
    site: int,
    gamma: Row,
    alpha: Number,
    new: Row,
) -> tuple[bool, Number]:
    """Steps (b) to (d). Returns whether the new Gamma is other than zero, and the new alpha.

    The update is chosen first and only the draws that it uses are made. They are independent, so
    the law is the paper's, and most steps need no draw at all.
    """
    chosen = choose_update(rng, setting.updates, 0, 6)
    uses_gamma = USES_GAMMA >> chosen & 1
    if uses_gamma and gamma[SIZE] == NOTHING:
        return False, alpha
    new[SIZE] = new[POWER] = order = 0
    if USES_FIRST >> chosen & 1:
        t = draw_first(rng, setting, scratch, site)
        if t == 0:
            return False, alpha
        times(new, scratch.word)
        order += t
    if uses_gamma:
        times(new, gamma)
    if USES_SECOND >> chosen & 1:
        t = draw_second(rng, setting, scratch, site)
        if t == 0:
            return False, alpha
        times_adjoint(new, scratch.word)
        order += t
    carried = alpha if uses_gamma else setting.one
    return True, carried / (setting.updates[chosen] * setting.NR**order)


@inner
def pin(rng: Generator, scratch: Scratch, gamma: Row) -> tuple[int, int]:
    """Step (f): takes two removed sites out of Gamma, as a pair with a fair sign."""
    first = second = NO_SITE
    for k in range(FIRST, FIRST + gamma[SIZE]):
        if scratch.removed[gamma[k]]:
            first, second = second, int(gamma[k])
    if first == NO_SITE:
        return NO_SITE, NO_SITE
    if choose_sign(rng, 2):
        first, second = second, first
    times_pair(gamma, first, second)
    return first, second


@inner
def step(
    rng: Generator,
    setting: Setting,
    scratch: Scratch,
    site: int,
    gamma: Row,
    alpha: Number,
    new: Row,
) -> Step:
    """Marks `site` as removed, and does steps (b) to (g). The new Gamma goes into `new`."""
    zero = 0 * setting.one
    scratch.removed[site] = 1
    nonzero, alpha = update(rng, setting, scratch, site, gamma, alpha, new)
    if not nonzero or not is_hermitian(new):
        new[SIZE] = NOTHING
        return Step(zero, NO_SITE, NO_SITE, zero)
    first, second = pin(rng, scratch, new)
    if new[SIZE]:
        return Step(alpha, first, second, zero)
    new[SIZE] = NOTHING
    return Step(zero, first, second, alpha * sign(new))


@entry
def sample_outputs(
    rng: Generator,
    setting: Setting,
    scratch: Scratch,
    gammas: NDArray[np.int32],
    pairs: NDArray[np.int32],
    ends: NDArray[np.int64],
    log_weights: NDArray[np.float64],
) -> None:
    """Draws len(ends) outputs sigma, each with the logarithm of tr(sigma) / 2^n.

    Their pairs lie end to end in `pairs`, and output k stops at `ends[k]`. The two rows of
    `gammas` take turns as the old Gamma and the new.
    """
    sites, pinned = len(scratch.removed), 0
    for count in range(len(ends)):
        for site in range(sites):
            scratch.removed[site] = 0
        gammas[0][SIZE], alpha, lowest, log_weight = NOTHING, 0 * setting.one, 0, 0.0
        for j in range(sites):
            gamma, new, lowest = gammas[j & 1], gammas[~j & 1], lowest_left(scratch, lowest)
            site = next_site(scratch, lowest, gamma)
            alpha, first, second, absorbed = step(rng, setting, scratch, site, gamma, alpha, new)
            if first != NO_SITE:
                pairs[pinned][0], pairs[pinned][1] = first, second
                pinned += 1
            if absorbed:
                log_weight += log1p(absorbed)
        ends[count], log_weights[count] = pinned, log_weight
