"""Runs the walk's kernel uncompiled, from any vertex. A vertex is the steps that lead to it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any
from unittest.mock import patch

from fermigibbs.choice.chooser import Chooser
from fermigibbs.crosscheck.topics.shared.plain_source import read_string, write_string
from fermigibbs.crosscheck.topics.shared.uncompiled import (
    SOURCE,
    Step,
    as_lists,
    exactly,
    run,
    truncated,
)
from fermigibbs.fast.compiled.rows import NO_SITE
from fermigibbs.fast.partition import build_factors, order_for
from fermigibbs.fast.walk import DEPTH, LEFT, new_path
from fermigibbs.problem.hamiltonian import Hamiltonian

Vertex = tuple[Step, ...]


def _vertex(path: Any) -> Vertex:
    """The walk does not keep which update it took, so that is given as 0."""
    steps = []
    for j in range(path.counters[DEPTH]):
        pair = None if path.pairs[j][0] == NO_SITE else (path.pairs[j][0], path.pairs[j][1])
        gamma, alpha = read_string(path.gammas[j + 1]), path.alphas[j + 1]
        steps.append(Step(path.sites[j], 0, gamma, alpha, pair, path.absorbed[j]))
    return tuple(steps)


class Walk:
    def __init__(self, h: Hamiltonian, beta: Fraction, t_max: int) -> None:
        self._setting, self._root = truncated(h, beta, t_max), new_path(h)
        self._tables = (
            self._setting.tables,
            as_lists(build_factors(h, beta, order_for(h, beta), exactly)),
        )

    def _position(self, vertex: Sequence[Step]) -> tuple[Any, Any]:
        scratch, path = self._setting.scratch(), as_lists(self._root)
        path.counters[DEPTH], path.alphas[0] = len(vertex), Fraction(0)
        for j, taken in enumerate(vertex):
            scratch.removed[taken.site] = 1
            path.sites[j], path.pairs[j] = taken.site, list(taken.pair or (NO_SITE, NO_SITE))
            path.absorbed[j], path.alphas[j + 1] = taken.absorbed, taken.alpha
            path.lowest[j + 1] = SOURCE["lowest_left"](scratch, 0)
            write_string(path.gammas[j + 1], taken.gamma)
        return scratch, path

    def advance(self, vertex: Vertex, steps: int, chooser: Chooser) -> Vertex:
        scratch, path = self._position(vertex)
        run("advance", chooser, *self._tables, scratch, path, steps)
        return _vertex(path)

    def look(self, steps: int, chooser: Chooser) -> tuple[Vertex, frozenset[Any]] | None:
        """The leaf and the pairs from one look of the entry point, called step by step."""
        scratch, path = self._position(())
        pairs, ends, seen = [[0, 0] for _ in range(self._setting.h.modes)], [0], None
        with patch.dict(SOURCE, STEPS_IN_A_CALL=1):
            while seen is None or path.counters[LEFT] > 0:
                seen = run(
                    "sample_leaves", chooser, *self._tables, scratch, path, steps, pairs, ends
                )
        return (_vertex(path), frozenset(map(tuple, pairs[: ends[0]]))) if seen else None
