"""Algorithms 5.4 and 5.13 and Lemma 5.12, as Algorithm 4.1's step with N = 25."""

from collections.abc import Set
from fractions import Fraction
from math import ceil

from fermigibbs.choice.chooser import Chooser
from fermigibbs.fast import structural, words
from fermigibbs.fast.local_terms import Number
from fermigibbs.fast.strings import String
from fermigibbs.fast.words import Draw, Setting
from fermigibbs.problem.hamiltonian import Hamiltonian


def t_max_for(epsilon: Fraction, modes: int) -> int:
    """The order at which Algorithm 5.13 cuts, for the trace distance epsilon."""
    return (ceil(16 * modes * 16002 / epsilon) - 1).bit_length()


class TruncatedSetting(Setting):
    """The input of section 5's algorithms. `structural.step` on it is Algorithm 5.4."""

    def __init__(self, h: Hamiltonian, beta: Number, t_max: int) -> None:
        super().__init__(h, beta, N=25)
        half = self.one / 2
        self.orders = tuple(half**t / (1 - half**t_max) for t in range(1, t_max + 1))


def truncated_draw(
    setting: TruncatedSetting, removed: Set[int], site: int, chooser: Chooser
) -> Draw | None:
    """Lemma 5.12. None is the identity."""
    t = 1 + chooser.pick("truncated order", setting.orders)
    return words.draw_at_order(setting, removed, site, t, chooser)


def truncated_step(
    setting: TruncatedSetting,
    removed: Set[int],
    site: int,
    gamma: String | None,
    alpha: Number,
    chooser: Chooser,
) -> structural.Step:
    """Algorithm 5.13."""
    return structural.step(setting, removed, site, gamma, alpha, chooser, truncated_draw)
