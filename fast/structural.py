"""Algorithm 4.1 with local work in each step."""

from collections.abc import Callable, Iterator, Set
from math import log1p
from typing import NamedTuple

from fermigibbs.choice.chooser import Chooser
from fermigibbs.fast import words
from fermigibbs.fast.local_terms import Number
from fermigibbs.fast.state import MatchingState, Pair
from fermigibbs.fast.strings import IDENTITY, String, adjoint, is_hermitian, multiply, negate
from fermigibbs.fast.words import Draw, Setting

# Called as `words.draw` is.
Sampler = Callable[..., Draw | None]

# Which of Lambda_1, Gamma and Lambda_2 the updates (i) to (vii) multiply.
_FACTORS = (
    (False, True, False),
    (True, False, False),
    (False, False, True),
    (True, True, False),
    (False, True, True),
    (True, False, True),
    (True, True, True),
)


class Step(NamedTuple):
    """What one iteration did.

    Attributes:
        site: The site removed.
        update: The update taken in step (d), from 0 for (i) to 6 for (vii).
        gamma: The new Gamma, or None for zero.
        alpha: The new alpha.
        pair: The pair pinned in step (f), if any.
        absorbed: Step (g) multiplied sigma by 1 + absorbed.
    """

    site: int
    update: int
    gamma: String | None = None
    alpha: Number = 0
    pair: Pair | None = None
    absorbed: Number = 0


def next_site(removed: Set[int], lowest: int, gamma: String | None) -> int:
    """Step (a), where `lowest` is the least site not removed."""
    if gamma is not None:
        for site in gamma.sites:
            if site not in removed:
                return site
    return lowest


def step(
    setting: Setting,
    removed: Set[int],
    site: int,
    gamma: String | None,
    alpha: Number,
    chooser: Chooser,
    sampler: Sampler = words.draw,
) -> Step:
    """Steps (b) to (g) for the removal of `site`.

    The update is chosen first and only the draws that it uses are made. They are independent, so
    the law is the paper's, and most steps need no draw at all.
    """
    update = chooser.pick("update", setting.updates)
    uses_first, uses_gamma, uses_second = _FACTORS[update]
    if not uses_gamma:
        gamma, alpha = IDENTITY, setting.one
    elif gamma is None:
        return Step(site, update)
    alpha /= setting.updates[update]
    if uses_first:
        first = chooser.call("first", sampler, setting, removed, site)
        if first is None:
            return Step(site, update)
        gamma, alpha = multiply(first.string, gamma), alpha * first.scale
    if uses_second:
        second = chooser.call("second", sampler, setting, removed, site)
        if second is None:
            return Step(site, update)
        gamma, alpha = multiply(gamma, adjoint(second.string)), alpha * second.scale
    if not is_hermitian(gamma):
        return Step(site, update)

    pair = None
    outside = [x for x in gamma.sites if x == site or x in removed]
    if len(outside) == 2:
        low, high = outside
        pair, gamma = (low, high), multiply(gamma, String(1, (low, high)))
        if chooser.uniform("sign", 2):
            pair, gamma = (high, low), negate(gamma)
    if gamma.sites:
        return Step(site, update, gamma, alpha, pair)
    return Step(site, update, None, 0, pair, -alpha if gamma.power else alpha)


def trajectory(setting: Setting, chooser: Chooser, sampler: Sampler = words.draw) -> Iterator[Step]:
    """The 2n iterations of one run."""
    removed: set[int] = set()
    lowest, gamma, alpha = 0, None, setting.zero
    for _ in range(2 * setting.h.modes):
        while lowest in removed:
            lowest += 1
        site = next_site(removed, lowest, gamma)
        taken = step(setting, removed, site, gamma, alpha, chooser, sampler)
        removed.add(taken.site)
        gamma, alpha = taken.gamma, taken.alpha
        yield taken


def structural_sample(setting: Setting, chooser: Chooser) -> MatchingState:
    """One output sigma, as its state and the logarithm of tr(sigma) / 2^n."""
    pairs = []
    log_weight = 0.0
    for taken in trajectory(setting, chooser):
        if taken.pair:
            pairs.append(taken.pair)
        if taken.absorbed:
            log_weight += log1p(taken.absorbed)
    return MatchingState(setting.h.modes, pairs, log_weight)
