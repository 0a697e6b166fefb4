"""Runs the exact sampler's kernel uncompiled, with a formal beta, down every branch."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.enumeration import Enumerator
from fermigibbs.choice.rationals import quick
from fermigibbs.crosscheck.topics.shared.plain_source import plain_source, read_string, write_string
from fermigibbs.crosscheck.topics.shared.trees import lowered, valuation
from fermigibbs.fast.compiled import rows
from fermigibbs.fast.exact import kernel
from fermigibbs.fast.exact import workspace as layout
from fermigibbs.fast.exact.tables import build_tables
from fermigibbs.fast.exact.workspace import Workspace, new_workspace
from fermigibbs.fast.strings import String
from fermigibbs.reference.exact import Parameters
from fermigibbs.reference.series import Series

# A word is drawn into a row that holds an earlier one, which must not show.
_STALE = String(1, (0, 1))


def _copy(work: Workspace) -> Workspace:
    return Workspace(*(array.copy() for array in work))  # type: ignore[arg-type]


def _essence(work: Workspace) -> Hashable:
    """What the future depends on: the workspace without its scratch rows and statistics."""
    depth, cursor, trail, pairs, result = work.counters[: layout.RESULT + 1].tolist()
    drawn = frozenset(map(tuple, work.pairs[:pairs].tolist()))
    if depth < 0:
        return drawn, result
    pending = [
        (*frame[: 2 if frame[layout.PAIR_FIRST] == rows.NO_SITE else None], read_string(row))
        for frame, row in zip(
            work.frames[:depth].tolist(), work.strings[:depth, layout.CANDIDATE], strict=True
        )
    ]
    frames = work.strings[: depth + 1, [layout.GAMMA, layout.TARGET]]
    strings = [read_string(row) for frame in frames for row in frame]
    mark = int(work.frames[depth, layout.TRAIL_MARK])
    return drawn, cursor, mark, tuple(work.trail[:trail].tolist()), *pending, *strings


class Uncompiled:
    """Exact laws of the kernel, as power series in beta."""

    def __init__(self, p: Parameters, allowance: int | None = None) -> None:
        self._p = p
        self.source = plain_source(kernel)
        tables = build_tables(p.h, p.beta, p.kappa, p.beta.order)
        self._tables = tables._replace(kappa=quick(p.kappa))
        self._enumerator = Enumerator(allowance=allowance)
        # As subroutines, these two have their laws worked out once.
        self._word, first_length = self.source["word"], self.source["first_length"]

        def length(total: int, chooser: Chooser) -> int:
            return int(first_length(chooser, self._tables, total))

        self.source["first_length"] = lambda chooser, _, total: chooser.call("t1", length, total)
        self.source["word"] = self._named_word

    def _named_word(
        self, chooser: Chooser, tables: Any, work: Workspace, site: int, length: int, row: Any
    ) -> int:
        removed = int(work.counters[layout.CURSOR]), work.gone.tobytes()
        budget, string = chooser.call("word", self._draw_word, *removed, int(site), int(length))
        write_string(row, string)
        return budget

    def _draw_word(
        self, cursor: int, gone: bytes, site: int, length: int, chooser: Chooser
    ) -> tuple[int, String | None]:
        work = new_workspace(self._p.h)
        work.counters[layout.CURSOR], work.gone[:] = cursor, list(gone)
        row = work.strings[0, layout.WORD]
        write_string(row, _STALE)
        budget = self._word(chooser, self._tables, work, site, length, row)
        return budget, read_string(row) if budget >= 0 else None

    def _law(self, work: Workspace, act: Callable[..., Hashable], weight: Any) -> dict[Any, Any]:
        return self._enumerator.law(lambda chooser: act(chooser, _copy(work)), weight=weight)

    def proposals(
        self, removed: frozenset[int], site: int, gamma: String | None, weight: Any
    ) -> dict[tuple[String | None, tuple[int, int] | None], Any]:
        """`weight` times the law of (Gamma', pair) for one proposal at `site`."""
        start, busy = new_workspace(self._p.h), self._tables.busy
        start.gone[[*removed, site]], start.frames[0, layout.SITE] = 1, site
        write_string(start.strings[0, layout.GAMMA], gamma)
        # The kernel skips zero proposals at Gamma = 0: busy = 2w / (1 + w) for the others' w.
        fresh = busy / (2 - busy)

        def act(chooser: Chooser, work: Workspace) -> Hashable:
            if gamma is None and not chooser.coin("fresh", fresh):
                return None, None
            self.source["propose"](chooser, self._tables, work, 0)
            pair = tuple(work.frames[0, layout.PAIR_FIRST :].tolist())
            new = read_string(work.strings[0, layout.CANDIDATE])
            return new, None if pair[0] == rows.NO_SITE else pair

        return self._law(start, act, weight)

    def outcomes(self, sites: tuple[int, ...] = ()) -> dict[Any, Series]:
        """The law of (pairs, result) for a whole sample, or for an estimate of the given string.

        One turn of the kernel is a step of a finite Markov chain on workspaces, which is solved.
        """
        start = new_workspace(self._p.h)
        if sites:
            self.source["begin_estimate"](start, sites)
        else:
            self.source["begin_sample"](start)
        return _absorbed(self._chain(start), _essence(start))

    def _chain(self, start: Workspace) -> dict[Hashable, dict[Hashable, Series]]:
        beta, order = self._p.beta, self._p.beta.order
        known = {_essence(start): start}

        def act(chooser: Chooser, work: Workspace) -> Hashable:
            self.source["turn"](chooser, self._tables, work)
            known.setdefault(state := _essence(work), work)
            return state

        # A state first reached at order k needs its own law only to order K - k.
        table: dict[Hashable, dict[Hashable, Series]] = {}
        reached: dict[int, list[Hashable]] = defaultdict(list, {0: [_essence(start)]})
        for k in range(order + 1):
            for state in reached[k]:
                if state not in table and known[state].counters[layout.DEPTH] >= 0:
                    law = self._law(known[state], act, beta**k)
                    table[state] = {new: lowered(chance, k, order) for new, chance in law.items()}
                    for new, chance in law.items():
                        reached[valuation(chance)].append(new)
        return table


def _absorbed(table: dict[Hashable, dict[Hashable, Series]], start: Hashable) -> dict[Any, Series]:
    """Where an absorbing chain ends, by eliminating its other states one at a time."""
    parents: dict[Hashable, set[Hashable]] = defaultdict(set)
    for state, row in table.items():
        for new in row:
            parents[new].add(state)
    for state in reversed(list(table)):
        row = table.pop(state)
        leaving = 1 - row.pop(state, Fraction(0))
        row = {new: chance / leaving for new, chance in row.items()}
        if state == start:
            return {end: chance for end, chance in row.items() if chance}
        for parent in parents.pop(state) & table.keys():
            through, others = table[parent].pop(state), table[parent]
            for new, chance in row.items():
                if extra := through * chance:
                    others[new] = extra + others.get(new, 0)
                    parents[new].add(parent)
    raise ArithmeticError("the chain has no start")
