"""The tree walk of Theorem 5.11, with local work in each step."""

from collections.abc import Iterable

from fermigibbs.choice.chooser import Chooser
from fermigibbs.fast.local_terms import Number
from fermigibbs.fast.state import MatchingState
from fermigibbs.fast.structural import Step, next_site
from fermigibbs.fast.truncation import TruncatedSetting, truncated_step


class Walk:
    """A position in the tree T', as the iterations that lead to it from the root."""

    def __init__(self, setting: TruncatedSetting, path: Iterable[Step] = ()) -> None:
        self.path: list[Step] = []
        self._setting = setting
        self._depth = 2 * setting.h.modes
        self._removed: set[int] = set()
        # For each iteration on the path, r(child) / r(parent) and the least site left before it.
        self._undo: list[tuple[Number, int]] = []
        self._lowest = 0
        for taken in path:
            self._descend(taken, self._gain(taken))

    @property
    def at_leaf(self) -> bool:
        return len(self.path) == self._depth

    def _gain(self, taken: Step) -> Number:
        """r(child) / r(parent): the scalar absorbed, over the factors of the terms that leave."""
        setting = self._setting
        gain = setting.one + taken.absorbed
        for term in setting.lattice.terms_at(taken.site):
            if self._removed.isdisjoint(term.string.sites):
                gain /= 1 + (setting.beta * term.strength) ** 2 / 2
        return gain

    def _descend(self, taken: Step, gain: Number) -> None:
        self.path.append(taken)
        self._undo.append((gain, self._lowest))
        self._removed.add(taken.site)
        while self._lowest in self._removed:
            self._lowest += 1

    def _try_child(self, chooser: Chooser) -> None:
        gamma, alpha = (self.path[-1].gamma, self.path[-1].alpha) if self.path else (None, 0)
        site = next_site(self._removed, self._lowest, gamma)
        taken = truncated_step(self._setting, self._removed, site, gamma, alpha, chooser)
        gain = self._gain(taken)
        if gain >= 1 or chooser.coin("accept", gain):
            self._descend(taken, gain)

    def advance(self, steps: int, chooser: Chooser) -> None:
        """Takes that many steps of the lazy walk."""
        path, depth, coin = self.path, self._depth, chooser.coin
        half = self._setting.one / 2
        rest_at_leaf = 1 - half / depth
        for _ in range(steps):
            if coin("stay", half if len(path) < depth else rest_at_leaf):
                continue
            if not coin("up", half):
                if len(path) < depth:
                    self._try_child(chooser)
            elif path:
                gain, lowest = self._undo[-1]
                if gain <= 1 or coin("accept", 1 / gain):
                    self._removed.remove(path.pop().site)
                    self._undo.pop()
                    self._lowest = lowest


def look(setting: TruncatedSetting, steps: int, chooser: Chooser) -> tuple[Step, ...] | None:
    """The leaf at which the walk stands after exactly `steps` steps from the root, if any.

    The time is fixed beforehand, because the first leaf that a walk meets is biased.
    """
    walk = Walk(setting)
    walk.advance(steps, chooser)
    return tuple(walk.path) if walk.at_leaf else None


def walk_sample(setting: TruncatedSetting, steps: int, chooser: Chooser) -> MatchingState:
    """Theorem 5.11: repeats independent walks until one ends on a leaf."""
    while (leaf := look(setting, steps, chooser)) is None:
        pass
    return MatchingState(setting.h.modes, [taken.pair for taken in leaf if taken.pair])
