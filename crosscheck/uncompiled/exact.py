"""Enumerates the words, proposals and turns of the exact sampler's kernel."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Chooser, Weight
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.crosscheck.uncompiled.source import plain_source, read_string, write_string
from fermigibbs.fast.compiled import rows
from fermigibbs.fast.exact import kernel
from fermigibbs.fast.exact import workspace as layout
from fermigibbs.fast.exact.tables import Tables
from fermigibbs.fast.exact.workspace import Workspace, new_workspace
from fermigibbs.fast.strings import String
from fermigibbs.problem.hamiltonian import Hamiltonian

Proposal = tuple[String | None, tuple[int, int] | None]
# A word is drawn into a row that holds an earlier one, which must not show.
_STALE = String(1, (0, 1))


def proposed(work: Workspace, depth: int) -> Proposal:
    """Gamma' and the pair, as `kernel.propose` leaves them."""
    pair = tuple(work.frames[depth, layout.PAIR_FIRST :].tolist())
    new = read_string(work.strings[depth, layout.CANDIDATE])
    return new, None if pair[0] == rows.NO_SITE else pair


class Kernel:
    """Exact laws of the kernel. Its tables may hold rationals, or series in a formal beta."""

    def __init__(self, h: Hamiltonian, tables: Tables, allowance: int | None = None) -> None:
        self.h, self.tables, self.source = h, tables, plain_source(kernel)
        self._enumerator = Enumerator(allowance=allowance)
        # As subroutines, these two have their laws worked out once.
        self._word, first_length = self.source["word"], self.source["first_length"]

        def length(total: int, chooser: Chooser) -> int:
            return int(first_length(chooser, tables, total))

        self.source["first_length"] = lambda chooser, _, total: chooser.call("t1", length, total)
        self.source["word"] = self._named_word

    def _named_word(
        self, chooser: Chooser, tables: Any, work: Workspace, site: int, length: int, row: Any
    ) -> int:
        removed = int(work.counters[layout.CURSOR]), tuple(work.gone.nonzero()[0].tolist())
        budget, string = chooser.call("word", self._draw_word, *removed, int(site), int(length))
        write_string(row, string)
        return budget

    def _draw_word(
        self, cursor: int, gone: Iterable[int], site: int, length: int, chooser: Chooser
    ) -> tuple[int, String | None]:
        work = new_workspace(self.h)
        work.counters[layout.CURSOR], work.gone[list(gone)] = cursor, 1
        row = work.strings[0, layout.WORD]
        write_string(row, _STALE)
        budget = int(self._word(chooser, self.tables, work, site, length, row))
        return budget, read_string(row) if budget >= 0 else None

    def law(self, work: Workspace, act: Callable[..., Hashable], weight: Weight) -> dict[Any, Any]:
        """`weight` times the law of `act(chooser, work)`, on a fresh copy of `work` each time."""

        def on_a_copy(chooser: Chooser) -> Hashable:
            return act(chooser, Workspace(*(array.copy() for array in work)))  # type: ignore[arg-type]

        return self._enumerator.law(on_a_copy, weight=weight)

    def words(self, removed: Iterable[int], site: int, length: int) -> dict[Any, Weight]:
        """The law of (budget, string) for one word at `site`. The zero word has no string."""
        return self._enumerator.law(self._draw_word, 0, (*removed, site), site, length)

    def proposals(
        self, removed: Iterable[int], site: int, gamma: String | None, weight: Weight = Fraction(1)
    ) -> dict[Proposal, Weight]:
        """`weight` times the law of (Gamma', pair) for one proposal at `site`."""
        start, busy = new_workspace(self.h), self.tables.busy
        start.gone[[*removed, site]], start.frames[0, layout.SITE] = 1, site
        write_string(start.strings[0, layout.GAMMA], gamma)
        # The kernel skips zero proposals at Gamma = 0: busy = 2w / (1 + w) for the others' w.
        fresh = busy / (2 - busy)

        def act(chooser: Chooser, work: Workspace) -> Proposal:
            if gamma is None and not chooser.coin("fresh", fresh):
                return None, None
            self.source["propose"](chooser, self.tables, work, 0)
            return proposed(work, 0)

        return self.law(start, act, weight)
