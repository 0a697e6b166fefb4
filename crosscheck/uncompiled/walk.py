"""Runs the walk's kernel uncompiled, from any vertex. A vertex is the steps that lead to it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.rationals import plain, quick
from fermigibbs.crosscheck.uncompiled.source import plain_source, read_string, write_string
from fermigibbs.crosscheck.uncompiled.structural import (
    Setting,
    Step,
    as_lists,
    run,
    truncated,
)
from fermigibbs.fast import walk
from fermigibbs.fast.compiled.rows import NO_SITE
from fermigibbs.fast.partition import build_factors, order_for
from fermigibbs.fast.strings import String
from fermigibbs.fast.walk import DEPTH, LEFT, new_path
from fermigibbs.problem.hamiltonian import Hamiltonian

Vertex = tuple[Step, ...]


def _iteration(
    setting: Setting, marks: bytes, site: int, gamma: String | None, alpha: Any, chooser: Chooser
) -> tuple[Any, String | None, bytes]:
    """The kernel's step: what it returns, and what it leaves as Gamma and as the marks."""
    scratch, new = setting.scratch(), setting.row()
    scratch.removed[:] = marks
    done = run("step", chooser, setting.tables, scratch, site, setting.row(gamma), alpha, new)
    return done, read_string(new), bytes(scratch.removed)


def _named_step(
    chooser: Chooser, tables: Any, scratch: Any, site: int, gamma: Any, alpha: Any, new: Any
) -> Any:
    """Makes the step a subroutine, whose law an enumeration works out once."""
    before = bytes(scratch.removed), site, read_string(gamma), alpha
    done, string, scratch.removed[:] = chooser.call("step", _iteration, scratch.setting, *before)
    write_string(new, string)
    return done


SOURCE = plain_source(walk)
SOURCE.update(step=_named_step)


def _vertex(path: Any) -> Vertex:
    """The walk does not keep which update it took, so that is given as 0."""
    steps = []
    for j in range(path.counters[DEPTH]):
        pair = None if path.pairs[j][0] == NO_SITE else (path.pairs[j][0], path.pairs[j][1])
        gamma, alpha = read_string(path.gammas[j + 1]), plain(path.alphas[j + 1])
        steps.append(Step(path.sites[j], 0, gamma, alpha, pair, plain(path.absorbed[j])))
    return tuple(steps)


class Walk:
    def __init__(self, h: Hamiltonian, beta: Fraction, t_max: int) -> None:
        self._setting = truncated(h, beta, t_max)
        # The entry point takes one step in each call, so that a run has to resume where it stopped.
        self._root = new_path(h, h.locality)._replace(stretch=1)
        self._tables = (
            self._setting.tables,
            as_lists(build_factors(h, beta, order_for(h, beta), quick)),
        )

    def _position(self, vertex: Sequence[Step]) -> tuple[Any, Any]:
        scratch, path = self._setting.scratch(), as_lists(self._root)
        path.counters[DEPTH], path.alphas[0] = len(vertex), quick(0)
        for j, taken in enumerate(vertex):
            scratch.removed[taken.site] = 1
            path.sites[j], path.pairs[j] = taken.site, list(taken.pair or (NO_SITE, NO_SITE))
            path.absorbed[j], path.alphas[j + 1] = quick(taken.absorbed), quick(taken.alpha)
            path.lowest[j + 1] = SOURCE["lowest_left"](scratch, 0)
            write_string(path.gammas[j + 1], taken.gamma)
        return scratch, path

    def advance(self, vertex: Vertex, steps: int, chooser: Chooser) -> Vertex:
        scratch, path = self._position(vertex)
        SOURCE["advance"](chooser, *self._tables, scratch, path, steps)
        return _vertex(path)

    def run(self, steps: int, chooser: Chooser) -> tuple[Vertex, frozenset[Any]] | None:
        """The leaf and the pairs from one run of the entry point, called step by step."""
        scratch, path = self._position(())
        pairs, ends, seen = [[0, 0] for _ in range(self._setting.h.modes)], [0], None
        while seen is None or path.counters[LEFT] > 0:
            seen = SOURCE["sample_leaves"](
                chooser, *self._tables, scratch, path, steps, pairs, ends
            )
        return (_vertex(path), frozenset(map(tuple, pairs[: ends[0]]))) if seen else None
