"""The exact sampler's kernel as a finite Markov chain, solved for a formal beta."""

from collections import defaultdict
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.rationals import quick
from fermigibbs.crosscheck.topics.shared.trees import lowered, valuation
from fermigibbs.crosscheck.uncompiled.exact import Kernel
from fermigibbs.crosscheck.uncompiled.source import read_string
from fermigibbs.fast.compiled import rows
from fermigibbs.fast.exact import workspace as layout
from fermigibbs.fast.exact.tables import build_tables
from fermigibbs.fast.exact.workspace import Workspace, new_workspace
from fermigibbs.reference.exact import Parameters
from fermigibbs.reference.series import Series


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


class KernelChain(Kernel):
    """Exact laws of the kernel, as power series in beta."""

    def __init__(self, p: Parameters, allowance: int | None = None) -> None:
        tables = build_tables(p.h, p.beta, p.kappa, p.beta.order)
        super().__init__(p.h, tables._replace(kappa=quick(p.kappa)), allowance)
        self._p = p

    def outcomes(self, sites: tuple[int, ...] = ()) -> dict[Any, Series]:
        """The law of (pairs, result) for a whole sample, or for an estimate of the given string.

        One turn of the kernel is a step of a finite Markov chain on workspaces, which is solved.
        """
        start = new_workspace(self.h)
        if sites:
            self.source["begin_estimate"](start, sites)
        else:
            self.source["begin_sample"](start)
        return _absorbed(self._chain(start), _essence(start))

    def _chain(self, start: Workspace) -> dict[Hashable, dict[Hashable, Series]]:
        beta, order = self._p.beta, self._p.beta.order
        known = {_essence(start): start}

        def act(chooser: Chooser, work: Workspace) -> Hashable:
            self.source["turn"](chooser, self.tables, work)
            known.setdefault(state := _essence(work), work)
            return state

        # A state first reached at order k needs its own law only to order K - k.
        table: dict[Hashable, dict[Hashable, Series]] = {}
        reached: dict[int, list[Hashable]] = defaultdict(list, {0: [_essence(start)]})
        for k in range(order + 1):
            for state in reached[k]:
                if state not in table and known[state].counters[layout.DEPTH] >= 0:
                    law = self.law(known[state], act, beta**k)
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
